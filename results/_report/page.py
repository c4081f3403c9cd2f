"""What a report is made of, and its HTML. Everything is plain text until the template escapes it."""

import base64
import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple, TypeAlias

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from stackopt.evaluators._core.wording import Verdict, utilisation_text
from stackopt.results._export import printable
from stackopt.results._figures import figure_style, page_svg
from stackopt.results._run_folder import CHARTS

_log = logging.getLogger("stackopt")
_RUNNING_TITLE = 50  # characters, at the foot of each printed page


class Use(NamedTuple):
    """A utilisation, shown with a bar."""

    value: float

    @property
    def text(self) -> str:
        return utilisation_text(self.value)

    @property
    def passed(self) -> bool:
        return self.value <= 1.0

    @property
    def percent(self) -> int:
        return round(100 * self.value) if self.passed else 100


class Link(NamedTuple):
    text: str
    anchor: str


Cell: TypeAlias = str | Use | Link


class Table(NamedTuple):
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    right: Sequence[int] = ()  # the columns of numbers
    note: str = ""
    keys: bool = False  # the first column is never wrapped


class Notes(NamedTuple):
    title: str
    items: Sequence[str]
    in_columns: bool = False


class Text(NamedTuple):
    text: str


class Picture(NamedTuple):
    caption: str
    svg: bytes

    @property
    def source(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg).decode()}"


class Working(NamedTuple):
    """One check at its governing place, to be followed with a calculator."""

    name: str
    clause: str
    place: str
    formula: Sequence[str]
    values: Sequence[tuple[str, str]]
    demand: str
    capacity: str
    use: Use
    reason: str
    brief: bool = False  # it takes half the width of the page


Block: TypeAlias = Table | Notes | Text | Picture | Working


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]
    new_page: bool = False


@dataclass(kw_only=True)
class Report:
    verdict: Verdict
    as_found: Verdict | None = None  # of a standing structure, before the repair that the verdict is about
    notices: list[str] = field(default_factory=list)  # what casts doubt on the report itself
    facts: list[tuple[str, str]] = field(default_factory=list)
    front: list[Block] = field(default_factory=list)  # the rest of the first screen
    sections: list[Section] = field(default_factory=list)


class Heading(NamedTuple):
    title: str
    subtitle: str
    notes: str
    versions: str


def pictures(what: str, draw: Callable[[], Iterable[tuple[str, Figure]]]) -> list[Block]:
    """Captioned figures. One that cannot be drawn must not cost the reader the numbers, so it leaves a line."""
    blocks: list[Block] = []
    try:
        with figure_style():
            for caption, figure in draw():
                blocks.append(Picture(caption, page_svg(figure)))
    except Exception as error:
        _log.warning("The report lacks %s: %r", what, error)
        blocks.append(Text(f"This report lacks {what}, which could not be drawn: {error!r}"))
    return blocks


def stored_charts(folder: Path, titles: Mapping[str, str]) -> list[Block]:
    """The run's own charts, by name."""
    paths = {folder / CHARTS / f"{Path(name).name}.svg": title for name, title in titles.items()}
    return [
        Picture(f"{title} ({CHARTS}/{path.name})", path.read_bytes())
        if path.is_file()
        else Text(f"{CHARTS}/{path.name} is missing. Run the study again with the same --out to draw it.")
        for path, title in paths.items()
    ]


def _kind(item: Any) -> str:
    return type(item).__name__


def _text_only(value: Any) -> Any:
    return printable(value) if type(value) is str else value


def _css_text(text: str) -> str:
    """For a CSS string: all but letters and digits escaped, so that nothing can end it."""
    return "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in printable(text))


def page_html(heading: Heading, report: Report) -> str:
    here = files("stackopt.results._report")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_text_only
    )
    environment.filters["kind"] = _kind
    return environment.from_string((here / "report.html").read_text(encoding="utf-8")).render(
        heading=heading,
        report=report,
        sections=[section for section in report.sections if section.blocks],
        running=_css_text(f"{shorten(heading.title, _RUNNING_TITLE, placeholder='…')} · {report.verdict.headline}"),
        style=(here / "report.css").read_text(encoding="utf-8"),
    )
