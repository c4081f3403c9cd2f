"""The logarithmic wind profile. EN 1991-1-4:2005, section 4."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Check, at_most
from stackopt.evaluators._core.units import LENGTH

AIR_DENSITY = 1.25  # kg/m³
AIR_VISCOSITY = 15e-6  # m²/s
MOST_HEIGHT = 200.0  # m


class Terrain(NamedTuple):
    factor: float  # kr
    roughness_length: float  # z0 [m]
    least_height: float  # zmin [m]


TERRAINS = {
    name: Terrain(0.19 * (z0 / 0.05) ** 0.07, z0, least)
    for name, z0, least in (
        ("0", 0.003, 1.0),
        ("I", 0.01, 1.0),
        ("II", 0.05, 2.0),
        ("III", 0.3, 5.0),
        ("IV", 1.0, 10.0),
    )
}


class Profile(NamedTuple):
    """The wind of one site. Heights are in m above the ground."""

    basic_speed: Real  # vb [m/s]
    terrain: Terrain
    orography: Real = 1.0  # co

    def _log(self, z: Real) -> Array:
        return self.orography * np.log(np.maximum(z, self.terrain.least_height) / self.terrain.roughness_length)

    def mean_speed(self, z: Real) -> Array:
        """vm [m/s], expressions 4.3 and 4.4."""
        return self.terrain.factor * self._log(z) * self.basic_speed

    def turbulence(self, z: Real) -> Array:
        """Iv, expression 4.7."""
        return 1.0 / self._log(z)

    def peak_pressure(self, z: Real) -> Array:
        """qp [Pa], expression 4.8."""
        return (1.0 + 7.0 * self.turbulence(z)) * 0.5 * AIR_DENSITY * self.mean_speed(z) ** 2


def height_check(height: Real) -> Check:
    clause = "EN 1991-1-4 1.1: the profile holds up to 200 m"
    return at_most("wind.height", clause, "h ≤ zmax", height, MOST_HEIGHT, LENGTH, rule=True)
