"""The Optuna study that records a search, on disk or in memory."""

import math
from pathlib import Path

import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, IntDistribution
from optuna.storages import JournalStorage
from optuna.storages.journal import JournalFileBackend
from optuna.trial import FrozenTrial

from stackopt.optimizer._problem import Candidate, Choice, Grid, Problem
from stackopt.optimizer._trials import Done, Task


class _NoLock:
    """The caller holds the run's own lock. Optuna's would outlive a killed run and stall the next."""

    def acquire(self) -> bool:
        return True

    def release(self) -> None:
        pass


def _storage(path: Path) -> JournalStorage:
    if path.exists():
        text = path.read_bytes()
        if (whole := text.rfind(b"\n") + 1) < len(text):  # a torn last line would spoil every later write
            with path.open("r+b") as file:
                file.truncate(whole)
    return JournalStorage(JournalFileBackend(str(path.resolve()), lock_obj=_NoLock()))  # type: ignore[arg-type]


class Journal:
    """A trial's parameters are its starting point, in grid steps; its value is that of the design it refined to.

    Only finished trials are written, in order, so a search that resumes replays them and goes on as it would have.
    """

    def __init__(self, problem: Problem, path: Path | None) -> None:
        optuna.logging.set_verbosity(optuna.logging.WARNING)
        self._space: dict[str, BaseDistribution] = {
            v.name: CategoricalDistribution(range(v.count)) if isinstance(v, Choice) else IntDistribution(0, int(last))
            for v, last in zip(problem.variables, Grid(problem).last, strict=True)
        }
        storage = _storage(path) if path else None
        self._study = optuna.create_study(study_name="search", storage=storage, load_if_exists=True)
        self._trials: list[FrozenTrial] = self._study.get_trials(deepcopy=False)

    def stored(self, number: int) -> Done | None:
        if number >= len(self._trials):
            return None
        notes = self._trials[number].user_attrs
        objective = math.inf if notes["objective"] is None else notes["objective"]
        best = Candidate(
            x=tuple(notes["x"]), objective=objective, violation=notes["violation"], blocking=notes["blocking"]
        )
        return Done(best, notes["evaluations"])

    def record(self, task: Task, done: Done) -> None:
        best = done.best
        trial = optuna.trial.create_trial(
            params=dict(zip(self._space, task.start, strict=True)),
            distributions=self._space,
            value=best.objective,
            constraints={"violation": best.violation},
            user_attrs={
                "stage": task.stage,
                "x": list(best.x),
                "objective": best.objective if math.isfinite(best.objective) else None,
                "violation": best.violation,
                "blocking": best.blocking,
                "evaluations": done.evaluations,
            },
        )
        self._study.add_trial(trial)
        self._trials = [*self._trials, trial]

    def suggest(self, count: int, after: int, seed: int) -> list[tuple[int, ...]]:
        """Starting points from TPE, which sees only the first `after` trials and has a stream of its own."""
        sampler = optuna.samplers.TPESampler(seed=(seed * 7919 + after) % 2**32, n_startup_trials=4, constant_liar=True)
        study = optuna.create_study(sampler=sampler)
        study.add_trials(self._trials[:after])
        return [tuple(study.ask(self._space).params[name] for name in self._space) for _ in range(count)]
