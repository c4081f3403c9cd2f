"""Every input as it was typed, and every default that was used."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from stackopt.results._report.page import Notes, Section, Table

_MOST_ROWS = 200  # of one table of a study, such as a surveyed shell or a site spectrum


def _typed(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {_typed(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_typed, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, Mapping) for row in value)


def _rows(path: str, value: Any) -> Iterator[tuple[str, str]]:
    """A row for the plain keys of a section, and one for each row of its tables."""
    if _is_table(value):
        for number, row in enumerate(value[:_MOST_ROWS], 1):
            yield f"{path}[{number}]", "; ".join(f"{key} = {_typed(item)}" for key, item in row.items())
        if len(value) > _MOST_ROWS:
            yield path, f"{len(value) - _MOST_ROWS} more rows are in the run's study.toml"
        return
    nested = {key: item for key, item in value.items() if isinstance(item, Mapping) or _is_table(item)}
    if plain := [f"{key} = {_typed(item)}" for key, item in value.items() if key not in nested]:
        yield path or "study", "; ".join(plain)
    for key, item in nested.items():
        yield from _rows(f"{path}.{key}" if path else key, item)


def inputs_section(title: str, document: Mapping[str, Any], defaults: Sequence[str], assumed: Sequence[str]) -> Section:
    """`assumed` holds the assumptions of the analysis, and those of the study's `defaults` that were used."""
    rows = list(_rows("", {key: value for key, value in document.items() if key != "notes"}))
    known = set(defaults)
    return Section(
        "Inputs and defaults",
        [
            Table(title, ["Section", "Keys"], rows, keys=True),
            Notes("Defaults", [text for text in assumed if text in known], in_columns=True),
            Notes("Assumptions", [text for text in assumed if text not in known]),
        ],
    )
