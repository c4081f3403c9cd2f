"""The parts of a report that describe one design, of any kind of structure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from stackopt.evaluators._core.checks import CheckRecord, Value
from stackopt.evaluators._core.evaluation import Balance, Findings
from stackopt.evaluators._core.result import CheckResult, worst_by_name
from stackopt.evaluators._core.structure import Schedule
from stackopt.evaluators._core.units import FORCE, LENGTH, MOMENT, TIME, System, Unit
from stackopt.evaluators._core.wording import Verdict, money, verdict_of
from stackopt.results._drawings import drawings
from stackopt.results._figures import amount, figure_text, unit_label
from stackopt.results._report import plots
from stackopt.results._report.page import Block, Link, Notes, Report, Section, Table, Text, Use, Working, pictures

_WORKING_DIGITS = 5  # enough to reach the third decimal of a utilisation
_MOST_PERIODS = 5
_MOST_COMBINATIONS = 30
_GOVERNING_ONLY = ("flare-tower",)  # each check keeps only the combinations that govern it somewhere
_COMBINED = (
    "Along and across: vortex shedding together with the along-wind load that the wind code takes to act with it, "
    "which can be less than the full one. A zero means that the code counts the shedding of no mode."
)
_FAILING_SCHEDULE = "This design does not pass. Its schedule shows what was checked, and is not for construction."


@dataclass(frozen=True, kw_only=True, eq=False)
class Design:
    """A checked design, with all that a report shows of it."""

    structure: str
    system: System
    result: CheckResult
    findings: Findings  # of the same evaluation: every combination at every station
    schedules: Sequence[Schedule]

    def amount(self, value: float, unit: Unit, digits: int = 4) -> str:
        return amount(value, unit, self.system, digits)

    def place(self, record: CheckRecord) -> str:
        return record.place or self.amount(record.z, LENGTH)


def words(name: str) -> str:
    return name.replace("_", " ")


def design_report(design: Design, verdict: Verdict | None = None, sections: Sequence[Section] = ()) -> Report:
    """The report of one design. The `sections` of the run that found it come first."""
    result = design.result
    failing = [record for record in worst_by_name(result.checks) if not record.passed]
    return Report(
        verdict=verdict or verdict_of(result, design.system),
        facts=_facts(design),
        front=[
            _records("Checks that fail", design, sorted(failing, key=lambda record: -record.utilisation)),
            *caveats(result.warnings, result.not_checked, result.unconfirmed),
        ],
        sections=[
            *sections,
            Section("Drawings", pictures("the drawings", partial(drawings, design.structure, result, design.system))),
            Section("Schedules and quantities", _schedules(design)),
            Section("Loads and response", _response(design)),
            Section("Checks", _checks(design)),
            Section("Working of each check", _workings(design)),
        ],
    )


def caveats(warnings: Sequence[str], not_checked: Sequence[str], unconfirmed: Sequence[str]) -> list[Block]:
    return [
        Notes("Warnings", warnings),
        Notes("Not checked", not_checked),
        Notes("Unconfirmed readings of a standard: confirm them against its text", unconfirmed),
    ]


def _facts(design: Design) -> list[tuple[str, str]]:
    result = design.result
    return [
        ("Cost", f"{money(result.cost['total'])} {result.currency}"),
        *(
            (name.capitalize(), design.amount(result.quantities[name], result._quantity_units[name]))
            for name in ("concrete", "steel")
            if result.quantities[name]
        ),
        ("Carbon", f"{money(result.carbon)} kgCO2e"),
        ("Weight above the footing", design.amount(result.weight, FORCE)),
        *(("First period", design.amount(period, TIME)) for period in result.periods[:1]),
    ]


def _records(title: str, design: Design, records: Sequence[CheckRecord]) -> Table:
    rows = [
        (
            Link(record.name, record.name),
            design.place(record),
            record.combination,
            design.amount(record.demand, record.unit),
            design.amount(record.capacity, record.unit),
            Use(record.utilisation),
        )
        for record in records
    ]
    reasons = " ".join(
        f"{', '.join(record.name for record in records if record.reason == reason)}: {reason}."
        for reason in dict.fromkeys(record.reason for record in records if record.reason)
    )
    return Table(title, ["Check", "At", "Under", "Demand", "Capacity", "Utilisation"], rows, (3, 4, 5), reasons)


def schedule_table(schedule: Schedule, system: System) -> Table:
    rows = [
        [amount(float(c.value), c.unit, system, 5) if isinstance(c, Value) else c for c in r] for r in schedule.rows
    ]
    return Table(schedule.title, schedule.heads, rows)


def bill_table(result: CheckResult, system: System, title: str = "Bill of quantities") -> Table:
    rows = [
        (
            words(item.name),
            amount(float(item.quantity), item.unit, system, 5),
            f"{figure_text(float(item.rate) * item.unit.shown(system).factor, 5)}"
            f" / {unit_label(item.unit, system) or 'each'}",
            money(result.cost[item.name]),
            money(float(item.quantity * item.carbon)),
        )
        for item in result._bill
    ]
    rows.append(("Total", "", "", money(result.cost["total"]), money(result.carbon)))
    heads = ["Item", "Quantity", f"Rate [{result.currency}]", f"Cost [{result.currency}]", "Carbon [kgCO2e]"]
    return Table(title, heads, rows, (1, 2, 3, 4))


def _schedules(design: Design) -> list[Block]:
    result = design.result
    quantities = [
        (words(name), design.amount(value, result._quantity_units[name], 5))
        for name, value in result.quantities.items()
    ]
    return [
        *([] if result.passed else [Text(_FAILING_SCHEDULE)]),
        *(schedule_table(schedule, design.system) for schedule in design.schedules),
        bill_table(result, design.system),
        _in_pairs("Quantities", ["Of", "Quantity"], quantities),
    ]


def _in_pairs(title: str, heads: Sequence[str], rows: Sequence[tuple[str, str]]) -> Table:
    """Names and values, set in two columns."""
    half = -(-len(rows) // 2)
    right = [*rows[half:], ("", "")]
    paired = [(*left, "", *other) for left, other in zip(rows[:half], right, strict=False)]
    return Table(title, [*heads, "", *heads], paired, (1, 4))


def _imbalance(balance: Balance) -> str:
    applied, reaction = float(balance.applied), float(balance.reaction)
    if not math.isfinite(applied + reaction):
        return "unknown"
    return f"{100.0 * abs(applied - reaction) / (max(abs(applied), abs(reaction)) or 1.0):.3f} %"


def _response(design: Design) -> list[Block]:
    result, system = design.result, design.system
    bases = [
        (
            plots.action_name(name),
            design.amount(action["shear"][0], FORCE),
            design.amount(action["moment"][0], MOMENT),
            design.amount(action["deflection"], LENGTH),
        )
        for name, action in result.actions.items()
    ]
    balances = [
        (b.name, *(design.amount(float(v), b.unit, _WORKING_DIGITS) for v in (b.applied, b.reaction)), _imbalance(b))
        for b in result._equilibrium
    ]
    details = [
        *((f"period of mode {n}", design.amount(t, TIME)) for n, t in enumerate(result.periods[:_MOST_PERIODS], 1)),
        *((name, design.amount(float(v.value), v.unit)) for name, v in result._details.items()),
    ]
    heads = ["Load", "Base shear", "Base moment", "Top deflection"]
    combined = _COMBINED * ("wind_combined" in result.actions)
    return [
        *pictures("the plots of the loads", partial(plots.response, result, system)),
        Table("Lateral loads, unfactored and first order", heads, bases, (1, 2, 3), combined),
        *pictures("the spectrum", partial(plots.spectrum, result)),
        Table("Applied loads against reactions", ["Load", "Applied", "Reaction", "Difference"], balances, (1, 2, 3)),
        _in_pairs("Intermediate values", ["Of", "Value"], details),
    ]


def _met_rules(result: CheckResult) -> list[CheckRecord]:
    """A rule that is broken under any combination stands among the checks, and only there."""
    checks = {record.name for record in result.checks}
    return [record for record in worst_by_name(result.rules) if record.name not in checks]


def _combinations(design: Design) -> Table:
    """A name is its loads, then after a comma the stage or state. Each sum of loads is shown in its worst state."""
    worst: dict[str, CheckRecord] = {}
    for record in sorted(design.result.checks, key=lambda record: -record.utilisation):
        if record.combination:
            worst.setdefault(record.combination.partition(", ")[0], record)
    rows = [(r.combination, r.name, design.place(r), Use(r.utilisation)) for r in worst.values()]
    more = f"The other {len(rows) - _MOST_COMBINATIONS} are less used, and are in summary.json."
    heads = ["Combination", "Most used check", "At", "Utilisation"]
    title = "Each combination in its worst state, with the check that it loads most"
    return Table(title, heads, rows[:_MOST_COMBINATIONS], (3,), more * (len(rows) > _MOST_COMBINATIONS))


def _checks(design: Design) -> list[Block]:
    result, system = design.result, design.system
    return [
        _records("Each check at its governing place and combination", design, worst_by_name(result.checks)),
        *pictures("the plots of the checks", partial(plots.checks, result, system)),
        *pictures("the P-M diagram", partial(plots.interaction, result, design.findings, system)),
        *([] if design.structure in _GOVERNING_ONLY else [_combinations(design)]),
        _records("Detailing rules that are met", design, _met_rules(result)),
    ]


def _working(design: Design, record: CheckRecord) -> Working:
    level = design.amount(record.z, LENGTH, _WORKING_DIGITS)
    place = f"At {record.place} ({level})" if record.place else f"At {level}"
    return Working(
        name=record.name,
        clause=record.clause,
        place=f"{place}, under {record.combination}" if record.combination else place,
        formula=record.formula.splitlines(),
        values=[
            (symbol, "not given" if math.isnan(v.value) else design.amount(float(v.value), v.unit, _WORKING_DIGITS))
            for symbol, v in record.values.items()
            if not symbol.rstrip("°").isdigit()  # a limit that the formula gives as a figure
        ],
        demand=design.amount(record.demand, record.unit, _WORKING_DIGITS),
        capacity=design.amount(record.capacity, record.unit, _WORKING_DIGITS),
        use=Use(record.utilisation),
        reason=record.reason,
    )


def _workings(design: Design) -> list[Block]:
    return [
        Text(
            "The values are those that the check itself used. A formula takes any consistent units, with angles in "
            "radians, unless it names its own. The left of ≤ is the demand and the right is the capacity. "
            "Utilisations are rounded up."
        ),
        *(_working(design, record) for record in worst_by_name(design.result.checks)),
        *(_working(design, record)._replace(brief=True) for record in _met_rules(design.result)),
    ]
