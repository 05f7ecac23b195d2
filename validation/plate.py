"""A plate under a chip: conduction against references, and the coupling against itself.

python validation/plate.py
"""

import time
from collections import Counter
from pathlib import Path

import numpy as np
from common import Check, Findings, Trend, main, table
from finite_volume import cool_evenly, differences, several_dies
from random_plates import random_plate

import hemflow as hf
from hemflow._case.case import details
from hemflow._plate.conduction import Conduction
from hemflow._plate.junction import Junction
from hemflow._plate.one_thread import one_thread

EXAMPLES = Path(__file__).parents[1] / "examples"
EVEN = hf.load_case(EXAMPLES / "cold-plate.toml").replace({"limits": None, "sweep": None})
HEATER = {"name": "die", "width": 0.02, "length": 0.02, "power": 1000}
DIE = HEATER | {"thickness": 5e-4, "conductivity": 120, "contact_resistance": 5e-6}
LID = {"width": 0.032, "length": 0.032, "thickness": 2e-3, "conductivity": 391}
LID["contact_resistance"] = 1e-5


def under(*dies, layers=None, **changes):
    """The example's cold plate under a chip. In a key of `changes`, __ stands for a dot."""
    chip = {"chip": {"dies": list(dies), "layers": layers}, "heat": None}
    return EVEN.replace(chip | {key.replace("__", "."): it for key, it in changes.items()})


def _spot(power, side, x=0.0, y=0.0):
    return {"spots": [{"x": x, "y": y, "width": side, "length": side, "power": power}]}


def _references():
    """Rises over a coolant behind 50,000 W/m²K, from independent series and finite volumes."""
    small = {"base__width": 0.02, "channel__length": 0.02}
    spotted = under(DIE | {"power": 0} | _spot(40, 2e-3, -5e-3, 3e-3), **small)
    lidded = under(DIE | {"power": 400} | _spot(80, 4e-3), layers=[LID])
    for what, case, centre, mean in (
        ("a heater on copper", under(HEATER), 53.563, 41.919),
        ("a 2 mm spot on a die", spotted, 82.177, 66.999),
        ("a die on copper", under(DIE), 75.569, 64.558),
        ("a spot on a die on a lid", lidded, 104.16, 91.72),
    ):
        stack = details(case.replace({"base.conductivity": 391})).layout["stack"]
        solid = Conduction(stack, 50, stack.base.width / 50, 64)
        x, y = (np.linspace(*edges, 203)[1::2] for edges in stack.dies[0].heat[-1][:2])
        rise = Junction(solid, cool_evenly(solid, 5e4)[1]).temperature(x, y)
        yield Check(f"{what}: rise at the centre, K", centre, rise[50, 50], 3e-3)
        yield Check(f"{what}: mean rise, K", mean, rise.mean(), 3e-3)


def _along_a_liquid_channel():
    """kA T″ = H (T − Tf) − q′ and C Tf′ = H (T − Tf), with adiabatic ends."""
    width, length, axial, film, capacity = 7e-4, 0.035, 4.1055e-4, 14, 0.2
    heater = {"width": width, "length": length, "power": 140 * length}
    sizes = {"base__width": width, "base__thickness": axial / width / 391}
    stack = details(under(heater, base__conductivity=391, **sizes)).layout["stack"]
    solid, floor = Conduction(stack, 1, width, 70), np.zeros((1, 70))
    for _ in range(60):
        flux = solid.solve(floor).flux
        liquid = (flux.cumsum() - flux / 2) * width * solid.cell_length / capacity
        residual = flux - film / width * (floor - liquid)
        floor += 0.5 * solid.correction(residual, np.full_like(floor, film / width))
    found = floor[0, 0], floor[0, 34:36].mean(), floor[0, -1]
    places = zip(("start", "middle", "end"), (14.540, 23.435, 31.363), found, strict=True)
    for place, expected, rise in places:
        yield Check(
            f"conduction along a channel: rise at its {place}, K", expected, rise, 0.1 / expected
        )


def _at_most(what, found, most, form):
    return Trend(f"{what}, within {most:{form}}", bool(found <= most), f"{found:{form}}", "met")


def heat_taken(case, result):
    """What the walls give the fluid, from the maps and the case's own sizes."""
    perimeter = case.channel.width + 2 * case.channel.height
    area = perimeter * case.channel.length / result.sizes["z"]
    return float(result.local_wall_flux.sum()) * area


def marched_alone(case, result, index):
    """One channel of a solved plate as an ordinary case, under every cell's flux."""
    flux = result.local_wall_flux.values[index].clip(0)
    profile = [[cell / len(flux), float(it)] for cell, it in enumerate(flux)]
    heat = {"wall_flux": flux.mean(), "profile": profile}
    flow = {
        "flow.mass_flux": float(result.channel_mass_flux[index]),
        "flow.inlet_pressure": float(result.inlet_pressure),
    }
    return hf.solve(case.replace({"chip": None, "limits": None, "heat": heat} | flow))


def _of_one_plate(name, case, marched):
    result = hf.solve(case)
    power = sum(die.power + sum(it.power for it in die.spots or ()) for die in case.chip.dies)
    yield Check(f"{name}: heat into the fluid, W", power, heat_taken(case, result), 1e-6)
    one_channel = marched_alone(case, result, 0)
    whole_flow = case.flow.volume_flow * float(one_channel.mass_flow / one_channel.volume_flow)
    flows = float(result.channel_mass_flux.sum()) * case.channel.width * case.channel.height
    yield Check(f"{name}: the channels' flows together, kg/s", whole_flow, flows, 1e-6)
    chosen = np.linspace(0, result.sizes["channel"] - 1, marched).round().astype(int)
    drops = np.array([marched_alone(case, result, it).pressure_drop for it in chosen])
    common = float(result.pressure_drop)
    worst = drops[np.abs(drops - common).argmax()]
    yield Check(
        f"{name}: drop of the worst of {marched} channels marched alone, Pa", common, worst, 0.01
    )
    finer = hf.solve(case.replace({"chip.cells": 128}))
    hottest = float(result.max_junction_temperature)
    what = f"{name}: junction with twice the cells, K"
    yield Check(what, hottest, float(finer.max_junction_temperature), 0.2 / hottest)


def _even_heat():
    whole = under({"width": 0.04, "length": 0.035, "power": 1000})
    drops = (float(hf.solve(it).pressure_drop) for it in (EVEN, whole))
    return Check("even heat over the whole base: the single channel's drop, Pa", *drops, 0.01)


def _random_plates(count):
    """How many settle, and that the rest show nothing."""
    kinds, seconds, honest, worst_heat = Counter(), [], True, 0.0
    for number in range(count):
        case, start = random_plate(number), time.process_time()
        result = hf.solve(case)
        seconds.append(time.process_time() - start)
        kind = result.status.item()
        if kind == "ok":
            kind = "ok, and unique" if result.flow_count == 1 else "ok, and not unique"
            kind = kind if result.stable else "ok, but unstable"
            worst_heat = max(worst_heat, abs(heat_taken(case, result) / case.heat.power - 1))
        else:
            honest &= kind == "unsettled" and bool(result.junction_temperature.isnull().all())
        kinds[kind] += 1
    settled = sum(it for kind, it in kinds.items() if kind.startswith("ok"))
    trends = [
        Trend(
            "at least 95 % of random plates settle",
            settled >= 0.95 * count,
            f"{settled} of {count}",
            "met",
        ),
        Trend(
            "the rest are unsettled, with no results",
            honest,
            f"{count - settled} of {count}",
            "met",
        ),
        _at_most("random plates: heat into the fluid", worst_heat, 1e-6, ".0e"),
    ]
    remark = (
        f"The random plates took {np.median(seconds):.1f} s of CPU at the median, and "
        f"{max(seconds):.0f} s at the most."
    )
    return trends, [table(("random plates", "count"), sorted(kinds.items())), remark]


@one_thread()
def findings(plates=100, columns=0.25e-3, marched=9):
    """`columns` is the size of the finite volumes; `marched` channels of a plate are checked."""
    found = Findings(
        "A plate under a chip",
        "Conduction is held against independent series and against `finite_volume.py`. The "
        "coupled plate is held against conservation and against the ordinary solver. No "
        "measurement checks it yet. `random_plates.py` draws the random plates.",
    )
    found.checks += [*_references(), *_along_a_liquid_channel(), _even_heat()]
    for name, case in (
        ("a die, far past dryout", under(DIE)),
        ("a die, with restrictors", under(DIE, plenums__inlet_loss=300)),
        ("the example's processor", hf.load_case(EXAMPLES / "processor.toml")),
    ):
        found.checks += _of_one_plate(name, case.replace({"limits": None}), marched)
    for lid in (True, False):
        _, junction, peak = differences(several_dies(lid), 0.024, columns, 6)
        what = f"four dies {'on a lid' if lid else 'with no lid'} against finite volumes"
        found.trends.append(_at_most(f"{what}: peak rise", peak, 0.01, ".2%"))
        found.remarks.append(
            f"{what.capitalize()}: the junction's map differs by up to {junction:.1%} of the peak."
        )
    if plates:
        trends, remarks = _random_plates(plates)
        found.trends, found.remarks = found.trends + trends, found.remarks + remarks
    return found


if __name__ == "__main__":
    main(findings)
