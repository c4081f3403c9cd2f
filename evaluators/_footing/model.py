"""The [foundation] section of a study."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.sections import CONCRETE_STRENGTHS
from stackopt.evaluators._core.units import INCH, LENGTH, NUMBER, PRESSURE, SIZE, STRESS, UNIT_WEIGHT


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A solid spread footing of even thickness. Bars that are left out are sized."""

    shape: Annotated[Literal["circle", "octagon", "square"], Key("Its plan.")] = "circle"
    width: Annotated[Real, Key("Diameter, or distance across flats.", LENGTH, 1, 120)]
    thickness: Annotated[Real, Key("Of the slab.", LENGTH, 0.3, 15)]
    depth: Annotated[Real, Key("From the ground to its underside.", LENGTH, 0, 30)]
    concrete_strength: Annotated[Real | None, Key("f'c.", STRESS, *CONCRETE_STRENGTHS, absent="that of the shell")] = (
        None
    )
    unit_weight: Annotated[Real, Key("Of its concrete.", UNIT_WEIGHT, 16e3, 30e3)] = 24e3
    cover: Annotated[Real, Key("Clear cover.", SIZE, 0.04, 0.2)] = 3 * INCH
    allowable_bearing: Annotated[Real, Key("Gross pressure allowed under unfactored loads.", PRESSURE, 20e3, 20e6)]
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

    def problems(self) -> Iterator[Problem]:
        for name, bars in (("bottom_bars", self.bottom_bars), ("top_bars", self.top_bars)):
            if bars and bars.counted_area:
                yield Problem(name, 'takes a spacing, such as "25 mm @ 150 mm", not a count')
        if 0.0 < self.soil_unit_weight < 5e3:
            yield Problem("soil_unit_weight", "is lighter than any backfill; give 0 kN/m^3 to leave the backfill out")
