"""`optimize`: the best design that passes every check."""

from pathlib import Path
from typing import TYPE_CHECKING

from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._core.result import CheckResult, result_of
from stackopt.optimizer import Outcome, search
from stackopt.results._files import write_atomically
from stackopt.results._optimum import OptimizeResult
from stackopt.results._run_folder import BEST, TABLE, write_summary
from stackopt.results._table import Column, Table
from stackopt.studies._check import checked
from stackopt.studies._cluster import Mapper, evaluation_map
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
    return study._search


def _write_trial(folder: Path, space: Space, outcome: Outcome) -> None:
    """The newest trial's design as one row of the table."""
    number, x = len(outcome.trials) - 1, outcome.trials[-1].x
    evaluation = space.structure.evaluate(space.design(x))
    worst, governing = evaluation.worst()
    feasible = outcome.trials[-1].feasible
    row = {
        Column("trial", "count"): number,
        Column("evaluations", "count"): outcome.evaluations,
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
        Column("governing", "text"): evaluation.binding_checks[governing[0]].name
        if feasible
        else outcome.trials[-1].blocking,
    }
    Table(folder / TABLE, list(row)).write(number, {column.name: [value] for column, value in row.items()})


def rechecked(study: Study, space: Space, x: tuple[float, ...]) -> tuple[CheckResult, Study | None]:
    """A design's result, and its study if it passes. A pass is what the saved text gives, never the search's word."""
    result = result_of(space.structure.evaluate(space.design(x)), defaults=study._defaults)
    if not result.passed:
        return result, None
    saved = saved_as(study, result._design)
    result = checked(saved)
    return result, saved if result.passed else None


def find_optimum(
    study: Study, mapper: Mapper = map, folder: Path | None = None, progress: Progress = None
) -> OptimizeResult:
    settings = search_settings(study)
    space = Space.of(study, settings)

    def report(outcome: Outcome) -> None:
        if folder:
            _write_trial(folder, space, outcome)
        if progress:
            progress(len(outcome.trials), outcome.planned)

    journal = folder / JOURNAL if folder else None
    outcome = search(
        space.problem(), seed=settings.seed, trials=settings.trials, journal=journal, mapper=mapper, progress=report
    )
    for candidate in sorted(outcome.trials, key=lambda candidate: candidate._rank):
        best, saved = rechecked(study, space, candidate.x)
        if not candidate.feasible:
            saved = None
            if best.passed:
                best.warnings.append(f"This design passes its checks, but a search refuses it: {candidate.blocking}.")
        if saved or not candidate.feasible:
            break
    return OptimizeResult(
        feasible=saved is not None,
        best=best,
        baseline=checked(study),
        evaluations=outcome.evaluations,
        objective=space.objective,
        proved=outcome.proved,
        best_study=saved.to_toml() if saved else None,
        folder=folder,
        _settings=space.settings(candidate.x),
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
    search_settings(study)
    with evaluation_map(workers, scheduler, client) as mapper, run_folder(study, "optimize", out) as folder:
        result = find_optimum(study, mapper, folder, progress)
        if folder:
            if result.best_study:
                write_atomically(folder / BEST, result.best_study)
            write_summary(folder, result.to_dict())
    return result
