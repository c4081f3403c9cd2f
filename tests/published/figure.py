"""A figure that a source prints, with the tolerance that its rounding allows."""

from typing import NamedTuple

import numpy as np


class Figure(NamedTuple):
    """`corrected` is an independent recomputation, given only where the source slips or prints nothing."""

    printed: float | list[float] | None
    unit: str
    rel: float = 0.0
    abs: float = 0.0
    corrected: float | list[float] | None = None
    note: str = ""

    @property
    def expected(self):
        return np.asarray(self.printed if self.corrected is None else self.corrected, dtype=float)

    @property
    def tolerance(self):
        return self.abs + self.rel * np.abs(self.expected)
