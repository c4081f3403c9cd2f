"""A run's table: numbered Parquet parts that share one schema, with SI units in its metadata."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from stackopt.results._files import write_atomically

if TYPE_CHECKING:
    import pandas as pd

_TYPES = {"number": pa.float64(), "count": pa.int64(), "flag": pa.bool_(), "text": pa.string()}


class Column(NamedTuple):
    name: str
    kind: Literal["number", "count", "flag", "text"] = "number"
    unit: str = ""


class Table:
    def __init__(self, folder: Path, columns: Sequence[Column]) -> None:
        self.folder = folder
        self._schema = pa.schema([pa.field(c.name, _TYPES[c.kind], metadata={"unit": c.unit}) for c in columns])

    def _path(self, part: int) -> Path:
        return self.folder / f"part-{part:08d}.parquet"

    def has(self, part: int) -> bool:
        return self._path(part).exists()

    def write(self, part: int, columns: Mapping[str, Any]) -> None:
        """Write one part, or write it anew: the same part twice never doubles a row."""
        self.folder.mkdir(exist_ok=True)
        sink = pa.BufferOutputStream()
        pq.write_table(pa.table({name: columns[name] for name in self._schema.names}, schema=self._schema), sink)
        write_atomically(self._path(part), sink.getvalue().to_pybytes())


def read_table(folder: Path) -> "pd.DataFrame":
    """All parts in order. `attrs["units"]` gives each column's unit."""
    parts = [pq.ParquetFile(path).read() for path in sorted(folder.glob("part-*.parquet"))]
    table = pa.concat_tables(parts) if parts else pa.table({})
    frame = table.to_pandas()
    frame.attrs["units"] = {field.name: (field.metadata or {}).get(b"unit", b"").decode() for field in table.schema}
    return frame
