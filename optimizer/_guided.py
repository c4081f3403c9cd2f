"""Descent over the grid, trying only the points that the relaxed problem's tangent planes find promising.

Near a constrained optimum nearly every neighbour is infeasible or plainly dearer. A plane costs one small batch, and
screens thousands of them. What the true evaluator then sees are the near ties, which its steps and jumps decide.
"""

import numpy as np

from stackopt.optimizer._descent import Walker
from stackopt.optimizer._problem import Array, Steps
from stackopt.optimizer._smooth import SmoothSearch, Tangent

_SNAPPED = 12  # points tried from each pool round a smooth optimum
_POOL = 1000  # points screened at each reach
_REACHES = (0.7, 1.5, 3.0, 6.0, 10.0)  # in grid steps
_FINEST = 200  # steps across a range, beyond which a reach is stretched in proportion
_LENGTHS = (-4, -3, -2, -1, 1, 2, 3, 4)  # of moves along an axis
_SLACK = 0.004  # on a constraint, for its curvature
_MOST_MARGIN = 0.08
_PENALTY = 10.0
_QUICK_MOVES = 6  # a design that needs more is far from an optimum, and polishing can go on
_MOST_MOVES = 100
_PATIENCE = 7
_HOPELESS = 0.02  # a rise in the objective that no step or jump is likely to undo


def _promise(tangent: Tangent, points: Steps) -> Array:
    """The relative change of the objective, with a penalty on what would be infeasible."""
    change, excess = tangent.predict(points)
    return change + _PENALTY * np.maximum(excess - _SLACK, 0.0)


def _most_promising(walker: Walker, tangent: Tangent, points: Steps, count: int) -> Steps:
    points = np.where(walker.grid.is_choice, walker.position, np.clip(points, 0, walker.grid.last))
    return walker.unseen(points[np.argsort(_promise(tangent, points), kind="stable")], count)


def _scattered(walker: Walker, centre: Array | Steps, reach: float) -> Steps:
    random, grid = walker.random, walker.grid
    moved = (random.random((_POOL, grid.last.size)) < random.uniform(0.15, 0.9, (_POOL, 1))) & ~grid.is_choice
    return grid.nearest(centre + random.normal(size=moved.shape) * moved * reach * np.maximum(grid.last / _FINEST, 1))


def _along_axes(walker: Walker) -> Steps:
    axes = np.eye(walker.position.size, dtype=np.int64)[walker.grid.free]
    return np.clip(np.vstack([walker.position + length * axes for length in _LENGTHS]), 0, walker.grid.last)


def _pockets(walker: Walker, tangent: Tangent, count: int) -> Steps:
    """Moves of two variables that are a little dearer when relaxed, at random: a true step down may lie there."""
    lines = _along_axes(walker)
    first, second = walker.random.choice(lines, (2, 4 * _POOL))
    points = np.clip(first + second - walker.position, 0, walker.grid.last)
    return walker.unseen(points[_promise(tangent, points) < _HOPELESS / 2.0], count)


def _tightened(walker: Walker, tangent: Tangent) -> Tangent:
    """With a margin on some constraints, since the true limits may be tighter than the relaxed ones."""
    margins = walker.random.uniform(0.0, _MOST_MARGIN) * walker.random.integers(2, size=tangent.limits.size)
    return tangent._replace(limits=tangent.limits + margins)


def snap(walker: Walker, smooth: SmoothSearch, optimum: Array) -> None:
    """Try the most promising grid points round a point that lies between them."""
    tangent = smooth.tangent(optimum)
    pools = [_scattered(walker, optimum, reach) for reach in _REACHES[:2]]
    rounded = walker.grid.nearest(np.vstack([optimum, np.ceil(optimum - 1e-3)]))
    walker.visit(np.vstack([rounded, *(_most_promising(walker, tangent, pool, _SNAPPED) for pool in pools)]))


def _batch(walker: Walker, tangent: Tangent, count: int) -> list[Steps]:
    """Moves along each axis, and the `count` most promising points of each of several pools."""
    origin, feasible, lines = walker.position, walker.best.feasible, _along_axes(walker)
    pools = [*(_scattered(walker, origin, reach) for reach in _REACHES), walker.bred(_POOL), walker.crossed(_POOL)]
    planes = [tangent if feasible else _tightened(walker, tangent) for _ in pools]
    chosen = [_most_promising(walker, plane, pool, count) for plane, pool in zip(planes, pools, strict=True)]
    return [*chosen, lines[_promise(tangent, lines) < _HOPELESS * (1.0 if feasible else _PENALTY)]]


def _tangent_at_best(walker: Walker, smooth: SmoothSearch) -> Tangent:
    return smooth.tangent(walker.position.astype(np.float64), met=walker.best.feasible)


def descend(walker: Walker, smooth: SmoothSearch) -> None:
    """Take a few small batches, for as long as each brings a better point."""
    for _ in range(_QUICK_MOVES):
        if not walker.visit(np.vstack(_batch(walker, _tangent_at_best(walker, smooth), 5))):
            return


def polish(walker: Walker, smooth: SmoothSearch) -> None:
    """Descend, trying other choices and pockets too, until several batches in a row bring nothing better."""
    failures = 0
    for _ in range(_MOST_MOVES):
        tangent = _tangent_at_best(walker, smooth)
        further = _pockets(walker, tangent, 80) if failures else walker.grid.with_each_choice(walker.position)
        failures = 0 if walker.visit(np.vstack([*_batch(walker, tangent, 10), further])) else failures + 1
        if failures == _PATIENCE:
            return
