"""Results in the terminal, in the study's units. A study's own text is never read as markup."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stackopt.evaluators._core.checks import CheckRecord
from stackopt.evaluators._core.result import CheckResult, worst_by_name
from stackopt.evaluators._core.structure import Schedule
from stackopt.evaluators._core.units import FORCE, LENGTH, TIME, Unit
from stackopt.evaluators._core.wording import money, place_text, utilisation_text, verdict_of
from stackopt.results._run_folder import BEST
from stackopt.studies._running import REPORT
from stackopt.studies._study import Study

_COLOURS = {"pass": "green", "caution": "yellow", "fail": "red"}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def _plain(text: str, style: str = "") -> Text:
    return Text(_CONTROL.sub(" ", text), style=style)


class Summary:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._console = Console(markup=False, highlight=False, emoji=False)
        if not self._console.is_terminal:
            self._console.width = 140
        self.line(study.name, "bold")

    def line(self, text: str, style: str = "") -> None:
        self._console.print(_plain(text, style), soft_wrap=True)

    def value(self, value: Any, unit: Unit | None) -> str:
        return unit.text(float(value), self._study.units) if unit and not is_dataclass(value) else str(value)

    def table(self, title: str, heads: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> None:
        table = Table(title=_plain(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)
        for column, head in enumerate(heads):
            table.add_column(_plain(head), justify="right" if column in right else "left", overflow="fold")
        for row in rows:
            table.add_row(*(_plain(cell, "red" if "FAILS" in row else "") for cell in row))
        self._console.print(table)

    def place(self, record: CheckRecord) -> str:
        return place_text(record, self._study.units)

    def checks(self, result: CheckResult) -> None:
        self.records("Detailing rules that are met", result.rules)
        self.records("Checks", result.checks)

    def records(self, title: str, records: list[CheckRecord]) -> None:
        if not records:
            return
        rows = (
            [
                record.name,
                record.place or self.value(record.z, LENGTH),
                record.combination,
                self.value(record.demand, record.unit),
                self.value(record.capacity, record.unit),
                utilisation_text(record.utilisation),
                "" if record.passed else "FAILS",
            ]
            for record in worst_by_name(records)
        )
        self.table(title, ["Check", "At", "Under", "Demand", "Capacity", "Use", ""], rows, right=(3, 4, 5))

    def schedules(self, result: CheckResult) -> None:
        """What to build."""
        for schedule in self._study._structure.schedules(result._design):
            self.schedule(schedule)

    def schedule(self, schedule: Schedule) -> None:
        if schedule.rows:
            rows = ([self.value(*cell) if isinstance(cell, tuple) else cell for cell in row] for row in schedule.rows)
            self.table(schedule.title, schedule.heads, rows)

    def bill(self, result: CheckResult) -> None:
        rows = [
            [item.name, self.value(item.quantity, item.unit), money(result.cost[item.name])] for item in result._bill
        ]
        rows.append(["total", f"{money(result.carbon)} kgCO2e", money(result.cost["total"])])
        self.table("Quantities", ["Item", "Quantity", result.currency], rows, right=(1, 2))

    def totals(self, *results: CheckResult) -> list[list[str]]:
        """Rows that set designs side by side."""
        units = results[0]._quantity_units
        return [
            [f"cost, {results[0].currency}", *(money(result.cost["total"]) for result in results)],
            *(
                [name, *(self.value(r.quantities[name], units[name]) for r in results)]
                for name in ("concrete", "steel")
            ),
            ["carbon, kgCO2e", *(money(result.carbon) for result in results)],
            ["weight", *(self.value(result.weight, FORCE) for result in results)],
            ["first period", *(self.value(result.periods[0], TIME) for result in results)],
            ["utilisation", *(utilisation_text(result.max_utilisation) for result in results)],
        ]

    def notes(self, result: CheckResult) -> None:
        rows = ([b.name, self.value(b.applied, b.unit), self.value(b.reaction, b.unit)] for b in result._equilibrium)
        self.table("Applied loads and reactions", ["", "Applied", "Reaction"], rows, right=(1, 2))
        for title, notes in (
            ("Defaults and assumptions", ["; ".join(note.rstrip(".") for note in result.assumptions)]),
            ("Unconfirmed readings of a standard", result.unconfirmed),
            ("Not checked", result.not_checked),
            ("Warnings", result.warnings),
        ):
            if any(notes):
                self.line(title, "bold")
                for note in notes:
                    self._console.print(_plain(f"- {note}"))
                self.line("")

    def files(self, folder: Path | None, passing: str = "") -> None:
        """Where the results are. `passing` says what best.toml holds, if the run made one."""
        if folder and passing:
            self.line(f"The {passing} is in {folder / BEST}")
        if folder:
            self.line(f"Results are in {folder}" + f"; the report is {REPORT}" * (folder / REPORT).exists())

    def verdict(self, result: CheckResult) -> None:
        verdict = verdict_of(result, self._study.units)
        self.line(f"{verdict.headline}.", f"bold {_COLOURS[verdict.tone]}")
        self.line(verdict.detail)
