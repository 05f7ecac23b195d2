"""The results that depend on the whole line: peaks, means, margins and ranges.

They are read from the trace of a march, at points that do not depend on its steps.
"""

from math import inf, isnan, sqrt
from typing import NamedTuple

import numpy as np

from hemflow import _roots as roots
from hemflow._case.records import Line, Role
from hemflow._march.outcome import Outcome
from hemflow._march.patches import (
    ROUGHLY,
    SHARPLY,
    Patch,
    patch_from,
    sample,
    switches_of,
    wall_of,
)
from hemflow._march.path import along_at, flow_at, glance_at, state_at
from hemflow._march.records import Ending, Regime, Trace, Traced
from hemflow._march.tally import (
    Loading,
    begin_tally,
    note_ends,
    note_liquid,
    note_point,
    note_start,
    note_wall,
)
from hemflow._physics.mixture import total_enthalpy
from hemflow._physics.records import Local, Phases, Wall

# Lobatto's rule of four points on [0, 1], and Kronrod's extension of it to seven.
_OUTER, _INNER = sqrt(2 / 3), 1 / sqrt(5)
NODES = (1 + np.array([-1, -_OUTER, -_INNER, 0, _INNER, _OUTER, 1])) / 2
WEIGHTS = np.array([77, 432, 625, 672, 625, 432, 77]) / 2940
_LOBATTO = np.array([1, 0, 5, 0, 5, 0, 1]) / 12
# Where the two rules differ by more than this, the wall has a feature that needs a closer look.
_SMOOTH = 1e-3
_NARROWEST_WINDOW = 1 / 200
# A patch shorter than this share of the heated length may be ten times as rough.
_SLIVER = 1e-4
# A peak has been found once the wall is within this many kelvins of it at two tries in a row.
_FLAT = 1e-4


class _Window(NamedTuple):
    """What seven points show of a part of a patch."""

    htc_integral: float
    roughness: float  # how far the two rules differ
    peak: roots.Summit  # where a wall hotter than those points may lie; its height is a guess


def _sample_for(
    loading: Loading, line: Line, trace: Trace, traced: Traced, t: float
) -> tuple[Local, Wall, float]:
    """As `sample`. A wall that is not wanted is given the fluid's temperature."""
    if loading.seeks_wall:
        return sample(line, trace, traced, t)
    here = glance_at(line, traced.segment, state_at(trace, traced, t))
    temperature = here.bulk.phase.temperature
    return here, Wall(0.0, temperature, temperature, False), 0.0


def _look_over(
    line: Line, trace: Trace, index: int, window: Patch, loading: Loading, out: Outcome
) -> _Window:
    traced, width = trace.segments[index], window.last_t - window.first_t
    htc = htc_gap = excess = excess_gap = mach_gap = 0.0
    peak = roots.Summit(0.0, 0.0, 0.0, -inf)
    before = last = (0.0, 0.0)
    for node in range(len(NODES)):
        t = window.first_t + width * float(NODES[node])
        here, wall, dz_dt = _sample_for(loading, line, trace, traced, t)
        note_point(line, traced.segment.laws.phases, window.dry, here, wall, loading, out)
        note_wall(line, trace, index, t, here, wall, out)
        weight, gap = float(WEIGHTS[node]), float(WEIGHTS[node] - _LOBATTO[node])
        htc, htc_gap = htc + weight * wall.htc * dz_dt, htc_gap + gap * wall.htc * dz_dt
        rise = wall.temperature - wall.fluid_temperature
        excess, excess_gap = excess + weight * rise, excess_gap + gap * rise
        mach_gap += gap * here.rates.subsonic
        if node >= 2 and width > 0:
            summit = roots.summit_between(before, last, (t, wall.temperature))
            peak = summit if summit.height > peak.height else peak
        before, last = last, (t, wall.temperature)
    roughness = max(abs(htc_gap) / (abs(htc) + 1e-300), abs(excess_gap) / (abs(excess) + 1e-300))
    if not loading.seeks_wall:
        peak = peak._replace(height=-inf)
    return _Window(htc * width, max(roughness, abs(mach_gap)), peak)


def _climb(line: Line, trace: Trace, index: int, peak: roots.Summit, out: Outcome) -> None:
    """Find the top of a peak of the wall temperature."""
    traced = trace.segments[index]
    here, wall, _dz_dt = sample(line, trace, traced, peak.best)
    note_wall(line, trace, index, peak.best, here, wall, out)
    peak = peak._replace(height=wall.temperature)
    flat_tries = 0
    for _ in range(18):
        t = roots.next_try(peak)
        here, wall, _dz_dt = sample(line, trace, traced, t)
        note_wall(line, trace, index, t, here, wall, out)
        flat_tries = flat_tries + 1 if abs(wall.temperature - peak.height) < _FLAT else 0
        if flat_tries == 2:
            break
        peak = roots.tried(peak, t, wall.temperature)


def _survey_patch(
    line: Line, trace: Trace, index: int, patch: Patch, loading: Loading, out: Outcome
) -> float:
    """Look over a patch in windows that narrow where the wall is not smooth. Gives ∫h dz."""
    whole, t, integral = patch.last_t - patch.first_t, patch.first_t, 0.0
    traced = trace.segments[index]
    length = along_at(trace, traced, patch.last_t) - along_at(trace, traced, t)
    width, smooth = whole, _SMOOTH * (10 if length < _SLIVER * line.channel.heated_length else 1)
    while True:
        end = patch.last_t if t + 1.01 * width >= patch.last_t else t + width
        seen = _look_over(line, trace, index, patch._replace(first_t=t, last_t=end), loading, out)
        width = end - t
        if seen.roughness * width > smooth * whole and width > _NARROWEST_WINDOW * whole:
            width *= 0.5
            continue
        if seen.peak.height > out.max_wall_temperature + 1e-6:
            _climb(line, trace, index, seen.peak, out)
        t, width, integral = end, 2 * width, integral + seen.htc_integral
        if t >= patch.last_t:
            return integral


def _probe(line: Line, trace: Trace, traced: Traced, along: float, out: Outcome) -> None:
    """Report the local values at a distance into a segment."""
    t = 0.0 if along <= 0 else traced.last_t
    if 0 < along < traced.length:
        bracket = roots.bracket_of(0.0, -along, t, traced.length - along)
        while roots.width(bracket) > 1e-12 * traced.last_t:
            t = roots.next_point(bracket, 1e-12 * traced.last_t)
            bracket = roots.narrowed(bracket, t, along_at(trace, traced, t) - along)
    here = flow_at(line, traced.segment, state_at(trace, traced, t))
    wall = wall_of(line, traced, here)
    out.probe_friction_gradient, out.probe_htc = here.friction.gradient, wall.htc
    out.probe_fluid_temperature = wall.fluid_temperature
    out.probe_wall_temperature = wall.temperature


def _enthalpy_gained(line: Line, trace: Trace, traced: Traced) -> float:
    """What the wall has given to each kilogram along a segment."""
    first = glance_at(line, traced.segment, traced.segment.start)
    last = glance_at(line, traced.segment, state_at(trace, traced, traced.last_t))
    gain = total_enthalpy(last.bulk, last.place.mass_flux) - total_enthalpy(
        first.bulk, first.place.mass_flux
    )
    return gain + first.place.gravity * traced.length


def survey(
    line: Line, trace: Trace, ending: Ending, loading: Loading, probe: float, out: Outcome
) -> None:
    """Fill in what the march that left this trace met on its way. `probe` is a z, or NaN."""
    begin_tally(out)
    last_heated = last_in_channel = -1
    for index in range(ending.segments):
        traced = trace.segments[index]
        segment = traced.segment
        heated = line.parts[segment.reach.part].role == Role.HEATED
        last_heated = index if heated else last_heated
        last_in_channel = index if segment.reach.part <= line.channel.last_part else last_in_channel
        if segment.laws.phases == Phases.LIQUID:
            note_liquid(line, trace, traced, heated, out)
        if heated and not isnan(segment.reach.heat.outer_temperature):
            out.driven_heat += _enthalpy_gained(line, trace, traced)
        switches = switches_of(line, trace, traced, SHARPLY if loading.seeks_wall else ROUGHLY)
        trace.switches[index] = switches
        t, z_before = 0.0, segment.z
        while t < inf:
            patch = patch_from(traced, switches, t)
            note_start(patch, segment.z + along_at(trace, traced, t), z_before, out)
            integral = _survey_patch(line, trace, index, patch, loading, out)
            if heated and patch.regime != Regime.LIQUID:
                out.margin_onset = -inf
            out.mean_htc += integral / line.channel.heated_length if heated else 0.0
            t, z_before = patch.next_t, segment.z + along_at(trace, traced, patch.last_t)
        end = segment.z + traced.length
        if isnan(out.probe_fluid_temperature) and probe <= end + 1e-9 * abs(end):
            _probe(line, trace, traced, probe - segment.z, out)
    note_ends(line, trace, last_heated, last_in_channel, out)
