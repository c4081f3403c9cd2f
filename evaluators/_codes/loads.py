"""What a load code is given, and what it gives back. The chains know load codes only through these."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, total
from stackopt.evaluators._core.checks import Check, at_most
from stackopt.evaluators._core.evaluation import Action, Balance, Findings
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem
from stackopt.evaluators._core.units import FORCE, LENGTH, MOMENT
from stackopt.evaluators._footing.model import Footing
from stackopt.evaluators._mechanics.beam import Beam, Loads, statics
from stackopt.evaluators._mechanics.mesh import Mesh
from stackopt.evaluators._mechanics.modes import Modes, natural_modes


@dataclass(frozen=True, kw_only=True, eq=False)
class Stack:
    """A batch of circular cantilevers, as wind and earthquake meet them."""

    beam: Beam
    weights: Loads
    diameter: Array  # outside, at each station
    base_level: Real  # of z = 0 above the ground; zero for a buried footing
    mode_count: int
    modal_rule: str
    damping: Real
    state: str = ""  # names a stage of construction; empty for the finished stack
    foundation: Footing | None = None  # for soil-structure interaction

    @property
    def mesh(self) -> Mesh:
        return self.beam.mesh

    @cached_property
    def modes(self) -> Modes:
        return natural_modes(self.beam, self.weights, self.mode_count)

    @cached_property
    def mean_diameter(self) -> Array:
        return self.mesh.integral(self.diameter) / self.mesh.height

    @cached_property
    def by_weight_and_height(self) -> Loads:
        """A unit force, shared in proportion to each weight times its level."""
        moments = self.weights.shaped(self.mesh.z)
        return moments.times(1.0 / moments.resultant)

    def at_top(self, force: Real) -> Loads:
        return Loads.points(self.mesh, [(self.mesh.height, force)])

    def labelled(self, name: str) -> str:
        return f"{name}, {self.state}" if self.state else name

    def respond(self, loads: Loads) -> Action:
        """The effects of static lateral loads that all point one way."""
        shear, moment = statics(self.mesh, loads)
        return Action(shear=shear, moment=moment, deflection=total(self.beam.drift(moment)))

    def balances(self, name: str, loads: Loads, action: Action) -> list[Balance]:
        """The resultant and the overturning moment of the loads, beside the reactions at the base."""
        forces = loads.at_stations
        return [
            Balance(self.labelled(f"{name} force"), total(forces), action.shear[:, :1], FORCE),
            Balance(self.labelled(f"{name} moment"), total(forces * self.mesh.z), action.moment[:, :1], MOMENT),
        ]


def combined(rule: Callable[[Real, Real], Real], first: Action, second: Action) -> Action:
    """Two actions joined effect by effect, by a rule such as `np.hypot`."""
    names = ("shear", "moment", "deflection", "axial")
    effects: dict[str, Any] = {name: rule(getattr(first, name), getattr(second, name)) for name in names}
    return Action(**effects)


def too_high(height: float, limit: float, advice: str) -> Iterator[Problem]:
    """Refuse a code for a stack above its range [m]."""
    if height > limit + LEVEL_TOLERANCE:
        yield Problem(
            "code", f"holds up to {LENGTH.text(limit)}, and the stack is {LENGTH.text(height)} high. {advice}"
        )


def height_limit(name: str, clause: str, stack: Stack, limit: float) -> Check:
    """The same limit as a check, for a design that did not come through the reader."""
    return at_most(name, clause, "H ≤ Hmax", stack.mesh.height, limit + LEVEL_TOLERANCE, LENGTH, rule=True)


class WindLoads(NamedTuple):
    """Unfactored wind effects."""

    actions: Mapping[str, Action]  # "wind_along"; and with vortex shedding "wind_across" and "wind_combined"
    ring_inner: Array  # pressure [Pa] for the ring moment that puts the inner face in tension
    ring_outer: Array  # likewise the outer face


class WindCode(Protocol):
    """A code may also have `combinations`, the name of its own set, and `range_problems(height, foundation)`."""

    def loads(self, stack: Stack, found: Findings) -> WindLoads:
        """The wind effects. Limits of validity, warnings and intermediate values go into `found`."""


class SeismicCode(Protocol):
    """It may have what a wind code may, and `footing_factor`, by which the foundation's lateral load is greater."""

    def action(self, stack: Stack, found: Findings) -> Action:
        """The design earthquake's effects. Limits of validity, warnings and intermediate values go into `found`."""


@dataclass(frozen=True, slots=True)
class Combination:
    """Factors on dead load, temperature and one lateral action."""

    name: str
    dead: float
    thermal: float = 0.0
    action: str = ""
    lateral: float = 0.0
    vertical: float = 0.0  # on the action's axial force; negative lifts
    stage: str = ""  # of construction; empty for the finished stack
    on_footing: float = 1.0  # the foundation takes this many times the lateral effects

    def at_stage(self, stage: str) -> "Combination":
        """The same loads before the stack is finished, when no gas flows."""
        name = re.sub(r" \+ [\d.]*T\b", "", self.name)
        return replace(self, name=f"{name}, {stage}", thermal=0.0, stage=stage)

    @property
    def is_wind(self) -> bool:
        return self.action.startswith("wind")


@dataclass(frozen=True, slots=True, kw_only=True)
class CombinationSet:
    """The load combinations of one code."""

    strength: tuple[Combination, ...]
    service: tuple[Combination, ...]  # unfactored: bearing and stability of the footing
    ring: Combination


def factors(combinations: list[Combination], name: str) -> Array:
    """One factor of each combination, as (combinations, 1, 1)."""
    return np.array([getattr(combination, name) for combination in combinations], dtype=np.float64)[:, None, None]
