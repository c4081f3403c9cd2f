"""Which columns and points each chart of a sweep shows. All of it is settled before the sweep runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem
from stackopt.studies._reading.values import suggestion
from stackopt.studies._study import refusal
from stackopt.studies._sweeping.axes import CASE, Axis, flattened
from stackopt.studies._sweeping.plan import Plan
from stackopt.studies._sweeping.settings import Chart

Item = TypeVar("Item")

_MOST_ASKED = 12  # lines, or panels
_MOST_UNASKED = {"lines": 7, "panels": 4}
_MOST_SEARCHED_CHARTS = 3


@dataclass(kw_only=True)
class View:
    """A chart with nothing left open."""

    chart: Chart
    along: str = ""  # the column in whose order a curve joins its points; empty for loose points
    gridded: bool = False  # x and y span a full grid
    places: dict[str, list[int]] = field(default_factory=dict)  # the values shown along each axis that is cut down
    notes: list[str] = field(default_factory=list)


def _spread(items: Sequence[Item], most: int) -> list[Item]:
    return [items[n] for n in np.unique(np.linspace(0, len(items) - 1, most).round().astype(int)).tolist()]


class _Chooser:
    """Gives each axis a part in one chart, or holds it at one value. Raises ValueError for what cannot be drawn."""

    def __init__(self, plan: Plan, chart: Chart) -> None:
        self.plan, self.view, self.sampled = plan, View(chart=chart), plan.settings.sampled
        self.owners = {target.name: axis for axis in plan.settings.axes for target in axis.targets}
        named = [chart.x, chart.y, chart.lines, chart.panels, *flattened(chart.at, ends=())]
        used = {self.owners[name].name for name in named if name in self.owners}
        self.free = [axis for axis in plan.settings.axes if axis.name not in used and len(axis.values) != 1]

    def cells(self, name: str) -> dict[int, Any]:
        """A column's value at each place that is still shown along its axis."""
        axis = self.owners[name]
        column = [target.name for target in axis.targets].index(name)
        return {n: axis.values[n][column].cell for n in self.view.places.get(axis.name, range(len(axis.values)))}

    def keep(self, name: str, kept: Sequence[Any]) -> None:
        self.view.places[self.owners[name].name] = [n for n, cell in self.cells(name).items() if cell in kept]

    def words(self, name: str, cell: Any) -> str:
        unit = self.plan.units[name]
        return unit.text(cell, self.plan.study.units) if unit else str(cell)

    def distinct(self, name: str) -> bool:
        """Whether this column alone tells the places of its axis apart."""
        cells = list(self.cells(name).values())
        return None not in cells and len(set(cells)) == len(cells)

    def column(self, axis: Axis) -> str:
        """The column that stands for an axis. For cases without names, it is the first that tells them apart."""
        if axis.name != CASE or axis.values[0][0].cell != "1":
            return axis.name
        return next((t.name for t in axis.targets if t.unit and self.distinct(t.name)), CASE)

    def take(self, *, number: bool = False) -> str:
        """The column of the next axis that has no part yet; if asked, one of numbers comes first."""
        if not self.free:
            return ""
        ranked = sorted(self.free, key=lambda axis: number and self.plan.units[self.column(axis)] is None)
        self.free.remove(ranked[0])
        return self.column(ranked[0])

    def require(self, role: str, name: str, known: Sequence[str]) -> None:
        if not name:
            raise ValueError(f"the sweep has no axis left for {role}")
        if name not in known:
            raise ValueError(f'{role} cannot be "{name}". {suggestion(name, known)}')

    def hold(self, name: str, typed: Any) -> None:
        self.require("a key of at", name, list(self.owners))
        if self.sampled and self.owners[name].name != CASE:
            raise ValueError(f"at cannot hold {name}, which is sampled")
        wanted = next(t for t in self.owners[name].targets if t.name == name).read(typed).cell
        cells = [cell for cell in dict.fromkeys(self.cells(name).values()) if cell is not None]
        if isinstance(wanted, float) and cells:
            nearest = min(cells, key=lambda cell: abs(cell - wanted))
            wanted = nearest if abs(nearest - wanted) <= 1e-3 * abs(wanted) else wanted
        if wanted not in cells:
            listed = ", ".join(self.words(name, cell) for cell in _spread(cells, _MOST_ASKED)) if cells else "none"
            raise ValueError(f"at: {name} is never {typed}. Its values include {listed}")
        self.keep(name, [wanted])
        self.view.notes.append(f"{name} = {self.words(name, wanted)}.")

    def family(self, role: str) -> str:
        """The column of the lines or of the panels, cut down to as many values as can be read."""
        asked = getattr(self.view.chart, role)
        if not (name := asked or ("" if self.sampled else self.take())):
            return ""
        self.require(role, name, [column for column, axis in self.owners.items() if axis.span is None])
        cells = list(dict.fromkeys(self.cells(name).values()))
        if len(cells) > (most := _MOST_ASKED if asked else _MOST_UNASKED[role]):
            if self.sampled and self.owners[name].name != CASE:
                raise ValueError(f"{role}: {name} has more than {most} values")
            self.keep(name, _spread(cells, most))
            self.view.notes.append(f"{most} of the {len(cells):,} values of {name} are drawn.")
        return name

    def curves(self, chart: Chart) -> Chart:
        x = chart.x or self.take(number=True)
        self.require("x", x, list(self.plan.units))
        along = x if x in self.owners else self.take(number=True)
        self.view.along = "" if self.sampled else along
        return replace(chart, x=x, lines=self.family("lines"), panels=self.family("panels"))

    def profiles(self, chart: Chart) -> Chart:
        if self.sampled or self.plan.recipe.each != "check":
            raise ValueError('profiles need a grid or cases, and each = "check"')
        if not chart.value:
            raise ValueError(f"profiles need a value: {', '.join(self.plan.profiles)}")
        self.require("value", chart.value, list(self.plan.profiles))
        return replace(chart, lines=self.family("lines"), panels=self.family("panels"))

    def two_axes(self, chart: Chart) -> Chart:
        x = chart.x or self.take(number=True)
        y = chart.y or self.take(number=True)
        for role, name in (("x", x), ("y", y)):
            self.require(role, name, list(self.owners))
        if x == y or (chart.panels in self.owners and self.owners[chart.panels] in (self.owners[x], self.owners[y])):
            raise ValueError("x, y and panels must each have an axis of their own")
        apart = not self.sampled and self.owners[x] is not self.owners[y]
        self.view.gridded = apart and self.distinct(x) and self.distinct(y)
        smooth = all(self.plan.units[name] and len(self.cells(name)) > 1 for name in (x, y))
        if chart.kind == "contours" and not (self.view.gridded and smooth):
            raise ValueError("contours need a grid, with two or more numbers along both x and y")
        panels = self.family("panels")
        if self.view.gridded and (shared := self.overlaid(x, y, panels)):
            raise ValueError(f"several cases have the same {shared}, and one would hide another; name {CASE} instead")
        return replace(chart, x=x, y=y, panels=panels)

    def overlaid(self, *shown: str) -> str:
        """The column of the cases, if there is one, by which a map holds or parts them without telling them apart."""
        named = [name for name in (*shown, *flattened(self.view.chart.at, ends=())) if name in self.owners]
        named = [name for name in named if self.owners[name].name == CASE]
        places = list(zip(*(self.cells(name).values() for name in named), strict=True))
        return named[0] if len(set(places)) < len(places) else ""

    def interaction(self, chart: Chart) -> View:
        design = self.plan.study._design
        if not isinstance(design, Chimney):
            raise ValueError("an interaction chart is for a concrete chimney")
        if design.damage or design.repairs:
            raise ValueError("an interaction chart shows a sound section, so it is not drawn with damage or repairs")
        if chart.z > design.shell.height + LEVEL_TOLERANCE:
            raise ValueError("z is above the top of the shell")
        return self.view

    def settled(self) -> View:
        chart = self.view.chart
        if chart.kind == "interaction":
            return self.interaction(chart)
        for name, typed in flattened(chart.at, ends=()).items():
            self.hold(name, typed)
        if chart.kind in ("curves", "contours"):
            chart = replace(chart, value=chart.value or "cost")
            shown = [name for name, unit in self.plan.units.items() if unit or chart.kind == "curves"]
            self.require("value", chart.value, list(dict.fromkeys(shown + self.plan.known)))
        self.view.chart = {"curves": self.curves, "profiles": self.profiles}.get(chart.kind, self.two_axes)(chart)
        roles = [getattr(self.view.chart, role) for role in ("x", "y", "lines", "panels")]
        for axis in () if self.sampled else self.plan.settings.axes:
            if axis in self.free or len(axis.values) == 1:
                middle = self.cells(name := self.column(axis))[(len(axis.values) - 1) // 2]
                self.keep(name, [middle])
                self.view.notes.append(f"{name} = {self.words(name, middle)}.")
            elif axis.name == CASE and CASE not in roles:
                others = [t.name for t in axis.targets[1:] if t.name not in roles]
                self.view.notes += [f"The cases also set {', '.join(others)}."] if others else []
        if self.sampled and self.free:
            self.view.notes.append(f"Also varying: {', '.join(axis.name for axis in self.free)}.")
        return self.view


def _default_charts(plan: Plan) -> Iterator[Chart]:
    at_base = [name for name in plan.searched if plan.units[name] and ("[" not in name or name.endswith("[1]"))]
    values = ["steel", *at_base[:_MOST_SEARCHED_CHARTS]] if plan.recipe.each == "optimize" else ["max_utilisation"]
    yield from (Chart(value=value) for value in ("cost", *values))
    yield from (Chart(kind="contours"), Chart(kind="governing"), Chart(kind="interaction"))


def views_of(plan: Plan) -> list[View]:
    """The study's charts, or those of the default set that suit its axes."""
    asked, views, problems = plan.settings.section.charts, [], []
    for number, chart in enumerate(_default_charts(plan) if asked is None else asked, 1):
        try:
            views.append(_Chooser(plan, chart).settled())
        except ValueError as error:
            problems += [] if asked is None else [Problem(f"sweep.charts[{number}]", str(error))]
    if problems:
        raise refusal(plan.study._source, problems)
    return views
