"""A seeded campaign of random cases, which checks each route to an answer against another.

    python validation/campaign.py                  200,000 forward cases, in 500 batches
    python validation/campaign.py --batches 40 --fluids Water R134a --checks critical_flow

It prints each violation as a case that can be pasted, and a table of counts. The cases are drawn in
campaign_cases.py. campaign_checks.py has the checks, and how many cases of a batch each one takes.
"""

import argparse
import sys
import time
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from campaign_cases import draw_batch, every_fluid
from campaign_checks import CHECKS, chosen_rows, ends

import hemflow as hf
from hemflow._compiled import store

BATCH_SIZE = 400


def _verdicts(rng, batch, checks):
    """Pairs of a check's name and a verdict, for one batch."""
    forward = batch.run()
    for verdict in ends(batch, forward):
        yield "forward", verdict
    steady = np.flatnonzero(forward.status == "ok")
    for check, most in CHECKS.items():
        # A share of a case is a chance of one.
        rows = rng.permutation(steady)[: int(most + rng.random())]
        if check.__name__ in checks and rows.size:
            for verdict in check(*chosen_rows(batch, forward, rows)):
                yield check.__name__, verdict


def _run_batch(seed, fluids, checks, number):
    counts, violations, rng = Counter(), [], np.random.default_rng([seed, number])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", hf.RangeWarning)
        batch = draw_batch(rng, fluids[number % len(fluids)], BATCH_SIZE)
        for name, (words, asked, row, detail) in _verdicts(rng, batch, checks):
            counts[name, f"VIOLATION: {words}" if detail else str(words)] += 1
            if detail:
                case = f"hf.Case(**{asked.sections(row)})"
                violations.append(f"# {name}, batch {number}: {words}: {detail}\n{case}")
    return counts, violations


def run_campaign(batches, fluids, seed=0, checks=None, mapping=map):
    """The count of each check's verdicts, and a text for each violation, which is printed too."""
    if store.kernel() is None:
        raise RuntimeError("The campaign needs the compiled driver.")
    counts, violations = Counter(), []
    checks = checks or [check.__name__ for check in CHECKS]
    for more, found in mapping(partial(_run_batch, seed, fluids, checks), range(batches)):
        counts += more
        violations += found
        for text in found:
            print(text, flush=True)
    return counts, violations


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--batches", type=int, default=500, help=f"of {BATCH_SIZE} cases each")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--fluids", nargs="+", help="by default all that lack no property")
    parser.add_argument("--checks", nargs="+", choices=[check.__name__ for check in CHECKS])
    given = parser.parse_args()
    fluids, start = given.fluids or every_fluid(), time.perf_counter()
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        counts, violations = run_campaign(given.batches, fluids, given.seed, given.checks, pool.map)
    for (name, words), count in sorted(counts.items()):
        print(f"{name:31}{count:8,}  {words}")
    seconds = time.perf_counter() - start
    print(f"{len(violations)} violations over {len(fluids)} fluids, in {seconds:.0f} s")
    return int(bool(violations))


if __name__ == "__main__":
    sys.exit(main())
