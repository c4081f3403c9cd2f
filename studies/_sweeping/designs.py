"""From a point of a sweep to its design, and to its study."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from typing import Any

from stackopt.evaluators._core.batch import pick
from stackopt.evaluators._core.inputs import Problem, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.evaluators._core.units import System
from stackopt.evaluators._structures import STRUCTURES
from stackopt.results._errors import InputError
from stackopt.studies._reading.design import DesignReader
from stackopt.studies._reading.document import with_value
from stackopt.studies._reading.models import key_path
from stackopt.studies._reading.writing import changed_document
from stackopt.studies._study import OTHER_KEYS, Study, study_from
from stackopt.studies._sweeping.axes import Target
from stackopt.studies._sweeping.points import Point
from stackopt.studies._sweeping.settings import SweepSettings
from stackopt.studies._vary import read_variable_value

SOURCE = "the point"  # stands for a file's name in messages


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """All that a worker needs beside the points."""

    document: dict[str, Any]  # without its [sweep]
    kind: str
    system: System
    targets: Sequence[Target]
    each: str
    keep_bars: bool
    measures: Sequence[str] = ()
    batch: int = 256  # designs that are evaluated at once

    @classmethod
    def of(cls, study: Study, settings: SweepSettings) -> "Recipe":
        return cls(
            document={name: part for name, part in study._document.items() if name != "sweep"},
            kind=study._header.structure,
            system=study.units,
            targets=settings.targets,
            each=settings.section.each,
            keep_bars=settings.section.reinforcement == "keep",
        )

    @property
    def structure(self) -> Structure:
        return STRUCTURES[self.kind]

    def to_check(self, design: Any) -> Any:
        """A point's design, less the bars that are to be sized. A structure that stands is checked as it is."""
        kept = self.keep_bars or getattr(design, "standing", False)
        return design if kept else self.structure.for_search(design, False)


def inner_problems(part: Any, base: Any, path: str = "") -> Iterator[Problem]:
    """What the reader would have refused, had this part been typed. What it shares with `base` is in order."""
    if isinstance(part, tuple):
        others = base if isinstance(base, tuple) and len(base) == len(part) else (None,) * len(part)
        for row, (item, other) in enumerate(zip(part, others, strict=True)):
            if item is not other:
                yield from inner_problems(item, other, f"{path}[{row + 1}]")
    elif is_dataclass(part):
        for name in declared(type(part)):
            if (inner := getattr(part, name)) is not (other := getattr(base, name, None)) and type(inner) is not float:
                yield from inner_problems(inner, other, f"{path}.{name}")
        for problem in part.problems() if hasattr(part, "problems") else ():
            yield Problem(key_path(path, problem.key), problem.message)


def _refuse(problems: Iterable[Problem]) -> None:
    if lines := [f"{problem.key}: {problem.message}" for problem in problems]:
        raise InputError(lines)


class Designs:
    """Makes the designs of some points. Sections that they have in common are read once, and shared."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe, self._structure = recipe, recipe.structure
        self._reader = DesignReader(self._structure, OTHER_KEYS)
        self._keys: dict[str, list[int]] = {}  # the targets inside each section
        self._variables: dict[str, list[int]] = {}
        for column, target in enumerate(recipe.targets):
            if target.variable:
                self._variables.setdefault(target.variable, []).append(column)
            else:
                self._keys.setdefault(target.name.split(".")[0].split("[")[0], []).append(column)
        self._sections: dict[tuple[Any, ...], Any] = {}
        self._read: dict[tuple[int, ...], tuple[Any, list[Problem]]] = {}

    def _document(self, point: Point) -> dict[str, Any]:
        document = dict(self._recipe.document)
        for section, columns in self._keys.items():
            given = [column for column in columns if point[column].typed is not None]
            if given and (slot := (section, *(point[column].cell for column in columns))) not in self._sections:
                changed: Mapping[str, Any] = self._recipe.document
                for column in given:
                    changed = with_value(changed, self._recipe.targets[column].name, point[column].typed)
                self._sections[slot] = changed[section]
            if given:
                document[section] = self._sections[slot]
        return document

    def _keyed(self, document: Mapping[str, Any]) -> Any:
        if (slot := tuple(id(document.get(section)) for section in self._keys)) not in self._read:
            self._read[slot] = self._reader.read(document)
        design, problems = self._read[slot]
        _refuse(problems)
        return design

    def _varied(self, base: Any, point: Point) -> Any:
        design = base
        for name, variable in self._structure.variables(base).items() if self._variables else ():
            typed = [point[column].typed for column in self._variables.get(name, ())]
            if typed and None not in typed:
                try:
                    values = [read_variable_value(value, variable) for value in typed]
                except ValueError as error:
                    raise InputError(f"{name}: {error}") from None
                design = variable.apply(design, values)
        if design is base:
            return base
        design = pick(design, 0, base)
        _refuse(inner_problems(design, base))
        _refuse(self._structure.problems(design))
        return design

    def keyed(self, point: Point) -> Any:
        """The design with the point's keys, before its variables. Raises InputError if that is impossible."""
        return self._keyed(self._document(point))

    def design(self, point: Point) -> Any:
        """Raises InputError for a point that is impossible."""
        return self._recipe.to_check(self._varied(self.keyed(point), point))

    def study(self, point: Point) -> Study:
        """The point as a study to search. A variable that the point sets no longer varies."""
        document = self._document(point)
        base = self._keyed(document)
        document = changed_document(base, self._varied(base, point), document, self._recipe.system)
        for name, columns in self._variables.items():
            vary = document.get("optimize", {}).get("vary", {})
            if name in vary and point[columns[0]].typed is not None:
                document = with_value(document, "optimize.vary", {k: v for k, v in vary.items() if k != name})
        return study_from(document, SOURCE)
