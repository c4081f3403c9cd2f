"""The JSON Schema of a study, for editors. It is looser than the reader, which alone can judge units."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import MISSING, fields
from typing import Any, Literal, NamedTuple, get_args, get_origin

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.units import LEVEL, NUMBER
from stackopt.evaluators._structures import DEFAULT_STRUCTURE, STRUCTURES
from stackopt.studies._reading.models import is_model, item_type, plain_type, required
from stackopt.studies._reading.writing import typed_value
from stackopt.studies._study import STUDY_FORMAT, Header
from stackopt.studies._sweeping.settings import SweepSection
from stackopt.studies._vary import OptimizeSection

Schema = dict[str, Any]

TASKS: dict[str, type] = {"optimize": OptimizeSection, "sweep": SweepSection}

_NUMBER = r"^\s*[-+−]?\s*[.,]?[0-9½¼¾⅛⅜⅝⅞]"


class Entry(NamedTuple):
    """One key of a model."""

    name: str
    hint: Any
    key: Key
    needed: bool
    default: Any  # None where there is none to show


def entries(model: type) -> Iterator[Entry]:
    defaults = {f.name: f.default for f in fields(model) if f.default is not MISSING}
    for name, (hint, key) in declared(model).items():
        default = defaults.get(name)
        shown = None if default in ((), "") or is_model(type(default)) else default
        yield Entry(name, hint, key, name in required(model), shown)


def takes_a_file(name: str, hint: Any) -> bool:
    """Whether the rows of a key may be in a table file."""
    return (is_model(item_type(hint)) and name != "charts") or name == "cases"


def unit_text(key: Key) -> str:
    """The kind of quantity, with its usual units."""
    unit = key.unit or NUMBER
    labels = [*dict.fromkeys(shown.label for shown in unit.systems if shown.label), *["%"] * (unit is LEVEL)]
    return f"{unit.name}: {', '.join(labels)}" if labels else unit.name


def range_text(key: Key) -> str:
    """The plausible range; empty if there is none."""
    unit = key.unit or NUMBER
    if key.low is None or key.high is None:
        return f"from {unit.text(key.low)}" if key.low is not None else f"to {unit.text(key.high)}" * bool(key.high)
    return f"{unit.text(key.low).split()[0]} to {unit.text(key.high)}"


def _choice(choices: Iterable[Any]) -> Schema:
    """The choices to offer, and a pattern that takes them in any letter case."""

    def either(mark: str) -> str:
        return f"[{mark.lower()}{mark.upper()}]" if mark.isalpha() else "[-_ ]" if mark in "-_ " else re.escape(mark)

    listed = list(choices)
    pattern = "|".join("".join(map(either, str(choice))) for choice in listed)
    numbers = [{"enum": [int(choice) for choice in listed if str(choice).isdigit()]}]
    return {
        "anyOf": [{"enum": listed}, {"type": "string", "pattern": f"^({pattern})$"}, *[n for n in numbers if n["enum"]]]
    }


def _number(kind: Any, key: Key) -> Schema:
    unit = key.unit or NUMBER
    if unit.systems[0].label:
        return {"type": "string", "pattern": _NUMBER + r".*[^0-9.,\s]|^\s*[½¼¾⅛⅜⅝⅞]"}
    bounds = {word: bound for word, bound in (("minimum", key.low), ("maximum", key.high)) if bound is not None}
    return {
        "anyOf": [{"type": "integer" if kind is int else "number", **bounds}, {"type": "string", "pattern": _NUMBER}]
    }


def _value(name: str, hint: Any, key: Key) -> Schema:
    kind = plain_type(hint)
    if key.options:
        tables = [_table(model) for model in key.options.values()]
        for place, (option, table) in enumerate(zip(key.options, tables, strict=True)):
            table["properties"] = {key.tag: _choice([option]), **table["properties"]}
            table["required"] = [key.tag] * bool(place) + table["required"]
        return {"type": "object", "anyOf": tables}
    if is_model(kind):
        return _table(kind)
    if get_origin(kind) is tuple:
        rows = {"type": "array", "items": _value("", get_args(kind)[0], key), "maxItems": key.most}
        file = {"type": "string", "description": "A CSV or xlsx file, relative to the study."}
        return {"anyOf": [rows, file]} if takes_a_file(name, hint) else rows
    if get_origin(kind) is Literal:
        return _choice(get_args(kind))
    if kind in (float, int):
        return _number(kind, key)
    plain = {bool: "boolean", str: "string", Bars: "string", dict: "object"}.get(get_origin(kind) or kind)
    return {"type": plain} if plain else {}


def _property(entry: Entry) -> Schema:
    key, sentences = entry.key, [entry.key.doc]
    if key.unit:
        kind = unit_text(key)
        sentences.append(f"{kind[0].upper()}{kind[1:]}{f'; {range_text(key)}' * bool(range_text(key))}.")
    if key.absent:
        sentences.append(f"Left out: {key.absent}.")
    default = {} if entry.default is None else {"default": typed_value(entry.default, key, "SI", 6)}
    return {**_value(entry.name, entry.hint, key), "description": " ".join(sentences), **default}


def _table(model: type) -> Schema:
    return {
        "type": "object",
        "description": summary(model),
        "properties": {entry.name: _property(entry) for entry in entries(model)},
        "required": [entry.name for entry in entries(model) if entry.needed],
        "additionalProperties": False,
    }


def summary(model: type) -> str:
    """The first paragraph of a model's docstring."""
    return " ".join((model.__doc__ or "").split("\n\n")[0].split())


def study_schema() -> Schema:
    """Every key of every kind of structure, and for each kind the sections that it takes and needs."""
    common = _table(Header)["properties"] | {name: _table(model) for name, model in TASKS.items()}
    common["format"] = {**common["format"], "anyOf": [{"type": "integer", "minimum": 1, "maximum": STUDY_FORMAT}]}
    common["structure"] |= _choice(STRUCTURES)
    tables = {name: _table(structure.model) for name, structure in STRUCTURES.items()}
    forms: dict[str, list[Schema]] = {}
    for table in tables.values():
        for name, section in table["properties"].items():
            if section not in forms.setdefault(name, []):
                forms[name].append(section)
    kinds = [
        {
            "if": {
                "properties": {"structure": _choice([kind])},
                "required": ["structure"] * (kind != DEFAULT_STRUCTURE),
            },
            "then": {
                "required": table["required"],
                "propertyNames": {"enum": [*common, *table["properties"]]},
                "properties": {name: part for name, part in table["properties"].items() if len(forms[name]) > 1},
            },
        }
        for kind, table in tables.items()
    ]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"stackopt study, format {STUDY_FORMAT}",
        "type": "object",
        "properties": common
        | {name: found[0] if len(found) == 1 else {"anyOf": found} for name, found in forms.items()},
        "additionalProperties": False,
        "allOf": kinds,
    }
