"""A case's geometry in words, from its tables of keys in SI."""

from collections.abc import Iterator, Mapping
from typing import Any

Keys = Mapping[str, Any]


def size(metres: float) -> str:
    if metres >= 1:
        return f"{metres:.4g} m"
    return f"{1e3 * metres:.4g} mm" if metres >= 1e-4 else f"{1e6 * metres:.4g} µm"


def _tapering(keys: Keys, name: str) -> str:
    last = keys.get(f"exit_{name}")
    return size(keys[name]) + (f" to {size(last)}" if last else "")


def duct_words(keys: Keys) -> str:
    """The sizes of a channel, or of a part of a line."""
    if "contour" in keys:
        places, bores = zip(*keys["contour"], strict=True)
        return f"bore {size(min(bores))} at the throat, {size(places[-1])} long"
    if keys["shape"] == "circular":
        cut = f"bore {_tapering(keys, 'diameter')}"
    else:
        cut = f"{_tapering(keys, 'width')} wide, {_tapering(keys, 'height')} high"
    pins = f", with pins of {size(keys['pin_diameter'])}" if "pin_diameter" in keys else ""
    length = f", {size(keys['length'])} long" if "length" in keys else ""
    slope = f", at {keys['inclination']:g}° to the horizontal" if keys.get("inclination") else ""
    return cut + length + pins + slope


def _parts(case: Keys, side: str) -> Iterator[str]:
    for part in case.get(side, ()):
        count = f"{part['count']} side by side, " if part.get("count", 1) > 1 else ""
        yield f"{side.capitalize()}, {part['name']}: {count}{duct_words(part)}."


def geometry_lines(case: Keys, channels: float) -> Iterator[str]:
    """A sentence for each piece of the hardware, in the order of flow."""
    channel, base = case["channel"], case.get("base", {})
    yield from _parts(case, "upstream")
    what = f"{channels:g} channels" if channels > 1 else "Channel"
    wall = f"; wall {size(channel['wall'])}" if "wall" in channel else ""
    yield f"{what}: {duct_words(channel)}{wall}."
    yield from _parts(case, "downstream")
    sizes = {"width": "wide", "thickness": "thick"}
    said = [f"{size(base[key])} {word}" for key, word in sizes.items() if key in base]
    if said:
        yield f"Base: {', '.join(filter(None, (base.get('material'), *said)))}."
    if chip := case.get("chip"):
        dies, layers = len(chip["dies"]), len(chip.get("layers", ()))
        under = f", on {layers} layer{'s' * (layers > 1)}" if layers else ""
        yield f"Chip: {dies} die{'s' * (dies > 1)}{under}."
