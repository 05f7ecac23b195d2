"""Seeded random plates under chips, from liquid alone to well past dryout."""

import numpy as np

import hemflow as hf

FLUIDS = ("R1233zd(E)", "R1234ze(E)", "R134a", "R245fa", "Water")


def _log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _dies(rng, width, length):
    """One to three dies, each in its own strip of a seat. Their powers are shares."""
    count, dies = int(rng.integers(1, 4)), []
    for number in range(count):
        strip = width / count
        across, along = strip * rng.uniform(0.5, 0.95), length * rng.uniform(0.4, 0.95)
        die = {
            "x": (number + 0.5) * strip - width / 2 + rng.uniform(-0.5, 0.5) * (strip - across),
            "y": rng.uniform(-0.5, 0.5) * (length - along),
            "width": across,
            "length": along,
            "thickness": rng.uniform(3e-4, 8e-4),
            "material": "silicon",
            "contact_resistance": rng.uniform(2e-6, 2e-5),
            "power": rng.uniform(0.3, 1.0),
        }
        if rng.random() < 0.5:
            x, y = rng.uniform(-0.3, 0.3, 2) * (across, along)
            spot = {"x": x, "y": y, "width": across / 5, "length": along / 5, "power": 0.1}
            die["spots"] = [spot]
        dies.append(die)
    return dies


def random_plate(number):
    """The plate of this number. Its power takes the mixed exit to a quality of −0.05 to 0.5."""
    rng = np.random.default_rng([15, number])
    fluid = FLUIDS[number % len(FLUIDS)]
    boiling = rng.uniform(360, 390) if fluid == "Water" else rng.uniform(300, 330)
    width, length = rng.uniform(0.02, 0.05, 2)
    seat, layers = rng.uniform(0.6, 1.0, 2) * (width, length), []
    if rng.random() < 0.5:
        lid = {"width": seat[0], "length": seat[1], "thickness": rng.uniform(1e-3, 3e-3)}
        layers = [lid | {"material": "copper", "contact_resistance": 1e-5}]
    flux, subcooling = _log_uniform(rng, 80, 800), rng.uniform(1, 20)
    loss = _log_uniform(rng, 5, 500) if rng.random() < 0.6 else None
    case = hf.Case(
        fluid=fluid,
        model="separated",
        channel={
            "shape": "rectangular",
            "width": rng.uniform(2e-4, 8e-4),
            "height": rng.uniform(1e-3, 3e-3),
            "wall": rng.uniform(2e-4, 5e-4),
            "length": length,
        },
        base={"width": width, "thickness": rng.uniform(1e-3, 3e-3), "material": "copper"},
        plenums={"area_ratio": rng.uniform(0, 0.5), "inlet_loss": loss},
        flow={
            "mass_flux": flux / (4 if fluid == "Water" else 1),
            "outlet_saturation_temperature": boiling,
            "inlet_temperature": boiling - subcooling,
        },
    )
    # The power is capped at 150 W/cm² of the seat, as on the hottest real chips.
    even = hf.find(case, "heat.power", {"exit_quality": 0.05})
    sat = hf.fluid(fluid).saturation(temperature=boiling)
    quality = rng.uniform(-0.05, 0.5)
    power = float(even.power + (quality - 0.05) * even.mass_flow * sat.latent_heat)
    power = float(np.clip(power, 0.1 * float(even.power), 1.5e6 * seat.prod()))
    return case.replace(
        {"chip": {"dies": _dies(rng, *seat), "layers": layers}, "heat.power": power}
    )
