"""Axial load and bending of the shell, under every combination at every station."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.ring_capacity import Capacity, Sections, ring_capacity
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._codes.aci307_08.combinations import PHI_VERTICAL
from stackopt.evaluators._codes.aci307_08.ring_strength import Solution
from stackopt.evaluators._codes.load_cases import UNSTABLE, Demands
from stackopt.evaluators._codes.loads import factors
from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array
from stackopt.evaluators._core.checks import Check, Value, Working, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import ANGLE, AREA, FORCE, GRADIENT, LENGTH, MOMENT, NUMBER, STRESS

_FORMULA = """Mu ≤ φ Mn, both about the axis of the shell
Mn = r² t fc (K1 cos α + K2), where α solves K1(α) = Pu / (r t fc)
K1(α) = 1.7 Q (τ − β) + 2 εm Ke ω Q1 + 2 ω (μ + ψ − π); Q is the code's fit in α and t / r, 0.89 above 35°
K2 = 1.7 Q R + εm Ke ω Q2 + 2 ω K
R = sin τ − (τ − β) cos α − sin β. This and K1(α) hold with no opening, or one that lies inside the block
Q1 = (sin ψ − sin μ − (ψ − μ) cos α) / (1 − cos α)
Q2 = ((ψ − μ) (1 + 2 cos² α) + (sin 2ψ − sin 2μ) / 2 − 4 cos α (sin ψ − sin μ)) / (1 − cos α)
K = sin ψ + sin μ + (π − ψ − μ) cos α
cos τ = 1 − β1 (1 − cos α); cos ψ and cos μ = cos α ∓ (1 − cos α) / (εm Ke), within ±1
εm = min(0.003, 0.07 (1 − cos α) / (1 + cos α)); ω = ρ fy / fc; Ke = Es / fy
fc and fy are reduced for the drop Tx. Mu is the first-order M1 with P-Δ.
Where α is not given, Mn comes from strain compatibility."""


def _by_case(value: Real, case: Index) -> Real:
    return array(value)[case] if np.ndim(value) == 3 else value


@dataclass(frozen=True, eq=False)
class Flexure:
    """A shell and its demands, awaiting its vertical bars. Arrays are (axial cases, designs, stations)."""

    chimney: Chimney
    g: Geometry
    demands: Demands
    gradient: Array
    cover: Real  # to the vertical bars
    rough: bool = field(default=False, kw_only=True)  # see `ring_capacity`

    @cached_property
    def _cases(self) -> tuple[Index, Index]:
        return self.demands.axial_cases()

    @cached_property
    def axial(self) -> Array:
        axial = self.demands.axial[self._cases[0]]
        return np.broadcast_to(axial, (len(axial), *self.g.radius.shape))

    @cached_property
    def moment(self) -> Array:
        """The greatest factored moment of each axial case."""
        first, case = self._cases
        greatest = self.demands.moment[first]
        for row, moment in zip(case, self.demands.moment, strict=True):
            np.maximum(greatest[row], moment, out=greatest[row])
        return greatest

    @property
    def thermal_factors(self) -> Array:
        return factors(self.demands.combinations, "thermal")[self._cases[0]]

    @property
    def sound(self) -> Real:
        """The share of the wall that counts."""
        return 1.0

    def counted(self, steel: Steel) -> Steel:
        """The bars that count."""
        return steel

    def sections(self, steel: Steel) -> Sections:
        chimney, g, steel, factor = self.chimney, self.g, self.counted(steel), self.thermal_factors
        hot = steel.hot(chimney, g.thickness, self.cover, self.gradient)
        fc, fy = thermal.vertical_strengths(
            chimney.concrete.strength, chimney.rebar.yield_strength, hot, steel.gamma1, factor
        )
        return Sections(
            self.axial, g.radius, g.thickness, steel.area / g.thickness, fc, fy, array(chimney.rebar.modulus)
        )

    def capacity(self, steel: Steel, wanted: Mask | bool = True, replaced: Real = 1.0) -> Capacity:
        wanted = np.broadcast_to(wanted, self.axial.shape)
        return ring_capacity(self.g, self.sections(steel), wanted, replaced, rough=self.rough)

    def check(self, steel: Steel, replaced: Real, found: Findings) -> None:
        g, demands, case = self.g, self.demands, self._cases[1]
        # Compression alone is the business of shell.axial, but the base always shows its capacity.
        bent = (self.moment != 0.0) | (self.axial < 0.0) | (g.z == 0.0)
        sections, capacity = self.sections(steel), self.capacity(steel, bent, replaced)
        nominal = capacity.moment[case]
        found.checks.append(
            Check(
                name="shell.flexure",
                clause="ACI 307-08 5.5",
                demand=demands.moment,
                capacity=PHI_VERTICAL * nominal,
                unit=MOMENT,
                formula=f"{_FORMULA}\n{capacity.working}".strip(),
                values=Working(partial(self._working, sections, capacity)),
                z=g.z,
                combinations=demands.names,
                where=(demands.moment != 0.0) | (demands.axial < 0.0) | (g.z == 0.0),
                reasons=[
                    (np.isnan(g.solid_share), "an opening is wider than the shell"),
                    (np.isnan(sections.fc + sections.fy)[case], "thermal stress leaves no strength"),
                    (np.isnan(nominal) | (nominal <= 0.0), "the axial load alone exceeds the section"),
                    (np.isnan(demands.moment), UNSTABLE),
                ],
                sized=not self.chimney.reinforcement,
            )
        )
        found.warn(
            "At some sections ACI 307's closed form does not hold, or is too strong. Their strength comes from strain "
            "compatibility.",
            ~capacity.closed_form & np.isfinite(capacity.moment),
        )
        found.warnings += capacity.warnings
        found.checks.append(self._axial(self.counted(steel), sections))
        found.interaction = partial(self._interaction, steel, replaced)

    def _working(self, sections: Sections, capacity: Capacity) -> dict[str, Value]:
        g, demands, case = self.g, self.demands, self._cases[1]
        fc, terms = sections.fc[case], Solution(*(term[case] for term in capacity.terms))
        return {
            **values(MOMENT, Mu=demands.moment, M1=demands.first_order, Mn=capacity.moment[case]),
            "Pu": Value(demands.axial, FORCE),
            **values(LENGTH, r=g.radius, t=g.thickness),
            **values(STRESS, fc=fc, fy=sections.fy[case], Es=sections.es),
            "Tx": Value(self.gradient, GRADIENT),
            **values(ANGLE, α=terms.alpha, τ=terms.tau, ψ=terms.psi, μ=terms.mu, β=capacity.half_angle),
            **values(NUMBER, φ=PHI_VERTICAL, ρ=sections.ratio, εm=terms.strain, β1=aci318_08.beta1(fc)),
            **values(NUMBER, Q=terms.q, R=terms.r_bar, Q1=terms.q1, Q2=terms.q2),
            **values(NUMBER, K=terms.k, K1=terms.k1, K2=terms.k2),
            **{name: Value(_by_case(v.value, case), v.unit) for name, v in capacity.values.items()},
        }

    def _interaction(self, steel: Steel, replaced: Real, row: int, station: int, axial: Array) -> Array:
        """φMn of the first design at one station, under one combination's temperature, at each axial load."""
        demands = self.demands.rows([row] * axial.size)
        combinations = [replace(c, dead=float(n)) for n, c in enumerate(demands.combinations)]  # so each is solved
        loads = axial[:, None, None] + np.zeros_like(self.g.radius)
        varied = replace(
            self, demands=replace(demands, combinations=combinations, axial=loads, moment=loads * 0.0 + 1.0)
        )
        wanted = np.zeros(loads.shape, dtype=bool)
        wanted[:, 0, station] = True
        with np.errstate(all="ignore"):
            return PHI_VERTICAL * varied.capacity(steel, wanted, replaced).moment[:, 0, station]

    def _axial(self, steel: Steel, sections: Sections) -> Check:
        g, demands, case = self.g, self.demands, self._cases[1]
        net = g.circumference * g.solid_share
        concrete, bars = net * g.thickness * self.sound, net * steel.area
        return Check(
            name="shell.axial",
            clause="safeguard beyond the code: the cap of ACI 318-08 10.3.6.2, on the net section",
            demand=np.maximum(demands.axial, 0.0),
            capacity=aci318_08.most_axial_load(concrete, bars, sections.fc, sections.fy)[case],
            unit=FORCE,
            formula="Pu ≤ 0.80 φ (0.85 fc (Ac − As) + fy As)",
            values=Working(
                lambda: {
                    "Pu": Value(demands.axial, FORCE),
                    "φ": Value(aci318_08.PHI_AXIAL),
                    **values(AREA, Ac=concrete, As=bars),
                    **values(STRESS, fc=sections.fc[case], fy=sections.fy[case]),
                }
            ),
            z=g.z,
            combinations=demands.names,
        )
