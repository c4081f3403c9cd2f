"""A design of a run, checked again for its report and compared with what the run stored."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.wording import money, utilisation_text
from stackopt.results._report.design import Design
from stackopt.results._report.page import Report
from stackopt.studies._check import evaluated
from stackopt.studies._study import Study

_AGREEMENT = 1e-6


class Drawn(NamedTuple):
    """A run's report, with the design that it shows, if any, and the study whose inputs it lists."""

    report: Report
    study: Study
    design: Design | None = None


def described(study: Study, design: Any = None) -> Design:
    """The study's own design, or another under the same study."""
    result, evaluation = evaluated(study, study._design if design is None else design)
    return Design(
        structure=study._header.structure,
        system=study.units,
        result=result,
        findings=evaluation.findings,
        schedules=study._structure.schedules(result._design),
    )


def _same(now: float, stored: float | None) -> bool:
    """JSON holds a number that is not finite as null."""
    return not math.isfinite(now) if stored is None else math.isclose(now, stored, rel_tol=_AGREEMENT, abs_tol=1e-9)


def disagreement(what: str, result: CheckResult, stored: Mapping[str, Any]) -> list[str]:
    """A notice, if checking a design again does not give what its run stored."""
    now = {(r.name, r.combination): r.utilisation for r in result.checks}
    then = {(r["name"], r["combination"]): r["utilisation"] for r in stored["checks"]}
    agreed = {key for key in now.keys() & then.keys() if _same(now[key], then[key])}
    differing = list(dict.fromkeys(key[0] for key in {**now, **then} if key not in agreed))
    if not differing and result.passed == stored["passed"] and _same(result.cost["total"], stored["cost"]["total"]):
        return []

    def state(passed: bool, use: float | None, cost: float | None) -> str:
        figures = (
            f"{'unknown' if use is None else utilisation_text(use)}, cost {money(math.nan if cost is None else cost)}"
        )
        return f"{'a pass' if passed else 'a failure'} (greatest utilisation {figures})"

    which = f" Checks that differ: {', '.join(differing[:5])}{' and others' * (len(differing) > 5)}." * bool(differing)
    return [
        f"This report disagrees with the stored run on {what}. The run stored "
        f"{state(stored['passed'], stored['max_utilisation'], stored['cost']['total'])}; checked again, it is "
        f"{state(result.passed, result.max_utilisation, result.cost['total'])}.{which} The run's files or stackopt "
        "have changed since. The design's numbers below are the new ones. Run the study again in a new folder."
    ]
