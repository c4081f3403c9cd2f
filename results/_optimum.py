"""The result of a search."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import Unit


class Setting(NamedTuple):
    """One design variable, in the baseline and in the best design."""

    name: str
    baseline: Any
    best: Any
    unit: Unit | None  # None for text
    bound: str  # "min" or "max" where the best design sits on that bound; else empty


@dataclass(frozen=True, kw_only=True, eq=False)
class FrontPoint:
    """A passing design that no other design found beats in both objectives."""

    result: CheckResult  # rechecked from its saved text
    study: str  # that text
    variables: dict[str, Any]  # in SI

    def to_dict(self) -> dict[str, Any]:
        result = self.result
        return {
            "cost": result.cost["total"],
            "carbon": result.carbon,
            **{name: result.quantities[name] for name in ("concrete", "steel", "mass")},
            **self.variables,
            "passed": result.passed,
            "max_utilisation": result.max_utilisation,
            "governing": result.governing.name,
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class OptimizeResult:
    """The best design found, beside the study's own."""

    feasible: bool
    best: CheckResult  # rechecked from its saved text; with nothing feasible, the nearest miss
    baseline: CheckResult
    evaluations: int
    objective: str
    proved: bool  # every design within the bounds was evaluated
    best_study: str | None  # the text of best.toml; None with nothing feasible
    folder: Path | None
    _settings: list[Setting]
    front: tuple[FrontPoint, ...] = ()  # with two objectives: from the least of the first to the least of the second

    @property
    def variables(self) -> dict[str, Any]:
        """The best design's variables, in SI."""
        return {setting.name: setting.best for setting in self._settings}

    def _value(self, result: CheckResult) -> float:
        return {"cost": result.cost["total"], "carbon": result.carbon, **result.quantities}[self.objective]

    @property
    def saving(self) -> float | None:
        """The share of the baseline's objective that the best design saves; None with nothing feasible."""
        baseline = self._value(self.baseline)
        return 1.0 - self._value(self.best) / baseline if self.feasible and baseline > 0.0 else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "best": self.best.to_dict(),
            "baseline": self.baseline.to_dict(),
            "evaluations": self.evaluations,
            "objective": self.objective,
            "proved": self.proved,
            "saving": self.saving,
            "variables": self.variables,
            "front": [{"point": number, **point.to_dict()} for number, point in enumerate(self.front, 1)],
        }

    def _repr_html_(self) -> str:
        from stackopt.results._report.notebook import optimize_html  # it imports this module

        return optimize_html(self)
