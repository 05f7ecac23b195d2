"""The speed and memory of a plate under a chip, with everything warm.

python validation/benchmark_plate.py OLD_CHECKOUT

OLD_CHECKOUT is a checkout of commit 38528df. The yardstick is ten of its `hf.solve` calls of
examples/cold-plate.toml without its limits. Each row is timed in a process of its own.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path

ROUNDS = 5
# 100 channels under a 20 mm die and a lid: the power in W, the inlet loss, and the cells.
PLATES = {
    "100 × 64 cells, wet, with restrictors": (600, 100, 64),
    "100 × 64 cells, drying, with restrictors": (1000, 100, 64),
    "100 × 64 cells, far past dryout, with none": (1000, None, 64),
    "100 × 640 cells, wet, with restrictors": (600, 100, 640),
}
YARDSTICK = "yardstick"


def _work(name):
    import hemflow as hf

    warnings.simplefilter("ignore", hf.RangeWarning)
    if name == YARDSTICK:
        example = Path(hf.__file__).parents[1] / "examples/cold-plate.toml"
        case = hf.load_case(example).replace({"limits": None})
        return lambda: [hf.solve(case) for _ in range(10)]
    from plate import DIE, LID, under

    power, loss, cells = PLATES[name]
    sizes = {"channel__width": 2e-4, "channel__wall": 2e-4, "chip__cells": cells}
    case = under(DIE | {"power": power}, layers=[LID], plenums__inlet_loss=loss, **sizes)
    assert hf.solve(case).wall_temperature.shape == (100, cells)
    return lambda: hf.solve(case)


def _measure(name):
    """Print the least CPU time of a row, and the peak memory of this whole process in bytes."""
    work, times = _work(name), []
    for _ in range(ROUNDS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps([min(times), peak * (1 if sys.platform == "darwin" else 1024)]))


def _in_a_process(name, checkout):
    places = filter(None, (str(checkout), os.environ.get("PYTHONPATH")))
    command = [sys.executable, __file__, str(checkout), "--row", name]
    settings = os.environ | {"PYTHONPATH": os.pathsep.join(places)}
    return json.loads(
        subprocess.run(command, env=settings, stdout=subprocess.PIPE, check=True).stdout
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("old_checkout", type=Path)
    parser.add_argument("--row", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.row:
        return _measure(given.row)
    from common import table

    yardstick, rows = _in_a_process(YARDSTICK, given.old_checkout.resolve())[0], []
    for name, (_, _, cells) in PLATES.items():
        seconds, peak = _in_a_process(name, Path(__file__).resolve().parents[1])
        verdict = "" if cells > 64 else "1×, met" if seconds <= yardstick else "1×, **missed**"
        ratio = f"{seconds / yardstick:.2f}×"
        rows.append((name, f"{seconds:.2f} s", f"{peak / 1e6:.0f} MB", ratio, verdict))
    print(
        table(("`hf.solve` of a plate", "CPU", "peak memory", "of the yardstick", "target"), rows)
    )
    print(f"\nThe yardstick took {yardstick:.2f} s of CPU.")
    return None


if __name__ == "__main__":
    main()
