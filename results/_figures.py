"""Figures for charts and reports: one look, no global state, and a study's text never read as mathematics."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib
from matplotlib.figure import Figure

_STYLE: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.88",
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.use": True,
    "svg.hashsalt": "stackopt",
}


@contextmanager
def figure_style() -> Iterator[None]:
    """Build and render every `Figure` inside this."""
    with matplotlib.rc_context(_STYLE):
        yield


def render(figure: Figure, kind: Literal["svg", "png"]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()
