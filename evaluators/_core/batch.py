"""Many designs as one model whose numbers are columns, so that one chain serves a lone design and a sweep."""

import operator
from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import declared

Model = TypeVar("Model")


@cache
def _fields(model: Any) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The fields inside which the designs of one batch may differ, and those that they share."""
    keys = declared(model)
    free = tuple(f.name for f in fields(model) if f.name in keys and not keys[f.name][1].shared)
    return free, tuple(f.name for f in fields(model) if f.name not in free)


def groups(designs: Sequence[Any]) -> list[list[int]]:
    """Positions of the designs that can share a batch, in order of first appearance.

    They can if they have one layout: all is equal but their free numbers.
    """
    numbers: dict[Hashable, int] = {}  # a number for each layout, since hashing nested ones again is slow
    known: dict[int, int] = {}  # by identity, since the designs of a sweep share most of their parts

    def layout(part: Any) -> int:
        if isinstance(part, float):
            return -1
        if (number := known.get(id(part))) is None:
            key: Any = (part,)
            if isinstance(part, tuple):
                key = (tuple, *map(layout, part))
            elif is_dataclass(part):
                free, shared = _fields(part.__class__)
                key = (
                    type(part),
                    *[layout(getattr(part, name)) for name in free],
                    *[getattr(part, name) for name in shared],
                )
            number = known[id(part)] = numbers.setdefault(key, len(numbers))
        return number

    found: dict[int, list[int]] = {}
    for position, design in enumerate(designs):
        found.setdefault(layout(design), []).append(position)
    return list(found.values())


def stack(designs: Sequence[Model]) -> Model:
    """One model for designs of equal layout: each number in which they differ becomes a (designs, 1) column."""
    first: Any = designs[0]
    if all(design is first for design in designs):
        return first
    if isinstance(first, float):
        column: Any = condensed(np.array(designs)[:, None])
        return column
    if isinstance(first, tuple):
        rows: Any = tuple(stack(items) for items in zip(*designs, strict=True))
        return rows
    if is_dataclass(first) and not isinstance(first, type):
        names = _fields(first.__class__)[0]
        merged: Any = replace(first, **{name: stack([getattr(d, name) for d in designs]) for name in names})
        return merged
    return first


def with_arrays(batch: Model, change: Callable[[Any], Any], base: Any = None) -> Model:
    """The model with each numpy value changed. What it shares with `base` holds none, and is not searched."""
    part: Any = batch
    if part is None or part is base or type(part) is float:
        return batch
    if isinstance(part, np.ndarray | np.floating):
        part = change(part)
    elif isinstance(part, tuple):
        others = base if isinstance(base, tuple) and len(base) == len(part) else (None,) * len(part)
        items = tuple(with_arrays(item, change, other) for item, other in zip(part, others, strict=True))
        part = part if all(map(operator.is_, items, part)) else items
    elif is_dataclass(part) and not isinstance(part, type) and (keys := declared(type(part))):
        olds = ((name, getattr(part, name), getattr(base, name, None)) for name in keys)
        changed = {name: new for name, old, other in olds if (new := with_arrays(old, change, other)) is not old}
        part = replace(part, **changed) if changed else part
    return part


def pick(batch: Model, position: int, base: Any = None) -> Model:
    """One design of a batch, with plain floats. `base` is a lone design with which it may share parts."""
    return with_arrays(batch, lambda column: float(column.flat[position if column.size > 1 else 0]), base)


def condensed(column: Any) -> Real:
    """A column, or a plain float where all its designs agree."""
    return float(column.flat[0]) if (column == column.flat[0]).all() else column
