"""Reinforcing bars: catalogue sizes, bars as drawn, and a layer of bars as arrays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array
from stackopt.evaluators._core.units import INCH, MM

STOCK_LENGTH = 12.0  # m: a bar is lapped once in each stock length
LEAST_CLEAR_SPACING = 0.040  # m: twice a 20 mm aggregate


@dataclass(frozen=True, slots=True)
class BarSize:
    name: str
    diameter: float
    area: float


def metric_size(diameter: float) -> BarSize:
    """A round bar of this diameter [m]."""
    diameter = round(diameter, 9)
    return BarSize(f"{diameter / MM:.10g} mm", diameter, math.pi * diameter**2 / 4)


_ASTM_A615 = {
    3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60), 8: (1.0, 0.79),
    9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.00),
}  # fmt: skip
US_SIZES = {number: BarSize(f"#{number}", d * INCH, a * INCH**2) for number, (d, a) in _ASTM_A615.items()}


@dataclass(frozen=True, slots=True)
class BarGroup:
    """Bars of one size, either at a spacing [m] or as a count."""

    size: BarSize
    spacing: float | None = None
    count: int | None = None

    def per_length(self, circumference: Real) -> Real:
        """Bars per metre, where a count is spread over this length [m]."""
        return 1.0 / self.spacing if self.spacing else (self.count or 0) / circumference

    def __str__(self) -> str:
        if self.spacing is None:
            return f"{self.count} x {self.size.name}"
        in_mm = self.spacing / MM
        if self.size.name.startswith("#") and (abs(in_mm - round(in_mm)) > 1e-6 or round(in_mm) % 127 == 0):
            return f"{self.size.name} @ {self.spacing / INCH:.12g} in"
        return f"{self.size.name} @ {self.spacing / MM:.12g} mm"


class Layer(NamedTuple):
    """A layer of bars. Where it has none, the area and the diameters are zero and the spacing is infinite."""

    area: Array  # m²/m
    diameter: Array  # of the largest bar
    smallest: Array  # diameter of the smallest bar
    spacing: Array

    def take(self, index: Index) -> "Layer":
        """The entries at these positions of the last axis."""
        return Layer(*(part[..., index] for part in self))


@dataclass(frozen=True, slots=True)
class Bars:
    """Bars as drawn. Several groups are mixed sizes in one layer; no group means no bars."""

    groups: tuple[BarGroup, ...] = ()

    @property
    def diameter(self) -> float:
        return max((group.size.diameter for group in self.groups), default=0.0)

    @property
    def counted_area(self) -> float:
        """Area [m²] of the groups that are given as a count."""
        return sum(group.size.area * (group.count or 0) for group in self.groups)

    def layer(self, circumference: Real = math.nan) -> Layer:
        """The bars as a layer. A count is spread over the circumference [m]."""
        if not self.groups:
            return Layer(array(0.0), array(0.0), array(0.0), array(np.inf))
        density = [group.per_length(circumference) for group in self.groups]
        area = sum(n * group.size.area for n, group in zip(density, self.groups, strict=True))
        smallest = min(group.size.diameter for group in self.groups)
        return Layer(array(area), array(self.diameter), array(smallest), 1.0 / array(sum(density)))

    def __str__(self) -> str:
        return " + ".join(map(str, self.groups)) or "none"


def least_spacing(diameter: Real) -> Array:
    """Centre spacing [m] that leaves a clear gap beside a lapped pair of bars."""
    return 2.0 * array(diameter) + np.maximum(diameter, LEAST_CLEAR_SPACING)


def smooth_layer(area: Array, least_diameter: float, spacing: float = 0.125) -> Layer:
    """A layer of exactly this area [m²/m], in imaginary bars. It guides a search and never gives a verdict."""
    diameter = np.maximum(np.sqrt(4.0 * area * spacing / np.pi), least_diameter)
    return Layer(area, diameter, diameter, np.full_like(area, spacing))


@dataclass(frozen=True, slots=True)
class Catalogue:
    """The bars that sizing may choose."""

    sizes: tuple[BarSize, ...]
    step: float  # of spacings [m]

    def spaced(self, least_diameter: float, most_spacing: float, closest: int = 4) -> list[BarGroup]:
        """Every size at every spacing, from `closest` steps up, that leaves room for laps."""
        spacings = [round(n * self.step, 9) for n in range(closest, int(most_spacing / self.step + 1e-9) + 1)]
        return [
            BarGroup(size, spacing)
            for size in self.sizes
            for spacing in spacings
            if size.diameter >= least_diameter - 1e-9 and spacing >= least_spacing(size.diameter)
        ]


CATALOGUES = {
    "metric": Catalogue(tuple(metric_size(d * MM) for d in (10, 12, 14, 16, 20, 25, 28, 32, 40)), 25 * MM),
    "US": Catalogue(tuple(US_SIZES[number] for number in range(3, 12)), INCH),
}


def priced_area(group: BarGroup) -> float:
    """Area per metre with a typical lap of 50 diameters: the order in which sizing tries bars."""
    return group.size.area * float(group.per_length(math.nan)) / (1.0 - 50.0 * group.size.diameter / STOCK_LENGTH)


@dataclass(frozen=True, eq=False)
class Ladder:
    """Arrangements of bars from the cheapest up. A rung has one group for each of its layers."""

    rungs: tuple[tuple[BarGroup, ...], ...]
    layers: tuple[Layer, ...]  # arrays over the rungs

    @classmethod
    def of(cls, rungs: Sequence[tuple[BarGroup, ...]]) -> "Ladder":
        ordered = sorted(rungs, key=lambda rung: sum(map(priced_area, rung)))
        layers = [
            Layer(*map(array, zip(*(Bars((group,)).layer() for group in groups), strict=True)))
            for groups in zip(*ordered, strict=True)
        ]
        return cls(tuple(ordered), tuple(layers))

    @property
    def area(self) -> Array:
        return array(sum(layer.area for layer in self.layers))

    def cheapest(self, needed: Array, allowed: Mask | bool = True) -> Index:
        """The first allowed rung with the needed area [m²/m]. Where there is none, the heaviest allowed rung."""
        area = self.area
        enough = (area >= needed[..., None] * (1.0 - 1e-12)) & allowed
        heaviest = np.where(allowed, area, -area).argmax(axis=-1)
        return np.where(enough.any(axis=-1), enough.argmax(axis=-1), heaviest)

    def bars(self, rung: int, layer: int = 0) -> Bars:
        return Bars((self.rungs[rung][layer],))


@cache
def single_ladder(catalogue: Catalogue, least_diameter: float, most_spacing: float, closest: int = 4) -> Ladder:
    """Every single layer within these limits."""
    return Ladder.of([(group,) for group in catalogue.spaced(least_diameter, most_spacing, closest)])
