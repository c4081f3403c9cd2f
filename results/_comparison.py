"""The result of comparing repairs."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stackopt.evaluators._core.result import CheckResult


@dataclass(frozen=True, kw_only=True, eq=False)
class Strategy:
    """One kind of repair at its own least cost or, where none passes, its nearest miss."""

    name: str  # none, grout, frcm:PRODUCT, jacket or shorten
    result: CheckResult  # at the end of the service life, or in an earlier year if it fails only then
    study: str  # the text of a study with this repair
    added_weight: float  # N
    reason: str  # why it fails, or why it has less work in it than its name says
    proved: bool  # every repair of its kind within the search's zones and steps was tried
    years: list[float]  # from the inspection
    utilisation: list[float]  # in each of those years
    first_failure: float | None  # the first whole year in which it fails; None if not within `years`
    gain: dict[str, dict[str, float]]  # for FRCM: each check's utilisation "unrepaired", "grouted" and "wrapped"
    trial_ply: bool  # the repair lays no plies, so "wrapped" is with one trial ply over its grout

    @property
    def passed(self) -> bool:
        return self.result.passed

    @property
    def partial(self) -> bool:
        return self.result.partial

    @property
    def cost(self) -> float:
        return self.result.cost["total"]

    @property
    def max_utilisation(self) -> float:
        return self.result.max_utilisation

    def to_dict(self) -> dict[str, Any]:
        plain = (
            "name",
            "passed",
            "partial",
            "cost",
            "max_utilisation",
            "added_weight",
            "reason",
            "proved",
            "years",
            "utilisation",
        )
        return {
            **{key: getattr(self, key) for key in (*plain, "first_failure", "gain", "trial_ply")},
            "carbon": self.result.carbon,
            "governing": self.result.governing.to_dict(),
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class RetrofitResult:
    """The chimney as inspected, and each way of repairing it."""

    as_found: CheckResult  # today, without repairs
    strategies: list[Strategy]
    proposed: Strategy | None  # the study's own repairs, if it has any. They are assessed, not searched.
    service_life: float  # years
    folder: Path | None

    @property
    def best_strategy(self) -> Strategy:
        """The cheapest that passes or, with none, the nearest miss."""
        return min(self.strategies, key=lambda s: (0, s.cost) if s.passed else (1, s.max_utilisation))

    @property
    def feasible(self) -> bool:
        return self.best_strategy.passed

    @property
    def best(self) -> CheckResult:
        return self.best_strategy.result

    @property
    def best_study(self) -> str | None:
        """The text of best.toml; None with nothing feasible."""
        return self.best_strategy.study if self.feasible else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "as_found": self.as_found.to_dict(),
            "best": self.best.to_dict(),
            "best_strategy": self.best_strategy.name,
            "service_life": self.service_life,
            "strategies": [strategy.to_dict() for strategy in self.strategies],
            "proposed": self.proposed.to_dict() if self.proposed else None,
        }

    def _repr_html_(self) -> str:
        from stackopt.results._report.notebook import retrofit_html  # it imports this module

        return retrofit_html(self)
