"""Units whose meaning in the trade is not the one that their symbols spell, or is not agreed."""

import re

# Words that different trades read differently, each with its readings and what to write instead.
_AMBIGUOUS = {
    r"(?i:(?:k|kilo)?tons?)": (
        "a US ton of 907 kg, a metric tonne of 1000 kg, or a ton of refrigeration. "
        "Write short_ton, t or TR"
    ),
    r"(?i:m(?:btuh?|lb[sm]?|gal|bbl))": (
        "a thousand, as the US trade reads M, or a million, as SI does. "
        "Write the number in full, or use the prefix k for a thousand"
    ),
    r"(?i:mt)": "a metric tonne or a thousandth of one. Write t or kg",
    r"(?i:grs?)": "a gram or a grain. Write g or grain",
    r"(?i:bbls?|barrels?)": "an oil barrel of 159 L or a US barrel of 119 L. Write oil_barrel or L",
    r"(?i:cwt|hundredweights?|pints?|pt|quarts?|qt|floz|fluid_ounces?)": (
        "the US or the imperial measure. Use a metric unit"
    ),
    r"N[lL]|Nlpm|NLPM": "a normal litre of gas or a nanolitre. Give a mass flow, or write nL",
}

# A weight that stands for its force. Only these pairs are in use, and "kg/m2" is more likely a
# mass flux that has lost its second.
_WEIGHT_ON_AREA = re.compile(r"kg(?= ?/ ?[cm]m\^?2$)|lbs?(?= ?/ ?(?:in|ft)\^?2$)", re.IGNORECASE)
_WEIGHT_ON_LENGTH = re.compile(r"lb(?= ?/ ?(?:in|ft)$)", re.IGNORECASE)
_WEIGHTS = {
    "pressure": _WEIGHT_ON_AREA,
    "pressure_difference": _WEIGHT_ON_AREA,
    "surface_tension": _WEIGHT_ON_LENGTH,
}


def rival_readings(word: str) -> str | None:
    """What a word could be, and what to write instead, if trades disagree about it."""
    return next((text for words, text in _AMBIGUOUS.items() if re.fullmatch(words, word)), None)


def with_forces(text: str, kind: str | None) -> str:
    """A unit with "kgf" for the "kg" of a pressure in kg/cm2, and likewise for pounds."""
    pattern = _WEIGHTS.get(kind or "pressure")
    match = pattern.match(text) if pattern else None
    return f"{match[0][:2].lower()}f{text[match.end() :]}" if match else text
