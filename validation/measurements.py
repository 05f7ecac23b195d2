"""How far the equations are from nature: every model against each set of measurements.

python validation/measurements.py DATA_FOLDER

Nothing is fitted to these data. `docs/validation/measurements.md` says where each is published.
"""

import argparse
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from math import pi
from pathlib import Path
from typing import Any

import choking
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import walls
import xarray as xr
from common import Findings, Trend, table

import hemflow as hf

HERE = Path(__file__).parent
MODELS = [
    "separated",
    "homogeneous",
    "bowers-mudawar-1994",
    "qu-mudawar-2005",
    "kim-mudawar-2012",
    "kim-mudawar-2017",
]
VISCOSITIES = [
    {"name": "homogeneous", "friction": name}
    for name in ("mcadams", "cicchitti", "dukler", "beattie-whalley")
]
OTHER_FRICTION = [
    {"name": "separated", "friction": name}
    for name in ("lockhart-martinelli", "mishima-hibiki", "friedel", "muller-steinhagen-heck")
]
TUBE = hf.Case(
    fluid="water",
    model="separated",
    channel={"shape": "circular", "diameter": 1e-3, "length": 1e-3},
    flow={"mass_flux": 100, "inlet_pressure": 1e5, "inlet_quality": 0.5},
)


def assessed(columns: dict[str, Any], case: hf.Case, models: Sequence[Any]) -> xr.Dataset:
    """`hf.assess` of columns in SI."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        pd.DataFrame(columns).to_csv(path, index=False)
        return hf.assess(path, case, models)


def share(fraction: Any, sign: str = "") -> str:
    return "–" if np.isnan(fraction) else f"{100 * float(fraction):{sign}.1f} %"


def scores(result: xr.Dataset, **more: Sequence[str]) -> str:
    header = ("model", "mean abs. error", "bias", "within ±30 %", "no prediction", *more)
    rows = []
    for index, model in enumerate(result.model.values):
        one = result.isel(model=index)
        figures = share(one.mae), share(one.bias, "+"), share(one.within_30), int(one.failed)
        rows.append((f"`{model}`", *figures, *(column[index] for column in more.values())))
    return table(header, rows)


def target(what: str, error: float, most: float) -> Trend:
    return Trend(
        f"target: {what} within {100 * most:g} %", bool(error <= most), share(error), "met"
    )


def heat_sink(path: Path = HERE / "data/dp-water-qu-mudawar-2003.csv") -> Findings:
    data = pd.read_csv(path)
    columns = {"base_flux": 1e4 * data.q_eff_W_per_cm2, "pressure_drop": 1e5 * data.dP_bar}
    case = hf.load_case(HERE.parent / "examples/water-rig.toml")
    models = [*MODELS, *VISCOSITIES, *OTHER_FRICTION]
    result = assessed(columns, case, models)
    ratios = [
        assessed(columns, case.replace({"plenums.area_ratio": it}), models).mae
        for it in (0, 0.1, 0.25, 0.5, 0.75)
    ]
    spread = xr.concat([result.mae, *ratios], "plenum")
    ranges = [
        f"{share(low)} to {share(high)}"
        for low, high in zip(spread.min("plenum"), spread.max("plenum"), strict=True)
    ]
    return Findings(
        "Pressure drop of a heat sink: Qu and Mudawar (2003)",
        "19 drops of water boiling in 21 channels of 231 × 713 µm. The plenums' size is not known. "
        "Every model takes them as wide as the base and as high as the channels, an area ratio of "
        "0.485; the last column is the range of the error for ratios from 0 to 0.75. `separated` "
        "recovers only its own momentum at the exit. `kim-mudawar-2017` recovers a homogeneous "
        "flow's, which is more than flow with slip carries, and yet comes closer here.",
        trends=[
            target(f"`{name}`", float(result.mae[MODELS.index(name)]), 0.30)
            for name in ("separated", "kim-mudawar-2017")
        ],
        remarks=[scores(result, **{"by plenum size": ranges})],
        figures={"measured-heat-sink": hf.plot.parity(result.isel(model=slice(5)))},
    )


def gradients(path: Path) -> Findings:
    data = pd.read_csv(path)
    pressures = [
        hf.fluid(name).saturation_pressure(celsius + 273.15)
        for name, celsius in zip(data.fluid, data.Tsat_C, strict=True)
    ]
    columns = {
        "fluid": data.fluid,
        "diameter": data.D_m,
        "inlet_pressure": pressures,
        "mass_flux": data.G_kg_m2s,
        "inlet_quality": data.x,
        "z": 0.0,
        "friction_gradient": 1e3 * data.dpdz_fric_kPa_m,
    }
    result = assessed(columns, TUBE, [*MODELS, *VISCOSITIES, *OTHER_FRICTION])
    return Findings(
        "Frictional gradient: Keniar and Garimella",
        f"{len(data)} gradients of three refrigerants condensing in a 1.55 mm tube, so "
        "they test the "
        "correlations without boiling. All rows count, the six outliers of their Fig. 7d too.",
        trends=[target("`separated`", float(result.mae[0]), 0.22)],
        remarks=[scores(result)],
        figures={"measured-gradients": hf.plot.parity(result.isel(model=slice(3)))},
    )


def burnout(columns: dict[str, Any], fluid: str, inclination: float) -> xr.Dataset:
    """A model with no CHF correlation is judged by its premature CHF, dryout or evaporation."""
    changes = {"fluid": fluid, "channel.inclination": inclination, "flow.outlet_pressure": 1e5}
    others = [
        {"name": "separated", "chf": name} for name in ("hall-or-katto", "katto-ohno", "wojtan")
    ]
    return assessed(columns, TUBE.replace(changes), [*MODELS, *others])


def every_row(result: xr.Dataset) -> xr.DataArray:
    """The mean absolute error, with a row that has no prediction counted as 100 % off."""
    return abs(result.error_chf).fillna(1.0).mean("row")


def water_chf(path: Path) -> Findings:
    data = pd.read_csv(path, skiprows=[1])
    data = data[(data["Tube Diameter"] <= 6.5e-3) & (data["Inlet Subcooling"] > 0)]
    columns = {
        "diameter": data["Tube Diameter"],
        "length": data["Heated Length"],
        "outlet_pressure": 1e3 * data["Pressure"],
        "mass_flux": data["Mass Flux"],
        "inlet_temperature": data["Inlet Temperature"] + 273.15,
        "chf": 1e3 * data["CHF"],
    }
    result = burnout(columns, "water", 90)
    counted = every_row(result)
    low = (result.error_chf < -0.6).values
    below = (data.Pressure < 500).to_numpy()
    at_low_pressure = (
        f"On the {below.sum()} rows below 5 bar, the bias of `separated` is "
        f"{share(result.error_chf[0, below].mean(), '+')}. A positive bias is on the unsafe side."
    )
    return Findings(
        "Critical heat flux of water: the US NRC's compilation",
        f"The {len(data):,} rows with D ≤ 6.5 mm and a liquid inlet, from Groeneveld's compilation "
        "(NUREG/KM-0011). Each is predicted from its inlet temperature and outlet pressure by the "
        "search of `max_heat_flux`, heeding only `chf`; a model with no such correlation heeds its "
        "premature CHF and dryout. The last column counts a row with no prediction as 100 % off. "
        "Premature CHF describes unstable parallel channels, so it has no claim on these tubes.",
        trends=[
            target("`separated`, counting every row,", float(counted[0]), 0.125),
            Trend(
                "target: no row 60 % low",
                not low[0].any(),
                f"at worst {share(result.error_chf[0].min(), '+')}",
                "met",
            ),
        ],
        remarks=[scores(result, **{"every row": [share(it) for it in counted]}), at_low_pressure],
        figures={"measured-chf-water": hf.plot.parity(result.isel(model=[0]))},
    )


def refrigerant_chf(path: Path) -> Findings:
    data = pd.read_csv(path)
    columns = {
        "diameter": 1e-3 * data.D_mm,
        "length": 1e-3 * data.L_mm,
        "outlet_pressure": 1e5 * data.P_bar,
        "mass_flux": data.G_kg_m2s,
        "inlet_temperature": data.Tin_C + 273.15,
        "chf": 1e3 * data.CHF_kW_m2,
    }
    result = burnout(columns, "R123", 0)
    smallest = every_row(result.isel(row=(data.D_mm == 5.5).to_numpy()))
    return Findings(
        "Critical heat flux of R123: Hardik, Kumar and Prabhu (2017)",
        f"{len(data)} rows in horizontal tubes of 5.5 to 12 mm, with the pressure taken as the "
        "outlet's. Only the smallest tube is near the sizes that hemflow is for.",
        remarks=[scores(result, **{"5.5 mm only": [share(it) for it in smallest]})],
        figures={"measured-chf-r123": hf.plot.parity(result.isel(model=[0, 5]))},
    )


def nozzle(path: Path) -> Findings:
    data = pd.read_csv(path)
    measured = (data.m_exp / (pi * data.R2**2)).to_numpy()

    def predicted(model: str) -> Iterator[float]:
        for pressure, temperature in zip(data.P_0_in, data.T_0_in, strict=True):
            try:
                yield hf.nozzle_flux("nitrogen", pressure, temperature=temperature, model=model)
            except hf.InputError:
                yield np.nan

    figure, axes = plt.subplots(figsize=(5.4, 5), layout="constrained")
    rows, means = [], {}
    for model, marker in (("homogeneous", "o"), ("moody", "s"), ("henry-fauske", "^")):
        fluxes = np.fromiter(predicted(model), float)
        errors = fluxes / measured - 1
        means[model] = np.nanmean(abs(errors))
        rows.append(
            (
                f"`{model}`",
                share(means[model]),
                share(np.nanmean(errors), "+"),
                np.isnan(errors).sum(),
            )
        )
        axes.plot(measured / 1e3, fluxes / 1e3, marker, markersize=4, alpha=0.7, label=model)
    axes.axline((0, 0), slope=1, color="black", linewidth=0.9)
    axes.set(xlabel="Measured mass flux (Mg/m²s)", ylabel="Predicted (Mg/m²s)", aspect="equal")
    axes.legend()
    return Findings(
        "Choked nitrogen in a nozzle: Simoneau and Hendricks (1979)",
        f"{len(data)} flows, by `hf.nozzle_flux`. Moody's and Henry and Fauske's "
        "models do not apply "
        "to an inlet that is above the critical temperature.",
        trends=[target("the homogeneous nozzle", means["homogeneous"], 0.08)],
        remarks=[table(("model", "mean abs. error", "bias", "no prediction"), rows)],
        figures={"measured-nozzle": figure},
    )


SETS = {
    "dp-water-qu-mudawar-2003.csv": heat_sink,
    "dpdz-refrigerants-keniar-garimella.csv": gradients,
    "chf-water-nrc.csv": water_chf,
    "chf-r123-hardik-2017.csv": refrigerant_chf,
    "choking-n2-simoneau-1979.csv": nozzle,
}


def all_sets() -> dict[str, Any]:
    """The study of each file: walls, then drops and CHF, then choking."""
    return walls.SETS | SETS | choking.SETS


def data_folder(text: str) -> Path:
    """The folder, for argparse, once it is known to hold every set."""
    if absent := [name for name in all_sets() if not Path(text, name).is_file()]:
        raise argparse.ArgumentTypeError(
            f"{text} lacks {', '.join(absent)}; see docs/validation/measurements.md"
        )
    return Path(text)


def all_findings(folder: Path) -> Iterator[Findings]:
    for name, study in all_sets().items():
        yield study(folder / name)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=data_folder)
    warnings.simplefilter("ignore", hf.RangeWarning)
    for found in all_findings(parser.parse_args().data):
        print(found.markdown(), flush=True)
        found.save_figures(Path("build/figures"))
