"""The cold plate's speed against another checkout of hemflow, as ratios within one run.

    git worktree add ../release 38528df
    python validation/benchmark_release.py ../release

Each checkout runs in a process of its own, warm, and they take turns. Times are those of the
processor, summed over all cores, so that other work on the machine matters little.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parents[1]
# Each piece of work, and how many times as fast as release 0.1 it is meant to be.
TARGETS = {
    "sweep of 2,000 `solve`": 3,
    "sweep of 40 `max_heat_flux`": 3,
    "`hf.solve`": 2,
    "`hf.max_heat_flux`": 15,
    "`hf.solve` between two pressures": 10,
    "`hf.critical_flow`": 8,
    "`hemflow run`": 1.4,
    "`hemflow limits`": 3,
}


def works(path: Path) -> list[Callable[[], Any]]:
    """The pieces of work, in the order of TARGETS."""
    import numpy as np

    import hemflow as hf

    case = hf.load_case(path)
    inlet = hf.solve(case).inlet_pressure.item()
    both = case.replace({"flow.inlet_pressure": inlet, "flow.outlet_pressure": 2.2e5})

    def sweep(key: str, values: Any, study: str) -> Any:
        return hf.sweep(case, {key: values}, study, driver="compiled", progress=False)

    def command(name: str) -> None:
        subprocess.run(
            [sys.executable, "-m", "hemflow", name, path], capture_output=True, check=True
        )

    return [
        lambda: sweep("heat.power", np.linspace(600, 1200, 2000), "solve"),
        lambda: sweep("flow.mass_flux", np.linspace(200, 300, 40), "max_heat_flux"),
        lambda: hf.solve(case),
        lambda: hf.max_heat_flux(case),
        lambda: hf.solve(both),
        lambda: hf.critical_flow(case),
        lambda: command("run"),
        lambda: command("limits"),
    ]


def processor_seconds() -> float:
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(it.ru_utime + it.ru_stime for it in used)


def serve(path: Path) -> None:
    """For each index that is read, do that piece of work and print its time."""
    warnings.simplefilter("ignore")
    pieces = works(path)
    for line in sys.stdin:
        start = processor_seconds()
        pieces[int(line)]()
        print(processor_seconds() - start, flush=True)


def timed(server: Any, index: int) -> float:
    print(index, file=server.stdin, flush=True)
    return float(server.stdout.readline())


def compare(other: Path, folder: Path) -> None:
    text, path = (HERE / "examples/cold-plate.toml").read_text(), folder / "plate.toml"
    path.write_text(text[: text.index("[limits]")])
    servers = [
        subprocess.Popen(
            [sys.executable, __file__, "--serve", path],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(checkout.resolve())},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for checkout in (other, HERE)
    ]
    print("| | before | now | times as fast | target |\n| --- | --- | --- | --- | --- |")
    for index, (what, target) in enumerate(TARGETS.items()):
        rounds = [[timed(server, index) for server in servers] for _ in range(4)]
        before, now = map(min, zip(*rounds, strict=True))
        verdict = "met" if before / now >= target else "**missed**"
        times = f"{1e3 * before:.0f} ms | {1e3 * now:.0f} ms"
        print(f"| {what} | {times} | {before / now:.1f} | {target:g}, {verdict} |", flush=True)
    for server in servers:
        server.communicate()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.serve:
        serve(given.checkout)
    else:
        with tempfile.TemporaryDirectory() as name:
            compare(given.checkout, Path(name))
