"""A limit state over a batch of designs, and the record of it that a person reads."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Mask, Real, array
from stackopt.evaluators._core.units import NUMBER, Unit

ROUND_OFF = 1e-9  # a bar at exactly its greatest spacing must not fail for having been typed in other units
UNKNOWN = "a value that this check needs could not be found, or no capacity is left"


class Value(NamedTuple):
    """An SI number or array, with its kind."""

    value: Real
    unit: Unit = NUMBER


def values(unit: Unit, **symbols: Real) -> dict[str, Value]:
    """Symbols of one kind, for a check's working."""
    return {symbol: Value(value, unit) for symbol, value in symbols.items()}


class Working(Mapping[str, Value]):
    """A check's values, arranged only when they are read. A search or a sweep never reads them."""

    def __init__(self, arrange: Callable[[], dict[str, Value]]) -> None:
        self._arranged = cache(arrange)

    def __getitem__(self, symbol: str) -> Value:
        return self._arranged()[symbol]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arranged())

    def __len__(self) -> int:
        return len(self._arranged())


def ratio(demand: Real, capacity: Real) -> Array:
    """Demand over capacity; infinite if either is unknown or no capacity is left."""
    demand, capacity = array(demand), array(capacity)
    if capacity.size and not (capacity.min() > 0.0 and capacity.max() < np.inf):
        capacity = np.where((capacity > 0.0) & (capacity < np.inf), capacity, np.nan)
    with np.errstate(all="ignore"):
        share = np.asarray(demand / capacity)
    if share.size and not share.min() >= 0.0:
        share[~(share >= 0.0)] = np.inf
    if share.size and share.max() > 1.0:
        share[(share > 1.0) & (share <= 1.0 + ROUND_OFF)] = 1.0
    return share


@dataclass(frozen=True, slots=True, kw_only=True)
class CheckRecord:
    """One limit state at its governing place under one load combination."""

    name: str
    clause: str
    combination: str
    z: float  # level [m]
    place: str  # an opening or a member, where the level does not say it all
    demand: float
    capacity: float
    unit: Unit
    formula: str
    values: Mapping[str, Value]  # what went into the formula
    reason: str  # why the utilisation is infinite, where it is

    @property
    def utilisation(self) -> float:
        return float(ratio(self.demand, self.capacity))

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1.0

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "clause": self.clause,
            "combination": self.combination,
            "z": self.z,
            "place": self.place,
            "demand": self.demand,
            "capacity": self.capacity,
            "unit": self.unit.si,
            "utilisation": self.utilisation,
            "passed": self.passed,
            "reason": self.reason,
            "formula": self.formula,
            "values": {symbol: {"value": v.value, "unit": v.unit.si} for symbol, v in self.values.items()},
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Check:
    """One limit state. Its arrays broadcast to (combinations, designs, places)."""

    name: str  # stable identifier: "shell.flexure"
    clause: str
    demand: Real
    capacity: Real
    unit: Unit
    formula: str  # demand ≤ capacity, in the symbols of `values`; further lines define symbols
    values: Mapping[str, Value] = field(default_factory=dict)
    z: Real = 0.0  # level of each place
    places: Sequence[str] = ()
    combinations: Sequence[str] = ("",)
    where: Mask | bool = True  # where the check applies
    reasons: Sequence[tuple[Mask | bool, str]] = ()  # causes of an infinite utilisation; the first that holds
    rule: bool = False  # detailing, often met exactly: it fails a design like any check, but governs only then
    advisory: bool = False  # a breach is a warning: a detailing rule on a structure that already stands
    sized: bool = False  # met by choosing bars, so it does not steer a relaxed search

    @cached_property
    def utilisation(self) -> Array:
        """(combinations, designs, places), zero where the check does not apply. Designs may broadcast."""
        share = ratio(self.demand, self.capacity)
        if self.where is not True:
            share = np.where(self.where, share, 0.0)
        share = share.reshape((1,) * (3 - share.ndim) + share.shape)
        rows, designs, places = share.shape
        shape = (max(rows, len(self.combinations)), designs, max(places, np.size(self.z)))
        return share if shape == share.shape else np.broadcast_to(share, shape)

    def at(self, part: Real | Mask | bool, design: int) -> Array:
        """One design's (combinations, places) slice of an array that broadcasts like the demand."""
        cube = array(part).reshape((1,) * (3 - np.ndim(part)) + np.shape(part))
        return np.broadcast_to(cube[:, design if cube.shape[1] > 1 else 0], self.utilisation.shape[::2])

    def records(self, design: int) -> list[CheckRecord]:
        """The governing place under each combination to which the check applies."""
        applies = self.at(self.where, design) > 0
        shares = np.where(applies, self.at(self.utilisation, design), -1.0)
        rows = np.flatnonzero(applies.any(axis=1))
        return [self._record(design, int(row), int(shares[row].argmax())) for row in rows]

    def _record(self, design: int, row: int, place: int) -> CheckRecord:
        def number(part: Real | Mask | bool) -> float:
            return float(self.at(part, design)[row, place])

        reason = ""
        if math.isinf(number(self.utilisation)):
            reason = next((text for holds, text in self.reasons if number(holds)), UNKNOWN)
        return CheckRecord(
            name=self.name,
            clause=self.clause,
            combination=self.combinations[row],
            z=number(self.z),
            place=self.places[place] if self.places else "",
            demand=number(self.demand),
            capacity=number(self.capacity),
            unit=self.unit,
            formula=self.formula,
            values={symbol: Value(number(v.value), v.unit) for symbol, v in self.values.items()},
            reason=reason,
        )


def at_most(name: str, clause: str, formula: str, demand: Real, capacity: Real, unit: Unit, **options: Any) -> Check:
    """A check of one value against another, where the formula is just "demand ≤ capacity" in their symbols.

    Further lines of the formula may define them. `options` are the other fields of a `Check`.
    """
    left, right = formula.partition("\n")[0].split(" ≤ ")
    shown = {left: Value(demand, unit), right: Value(capacity, unit), **options.pop("values", {})}
    return Check(
        name=name, clause=clause, formula=formula, demand=demand, capacity=capacity, unit=unit, values=shown, **options
    )
