"""Across-wind load of ACI 307-08, 4.2.3. SI in and out.

No restatement that we read confirms these formulas beyond the Strouhal number, the critical speed and the window.
"""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array, positive
from stackopt.evaluators._core.units import FOOT, GRAVITY, POUND

WINDOW = (0.5, 1.3)  # speeds to consider, over the mean speed at the critical height
MOST_TAPER = 1.6  # d(h/3) / d(h), beyond which the closed form does not hold
LEAST_SPACING = 3.0  # of identical chimneys, in diameters, for the interference factor
_MODE_SHAPE_FACTORS = (0.57, 0.18)
_AIR_DENSITY = 0.075 * POUND / FOOT**3
_PEAK_FACTOR = 4.0


def critical_height(height: float) -> float:
    """zcr [m]. ACI 307-08, 4.2.3."""
    return 5.0 * height / 6.0


def strouhal_number(height: float, diameter: Real) -> Array:
    """St, from the mean outer diameter of the top third [m]. ACI 307-08, 4.2.3."""
    return 0.25 * np.clip(0.333 + 0.206 * np.log(height / array(diameter)), 0.6, 1.0)


def critical_speed(mode: int, period: Real, height: float, diameter: Real) -> Array:
    """Vcr [m/s] of mode 1 or 2 with this period [s]. ACI 307-08, 4.2.3."""
    return array(diameter) / period * (1.0 / strouhal_number(height, diameter) if mode == 1 else 5.0)


def turbulence_intensity(height: float) -> float:
    """i at the critical height. ACI 307-08, 4.2.3."""
    return float(1.0 / np.log(critical_height(height) / (0.06 * FOOT)))


def _aspect_factor(height: float, diameter: Real) -> Array:
    return np.clip(-0.089 + 0.337 * np.log(height / array(diameter)), 0.2, 1.0)


def lift_coefficient(height: float, diameter: Real) -> Array:
    """CL of a lone chimney; NaN where the fit is not positive, below about 2 m. ACI 307-08, 4.2.3."""
    i = turbulence_intensity(height)
    return positive(-0.243 + 5.648 * i - 18.182 * i**2) * _aspect_factor(height, diameter)


def interference_factor(spacing: Array) -> Array:
    """On CL, for two identical chimneys this many diameters apart; NaN at 3 or closer. ACI 307-08, 4.2.3."""
    factor = np.where(spacing < 12.75, 0.26 - 0.015 * spacing + 2.0 - spacing / 12.0, 1.0)
    return np.where(spacing > LEAST_SPACING, factor, np.nan)


def base_moment(
    mode: int, speed: Array, *, critical: Real, mean: Real, height: float, diameter: Real, weight: Real
) -> Array:
    """Ma [N·m] at a mean speed [m/s]; NaN where aerodynamic damping cancels the structure's. ACI 307-08, 4.2.3.

    Args:
        critical: Vcr of the mode [m/s].
        mean: Design mean speed at the critical height [m/s].
        diameter: Mean outer diameter of the top third [m].
        weight: Mean weight of the top third [N/m].
    """
    i, k, excess = turbulence_intensity(height), speed / critical, np.maximum(speed / mean - 1.0, 0.0)
    bandwidth = 0.10 + 2.0 * i
    structural = np.minimum(0.01 + 0.10 * excess, 0.04)
    ka = -_aspect_factor(height, diameter) / ((1.0 + 5.0 * i) * (1.0 + np.abs(k - 1.0) / (i + 0.10)))
    aerodynamic = ka * _AIR_DENSITY * diameter**2 / (weight / GRAVITY)
    spectral = k * np.sqrt(k / bandwidth) / np.pi**0.25 * np.exp(-0.5 * ((1.0 - 1.0 / k) / bandwidth) ** 2)
    lift = lift_coefficient(height, diameter) * 0.5 * _AIR_DENSITY * critical**2 * diameter * height**2
    resonance = np.sqrt(np.pi / (4.0 * positive(structural + aerodynamic)))
    correlation = np.sqrt(2.0 * 1.2 / (height / diameter + 3.0))
    peak = _PEAK_FACTOR * _MODE_SHAPE_FACTORS[mode - 1] * lift * correlation
    return peak * resonance * spectral * (1.0 - 0.95 * excess)
