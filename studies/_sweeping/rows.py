"""The rows of one part of a sweep. This is what a worker runs: a pure function of its arguments."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.result import CheckResult
from stackopt.results._errors import InputError
from stackopt.studies._study import Study
from stackopt.studies._sweeping.batches import Alike, batches
from stackopt.studies._sweeping.designs import SOURCE, Designs, Recipe
from stackopt.studies._sweeping.measures import measures, verdicts
from stackopt.studies._sweeping.points import Point

NOTES = ("not_checked", "assumptions", "unconfirmed", "warnings")
IMPOSSIBLE, UNSOLVED = "input", "solver"  # stand in the governing column of a point that has no result


@dataclass
class Rows:
    size: int
    columns: dict[str, list[Any]] = field(default_factory=dict)  # a cell that was never put is None
    notes: dict[str, Counter[str]] = field(default_factory=lambda: {kind: Counter() for kind in NOTES})  # of points
    studies: dict[int, str] = field(default_factory=dict)  # of the designs that searches found

    def put(self, rows: Sequence[int], **columns: Iterable[Any]) -> None:
        for name, cells in columns.items():
            column = self.columns.setdefault(name, [None] * self.size)
            for row, cell in zip(rows, cells, strict=True):
                column[row] = cell

    def put_one(self, row: int, /, **cells: Any) -> None:
        self.put([row], **{name: [cell] for name, cell in cells.items()})

    def fail(self, row: int, error: Exception) -> None:
        if isinstance(error, MemoryError):  # says nothing of the point, and would not recur on another machine
            raise error
        if isinstance(error, InputError):
            governing, reason = IMPOSSIBLE, "; ".join(line.removeprefix(f"{SOURCE}: ") for line in error.problems)
        else:
            governing, reason = UNSOLVED, f"could not be solved: {type(error).__name__}: {error}"
        self.put_one(row, passed=False, max_utilisation=math.inf, governing=governing, reason=reason, partial=False)


def _measured(evaluation: Evaluation, names: Sequence[str]) -> dict[str, list[float]]:
    found = measures(evaluation, names)
    return {name: evaluation.column(found[name].value).tolist() for name in names if name in found}


def _note(evaluation: Evaluation, rows: Rows) -> None:
    found = evaluation.findings
    rows.notes["not_checked"].update(dict.fromkeys(found.left_out + found.out_of_scope, evaluation.size))
    rows.notes["assumptions"].update(dict.fromkeys(found.assumptions, evaluation.size))
    rows.notes["unconfirmed"].update(dict.fromkeys(found.unconfirmed, evaluation.size))
    breaches = [
        (check.utilisation > 1.0, f"The existing structure does not meet {check.name} ({check.clause}).")
        for check in found.checks
        if check.advisory
    ]
    warned: dict[str, Any] = {}
    for where, text in (*found.warnings, *breaches):
        mask = np.atleast_2d(where)
        warned[text] = warned.get(text, False) | mask.reshape(-1, *mask.shape[-2:]).any(axis=(0, 2))
    rows.notes["warnings"] += Counter({text: int(evaluation.column(mask).sum()) for text, mask in warned.items()})


def _check_batch(recipe: Recipe, alike: Alike, some: list[int], rows: Rows) -> None:
    """Where a batch raises, its halves are tried, until the point at fault stands alone."""
    try:
        evaluation = recipe.structure.evaluate(alike.batch(some), len(some))
        worst, governing, reasons = verdicts(evaluation)
        measured = _measured(evaluation, recipe.measures)
    except Exception as error:
        if len(some) == 1:
            rows.fail(some[0], error)
            return
        for half in (some[: len(some) // 2], some[len(some) // 2 :]):
            _check_batch(recipe, alike, half, rows)
        return
    rows.put(
        some,
        passed=(worst <= 1.0).tolist(),
        max_utilisation=worst.tolist(),
        governing=governing,
        reason=reasons,
        partial=[bool(evaluation.findings.left_out)] * len(some),
        **measured,
    )
    _note(evaluation, rows)


def _check(recipe: Recipe, points: Sequence[Point], rows: Rows) -> None:
    np.empty(4_000_000)  # once it has freed a block this large, glibc keeps a batch's memory for the next: 8 % quicker
    for alike in batches(recipe, points, rows.fail):
        for first in range(0, len(alike.rows), recipe.batch):
            _check_batch(recipe, alike, alike.rows[first : first + recipe.batch], rows)


def _optimized(study: Study) -> tuple[bool, CheckResult, str | None, dict[str, Any]]:
    from stackopt.studies._optimize import find_optimum  # Optuna is slow to import

    result = find_optimum(study)
    return result.feasible, result.best, result.best_study, {**result.variables, "evaluations": result.evaluations}


def _retrofitted(study: Study) -> tuple[bool, CheckResult, str | None, dict[str, Any]]:
    from stackopt.studies._retrofit import compare_repairs

    result = compare_repairs(study)
    return result.feasible, result.best, result.best_study, {"strategy": result.best_strategy.name}


def _search(recipe: Recipe, point: Point, row: int, rows: Rows) -> None:
    try:
        study = Designs(recipe).study(point)
        feasible, best, text, cells = (_optimized if recipe.each == "optimize" else _retrofitted)(study)
        measured = _measured(recipe.structure.evaluate(best._design), recipe.measures)
    except Exception as error:
        rows.fail(row, error)
        return
    blocked = "breaks a rule of shape" if best.passed else f"does not meet {best.governing.name}"
    rows.put([row], **measured)
    rows.put_one(
        row,
        passed=feasible,
        cost=best.cost["total"],
        carbon=best.carbon,
        max_utilisation=best.max_utilisation,
        governing=best.governing.name,
        reason="" if feasible else f"nothing that passes was found; this row is the nearest miss, which {blocked}",
        partial=best.partial,
        **cells,
    )
    for kind in NOTES:
        rows.notes[kind].update(getattr(best, kind))
    if text:
        rows.studies[row] = text


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """Finding them takes as long as many checks, and only an import can add one."""
    return ThreadpoolController()


def evaluate_part(recipe: Recipe, points: Sequence[Point]) -> Rows:
    """A row for each point. One that is impossible, or that cannot be solved, fails with its reason."""
    rows = Rows(len(points))
    with _thread_pools(len(sys.modules)).limit(limits=1):  # threads change the round-off
        if recipe.each == "check":
            _check(recipe, points, rows)
        else:
            for row, point in enumerate(points):
                _search(recipe, point, row, rows)
    for target, values in zip(recipe.targets, zip(*points, strict=True), strict=True):
        rows.columns[target.name] = [value.cell for value in values]
    return rows
