"""Rows as CSV and xlsx files. Text stays text: a spreadsheet never runs it as a formula."""

import codecs
import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from stackopt.results._files import replacing

Cell: TypeAlias = str | float | bool | None
Rows: TypeAlias = Iterable[Sequence[Cell]]  # the first holds the heads

MOST_XLSX_ROWS = 1_048_575  # below the heads
_MOST_XLSX_CHARACTERS = 32_767
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the characters that XML cannot hold."""
    return _UNPRINTABLE.sub(" ", text)


def _number(value: float) -> Cell:
    """Without the round-off of converting units. Infinity is spelt out, since a sheet reads a blank as zero."""
    if math.isfinite(value):
        return float(f"{value:.12g}")
    return None if math.isnan(value) else "inf"


@lru_cache(maxsize=1024)
def _csv_text(cell: str) -> str:
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, float):
        return f"{cell:.12g}" if math.isfinite(cell) else _number(cell)
    return _csv_text(cell) if isinstance(cell, str) else cell


def write_csv(path: Path, rows: Rows) -> None:
    """Write rows as they come, in UTF-8 with the mark by which Excel knows it."""
    with replacing(path) as file:
        csv.writer(codecs.getwriter("utf-8-sig")(file)).writerows(map(_csv_cell, row) for row in rows)


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """Write a workbook with a sheet for each title, its heads bold and held in view."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def written(sheet: Any, cell: Cell, *, head: bool) -> Any:
        if not isinstance(cell, str):
            return _number(cell) if isinstance(cell, float) else cell
        text = WriteOnlyCell(sheet, printable(cell)[:_MOST_XLSX_CHARACTERS] or None)
        text.data_type = "s"
        if head:
            text.font = Font(bold=True)
        return text

    book = Workbook(write_only=True)
    try:
        for title, rows in sheets.items():
            sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", printable(title))[:31])
            sheet.freeze_panes = "A2"
            for number, row in enumerate(rows):
                for column, cell in enumerate(row if number == 0 else (), 1):
                    sheet.column_dimensions[get_column_letter(column)].width = min(max(len(str(cell)) + 3, 14), 50)
                sheet.append([written(sheet, cell, head=number == 0) for cell in row])
        with replacing(path) as file:
            book.save(file)
    except BaseException:
        for sheet in book:  # each streams to a file of its own, and would complain when collected
            with suppress(Exception):
                sheet.close()
        raise
