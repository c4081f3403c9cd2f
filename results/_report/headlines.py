"""The verdict of each kind of run, for its report and its summary in a notebook."""

from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import System
from stackopt.evaluators._core.wording import Verdict, place_text, verdict_of

RESUME = "Run the same command again to resume."


def unfinished(detail: str) -> Verdict:
    return Verdict("caution", "NOT FINISHED: the run was interrupted, or is still going", f"{detail} {RESUME}")


def search_verdict(best: CheckResult, system: System, *, feasible: bool, proved: bool) -> Verdict:
    if feasible:
        own = verdict_of(best, system)
        return own._replace(headline=f"{'Proved best' if proved else 'Best found'}: {own.headline}")
    found = "there is no" if proved else "the search found no"
    why = "passes its checks but breaks a rule of the search" if best.passed else "is blocked by "
    blocked = "" if best.passed else place_text(best.governing, system)
    return Verdict(
        "fail",
        f"NOTHING FEASIBLE: {found} passing design within the bounds",
        f"The nearest miss, shown here, {why}{blocked}.",
    )


def as_found_verdict(as_found: CheckResult, system: System) -> Verdict:
    own = verdict_of(as_found, system)
    return own._replace(headline=f"As found: {own.headline}")


def retrofit_verdict(name: str, best: CheckResult, years: float, system: System) -> Verdict:
    governing = f"in year {years:g}: {place_text(best.governing, system)}."
    if not best.passed:
        detail = f"The nearest miss, shown here, is {name}. Governing {governing}"
        return Verdict("fail", "NOTHING FEASIBLE: no strategy passes", detail)
    own = verdict_of(best, system)
    which = "With no repair" if name == "none" else f"With {name}"
    return Verdict(
        own.tone, f"{which}: {own.headline}", f"No cheaper strategy was found that passes. Governing {governing}"
    )


def sweep_verdict(points: int, passing: int, *, partial: bool) -> Verdict:
    scope = "the checks that were made; the study leaves out input that others need" if partial else "every check made"
    return Verdict(
        "fail" if not passing else "pass" if passing == points and not partial else "caution",
        f"{'PARTIAL: ' * partial}{passing:,} of {points:,} points pass",
        f"A passing point meets {scope}. Check any design that is read from between the points.",
    )
