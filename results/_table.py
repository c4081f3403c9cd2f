"""A run's table: numbered Parquet parts that share one schema, with SI units in its metadata."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from stackopt.evaluators._core.arrays import Index
from stackopt.evaluators._core.units import Shown, System, Unit
from stackopt.results._errors import InputError
from stackopt.results._export import Cell
from stackopt.results._files import write_atomically

if TYPE_CHECKING:
    import pandas as pd

_TYPES = {"number": pa.float64(), "count": pa.int64(), "flag": pa.bool_(), "text": pa.string()}
CARBON = Unit("carbon", "kgCO2e", (Shown("kgCO2e", 1.0),) * 3)
_NOTES = b"notes"


class Column(NamedTuple):
    name: str
    kind: Literal["number", "count", "flag", "text"] = "number"
    unit: str = ""


def _read(path: Path, columns: Sequence[str] | None = None) -> pa.Table:
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read(columns, use_threads=False)
    except (pa.ArrowException, OSError):
        raise InputError(f"{path}: is damaged. Run the study again with the same --out to mend it.") from None


def _frame(parts: Sequence[pa.Table]) -> "pd.DataFrame":
    table = pa.concat_tables(parts) if parts else pa.table({})
    frame = table.to_pandas()
    frame.attrs["units"] = {field.name: (field.metadata or {}).get(b"unit", b"").decode() for field in table.schema}
    return frame


class Table:
    """Without a folder, the parts are held in memory."""

    def __init__(self, folder: Path | None, columns: Sequence[Column]) -> None:
        self.folder, self.columns = folder, columns
        self._schema = pa.schema([pa.field(c.name, _TYPES[c.kind], metadata={"unit": c.unit}) for c in columns])
        self._held: dict[int, pa.Table] = {}

    def _part(self, part: int, columns: Sequence[str] | None = None) -> pa.Table:
        if self.folder is None:
            return self._held[part].select(columns or self._schema.names)
        return _read(self.folder / _name(part), columns)

    def has(self, part: int, rows: int | None = None) -> bool:
        """Whether the part is there, and whole."""
        try:
            table = self._part(part)
        except (InputError, KeyError):
            return False
        return table.schema.equals(self._schema) and rows in (None, table.num_rows)

    def write(self, part: int, columns: Mapping[str, Any], notes: Mapping[str, Any] | None = None) -> None:
        """Write one part, or write it anew: the same part twice never doubles a row."""
        schema = self._schema.with_metadata({_NOTES: json.dumps(notes)}) if notes else self._schema
        table = pa.table({name: columns[name] for name in schema.names}, schema=schema)
        if self.folder is None:
            self._held[part] = table
            return
        self.folder.mkdir(exist_ok=True)
        sink = pa.BufferOutputStream()
        texts = [column.name for column in self.columns if column.kind == "text"]
        pq.write_table(table, sink, use_dictionary=texts, write_page_checksum=True)
        write_atomically(self.folder / _name(part), sink.getvalue().to_pybytes())

    def read(
        self, part: int, columns: Sequence[str] | None = None, rows: Index | None = None
    ) -> tuple[dict[str, list[Any]], dict[str, Any]]:
        """The columns of one part, or of some of its rows, and its notes."""
        table = self._part(part, columns)
        table = table if rows is None else table.take(rows)
        return table.to_pydict(), json.loads((table.schema.metadata or {}).get(_NOTES, "{}"))

    def frame(self) -> "pd.DataFrame":
        return read_table(self.folder) if self.folder else _frame([self._held[part] for part in sorted(self._held)])

    def shown(self, parts: int, units: Mapping[str, Unit | None], system: System) -> Iterator[Sequence[Cell]]:
        """The heads and then every row, in the units of this system."""
        for part in range(parts):
            rows = shown_rows(self.read(part)[0], units, system)
            yield from rows[1:] if part else rows


def write_row(folder: Path, number: int, row: Mapping[Column, Any]) -> None:
    """A part that is a single row."""
    Table(folder, list(row)).write(number, {column.name: [value] for column, value in row.items()})


def _name(part: int) -> str:
    return f"part-{part:08d}.parquet"


def heading(name: str, unit: Unit | None, system: System) -> str:
    label = unit.shown(system).label if unit else ""
    return f"{name} [{label}]" if label else name


def shown_rows(
    columns: Mapping[str, Sequence[Any]], units: Mapping[str, Unit | None], system: System
) -> list[Sequence[Cell]]:
    """SI columns as heads and rows in the units of this system."""
    converted = []
    for name, cells in columns.items():
        unit = units.get(name)
        _, factor, offset = unit.shown(system) if unit else ("", 1.0, 0.0)
        same = (factor, offset) == (1.0, 0.0)
        converted.append(cells if same else [None if cell is None else (cell - offset) / factor for cell in cells])
    return [[heading(name, units.get(name), system) for name in columns], *zip(*converted, strict=True)]


def read_table(folder: Path) -> "pd.DataFrame":
    """All parts in order. `attrs["units"]` gives each column's unit."""
    return _frame([_read(path) for path in sorted(folder.glob("part-*.parquet"))])
