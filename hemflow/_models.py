"""The models. Each is a table that names one closure from every family in `_correlations`."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Model:
    """One set of closures for the one march."""

    name: str
    summary: str
    # By the key of each family. A number for friction is a constant Fanning factor.
    closures: Mapping[str, str | float]
    for_pins: bool = False
    # What its paper has no closure for: pairs of a regime or part, and what is borrowed there.
    borrowed: tuple[tuple[str, str], ...] = ()


# What Kim and Mudawar (2012, 2017) use, with no limit but choking and full evaporation. A paper's
# model takes from here whatever its paper leaves out.
_PUBLISHED = {
    "friction": "kim-mudawar-2013",
    "void": "zivi-1964",
    "boiling": "kim-mudawar-2013",
    "subcooled": "kim-mudawar-2012",
    "chf": "none",
    "single_phase_friction": "copeland-zhi-qing",
    "single_phase_htc": "copeland-al-arabi",
    "subcooled_htc": "lee-mudawar-2008-bounded",
    "dry_wall": "none",
    "condensation": "shah-1979",
    "flashing": "equilibrium",
    "entrance": "geiger-1964",
    "exit": "homogeneous",
    "onset": "sato-matsumura-1963",
    "dryout": "full-evaporation",
    "premature_chf": "none",
    "frozen_flow": "none",
    "mach": "speed-of-sound",
}
_SEPARATED = _PUBLISHED | {
    "chf": "standard",
    "boiling": "cooper-kim-mudawar",
    "subcooled": "saha-zuber-levy",
    "single_phase_friction": "churchill-developing",
    "single_phase_htc": "gnielinski-2013",
    "subcooled_htc": "liu-winterton-1991",
    "dry_wall": "dougall-rohsenow-1963",
    "entrance": "geiger-compressible",
    "exit": "momentum",
    "dryout": "kim-mudawar-2013",
    "premature_chf": "qu-mudawar-2004-parallel",
    "frozen_flow": "wallis-1969",
}
_BOTH = "friction or heat transfer"

_TABLE = (
    Model(
        "homogeneous",
        "Everyday model with no slip, and the heat transfer and limits of separated.",
        _SEPARATED
        | {
            "friction": "beattie-whalley-1982",
            "void": "homogeneous",
            "subcooled": "none",
            "single_phase_friction": "churchill-1977",
        },
    ),
    Model(
        "separated",
        "Everyday model with slip: every regime, for any round or rectangular channel.",
        _SEPARATED,
    ),
    Model(
        "bowers-mudawar-1994",
        "Homogeneous flow with f = 0.003. J. Electron. Packag. 116, 298.",
        {
            **_PUBLISHED,
            "friction": 0.003,
            "void": "homogeneous",
            "subcooled": "none",
            "chf": "bowers-mudawar-1994",
            "single_phase_friction": "flat-plate",
            "entrance": "unit-loss",
            "exit": "no-recovery",
            "mach": "bowers-mudawar-1994",
        },
        borrowed=(
            ("heated", "heat transfer"),
            ("turbulent liquid", "friction"),
            ("vapor", "friction"),
        ),
    ),
    Model(
        "qu-mudawar-2005",
        "Laminar water in heat sinks. J. Electron. Packag. 127, 381.",
        _PUBLISHED
        | {
            "friction": "qu-mudawar-2003",
            "boiling": "warrier-2002",
            "subcooled": "none",
            "single_phase_friction": "shah-1978",
            "entrance": "qu-mudawar-2005",
            "premature_chf": "qu-mudawar-2004",
        },
        borrowed=(
            ("liquid", "heat transfer"),
            ("subcooled", "heat transfer"),
            ("turbulent liquid", "friction"),
            ("vapor", _BOTH),
        ),
    ),
    Model(
        "kim-mudawar-2012",
        "The consolidated method. Int. J. Heat Mass Transfer 55, 3720.",
        _PUBLISHED
        | {
            "friction": "lee-mudawar-2005",
            "boiling": "lee-mudawar-2005",
            "subcooled_htc": "lee-mudawar-2008",
        },
    ),
    Model(
        "kim-mudawar-2017",
        "Universal correlations, saturated inlet. Int. J. Heat Mass Transfer 106, 861.",
        _PUBLISHED
        | {
            "dryout": "kim-mudawar-2013",
            "premature_chf": "qu-mudawar-2004-hydraulic",
            "frozen_flow": "wallis-1969",
        },
        borrowed=(("liquid", _BOTH), ("subcooled", _BOTH), ("vapor", _BOTH)),
    ),
    Model(
        "krishnamurthy-peles-2008",
        "Staggered pin fins. Int. J. Heat Mass Transfer 51, 1349.",
        _PUBLISHED
        | {
            "friction": "krishnamurthy-peles-2008",
            "void": "krishnamurthy-peles-2008",
            "boiling": "krishnamurthy-peles-2008",
            "subcooled": "none",
            "single_phase_friction": "kosar-peles-2006",
            "single_phase_htc": "kosar-peles-short",
            "onset": "none",
        },
        for_pins=True,
        borrowed=(("plenums", "entrance or exit loss"),),
    ),
)
MODELS = {model.name: model for model in _TABLE}
