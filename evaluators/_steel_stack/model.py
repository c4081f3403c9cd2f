"""A steel stack as a study describes it. Values are SI, and levels run up from the top of the footing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated

from stackopt.evaluators._codes.analysis import Analysis
from stackopt.evaluators._codes.choice import range_problems
from stackopt.evaluators._codes.en1991_1_4.wind import LOG_DECREMENT, ROUGHNESS, En1991Wind
from stackopt.evaluators._codes.en1993_1_1 import MODULUS
from stackopt.evaluators._codes.en1993_1_6 import Fabrication
from stackopt.evaluators._codes.en1993_1_9 import DETAIL_CATEGORY
from stackopt.evaluators._codes.loads import SeismicCode
from stackopt.evaluators._codes.registry import SEISMIC_CODES
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Key, Problem, declared
from stackopt.evaluators._core.sections import Attachment, Carbon, Prices, Rebar
from stackopt.evaluators._core.units import FORCE, LENGTH, LEVEL, LINE_FORCE, MPA, NUMBER, PER_MASS, SIZE, STRESS
from stackopt.evaluators._footing.model import Footing

_PRICES = {name: key for name, (_, key) in declared(Prices).items()}


@dataclass(frozen=True, kw_only=True)
class Course:
    """A length of shell of one plate."""

    top: Annotated[float, Key("It starts at the top of the course below.", LEVEL, 0, 500)]
    plate: Annotated[Real, Key("Thickness as built.", SIZE, 0.002, 0.1)]


@dataclass(frozen=True, kw_only=True)
class Shell:
    """The unstiffened cylinder."""

    height: Annotated[float, Key("Above the top of the footing.", LENGTH, 5, 200, layout=True)]
    diameter: Annotated[Real, Key("Outside the plate.", LENGTH, 0.3, 15)]
    courses: Annotated[tuple[Course, ...], Key("From base to top.", most=40)]
    corrosion_allowance: Annotated[Real, Key("Thickness lost in service, both faces together.", SIZE, 0, 0.01)]
    fabrication: Annotated[Fabrication, Key("Tolerance class of EN 1993-1-6; A is the best.")] = "C"
    cladding: Annotated[Real, Key("Thickness of outer insulation, which the wind meets.", SIZE, 0, 0.5)] = 0.0
    added_weight: Annotated[Real, Key("Insulation, lining and ladder, along the height.", LINE_FORCE, 0, 2e5)] = 0.0

    def problems(self) -> Iterator[Problem]:
        reached = 0.0
        for row, course in enumerate(self.courses, 1):
            if course.top <= reached + LEVEL_TOLERANCE:
                yield Problem(f"courses[{row}].top", f"must be above the course below, at {LENGTH.text(reached)}")
            if course.plate <= self.corrosion_allowance:
                yield Problem(f"courses[{row}].plate", "is no thicker than the corrosion allowance")
            reached = course.top
        if abs(reached - self.height) > LEVEL_TOLERANCE:
            top, height = LENGTH.text(reached, digits=7), LENGTH.text(self.height, digits=7)
            yield Problem("courses", f'end at {top}, but the top is at {height}; "100 %" is the top')


@dataclass(frozen=True, kw_only=True)
class Steel:
    """The plate."""

    yield_strength: Annotated[Real, Key("fy, cold, of the thickest plate.", STRESS, 150 * MPA, 500 * MPA)]
    modulus: Annotated[Real, Key("E, cold.", STRESS, 180e9, 220e9)] = MODULUS
    hot_yield_strength: Annotated[Real | None, Key("At the wall's temperature.", STRESS, 40 * MPA, 500 * MPA)] = None
    hot_modulus: Annotated[Real | None, Key("Likewise.", STRESS, 100e9, 220e9, absent="the wall is not hot")] = None
    detail_category: Annotated[Real, DETAIL_CATEGORY]

    def problems(self) -> Iterator[Problem]:
        if (self.hot_yield_strength is None) != (self.hot_modulus is None):
            missing = "hot_modulus" if self.hot_modulus is None else "hot_yield_strength"
            yield Problem(missing, "is missing: a hot wall needs both its strength and its modulus")
        for name in ("yield_strength", "modulus"):
            if (hot := getattr(self, f"hot_{name}")) is not None and hot > getattr(self, name):
                yield Problem(f"hot_{name}", f"is above the cold {name}")


@dataclass(frozen=True, kw_only=True)
class Anchors:
    """A ring of evenly spaced bolts."""

    count: Annotated[int, Key("Of bolts.", NUMBER, 4, 400)]
    offset: Annotated[Real, Key("From the outside of the plate to the bolt circle.", SIZE, 0.02, 1)]
    resistance: Annotated[Real, Key("Design tension of one bolt with its anchorage.", FORCE, 1e3, 1e7)]


@dataclass(frozen=True, kw_only=True)
class SteelWind(En1991Wind):
    """EN 1991-1-4, with the surface and the damping of an unlined, welded stack."""

    roughness: Annotated[Real, ROUGHNESS] = 0.2e-3
    log_decrement: Annotated[Real, LOG_DECREMENT] = 0.012


@dataclass(frozen=True, kw_only=True)
class SteelAnalysis(Analysis):
    """Mesh, modes, second order and deflection limits."""

    second_order_stiffness: Annotated[Real, Key("Share of the stiffness for P-Δ.", NUMBER, 0.05, 1)] = 1.0
    deflection_ratio: Annotated[Real, Key("Height over the wind deflection allowed.", NUMBER, 25, 5000)] = 50.0
    max_amplitude: Annotated[Real, Key("Cross-wind amplitude allowed, over the diameter.", NUMBER, 0.01, 0.3)] = 0.1


@dataclass(frozen=True, kw_only=True)
class SteelPrices:
    """Unit prices, placed. The defaults are illustrative, in US dollars."""

    currency: Annotated[str, _PRICES["currency"]] = Prices.currency
    steel: Annotated[Real, Key("Structural steel, erected.", PER_MASS, 0, 1e7)] = 5.0

    def problems(self) -> Iterator[Problem]:
        return Prices(currency=self.currency).problems()


@dataclass(frozen=True, kw_only=True)
class StackPrices(SteelPrices):
    """Unit prices, placed. The defaults are illustrative, in US dollars."""

    rebar: Annotated[Real, _PRICES["rebar"]] = Prices.rebar
    foundation_concrete: Annotated[Real, _PRICES["foundation_concrete"]] = Prices.foundation_concrete
    excavation: Annotated[Real, _PRICES["excavation"]] = Prices.excavation

    @property
    def of_footing(self) -> Prices:
        return Prices(rebar=self.rebar, foundation_concrete=self.foundation_concrete, excavation=self.excavation)


@dataclass(frozen=True, kw_only=True)
class SteelCarbon:
    """Embodied carbon in kgCO2e per kg. The defaults are after the ICE database, version 3."""

    steel: Annotated[Real, Key("Structural steel. The default is that of plate.", NUMBER, 0, 10)] = 2.46


@dataclass(frozen=True, kw_only=True)
class StackCarbon(SteelCarbon, Carbon):
    """Embodied carbon in kgCO2e per kg. The defaults are after the ICE database, version 3."""


@dataclass(frozen=True, kw_only=True)
class SteelStack:
    """A free-standing, circular, welded steel stack."""

    shell: Annotated[Shell, Key("The steel shell.")]
    steel: Annotated[Steel, Key("Its plate.")]
    attachments: Annotated[tuple[Attachment, ...], Key("Platforms, dampers and other weights.")] = ()
    wind: Annotated[SteelWind | None, Key("The wind.", options={"en1991-1-4": SteelWind})] = None
    seismic: Annotated[SeismicCode | None, Key("The earthquake.", options=SEISMIC_CODES)] = None
    analysis: Annotated[SteelAnalysis, Key("Settings of the analysis.")] = field(default_factory=SteelAnalysis)
    anchors: Annotated[Anchors | None, Key("The anchor bolts.")] = None
    foundation: Annotated[Footing | None, Key("The footing.")] = None
    rebar: Annotated[Rebar | None, Key("The footing's bars.")] = None
    prices: Annotated[StackPrices, Key("Unit prices.")] = field(default_factory=StackPrices)
    carbon: Annotated[StackCarbon, Key("Embodied carbon.")] = field(default_factory=StackCarbon)


def stack_problems(stack: SteelStack) -> Iterator[Problem]:
    """Conflicts between the sections of a lone design."""
    height = stack.shell.height
    yield from range_problems(height, stack.wind, stack.seismic, stack.foundation)
    for row, item in enumerate(stack.attachments, 1):
        if item.z > height + LEVEL_TOLERANCE:
            yield Problem(f"attachments[{row}].z", f"is above the shell, which is {LENGTH.text(height)} high")
    if stack.foundation and stack.rebar is None:
        yield Problem("rebar", "is missing, and the footing needs it")
    if stack.foundation and stack.foundation.concrete_strength is None:
        yield Problem("foundation.concrete_strength", "is missing; a steel stack has no other concrete")
