"""The [sweep] section: what varies, what is done at each point, and what is drawn."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from stackopt.evaluators._core.inputs import Key, Problem, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.evaluators._core.units import ANGLE, LEVEL, NUMBER, System
from stackopt.results._errors import InputError
from stackopt.studies._reading.design import height_of
from stackopt.studies._reading.models import read_section
from stackopt.studies._reading.origins import row_names
from stackopt.studies._sweeping.axes import MOST_VALUES, Axis, Target, Targets, flattened, read_axes, read_cases
from stackopt.studies._vary import OptimizeSection

MOST_POINTS = 10_000_000
MOST_SEARCHED = 100_000
_MOST_AXES = 30
_CHART_KEYS = {
    "curves": ("x", "value", "lines", "panels", "at"),
    "contours": ("x", "y", "value", "panels", "at"),
    "governing": ("x", "y", "panels", "at"),
    "profiles": ("value", "lines", "panels", "at"),
    "interaction": ("z", "steel_ratios", "half_angles"),
}


@dataclass(frozen=True, kw_only=True)
class Chart:
    """One design chart. What it leaves out is chosen from the axes, in their order."""

    kind: Annotated[Literal["curves", "contours", "governing", "profiles", "interaction"], Key("What is drawn.")] = (
        "curves"
    )
    title: Annotated[str, Key("Its heading.")] = ""
    value: Annotated[str, Key("The column that is drawn; for profiles, what is drawn against height.")] = ""
    x: Annotated[str, Key("The column along the bottom.")] = ""
    y: Annotated[str, Key("The axis up the side of contours and of the governing map.")] = ""
    lines: Annotated[str, Key("An axis: a line is drawn for each of its values.")] = ""
    panels: Annotated[str, Key("An axis: a panel is drawn for each of its values.")] = ""
    at: Annotated[dict[str, Any], Key("Where other axes are held. Left out, at their middle values.")] = field(
        default_factory=dict
    )
    z: Annotated[float, Key("Level of the section of an interaction chart.", LEVEL, 0, 500)] = 0.0
    steel_ratios: Annotated[
        tuple[float, ...], Key("Vertical steel ratios of an interaction chart.", NUMBER, 0.0025, 0.08, most=8)
    ] = (0.0025, 0.01, 0.02, 0.03, 0.04)
    half_angles: Annotated[
        tuple[float, ...], Key("Half-angles of the opening in an interaction chart.", ANGLE, 0, math.pi / 3, most=9)
    ] = (0.0, math.pi / 18, math.pi / 9, math.pi / 6)

    def problems(self) -> Iterator[Problem]:
        plain = Chart()
        for name in declared(Chart):
            if name not in ("kind", "title", *_CHART_KEYS[self.kind]) and getattr(self, name) != getattr(plain, name):
                yield Problem(name, f"is not a key of {self.kind}, which takes {', '.join(_CHART_KEYS[self.kind])}")
        for name in ("steel_ratios", "half_angles"):
            if not getattr(self, name):
                yield Problem(name, "needs at least one value")


@dataclass(frozen=True, kw_only=True)
class SweepSection:
    """A parametric study."""

    each: Annotated[Literal["check", "optimize", "retrofit"], Key("What is done at each point.")] = "check"
    axes: Annotated[dict[str, Any], Key("A list, or { min, max, count }, for each key or design variable.")] = field(
        default_factory=dict
    )
    cases: Annotated[
        tuple[dict[str, Any], ...], Key("Rows of values that go together, crossed with the axes.", most=MOST_VALUES)
    ] = ()
    sampling: Annotated[Literal["grid", "latin-hypercube", "sobol"], Key("How the axes are covered.")] = "grid"
    samples: Annotated[int | None, Key("Points to draw, unless sampling is a grid.", NUMBER, 1, 1_000_000)] = None
    seed: Annotated[int, Key("The same seed gives the same samples.", NUMBER, 0, 2**31)] = 0
    reinforcement: Annotated[Literal["keep", "size"], Key("Check each point with the given bars, or size them.")] = (
        "keep"
    )
    columns: Annotated[tuple[str, ...], Key("Further results for the table, by name.")] = ()
    export: Annotated[
        tuple[Literal["csv", "xlsx"], ...] | None,
        Key("Copies of the table in the study's units.", absent="csv, and xlsx up to 20,000 points"),
    ] = None
    mark_failures: Annotated[bool, Key("False draws failing points in curves and profiles like any others.")] = True
    charts: Annotated[
        tuple[Chart, ...] | None, Key("The charts to draw; [] for none.", most=60, absent="a set that suits the axes")
    ] = None

    def problems(self) -> Iterator[Problem]:
        if not self.axes and not self.cases:
            yield Problem("axes", 'is missing. List what varies, such as "wind.speed" = ["35 m/s", "45 m/s"]')
        if self.sampling == "grid" and self.samples is not None:
            yield Problem("samples", 'needs sampling = "latin-hypercube" or "sobol"; a grid takes every combination')
        if self.sampling != "grid" and (self.samples is None or not self.axes):
            yield Problem("sampling", "needs both [sweep.axes] and a number of samples")


@dataclass(frozen=True, kw_only=True)
class SweepSettings:
    section: SweepSection
    axes: tuple[Axis, ...]  # the cases first, then as the study lists them
    size: int  # points

    @property
    def sampled(self) -> bool:
        return self.section.sampling != "grid"

    @property
    def targets(self) -> list[Target]:
        return [target for axis in self.axes for target in axis.targets]


def _conflicts(settings: SweepSettings, structure: Structure, design: Any) -> Iterator[Problem]:
    names = [target.name for target in settings.targets]
    keys = [target.name for target in settings.targets if not target.variable]
    for name in dict.fromkeys(names):
        if names.count(name) > 1:
            yield Problem(f"sweep.axes.{name}", "is set by the cases too")
        for inner in keys:
            if name in keys and inner.startswith((f"{name}.", f"{name}[")):
                yield Problem(f"sweep.axes.{inner}", f"is inside {name}, which the sweep sets too")
    variables = list(dict.fromkeys(target.variable for target in settings.targets if target.variable))
    alone = {problem for name in variables for problem in structure.search_problems(design, [name], False)}
    for problem in structure.search_problems(design, variables, False):
        if problem not in alone:  # two variables that set the same thing
            yield Problem(problem.key.replace("optimize.vary", "sweep.axes"), problem.message)
    most = MOST_POINTS if settings.section.each == "check" else MOST_SEARCHED
    if settings.size > most:
        advice = 'Take fewer values, or sample them with sampling = "sobol"'
        yield Problem("sweep.axes", f"give {settings.size:,} points, and the limit is {most:,}. {advice}")


def read_sweep(
    document: Mapping[str, Any], structure: Structure, design: Any, system: System
) -> tuple[SweepSettings | None, list[Problem]]:
    """The settings of [sweep]. Without a usable design, only what needs none is checked."""
    height = height_of(document, structure) or 1.0  # where it has a mistake, that is reported instead
    section, problems = read_section("sweep", document["sweep"], SweepSection, Key(""), height)
    if section is None or design is None:
        return None, problems
    sections = declared(structure.model)
    if section.each == "optimize":
        sections = sections | {"optimize": (OptimizeSection, Key(""))}
    variables = structure.variables(design)
    targets = Targets(document=document, design=design, sections=sections, variables=variables, system=system)
    cases: list[Axis] = []
    axes: list[Axis] = []
    try:
        if section.cases:
            cases.append(read_cases(section.cases, targets, row_names(document["sweep"]["cases"], "case")))
    except ValueError as error:
        lines = error.problems if isinstance(error, InputError) else [str(error)]
        problems += [Problem("sweep.cases", line) for line in lines]
    for name, typed in flattened(section.axes).items():
        try:
            axes += read_axes(name, typed, targets, section.sampling != "grid")
        except ValueError as error:
            problems.append(Problem(f"sweep.axes.{name}", str(error)))
        if len(axes) > _MOST_AXES:
            return None, [*problems, Problem("sweep.axes", f"has more than {_MOST_AXES} axes, which is the limit")]
    size = max(len(section.cases), 1) * (section.samples or math.prod(len(axis.values) for axis in axes))
    settings = SweepSettings(section=section, axes=(*cases, *axes), size=size)
    problems += _conflicts(settings, structure, design)
    return None if problems else settings, problems
