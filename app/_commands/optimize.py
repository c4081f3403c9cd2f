"""`stackopt optimize`."""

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
    from stackopt.results._optimum import OptimizeResult

_BINDS = 0.97  # utilisation from which a check is said to bind


def optimize(
    study_file: StudyFile,
    out: Out = None,
    as_json: Json = False,
    overrides: Set = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
) -> None:
    """Find the cheapest buildable design that passes every check."""
    from stackopt._summary import Summary
    from stackopt.studies import _optimize

    study, folder = open_study(study_file, overrides, "optimize", out)
    with showing_progress("Trials", folder) as progress:
        result = _optimize.optimize(study, out=folder, workers=workers, scheduler=scheduler, progress=progress)
    if as_json:
        finish(result.feasible, result.to_dict())
    _show(Summary(study), result)
    finish(result.feasible)


def _show_front(summary: "Summary", result: "OptimizeResult") -> None:
    from stackopt.evaluators._core.wording import utilisation_text

    totals = summary.totals(*(point.result for point in result.front))[:4]
    columns = [
        ["Point", *map(str, range(1, len(result.front) + 1))],
        *totals,
        ["Use", *(utilisation_text(point.result.max_utilisation) for point in result.front)],
    ]
    heads, *rows = zip(*columns, strict=True)
    summary.table("Trade-off front", heads, rows, right=range(len(heads)))
    if len(rows) == 1:
        summary.line("One design is the best found for both objectives.")
    summary.line(f"The front is in {result.folder}: front.csv, charts/front.svg and designs/front-N.toml")


def _show(summary: "Summary", result: "OptimizeResult") -> None:
    from stackopt.evaluators._core.result import worst_by_name

    best = result.best
    summary.checks(best)
    if result.feasible:
        summary.schedules(best)
    summary.notes(best)
    label = "Nearest miss" if not result.feasible else "Proved best" if result.proved else "Best found"
    rows = [
        [s.name, *(summary.value(value, s.unit) for value in (s.baseline, s.best)), f"at its {s.bound}" * bool(s.bound)]
        for s in result._settings
    ]
    rows += [[name, *pair, ""] for name, *pair in summary.totals(result.baseline, best)]
    summary.table("Design", ["", "Baseline", label, ""], rows, right=(1, 2))
    if result.saving is not None:
        binding = [record.name for record in worst_by_name(best.checks) if record.utilisation >= _BINDS]
        change = f"{abs(result.saving):.1%} {'less' if result.saving >= 0.0 else 'more'} {result.objective}"
        summary.line(f"{change} than the baseline{'' if result.baseline.passed else ', which fails'}.")
        summary.line(f"Checks that bind: {', '.join(binding) or 'none; the bounds do'}.")
    if result.front:
        _show_front(summary, result)
    if result.feasible:
        summary.verdict(best)
        summary.line(f"{result.evaluations:,} designs evaluated.")
        summary.files(result.folder, "design")
        return
    found = "There is no" if result.proved else "The search found no"
    summary.line(f"NOTHING FEASIBLE. {found} passing design within the bounds.", "bold red")
    if not best.passed:
        summary.line(f"The nearest miss is blocked by {summary.place(best.governing)}.")
    summary.line(f"{result.evaluations:,} designs evaluated.")
    summary.files(result.folder)
