"""Vortex shedding in the first mode, by the CFE wind manual, 2008. SI in and out."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array

STROUHAL = 0.2
ONSET = 0.8  # shedding counts once the mean speed at the top reaches this share of the critical speed
_AIR_DENSITY = 1.225
_VISCOSITY = 15e-6
_LIMIT = 0.4  # aL: the amplitude at which shedding limits itself, in diameters
_LOG_REYNOLDS = np.log10([1e5, 5e5, 1e6])


def critical_speed(diameter: Real, period: Real) -> Array:
    """Vcrit [m/s] of a diameter [m] in a mode of this period [s]. Eq. 2.35."""
    return array(diameter) / (period * STROUHAL)


class Shedding(NamedTuple):
    """The greatest sway of the top [m], and the terms that lead to it."""

    amplitude: Array
    reynolds: Array
    aerodynamic: Array  # Ka
    c1: Array
    c2: Array
    deviation: Array  # σ [m]
    peak: Array  # kpv


def shedding(height: float, diameter: Real, period: Real, *, mass: Real, damping: Real, turbulence: Real) -> Shedding:
    """Eq. 2.38 to 2.48, with the peak factor in the form of EN 1991-1-4, which is never the smaller.

    Args:
        mass: The equivalent mass me [kg/m].
        damping: As a share of critical.
        turbulence: Iv at the top.
    """
    reynolds = diameter * critical_speed(diameter, period) / _VISCOSITY
    lift = np.interp(np.log10(reynolds), _LOG_REYNOLDS, (0.02, 0.005, 0.01))
    ka = np.interp(np.log10(reynolds), _LOG_REYNOLDS, (2.0, 0.5, 1.0)) * np.maximum(1.0 - 3.0 * turbulence, 0.25)
    air = _AIR_DENSITY * array(diameter) ** 2 / mass
    x = damping / (ka * air)
    c1 = _LIMIT**2 / 2.0 * (1.0 - x)
    c2 = _LIMIT**2 / ka * air * lift**2 / STROUHAL**4 * diameter / height
    larger = np.sqrt(c1**2 + c2) + np.abs(c1)
    deviation = diameter * np.sqrt(np.where(c1 < 0.0, c2 / larger, larger))  # c1 + √(c1² + c2), without cancellation
    peak = np.sqrt(2.0) * (1.0 + 1.2 * np.arctan(0.75 * x**4))
    return Shedding(peak * deviation, reynolds, ka, c1, c2, deviation, peak)
