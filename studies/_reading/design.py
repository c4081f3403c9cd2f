"""The structure that a document describes."""

from collections.abc import Collection, Mapping
from typing import Any

from stackopt.evaluators._core.inputs import Problem, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.studies._reading.models import plain_type, read_section, required
from stackopt.studies._reading.values import read_number, suggestion

_REMEMBERED = 4096


class DesignReader:
    """Reads designs of one kind. Documents that share a section's table share its model, read once."""

    def __init__(self, structure: Structure, other_keys: Collection[str]) -> None:
        self._structure, self._other_keys = structure, other_keys
        self._sections = declared(structure.model)
        self._required = required(structure.model)
        self._read: dict[tuple[str, int, float | None], tuple[object, tuple[Any, list[Problem]]]] = {}

    def _height(self, document: Mapping[str, Any]) -> float | None:
        section, name = self._structure.height_key
        try:
            return read_number(document[section][name], declared(plain_type(self._sections[section][0]))[name][1])
        except (KeyError, TypeError, ValueError):
            return None  # reading the section says why

    def _section(self, name: str, typed: object, height: float | None) -> tuple[Any, list[Problem]]:
        if (slot := (name, id(typed), height)) not in self._read:
            if len(self._read) > _REMEMBERED:
                self._read.clear()
            self._read[slot] = typed, read_section(name, typed, *self._sections[name], height)  # `typed` keeps its id
        return self._read[slot][1]

    def read(self, document: Mapping[str, Any]) -> tuple[Any, list[Problem]]:
        """The design, or None and everything that is wrong with the document."""
        height, sections = self._height(document), {}
        problems = [Problem(name, "is missing") for name in self._sections if name in self._required - set(document)]
        for name, typed in document.items():
            if name in self._sections:
                sections[name], found = self._section(name, typed, height)
                problems += found
            elif name not in self._other_keys:
                problems.append(
                    Problem(name, f"is not a key. {suggestion(name, [*self._sections, *self._other_keys])}")
                )
        if problems:
            return None, problems
        design = self._structure.model(**sections)
        problems = list(self._structure.problems(design))
        return None if problems else design, problems
