"""What a study needs of a case, beyond what every case has."""

from hemflow._case import Case
from hemflow._case.case import details, refuse_chip, require_flow
from hemflow._case.records import Study
from hemflow._case.structure import DRIVES, EXIT_QUALITY, LOADS
from hemflow._errors import InputError


def check_suits(case: Case, study: Study) -> None:
    if study == Study.CRITICAL_FLOW:
        refuse_chip(case, "critical_flow")
    else:
        require_flow(case)
    values = details(case).values
    for key in DRIVES if study == Study.MAX_HEAT_FLUX else ():
        if key in values:
            raise InputError(
                f"max_heat_flux raises a given load, and here the load follows from {key}. Give a "
                "load in its place, or use find for the temperature at which a margin is 0."
            )
    if study == Study.MAX_HEAT_FLUX and EXIT_QUALITY in values and not any(map(values.get, LOADS)):
        raise InputError(
            f"{EXIT_QUALITY} holds at the case's own load, and this case has none. Add the load at "
            "which it holds, or give a flow and an inlet state in its place."
        )
