"""Mean wind, gust factor and ring pressure of ACI 307-08, 4.2. SI in and out; the fits are in ft, s and lb."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.units import FOOT, MPH, PSF

REFERENCE_HEIGHT = 33.0 * FOOT
DRAG = 0.65
TOP_DRAG = 1.0
TOP_RING_FACTOR = 1.5
RING_INNER = 0.31  # moment over p r², tension on the inner face
RING_OUTER = 0.27


def mean_speed(z: Real, reference_speed: Real) -> Array:
    """Mean hourly speed [m/s] at z [m] above the ground. ACI 307-08, 4.2.1.

    The reference speed [m/s] is √I times the 50-year 3-second gust at 33 ft in open terrain.
    """
    return 1.47 * (reference_speed / MPH) * (array(z) / REFERENCE_HEIGHT) ** 0.154 * 0.65 * FOOT


def mean_pressure(speed: Real) -> Array:
    """Pressure [Pa] of a mean speed [m/s], with Kd = 0.95. ACI 307-08, 4.2.2."""
    return 0.00119 * 0.95 * (array(speed) / FOOT) ** 2 * PSF


def top_length(top_diameter: Real) -> Array:
    """Length [m] below the top in which drag and ring pressure are higher. ACI 307-08, 4.2.2 and 4.2.4."""
    return np.minimum(1.5 * array(top_diameter), 50.0 * FOOT)


def gust_factor(period: Real, speed_at_33ft: Real, height: Real) -> Array:
    """Gw': the base moment of the fluctuating load over that of the mean load. ACI 307-08, 4.2.2; s, m/s, m."""
    return 0.30 + 11.0 * (array(period) * speed_at_33ft / FOOT) ** 0.47 / (height / FOOT + 16.0) ** 0.86


def ring_pressure(z: Real, reference_speed: Real) -> Array:
    """Radial pressure [Pa] at z [m], before the increase near the top. ACI 307-08, 4.2.4."""
    gust = 4.0 - 0.8 * np.log10(np.maximum(array(z) / FOOT, 1.0))
    return mean_pressure(mean_speed(z, reference_speed)) * gust
