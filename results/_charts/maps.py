"""Charts over two axes: contours of a value, and the check that governs."""

from collections import Counter
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from scipy import ndimage

from stackopt.evaluators._core.arrays import Array, Mask
from stackopt.results._charts.sheet import FAILING, Caption, Data, Sheet, Style, figure_text, line_style, panel_headings

_HATCH: Style = {"hatch": "////", "facecolor": "none", "edgecolor": FAILING + "90", "linewidth": 0.0}
_DOUBT: Style = {**_HATCH, "hatch": "..."}
_FILLS = (
    "#ffffff",
    "#c6dbef",
    "#fdf0c2",
    "#b5b5b5",
    "#cfe8c8",
    "#e3c9e6",
    "#f3c6a5",
    "#e4e4e4",
    "#a8d8d8",
    "#dcd0a8",
    "#c5c5ee",
    "#f6d9df",
    "#9fb89f",
)
_LETTER: Style = {"ha": "center", "va": "center", "fontweight": "bold", "zorder": 5}
_MOST_DOTS = 900
_MOST_NAMED = 12  # checks in one legend
_MOST_LETTERS = 40  # in one panel
_NO_RESULT = {"input": "impossible input", "solver": "not solved"}


class _Grid:
    """The rows of one panel, laid out as (y, x)."""

    def __init__(self, x: Array, y: Array) -> None:
        self.x, self._column = np.unique(x, return_inverse=True)
        self.y, self._row = np.unique(y, return_inverse=True)

    def of(self, cells: Any, empty: Any) -> Any:
        laid = np.full((self.y.size, self.x.size), empty)
        laid[self._row, self._column] = cells
        return laid


def _edges(centres: Array, smooth: bool) -> Array:
    """Of a cell round each point. Along numbers, no cell reaches past the ends of what was checked."""
    if not smooth:
        return np.r_[centres - 0.5, centres[-1] + 0.5]
    return np.r_[centres[0], 0.5 * (centres[1:] + centres[:-1]), centres[-1]]


def _doubtful(grid: _Grid, fails: Mask, smooth: tuple[bool, bool]) -> tuple[Array, Array, Mask]:
    """Edges, and the parts of passing cells that lie toward a failing point: the limit may be anywhere there."""
    edges, own, near = [], fails, fails
    for axis, centres, along_numbers in zip((1, 0), (grid.x, grid.y), smooth, strict=True):
        edges.append(_edges(centres, along_numbers))
        if along_numbers:
            edges[-1], halves = np.union1d(edges[-1], centres), np.arange(2 * centres.size - 2)
            own = own.take((halves + 1) // 2, axis)
            near = near.take(halves // 2, axis) | near.take(halves // 2 + 1, axis)
    return edges[0], edges[1], near & ~own


def _fill(panel: Axes, x: Array, y: Array, cells: Mask, **style: Any) -> None:
    """The marked cells between these edges, as one shape."""
    rows, columns = np.nonzero(np.diff(np.pad(cells, ((0, 0), (1, 1))), axis=1))
    left, right, low, high = x[columns[::2]], x[columns[1::2]], y[rows[::2]], y[rows[::2] + 1]
    if rows.size:
        corners = np.array([[left, low], [right, low], [right, high], [left, high]]).transpose(2, 0, 1)
        panel.add_patch(PathPatch(Path.make_compound_path_from_polys(corners), **style))


def _borders(panel: Axes, x: Array, y: Array, cells: Any, **style: Any) -> None:
    """Lines between cells that differ."""
    upright = [[(x[c + 1], y[r]), (x[c + 1], y[r + 1])] for r, c in np.argwhere(cells[:, 1:] != cells[:, :-1])]
    level = [[(x[c], y[r + 1]), (x[c + 1], y[r + 1])] for r, c in np.argwhere(cells[1:] != cells[:-1])]
    panel.add_collection(LineCollection(upright + level, capstyle="projecting", **style))


def contours(data: Data, caption: Caption, *, x: str, y: str, value: str, panels: str) -> Figure:
    """Hatching covers every cell with a failing corner: the limit lies somewhere inside such a cell."""
    headings, in_panel = panel_headings(data, panels)
    sheet = Sheet(caption, headings, data.label(x), data.label(y))
    across, up, values, passed = data.numbers(x), data.numbers(y), data.numbers(value), data.passed
    known = np.isfinite(values)
    scaled = values[known & passed] if np.unique(values[known & passed]).size > 1 else values[known]
    levels = MaxNLocator(10 if len(headings) == 1 else 7).tick_values(scaled.min(), scaled.max()) if known.any() else []
    dots: list[tuple[Style, Mask, str]] = [
        ({"marker": ".", "color": "0.3", "markersize": 3}, passed, "passing point"),
        ({"marker": "x", "color": FAILING, "markersize": 4.5}, ~passed, "failing point"),
    ][: 2 * (passed.size <= _MOST_DOTS * len(headings))]
    for panel, rows in zip(sheet.panels, in_panel, strict=True):
        grid = _Grid(across[rows], up[rows])
        fails, height = ~grid.of(passed[rows], False), grid.of(values[rows], np.nan)
        doubtful = fails[1:, 1:] | fails[1:, :-1] | fails[:-1, 1:] | fails[:-1, :-1]
        _fill(panel, grid.x, grid.y, doubtful, **_HATCH, gid="failing")
        _borders(panel, grid.x, grid.y, doubtful, color=FAILING, linewidth=1.2)
        found = height[np.isfinite(height)]
        inside = [level for level in levels if found.size and found.min() < level < found.max()]
        if inside:
            drawn = panel.contour(grid.x, grid.y, height, inside, colors="black", linewidths=1.0, linestyles="solid")
            for text in panel.clabel(drawn, fmt=figure_text, fontsize=8):
                text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.6})
                text.set(clip_on=False, in_layout=False)
        elif found.size:
            span = " to ".join(dict.fromkeys(figure_text(end) for end in (found.min(), found.max())))
            panel.text(0.5, 0.5, span, transform=panel.transAxes, ha="center", backgroundcolor="white")
        for style, which, _ in dots:
            panel.plot(
                across[rows & which], up[rows & which], linestyle="none", clip_on=False, in_layout=False, **style
            )
        panel.set(xlim=grid.x[[0, -1]], ylim=grid.y[[0, -1]])
    entries: list[tuple[Artist, str]] = [(Line2D([], [], color="black", linewidth=1.0), data.label(value))]
    entries += [(Line2D([], [], linestyle="none", **style), text) for style, which, text in dots if which.any()]
    sheet.legend(entries + ([] if passed.all() else [(Patch(**_HATCH), "fails, or borders\na failing point")]))
    return sheet.figure


def _letters(panel: Axes, x: Array, y: Array, codes: Any) -> None:
    """The letter of each region between these edges, where it is farthest from the border."""
    spots = []
    for code in np.unique(codes[codes >= 0]).tolist():
        regions, count = ndimage.label(codes == code)
        depth = ndimage.gaussian_filter(ndimage.distance_transform_edt(np.pad(regions, 1) > 0), 0.6)[1:-1, 1:-1]
        places = ndimage.maximum_position(depth, regions, np.arange(1, count + 1))
        spots += [(size, code, *at) for size, at in zip(np.bincount(regions.ravel())[1:], places, strict=True)]
    for _, code, row, column in sorted(spots, reverse=True)[:_MOST_LETTERS]:
        box = {"facecolor": "white", "edgecolor": "0.3", "linewidth": 0.5, "boxstyle": "round,pad=0.18"}
        panel.text(
            x[column : column + 2].mean(),
            y[row : row + 2].mean(),
            ascii_uppercase[code],
            bbox=box,
            fontsize=8,
            **_LETTER,
        )


def governing(data: Data, caption: Caption, *, x: str, y: str, panels: str, gridded: bool) -> Figure:
    """On a grid, each point colours the cell round it. Samples are drawn as markers."""
    headings, in_panel = panel_headings(data, panels)
    sheet = Sheet(caption, headings, data.label(x), data.label(y))
    across, up, passed, checks = data.numbers(x), data.numbers(y), data.passed, data.columns["governing"].tolist()
    named = {name: code for code, (name, _) in enumerate(Counter(checks).most_common(_MOST_NAMED))}
    codes = np.array([named.get(name, _MOST_NAMED) for name in checks])
    names = [_NO_RESULT.get(name, name) for name in named] + ["other checks"] * int(codes.max() == _MOST_NAMED)
    fills: list[Style] = [{"facecolor": _FILLS[code % len(_FILLS)], "linewidth": 0.0} for code in range(len(names))]
    size = 5.0 if passed.size < 300 else 3.2
    marks = [line_style(code, linestyle="none", markersize=size) for code in range(len(names))]
    ring: Style = {"marker": "o", "fillstyle": "none", "color": FAILING, "ls": "none", "ms": 2.2 * size}
    any_doubt = False
    for panel, rows in zip(sheet.panels, in_panel, strict=True):
        if gridded:
            grid = _Grid(across[rows], up[rows])
            smooth = (bool(data.units[x]) and grid.x.size > 1, bool(data.units[y]) and grid.y.size > 1)
            edges = _edges(grid.x, smooth[0]), _edges(grid.y, smooth[1])
            laid, fails = grid.of(codes[rows], -1), ~grid.of(passed[rows], False)
            doubtful = _doubtful(grid, fails, smooth)
            any_doubt |= bool(doubtful[2].any())
            for code, fill in enumerate(fills):
                _fill(panel, *edges, laid == code, **fill)
            _fill(panel, *edges, fails, **_HATCH, gid="failing")
            _fill(panel, *doubtful, **_DOUBT, gid="doubtful")
            _borders(panel, *edges, laid, color="black", linewidth=0.7)
            _borders(panel, *edges, fails, color=FAILING, linewidth=1.6)
            _letters(panel, *edges, laid)
            panel.set(xlim=edges[0][[0, -1]], ylim=edges[1][[0, -1]])
            panel.grid(visible=False)
            for axis, values in ((panel.xaxis, grid.x), (panel.yaxis, grid.y)):
                if values.size <= (10 if len(headings) == 1 else 5):
                    axis.set_ticks(values)
        else:
            for code, mark in enumerate(marks):
                panel.plot(across[rows & (codes == code)], up[rows & (codes == code)], **mark)
            panel.plot(across[rows & ~passed], up[rows & ~passed], **ring, markeredgewidth=0.6, gid="failing")
        data.scale(panel.xaxis, x)
        data.scale(panel.yaxis, y)
    entries: list[tuple[Artist, str]] = [
        (
            Patch(facecolor=fills[code]["facecolor"], edgecolor="black", linewidth=0.6),
            f"{ascii_uppercase[code]}  {name}",
        )
        if gridded
        else (Line2D([], [], **marks[code]), name)
        for code, name in enumerate(names)
    ]
    failing = Patch(**_HATCH) if gridded else Line2D([], [], **ring)
    entries += [] if passed.all() else [(failing, "fails")]
    sheet.legend(entries + [(Patch(**_DOUBT), "may fail")] * any_doubt, "Governing check")
    return sheet.figure
