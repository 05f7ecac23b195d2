"""The line from the side: its parts in the order of flow, the plenums, and where it is heated."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hemflow._case.case import Case, details
from hemflow._output.geometry import Keys, duct_words, size
from hemflow._output.plots import canvas
from hemflow._output.plots.sketch import pen

# In the sketch a part is 1 long, and the widest duct 1 high.
_CHANNEL_LENGTH, _PLENUM_LENGTH = 1.6, 0.16
_LOADS = ("power", "per_length", "base_flux", "wall_flux")
_LETTERS_ACROSS = 95


def heat_sign(keys: Mapping[str, Any]) -> float:
    """Which way a given load goes; 0 if there is none, or if a temperature drives it."""
    return float(np.sign(next((keys[name] for name in _LOADS if name in keys), 0.0)))


def _outline(keys: Keys) -> tuple[np.ndarray, np.ndarray]:
    """Places along a duct, from 0 to 1, and its height or bore at each."""
    if "contour" in keys:
        places, bores = np.array(keys["contour"]).T
        return places / places[-1], bores
    name = "diameter" if "diameter" in keys else "height"
    return np.array([0.0, 1.0]), np.array([keys[name], keys.get(f"exit_{name}", keys[name])])


def _heat(axes: Axes, keys: Keys, start: float, end: float, under: float, letters: int) -> None:
    held = next((it for it in ("wall_temperature", "ambient_temperature") if it in keys), None)
    sign, middle = heat_sign(keys), (start + end) / 2
    pen.heat_arrows(axes, np.linspace(start, end, 7)[1:-1], under - 0.35, under, sign)
    if held:
        for x in np.linspace(start, end, 5)[1:-1]:
            pen.arrow(axes, (x, under - 0.35), (x, under), canvas.GREY, "<|-|>")
        words = f"{held.partition('_')[0]} at {keys[held] - 273.15:.4g} °C"
        pen.write(axes, fill(words, letters), (middle, under - 0.35), "below")
    elif sign:
        words = fill(f"{'heated' if sign > 0 else 'cooled'} length", letters)
        pen.write(axes, words, (middle, under - 0.35), "below")


def _duct(axes: Axes, keys: Keys, start: float, end: float, widest: float, letters: int) -> None:
    before, after = (
        0.15 * (end - start) * bool(keys.get(f"{it}_length")) for it in ("inlet", "outlet")
    )
    places, bores = _outline(keys)
    x = np.r_[start, start + before + places * (end - start - before - after), end]
    half = np.maximum(np.r_[bores[0], bores, bores[-1]] / widest, 0.08) / 2
    axes.fill_between(x, -half, half, **pen.FLUID)
    _heat(axes, keys, start + before, end - after, -half.max(), letters)
    unheated = [
        f"{size(keys[it])} {it}" for it in ("inlet_length", "outlet_length") if keys.get(it)
    ]
    name = keys["name"] + (f", {keys['count']:g} side by side" if keys.get("count", 1) > 1 else "")
    lines = (name, duct_words(keys), ", ".join(unheated).replace("_", " "))
    words = "\n".join(fill(line, letters) for line in lines if line)
    pen.write(axes, words, ((start + end) / 2, 0.8), "above")


def _plenum(axes: Axes, start: float) -> float:
    pen.box(axes, (start, -0.75), _PLENUM_LENGTH, 1.5, pen.FLUID)
    axes.text(
        start + _PLENUM_LENGTH / 2, 0, "plenum", rotation=90, ha="center", va="center", size=8
    )
    return start + _PLENUM_LENGTH


def along_the_flow(axes: Axes, case: Case) -> None:
    keys, layout = case.to_dict(), details(case).layout
    heat = {"power": 1.0} if case.chip else keys.get("heat", {})
    channel = keys["channel"] | heat | {"name": "channel", "count": float(layout["count"])}
    ducts = [*keys.get("upstream", ()), channel, *keys.get("downstream", ())]
    widest, x = max(_outline(it)[1].max() for it in ducts), 0.0
    whole = len(ducts) + _CHANNEL_LENGTH
    letters = _LETTERS_ACROSS * (1.7 if len(ducts) > 3 else 1) / whole * 0.8
    for duct in ducts:
        length, plenums = (_CHANNEL_LENGTH, case.plenums) if duct is channel else (1.0, None)
        x = _plenum(axes, x) if plenums else x
        _duct(axes, duct, x, x + length, widest, max(int(letters * length), 8))
        x = _plenum(axes, x + length) if plenums else x + length
    stub = 0.09 * x
    for start, words in ((-stub, "in"), (x + 0.1 * stub, "out")):
        pen.arrow(axes, (start, 0), (start + 0.9 * stub, 0), canvas.BLUE)
        pen.write(axes, words, (start + 0.45 * stub, 0), "above")
    pen.frame(axes, (-stub, x + stub), (-1.5, 2.1), "Along the flow (not to scale)", to_scale=False)
