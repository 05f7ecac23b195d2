"""The package's one error and one warning, and the wording that messages share."""

import difflib
import re
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType

# A message lists no more names than this.
_MOST_LISTED = 40


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the way out.

    Examples
    --------
    >>> import hemflow as hf
    >>> try:
    ...     hf.Heat(power="3 bar")
    ... except hf.InputError as error:
    ...     print("heat.power" in str(error))
    True
    """

    __module__ = "hemflow"


class RangeWarning(UserWarning):
    """A correlation or a property fit was used outside the range that it was fitted to.

    A result keeps the same text in its attribute `range_warnings`.

    Examples
    --------
    To silence these warnings once you have read them:

    >>> import warnings
    >>> import hemflow as hf
    >>> warnings.simplefilter("ignore", hf.RangeWarning)
    """

    __module__ = "hemflow"


def warn_range(message: str) -> None:
    """Issue a `RangeWarning` that points at the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "hemflow":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RangeWarning, stacklevel=level)


def shown(value: object) -> str:
    """A user's value as a message quotes it, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."


def nearest(name: object, valid: Iterable[str]) -> str:
    """A sentence that offers the valid names which a mistaken one could be a slip for.

    A name that only looks similar is not offered, since it would be taken and mean something else.
    With none to offer, the sentence lists the valid names, if they are few enough to read.
    """
    names = list(dict.fromkeys(valid))
    if close := close_names(str(name), names):
        return did_you_mean(close)
    if len(names) <= _MOST_LISTED:
        return f"Choose from: {', '.join(names)}."
    words = set(_words(str(name)))
    if holding := [choice for choice in names if words and words <= set(_words(choice))]:
        return f"Names with that in them: {', '.join(holding[:_MOST_LISTED])}."
    return f"None of the {len(names)} valid names is close to it."


def did_you_mean(names: Sequence[str]) -> str:
    return f"Did you mean {' or '.join(map(repr, names[:4]))}?"


def close_names(name: str, valid: Iterable[str], most: int = 2) -> list[str]:
    """The valid names of which `name` is a misspelling or the beginning, the closest first.

    A word may have `most` wrong letters, if it is long enough.
    """
    typed = _words(name)
    close = [choice for choice in valid if typed and _is_slip(typed, _words(choice), most)]
    return sorted(close, key=lambda choice: _edits("".join(typed), "".join(_words(choice))))


def _words(name: str) -> list[str]:
    """Its runs of letters and of digits, in lower case."""
    return re.findall(r"[^\W\d_]+|\d+", name[:100].casefold())


def _is_slip(typed: list[str], meant: list[str], most: int) -> bool:
    joined, whole_name = "".join(typed), "".join(meant)
    if len(joined) >= 6 and re.sub(r"(.)\1", r"\1", joined, count=1) == whole_name:
        return True  # a key that was struck twice
    # Otherwise another number is another thing: FC-77 is no slip for FC-72.
    numbers, theirs = ([word for word in it if word.isdigit()] for it in (typed, meant))
    if numbers != theirs[: len(numbers)]:
        return False
    if _is_misspelling(joined, whole_name, most=1):
        return True
    return (
        len(joined) >= 3
        and len(typed) <= len(meant)
        and all(
            whole.startswith(word) or _is_misspelling(word, whole, most)
            for word, whole in zip(typed, meant, strict=False)
        )
    )


def _is_misspelling(typed: str, meant: str, most: int) -> bool:
    """Whether they differ by no more edits than their length excuses, or than `most`."""
    longer = max(len(typed), len(meant))
    return _edits(typed, meant) <= min(most, 0 if longer < 4 else 1 if longer < 6 else 2)


def _edits(typed: str, meant: str) -> int:
    """How many letters must be added, dropped or changed. Swapping two counts as one."""
    steps = difflib.SequenceMatcher(None, typed, meant).get_opcodes()
    edits = sum(max(i2 - i1, j2 - j1) for kind, i1, i2, j1, j2 in steps if kind != "equal")
    return 1 if edits == 2 and sorted(typed) == sorted(meant) else edits
