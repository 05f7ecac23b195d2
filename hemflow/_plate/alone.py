"""The channels of a settled plate, each marched alone under its own heat by the exact solver.

That gives what the grid cannot: choking, the critical heat flux, the parts of the drop, and the
ranges over which the correlations were used. It also checks the grid's drops.
"""

from math import nan

import numpy as np

from hemflow._case.records import Bounds, HeatStep, Problem, Question
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._plate.coupling import Coupling, Split

# Neighbouring cells are joined into at most this many steps of heat.
_MOST_STEPS = 16

_MEANS = (
    *("mass_flux", "mass_flow", "volume_flow", "power", "wall_flux", "base_flux", "mean_htc"),
    *("marched_mass_flux", "exit_mass_flux", "inlet_velocity", "inlet_velocity_head"),
)
_MEANS_BY_FLOW = ("exit_quality", "exit_pressure", "dp_")
_LEAST = ("margin_", "low_", "z_", "last_z", "chf_pressure")


def channels_problem(coupling: Coupling, split: Split, safety_factor: float = 1.0) -> Problem:
    """A problem whose points are the channels, from the plate's inlet pressure."""
    problem, bank = coupling.problem, split.bank
    flux = bank.flux[coupling.heated]
    cells = flux.shape[1]
    edges = np.linspace(0, cells, min(_MOST_STEPS, cells) + 1).round().astype(int)
    means = np.add.reduceat(flux, edges[:-1], axis=1) / np.diff(edges)
    load = flux.mean(axis=1)
    divisor = np.where(load == 0, 1.0, load)
    steps = [
        HeatStep(end / cells, it / divisor) for end, it in zip(edges[1:], means.T, strict=True)
    ]
    channel = problem.line.channel._replace(peak_ratio=flux.max(axis=1) / divisor)
    conditions = problem.conditions._replace(
        mass_flux=bank.mass_flux,
        inlet_pressure=bank.inlet_pressure,
        outlet_pressure=nan,
        load=load,
        inlet=problem.conditions.inlet._replace(liquid_velocity=nan),
    )
    line = problem.line._replace(heat_steps=tuple(steps), step_count=len(steps), channel=channel)
    return Problem(line, conditions, Bounds(nan, nan, safety_factor), Question())


def whole_plate(channels: np.ndarray) -> Outcome:
    """One outcome from those of the channels: totals, peaks and the worst margins.

    Each channel was marched as if all were like it, so a total is the mean of theirs.
    """
    out, flows = Outcome(), channels["mass_flux"]
    for name in Outcome.__slots__:
        values = channels[name]
        if name in _MEANS:
            value = values.mean()
        elif name.startswith(_MEANS_BY_FLOW):
            value = values @ flows / flows.sum()
        else:
            value = (np.fmin if name.startswith(_LEAST) else np.fmax).reduce(values)
        setattr(out, name, float(value))
    if (channels["status"] == Status.CHOKED).any():
        out.status = Status.CHOKED
    return out
