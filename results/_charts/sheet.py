"""What all design charts share: their data, their layout on the page, and their files."""

import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from numpy.typing import NDArray

from stackopt.evaluators._core.arrays import Array, Mask
from stackopt.evaluators._core.units import System, Unit
from stackopt.results._export import printable
from stackopt.results._figures import figure_style, render
from stackopt.results._files import write_atomically
from stackopt.results._run_folder import CHARTS
from stackopt.results._table import heading

Style: TypeAlias = dict[str, Any]  # keywords of matplotlib

FAILING = "#a50f15"
_COLOURS = ("#000000", "#1f5fa8", "#b45309", "#17714b", "#6b3fa0", "#555555")
_DASHES = ("-", (0, (6, 2)), (0, (7, 2, 1.5, 2)), (0, (3, 1.5)), (0, (10, 2, 1.5, 2, 1.5, 2)))
_MARKERS = "os^Dvp<>h*d"
_MOST_TICKS = 20


def line_style(number: int, **changes: Any) -> Style:
    """Lines differ in dashes and markers, so that colour adds nothing that print would lose."""
    colour = _COLOURS[number % len(_COLOURS)]
    return {
        "color": colour,
        "linestyle": _DASHES[number % len(_DASHES)],
        "linewidth": 1.3,
        "marker": _MARKERS[number % len(_MARKERS)],
        "markersize": 4.5,
        "markerfacecolor": "white" if number % 2 else colour,
        **changes,
    }


def figure_text(number: float, _: object = None) -> str:
    return f"{number:,.0f}" if 1e4 <= abs(number) < 1e15 else f"{round(number, 12) + 0.0:.5g}"


def short(text: str, width: int = 48) -> str:
    text = printable(text)
    return text if len(text) <= width else f"{text[: width - 1]}…"


@dataclass(frozen=True, kw_only=True, eq=False)
class Data:
    """Some rows of a table. Numbers are SI, and NaN where there is none."""

    columns: Mapping[str, NDArray[Any]]  # with "passed" and "governing"
    units: Mapping[str, Unit | None]
    system: System

    @property
    def passed(self) -> Mask:
        return self.columns["passed"].astype(bool)

    def label(self, name: str) -> str:
        return short(heading(name, self.units[name], self.system), 70)

    def names(self, name: str) -> list[str]:
        """The values of a column of text, in order of appearance."""
        return list(dict.fromkeys(self.columns[name].tolist()))

    def numbers(self, name: str) -> Array:
        """In the study's units. Text is numbered from zero."""
        if (unit := self.units[name]) is None:
            places = {text: float(place) for place, text in enumerate(self.names(name))}
            return np.array([places[text] for text in self.columns[name]])
        _, factor, offset = unit.shown(self.system)
        return np.where(np.isfinite(self.columns[name]), (self.columns[name] - offset) / factor, np.nan)

    def take(self, rows: Mask) -> "Data":
        return replace(self, columns={name: cells[rows] for name, cells in self.columns.items()})

    def split(self, name: str) -> Iterator[tuple[str, Mask]]:
        """Each value of a column in words, and its rows. With no name, all the rows."""
        if not name:
            yield "", np.ones(self.passed.size, dtype=bool)
        elif (unit := self.units[name]) is None:
            yield from ((short(text or "as in the study"), self.columns[name] == text) for text in self.names(name))
        else:
            for value in np.unique(cells := self.columns[name]).tolist():
                unset = math.isnan(value)
                yield ("as in the study", np.isnan(cells)) if unset else (unit.text(value, self.system), cells == value)

    def scale(self, axis: Any, name: str) -> None:
        """Give an axis of a panel its ticks."""
        if self.units[name] is None:
            names = self.names(name)
            places = range(0, len(names), math.ceil(len(names) / _MOST_TICKS))
            turned: Style = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
            crowded = axis.axis_name == "x" and sum(len(str(names[n])) for n in places) > 30
            axis.set_ticks(places, [short(str(names[n]), 24) for n in places], **(turned if crowded else {}))


@dataclass(frozen=True, kw_only=True)
class Caption:
    title: str
    note: str  # what was held, and what the chart rests on

    def adding(self, sentence: str) -> "Caption":
        return replace(self, note=f"{sentence} {self.note}")


class Sheet:
    """A figure as wide as a page: a title, panels with common scales, a legend and a note."""

    def __init__(self, caption: Caption, headings: Sequence[str], x_label: str, y_label: str) -> None:
        across = 1 if len(headings) == 1 else 2 if len(headings) <= 4 else 3
        down = math.ceil(len(headings) / across)
        note = textwrap.wrap(printable(caption.note), 135, max_lines=20)
        self.figure = Figure(figsize=(7.5, (4.4 if across == 1 else 1.0 + 2.6 * down) + 0.13 * len(note)))
        self.figure.suptitle(textwrap.fill(printable(caption.title), 80, max_lines=2), fontweight="bold", fontsize=11)
        self.figure.supxlabel("\n".join(note), x=0.01, ha="left", fontsize=7, color="0.25")
        grid = self.figure.subplots(down, across, sharex=True, sharey=True, squeeze=False).ravel().tolist()
        self.panels: list[Axes] = grid[: len(headings)]
        for spare in grid[len(headings) :]:
            spare.remove()
        for number, (panel, text) in enumerate(zip(self.panels, headings, strict=True)):
            panel.set_title(textwrap.fill(text, 66 // across), fontsize=9)
            for axis in (panel.xaxis, panel.yaxis):
                axis.set_major_formatter(FuncFormatter(figure_text))
            panel.locator_params(axis="x", nbins=(8, 5, 3)[across - 1])
            if number + across >= len(headings):
                panel.set_xlabel(textwrap.fill(x_label, 72 // across))
                panel.tick_params(labelbottom=True)
            if number % across == 0:
                panel.set_ylabel(textwrap.fill(y_label, 50 if across == 1 else 32))

    def legend(self, entries: Sequence[tuple[Artist, str]], title: str = "") -> None:
        if entries:
            handles, labels = zip(*entries, strict=True)
            legend = self.figure.legend(
                handles,
                [" "] * len(labels),
                title=textwrap.fill(short(title), 24),
                loc="outside right center",
                frameon=False,
                fontsize=8,
                handlelength=3.0,
                alignment="left",
            )
            for text, label in zip(legend.get_texts(), labels, strict=True):  # a label may start with an underscore
                text.set_text(textwrap.fill(label, 32))


def panel_headings(data: Data, name: str) -> tuple[list[str], list[Mask]]:
    found = list(data.split(name))
    return [f"{short(name)} = {text}" if name else "" for text, _ in found], [rows for _, rows in found]


def save(folder: Path, name: str, draw: Callable[[], Figure]) -> None:
    """Write charts/NAME.svg and charts/NAME.png."""
    (folder / CHARTS).mkdir(exist_ok=True)
    with figure_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing", UserWarning)
        figure = draw()
        write_atomically(folder / CHARTS / f"{name}.png", render(figure, "png"))
        figure.set_layout_engine("none")  # it is laid out now
        write_atomically(folder / CHARTS / f"{name}.svg", render(figure, "svg"))
