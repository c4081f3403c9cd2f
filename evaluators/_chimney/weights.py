"""Self-weight and stiffness of the chimney, finished and before its lining is built."""

from dataclasses import dataclass

import numpy as np

from stackopt.evaluators._chimney.condition import Condition
from stackopt.evaluators._chimney.geometry import Geometry, corbel_levels
from stackopt.evaluators._chimney.liner import liner_weight
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.load_cases import Stage
from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import Array, Index, Real
from stackopt.evaluators._mechanics.beam import Beam, Loads
from stackopt.evaluators._mechanics.mesh import middle

BEFORE_LINING = "before lining"


@dataclass(frozen=True, kw_only=True, eq=False)
class Weights:
    """Weights [N], as loads on the elements."""

    shell: Loads  # less the openings
    lining: Loads
    corbels: Loads
    attachments: Loads
    mortar: Loads  # of FRCM
    jacket: Loads  # it stands on the footing, not on the shell
    corbel_elements: Index
    lining_stands: bool = False  # up to its first corbel, on the footing; otherwise it bears evenly on the shell

    @property
    def bare(self) -> Loads:
        return self.shell.plus(self.corbels).plus(self.attachments).plus(self.mortar)

    @property
    def bare_in_shell(self) -> Array:
        """What the shell carries of that at each station. An attachment at the base sits on the footing."""
        above = self.bare.above
        above[:, :1] -= self.attachments.lower[:, :1]
        return above

    @property
    def lifts(self) -> Array:
        """The weight of lining that each corbel carries, as (designs, corbels)."""
        return -np.diff(self.lining.above[:, self.corbel_elements], axis=-1, append=0.0)

    @property
    def lining_in_shell(self) -> Array:
        """The lining's weight that the shell carries at each station. A lift bears on the corbel under it."""
        above = self.lining.above
        if not self.lining_stands:
            return above
        stations = np.arange(above.shape[-1])
        return above[:, np.append(self.corbel_elements, stations[-1])[np.searchsorted(self.corbel_elements, stations)]]


def ring_area(outer_diameter: Array, thickness: Array) -> Array:
    return np.pi * thickness * (outer_diameter - thickness)


def ring_inertia(outer_diameter: Array, thickness: Array) -> Array:
    radius = 0.5 * (outer_diameter - thickness)
    return np.pi * radius * thickness * (radius**2 + thickness**2 / 4.0)


def ring_weight(g: Geometry, outer_diameter: Array, thickness: Array, unit_weight: Real) -> Loads:
    """The weight of a ring whose diameter and thickness are linear in each element."""
    ends, mid = ring_area(outer_diameter, thickness), ring_area(middle(outer_diameter), middle(thickness))
    return Loads.spread(g.mesh, ends * unit_weight, mid * unit_weight)


def self_weight(chimney: Chimney, g: Geometry, condition: Condition | None) -> Weights:
    concrete, lining = chimney.concrete.unit_weight, chimney.built_lining
    shell = ring_weight(g, g.diameter, g.thickness, concrete).shaped(g.solid_share)
    linings = corbels = mortar = jacket = shell.times(0.0)
    elements = np.unique([g.mesh.element_at(level) for level in corbel_levels(chimney)]).astype(np.intp)
    if lining and lining.unit_weight is not None:
        linings = ring_weight(g, g.inner_diameter - 2.0 * g.gap, g.lining, lining.unit_weight)
        if lining.type == "insulated" and lining.insulation_unit_weight is not None:
            linings = linings.plus(ring_weight(g, g.inner_diameter, g.gap, lining.insulation_unit_weight))
    if lining and lining.corbels:
        rings = np.zeros_like(shell.lower)
        section = lining.corbels.projection * lining.corbels.depth
        rings[:, elements] = np.pi * g.inner_diameter[:, elements] * section * concrete
        corbels = Loads(rings, np.zeros_like(rings))
    if chimney.liner:
        linings = linings.plus(liner_weight(chimney.liner, g))
    attachments = Loads.points(g.mesh, [(item.z, item.weight) for item in chimney.attachments])
    if condition:
        mortar = Loads.spread(g.mesh, np.pi * (g.diameter + condition.fabric.mortar) * condition.fabric.mortar_weight)
    if condition and condition.jacket:
        added = condition.jacket.thickness
        jacket = ring_weight(g, g.diameter + 2.0 * added, added, concrete).shaped(g.solid_share)
    return Weights(
        shell=shell,
        lining=linings,
        corbels=corbels,
        attachments=attachments,
        mortar=mortar,
        jacket=jacket,
        corbel_elements=elements,
        lining_stands=bool(chimney.liner or (lining and lining.corbels)),
    )


def stages(chimney: Chimney, g: Geometry, weights: Weights, condition: Condition | None) -> tuple[Stage, Stage | None]:
    """The finished chimney and, if it is new and lined, the bare shell. Stiffness is that of the gross section."""
    ec, analysis, footing = chimney.concrete.ec, chimney.analysis, chimney.foundation
    diameter, bare = g.diameter, weights.bare
    ends, mid = ec * ring_inertia(diameter, g.thickness), ec * ring_inertia(middle(diameter), middle(g.thickness))
    unsound = (1.0 - middle(condition.sound)) * mid if condition else 0.0
    if condition and condition.jacket:
        added, modulus = condition.jacket.thickness, np.nan_to_num(aci318_08.modulus(condition.jacket.fc))
        diameter = diameter + 2.0 * added
        ends = ends + modulus * ring_inertia(diameter, added)
        mid = mid + middle(modulus) * ring_inertia(middle(diameter), middle(added))
    if condition:
        diameter = diameter + 2.0 * condition.fabric.mortar
    beam = Beam.of(g.mesh, ends, mid)

    def stack(loads: Loads, modes: int, state: str = "") -> Stack:
        return Stack(
            beam=beam,
            weights=loads,
            diameter=diameter,
            base_level=np.maximum(footing.thickness - footing.depth, 0.0) if footing else 0.0,
            mode_count=modes,
            modal_rule=analysis.combination,
            damping=analysis.damping,
            state=state,
            foundation=footing,
        )

    whole, axial = bare.plus(weights.lining).plus(weights.jacket), weights.bare_in_shell
    finished = Stage(stack(whole, analysis.modes), axial + weights.lining_in_shell, 1.0 - unsound / mid)
    if not (chimney.built_lining or chimney.liner) or chimney.existing or chimney.standing:
        return finished, None
    return finished, Stage(stack(bare, 2, BEFORE_LINING), axial)
