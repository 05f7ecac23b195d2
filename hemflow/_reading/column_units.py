"""Which of the texts in a column's header is its unit, once its kind of quantity is known."""

from hemflow._errors import InputError, shown
from hemflow._reading.headers import DOUBTFUL_SUFFIXES, Column, Standing, suffixes
from hemflow._reading.units import has_dimension, is_everyday_unit, unit_converter

_ADD_UNIT = "Add the unit to the column's own header, in square brackets."


def _ending(column: Column, kind: str) -> str | None:
    """The end of "D_mm" or "Tin_C", which can be trusted if it has the right dimension."""
    endings = (ending for _, ending in suffixes(column.header))
    return next((ending for ending in endings if is_everyday_unit(ending, kind)), None)


def _clues(column: Column, *standings: Standing, fitting: str | None = None) -> list[str]:
    texts = [clue.text for clue in column.clues if clue.standing in standings]
    return [text for text in texts if not fitting or has_dimension(text, fitting)]


def states_unit(column: Column, kind: str) -> bool:
    """Whether the header has a unit for this kind of quantity."""
    if column.unit:
        return has_dimension(column.unit, kind)
    return bool(_ending(column, kind) or _clues(column, *Standing, fitting=kind))


def column_unit(column: Column, kind: str, where: str) -> tuple[str | None, bool]:
    """A column's unit, if it has one, and whether that is shared with a group of columns."""
    units = [column.unit] if column.unit else []
    if not units and (ending := _ending(column, kind)):
        if ending in DOUBTFUL_SUFFIXES:
            raise InputError(f"{where}: {ending!r} may be a unit or part of the name. {_ADD_UNIT}")
        units.append(ending)
    units += _clues(column, Standing.STATED)
    units += _clues(column, Standing.ABOVE, Standing.POSSIBLE, fitting=kind)
    if units := units or _clues(column, Standing.ABOVE):
        for other in units[1:]:
            if unit_converter(other, kind, where) != unit_converter(units[0], kind, where):
                raise InputError(
                    f"{where}: the header says both {shown(other)} and {shown(units[0])}. "
                    "Keep one unit."
                )
        return units[0], False
    if shared := _clues(column, Standing.SHARED, fitting=kind):
        return shared[0], True
    for unit in _clues(column, Standing.DOUBTFUL, fitting=kind):
        if unit_converter(unit, kind, where) != (1, 0):
            raise InputError(
                f"{where} has no unit, and the {shown(unit)} near it may or may not be meant for "
                f"it. {_ADD_UNIT}"
            )
    return None, False
