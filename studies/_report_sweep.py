"""The report of `sweep`, from its run folder. It shows what the sweep stored, and checks no point again."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from stackopt.evaluators._core.units import System, Unit
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.results._report import headlines
from stackopt.results._report.design import caveats
from stackopt.results._report.page import Report, Section, Table, stored_charts
from stackopt.results._report.search import setting_text
from stackopt.results._run_folder import Run
from stackopt.studies._report_design import Drawn
from stackopt.studies._study import Study
from stackopt.studies._sweeping.plan import plan_of
from stackopt.studies._sweeping.rows import IMPOSSIBLE, UNSOLVED

_CAUSES = {IMPOSSIBLE: "impossible input", UNSOLVED: "could not be solved"}
_EACH = {"check": "one design, checked", "optimize": "a search", "retrofit": "a comparison of repairs"}


def _failures(causes: list[dict[str, Any]], points: int) -> Table:
    rows = [
        [
            _CAUSES.get(cause["governing"], cause["governing"]),
            f"{cause['points']:,}",
            f"{100.0 * cause['points'] / points:.1f} %",
            cause["reason"] or "",
        ]
        for cause in causes
    ]
    heads = ["Governing check, or cause", "Points", "Share", "For example" * any(row[3] for row in rows)]
    return Table("Failures by cause", heads, rows, (1, 2), keys=True)


def _cheapest(row: Mapping[str, Any], units: Mapping[str, Unit | None], system: System) -> Table:
    cells = {name: cell for name, cell in row.items() if cell not in (None, "") and not isinstance(cell, bool)}
    texts = {name: setting_text(cell, units.get(name), system) for name, cell in cells.items()}
    texts["max_utilisation"] = utilisation_text(row["max_utilisation"])
    return Table("The cheapest passing point", ["Of", "Value"], list(texts.items()), (1,))


def _unfinished(run: Run, study: Study) -> Report:
    table, size = run.table, study._sweep.size if study._sweep else 0
    if table.empty:
        return Report(verdict=headlines.unfinished(f"None of its {size:,} points is done."))
    failing = table[~table["passed"]].groupby("governing")["reason"].agg(["size", "first"])
    causes = [
        {"governing": name, "points": count, "reason": reason if isinstance(reason, str) else ""}
        for name, count, reason in failing.sort_values("size", ascending=False).itertuples()
    ]
    scope = " the checks that were made, which are partial" if table["partial"].any() else ""
    detail = (
        f"{len(table):,} of {size:,} points are done, and {table['passed'].sum():,} of those pass{scope}. "
        "The charts, the warnings and what was not checked come when the sweep has finished."
    )
    return Report(verdict=headlines.unfinished(detail), front=[_failures(causes, len(table))])


def sweep_report(run: Run, study: Study, overrides: Mapping[str, Any]) -> Drawn:
    summary = run.summary
    if summary is None:
        return Drawn(_unfinished(run, study), study)
    points, passing = summary["points"], summary["passing"]
    governing = [[_CAUSES.get(name, name), f"{count:,}"] for name, count in summary["governing"].items()]
    report = Report(
        verdict=headlines.sweep_verdict(points, passing, partial=summary["partial"]),
        facts=[
            ("Each point is", _EACH.get(summary["each"], summary["each"])),
            ("Passing", f"{passing:,}"),
            ("Failing a check", f"{points - passing - summary['unsolved']:,}"),
            ("Without a result", f"{summary['unsolved']:,}"),
        ],
        front=[
            _failures(summary["failing"], points),
            *caveats(summary["warnings"], summary["not_checked"], summary["unconfirmed"]),
        ],
        sections=[
            Section("Charts", stored_charts(run.path, {chart["name"]: chart["title"] for chart in summary["charts"]})),
            Section(
                "Points",
                [
                    Table("The check that governs, passing or not", ["Check", "Points"], governing, (1,)),
                    *([_cheapest(summary["cheapest"], plan_of(study).units, study.units)] if passing else []),
                ],
            ),
        ],
    )
    if (stored := run.versions.get("stackopt")) != version("stackopt"):
        report.notices.append(f"These results are those of stackopt {stored}. They were not checked again.")
    return Drawn(report, study)
