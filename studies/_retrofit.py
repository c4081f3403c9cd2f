"""`retrofit`: the ways of repairing a chimney, each at its own least cost."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Retrofit
from stackopt.evaluators._chimney.repair_schemes import repaired, schemes
from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import YEAR
from stackopt.results._comparison import RetrofitResult, Strategy
from stackopt.results._files import write_atomically
from stackopt.results._run_folder import BEST, TABLE, write_summary
from stackopt.results._table import Column, write_row
from stackopt.studies import _strategies
from stackopt.studies._check import checked
from stackopt.studies._cluster import Mapper, evaluation_map
from stackopt.studies._running import Out, Progress, run_folder
from stackopt.studies._study import Study, StudyLike, as_study, refusal, require_wind, saved_as

if TYPE_CHECKING:
    from distributed import Client

STRATEGIES = "strategies"  # the folder with a study for each strategy


def unrepaired(study: Study) -> Chimney:
    """The study's chimney as inspected, or the reason why repairs cannot be compared for it."""
    chimney = study._design
    if not isinstance(chimney, Chimney):
        raise refusal(study._source, [Problem("structure", "retrofit is for concrete chimneys only")])
    require_wind(study)
    if not chimney.reinforcement:
        raise refusal(study._source, [Problem("reinforcement", "is missing. An assessment needs the bars as built.")])
    return replace(chimney, repairs=(), retrofit=replace(chimney.retrofit or Retrofit(), age=0.0, shorten_to=None))


def _strategy(
    study: Study, name: str, design: Chimney, as_found: CheckResult, *, proved: bool = False, needless: bool = False
) -> Strategy:
    """The verdict is that of the saved text. `needless` says that the chimney lasts with no repair."""
    saved, service_life = saved_as(study, design), float((design.retrofit or Retrofit()).service_life) / YEAR
    result, (years, utilisation, first_failure) = checked(saved), _strategies.life(saved._design, service_life)
    if result.passed and first_failure is not None and first_failure <= service_life:
        saved = saved_as(study, _strategies.at_age(design, first_failure * YEAR))
        result = checked(saved)
    laid = next((repair.frcm for repair in design.repairs if repair.frcm), "")
    product = name.partition(":")[2] or laid
    gain = _strategies.gain(saved._design, product) if product else {}
    if not result.passed:
        reason = _strategies.why_it_fails(name, result.governing)
    elif needless:
        reason = "no repair is needed" + ", and this is the least of its kind" * (result.cost["total"] > 0.0)
    else:
        reason = "no plies are needed" if product and not laid else ""
    return Strategy(
        name=name,
        result=result,
        study=saved.to_toml(),
        added_weight=result.weight - as_found.weight,
        reason=reason,
        proved=proved,
        years=years,
        utilisation=utilisation,
        first_failure=first_failure,
        gain=gain,
        trial_ply=bool(gain) and not laid,
    )


def _store(folder: Path, stem: str, number: int, strategy: Strategy) -> None:
    """A failing strategy's study is named as such, so that nobody takes it for a repair to build."""
    write_atomically(folder / STRATEGIES / f"{stem}{'' if strategy.passed else '-FAILS'}.toml", strategy.study)
    row = {
        Column("strategy", "text"): strategy.name,
        Column("passed", "flag"): strategy.passed,
        Column("cost", unit=strategy.result.currency): strategy.cost,
        Column("carbon", unit="kgCO2e"): strategy.result.carbon,
        Column("added_weight", unit="N"): strategy.added_weight,
        Column("max_utilisation"): strategy.max_utilisation,
        Column("governing", "text"): strategy.result.governing.name,
        Column("first_failure", unit="year"): strategy.first_failure,
        Column("reason", "text"): strategy.reason,
    }
    write_row(folder / TABLE, number, row)


def compare_repairs(
    study: Study, mapper: Mapper = map, folder: Path | None = None, progress: Progress = None
) -> RetrofitResult:
    """Each strategy is one task. With a folder, a strategy that was searched before is not searched again."""
    today = unrepaired(study)
    service_life = (today.retrofit or Retrofit()).service_life
    as_found, families = checked(saved_as(study, today)), schemes(_strategies.at_age(today, service_life))
    stems = {name: f"{n}-{re.sub(r'[^A-Za-z0-9]+', '-', name)[:40].strip('-')}" for n, name in enumerate(families, 1)}
    notes = {name: folder / STRATEGIES / f".{stem}.json" for name, stem in stems.items()} if folder else {}
    stored = {name: json.loads(path.read_text(encoding="utf-8")) for name, path in notes.items() if path.exists()}
    searched = iter(mapper(_strategies.cheapest, [family for name, family in families.items() if name not in stored]))
    strategies: list[Strategy] = []
    for number, (name, family) in enumerate(families.items()):
        x, proved = stored[name] if name in stored else next(searched)
        design, needless = repaired(family, tuple(x)), bool(strategies) and strategies[0].passed
        strategies.append(_strategy(study, name, design, as_found, proved=proved, needless=needless))
        if folder:
            (folder / STRATEGIES).mkdir(exist_ok=True)
            write_atomically(notes[name], json.dumps([x, proved]))
            _store(folder, stems[name], number, strategies[-1])
        if progress:
            progress(number + 1, len(families))
    given, proposed = study._design, None
    if given.repairs or (given.retrofit and given.retrofit.shorten_to):
        proposed = _strategy(study, "proposed", _strategies.at_age(given, service_life), as_found)
    return RetrofitResult(
        as_found=as_found,
        strategies=strategies,
        proposed=proposed,
        service_life=float(service_life) / YEAR,
        folder=folder,
    )


def retrofit(
    study: StudyLike,
    *,
    out: Out = None,
    workers: int = 1,
    scheduler: str | None = None,
    client: "Client | None" = None,
    progress: Progress = None,
) -> RetrofitResult:
    """Assess a chimney as inspected, and find the cheapest repair of each kind that lasts its service life.

    The arguments are those of `optimize`. `progress` is called with the strategies done and the strategies in all.
    """
    study = as_study(study)
    unrepaired(study)
    with evaluation_map(workers, scheduler, client) as mapper, run_folder(study, "retrofit", out) as folder:
        result = compare_repairs(study, mapper, folder, progress)
        if folder:
            if result.best_study:
                write_atomically(folder / BEST, result.best_study)
            write_summary(folder, result.to_dict())
    return result
