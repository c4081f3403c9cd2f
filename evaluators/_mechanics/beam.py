"""A fixed-base cantilever in bending: statics, deflection and second-order moments, by sums along the height."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index, Real, sum_above, sum_below, total
from stackopt.evaluators._mechanics.mesh import Mesh, middle

_SERIES_TERMS = 5  # higher buckling modes die out by a factor of five or more with each term
_POWER_STEPS = 8


class Loads(NamedTuple):
    """Forces [N] at the lower and the upper end of each element."""

    lower: Array
    upper: Array

    @classmethod
    def spread(cls, mesh: Mesh, per_length: Array, at_middle: Array | None = None) -> "Loads":
        """End forces with the resultant and the moment of a load [N/m] given at stations and mid-elements."""
        mid = 2.0 * (middle(per_length) if at_middle is None else at_middle)
        sixth = mesh.lengths / 6.0
        return cls((per_length[..., :-1] + mid) * sixth, (per_length[..., 1:] + mid) * sixth)

    @classmethod
    def points(cls, mesh: Mesh, forces: list[tuple[float, Real]]) -> "Loads":
        """Point forces, each at a level that is a step of the mesh or one of its ends."""
        designs = max((np.size(force) for _, force in forces), default=1)
        lower, upper = np.zeros((2, designs, mesh.z.size - 1))
        for level, force in forces:
            element = mesh.element_at(level)
            end = upper if level > mesh.z[element : element + 2].mean() else lower
            end[:, element : element + 1] += force
        return cls(lower, upper)

    def plus(self, other: "Loads") -> "Loads":
        return Loads(self.lower + other.lower, self.upper + other.upper)

    def times(self, factor: Real) -> "Loads":
        """Scaled by a value per design, or by one per element."""
        return Loads(self.lower * factor, self.upper * factor)

    def shaped(self, shape: Array) -> "Loads":
        """Scaled by a value at each station."""
        return Loads(self.lower * shape[..., :-1], self.upper * shape[..., 1:])

    @property
    def resultant(self) -> Array:
        return total(self.lower + self.upper)

    @property
    def above(self) -> Array:
        """At each station, the sum of the forces above it."""
        return sum_above(self.lower + self.upper)

    @property
    def at_stations(self) -> Array:
        lumped = np.zeros((*self.lower.shape[:-1], self.lower.shape[-1] + 1))
        lumped[..., :-1] = self.lower
        lumped[..., 1:] += self.upper
        return lumped


def statics(mesh: Mesh, loads: Loads) -> tuple[Array, Array]:
    """Shear [N] and moment [N·m] at each station under lateral loads."""
    shear = loads.above
    return shear, sum_above((shear[..., 1:] + loads.upper) * mesh.lengths)


@dataclass(frozen=True, eq=False)
class Beam:
    """Flexibility of each element: the integrals of (1 - s)², s(1 - s) and s² over EI, with s from 0 to 1."""

    mesh: Mesh
    lower: Array
    cross: Array
    upper: Array

    @classmethod
    def of(cls, mesh: Mesh, stiffness: Array, at_middle: Array) -> "Beam":
        """From EI [N·m²] at the stations and at mid-element, by Simpson's rule."""
        sixth = mesh.lengths / 6.0
        cross = sixth / at_middle
        return cls(mesh, sixth / stiffness[..., :-1] + cross, cross, sixth / stiffness[..., 1:] + cross)

    def softened(self, share: Real) -> "Beam":
        """The beam with this share of its stiffness."""
        return Beam(self.mesh, self.lower / share, self.cross / share, self.upper / share)

    @cached_property
    def _own_turn(self) -> Array:
        """The turn between the chords that meet at a station, under a unit moment there."""
        own = self.lower.copy()
        own[..., 1:] += self.upper[..., :-1]
        return own

    def drift(self, moment: Array) -> Array:
        """Sway [m] of the top of each element past its bottom."""
        slope = moment[..., :-1] * self._own_turn  # first the turn from each chord to the next
        slope += moment[..., 1:] * self.cross
        slope[..., 1:] += moment[..., :-2] * self.cross[..., :-1]
        slope.cumsum(axis=-1, out=slope)
        slope *= self.mesh.lengths
        return slope

    def deflection(self, moment: Array) -> Array:
        """Deflection [m] at each station under a moment diagram."""
        return sum_below(self.drift(moment))


def _carried(weights: Loads) -> Array:
    """The weight that sways with each element."""
    return weights.above[..., 1:] + weights.upper


def buckling_share(beam: Beam, weights: Loads) -> Array:
    """The weight as a share of the weight under which the cantilever buckles, per design, by power iteration."""
    carried = _carried(weights)
    moment = sum_above(carried * beam.mesh.lengths)
    for _ in range(_POWER_STEPS):
        moment = sum_above(carried * beam.drift(moment / moment[..., :1]))
    return moment[..., :1]


def second_order(
    beam: Beam, weights: Loads, factor: Real, buckling: Array, moment: Array, rows: Index | slice = slice(None)
) -> Array:
    """Moments with the P-Δ effect of `factor` times the weights; NaN where that load buckles the cantilever.

    Each term of the series is the weight acting on the deflection of the term before. After a few, the terms
    have the buckling shape and shrink by `factor * buckling`, so the rest is a geometric sum. `rows` says which
    first-order moment each factor goes with, so that combinations with the same action share their terms.
    """
    carried, share, terms = _carried(weights), buckling * factor, [moment]
    for _ in range(_SERIES_TERMS):
        terms.append(sum_above(carried * beam.drift(terms[-1])))
    summed = terms.pop()[rows] * np.where(share < 1.0, 1.0 / (1.0 - share), np.nan)
    for term in reversed(terms):
        summed *= factor
        summed += term[rows]
    return summed
