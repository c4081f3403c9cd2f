"""SLSQP on the relaxed problem, with the choices held. A point and its finite differences are one batch."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from stackopt.optimizer._problem import Array, Grid, Scores, Steps, squash

_DIFFERENCE = 2e-4  # of each range
_ITERATIONS = 30
_SCOUTS = 24
_NEARLY = 1e-3  # a violation that snapping to the grid will mend
_NEAR_EDGE = 0.3
_AT_EDGE = 0.03  # where SLSQP may have stalled against a jump
_EDGE_MARGIN = 2e-3
_NEAR_LIMIT = 0.25
_SCALE = 3.0  # of the objective, against variables that run from 0 to 1


class _Point(NamedTuple):
    unit: Array  # each free variable as a share of its range
    values: Array  # the objective, then the constraints, then the edges
    slopes: Array  # (values, variables)
    known: bool


class Tangent(NamedTuple):
    """The planes that touch the objective and the nearer constraints at a point. Lengths are in grid steps."""

    origin: Array
    gradient: Array  # of the objective's logarithm
    limits: Array
    slopes: Array  # (variables, limits)

    def predict(self, points: Steps) -> tuple[Array, Array]:
        """Each point's relative change of the objective, and its greatest constraint."""
        moves = points - self.origin
        return moves @ self.gradient, (self.limits + moves @ self.slopes).max(axis=1, initial=0.0)


class SmoothSearch:
    def __init__(self, relaxed: Callable[[Array], Scores], grid: Grid, start: Array) -> None:
        self.relaxed, self.grid, self.start = relaxed, grid, start
        self.evaluations = 0
        self._edges = 0
        self._points: dict[bytes, _Point] = {}

    def run(self, random: np.random.Generator, *, fallback: Array | None = None, cross: bool = False) -> list[Array]:
        """Local optima, in grid steps, best first.

        Args:
            fallback: Where to look if the start cannot be evaluated.
            cross: Also look on the cheap side of each jump in the objective that is near.
        """
        found = [self._minimise(self._scout(random, fallback), np.zeros(0, dtype=np.intp))]
        edges = found[0].values[found[0].values.size - self._edges :]
        near = (edges > -_AT_EDGE) & (edges < (_NEAR_EDGE if cross else _AT_EDGE)) & found[0].known
        for level in np.unique(edges[near])[::-1][:3]:
            found.append(self._minimise(found[0].unit, np.flatnonzero(edges <= level)))
        found.sort(key=self._rank)
        close = [point for point in found if point.values[0] <= found[0].values[0] + 0.01 * _SCALE]
        return [self._steps(point.unit) for point in close[:2]]

    def tangent(self, steps: Array, *, met: bool = False) -> Tangent:
        """At any point. An edge counts as a constraint while the point is on its cheap side.

        Args:
            met: The point is known to be feasible, whatever the relaxed problem says.
        """
        free, last = self.grid.free, self.grid.last
        if (np.delete(steps - self.start, free) != 0.0).any():  # what was held has changed
            self.start, self._points = steps, {}
        point = self._point(steps[free] / last[free])
        slopes = np.zeros((last.size, point.values.size))
        slopes[free] = point.slopes.T / last[free, None]
        rows = np.arange(point.values.size)
        crossed = (rows >= rows.size - self._edges) & (point.values > 0.0)
        near = (rows > 0) & (point.values > -_NEAR_LIMIT) & point.slopes.any(axis=1) & ~crossed
        limits = np.minimum(point.values[near], 0.0) if met else point.values[near]
        return Tangent(steps, slopes[:, 0] / _SCALE, limits, slopes[:, near])

    def _steps(self, unit: Array) -> Array:
        steps = np.tile(self.start, (*unit.shape[:-1], 1))
        steps[..., self.grid.free] = unit * self.grid.last[self.grid.free]
        return steps

    def _evaluate(self, unit: Array) -> tuple[Array, NDArray[np.bool_]]:
        """The values of each point, and whether all of them are known."""
        scores = self.relaxed(self.grid.values(self._steps(unit)))
        self.evaluations += len(unit)
        edges = np.empty((len(unit), 0)) if scores.edges is None else scores.edges
        self._edges = edges.shape[1]
        known = np.isfinite(scores.objective) & (scores.constraints < np.inf).all(axis=1)
        objective = _SCALE * np.arcsinh(np.where(known, scores.objective, 0.0))  # a logarithm that allows any sign
        return np.column_stack([objective, squash(scores.constraints), squash(edges)]), known

    def _scout(self, random: np.random.Generator, fallback: Array | None) -> Array:
        """The start or, if it cannot be evaluated, the least infeasible of some points scattered round it."""
        free = self.grid.free
        unit = self.start[free] / self.grid.last[free]
        for reach in (0.4, 1.0, 1.0):
            if self._point(unit).known:
                break
            scouts = unit + reach * (random.random((_SCOUTS, free.size)) - unit)
            if fallback is not None:
                shares = np.linspace(0.25, 1.0, 4)[:, None]
                scouts[:4] = unit + shares * (fallback[free] / self.grid.last[free] - unit)
            scouts = self.grid.ordered(self._steps(scouts))[:, free] / self.grid.last[free]
            values, known = self._evaluate(scouts)
            excess = np.maximum(values[:, 1 : values.shape[1] - self._edges], 0.0)
            unit = scouts[np.lexsort((excess.sum(axis=1), ~known))[0]]
        return unit

    def _point(self, unit: Array) -> _Point:
        unit = np.clip(unit, 0.0, 1.0)
        if (key := unit.tobytes()) not in self._points:
            step = np.where(unit + _DIFFERENCE > 1.0, -_DIFFERENCE, _DIFFERENCE)
            values, known = self._evaluate(np.vstack([unit, unit + np.diag(step)]))
            slopes = np.where(known[1:, None] & known[0], (values[1:] - values[0]) / step[:, None], 0.0).T
            self._points[key] = _Point(unit, values[0], slopes, bool(known[0]))
        return self._points[key]

    def _rank(self, point: _Point, held: NDArray[np.intp] | None = None) -> tuple[bool, float, float]:
        constraints = point.values[1 : point.values.size - self._edges] if held is None else point.values[held]
        return not point.known, max(float(constraints.max(initial=0.0)), _NEARLY), float(point.values[0])

    def _minimise(self, start: Array, held_edges: NDArray[np.intp]) -> _Point:
        """The best point that SLSQP meets, keeping to the cheap side of the held edges."""
        first = self._point(start)
        if not first.known:
            return first
        first_edge = first.values.size - self._edges
        rows = np.concatenate([np.arange(1, first_edge), first_edge + held_edges])
        rows = rows[(first.values[rows] != 0.0) | first.slopes[rows].any(axis=1)]  # not those that hold identically
        margin = np.where(rows >= first_edge, _EDGE_MARGIN, 0.0)
        met = [first]

        def objective(unit: Array) -> tuple[float, Array]:
            met.append(point := self._point(unit))
            return float(point.values[0] if point.known else first.values[0] + 10.0 * _SCALE), point.slopes[0].copy()

        def stalled(_: Array) -> None:
            if len(met) > 1.5 * _ITERATIONS:
                raise StopIteration

        constraint = {
            "type": "ineq",
            "fun": lambda unit: -self._point(unit).values[rows] - margin,
            "jac": lambda unit: -self._point(unit).slopes[rows],
        }
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # SLSQP may step past a bound by round-off
            minimize(  # type: ignore[call-overload]
                objective,
                start,
                jac=True,
                method="SLSQP",
                bounds=[(0.0, 1.0)] * start.size,
                constraints=[constraint] if rows.size else [],
                callback=stalled,
                options={"maxiter": _ITERATIONS, "ftol": 1e-4},
            )
        return min(met, key=lambda point: self._rank(point, rows))
