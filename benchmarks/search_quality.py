"""Our search against Optuna's TPE and NSGA-II and SciPy's differential evolution, in equal CPU time.

    python -m benchmarks.search_quality [--seeds 5] [--processes 2] [--only NAME] [--longer 20]

All get the same evaluator, grid and first design, and sort their candidates' walls and diameters to fall with
height, as ours does. The rivals are evaluated in batches too. It prints the table of docs/performance.md.
"""

import argparse
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import Any

import numpy as np
import optuna
from scipy.optimize import differential_evolution
from threadpoolctl import threadpool_limits

from stackopt.optimizer import Problem, search
from stackopt.optimizer._problem import Array, Grid, violations
from stackopt.studies._examples import example_texts
from stackopt.studies._optimize import search_settings
from stackopt.studies._reading.document import with_value
from stackopt.studies._space import Space
from stackopt.studies._study import study_from


def _span(low: str, high: str, step: str, **more: int) -> dict[str, Any]:
    return {"min": low, "max": high, "step": step, **more}


# Changes to the power-station example
STUDIES: dict[str, dict[str, Any]] = {
    "short": {
        "shell.height": "45 m",
        "flue.min_bore": "2 m",
        "openings[1].width": "1.4 m",
        "openings[1].height": "2.5 m",
        "optimize.vary.base_diameter": _span("2.8 m", "8 m", "50 mm"),
        "optimize.vary.top_diameter": _span("2.8 m", "6 m", "50 mm"),
        "optimize.vary.foundation_width": _span("5 m", "20 m", "100 mm"),
        "optimize.vary.foundation_thickness": _span("0.6 m", "3 m", "50 mm"),
    },
    "tall": {
        "shell.height": "220 m",
        "flue.min_bore": "6.5 m",
        "foundation.allowable_bearing": "550 kPa",
        "foundation.depth": "6 m",
        "optimize.vary.base_diameter": _span("9 m", "24 m", "50 mm"),
        "optimize.vary.top_diameter": _span("7 m", "12 m", "50 mm"),
        "optimize.vary.thickness": _span("200 mm", "1000 mm", "5 mm", stations=5),
        "optimize.vary.foundation_width": _span("16 m", "48 m", "100 mm"),
        "optimize.vary.foundation_thickness": _span("1.5 m", "6 m", "50 mm"),
    },
    "wind": {"wind.speed": "65 m/s", "seismic.sds": 0.15, "seismic.sd1": 0.08},
    "earthquake": {"wind.speed": "30 m/s", "seismic.sds": 1.5, "seismic.sd1": 0.9},
    "vortex": {"shell.height": "90 m", "wind.speed": "33 m/s", "seismic.sds": 0.1, "seismic.sd1": 0.05},
    "hot gas": {"thermal.gas_temperature": "450 degC", "thermal.max_concrete_temperature": "190 degC"},
}


def problem_of(name: str) -> tuple[Problem, int]:
    """The study's problem, and its number of trials."""
    document = tomllib.loads(example_texts()["power-station"])
    for key, value in STUDIES[name].items():
        document = with_value(document, key, value)
    study = study_from(document, name)
    settings = search_settings(study)
    return Space.of(study, settings).problem(), settings.trials


class Budget:
    """Scores a rival's points, in grid steps, until its CPU time is spent, and keeps the cheapest that passes."""

    def __init__(self, problem: Problem, seconds: float) -> None:
        self.problem, self.grid, self.best = problem, Grid(problem), np.inf
        self.first = self.grid.nearest(self.grid.steps(problem.start or self.grid.low))
        self._end = time.process_time() + seconds

    @property
    def spent(self) -> bool:
        return time.process_time() > self._end

    def score(self, steps: Array) -> tuple[Array, Array]:
        x = self.grid.values(self.grid.nearest(self.grid.ordered(steps)))
        cost, violation = violations(self.problem.evaluate(x))
        self.best = min(self.best, float(cost[violation == 0.0].min(initial=np.inf)))
        return np.minimum(cost, 1e12), violation


def _optuna(budget: Budget, sampler: optuna.samplers.BaseSampler, batch: int) -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    space: dict[str, Any] = {
        str(n): optuna.distributions.CategoricalDistribution(range(last + 1))
        if choice
        else optuna.distributions.IntDistribution(0, last)
        for n, (last, choice) in enumerate(zip(budget.grid.last.tolist(), budget.grid.is_choice, strict=True))
    }
    study = optuna.create_study(sampler=sampler)
    study.enqueue_trial(dict(zip(space, budget.first.tolist(), strict=True)))
    while not budget.spent:
        trials = [study.ask(space) for _ in range(batch)]
        scored = budget.score(np.array([[trial.params[name] for name in space] for trial in trials], dtype=float))
        for trial, cost, violation in zip(trials, *scored, strict=True):
            trial.set_constraint("violation", float(violation))
            study.tell(trial, float(cost))


def _evolution(budget: Budget, seed: int) -> None:
    def energy(steps: Array) -> Array:
        cost, violation = budget.score(steps.T)
        return np.where(violation > 0.0, 1e13 * (1.0 + violation), cost)  # any passing design beats any failing one

    differential_evolution(  # type: ignore[call-overload]
        energy,
        [(0, last) for last in budget.grid.last],
        x0=budget.first,
        integrality=np.ones(budget.first.size, dtype=bool),
        vectorized=True,
        updating="deferred",
        popsize=6,  # the default of 15 would leave it few generations in this time
        tol=0.0,
        maxiter=10**6,
        polish=False,
        rng=seed,
        callback=lambda intermediate_result: budget.spent,
    )


def ours(name: str, seed: int) -> tuple[float, float]:
    """The cost found, and the CPU seconds taken."""
    problem, trials = problem_of(name)
    start = time.process_time()
    outcome = search(problem, seed=seed, trials=trials)
    return outcome.best.objective if outcome.feasible else np.inf, time.process_time() - start


def ours_for(name: str, seconds: float) -> float:
    """The best of our searches, each with a new seed, until the CPU time is spent."""
    runs: list[tuple[float, float]] = []
    while sum(taken for _, taken in runs) < seconds:
        runs.append(ours(name, 100 + len(runs)))
    return min(cost for cost, _ in runs)


def rival(name: str, method: str, seed: int, seconds: float) -> float:
    budget = Budget(problem_of(name)[0], seconds)
    with threadpool_limits(1):
        if method == "DE":
            _evolution(budget, seed)
        elif method == "TPE":
            _optuna(budget, optuna.samplers.TPESampler(seed=seed, constant_liar=True), 16)
        else:
            _optuna(budget, optuna.samplers.NSGAIISampler(seed=seed), 50)
    return budget.best


def _above(costs: list[float], best: float) -> str:
    low, high = (100.0 * (cost / best - 1.0) for cost in (min(costs), max(costs)))
    return f"{low:.2f} to {high:.2f}".replace("inf", "none found")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument("--only", action="append", choices=list(STUDIES))
    parser.add_argument("--longer", type=int, default=20, help="the long run's time, over that of the others")
    options = parser.parse_args()
    seeds, methods = range(1, options.seeds + 1), ["DE", "NSGA-II", "TPE"]
    print(f"| Study | CPU s | Best known | Ours | {options.longer}× as long |", *(f"{method} |" for method in methods))
    print("|---" * (5 + len(methods)) + "|")
    with ProcessPoolExecutor(options.processes) as pool:
        for name in options.only or STUDIES:
            costs, times = zip(*pool.map(ours, [name] * len(seeds), seeds), strict=True)
            seconds = float(np.mean(times))
            long = pool.submit(ours_for, name, options.longer * seconds)
            runs = {(m, seed): pool.submit(rival, name, m, seed, seconds) for m, seed in product(methods, seeds)}
            columns = [list(costs), *([runs[method, seed].result() for seed in seeds] for method in methods)]
            longer = long.result()
            best = min(longer, *map(min, columns))
            cells = [_above(column, best) for column in columns]
            cells.insert(1, f"{100.0 * (longer / best - 1.0):.2f}")
            print(f"| {name} | {seconds:.1f} | {best:,.0f} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
