"""A sweep's charts, from the rows of its table that each one shows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from stackopt.evaluators._core.units import LENGTH
from stackopt.results._charts import curves, interaction, maps
from stackopt.results._charts.sheet import Caption, Data, save
from stackopt.results._table import Table, heading
from stackopt.studies._sweeping.designs import Designs
from stackopt.studies._sweeping.measures import profiles
from stackopt.studies._sweeping.plan import POINT, Plan
from stackopt.studies._sweeping.rows import IMPOSSIBLE, UNSOLVED
from stackopt.studies._sweeping.settings import Chart
from stackopt.studies._sweeping.views import View

_MOST_SAMPLES = 3000  # drawn in one chart
_EACH = {
    "check": "Each point is one design, checked.",
    "optimize": "Each point is the best passing design that a search found.",
    "retrofit": "Each point is the cheapest passing repair that was found.",
}


def data_of(plan: Plan, table: Table, view: View) -> Data:
    """The rows that a chart shows. Only the parts that hold them are read."""
    chart, parts = view.chart, plan.points.parts
    roles = (POINT, "passed", "governing", chart.x, chart.y, chart.value, chart.lines, chart.panels, view.along)
    names = [name for name in dict.fromkeys(roles) if name in plan.units]
    numbers = plan.points.numbers(view.places, _MOST_SAMPLES)
    pieces: dict[str, list[Any]] = {name: [] for name in names}
    holders, firsts = np.unique(numbers // len(parts[0]), return_index=True)
    for part, inside in zip(holders.tolist(), np.split(numbers, firsts[1:]), strict=True):
        for name, cells in table.read(part, names, inside - parts[part][0])[0].items():
            pieces[name].append(np.array(cells, dtype=float if plan.units[name] else object))
    columns = {name: np.concatenate(found) for name, found in pieces.items()}
    if plan.recipe.each != "check":  # a nearest miss is no answer, so its numbers are not drawn
        for name in columns.keys() - {POINT, "max_utilisation", *(target.name for target in plan.settings.targets)}:
            if plan.units[name]:
                columns[name] = np.where(columns["passed"].astype(bool), columns[name], np.nan)
    return Data(columns=columns, units=plan.units, system=plan.study.units)


def _profiles(plan: Plan, data: Data, caption: Caption, chart: Chart) -> Figure:
    """The table holds no profiles, so the few points that are drawn are evaluated again."""
    unit, system, found = plan.profiles[chart.value], plan.study.units, []
    points = plan.points.take((data.columns[POINT] - 1).astype(int).tolist())
    for point, governing in zip(points, data.columns["governing"], strict=True):
        found.append(curves.Profile(np.empty(0), np.empty(0)))
        if governing not in (IMPOSSIBLE, UNSOLVED):
            evaluation = plan.recipe.structure.evaluate(Designs(plan.recipe).design(point))
            if profile := profiles(evaluation).get(chart.value):
                _, factor, offset = unit.shown(system)
                values = np.broadcast_to(np.ravel(profile.value), evaluation.z.shape)
                found[-1] = curves.Profile((values - offset) / factor, evaluation.z / LENGTH.shown(system).factor)
    labels = heading(chart.value, unit, system), heading("level", LENGTH, system)
    return curves.profiles(data, caption, found, labels, lines=chart.lines, panels=chart.panels)


def _unplaced(data: Data, chart: Chart) -> str:
    """A note on the points that have no place on a chart, such as a failed search when x is one of its results."""
    names = [name for name in (chart.x, chart.y) if name and data.units[name]]
    missing = np.isnan([data.numbers(name) for name in names]).any(axis=0) & np.ones_like(data.passed)
    if not missing.any():
        return ""
    counts = f"{missing.sum():,} of the points, {(missing & ~data.passed).sum():,} of them FAILING"
    return f"Not drawn, for want of a value of {' or '.join(names)}: {counts}."


def title_of(chart: Chart) -> str:
    value = {"cost": "Cost", "max_utilisation": "Greatest utilisation"}.get(chart.value, chart.value)
    titles = {
        "curves": f"{value} against {chart.x}",
        "contours": f"{value} over {chart.x} and {chart.y}",
        "governing": "The check that governs",
        "profiles": f"{value} against height",
        "interaction": "Axial load and bending strength of the shell",
    }
    return chart.title or titles[chart.kind]


def figure_of(plan: Plan, table: Table, view: View, in_part: bool) -> Figure:
    chart, study = view.chart, plan.study
    caption = Caption(title=title_of(chart), note=f"{study.name}.")
    if chart.kind == "interaction":
        section = interaction.Section.of(study._design, chart.z)
        return interaction.interaction(section, caption, study.units, chart.steel_ratios, chart.half_angles)
    notes = [*view.notes, _EACH[plan.recipe.each]]
    if (samples := plan.settings.section.samples or 0) > _MOST_SAMPLES:
        notes.append(f"The first {_MOST_SAMPLES:,} of {samples:,} samples are drawn.")
    if in_part:
        notes.insert(0, "PARTIAL: the study leaves sections out, so their checks were not made.")
    data, x, panels = data_of(plan, table, view), chart.x, chart.panels
    if chart.kind == "governing" and plan.recipe.each == "optimize":
        notes.append("Several checks bind at an optimum; the one nearest its limit is shown.")
    if unplaced := _unplaced(data, chart):
        notes.append(unplaced)
    if chart.kind in ("curves", "profiles") and not plan.settings.section.mark_failures and not data.passed.all():
        failing = (~data.passed).sum()
        notes.insert(0, f"{failing:,} of these {data.passed.size:,} points FAIL a check, and are not marked.")
        data = replace(data, columns={**data.columns, "passed": np.ones_like(data.passed)})
    caption = caption.adding(" ".join([*notes, "Check any design that is read from between the points."]))
    if chart.kind == "curves":
        return curves.curves(data, caption, x=x, value=chart.value, lines=chart.lines, panels=panels, along=view.along)
    if chart.kind == "contours":
        return maps.contours(data, caption, x=x, y=chart.y, value=chart.value, panels=panels)
    if chart.kind == "governing":
        return maps.governing(data, caption, x=x, y=chart.y, panels=panels, gridded=view.gridded)
    return _profiles(plan, data, caption, chart)


def draw_charts(plan: Plan, table: Table, views: Sequence[View], folder: Path, in_part: bool) -> list[dict[str, str]]:
    """Write each chart, and give its name and title."""
    drawn: dict[str, str] = {}
    for view in views:
        words = re.findall(r"[a-z0-9]+", f"{view.chart.kind} {view.chart.value[:60]}".lower())
        name = next(name for n in range(len(views)) if (name := "-".join(words + [str(n + 1)] * (n > 0))) not in drawn)
        save(folder, name, partial(figure_of, plan, table, view, in_part))
        drawn[name] = title_of(view.chart)
    return [{"name": name, "title": title} for name, title in drawn.items()]
