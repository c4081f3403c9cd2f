"""Soil-structure interaction of the CFE seismic manual, 2015: a mat and floating piles on a stratum. SI in and out.

An impedance is complex: the stiffness K, plus i times ω C. The restatement stops at the stratum's own frequency.
Above it the soil also radiates energy, which is left out here, so the damping is on the low side.
"""

from dataclasses import dataclass
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import GRAVITY, NUMBER, UNIT_WEIGHT
from stackopt.evaluators._footing.model import Footing, Piles
from stackopt.evaluators._mechanics.contact import plans

Impedance: TypeAlias = NDArray[np.complex128]

EFFECTIVE_SHARE = 0.67  # of the height and of the mass, in the first mode
MOST_FREQUENCY = 2.5  # ηr
LEAST_DAMPING = 0.03
_ITERATIONS = 6


@dataclass(frozen=True, kw_only=True)
class Soil:
    """The stratum's properties, for soil-structure interaction."""

    unit_weight: Annotated[Real, Key("Of the stratum.", UNIT_WEIGHT, 10e3, 28e3)]
    poisson: Annotated[Real, Key("Its Poisson's ratio.", NUMBER, 0.1, 0.49)] = 0.45
    damping: Annotated[Real, Key("Its damping ratio.", NUMBER, 0.01, 0.2)] = 0.05
    pile_group_effect: Annotated[bool, Key("Piles soften one another (Dobry and Gazetas, 1988).")] = True


class Stratum(NamedTuple):
    soil: Soil
    depth: Real
    speed: Real  # of shear waves

    @property
    def shear_modulus(self) -> Real:
        return self.soil.unit_weight * self.speed**2 / GRAVITY


def stiffness_ratio(period: Real, height: float, shear_wave_speed: Real) -> Array:
    """T Hs / (Ts He). Below 2.5 the interaction matters. Eq. 2.74."""
    return array(period) * shear_wave_speed / (4.0 * EFFECTIVE_SHARE * height)


def mat_radii(footing: Footing) -> tuple[Real, Real]:
    """Radii [m] of the circles with the mat's area and with its second moment."""
    plan, half = plans(footing.shape)[0], footing.width / 2.0
    return half * np.sqrt(plan.area / np.pi), half * (4.0 * plan.integrals[2][0] / np.pi) ** 0.25


def mat_impedances(footing: Footing, stratum: Stratum, omega: Real) -> tuple[Impedance, Impedance]:
    """In sway [N/m] and in rocking [N·m/rad], at a frequency [rad/s]."""
    (rh, rr), (soil, hs, vs), df = mat_radii(footing), stratum, footing.depth
    g, nu, zeta = stratum.shear_modulus, soil.poisson, soil.damping
    sway = 8.0 * g * rh / (2.0 - nu) * (1.0 + rh / (2.0 * hs)) * (1.0 + 2.0 * df / (3.0 * rh)) * (1.0 + 1.25 * df / hs)
    rock = 8.0 * g * rr**3 / (3.0 * (1.0 - nu)) * (1.0 + rr / (6.0 * hs)) * (1.0 + 2.0 * df / rr)
    rock = rock * (1.0 + 0.71 * df / hs)

    def impedance(static: Real, eta: Real, k: Real, scale: float, e: Real) -> Impedance:
        below = np.minimum(e, 1.0)
        c = np.where(e <= 1.0, scale * zeta * below / (1.0 - (1.0 - 2.0 * zeta) * below**2), 0.0)
        return np.asarray(static * (k + 1j * eta * c) * (1.0 + 2j * zeta), dtype=np.complex128)

    e, eta_r = omega * 2.0 * hs / (np.pi * vs), omega * rr / vs
    kr = 1.0 - 0.2 * np.minimum(eta_r, MOST_FREQUENCY)
    return (
        impedance(sway, omega * rh / vs, 1.0, 0.65, e),
        impedance(rock, eta_r, kr, 0.5, e / np.sqrt(2.0 * (1.0 - nu) / (1.0 - 2.0 * nu))),
    )


def pile_stiffnesses(piles: Piles, stratum: Stratum) -> tuple[Real, Real, Real]:
    """Static stiffness of one pile: sideways and vertically [N/m], and in rocking [N·m/rad]."""
    es, d = 2.0 * stratum.shear_modulus * (1.0 + stratum.soil.poisson), piles.diameter
    ratio = piles.modulus / es
    return d * es * ratio**0.21, 1.9 * d * es * (piles.length / d) ** 0.67, 0.15 * d**3 * es * ratio**0.75


def group_factors(footing: Footing, piles: Piles, stratum: Stratum, omega: Real) -> tuple[Array, Array]:
    """The group's stiffness over one pile's: in sway, and in rocking [m²]. By the moduli of the interaction factors."""

    def matrix(value: Real) -> Array:
        return array(value).reshape(-1, 1, 1)

    x, y = piles.layout(footing.shape)
    dx, apart = x[:, None] - x, np.hypot(x[:, None] - x, y[:, None] - y)
    own, spacing = apart == 0.0, piles.spacing(footing)
    apart = np.where(own, 1.0, apart)
    distance, lysmer = apart * matrix(spacing), 3.4 * stratum.speed / (np.pi * (1.0 - stratum.soil.poisson))

    def factor(speed: Real) -> Array:
        decay = np.nan_to_num(matrix(stratum.soil.damping * omega / speed))
        return np.where(own, 1.0, np.exp(-decay * distance) / np.sqrt(2.0 * distance / matrix(piles.diameter)))

    vertical = factor(stratum.speed)
    sideways = vertical + (factor(lysmer) - vertical) * (dx / apart) ** 2
    sway = np.linalg.solve(sideways, np.ones_like(x)[:, None]).sum(axis=1)
    return sway, x @ np.linalg.solve(vertical, x[:, None]) * spacing**2


def pile_impedances(footing: Footing, piles: Piles, stratum: Stratum, omega: Real) -> tuple[Impedance, Impedance]:
    """Of the group, in sway [N/m] and in rocking [N·m/rad], at a frequency [rad/s]."""
    (sway, vertical, rock), zeta = pile_stiffnesses(piles, stratum), stratum.soil.damping
    long = np.clip((piles.length / piles.diameter - 15.0) / 35.0, 0.0, 1.0)
    vertical = vertical * (1.0 + long * np.sqrt(omega * piles.diameter / stratum.speed))
    x = piles.layout(footing.shape)[0]
    if stratum.soil.pile_group_effect:
        count, squares = group_factors(footing, piles, stratum, omega)
        rocking = vertical * squares
    else:
        count, rocking = array(x.size), x.size * rock + vertical * (x**2).sum() * piles.spacing(footing) ** 2
    return sway * (count + 1.6j * zeta * x.size), rocking + 0.5j * zeta * rock * x.size


class Flexible(NamedTuple):
    """The first mode on a flexible base."""

    period: Array
    damping: Array  # before the floor of LEAST_DAMPING
    sway: Array  # Kh [N/m]
    rocking: Array  # Kr [N·m/rad]
    frequency: Array  # ηr


def flexible_mode(
    footing: Footing, stratum: Stratum, *, period: Real, damping: Real, weight: Real, height: float
) -> Flexible:
    """From the fixed-base period [s] and damping of a stack of this weight [N] and height [m]."""
    mass, lever = EFFECTIVE_SHARE * weight / GRAVITY, EFFECTIVE_SHARE * height + footing.depth
    longer = array(period)
    for _ in range(_ITERATIONS):
        omega = 2.0 * np.pi / longer
        sway, rocking = mat_impedances(footing, stratum, omega)
        if footing.piles:
            group = pile_impedances(footing, footing.piles, stratum, omega)
            sway, rocking = sway + group[0], rocking + group[1]
        squares = 4.0 * np.pi**2 * mass / sway.real, 4.0 * np.pi**2 * mass * lever**2 / rocking.real
        longer = np.sqrt(period**2 + sum(squares))
    zetas = (part.imag / (2.0 * part.real) for part in (sway, rocking))
    soil = sum(zeta / (1.0 + 2.0 * zeta**2) * square for zeta, square in zip(zetas, squares, strict=True))
    frequency = omega * mat_radii(footing)[1] / stratum.speed
    return Flexible(longer, damping * (period / longer) ** 3 + soil / longer**2, sway.real, rocking.real, frequency)
