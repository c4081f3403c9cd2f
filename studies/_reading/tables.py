"""A CSV or xlsx table as the rows that a study would list."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.units import NUMBER
from stackopt.results._errors import InputError
from stackopt.studies._reading.files import read_bytes
from stackopt.studies._reading.models import MOST_PROBLEMS, is_model, plain_type, required
from stackopt.studies._reading.numbers import (
    FIGURE,
    ambiguity,
    decimal_mark,
    doubtful_mark,
    leading_figure,
    plain,
    quoted,
    with_point,
)
from stackopt.studies._reading.origins import Rows
from stackopt.studies._reading.quantities import conversion
from stackopt.studies._reading.sheets import Cell, Line, Sheet, Unusable, read_sheets
from stackopt.studies._reading.symbols import measure
from stackopt.studies._reading.values import FLAGS, folded, suggestion

Keys = Mapping[str, tuple[Any, Key]]

_NOTES = re.compile(r"not[ea]s?|comments?|comentarios?|remarks?|observaci(ón|ones)|descrip(tion|ción)")
_ASIDE = re.compile(rf"_.*|#|id|no\.?|n°|item|zon[ea]|station|estación|tramo|{_NOTES.pattern}")  # for people only
_TOTAL = re.compile(r"(sub ?|grand )?total(s|es)?:?|suma?:?", re.IGNORECASE)
_REMARK = re.compile(r"#(?! ?[0-9])|```")
_MOST_TITLE_ROWS = 30
_BRACKETED = re.compile(r"((?:[^()\[\]]|\[\d+\])+?) ?(?:\((.*)\)|\[(?!\d+\])(.*)\])")
_ENDS_IN_A_SIZE = re.compile(rf".*(?:@|c/|x) ?{FIGURE}")  # bars, whose last number takes the column's unit
_NOTHING = ("", "-", "–", "—")


class _Column(NamedTuple):
    name: str  # empty if it has no heading
    unit: str = ""
    kind: Any = None  # the type of its key, where that is known


def _keys(model: type | None) -> Keys:
    """The columns of a row's model. A table inside a row is spread out, as in `jacket.thickness`."""
    keys: dict[str, tuple[Any, Key]] = {}
    for name, (hint, key) in declared(model).items() if model else ():
        inner = _keys(plain_type(hint)) if is_model(plain_type(hint)) else {}
        keys |= {f"{name}.{part}": found for part, found in inner.items()} or {name: (hint, key)}
    return keys


def _fits(label: str, key: Key) -> bool:
    try:
        conversion(label, key.unit or NUMBER)
    except ValueError:
        return False
    return True


def _column(cell: Cell, keys: Keys) -> _Column:
    """From a heading such as `Outer diameter (m)`, `z [ft]`, `z, m` or `thickness_mm`."""
    heading = re.sub(r"^# ?(?=[^\W\d])", "", plain(str(cell)[:200]))
    bracketed = _BRACKETED.fullmatch(heading)
    name, unit = (
        (folded(bracketed[1]), (bracketed[2] or bracketed[3] or "").strip()) if bracketed else (folded(heading), "")
    )
    if name not in keys and not bracketed:
        for cut in islice(re.finditer(r" ?[,/] ?|[ _]", heading), 6):
            start, rest = folded(heading[: cut.start()]), heading[cut.end() :]
            for label in (rest, f"/ {rest}") if start in keys and rest and name not in keys else ():
                if _fits(label, keys[start][1]):
                    name, unit = start, label
    kind = plain_type(keys[name][0]) if name in keys else str if name == "name" else None
    return _Column(name, "" if unit in _NOTHING else unit, kind)


def _score(line: Line, keys: Keys) -> int:
    """How much a row looks like the header."""
    names = {_column(cell, keys).name: plain(cell) for cell in line.cells if isinstance(cell, str) and cell}
    if keys:
        return len(names.keys() & keys.keys())
    words = [(name, typed) for name, typed in names.items() if re.fullmatch(r"[a-z][a-z0-9_.\[\]]*", name)]
    return sum(3 if re.match(r"[A-Za-z]+(\[\d+\])?[._][A-Za-z]", typed) else 1 for _, typed in words)


def _find_header(sheets: Sequence[Sheet], keys: Keys, source: str) -> tuple[Sheet, int]:
    """The sheet that holds the table, and the place of its header among the sheet's lines."""
    found = []
    for sheet in sheets:
        scores = [_score(line, keys) for line in sheet.lines[:_MOST_TITLE_ROWS]]
        if any(scores):
            found.append((max(scores), sheet, scores.index(max(scores))))
    if not found:
        names = f"its columns can be {', '.join(keys)}" if keys else "each column is headed by a key of the study"
        fault = next((sheet.fault for sheet in sheets if sheet.fault), "")
        empty = not any(sheet.lines for sheet in sheets)
        raise InputError(f"{source}: {fault or ('is empty' if empty else f'has no header row; {names}')}")
    best, sheet, place = max(found, key=lambda entry: entry[0])
    rivals = [other.name for score, other, _ in found if other.name and score >= min(best, 2)]
    if len(rivals) > 1:
        raise InputError(
            f"{source}: the sheets {', '.join(map(quoted, rivals))} could each be the table; "
            f'name one, as in "{source}#{rivals[0]}"'
        )
    return sheet, place


def _is_figure(cell: Cell) -> bool:
    return isinstance(cell, float) or (
        isinstance(cell, str) and leading_figure(plain(cell)) == (plain(cell), "") != ("", "")
    )


def _at(line: Line, place: int) -> Cell:
    return line.cells[place] if place < len(line.cells) else ""


def _unit_row(lines: Sequence[Line], columns: Sequence[_Column]) -> list[_Column] | None:
    """The columns with their units, if the first line holds nothing but the units of the numbers below it."""
    found, any_unit = [], False
    for place, column in enumerate(columns):
        cell = _at(lines[0], place)
        label = plain(re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell)) if isinstance(cell, str) else "0"
        if label not in _NOTHING and folded(label) != column.name:  # a heading may be merged over both rows
            try:
                if label not in ("%", "g"):
                    measure(label)
            except ValueError:
                return None
            if column.unit.lower() not in ("", label.lower()) or not any(
                re.search(r"[0-9]", str(_at(line, place))) for line in lines[1:]
            ):
                return None
            column, any_unit = column._replace(unit=label), True
        found.append(column)
    return found if any_unit else None


def _may_be_labelled(line: Line, columns: Sequence[_Column]) -> bool:
    """Whether a line that starts with # may as well be a row of values, under a label that starts so."""
    marked = _ASIDE.fullmatch(columns[0].name) and columns[0].name != "#" and _REMARK.match(str(line.cells[0]))
    return bool(marked) and sum(bool(re.search(r"[0-9]", str(cell))) for cell in line.cells[1:]) > 1


def _is_remark(line: Line, columns: Sequence[_Column]) -> bool:
    """A line that starts with #, but not with a bar size; or a sentence alone in its row."""
    filled = [cell for cell in line.cells if cell != ""]
    if not isinstance(first := filled[0], str) or columns[0].name == "#":
        return False
    if _REMARK.match(first) and line.cells[0] == first:  # a name may start so too
        return len(filled) == 1 or (columns[0].kind is not str and not _may_be_labelled(line, columns))
    alone = len(filled) == 1 < len(columns) and line.cells[0] == first and columns[0].kind is not str
    return alone and bool(re.match(r"[^\W\d]{4,}: |\*", first))


def _column_problems(columns: Sequence[_Column], lines: Sequence[Line], model: type | None) -> Iterator[str]:
    keys, names = _keys(model), [column.name for column in columns]
    for place, column in enumerate(columns):
        cells = [cell for line in lines if (cell := _at(line, place)) not in _NOTHING]
        if not column.name:
            counting = [str(cell).removesuffix(".0") for cell in cells]
            if cells and (place or counting not in ([str(n + i) for i in range(len(lines))] for n in (0, 1))):
                yield f"column {place + 1} has values but no heading"
        elif column.name in names[:place] and not _ASIDE.fullmatch(column.name):
            yield f"two columns are headed {quoted(column.name)}"
        elif column.name in keys:
            unit = keys[column.name][1].unit
            if unit and unit.systems[0].label and not column.unit and cells and all(map(_is_figure, cells)):
                heading = f"{column.name} ({unit.systems[0].label})"
                yield f'column {column.name} has no unit; head it as "{heading}" if that is meant'
        elif keys and not _ASIDE.fullmatch(column.name):
            hint = f"{suggestion(column.name, keys)} To have a column skipped, start its heading with _."
            yield f"column {quoted(column.name)} is not a key. {hint}"
    for name in keys:
        if model and name in required(model) and name not in names:
            yield f"has no column {name}"


def _value(cell: Cell, column: _Column, marks: set[str]) -> Any:
    """What a study would give for the cell. `marks` are the marks of decimals that the table is seen to use."""
    if isinstance(cell, Unusable):
        raise ValueError(cell.reason)
    if column.kind is str:
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if isinstance(cell, bool):
        return cell
    if isinstance(cell, float):
        figure, rest = f"{cell:.15g}", ""
    else:
        figure, rest = leading_figure(text := plain(cell))
        if column.unit and _ENDS_IN_A_SIZE.fullmatch(text[:200]):
            return f"{text} {column.unit}"
        if not figure:
            return FLAGS.get(text.lower(), text) if column.kind is bool or len(text) > 3 else text
        if doubtful_mark(figure) == "." and "," in marks:
            raise ValueError(ambiguity(figure))
        if rest == "%":
            return f"{float(with_point(figure, decimal_comma=marks == {','})):.13g} %"
        if rest:
            return text.replace(figure, with_point(figure, decimal_comma=marks == {","}), 1)
        figure = with_point(figure, decimal_comma=marks == {","})
    if column.unit:
        return f"{figure} {column.unit}"
    number = float(figure)
    if column.kind is bool and number in (0.0, 1.0):
        return bool(number)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _decimal_marks(lines: Sequence[Line], used: Mapping[int, _Column], separator: str) -> set[str]:
    cells = {_at(line, place) for line in lines for place, column in used.items() if column.kind is not str}
    texts = (plain(cell) for cell in cells if isinstance(cell, str) and not cell.endswith(" %"))
    marks = {decimal_mark(leading_figure(text)[0]) for text in texts} - {""}
    return marks or ({".", ","} if separator == ";" else set())  # semicolons hint at decimal commas, but no more


def _shape_problems(sheet: Sheet, place: int, columns: Sequence[_Column], lines: Sequence[Line]) -> Iterator[str]:
    """Signs that values are not under their headings, or that a row is not one of the table's."""
    width = len(sheet.lines[place].cells)
    ragged = sheet.separator == "," and len({len(line.cells) for line in lines}) > 1
    notes = [at for at, column in enumerate(columns) if at and sheet.separator == "," and _NOTES.fullmatch(column.name)]
    for line in lines:
        if any(re.fullmatch(r"[0-9]+,[0-9]+", f"{_at(line, at - 1)},{_at(line, at)}") for at in notes):
            yield (
                f"row {line.number}: has a note that is only a number, which may be the decimals of the value before "
                "it; with decimal commas, separate the columns by semicolons"
            )
        if _may_be_labelled(line, columns):
            yield f"row {line.number}: starts with #, so it may be a remark or a row; take out the row or its #"
        if any(cell != "" for cell in line.cells[width:]) or (ragged and len(line.cells) > width):
            hint = "; with decimal commas, separate the columns by semicolons" if sheet.separator == "," else ""
            yield f"row {line.number}: has more cells than the header{hint}"
        if _TOTAL.fullmatch(str(next(cell for cell in line.cells if cell != ""))):
            yield f"row {line.number}: looks like a total of the rows above it; take it out, or rename it"
    for line in sheet.lines[:place]:
        filled = [cell for cell in line.cells if cell != ""]
        if len(filled) > 1 and all(re.match(r"[-#Ø]?[0-9]", str(cell)) for cell in filled):
            yield f"row {line.number}: has values above the header, which is row {sheet.lines[place].number}"


def parse_table(content: bytes, source: str, model: type | None = None, sheet_name: str = "") -> Rows:
    """The rows of a table file's content; see `read_table`."""
    keys, sheets = _keys(model), read_sheets(content, source)
    if sheet_name:
        named = [sheet for sheet in sheets if folded(sheet.name) == folded(sheet_name)]
        if not named:
            names = [sheet.name for sheet in sheets if sheet.name]
            raise InputError(
                f"{source}: has no sheet {quoted(sheet_name)}. {suggestion(sheet_name, names) if names else ''}"
            )
        sheets, source = named, f"{source}#{sheet_name}"
    sheet, place = _find_header(sheets, keys, source)
    if sheet.fault:
        raise InputError(f"{source}: {sheet.fault}")
    header = sheet.lines[place]
    columns = [_column(cell, keys) for cell in header.cells]
    lines = [line for line in sheet.lines[place + 1 :] if line.cells != header.cells and not _is_remark(line, columns)]
    if lines and (with_units := _unit_row(lines, columns)):
        columns, lines = with_units, lines[1:]
    if not lines:
        raise InputError(f"{source}: has no rows below its header")
    problems = [*_column_problems(columns, lines, model), *_shape_problems(sheet, place, columns, lines)]
    used = {
        at: column
        for at, column in enumerate(columns)
        if column.name in keys or (not keys and column.name and not _ASIDE.fullmatch(column.name))
    }
    marks, rows = _decimal_marks(lines, used, sheet.separator), Rows(file=source)
    for line in lines:
        row: dict[str, Any] = {}
        for at, column in used.items():
            try:
                if _at(line, at) not in _NOTHING:
                    *outer, name = column.name.split(".") if keys else [column.name]
                    inner = reduce(lambda table, part: table.setdefault(part, {}), outer, row)
                    inner[name] = _value(_at(line, at), column, marks)
            except ValueError as error:
                problems.append(f"row {line.number}, {column.name}: {error}")
        if row:
            rows.append(row)
            rows.numbers.append(line.number)
    if len(problems) > MOST_PROBLEMS:
        problems[MOST_PROBLEMS:] = [f"and {len(problems) - MOST_PROBLEMS} more mistakes"]
    if problems or not rows:
        raise InputError(f"{source}: {problem}" for problem in problems or ["has no values below its header"])
    return rows


def read_table(path: Path, model: type | None = None, sheet_name: str = "") -> Rows:
    """A row for each line of a CSV or xlsx table, by heading, with the units of the header moved into the cells.

    Args:
        model: The model of a row. Without it any heading is taken, in lower case.
        sheet_name: Of a workbook. Without it, the one sheet that has such a table.
    """
    return parse_table(read_bytes(path), str(path), model, sheet_name)
