"""`stackopt sweep`."""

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
    from stackopt.results._swept import SweepResult

_MOST_SHOWN = 40  # rows of the table


def sweep(
    study_file: StudyFile,
    out: Out = None,
    as_json: Json = False,
    overrides: Set = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
) -> None:
    """Run a parametric study, and draw its design charts."""
    from stackopt._summary import Summary
    from stackopt.studies import _sweep

    study, folder = open_study(study_file, overrides, "sweep", out)
    with showing_progress("Points", folder) as progress:
        result = _sweep.sweep(study, out=folder, workers=workers, scheduler=scheduler, progress=progress)
    if as_json:
        finish(True, result.to_dict())
    _show(Summary(study), result)
    finish(True)


def _show(summary: "Summary", result: "SweepResult") -> None:
    from stackopt.evaluators._core.wording import money, utilisation_text

    facts = result.to_dict()
    title, rows = "Cheapest point that passes", [facts["cheapest"]] if facts["cheapest"] else []
    if result.points <= _MOST_SHOWN:
        title, rows = "Points", result.table.astype(object).where(result.table.notna(), None).to_dict("records")
    names = [*facts["axes"], *(["strategy"] if facts["each"] == "retrofit" else [])]
    cells = [
        [
            str(row["point"]),
            *("" if row[name] is None else summary.value(row[name], result._units[name]) for name in names),
            "" if row["cost"] is None else money(row["cost"]),
            utilisation_text(row["max_utilisation"]),
            row["governing"],
            "" if row["passed"] else "FAILS",
        ]
        for row in rows
    ]
    if cells:
        heads = ["Point", *names, facts["units"]["cost"], "Use", "Governing", ""]
        summary.table(title, heads, cells, right=range(len(names) + 3))
    if facts["failing"]:
        causes = ([cause["governing"], f"{cause['points']:,}", cause["reason"]] for cause in facts["failing"])
        summary.table("Why points fail", ["Governing", "Points", "The first of them"], causes, right=(1,))
    for title, notes in (
        ("Defaults and assumptions", ["; ".join(note.rstrip(".") for note in facts["assumptions"])]),
        ("Unconfirmed readings of a standard", facts["unconfirmed"]),
        ("Not checked", facts["not_checked"]),
        ("Warnings", facts["warnings"]),
    ):
        if any(notes):
            summary.line(title, "bold")
            for line in (*(f"- {note}" for note in notes), ""):
                summary.line(line)
    scope = ' The checks are PARTIAL: see "Not checked".' if facts["partial"] else ""
    summary.line(f"{result.passing:,} of {result.points:,} points pass every check that was made.{scope}", "bold")
    written = [*facts["exports"], *([f"{len(facts['charts'])} charts in charts/"] if facts["charts"] else [])]
    summary.line(f"Results are in {result.folder}" + (f": {', '.join(written)}" if written else ""))
