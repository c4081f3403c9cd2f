"""From models back to the text of a study, and the list of the defaults that a study relied on."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import tomli_w

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.units import NUMBER, System
from stackopt.studies._reading.models import key_path


def typed_value(value: Any, key: Key, system: System, digits: int = 13) -> Any:
    """A value of a model as a study gives it."""
    if isinstance(value, Bars):
        return str(value)
    if isinstance(value, float):
        unit = key.unit or NUMBER
        figure = f"{unit.convert(value, system):.{digits}g}"
        return float(figure) if unit is NUMBER else f"{figure} {unit.shown(system).label}"
    if isinstance(value, tuple):
        return [typed_value(item, key, system) for item in value]
    if is_dataclass(value):
        return changed_document(None, value, {}, system, key)
    return value


def _option(value: Any, key: Key) -> str:
    return next(name for name, model in (key.options or {}).items() if type(value) is model)


def changed_document(
    old: Any, new: Any, document: Mapping[str, Any], system: System, key: Key | None = None
) -> dict[str, Any]:
    """The document of the model `old`, made to describe `new`. What did not change stays as it was typed."""
    changed = dict(document)
    if key and key.options:
        changed[key.tag] = _option(new, key)
    defaults = {f.name: f.default for f in fields(new)}
    for name, (_, inner) in declared(type(new)).items():
        before, after = defaults[name] if old is None else getattr(old, name), getattr(new, name)
        if before is not MISSING and before == after:
            continue
        if after is None or after == ():
            changed.pop(name, None)
        elif type(before) is type(after) and is_dataclass(after) and not isinstance(after, Bars):
            changed[name] = changed_document(before, after, document.get(name, {}), system, inner)
        elif isinstance(before, tuple) and len(before) == len(after) and is_dataclass(after[0]):
            rows = zip(before, after, document[name], strict=True)
            changed[name] = [changed_document(was, now, row, system) for was, now, row in rows]
        else:
            changed[name] = typed_value(after, inner, system)
    return changed


def study_text(document: Mapping[str, Any]) -> str:
    return tomli_w.dumps(document)


def defaults_used(model: Any, document: Mapping[str, Any], system: System, path: str = "") -> Iterator[str]:
    """A line for each key that the document leaves to its default."""
    for name, (_, key) in declared(type(model)).items():
        value, where = getattr(model, name), key_path(path, name)
        if is_dataclass(value) and not isinstance(value, Bars):
            section = document.get(name, {})
            if key.options and key.tag not in section:
                yield f"{where}.{key.tag} = {_option(value, key)}"
            yield from defaults_used(value, section, system, where)
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            for row, (item, typed) in enumerate(zip(value, document.get(name, ()), strict=False)):
                yield from defaults_used(item, typed, system, key_path(where, row))
        elif name in document or value in ((), ""):
            continue
        elif value is not None:
            yield f"{where} = {str(value).lower() if isinstance(value, bool) else typed_value(value, key, system, 5)}"
        elif key.absent:
            yield f"{where}: {key.absent}"
