"""Temperature drop through the wall, thermal stresses and reduced strengths. ACI 307-08, chapter 6. SI."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array, positive
from stackopt.evaluators._core.units import BTU_FILM, INCH, ZERO_CELSIUS

EXPANSION = 6.5e-6 * 1.8  # 1/K
CONCRETE_CONDUCTIVITY = 12.0 * BTU_FILM * INCH
OUTER_FILM = 12.0 * BTU_FILM
VENTILATED_SHARE = 0.5  # rq: heat that reaches the shell over heat that passes the lining
LEAST_VENTILATED_GAP = 0.10  # m, for that share to hold


def gap_coefficient(gas_temperature: Real, *, ventilated: bool) -> Array:
    """Ks or Kr [W/(m²·K)] across an air gap, from the gas temperature [K]; NaN at or below 0 °F. ACI 307-08, 6.2."""
    fahrenheit = (array(gas_temperature) - ZERO_CELSIUS) * 1.8 + 32.0
    return positive(fahrenheit) / (150.0 if ventilated else 120.0) * BTU_FILM


def inner_resistance(
    kind: str,
    shell_bore: Array,
    gas_film: Real,
    lining: Real = 0.0,
    lining_conductivity: Real = 1.0,
    gap: Real = 0.0,
    across_gap: Real = 1.0,
) -> Array:
    """From the gas to the inner face of the shell: resistance over diameter [m·K/W]. ACI 307-08, 6.2.

    Args:
        kind: none, bonded, insulated, unventilated-gap or ventilated-gap.
        lining: Its thickness [m].
        across_gap: Conductivity of the insulation [W/(m·K)], or Kr or Ks of an air gap [W/(m²·K)].
    """
    if kind == "none":
        return 1.0 / (gas_film * shell_bore)
    gap_mean, lining_mean = shell_bore - gap, shell_bore - 2.0 * gap - lining
    through = 1.0 / (gas_film * positive(lining_mean - lining)) + lining / (lining_conductivity * lining_mean)
    if kind == "ventilated-gap":
        return through / VENTILATED_SHARE + 1.0 / (across_gap * gap_mean)
    if kind == "unventilated-gap":
        return through + 1.0 / (across_gap * lining_mean)
    return through + gap / (across_gap * gap_mean)


def drop_shares(
    inner: Array, outer_diameter: Array, thickness: Array, conductivity: Real, outer_film: Real
) -> tuple[Array, Array]:
    """The shares of the drop from gas to air that occur in the wall, and outside it. ACI 307-08, 6.2."""
    wall, outer = thickness / (conductivity * (outer_diameter - thickness)), 1.0 / (outer_film * outer_diameter)
    whole = inner + wall + outer
    return wall / whole, outer / whole


class Stresses(NamedTuple):
    """Unfactored stresses [Pa] from the drop through the wall."""

    depth: Array  # c: of the neutral axis from the inner face, over the thickness
    concrete: Array  # compression at the inner face
    outer_steel: Array  # tension
    inner_steel: Array  # compression; negative is tension


def stresses(gradient: Real, outer_ratio: Real, gamma1: Real, gamma2: Real, ec: Real, es: Real) -> Stresses:
    """Vertical or hoop stresses under a drop Tx [K]. ACI 307-08, 6.2 and 6.3.

    Args:
        outer_ratio: Area of the outer layer over that of the concrete.
        gamma1: Inner over outer steel area.
        gamma2: From the inner face to the centre of the outer layer, over the thickness.
    """
    rho_n = array(outer_ratio) * es / ec
    both = rho_n * (gamma1 + 1.0)
    c = np.sqrt(both**2 + 2.0 * rho_n * (gamma2 + gamma1 * (1.0 - gamma2))) - both
    strain = EXPANSION * gradient
    return Stresses(c, strain * c * ec, strain * (gamma2 - c) * es, strain * (c - 1.0 + gamma2) * es)


def vertical_strengths(fc: Real, fy: Real, hot: Stresses, gamma1: Real, factor: Real) -> tuple[Array, Array]:
    """f"c(v) and f'y(v) [Pa], never above the cold values, and NaN where nothing is left. ACI 307-08, 5.5."""
    steel = np.maximum(hot.outer_steel - gamma1 * hot.inner_steel, 0.0) / (1.0 + gamma1)
    return positive(fc - factor * hot.concrete), positive(fy - factor * steel)


def hoop_strengths(fc: Real, fy: Real, hot: Stresses, factor: Real) -> tuple[Array, Array]:
    """f"c(c) and f'y(c) [Pa], never above the cold values, and NaN where nothing is left. ACI 307-08, 5.7."""
    return positive(fc - factor * hot.concrete), positive(fy - factor * np.maximum(hot.outer_steel, 0.0))
