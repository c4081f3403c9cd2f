"""The smooth problem round an optimum, solved again with one limit eased at a time.

Sizes and bars are free of their steps, so that a small saving is not lost among their jumps. Each problem is solved
by successive linear programs within a trust region. All take their steps together, so a round is one batch.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_diag

from stackopt.evaluators._core.arrays import Array, Index
from stackopt.evaluators._core.units import LENGTH
from stackopt.results._report.search import RELAXATION
from stackopt.studies._space import Space

EDGE = "a jump in the wind load"
_EDGE_MARGIN = 1e-3  # so that no finite difference crosses one
_ACTIVE = 5e-3  # slack of a constraint or a bound that counts as reached, or as met
_DIFFERENCE = 1e-4  # of each variable's own size, as are the reaches
_FIRST_REACH, _MOST_REACH = 0.04, 0.16
_PENALTY = 3.0  # share of the objective for a unit of excess: more than any limit is worth
_MARKUP, _LEAST_PRICE = 1.2, 0.01  # a step that mends an excess must count as a gain
_SETTLED = 1e-4  # share of the objective that a further step must promise
_UNSETTLED = 1e-3  # a problem whose last step promised more has no answer
_ROUNDS = 14


class Easing(NamedTuple):
    """One limit, moved by `RELAXATION`: a constraint, a check that sizing meets, or a bound of some columns."""

    name: str = ""
    bound: str = ""
    columns: Sequence[int] = ()


class _Point(NamedTuple):
    x: Array
    objective: float  # as a share of the first
    excess: Array  # of each constraint
    gradient: Array
    slopes: Array  # (constraints, free variables)

    def merit(self, price: float) -> float:
        """The objective, charged for the greatest excess."""
        known = np.isfinite(self.objective + self.gradient.sum() + self.slopes.sum())
        return self.objective + price * float(self.excess.max(initial=0.0)) if known else np.inf


@dataclass
class _Descent:
    easing: Easing
    point: _Point
    reach: float = _FIRST_REACH
    promise: float = np.inf  # of the last step that was proposed
    price: float = _PENALTY  # of a unit of excess: from that step's multipliers

    @property
    def merit(self) -> float:
        return self.point.merit(self.price)


class Box(NamedTuple):
    """A design in a space whose lists of sizes have become ranges, with bounds that hold all that is not a size."""

    space: Space
    x: Array
    low: Array
    high: Array

    @property
    def free(self) -> Index:
        return np.flatnonzero(self.low < self.high)


def box_of(space: Space, x: Sequence[float]) -> Box:
    kinds, values = space.structure.variables(space.base), iter(x)
    varied, columns = [], []
    for entry in space.varied:
        kind, own = kinds[entry.name], [next(values) for _ in entry.labels]
        held = kind.whole or kind.key.shared
        if entry.options and not held and kind.key.unit and kind.key.unit.si == LENGTH.si:
            own = [entry.options[round(position)] for position in own]
            entry = replace(entry, options=(), low=min(entry.options), high=max(entry.options))
        varied.append(entry)
        columns += [(at, at, at) if held or entry.options else (at, entry.low, entry.high) for at in own]
    at, low, high = np.array(columns, dtype=float).T
    return Box(replace(space, varied=tuple(varied)), at, low, high)


class SmoothOptimum:
    """The optimum of the smooth problem next to a design. No step switches on a load that is off there."""

    def __init__(self, box: Box) -> None:
        (self.space, start, self.low, self.high), self.free = box, box.free
        self._scale = np.maximum(np.abs(start), 0.1 * (self.high - self.low))[self.free]
        first = self.space.scores(start[None], relaxed=True)
        self._whole = float(first.objective[0])
        self._off = np.flatnonzero([] if first.edges is None else first.edges[0] <= 0.0)
        self.names = np.array([*first.names, *[EDGE] * self._off.size])
        self._point = self._solve([Easing()], start)[0].point

    def reached(self) -> list[str]:
        """The constraints that are at their limit, and that a variable changes."""
        at_limit = (self._point.excess >= -_ACTIVE) & self._point.slopes.any(axis=1)
        return list(dict.fromkeys(self.names[at_limit].tolist()))

    def on_bound(self, bound: str, columns: Sequence[int]) -> bool:
        end, x = self.low if bound == "min" else self.high, self._point.x
        return any(c in self.free and abs(x[c] - end[c]) <= _ACTIVE * abs(end[c]) for c in columns)

    def savings(self, easings: Sequence[Easing]) -> list[float | None]:
        """The share of the objective that each easing saves; None where its problem could not be solved."""
        *eased, same = (
            d.merit if d.promise < _UNSETTLED and d.point.excess.max(initial=0.0) < _ACTIVE else np.nan
            for d in self._solve([*easings, Easing()], self._point.x)
        )
        return [max(1.0 - merit / same, 0.0) if np.isfinite(merit + same) else None for merit in eased]

    def _points(self, easings: Sequence[Easing], starts: Sequence[Array]) -> list[_Point]:
        """Each problem's values and slopes at its own point."""
        count = self.free.size + 1
        x = np.repeat(np.array(starts)[:, None], count, axis=1)
        x[:, 1:, self.free] += _DIFFERENCE * np.diag(self._scale)
        names = np.repeat([easing.name for easing in easings], count)
        eased = {name: 1.0 + RELAXATION * (names == name) for name in names.tolist()}
        scores = self.space.scores(x.reshape(names.size, -1), relaxed=True, eased=eased)
        edges = [] if scores.edges is None else [scores.edges[:, self._off] + _EDGE_MARGIN]
        with np.errstate(all="ignore"):
            values = np.column_stack([scores.objective / self._whole, scores.constraints, *edges])
            values = values.reshape(len(easings), count, -1)
            slopes = (values[:, 1:] - values[:, :1]) / _DIFFERENCE
        return [
            _Point(start, value[0], value[1:] - RELAXATION * (self.names == easing.name), slope[:, 0], slope[:, 1:].T)
            for easing, start, value, slope in zip(easings, starts, values[:, 0], slopes, strict=True)
        ]

    def _room(self, descent: _Descent) -> Array:
        """The least and greatest step of each free variable, and of the excess that the penalty pays for."""
        _, bound, columns = descent.easing
        moved = RELAXATION * np.isin(np.arange(self.low.size), columns)
        low = self.low - (bound == "min") * moved * np.abs(self.low)
        high = self.high + (bound == "max") * moved * np.abs(self.high)
        room = np.column_stack([(end - descent.point.x)[self.free] / self._scale for end in (low, high)])
        return np.vstack([np.clip(room, -descent.reach, descent.reach), [0.0, np.inf]])

    def _propose(self, descents: Sequence[_Descent]) -> list[Array]:
        """Each one's next point, from one linear program with a block for each."""
        points = [descent.point for descent in descents]
        near = [d.point.excess + d.reach * np.abs(d.point.slopes).sum(axis=1) > 0.0 for d in descents]
        blocks = [np.column_stack([p.slopes[n], -np.ones(n.sum())]) for p, n in zip(points, near, strict=True)]
        costs = np.array([[*point.gradient, _PENALTY] for point in points])
        found = linprog(  # type: ignore[call-overload]
            costs.ravel(),
            block_diag(blocks),
            np.concatenate([-point.excess[rows] for point, rows in zip(points, near, strict=True)]),
            bounds=np.vstack([self._room(descent) for descent in descents]),
        )
        if found.x is None:
            raise ArithmeticError(found.message)
        proposed, multipliers = [], np.split(-found.ineqlin.marginals, np.cumsum(list(map(len, blocks))))
        for descent, own, step in zip(descents, multipliers[:-1], found.x.reshape(costs.shape), strict=True):
            descent.price = _MARKUP * float(own.sum()) + _LEAST_PRICE
            descent.promise = (
                descent.merit - descent.point.objective - np.append(descent.point.gradient, descent.price) @ step
            )
            proposed.append(descent.point.x.copy())
            proposed[-1][self.free] += step[:-1] * self._scale
        return proposed

    def _solve(self, easings: Sequence[Easing], start: Array) -> list[_Descent]:
        descents = list(map(_Descent, easings, self._points(easings, [start] * len(easings))))
        going = [descent for descent in descents if np.isfinite(descent.merit)]
        for _ in range(_ROUNDS):
            proposed = self._propose(going) if going else []
            steps = [(d, x) for d, x in zip(going, proposed, strict=True) if d.promise > _SETTLED]
            if not steps:
                break
            going = [descent for descent, _ in steps]
            for descent, point in zip(
                going, self._points([d.easing for d in going], [x for _, x in steps]), strict=True
            ):
                kept = (descent.merit - point.merit(descent.price)) / descent.promise
                length = float(np.abs((point.x - descent.point.x)[self.free] / self._scale).max())
                if kept > 0.0:
                    descent.point = point
                if kept > 0.75:
                    descent.reach = min(max(descent.reach, 2.0 * length), _MOST_REACH)
                elif not kept > 0.25:
                    descent.reach = 0.35 * length
        return descents
