"""The [foundation] section of a study."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.sections import CONCRETE_STRENGTHS
from stackopt.evaluators._core.units import FORCE, INCH, LENGTH, NUMBER, PER_VOLUME, PRESSURE, SIZE, STRESS, UNIT_WEIGHT


@dataclass(frozen=True, kw_only=True)
class Piles:
    """Equal vertical piles, spread evenly under the footing, which becomes their cap."""

    rows: Annotated[
        int, Key("Square cap: piles each way. Other caps: piles on a radius, the centre one included.", NUMBER, 2, 12)
    ]
    diameter: Annotated[Real, Key("Of one pile.", LENGTH, 0.2, 3)]
    length: Annotated[Real, Key("Below the cap.", LENGTH, 3, 100)]
    edge_distance: Annotated[Real, Key("From the centre of an outer pile to the cap's edge.", LENGTH, 0.2, 10)]
    compression_capacity: Annotated[Real, Key("Ultimate, of one pile within the group.", FORCE, 1e4, 1e8)]
    tension_capacity: Annotated[Real, Key("Ultimate, likewise; 0 for a pile that takes none.", FORCE, 0, 1e8)]
    lateral_capacity: Annotated[Real | None, Key("Ultimate, likewise.", FORCE, 1e3, 1e8)] = None
    safety_factor: Annotated[Real, Key("On each capacity, under unfactored loads.", NUMBER, 1.5, 5)] = 2.5
    modulus: Annotated[Real, Key("Of the pile, for soil-structure interaction.", STRESS, 5e9, 220e9)] = 25e9
    price: Annotated[Real, Key("With boring and bars.", PER_VOLUME, 0, 1e9)] = 450.0

    def problems(self) -> Iterator[Problem]:
        if self.edge_distance < self.diameter / 2.0:
            yield Problem("edge_distance", "is less than the pile's radius; it runs from the pile's centre")

    def line(self, shape: str) -> Array:
        """The piles on a line across the cap, in spacings from its centre."""
        count = self.rows if shape == "square" else 2 * self.rows - 1
        return np.arange(count, dtype=np.float64) - (count - 1) / 2.0

    def layout(self, shape: str) -> tuple[Array, Array]:
        """x and y of every pile, in spacings: a square grid, or one at the centre and 6, 12, 18… on circles."""
        if shape == "square":
            x, y = np.meshgrid(self.line(shape), self.line(shape))
            return x.ravel(), y.ravel()
        rings = [k * np.exp(2j * np.pi * np.arange(6 * k) / (6 * k)) for k in range(1, self.rows)]
        places = np.concatenate([np.zeros(1), *rings])
        return places.real, places.imag

    def spacing(self, footing: "Footing") -> Array:
        """Between neighbours [m]; NaN where the edge distance leaves no room."""
        return positive(footing.width / 2.0 - self.edge_distance) / self.line(footing.shape)[-1]


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A solid footing of even thickness, on the soil or on piles. Bars that are left out are sized."""

    shape: Annotated[Literal["circle", "octagon", "square"], Key("Its plan.")] = "circle"
    width: Annotated[Real, Key("Diameter, or distance across flats.", LENGTH, 1, 120)]
    thickness: Annotated[Real, Key("Of the slab.", LENGTH, 0.3, 15)]
    depth: Annotated[Real, Key("From the ground to its underside.", LENGTH, 0, 30)]
    concrete_strength: Annotated[Real | None, Key("f'c.", STRESS, *CONCRETE_STRENGTHS, absent="that of the shell")] = (
        None
    )
    unit_weight: Annotated[Real, Key("Of its concrete.", UNIT_WEIGHT, 16e3, 30e3)] = 24e3
    cover: Annotated[Real, Key("Clear cover.", SIZE, 0.04, 0.2)] = 3 * INCH
    allowable_bearing: Annotated[
        Real | None, Key("Gross pressure allowed under unfactored loads. Needed without piles.", PRESSURE, 20e3, 20e6)
    ] = None
    soil_unit_weight: Annotated[Real, Key("Of the backfill; 0 to leave it out.", UNIT_WEIGHT, 0, 26e3)] = 18e3
    friction: Annotated[Real, Key("Friction coefficient under the base.", NUMBER, 0.1, 1)] = 0.4
    overturning_factor: Annotated[Real, Key("Least safety factor against overturning.", NUMBER, 1.5, 5)] = 1.5
    sliding_factor: Annotated[Real, Key("Least safety factor against sliding.", NUMBER, 1, 5)] = 1.5
    min_contact: Annotated[Real, Key("Least share of the width that stays on the soil.", NUMBER, 0.25, 1)] = 0.5
    minimum_steel: Annotated[
        Literal["beam", "slab"], Key("Least bottom steel: ACI 318's for beams (200 psi / fy), or for slabs (0.0018).")
    ] = "beam"
    bottom_bars: Annotated[Bars | None, Key('Each way, in each layer: "32 mm @ 150 mm".')] = None
    bottom_layers: Annotated[int, Key("Layers of the given bottom bars.", NUMBER, 1, 4)] = 1
    top_bars: Annotated[Bars | None, Key("Each way, in each layer.")] = None
    top_layers: Annotated[int, Key("Layers of the given top bars.", NUMBER, 1, 4)] = 1
    piles: Annotated[Piles | None, Key("They carry everything; the soil under the cap then carries nothing.")] = None

    @property
    def backfill(self) -> Real:
        """The weight [Pa] of the soil on the slab."""
        return np.maximum(self.depth - self.thickness, 0.0) * self.soil_unit_weight

    def problems(self) -> Iterator[Problem]:
        if self.piles is None and self.allowable_bearing is None:
            yield Problem("allowable_bearing", "is missing")
        if self.piles and self.piles.edge_distance >= self.width / 2.0:
            yield Problem("piles.edge_distance", "is half the width or more, which leaves no room for the piles")
        for name, bars in (("bottom_bars", self.bottom_bars), ("top_bars", self.top_bars)):
            if bars and bars.counted_area:
                yield Problem(name, 'takes a spacing, such as "25 mm @ 150 mm", not a count')
        if 0.0 < self.soil_unit_weight < 5e3:
            yield Problem("soil_unit_weight", "is lighter than any backfill; give 0 kN/m^3 to leave the backfill out")
