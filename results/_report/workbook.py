"""The schedules and the priced bill of one design, as a workbook of numbers in the study's units."""

from pathlib import Path

from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.structure import Schedule
from stackopt.evaluators._core.units import System
from stackopt.results._export import Cell, Rows, write_xlsx
from stackopt.results._figures import titled, unit_label
from stackopt.results._report.design import Design, words
from stackopt.results._report.page import Report


def _schedule(schedule: Schedule, system: System) -> Rows:
    """A column of one unit holds numbers, with the unit in its head. A mixed column holds text."""
    heads: list[Cell] = []
    columns: list[list[Cell]] = []
    for head, cells in zip(schedule.heads, zip(*schedule.rows, strict=True), strict=False):
        units = {cell.unit for cell in cells if isinstance(cell, Value)}
        plain = len(units) == 1
        heads.append(titled(head, units.pop(), system) if plain else head)
        columns.append(
            [
                (cell.unit.convert if plain else cell.unit.text)(float(cell.value), system)
                if isinstance(cell, Value)
                else cell
                for cell in cells
            ]
        )
    return [heads, *zip(*columns, strict=True)]


def _bill(design: Design) -> Rows:
    result, system = design.result, design.system
    yield ["Item", "Quantity", "Unit", f"Rate [{result.currency}]", f"Cost [{result.currency}]", "Carbon [kgCO2e]"]
    for item in result._bill:
        yield [
            words(item.name),
            item.unit.convert(float(item.quantity), system),
            unit_label(item.unit, system),
            float(item.rate) * item.unit.shown(system).factor,
            result.cost[item.name],
            float(item.quantity * item.carbon),
        ]
    yield ["Total", None, None, None, result.cost["total"], result.carbon]


def _quantities(design: Design) -> Rows:
    yield ["Of", "Quantity", "Unit"]
    for name, value in design.result.quantities.items():
        unit = design.result._quantity_units[name]
        yield [words(name), unit.convert(value, design.system), unit_label(unit, design.system)]


def write_workbook(path: Path, title: str, design: Design, report: Report) -> None:
    """The verdict comes first, so that a failing design's bars never travel without it."""
    result = design.result
    verdict: Rows = [
        ["Study", title],
        *([["As found", report.as_found.headline]] if report.as_found else []),
        ["Verdict", report.verdict.headline],
        [None, report.verdict.detail],
        *(["Notice", notice] for notice in report.notices),
        *(["Warning", text] for text in result.warnings),
        *(["Not checked", text] for text in result.not_checked),
    ]
    schedules = {schedule.title: _schedule(schedule, design.system) for schedule in design.schedules}
    write_xlsx(
        path, {"Verdict": verdict, **schedules, "Bill of quantities": _bill(design), "Quantities": _quantities(design)}
    )
