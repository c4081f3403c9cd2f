"""The stations of a stack: the levels at which it is analysed and checked."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array, total
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE


@dataclass(frozen=True, eq=False)
class Mesh:
    """Stations, base first. Where something changes abruptly there are two at one level, one for each side.

    The element between such a pair has no length, and carries the point loads of that level.
    """

    z: Array
    side: Array  # -1 for the station just below a change, +1 for every other, and -1 at the top

    @classmethod
    def of(cls, height: float, elements: int, steps: Iterable[float] = (), kinks: Iterable[float] = ()) -> "Mesh":
        """A pair of stations at each step, one at each kink, and no element longer than `height / elements`."""
        marks = sorted([*((z, True) for z in steps), *((z, False) for z in kinks)])
        levels, doubled = [0.0], [False]
        for z, step in marks:
            if z >= height - LEVEL_TOLERANCE:
                break
            if z > levels[-1] + LEVEL_TOLERANCE:
                levels.append(z)
                doubled.append(False)
            doubled[-1] |= step and len(levels) > 1
        stations: list[tuple[float, float]] = []
        for (low, high), pair in zip(pairwise([*levels, height]), doubled, strict=True):
            parts = max(1, math.ceil((high - low) * elements / height - 1e-3))
            stations += [(low, -1.0)] * pair + [(low + (high - low) * n / parts, 1.0) for n in range(parts)]
        return cls(*map(array, zip(*stations, (height, -1.0), strict=True)))

    @property
    def height(self) -> float:
        return float(self.z[-1])

    @cached_property
    def lengths(self) -> Array:
        return self.z[1:] - self.z[:-1]

    def above(self, level: float) -> Mask:
        """The stations on the upper side of a level."""
        return self.z + self.side * LEVEL_TOLERANCE * 1.0001 > level

    def within(self, bottom: float, top: float) -> Mask:
        """The stations inside a band, those at its edges included."""
        return self.above(bottom) & ~self.above(top)

    def reaching(self, level: Real) -> Mask:
        """The stations of every element that reaches above a level, which need not be a station."""
        return np.append(self.z[1:], self.z[-1]) > array(level) + LEVEL_TOLERANCE

    def zone(self, tops: Sequence[float]) -> Index:
        """For each station, which of the zones with these ascending tops it lies in."""
        return np.searchsorted(array(tops[:-1]), self.z + self.side * LEVEL_TOLERANCE * 1.0001)

    def interpolate(self, levels: Sequence[float], values: Sequence[Real]) -> Array:
        """Values per design at ascending levels, linear between them. Two at one level make a step."""
        table = np.concatenate(np.broadcast_arrays(*(np.atleast_2d(value) for value in values)), axis=-1)
        low, at = self.zone(levels[1:]), array(levels)
        share = np.clip((self.z - at[low]) / np.maximum(at[low + 1] - at[low], 1e-12), 0.0, 1.0)
        return table[:, low] + (table[:, low + 1] - table[:, low]) * share

    def at(self, values: Array, level: float) -> Array:
        """Station values read at one level, per design."""
        low = min(int(np.searchsorted(self.z, level, side="right")) - 1, self.z.size - 2)
        share = (level - self.z[low]) / (self.z[low + 1] - self.z[low])
        return values[..., low : low + 1] * (1.0 - share) + values[..., low + 1 : low + 2] * share

    def share_above(self, level: Real) -> Array:
        """The share of each element that lies above a level."""
        return np.clip((self.z[1:] - level) / np.maximum(self.lengths, 1e-12), 0.0, 1.0)

    def integral(self, values: Array) -> Array:
        """Station values integrated over the height, per design."""
        return total(middle(values) * self.lengths)

    def element_at(self, level: float) -> int:
        """The element that carries a point load: the one of no length at that level, or the first or the last."""
        return int(np.clip(np.count_nonzero(~self.above(level)) - 1, 0, self.z.size - 2))


def middle(values: Array) -> Array:
    """Station values at the middle of each element."""
    return 0.5 * (values[..., :-1] + values[..., 1:])
