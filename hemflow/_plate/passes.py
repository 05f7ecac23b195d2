"""The one way into the fixed-grid passes, for either driver."""

from hemflow._case.records import Problem
from hemflow._march.inlet import feed_of
from hemflow._march.records import Trace
from hemflow._plate.bank import Bank, Pass
from hemflow._plate.drop_pass import drop_pass
from hemflow._plate.heat_pass import heat_pass
from hemflow._search.records import Unknown
from hemflow._search.shooting import aim_for


def run_pass(problem: Problem, trace: Trace, bank: Bank, which: Pass) -> None:
    """Go once along every channel of a bank, and write what is found into it."""
    line = problem.line
    trial = aim_for(problem.conditions, 0.0, Unknown.INLET_PRESSURE).trial
    trial = trial._replace(inlet_pressure=bank.inlet_pressure)
    common = feed_of(line.medium.fluid, trial)
    for channel in range(bank.channels):
        feed = common._replace(mass_flux=bank.mass_flux[channel])
        if which == Pass.DROP:
            drop_pass(line, trace, trial, feed, bank, channel)
        else:
            heat_pass(line, feed, bank, channel, which == Pass.HEAT)
