"""The search: Optuna picks choices and starting points, SciPy refines them, and descent finishes on the grid."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from stackopt.optimizer._journal import Journal
from stackopt.optimizer._problem import Candidate, Grid, Problem
from stackopt.optimizer._trials import Done, Task, run_task

_ROUND = 4  # trials sampled together. It is fixed, so that the workers do not change the result.
_MOST_SEEDED = 8
_POLISHED = 2
_RIVAL = 0.01  # other choices that come this near the best objective may yet win


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a search has found."""

    trials: tuple[Candidate, ...]  # the best design of each finished trial, in order
    planned: int  # trials in the whole search
    evaluations: int
    proved: bool  # every point of the grid was evaluated

    @property
    def best(self) -> Candidate:
        """The best feasible design or, with none, the nearest miss."""
        return min(self.trials, key=lambda candidate: candidate._rank)

    @property
    def feasible(self) -> bool:
        return self.best.feasible


def _seeded_starts(problem: Problem, grid: Grid) -> list[tuple[int, ...]]:
    """The first design, or the middle of the bounds, and then with each other set of choices if they are few."""
    first = grid.nearest(grid.last / 2.0 if problem.start is None else grid.steps(problem.start))
    options = [
        dict.fromkeys([at, *range(last + 1 if choice else 0)])
        for at, last, choice in zip(first, grid.last, grid.is_choice, strict=True)
    ]
    starts = list(islice(product(*options), _MOST_SEEDED + 1))
    return [tuple(map(int, start)) for start in (starts if len(starts) <= _MOST_SEEDED else [tuple(first)])]


def _untried_choices(found: list[Candidate], grid: Grid) -> list[tuple[int, ...]]:
    """The best design with one choice changed, where no trial has ended with those choices."""
    points = [grid.nearest(grid.steps(one.x)) for one in sorted(found, key=lambda candidate: candidate._rank)]
    tried = {point[grid.is_choice].tobytes() for point in points}
    others = (point for point in grid.with_each_choice(points[0]) if point[grid.is_choice].tobytes() not in tried)
    return [tuple(point.tolist()) for point in islice(others, _ROUND)]


def _leaders(found: list[Candidate], grid: Grid) -> list[tuple[float, ...]]:
    """The designs to polish: the best, and a close rival with other choices or, failing that, the runner-up."""
    best, *others = sorted(found, key=lambda candidate: candidate._rank)
    rivals = [
        other
        for other in others
        if other.feasible
        and other.objective - best.objective <= _RIVAL * abs(best.objective)
        and (np.array(other.x) != best.x)[grid.is_choice].any()
    ]
    return [best.x, next((other.x for other in (*rivals, *others) if other.x != best.x), best.x)]


def search(
    problem: Problem,
    *,
    seed: int = 0,
    trials: int = 6,
    enumerate_up_to: int = 2000,
    journal: str | PathLike[str] | None = None,
    mapper: Callable[[Callable[[Any], Any], list[Any]], Iterable[Any]] = map,
    progress: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """Find the feasible design of least objective.

    The same seed gives the same outcome with any mapper, interrupted or not.

    Args:
        trials: Starting points to refine. Two of the best results are then polished. With four or more, up to four
            choices that no trial has tried are first refined from the best result.
        enumerate_up_to: A grid of no more points than this is enumerated instead, which proves the result.
        journal: An Optuna journal file. If it holds part of this search, the search resumes. The caller must keep
            other processes from it.
        mapper: Works like the built-in `map`, which it may do on other processes.
        progress: Called after each trial.
    """
    if trials < 1 or seed < 0:
        raise ValueError("a search needs at least one trial, and a seed of zero or more")
    if len({variable.name for variable in problem.variables}) < len(problem.variables):
        raise ValueError("two variables have the same name")
    grid, log = Grid(problem), Journal(problem, None if journal is None else Path(journal))
    proved = grid.size <= enumerate_up_to
    done: list[Done] = []
    swaps: list[tuple[int, ...]] = []

    def outcome() -> Outcome:
        return Outcome(
            trials=tuple(one.best for one in done),
            planned=1 if proved else trials + len(swaps) + min(_POLISHED, trials),
            evaluations=sum(one.evaluations for one in done),
            proved=proved,
        )

    def rounds() -> Iterator[list[Task]]:
        if proved:
            yield [Task("enumerate", 0, seed, (0,) * grid.last.size)]
            return
        starts = _seeded_starts(problem, grid)[:trials]
        while len(done) < trials:
            count = min(_ROUND * -(-max(len(starts), 1) // _ROUND), trials - len(done))
            sampled = log.suggest(count - len(starts), len(done), seed)
            starts += [tuple(grid.nearest(grid.ordered(np.array(start, float))).tolist()) for start in sampled]
            leader = outcome().best.x if done else None
            yield [Task("refine", len(done) + n, seed, start, leader) for n, start in enumerate(starts)]
            starts = []
        if problem.relaxed is not None and trials >= _ROUND:
            swaps.extend(_untried_choices([one.best for one in done], grid))
            yield [Task("refine", trials + n, seed, start, outcome().best.x) for n, start in enumerate(swaps)]
        leaders = _leaders([one.best for one in done], grid)[:trials]
        starts = [tuple(grid.nearest(grid.steps(x)).tolist()) for x in leaders]
        yield [Task("polish", len(done) + n, seed, start) for n, start in enumerate(starts)]

    for tasks in rounds():
        stored = [log.stored(task.number) for task in tasks]
        missing = [task for task, old in zip(tasks, stored, strict=True) if old is None]
        fresh = iter(mapper(partial(run_task, problem), missing) if missing else ())
        for task, old in zip(tasks, stored, strict=True):
            done.append(old or next(fresh))
            if old is None:
                log.record(task, done[-1])
            if progress:
                progress(outcome())
    return outcome()
