"""A result's warnings, ranked, each with how much of the channel it concerns.

They are read from the attribute `range_warnings`, so that a saved result is ranked like a new one.
Each of its lines is "role, correlation: quantity value (fitted: low to high); quantity ...".
"""

import re
from math import inf, log
from typing import NamedTuple

import numpy as np
import xarray as xr

from hemflow._output.display import has, is_heated, is_plate, words
from hemflow._output.margins import headroom
from hemflow._output.tables import Bullets

_MOST_SHOWN = 4
_NUMBER = r"-?\d[\d.]*(?:e[-+]?\d+)?"
_RANGE = re.compile(rf"(?:.* ({_NUMBER})(?: \S+)?|.*) \(fitted: (.*)\)")
# Quantities that change along the flow, so that they may be out of range in only a part of it.
_LOCAL = re.compile("pressure|quality|number|wall flux|vapor alone")
_LIMIT_OF_ROLE = {"dryout": "dryout", "CHF": "chf", "premature CHF": "premature_chf"}
# Where each role's correlation is used: in which regimes, and with which sign of the wall's flux.
_USED_IN = {
    "friction": (("saturated",), None),
    "void": (("saturated",), None),
    "boiling": (("saturated",), 1),
    "dryout": (("saturated",), 1),
    "condensation": (("saturated",), -1),
    "single-phase friction": (("liquid", "subcooled", "vapor"), None),
    "single-phase heat transfer": (("liquid", "vapor"), 0),
    "subcooled heat transfer": (("subcooled",), 1),
    "subcooled friction": (("subcooled",), None),
}
# A range that is left by an unknown amount is ranked as if by this factor.
_USUAL_EXCESS = 1.5


class Caution(NamedTuple):
    """One line of `range_warnings`."""

    subject: str
    details: list[str]  # the furthest out of range first
    extent: str  # what it concerns, in words; empty if that is not known
    limit: str | None  # the limit whose margin rests on it
    weight: float

    def sentence(self, most_details: int | None = None) -> str:
        said = "; ".join(self.details[:most_details])
        if more := len(self.details) - len(self.details[:most_details]):
            said += f", and {more} more"
        opening = f"{self.subject}: {said}" if said else self.subject
        return opening.removesuffix(".") + "." + f" Concerns {self.extent}." * bool(self.extent)


def _excess(detail: str) -> float:
    """The factor by which a value is outside its fitted range."""
    found = _RANGE.fullmatch(detail)
    if not found or not found[1]:
        return _USUAL_EXCESS
    ratios = [float(found[1]) / end for end in map(float, re.findall(_NUMBER, found[2])) if end]
    return min((max(it, 1 / it) for it in ratios if it > 0), default=_USUAL_EXCESS)


def _share_using(result: xr.Dataset, role: str) -> float:
    """The share of the length, or of a plate's channels' length, on which a correlation is used."""
    regimes, sign = _USED_IN[role]
    if "regime" in result:
        used = np.isin(result.regime.values, regimes)
    else:  # a plate's cells, in which the quality tells only saturated flow from the rest
        saturated = (result.quality.values >= 0) & (result.quality.values <= 1)
        used = saturated if "saturated" in regimes else ~saturated
    if role in ("friction", "void") and "true_quality" in result:
        used |= (result.true_quality.values > 0) & (result.true_quality.values < 1)
    if sign is not None:
        flux = result.local_wall_flux.values
        used &= flux * sign > 0 if sign else flux != 0
    z = result.z.values
    return float(np.mean(used[..., :-1] @ np.diff(z)) / (z[-1] - z[0]))


def _extent(result: xr.Dataset, role: str, details: list[str]) -> tuple[str, float]:
    """What a role's warning concerns: in words, and as a share."""
    whole = "the line" if "parts" in result.attrs else "the channel"
    whole = "the channels' length" if is_plate(result) else whole
    if role not in _USED_IN or result.sizes.get("z", 0) < 2:
        return (f"all of {whole}" if "z" in result.dims else ""), 1.0
    share = _share_using(result, role)
    if not has(result, "pressure_drop"):
        whole = "the length that the flow reaches"
    amount = "all" if share > 0.995 else "under 1 %" if share < 0.01 else f"{100 * share:.0f} %"
    exact = "regime" in result and result.regime.ndim == 1
    exact = exact and not all(map(_LOCAL.search, details))
    return f"{'' if exact or share < 0.01 else 'up to '}{amount} of {whole}", share


def _caution(result: xr.Dataset, line: str) -> Caution:
    subject, _, said = line.partition(": ")
    details = sorted(filter(None, said.split("; ")), key=_excess, reverse=True)
    role, of_correlation, _ = subject.partition(" (in ")[0].partition(", ")
    extent, weight = _extent(result, role, details)
    if not of_correlation and "fitted" not in said and "glide" not in said:
        return Caution(subject, details, "", None, inf)  # a doubt about the input comes first
    if limit := _LIMIT_OF_ROLE.get(role):
        extent = ", and ".join(filter(None, (extent, f"the margin to {words(limit)}")))
        weight = float(is_heated(result, inwards=True))
        if weight and has(result, f"margin_{limit}"):  # the nearer the limit, the worse
            weight = 2 * (1 - float(np.clip(np.nanmin(headroom(result, limit)), 0, 0.99)))
    return Caution(subject, details, extent, limit, weight * log(_excess(details[0])))


def ranked_cautions(*results: xr.Dataset) -> list[Caution]:
    """The worst first: the further out of range, and the more that rests on it, the worse."""
    found: dict[str, Caution] = {}
    for result in results:
        for line in result.attrs.get("range_warnings", "").splitlines():
            caution = _caution(result, line)
            found.setdefault(caution.subject, caution)
    return sorted(found.values(), key=lambda it: -it.weight)


def few_warnings(*results: xr.Dataset) -> Bullets:
    """The worst few, and every doubt about the input."""
    cautions = [it for it in ranked_cautions(*results) if it.weight > 0 or not it.limit]
    count = max(_MOST_SHOWN, sum(it.weight == inf for it in cautions))
    lines = [it.sentence(2) for it in cautions[:count]]
    if rest := len(cautions[count:]):
        lines.append(f"And {rest} more. The result's range_warnings has all, as does --json.")
    return Bullets("Warnings, worst first", lines)
