"""The campaign's random cases, in batches that differ only in numbers.

To add a kind of case, write a function like those in `FEATURES`, and list it there.
"""

from contextlib import suppress
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

import hemflow as hf
from hemflow._case.case import details, lay_out_with
from hemflow._case.checks import MarkingChecks
from hemflow._case.problem import at_points, problem_from
from hemflow._case.records import Question, Study
from hemflow._correlations import CHOICES
from hemflow._fluids.names import listed
from hemflow._march.outcome import Outcome
from hemflow._models import MODELS
from hemflow._results.variables import decoded
from hemflow._studies.engine.chunk import Order, invalid_block, run_chunk

BLENDS = ("R448A", "R454B", "R513A")


@dataclass
class Batch:
    """Cases by their dotted keys. An array has a value for each case; all share anything else."""

    keys: dict
    size: int

    @classmethod
    def of(cls, sections):
        """A batch of one case, from what `sections` gives."""
        keys = {}
        for name, section in sections.items():
            if isinstance(section, list):  # the one part on that side of the channel
                section = dict(section[0])
                name = f"{name}.{section.pop('name')}"
            keys |= {f"{name}.{key}": it for key, it in section.items()}
        return cls({key: np.r_[it] if isinstance(it, float) else it for key, it in keys.items()}, 1)

    def __getitem__(self, key):
        return self.keys[key]

    def changed(self, changes):
        """None removes a key."""
        keys = {key: it for key, it in (self.keys | changes).items() if it is not None}
        return Batch(keys, self.size)

    def numbers(self):
        return {key: it for key, it in self.keys.items() if isinstance(it, np.ndarray)}

    def take(self, rows):
        return Batch(self.keys | {key: it[rows] for key, it in self.numbers().items()}, len(rows))

    def scaled(self, key, factors):
        """Each case in turn, with one of its numbers times each of the factors."""
        copies = self.take(np.repeat(np.arange(self.size), len(factors)))
        return copies.changed({key: np.outer(self[key], factors).ravel()})

    def sections(self, row):
        """One case, as the arguments of `hf.Case`."""
        sections = {}
        for key, value in self.keys.items():
            section, *part, name = key.split(".")
            own = value[row].item() if isinstance(value, np.ndarray) else value
            if part:
                sections.setdefault(section, [{"name": part[0]}])[0][name] = own
            else:
                sections.setdefault(section, {})[name] = own
        return sections

    def case(self, row):
        return hf.Case(**self.sections(row))

    def accepted_case(self):
        """The first case that is not refused, as a subcooling can be at a low outlet pressure."""
        for row in range(self.size):
            with suppress(hf.InputError):
                return self.case(row)
        return None

    def lines(self):
        """A function that gives the solver's record of one row's hardware."""
        case = self.case(0)
        values = {**details(case).values, **self.numbers()}
        line = problem_from(
            case, values, lay_out_with(case, values, MarkingChecks()), Question()
        ).line
        return lambda row: at_points(line, row)

    def run(self, study=Study.SOLVE):
        """Every result of the compiled driver, as an array by its name."""
        names = tuple(Outcome.__slots__)
        block = invalid_block(names, self.size)
        if case := self.accepted_case():
            order = Order(Question(study), names, compiled=True)
            block = run_chunk(case, self.numbers(), self.size, order).block
        return SimpleNamespace(**{name: decoded(name, block[i]) for i, name in enumerate(names)})


class Draw:
    """The random numbers of one batch, and the keys that have been drawn so far."""

    def __init__(self, rng, fluid, size):
        self.rng, self.fluid, self.size = rng, fluid, size
        self.extreme = self.chance(0.35)
        self.keys = {"fluid.name": fluid.name}

    def chance(self, probability):
        return self.rng.random() < probability

    def pick(self, options):
        return options[self.rng.integers(len(options))]

    def even(self, low, high):
        return self.rng.uniform(low, high, self.size)

    def spread(self, ordinary, extreme=None):
        """Even in the logarithm, over the ordinary span or this batch's extreme one."""
        return np.exp(self.even(*np.log(extreme if self.extreme and extreme else ordinary)))


def _model(draw):
    model = MODELS[draw.pick([*MODELS, "separated", "separated", "homogeneous"])]
    keys, swaps = {"model.name": model.name}, draw.chance(0.6)
    for key, family in CHOICES.items():
        fitting = [
            name
            for name, member in family.members.items()
            if member.pins in (None, model.for_pins) and name != "constant"
        ]
        applies = fitting and not (model.for_pins and key.startswith("subcooled"))
        applies = applies and key != "flashing"
        if swaps and draw.chance(0.3) and applies:
            keys[f"model.{key}"] = draw.pick(fitting)
    if swaps and not model.for_pins and draw.chance(0.05):
        keys["model.friction"] = 0.005
    no_slip = keys.get("model.void", model.closures["void"]) == "homogeneous"
    if no_slip and not model.for_pins and draw.chance(0.3):
        keys["model.flashing"] = "delayed"
    return keys


def _channel(draw):
    draw.gap = gap = draw.spread((1e-4, 6e-3), (2e-5, 3e-2))
    length = gap * draw.spread((8, 400), (3, 5000))
    if MODELS[draw.keys["model.name"]].for_pins:
        across, along = gap / 2 * draw.even(1.3, 3), gap / 2 * draw.even(1.05, 3)
        keys = {"shape": "pin-fin", "width": across * draw.even(4, 30), "height": gap}
        keys |= {"pin_diameter": gap / 2, "transverse_pitch": across, "longitudinal_pitch": along}
        keys["rows"] = np.floor(length / along)
    elif draw.chance(0.5):
        keys = {"shape": "circular", "diameter": gap}
    else:
        keys = {"shape": "rectangular", "width": gap, "heated_sides": draw.pick((1, 3, 3, 4))}
        keys["height"] = gap * draw.spread((0.3, 8), (0.05, 40))
    keys |= {"length": length, "count": draw.pick((1, 20)), "wall": gap * draw.even(0.3, 2)}
    for key in ("inlet_length", "outlet_length"):
        if draw.chance(0.3):
            keys[key] = length * draw.even(0.01, 1)
    if draw.chance(0.4):
        keys["inclination"] = np.clip(draw.even(-130, 130), -90, 90)
    return {f"channel.{key}": value for key, value in keys.items()}


def _flow(draw):
    low, high = draw.fluid.pressure_range
    ordinary = (max(2 * low, min(5e4, 0.1 * high)), 0.8 * high)
    pressure = draw.spread(ordinary, (max(1.2 * low, 1e3), 0.99 * high))
    draw.sat = sat = draw.fluid.saturation(pressure)
    room = sat.temperature - draw.fluid.saturation(low).temperature
    subcooling = np.minimum(0.9 * room, draw.spread((0.5, 60), (0.01, 200)))
    inlets = (
        ("subcooling", subcooling),
        ("temperature", sat.temperature - subcooling),
        ("temperature", sat.temperature - subcooling),
        ("quality", draw.spread((1e-3, 0.9), (1e-6, 1))),
        ("quality", np.clip(draw.even(-0.5, 1.1), 0, 1)),
        ("temperature", sat.dew_temperature + draw.spread((0.1, 20))),
    )
    name, inlet = draw.pick(inlets if draw.extreme else inlets[:-1])
    return {
        "flow.inlet_pressure": pressure,
        "flow.mass_flux": draw.spread((20, 5000), (1, 1e5)),
        f"flow.inlet_{name}": inlet,
    }


def _heat(draw):
    if draw.chance(0.15):
        return {}
    carried = draw.keys["flow.mass_flux"] * draw.sat.latent_heat
    evaporating = carried * draw.gap / (4 * draw.keys["channel.length"])
    keys = {"heat.wall_flux": evaporating * draw.spread((0.01, 1.2), (1e-4, 3))}
    if draw.chance(0.25):
        start, width, peak = draw.rng.uniform((0.05, 1e-3, 1), (0.8, 0.15, 10)).tolist()
        keys["heat.profile"] = [[0, draw.pick((0, 1))], [start, peak], [start + width, 0.1]]
    return keys


def _cooling(draw):
    """Now and then the heat goes the other way, or follows from a temperature."""
    if "heat.wall_flux" not in draw.keys or not draw.chance(0.15):
        return {}
    if "heat.profile" in draw.keys or draw.chance(0.4):
        return {"heat.wall_flux": -0.3 * draw.keys["heat.wall_flux"]}
    del draw.keys["heat.wall_flux"]
    temperature = draw.sat.temperature * draw.even(0.93, 1.05)
    if draw.chance(0.5):
        return {"heat.wall_temperature": temperature}
    return {"heat.ambient_temperature": temperature, "heat.conductance": draw.spread((0.01, 30))}


def _line(draw):
    """A taper, roughness, a start from rest, and a part on either side of the channel."""
    keys, shape = {}, draw.keys["channel.shape"]
    if shape == "pin-fin" or not draw.chance(0.35):
        return keys
    if draw.chance(0.4):
        size = "diameter" if shape == "circular" else "width"
        keys[f"channel.exit_{size}"] = draw.gap * draw.spread((0.5, 2))
    if draw.chance(0.4):
        keys["channel.roughness"] = draw.gap * draw.spread((1e-4, 2e-2))
    if draw.chance(0.4):
        keys["flow.inlet_at_rest"] = True
    bundle = draw.gap * draw.keys["channel.count"] ** 0.5
    for part, sizes in (("upstream.feed", (0.4, 3)), ("downstream.drain", (0.8, 4))):
        if draw.chance(0.6):
            keys[f"{part}.diameter"] = size = bundle * draw.spread(sizes)
            keys[f"{part}.length"] = size * draw.spread((3, 500))
            if draw.chance(0.4):
                keys[f"{part}.loss"] = draw.spread((0.1, 5))
    return keys


def _plenums(draw):
    keys = {"plenums.area_ratio": np.maximum(draw.even(-0.3, 0.9), 0)} if draw.chance(0.5) else {}
    if keys and draw.chance(0.2):
        keys["plenums.inlet_loss"] = draw.spread((0.05, 50))
    return keys


def _base(draw):
    keys = {"base.conductivity": draw.spread((15, 400)), "base.thickness": 1e-3}
    return keys if draw.chance(0.6) else {}


def _limits(draw):
    keys = {
        "limits.wall_temperature": draw.sat.temperature + draw.spread((1, 80)),
        "limits.pressure_drop": draw.sat.pressure * draw.spread((1e-4, 0.5)),
        "limits.safety_factor": draw.even(1, 2),
    }
    return {key: value for key, value in keys.items() if draw.chance(0.25)}


# Each gives some keys of a batch, and may read those drawn before it.
FEATURES = (_model, _channel, _flow, _heat, _cooling, _line, _plenums, _base, _limits)


def every_fluid():
    """The names of all fluids that lack no property, and of a few blends."""
    return [name for name in (*listed(), *BLENDS) if not hf.fluid(name).missing]


def draw_batch(rng, fluid, size):
    """Forward cases: each gives its flow and its inlet pressure."""
    draw = Draw(rng, hf.fluid(fluid), size)
    for feature in FEATURES:
        draw.keys |= feature(draw)
    published = "lee-mudawar-2008" if draw.keys["model.name"] == "kim-mudawar-2012" else None
    unbounded = draw.keys.get("model.subcooled_htc", published) == "lee-mudawar-2008"
    if unbounded and "heat.wall_temperature" in draw.keys:  # a case refuses that pair
        draw.keys["model.subcooled_htc"] = "lee-mudawar-2008-bounded"
    return Batch(draw.keys, size)
