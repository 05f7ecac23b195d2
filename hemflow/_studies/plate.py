"""One study of a plate under a chip, on either driver."""

from math import nan

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.problem import even_problem
from hemflow._case.records import LIMITS, Limit, Problem, Question, Study
from hemflow._compiled.driver import CompiledPasses, run_compiled
from hemflow._compiled.store import Kernel
from hemflow._errors import InputError
from hemflow._plate.bank import Bank, Pass
from hemflow._plate.conduction import Conduction
from hemflow._plate.coupling import Coupling
from hemflow._plate.highest import highest_power
from hemflow._plate.one_thread import one_thread
from hemflow._plate.operation import Operation, Plate
from hemflow._plate.passes import run_pass
from hemflow._results.plate import plate_dataset
from hemflow._search.records import python_workspace
from hemflow._studies.drivers import chosen_kernel, marches_for
from hemflow._studies.in_python import run_in_python


def plate_of(case: Case, kernel: Kernel | None) -> Plate:
    """A case's plate, set up for any power. With no kernel it runs in Python."""
    problem, own = even_problem(case), details(case)
    layout, trace = own.layout, python_workspace().trace

    def python_passes(bank: Bank, which: Pass) -> None:
        flat = (it.ravel().data if isinstance(it, np.ndarray) else it for it in bank)
        run_pass(problem, trace, Bank._make(flat), which)

    def marches(asked: Problem, count: int) -> np.ndarray:
        return (
            run_compiled(kernel, asked, count).outcomes if kernel else run_in_python(asked, count)
        )

    solid = Conduction(layout["stack"], int(layout["count"]), layout["pitch"], layout["cells"])
    coupling = Coupling(
        problem, solid, CompiledPasses(kernel, problem) if kernel else python_passes
    )
    return Plate(coupling, marches, own.values.get("limits.junction_temperature", nan))


def operation_for(case: Case, plate: Plate, question: Question) -> Operation:
    """The plate at the case's own power, or at the highest safe one."""
    if question.study == Study.SOLVE:
        return plate.with_safety_factor(plate.at(details(case).layout["power_scale"]))
    if plate.coupling.solid.stack.power == 0:
        raise InputError("max_heat_flux scales the chip's power, which is 0. Give the dies some.")
    heeded = [limit for limit in Limit if question.searched_limits >> limit & 1]
    operation, limit = highest_power(plate, heeded)
    out = operation.out
    out.limit, out.safe = limit, float(out.power > 0)
    if limit < len(LIMITS):
        setattr(out, f"base_flux_{LIMITS[limit]}", out.base_flux)
    return operation


@one_thread()
def plate_result(case: Case, question: Question, driver: str = "auto") -> xr.Dataset:
    """Ask a question of a plate, with no warning issued."""
    plate = plate_of(case, chosen_kernel(driver, marches_for(case, question.study), [case]))
    return plate_dataset(case, plate.coupling, question.study, operation_for(case, plate, question))
