"""A sweep, ready to run: its points, and the columns of its table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._core.units import NUMBER, Unit
from stackopt.results._export import MOST_XLSX_ROWS
from stackopt.results._table import Column
from stackopt.studies._reading.values import suggestion
from stackopt.studies._study import Study, refusal
from stackopt.studies._sweeping.designs import Designs, Recipe
from stackopt.studies._sweeping.measures import STANDARD, measures, profiles
from stackopt.studies._sweeping.overriding import overwritten, searched_over
from stackopt.studies._sweeping.points import Points
from stackopt.studies._sweeping.settings import SweepSettings
from stackopt.studies._vary import Varied

POINT = "point"
_FIXED = {"passed": "flag", "cost": "number", "max_utilisation": "number", "governing": "text"}
_LAST = {"partial": "flag", "reason": "text"}
_OF_EACH: dict[str, dict[str, Unit | None]] = {
    "check": {},
    "optimize": {"evaluations": NUMBER},
    "retrofit": {"strategy": None},
}
_PROBES = 7
_MOST_STATIONS = 20_000  # of all the designs of a batch, which then takes about 50 MB
_MOST_XLSX_UNASKED = 20_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    study: Study
    settings: SweepSettings
    points: Points
    recipe: Recipe
    columns: list[Column]
    units: dict[str, Unit | None]  # of each column; None for text and flags
    profiles: dict[str, Unit]  # what can be drawn against height
    known: list[str]  # every result that the table could hold
    searched: list[str]  # the columns of the variables that a search chooses
    warnings: list[str]

    @property
    def exports(self) -> tuple[str, ...]:
        asked = self.settings.section.export
        return ("csv", "xlsx")[: 1 + (self.settings.size <= _MOST_XLSX_UNASKED)] if asked is None else asked


def _probes(study: Study, recipe: Recipe, points: Points, size: int) -> Iterator[Evaluation]:
    """The study's own design and then some points, which show what results there are to ask for."""
    yield recipe.structure.evaluate(study._design)
    for point in points.take(sorted({(size - 1) * n // (_PROBES - 1) for n in range(_PROBES)})):
        with suppress(Exception):  # its row will say what is wrong with it
            yield recipe.structure.evaluate(Designs(recipe).design(point))


def _still_varied(study: Study, settings: SweepSettings) -> list[Varied]:
    """The entries of [optimize.vary] that the sweep leaves to the search."""
    from stackopt.studies._optimize import search_settings  # Optuna is slow to import

    search = search_settings(study)
    fixed = list(dict.fromkeys(target.variable for target in settings.targets if target.variable))
    varied = [entry for entry in search.varied if entry.name not in fixed]
    problems = list(study._structure.search_problems(study._design, [*fixed, *(e.name for e in varied)], False))
    if not varied:
        problems.append(Problem("optimize.vary", 'has nothing that the sweep does not fix; use each = "check"'))
    if len(search.objectives) > 1:
        problems.append(Problem("optimize.objective", "must be one objective in a sweep; an axis can run over several"))
    if problems:
        raise refusal(study._source, problems)
    return varied


def _sizes_bars(study: Study, recipe: Recipe) -> bool:
    if recipe.each == "optimize":
        return bool(study._search and not study._search.keep_bars)
    return recipe.each == "check" and not recipe.keep_bars


def _ignored(study: Study, recipe: Recipe) -> Iterator[str]:
    """A warning where sweep.reinforcement cannot do what it says."""
    if recipe.each != "check" and "reinforcement" in study._document["sweep"]:
        instead = " A search follows optimize.reinforcement." * (recipe.each == "optimize")
        yield f'sweep.reinforcement has no effect: it is for each = "check".{instead}'
    elif not recipe.keep_bars and getattr(study._design, "standing", False):
        yield "sweep.reinforcement has no effect: a chimney that stands ([[damage]] or [retrofit]) keeps its bars."


def plan_of(study: Study) -> Plan:
    """Raises InputError for a sweep that cannot run."""
    settings = study._sweep
    if settings is None:
        message = 'is missing. List what varies under [sweep.axes], such as "wind.speed" = ["35 m/s", "45 m/s"]'
        raise refusal(study._source, [Problem("sweep", message)])
    section, points, recipe = settings.section, Points(settings, study.units), Recipe.of(study, settings)
    if section.each == "retrofit":
        from stackopt.studies._retrofit import unrepaired  # Optuna is slow to import

        unrepaired(study)
    varied = _still_varied(study, settings) if section.each == "optimize" else []
    variables = study._structure.variables(study._design)
    chosen = {label: variables[entry.name].key.unit for entry in varied for label in entry.labels}
    units: dict[str, Unit | None] = {POINT: NUMBER, **{target.name: target.unit for target in settings.targets}}
    kinds: dict[str, Any] = {POINT: "count", **_FIXED, **_LAST, "evaluations": "count"}
    problems = [
        Problem(f"sweep.axes.{name}", "is also the name of a result; sweep the keys inside it")
        for name in units
        if name in (*_FIXED, *STANDARD)
    ]
    problems += overwritten(settings, recipe, sizes_bars=_sizes_bars(study, recipe))

    charted = [name for c in section.charts or () if c.kind != "profiles" for name in (c.x, c.value) if name]
    wanted = {*section.columns, *charted} - {*units, *chosen, *kinds}
    lines = {chart.value for chart in section.charts or () if chart.kind == "profiles" and chart.value}
    known: dict[str, Unit] = {}
    along_height: dict[str, Unit] = {}
    stations = 1
    for evaluation in _probes(study, recipe, points, settings.size):
        stations = max(stations, evaluation.z.size)
        known = {name: value.unit for name, value in measures(evaluation).items()} | known
        along_height |= {name: value.unit for name, value in profiles(evaluation).items()}
        if wanted <= known.keys() and lines <= along_height.keys():
            break
    for name in section.columns:
        if name in wanted and name not in known:
            problems.append(Problem("sweep.columns", f'"{name}" is not a result. {suggestion(name, known)}'))
    if "xlsx" in (section.export or ()) and settings.size > MOST_XLSX_ROWS:
        problems.append(Problem("sweep.export", f"an xlsx sheet holds only {MOST_XLSX_ROWS:,} rows; use csv"))
    if problems:
        raise refusal(study._source, problems)

    asked = dict.fromkeys((*STANDARD, *section.columns, *charted))
    results = {name: known[name] for name in asked if name in known and name not in (*units, *chosen, *kinds)}
    units |= {"passed": None, "cost": known["cost"], "max_utilisation": NUMBER, "governing": None, **chosen, **results}
    units |= {**_OF_EACH[section.each], **dict.fromkeys(_LAST)}
    return Plan(
        study=study,
        settings=settings,
        points=points,
        recipe=replace(recipe, measures=["cost", *results], batch=min(_MOST_STATIONS // stations + 1, recipe.batch)),
        columns=[
            Column(name, kinds.get(name, "number" if unit else "text"), unit.si if unit else "")
            for name, unit in units.items()
        ],
        units=units,
        profiles=along_height,
        known=list(known),
        searched=list(chosen),
        warnings=[*(searched_over(settings, recipe, varied) if varied else ()), *_ignored(study, recipe)],
    )
