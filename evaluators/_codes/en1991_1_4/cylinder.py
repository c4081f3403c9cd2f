"""The force coefficient of a circular cylinder. EN 1991-1-4:2005, 7.9 and 7.13."""

import numpy as np

from stackopt.evaluators._codes.en1991_1_4.profile import AIR_DENSITY, AIR_VISCOSITY
from stackopt.evaluators._core.arrays import Array, Real


def reynolds(width: Real, peak_pressure: Real) -> Array:
    """Re of a width [m] at the speed of a peak pressure [Pa], expression 7.15."""
    return width * np.sqrt(2.0 * peak_pressure / AIR_DENSITY) / AIR_VISCOSITY


def force_coefficient(re: Real, relative_roughness: Real) -> Array:
    """cf,0 without end effects, for the surface roughness over the diameter. Figure 7.28."""
    millions = np.maximum(re, 1e5) / 1e6  # the subcritical 1.2 holds below this, and the fit has a pole there
    supercritical = 1.2 + 0.18 * np.log10(10.0 * relative_roughness) / (1.0 + 0.4 * np.log10(millions))
    return np.clip(np.maximum(supercritical, 0.11 / millions**1.4), 0.4, 1.2)


def end_effect(length: float, width: Real) -> Array:
    """ψλ of a solid cylinder [m]. Table 7.16 and Figure 7.36."""
    short, tall = np.minimum(length / width, 70.0), np.minimum(0.7 * length / width, 70.0)
    slenderness = short + (tall - short) * np.clip((length - 15.0) / 35.0, 0.0, 1.0)
    return np.interp(np.log10(slenderness), np.log10([1.0, 10.0, 70.0]), [0.60, 0.698, 0.918])


def drag(peak_pressure: Real, diameter: Real, roughness: Real, end_factor: Real) -> Array:
    """Force per length [N/m] on a diameter [m] of this surface roughness [m], without the structural factor."""
    coefficient = force_coefficient(reynolds(diameter, peak_pressure), roughness / diameter)
    return peak_pressure * diameter * coefficient * end_factor
