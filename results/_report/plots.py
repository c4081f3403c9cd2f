"""Plots of one design. Each function yields captioned figures, and none where the design has nothing to show."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from stackopt.evaluators._core.arrays import Array
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.result import CheckResult, Curve, worst_by_name
from stackopt.evaluators._core.units import FORCE, LENGTH, MOMENT, System
from stackopt.results._figures import PAGE_WIDTH, amount, figure_text, shown, titled

Figures: TypeAlias = Iterator[tuple[str, Figure]]

BLUE, RED, GREY = "#1f5fa8", "#cf222e", "0.45"
MOST_USE = 3.0  # a greater utilisation is drawn here, so that it does not flatten the rest
_ACTIONS = {
    "wind_along": "along-wind",
    "wind_across": "across-wind",
    "wind_combined": "along and across",
    "seismic": "earthquake",
}
DASHES = ("-", "--", "-.", ":")  # so that a grey print can be read
MARKERS = "osD^v<>PX*hp"
_LEGEND: dict[str, Any] = {"fontsize": 7.5, "frameon": False, "columnspacing": 0.9, "handletextpad": 0.4}
_MODES_DRAWN = 3
_LONG_NUMBER = 2e4  # from which a narrow panel has room for two ticks only
MOST_PANELS = 4
_MOST_CURVES = 12
_LEVELS_OF_A_LINE = 20  # a check made at fewer levels, or member by member, is drawn as points
_FLEXURE = "shell.flexure"
_LEFT, _BELOW, _KEY_ROW = 0.85, 0.48, 0.25  # inches: for the y axis, for the x axis, and for a key under it
KEY_COLUMN = 1.85  # inches for a key of checks or strategies


def action_name(name: str) -> str:
    return _ACTIONS.get(name, name.replace("_", " "))


def label_x(axes: Axes, title: str, ticks: int = 3) -> None:
    """A title, and few enough ticks for long numbers to stand apart."""
    axes.set_xlabel(title)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10], min_n_ticks=2))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda number, _: figure_text(number, 6)))
    axes.tick_params(labelsize=8)


def label_y(axes: Axes, title: str) -> None:
    axes.set_ylabel(title)
    axes.tick_params(labelsize=8)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda number, _: figure_text(number, 6)))


def sheet(
    count: int, height: float, *, right: float = 0.25, key: bool = False, titles: bool = False, shared: bool = True
) -> tuple[Figure, list[Axes]]:
    """Panels side by side. Their margins are given, in inches, since measuring them would double a figure's time.

    Args:
        key: Leave room for `key_below`.
        shared: The panels have one y axis.
    """
    figure = Figure(figsize=(PAGE_WIDTH, height), layout="none")  # type: ignore[arg-type]
    gap = 0.28 if shared else _LEFT + 0.2
    margins = {
        "left": _LEFT / PAGE_WIDTH,
        "right": 1.0 - right / PAGE_WIDTH,
        "bottom": (_BELOW + _KEY_ROW * key) / height,
        "top": 1.0 - (0.25 if titles else 0.08) / height,
        "wspace": gap * count / (PAGE_WIDTH - _LEFT - right - gap * (count - 1)),
    }
    return figure, list(figure.subplots(1, count, sharey=shared, squeeze=False, gridspec_kw=margins)[0])


def key_below(figure: Figure, lines: Sequence[Line2D], place: Any = "lower center") -> None:
    figure.legend(handles=list(lines), loc=place, ncols=len(lines), borderaxespad=0.0, **_LEGEND)


def key_beside(axes: Axes) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0), **_LEGEND)


def by_height(count: int, height: float, result: CheckResult, system: System, **room: Any) -> tuple[Figure, list[Axes]]:
    """A `sheet` whose panels share the levels of a design."""
    figure, panels = sheet(count, height, **room)
    top = float(shown(result._z.max(), LENGTH, system))
    panels[0].set(ylabel=titled("Level", LENGTH, system), ylim=(-0.015 * top, 1.015 * top))
    return figure, panels


def response(result: CheckResult, system: System) -> Figures:
    shapes = result._profiles.get("mode shapes")
    count = (shapes is not None) + 2 * bool(result.actions)
    if not count:
        return
    figure, panels = by_height(count, 4.0, result, system, key=True)
    captions = []
    if shapes is not None:
        modes = panels.pop(0)
        for n, (shape, period) in enumerate(zip(np.asarray(shapes.value)[:_MODES_DRAWN], result.periods, strict=False)):
            with np.errstate(all="ignore"):
                scaled = shape / shape[np.abs(shape).argmax()]
            modes.plot(scaled, shown(result._z, LENGTH, system), DASHES[n], color="0.15", label=f"{period:.3g} s")
        label_x(modes, "Mode shape [largest = 1]")
        modes.set_xlim(-1.1, 1.1)
        key_below(figure, modes.lines, "lower left")
        captions.append("The first modes, with their periods.")
    if result.actions:
        for axes, (effect, unit) in zip(panels, (("shear", FORCE), ("moment", MOMENT)), strict=True):
            for (name, action), dash in zip(result.actions.items(), cycle(DASHES)):
                levels = shown(action["z"], LENGTH, system)
                axes.plot(shown(action[effect], unit, system), levels, dash, label=action_name(name))
            label_x(axes, titled(effect.capitalize(), unit, system))
            axes.set_xlim(left=0.0)
        key_below(figure, panels[-1].lines, "lower right")
        captions.append("Shear and moment of each lateral load: unfactored, first order, as magnitudes.")
    yield " ".join(captions), figure


def spectrum(result: CheckResult) -> Figures:
    acceleration = getattr(getattr(result._design, "seismic", None), "acceleration", None)
    periods = np.array([period for period in result.periods if np.isfinite(period)])
    if not callable(acceleration) or not periods.size:
        return
    figure, (axes,) = sheet(1, 2.4)
    span = np.sort(np.concatenate([np.linspace(1e-3, max(1.3 * periods.max(), 1.0), 300), periods]))
    axes.plot(span, np.ravel(acceleration(span)), color=BLUE)
    marked = np.ravel(acceleration(periods))
    axes.plot(periods, marked, "o", color=RED, markersize=4, clip_on=False)
    rising = np.ravel(acceleration(1.05 * periods)) > marked
    for n in range(min(periods.size, _MODES_DRAWN)):
        clear = (5, -7) if rising[n] else (2, 5)  # of the line
        axes.annotate(f"T{n + 1}", (periods[n], marked[n]), xytext=clear, textcoords="offset points", fontsize=8)
    axes.margins(y=0.2)
    axes.set(xlabel="Period [s]", ylabel="Design acceleration [g]", xlim=(0.0, span[-1]), ylim=(0.0, None))
    yield "The design spectrum of the study, and the period of each mode on a fixed base.", figure


def is_line(curve: Curve) -> bool:
    return not curve.places and curve.z.size >= _LEVELS_OF_A_LINE


def spanning(result: CheckResult) -> dict[str, Curve]:
    """The checks that are made at several levels, the most used first."""
    curves = [(name, curve) for name, curve in result._curves.items() if np.ptp(curve.z) > 0.0]
    return dict(sorted(curves, key=lambda named: -named[1].utilisation.max()))


def strength_curves(result: CheckResult) -> dict[str, Curve]:
    """Those of `spanning` that loads drive."""
    loaded = {record.name for record in result.checks if record.combination}
    return {name: curve for name, curve in spanning(result).items() if name in loaded}


def draw_limit(axes: Axes, most: float) -> None:
    axes.axvline(1.0, color=RED, linewidth=1.0)
    axes.set_xlim(0.0, 1.05 * min(max(most, 1.0), MOST_USE))


def clipped(most: float) -> str:
    """The end of a caption, where a utilisation is off the scale."""
    return f" A utilisation above {MOST_USE:g}, or unknown, is drawn at {MOST_USE:g}." if most > MOST_USE else ""


def _gaps(*plotted: Array) -> str:
    """The end of a caption, where something could not be drawn."""
    return "" if np.isfinite(np.concatenate(plotted)).all() else " A value that is unknown is not drawn, and fails."


def checks(result: CheckResult, system: System) -> Figures:
    if strengths := list(strength_curves(result).items())[:MOST_PANELS]:
        figure, panels = by_height(len(strengths), 3.9, result, system, key=True, titles=True)
        for axes, (name, curve) in zip(panels, strengths, strict=True):
            line, levels = is_line(curve), shown(curve.z, LENGTH, system)
            demand, capacity = (shown(part, curve.unit, system) for part in (curve.demand, curve.capacity))
            axes.plot(capacity, levels, "--" if line else "|", color="0.15", linewidth=1.1, label="capacity")
            axes.plot(demand, levels, "-" if line else ".", color=BLUE, label="demand")
            axes.set_title(name, fontsize=9, y=1.0)
            label_x(axes, titled("", curve.unit, system).strip() or "[ratio]")
            axes.set_xlim(left=0.0)
            if len(panels) > 2 and axes.get_xlim()[1] > _LONG_NUMBER:
                axes.locator_params("x", nbins=2)
        key_below(figure, panels[0].lines)
        gaps = _gaps(*(curve.demand + curve.capacity for _, curve in strengths))
        yield f"Demand against capacity, under the combination that governs at each level.{gaps}", figure
    if curves := list(spanning(result).items())[:_MOST_CURVES]:
        figure, (axes,) = by_height(1, 4.0, result, system, right=KEY_COLUMN)
        for (name, curve), dash, marker in zip(curves, cycle(DASHES), cycle(MARKERS)):
            use, levels = np.minimum(curve.utilisation, MOST_USE), shown(curve.z, LENGTH, system)
            axes.plot(use, levels, dash if is_line(curve) else marker, markersize=3.5, linewidth=1.3, label=name)
        most = float(curves[0][1].utilisation.max())
        draw_limit(axes, most)
        axes.set_xlabel("Utilisation [demand / capacity]")
        key_beside(axes)
        which = "each check" if len(spanning(result)) == len(curves) else f"the {len(curves)} most used checks"
        yield f"Utilisation of {which} made at several levels. The limit is 1.{clipped(most)}", figure


def interaction(result: CheckResult, findings: Findings, system: System) -> Figures:
    """Axial load against moment, at the station where flexure governs."""
    check = next((check for check in findings.checks if check.name == _FLEXURE), None)
    record = next((record for record in worst_by_name(result.checks) if record.name == _FLEXURE), None)
    if check is None or record is None or "Pu" not in check.values:
        return
    row = list(check.combinations).index(record.combination)
    station = int(np.where(check.at(check.where, 0), check.at(check.utilisation, 0), -1.0)[row].argmax())
    axial, demand, capacity = (
        check.at(part, 0)[:, station] for part in (check.values["Pu"].value, check.demand, check.capacity)
    )
    strength = findings.interaction
    figure, panels = sheet(2 if strength else 1, 3.5, key=True, shared=False)
    reach = float(np.nanmax(np.abs(axial), initial=1.0))
    loads = [np.linspace(0.0, 1.3 * reach, 27)]
    if strength:
        scan = reach * np.geomspace(0.02, 400.0, 44)
        scan = np.concatenate([-scan[::-1], [0.0], scan])
        carried = np.flatnonzero(strength(row, station, scan) > 0.0)
        ends = (max(carried[0] - 1, 0), min(carried[-1] + 1, scan.size - 1)) if carried.size else (0, -1)
        loads.insert(0, np.linspace(scan[ends[0]], scan[ends[1]], 160))
    for axes, span in zip(panels, loads, strict=True):
        if strength:
            span = np.sort(np.append(span, axial[row]))
            moments = strength(row, station, span)
            curve = shown(np.where(moments > 0.0, moments, np.nan), MOMENT, system)
            axes.plot(curve, shown(span, FORCE, system), color="0.15", linewidth=1.1, label="φMn")
        level = shown(axial, FORCE, system)
        axes.plot(shown(demand, MOMENT, system), level, "o", color=BLUE, markersize=4, label="demands", clip_on=False)
        governing = shown(demand[row], MOMENT, system), level[row]
        axes.plot(*governing, "o", color=RED, markersize=9, fillstyle="none", label="governing", clip_on=False)
        label_x(axes, titled("Moment", MOMENT, system), ticks=4)
        label_y(axes, titled("Axial compression", FORCE, system))
    used = shown(capacity, MOMENT, system), shown(axial, FORCE, system)
    panels[-1].plot(*used, "|", color="0.15", markersize=8, label="φMn of each combination")
    for axes in panels:
        axes.set_xlim(left=0.0)
    key_below(figure, panels[-1].lines)
    curve_note = " The curve is for the temperature of that combination; the right panel enlarges the left."
    yield (
        f"P-M diagram of the section at {amount(record.z, LENGTH, system)}, with the demand of every combination. "
        f"{record.combination} governs.{curve_note if strength else ''}{_gaps(demand + axial)}",
        figure,
    )
