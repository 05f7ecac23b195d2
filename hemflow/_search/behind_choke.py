"""The line behind a choke.

A restrictor or a capillary may choke while the parts after it do not. Its flow is then fixed, and
they go on subsonic, with the same total enthalpy, from whatever pressure meets the outlet.
"""

from hemflow._case.records import Joint, Line
from hemflow._fluids.lookup import pressure_range
from hemflow._march.records import Restart, Status, Trace
from hemflow._search.conclusion import is_steady, traced
from hemflow._search.pressure import find_between
from hemflow._search.records import NO_GUESS, Aim, Found, Unknown


def _part_behind(line: Line, z_choke: float, after: int) -> int:
    """The first part behind a choke that has a joint of its own; −1 if the line ends first."""
    for index in range(after + 1, line.part_count):
        part = line.parts[index]
        if (
            part.joint != Joint.NONE
            and line.start < part.start < line.end
            and z_choke <= part.start
        ):
            return index
    return -1


def _restarted(line: Line, trace: Trace, found: Found, part: int, unknown: Unknown) -> Found:
    """The search for the pressure in that part, below the one that the choke leaves it."""
    found, restart = traced(line, trace, found), Restart(part, 0.0)
    trial = found.trial._replace(first_restart=restart)
    if unknown == Unknown.SECOND_RESTART:
        trial = found.trial._replace(second_restart=restart)
    aim, low = Aim(trial, unknown, found.aim.outlet_pressure), pressure_range(line.medium.fluid)[0]
    return find_between(line, trace, aim, NO_GUESS, low, trace.ports[part].entry_pressure)[0]


def continued(line: Line, trace: Trace, found: Found) -> Found:
    """A choked flow, with the line behind its choke brought down to the outlet pressure.

    The line may choke again. Behind a third choke, what is left over is lost at the outlet.
    """
    behind, part = found, 0
    for unknown in (Unknown.FIRST_RESTART, Unknown.SECOND_RESTART):
        if behind.status != Status.CHOKED_EXIT:
            break
        part = _part_behind(line, behind.z_choke, part)
        if part < 0:
            break
        behind = _restarted(line, trace, found, part, unknown)
        if not is_steady(behind.status):
            return found._replace(traced=False)
        found = found._replace(trial=behind.trial, ending=behind.ending, traced=behind.traced)
    return found
