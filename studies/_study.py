"""A study, read and checked."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias

from stackopt.evaluators._core.inputs import Key, Problem, declared
from stackopt.evaluators._core.structure import Structure
from stackopt.evaluators._core.units import NUMBER, System
from stackopt.evaluators._structures import DEFAULT_STRUCTURE, STRUCTURES
from stackopt.results._errors import InputError
from stackopt.studies._reading.design import DesignReader
from stackopt.studies._reading.document import parse_document, read_document
from stackopt.studies._reading.models import read_section
from stackopt.studies._reading.values import read_choice
from stackopt.studies._reading.writing import changed_document, defaults_used, study_text
from stackopt.studies._sweeping.settings import SweepSettings, read_sweep
from stackopt.studies._vary import SearchSettings, read_search

STUDY_FORMAT = 1
TASK_SECTIONS = ("optimize", "sweep")  # they say what to do with the structure, and are no part of it


@dataclass(frozen=True, kw_only=True)
class Header:
    """The keys at the top of a study."""

    format: Annotated[int, Key("Version of the study format.", NUMBER, 1, 1e6)] = STUDY_FORMAT
    name: Annotated[str, Key("The title of reports.", absent="the file's name")] = ""
    notes: Annotated[str, Key("Any text.")] = ""
    units: Annotated[System, Key("Of reports and saved designs only.")] = "SI"
    structure: Annotated[str, Key(f"The kind of structure: {', '.join(STRUCTURES)}.")] = DEFAULT_STRUCTURE
    omit: Annotated[tuple[Literal["wind"], ...], Key('["wind"] allows a search without wind.')] = ()


OTHER_KEYS = (*declared(Header), *TASK_SECTIONS)


@dataclass(frozen=True, kw_only=True, eq=False)
class Study:
    """A study that has been read and found in order. Make one with `load_study`."""

    name: str
    units: System
    _source: str  # its file, for messages
    _document: dict[str, Any]
    _header: Header
    _design: Any
    _search: SearchSettings | None
    _sweep: SweepSettings | None

    @property
    def _structure(self) -> Structure:
        return STRUCTURES[self._header.structure]

    @cached_property
    def _fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self._document, sort_keys=True, default=str).encode()).hexdigest()

    @cached_property
    def _defaults(self) -> tuple[str, ...]:
        return tuple(defaults_used(self._design, self._document, self.units))

    def to_toml(self) -> str:
        """The study as one self-contained file."""
        return study_text({"format": STUDY_FORMAT, **self._document})


StudyLike: TypeAlias = Study | str | PathLike[str]


def refusal(source: str, problems: Iterable[Problem]) -> InputError:
    return InputError(f"{source}: {problem.key}: {problem.message}" for problem in problems)


def _read_header(document: Mapping[str, Any], source: str) -> tuple[Header, list[Problem]]:
    given: dict[str, Any] = {}
    problems = []
    for name, (hint, key) in declared(Header).items():
        if name in document:
            value, found = read_section(name, document[name], hint, key)
            problems += found
            given |= {} if found else {name: value}
    if given.get("format", STUDY_FORMAT) > STUDY_FORMAT:
        message = f"the study has format {given['format']}, and this stackopt reads format {STUDY_FORMAT}. Upgrade it."
        raise refusal(source, [Problem("format", message)])
    try:
        given["structure"] = read_choice(given.get("structure", DEFAULT_STRUCTURE), STRUCTURES)
    except ValueError as error:
        raise refusal(source, [*problems, Problem("structure", str(error))]) from None
    return Header(**given), problems


def study_from(document: dict[str, Any], source: str) -> Study:
    """The study of a document. Raises InputError with everything that is wrong with it."""
    header, problems = _read_header(document, source)
    structure = STRUCTURES[header.structure]
    reader = DesignReader(structure, OTHER_KEYS)
    design, found = reader.read(document)
    problems += found
    if "wind" in header.omit and "wind" in document:
        problems.append(Problem("omit", 'lists "wind", but the study has a [wind]; take out one or the other'))
    search = None
    if "optimize" in document:
        outline = reader.outline(document) if design is None else design
        search, found = read_search(document["optimize"], structure, outline, sound=design is not None)
        problems += found
    sweep = None
    if "sweep" in document:
        sweep, found = read_sweep(document, structure, design, header.units)
        problems += found
    if problems:
        raise refusal(source, problems)
    return Study(
        name=header.name or Path(source).stem,
        units=header.units,
        _source=source,
        _document=document,
        _header=header,
        _design=design,
        _search=search,
        _sweep=sweep,
    )


def load_study(path: str | PathLike[str], overrides: Mapping[str, Any] | None = None) -> Study:
    """Read a study file.

    Args:
        overrides: Values that replace the file's, by key, as a study gives them: `{"wind.speed": "45 m/s"}`.

    Raises:
        InputError: A `ValueError` whose message names each key that is wrong, and why.
    """
    return study_from(read_document(Path(path), overrides), str(path))


def as_study(study: StudyLike) -> Study:
    return study if isinstance(study, Study) else load_study(study)


def saved_as(study: Study, design: Any, source: str = "best.toml") -> Study:
    """The study of another design, written as text and read back, so that it is what a saved file gives."""
    document = changed_document(study._design, design, study._document, study.units)
    kept = {name: part for name, part in document.items() if name not in TASK_SECTIONS}
    return study_from(parse_document(study_text(kept), source), source)


def require_wind(study: Study) -> None:
    """A search finds every load that was left out, so wind may be left out only on purpose."""
    if "wind" not in study._document and "wind" not in study._header.omit:
        message = 'is missing. A search needs it, unless the study says omit = ["wind"] at the top.'
        raise refusal(study._source, [Problem("wind", message)])
