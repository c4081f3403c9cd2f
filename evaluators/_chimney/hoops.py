"""What the hoops resist: ring bending under wind, and shear."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import detailing, thermal, wind_speed
from stackopt.evaluators._codes.aci307_08.combinations import PHI_HOOP
from stackopt.evaluators._codes.load_cases import LoadCases
from stackopt.evaluators._core.arrays import Array, Mask, Real
from stackopt.evaluators._core.checks import Check, Value, values
from stackopt.evaluators._core.units import (
    FORCE,
    GRADIENT,
    LENGTH,
    LINE_FORCE,
    LINE_MOMENT,
    NUMBER,
    PRESSURE,
    SIZE,
    STEEL_PER_LENGTH,
    STRESS,
)

FACES = ("outer", "inner")
_RING = {"outer": wind_speed.RING_OUTER, "inner": wind_speed.RING_INNER}


@dataclass(frozen=True, eq=False)
class Hoops:
    """A shell and its demands, awaiting its hoops."""

    chimney: Chimney
    g: Geometry
    cases: LoadCases
    gradient: Array

    @cached_property
    def in_top_zone(self) -> Mask:
        return self.g.mesh.reaching(self.g.mesh.height - detailing.top_zone_length(self.g.diameter[:, -1:]))

    @cached_property
    def share(self) -> Array:
        """Of the hoops that counts in ring bending: the top zone of new work has twice what strength needs."""
        return np.where(self.in_top_zone & (not self.chimney.existing), 1.0 / detailing.TOP_HOOP_FACTOR, 1.0)

    @property
    def jacket(self) -> Real:
        """The thickness that a jacket adds."""
        return 0.0

    @cached_property
    def radius(self) -> Array:
        """Of the mean circle of the wall, with any jacket."""
        return self.g.radius + self.jacket / 2.0

    def pressure(self, face: str) -> Array:
        wind = self.cases.wind
        return getattr(wind, f"ring_{face}") if wind else np.zeros_like(self.g.radius)

    def moment(self, face: str) -> Array:
        """Factored ring moment [N·m/m] that puts this face in tension."""
        return self.cases.ring.lateral * _RING[face] * self.pressure(face) * self.radius**2

    def strengths(self, steel: Steel) -> tuple[Array, Array]:
        """f"c(c) and f'y(c)."""
        chimney = self.chimney
        hot = steel.hot(chimney, self.g.thickness, chimney.shell.cover, self.gradient)
        return thermal.hoop_strengths(
            chimney.concrete.strength, chimney.rebar.yield_strength, hot, self.cases.ring.thermal
        )

    def strip(self, steel: Steel, face: str) -> tuple[Array, Array]:
        """The steel [m²/m] in tension when this face is, and its depth [m]."""
        layer = getattr(steel, face)
        area = np.where(steel.central, steel.outer.area, layer.area)
        return area * self.share, steel.depth(layer, self.g.thickness, self.chimney.shell.cover)

    def bending(self, steel: Steel, face: str) -> Check:
        (area, depth), (fc, fy), moment = self.strip(steel, face), self.strengths(steel), self.moment(face)
        return Check(
            name=f"shell.hoop_{face}",
            clause="ACI 307-08 4.2.4 and 5.7; in the top zone half of the steel counts",
            demand=moment,
            capacity=PHI_HOOP * aci318_08.strip_moment(area, depth, fc, fy),
            unit=LINE_MOMENT,
            formula="γW k p r² ≤ φ As fy (d − As fy / (1.7 fc))\nfc and fy are reduced for the drop Tx.",
            values={
                **values(NUMBER, γW=self.cases.ring.lateral, k=_RING[face], φ=PHI_HOOP),
                "p": Value(self.pressure(face), PRESSURE),
                "r": Value(self.radius, LENGTH),
                "As": Value(aci318_08.useful_steel(area, depth, fc, fy), STEEL_PER_LENGTH),
                "d": Value(depth, SIZE),
                **values(STRESS, fc=fc, fy=fy),
                "Tx": Value(self.gradient, GRADIENT),
            },
            z=self.g.z,
            combinations=(self.cases.ring.name,),
            reasons=[(np.isnan(fc + fy), "thermal stress leaves no strength"), (area <= 0.0, "this face has no hoops")],
            sized=not self.chimney.reinforcement,
        )

    @cached_property
    def _net_share(self) -> Array:
        """Of the shear area that openings leave, with the load from its worst side: the integral of sin² θ."""
        g = self.g
        share, cut = np.ones(g.radius.shape), g.opening_at.any(axis=(0, 1))
        beta, turns = g.half_angles[..., cut], np.exp(2j * g.azimuths)[:, None, None]
        share[:, cut] -= (beta.sum(axis=0) + np.abs((0.5 * np.sin(2.0 * beta) * turns).sum(axis=0))) / np.pi
        return share

    @cached_property
    def shear_flow(self) -> Array:
        """Peak of a thin tube [N/m]."""
        return self.cases.strength.shear / (
            np.pi * self.g.radius * np.where(self._net_share > 0.0, self._net_share, np.nan)
        )

    @cached_property
    def concrete_shear(self) -> Array:
        """vc [Pa]."""
        first, case = self.cases.strength.axial_cases()
        stress = self.cases.strength.axial[first] / (self.g.circumference * self.g.thickness)
        return aci318_08.concrete_shear_stress(self.chimney.concrete.strength, stress)[case]

    @cached_property
    def most_steel_shear(self) -> Array:
        """[N/m]."""
        return aci318_08.most_steel_shear_stress(self.chimney.concrete.strength) * self.g.thickness

    def needed_for_shear(self, utilisation: Real = 1.0) -> Array:
        """Hoops [m²/m] of both faces together."""
        beyond = (self.shear_flow / (aci318_08.PHI_SHEAR * utilisation) - self.concrete_shear * self.g.thickness).max(0)
        return np.minimum(beyond, self.most_steel_shear) / aci318_08.shear_yield_strength(
            self.chimney.rebar.yield_strength
        )

    def shear(self, steel: Steel) -> Check:
        g, demands = self.g, self.cases.strength
        fy = aci318_08.shear_yield_strength(self.chimney.rebar.yield_strength)
        return Check(
            name="shell.shear",
            clause="ACI 318-08 11.2 and 11.4, on a thin tube with its net section",
            demand=self.shear_flow,
            capacity=aci318_08.PHI_SHEAR
            * (self.concrete_shear * g.thickness + np.minimum(steel.area * fy, self.most_steel_shear)),
            unit=LINE_FORCE,
            formula="Vu / (π r n) ≤ φ (vc t + min(Ah fy, vmax))\nn: the share of the shear area that openings leave",
            values={
                "Vu": Value(demands.shear, FORCE),
                **values(LENGTH, r=g.radius, t=g.thickness),
                **values(NUMBER, n=self._net_share, φ=aci318_08.PHI_SHEAR),
                **values(STRESS, vc=self.concrete_shear, fy=fy),
                "Ah": Value(steel.area, STEEL_PER_LENGTH),
                "vmax": Value(self.most_steel_shear, LINE_FORCE),
            },
            z=g.z,
            combinations=demands.names,
            where=np.array([bool(c.action) for c in demands.combinations])[:, None, None],
            reasons=[(~(self._net_share > 0.0), "the openings leave no wall to carry shear")],
            sized=not self.chimney.reinforcement,
        )

    def checks(self, steel: Steel) -> list[Check]:
        bending = [self.bending(steel, face) for face in FACES] if self.cases.wind else []
        return [self.shear(steel), *bending] if self.cases.actions else []
