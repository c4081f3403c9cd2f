"""What a module of the manual returns from its `tables()`."""

from collections.abc import Sequence
from dataclasses import dataclass

PUBLISHED = "Published"
PROGRAM = "Another program"
RECOMPUTED = "Independent recomputation"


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
