"""A search problem: its variables, and what its evaluator answers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Steps: TypeAlias = NDArray[np.int64]

_FINE_STEPS = 2000  # across a range that has no step


@dataclass(frozen=True)
class Range:
    """A number from `low` to `high`, on the grid `low + n * step`."""

    name: str
    low: float
    high: float
    step: float | None = None

    def __post_init__(self) -> None:
        if not -math.inf < self.low <= self.high < math.inf or not (self.step is None or self.step > 0.0):
            raise ValueError(f"{self.name}: needs finite bounds with low <= high, and a step above zero")


@dataclass(frozen=True)
class Choice:
    """One of `count` options. The evaluator is given its position, from 0."""

    name: str
    count: int

    def __post_init__(self) -> None:
        if self.count < 1:
            raise ValueError(f"{self.name}: needs at least one option")


@dataclass(frozen=True)
class Scores:
    """The evaluator's answer for n designs. A design is feasible if its objective is finite and no constraint is
    above zero or NaN.
    """

    objective: Array  # (n,), to be made least
    constraints: Array  # (n, m), of order one, such as utilisation less one
    names: Sequence[str]  # of the m constraints
    edges: Array | None = None  # (n, e), of order one: the objective jumps up where one rises above zero


@dataclass(frozen=True, kw_only=True)
class Problem:
    """What to search. The evaluators take an (n, variables) array, and must pickle to run on workers."""

    variables: Sequence[Range | Choice]
    evaluate: Callable[[Array], Scores]  # decides every verdict; it is given only points of the grid
    relaxed: Callable[[Array], Scores] | None = None  # a smooth guide between the grid's points, for SLSQP
    start: Sequence[float] | None = None  # a first design
    descending: Sequence[Sequence[int]] = ()  # variables that starting points should not let grow, in this order


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """One evaluated design."""

    x: tuple[float, ...]
    objective: float  # infinite where unknown
    violation: float  # zero if feasible; else grows with each constraint's excess
    blocking: str  # the constraint with the greatest value

    @property
    def feasible(self) -> bool:
        return self.violation == 0.0

    @property
    def _rank(self) -> tuple[float, float]:
        return self.violation, self.objective


def squash(constraints: Array) -> Array:
    """Constraints kept within ±2 with their sign and their slope at zero. An unknown one counts as the worst."""
    finite = np.clip(np.nan_to_num(constraints, nan=np.inf), -1e12, 1e12)
    return finite / (1.0 + 0.5 * np.abs(finite))


def violations(scores: Scores) -> tuple[Array, Array]:
    """Each design's objective and violation."""
    known = np.isfinite(scores.objective)
    excess = np.maximum(squash(scores.constraints), 0.0)
    violation = excess.max(axis=1, initial=0.0) + 0.01 * excess.sum(axis=1)
    return np.where(known, scores.objective, np.inf), violation + np.where(known, 0.0, 2.0)


class Grid:
    """The points that a search may return, numbered in steps from each variable's low end."""

    def __init__(self, problem: Problem) -> None:
        rows = [
            (0.0, v.count - 1.0, 1.0)
            if isinstance(v, Choice)
            else (v.low, v.high, v.step or (v.high - v.low) / _FINE_STEPS or 1.0)
            for v in problem.variables
        ]
        self.low, high, self.step = np.array(rows, dtype=np.float64).reshape(-1, 3).T
        self.last: Steps = np.floor((high - self.low) / self.step + 1e-6).astype(np.int64)
        self.is_choice = np.array([isinstance(v, Choice) for v in problem.variables], dtype=bool)
        self.free = np.flatnonzero(~self.is_choice & (self.last > 0))  # the ranges that can move
        self._descending = [list(chain) for chain in problem.descending]

    @property
    def size(self) -> int:
        return math.prod(int(last) + 1 for last in self.last)

    def values(self, steps: Array | Steps) -> Array:
        return np.round(self.low + steps * self.step, 12)

    def steps(self, values: Sequence[float] | Array) -> Array:
        """Where values lie in the grid, between its points if need be, and within its bounds."""
        return np.clip((np.asarray(values, dtype=np.float64) - self.low) / self.step, 0, self.last)

    def nearest(self, steps: Array) -> Steps:
        return np.clip(np.rint(steps), 0, self.last).astype(np.int64)

    def with_each_choice(self, point: Steps) -> Steps:
        """The point, and then the point with each option of each choice in turn."""
        columns = np.arange(point.size)
        options = ((index, n) for index in columns[self.is_choice] for n in range(self.last[index] + 1))
        return np.array([point, *(np.where(columns == index, n, point) for index, n in options)])

    def ordered(self, steps: Array) -> Array:
        """Points with each descending chain sorted, as far as the bounds let it be."""
        values = self.values(steps)
        for chain in self._descending:
            values[..., chain] = -np.sort(-values[..., chain], axis=-1)
        return self.steps(values)
