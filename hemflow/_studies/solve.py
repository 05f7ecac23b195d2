"""The studies that answer with one profile."""

from collections.abc import Iterable

import xarray as xr

from hemflow._case import Case
from hemflow._case.case import check_keys, checked, details
from hemflow._case.problem import even_problem
from hemflow._case.records import LIMITS, Limit, Question, Study
from hemflow._case.sections import choose
from hemflow._errors import InputError
from hemflow._results.provenance import add_notes, warned
from hemflow._studies.single import profile_for


def solve(case: Case) -> xr.Dataset:
    """Follow the flow from inlet to outlet: its pressure drop, wall temperature and margins.

    Parameters
    ----------
    case : Case
        With a flow and one pressure, the other pressure is found. With two pressures, the flow is.

    Returns
    -------
    xarray.Dataset
        In SI: profiles along `z`, such as `pressure`, `quality` and `wall_temperature`, and
        scalars, such as `pressure_drop` and `margin_dryout`. Read `status` first: whatever the flow
        does, choking included, is told there and never by an exception. `limit` names the worst
        limit that is broken, or is "none". A case with a chip gives maps of the plate in place of
        one profile.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> result = hf.solve(case)
    >>> result.status.item(), result.limit.item(), round(result.exit_quality.item(), 1)
    ('ok', 'none', 0.3)
    """
    return warned(profile_for(checked(case), Question(Study.SOLVE)))


def critical_flow(case: Case) -> xr.Dataset:
    """The largest flow that can pass from the case's inlet, however low the outlet pressure.

    Parameters
    ----------
    case : Case
        Only its inlet pressure and inlet state are needed. A case that gives only its outlet
        pressure is solved first, to find its inlet pressure.

    Returns
    -------
    xarray.Dataset
        As from `solve`, at that flow. `flow_margin` is 1 - (the case's own flow)/(that flow).

    Examples
    --------
    >>> import hemflow as hf
    >>> result = hf.critical_flow(hf.load_case("examples/capillary.toml"))
    >>> result.status.item(), round(result.exit_mach.item(), 1)
    ('choked_exit', 1.0)
    """
    return warned(profile_for(checked(case), Question(Study.CRITICAL_FLOW)))


def limit_mask(case: Case, limits: Iterable[str] | str | None, swept: Iterable[str] = ()) -> int:
    """One bit for each limit that is to end a search. `swept` keys count as given."""
    known = [*LIMITS, "junction_temperature"] if checked(case).chip else LIMITS
    if limits is None:
        return sum(1 << Limit[name.upper()] for name in known)
    given = [limits] if isinstance(limits, str) or not isinstance(limits, Iterable) else limits
    names = {choose("limits", name, known) for name in given}
    if not names:
        raise InputError(f"limits is empty. Give some of {', '.join(known)}, or None for all.")
    keys = {*details(case).values, *swept}
    for name in names & {"wall_temperature", "junction_temperature", "pressure_drop"}:
        if f"limits.{name}" not in keys:
            raise InputError(f"limits names {name}, but the case sets no limits.{name}. Add it.")
    if not any(key.startswith("model") for key in swept):
        lacking = {"chf", "premature_chf"} - details(case).closures.keys()
        if names <= lacking:
            raise InputError(
                f"{case.model.name} does not apply {' or '.join(sorted(names))}. Choose other "
                "limits or another model; model.chf adds a CHF correlation to any plain channel."
            )
    return sum(1 << Limit[name.upper()] for name in names)


def heeded_names(mask: int) -> list[str]:
    """The limits that a `limit_mask` stands for."""
    return [limit.name.lower() for limit in Limit if mask >> limit & 1]


def max_heat_flux(case: Case, limits: Iterable[str] | None = None) -> xr.Dataset:
    """The highest heat load that breaks no limit, and the limit that sets it.

    Parameters
    ----------
    case : Case
        Its own load is set aside; its flow, pressures and heat profile are kept. Under a chip, all
        of the chip's power is scaled.
    limits : list of str, optional
        Those that end the search: "dryout", "chf", "premature_chf", "choking", "pressure_drop",
        "wall_temperature" or, under a chip, "junction_temperature". By default all that apply.

    Returns
    -------
    xarray.Dataset
        As from `solve`, at that load, with `limit` naming what sets it. `base_flux_<limit>` is
        where each limit would be met (under a chip, only the first), and `base_flux_boiling` is the
        least load that boils at the exit. If no load is safe, `safe` is False and the profile is
        that of the unheated channel.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> highest = hf.max_heat_flux(case)
    >>> highest.limit.item(), bool(highest.power > case.heat.power)
    ('dryout', True)
    """
    check_keys(checked(case), heated=True)
    mask, problem = limit_mask(case, limits), even_problem(case)
    named = [] if limits is None else heeded_names(mask)
    chosen = problem.line.medium.closures
    applies = {
        "chf": chosen.has_chf,
        "premature_chf": problem.line.channel.ducts >= chosen.backflow_from,
    }
    idle = [name for name in named if not applies.get(name, True)]
    if idle and idle == named:
        raise InputError(
            f"{case.model.name} applies premature_chf only to parallel channels. Choose other "
            "limits, or a model such as qu-mudawar-2005."
        )
    result = profile_for(case, Question(Study.MAX_HEAT_FLUX, mask))
    said = [f"{name} does not apply to this case, so it sets no limit." for name in idle]
    if problem.conditions.load > 0 and (highest := result["wall_flux"].item()) > 0:
        share = problem.conditions.load / highest
        said.append(f"The case's own load is {share:.0%} of the highest safe one.")
    result.attrs["limits"] = ", ".join(named) or "all"
    return warned(add_notes(result, said))
