"""Reading the tables of a document into their models, by the keys that the models declare.

A mistake does not stop the reading. The value is left `UNREAD`, and every rule that can be judged without it is.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NoReturn, Union, get_args, get_origin

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, Problem, declared
from stackopt.studies._reading.bars import parse_bars
from stackopt.studies._reading.numbers import quoted
from stackopt.studies._reading.origins import UnreadTable
from stackopt.studies._reading.values import (
    closest,
    is_share,
    read_choice,
    read_flag,
    read_number,
    read_text,
    read_whole,
    suggestion,
)

MOST_PROBLEMS = 100  # listed for one table
NOT_A_KEY = "is not a key."

_NOT_A_TABLE = "must be a table of keys"


class _Unread:
    """Stands for a value that has a mistake. Any use of it raises TypeError, so no rule draws on it."""

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("the value could not be read")

    __bool__ = __eq__ = __ne__ = __hash__ = __str__ = __format__ = _refuse


UNREAD: Any = _Unread()


@cache
def plain_type(hint: Any) -> Any:
    """A field's type without its None, and `float` for a number that may be a column of a batch."""
    if get_origin(hint) in (Union, UnionType):
        members = [member for member in get_args(hint) if member is not NoneType]
        return float if float in members else members[0]
    return hint


def is_model(kind: Any) -> bool:
    """Whether a type is read from a table of keys."""
    return isinstance(kind, type) and is_dataclass(kind) and kind is not Bars


def item_type(hint: Any) -> Any:
    """The type of each entry of a list; None if the key is not a list."""
    kind = plain_type(hint)
    return plain_type(get_args(kind)[0]) if get_origin(kind) is tuple else None


_REQUIRED: dict[type, frozenset[str]] = {}


def required(model: type) -> frozenset[str]:
    if model not in _REQUIRED:
        _REQUIRED[model] = frozenset(f.name for f in fields(model) if f.default is f.default_factory is MISSING)
    return _REQUIRED[model]


def chosen_model(typed: Mapping[str, Any], hint: Any, key: Key) -> Any:
    """The model of a table: for a key with options, the one that the table names, or else the first."""
    if key.options is None:
        return plain_type(hint)
    return key.options[read_choice(typed.get(key.tag, next(iter(key.options))), key.options)]


def key_path(*parts: str | int) -> str:
    """Such as `shell.stations[2].z`. Rows count from 1."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts if part != "").lstrip(".")


def unknown_key(where: str, name: str, known: Iterable[str]) -> Problem:
    shown = name if name.isidentifier() and len(name) <= 60 else quoted(name)
    return Problem(key_path(where, shown), f"{NOT_A_KEY} {suggestion(name, known)}")


def conflicts(rules: Callable[[], Iterable[Problem]], *, sound: bool) -> list[Problem]:
    """What the rules find. Where the input is not sound, they stop at the first value that they cannot use."""
    if sound:
        return list(rules())
    found = []
    try:
        for problem in rules():
            found.append(problem)
    except (TypeError, AttributeError, ValueError, LookupError, ArithmeticError):
        pass  # the mistake that stopped them is reported already
    return found


class Reading:
    """One pass over part of a document, which gathers its mistakes."""

    def __init__(self, height: float | None) -> None:
        self.problems: list[Problem] = []
        self._height = height  # UNREAD where it has a mistake of its own

    def _refuse(self, where: str, message: str) -> Any:
        self.problems.append(Problem(where, message))
        return UNREAD

    def value(self, where: str, typed: object, hint: Any, key: Key) -> Any:
        """The value of a key, as far as it can be read."""
        if isinstance(typed, UnreadTable):
            self.problems += [Problem(where, problem) for problem in typed.problems]
            return UNREAD
        kind = plain_type(hint)
        try:
            if kind is float:
                if self._height is UNREAD and is_share(typed, key):
                    read_number(typed, key, 1.0)
                    return UNREAD
                return read_number(typed, key, self._height)
            if key.options is not None or is_model(kind):
                return self._table(where, typed, hint, key)
            if get_origin(kind) is tuple:
                return self._list(where, typed, get_args(kind)[0], key)
            return read_single(typed, kind, key)
        except ValueError as error:
            return self._refuse(where, str(error))

    def _list(self, where: str, typed: object, hint: Any, key: Key) -> Any:
        if not isinstance(typed, list | tuple):
            if isinstance(typed, str) and is_model(plain_type(hint)):
                raise ValueError("cannot take a table file here; list its rows")
            if is_model(plain_type(hint)):
                raise ValueError(f'must be a list of tables, each headed [[{where}]], or a file such as "table.csv"')
            raise ValueError("must be a list, in square brackets")
        if len(typed) > key.most:
            raise ValueError(f"has {len(typed)} rows; the limit is {key.most}")
        before, rows = len(self.problems), []
        for row, item in enumerate(typed, 1):
            if len(self.problems) - before >= MOST_PROBLEMS:
                raise ValueError(f"has too many mistakes to list; the rows from {row} on were not read")
            rows.append(self.value(f"{where}[{row}]", item, hint, key))
        return tuple(rows)

    def _table(self, where: str, typed: object, hint: Any, key: Key) -> Any:
        if not isinstance(typed, Mapping):
            raise ValueError(f"{_NOT_A_TABLE}, headed [{where}]" if isinstance(typed, list) else _NOT_A_TABLE)
        try:
            model = chosen_model(typed, hint, key)
        except ValueError as error:
            return self._refuse(key_path(where, key.tag), str(error))
        keys, before, given = declared(model), len(self.problems), {}
        tags = [key.tag] if key.options else []
        for name, item in typed.items():
            if name in keys:
                given[name] = self.value(f"{where}.{name}", item, *keys[name])
            elif name not in tags:
                self.problems.append(_foreign_key(where, name, key, [*keys, *tags]))
                if (meant := closest(name, keys)) and meant not in typed:
                    given[meant] = UNREAD
        for name in keys if required(model) - given.keys() else ():
            if name in required(model) and name not in given:
                given[name] = self._refuse(f"{where}.{name}", "is missing")
        built = model(**given)
        if hasattr(built, "problems"):
            found = conflicts(built.problems, sound=len(self.problems) == before and self._height is not UNREAD)
            self.problems += [Problem(key_path(where, name), message) for name, message in found[:MOST_PROBLEMS]]
        return built


def _foreign_key(where: str, name: str, key: Key, known: list[str]) -> Problem:
    owners = [option for option, model in (key.options or {}).items() if name in declared(model)]
    if owners:
        return Problem(f"{where}.{name}", f"is a key only with {key.tag} = {' or '.join(map(quoted, owners))}")
    return unknown_key(where, name, known)


def read_single(typed: object, kind: Any, key: Key) -> Any:
    """A value that is neither a quantity, a model nor a list of them. One of no known kind is left as it is."""
    if kind is int:
        return read_whole(typed, key)
    if kind is Bars:
        return parse_bars(typed)
    if kind is bool:
        return read_flag(typed)
    if kind is str:
        return read_text(typed)
    if get_origin(kind) is Literal:
        return read_choice(typed, get_args(kind))
    if get_origin(kind) is dict and not isinstance(typed, Mapping):
        raise ValueError(_NOT_A_TABLE)
    if get_origin(kind) is list and not isinstance(typed, list):
        raise ValueError("must be a list, in square brackets")
    return typed


def read_section(
    name: str, typed: object, hint: Any, key: Key, height: float | None = None
) -> tuple[Any, list[Problem]]:
    """The value of one top-level key, or None and everything that is wrong with it."""
    reading = Reading(height)
    value = reading.value(name, typed, hint, key)
    return None if reading.problems else value, reading.problems
