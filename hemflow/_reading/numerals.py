"""Numbers as they are written in different countries."""

import re
import unicodedata
from collections.abc import Mapping

_SPACES = "\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000"
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_PLAIN = str.maketrans(
    dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys("−–‐‑﹣", "-")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | {"’": "'"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")

_NUMERAL = re.compile(
    r"""(?P<digits>[-+]?[.,]?[0-9]+(?:[.,][0-9]+|[ '_][0-9]{3}(?![0-9]))*(?:\.(?![.,]))?)
        (?:(?:[eE]|\ ?[x×*·]\ ?10(?:\^|\*\*))(?P<power>[-+]?[0-9]+))?""",
    re.VERBOSE,
)
# Thousands come in threes, or in twos before the last three as in India.
_GROUPED = re.compile(r"[-+]?[1-9](?:\d{0,2}([.,' _])(?:\d{3}\1)*|\d?,(?:\d\d,)+)\d{3}")
# Tubes and fittings come in fractions of an inch. Anywhere else a slash is arithmetic.
_INCHES = re.compile(
    r"""(?:(?P<whole>[0-9]{1,3})[ -]?)??
        (?:(?<![0-9])(?P<over>[0-9]{1,2})[/⁄](?P<under>2|4|8|16|32|64)|(?P<sign>[¼-¾⅛-⅞]))
        [ -]?(?P<unit>in\.?|inch|inches|["″”])""",
    re.VERBOSE | re.IGNORECASE,
)


def tidy(text: str) -> str:
    """Text with typographic spaces, signs and superscripts in their keyboard forms."""
    if not text.isascii():
        text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda m: "^" + m[0].translate(_RAISED), text)
        text = text.translate(_PLAIN)
    return text.strip()


def split_number(text: str) -> tuple[dict[str, float], str]:
    """The number that starts `text`, under each decimal mark that can read it, and the rest.

    "0,5 mm" gives `({",": 0.5}, "mm")`, and "1,500" gives `({".": 1500.0, ",": 1.5}, "")`.
    """
    text = tidy(text)
    if inches := _INCHES.fullmatch(text):
        sign = inches["sign"]
        part = unicodedata.numeric(sign) if sign else int(inches["over"]) / int(inches["under"])
        # "11/4 in" is as likely to be one and a quarter.
        if part < 1:
            return dict.fromkeys(".,", int(inches["whole"] or 0) + part), "in"
    match = _NUMERAL.match(text)
    if not match or match.end() > 400:
        return {}, text
    readings = {}
    for mark in ".,":
        whole, _, fraction = match["digits"].partition(mark)
        fraction = fraction.replace(" ", "").replace("_", "")
        if fraction and not fraction.isdigit():
            continue
        # Nobody groups thousands in front of an exponent.
        if not match["power"] and _GROUPED.fullmatch(whole):
            whole = re.sub("[.,' _]", "", whole)
        if re.fullmatch(r"[-+]?\d*", whole):
            readings[mark] = float(f"{whole}.{fraction}e{match['power'] or 0}")
    return readings, text[match.end() :].strip()


def two_meanings(readings: Mapping[str, float]) -> str:
    """For a number whose readings differ, the words that say so; otherwise nothing."""
    if len(set(readings.values())) < 2:
        return ""
    small, large = sorted(readings.values(), key=abs)
    return f"that could be {small:g} or {large:g}."
