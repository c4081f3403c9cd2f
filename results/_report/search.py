"""The parts of a report that describe a search."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import System, Unit, unit
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.results._figures import amount, shown, titled
from stackopt.results._optimum import Setting
from stackopt.results._report import plots
from stackopt.results._report.page import Block, Section, Table, Text, Use, pictures

RELAXATION = 0.05
LEAST_SAVING = 5e-4  # a smaller share is within the noise of the estimate
_MOST_TRIALS = 30


class Binding(NamedTuple):
    """A limit that the best design is up against."""

    name: str
    state: str  # its utilisation, or its value
    saving: float | None  # share of the objective, if it were relaxed; None where there is no estimate
    remark: str = ""


def objective_units(result: CheckResult) -> dict[str, Unit]:
    return {
        "cost": unit("money", result.currency),
        **{name: result._quantity_units[name] for name in ("concrete", "steel", "mass")},
        "carbon": unit("carbon", "kgCO2e"),
    }


def objective_values(result: CheckResult) -> dict[str, float]:
    return {**result.quantities, "cost": result.cost["total"], "carbon": result.carbon}


def setting_text(value: Any, kind: Unit | None, system: System) -> str:
    return amount(float(value), kind, system) if kind else str(value)


def change(before: float, after: float) -> str:
    return f"{100.0 * (after / before - 1.0):+.1f} %" if before > 0.0 and np.isfinite(before + after) else ""


def comparison(label: str, settings: Sequence[Setting], designs: Sequence[CheckResult], system: System) -> Section:
    """The baseline beside the design that the search ended on."""
    before, after = map(objective_values, designs)
    rows = [
        *(
            [s.name, *(setting_text(v, s.unit, system) for v in (s.baseline, s.best)), s.bound and f"at its {s.bound}"]
            for s in settings
        ),
        *(
            [
                name,
                amount(before[name], kind, system),
                amount(after[name], kind, system),
                change(before[name], after[name]),
            ]
            for name, kind in objective_units(designs[1]).items()
        ),
        ["greatest utilisation", *(utilisation_text(result.max_utilisation) for result in designs), ""],
        ["governing check", *(result.governing.name for result in designs), ""],
        ["its checks", *("FAIL" if not r.passed else "pass, in part" if r.partial else "pass" for r in designs), ""],
    ]
    return Section(f"Baseline and {label.lower()}", [Table("", ["", "Baseline", label, ""], rows, (1, 2, 3))])


def why(bindings: Sequence[Binding], best: CheckResult, objective: str, system: System) -> Section:
    whole, kind = objective_values(best)[objective], objective_units(best)[objective]

    def saving(share: float | None) -> list[str]:
        if share is None or share < LEAST_SAVING:
            return ["no estimate" if share is None else "next to nothing", ""]
        return [amount(float(f"{share * whole:.2g}"), kind, system), f"{100.0 * share:.1f} %"]

    ranked = sorted(bindings, key=lambda binding: 1.0 if binding.saving is None else -binding.saving)
    table = Table(
        "",
        ["Limit that binds", "Now", "Estimated saving", "Share", "Remark"],
        [[b.name, b.state, *saving(b.saving), b.remark] for b in ranked],
        (1, 2, 3),
        "For each line the problem was solved again from this design, with sizes and bars free of their steps, and "
        "grades, shapes and counts held. A real search moves in steps, so it saves somewhat more or less. Where two "
        "limits hold one size, easing either alone saves nothing, and savings do not add up."
        if any(binding.saving is not None for binding in bindings)
        else "",
        keys=True,
    )
    lead = (
        f"The checks and bounds that stop the search, and the {objective} that relaxing each alone by "
        f"{100 * RELAXATION:g} % would save: a check may reach a utilisation of {1 + RELAXATION:g}, or a bound moves "
        "by that share. This shows where to look; it is no licence to exceed a code."
    )
    return Section(
        "Why this optimum", [Text(lead), table] if ranked else [Text("No check or bound is near its limit.")]
    )


def _history_plot(trials: Sequence[Mapping[str, Any]], objective: str, kind: Unit, system: System) -> plots.Figures:
    figure, (axes,) = plots.sheet(1, 2.5, right=1.15)
    spent, passed = (np.array([trial[name] for trial in trials]) for name in ("evaluations", "passed"))
    values = shown([trial[objective] for trial in trials], kind, system)
    if passed.any():
        least = np.fmin.accumulate(np.where(passed, values, np.nan))
        axes.step(spent, least, where="post", color=plots.BLUE, label="best so far")
        axes.plot(spent[passed], values[passed], "o", color=plots.BLUE, markersize=4, label="passes")
    if not passed.all():
        axes.plot(spent[~passed], values[~passed], "x", color=plots.RED, label="fails")
    plots.label_x(axes, "Designs evaluated", ticks=6)
    plots.label_y(axes, titled(objective.capitalize(), kind, system))
    axes.set_xlim(0.0, 1.04 * spent.max())
    plots.key_beside(axes)
    yield "The design on which each trial ended.", figure


def history(trials: Sequence[Mapping[str, Any]], best: CheckResult, objective: str, system: System) -> Section:
    kind = objective_units(best)[objective]
    rows: list[list[str | Use]] = [
        [
            str(trial["trial"] + 1),
            f"{trial['evaluations']:,}",
            amount(trial[objective], kind, system),
            Use(trial["max_utilisation"]),
            trial["governing"],
            "passes" if trial["passed"] else "FAILS",
        ]
        for trial in trials[:_MOST_TRIALS]
    ]
    heads = ["Trial", "Designs so far", objective.capitalize(), "Utilisation", "Governing", ""]
    more = f"The other {len(trials) - _MOST_TRIALS:,} trials are in the run's table." * (len(trials) > _MOST_TRIALS)
    plot = partial(_history_plot, trials, objective, kind, system)
    blocks = pictures("the search history", plot) if len(trials) > 1 else []
    return Section("Search history", [*blocks, Table("", heads, rows, (1, 2, 3), more)] if trials else [])


def front(points: Sequence[Mapping[str, Any]], charts: list[Block], best: CheckResult, system: System) -> Section:
    units = objective_units(best)
    rows: list[list[str | Use]] = [
        [
            str(point["point"]),
            *(amount(point[name], kind, system) for name, kind in units.items()),
            Use(point["max_utilisation"]),
        ]
        for point in points
    ]
    note = "The rest of this report is of point 1. Each point's study is designs/front-N.toml: check it for its report."
    return Section(
        "Trade-off",
        [*charts, Table("", ["Point", *map(str.capitalize, units), "Utilisation"], rows, range(1, 7), note)],
    )
