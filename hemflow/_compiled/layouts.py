"""How the solver's records lie in memory, which follows from their annotations alone.

Every field takes eight bytes: a float, a whole number (flags, enumerations and closures too), or
the address of a sequence.
"""

from collections.abc import MutableMapping, Sequence
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np


@cache
def fields_of(kind: Any) -> dict[str, Any]:
    """The annotated fields of a named tuple or a dataclass."""
    return get_type_hints(kind)


def is_named_tuple(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, tuple) and hasattr(kind, "_fields")


def element_of(kind: Any) -> Any:
    """What a sequence or a mapping holds; None for any other annotation."""
    return get_args(kind)[-1] if get_origin(kind) in (Sequence, MutableMapping) else None


@cache
def dtype_of(kind: Any) -> np.dtype:
    if is_named_tuple(kind) or hasattr(kind, "__dataclass_fields__"):
        fields = [(name, dtype_of(field)) for name, field in fields_of(kind).items()]
        return np.dtype(fields, align=True)
    return np.dtype("f8" if kind is float else "i8")


def pack(record: Any, into: np.ndarray) -> None:
    """Write a record, whose numbers may be arrays, into an array of its dtype."""
    for name, value in zip(record._fields, record, strict=True):
        if isinstance(value, tuple):
            pack(value, into[name])
        else:
            into[name] = value


def unpack(kind: Any, values: Any) -> Any:
    """A record from the nested tuples that NumPy's `item` gives."""
    if not is_named_tuple(kind):
        return kind(values)
    return kind(*map(unpack, fields_of(kind).values(), values))
