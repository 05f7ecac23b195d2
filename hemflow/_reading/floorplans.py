"""A die's power from HotSpot's floorplan (.flp) and power trace (.ptrace)."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hemflow._errors import InputError, shown
from hemflow._reading.power_grid import PowerGrid
from hemflow._reading.power_maps import MAX_MAP_BYTES
from hemflow._reading.text import read_text

_MAX_BLOCKS = 10_000
_LARGEST_DIE = 0.5  # m; a whole wafer is 0.3
# Sizes are usually printed to the micrometre, so neighbours may overlap by a sliver.
_SLIVER = 2.5e-6
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_FORM = "A line of HotSpot's floorplan is: name width height left bottom, in metres."


class Floorplan(NamedTuple):
    """The bounding box of a floorplan's blocks, and the mean power of each, from its centre."""

    width: float
    length: float
    heat: tuple[PowerGrid, ...]


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that is not empty or a comment."""
    for number, line in enumerate(text.split("\n"), 1):
        if words := re.sub(r"(?:^|\s)#.*", "", line).split():
            yield number, words


def _numbers(words: list[str]) -> list[float] | None:
    if not all(map(_NUMBER.fullmatch, words)):
        return None
    numbers = list(map(float, words))
    return numbers if all(map(math.isfinite, numbers)) else None


def _some(names: Iterable[str]) -> str:
    listed = list(names)
    more = f" and {len(listed) - 5} more" if len(listed) > 5 else ""
    return ", ".join(map(shown, listed[:5])) + more


def _read_blocks(path: str | os.PathLike[str]) -> dict[str, list[float]]:
    """Each block's width, height, left and bottom."""
    source, blocks = f"The floorplan {path}", dict[str, list[float]]()
    lines = list(_lines(read_text(path, "floorplan", MAX_MAP_BYTES)))
    if any(
        re.search(r"(?:position|dimension|rectangle|values)\b.*;", " ".join(it)[:2000])
        for _, it in lines[:20]
    ):
        raise InputError(
            f"{source} is in the format of 3D-ICE, which hemflow does not read. Convert it. {_FORM}"
        )
    for number, words in lines:
        if len(words) == 3 and _numbers(words[2:]) and not _numbers(words[1:2]):
            continue  # a wire between two blocks, for HotSpot's floorplanner
        # The two further numbers of some lines are a block's own heat capacity and resistivity.
        numbers = _numbers(words[1:]) if len(words) in (5, 7) else None
        place = f"{source}, line {number}"
        if numbers is None:
            raise InputError(f"{place}: {shown(' '.join(words))} is not a block. {_FORM}")
        if min(numbers[:2]) < 1e-12:
            raise InputError(f"{place}: a block's width and height must be positive. {_FORM}")
        if max(map(abs, numbers[:4])) > _LARGEST_DIE:
            raise InputError(f"{place}: no die is that large, so check the unit. {_FORM}")
        if words[0] in blocks:
            raise InputError(f"{place}: there is already a block {shown(words[0])}. Rename one.")
        blocks[words[0]] = numbers[:4]
    if not blocks:
        raise InputError(f"{source} has no blocks. {_FORM}")
    if len(blocks) > _MAX_BLOCKS:
        raise InputError(f"{source} has over the limit of {_MAX_BLOCKS:,} blocks. Use a map.")
    return blocks


def _refuse_overlaps(
    names: list[str], low: NDArray[np.float64], high: NDArray[np.float64], source: str
) -> None:
    for i, name in enumerate(names):
        shared = np.minimum(high[i], high[:i]) - np.maximum(low[i], low[:i])
        if (overlapping := (shared > _SLIVER).all(axis=1)).any():
            raise InputError(
                f"{source}: the blocks {shown(names[overlapping.argmax()])} and {shown(name)} "
                f"overlap. Move or shrink one. {_FORM}"
            )


def _read_trace(path: str | os.PathLike[str]) -> dict[str, float]:
    """Each block's mean power, which is the trace's steady state."""
    source = f"The power trace {path}"
    form = "A trace is a row of the blocks' names, and then rows of their powers in watts."
    lines = _lines(read_text(path, "power trace", MAX_MAP_BYTES))
    _, names = next(lines, (0, []))
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{source} names {_some(repeated)} more than once. {form}")
    total, rows = np.zeros(len(names)), 0
    for number, words in lines:
        powers = _numbers(words)
        if len(words) != len(names):
            raise InputError(
                f"{source}, line {number} has {len(words)} values for {len(names)} names. {form}"
            )
        if powers is None or not 0 <= min(powers) <= max(powers) < 1e12:
            raise InputError(f"{source}, line {number}: a power is a number, 0 or more. {form}")
        total += powers
        rows += 1
    if not rows:
        raise InputError(f"{source} has no powers. {form}")
    return dict(zip(names, total / rows, strict=True))


def read_floorplan(floorplan: str | os.PathLike[str], trace: str | os.PathLike[str]) -> Floorplan:
    """Read HotSpot's two files. Its widths lie across the channels, and its bottom is the inlet."""
    blocks, powers = _read_blocks(floorplan), _read_trace(trace)
    faults = []
    if unknown := [name for name in powers if name not in blocks]:
        faults.append(f"the floorplan has no block {_some(unknown)}")
    if unpowered := [name for name in blocks if name not in powers]:
        faults.append(f"the trace has no power for {_some(unpowered)}")
    if faults:
        raise InputError(
            f"The power trace {trace} does not match the floorplan {floorplan}: "
            f"{', and '.join(faults)}. Give one column for each block, with 0 for an idle one."
        )
    table = np.array(list(blocks.values()))
    sizes, low = table[:, :2], table[:, 2:]
    high = low + sizes
    _refuse_overlaps(list(blocks), low, high, f"The floorplan {floorplan}")
    centres = (low + high - low.min(axis=0) - high.max(axis=0)) / 2
    heat = (
        PowerGrid.even(powers[name], *size, *centre)
        for name, size, centre in zip(blocks, sizes, centres, strict=True)
    )
    width, length = high.max(axis=0) - low.min(axis=0)
    return Floorplan(float(width), float(length), tuple(heat))
