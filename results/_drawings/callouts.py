"""Labels in a column beside a drawing, moved apart so that none overlap."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

FONT = 7.0  # points
_LINE = 1.22 * FONT / 72.0  # inches
_GAP = 0.35  # of a line, between labels
_MOST_LINES = 4


class Callout(NamedTuple):
    x: float  # of the point that it names
    y: float
    text: str
    colour: str = "0.1"


def _wrapped(text: str, width: int) -> list[str]:
    lines = [part for line in text.splitlines() for part in textwrap.wrap(line, width)]
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def _thinned(callouts: Sequence[Callout], room: float, width: int) -> list[Callout]:
    """Every label or, where they need more lines than there is room for, every second, third, …"""
    for stride in range(1, len(callouts) + 1):
        if sum(len(_wrapped(c.text, width)) + _GAP for c in callouts[::stride]) <= room:
            return list(callouts[::stride])
    return []


def label_column(axes: Axes, groups: Sequence[Sequence[Callout]], x: float, scale: float, width: int) -> bool:
    """Write labels outward from `x`, at most `width` characters wide, each with a leader to its point.

    `scale` is the length that an inch of paper shows. Earlier groups get their room first. Returns whether
    every label found room.
    """
    low, high = (limit / (scale * _LINE) for limit in axes.get_ylim())
    room = high - low
    kept: list[Callout] = []
    for group in groups:
        chosen = _thinned(group, room, width)
        room -= sum(len(_wrapped(c.text, width)) + _GAP for c in chosen)
        kept += chosen
    if kept:
        kept.sort(key=lambda callout: callout.y)
        sizes = np.array([len(_wrapped(c.text, width)) + _GAP for c in kept])
        packed = np.cumsum(sizes) - sizes / 2.0
        wanted = np.array([c.y for c in kept]) / (scale * _LINE)
        shift = wanted - packed  # which must not fall from one label to the next
        shift = (np.maximum.accumulate(shift) + np.minimum.accumulate(shift[::-1])[::-1]) / 2.0
        levels = (packed + np.clip(shift, low, high - sizes.sum())) * scale * _LINE
        side = 1.0 if x > kept[0].x else -1.0
        for callout, y in zip(kept, levels, strict=True):
            text, align = "\n".join(_wrapped(callout.text, width)), "left" if side > 0.0 else "right"
            axes.text(x + side * 0.04 * scale, y, text, ha=align, va="center", fontsize=FONT, color=callout.colour)
        leaders = [[(c.x, c.y), (x - side * 0.22 * scale, c.y), (x, y)] for c, y in zip(kept, levels, strict=True)]
        axes.add_collection(LineCollection(leaders, colors="0.55", linewidths=0.4), autolim=False)
    return len(kept) == sum(map(len, groups))
