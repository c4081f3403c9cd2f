"""A rigid cap on equal piles: the piles' loads, and the moments and shears that they put in the cap.

The piles share the load elastically, and the soil under the cap carries none. The cap is read as a spread footing
is: by a strip, here one line of piles wide; by cuts across its whole width; and as a plate inside the ring.

Arrays are (combinations, designs, 1), or have the piles along their last axis.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.load_cases import UNSTABLE
from stackopt.evaluators._core.arrays import Array, Mask, Real, total
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import AREA, FORCE, LENGTH, NUMBER, STRESS
from stackopt.evaluators._footing.model import Piles
from stackopt.evaluators._footing.slab_actions import Moments, centre_moment, ring_cuts
from stackopt.evaluators._footing.soil import Ground, plan_area
from stackopt.evaluators._mechanics.contact import SIDES, UNIFORM, Plan, plans

LEAST_SPACING = 3.0  # diameters between centres


@dataclass(frozen=True, eq=False)
class Cap(Ground):
    """The loads at the underside of a cap, and its piles."""

    piles: Piles

    @cached_property
    def spacing(self) -> Array:
        return np.atleast_2d(self.piles.spacing(self.footing))

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """x and y [m] of each pile."""
        x, y = self.piles.layout(self.footing.shape)
        return x * self.spacing, y * self.spacing

    @cached_property
    def radii(self) -> Array:
        return np.hypot(*self.places)

    @property
    def count(self) -> int:
        return self.radii.shape[-1]

    @cached_property
    def squares(self) -> Array:
        """Σx² [m²], the same in every direction."""
        return total(self.radii**2) / 2.0

    @property
    def farthest(self) -> Array:
        return self.radii.max(axis=-1, keepdims=True)

    @property
    def reasons(self) -> list[tuple[Mask, str]]:
        return [(np.isnan(self.moment), UNSTABLE), (np.isnan(self.spacing), "the cap has no room for its piles")]

    def reaction(self, x: Array) -> Array:
        """Compression [N] in a pile this far [m] from the centre towards the toe."""
        return self.vertical / self.count + self.moment * x / self.squares

    def _views(self) -> Iterator[tuple[Plan, Array]]:
        """Each plan of the cap, with the piles' distances towards its toe."""
        (x, y), shape = self.places, self.footing.shape
        turns = [0.0, np.pi / SIDES[shape]] if SIDES[shape] else [0.0]
        for plan, turn in zip(plans(shape), turns, strict=True):
            yield plan, x * np.cos(turn) + y * np.sin(turn)

    def _share(self, beyond: Array) -> Array:
        """Of a pile whose centre is this far [m] past a section, the share that loads it. ACI 318-08, 15.5.4."""
        return np.clip(0.5 + beyond / self.piles.diameter, 0.0, 1.0)

    def _strip(self, cut: Array, side: float) -> tuple[Array, Array]:
        """Net upward force [N/m] and sagging moment [N·m/m] outside a distance [m], on one line of piles."""
        x, overhang = self.piles.line(self.footing.shape) * self.spacing, np.maximum(self.footing.width / 2 - cut, 0.0)
        loads = self.reaction(side * x) / self.spacing
        force = total(loads * self._share(x - cut)) - self.overburden * overhang
        return force, total(loads * np.maximum(x - cut, 0.0)) - self.overburden * overhang**2 / 2.0

    def moments(self, outer_radius: Array, mean_radius: Array) -> Moments:
        """Under a shell with these radii [m]."""
        half, (cuts, ring), across = self.footing.width / 2.0, ring_cuts(self, mean_radius), []
        for plan, x in self._views():
            levers = np.maximum(x[:, None, :] - (cuts * half)[..., None], 0.0)
            piles = (levers @ self.reaction(x)[..., None])[..., 0]
            down = self.overburden * plan.beyond(cuts, UNIFORM)[1] * half**3 + ring
            across.append((piles - down) / (plan.chord(cuts) * half))
        toe, heel = (self._strip(outer_radius, side)[1] for side in (1.0, -1.0))
        return Moments.worst_of(toe, heel, np.concatenate(across, axis=-1), centre_moment(self, mean_radius))

    def _inside(self, radius: Array) -> Array:
        """Net upward force [N] within a circle [m]."""
        piles = self.vertical / self.count * total(self._share(radius - self.radii))
        return piles - self.overburden * np.minimum(np.pi * radius**2, plan_area(self.footing))

    def one_way_shear(self, outer_radius: Array, inner_radius: Array, depth: Real) -> Array:
        """The greatest shear [N/m] at an effective depth [m] from either face of the shell, or from the farthest pile.

        Towards a corner the cap narrows, so the section before that pile can be the worse.
        """
        half, outside, inside = self.footing.width / 2.0, outer_radius + depth, np.maximum(inner_radius - depth, 0.0)
        within = self._inside(inside) + self.missing_fill * np.pi * inside**2
        shear = np.abs(within) / (2.0 * np.pi * np.maximum(inside, (self.piles.diameter + depth) / 2.0))
        for side in (1.0, -1.0):
            shear = np.maximum(shear, np.abs(self._strip(outside, side)[0]))
        for plan, x in self._views():
            before_pile = x.max(axis=-1, keepdims=True) - self.piles.diameter / 2.0 - depth
            for section, side in product((outside, np.maximum(before_pile, outside)), (1.0, -1.0)):
                cut = np.minimum(section / half, plan.toe)
                piles = total(self.reaction(side * x) * self._share(x - section))
                net = piles - self.overburden * plan.beyond(cut, UNIFORM)[0] * half**2
                shear = np.maximum(shear, np.abs(net) / np.maximum(plan.chord(cut) * half, 1e-3))
        return shear

    def punching_force(self, radius: Array) -> Array:
        """The stack's weight [N] less what the piles inside a circle [m] take."""
        return np.abs(self.demands.weight - self._inside(radius))

    def pile_punching(self, depth: Array, fc: Real) -> Check:
        """The most loaded pile, on the shortest of its perimeters: closed, or open to one edge or to a corner."""
        piles, load = self.piles, np.maximum(self.reaction(self.farthest), -self.reaction(-self.farthest))
        circle = np.pi * (piles.diameter + depth)
        open_share = 0.25 if self.footing.shape == "square" else 0.375
        perimeter = np.minimum(circle, open_share * circle + 2.0 * piles.edge_distance)
        stress = aci318_08.punching_stress(fc, depth / 2.0, perimeter)  # half the depth gives a corner's αs of 20
        return Check(
            name="foundation.pile_punching",
            clause="ACI 318-08 11.11 and 15.5: at d/2 from the outermost pile",
            demand=load / (perimeter * depth),
            capacity=aci318_08.PHI_SHEAR * stress,
            unit=STRESS,
            formula="Qu / (b0 d) ≤ φ vc\nvc = min(4, 2 + 20 d / b0) √fc in psi",
            values={
                **values(STRESS, vc=stress, fc=fc),
                **values(LENGTH, b0=perimeter, d=depth),
                "φ": Value(aci318_08.PHI_SHEAR),
                "Qu": Value(load, FORCE),
            },
            combinations=self.demands.names,
            reasons=self.reasons,
        )

    def capacity_checks(self, prefix: str, clause: str, factor: Real) -> list[Check]:
        """The outermost pile, with the load towards it and away from it, and the piles' shear."""
        piles, (push, pull) = self.piles, (self.reaction(side * self.farthest) for side in (1.0, -1.0))
        working = {
            **self.working,
            **values(NUMBER, F=factor, n=self.count),
            "x": Value(self.farthest, LENGTH),
            "Σx²": Value(self.squares, AREA),
        }
        cases: list[tuple[str, str, Array, Real | None]] = [
            ("compression", "F (P / n + M x / Σx²) ≤ Q\nM = M0 + V h", push, piles.compression_capacity),
            # A newton of capacity lets piles that take no tension pass for as long as none is lifted.
            ("tension", "F (M x / Σx² − P / n) ≤ Q\nM = M0 + V h", -pull, np.maximum(piles.tension_capacity, 1.0)),
            ("shear", "F V / n ≤ Q", self.shear / self.count, piles.lateral_capacity),
        ]
        return [
            Check(
                name=f"foundation.{prefix}pile_{name}",
                clause=clause,
                demand=factor * np.maximum(load, 0.0),
                capacity=capacity,
                unit=FORCE,
                formula=formula,
                values={**working, "Q": Value(capacity, FORCE)},
                combinations=self.demands.names,
                reasons=self.reasons,
            )
            for name, formula, load, capacity in cases
            if capacity is not None
        ]


def check_piles(service: Cap, strength: Cap, found: Findings, *, existing: bool) -> None:
    piles, least = service.piles, LEAST_SPACING * service.piles.diameter
    found.checks += [
        *service.capacity_checks("", "rigid cap, unfactored loads, worst direction", piles.safety_factor),
        *strength.capacity_checks("factored_", "the piles must balance the factored loads", 1.0),
        at_most(
            "foundation.pile_spacing",
            "usual practice (Granados Soto)",
            "smin ≤ s\nsmin: three pile diameters",
            least,
            service.spacing,
            LENGTH,
            rule=True,
            advisory=existing,
        ),
    ]
    if piles.lateral_capacity is None:
        found.left_out.append("The piles in shear: the study has no foundation.piles.lateral_capacity.")
    found.details |= {"piles": Value(float(service.count)), "pile spacing": Value(service.spacing, LENGTH)}
    found.assumptions.append("The cap is rigid, the piles carry all, and backfill may or may not lie inside the stack.")
    found.out_of_scope.append(
        "The piles' capacities, bars and anchorage; settlement; a strut-and-tie model of the cap."
    )
    x = service.places[0]
    found.equilibrium += service.balances("piles", total(service.reaction(x)), total(service.reaction(x) * x))
