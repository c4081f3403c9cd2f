"""How a model declares its inputs, once, for the study reader, the JSON Schema and the key reference.

A model is a frozen, keyword-only dataclass whose fields are `Annotated[type, Key(...)]`. It may define
`problems(self)`, which yields a `Problem` for each conflict between its keys.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, Protocol, get_type_hints

from stackopt.evaluators._core.units import LENGTH, LEVEL, Unit

LEVEL_TOLERANCE = 1e-3  # m: levels closer than this are the same level, typed in other units


@dataclass(frozen=True, slots=True)
class Key:
    """One key of a study file."""

    doc: str
    unit: Unit | None = None  # None for text, choices, bars and sections
    low: float | None = None  # plausible range, SI, inclusive
    high: float | None = None
    layout: bool = field(default=False, kw_only=True)  # stays a float: designs in one batch share it
    most: int = field(default=200, kw_only=True)  # rows of a table
    absent: str = field(default="", kw_only=True)  # what is assumed when a key whose default is None is left out
    tag: str = field(default="code", kw_only=True)  # the key that picks one of `options`
    options: Mapping[str, type] | None = field(default=None, kw_only=True, hash=False, compare=False)

    @property
    def shared(self) -> bool:
        """Whether all designs of a batch must have the same value."""
        return self.layout or self.unit is LEVEL


class Problem(NamedTuple):
    """Why an input cannot be used. `key` is relative to the model that reports it; rows count from 1."""

    key: str
    message: str


def declared(model: type) -> dict[str, tuple[Any, Key]]:
    """The type and the key of each input of a model. Fields without a `Key` are not inputs."""
    return _declared(model)


@cache
def _declared(model: Any) -> dict[str, tuple[Any, Key]]:
    hints = get_type_hints(model, include_extras=True)
    return {
        name: (hint.__origin__, hint.__metadata__[0]) for name, hint in hints.items() if hasattr(hint, "__metadata__")
    }


class Band(Protocol):
    """Anything that spans two levels."""

    @property
    def bottom(self) -> float: ...
    @property
    def top(self) -> float: ...


def band_problems(key: str, bands: Sequence[Band], height: float) -> Iterator[Problem]:
    """Bands that are upside down, overlap one another or reach above the shell."""
    rows = sorted(enumerate(bands, 1), key=lambda row: row[1].bottom)
    reached, holder = 0.0, 0
    for number, band in rows:
        name, span = f"{key}[{number}]", f"the zone from {LENGTH.text(band.bottom)} to {LENGTH.text(band.top)}"
        if band.top <= band.bottom + LEVEL_TOLERANCE:
            yield Problem(name, f"{span} has its top at or below its bottom")
        elif band.top > height + LEVEL_TOLERANCE:
            yield Problem(name, f"{span} reaches above the shell, which is {LENGTH.text(height)} high")
        elif band.bottom < reached - LEVEL_TOLERANCE:
            yield Problem(name, f"{span} overlaps {key}[{holder}], which ends at {LENGTH.text(reached)}")
        if band.top > reached:
            reached, holder = band.top, number
