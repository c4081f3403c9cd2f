"""A study file as a document: plain tables and lists, self-contained, with any overrides applied."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from stackopt.results._errors import InputError
from stackopt.studies._reading.files import MOST_BYTES, decode, read_bytes
from stackopt.studies._reading.origins import Rows, UnreadTable
from stackopt.studies._reading.syntax import MOST_DEPTH, parse_document
from stackopt.studies._reading.tidying import inline_tables, order_rows, settle_decimals
from stackopt.studies._reading.writing import study_text

__all__ = ["key_parts", "parse_document", "parse_override", "read_document", "with_value"]

_NAME = r'[\w-]+|"[^"]+"'


def read_document(path: Path, overrides: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The study with its table files inlined and its rows in order from the base up."""
    source, content = str(path), read_bytes(path)
    if content.startswith(b"PK\x03\x04") or path.suffix.lower() in (".csv", ".tsv"):
        raise InputError(f'{source}: is not a study. A study is a TOML file, which may name tables: stations = "x.csv"')
    document = parse_document(decode(content, source), source)
    settle_decimals(document, source)
    inlined = False
    for key, value in (overrides or {}).items():
        if "[" in key:  # a row of a table file, counted as the file lists them
            inlined |= inline_tables(document, path.parent)
        document = with_value(document, key, _as_typed(value, key))
    inlined |= inline_tables(document, path.parent)
    order_rows(document, source)
    if inlined and len(study_text(document).encode(errors="replace")) > MOST_BYTES:
        raise InputError(f"{source}: with its tables it is larger than {MOST_BYTES / 1e6:g} MB, which is the limit")
    return document


def _as_typed(value: Any, key: str, depth: int = 0) -> Any:
    """A copy of a value from Python, in the types that a study file has."""
    if depth > MOST_DEPTH:
        raise InputError(f"{key}: nests more than {MOST_DEPTH} levels deep, which is the limit")
    if value is None:
        raise InputError(f"{key}: None is not a value that a study can hold")
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    if isinstance(value, Mapping):
        return {str(name): _as_typed(item, key, depth + 1) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_typed(item, key, depth + 1) for item in value]
    return value if isinstance(value, int | float) else str(value)


def parse_override(text: str) -> tuple[str, Any]:
    """`key.path=VALUE`, where the value is TOML or bare text."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not equals or not key:
        raise InputError(f'--set {text}: write it as key.path=VALUE, such as --set "wind.speed=45 m/s"')
    if value.startswith(("[", "{")):
        return key, parse_document(f"value = {value}", f"--set {key}")["value"]
    if "\n" in value or ("#" in value and not value.startswith(("'", '"'))):  # a bar size, not a comment
        return key, value
    try:
        typed = parse_document(f"value = {value}", key)["value"]
    except InputError:
        return key, value
    return key, typed if isinstance(typed, str | int | float) else value


@lru_cache(maxsize=1024)
def key_parts(key: str) -> tuple[str | int, ...]:
    if len(key) > 200 or not re.fullmatch(rf"\w+(\.({_NAME})|\[[0-9]{{1,6}}\]){{0,{MOST_DEPTH - 1}}}", key):
        raise InputError(f"{key[:200]}: is not a key; write it as shell.height or openings[1].width")
    return tuple(
        int(part[1:-1]) if part.startswith("[") else part.strip('"') for part in re.findall(rf"{_NAME}|\[\d+\]", key)
    )


def _put(node: Any, parts: tuple[str | int, ...], value: Any, key: str) -> Any:
    if not parts:
        return value
    if isinstance(node, UnreadTable):
        return node
    if isinstance(part := parts[0], int):
        if not isinstance(node, list) or not 1 <= part <= len(node):
            raise InputError(f"{key}: the study has no row {part} there; rows count from 1")
        rows = Rows(node, node.file, node.numbers) if isinstance(node, Rows) else list(node)
        rows[part - 1] = _put(node[part - 1], parts[1:], value, key)
        return rows
    if isinstance(node, list):
        raise InputError(f"{key}: name a row of that list, such as [1] for the first")
    if not isinstance(node, Mapping):
        raise InputError(f"{key}: {part} is not inside a table")
    return {**node, part: _put(node.get(part, {}), parts[1:], value, key)}


def with_value(document: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """A copy with one key set, such as `openings[1].width`. Rows count from 1. Untouched parts are shared."""
    return _put(document, key_parts(key), value, key)
