"""The [liner] section of a study: a flue that stands on the footing, clear of the shell."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from stackopt.evaluators._chimney.flue_model import LiningZone, zone_order_problems
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import CONDUCTIVITY, GRAVITY, LENGTH, PRESSURE, SIZE, STEEL_DENSITY, UNIT_WEIGHT


@dataclass(frozen=True, kw_only=True)
class Liner:
    """A cylinder as high as the shell. Steel is guided by the shell; brick and concrete stand free."""

    material: Annotated[Literal["steel", "brick", "concrete"], Key("What it is made of.")]
    outer_diameter: Annotated[Real, Key("Of its wall.", LENGTH, 0.2, 60)]
    thickness: Annotated[Real | None, Key("Over the whole height, less any corrosion.", SIZE, 0.002, 1)] = None
    zones: Annotated[tuple[LiningZone, ...], Key("In place of one thickness. The last runs to the top.")] = ()
    unit_weight: Annotated[
        Real | None, Key("Needed for brick and concrete.", UNIT_WEIGHT, 5e3, 90e3, absent="that of steel")
    ] = None
    added_weight: Annotated[Real, Key("Insulation and corrosion allowance, per area of wall.", PRESSURE, 0, 1e4)] = 0.0
    guide_spacing: Annotated[Real | None, Key("Of a steel liner: its length between guides.", LENGTH, 1, 500)] = None
    conductivity: Annotated[
        Real | None, Key("Of its wall.", CONDUCTIVITY, 0.02, 60, absent="the shell meets the gas as if unlined")
    ] = None

    @property
    def weight_density(self) -> Real:
        return STEEL_DENSITY * GRAVITY if self.unit_weight is None else self.unit_weight

    def problems(self) -> Iterator[Problem]:
        if (self.thickness is None) == (not self.zones):
            yield Problem("thickness", "give either a thickness or zones")
        walls = {f"zones[{row}].thickness": zone.thickness for row, zone in enumerate(self.zones, 1)}
        for key, wall in ({"thickness": self.thickness} if self.thickness else walls).items():
            if not 0.0 < wall < self.outer_diameter / 2.0:
                yield Problem(key, "must be above zero, and leave a bore")
        yield from zone_order_problems(self.zones)
        if self.material == "steel" and self.guide_spacing is None:
            yield Problem("guide_spacing", "is missing")
        if self.material != "steel" and self.guide_spacing is not None:
            yield Problem("guide_spacing", f"is only for steel; a {self.material} liner stands free")
        if self.material != "steel" and self.unit_weight is None:
            yield Problem("unit_weight", "is missing")
