"""What a workbook's number format does to a number: `0.00," kPa"` shows 15580 as 15.58 kPa."""

import functools
import operator
import re
from typing import NamedTuple

from hemflow._reading.cells import Formatted
from hemflow._reading.units import is_everyday_unit

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[eE][-+]|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "General")


class _Section(NamedTuple):
    """One of a format's parts between semicolons, and the numbers that it is for."""

    comparison: str | None
    bound: float
    factor: float  # the number shown over the number stored
    unit: str


def _literal(token: str) -> str:
    """The text that a token puts on the screen."""
    if token[0] in '"\\':
        return token[1:-1] if token[0] == '"' else token[1:]
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[_*,." else token


def _section(tokens: list[str]) -> _Section:
    condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    digits = [position for position, token in enumerate(tokens) if token in _DIGITS]
    # A comma that follows a digit, but stands before none, divides by a thousand.
    skeleton = "".join("0" if token in _DIGITS else token[0] for token in tokens)
    commas = sum(map(len, re.findall(r"0\.?(,+)(?![0,])", skeleton)))
    factor = 100.0 ** min(tokens.count("%"), 9) / 1000.0 ** min(commas, 9)
    unit = ""
    if digits:
        after, before = tokens[digits[-1] + 1 :], tokens[: digits[0]]
        for side in (after, before):
            unit = unit or "".join(map(_literal, side)).strip()
        if unit.count(")") > unit.count("("):  # accountants bracket a negative number
            unit = unit.removesuffix(")").strip()
    if (commas, unit.lower()) in ((1, "k"), (2, "m")) and unit != "m":
        factor, unit = 1.0, ""  # "15.6K" is the stored number itself
    if not (is_everyday_unit(unit) or re.search(r"[^\W\d]/[^\W\d]|%", unit)):
        unit = ""
    comparison, bound = condition.groups() if condition else (None, 0)
    return _Section(comparison, float(bound), factor, unit)


@functools.lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:300]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = [_section(tokens) for tokens in parts[:3]]
    # With no conditions of their own, the parts are for positive numbers, negative ones and zero.
    usual = {1: [], 2: [">="], 3: [">", "<"]}[len(sections)]
    for position, comparison in enumerate(usual):
        if sections[position].comparison is None:
            sections[position] = sections[position]._replace(comparison=comparison)
    return sections


def displayed(number: float, number_format: str) -> float | Formatted:
    """A workbook's number, with what its format shows if that adds a unit or scales it."""
    for section in _sections(number_format):
        if section.comparison is None or _COMPARISONS[section.comparison](number, section.bound):
            if section.unit or section.factor != 1:
                return Formatted(float(f"{number * section.factor:.15g}"), section.unit, number)
            break
    return number
