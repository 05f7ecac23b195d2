"""The functions of the object file that are called from outside: for cases, and for a plate."""

from collections.abc import MutableMapping, Sequence

from hemflow._case.records import Problem
from hemflow._march.outcome import Outcome
from hemflow._plate.bank import Bank, Pass
from hemflow._plate.passes import run_pass
from hemflow._search.records import Answer, Workspace
from hemflow._search.study import run_study


def outcome_at(outcomes: Sequence[Outcome], index: int) -> Outcome:
    """One outcome to write into. Compiled, plain indexing would give a copy."""
    return outcomes[index]


def run_batch(
    count: int,
    problems: Sequence[Problem],
    workspace: Sequence[Workspace],
    outcomes: Sequence[Outcome],
    last_answer: MutableMapping[int, Answer],
    stop: Sequence[int],
) -> None:
    """Answer each problem in turn, unless another thread sets `stop[0]`."""
    for index in range(count):
        if stop[0]:
            return
        last_answer[0] = run_study(problems[index], workspace[0], outcome_at(outcomes, index))


def run_bank(
    which: Pass, problems: Sequence[Problem], workspace: Sequence[Workspace], banks: Sequence[Bank]
) -> None:
    """One pass along the channels of a plate. Each sequence holds one record."""
    run_pass(problems[0], workspace[0].trace, banks[0], which)
