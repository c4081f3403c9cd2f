"""The page that lists every key of a study: `python -m stackopt.studies._reading.reference docs/study-keys.md`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._structures import STRUCTURES
from stackopt.studies._reading.models import is_model, item_type, key_path, plain_type
from stackopt.studies._reading.schema import TASKS, Entry, entries, range_text, summary, takes_a_file, unit_text
from stackopt.studies._reading.writing import default_text
from stackopt.studies._study import Header

_OPENING = """# Study keys

Every key of a study file. [Writing a study](study-file.md) explains quantities, bars and tables. A quantity may be in
any unit of its kind; the usual ones are listed. A value outside its range is refused as a likely slip. Levels run up
from the top of the footing.

This page is generated from the models: `python -m stackopt.studies._reading.reference docs/study-keys.md`.
"""
_WORDS = {bool: "true or false", str: "text", Bars: "bars", int: "whole number", dict: "table"}


def _takes(entry: Entry, kind: Any) -> str:
    if entry.key.options or is_model(kind):
        return "table"
    if get_origin(kind) is Literal:
        return ", ".join(f"`{choice}`" for choice in get_args(kind))
    if get_origin(kind) is tuple:
        item = item_type(kind)
        if is_model(item) or get_origin(item) is dict:
            return f"up to {entry.key.most:,} rows{', or a table file' * takes_a_file(entry.name, kind)}"
        return f"list of {_takes(entry, item)}"
    return unit_text(entry.key) if kind is float else _WORDS.get(get_origin(kind) or kind, "see its meaning")


def _row(entry: Entry) -> str:
    key = entry.key
    default = key.absent if entry.default is None else f"`{default_text(entry.default, key, 'SI')}`"
    cells = (
        f"`{entry.name}`",
        _takes(entry, plain_type(entry.hint)),
        range_text(key),
        "**required**" if entry.needed else default,
        key.doc,
    )
    escaped = (cell if "`" in cell or "**" in cell else cell.replace("*", "\\*") for cell in cells)
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in escaped) + " |"


def _keys(model: type) -> str:
    return "\n".join(
        ["| Key | Takes | Range | Default | Meaning |", "|---|---|---|---|---|", *map(_row, entries(model))]
    )


def _section(title: str, model: type, path: str, shown: set[tuple[str, type]]) -> Iterator[str]:
    """A model and those inside it, unless an earlier structure has the same under the same name."""
    if (path, model) not in shown:
        shown.add((path, model))
        yield f"### {title}\n\n{summary(model)}\n\n{_keys(model)}\n"
        yield from _inner_sections(model, path, shown)


def _inner_sections(model: type, path: str, shown: set[tuple[str, type]]) -> Iterator[str]:
    for name, hint, key, _, _ in entries(model):
        where = key_path(path, name)
        if key.options:
            for place, (option, inner) in enumerate(key.options.items()):
                title = f'`[{where}]` with `{key.tag} = "{option}"`{" (the default)" * (not place)}'
                yield from _section(title, inner, where, shown)
        elif is_model(plain_type(hint)):
            yield from _section(f"`[{where}]`", plain_type(hint), where, shown)
        elif is_model(item_type(hint)):
            yield from _section(f"`[[{where}]]`", item_type(hint), where, shown)


def key_reference() -> str:
    """The page, in Markdown."""
    shown: set[tuple[str, type]] = set()
    parts = [_OPENING, f"## Top of the file\n\nThese come before the first section.\n\n{_keys(Header)}\n"]
    for place, (name, structure) in enumerate(STRUCTURES.items()):
        shared = " A section that is not described below has the keys given above." * bool(place)
        parts.append(f'## `structure = "{name}"`\n\n{summary(structure.model)}{shared}\n\n{_keys(structure.model)}\n')
        parts += _inner_sections(structure.model, "", shown)
    parts.append("## What to do with the structure\n")
    for name, model in TASKS.items():
        parts += _section(f"`[{name}]`", model, name, shown)
    return "\n".join(parts)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(key_reference(), encoding="utf-8", newline="\n")
