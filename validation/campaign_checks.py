"""The campaign's checks. Each takes forward cases that are steady, and goes by another route.

A check yields its verdicts, each with the batch that was run and the row in it.
"""

from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from campaign_cases import Batch
from campaign_physics import (
    coolprop_state,
    energy_error,
    highest_mach,
    is_mixture,
    least_critical_flux,
)

import hemflow as hf
from hemflow._case.problem import problem_of
from hemflow._case.records import Study
from hemflow._compiled import store
from hemflow._compiled.driver import run_compiled
from hemflow._results.statuses import is_steady

AGREES = "agrees"
# Shares of the drop, or of a flow or load. A search's answer is as good as its marches are.
SAME, SAME_ANSWER = 1e-4, 2e-3
ABOVE_CRITICAL = 1 + np.geomspace(1e-3, 99, 40)
BELOW_HIGHEST = np.r_[np.geomspace(1e-4, 0.04, 6), np.linspace(0.06, 0.98, 24), 0.999]


class Verdict(NamedTuple):
    """What a check makes of one case. Only a violation has a `detail`."""

    words: str
    batch: Batch
    row: int
    detail: str = ""


def chosen_rows(batch, results, rows):
    """Some cases of a batch, and their results."""
    return batch.take(rows), SimpleNamespace(**{key: it[rows] for key, it in vars(results).items()})


def _drop_scale(result):
    parts = result.pressure_drop, result.dp_friction, result.dp_acceleration, result.dp_gravity
    return np.max(np.abs(parts), axis=0) + 1e-9 * result.inlet_pressure


def _misses_outlet(batch, key, values, forward):
    """For each case, whether its forward solve with this value ends at another pressure."""
    again = batch.changed({key: np.where(values > 0, values, batch[key])}).run()
    miss = abs(again.outlet_pressure - forward.outlet_pressure)
    return ~(miss <= SAME_ANSWER * _drop_scale(again))


def _just_passes(batch, inlet_pressure, outlet_pressure):
    """Whether a flow leaves at the outlet pressure or above, and chokes from 0.1 % less."""
    tried = batch.changed({"flow.inlet_pressure": np.r_[inlet_pressure]})
    tried = tried.scaled("flow.inlet_pressure", [1, 0.999]).run()
    return tried.outlet_pressure[0] >= outlet_pressure and tried.status[1] == "choked"


def _by_outlet(batch, forward):
    outlet = {"flow.inlet_pressure": None, "flow.outlet_pressure": forward.outlet_pressure}
    return batch.changed(outlet)


def _by_both(batch, forward):
    return batch.changed({"flow.mass_flux": None, "flow.outlet_pressure": forward.outlet_pressure})


def ends(batch, forward):
    """No march stalls, unless its wall is held at a temperature that no finite flux would give."""
    held = "heat.wall_temperature" in batch.keys
    unbounded = held and batch.lines()(0).medium.closures.unbounded_flux
    for row, status in enumerate(forward.status):
        if status != "no_solution":
            yield Verdict(status, batch, row)
        elif unbounded and _passes_behind_a_resistance(batch.take([row])):
            yield Verdict("no finite flux", batch, row)
        else:
            yield Verdict(status, batch, row, "stalls")


def _passes_behind_a_resistance(batch):
    """Whether the same flow gets through once a thin resistance stands before that temperature."""
    behind = {"heat.wall_temperature": None, "heat.conductance": np.r_[30.0]}
    behind["heat.ambient_temperature"] = batch["heat.wall_temperature"]
    return batch.changed(behind).run().status[0] != "no_solution"


def outlet_pressure(batch, forward):
    """A solve by the outlet pressure finds the inlet pressure that it was made from."""
    asked = _by_outlet(batch, forward)
    found = asked.run()
    same = abs(found.inlet_pressure - forward.inlet_pressure) <= SAME_ANSWER * _drop_scale(forward)
    misses = _misses_outlet(batch, "flow.inlet_pressure", found.inlet_pressure, forward)
    for row in range(batch.size):
        detail = f"{found.status[row]} from {found.inlet_pressure[row]} Pa"
        detail += f", made from {forward.inlet_pressure[row]} Pa"
        if found.status[row] == "invalid":
            yield Verdict("is refused, as too cold at the outlet pressure", asked, row)
        elif not is_steady(found.status[row]):
            yield Verdict("finds no flow", asked, row, detail)
        elif same[row]:
            yield Verdict(AGREES, asked, row)
        elif found.status[row] == "choked_exit" and _just_passes(
            batch.take([row]), found.inlet_pressure[row], forward.outlet_pressure[row]
        ):
            yield Verdict("a choked flow meets it too", asked, row)
        elif misses[row]:
            yield Verdict("finds a pressure that misses the outlet", asked, row, detail)
        elif found.inlet_quality[row] > 1 and forward.inlet_quality[row] <= 0:
            yield Verdict("takes a liquid inlet for vapor", asked, row, detail)
        else:
            yield Verdict("another inlet pressure meets it too", asked, row)


def two_pressures(batch, forward):
    """The flows between two pressures include the one that they were made from."""
    # A flow that slides along saturation can leave at one pressure, whatever its size.
    beside = batch.scaled("flow.mass_flux", [0.98, 1.02]).run().outlet_pressure.reshape(-1, 2)
    flat = np.all(abs(beside.T - forward.outlet_pressure) < 1e-6 * _drop_scale(forward), axis=0)
    for row in np.flatnonzero(flat):
        yield Verdict("the drop does not depend on the flow", batch, row)
    if not flat.all():
        yield from _flows_between(*chosen_rows(batch, forward, np.flatnonzero(~flat)))


def _flows_between(batch, forward):
    asked = _by_both(batch, forward)
    found = asked.run()
    misses = _misses_outlet(batch, "flow.mass_flux", found.mass_flux, forward)
    for row, own in enumerate(forward.mass_flux):
        flows = [found.mass_flux[row]]
        if not abs(flows[0] / own - 1) <= SAME_ANSWER:
            every = run_compiled(store.kernel(), problem_of(asked.case(row)), 1).flows
            flows = [flow.value for flow in every if is_steady(flow.status.name.lower())]
        detail = f"{found.status[row]} with {flows}, made from G = {own}"
        if found.status[row] == "ok" and misses[row]:
            yield Verdict("finds a flow that misses the outlet", asked, row, detail)
        elif any(abs(flow / own - 1) <= SAME_ANSWER for flow in flows):
            yield Verdict(AGREES, asked, row)
        else:
            yield Verdict("misses the flow" if flows else "finds no flow", asked, row, detail)


def critical_flow(batch, forward):
    """The critical flow passes, and nothing from 1.001 to 100 times it does."""
    found = batch.run(Study.CRITICAL_FLOW)
    exists = is_steady(found.status) & (found.mass_flux >= forward.mass_flux * (1 - SAME))
    at_limit = batch.changed({"flow.mass_flux": np.where(exists, found.mass_flux, 1.0)})
    status = at_limit.scaled("flow.mass_flux", np.r_[1, ABOVE_CRITICAL]).run().status
    for row, passes in enumerate(is_steady(status).reshape(batch.size, -1)):
        detail = f"{found.status[row]} at G = {found.mass_flux[row]}"
        if not exists[row]:
            yield Verdict("absent, or below a flow that passes", batch, row, detail)
        elif not passes[0]:
            yield Verdict("does not pass", batch, row, detail)
        elif passes[1:].any():
            detail += f", times {ABOVE_CRITICAL[passes[1:]].round(3)}"
            yield Verdict("a larger flow passes", batch, row, detail)
        else:
            yield Verdict(AGREES, batch, row)


def highest_load(batch, forward=None):
    """The highest load breaks no limit, no lower load does, and 1 % more does."""
    drives = ("heat.wall_temperature", "heat.ambient_temperature", "heat.conductance")
    batch = batch.changed({**dict.fromkeys(drives), "heat.wall_flux": np.ones(batch.size)})
    found = batch.run(Study.MAX_HEAT_FLUX)
    # Where no load is safe, the least must break a limit, or there is no flow without heat.
    still = ~is_steady(batch.scaled("heat.wall_flux", [0.0]).run().status)
    loads = np.where(found.safe, found.wall_flux, 1e-6)
    factors = np.r_[BELOW_HIGHEST, 1, 1.01]
    tried = batch.changed({"heat.wall_flux": loads}).scaled("heat.wall_flux", factors).run()
    breaks = ~is_steady(tried.status) | (tried.limit != "none")
    for row, (*lower, own, higher) in enumerate(breaks.reshape(batch.size, -1)):
        detail = f"{found.limit[row]} at {found.wall_flux[row]} W/m²"
        if not found.safe[row] and (own or still[row]):
            yield Verdict("no load is safe", batch, row)
        elif not found.safe[row]:
            yield Verdict("misses a safe load", batch, row, detail)
        elif own:
            yield Verdict("breaks a limit", batch, row, detail)
        elif any(lower):
            first = row * len(factors) + lower.index(True)
            detail += f"; {tried.status[first]}, {tried.limit[first]}"
            detail += f" at {BELOW_HIGHEST[lower].round(4)} of it"
            yield Verdict("a lower load breaks a limit", batch, row, detail)
        elif not higher:
            yield Verdict("1 % more breaks no limit", batch, row, detail)
        else:
            yield Verdict(AGREES, batch, row)


def highest_load_by_outlet(batch, forward):
    """The same, with the outlet pressure held."""
    return highest_load(_by_outlet(batch, forward))


def highest_load_by_two_pressures(batch, forward):
    """The same, with both pressures held."""
    return highest_load(_by_both(batch, forward))


def _at_most(limit, value, words, batch, row):
    if value <= limit:
        return Verdict(AGREES, batch, row)
    return Verdict(words, batch, row, f"{value:.6g}, against {limit:g}")


def subsonic_exit(batch, forward):
    """A mixture in equilibrium leaves the channel below its least critical flux."""
    lines, chosen = batch.lines(), batch.lines()(0).medium.closures
    # Liquid that lags carries sound faster than this bound, which is for equilibrium.
    lags = (chosen.subcooled_void or chosen.delays_flashing) & (
        forward.saw_liquid + forward.saw_subcooled > 0
    )
    lags |= chosen.delays_flashing & (forward.inlet_quality <= 0)
    for row in np.flatnonzero(is_mixture(forward.exit_quality) & ~lags).tolist():
        flux, pressure = float(forward.exit_mass_flux[row]), float(forward.exit_pressure[row])
        least = least_critical_flux(lines(row), flux, pressure, float(forward.exit_quality[row]))
        yield _at_most(1.002, flux / least, "supersonic", batch, row)


def _difference(one, other):
    """The most that two sets of results differ by, each as a share of its own scale."""
    wall = 1 + abs(one.max_wall_temperature - one.low_temperature)
    scales = {"pressure_drop": _drop_scale(one), "max_wall_temperature": 10 * wall}
    for name in ("exit_quality", "margin_dryout", "margin_chf"):
        scales[name] = 10 * (1 + abs(getattr(one, name)))
    worst = 0.0
    for name, scale in scales.items():
        a, b = getattr(one, name), np.asarray(getattr(other, name))
        same = (a == b) | (np.isnan(a) & np.isnan(b))
        worst = np.maximum(worst, np.where(same, 0, abs(a - b) / scale))
    return worst


def heat_in_steps(batch, forward):
    """Cutting the heat into more steps of the same weights changes nothing."""
    if "heat.wall_flux" not in batch.keys:
        return
    steps = batch.keys.get("heat.profile", [[0, 1]])
    starts = sorted({*(start for start, _ in steps), 0.003, 0.2, 0.41, 0.6, 0.87, 0.99})
    finer = [[at, [weight for start, weight in steps if start <= at][-1]] for at in starts]
    cut = batch.changed({"heat.profile": finer})
    for row, difference in enumerate(_difference(forward, cut.run())):
        if SAME < difference <= SAME_ANSWER:  # the error of a march over a kink of a closure
            yield Verdict(f"differs by {SAME:.2%} to {SAME_ANSWER:.1%}", cut, row)
        else:
            yield _at_most(SAME, difference, "differs", cut, row)


def drivers(batch, forward):
    """The Python driver gives what the compiled one does."""
    for row in range(batch.size):
        difference = _difference(batch.take([row]).run(), hf.solve(batch.case(row)))
        yield _at_most(SAME, difference.item(), "differs", batch, row)


def _against_coolprop(measure, limit, words, batch, state):
    for row in range(batch.size):
        case = batch.case(row)
        yield _at_most(limit, measure(case, hf.solve(case), state), words, batch, row)


def subsonic_throughout(batch, forward):
    """Every point of the profile is subsonic, by CoolProp's properties if it has the fluid."""
    state = coolprop_state(batch["fluid.name"])
    return _against_coolprop(highest_mach, 1.002, "supersonic", batch, state)


def energy(batch, forward):
    """The heat added is the rise in CoolProp's enthalpy, and in kinetic and potential energy."""
    state = coolprop_state(batch["fluid.name"])
    return _against_coolprop(energy_error, 1e-3, "does not balance", batch, state) if state else ()


# Each check, and the most cases of a batch that it takes. The last three need the Python driver.
CHECKS = {
    subsonic_exit: 400,
    heat_in_steps: 100,
    outlet_pressure: 100,
    two_pressures: 12,
    critical_flow: 12,
    highest_load: 8,
    highest_load_by_outlet: 4,
    highest_load_by_two_pressures: 0.2,
    drivers: 1,
    subsonic_throughout: 1,
    energy: 1,
}
