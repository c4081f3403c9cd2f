"""The [[damage]], [[frcm]], [[repairs]] and [retrofit] sections of a study."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.sections import CONCRETE_STRENGTHS
from stackopt.evaluators._core.units import (
    AGE,
    CORROSION_RATE,
    FIBRE_AREA,
    GRAVITY,
    LENGTH,
    LEVEL,
    NUMBER,
    PER_AREA,
    PER_LENGTH,
    PER_VOLUME,
    SIZE,
    STRESS,
    TEMPERATURE,
    UNIT_WEIGHT,
    YEAR,
    ZERO_CELSIUS,
)

MOST_PLIES = 12
LEAST_JACKET = 0.150


@dataclass(frozen=True, kw_only=True)
class Damage:
    """What an inspection found in one height zone, all round the shell."""

    name: Annotated[str, Key("A label for the zone.")] = ""
    bottom: Annotated[float, Key("Where it starts.", LEVEL, 0, 500)]
    top: Annotated[float, Key("Where it ends.", LEVEL, 0, 500)]
    sound_wall: Annotated[Real, Key("Sound share of the thickness, from the inner face.", NUMBER, 0.01, 1)] = 1.0
    vertical_steel_loss: Annotated[Real, Key("Share of the area that is lost.", NUMBER, 0, 1)] = 0.0
    hoop_steel_loss: Annotated[Real, Key("Share of the area that is lost.", NUMBER, 0, 1)] = 0.0
    hoops_bonded: Annotated[bool, Key("Unbonded hoops count only once grouted.")] = True
    corrosion_rate: Annotated[Real, Key("Corrosion current of the bars.", CORROSION_RATE, 0, 1)] = 0.0


@dataclass(frozen=True, kw_only=True)
class Product:
    """An FRCM system with a two-way mesh. Its properties come from clevis-grip coupons, not the dry fibre."""

    name: Annotated[str, Key("How repairs and results name it.")]
    fibre: Annotated[Literal["carbon", "pbo", "glass", "basalt", "aramid"], Key("Sets the creep-rupture limit.")]
    fibre_area: Annotated[Real, Key("Of one ply, in one direction.", FIBRE_AREA, 5e-6, 1e-3)]
    modulus: Annotated[Real, Key("Cracked, on the fibre area.", STRESS, 1e9, 400e9)]
    ultimate_strain: Annotated[Real, Key("Mean of the coupons.", NUMBER, 0.001, 0.15)]
    strain_deviation: Annotated[Real, Key("Its standard deviation.", NUMBER, 0, 0.05)]
    mortar_thickness: Annotated[Real, Key("Of each coat: under, between and over the plies.", SIZE, 0.001, 0.04)]
    mortar_unit_weight: Annotated[Real, Key("A density is accepted.", UNIT_WEIGHT, 8e3, 28e3)] = 2050.0 * GRAVITY
    development_length: Annotated[float, Key("To anchor a ply.", SIZE, 0.15, 3, layout=True)] = 0.3
    max_temperature: Annotated[
        Real | None, Key("Service limit, on the outer face.", TEMPERATURE, ZERO_CELSIUS + 20, ZERO_CELSIUS + 600)
    ] = None
    applied: Annotated[Literal["cold", "hot"], Key("Whether the chimney is shut down or running.")] = "cold"
    first_ply_price: Annotated[Real, Key("With surface preparation and two coats.", PER_AREA, 0, 1e9)] = 220.0
    extra_ply_price: Annotated[Real, Key("Each further ply and coat.", PER_AREA, 0, 1e9)] = 110.0

    def problems(self) -> Iterator[Problem]:
        if self.strain_deviation >= self.ultimate_strain:
            yield Problem("strain_deviation", "is not below ultimate_strain, which leaves no design strain")
        if not self.name.strip():
            yield Problem("name", "is empty")


@dataclass(frozen=True, kw_only=True)
class Jacket:
    """A new outer ring with one central layer of bars, dowelled to the footing and to sound concrete."""

    thickness: Annotated[Real, Key("At least 150 mm.", SIZE, LEAST_JACKET, 1.5)]
    vertical: Annotated[Bars, Key("Its vertical bars, at a spacing.")]
    hoop: Annotated[Bars, Key("Its hoops, at a spacing.")]
    concrete_strength: Annotated[Real | None, Key("f'c.", STRESS, *CONCRETE_STRENGTHS, absent="that of the shell")] = (
        None
    )

    def problems(self) -> Iterator[Problem]:
        for name, bars in (("vertical", self.vertical), ("hoop", self.hoop)):
            if bars.counted_area or not bars.groups:
                yield Problem(name, 'takes bars at a spacing, such as "16 mm @ 200 mm"')


@dataclass(frozen=True, kw_only=True)
class Repair:
    """The repair of one height zone.

    In a search's batch, `grout` and the plies are columns.
    """

    bottom: Annotated[float, Key("Where it starts.", LEVEL, 0, 500)]
    top: Annotated[float, Key("Where it ends.", LEVEL, 0, 500)]
    grout: Annotated[bool, Key("Restores concrete and bond where there is damage, never lost steel.")] = False
    frcm: Annotated[str, Key("The name of a product under [[frcm]].")] = ""
    vertical_plies: Annotated[int, Key("Plies that count vertically.", NUMBER, 0, MOST_PLIES)] = 0
    hoop_plies: Annotated[int, Key("Plies that count as hoops. The greater number is laid.", NUMBER, 0, MOST_PLIES)] = 0
    jacket: Annotated[Jacket | None, Key("A concrete jacket. Its zones must run up from the base.")] = None

    def whole_plies(self) -> "Repair":
        """One design of a batch, with the types that a study has."""
        return replace(
            self, grout=bool(self.grout), vertical_plies=round(self.vertical_plies), hoop_plies=round(self.hoop_plies)
        )

    def problems(self) -> Iterator[Problem]:
        if (self.vertical_plies or self.hoop_plies) and not self.frcm:
            yield Problem("frcm", "is missing: name the product of these plies")
        if self.jacket and (self.vertical_plies or self.hoop_plies):
            yield Problem("jacket", "cannot share a zone with plies")


@dataclass(frozen=True, kw_only=True)
class Retrofit:
    """What a repair must achieve, what it may be, and its prices. The default prices are illustrative US dollars."""

    service_life: Annotated[Real, Key("From the inspection. Repairs are sized for its end.", AGE, 0, 200 * YEAR)] = 0.0
    age: Annotated[Real, Key("The time after the inspection at which `check` looks.", AGE, 0, 400 * YEAR)] = 0.0
    max_plies: Annotated[int, Key("Most plies that a search may lay.", NUMBER, 1, MOST_PLIES)] = 4
    zone_height: Annotated[float, Key("Longest zone of a searched repair.", LENGTH, 1, 500, layout=True)] = 5.0
    min_height: Annotated[float | None, Key("Allows shortening, down to this.", LEVEL, 5, 500)] = None
    shorten_to: Annotated[float | None, Key("A given shortening: the new height.", LEVEL, 5, 500)] = None
    pitting_factor: Annotated[
        Real, Key("Diameter lost per depth of attack: 2 even, 4 to 8 pitting.", NUMBER, 2, 10)
    ] = 2.0
    corrosion_rate_after_repair: Annotated[
        Real | None, Key("Where grouted or jacketed.", CORROSION_RATE, 0, 1, absent="as before the repair")
    ] = None
    grout_price: Annotated[Real, Key("On the damaged outer face.", PER_AREA, 0, 1e9)] = 150.0
    access_price: Annotated[Real, Key("For each metre of the height reached.", PER_LENGTH, 0, 1e10)] = 1500.0
    demolition_price: Annotated[Real, Key("Of shell and lining.", PER_VOLUME, 0, 1e10)] = 900.0
    mortar_carbon: Annotated[Real, Key("kgCO2e per kg of mortar or grout.", NUMBER, 0, 2)] = 0.20
