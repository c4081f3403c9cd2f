"""A concrete chimney as a study describes it. Values are SI, and levels run up from the top of the footing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Annotated

from stackopt.evaluators._chimney.flue_model import Flue, Lining, Thermal
from stackopt.evaluators._chimney.liner_model import Liner
from stackopt.evaluators._chimney.repair_model import Damage, Product, Repair, Retrofit
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.analysis import Analysis
from stackopt.evaluators._codes.loads import SeismicCode, WindCode
from stackopt.evaluators._codes.registry import SEISMIC_CODES, WIND_CODES
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Key, Problem
from stackopt.evaluators._core.sections import CONCRETE_STRENGTHS, Attachment, Carbon, Prices, Rebar
from stackopt.evaluators._core.units import ANGLE, INCH, LENGTH, LEVEL, NUMBER, SIZE, STRESS, UNIT_WEIGHT
from stackopt.evaluators._footing.model import Footing


@dataclass(frozen=True, kw_only=True)
class Station:
    """The shell at one level."""

    z: Annotated[float, Key("Its level.", LEVEL, 0, 500)]
    outer_diameter: Annotated[Real, Key("Outside diameter.", LENGTH, 0.3, 80)]
    thickness: Annotated[Real, Key("Of the wall.", SIZE, 0.05, 3)]

    def problems(self) -> Iterator[Problem]:
        if self.thickness >= self.outer_diameter / 2.0:
            wall, diameter = SIZE.text(float(self.thickness)), LENGTH.text(float(self.outer_diameter))
            yield Problem("thickness", f"a wall {wall} thick leaves no bore in a shell of outer diameter {diameter}")


@dataclass(frozen=True, kw_only=True)
class Shell:
    """The concrete shell."""

    height: Annotated[float, Key("Above the top of the footing.", LENGTH, 5, 500, layout=True)]
    cover: Annotated[Real, Key("Clear cover to the hoops.", SIZE, 0.01, 0.15)] = 2 * INCH
    stations: Annotated[
        tuple[Station, ...], Key("From base to top; linear between. Two at one level make a step.", most=2000)
    ]
    max_slenderness: Annotated[Real | None, Key("Limit on height over base diameter.", NUMBER, 3, 60)] = None

    def problems(self) -> Iterator[Problem]:
        levels = [station.z for station in self.stations]
        if len(levels) < 2:
            yield Problem("stations", "needs at least the base and the top")
            return
        if levels[0] > LEVEL_TOLERANCE:
            yield Problem("stations[1].z", f"the first station must be the base, at 0 m, not {LENGTH.text(levels[0])}")
        if abs(levels[-1] - self.height) > LEVEL_TOLERANCE:
            top, height = LENGTH.text(levels[-1], digits=7), LENGTH.text(self.height, digits=7)
            yield Problem(
                f"stations[{len(levels)}].z",
                f'the last station is at {top}, but the top is at {height}; "100 %" is the top',
            )
        for row, (low, high) in enumerate(pairwise(levels), 2):
            if high < low:
                yield Problem(f"stations[{row}].z", "is below the station before it")
            elif high - low <= LEVEL_TOLERANCE and (
                row in (2, len(levels)) or high - levels[row - 3] <= LEVEL_TOLERANCE
            ):
                yield Problem(f"stations[{row}].z", "repeats a level; only a step inside the shell takes two stations")


@dataclass(frozen=True, kw_only=True)
class Concrete:
    """The shell's concrete."""

    strength: Annotated[Real, Key("f'c.", STRESS, *CONCRETE_STRENGTHS)]
    unit_weight: Annotated[Real, Key("With its bars. A density is accepted.", UNIT_WEIGHT, 20e3, 30e3)] = 24e3
    modulus: Annotated[Real | None, Key("Ec.", STRESS, 8e9, 60e9, absent="57,000 √f'c in psi")] = None

    @property
    def ec(self) -> Real:
        return aci318_08.modulus(self.strength) if self.modulus is None else self.modulus


@dataclass(frozen=True, kw_only=True)
class Zone:
    """The bars of one height zone. Spacings are measured on the wall's mean circle."""

    bottom: Annotated[float | None, Key("If given, it must be the top of the zone below.", LEVEL, 0, 500)] = None
    top: Annotated[float, Key("It starts at the top of the zone below.", LEVEL, 0, 500)]
    vertical_outer: Annotated[Bars | None, Key('"25 mm @ 150 mm", "#8 @ 6 in" or "134 x #8"; + joins sizes.')] = None
    vertical_inner: Annotated[Bars | None, Key("The inner layer.")] = None
    vertical_central: Annotated[Bars | None, Key("An old single layer at mid-wall.")] = None
    hoop_outer: Annotated[Bars | None, Key('A size at a spacing, or "none".')] = None
    hoop_inner: Annotated[Bars | None, Key("The inner layer.")] = None
    hoop_central: Annotated[Bars | None, Key("An old single layer at mid-wall.")] = None

    def problems(self) -> Iterator[Problem]:
        for way in ("vertical", "hoop"):
            outer, inner, central = (getattr(self, f"{way}_{face}") for face in ("outer", "inner", "central"))
            if central is not None and (outer is not None or inner is not None):
                yield Problem(f"{way}_central", f"is a single layer; leave out {way}_outer and {way}_inner")
            elif central is None and outer is None:
                yield Problem(f"{way}_outer", f'is missing: give it or {way}_central, with "none" for no bars')
            elif outer is not None and not outer.groups and inner is not None and inner.groups:
                yield Problem(f"{way}_outer", f"has no bars, while {way}_inner has; use {way}_central for one layer")
        for name in ("hoop_outer", "hoop_inner", "hoop_central"):
            if (bars := getattr(self, name)) and bars.counted_area:
                yield Problem(name, 'takes a spacing, such as "12 mm @ 200 mm", not a count')


@dataclass(frozen=True, kw_only=True)
class Opening:
    """A hole in the shell. Extra bars that are left out are sized."""

    name: Annotated[str, Key("What it is.")] = ""
    bottom: Annotated[float, Key("Level of its sill.", LEVEL, 0, 500)]
    height: Annotated[float, Key("Its height.", LENGTH, 0.05, 60, layout=True)]
    width: Annotated[Real, Key("Its width, as a chord of the mean circle.", LENGTH, 0.05, 40)]
    azimuth: Annotated[float, Key("Bearing of its centre.", ANGLE, -6.2832, 6.2832, layout=True)] = 0.0
    side_bars: Annotated[Bars | None, Key('Extra vertical bars at each side: "8 x 25 mm".')] = None
    head_bars: Annotated[Bars | None, Key("Extra horizontal bars above it, and again below.")] = None
    corner_bars: Annotated[Bars | None, Key("Diagonal bars at each corner.")] = None

    @property
    def top(self) -> float:
        return self.bottom + self.height

    def problems(self) -> Iterator[Problem]:
        for name in ("side_bars", "head_bars", "corner_bars"):
            if (bars := getattr(self, name)) and any(group.spacing for group in bars.groups):
                yield Problem(name, 'takes a count, such as "8 x 25 mm", not a spacing')


@dataclass(frozen=True, kw_only=True)
class Chimney:
    """A free-standing, circular, cast-in-place reinforced-concrete chimney."""

    shell: Annotated[Shell, Key("The concrete shell.")]
    concrete: Annotated[Concrete, Key("The shell's concrete.")]
    rebar: Annotated[Rebar, Key("Reinforcing steel.")]
    reinforcement: Annotated[tuple[Zone, ...], Key("Bars by zone. Left out, they are sized.", most=1000)] = ()
    openings: Annotated[tuple[Opening, ...], Key("Holes in the shell.", most=40)] = ()
    attachments: Annotated[tuple[Attachment, ...], Key("Platforms and other weights.")] = ()
    lining: Annotated[Lining | None, Key("A lining that the shell carries.", absent="none")] = None
    liner: Annotated[Liner | None, Key("In place of a lining: a flue that stands on the footing.")] = None
    flue: Annotated[Flue | None, Key("Limits on the bore.")] = None
    thermal: Annotated[Thermal | None, Key("Temperatures.")] = None
    wind: Annotated[WindCode | None, Key("The wind.", options=WIND_CODES)] = None
    seismic: Annotated[SeismicCode | None, Key("The earthquake.", options=SEISMIC_CODES)] = None
    analysis: Annotated[Analysis, Key("Settings of the analysis.")] = field(default_factory=Analysis)
    foundation: Annotated[Footing | None, Key("The footing.")] = None
    prices: Annotated[Prices, Key("Unit prices.")] = field(default_factory=Prices)
    carbon: Annotated[Carbon, Key("Embodied carbon.")] = field(default_factory=Carbon)
    damage: Annotated[tuple[Damage, ...], Key("What an inspection found, by height zone.")] = ()
    frcm: Annotated[tuple[Product, ...], Key("FRCM products on offer.", most=20)] = ()
    repairs: Annotated[tuple[Repair, ...], Key("A repair scheme, by height zone.", most=500)] = ()
    retrofit: Annotated[Retrofit | None, Key("What a repair must achieve, and its prices.")] = None
    redesigned: bool = False  # a search has changed the shell, so it is new work whatever else the study has

    @property
    def standing(self) -> bool:
        """Whether the chimney is already paid for, so that only its repair is priced."""
        return bool(self.damage or self.retrofit)

    @property
    def existing(self) -> bool:
        """Whether the wall and its bars exist and are kept, so that the detailing rules only warn."""
        return bool((self.standing or self.repairs) and self.reinforcement and not self.redesigned)

    @property
    def built_lining(self) -> Lining | None:
        return self.lining if self.lining and self.lining.type != "none" else None

    def opening_name(self, index: int) -> str:
        return self.openings[index].name or f"opening {index + 1}"
