"""Steps that turn a document as typed into one that stands alone. Each changes the document in place."""

import unicodedata
from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Key, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.evaluators._core.units import LEVEL
from stackopt.evaluators._structures import DEFAULT_STRUCTURE, STRUCTURES
from stackopt.results._errors import InputError
from stackopt.studies._reading.design import height_of
from stackopt.studies._reading.files import read_bytes
from stackopt.studies._reading.models import chosen_model, is_model, item_type, key_path, plain_type, required
from stackopt.studies._reading.numbers import ambiguity, decimal_mark, leading_figure, plain, quoted, with_point
from stackopt.studies._reading.origins import Rows, UnreadTable
from stackopt.studies._reading.syntax import TABLE_FILE
from stackopt.studies._reading.tables import parse_table
from stackopt.studies._reading.values import as_thousands, closest, is_plausible, read_choice, read_number


class _Entry(NamedTuple):
    """A key that a document gives, and the table that holds it."""

    where: str
    table: dict[str, Any]
    name: str
    hint: Any
    key: Key


def _structure(document: Mapping[str, Any]) -> Structure | None:
    try:
        return STRUCTURES[read_choice(document.get("structure", DEFAULT_STRUCTURE), STRUCTURES)]
    except ValueError:
        return None  # reading the study says so


def _entries(table: Any, model: Any, path: str = "") -> Iterator[_Entry]:
    if not isinstance(table, dict):
        return
    for name, (hint, key) in declared(model).items():
        if name not in table:
            continue
        where, typed = key_path(path, name), table[name]
        yield _Entry(where, table, name, hint, key)
        if isinstance(typed, dict) and (key.options or is_model(plain_type(hint))):
            try:
                inner = chosen_model(typed, hint, key)
            except ValueError:
                continue
            yield from _entries(typed, inner, where)
        elif isinstance(typed, list) and is_model(item_type(hint)) and len(typed) <= key.most:
            for row, item in enumerate(typed):
                yield from _entries(item, item_type(hint), key_path(where, row))


def _given(document: dict[str, Any]) -> list[_Entry]:
    structure = _structure(document)
    return list(_entries(document, structure.model)) if structure else []


def _texts(typed: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(typed, str):
        yield path, plain(typed)
    elif isinstance(typed, dict | list):
        for name, part in typed.items() if isinstance(typed, dict) else enumerate(typed):
            yield from _texts(part, key_path(path, name))


def settle_decimals(document: dict[str, Any], source: str) -> None:
    """Turn decimal commas into points. Beside them, refuse a point that could as well group thousands."""
    commas, doubts = False, []
    for entry in _given(document):
        if plain_type(entry.hint) is float and isinstance(typed := entry.table[entry.name], str):
            figure, _ = leading_figure(text := plain(typed))
            if decimal_mark(figure) == ",":
                commas, entry.table[entry.name] = True, text.replace(figure, with_point(figure), 1)
            elif is_plausible(as_thousands(text), entry.key) and is_plausible(text, entry.key):
                doubts.append((entry.where, figure))
    axes = sweep.get("axes") if isinstance(sweep := document.get("sweep"), dict) else None
    for where, text in _texts(axes, "sweep.axes"):
        figure, _ = leading_figure(text)
        commas |= decimal_mark(figure) == ","
        doubts += [(where, figure)] if as_thousands(text) else []
    if commas and doubts:
        raise InputError(
            [f"{source}: {at}: the study has decimal commas, so {ambiguity(typed)}" for at, typed in doubts]
        )


def _table_path(folder: Path, name: str) -> Path:
    spelt = name.replace("\\", "/")
    paths = [folder / spelt, folder / unicodedata.normalize("NFD", spelt)]  # as macOS may have stored its accents
    try:
        if found := next((path for path in paths if path.is_file()), None):
            return found
        close = closest(paths[0].name, (path.name for path in paths[0].parent.glob("*.*")))
    except (OSError, ValueError):
        close = None
    hint = f' Did you mean "{close}"?' if close and TABLE_FILE.fullmatch(close) else ""
    raise InputError(f"{name}: there is no such file; paths are relative to the study, in {folder.resolve()}.{hint}")


def _table(typed: str, folder: Path, model: type | None) -> Rows | UnreadTable:
    try:
        if not (named := TABLE_FILE.fullmatch(typed.strip()[:1000])):
            raise InputError(f"{quoted(typed)} is neither a list of rows nor the name of a CSV or xlsx file")
        return parse_table(read_bytes(_table_path(folder, named[1])), named[1], model, named[2] or "")
    except InputError as error:
        unread = UnreadTable(typed)
        unread.problems = error.problems
        return unread


def inline_tables(document: dict[str, Any], folder: Path) -> bool:
    """Put the rows of each table file in place of its name. Returns whether there was any."""
    places = [(entry.table, entry.name, item_type(entry.hint)) for entry in _given(document)]
    places = [place for place in places if is_model(place[2])]
    if isinstance(sweep := document.get("sweep"), dict) and "cases" in sweep:
        places.append((sweep, "cases", None))
    named = [(table, name, model) for table, name, model in places if type(table[name]) is str]
    for table, name, model in named:
        table[name] = _table(table[name], folder, model)
    return bool(named)


def _level_key(model: type) -> str | None:
    """The level by which the rows must rise. Rows that have a name or both their ends may be in any order."""
    keys = declared(model)
    if "name" in keys or "bottom" in required(model):
        return None
    return next((name for name in ("top", "z") if name in keys and keys[name][1].unit is LEVEL), None)


def _falls(rows: list[Any], model: type, height: float | None) -> bool:
    if (name := _level_key(model)) is None or len(rows) < 2:
        return False
    try:
        levels = [read_number(row[name], declared(model)[name][1], height) for row in rows]
    except (KeyError, TypeError, ValueError):
        return False
    return levels[0] > levels[-1] + LEVEL_TOLERANCE and all(b <= a + LEVEL_TOLERANCE for a, b in pairwise(levels))


def order_rows(document: dict[str, Any], source: str) -> None:
    """Turn over each list whose levels fall all the way from its first row to its last."""
    if (structure := _structure(document)) is None:
        return
    height = height_of(document, structure)
    for where, table, name, hint, _ in _given(document):
        if (
            isinstance(rows := table[name], list)
            and is_model(item_type(hint))
            and _falls(rows, item_type(hint), height)
        ):
            if f"{where}[" in repr(document.get("sweep")):
                raise InputError(
                    f"{source}: {where}: is listed from the top down, so the row that [sweep] names is ambiguous; "
                    "list it from the base up"
                )
            typed = rows if isinstance(rows, Rows) else Rows(rows, "", range(1, len(rows) + 1))
            table[name] = Rows(reversed(rows), typed.file, reversed(typed.numbers))
