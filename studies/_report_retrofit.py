"""The report of `retrofit`, from its run folder."""

from collections.abc import Mapping
from typing import Any

from stackopt.evaluators._core.units import YEAR
from stackopt.evaluators._core.wording import money
from stackopt.results._errors import InputError
from stackopt.results._report import headlines, repairs
from stackopt.results._report.design import design_report
from stackopt.results._report.page import Notes
from stackopt.results._run_folder import BEST, Run
from stackopt.studies._report_design import Drawn, described, disagreement
from stackopt.studies._retrofit import STRATEGIES, unrepaired
from stackopt.studies._strategies import at_age
from stackopt.studies._study import Study, load_study, saved_as


def _saved(run: Run, number: int, overrides: Mapping[str, Any]) -> Study:
    """The study of a strategy, counted from 1."""
    for path in sorted((run.path / STRATEGIES).glob(f"{number}-*.toml")):
        return load_study(path, overrides)
    raise InputError(f"{run.path / STRATEGIES}: lacks strategy {number}. Run the study again with the same --out.")


def retrofit_report(run: Run, study: Study, overrides: Mapping[str, Any]) -> Drawn:
    today, summary, system = unrepaired(study), run.summary, study.units
    years = float(today.retrofit.service_life if today.retrofit else 0.0) / YEAR
    unrepaired_study = saved_as(study, today)
    as_found = described(unrepaired_study)
    before = as_found.result
    if summary is None:
        rows: list[Any] = run.table.to_dict("records")
        done = [{**row, "name": row["strategy"], "governing": {"name": row["governing"]}} for row in rows]
        detail = f"Strategies finished: {len(done)}. None is chosen, so the chimney is shown unrepaired."
        aged = described(study, at_age(today, years * YEAR)).result
        sections = [repairs.strategies_section(done, years, aged)] if done else []
        report = design_report(as_found, headlines.unfinished(detail), sections)
        report.as_found = headlines.as_found_verdict(before, system)
        return Drawn(report, unrepaired_study, as_found)

    strategies, name = summary["strategies"], summary["best_strategy"]
    number = 1 + [strategy["name"] for strategy in strategies].index(name)
    saved = load_study(run.path / BEST, overrides) if summary["feasible"] else _saved(run, number, overrides)
    design = described(saved)
    sections = [
        repairs.strategies_section([*strategies, *filter(None, [summary["proposed"]])], years, design.result),
        repairs.before_and_after(before, design.result, name, years, system),
    ]
    report = design_report(design, headlines.retrofit_verdict(name, design.result, years, system), sections)
    report.as_found = headlines.as_found_verdict(before, system)
    report.front.insert(
        0, Notes("Warnings as found", [text for text in before.warnings if text not in design.result.warnings])
    )
    report.facts.append(("Service life", f"{years:g} years"))
    if proposed := summary["proposed"]:
        own = f"passes, at {money(proposed['cost'])} {before.currency}" if proposed["passed"] else "FAILS"
        report.facts.append(("The study's own repair", own))
        if proposed["passed"] and (not design.result.passed or proposed["cost"] < design.result.cost["total"] - 0.5):
            detail = f"{report.verdict.detail} But the study's own repair {own}: check the study for its report."
            report.verdict = report.verdict._replace(detail=detail)
    report.notices += disagreement("the chimney as found", before, summary["as_found"])
    report.notices += disagreement(f"strategy {name}", design.result, summary["best"])
    return Drawn(report, saved, design)
