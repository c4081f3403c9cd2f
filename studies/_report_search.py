"""The report of `optimize`, from its run folder."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np

from stackopt.results._report import headlines, search
from stackopt.results._report.design import Design, design_report
from stackopt.results._report.page import Report, Section, Text, stored_charts
from stackopt.results._run_folder import BEST, Run
from stackopt.studies._optimize import rechecked, search_settings
from stackopt.studies._report_design import Drawn, described, disagreement
from stackopt.studies._report_why import bindings
from stackopt.studies._space import Space
from stackopt.studies._study import Study, load_study


def _point(space: Space, stored: Mapping[str, Any]) -> tuple[float, ...]:
    """The optimizer's numbers for stored values of the variables."""
    return tuple(
        float(entry.options.index(stored[label]) if entry.options else stored[label])
        for entry in space.varied
        for label in entry.labels
    )


def _why(space: Space, x: tuple[float, ...], design: Design) -> Section:
    try:
        limits = bindings(space, x, design.result, design.findings, design.system)
    except Exception as error:  # an estimate must not cost the reader the report
        logging.getLogger("stackopt").warning("The report lacks the limits that bind: %r", error)
        return Section("Why this optimum", [Text(f"This report lacks the limits that bind: {error!r}")])
    return search.why(limits, design.result, space.objective, design.system)


def search_report(run: Run, study: Study, overrides: Mapping[str, Any]) -> Drawn:
    space, summary, system = Space.of(study, search_settings(study)), run.summary, study.units
    trials: list[Any] = run.table.to_dict("records")
    if summary is None and not trials:
        return Drawn(Report(verdict=headlines.unfinished("No trial has finished, so there is no design.")), study)

    def rank(trial: Mapping[str, Any]) -> tuple[int, float]:
        return (
            (0, trial[space.objective]) if trial["passed"] else (1, np.nan_to_num(trial["max_utilisation"], nan=np.inf))
        )

    stored = summary["variables"] if summary else min(trials, key=rank)
    x, feasible = _point(space, stored), bool(summary["feasible"] if summary else stored["passed"])
    saved = None
    if feasible:
        saved = load_study(run.path / BEST, overrides) if summary else rechecked(study, space, x)[1]
    design, baseline = described(saved) if saved else described(study, space.design(x)), described(study).result
    best, feasible = design.result, saved is not None

    if summary:
        verdict = headlines.search_verdict(best, system, feasible=feasible, proved=summary["proved"])
        label = "Nearest miss" if not feasible else "Proved best" if summary["proved"] else "Best found"
    else:
        own = headlines.search_verdict(best, system, feasible=feasible, proved=False)
        found = f"Shown here is the best so far, which is no optimum. {own.headline.partition(': ')[2]}."
        found = found if feasible else "No passing design has been found so far."
        verdict = headlines.unfinished(f"Trials finished: {len(trials)}. {found} {own.detail}")
        label = "Best so far" if feasible else "Nearest miss so far"
    sections = [search.comparison(label, space.settings(x), [baseline, best], system)]
    if summary and feasible and best.passed:
        sections.append(_why(space, x, design))
    if summary and summary.get("front"):
        charts = stored_charts(run.path, {"front": "The best designs found in both objectives"})
        sections.append(search.front(summary["front"], charts, best, system))
    sections.append(search.history(trials, best, space.objective, system))

    report = design_report(design, verdict, sections)
    if feasible and best.passed:
        before, after = (search.objective_values(result)[space.objective] for result in (baseline, best))
        fails = "" if baseline.passed else ", which fails"
        report.facts.append((f"{space.objective.capitalize()} against baseline{fails}", search.change(before, after)))
    report.facts.append(("Designs evaluated", f"{(summary or trials[-1])['evaluations']:,}"))
    if summary:
        report.notices += disagreement(f"the {label.lower()}", best, summary["best"])
        report.notices += disagreement("the baseline", baseline, summary["baseline"])
    if not feasible and best.passed and trials:
        refused = next((t for t in trials if _point(space, t) == x and not t["passed"]), None)
        if refused:
            report.notices.append(
                f"The design shown passes its checks, but a search refuses it: {refused['governing']}."
            )
    return Drawn(report, saved or study, design)
