"""Ring bending and shear of a shell with damage, plies or a jacket."""

from dataclasses import dataclass, replace

import numpy as np

from stackopt.evaluators._chimney.condition import Condition
from stackopt.evaluators._chimney.hoops import Hoops
from stackopt.evaluators._chimney.repair_checks import creep_rupture
from stackopt.evaluators._chimney.ring_capacity import gather
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08, aci549_4r_13
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._codes.aci307_08.combinations import PHI_HOOP
from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import LINE_FORCE, LINE_MOMENT, MPA, NUMBER, SIZE, STEEL_PER_LENGTH, STRESS

_PHI_PLAIN = 0.60  # ACI 318-08, 9.3.5
_BENDING = """γW k p r² ≤ φ (max(Ms, Mcr) + Mf + Mj)
Ms = As fy (d − As fy / (1.7 fc))
fc and fy are reduced for the drop Tx. As is what is left, bonded and inside the sound wall.
Mcr is the sound wall's cracking moment, 0.62 √fc (s t)² / 6 in MPa, times 0.60 / φ for plain concrete. It counts
only where damage or a missing layer has taken the steel's lever arm, and never above the whole wall's Ms.
Mf is what the plies add, and Mj the jacket."""
_SHEAR = """Vu / (π r n) ≤ φ (vc s t + min(Ah fy + vf, vmax) + vj)
n: the share of the shear area that openings leave; s: the sound share of the wall
vf = nh Af Ef (εfv − εT), at most half of the strength without plies; vj is the jacket's concrete and hoops."""


def cracking_moment(fc: Real, thickness: Real) -> Array:
    """[N·m/m] of a plain strip, with the modulus of rupture of ACI 318-08, 9.5.2.3."""
    return 0.62 * np.sqrt(array(fc) * MPA) * thickness**2 / 6.0


@dataclass(frozen=True, eq=False)
class RepairedHoops(Hoops):
    condition: Condition
    warming: Array  # free thermal strain of the wall between shut-down and running
    found: Findings

    @property
    def jacket(self) -> Real:
        return self.condition.jacket_thickness

    def _left(self, steel: Steel) -> Steel:
        return self.condition.corroded(steel, self.condition.hoop_loss)

    def _counted(self, steel: Steel) -> Steel:
        c = self.condition
        embedded = c.embedded(self._left(steel), self.g.thickness, self.chimney.shell.cover)
        outer, inner = (layer._replace(area=layer.area * c.bonded) for layer in (embedded.outer, embedded.inner))
        return Steel(outer, inner, steel.central)

    def bending(self, steel: Steel, face: str) -> Check:
        c, t, left = self.condition, self.g.thickness, self._left(steel)
        whole = super().bending(left, face)
        (fc, fy), (area, depth) = self.strengths(left), self.strip(self._counted(steel), face)
        if face == "inner":  # the compressed face is the one that has gone
            depth = np.maximum(depth - (1.0 - c.sound) * t, 0.0)
        by_steel = np.where(depth > 0.0, aci318_08.strip_moment(area, depth, fc, fy), 0.0 * fc * fy)
        # Fewer hoops restrain the wall less, which raises the hot f'c. Corrosion must not pass for a gain.
        plain = cracking_moment(self.strengths(steel)[0], c.sound * t) * _PHI_PLAIN / PHI_HOOP
        # With no hoops at all, nothing holds a wall that the heat alone has cracked.
        heat = self.chimney.concrete.ec * thermal.EXPANSION * self.gradient * t**2 / 12.0
        plain = np.where((steel.area == 0.0) & (heat > cracking_moment(fc, t)), 0.0, plain)
        unreinforced = (self.strip(steel, face)[0] == 0.0) & self.chimney.existing
        weakened = (c.sound < 1.0) | ~c.bonded
        cracking = np.where(unreinforced, plain, np.where(weakened, np.minimum(plain, whole.capacity / PHI_HOOP), 0.0))
        own = np.maximum(by_steel, cracking)
        self.found.warn(
            "Where the hoops have no lever arm left, ring bending relies on the cracking moment of the sound wall. "
            "That is brittle, and is lost if the wall is already cracked vertically.",
            cracking > by_steel,
        )
        plies = self._plies(area, depth, fc, fy, own) if face == "outer" else np.zeros_like(own)
        jacket = self._jacket_moment()
        self.found.warn(
            "The temperature drop alone is enough to crack the wall on whose cracking moment ring bending relies. "
            "Inspect it for vertical cracks, or grout it.",
            (cracking > by_steel)
            & (heat * c.sound > cracking_moment(self.chimney.concrete.strength, t))
            & (whole.demand > PHI_HOOP * (by_steel + jacket)),
        )
        return replace(
            whole,
            capacity=PHI_HOOP * (own + plies + jacket),
            formula=_BENDING,
            values={
                **whole.values,
                **values(LINE_MOMENT, Ms=by_steel, Mcr=cracking, Mf=plies, Mj=jacket),
                "As": Value(np.nan_to_num(aci318_08.useful_steel(area, depth, fc, fy)), STEEL_PER_LENGTH),
                **values(SIZE, d=depth, t=t),
                "s": Value(c.sound),
            },
            reasons=[*whole.reasons[:1], (True, "no hoop steel is left on this face")],
        )

    def _wrapped(self, area: Array, depth: Array, fc: Array, fy: Array) -> aci549_4r_13.Strip:
        """The wall at each station, with its outer face in tension."""
        fabric = self.condition.fabric
        return aci549_4r_13.Strip(
            steel=area,
            depth=depth,
            fabric_depth=self.g.thickness,
            fabric_stiffness=fabric.hoop * fabric.stiffness,
            fabric_strain=fabric.design_strain - np.where(fabric.applied_hot, 0.0, self.warming),
            substrate_strain=np.where(fabric.applied_hot, self.warming, 0.0),
            fc=fc,
            ec=array(self.chimney.concrete.ec),
            fy=fy,
            es=array(self.chimney.rebar.modulus),
        )

    def _plies(self, area: Array, depth: Array, fc: Array, fy: Array, own: Array) -> Array:
        """What hoop plies add to the nominal moment, at the strip's φ."""
        wall, gain = self._wrapped(area, depth, fc, fy), np.zeros_like(own)
        if not (where := (wall.fabric_stiffness > 0.0) & (wall.fabric_strain > 0.0) & (own > 0.0)).any():
            return gain
        strip = aci549_4r_13.Strip._make(gather(part, own.shape, where) for part in wall)
        state = aci549_4r_13.strip_strength(strip)
        phi = aci549_4r_13.flexure_phi(state.steel_strain, strip.fy / strip.es)
        nominal = aci549_4r_13.limited(state.steel_moment + state.fabric_moment, own[where])
        gain[where] = np.fmax(nominal * phi / PHI_HOOP - own[where], 0.0)
        return gain

    def _service(self, steel: Steel) -> list[Check]:
        """Stresses of hoops and hoop plies under the unfactored ring moment."""
        fabric, (fc, fy) = self.condition.fabric, self.strengths(self._left(steel))
        wall = self._wrapped(*self.strip(self._counted(steel), "outer"), fc, fy)
        moment, plied = self.moment("outer") / self.cases.ring.lateral, fabric.hoop > 0.0
        hot = wall._replace(ec=wall.ec * np.sqrt(fc / self.chimney.concrete.strength))
        in_steel, stretch = aci549_4r_13.strip_service(hot, moment)
        place, load = {"z": self.g.z, "combinations": ("T + W",)}, values(LINE_MOMENT, M=moment)
        return [
            at_most(
                "frcm.hoop_steel_service",
                aci549_4r_13.GUIDE,
                "fss ≤ 0.80 fy\nfss: stress of the hoops in the cracked elastic wall under the ring moment M",
                np.maximum(in_steel, 0.0) * wall.es,
                aci549_4r_13.SERVICE_STEEL_SHARE * fy,
                STRESS,
                values={**load, "As": Value(wall.steel, STEEL_PER_LENGTH), "fy": Value(fy, STRESS)},
                where=plied & (wall.steel > 0.0),
                **place,
            ),
            creep_rupture("frcm.hoop_creep_rupture", fabric, stretch, self.warming, load, where=plied, **place),
        ]

    def checks(self, steel: Steel) -> list[Check]:
        plied = self.cases.wind and any(repair.frcm for repair in self.chimney.repairs)
        return super().checks(steel) + (self._service(steel) if plied else [])

    def _jacket_moment(self) -> Real:
        if (jacket := self.condition.jacket) is None:
            return 0.0
        steel, t = Steel(jacket.hoop, Bars().layer(), central=True), jacket.thickness
        hot = steel.hot(self.chimney, t, 0.0, self.gradient)
        fc, fy = thermal.hoop_strengths(jacket.fc, self.chimney.rebar.yield_strength, hot, self.cases.ring.thermal)
        return np.where(t > 0.0, aci318_08.strip_moment(steel.area, t / 2.0, fc, fy), 0.0)

    def shear(self, steel: Steel) -> Check:
        c, g, fabric, strength = self.condition, self.g, self.condition.fabric, self.chimney.concrete.strength
        counted, wall = self._counted(steel), c.sound * g.thickness
        fy = aci318_08.shear_yield_strength(self.chimney.rebar.yield_strength)
        vc = aci318_08.concrete_shear_stress(strength, self.cases.strength.axial / (g.circumference * wall))
        most = self.most_steel_shear * c.sound
        bare = vc * wall + np.minimum(counted.area * fy, most)
        # Laid cold, the fabric has spent this much strain. Laid hot, cracks open by as much before it works.
        strain = np.maximum(fabric.shear_strain - self.warming, 0.0)
        plies = np.minimum(fabric.hoop * fabric.stiffness * strain, aci549_4r_13.MOST_GAIN * bare)
        jacket: Real = 0.0
        if c.jacket:
            t, fc = c.jacket.thickness, c.jacket.fc
            hoops = np.minimum(c.jacket.hoop.area * fy, aci318_08.most_steel_shear_stress(fc) * t)
            jacket = np.where(t > 0.0, aci318_08.concrete_shear_stress(fc) * t + hoops, 0.0)
        whole = super().shear(counted)
        return replace(
            whole,
            capacity=aci318_08.PHI_SHEAR * (vc * wall + np.minimum(counted.area * fy + plies, most) + jacket),
            formula=_SHEAR,
            values={
                **whole.values,
                **values(LINE_FORCE, vf=plies, vmax=most, vj=jacket),
                **values(NUMBER, s=c.sound, nh=fabric.hoop, εT=self.warming),
                "vc": Value(vc, STRESS),
            },
        )
