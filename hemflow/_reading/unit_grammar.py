"""How the words of a unit combine: "kg/m2s", "W/(m K)", "kg m-2 s-1".

Nothing here is evaluated as an expression. As on a data sheet, all that follows a slash divides.
"""

import itertools
import re
from collections.abc import Callable, Iterator

from hemflow._reading.numerals import tidy
from hemflow._reading.symbols import Unit, listed_meanings, pint_meanings

_MAX_WORDS = 6
_SIGNS = str.maketrans(
    dict.fromkeys("µμ", "u")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("·⋅•∙×", " ")
    | dict.fromkeys('"″”', "in")
    | dict.fromkeys("∕⁄", "/")
    | {
        "℃": "°C",
        "℉": "°F",
        "\u212a": "K",
        "ℓ": "L",
        "₂": "2",
        "[": "(",
        "]": ")",
        "{": "(",
        "}": ")",
    }
)
_PHRASES = [
    (re.compile(r"(?:°|(?<![a-z])deg(?:rees?)?\.?)[ _]*(?=[cfkr](?![a-z]))", re.I), "°"),
    (re.compile(r"(?:°|(?<![a-z])deg(?:rees?)?)[ _]*(?=celsius|fahrenheit|kelvin)", re.I), ""),
    (re.compile(r"delta_°", re.I), "delta_deg"),
    (re.compile(r"[ _]per[ _]", re.I), "/"),
    (re.compile(r"\b(mm|cm|in|ft|m)\.? ?(?:of )?(?=Hg|H2O)", re.I), r"\1"),
    # A column of water, in English, German and French. "mWs" is an energy.
    (re.compile(r"^((?i:mm|cm|in|ft|m))\.? ?(?:(?i:w\.?[cg]\.?)|WS|CE)$"), r"\1H2O"),
    (re.compile(r"^m\^?3h$", re.I), "m3/h"),
]
_TOKEN = re.compile(
    r"""(?:(?P<word>(?:[^\W\d]|[°%])+(?:2O)?)|(?P<close>\)))
        (?:\s*(?:\^|\*\*)\s*(?P<raised>[-+]?[1-4]|\([-+]?[1-4]\))|(?P<joined>-?[1-4]))?
        (?![0-9]|\.[0-9])
      | (?P<open>\() | (?P<slash>/) | (?P<times>\s|\*(?!\*)|[.-])""",
    re.VERBOSE,
)

# A word, the power written on it, and the power that a slash or a bracket gives the whole of it.
Factors = list[tuple[str, int, int]]


def factors(text: str) -> Factors | None:
    """The words of a unit, each with its power; None if the text is not shaped like a unit."""
    text = tidy(text).translate(_SIGNS)
    if len(text) > 100 or text.endswith(("/", "*")):
        return None
    for pattern, plain in _PHRASES:
        text = pattern.sub(plain, text)
    found: Factors = []
    outer: list[tuple[Factors, int]] = []
    position, sign = 0, 1
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token["close"] and not outer) or (token["slash"] and not found):
            return None
        position = token.end()
        power = int((token["raised"] or token["joined"] or "1").strip("()"))
        if token["word"]:
            found.append((token["word"], power, sign))
        elif token["slash"]:
            sign = -1
        elif token["open"]:
            outer.append((found, sign))
            found, sign = [], 1
        elif token["close"]:
            inner, (found, sign) = found, outer.pop()
            found += [(word, own, sign * power * whole) for word, own, whole in inner]
    sane = not outer and 0 < len(found) <= _MAX_WORDS and all(abs(p) <= 4 for *_, p in found)
    return found if sane else None


def _as_typed(word: str) -> list[tuple[Unit, ...]]:
    return listed_meanings(word, any_case=False)


def _in_any_case(word: str) -> list[tuple[Unit, ...]]:
    exact = _as_typed(word)
    # "MW" stays a megawatt beside a mistyped word, but "KW" is more likely kW than K·W.
    return exact if exact and len(exact[0]) == 1 else _whatever_the_case(word)


def _whatever_the_case(word: str) -> list[tuple[Unit, ...]]:
    return listed_meanings(word, any_case=True)


def _with_pint(word: str) -> list[tuple[Unit, ...]]:
    listed = _in_any_case(word)
    if listed and len(listed[0]) == 1:
        return listed
    return (pint_meanings(word) or pint_meanings(word.lower()) * (len(word) > 4)) + listed


def _products(words: Factors, meanings: Callable[[str], list[tuple[Unit, ...]]]) -> Iterator[Unit]:
    for choice in itertools.product(*(meanings(word)[:4] for word, *_ in words)):
        if len(choice) == len(choice[0]) == 1 and words[0][1:] == (1, 1):
            yield choice[0][0]  # only a temperature that stands alone keeps its zero
            continue
        product = Unit()
        for (*leading, last), (_, own, whole) in zip(choice, words, strict=True):
            # In "W/Km2" and "Wm-2" the power belongs to the last symbol alone.
            for unit in leading:
                product = product.times(unit, whole)
            product = product.times(last, own * whole)
        yield product


def readings(
    words: Factors, powers: tuple[int, ...] | None = None, *, ask_pint: bool = True
) -> set[Unit]:
    """The most literal readings of a unit that have these dimensions, or any if None."""
    # Capitals that are wrong for one word, as in "MW/MK", say nothing about the others either.
    capitals = len(words) > 1 and all(word.isupper() for word, *_ in words)
    loosely = _whatever_the_case if capitals else _in_any_case
    for meanings in (_as_typed, loosely, *[_with_pint] * ask_pint):
        found = {
            unit._replace(scale=float(f"{unit.scale:.15g}"))
            for unit in _products(words, meanings)
            if powers in (None, unit.powers)
        }
        if found:
            break
    return found
