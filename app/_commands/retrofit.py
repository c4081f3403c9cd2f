"""`stackopt retrofit`."""

from typing import TYPE_CHECKING

from stackopt._commands.common import (
    Json,
    Out,
    Scheduler,
    Set,
    StudyFile,
    Workers,
    finish,
    open_study,
    showing_progress,
)

if TYPE_CHECKING:
    from stackopt._summary import Summary
    from stackopt.results._comparison import RetrofitResult, Strategy


def retrofit(
    study_file: StudyFile,
    out: Out = None,
    as_json: Json = False,
    overrides: Set = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
) -> None:
    """Assess a damaged chimney, and compare the ways of repairing it."""
    from stackopt._summary import Summary
    from stackopt.studies import _retrofit

    study, folder = open_study(study_file, overrides, "retrofit", out)
    with showing_progress("Strategies", folder) as progress:
        result = _retrofit.retrofit(study, out=folder, workers=workers, scheduler=scheduler, progress=progress)
    if as_json:
        finish(result.feasible, result.to_dict())
    _show(Summary(study), result)
    finish(result.feasible)


def _state(strategy: "Strategy") -> str:
    return "passes" + " in part" * strategy.partial if strategy.passed else "FAILS"


def _first_failure(strategy: "Strategy", ages: bool) -> str:
    if strategy.first_failure is None:
        return f"not in {strategy.years[-1]:.0f} years" if ages else "not projected"
    return f"in year {strategy.first_failure:.0f}" if strategy.first_failure else "now"


def _show(summary: "Summary", result: "RetrofitResult") -> None:
    from stackopt.evaluators._core.units import FORCE
    from stackopt.evaluators._core.wording import money, utilisation_text

    best, shown = result.best_strategy, [strategy for strategy in (*result.strategies, result.proposed) if strategy]
    ages = any(zone.corrosion_rate for zone in result.as_found._design.damage)
    summary.records("Checks as found", result.as_found.checks)
    if result.feasible and (ages or best.name != "none"):
        summary.records(f"Checks after {best.name}, in year {result.service_life:g}", best.result.checks)
    summary.notes(best.result)
    if others := [text for text in result.as_found.warnings if text not in best.result.warnings]:
        summary.line("Further warnings, as found", "bold")
        for text in others:
            summary.line(f"- {text}")
        summary.line("")
    rows = [
        [s.name, check, *map(utilisation_text, stages.values()), "one trial ply" * s.trial_ply]
        for s in shown
        for check, stages in s.gain.items()
    ]
    if rows:
        heads = ["Strategy", "Check", "Unrepaired", "With its grout", "And its plies", ""]
        summary.table("What the grout and the fabric each do", heads, rows, right=(2, 3, 4))
    if ages:
        years = [n for n, year in enumerate(best.years) if year in (0, 10, 25, 50, 75, 100, result.service_life)]
        rows = [[s.name, *(utilisation_text(s.utilisation[n]) for n in years)] for s in shown]
        heads = ["Strategy", *(f"{best.years[n]:g}" for n in years)]
        summary.table("Utilisation by year", heads, rows, right=range(1, 9))
    rows = [
        [
            s.name,
            money(s.cost),
            money(s.result.carbon),
            summary.value(s.added_weight, FORCE),
            utilisation_text(s.max_utilisation),
            s.result.governing.name,
            _first_failure(s, ages),
            _state(s),
        ]
        for s in shown
    ]
    heads = ["Strategy", best.result.currency, "kgCO2e", "Added weight", "Use", "Governing", "First fails", ""]
    when = f"for a service life of {result.service_life:g} years" if result.service_life else "today"
    summary.table(f"Strategies, {when}", heads, rows, right=(1, 2, 3, 4))
    if not all(strategy.passed for strategy in result.strategies[1:]):
        summary.line("The figures of a strategy that fails are those of its nearest miss: that cost buys no repair.")
    for strategy in shown:
        governing = strategy.result.governing
        parts = [] if strategy.passed else [f"fails {summary.place(governing)}"]
        parts += [strategy.reason] if strategy.reason not in ("", governing.reason) else []
        if parts:
            summary.line(f"{strategy.name}: {'; '.join(parts)}.")
    summary.line("")
    _conclude(summary, result, ages)


def _conclude(summary: "Summary", result: "RetrofitResult", ages: bool) -> None:
    from stackopt.evaluators._chimney.schedules import repair_schedule
    from stackopt.evaluators._core.wording import money

    best, alone, proposed = result.best_strategy, result.strategies[0], result.proposed
    state = "passes" + " in part" * alone.partial if result.as_found.passed else "FAILS"
    summary.line(f"As found, the chimney {state}: {summary.place(result.as_found.governing)}.")
    if not ages:
        summary.line("The study gives no corrosion rate, so nothing ages here and no life is forecast.")
    elif result.as_found.passed:
        year = alone.first_failure
        lasts = f"passes for all of {alone.years[-1]:.0f} years" if year is None else f"first fails in year {year:.0f}"
        summary.line(f"Left alone, it {lasts}.")
    if proposed:
        summary.line(f"The study's own repair {_state(proposed)}, at {money(proposed.cost)} {best.result.currency}.")
    if not result.feasible:
        summary.line(f"NOTHING FEASIBLE. No searched strategy passes; the nearest is {best.name}.", "bold red")
        summary.files(result.folder)
        return
    if best is alone:
        summary.line("No repair is needed.", "bold")
    else:
        searched = "searched repair " * bool(proposed)
        summary.line(
            f"Cheapest {searched}that passes: {best.name}, at {money(best.cost)} {best.result.currency}.", "bold"
        )
    summary.schedule(repair_schedule(best.result._design))
    summary.verdict(best.result)
    summary.files(result.folder, "study" if best is alone else "repair")
