"""From the name that a user types to the one that hemflow lists."""

import functools
import math
import re
import unicodedata
from collections.abc import Mapping

from hemflow._errors import InputError, close_names, did_you_mean, shown
from hemflow._fluids.blends import (
    BLEND_NUMBER,
    BLENDS,
    PSEUDO_PURE,
    composition_name,
    is_mixture,
    stated_fractions,
)
from hemflow._fluids.cache import cached
from hemflow._fluids.coolants import COOLANTS, LISTED_NAMES

# The trade's words that also say which phase is meant. Stored liquid hydrogen is 99.8 % para.
_LIQUIDS = {
    "Nitrogen": ("LN2", "LIN", "liquid nitrogen"),
    "Oxygen": ("LOX", "LO2", "liquid oxygen"),
    "ParaHydrogen": ("LH2", "liquid hydrogen"),
    "Helium": ("LHe", "liquid helium"),
    "Argon": ("LAr", "liquid argon"),
    "Neon": ("LNe", "liquid neon"),
    "Krypton": ("LKr", "liquid krypton"),
    "Xenon": ("LXe", "liquid xenon"),
    "Methane": ("LCH4", "liquid methane"),
    "CarbonDioxide": ("LCO2", "liquid CO2", "liquid carbon dioxide"),
    "Ammonia": ("LNH3", "liquid ammonia"),
}
_GASES = {
    "Water": ("steam", "water vapor", "water vapour"),
    "Nitrogen": ("GN2",),
    "Oxygen": ("GOX", "GO2"),
    "Hydrogen": ("GH2",),
    "Helium": ("GHe",),
}

# Trade names, and refrigerant numbers that in practice mean one isomer or blend.
_OTHER_NAMES = {
    "Water": ("DI water", "deionized water", "deionised water", "distilled water"),
    "Ammonia": ("anhydrous ammonia",),
    "Helium": ("helium-4", "He-4"),
    "Methanol": ("MeOH", "CH3OH", "methyl alcohol"),
    "Ethanol": ("EtOH", "C2H5OH", "ethyl alcohol"),
    "SulfurDioxide": ("sulphur dioxide",),
    "SulfurHexafluoride": ("sulphur hexafluoride",),
    "R1234ze(E)": ("R1234ze", "Solstice ze"),
    "R1234yf": ("Solstice yf", "Opteon yf"),
    "R1233zd(E)": ("R1233zd", "Solstice zd"),
    "R1336mzz(Z)": ("R1336mzz", "Opteon MZ"),
    "R1224yd(Z)": ("R1224yd",),
    "R507A": ("R507",),
    "HFE-7100": ("Novec 7100",),
    "FC-72": ("Fluorinert FC-72", "perfluorohexane", "C6F14"),
    "Novec649": ("FK-5-1-12", "Novec 1230"),
}

# What may stand for the R of a refrigerant's number, as in HFC-134a.
_PREFIX = re.compile(r"^(?:h?c?f[co]|hc|freon|refrigerant)r?(?=\d)")

# Mass fractions may miss 1 by this much, as thirds do when rounded. They are then scaled to it.
_ROUNDING = 0.002


def canonical(name: object) -> str:
    """The listed name of a fluid, whatever its case, spaces, hyphens and brackets."""
    if not isinstance(name, str):
        raise InputError(f"fluid = {shown(name)}: expected a fluid's name, such as 'R134a'.")
    if fractions := stated_fractions(name):
        return blend_name(fractions)
    found = _find(name)
    if found is None:
        raise InputError(
            f"fluid = {shown(name)} is not a known fluid. {_hint(name)}`hemflow fluids` lists them "
            "all. Give any other blend by its mass fractions, with fluid.components, and any other "
            "fluid as a data sheet, with fluid.table."
        )
    return found


def blend_name(components: object) -> str:
    """The canonical name of the blend with these mass fractions, which spells them out."""
    from hemflow._reading.units import to_si

    if not isinstance(components, Mapping) or not components:
        raise InputError(
            f"fluid.components = {shown(components)}: expected mass fractions by name, such as "
            "{ R32 = 0.689, R1234yf = 0.311 }."
        )
    fractions: dict[str, float] = {}
    for typed, value in components.items():
        name, key = _component(typed), f"fluid.components.{typed}"
        if name in fractions:
            raise InputError(f"fluid.components names {name} twice. Give it one fraction.")
        fractions[name] = to_si(value, "number", key)
        if fractions[name] < 0:
            raise InputError(f"{key} = {shown(value)}: expected a mass fraction from 0 to 1.")
    total = math.fsum(fractions.values())
    if abs(total - 1) > _ROUNDING:
        raise InputError(
            f"The mass fractions of fluid.components add up to {total:.6g}. They must add up to 1: "
            'write 68.9 % as 0.689, or as "68.9 %".'
        )
    present = sorted((it for it in fractions if fractions[it]), key=lambda it: (-fractions[it], it))
    if len(present) == 1:
        return present[0]
    # Scaling a second time must not change the digits, or a name would not lead back to itself.
    scale = total if abs(total - 1) > 1e-8 else 1.0
    return composition_name({name: fractions[name] / scale for name in present})


def phase_in_name(name: str) -> str | None:
    """The phase that a name implies: "liquid" for LN2, "gas" for steam, and None for most."""
    for phase, words in (("liquid", _LIQUIDS), ("gas", _GASES)):
        if any(_key(name) == _key(word) for spellings in words.values() for word in spellings):
            return phase
    return None


def listed() -> list[str]:
    """The name of every fluid, except the blends that are worked out from their components."""
    return sorted({it for it in _index().values() if not is_mixture(it)}, key=str.lower)


def numbered_blends() -> list[str]:
    """The names of those blends. CoolProp lacks the mixing parameters of some."""
    return sorted({it for it in _index().values() if is_mixture(it)})


def _component(typed: object) -> str:
    name = _find(typed) if isinstance(typed, str) else None
    if name is None:
        raise InputError(
            f"fluid.components has {shown(typed)}, which is not a known fluid. {_hint(str(typed))}"
            "`hemflow fluids` lists them all."
        )
    if is_mixture(name) or name in PSEUDO_PURE:
        raise InputError(f"fluid.components has {name}, itself a blend. Give its components.")
    if name in COOLANTS and COOLANTS[name].scaling:
        raise InputError(
            f"fluid.components has {name}, which CoolProp cannot mix. Give the blend's saturation "
            "table with fluid.table instead."
        )
    return name


def _find(name: str) -> str | None:
    key = _key(name)
    return _index().get(key) or _index().get(_PREFIX.sub("r", key))


def _hint(name: str) -> str:
    """An offer of the fluids that a name could be a slip for, and a space; or nothing."""
    # One letter tells two blends apart (R454B, R454C), or two formulas (CO2, CS2). Two letters
    # tell propanol from propane.
    if BLEND_NUMBER.fullmatch(_key(name)):
        return ""
    spellings = {key: it for key, it in _index().items() if key.isalpha() and len(key) > 4}
    spellings |= {it: it for it in _index().values()}
    close = list(dict.fromkeys(spellings[it] for it in close_names(name, spellings, most=1)))
    return f"{did_you_mean(close)} " if close else ""


def _key(name: str) -> str:
    # Marks that could make a mixture or an expression of a name ("&", "+", "/") are kept.
    text = unicodedata.normalize("NFKC", name.replace("™", "").replace("®", "")).casefold()
    return "".join(c for c in text if not (c.isspace() or c in "-‐–−_(),"))


@functools.cache
def _index() -> dict[str, str]:
    return cached("names", _build_index)[0]


def _build_index() -> tuple[dict[str, str], bytes]:
    import CoolProp.CoolProp as cp

    theirs = cp.get_global_param_string("FluidsList").split(",")
    meanings: dict[str, set[str]] = {}
    for fluid in theirs:
        for alias in cp.get_aliases(fluid):
            meanings.setdefault(_key(alias), set()).add(LISTED_NAMES.get(fluid, fluid))
    # An alias that could mean two fluids means neither.
    index = {key: names.pop() for key, names in meanings.items() if key and len(names) == 1}
    mixtures = cp.get_global_param_string("predefined_mixtures").replace(".mix", "").split(",")
    for fluid in [*filter(BLEND_NUMBER.fullmatch, mixtures), *BLENDS, *theirs, *COOLANTS]:
        index[_key(fluid)] = LISTED_NAMES.get(fluid, fluid)
    for words in (_LIQUIDS, _GASES, _OTHER_NAMES):
        index |= {_key(word): name for name, spellings in words.items() for word in spellings}
    return index, b""
