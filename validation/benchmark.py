"""Speed, as ratios within one run, with everything warm.

python validation/benchmark.py
"""

import os
import resource
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import baseline
import CoolProp.CoolProp as cp
import numpy as np
from common import table

import hemflow as hf

TUBE = hf.Case(
    fluid=baseline.FLUID,
    model="kim-mudawar-2017",
    channel={"shape": "circular", "diameter": baseline.DIAMETER, "length": baseline.LENGTH},
    flow={
        "mass_flux": 500,
        "inlet_pressure": baseline.PRESSURE,
        "inlet_quality": baseline.QUALITY,
    },
    heat={"wall_flux": baseline.WALL_FLUX},
)
SUBCOOLED = TUBE.replace(
    {"model": "separated", "flow.outlet_pressure": "3 bar", "flow.inlet_subcooling": "10 K"}
)
PLATE = hf.load_case(Path(__file__).parents[1] / "examples/cold-plate.toml").replace(
    {"limits": None}
)
FLUXES = np.linspace(300, 700, 21).tolist()


def seconds(*works: Callable[[], Any], rounds: int = 5) -> list[float]:
    """The least time of each. They take turns, so a busy spell of the machine hits all alike."""
    best = [np.inf] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def swept(count: int) -> Any:
    grid = {"flow.mass_flux": np.linspace(300, 700, count)}
    return hf.sweep(TUBE, grid, driver="compiled", progress=False)


def scripted(source: baseline.Properties, rtol: float = 1e-7) -> np.ndarray:
    return np.array([baseline.pressure_drop(flux, source, rtol) for flux in FLUXES])


def accuracy() -> str:
    exact = scripted(baseline.by_abstract_state, 1e-11)
    found = {
        "the scripts": scripted(baseline.by_abstract_state),
        "hf.solve": [
            float(hf.solve(TUBE.replace({"flow.mass_flux": flux})).pressure_drop) for flux in FLUXES
        ],
        "hf.sweep": swept(len(FLUXES)).pressure_drop.values,
    }
    errors = (f"{name} {np.abs(drops / exact - 1).max():.0e}" for name, drops in found.items())
    return f"Largest error of the drop, against the script at rtol 1e-11: {', '.join(errors)}."


def row(what: str, ours: str, against: str, ratio: float, target: float) -> tuple[str, ...]:
    verdict = "met" if ratio >= target else "**missed**"
    return what, ours, against, f"{ratio:.3g}× as fast", f"{target:g}×, {verdict}"


def plate_rows() -> tuple[list[tuple[str, ...]], str]:
    """The cold plate beside its script, and how far apart their drops are."""
    state = cp.AbstractState("HEOS", "R1233zd(E)")

    def script() -> float:
        return baseline.plate_drop(lambda p: baseline.by_abstract_state(p, state), state)

    grid = {"heat.power": np.linspace(600, 1200, 2000)}
    by_hand, solve, sweep = seconds(
        script, lambda: hf.solve(PLATE), lambda: hf.sweep(PLATE, grid, progress=False)
    )
    against = f"`AbstractState` script, {1e3 * by_hand:.0f} ms"
    rows = [
        (f"cold plate, {what}", f"{1e3 * it:.3g} ms", against, f"{by_hand / it:.3g}× as fast", "")
        for what, it in (("`hf.solve`", solve), ("per case of a sweep", sweep / 2000))
    ]
    apart = script() / hf.solve(PLATE).pressure_drop.item() - 1
    return rows, f"The cold plate's script is {100 * apart:+.1f} % from hemflow's drop."


def main() -> None:
    warnings.simplefilter("ignore", hf.RangeWarning)
    errors, n = accuracy(), len(FLUXES)
    cases = [TUBE.replace({"flow.mass_flux": flux}) for flux in FLUXES]
    # Each case is timed by itself, since a short piece of work more often escapes a busy spell.
    *each, sweep = seconds(
        *(partial(baseline.pressure_drop, flux, baseline.by_props_si) for flux in FLUXES),
        *(partial(baseline.pressure_drop, flux, baseline.by_abstract_state) for flux in FLUXES),
        *(partial(hf.solve, case) for case in cases),
        lambda: swept(100_000),
    )
    props_si, state, solve = np.reshape(each, (3, n)).sum(axis=1)
    tenth, million = seconds(lambda: swept(100_000), lambda: swept(1_000_000), rounds=2)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024

    fluxes, diameters = np.linspace(300, 700, 100), np.linspace(0.3e-3, 1e-3, 100)
    grid = {"flow.mass_flux": fluxes, "channel.diameter": diameters}
    few = {key: values[12::25] for key, values in grid.items()}
    some = [
        SUBCOOLED.replace(dict(zip(few, point, strict=True))) for point in product(*few.values())
    ]
    in_python, loop, mapped = seconds(
        lambda: hf.sweep(SUBCOOLED, few, "max_heat_flux", driver="python", progress=False),
        lambda: [hf.max_heat_flux(case) for case in some],
        lambda: hf.sweep(SUBCOOLED, grid, "max_heat_flux", progress=False),
        rounds=1,
    )
    in_python, loop, mapped = in_python / len(some), loop / len(some), mapped / 10_000
    plate, apart = plate_rows()

    scales = million <= 11 * tenth and peak < 1e9
    rows = [
        row(
            "`hf.solve`, whole Dataset",
            f"{1e3 * solve / n:.1f} ms",
            f"`PropsSI` script, {1e3 * props_si / n:.0f} ms",
            props_si / solve,
            10,
        ),
        row(
            "`hf.sweep`, per case of 100,000",
            f"{10 * sweep:.1f} µs",
            f"`AbstractState` script, {1e3 * state / n:.1f} ms",
            (state / n) / (sweep / 1e5),
            100,
        ),
        row(
            "100 × 100 `max_heat_flux` map, per point",
            f"{1e3 * mapped:.2f} ms",
            f"the same search in Python, {1e3 * in_python:.0f} ms",
            in_python / mapped,
            100,
        ),
        (
            "the same map",
            f"{1e3 * mapped:.2f} ms",
            f"loop over `hf.max_heat_flux`, itself compiled, {1e3 * loop:.0f} ms",
            f"{loop / mapped:.3g}× as fast",
            "",
        ),
        (
            "1 million cases",
            f"{million:.1f} s, {peak / 1e9:.2f} GB at peak",
            f"100,000 cases, {tenth:.2f} s",
            f"{million / tenth:.1f}× as long",
            f"11× and 1 GB, {'met' if scales else '**missed**'}",
        ),
    ]
    print(table(("", "hemflow", "against", "ratio", "target"), [*rows, *plate]))
    print(f"\n{errors} {apart}\nCores: {os.cpu_count()}.")


if __name__ == "__main__":
    main()
