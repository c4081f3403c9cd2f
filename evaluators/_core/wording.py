"""A verdict in words: the same in the terminal, a report and a notebook."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING, Literal, NamedTuple

from stackopt.evaluators._core.checks import CheckRecord
from stackopt.evaluators._core.units import LENGTH, System

if TYPE_CHECKING:
    from stackopt.evaluators._core.result import CheckResult

_COLOURS = {"pass": "#1a7f37", "caution": "#9a6700", "fail": "#cf222e"}


class Verdict(NamedTuple):
    tone: Literal["pass", "caution", "fail"]
    headline: str
    detail: str = ""


def utilisation_text(utilisation: float) -> str:
    """Rounded up, so that a failure never reads as 1.000."""
    if not math.isfinite(utilisation):
        return "fails"
    return f"{max(math.ceil(utilisation * 1000.0 - 1e-6), 1001 if utilisation > 1.0 else 0) / 1000.0:.3f}"


def money(amount: float) -> str:
    return f"{amount:,.0f}" if math.isfinite(amount) else "unknown"


def place_text(record: CheckRecord, system: System) -> str:
    """A check, where it governs and how badly."""
    under = f" under {record.combination}" if record.combination else ""
    how = record.reason or f"utilisation {utilisation_text(record.utilisation)}"
    return f"{record.name} at {record.place or LENGTH.text(record.z, system)}{under}: {how}"


def verdict_of(result: "CheckResult", system: System) -> Verdict:
    governing = f"Governing: {place_text(result.governing, system)}."
    if not result.passed:
        failing = len({record.name for record in result.checks if not record.passed})
        return Verdict("fail", f"FAILS {failing} check{'s' * (failing > 1)}", governing)
    if result.partial:
        return Verdict("caution", "PARTIAL PASS: the study leaves out input that some checks need", governing)
    return Verdict("pass", "PASSES every check that was made", governing)


def summary_html(verdict: Verdict, rows: Sequence[Sequence[str]] = (), notes: Iterable[str] = ()) -> str:
    """For a notebook: a verdict, a table whose first row is its head, and notes. All of it stays text."""
    lines = [
        "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
        for row, tag in zip(rows, ["th", *["td"] * len(rows)], strict=False)
    ]
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'  # or a notebook would read $…$ as mathematics
        f'<p><b style="color:{_COLOURS[verdict.tone]}">{escape(verdict.headline)}.</b> {escape(verdict.detail)}</p>'
        f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
        f"<ul>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ul></div>"
    )


def totals(results: Sequence["CheckResult"], system: System) -> list[list[str]]:
    """Rows that set designs side by side."""
    units = results[0]._quantity_units
    return [
        ["cost", *(f"{money(result.cost['total'])} {result.currency}" for result in results)],
        *(
            [name, *(units[name].text(result.quantities[name], system) for result in results)]
            for name in ("concrete", "steel")
        ),
        ["carbon", *(f"{money(result.carbon)} kgCO2e" for result in results)],
        ["greatest utilisation", *(utilisation_text(result.max_utilisation) for result in results)],
        ["governing check", *(result.governing.name for result in results)],
    ]


def caveats(result: "CheckResult") -> list[str]:
    """What a reader must know beside the verdict."""
    return [*(f"Warning: {text}" for text in result.warnings), *(f"Not checked: {text}" for text in result.not_checked)]


def check_html(result: "CheckResult", system: System) -> str:
    return summary_html(verdict_of(result, system), [["", "Design"], *totals([result], system)], caveats(result))
