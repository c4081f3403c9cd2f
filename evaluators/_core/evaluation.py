"""What the chain of any kind of structure finds for a batch of designs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array
from stackopt.evaluators._core.checks import Check, Value
from stackopt.evaluators._core.units import Unit

OBJECTIVES = ("cost", "concrete", "steel", "mass", "carbon")
Eased = Mapping[str, Real]  # by name of a check, the utilisation that steel may be sized to; 1 for those not named
NOT_EASED: Eased = MappingProxyType({})


@dataclass(frozen=True, slots=True, kw_only=True)
class Action:
    """Unfactored first-order effects of one lateral load: magnitudes, as (designs, stations), base first."""

    shear: Array
    moment: Array
    deflection: Array  # of the top, as (designs, 1)
    axial: Real = 0.0  # from vertical shaking; it acts either way


class Item(NamedTuple):
    """One line of the bill of quantities."""

    name: str
    quantity: Real
    unit: Unit
    rate: Real  # price of one SI unit
    carbon: Real = 0.0  # kgCO2e of one SI unit


class Balance(NamedTuple):
    """An applied load beside the reaction that the analysis found for it."""

    name: str
    applied: Real
    reaction: Real
    unit: Unit


@dataclass(kw_only=True)
class Findings:
    """What the steps of a chain add to as they run."""

    checks: list[Check] = field(default_factory=list)
    warnings: list[tuple[Mask | bool, str]] = field(default_factory=list)  # each with the designs that it concerns
    left_out: list[str] = field(default_factory=list)  # not checked for want of input: the verdict is partial
    out_of_scope: list[str] = field(default_factory=list)  # never checked
    assumptions: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)  # provisions that no restatement confirms
    equilibrium: list[Balance] = field(default_factory=list)
    details: dict[str, Value] = field(default_factory=dict)  # a value per design, for the report
    profiles: dict[str, Value] = field(default_factory=dict)  # a value per design and station, for the report
    edges: list[Array] = field(default_factory=list)  # per design: a load switches on where one rises above zero
    # (combination, station, axial loads) -> the first design's moment capacity at each; NaN beyond the section
    interaction: Callable[[int, int, Array], Array] | None = None

    def warn(self, text: str, where: Mask | bool = True) -> None:
        """Warn about the designs for which `where` holds under any combination, at any station."""
        self.warnings.append((where, text))


@dataclass(frozen=True, kw_only=True, eq=False)
class Evaluation:
    """A batch of designs, checked and priced. A value per design is (designs, 1), or a float that all share."""

    size: int
    findings: Findings
    z: Array
    weight: Real  # above the footing
    periods: Array  # (modes, designs, 1)
    actions: dict[str, Action]
    quantities: dict[str, Value]  # with "concrete" [m³], "steel" [kg] and "mass" [kg] among them
    bill: list[Item]
    currency: str
    design: Callable[[int], Any]  # one design, with whatever the chain sized written into it

    def column(self, value: Real) -> Array:
        """A value per design as (designs,)."""
        flat = array(value).reshape(-1)
        return flat if flat.size == self.size else np.full(self.size, flat.item())

    @property
    def cost(self) -> Array:
        return self.column(sum(item.quantity * item.rate for item in self.bill))

    @property
    def carbon(self) -> Array:
        return self.column(sum(item.quantity * item.carbon for item in self.bill))

    def objective(self, name: str) -> Array:
        """One of `OBJECTIVES`, as (designs,)."""
        if name in ("cost", "carbon"):
            return self.cost if name == "cost" else self.carbon
        return self.column(self.quantities[name].value)

    @property
    def binding_checks(self) -> list[Check]:
        """The checks that decide the verdict."""
        return [check for check in self.findings.checks if not check.advisory]

    def worst(self) -> tuple[Array, Index]:
        """Each design's greatest utilisation, and the position of its check in `binding_checks`."""
        shares = np.array([self.column(check.utilisation.max(axis=(0, 2))) for check in self.binding_checks])
        shares[np.array([check.rule for check in self.binding_checks])[:, None] & (shares <= 1.0)] = 0.0
        return shares.max(axis=0), shares.argmax(axis=0)
