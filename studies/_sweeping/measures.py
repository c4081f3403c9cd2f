"""The numbers that a table can take from an evaluation, by name."""

from collections.abc import Collection

import numpy as np

from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.checks import UNKNOWN, Value
from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.units import FORCE, MOMENT, SIZE, TIME, unit
from stackopt.results._table import CARBON

STANDARD = ("carbon", "concrete", "steel", "mass", "weight", "period")


def measures(evaluation: Evaluation, wanted: Collection[str] | None = None) -> dict[str, Value]:
    """A value per design. Under a check's name is its greatest utilisation, if that is among the wanted."""
    money = unit("money", evaluation.currency)
    found: dict[str, Value] = {}
    for check in evaluation.binding_checks:
        if wanted is not None and check.name not in wanted:
            continue
        share = check.utilisation.max(axis=(0, 2))
        found[check.name] = Value(np.maximum(share, found[check.name].value) if check.name in found else share)
    for name, action in evaluation.actions.items():
        found[f"{name}.shear"] = Value(action.shear[..., 0], FORCE)
        found[f"{name}.moment"] = Value(action.moment[..., 0], MOMENT)
        found[f"{name}.deflection"] = Value(action.deflection, SIZE)
    return {
        **found,
        **evaluation.findings.details,
        **evaluation.quantities,
        **{f"cost.{item.name}": Value(item.quantity * item.rate, money) for item in evaluation.bill},
        "cost": Value(evaluation.cost, money),
        "carbon": Value(evaluation.carbon, CARBON),
        "weight": Value(evaluation.weight, FORCE),
        "period": Value(evaluation.periods[0], TIME),
    }


def profiles(evaluation: Evaluation) -> dict[str, Value]:
    """A value per design and station."""
    found = {name: value for name, value in evaluation.findings.profiles.items() if np.ndim(value.value) <= 2}
    for name, action in evaluation.actions.items():
        found |= {f"{name}.shear": Value(action.shear, FORCE), f"{name}.moment": Value(action.moment, MOMENT)}
    return found


def verdicts(evaluation: Evaluation) -> tuple[Array, list[str], list[str]]:
    """Each design's greatest utilisation, the check that gives it, and why it fails if it does."""
    worst, places = evaluation.worst()
    checks = evaluation.binding_checks
    names = [checks[place].name for place in places.tolist()]
    reasons = np.array([f"does not meet {check.name}" for check in checks], dtype=object)[places]
    reasons[worst <= 1.0] = ""
    for place in np.unique(places[np.isinf(worst)]).tolist():
        unknown = np.isinf(checks[place].utilisation)
        for holds, text in reversed([*checks[place].reasons, (True, UNKNOWN)]):
            concerned = evaluation.column(array((unknown & holds).any(axis=(0, 2)))) > 0.0
            reasons[concerned & (places == place)] = text
    return worst, names, reasons.tolist()
