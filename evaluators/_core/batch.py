"""Many designs as one model whose numbers are columns, so that one chain serves a lone design and a sweep."""

from collections.abc import Hashable, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from stackopt.evaluators._core.inputs import declared

Model = TypeVar("Model")


def _varies(model: Any, name: str) -> bool:
    """Whether designs of one batch may differ inside this field."""
    entry = declared(type(model)).get(name)
    return entry is not None and not entry[1].shared


def layout(model: Any, known: dict[int, Any] | None = None) -> Hashable:
    """Everything about a design but its free numbers. Designs of equal layout can share a batch.

    `known` remembers the layouts of parts by identity, for designs that share parts and outlive the call.
    """
    if isinstance(model, float):
        return float
    if not isinstance(model, tuple) and not is_dataclass(model):
        return model
    known = {} if known is None else known
    if id(model) not in known:
        if isinstance(model, tuple):
            known[id(model)] = tuple(layout(item, known) for item in model)
        else:
            parts = ((getattr(model, f.name), _varies(model, f.name)) for f in fields(model))
            known[id(model)] = (type(model), *(layout(part, known) if free else part for part, free in parts))
    return known[id(model)]


def groups(designs: Sequence[Any]) -> list[list[int]]:
    """Positions of the designs, gathered by layout, in order of first appearance."""
    known: dict[int, Any] = {}
    found: dict[Hashable, list[int]] = {}
    for position, design in enumerate(designs):
        found.setdefault(layout(design, known), []).append(position)
    return list(found.values())


def stack(designs: Sequence[Model]) -> Model:
    """One model for designs of equal layout: each number in which they differ becomes a (designs, 1) column."""
    first: Any = designs[0]
    if all(design is first for design in designs):
        return first
    if isinstance(first, float):
        column: Any = np.array(designs)[:, None]
        return designs[0] if (column == first).all() else column
    if isinstance(first, tuple):
        rows: Any = tuple(stack(items) for items in zip(*designs, strict=True))
        return rows
    if is_dataclass(first) and not isinstance(first, type):
        names = [f.name for f in fields(first) if _varies(first, f.name)]
        merged: Any = replace(first, **{name: stack([getattr(d, name) for d in designs]) for name in names})
        return merged
    return first


def pick(batch: Model, position: int) -> Model:
    """One design of a batch, with plain floats."""
    part: Any = batch
    if isinstance(part, np.ndarray | np.floating):
        part = float(part.flat[position if part.size > 1 else 0])
    elif isinstance(part, tuple):
        part = tuple(pick(item, position) for item in part)
    elif is_dataclass(part) and not isinstance(part, type) and declared(type(part)):
        part = replace(part, **{name: pick(getattr(part, name), position) for name in declared(type(part))})
    return part
