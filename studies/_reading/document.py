"""A study file as a document: plain tables and lists, self-contained, with any overrides applied."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stackopt.results._errors import InputError


def parse_document(text: str, source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source}: is not valid TOML: {error}") from None


def read_document(path: Path, overrides: Mapping[str, Any] | None = None) -> dict[str, Any]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    document = parse_document(text, str(path))
    for key, value in (overrides or {}).items():
        document = with_value(document, key, value)
    return document


def parse_override(text: str) -> tuple[str, Any]:
    """`key.path=VALUE`, where the value is TOML or bare text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f'--set {text}: write it as key.path=VALUE, such as --set "wind.speed=45 m/s"')
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def with_value(document: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """A copy with one key set, such as `openings[1].width`. Rows count from 1. Untouched parts are shared."""

    def put(node: Any, parts: list[str]) -> Any:
        if not parts:
            return value
        if parts[0].startswith("["):
            row = int(parts[0][1:-1])
            if not isinstance(node, list) or not 1 <= row <= len(node):
                raise InputError(f"{key}: the study has no row {row} there; rows count from 1")
            return [put(item, parts[1:]) if n == row else item for n, item in enumerate(node, 1)]
        if isinstance(node, list):
            raise InputError(f"{key}: name a row of that list, such as [1] for the first")
        if not isinstance(node, Mapping):
            raise InputError(f"{key}: {parts[0]} is not inside a table")
        return {**node, parts[0]: put(node.get(parts[0], {}), parts[1:])}

    if len(key) > 200 or not re.fullmatch(r"\w+(\.\w+|\[\d{1,6}\])*", key):
        raise InputError(f"{key}: is not a key; write it as shell.height or openings[1].width")
    return put(document, re.findall(r"\w+|\[\d+\]", key))
