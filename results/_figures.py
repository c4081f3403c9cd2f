"""Figures for charts and reports: one look, no global state, and a study's text never read as mathematics."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from stackopt.evaluators._core.arrays import Array
from stackopt.evaluators._core.units import System, Unit

PAGE_WIDTH = 7.0  # inches of a figure that fills the width of A4 or Letter
PAGE_HEIGHT = 8.4  # the most that leaves room for a heading and a caption

_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_STYLE: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.88",
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "figure.constrained_layout.use": True,
    "svg.hashsalt": "stackopt",
}


@contextmanager
def figure_style() -> Iterator[None]:
    """Build and render every `Figure` inside this."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a name in a script that the font lacks
        yield


def render(figure: Figure, kind: Literal["svg", "png"]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return _NOT_XML.sub(b" ", buffer.getvalue()) if kind == "svg" else buffer.getvalue()


def page_svg(figure: Figure) -> bytes:
    """An SVG whose labels stay text: small, quick, searchable in print, and legible in any script."""
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        return render(figure, "svg")


def unit_label(unit: Unit, system: System) -> str:
    """A unit as it is printed, such as kN·m or mm²/m."""
    label = unit.shown(system).label
    for typed, printed in (("*", "·"), ("^2", "²"), ("^3", "³"), ("^4", "⁴"), ("delta_deg", "°"), ("degC", "°C")):
        label = label.replace(typed, printed)
    return label.replace("degF", "°F")


def titled(name: str, unit: Unit, system: System) -> str:
    """The title of an axis or a column."""
    label = unit_label(unit, system)
    return f"{name} [{label}]" if label else name


def shown(values: Any, unit: Unit, system: System) -> Array:
    """SI values in the system's unit, ready to plot: what is not finite becomes a gap."""
    _, factor, offset = unit.shown(system)
    numbers = (np.asarray(values, dtype=np.float64) - offset) / factor
    return np.where(np.isfinite(numbers), numbers, np.nan)


def figure_text(number: float, digits: int = 4) -> str:
    """A number to this many figures, or to the unit where it has more."""
    if not np.isfinite(number):
        return "unknown"
    return f"{number:,.0f}" if 10 ** (digits - 1) <= abs(number) < 1e15 else f"{number + 0.0:,.{digits}g}"


def amount(value: float, unit: Unit, system: System, digits: int = 4) -> str:
    """An SI value as it is printed, held to its unit by a space that does not break."""
    number, label = figure_text(unit.convert(value, system), digits), unit_label(unit, system)
    return f"{number}\N{NO-BREAK SPACE}{label}" if label and number != "unknown" else number
