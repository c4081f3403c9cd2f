"""The trade-off between two objectives: the best design for each, and between them the best within limits.

Limits on the second objective find the points that a weighted sum would miss, where the front is not convex.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from stackopt.optimizer import Outcome
from stackopt.studies._space import Space
from stackopt.studies._vary import SearchSettings

_TRIALS_BETWEEN = 4  # these searches start from a good design
_SAME = 1e-9  # relative


class Search(Protocol):
    def __call__(self, space: Space, trials: int, start: tuple[float, ...] | None = None) -> Outcome: ...


class Scored(NamedTuple):
    first: float
    second: float
    x: tuple[float, ...]


def search_front(space: Space, settings: SearchSettings, least_first: Outcome, search: Search) -> list[Scored]:
    """Every feasible design that the searches end on, least first objective first."""
    (first, second), found = settings.objectives, set()

    def gather(outcome: Outcome) -> None:
        for trial in outcome.trials:
            if trial.feasible:
                evaluation = space.structure.evaluate(space.design(trial.x))
                found.add(Scored(evaluation.objective(first).item(), evaluation.objective(second).item(), trial.x))

    gather(least_first)
    gather(search(replace(space, objective=second), settings.trials, least_first.best.x))
    if not found:
        return []
    high, low = min(found).second, min(point.second for point in found)
    for limit in np.linspace(low, high, settings.front_points)[1:-1].tolist() if high > low * (1.0 + _SAME) else ():
        start = min(point for point in found if point.second <= limit)
        gather(search(replace(space, limit=(second, limit)), min(settings.trials, _TRIALS_BETWEEN), start.x))
    return sorted(found)


def undominated(points: list[Scored], confirm: Callable[[tuple[float, ...]], bool]) -> Iterator[Scored]:
    """Of sorted points, the confirmed ones that no confirmed point equals or beats in both objectives."""
    least = np.inf
    for point in points:
        if point.second < least * (1.0 - _SAME) and confirm(point.x):
            least = point.second
            yield point
