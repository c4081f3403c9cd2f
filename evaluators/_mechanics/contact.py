"""Soil pressure under a rigid footing that takes no tension.

Lengths are in half-widths (the radius, or half the distance across flats), and x points towards the toe.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array, sum_above

SIDES = {"circle": 0, "octagon": 8, "square": 4}
_SLICES = 4000


class Pressure(NamedTuple):
    """Soil pressure over its mean on the whole plan: `centre + slope * x`, from `start` to the toe."""

    centre: Array
    slope: Array
    start: Array

    def at(self, x: Real) -> Array:
        return np.maximum(self.centre + self.slope * x, 0.0)


@dataclass(frozen=True, eq=False)
class Plan:
    """A footing's plan, seen along one axis of symmetry."""

    x: Array
    chords: Array
    integrals: tuple[Array, Array, Array]  # of 1, x and x² over the plan beyond each x
    eccentricities: Array  # of the load, when contact starts at each x

    @property
    def toe(self) -> float:
        return float(self.x[-1])

    @property
    def area(self) -> float:
        return float(self.integrals[0][0])

    def _read(self, x: Real, *tables: Array) -> list[Array]:
        """Tables over the evenly spaced x, interpolated."""
        place = np.clip((array(x) + self.toe) * (0.5 * _SLICES / self.toe), 0.0, _SLICES)
        low = np.fmin(place, _SLICES - 1).astype(np.intp)
        share = place - low
        return [table[low] * (1.0 - share) + table[low + 1] * share for table in tables]

    def chord(self, x: Real) -> Array:
        return self._read(x, self.chords)[0]

    def beyond(self, cut: Real, pressure: Pressure) -> tuple[Array, Array]:
        """Force of the pressure on the plan beyond a cut, and its moment about the cut."""
        i0, i1, i2 = self._read(np.maximum(cut, pressure.start), *self.integrals)
        force = pressure.centre * i0 + pressure.slope * i1
        return force, pressure.centre * i1 + pressure.slope * i2 - cut * force

    def eccentricity(self, start: Real) -> Array:
        """Of the load under which contact starts at this x."""
        i0, i1, i2 = self._read(start, *self.integrals)
        return (i2 - start * i1) / (i1 - start * i0)

    def pressure(self, eccentricity: Array) -> Pressure:
        """The pressure under a load at this eccentricity; NaN where the load is at or past the toe."""
        start = np.interp(eccentricity, self.eccentricities, self.x[: self.eccentricities.size], right=np.nan)
        i0, i1 = self._read(start, *self.integrals[:2])
        lifted = ~(eccentricity <= self.eccentricities[0])
        slope = np.where(lifted, self.area / (i1 - start * i0), eccentricity * self.area / self.integrals[2][0])
        return Pressure(np.where(lifted, -slope * start, 1.0), slope, start)


UNIFORM = Pressure(array(1.0), array(0.0), array(-2.0))


def _chords(sides: int, turn: float, x: Array) -> Array:
    if sides == 0:
        return 2.0 * np.sqrt(np.maximum(1.0 - x**2, 0.0))
    normals = turn + 2.0 * np.pi * np.arange(sides) / sides
    upward = normals[np.sin(normals) > 1e-9][:, None]
    return 2.0 * np.maximum(((1.0 - x * np.cos(upward)) / np.sin(upward)).min(axis=0), 0.0)


def _plan(sides: int, turn: float) -> Plan:
    x = np.linspace(-1.0, 1.0, _SLICES + 1) / math.cos(turn)
    points, weights = np.polynomial.legendre.leggauss(4)
    half = 0.5 * (x[1] - x[0])
    inside = x[:-1, None] + half * (1.0 + points)
    strips = _chords(sides, turn, inside.ravel()).reshape(inside.shape) * weights * half
    i0, i1, i2 = (sum_above((strips * inside**power).sum(axis=1)) for power in range(3))
    usable = slice(_SLICES - 20)  # a thinner contact than this is the footing tipping over
    return Plan(x, _chords(sides, turn, x), (i0, i1, i2), (i2 - x * i1)[usable] / (i1 - x * i0)[usable])


@cache
def plans(shape: str) -> tuple[Plan, ...]:
    """The plan with the load towards a flat and, unless it is a circle, towards a corner."""
    sides = SIDES[shape]
    return (_plan(sides, 0.0), _plan(sides, math.pi / sides)) if sides else (_plan(0, 0.0),)
