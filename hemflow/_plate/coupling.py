"""One step of the iteration that joins the solid to the channels, and the state that it works on.

A step has three parts. The channels take heat from the floor as it is. The floor is then moved so
that the solid would deliver that heat. Last, each flow is moved towards the drop that all share.
"""

from collections.abc import Callable
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from hemflow._case.records import Problem, Role
from hemflow._fluids.lookup import bubble_pressure, pressure_range
from hemflow._march.inlet import feed_of
from hemflow._march.records import Feed
from hemflow._plate.bank import Bank, Pass
from hemflow._plate.conduction import Conduction, SolidState
from hemflow._plate.cosines import Array
from hemflow._plate.fins import fin_conductance
from hemflow._search.records import Unknown
from hemflow._search.shooting import aim_for

Passes = Callable[[Bank, Pass], None]

_UNHEATED_CELLS = 8
# The most that one step may change a flow, as a share; and the floor, in K.
_MOST_FLOW_STEP, _MOST_FLOOR_STEP = 0.3, 40.0
_ARRAYS = Bank._fields[Bank._fields.index("edges") + 1 :]
_PER_CHANNEL = ("mass_flux", "enthalpy", "entered_liquid", "drop", "stiffness")


class Split(NamedTuple):
    """A state of the plate, settled or not."""

    bank: Bank
    solid: SolidState | None  # from the last step
    power_scale: float  # a factor on the chip's power
    offsets: Array  # for each channel, an exact march's drop less that on the grid


class Misfit(NamedTuple):
    """How far from steady a state was, as a step found it."""

    floor: float  # K
    flows: Array  # for each channel, the change of ln G that would bring it to the common drop
    pressure: float  # as a share of the drop

    def size(self) -> float:
        """1 at about the misfit that is left in a settled state."""
        return max(self.floor / 3e-3, float(np.abs(self.flows).max()) / 1e-4, self.pressure / 3e-4)


def copied(bank: Bank, channels: Array | slice = slice(None)) -> Bank:
    """A bank with arrays of its own, for all the channels or for a list of them."""
    arrays = {name: getattr(bank, name)[channels].copy() for name in _ARRAYS}
    return bank._replace(channels=len(arrays["drop"]), **arrays)


class Coupling:
    """A plate's solid and channels, set up once for any power. `passes` runs the channels."""

    def __init__(self, problem: Problem, solid: Conduction, passes: Passes) -> None:
        self.problem, self.solid, self.passes = problem, solid, passes
        line, cells = problem.line, len(solid.y)
        edges = [0.0]
        for part in line.parts[line.channel.first_part : line.channel.last_part + 1]:
            if part.role == Role.HEATED:
                self.heated = np.s_[:, len(edges) - 1 : len(edges) - 1 + cells]
            count = cells if part.role == Role.HEATED else _UNHEATED_CELLS * (part.length > 0)
            edges += list(part.start + part.length * np.arange(1, count + 1) / count)
        self._edges = np.array(edges)
        self._plan_per_wall = line.channel.duct.heated_perimeter / solid.pitch
        given = problem.conditions
        self.flow_is_given = isnan(given.inlet_pressure + given.outlet_pressure)

    def feed(self, inlet_pressure: float) -> Feed:
        """The flow in the inlet plenum, with the mean mass flux if the case gives a flow."""
        trial = aim_for(self.problem.conditions, 0.0, Unknown.INLET_PRESSURE).trial
        return feed_of(
            self.problem.line.medium.fluid, trial._replace(inlet_pressure=inlet_pressure)
        )

    def start(self, power_scale: float, flows: Array, inlet: float, outlet: float) -> Split:
        """A first guess, from mass fluxes and pressures: the heat goes where the flow is."""
        channels, cells, heated = len(flows), len(self._edges) - 1, self.heated[1]
        arrays = {
            name: np.zeros(channels if name in _PER_CHANNEL else (channels, cells))
            for name in _ARRAYS
        }
        first, count = heated.start, heated.stop - heated.start
        bank = Bank(channels, cells, first, count, inlet, outlet, self._edges, **arrays)
        bank.mass_flux[:], bank.slope[:] = flows, nan
        bank.pressure[:] = np.linspace(inlet, outlet, cells)
        mean_flux = power_scale * self.solid.stack.power / self.problem.line.channel.heated_area
        bank.flux[self.heated] = mean_flux * flows[:, None] / flows.mean()
        self.passes(bank, Pass.DROP)
        self.passes(bank, Pass.WALL)
        return Split(bank, None, power_scale, np.zeros(channels))

    def fins(self, bank: Bank) -> Array | float:
        """The conductance of the walls along the flow."""
        duct, conductivity = self.problem.line.channel.duct, self.solid.stack.base.conductivity
        if duct.fins.share == 0:
            return 0.0
        solid_share = max(1 - duct.width / self.solid.pitch, 0.0)
        parameter = np.sqrt(np.abs(bank.htc[self.heated]) * duct.fins.factor)
        return fin_conductance(conductivity, duct.height, solid_share, parameter)

    def step(self, split: Split, flow_gain: Array, gain: float) -> tuple[Split, Misfit | None]:
        """The next state, and the misfit of this one; None if the channels gave no numbers.

        The gains are the shares of a full step that each flow, and all else, are to take.
        """
        bank, heated = copied(split.bank), self.heated
        self.passes(bank, Pass.HEAT)
        if not np.isfinite(bank.flux.sum() + bank.slope[heated].sum() + bank.htc.sum()):
            return split, None
        fins = self.fins(bank)
        solid = self.solid.solve(bank.floor[heated], split.power_scale, fins, split.solid, 0.03)
        rise = self.solid.correction(
            solid.flux - self._plan_per_wall * bank.flux[heated],
            self._plan_per_wall * bank.slope[heated],
            fins,
        )
        floor_misfit = float(np.abs(rise).max())
        rise = np.clip(rise, -_MOST_FLOOR_STEP, _MOST_FLOOR_STEP)
        bank.floor[heated] += gain * rise
        bank.flux[heated] += bank.slope[heated] * rise

        self.passes(bank, Pass.DROP)
        drops = bank.drop + split.offsets
        if not np.isfinite(drops.sum() + bank.pressure.sum()):
            return split, None
        bank, flows, pressure_misfit = self._towards_one_drop(split.bank, bank, drops, gain)
        change = np.clip(flow_gain * flows, -_MOST_FLOW_STEP, _MOST_FLOW_STEP)
        bank = self.with_flows(bank, bank.mass_flux * np.exp(change))
        return split._replace(bank=bank, solid=solid), Misfit(floor_misfit, flows, pressure_misfit)

    def with_flows(self, bank: Bank, flows: Array) -> Bank:
        """A bank with these mass fluxes, scaled to the case's whole flow if it gives one."""
        if self.flow_is_given:
            flows = flows * (self.feed(bank.inlet_pressure).mass_flux / flows.mean())
        return bank._replace(mass_flux=flows)

    def _towards_one_drop(
        self, before: Bank, bank: Bank, drops: Array, gain: float
    ) -> tuple[Bank, Array, float]:
        """Move the pressures. Also gives the misfits of the flows, and that of the pressures."""
        given, fluid = self.problem.conditions, self.problem.line.medium.fluid
        common = old = before.inlet_pressure - before.outlet_pressure
        if self.flow_is_given:
            common = float(np.average(drops, weights=bank.mass_flux / bank.stiffness))
        moved, inlet, outlet = (
            old + gain * (common - old),
            bank.inlet_pressure,
            bank.outlet_pressure,
        )
        low, high = pressure_range(fluid)
        if isnan(given.outlet_pressure):
            outlet = max(inlet - moved, low)
        elif isnan(given.inlet_pressure):
            # A liquid's inlet temperature must not turn to vapor on the way to the answer.
            boiling = bubble_pressure(fluid, given.inlet.temperature)
            inlet = min(max(outlet + moved, boiling if low < boiling <= inlet else low), high)
        change = bank.pressure + (outlet - bank.outlet_pressure) - before.pressure
        misfit = max(float(np.abs(change).max()), abs(common - old)) / float(bank.stiffness.mean())
        pressure = np.clip(before.pressure + gain * change, low, high)
        bank = bank._replace(inlet_pressure=inlet, outlet_pressure=outlet, pressure=pressure)
        return bank, (common - drops) / bank.stiffness, misfit
