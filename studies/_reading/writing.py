"""From models back to the text of a study, and the list of the defaults that a study relied on."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields
from typing import Any, NamedTuple

import numpy as np
import tomli_w

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.units import NUMBER, System
from stackopt.evaluators._structures import STRUCTURES
from stackopt.studies._reading.models import is_model, key_path
from stackopt.studies._reading.quantities import parse_quantity
from stackopt.studies._reading.values import is_share


def typed_value(value: Any, key: Key, system: System, digits: int = 13) -> Any:
    """A value of a model as a study gives it."""
    value = value.item() if isinstance(value, np.generic | np.ndarray) else value
    if isinstance(value, Bars):
        return str(value)
    if isinstance(value, float) or (type(value) is int and key.unit not in (None, NUMBER)):
        unit = key.unit or NUMBER
        number, label = float(f"{unit.convert(value, system):.{digits}g}"), unit.shown(system).label
        return f"{number:.15g} {label}" if label else number
    if isinstance(value, tuple):
        return [typed_value(item, key, system, digits) for item in value]
    if is_model(type(value)):
        return changed_document(None, value, {}, system, key)
    return value


def _option(value: Any, key: Key) -> str:
    return next(name for name, model in (key.options or {}).items() if type(value) is model)


class _Rewriting(NamedTuple):
    system: System
    height: float | None  # the new one [m], if it changed: a level typed in % would then move with it

    def table(self, old: Any, new: Any, typed: Mapping[str, Any], key: Key | None) -> dict[str, Any]:
        changed = dict(typed)
        if key and key.options and old is None:
            changed[key.tag] = _option(new, key)
        defaults = {f.name: f.default for f in fields(new)}
        for name, (_, inner) in declared(type(new)).items():
            before, after = defaults[name] if old is None else getattr(old, name), getattr(new, name)
            if before is not MISSING and before == after and (self.height is None or name not in typed):
                continue
            if after is None or after == () == defaults[name]:
                changed.pop(name, None)
            else:
                changed[name] = self.value(before, after, typed.get(name), inner)
        return changed

    def value(self, before: Any, after: Any, typed: Any, key: Key) -> Any:
        if is_model(type(after)) and type(before) is type(after):
            return self.table(before, after, typed or {}, key)
        if isinstance(after, tuple) and isinstance(typed, list) and len(typed) == len(after):
            return [self.value(*row, key) for row in zip(before, after, typed, strict=True)]
        if self.height is not None and is_share(typed, key):
            holds = math.isclose(parse_quantity(typed, NUMBER) * self.height, after, rel_tol=1e-12)
        else:
            holds = typed is not None and before == after
        return typed if holds else typed_value(after, key, self.system)


def _height(design: Any) -> float | None:
    for structure in STRUCTURES.values():
        if type(design) is structure.model:
            section, name = structure.height_key
            return getattr(getattr(design, section), name)
    return None


def changed_document(
    old: Any, new: Any, document: Mapping[str, Any], system: System, key: Key | None = None
) -> dict[str, Any]:
    """The document of the model `old`, made to describe `new`. What did not change stays as it was typed."""
    height = _height(new)
    return _Rewriting(system, None if height == _height(old) else height).table(old, new, document, key)


def study_text(document: Mapping[str, Any]) -> str:
    return tomli_w.dumps(document)


def default_text(value: Any, key: Key, system: System) -> str:
    """A default for a reader."""
    if isinstance(value, tuple):
        return ", ".join(default_text(item, key, system) for item in value)
    return str(value).lower() if isinstance(value, bool) else str(typed_value(value, key, system, 5))


def defaults_used(model: Any, document: Mapping[str, Any], system: System, path: str = "") -> Iterator[str]:
    """A line for each key that the document leaves to its default."""
    for name, (_, key) in declared(type(model)).items():
        value, where = getattr(model, name), key_path(path, name)
        if is_model(type(value)):
            section = document.get(name, {})
            if key.options and key.tag not in section:
                yield f"{where}.{key.tag} = {_option(value, key)}"
            yield from defaults_used(value, section, system, where)
        elif isinstance(value, tuple) and value and is_model(type(value[0])):
            for row, (item, typed) in enumerate(zip(value, document.get(name, ()), strict=False)):
                yield from defaults_used(item, typed, system, key_path(where, row))
        elif name in document or value in ((), ""):
            continue
        elif value is not None:
            yield f"{where} = {default_text(value, key, system)}"
        elif key.absent:
            yield f"{where}: {key.absent}"
