"""Buckling of unstiffened cylinders. EN 1993-1-6:2007, 8.5 and Annex D. Lengths in m, stresses in Pa.

Short cylinders are stronger in compression and shear than the formulas of medium length, which are used for them.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.checks import Check, Value, values
from stackopt.evaluators._core.units import LENGTH, NUMBER, SIZE, STRESS

Fabrication: TypeAlias = Literal["A", "B", "C"]

GAMMA_M1 = 1.1
FREE_TOP = 0.6  # Cθ with one end clamped and the other free: the least of any cylinder that can stand
OPEN_TOP_SUCTION = 0.6  # −cpi in a chimney, EN 1991-1-4 7.2.9
_QUALITY = {"A": 40.0, "B": 25.0, "C": 16.0}  # Q
_IMPERFECTION = {"A": 0.75, "B": 0.65, "C": 0.50}  # α in hoop compression and in shear

UNCONFIRMED = (
    "EN 1993-1-6 Annex D: fabrication classes A and C, the factors for pinned and free ends, and the suction inside "
    "an open top."
)


class Buckling(NamedTuple):
    critical: Array
    reduction: Array  # χ
    design: Array


def _buckling(critical: Array, strength: Real, imperfection: Real, squash_limit: float) -> Buckling:
    slenderness, plastic_limit = np.sqrt(strength / critical), np.sqrt(imperfection / 0.4)
    inelastic = np.minimum(1.0 - 0.6 * (slenderness - squash_limit) / (plastic_limit - squash_limit), 1.0)
    reduction = np.where(slenderness < plastic_limit, inelastic, imperfection / slenderness**2)
    return Buckling(critical, reduction, reduction * strength / GAMMA_M1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Cylinder:
    """A length of shell between rings or ends."""

    radius: Real  # of the middle surface
    thickness: Real
    length: Real
    yield_strength: Real
    modulus: Real
    fabrication: Fabrication

    @property
    def _omega(self) -> Array:
        return self.length / np.sqrt(self.radius * positive(self.thickness))

    @property
    def _thinness(self) -> Array:
        return self.radius / positive(self.thickness)

    def axial(self) -> Buckling:
        """D.1.2, with Cxb = 1 as for pinned ends."""
        c_x = np.clip(1.0 + 0.2 * (1.0 - 2.0 * self._omega / self._thinness), 0.6, 1.0)
        imperfection = 0.62 / (1.0 + 1.91 * (np.sqrt(self._thinness) / _QUALITY[self.fabrication]) ** 1.44)
        return _buckling(0.605 * self.modulus * c_x / self._thinness, self.yield_strength, imperfection, 0.2)

    def hoop(self, c_theta: float = FREE_TOP) -> Buckling:
        """D.1.3. NaN for a short cylinder, which has other factors."""
        reach, thinness = self._omega / c_theta, self._thinness
        long = (0.275 + 2.03 * (thinness / reach) ** 4) / thinness**2
        critical = self.modulus * np.where(reach > 1.63 * thinness, long, 0.92 / (reach * thinness))
        critical = np.where(reach >= 20.0, critical, np.nan)
        return _buckling(critical, self.yield_strength, _IMPERFECTION[self.fabrication], 0.4)

    def shear(self) -> Buckling:
        """D.1.4."""
        omega, thinness = self._omega, self._thinness
        c_tau = np.where(omega > 8.7 * thinness, np.sqrt(omega / thinness) / 3.0, 1.0)
        critical = 0.75 * self.modulus * c_tau / (thinness * np.sqrt(omega))
        return _buckling(critical, self.yield_strength / np.sqrt(3.0), _IMPERFECTION[self.fabrication], 0.4)

    def wind_hoop_stress(self, pressure: Real, c_theta: float = FREE_TOP) -> Array:
        """Under the uniform pressure that stands for a greatest wind pressure [Pa], and its suction. D.1.3.2."""
        k_w = np.clip(0.46 * (1.0 + 0.1 * np.sqrt(c_theta * self._thinness / self._omega)), 0.65, 1.0)
        return (k_w + OPEN_TOP_SUCTION) * pressure * self._thinness


def buckling_check(
    name: str, wall: Cylinder, thinnest: Cylinder, *, axial: Array, shear: Array, pressure: Real, **options: Any
) -> Check:
    """Expressions 8.18 and 8.19, for design stresses with compression positive, and a design wind pressure.

    A hoop buckle spans all courses, so the `thinnest` one stands for the whole length there.
    """
    x, theta, tau = wall.axial(), thinnest.hoop(), wall.shear()
    axial, hoop = np.maximum(axial, 0.0), thinnest.wind_hoop_stress(pressure)
    u_x, u_theta, u_tau = axial / x.design, hoop / theta.design, shear / tau.design
    interaction = (
        u_x ** (1.25 + 0.75 * x.reduction)
        + u_theta ** (1.25 + 0.75 * theta.reduction)
        - (x.reduction * theta.reduction) ** 2 * u_x * u_theta
        + u_tau ** (1.75 + 0.25 * tau.reduction)
    )
    return Check(
        name=name,
        clause="EN 1993-1-6 8.5.3 and Annex D: axial, hoop and shear buckling",
        demand=np.maximum(np.maximum(u_x, u_theta), np.maximum(u_tau, interaction)),
        capacity=1.0,
        unit=NUMBER,
        formula="max(ux, uθ, uτ, ux^kx + uθ^kθ − (χx χθ)² ux uθ + uτ^kτ) ≤ 1\n"
        "ux = σx / σxRd, uθ = σθ / σθRd, uτ = τ / τRd\n"
        "kx = 1.25 + 0.75 χx, kθ = 1.25 + 0.75 χθ, kτ = 1.75 + 0.25 χτ",
        values={
            **values(STRESS, σx=axial, σxRd=x.design, σθ=hoop, σθRd=theta.design, τ=shear, τRd=tau.design),
            **values(NUMBER, χx=x.reduction, χθ=theta.reduction, χτ=tau.reduction),
            "r": Value(wall.radius, LENGTH),
            "t": Value(wall.thickness, SIZE),
        },
        **options,
    )


def yield_check(name: str, *, axial: Array, shear: Array, strength: Real, **options: Any) -> Check:
    """6.2.1, with the greatest membrane stresses of the section taken at one point."""
    return Check(
        name=name,
        clause="EN 1993-1-6 6.2.1: von Mises stress",
        demand=np.sqrt(axial**2 + 3.0 * shear**2),
        capacity=strength,
        unit=STRESS,
        formula="√(σx² + 3 τ²) ≤ fyd\nσx = |N| / A + M / W",
        values=values(STRESS, σx=axial, τ=shear, fyd=strength),
        **options,
    )
