"""The [lining], [flue] and [thermal] sections of a study."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Key, Problem
from stackopt.evaluators._core.units import (
    CONDUCTIVITY,
    FILM,
    FLOW,
    GRADIENT,
    LENGTH,
    LEVEL,
    SIZE,
    SPEED,
    TEMPERATURE,
    UNIT_WEIGHT,
    ZERO_CELSIUS,
)

_AIR = (ZERO_CELSIUS - 70.0, ZERO_CELSIUS + 60.0)


@dataclass(frozen=True, kw_only=True)
class Corbels:
    """Rings that carry the lining in lifts. The lowest lift stands on the footing."""

    spacing: Annotated[float | None, Key("Height of each lift.", LENGTH, 1, 500, layout=True)] = None
    levels: Annotated[tuple[float, ...], Key("Their levels, in place of a spacing.", LEVEL, 0, 500)] = ()
    projection: Annotated[Real, Key("From the inner face of the shell.", SIZE, 0.05, 2)]
    depth: Annotated[Real, Key("At the face of the shell.", SIZE, 0.1, 3)]
    cover: Annotated[Real | None, Key("Clear cover.", SIZE, 0.02, 0.15, absent="that of the shell")] = None
    bars: Annotated[Bars | None, Key("Top tension bars, at a spacing. Left out, they are sized.")] = None
    ties: Annotated[Bars | None, Key("Horizontal ties, at a spacing. Left out, they are sized.")] = None

    def at(self, height: float) -> list[float]:
        """The level of each ring in a shell of this height."""
        if self.spacing is None:
            return sorted(self.levels)
        return [self.spacing * n for n in range(1, math.ceil((height - 2.0 * LEVEL_TOLERANCE) / self.spacing))]

    def problems(self) -> Iterator[Problem]:
        if (self.spacing is None) == (not self.levels):
            yield Problem("spacing", "give either a spacing or levels")
        for name, bars in (("bars", self.bars), ("ties", self.ties)):
            if bars and bars.counted_area:
                yield Problem(name, 'takes a spacing, such as "12 mm @ 150 mm", not a count')


@dataclass(frozen=True, kw_only=True)
class LiningZone:
    """The lining's thickness in one height zone."""

    top: Annotated[float, Key("It starts at the top of the zone below.", LEVEL, 0, 500)]
    thickness: Annotated[Real, Key("Zero where the shell is unlined.", SIZE, 0, 1)]


def zone_order_problems(zones: tuple[LiningZone, ...]) -> Iterator[Problem]:
    tops = [0.0, *(zone.top for zone in zones)]
    for row in range(1, len(tops)):
        if tops[row] <= tops[row - 1] + LEVEL_TOLERANCE:
            yield Problem(f"zones[{row}].top", "must be above the top of the zone below")


@dataclass(frozen=True, kw_only=True)
class Lining:
    """A lining that follows the shell. It adds weight but no stiffness."""

    type: Annotated[
        Literal["none", "bonded", "insulated", "unventilated-gap", "ventilated-gap"], Key("Its construction.")
    ]
    thickness: Annotated[Real | None, Key("Over the whole height.", SIZE, 0.003, 1)] = None
    zones: Annotated[tuple[LiningZone, ...], Key("In place of one thickness. Above the last, it is unlined.")] = ()
    unit_weight: Annotated[Real | None, Key("A density is accepted.", UNIT_WEIGHT, 1e3, 90e3)] = None
    conductivity: Annotated[Real | None, Key("Cb. Needed with a gas temperature.", CONDUCTIVITY, 0.02, 60)] = None
    gap: Annotated[Real | None, Key("Between lining and shell: air, or insulation.", SIZE, 0, 3)] = None
    insulation_conductivity: Annotated[Real | None, Key("Cs, of an insulated gap.", CONDUCTIVITY, 0.01, 2)] = None
    insulation_unit_weight: Annotated[
        Real | None,
        Key("Of an insulated gap.", UNIT_WEIGHT, 0, 20e3, absent="any insulation is left out of the weight"),
    ] = None
    corbels: Annotated[Corbels | None, Key("Without them the lining bears evenly on the shell.")] = None

    @property
    def space(self) -> Real:
        """The gap [m]."""
        return 0.0 if self.gap is None or self.type == "bonded" else self.gap

    def problems(self) -> Iterator[Problem]:
        if self.type == "none":
            return
        if (self.thickness is None) == (not self.zones):
            yield Problem("thickness", "give either a thickness or zones")
        if self.unit_weight is None:
            yield Problem("unit_weight", "is missing")
        if self.type == "bonded" and self.gap:
            yield Problem("gap", 'a bonded lining has none; leave it out, or use type = "unventilated-gap"')
        if self.type != "bonded" and not self.gap:
            yield Problem("gap", f'is needed by type = "{self.type}"')
        elif self.type == "ventilated-gap" and self.space < thermal.LEAST_VENTILATED_GAP - 1e-9:
            yield Problem("gap", 'ACI 307 credits ventilation only from 100 mm; use type = "unventilated-gap"')
        yield from zone_order_problems(self.zones)


@dataclass(frozen=True, kw_only=True)
class Flue:
    """What the gas needs."""

    min_bore: Annotated[Real | None, Key("Least clear diameter, at any level.", LENGTH, 0.1, 60)] = None
    gas_flow: Annotated[Real | None, Key("Actual volume flow, at the gas temperature.", FLOW, 0.01, 2e4)] = None
    min_exit_velocity: Annotated[Real | None, Key("Needs gas_flow.", SPEED, 0.1, 60)] = None
    max_exit_velocity: Annotated[Real | None, Key("Needs gas_flow.", SPEED, 0.5, 100)] = None

    def problems(self) -> Iterator[Problem]:
        low, high = self.min_exit_velocity, self.max_exit_velocity
        if self.gas_flow is None and (low or high):
            yield Problem("gas_flow", "is needed to check the exit velocity")
        if low and high and low > high:
            yield Problem("min_exit_velocity", "is above max_exit_velocity")
        if not (self.min_bore or low or high):
            yield Problem("min_bore", "is missing: give it, or gas_flow with a limit on the exit velocity")


@dataclass(frozen=True, kw_only=True)
class Thermal:
    """Either the gas and air temperatures, or a measured drop through the wall."""

    wall_gradient: Annotated[Real | None, Key("Measured drop Tx through the concrete.", GRADIENT, 0, 400)] = None
    gas_temperature: Annotated[Real | None, Key("The highest.", TEMPERATURE, ZERO_CELSIUS, 1700)] = None
    air_temperature: Annotated[Real | None, Key("The lowest.", TEMPERATURE, *_AIR)] = None
    gas_film_coefficient: Annotated[Real | None, Key("Ki: convection and radiation.", FILM, 2, 1000)] = None
    gap_coefficient: Annotated[
        Real | None, Key("Kr or Ks across an air gap.", FILM, 0.5, 500, absent="from the gas temperature")
    ] = None
    air_film_coefficient: Annotated[Real, Key("Ko, outside the shell.", FILM, 2, 200)] = thermal.OUTER_FILM
    concrete_conductivity: Annotated[Real, Key("Cc.", CONDUCTIVITY, 0.3, 5)] = thermal.CONCRETE_CONDUCTIVITY
    max_air_temperature: Annotated[Real, Key("For the hottest the concrete gets.", TEMPERATURE, *_AIR)] = (
        ZERO_CELSIUS + 30.0
    )
    max_concrete_temperature: Annotated[
        Real | None, Key("Limit on the inner face.", TEMPERATURE, ZERO_CELSIUS + 30.0, ZERO_CELSIUS + 400.0)
    ] = None

    def problems(self) -> Iterator[Problem]:
        if self.wall_gradient is not None:
            if self.gas_temperature is not None:
                yield Problem("wall_gradient", "give either this or gas_temperature")
            return
        for name in ("gas_temperature", "air_temperature", "gas_film_coefficient"):
            if getattr(self, name) is None:
                yield Problem(name, "is missing: it is needed unless wall_gradient is given")
        if self.gas_temperature and self.air_temperature and self.gas_temperature < self.air_temperature:
            yield Problem("gas_temperature", "is below air_temperature")
