"""What a study needs of a case, beyond what every case has."""

from hemflow._case import Case
from hemflow._case.case import details, require_flow
from hemflow._case.records import Study
from hemflow._case.structure import EXIT_QUALITY, LOADS
from hemflow._errors import InputError


def check_suits(case: Case, study: Study) -> None:
    if study != Study.CRITICAL_FLOW:
        require_flow(case)
    values = details(case).values
    if study == Study.MAX_HEAT_FLUX and EXIT_QUALITY in values and not any(map(values.get, LOADS)):
        raise InputError(
            f"{EXIT_QUALITY} holds at the case's own load, and this case has none. Add the load at "
            "which it holds, or give a flow and an inlet state in its place."
        )
