"""The work of one trial. Each is a pure function of its arguments, so it can run on any worker."""

import copy
from collections.abc import Sequence
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from stackopt.optimizer import _guided
from stackopt.optimizer._descent import Walker
from stackopt.optimizer._problem import Candidate, Problem
from stackopt.optimizer._smooth import SmoothSearch


class Task(NamedTuple):
    stage: Literal["refine", "polish", "enumerate"]
    number: int
    seed: int
    start: tuple[int, ...]  # in grid steps
    leader: Sequence[float] | None = None  # the best design of the rounds before


class Done(NamedTuple):
    best: Candidate
    evaluations: int


def _settle_unstepped(problem: Problem, walker: Walker) -> int:
    """Refine the ranges that have no step again, now that the others are snapped. Returns the evaluations."""
    grid = copy.copy(walker.grid)
    unstepped = [index for index in grid.free.tolist() if getattr(problem.variables[index], "step", None) is None]
    if problem.relaxed is None or len(unstepped) in (0, grid.free.size):
        return 0
    grid.free = np.array(unstepped)
    smooth, other = (
        SmoothSearch(problem.relaxed, grid, walker.position.astype(np.float64)),
        Walker(problem, walker.random),
    )
    other.visit(grid.nearest(smooth.run(walker.random)[0])[None])
    _guided.descend(other, smooth)
    walker.visit(other.position[None])
    return smooth.evaluations + other.evaluations


def _refine(problem: Problem, task: Task, walker: Walker, smooth: SmoothSearch) -> None:
    known = task.leader or problem.start
    first = None if known is None else walker.grid.steps(known)
    walker.visit(np.array([task.start]))
    for optimum in smooth.run(walker.random, fallback=first, cross=task.number % 2 == 0):
        _guided.snap(walker, smooth, optimum)
    _guided.descend(walker, smooth)


def run_task(problem: Problem, task: Task) -> Done:
    walker = Walker(problem, np.random.default_rng([task.seed, task.number]))
    grid, start, smooth_evaluations = walker.grid, np.array(task.start, dtype=np.int64), 0
    with threadpool_limits(1):  # threads slow these small matrices down, and change their round-off
        if task.stage == "enumerate":
            walker.visit(np.array(list(product(*(range(last + 1) for last in grid.last)))).reshape(grid.size, -1))
        elif problem.relaxed is None or not grid.free.size:
            walker.visit(start[None])
            walker.descend(patience=2 if task.stage == "polish" else 0)
        else:
            smooth = SmoothSearch(problem.relaxed, grid, start.astype(np.float64))
            if task.stage == "polish":
                walker.visit(start[None])
                _guided.polish(walker, smooth)
            else:
                _refine(problem, task, walker, smooth)
                smooth_evaluations += _settle_unstepped(problem, walker)
            smooth_evaluations += smooth.evaluations
    return Done(walker.best, walker.evaluations + smooth_evaluations)
