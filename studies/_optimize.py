"""`optimize`: the best design that passes every check."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._core.result import CheckResult, result_of
from stackopt.optimizer import Candidate, Outcome, search
from stackopt.results._files import write_atomically
from stackopt.results._optimum import FrontPoint, OptimizeResult
from stackopt.results._run_folder import BEST, TABLE, write_summary
from stackopt.results._table import Column, write_row
from stackopt.studies._check import checked
from stackopt.studies._cluster import Mapper, evaluation_map
from stackopt.studies._front import search_front, undominated
from stackopt.studies._running import Out, Progress, run_folder
from stackopt.studies._space import Space
from stackopt.studies._study import Study, StudyLike, as_study, refusal, require_wind, saved_as
from stackopt.studies._vary import SearchSettings

if TYPE_CHECKING:
    from distributed import Client

JOURNAL = "journal.log"


def search_settings(study: Study) -> SearchSettings:
    """The study's [optimize], or the reason why it cannot be searched."""
    require_wind(study)
    if study._search is None or not study._search.varied:
        message = (
            'is missing. List what may vary, such as thickness = { min = "210 mm", max = "600 mm", step = "5 mm" }'
        )
        raise refusal(study._source, [Problem("optimize.vary", message)])
    if problems := list(study._structure.unpriced(study._design, [entry.name for entry in study._search.varied])):
        raise refusal(study._source, problems)
    return study._search


def _write_trial(folder: Path, space: Space, trial: Candidate, number: int, evaluations: int) -> None:
    """A trial's design as one row of the table."""
    x, feasible = trial.x, trial.feasible
    evaluation = space.structure.evaluate(space.design(x))
    worst, governing = evaluation.worst()
    row = {
        Column("trial", "count"): number,
        Column("evaluations", "count"): evaluations,
        **{
            Column(s.name, "number" if s.unit else "text", s.unit.si if s.unit else ""): s.best
            for s in space.settings(x)
        },
        Column("passed", "flag"): feasible,
        Column("cost", unit=evaluation.currency): evaluation.cost[0],
        Column("carbon", unit="kgCO2e"): evaluation.carbon[0],
        **{
            Column(name, unit=evaluation.quantities[name].unit.si): evaluation.objective(name)[0]
            for name in ("concrete", "steel", "mass")
        },
        Column("max_utilisation"): worst[0],
        Column("governing", "text"): evaluation.binding_checks[governing[0]].name if feasible else trial.blocking,
    }
    write_row(folder / TABLE, number, row)


def rechecked(study: Study, space: Space, x: tuple[float, ...]) -> tuple[CheckResult, Study | None]:
    """A design's result, and its study if it passes. A pass is what the saved text gives, never the search's word."""
    result = result_of(space.structure.evaluate(space.design(x)), defaults=study._defaults, system=study.units)
    if not result.passed:
        return result, None
    saved = saved_as(study, result._design)
    result = checked(saved)
    return result, saved if result.passed else None


@dataclass
class _Searches:
    """The searches of one run. Each has its own journal; they share the table and the progress."""

    settings: SearchSettings
    mapper: Mapper
    folder: Path | None
    progress: Progress
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def trials(self) -> int:
        return sum(len(outcome.trials) for outcome in self.outcomes)

    @property
    def evaluations(self) -> int:
        return sum(outcome.evaluations for outcome in self.outcomes)

    def run(self, space: Space, trials: int, start: tuple[float, ...] | None = None) -> Outcome:
        number = len(self.outcomes) + 1
        to_come = self.settings.front_points - number if len(self.settings.objectives) > 1 else 0

        def report(outcome: Outcome) -> None:
            done = self.trials + len(outcome.trials)
            if self.folder:
                _write_trial(self.folder, space, outcome.trials[-1], done - 1, self.evaluations + outcome.evaluations)
            if self.progress:
                self.progress(done, self.trials + outcome.planned * (1 + to_come))

        problem = space.problem() if start is None else replace(space.problem(), start=start)
        journal = self.folder and self.folder / (JOURNAL if number == 1 else f"journal-{number}.log")
        seed = self.settings.seed
        outcome = search(problem, seed=seed, trials=trials, journal=journal, mapper=self.mapper, progress=report)
        self.outcomes.append(outcome)
        return outcome


def _front(study: Study, space: Space, searches: _Searches) -> dict[tuple[float, ...], FrontPoint]:
    points = {}

    def confirm(x: tuple[float, ...]) -> bool:
        result, saved = rechecked(study, space, x)
        if saved:
            variables = {setting.name: setting.best for setting in space.settings(x)}
            points[x] = FrontPoint(result=result, study=saved.to_toml(), variables=variables)
        return saved is not None

    found = search_front(space, searches.settings, searches.outcomes[0], searches.run)
    return {point.x: points[point.x] for point in undominated(found, confirm)}


def find_optimum(
    study: Study, mapper: Mapper = map, folder: Path | None = None, progress: Progress = None
) -> OptimizeResult:
    settings = search_settings(study)
    space, searches = Space.of(study, settings), _Searches(settings, mapper, folder, progress)
    outcome = searches.run(space, settings.trials)
    front = _front(study, space, searches) if len(settings.objectives) > 1 else {}
    ranked = sorted(outcome.trials, key=lambda candidate: candidate._rank)
    for x, blocking in [*((x, None) for x in front), *((c.x, None if c.feasible else c.blocking) for c in ranked)]:
        best, saved = rechecked(study, space, x)
        if blocking is not None:
            saved = None
            if best.passed:
                best.warnings.append(f"This design passes its checks, but a search refuses it: {blocking}.")
        if saved or blocking is not None:
            break
    return OptimizeResult(
        feasible=saved is not None,
        best=best,
        baseline=checked(study),
        evaluations=searches.evaluations,
        objective=space.objective,
        proved=outcome.proved and space.structure.sizes_exactly(space.base, [entry.name for entry in space.varied]),
        best_study=saved.to_toml() if saved else None,
        folder=folder,
        _settings=space.settings(x),
        front=tuple(front.values()),
    )


def optimize(
    study: StudyLike,
    *,
    out: Out = None,
    workers: int = 1,
    scheduler: str | None = None,
    client: "Client | None" = None,
    progress: Progress = None,
) -> OptimizeResult:
    """Search the study's [optimize.vary] for the best design that passes every check.

    Args:
        study: A study, or the path of its file.
        out: A run folder to write or to resume. Without it nothing is written.
        workers: Above 1, the size of a local dask cluster. A script then needs `if __name__ == "__main__":`.
        scheduler: The address of a dask scheduler to use instead.
        client: A dask client to use instead.
        progress: Called with the trials done and the trials in all.
    """
    study = as_study(study)
    objectives = search_settings(study).objectives
    with evaluation_map(workers, scheduler, client) as mapper, run_folder(study, "optimize", out) as folder:
        result = find_optimum(study, mapper, folder, progress)
        if folder:
            if result.best_study:
                write_atomically(folder / BEST, result.best_study)
            if result.front:
                from stackopt.results._front import write_front  # matplotlib is slow to import

                write_front(folder, result, objectives, study.name, study.units)
            write_summary(folder, result.to_dict())
    return result
