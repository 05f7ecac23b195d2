"""Measured choked flows, against the critical flow of the real duct. Nothing is fitted."""

from collections.abc import Iterator
from math import pi
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr
from common import Findings, table
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq
from walls import parity, within

import hemflow as hf

DELAYED = {"name": "homogeneous", "flashing": "delayed"}
MODELS: dict[str, Any] = {
    "`homogeneous`, delayed": DELAYED,
    "`homogeneous`": "homogeneous",
    "`separated`": "separated",
}
PAPERS = ("bowers-mudawar-1994", "qu-mudawar-2005", "kim-mudawar-2012", "kim-mudawar-2017")
EVERY_MODEL = MODELS | {f"`{name}`": name for name in PAPERS}


def from_rest(fluid: str, model: Any, channel: dict[str, Any], **inlet: float) -> xr.Dataset:
    """The critical flow from a vessel, through a rounded inlet."""
    flow = {**inlet, "inlet_at_rest": True}
    return hf.critical_flow(hf.Case(fluid=fluid, model=model, channel=channel, flow=flow))


def contour_in(path: Path) -> dict[str, Any]:
    return {"contour": (pd.read_csv(path).to_numpy() * [1, 2]).tolist()}


def scored(errors: np.ndarray) -> str:
    """The mean absolute error and the bias, in per cent."""
    lost = f", {np.isnan(errors).sum()} with none" if np.isnan(errors).any() else ""
    return f"{np.nanmean(abs(errors)):.1f} % ({np.nanmean(errors):+.0f}){lost}"


def marviken(path: Path) -> Findings:
    data = pd.read_csv(path)
    subcooling, measured = (
        data["inlet_subcooling [K]"].to_numpy(),
        data["mass_flux [kg/m2s]"].to_numpy(),
    )

    def fluxes(model: Any) -> Iterator[float]:
        for _, diameter, length, pressure, below, quality, _ in data.itertuples(index=False):
            tube = {"shape": "circular", "diameter": 1e-3 * diameter, "length": 1e-3 * length}
            state = {"inlet_subcooling": below} if below > 0 else {"inlet_quality": quality}
            yield from_rest(
                "Water", model, tube, inlet_pressure=1e6 * pressure, **state
            ).mass_flux.item()

    found = {name: np.fromiter(fluxes(model), float) for name, model in EVERY_MODEL.items()}
    errors = {name: 100 * (flux / measured - 1) for name, flux in found.items()}
    groups = {
        "19 K or more subcooled": subcooling > 10,
        "up to 8 K": (subcooling > 0) & (subcooling <= 10),
        "saturated": subcooling == 0,
    }
    rows = [
        (name, *(scored(it[chosen]) for chosen in groups.values())) for name, it in errors.items()
    ]
    header = ("model", *(f"{name}, {chosen.sum()} flows" for name, chosen in groups.items()))
    delayed = errors["`homogeneous`, delayed"][subcooling > 0]
    return Findings(
        "Choked water in short tubes: the Marviken project (1982)",
        f"{len(data)} instants of blowdowns through tubes 200 to 509 mm wide, good to 3 to 15 %. "
        "Each cell has the mean absolute error and, in brackets, the bias. Rows at a quality of "
        "0 probably held some vapor.",
        trends=[
            within(f"with delayed flashing, the {len(delayed)} subcooled flows", delayed, 9, "%")
        ],
        remarks=[table(header, rows)],
        figures={
            "measured-marviken": parity(
                measured / 1e3, {name: found[name] / 1e3 for name in MODELS}, "flux (Mg/m²s)"
            )
        },
    )


def _draw(axes: Any, results: dict[str, xr.Dataset], name: str, factor: float) -> None:
    for label, result in results.items():
        shown = result.sel(z=slice(None, result.z_choke.item() * (1 + 1e-6)))
        axes.plot(1e3 * shown.z, factor * shown[name], label=label.replace("`", ""))


def _nitrogen_flow(
    model: Any, nozzle: dict[str, Any], pressure: float, temperature: float
) -> xr.Dataset:
    """The critical flow, with z from the nozzle's start.

    hemflow refuses a pressure above 0.95 of the critical one. Such a liquid is first taken down to
    that along CoolProp's isentrope, and the march starts where the cone has come to that pressure.
    It ends with the throat, since the diffuser would recover a pressure that is out of range again.
    """
    top = 0.999 * hf.fluid("Nitrogen").pressure_range[1]
    if pressure <= top:
        return from_rest(
            "Nitrogen", model, nozzle, inlet_pressure=pressure, inlet_temperature=temperature
        )
    enthalpy, entropy = (PropsSI(it, "P", pressure, "T", temperature, "Nitrogen") for it in "HS")
    lower, density, cooler = (PropsSI(it, "P", top, "S", entropy, "Nitrogen") for it in "HDT")
    flux = density * np.sqrt(2 * (enthalpy - lower))
    (_, wide), (neck, narrow), (end, _), _ = nozzle["contour"]

    def started_at(diameter: float) -> xr.Dataset:
        z = neck * (wide - diameter) / (wide - narrow)
        points = [[0, diameter], [neck - z, narrow], [end - z, narrow]]
        flow = {"inlet_pressure": top, "inlet_temperature": cooler}
        case = hf.Case(
            fluid="Nitrogen", model=model, channel=nozzle | {"contour": points}, flow=flow
        )
        result = hf.critical_flow(case)
        return result.assign_coords(z=result.z + z).assign(z_choke=result.z_choke + z)

    def excess(diameter: float) -> float:
        return np.log(started_at(diameter).mass_flux.item() * (narrow / diameter) ** 2 / flux)

    return started_at(brentq(excess, 1.0005 * narrow, wide, rtol=1e-3))


def nitrogen_nozzle(path: Path) -> Findings:
    data = pd.read_csv(path).set_index("Case")
    nozzle = contour_in(path.with_name("geometry-n2-simoneau-1979.csv")) | {
        "roughness": data.roughness.iloc[0]
    }
    throat = nozzle["contour"][2][0]
    taken = data[data.T_0_in < 126]
    in_range = (taken.P_0_in <= hf.fluid("Nitrogen").pressure_range[1]).to_numpy()
    results = {
        name: {
            case: _nitrogen_flow(model, nozzle, row.P_0_in, row.T_0_in)
            for case, row in taken.iterrows()
        }
        for name, model in MODELS.items()
    }
    profiles = pd.read_csv(path.with_name("profiles-n2-simoneau-1979.csv"))
    taps = {case: it for case, it in profiles.groupby("case") if case in taken.index}
    measured = (taken.m_exp / (pi * taken.R2**2)).to_numpy()
    flows, throats = {}, {}
    for name, each in results.items():
        flows[name] = 100 * (np.array([it.mass_flux.item() for it in each.values()]) / measured - 1)
        last = {case: it[it["z [m]"] <= throat].iloc[-1] for case, it in taps.items()}
        ratios = [
            each[case].pressure.interp(z=tap["z [m]"]).item() / (1e5 * tap["pressure [bar]"])
            for case, tap in last.items()
        ]
        throats[name] = 100 * (np.array(ratios) - 1)

    figure, panels = plt.subplots(
        2, (len(taps) + 1) // 2, figsize=(11, 6), sharex=True, layout="constrained"
    )
    for axes, (case, tap) in zip(panels.flat, taps.items(), strict=False):
        axes.plot(1e3 * tap["z [m]"], tap["pressure [bar]"], "ko", markersize=3, label="measured")
        _draw(axes, {name: each[case] for name, each in results.items()}, "pressure", 1e-5)
        axes.set(title=f"{taken.T_0_in[case]:g} K", xlim=(60, 100))
    for axes in panels.flat[len(taps) :]:
        axes.remove()
    figure.supxlabel("Distance (mm)")
    figure.supylabel("Pressure (bar)")
    figure.legend(*panels.flat[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    delayed = "`homogeneous`, delayed"
    return Findings(
        "Choked nitrogen along a nozzle: Simoneau and Hendricks (1979)",
        f"The {len(taken)} flows that start below 126 K, marched along the real contour; and in "
        f"{len(taps)} of them the pressure at the last tap in the throat. Only {in_range.sum()} "
        "start within hemflow's range of pressure. The rest are first taken down to it along "
        "CoolProp's isentrope, in the converging cone, and end with the throat.",
        trends=[
            within("with delayed flashing, the flows", flows[delayed], 5, "%"),
            within("with delayed flashing, the throat pressures", throats[delayed], 10, "%"),
        ],
        remarks=[
            table(
                ("model", "flow", "flow, from within the range", "pressure in the throat"),
                [
                    (it, scored(flows[it]), scored(flows[it][in_range]), scored(throats[it]))
                    for it in MODELS
                ],
            )
        ],
        figures={"measured-nitrogen-profiles": figure},
    )


def super_moby_dick(path: Path) -> Findings:
    nozzle = contour_in(path.with_name("geometry-super-moby-dick.csv")) | {"inclination": 90}
    runs = list(pd.read_csv(path).groupby("run"))
    figure, panels = plt.subplots(2, len(runs), figsize=(10, 6), sharex=True, layout="constrained")
    errors: dict[str, list[str]] = {name: [] for name in MODELS}
    for (above, below), (_, run) in zip(panels.T, runs, strict=True):
        pressure, temperature = run.iloc[0][
            ["stagnation_pressure [MPa]", "stagnation_temperature [K]"]
        ]
        results = {
            name: from_rest(
                "Water", model, nozzle, inlet_pressure=1e6 * pressure, inlet_temperature=temperature
            )
            for name, model in MODELS.items()
        }
        above.plot(1e3 * run["z [m]"], run["pressure [MPa]"], "ko", markersize=3, label="measured")
        below.plot(1e3 * run["z [m]"], run["void_fraction [-]"], "ko", markersize=3)
        _draw(above, results, "pressure", 1e-6)
        _draw(below, results, "void_fraction", 1.0)
        above.set(title=f"From {temperature:g} K", ylabel="Pressure (MPa)")
        below.set(xlabel="Distance (mm)", ylabel="Void fraction")
        taps = run.dropna(subset="pressure [MPa]")
        for name, result in results.items():
            found = np.interp(taps["z [m]"], result.z, result.pressure)
            errors[name].append(
                scored(100 * (found / (1e6 * taps["pressure [MPa]"].to_numpy()) - 1))
            )
    figure.legend(*panels.flat[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return Findings(
        "Pressure and void along choked water: Super Moby Dick (CEA)",
        "Two runs from 120 bar, with no measured flow. The constants of delayed flashing are "
        "thought to come from this series, so it is no independent test of them.",
        remarks=[
            table(
                ("model", *(f"pressure, run {name}" for name, _ in runs)),
                [(name, *it) for name, it in errors.items()],
            )
        ],
        figures={"measured-super-moby-dick": figure},
    )


def capillary(path: Path) -> Findings:
    data, rows = pd.read_csv(path), []
    for name, model in EVERY_MODEL.items():
        errors = []
        for fluid, diameter, length, roughness, pressure, celsius, flow in data.itertuples(
            index=False
        ):
            size = 1e-3 * diameter
            tube = {
                "shape": "circular",
                "diameter": size,
                "length": length,
                "roughness": roughness * size,
            }
            result = from_rest(
                fluid,
                model,
                tube,
                inlet_pressure=1e5 * pressure,
                inlet_temperature=celsius + 273.15,
            )
            errors.append(f"{100 * (1e3 * result.mass_flow.item() / flow - 1):+.0f} %")
        rows.append((name, *errors))
    return Findings(
        "A capillary of R12: Li, Lin and Chen (1990)",
        "Two flows through 0.66 mm × 1.5 m, known at second hand and taken to be choked. Roughness "
        "does not enter the liquid's friction in the papers' models.",
        remarks=[
            table(("model", *(f"from {it:g} bar" for it in data["inlet_pressure [bar]"])), rows)
        ],
    )


SETS = {
    "choking-water-marviken-1982.csv": marviken,
    "profiles-n2-simoneau-1979.csv": lambda path: nitrogen_nozzle(
        path.with_name("choking-n2-simoneau-1979.csv")
    ),
    "profiles-water-super-moby-dick.csv": super_moby_dick,
    "capillary-r12-li-1990.csv": capillary,
}
