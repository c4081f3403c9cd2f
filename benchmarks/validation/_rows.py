"""What a module of the manual returns from its `tables()`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

PUBLISHED = "Published"
PROGRAM = "Another program"
RECOMPUTED = "Independent recomputation"
REDESIGNED = "The published chimneys, checked and redesigned"


@dataclass(frozen=True)
class Row:
    """One value of a source beside ours, both in `unit`. Beyond the relative tolerance it needs a reason."""

    quantity: str
    unit: str
    theirs: float
    ours: float
    tolerance: float = 0.01
    reason: str = ""

    @property
    def difference(self) -> float:
        return float(self.ours) / float(self.theirs) - 1.0

    @property
    def agrees(self) -> bool:
        return abs(self.difference) <= self.tolerance


@dataclass(frozen=True)
class Table:
    """The rows of one source, under one kind of evidence."""

    kind: str
    title: str
    note: str
    rows: Sequence[Row]


@dataclass(frozen=True)
class Listing:
    """A table that is no comparison of two values."""

    kind: str
    title: str
    note: str
    heads: Sequence[str]
    cells: Sequence[Sequence[str]]


def series(
    name: str,
    unit: str,
    places: Sequence[str],
    theirs: Sequence[float],
    ours: Sequence[float],
    tolerance: float = 0.01,
    reason: str = "",
) -> Row:
    """Of many values, the one that differs most, so that the row agrees only if all do."""
    rows = [
        Row(f"{name}, worst of {len(places)} ({place})", unit, their, our, tolerance, reason)
        for place, their, our in zip(places, theirs, ours, strict=True)
    ]
    return max(rows, key=lambda row: round(abs(row.difference), 7) if math.isfinite(row.difference) else math.inf)
