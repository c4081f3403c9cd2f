"""What a sweep varies: axes over the study's keys and design variables, and a table of cases."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, cast, get_args, get_origin

import numpy as np

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.structure import Variable
from stackopt.evaluators._core.units import LEVEL, NUMBER, System, Unit, unit
from stackopt.results._errors import InputError
from stackopt.studies._reading.document import with_value
from stackopt.studies._reading.models import MOST_PROBLEMS, plain_type, read_single
from stackopt.studies._reading.quantities import parse_difference, parse_quantity
from stackopt.studies._reading.values import read_choice, read_number, read_whole, refuse_doubtful_weight, suggestion

CASE = "case"
MOST_VALUES = 100_000  # along one axis
SHARE = unit("share of the height", "", ("%", 0.01))
_RANGE_KEYS = ("min", "max", "count", "step", "stations", "values")
_COUNT = Key("Evenly spaced values, ends included.", NUMBER, 2, MOST_VALUES)
_STATIONS = Key("An axis for each of these evenly spaced places, base first.", NUMBER, 1, 40)


class Value(NamedTuple):
    """One value of a target."""

    typed: Any  # as a study gives it; None leaves the study's own
    cell: Any  # as the table holds it: SI, or text
    number: float = math.nan  # as the reader finds it, where the cell is rounded


@dataclass(frozen=True, kw_only=True)
class Target:
    """A key or a design variable that a sweep sets, and its column."""

    name: str
    key: Key
    whole: bool = False
    variable: str = ""  # the design variable, if it is one
    place: tuple[int, int] = (0, 1)  # which of that variable's values, and how many it has
    choices: tuple[str, ...] = ()
    kind: Any = None  # of a key that takes a choice, a flag or bars
    in_percent: bool = False  # a level, given as a share of the height

    @property
    def unit(self) -> Unit | None:
        return SHARE if self.in_percent else self.key.unit

    @property
    def free(self) -> bool:
        """Whether the designs of one batch may differ in it. On a worker, units are equal but not the same objects."""
        return not (self.key.layout or self.key.unit in (LEVEL, None) or self.whole)

    def read(self, typed: Any) -> Value:
        """Refuses a value of the wrong kind. One of an implausible size is left to fail at its points."""
        if self.unit is None:
            read_single(typed, self.kind, self.key)
            text = read_choice(typed, self.choices) if self.choices else typed
            return Value(text, text if isinstance(text, str) else json.dumps(text, default=str, ensure_ascii=False))
        if self.key.unit is LEVEL and _in_percent(typed) != self.in_percent:
            raise ValueError("mixes lengths with shares of the height; use one or the other")
        number = parse_quantity(typed, NUMBER if self.in_percent else self.unit)
        if self.whole and not number.is_integer():
            raise ValueError(f"must be a whole number; got {typed}")
        refuse_doubtful_weight(typed, self.key)
        return Value(typed, float(f"{number:.12g}"), number)

    def at(self, numbers: Iterable[float], system: System) -> list[Value]:
        """The values of SI numbers, as if they had been typed to 12 digits."""
        label, factor, offset = (self.unit or NUMBER).shown(system)
        figures = [f"{((round(n) if self.whole else n) - offset) / factor:.12g}" for n in numbers]
        if not self.free:
            return [self.read(f"{figure} {label}" if label else json.loads(figure)) for figure in figures]
        exact = [float(figure) * factor + offset for figure in figures]  # a sample has too many to parse
        typed = [f"{figure} {label}" for figure in figures] if label else map(float, figures)
        cells = exact if (factor, offset) == (1.0, 0.0) else [float(f"{number:.12g}") for number in exact]
        return list(map(Value._make, zip(typed, cells, exact, strict=True)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis:
    """One dimension of a sweep. The cases are one axis with many targets."""

    name: str
    targets: tuple[Target, ...]
    values: Sequence[tuple[Value, ...]] = ()  # each with a value for every target
    span: tuple[float, float] | None = None  # in place of values: a range to sample

    @property
    def splits_batches(self) -> bool:
        """Whether designs that differ along it must be evaluated apart."""
        return not all(target.free for target in self.targets if target.name != CASE)


def _in_percent(typed: object) -> bool:
    return isinstance(typed, str) and typed.rstrip().endswith("%")


def _one_of(words: Iterable[str]) -> Any:
    return cast(Any, Literal)[tuple(words)]


@dataclass(frozen=True, kw_only=True)
class Targets:
    """Everything that one study lets a sweep set."""

    document: Mapping[str, Any]
    design: Any
    sections: Mapping[str, tuple[Any, Key]]
    variables: Mapping[str, Variable]
    system: System

    def find(self, name: str, first: object) -> Target:
        """The target of this name, which is to be given values like `first`."""
        if variable := self.variables.get(name):
            if variable.needs and not getattr(self.design, variable.needs):
                raise ValueError(f"the study has no [{variable.needs}] to vary")
            return Target(name=name, key=variable.key, whole=variable.whole, variable=name, choices=variable.choices)
        hint, key = self._declared(name)
        try:
            with_value(self.document, name, first)
        except ValueError as error:
            raise ValueError(str(error).removeprefix(f"{name}: ")) from None
        kind = plain_type(hint)
        key = key if kind in (float, int) else Key(key.doc)
        worded = kind if kind in (bool, Bars) or get_origin(kind) is Literal else None
        in_percent = key.unit is LEVEL and _in_percent(first)
        return Target(name=name, key=key, whole=kind is int, kind=worded, in_percent=in_percent)

    def _declared(self, name: str) -> tuple[Any, Key]:
        bound = re.fullmatch(r"optimize\.vary\.(\w+)\.(?:min|max)", name)
        if bound and bound[1] in self.variables and "optimize" in self.sections:
            return float, self.variables[bound[1]].key
        first, *parts = re.findall(r"\[\d+\]|[^.\[]+", name) or [name]
        if first not in self.sections:
            known = [*self.sections, *self.variables]
            raise ValueError(f"is neither a key nor a design variable. {suggestion(first, known)}")
        hint, key = self.sections[first]
        given = self.document.get(first)
        for part in parts:
            kind = plain_type(hint)
            if get_origin(kind) is tuple:
                if not part.startswith("["):
                    raise ValueError("name a row of that list, such as [1] for the first")
                hint = get_args(kind)[0]
                continue
            keys = declared(kind) if isinstance(kind, type) else {}
            if key.options:  # another axis may change the option, so the keys of all are known
                chosen = key.options.get(str(given.get(key.tag))) if isinstance(given, dict) else None
                models = [*reversed(list(key.options.values())), *([chosen] if chosen else [])]
                keys = {k: v for model in models for k, v in declared(model).items()}
                keys[key.tag] = (_one_of(key.options), Key(""))
                hints = [plain_type(declared(model)[part][0]) for model in models if part in declared(model)]
                if any(get_origin(hint) is Literal for hint in hints) and len(set(hints)) > 1:
                    return str, keys[part][1]  # its choices are those of each point's option
            if part not in keys:
                raise ValueError(f"{part} is not a key there. {suggestion(part, keys) if keys else ''}".rstrip())
            hint, key = keys[part]
        return hint, key


def flattened(table: Mapping[str, Any], ends: Sequence[str] = _RANGE_KEYS, path: str = "") -> dict[str, Any]:
    """Keys by their whole names: without quotes, TOML reads shell.height as a table inside a table."""
    flat: dict[str, Any] = {}
    for name, entry in table.items():
        nested = isinstance(entry, dict) and entry and not entry.keys() & set(ends)
        flat |= flattened(entry, ends, f"{path}{name}.") if nested else {path + name: entry}
    return flat


def _require_plausible(target: Target, values: Sequence[Value]) -> None:
    """With no usable value at all, the likely cause is a slip of units."""
    if target.unit is not None and values:
        for value in values[1:]:
            with suppress(ValueError):
                read_number(value.typed, target.key, height=1.0)
                return
        read_number(values[0].typed, target.key, height=1.0)


def _spaced(target: Target, typed: Mapping[str, Any], low: float, high: float) -> Sequence[float]:
    if "count" in typed:
        return np.linspace(low, high, read_whole(typed["count"], _COUNT)).tolist()
    step = parse_difference(typed["step"], NUMBER if target.in_percent else target.unit or NUMBER)
    if not 0.0 < step <= (high - low) * (1.0 + 1e-9):
        raise ValueError(f"step, {typed['step']}, must be above zero and fit between min and max")
    if (high - low) / step >= MOST_VALUES:
        raise ValueError(f"step, {typed['step']}, gives more than {MOST_VALUES:,} values, which is the limit")
    return [low + step * n for n in range(math.floor((high - low) / step + 1e-6) + 1)]


def _ranged(name: str, typed: Mapping[str, Any], targets: Targets, sampled: bool) -> Axis:
    if "min" not in typed or "max" not in typed:
        raise ValueError("needs both min and max")
    target = targets.find(name, typed["min"])
    if target.unit is None:
        raise ValueError("is not a number, so it takes a list of values")
    low, high = (target.read(typed[end]).cell for end in ("min", "max"))
    if low >= high:
        raise ValueError(f"min, {typed['min']}, must be below max, {typed['max']}")
    spacing = typed.keys() & {"count", "step"}
    if len(spacing) == 2 or not (spacing or sampled or target.whole):
        raise ValueError("takes either count or step" if sampled else "needs either count or step")
    if not spacing and not target.whole:
        _require_plausible(target, target.at(np.linspace(low, high, 101).tolist(), targets.system))
        return Axis(name=name, targets=(target,), span=(low, high))
    numbers = _spaced(target, typed if spacing else {"step": 1}, low, high)
    return _listed(target, target.at(numbers, targets.system))


def _listed(target: Target, values: Sequence[Value]) -> Axis:
    _require_plausible(target, values)
    distinct = {value.cell: (value,) for value in values}
    return Axis(name=target.name, targets=(target,), values=list(distinct.values()))


def read_axes(name: str, typed: object, targets: Targets, sampled: bool) -> Iterator[Axis]:
    """One entry of [sweep.axes]: one axis, or with `stations = N` one for each place."""
    entry = {"values": typed} if isinstance(typed, list) else typed
    if not isinstance(entry, dict):
        raise ValueError("must be a list of values, or { min, max, count }")
    for word in entry:
        if word not in _RANGE_KEYS:
            raise ValueError(f"{word} is not a key. {suggestion(word, _RANGE_KEYS)}")
    if "values" not in entry:
        axis = _ranged(name, entry, targets, sampled)
    elif entry.keys() - {"values", "stations"}:
        raise ValueError("takes either a list under values, or min and max")
    elif not isinstance(listed := entry["values"], list) or not 1 <= len(listed) <= MOST_VALUES:
        raise ValueError(f"a list needs 1 to {MOST_VALUES:,} values")
    else:
        target = targets.find(name, listed[0])
        axis = _listed(target, [target.read(item) for item in listed])
    if "stations" in entry and not (name in targets.variables and targets.variables[name].by_station):
        raise ValueError("has one value, so it takes no stations")
    count = read_whole(entry.get("stations", 1), _STATIONS)
    for place in range(count):
        label = name if count == 1 else f"{name}[{place + 1}]"
        yield replace(axis, name=label, targets=(replace(axis.targets[0], name=label, place=(place, count)),))


def read_cases(rows: Sequence[Mapping[str, Any]], targets: Targets, row_names: Sequence[str]) -> Axis:
    """The cases as one axis. A key that a case leaves out keeps the study's value; `name` labels the case."""
    flat = [{k: v for k, v in flattened(row, ends=()).items() if v not in (None, "")} for row in rows]
    found: dict[str, Target] = {}
    read: list[dict[str, Value]] = []
    mistakes: dict[tuple[str, str], str] = {}  # one that a whole column has is told once
    for number, row in enumerate(flat, 1):
        read.append({CASE: Value(None, str(row.pop("name", None) or row.pop(CASE, number)))})
        for name, typed in row.items():
            try:
                if name not in found:
                    found[name] = targets.find(name, typed)
                read[-1][name] = found[name].read(typed)
            except ValueError as error:
                mistakes.setdefault((name, str(error)), f"{row_names[number - 1]}: {name}: {error}")
        if len(mistakes) >= MOST_PROBLEMS:
            break
    if mistakes:
        raise InputError(mistakes.values())
    if len({row[CASE].cell for row in read}) < len(read):
        raise ValueError("two cases have the same name")
    for name, target in found.items():
        try:
            if all(name in row for row in read):
                _require_plausible(target, [row[name] for row in read])
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    values = [tuple(row.get(name, Value(None, None)) for name in (CASE, *found)) for row in read]
    return Axis(name=CASE, targets=(Target(name=CASE, key=Key("")), *found.values()), values=values)
