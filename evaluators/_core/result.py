"""The result of one design, as a person reads it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Mask, Real, array
from stackopt.evaluators._core.checks import Check, CheckRecord, Value
from stackopt.evaluators._core.evaluation import Balance, Evaluation, Item
from stackopt.evaluators._core.units import LENGTH, System, Unit


class Curve(NamedTuple):
    """A check against height, under the combination that governs at each level."""

    z: Array
    demand: Array
    capacity: Array
    utilisation: Array
    unit: Unit
    places: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckResult:
    """Every check of one design, with its quantities and cost. Values are SI."""

    checks: list[CheckRecord]  # each check at its governing place, under each combination; and broken rules
    rules: list[CheckRecord]  # the detailing rules that are met. Many are met exactly, so they do not govern.
    not_checked: list[str]
    partial: bool  # a section of the study was left out, so its checks were not made
    warnings: list[str]
    assumptions: list[str]
    unconfirmed: list[str]
    weight: float
    periods: list[float]
    actions: dict[str, dict[str, Any]]
    quantities: dict[str, float]
    cost: dict[str, float]
    currency: str
    carbon: float
    # For the summaries and the report
    _design: Any
    _z: Array
    _quantity_units: dict[str, Unit]
    _bill: list[Item]
    _equilibrium: list[Balance]
    _details: dict[str, Value]
    _profiles: dict[str, Value]
    _curves: dict[str, Curve]
    _units: System

    def _repr_html_(self) -> str:
        from stackopt.evaluators._core.wording import check_html  # it imports this module

        return check_html(self, self._units)

    @property
    def governing(self) -> CheckRecord:
        return max(self.checks, key=lambda record: record.utilisation)

    @property
    def max_utilisation(self) -> float:
        return self.governing.utilisation

    @property
    def passed(self) -> bool:
        return self.max_utilisation <= 1.0

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data. An unknown number is NaN or infinite here, and null in JSON."""
        return {
            "passed": self.passed,
            "partial": self.partial,
            "max_utilisation": self.max_utilisation,
            "governing": self.governing.to_dict(),
            "checks": [record.to_dict() for record in self.checks],
            "rules": [record.to_dict() for record in self.rules],
            "not_checked": self.not_checked,
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "unconfirmed": self.unconfirmed,
            "weight": self.weight,
            "periods": self.periods,
            "actions": self.actions,
            "equilibrium": [{**balance._asdict(), "unit": balance.unit.si} for balance in self._equilibrium],
            "details": {name: {"value": v.value, "unit": v.unit.si} for name, v in self._details.items()},
            "quantities": self.quantities,
            "cost": self.cost,
            "currency": self.currency,
            "carbon": self.carbon,
        }


def worst_by_name(records: list[CheckRecord]) -> list[CheckRecord]:
    """Each check under its governing combination, in the order of the chain."""
    worst: dict[str, CheckRecord] = {}
    for record in records:
        if record.name not in worst or record.utilisation > worst[record.name].utilisation:
            worst[record.name] = record
    return list(worst.values())


def _rows(values: Real | Mask | bool, design: int) -> Array:
    """One design's part of an array whose last two axes are designs and stations."""
    cube = np.atleast_2d(array(values))
    return cube[..., design if cube.shape[-2] > 1 else 0, :]


def _curve(check: Check, design: int) -> Curve:
    applies = check.at(check.where, design) > 0
    shares = np.where(applies, check.at(check.utilisation, design), -1.0)
    places = np.flatnonzero(applies.any(axis=0))
    rows = shares.argmax(axis=0)[places]
    z, demand, capacity = (check.at(part, design)[rows, places] for part in (check.z, check.demand, check.capacity))
    names = tuple(check.places[place] for place in places.tolist()) if check.places else ()
    return Curve(z, demand, capacity, shares[rows, places], check.unit, names)


def _breaches(evaluation: Evaluation, design: int, system: System) -> list[str]:
    records = [record for check in evaluation.findings.checks if check.advisory for record in check.records(design)]

    def line(record: CheckRecord) -> str:
        how = record.reason or " against ".join(record.unit.text(v, system) for v in (record.demand, record.capacity))
        level = LENGTH.text(record.z, system)
        return f"The existing structure does not meet {record.name} ({record.clause}) at {level}: {how}."

    return [line(record) for record in worst_by_name(records) if not record.passed]


def result_of(
    evaluation: Evaluation, design: int = 0, defaults: tuple[str, ...] = (), system: System = "SI"
) -> CheckResult:
    """The result of one design of a batch. `defaults` are the inputs that the study left out."""
    found, z = evaluation.findings, evaluation.z

    def number(value: Real) -> float:
        return float(evaluation.column(value)[design])

    def by_station(values: Real) -> Array:
        rows = _rows(values, design)
        return np.broadcast_to(rows, (*rows.shape[:-1], z.size))

    bill = [Item(i.name, number(i.quantity), i.unit, number(i.rate), number(i.carbon)) for i in evaluation.bill]
    warnings = [text for where, text in found.warnings if _rows(where, design).any()]
    curves = {check.name: _curve(check, design) for check in evaluation.binding_checks if not check.rule}
    records = [(check.rule, record) for check in evaluation.binding_checks for record in check.records(design)]
    return CheckResult(
        checks=[record for rule, record in records if not (rule and record.passed)],
        rules=[record for rule, record in records if rule and record.passed],
        not_checked=list(dict.fromkeys(found.left_out + found.out_of_scope)),
        partial=bool(found.left_out),
        warnings=list(dict.fromkeys(warnings + _breaches(evaluation, design, system))),
        assumptions=list(dict.fromkeys([*defaults, *found.assumptions])),
        unconfirmed=list(dict.fromkeys(found.unconfirmed)),
        weight=number(evaluation.weight),
        periods=[number(period) for period in evaluation.periods],
        actions={
            name: {
                "z": z.tolist(),
                "shear": by_station(action.shear).tolist(),
                "moment": by_station(action.moment).tolist(),
                "deflection": number(action.deflection),
            }
            for name, action in evaluation.actions.items()
        },
        quantities={name: number(quantity.value) for name, quantity in evaluation.quantities.items()},
        cost={"total": number(evaluation.cost), **{item.name: float(item.quantity * item.rate) for item in bill}},
        currency=evaluation.currency,
        carbon=number(evaluation.carbon),
        _units=system,
        _design=evaluation.design(design),
        _z=z,
        _quantity_units={name: quantity.unit for name, quantity in evaluation.quantities.items()},
        _bill=bill,
        _equilibrium=[Balance(b.name, number(b.applied), number(b.reaction), b.unit) for b in found.equilibrium],
        _details={name: Value(number(v.value), v.unit) for name, v in found.details.items()},
        _profiles={name: Value(by_station(v.value), v.unit) for name, v in found.profiles.items()},
        _curves={name: curve for name, curve in curves.items() if curve.z.size},
    )
