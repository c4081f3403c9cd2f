"""The cells of a CSV file or a workbook, before anything is known of their meaning."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from stackopt.results._errors import InputError
from stackopt.studies._reading.files import decode

MOST_ROWS = 20_000
MOST_COLUMNS = 200
MOST_CELLS = 200_000  # of a file, empty ones between and beside the filled included
MOST_UNPACKED = 20_000_000  # bytes of a workbook

_SEPARATORS = (";", "\t", ",", "|")  # a lone column with decimal commas takes the first
_ERRORS = re.compile(r"#[¡¿]?(REF!|DIV/0!|N/[AD]|VAL(UE|OR)!|N(AME|OMBRE)\?|NUM!|NUL[LO]!)|#{3,}")
_NO_RESULT = re.compile(
    rb"<(?:/(?:\w+:)?f|(?:\w+:)?f\b[^<>]*/)>(?!<(?:\w+:)?v>[^<])"
)  # a formula, and no value after it


class Unusable(NamedTuple):
    """A cell whose value cannot be trusted."""

    reason: str


Cell: TypeAlias = str | float | bool | Unusable  # an empty cell is ""


class Line(NamedTuple):
    number: int  # as a spreadsheet counts
    cells: Sequence[Cell]


class Sheet(NamedTuple):
    """The rows that hold anything."""

    name: str  # empty for a text file
    lines: Sequence[Line]
    separator: str = ""
    fault: str = ""  # why the rest of it cannot be read


def _text_cell(text: str) -> Cell:
    text = unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\xa0", " ").strip()
    return Unusable(f"holds the spreadsheet error {text}") if _ERRORS.fullmatch(text) else text


def _filled(rows: Iterable[Sequence[Cell]]) -> Iterator[Line]:
    """Raises ValueError at the first row past a limit."""
    kept = cells = 0
    for number, row in enumerate(rows, 1):
        if not row:  # LibreOffice may write the last row that a sheet can have
            continue
        cells += len(row)
        if any(cell != "" for cell in row[MOST_COLUMNS:]):
            raise ValueError(f"row {number} has more than {MOST_COLUMNS} columns, which is the limit")
        if cells > MOST_CELLS:
            raise ValueError(f"has more than {MOST_CELLS} cells, which is the limit")
        if any(cell != "" for cell in row):
            if (kept := kept + 1) > MOST_ROWS:
                raise ValueError(f"has more than {MOST_ROWS} rows, which is the limit")
            yield Line(number, row[:MOST_COLUMNS])


def _sheet(name: str, rows: Iterable[Sequence[Cell]], separator: str = "") -> Sheet:
    lines: list[Line] = []
    try:
        for line in _filled(rows):
            lines.append(line)
    except ValueError as error:
        return Sheet(name, lines, separator, str(error))
    except csv.Error:
        row = lines[-1].number + 1 if lines else 1
        return Sheet(name, lines, separator, f'row {row}: a quotation mark (") is left open, or text follows it')
    return Sheet(name, lines, separator)


def _separated(text: str) -> list[Sheet]:
    """The text as each separator would split it."""
    stated = re.match(r'"?sep=([^\n"])"?[;,\t]*\n', text, re.IGNORECASE)
    text = "\n" + text[stated.end() :] if stated else text
    sheets = []
    for separator in stated[1] if stated else [mark for mark in _SEPARATORS if mark in text or mark == ";"]:
        trimmed = re.sub(rf'(?<=") +(?={re.escape(separator)}|\n|$)', "", text)
        rows = csv.reader(io.StringIO(trimmed), delimiter=separator, skipinitialspace=True, strict=True)
        sheets.append(_sheet("", ([_text_cell(cell) for cell in row[:MOST_CELLS] or [""]] for row in rows), separator))
    return sheets


def _workbook_cell(cell: Any, formula: Any = None) -> Cell:
    value = cell.value
    if value is None:
        if formula is not None and formula.data_type == "f" and cell.data_type == "n":
            return Unusable("is a formula with no stored result; open the workbook in a spreadsheet and save it")
        return ""
    if cell.data_type == "e":
        return Unusable(f"holds the spreadsheet error {value}")
    if isinstance(value, str):
        return _text_cell(value)
    if isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        return Unusable("is a date or a time, which a spreadsheet may have made of a number; type it again")
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100.0 * value:.14e} %"
    return float(value)


def _unmerged(sheet: Sheet, xml: bytes) -> Sheet:
    """A merged cell holds for each row and column that it covers. A title across the top stays one cell."""
    from openpyxl.utils import range_boundaries

    cells, budget = {line.number: list(line.cells) for line in sheet.lines}, MOST_CELLS
    for span in re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', xml):
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(span.decode()))
        if (budget := budget - abs(bottom - top + 1) * abs(right - left + 1)) < 0:
            return sheet._replace(fault=f"has more than {MOST_CELLS} merged cells, which is the limit")
        first = cells.get(top, [])
        if left > len(first) or (top == bottom and sum(cell != "" for cell in first) < 2):
            continue
        for row in (cells[number] for number in range(top, bottom + 1) if number in cells):
            row += [""] * (right - len(row))
            row[left - 1 : right] = [first[left - 1]] * (right - left + 1)
    return sheet._replace(lines=[Line(*line) for line in cells.items()])


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl  # slow to import

    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
        return [Sheet("", [], fault=f"unpacks to more than {MOST_UNPACKED / 1e6:g} MB, which is the limit")]
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored) for stored in (True, False)
    )
    sheets = []
    pages: Any = zip(values.worksheets, formulas.worksheets, strict=True)
    for page, typed in pages:
        if page.sheet_state == "visible":
            page.reset_dimensions()  # some programs state a wrong size
            typed.reset_dimensions()
            xml = archive.read(page._worksheet_path)
            passes = (page.rows, typed.rows) if _NO_RESULT.search(xml) else (page.rows,)
            rows = (list(map(_workbook_cell, *row)) for row in zip(*passes, strict=True))
            sheets.append(_unmerged(_sheet(page.title, rows), xml))
    return sheets


def read_sheets(content: bytes, source: str) -> list[Sheet]:
    """The visible sheets of a workbook, or the ways of splitting a text file."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source}: is an old or password-protected workbook; save it as xlsx or CSV")
    if not content.startswith(b"PK\x03\x04"):
        return _separated(decode(content, source))
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return _workbook(content)
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(f"{source}: is damaged, or is not an xlsx workbook; save it again as xlsx or CSV") from None
