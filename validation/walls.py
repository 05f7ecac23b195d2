"""Measured walls and voids, against full solves: wet, subcooled, and past dryout."""

import json
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr
from common import Findings, Trend, table

import hemflow as hf

# The closures of release 0.1, with which `separated` gives the numbers that it gave then.
FIRST_RELEASE = {
    "name": "separated",
    "boiling": "kim-mudawar-2013",
    "subcooled": "kim-mudawar-2012",
    "chf": "hall-or-katto",
    "single_phase_friction": "copeland-zhi-qing",
    "single_phase_htc": "copeland-al-arabi",
    "subcooled_htc": "lee-mudawar-2008-bounded",
    "dry_wall": "linear-resistance",
    "entrance": "geiger-1964",
    "exit": "homogeneous",
}
MODELS: dict[str, Any] = {
    "`separated`": {"name": "separated"},
    "`homogeneous`": {"name": "homogeneous"},
    "`separated`, Kim and Mudawar's closures": FIRST_RELEASE,
}


def each(case: hf.Case, columns: dict[str, Any]) -> xr.Dataset:
    """The scalar results of a full solve for each row of columns in SI, along `row`."""
    from hemflow._case.records import Question
    from hemflow._studies.engine import Rows, Settings, run_points

    rows = Rows({key: np.asarray(values, float) for key, values in columns.items()})
    values = run_points(case, rows, Question(), Settings(progress=False)).values
    return xr.Dataset({name: ("row", it) for name, it in values.items()})


def upward_water(model: Any, diameter: float, length: float) -> hf.Case:
    return hf.Case(
        fluid="water",
        model=model,
        channel={"shape": "circular", "diameter": diameter, "length": length, "inclination": 90},
        flow={"mass_flux": 1000, "outlet_pressure": 1e5, "inlet_subcooling": 5},
        heat={"wall_flux": 1e5},
    )


def kelvins(errors: np.ndarray) -> tuple[str, ...]:
    """The mean absolute error, the bias, the worst error, and the rows with no prediction."""
    worst = errors[np.nanargmax(abs(errors))]
    figures = f"{np.nanmean(abs(errors)):.1f} K", f"{np.nanmean(errors):+.1f} K", f"{worst:+.0f} K"
    return (*figures, str(np.isnan(errors).sum()))


def within(what: str, errors: np.ndarray, most: float, unit: str) -> Trend:
    """A target on the mean absolute error. A row with no prediction fails it."""
    mean = float(np.mean(abs(errors)))
    return Trend(
        f"target: {what} within {most:g} {unit}", mean <= most, f"{mean:.1f} {unit}", "met"
    )


def parity(measured: Any, predicted: dict[str, Any], what: str) -> Any:
    figure, axes = plt.subplots(figsize=(5.6, 5.6), layout="constrained")
    for (name, values), marker in zip(predicted.items(), "os^", strict=False):
        axes.plot(measured, values, marker, markersize=3.5, alpha=0.6, label=name.replace("`", ""))
    axes.axline((np.nanmin(measured),) * 2, slope=1, color="black", linewidth=0.9)
    axes.set(xlabel=f"Measured {what}", ylabel=f"Predicted {what}")
    figure.legend(loc="outside upper center")
    return figure


KELVIN_HEADER = ("model", "mean abs. error", "bias", "worst", "no prediction")


def fc77(path: Path) -> Findings:
    data = pd.read_csv(path)
    data = data[data.x_exit_reported < 1]
    fluid = {"table": path.with_name("fluid-fc77-estimate.csv")}
    columns = {
        "channel.width": data["channel.width [m]"],
        "channel.height": data["channel.height [m]"],
        "flow.mass_flux": data["mass_flux [kg/m2s]"],
        "flow.outlet_pressure": data["outlet_pressure [Pa]"],
        "flow.inlet_temperature": data["inlet_temperature [degC]"] + 273.15,
        "heat.wall_flux": data["wall_flux [W/m2]"],
    }
    measured = data["wall_temperature [degC]"].to_numpy()
    walls = {}
    for name, model in MODELS.items():
        case = hf.Case(
            fluid=fluid,
            model=model,
            channel={"shape": "rectangular", "width": 1e-4, "height": 4e-4, "length": 0.0127},
            flow={"mass_flux": 250, "outlet_pressure": 1e5, "inlet_temperature": 362},
            heat={"wall_flux": 1e4},
        )
        walls[name] = each(case, columns).exit_wall_temperature.values - 273.15
    rows = [(name, *kelvins(wall - measured)) for name, wall in walls.items()]
    first = walls.pop("`separated`")
    del walls["`homogeneous`"]
    return Findings(
        "Wall of FC-77 in micro-channels: Harirchian and Garimella (2008)",
        f"The {len(data)} walls with an exit quality below 1, in silicon channels heated on three "
        "sides, each taken at the exit. The fluid's properties are an estimate.",
        trends=[within("`separated`", first - measured, 6, "K")],
        remarks=[table(KELVIN_HEADER, rows)],
        figures={"measured-fc77": parity(measured, {"separated": first, **walls}, "wall (°C)")},
    )


def phillips(path: Path) -> Findings:
    data = pd.read_csv(path)
    columns = {
        "flow.mass_flux": data["mass_flux [kg/m2s]"],
        "flow.outlet_pressure": data["pressure [Pa]"],
        "flow.inlet_subcooling": data["subcooling [K]"],
        "heat.wall_flux": data["wall_flux [W/m2]"],
    }
    saturation = hf.fluid("water").saturation(data["pressure [Pa]"].to_numpy(float)).temperature
    measured = data["wall_superheat [K]"].to_numpy()
    walls = {
        name: each(upward_water(model, 0.01, 0.02), columns).exit_wall_temperature.values
        - saturation
        for name, model in MODELS.items()
    }
    rows = [(name, *kelvins(wall - measured)) for name, wall in walls.items()]
    del walls["`homogeneous`"]
    return Findings(
        "Wall of subcooled water: Phillips (2014)",
        f"{len(data)} walls on a short heater at 1 to 2 bar, each taken at the end of a tube 10 mm "
        "wide and 20 mm long, in upward flow.",
        trends=[within("`separated`", walls["`separated`"] - measured, 6.5, "K")],
        remarks=[table(KELVIN_HEADER, rows)],
        figures={"measured-subcooled-wall": parity(measured, walls, "wall superheat (K)")},
    )


def bennett(path: Path) -> Findings:
    data = pd.read_csv(path)
    columns = {
        "flow.mass_flux": data["mass_flux [kg/m2s]"],
        "flow.outlet_pressure": data["outlet_pressure [Pa]"],
        "flow.inlet_temperature": data["inlet_temperature [K]"],
        "heat.wall_flux": data["wall_flux [W/m2]"],
    }
    saturation = hf.fluid("water").saturation(float(data["outlet_pressure [Pa]"][0])).temperature
    dried = data["z_dryout [m]"].notna().to_numpy()
    measured = data["peak_wall_temperature [K]"].to_numpy()[dried] - saturation
    rows, trends, peaks = [], [], {}
    for name, model in MODELS.items():
        case = upward_water(model, data["diameter [m]"][0], data["length [m]"][0])
        result = each(case, columns)
        dry = np.isfinite(result.z_dryout.values)
        peaks[name] = result.max_wall_temperature.values[dried] - saturation
        errors = 100 * (peaks[name] / measured - 1)
        found = f"{dry[dried].sum()} of {dried.sum()}"
        wrongly = f"{dry[~dried].sum()} of {(~dried).sum()}"
        rows.append(
            (name, found, wrongly, f"{abs(errors).mean():.0f} %", f"{errors.mean():+.0f} %")
        )
        if not trends:
            every = "target: a dry wall in every run that had one"
            trends = [
                Trend(every, bool(dry[dried].all()), found, "met"),
                within("its peak superheat", errors, 50, "%"),
            ]
    del peaks["`homogeneous`"]
    header = ("model", "dry, and was", "dry, but stayed wet", "error of the peak superheat", "bias")
    return Findings(
        "Wall of water past dryout: Bennett and others (1967)",
        f"{len(data)} runs at 69 bar, upward in a tube of 12.6 mm.",
        trends=trends,
        remarks=[table(header, rows)],
        figures={"measured-dry-wall": parity(measured, peaks, "peak wall superheat (K)")},
    )


def _voids(run: pd.DataFrame, model: Any) -> np.ndarray:
    """The voids of one run at its measured qualities, in a tube just long enough to reach them."""
    first = run.iloc[0]
    flux, pressure, heat = (
        first["mass_flux [kg/m2s]"],
        1e6 * first["pressure [MPa]"],
        1e6 * first["wall_flux [MW/m2]"],
    )
    case = upward_water(model, first["diameter [m]"], 1.0).replace(
        {
            "flow": {
                "mass_flux": flux,
                "outlet_pressure": pressure,
                "inlet_temperature": first["inlet_temperature [K]"],
            },
            "heat.wall_flux": heat,
        }
    )
    metre = hf.solve(case)
    length = float(
        (run.quality.max() + 0.005 - metre.inlet_quality)
        / (metre.exit_quality - metre.inlet_quality)
    )
    result = hf.solve(case.replace({"channel.length": length}))
    return np.interp(run.quality, result.quality, result.void_fraction)


def bartolomei(path: Path) -> Findings:
    data = pd.read_csv(path)
    models = {
        "`separated`, Smith's void": {"name": "separated", "void": "smith"},
        "`separated`": "separated",
        "`separated`, Rouhani and Axelsson's void": {
            "name": "separated",
            "void": "rouhani-axelsson",
        },
        "`separated`, Kim and Mudawar's closures": FIRST_RELEASE,
    }
    runs = [run for _, run in data.groupby("run")]
    measured = np.concatenate([run.void_fraction for run in runs])
    counted = measured > 0.1
    voids = {name: np.concatenate([_voids(run, it) for run in runs]) for name, it in models.items()}
    errors = {name: 100 * (void[counted] / measured[counted] - 1) for name, void in voids.items()}
    rows = [(name, f"{abs(it).mean():.1f} %", f"{it.mean():+.1f} %") for name, it in errors.items()]
    smith = next(iter(models))
    return Findings(
        "Void of subcooled water: Bartolomei and others (1982)",
        f"The {counted.sum()} voids above 0.1, from {len(runs)} runs upward in a tube of 12 mm.",
        trends=[within("with Smith's void,", errors[smith], 15, "%")],
        remarks=[table(("model", "mean abs. error", "bias"), rows)],
        figures={"measured-void": parity(measured, dict(list(voids.items())[:2]), "void fraction")},
    )


def uneven_chf(path: Path) -> Findings:
    ratios = []
    for _, run in pd.read_csv(path).iterrows():
        case = upward_water("separated", run["diameter [m]"], run["length [m]"]).replace(
            {
                "flow.mass_flux": run["mass_flux [kg/m2s]"],
                "flow.outlet_pressure": 1e6 * run["outlet_pressure [MPa]"],
                "flow.inlet_temperature": run["inlet_temperature [degC]"] + 273.15,
                "heat.profile": json.loads(run.profile),
            }
        )
        ratios.append(
            hf.max_heat_flux(case, ["chf"]).wall_flux.item() / run["mean_flux_at_chf [W/m2]"]
        )
    safe = sum(ratio < 1 for ratio in ratios)
    return Findings(
        "CHF of water under uneven heat: the runs in KAERI/TR-1665",
        f"{len(ratios)} runs. The peak flux is held against the CHF of an evenly heated tube.",
        trends=[
            Trend(
                "the prediction is on the safe side",
                safe == len(ratios),
                f"in {safe} runs, at {min(ratios):.2f} to {max(ratios):.2f} of the measured load",
                "met",
            )
        ],
    )


SETS = {
    "htc-fc77-harirchian-2008.csv": fc77,
    "subcooled-water-phillips-2014.csv": phillips,
    "dryout-water-bennett-1967-sample.csv": bennett,
    "void-water-bartolomei-1982-sample.csv": bartolomei,
    "chf-nonuniform-kaeri-sample.csv": uneven_chf,
}
