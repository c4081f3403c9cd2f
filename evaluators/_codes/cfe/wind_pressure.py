"""Speed, drag, dynamic amplification and local pressure of the CFE wind manual, 2008. SI in and out."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.units import ZERO_CELSIUS

KM_H = 1.0 / 3.6
MOST_HEIGHT = 200.0
MOST_PERIOD = 5.0
TOP_FACTOR = 1.5  # on the local pressure near the top
_ALTITUDES = np.arange(0.0, 3501.0, 500.0)
_BAROMETER = array([760, 720, 675, 635, 600, 565, 530, 495])  # mm Hg
_RING_TERMS = array([-0.5, 0.4, 0.8, 0.3, -0.1, -0.05])


class Terrain(NamedTuple):
    """The constants of a terrain category."""

    gust_exponent: float  # α
    gradient_height: float  # δ [m]
    gust_scale: float  # c
    mean_scale: float  # b̄
    mean_exponent: float  # α'
    turbulence: float  # d̄
    roughness_length: float  # z0 [m]
    least_height: float  # zmin [m]
    length_exponent: float  # ᾱ


TERRAINS = {
    1: Terrain(0.099, 245.0, 1.137, 1.17, 0.12, 0.15, 0.01, 1.0, 0.44),
    2: Terrain(0.128, 315.0, 1.000, 1.00, 0.16, 0.19, 0.05, 2.0, 0.52),
    3: Terrain(0.156, 390.0, 0.881, 0.77, 0.21, 0.29, 0.30, 5.0, 0.61),
    4: Terrain(0.170, 455.0, 0.815, 0.55, 0.29, 0.43, 1.00, 10.0, 0.67),
}


def gust_speed(z: Real, regional_speed: Real, terrain: Terrain) -> Array:
    """VD [m/s] at z [m], from the regional speed times the topography factor [m/s]. Eq. 2.1 to 2.4."""
    height = np.clip(z, 10.0, terrain.gradient_height)
    return terrain.gust_scale * (height / 10.0) ** terrain.gust_exponent * regional_speed


def air_factor(altitude: Real, temperature: Real) -> Array:
    """G at an altitude [m] and an air temperature [K]. Eq. 2.6."""
    return 0.392 * array(np.interp(altitude, _ALTITUDES, _BAROMETER)) / (273.0 + temperature - ZERO_CELSIUS)


def velocity_pressure(speed: Real, air: Real) -> Array:
    """qz [Pa] of a speed [m/s]. Eq. 2.5."""
    return 0.047 * air * (array(speed) / KM_H) ** 2


def drag_coefficient(diameter: Real, top_speed: Real, roughness: Real) -> Array:
    """Ca at a diameter [m], from VD at the top [m/s] and the surface's roughness [m]. Eq. 2.8 to 2.10."""
    supercritical = 1.6 + 0.105 * np.log(roughness / array(diameter))
    supercritical = np.where(roughness / array(diameter) <= 2e-5, 0.5, supercritical)
    return 1.2 + (supercritical - 1.2) * np.clip((array(diameter) * top_speed - 4.0) / 6.0, 0.0, 1.0)


def slenderness_factor(slenderness: Real) -> Array:
    """Kre, from the height over the mean diameter."""
    return array(np.interp(slenderness, (8.0, 14.0, 30.0, 40.0), (0.7, 0.8, 0.9, 1.0)))


def mean_speed(z: Real, regional_speed: Real, terrain: Terrain) -> Array:
    """V'D [m/s], the 10-minute mean at z [m]. Eq. 2.19 to 2.21."""
    return 0.702 * terrain.mean_scale * (np.maximum(z, 10.0) / 10.0) ** terrain.mean_exponent * regional_speed


def turbulence_intensity(z: Real, terrain: Terrain) -> Array:
    """Iv at z [m]. Eq. 2.24 and 2.25."""
    low = 1.0 / np.log(terrain.least_height / terrain.roughness_length)
    return np.where(z < terrain.least_height, low, terrain.turbulence * (array(z) / 10.0) ** -terrain.mean_exponent)


class Amplification(NamedTuple):
    """FAD and the terms that lead to it."""

    factor: Array
    length: Array  # L [m]
    background: Array  # B²
    spectrum: Array  # SL
    size: Array  # Ks
    resonance: Array  # R²
    crossing: Array  # ν [Hz]
    peak: Array  # kp


def amplification(
    height: float, diameter: Real, period: Real, damping: Real, *, level: Real, speed: Real, terrain: Terrain
) -> Amplification:
    """Along-wind amplification in the first mode. Eq. 2.23 to 2.34; m, s, and damping as a share of critical.

    Args:
        level: zs above the ground: 0.6 of the height.
        speed: V'D at that level [m/s].
    """
    n, turbulence = 1.0 / array(period), turbulence_intensity(level, terrain)
    length = 300.0 * (np.maximum(level, terrain.least_height) / 200.0) ** terrain.length_exponent
    wide, tall = diameter / length, height / length
    background = 1.0 / (1.0 + 1.5 * np.sqrt(wide**2 + tall**2 + (wide * tall) ** 2))
    f = n * length / speed
    spectrum = 6.8 * f / (1.0 + 10.2 * f) ** (5.0 / 3.0)
    size = 1.0 / (1.0 + f * np.sqrt((5.75 * wide) ** 2 + (3.19 * tall) ** 2 + (11.69 * wide * tall * f) ** 2))
    resonance = np.pi * spectrum * size / (4.0 * damping)
    crossing = np.maximum(n * np.sqrt(resonance / (background + resonance)), 0.08)
    u = np.sqrt(2.0 * np.log(600.0 * crossing))
    peak = np.maximum(u + 0.6 / u, 3.0)
    factor = (1.0 + 2.0 * peak * turbulence * np.sqrt(background + resonance)) / (1.0 + 7.0 * turbulence)
    return Amplification(factor, length, background, spectrum, size, resonance, crossing, peak)


def ring_coefficient(angle: Real) -> Array:
    """Cpc at an angle [rad] from the windward line. Eq. 2.13."""
    return np.cos(np.multiply.outer(angle, np.arange(_RING_TERMS.size))) @ _RING_TERMS


_AROUND = ring_coefficient(np.radians(np.arange(0.0, 180.0, 0.25)))


def net_ring_coefficients(slenderness: Real) -> tuple[Array, Array]:
    """The greatest and the least of Ks Cpc − Cpi round an open-topped shell, positive inwards. Eq. 2.14 to 2.18."""
    log, least = np.log10(slenderness), _AROUND.min()
    inside = -0.9 - 0.35 * log
    return _AROUND.max() - inside, (1.0 - 0.55 * (least + 0.15) * log) * least - inside


def top_length(top_diameter: Real) -> Array:
    """Length [m] below the top in which the local pressure is higher."""
    return np.minimum(1.5 * array(top_diameter), 15.0)
