"""What a result shows of itself in a notebook. That of a check is in the evaluators' `wording`."""

from typing import TYPE_CHECKING

from stackopt.evaluators._core.wording import Verdict, caveats, money, summary_html, totals, utilisation_text
from stackopt.results._report import headlines

if TYPE_CHECKING:
    from stackopt.results._comparison import RetrofitResult
    from stackopt.results._optimum import OptimizeResult
    from stackopt.results._run_folder import Run
    from stackopt.results._swept import SweepResult


def optimize_html(result: "OptimizeResult") -> str:
    system = result.baseline._units
    rows = [
        ["", "Baseline", "Best" if result.feasible else "Nearest miss"],
        *(
            [s.name, *(s.unit.text(float(v), system) if s.unit else str(v) for v in (s.baseline, s.best))]
            for s in result._settings
        ),
        *totals([result.baseline, result.best], system),
    ]
    verdict = headlines.search_verdict(result.best, system, feasible=result.feasible, proved=result.proved)
    return summary_html(verdict, rows, caveats(result.best))


def retrofit_html(result: "RetrofitResult") -> str:
    best, system = result.best_strategy, result.as_found._units
    rows = [
        [s.name, money(s.cost), utilisation_text(s.max_utilisation), s.result.governing.name, "FAILS" * (not s.passed)]
        for s in (*result.strategies, result.proposed)
        if s
    ]
    heads = ["Strategy", f"Cost [{best.result.currency}]", "Utilisation", "Governing", ""]
    verdict = headlines.retrofit_verdict(best.name, best.result, result.service_life, system)
    before = summary_html(headlines.as_found_verdict(result.as_found, system))
    return before + summary_html(verdict, [heads, *rows], caveats(best.result))


def sweep_html(result: "SweepResult") -> str:
    summary = result.to_dict()
    rows = [[cause["governing"], f"{cause['points']:,}"] for cause in summary["failing"]]
    verdict = headlines.sweep_verdict(result.points, result.passing, partial=summary["partial"])
    return summary_html(verdict, [["Cause of failure", "Points"], *rows] if rows else [], summary["warnings"])


def run_html(run: "Run") -> str:
    """The verdict that was stored. Nothing is checked again."""
    summary, where = run.summary, f"A run of {run.command}, in {run.path}."
    if summary is None:
        return summary_html(headlines.unfinished(where))
    if run.command == "sweep":
        verdict = headlines.sweep_verdict(summary["points"], summary["passing"], partial=summary["partial"])
        return summary_html(verdict._replace(detail=where))
    design = summary.get("best", summary)
    if not summary.get("feasible", design["passed"]):
        verdict = Verdict("fail", "FAILS" if run.command == "check" else "NOTHING FEASIBLE", where)
    elif design["partial"]:
        verdict = Verdict("caution", "PARTIAL PASS", where)
    else:
        verdict = Verdict("pass", "PASSES every check that was made", where)
    use = float("inf") if design["max_utilisation"] is None else design["max_utilisation"]
    cost = "unknown" if design["cost"]["total"] is None else f"{money(design['cost']['total'])} {design['currency']}"
    rows = [["Cost", "Utilisation", "Governing"], [cost, utilisation_text(use), design["governing"]["name"]]]
    return summary_html(verdict, rows, [f"Warning: {text}" for text in design["warnings"]])
