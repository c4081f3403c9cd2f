"""Flexure of a shell with damage, plies or a jacket.

Strain compatibility measures what damage takes and what plies add. Where it would put the whole ring above the
closed form, its result is scaled down to it, so a change of method is never a gain. A jacket's strength is added
to the shell's: it is a ring of its own, with no axial load.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from stackopt.evaluators._chimney.condition import Condition, JacketState
from stackopt.evaluators._chimney.flexure import Flexure
from stackopt.evaluators._chimney.ring_capacity import (
    Capacity,
    Openings,
    Sections,
    gather,
    ring_capacity,
    weakest_by_strain,
)
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci549_4r_13
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._core.arrays import Array, Mask, Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import values
from stackopt.evaluators._core.units import MOMENT, NUMBER
from stackopt.evaluators._mechanics.ring import Ring

_WORKING = """With damage, plies or a jacket, Mn = Ms + Mj. M0 is the whole ring's, with the bars that count.
Ms comes from strain compatibility with the sound share s of the wall and nv plies; with plies, M0 ≤ Ms ≤ 1.5 M0.
Mj is the jacket's own strength, with no axial load."""


@dataclass(frozen=True, eq=False)
class RepairedFlexure(Flexure):
    condition: Condition
    warming: Array  # free thermal strain of the wall between shut-down and running

    def counted(self, steel: Steel) -> Steel:
        c = self.condition
        return c.embedded(c.corroded(steel, c.vertical_loss), self.g.thickness, self.cover)

    @property
    def sound(self) -> Real:
        return self.condition.sound

    def with_fabric(self, ring: Ring, shape: tuple[int, ...], where: Mask) -> Ring:
        """Fabric laid cold is stretched when the wall warms; laid hot, it is slack when the wall cools."""
        fabric, at = self.condition.fabric, partial(gather, shape=shape, where=where)
        limit = np.maximum(fabric.design_strain - np.where(fabric.applied_hot, 0.0, self.warming), 1e-9)
        return ring._replace(
            fabric_stiffness=at(fabric.vertical * fabric.stiffness),
            fabric_limit=at(np.where(fabric.vertical > 0.0, limit, np.inf)),
            fabric_slack=at(np.where(fabric.applied_hot, self.warming, 0.0)),
        )

    def capacity(self, steel: Steel, wanted: Mask | bool = True, replaced: Real = 1.0) -> Capacity:
        g, c, shape = self.g, self.condition, self.axial.shape
        wanted = np.broadcast_to(wanted, shape)
        plied = c.fabric.vertical > 0.0
        counted, shell = self.counted(steel), np.full(shape, np.nan)
        # With its outer bars gone, what is left of the steel lies nearer the axis.
        inner_radius = g.radius + g.thickness / 2.0 - steel.depth(steel.inner, g.thickness, self.cover)
        only_inner = (counted.outer.area == 0.0) & (counted.inner.area > 0.0)
        steel_radius = np.where(only_inner, inner_radius, g.radius)
        altered = wanted & ((c.sound < 1.0) | only_inner | (plied & (self.moment != 0.0)))

        def alter(solved: Mask, sections: Sections, openings: Openings, whole: Array) -> None:
            if not (which := altered[solved]).any():
                return
            where, part, whole = solved & altered, sections.take(which), whole[which]
            ring = part.ring(*(opening[:, which] for opening in openings))
            actual = self.with_fabric(ring, shape, where)._replace(
                outer=ring.inner + gather(c.sound, shape, where) * part.thickness,
                steel_radius=gather(steel_radius, shape, where)[None],
            )
            scale = np.minimum(whole / weakest_by_strain(ring, part.axial), 1.0)
            moment = weakest_by_strain(actual, part.axial) * scale
            gained = aci549_4r_13.limited(moment, whole)
            shell[where] = np.where(gather(plied, shape, where) > 0.0, gained, np.minimum(moment, whole))

        whole = ring_capacity(g, self.sections(steel), wanted, replaced, alter)
        shell = np.where(altered, shell, whole.moment)
        jacket = self._jacket(c.jacket, wanted, replaced) if c.jacket else 0.0
        debonds = altered & plied & (shell <= whole.moment)
        return replace(
            whole,
            moment=shell + jacket,
            values={
                **values(MOMENT, M0=whole.moment, Ms=shell, Mj=jacket),
                **values(NUMBER, s=c.sound, nv=c.fabric.vertical),
            },
            working=_WORKING,
            warnings=[
                (altered, "Damaged and wrapped sections take their strength from strain compatibility."),
                (
                    wanted & (counted.area == 0.0) & (steel.area > 0.0),
                    "In places no vertical bar of the shell counts any more: they have corroded away, or lie outside "
                    "the sound wall. There its own strength in bending comes from its weight alone.",
                ),
                (
                    debonds,
                    "Some plies debond before the shell reaches its own strength, so they add nothing in flexure.",
                ),
            ],
        )

    def _jacket(self, jacket: JacketState, wanted: Mask, replaced: Real) -> Array:
        chimney, g, t = self.chimney, self.g, jacket.thickness
        steel = Steel(jacket.vertical, Bars().layer(), central=True)
        hot = steel.hot(chimney, t, 0.0, self.gradient)
        fc, fy = thermal.vertical_strengths(jacket.fc, chimney.rebar.yield_strength, hot, 0.0, self.thermal_factors)
        es = np.asarray(chimney.rebar.modulus)
        sections = Sections(np.zeros(1), (g.diameter + t) / 2.0, t, steel.area / t, fc, fy, es)
        counts = wanted & (t > 0.0) & jacket.developed
        return np.where(counts, ring_capacity(g, sections, counts, replaced).moment, 0.0)
