"""The structural factor of a vertical structure. EN 1991-1-4:2005, 6.3.1, Annex B and F.5."""

import numpy as np

from stackopt.evaluators._codes.en1991_1_4.profile import AIR_DENSITY, Profile
from stackopt.evaluators._core.arrays import Array, Real

REFERENCE_SHARE = 0.6  # zs over the height
_AVERAGING_TIME = 600.0  # s


def _admittance(eta: Array) -> Array:
    return 1.0 / eta + np.expm1(-2.0 * eta) / (2.0 * eta**2)


def aerodynamic_decrement(drag_width: Real, mean_speed: Real, frequency: Real, mass: Real) -> Real:
    """δa for cf·b [m], a speed [m/s], a frequency [Hz] and an equivalent mass [kg/m]. Expression F.18."""
    return drag_width * AIR_DENSITY * mean_speed / (2.0 * frequency * mass)


def structural_factor(
    profile: Profile, *, height: float, width: Real, frequency: Real, log_decrement: Real, base_level: Real = 0.0
) -> Array:
    """cs·cd for sizes in m, the first frequency in Hz and the whole logarithmic decrement. Expression 6.1."""
    level = np.maximum(base_level + REFERENCE_SHARE * height, profile.terrain.least_height)
    turbulence = profile.turbulence(level)
    scale = 300.0 * (level / 200.0) ** (0.67 + 0.05 * np.log(profile.terrain.roughness_length))
    background = 1.0 / (1.0 + 0.9 * ((width + height) / scale) ** 0.63)
    reduced = frequency * scale / profile.mean_speed(level)
    spectrum = 6.8 * reduced / (1.0 + 10.2 * reduced) ** (5.0 / 3.0)
    size = _admittance(4.6 * height * reduced / scale) * _admittance(4.6 * width * reduced / scale)
    resonance = np.pi**2 * spectrum * size / (2.0 * log_decrement)
    crossings = np.maximum(frequency * np.sqrt(resonance / (background + resonance)), 0.08)
    root = np.sqrt(2.0 * np.log(_AVERAGING_TIME * crossings))
    peak = np.maximum(root + 0.6 / root, 3.0)
    return (1.0 + 2.0 * peak * turbulence * np.sqrt(background + resonance)) / (1.0 + 7.0 * turbulence)
