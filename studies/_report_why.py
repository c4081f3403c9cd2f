"""Why an optimum is where it is: the limits that bind, and what easing each would save.

The relaxed problem is solved from the optimum and linearised there. With one limit eased, linear programs give
steps of several lengths. The steps of all limits are evaluated in one batch, and the multipliers charge each for
the little by which it misses its constraints. No step crosses a jump in the loads.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from stackopt.evaluators._core.arrays import Array
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.result import CheckResult, worst_by_name
from stackopt.evaluators._core.units import System
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.optimizer import Range, Scores
from stackopt.optimizer._problem import Grid
from stackopt.optimizer._smooth import SmoothSearch
from stackopt.results._report.search import RELAXATION, Binding, setting_text
from stackopt.studies._space import Space

_BINDS = 0.97  # utilisation from which a check is said to bind
_SLACK = 5e-3  # of a constraint that counts as active, or as met
_MOST_MISS = 0.02  # by which a step may break a constraint and still be priced
_REACHES = (0.5 * RELAXATION, RELAXATION, 2.5 * RELAXATION)  # of a step, as a share of each variable
_DIFFERENCE = 2e-4
_EDGE = "a jump in the wind load"


class _Easing(NamedTuple):
    """One limit, moved by `RELAXATION`: a check, or a bound of some columns."""

    check: str = ""
    bound: str = ""
    columns: Sequence[int] = ()


class _Local:
    """The relaxed problem round one design. Choices, counts and levels are held: it has no slope along them."""

    def __init__(self, space: Space, x: tuple[float, ...]) -> None:
        self.space, kinds = space, space.structure.variables(space.base)
        entries = [(entry, kinds[entry.name]) for entry in space.varied for _ in entry.labels]
        self.low, self.high = np.array(
            [
                (at, at) if entry.options or kind.whole or kind.key.shared else (entry.low, entry.high)
                for (entry, kind), at in zip(entries, x, strict=True)
            ]
        ).T
        edges = space.scores(np.array([x]), relaxed=True).edges
        self.loads_off = None if edges is None else edges[0] <= 0.0
        ranges = [Range(str(n), low, high) for n, (low, high) in enumerate(zip(self.low, self.high, strict=True))]
        grid = Grid(replace(space.problem(), variables=ranges))
        self.free, self.x = grid.free, np.array(x)
        if self.free.size:
            self.x = grid.values(SmoothSearch(self.scores, grid, grid.steps(x)).run(np.random.default_rng(0))[0])
        self.scale = np.maximum(np.abs(self.x), 0.1 * (self.high - self.low))[self.free]
        near = self.scores(self.moved(np.vstack([np.zeros(self.free.size), _DIFFERENCE * np.eye(self.free.size)])))
        self.names, self.objective, self.excess = np.array(near.names), near.objective[0], near.constraints[0]
        with np.errstate(all="ignore"):
            self.gradient = (near.objective[1:] / self.objective - 1.0) / _DIFFERENCE
            self.slopes = (near.constraints[1:] - self.excess).T / _DIFFERENCE

    def moved(self, steps: Array) -> Array:
        points = np.tile(self.x, (len(steps), 1))
        points[:, self.free] += steps * self.scale
        return points

    def scores(self, x: Array) -> Scores:
        """The loads that are off at the optimum must stay off."""
        scores = self.space.scores(x, relaxed=True)
        if scores.edges is None:
            return scores
        edges = scores.edges[:, self.loads_off] + 0.2 * _SLACK
        names = [*scores.names, *[_EDGE] * edges.shape[1]]
        return Scores(scores.objective, np.hstack([scores.constraints, edges]), names)

    def is_active(self, name: str) -> bool:
        return bool((self.excess[self.names == name] >= -_SLACK).any())

    def _steps(self, easing: _Easing) -> Iterator[tuple[Array, Array, Array]]:
        """Each step, with its multipliers and what each constraint is allowed."""
        allowed = np.maximum(self.excess, 0.0) + RELAXATION * (self.names == easing.check)
        eased = RELAXATION * np.isin(np.arange(self.x.size), easing.columns)
        low = self.low - (easing.bound == "min") * eased * np.abs(self.low)
        high = self.high + (easing.bound == "max") * eased * np.abs(self.high)
        room = np.column_stack([(end - self.x)[self.free] / self.scale for end in (low, high)])
        for reach in _REACHES:
            found = linprog(self.gradient, self.slopes, allowed - self.excess, bounds=np.clip(room, -reach, reach))
            if found.success:
                yield np.asarray(found.x), -np.asarray(found.ineqlin.marginals), allowed

    def savings(self, easings: Sequence[_Easing]) -> list[float | None]:
        """The share of the objective that each easing saves; None where there is no estimate."""
        known = np.isfinite(self.gradient).all() and np.isfinite(self.slopes).all() and self.objective > 0.0
        if not (easings and known and self.free.size and (self.excess <= _SLACK).all()):
            return [None] * len(easings)
        tried = [(n, *step) for n, easing in enumerate([*easings, _Easing()]) for step in self._steps(easing)]
        scores = self.scores(self.moved(np.array([step for _, step, _, _ in tried])))
        gains: dict[int, float] = {}
        for (n, _, multipliers, allowed), objective, excess in zip(
            tried, scores.objective, scores.constraints, strict=True
        ):
            if np.isfinite(objective) and (excess - allowed <= _MOST_MISS).all():
                gain = 1.0 - objective / self.objective - multipliers @ (excess - allowed)
                gains[n] = max(gains.get(n, 0.0), float(gain))
        anyway = gains.get(len(easings), 0.0)  # what the search had left on the table
        return [max(gains[n] - anyway, 0.0) if n in gains else None for n in range(len(easings))]


def _checks(local: _Local, best: CheckResult, findings: Findings) -> Iterator[tuple[Binding, _Easing | None]]:
    rules = {check.name for check in findings.checks if check.rule}
    for record in sorted(worst_by_name(best.checks + best.rules), key=lambda record: -record.utilisation):
        name, near = record.name, record.utilisation >= _BINDS and record.name not in rules
        binding = Binding(name, utilisation_text(record.utilisation), None)
        if near and name not in local.names:
            yield binding._replace(remark="its steel is sized to meet it"), None
        elif near or (local.is_active(name) and local.slopes[local.names == name].any()):
            held = "" if local.free.size else "no variable of this search changes smoothly"
            yield binding._replace(remark=held), _Easing(check=name)
    if local.is_active(_EDGE):
        yield Binding(_EDGE, "at its edge", None, "a little further, a mode of vortex shedding would count"), None


def _bounds(local: _Local, x: tuple[float, ...], system: System) -> Iterator[tuple[Binding, _Easing | None]]:
    """Each bound of [optimize.vary] that the design sits on."""
    settings, first = local.space.settings(x), 0
    for entry in local.space.varied:
        columns, first = range(first, first + entry.count), first + entry.count
        for bound, value in (("min", entry.low), ("max", entry.high)):
            if any(settings[column].bound == bound for column in columns):
                state = setting_text(value, settings[columns[0]].unit, system)
                easing = _Easing(bound=bound, columns=columns) if columns[0] in local.free else None
                yield Binding(f"{bound} of {entry.name}", state, None, "a bound of the search"), easing


def bindings(
    space: Space, x: tuple[float, ...], best: CheckResult, findings: Findings, system: System
) -> list[Binding]:
    """The limits that bind at the design `x`, whose result and findings are given."""
    local = _Local(space, x)
    limits = [*_checks(local, best, findings), *_bounds(local, x, system)]
    savings = iter(local.savings([easing for _, easing in limits if easing is not None]))
    return [binding if easing is None else binding._replace(saving=next(savings)) for binding, easing in limits]
