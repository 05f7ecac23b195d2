"""Sets of points, and how they fall into groups that differ only in numbers."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from hemflow._case.grid import Axis
from hemflow._results.provenance import as_json


class Group(NamedTuple):
    """The points that share every choice which is not a number."""

    choices: dict[str, Any]
    size: int
    # From places within the group, to places in the whole set and the numbers there.
    take: Callable[[np.ndarray], tuple[np.ndarray, dict[str, np.ndarray]]]


class Points:
    """Values for some keys of a case: an array in SI, or a list of choices, for each."""

    shape: tuple[int, ...]

    def __init__(self, axes: Mapping[str, Axis]) -> None:
        self.axes = axes
        self.numeric = {key: axis for key, axis in axes.items() if isinstance(axis, np.ndarray)}
        self.chosen = {key: axis for key, axis in axes.items() if isinstance(axis, list)}

    def groups(self) -> Iterator[Group]:
        raise NotImplementedError

    def at(self, place: int) -> dict[str, Any]:
        """The values of one point. Along rows, every key has the one index."""
        index = np.broadcast_to(np.unravel_index(place, self.shape), len(self.axes))
        return {key: axis[i] for (key, axis), i in zip(self.axes.items(), index, strict=True)}

    @property
    def size(self) -> int:
        return prod(self.shape)

    def digest(self) -> str:
        digest = hashlib.sha256(as_json([list(self.axes), self.shape, self.chosen]).encode())
        for axis in self.numeric.values():
            digest.update(axis.tobytes())
        return digest.hexdigest()


class Grid(Points):
    """Every combination of the axes' values."""

    def __init__(self, axes: Mapping[str, Axis]) -> None:
        super().__init__(axes)
        self.shape = tuple(len(axis) for axis in axes.values())

    def _group(self, picks: dict[str, int]) -> Group:
        inner = tuple(len(axis) for axis in self.numeric.values())

        def take(places: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
            along = dict(
                zip(self.numeric, np.unravel_index(places, inner) if inner else (), strict=True)
            )
            index = [
                along[key] if key in along else np.full(len(places), picks[key])
                for key in self.axes
            ]
            numbers = {key: axis[along[key]] for key, axis in self.numeric.items()}
            return np.ravel_multi_index(tuple(index), self.shape), numbers

        return Group({key: self.chosen[key][i] for key, i in picks.items()}, prod(inner), take)

    def groups(self) -> Iterator[Group]:
        for picks in product(*(range(len(axis)) for axis in self.chosen.values())):
            yield self._group(dict(zip(self.chosen, picks, strict=True)))


class Rows(Points):
    """A point for each row of columns that are equally long. Choices must be hashable."""

    def __init__(self, columns: Mapping[str, Axis], count: int | None = None) -> None:
        super().__init__(columns)
        self.shape = (len(next(iter(columns.values()))) if count is None else count,)

    def _group(self, choices: tuple[Any, ...], rows: np.ndarray) -> Group:
        def take(places: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
            return rows[places], {key: column[rows[places]] for key, column in self.numeric.items()}

        return Group(dict(zip(self.chosen, choices, strict=True)), len(rows), take)

    def groups(self) -> Iterator[Group]:
        if not self.chosen:
            yield self._group((), np.arange(self.size))
        members: dict[tuple[Any, ...], list[int]] = {}
        for row, choices in enumerate(zip(*self.chosen.values(), strict=True)):
            members.setdefault(choices, []).append(row)
        for choices, rows in members.items():
            yield self._group(choices, np.array(rows))
