"""The result of a sweep."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stackopt.evaluators._core.units import Unit
from stackopt.results._table import Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False)
class SweepResult:
    """A finished sweep. Values are SI."""

    points: int
    passing: int
    folder: Path | None
    _summary: dict[str, Any]
    _table: Table
    _units: dict[str, Unit | None]

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each point. `attrs["units"]` gives each column's unit."""
        return self._table.frame()

    def to_dict(self) -> dict[str, Any]:
        return self._summary

    def _repr_html_(self) -> str:
        from stackopt.results._report.notebook import sweep_html  # it imports this module

        return sweep_html(self)
