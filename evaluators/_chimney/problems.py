"""Conflicts between the sections of a chimney study."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from stackopt.evaluators._chimney.liner import liner_problems
from stackopt.evaluators._chimney.model import Chimney, Opening
from stackopt.evaluators._chimney.repair_problems import repair_problems
from stackopt.evaluators._codes.choice import range_problems
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem
from stackopt.evaluators._core.units import LENGTH


def chimney_problems(chimney: Chimney) -> Iterator[Problem]:
    """For a lone design whose sections are each in order."""
    height = chimney.shell.height
    lining = chimney.built_lining
    levels = [
        *((f"attachments[{row}].z", item.z) for row, item in enumerate(chimney.attachments, 1)),
        *((f"openings[{row}]", item.top) for row, item in enumerate(chimney.openings, 1)),
        *((f"lining.zones[{row}].top", item.top) for row, item in enumerate(lining.zones if lining else (), 1)),
    ]
    for key, level in levels:
        if level > height + LEVEL_TOLERANCE:
            yield Problem(key, f"reaches {LENGTH.text(level)}, above the shell, which is {LENGTH.text(height)} high")
    yield from _zones(chimney)
    yield from _openings(chimney)
    yield from _lining(chimney)
    if chimney.liner:
        yield from liner_problems(chimney, chimney.liner)
    yield from range_problems(height, chimney.wind, chimney.seismic, chimney.foundation)
    yield from repair_problems(chimney)


def _zones(chimney: Chimney) -> Iterator[Problem]:
    reached = 0.0
    for row, zone in enumerate(chimney.reinforcement, 1):
        key = f"reinforcement[{row}]"
        if zone.bottom is not None and abs(zone.bottom - reached) > LEVEL_TOLERANCE:
            fault = "leaves a gap above" if zone.bottom > reached else "overlaps"
            yield Problem(f"{key}.bottom", f"{fault} the zone below, which ends at {LENGTH.text(reached)}")
        if zone.top <= reached + LEVEL_TOLERANCE:
            yield Problem(f"{key}.top", f"must be above the top of the zone below, at {LENGTH.text(reached)}")
        reached = zone.top
    if chimney.reinforcement and abs(reached - chimney.shell.height) > LEVEL_TOLERANCE:
        top, height = LENGTH.text(reached, digits=7), LENGTH.text(chimney.shell.height, digits=7)
        yield Problem(f"{key}.top", f'the last zone ends at {top}, but the top is at {height}; "100 %" is the top')


def _mean_diameter(chimney: Chimney, level: float) -> Real:
    stations = chimney.shell.stations
    above = min(max(bisect_left(stations, level, key=lambda station: station.z), 1), len(stations) - 1)
    low, high = stations[above - 1 : above + 1]
    share = min((level - low.z) / max(high.z - low.z, LEVEL_TOLERANCE), 1.0)
    return (low.outer_diameter - low.thickness) * (1.0 - share) + (high.outer_diameter - high.thickness) * share


def _openings(chimney: Chimney) -> Iterator[Problem]:
    def half_angle(opening: Opening, level: float) -> Real:
        return np.arcsin(np.minimum(opening.width / _mean_diameter(chimney, level), 1.0))

    rows = list(enumerate(chimney.openings, 1))
    for row, opening in rows:
        diameter = np.minimum(_mean_diameter(chimney, opening.bottom), _mean_diameter(chimney, opening.top))
        if opening.width >= diameter:
            yield Problem(
                f"openings[{row}].width", f"is wider than the shell, {LENGTH.text(float(diameter))} across there"
            )
    for (first, a), (second, b) in combinations(rows, 2):
        level = min(a.top, b.top)
        apart = abs(math.remainder(a.azimuth - b.azimuth, math.tau))
        if level > max(a.bottom, b.bottom) + LEVEL_TOLERANCE and apart < half_angle(a, level) + half_angle(b, level):
            yield Problem(f"openings[{second}]", f"overlaps openings[{first}]; check their levels and azimuths")


def _lining(chimney: Chimney) -> Iterator[Problem]:
    lining, thermal = chimney.built_lining, chimney.thermal
    if lining is None:
        return
    if thermal and thermal.wall_gradient is None:
        if lining.conductivity is None:
            yield Problem("lining.conductivity", "is needed to find the temperature drop through the wall")
        if lining.type == "insulated" and lining.insulation_conductivity is None:
            yield Problem("lining.insulation_conductivity", "is needed to find the temperature drop through the wall")
    for level in lining.corbels.levels if lining.corbels else ():
        if not LEVEL_TOLERANCE < level < chimney.shell.height - LEVEL_TOLERANCE:
            yield Problem("lining.corbels.levels", f"{LENGTH.text(level)} is not between the base and the top")
