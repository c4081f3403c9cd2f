"""From a stack and its load codes to the effects of every load combination. Any kind of stack uses this."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.analysis import Analysis
from stackopt.evaluators._codes.choice import applicable, combination_set
from stackopt.evaluators._codes.loads import Combination, SeismicCode, Stack, WindCode, WindLoads, factors
from stackopt.evaluators._core.arrays import Array, Index, Real
from stackopt.evaluators._core.checks import Check, Value
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.units import FORCE, LENGTH, NUMBER
from stackopt.evaluators._mechanics.beam import buckling_share, second_order

_EFFECTS = ("axial", "shear", "first_order", "moment", "weight")
UNSTABLE = "the moment is unknown: the stack buckles under its factored weight, or a load could not be found"


class Stage(NamedTuple):
    """The stack at one stage of its life."""

    stack: Stack
    axial: Array  # unfactored dead load in the shell at each station
    sound: Real = 1.0  # share of each element's stiffness that damage leaves, for P-Δ


@dataclass(frozen=True, kw_only=True, eq=False)
class Demands:
    """Factored effects, as (combinations, designs, stations)."""

    combinations: list[Combination]
    axial: Array  # compression is positive
    shear: Array
    first_order: Array
    moment: Array  # with P-Δ, where the analysis has it
    weight: Array  # on the footing, as (combinations, designs, 1)

    @property
    def names(self) -> list[str]:
        return [combination.name for combination in self.combinations]

    def rows(self, rows: list[int] | slice) -> "Demands":
        chosen = self.combinations[rows] if isinstance(rows, slice) else [self.combinations[row] for row in rows]
        return Demands(combinations=chosen, **{name: getattr(self, name)[rows] for name in _EFFECTS})

    def axial_cases(self) -> tuple[Index, Index]:
        """Combinations that differ in axial load or temperature, and which of them each combination repeats."""
        keys = [(c.dead, c.thermal, c.stage, c.vertical, c.action if c.vertical else "") for c in self.combinations]
        distinct = list(dict.fromkeys(keys))
        return np.array([keys.index(key) for key in distinct]), np.array([distinct.index(key) for key in keys])


class LoadCases(NamedTuple):
    actions: dict[str, Action]  # of the finished stack
    wind: WindLoads | None
    ring: Combination
    strength: Demands
    service: Demands


def load_cases(
    finished: Stage,
    building: Stage | None,
    wind: WindCode | None,
    seismic: SeismicCode | None,
    analysis: Analysis,
    found: Findings,
) -> LoadCases:
    """Every combination on the finished stack, and those with wind and least weight while it is being built."""
    code = combination_set(analysis.load_combinations, wind, seismic, found)
    wind_loads = wind.loads(finished.stack, found) if wind else None
    actions = dict(wind_loads.actions) if wind_loads else {}
    if seismic:
        actions["seismic"] = seismic.action(finished.stack, found)
    else:
        found.left_out.append("Earthquake: the study has no [seismic].")
    if not analysis.second_order:
        found.out_of_scope.append("Second-order moments and stability: analysis.second_order is false.")
    if not wind:
        found.left_out.append("Wind, with ring bending and deflection: the study has no [wind].")

    strength, service = (applicable(part, actions, seismic) for part in (code.strength, code.service))
    parts = [(_combine(finished, actions, strength + service, analysis, found), len(strength))]
    if building and wind:
        windy = [c for c in strength if c.is_wind]
        lightest = [c for c in windy if c.dead == min(other.dead for other in windy if other.action == c.action)]
        early = [*lightest, *(c for c in service if c.is_wind)]
        staged = [c.at_stage(building.stack.state) for c in early]
        early_actions = wind.loads(building.stack, found).actions
        parts.append((_combine(building, early_actions, staged, analysis, found), len(lightest)))
    _deflection_checks(finished.stack, actions, analysis, found)
    factored = joined([part.rows(slice(count)) for part, count in parts])
    unfactored = joined([part.rows(slice(count, None)) for part, count in parts])
    return LoadCases(actions, wind_loads, code.ring, factored, unfactored)


def joined(parts: list[Demands]) -> Demands:
    """The combinations of several stages or states, one after another."""

    def rows(name: str) -> Array:
        arrays = [getattr(part, name) for part in parts]
        shape = np.broadcast_shapes(*(array.shape[1:] for array in arrays))
        return np.concatenate([np.broadcast_to(array, (len(array), *shape)) for array in arrays])

    return Demands(combinations=[c for part in parts for c in part.combinations], **{n: rows(n) for n in _EFFECTS})


def _combine(
    stage: Stage, actions: Mapping[str, Action], combinations: list[Combination], analysis: Analysis, found: Findings
) -> Demands:
    stack, zero = stage.stack, np.zeros_like(stage.stack.diameter)

    names = list(dict.fromkeys(c.action for c in combinations))
    rows = np.array([names.index(c.action) for c in combinations])

    def effects(effect: str) -> Array:
        parts = (zero + getattr(actions[name], effect) if name else zero for name in names)
        return np.stack(np.broadcast_arrays(*parts))

    dead, lateral, unit_moment = factors(combinations, "dead"), factors(combinations, "lateral"), effects("moment")
    vertical: Real = 0.0
    if any(c.vertical for c in combinations):
        vertical = factors(combinations, "vertical") * effects("axial")[rows]
    moment = first_order = lateral * unit_moment[rows]
    if analysis.second_order:
        cracked = stack.beam.softened(analysis.second_order_stiffness * stage.sound)
        buckling = buckling_share(cracked, stack.weights)
        moment = lateral * second_order(cracked, stack.weights, dead, buckling, unit_moment, rows)
        if not stack.state:
            found.checks.append(_stability(stack, buckling, max(combinations, key=lambda c: c.dead), analysis))
    return Demands(
        combinations=combinations,
        axial=dead * stage.axial + vertical,
        shear=lateral * effects("shear")[rows],
        first_order=first_order,
        moment=moment,
        weight=dead * stack.weights.resultant + np.atleast_1d(vertical)[..., :1],
    )


def _stability(stack: Stack, buckling: Array, heaviest: Combination, analysis: Analysis) -> Check:
    weight = stack.weights.resultant
    return Check(
        name="shell.stability",
        clause="safeguard beyond the code: buckling as a cantilever",
        demand=heaviest.dead * weight,
        capacity=weight / buckling,
        unit=FORCE,
        formula="γD W ≤ Wcr\nWcr: the weight, spread as W is, that buckles the stack with a stiffness of η E I",
        values={
            "γD": Value(heaviest.dead),
            "W": Value(weight, FORCE),
            "Wcr": Value(weight / buckling, FORCE),
            "η": Value(analysis.second_order_stiffness),
        },
        combinations=(heaviest.name,),
    )


def _deflection_checks(stack: Stack, actions: Mapping[str, Action], analysis: Analysis, found: Findings) -> None:
    height = stack.mesh.height
    winds = {"W along": "wind_along", "W along and across": "wind_combined"}
    if sways := {label: actions[name].deflection for label, name in winds.items() if name in actions}:
        sway = np.stack(np.broadcast_arrays(*sways.values()))
        found.checks.append(
            Check(
                name="shell.deflection",
                clause="ACI 307-08 4.5: unfactored wind, first order, gross section",
                demand=sway,
                capacity=height / analysis.deflection_ratio,
                unit=LENGTH,
                formula="y ≤ H / n",
                values={
                    "y": Value(sway, LENGTH),
                    "H": Value(height, LENGTH),
                    "n": Value(analysis.deflection_ratio, NUMBER),
                },
                z=height,
                combinations=tuple(sways),
            )
        )
    if "seismic" not in actions:
        return
    sway = actions["seismic"].deflection
    found.details["seismic deflection"] = Value(sway, LENGTH)
    if analysis.max_seismic_deflection is None:
        found.out_of_scope.append("Seismic deflection is reported. To check it, set analysis.max_seismic_deflection.")
        return
    found.checks.append(
        Check(
            name="shell.seismic_deflection",
            clause="the study's limit",
            demand=sway,
            capacity=analysis.max_seismic_deflection,
            unit=LENGTH,
            formula="y ≤ ymax",
            values={"y": Value(sway, LENGTH), "ymax": Value(analysis.max_seismic_deflection, LENGTH)},
            z=height,
            combinations=("E",),
        )
    )
