"""The stack new and corroded, cold and hot: each state has its own weight, modes and loads."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from stackopt.evaluators._codes.choice import applicable
from stackopt.evaluators._codes.en1991_1_4.vortex import Shedding
from stackopt.evaluators._codes.load_cases import Demands, joined
from stackopt.evaluators._codes.loads import Combination, Stack, factors
from stackopt.evaluators._codes.steel_sections import tube_area, tube_inertia
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.units import GRAVITY, STEEL_DENSITY
from stackopt.evaluators._mechanics.beam import Beam, Loads, buckling_share, second_order
from stackopt.evaluators._mechanics.mesh import Mesh, middle
from stackopt.evaluators._steel_stack.model import SteelStack


@dataclass(frozen=True, kw_only=True, eq=False)
class State:
    name: str
    stack: Stack
    thickness: Array  # (designs, stations)
    axial: Array  # unfactored: what stands on the footing itself is not in the shell
    yield_strength: Real
    modulus: Real
    actions: dict[str, Action]
    shedding: Shedding | None  # as (widths, modes, designs, 1)
    design: SteelStack

    @cached_property
    def _softened(self) -> Beam:
        return self.stack.beam.softened(self.design.analysis.second_order_stiffness)

    @cached_property
    def buckling(self) -> Array:
        """The weight over that which buckles the cantilever."""
        return buckling_share(self._softened, self.stack.weights)

    def demands(self, combinations: list[Combination]) -> Demands:
        weights, zero = self.stack.weights, np.zeros_like(self.thickness)

        def factored(effect: str, factor: str) -> Array:
            parts = ((getattr(c, factor), self.actions.get(c.action)) for c in combinations)
            return np.stack(np.broadcast_arrays(*(zero + f * getattr(a, effect) if a else zero for f, a in parts)))

        dead, vertical = factors(combinations, "dead"), factored("axial", "vertical")
        moment = first_order = factored("moment", "lateral")
        if self.design.analysis.second_order:
            moment = second_order(self._softened, weights, dead, self.buckling, first_order)
        return Demands(
            combinations=[replace(c, name=f"{c.name}, {self.name}") for c in combinations],
            axial=dead * self.axial + vertical,
            shear=factored("shear", "lateral"),
            first_order=first_order,
            moment=moment,
            weight=dead * weights.resultant + vertical[..., :1],
        )


def in_all(states: list[State], combinations: tuple[Combination, ...]) -> Demands:
    """Those of the combinations whose action the study has, in one state after another."""
    return joined([state.demands(applicable(combinations, state.actions, state.design.seismic)) for state in states])


def states_of(design: SteelStack, size: int, found: Findings) -> list[State]:
    """The new, cold stack first. The report's intermediate values are those of the last, the weakest."""
    shell, steel, analysis = design.shell, design.steel, design.analysis
    tops = [course.top for course in shell.courses]
    mesh = Mesh.of(shell.height, analysis.divisions, steps=[*tops, *(item.z for item in design.attachments)])
    plates = np.hstack([np.broadcast_to(course.plate, (size, 1)) for course in shell.courses])[:, mesh.zone(tops)]
    walls = {"new": plates}
    if np.any(shell.corrosion_allowance):
        walls["corroded"] = positive(plates - shell.corrosion_allowance)
    grades = {"cold": (steel.yield_strength, steel.modulus)}
    if steel.hot_yield_strength is not None and steel.hot_modulus is not None:
        grades["hot"] = (steel.hot_yield_strength, steel.hot_modulus)
    footing = design.foundation
    attached = Loads.points(mesh, [(item.z, item.weight) for item in design.attachments])

    states: list[State] = []
    for (age, wall), (heat, (strength, modulus)) in product(walls.items(), grades.items()):
        stiffness = modulus * tube_inertia(shell.diameter, wall)
        weight = np.asarray(tube_area(shell.diameter, wall) * STEEL_DENSITY * GRAVITY + shell.added_weight)
        stack = Stack(
            beam=Beam.of(mesh, np.asarray(stiffness), middle(np.asarray(stiffness))),
            weights=Loads.spread(mesh, weight).plus(attached),
            diameter=np.zeros_like(wall) + shell.diameter + 2.0 * shell.cladding,
            base_level=np.maximum(footing.thickness - footing.depth, 0.0) if footing else 0.0,
            mode_count=analysis.modes,
            modal_rule=analysis.combination,
            damping=analysis.damping,
            foundation=footing,
        )
        notes = found if len(states) + 1 == len(walls) * len(grades) else Findings()
        actions, shedding = design.wind.actions(stack, notes) if design.wind else ({}, None)
        if design.seismic:
            actions["seismic"] = design.seismic.action(stack, notes)
        if notes is not found:
            found.checks += notes.checks
            found.warnings += notes.warnings
        states.append(
            State(
                name=f"{age}, {heat}" if len(grades) > 1 else age,
                stack=stack,
                thickness=wall,
                axial=stack.weights.above - attached.lower[:, :1] * (mesh.z == 0.0),
                yield_strength=strength,
                modulus=modulus,
                actions=actions,
                shedding=shedding,
                design=design,
            )
        )
    return states
