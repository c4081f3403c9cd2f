"""Families of curves, profiles against height, and the trade-off between two objectives."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from stackopt.evaluators._core.arrays import Array, Mask
from stackopt.results._charts.sheet import FAILING, Caption, Data, Sheet, Style, figure_text, line_style, panel_headings

_CROSS: Style = {"marker": "x", "color": FAILING, "linestyle": "none", "zorder": 3}
_FAINT: Style = {"color": "0.45", "linestyle": ":", "linewidth": 0.9, "zorder": 1.5}
_AT_FOOT: Style = {**_CROSS, "marker": 2, "markersize": 9, "markeredgewidth": 2.0}
_AT_HEAD: Style = {**_AT_FOOT, "marker": 3}
_MOST_MARKERS = 12  # on one line
_MOST_CROSSES = 40
_MOST_UTILISATION = 2.5  # that is shown


def _evenly_on_log_scale(x: Array) -> bool:
    values = np.unique(x[np.isfinite(x)])
    if values.size < 5 or values[0] <= 0.0 or values[-1] < 10.0 * values[0]:
        return False
    return bool(
        np.diff(np.log(values)).std() / math.log(values[-1] / values[0]) < np.diff(values).std() / np.ptp(values)
    )


def _curve(panel: Axes, x: Array, y: Array, passed: Mask, style: Style, joined: bool) -> None:
    """The line runs only between neighbours that both pass."""
    lone = passed & ~np.r_[False, passed[:-1]] & ~np.r_[passed[1:], False]
    marked = lone | (np.arange(x.size) % math.ceil(x.size / _MOST_MARKERS) == 0) | (not joined)
    if not joined:
        style = {**style, "linestyle": "none", "markersize": 4.5 if x.size < 200 else 2.2}
    panel.plot(x, np.where(passed, y, np.nan), **style, markevery=marked.tolist(), gid="passing")
    failing = np.flatnonzero(~passed & np.isfinite(y))
    if joined and failing.size:
        panel.plot(x, y, **_FAINT)
        failing = failing[:: math.ceil(failing.size / _MOST_CROSSES)]
    panel.plot(x[failing], y[failing], **_CROSS, markersize=5 if failing.size < 200 else 2.5, gid="failing")


def _ticks(panel: Axes, x: Array, style: Style, gid: str) -> None:
    """Along the foot or the head of the panel, for failing points that have no place inside it."""
    places = np.unique(x[np.isfinite(x)])
    level = np.full(places.size, float(style is _AT_HEAD))
    panel.plot(places, level, **style, transform=panel.get_xaxis_transform(), gid=gid)


def curves(data: Data, caption: Caption, *, x: str, value: str, lines: str, panels: str, along: str) -> Figure:
    """`value` against `x`. A line joins points in the order of `along`; without it, the points stand alone."""
    headings, in_panel = panel_headings(data, panels)
    sheet = Sheet(caption, headings, data.label(x), data.label(value))
    across, up, order = data.numbers(x), data.numbers(value), data.numbers(along or x)
    family = list(data.split(lines))
    any_joined, of_use = False, value == "max_utilisation"
    cut = of_use and (up > _MOST_UTILISATION).any() and (up <= 1.0).any()
    outside = ~data.passed & (np.isnan(up) | (cut & (up > _MOST_UTILISATION)))
    tick, meaning = (_AT_HEAD, "fails; off the scale") if of_use else (_AT_FOOT, "fails; no value")
    for panel, inside in zip(sheet.panels, in_panel, strict=True):
        for number, (_, on_line) in enumerate(family):
            rows = np.flatnonzero(inside & on_line & np.isfinite(across))
            rows = rows[np.argsort(order[rows], kind="stable")]
            joined = bool(along) and data.units[x] is not None and np.unique(order[rows]).size == rows.size
            if rows.size:
                _curve(panel, across[rows], up[rows], data.passed[rows], line_style(number), joined)
                any_joined |= joined
        _ticks(panel, across[inside & outside], tick, "unknown")
        if of_use:
            panel.axhline(1.0, color=FAILING, linewidth=0.9)
    first = sheet.panels[0]
    if cut:
        first.set_ylim(0.0, _MOST_UTILISATION)
    if data.units[x] is not None and along and _evenly_on_log_scale(across):
        first.set_xscale("log")
        first.xaxis.set(major_formatter=FuncFormatter(figure_text), minor_formatter=NullFormatter())
        first.xaxis.set_major_locator(LogLocator(subs=(1.0, 2.0, 5.0)))
    for panel in sheet.panels:
        data.scale(panel.xaxis, x)
        data.scale(panel.yaxis, value)
    plain: Style = {} if any_joined else {"linestyle": "none"}
    entries: list[tuple[Artist, str]] = [
        (Line2D([], [], **line_style(number, **plain)), text or "passes") for number, (text, _) in enumerate(family)
    ]
    for style, rows_shown, text in ((_CROSS, np.isfinite(up), "fails"), (tick, outside, meaning)):
        if (rows_shown & ~data.passed).any():
            entries.append((Line2D([], [], **style), text))
    sheet.legend(entries if lines or len(entries) > 1 else [], lines)
    return sheet.figure


class Profile(NamedTuple):
    """A value up the height of one point, in the study's units. It is empty where the point is impossible."""

    value: Array
    z: Array


def profiles(
    data: Data, caption: Caption, found: Sequence[Profile], labels: tuple[str, str], *, lines: str, panels: str
) -> Figure:
    """A profile for each row of the data."""
    headings, in_panel = panel_headings(data, panels)
    sheet = Sheet(caption, headings, *labels)
    family = list(data.split(lines))
    for panel, inside in zip(sheet.panels, in_panel, strict=True):
        for number, (_, on_line) in enumerate(family):
            for row in np.flatnonzero(inside & on_line).tolist():
                style = line_style(number) if data.passed[row] else line_style(number, **_FAINT, markerfacecolor="none")
                panel.plot(*found[row], **style, markevery=(0.03 * number, 0.2))
    sheet.panels[0].set_ylim(bottom=0.0)
    entries: list[tuple[Artist, str]] = [
        (Line2D([], [], **line_style(number)), text) for number, (text, _) in enumerate(family) if text
    ]
    sheet.legend(entries + ([] if data.passed.all() else [(Line2D([], [], **_FAINT), "fails")]), lines)
    return sheet.figure


def front(data: Data, caption: Caption, *, x: str, y: str) -> Figure:
    """Passing designs of which none beats another in both objectives, numbered as in their table."""
    sheet = Sheet(caption, [""], data.label(x), data.label(y))
    panel, across, up = sheet.panels[0], data.numbers(x), data.numbers(y)
    panel.plot(across, up, drawstyle="steps-post", **_FAINT)
    panel.plot(across, up, **line_style(0, linestyle="none", markersize=6))
    for number, place in enumerate(zip(across.tolist(), up.tolist(), strict=True), 1):
        panel.annotate(str(number), place, xytext=(5, 5), textcoords="offset points")
    panel.margins(0.08)
    return sheet.figure
