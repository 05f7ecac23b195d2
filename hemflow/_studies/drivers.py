"""The choice between the Python driver and the compiled one."""

from collections.abc import Iterable

from hemflow._case import Case
from hemflow._case.case import details, has_own_function, has_two_pressures
from hemflow._case.records import Study
from hemflow._case.sections import choose
from hemflow._case.structure import EXIT_QUALITY, INLET_PRESSURES, has_any
from hemflow._compiled import store

# In marches of the Python driver: the time that loading the compiled solver takes, and compiling
# it.
_LOADING, _COMPILING = 15, 8000
# A plate under a chip counts as this many, so that even one is worth compiling for.
_PLATE = 10_000
# The marches that this process has made in Python for want of the compiled solver.
_spent = 0


def marches_for(case: Case, study: Study) -> int:
    """About how many marches one study takes."""
    values = details(case).values
    solve = 50 if has_two_pressures(case) else 1 if has_any(values, INLET_PRESSURES) else 4
    solve = _PLATE if case.chip else solve
    solve *= 8 if EXIT_QUALITY in values else 1
    solve *= 2 if "limits.safety_factor" in values else 1
    return {Study.MAX_HEAT_FLUX: 25 * solve, Study.CRITICAL_FLOW: solve + 30}.get(study, solve)


def _named(driver: str) -> str:
    return choose("driver", driver, ("auto", "compiled", "python"))


def would_compile(driver: str, marches: int) -> bool:
    """Whether a driver, or so many marches, call for the solver to be compiled if it is not yet."""
    driver = _named(driver)
    return driver == "compiled" or (driver == "auto" and marches > _COMPILING)


def chosen_kernel(driver: str, marches: int, cases: Iterable[Case]) -> store.Kernel | None:
    """The compiled solver, if it is asked for, is at hand, or will pay for itself."""
    global _spent
    may_compile = would_compile(driver, _spent + marches)
    if _named(driver) == "python" or all(map(has_own_function, cases)):
        return None
    worth_loading = may_compile or store.is_loaded() or _spent + marches > _LOADING
    kernel = store.kernel(may_compile=may_compile) if worth_loading else None
    _spent += 0 if kernel else marches
    return kernel
