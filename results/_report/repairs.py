"""The parts of a report that compare repairs."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, TypeAlias

import numpy as np

from stackopt.evaluators._core.result import CheckResult, worst_by_name
from stackopt.evaluators._core.units import FORCE, LENGTH, System
from stackopt.evaluators._core.wording import money
from stackopt.results._figures import amount, shown
from stackopt.results._report import plots
from stackopt.results._report.page import Cell, Notes, Section, Table, Use, pictures

Strategy: TypeAlias = Mapping[str, Any]  # as in the run's summary; that of an unfinished run has no years or gain


def _use(stored: float | None) -> Use:
    """JSON holds an infinite utilisation as null."""
    return Use(np.inf if stored is None or np.isnan(stored) else stored)


def _first_failure(strategy: Strategy) -> str:
    year = strategy["first_failure"]
    if year is None or np.isnan(year):
        return f"not in {strategy['years'][-1]:.0f} years" if strategy.get("years") else "not found"
    return f"in year {year:.0f}" if year else "now"


def _life_plot(strategies: Sequence[Strategy], service_life: float) -> plots.Figures:
    figure, (axes,) = plots.sheet(1, 3.0, right=plots.KEY_COLUMN)
    least, most = 1.0, 1.0
    for n, (strategy, dash, marker) in enumerate(zip(strategies, cycle(plots.DASHES), cycle(plots.MARKERS))):
        uses = np.array([_use(use).value for use in strategy["utilisation"]])
        least, most = min(least, uses.min()), max(most, uses.max())
        look: dict[str, Any] = {"marker": marker, "markersize": 4, "markevery": (n % 4, 4), "linewidth": 1.2}
        axes.plot(strategy["years"], np.minimum(uses, plots.MOST_USE), dash, label=strategy["name"][:22], **look)
    axes.axhline(1.0, color=plots.RED, linewidth=1.0)
    axes.axvline(service_life, color=plots.GREY, linewidth=1.0, linestyle=":", label="end of service life")
    axes.set(xlabel="Time from the inspection [years]", ylabel="Greatest utilisation", xlim=(0.0, None))
    axes.set_ylim(0.8 * least, 1.05 * min(most, plots.MOST_USE))
    plots.key_beside(axes)
    yield f"Remaining life: a strategy fails where its line rises above 1.{plots.clipped(most)}", figure


def strategies_section(strategies: Sequence[Strategy], service_life: float, aged: CheckResult) -> Section:
    """`aged` is the chimney, repaired or not, at the end of its service life."""
    currency, system = aged.currency, aged._units
    ages = any(zone.corrosion_rate for zone in aged._design.damage)
    rows: list[list[Cell]] = [
        [
            s["name"],
            "FAILS" if not s["passed"] else "passes in part" if s.get("partial", aged.partial) else "passes",
            money(s["cost"]),
            money(s["carbon"]),
            amount(s["added_weight"], FORCE, system),
            _use(s["max_utilisation"]),
            s["governing"]["name"],
            _first_failure(s) if ages or not s["passed"] else "not projected",
        ]
        for s in strategies
    ]
    heads = ["Strategy", "", f"Cost [{currency}]", "Carbon [kgCO2e]", "Added weight", "Utilisation", "Governing"]
    note = (
        "Each strategy is at the least cost found for it or, where it fails, at its nearest miss, whose cost buys no "
        "repair. The study of each is in the run's strategies folder."
    )
    if not ages:
        note += " The study gives no corrosion rate, so nothing ages here, and no remaining life is projected."
    gains: list[list[Cell]] = [
        [s["name"], check, *map(_use, stages.values()), "one trial ply" * bool(s.get("trial_ply"))]
        for s in strategies
        for check, stages in s.get("gain", {}).items()
    ]
    aging = [strategy for strategy in strategies if ages and strategy.get("years")]
    return Section(
        "Strategies and remaining life",
        [
            Table(f"In year {service_life:g}", [*heads, "First fails"], rows, (2, 3, 4, 5), note, keys=True),
            Notes("Remarks", [f"{s['name']}: {s['reason']}." for s in strategies if s["reason"]]),
            *(pictures("the remaining life", partial(_life_plot, aging, service_life)) if aging else []),
            Table(
                f"What the grout and the fabric each do, in year {service_life:g}",
                ["Strategy", "Check", "Unrepaired", "With its grout", "And its plies", ""],
                gains,
                (2, 3, 4),
            ),
        ],
    )


def _before_and_after_plot(before: CheckResult, after: CheckResult, label: str, system: System) -> plots.Figures:
    names = [name for name in plots.strength_curves(before) if name in after._curves][: plots.MOST_PANELS]
    if not names:
        return
    figure, panels = plots.by_height(len(names), 3.8, before, system, key=True, titles=True)
    most = max(float(result._curves[name].utilisation.max()) for name in names for result in (before, after))
    for axes, name in zip(panels, names, strict=True):
        for result, dash, colour, text in ((before, "--", "#b3540a", "as found"), (after, "-", plots.BLUE, label)):
            curve = result._curves[name]
            uses, levels = np.minimum(curve.utilisation, plots.MOST_USE), shown(curve.z, LENGTH, system)
            axes.plot(uses, levels, dash if plots.is_line(curve) else ".", color=colour, linewidth=1.2, label=text)
        plots.draw_limit(axes, most)
        axes.set_title(name, fontsize=9, y=1.0)
        axes.set_xlabel("Utilisation")
    plots.key_below(figure, panels[0].lines[:2])
    yield f"The checks that are most used as found, before and after. The limit is 1.{plots.clipped(most)}", figure


def before_and_after(before: CheckResult, after: CheckResult, name: str, years: float, system: System) -> Section:
    label = f"with {name[:40]}, in year {years:g}"
    worst = [{record.name: record for record in worst_by_name(result.checks)} for result in (before, after)]
    rows: list[list[Cell]] = []
    for check in {**worst[0], **worst[1]}:
        rows.append([check])
        for record in (records.get(check) for records in worst):
            rows[-1] += (
                [record.place or amount(record.z, LENGTH, system), Use(record.utilisation)] if record else ["", "–"]
            )
    return Section(
        "Before and after",
        [
            *pictures("the plot of before and after", partial(_before_and_after_plot, before, after, label, system)),
            Table("", ["Check", "At", "As found", "At", label[0].upper() + label[1:]], rows, (1, 2, 3, 4)),
        ],
    )
