"""How one key of a case is read and bounded."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from hemflow._case.hints import hint_for
from hemflow._case.slips import frozen
from hemflow._errors import InputError, nearest, shown
from hemflow._reading.units import to_si

# In metres. Powers of a length beyond these would overflow.
_SHORTEST, _LONGEST = 1e-20, 1e12


@dataclass(frozen=True)
class Number:
    """A numeric key: its kind of quantity, and the values that it may take."""

    kind: str
    low: float = 0.0
    high: float = inf
    above: bool = True  # `low` itself is not allowed
    whole: bool = False
    why: str = ""
    but: float = inf  # one value between the ends that is not allowed

    def allows(self, value: Any) -> Any:
        """Works on arrays too. NaN is never allowed."""
        inside = (value > self.low if self.above else value >= self.low) & (value <= self.high)
        inside = inside & (value != self.but) & self._is_computable(value)
        return inside & (value == np.floor(value)) if self.whole else inside

    def _is_computable(self, value: Any) -> Any:
        if self.kind != "length":
            return True
        return (abs(value) <= _LONGEST) & ((abs(value) >= _SHORTEST) | (value == 0))

    def read(self, value: object, key: str) -> float:
        number = to_si(value, self.kind, key)
        if self.allows(number):
            return int(number) if self.whole else number
        if not self._is_computable(number):
            raise InputError(
                f"{key} = {shown(value)}: expected a length from {_SHORTEST:g} to {_LONGEST:g} m. "
                "Check its exponent and its unit."
            )
        what = "a whole number" if self.whole else "a value"
        if self.high < inf:
            span = f"{'above' if self.above else 'from'} {self.low:g}, up to {self.high:g}"
        else:
            span = f"above {self.low:g}" if self.above else f"of {self.low:g} or more"
            span += " (a positive one)" if self.above and self.low == 0 else ""
        raise InputError(f"{key} = {shown(value)}: expected {what} {span}. {self.why}".strip())

    @property
    def example(self) -> float:
        """Some value that is allowed."""
        return min(max(1.0, self.low), self.high)


# How the keys start of the tables that a case may have several of.
_PLACES = {
    "part": "<upstream or downstream>.<name>",
    "chip.dies": "chip.dies.<name>",
    "chip.dies.spots": "chip.dies.<name>.spots.<number>",
    "chip.layers": "chip.layers.<number>",
}


class Section(BaseModel):
    """A table of a case. Its numeric keys are annotated with a `Number`, and are held in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    _title: ClassVar[str]
    # Every section's keys, by their dotted names.
    _everywhere: ClassVar[dict[str, Number | None]] = {}

    # False for a table that a case may have several of, whose keys then have its name in them.
    _stands_once: ClassVar[bool] = True

    def __init__(self, /, **keys: Any) -> None:
        for key in keys:
            if key not in type(self).model_fields:
                raise InputError(self._unknown(key))
        try:
            super().__init__(**{key: value for key, value in keys.items() if value is not None})
        except ValidationError as error:
            raise InputError("\n".join(map(self._complaint, error.errors()))) from None

    def __setattr__(self, name: str, value: Any) -> None:
        title = _PLACES.get(self._title, self._title)
        raise InputError(frozen("A section", f"{title}.{name}", value))

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        for name in cls.model_fields if cls._stands_once else ():
            Section._everywhere[f"{cls._title}.{name}"] = cls._number(name)

    @classmethod
    def _number(cls, name: str) -> Number | None:
        """How a key's numbers are read, if it takes numbers."""
        return next((it for it in cls.model_fields[name].metadata if isinstance(it, Number)), None)

    @classmethod
    def _unknown(cls, name: str) -> str:
        if cls._stands_once:
            return unknown_key(f"{cls._title}.{name}")
        return f"{cls._title}.{name} is not a key. {nearest(name, cls.model_fields)}"

    @field_validator("*", mode="before")
    @classmethod
    def _read_number(cls, value: Any, info: ValidationInfo) -> Any:
        number = cls._number(str(info.field_name))
        return number.read(value, f"{cls._title}.{info.field_name}") if number else value

    @classmethod
    def _complaint(cls, error: Mapping[str, Any]) -> str:
        if "error" in error.get("ctx", {}):
            return str(error["ctx"]["error"])
        key = f"{cls._title}.{error['loc'][0]}"
        if error["type"] == "missing":
            return f"{key} is missing. Add it."
        return f"{key} = {shown(error['input'])}: {error['msg']}."

    def _given(self) -> dict[str, Any]:
        given = {key: value for key, value in self.__dict__.items() if value is not None}
        return given | {key: copy(it) for key, it in given.items() if isinstance(it, dict)}


KEYS = Section._everywhere


def unknown_key(key: str) -> str:
    """The message for a dotted key that does not exist."""
    section, _, name = key.rpartition(".")
    if hint := hint_for(section, name):
        return f"{key} is not a key. {hint}"
    elsewhere = [known for known in KEYS if known.endswith(f".{name}")]
    if elsewhere:
        return f"{key} is not a key. Did you mean {' or '.join(elsewhere)}?"
    here = [known.partition(".")[2] for known in KEYS if known.startswith(f"{section}.")]
    return f"{key} is not a key. " + (nearest(name, here) if here else nearest(key, KEYS))
