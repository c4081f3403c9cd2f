"""Descent over the points of the grid, with the true evaluator, a batch of neighbours at a time."""

from itertools import combinations, product

import numpy as np

from stackopt.optimizer._problem import Candidate, Grid, Problem, Steps, squash, violations

_BATCH = 128
_ELITE = 48
_MOST_PAIRS = 400
_MOST_MOVES = 200


class Walker:
    """Evaluates grid points once each, and keeps the best."""

    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self.problem, self.grid, self.random = problem, Grid(problem), random
        self.evaluations = 0
        self.position = np.zeros_like(self.grid.last)
        self.best = Candidate(x=(), objective=np.inf, violation=np.inf, blocking="")
        self._elite: list[tuple[float, float, list[int]]] = []
        self._seen: set[bytes] = set()

    def visit(self, points: Steps) -> bool:
        """Evaluate the points that are new. Returns whether one of them is the best so far."""
        points = np.clip(points, 0, self.grid.last).astype(np.int64)
        fresh = {key: point for point in points if (key := point.tobytes()) not in self._seen}
        self._seen.update(fresh)
        before, rows = self.best, list(fresh.values())
        for first in range(0, len(rows), _BATCH):
            batch = np.array(rows[first : first + _BATCH])
            x = self.grid.values(batch)
            scores = self.problem.evaluate(x)
            objective, violation = violations(scores)
            self.evaluations += len(batch)
            row = np.lexsort((objective, violation))[0]
            ranked = zip(violation.tolist(), objective.tolist(), batch.tolist(), strict=True)
            self._elite = sorted([*self._elite, *ranked])[:_ELITE]
            if (violation[row], objective[row]) < self.best._rank:
                worst = scores.names[int(squash(scores.constraints[row]).argmax())] if len(scores.names) else ""
                self.position = batch[row]
                self.best = Candidate(
                    x=tuple(x[row].tolist()),
                    objective=float(objective[row]),
                    violation=float(violation[row]),
                    blocking=worst,
                )
        return self.best is not before

    def unseen(self, points: Steps, count: int) -> Steps:
        """The first points that have not been evaluated, each once."""
        found: dict[bytes, Steps] = {}
        for point in points:
            if (key := point.tobytes()) not in self._seen:
                found[key] = point
                if len(found) == count:
                    break
        return np.array(list(found.values()), dtype=np.int64).reshape(-1, points.shape[1])

    def descend(self, *, patience: int = 0) -> None:
        """Move to the best neighbour until none is better.

        Args:
            patience: Where single moves fail, try pairs, then this many batches of random moves. While nothing
                is feasible, pairs are always tried.
        """
        for _ in range(_MOST_MOVES):
            origin = self.position
            if self.visit(np.vstack([origin + self._singles(), self.grid.with_each_choice(origin)])) or (
                (patience or not self.best.feasible) and self.visit(origin + self._pairs())
            ):
                self.visit(self.position + np.outer((1, 2, 4), self.position - origin))
            elif not any(self.visit(self.bred() if n % 2 else origin + self._scattered()) for n in range(patience)):
                return

    def _singles(self) -> Steps:
        """Moves of 1, 2, 4… steps along each range."""
        axes = np.eye(self.position.size, dtype=np.int64)
        powers = {index: range(int(self.grid.last[index]).bit_length()) for index in self.grid.free}
        moves = [sign * 2**power * axes[index] for index in powers for power in powers[index] for sign in (-1, 1)]
        return np.array([np.zeros_like(self.position), *moves])

    def _pairs(self) -> Steps:
        pairs = list(product(combinations(np.flatnonzero(self.grid.last), 2), product((-1, 1), repeat=2)))
        moves = np.zeros((len(pairs), self.position.size), dtype=np.int64)
        for row, (indices, signs) in enumerate(pairs):
            moves[row, list(indices)] = signs
        return self.random.permutation(moves)[:_MOST_PAIRS]

    def bred(self, count: int = _BATCH) -> Steps:
        """A generation of differential evolution among the best points met, which follows a slanting valley."""
        base, toward, away = self.random.choice(np.array([point for *_, point in self._elite]), (3, count))
        moved = base + self.random.uniform(0.5, 2.0, (count, 1)) * (toward - away) * ~self.grid.is_choice
        return np.rint(moved).astype(np.int64)

    def crossed(self, count: int) -> Steps:
        """Points that take each variable from the best point or from another good one."""
        others = self.random.choice(np.array([point for *_, point in self._elite]), count)
        return np.where(self.random.random(others.shape) < 0.5, self.position, others)

    def _scattered(self) -> Steps:
        shape = (_BATCH, self.position.size)
        moved = self.random.random(shape) < min(0.5, 4.0 / max(self.position.size, 1))
        reach = self.random.choice([1.0, 2.0, 4.0], (_BATCH, 1)) * np.where(self.grid.is_choice, 0.3, 1.0)
        return np.rint(self.random.normal(size=shape) * reach * moved).astype(np.int64)
