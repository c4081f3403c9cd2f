"""The structure that a document describes."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from stackopt.evaluators._core.inputs import Problem, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.studies._reading.models import (
    NOT_A_KEY,
    UNREAD,
    Reading,
    conflicts,
    plain_type,
    required,
    unknown_key,
)
from stackopt.studies._reading.origins import located
from stackopt.studies._reading.values import closest, read_number

_REMEMBERED = 4096


def height_of(document: Mapping[str, Any], structure: Structure) -> float | None:
    """The height [m] that levels in % refer to; None if it has a mistake, which reading its section reports."""
    section, name = structure.height_key
    key = declared(plain_type(declared(structure.model)[section][0]))[name][1]
    try:
        return read_number(document[section][name], key)
    except (KeyError, TypeError, ValueError):
        return None


class DesignReader:
    """Reads designs of one kind. Documents that share a section's table share its model, read once."""

    def __init__(self, structure: Structure, other_keys: Collection[str]) -> None:
        self._structure, self._other_keys = structure, other_keys
        self._sections = declared(structure.model)
        self._required = [name for name in self._sections if name in required(structure.model)]
        self._read: dict[tuple[str, int, float | None], tuple[object, Any, list[Problem]]] = {}

    def _placed(self, problem: Problem) -> Problem:
        """TOML gives a key to the section above it, even one that was meant for the top of the file."""
        name = problem.key.rpartition(".")[2]
        if problem.message.startswith(NOT_A_KEY) and (name in self._sections or name in self._other_keys):
            return Problem(problem.key, f"{problem.message} The study's own `{name}` goes above the first section.")
        return problem

    def _section(self, name: str, typed: object, height: float | None) -> tuple[object, Any, list[Problem]]:
        if (slot := (name, id(typed), height)) not in self._read:
            if len(self._read) > _REMEMBERED:
                self._read.clear()
            reading = Reading(UNREAD if height is None else height)
            value = reading.value(name, typed, *self._sections[name])
            problems = [self._placed(problem) for problem in reading.problems]
            self._read[slot] = typed, value, problems  # holding `typed` keeps its id from being reused
        return self._read[slot]

    def _built(self, document: Mapping[str, Any]) -> tuple[Any, list[Problem]]:
        height, sections = height_of(document, self._structure), {}
        problems: list[Problem] = []
        for name, typed in document.items():
            if name in self._sections:
                _, sections[name], found = self._section(name, typed, height)
                problems += found
            elif name not in self._other_keys:
                known = [*self._sections, *self._other_keys]
                problems.append(unknown_key("", name, known))
                if (meant := closest(name, known)) in self._sections and meant not in document:
                    sections[meant] = UNREAD
        for name in self._required:
            if name not in sections:
                sections[name] = UNREAD
                problems.append(Problem(name, "is missing"))
        return self._structure.model(**sections), problems

    def outline(self, document: Mapping[str, Any]) -> Any:
        """The design with `UNREAD` for each mistaken value. It serves only to look for further mistakes."""
        return self._built(document)[0]

    def read(self, document: Mapping[str, Any]) -> tuple[Any, list[Problem]]:
        """The design, or None and everything that is wrong with the document."""
        design, problems = self._built(document)
        problems += conflicts(partial(self._structure.problems, design), sound=not problems)
        return (None, located(problems, document)) if problems else (design, problems)
