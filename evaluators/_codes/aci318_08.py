"""Clauses of ACI 318-08 for strips, shear, corbels and bar lengths. SI in and out; the fits are in psi.

Strips, corbels and minimum footing steel follow Barreno López (2014). The rest is unconfirmed.
"""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array, positive
from stackopt.evaluators._core.units import INCH, MPA, PSI

PHI_FLEXURE = 0.90
PHI_SHEAR = 0.75
PHI_AXIAL = 0.65
SHEAR_MOMENT_SHARE = 0.4  # γv of a circular perimeter
CORBEL_FRICTION = 1.4
CORBEL_TENSION = 0.2  # horizontal over vertical load
MOST_COLUMN_RATIO = 0.08
LEAST_STRENGTH = 2500.0 * PSI
LEAST_BURIED_COVER = 0.050  # 2 in, as metric practice states it; concrete cast against earth needs 3 in
_MOST_SHEAR_YIELD = 420.0 * MPA


def root_strength(fc: Real) -> Array:
    """√f'c as a stress [Pa], at most 100 psi. ACI 318-08, 11.1.2."""
    return np.minimum(np.sqrt(array(fc) / PSI), 100.0) * PSI


def modulus(fc: Real) -> Array:
    """Ec [Pa] of normal-weight concrete. ACI 318-08, 8.5.1."""
    return 57000.0 * np.sqrt(array(fc) / PSI) * PSI


def beta1(fc: Real) -> Array:
    """Depth of the stress block over that of the neutral axis. ACI 318-08, 10.2.7.3."""
    return np.clip(0.85 - 0.05 * (array(fc) / PSI - 4000.0) / 1000.0, 0.65, 0.85)


def useful_steel(area: Real, depth: Real, fc: Real, fy: Real) -> Array:
    """The steel [m²/m] of a strip that counts: no more than keeps it tension-controlled. ACI 318-08, 10.3.4."""
    return np.minimum(area, 0.375 * 0.85 * beta1(fc) * fc * positive(depth) / fy)


def strip_moment(area: Real, depth: Real, fc: Real, fy: Real) -> Array:
    """Mn [N·m/m] of a strip with one layer of steel [m²/m] at a depth [m]. ACI 318-08, 10.2."""
    force = useful_steel(area, depth, fc, fy) * fy
    return force * (depth - force / (1.7 * fc))


def strip_steel(moment: Real, depth: Real, fc: Real, fy: Real) -> Array:
    """Steel [m²/m] that gives a strip this Mn [N·m/m]. Past the strip's limit it keeps growing, and is not enough."""
    block = np.sqrt(np.maximum(1.0 - array(moment) / (0.425 * fc * positive(depth) ** 2), 0.25))
    return 2.0 * moment / (fy * depth * (1.0 + block))


def most_axial_load(concrete_area: Real, steel_area: Real, fc: Real, fy: Real) -> Array:
    """φPn,max [N] of a tied member. ACI 318-08, 10.3.6.2."""
    return 0.80 * PHI_AXIAL * (0.85 * array(fc) * (concrete_area - steel_area) + fy * steel_area)


def concrete_shear_stress(fc: Real, axial_stress: Real = 0.0) -> Array:
    """vc [Pa] in one-way shear under a mean axial stress [Pa, compression positive]. ACI 318-08, 11.2."""
    psi = array(axial_stress) / PSI
    return 2.0 * root_strength(fc) * np.maximum(1.0 + np.where(psi > 0.0, psi / 2000.0, psi / 500.0), 0.0)


def shear_yield_strength(fy: Real) -> Array:
    """The yield strength [Pa] that counts in shear. ACI 318-08, 11.4.2."""
    return np.minimum(fy, _MOST_SHEAR_YIELD)


def most_steel_shear_stress(fc: Real) -> Array:
    """The most [Pa] that reinforcement may add to vc. ACI 318-08, 11.4.7.9."""
    return 8.0 * root_strength(fc)


def punching_stress(fc: Real, depth: Real, perimeter: Real) -> Array:
    """vc [Pa] on a circular perimeter [m] in a slab of this effective depth [m]. ACI 318-08, 11.11.2.1."""
    return np.minimum(4.0, 40.0 * array(depth) / perimeter + 2.0) * root_strength(fc)


def least_beam_steel(depth: Real, fc: Real, fy: Real) -> Array:
    """Least tension steel [m²/m] of a beam. ACI 318-08, 10.5.1."""
    return np.maximum(200.0 * PSI, 3.0 * root_strength(fc)) / fy * depth


def least_slab_steel(thickness: Real, fy: Real) -> Array:
    """Least steel [m²/m] of a slab. ACI 318-08, 7.12.2.1 and 10.5.4."""
    return np.where(array(fy) < 400.0 * MPA, 0.0020, 0.0018) * thickness


def development_length(diameter: Real, fc: Real, fy: Real) -> Array:
    """ld [m] of a straight bar in tension. ACI 318-08, 12.2.2, with the rule for large bars used for all."""
    return np.maximum(fy / (20.0 * root_strength(fc)) * diameter, 12.0 * INCH)


def lap_length(diameter: Real, fc: Real, fy: Real) -> Array:
    """Class B lap [m]. ACI 318-08, 12.15.1."""
    return 1.3 * development_length(diameter, fc, fy)


def hook_length(diameter: Real, fc: Real, fy: Real) -> Array:
    """ldh [m] of a standard hook. ACI 318-08, 12.5."""
    return np.maximum(np.maximum(0.02 * fy / root_strength(fc), 8.0) * diameter, 6.0 * INCH)


def corbel_shear_limit(depth: Real, fc: Real) -> Array:
    """Greatest Vn [N/m] of a corbel of this effective depth [m]. ACI 318-08, 11.8.3.2.1."""
    return np.minimum(np.minimum(0.2 * array(fc), 480.0 * PSI + 0.08 * fc), 1600.0 * PSI) * depth


class CorbelSteel(NamedTuple):
    """Areas [m²/m]."""

    friction: Array  # Avf
    tension: Array  # An
    flexure: Array  # Af
    primary: Array  # Asc
    ties: Array  # Ah


def corbel_steel(shear: Real, span: Real, height: Real, depth: Real, fc: Real, fy: Real) -> CorbelSteel:
    """Steel of a corbel under a factored load [N/m] at a shear span [m]. ACI 318-08, 11.8.3 to 11.8.5."""
    shear = array(shear)
    friction = shear / (PHI_SHEAR * shear_yield_strength(fy) * CORBEL_FRICTION)
    tension = CORBEL_TENSION * shear / (PHI_SHEAR * fy)
    flexure = shear * (span + CORBEL_TENSION * (height - depth)) / (PHI_SHEAR * fy * 0.85 * positive(depth))
    primary = np.maximum(np.maximum(flexure, 2.0 / 3.0 * friction) + tension, 0.04 * fc / fy * depth)
    return CorbelSteel(friction, tension, flexure, primary, 0.5 * (primary - tension))
