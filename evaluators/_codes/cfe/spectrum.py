"""The design spectrum of the CFE seismic manual, 2015, and the factors that modify it. SI in; ordinates in g."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import GRAVITY, NUMBER, TIME, unit

GAL = 0.01
ACCELERATION = unit("acceleration", "m/s^2", ("cm/s^2", GAL))
ZONE_C = (100.0 * GAL, 200.0 * GAL)  # of the rock acceleration


@dataclass(frozen=True, kw_only=True)
class Spectrum:
    """The parameters of a site's spectrum, at 5 % damping."""

    a0: Annotated[Real, Key("Peak ground acceleration.", ACCELERATION, 0.1, 20)]
    c: Annotated[Real, Key("Acceleration of the plateau.", ACCELERATION, 0.1, 60)]
    ta: Annotated[Real, Key("Start of the plateau.", TIME, 0.02, 3)]
    tb: Annotated[Real, Key("End of the plateau.", TIME, 0.1, 6)]
    tc: Annotated[Real, Key("Start of the last branch.", TIME, 0.5, 10)]
    k: Annotated[Real, Key("Shapes the last branch.", NUMBER, 0.1, 2)]
    r: Annotated[Real, Key("Exponent of the fall from tb to tc.", NUMBER, 0.3, 1.5)]

    def problems(self) -> Iterator[Problem]:
        if not self.ta < self.tb <= self.tc:
            yield Problem("tb", "must be above ta, and at most tc")
        if self.c < self.a0:
            yield Problem("c", "is below a0")

    def damping_factor(self, period: Real, damping: Real) -> Array:
        """β. Eq. 2.51."""
        return (0.05 / damping) ** (0.45 * np.minimum(self.tc / array(period), 1.0))

    def ordinate(self, period: Real, damping: Real) -> Array:
        """Elastic acceleration [g] at a period [s]. Eq. 2.49."""
        period, plateau = array(period), self.damping_factor(period, damping) * self.c
        late = np.minimum(self.tc / period, 1.0) ** 2
        fall = (self.tb / np.clip(period, self.tb, self.tc)) ** self.r * (self.k + (1.0 - self.k) * late) * late
        return np.where(period < self.ta, self.a0 + (plateau - self.a0) * period / self.ta, plateau * fall) / GRAVITY

    def rocking(self, period: Real, damping: Real, shear_wave_speed: Real) -> Array:
        """θ [g/m], the ordinate of the ground's rotation, on soil of this speed [m/s]. Eq. 2.50."""
        period = np.maximum(period, self.tb)
        return 1.7 * np.pi * self.ordinate(period, damping) / (shear_wave_speed * period)

    def ductility(self, period: Real, damping: Real, q: Real) -> Array:
        """Q'. Eq. 2.52 and 2.53."""
        pb = self.k + (1.0 - self.k) * np.minimum(self.tb / array(period), 1.0) ** 2
        root = np.sqrt(self.damping_factor(period, damping) * pb / self.k)
        return 1.0 + (q - 1.0) * root * np.minimum(array(period) / self.tb, 1.0)

    def overstrength(self, period: Real, r0: Real) -> Array:
        """R. Eq. 2.54."""
        return r0 + 1.0 - np.sqrt(np.minimum(array(period) / self.ta, 1.0))


def regional(rock_acceleration: Real) -> Spectrum:
    """The regional spectrum of zone C on ground II, the one that the restatement gives, from a0r [m/s²]."""
    share = (rock_acceleration - ZONE_C[0]) / (ZONE_C[1] - ZONE_C[0])
    a0 = (2.4 - 0.3 * share) * rock_acceleration  # within zone C neither a0 nor c reaches the manual's bounds
    return Spectrum(a0=a0, c=(3.6 - 0.2 * share) * a0, ta=0.2, tb=1.4, tc=2.0, k=1.0, r=2.0 / 3.0)


def degradation(period: Real, soil_period: Real) -> Array:
    """Acd. Eq. 2.69."""
    return 0.8 + 1.0 / (2.0 + 5.0 * np.abs(2.0 * array(period) / soil_period - 1.0) ** 5)


def vertical_ordinate(design_ordinate: Real, rock_acceleration: Real, vertical_period: Real) -> Array:
    """av [g], from the modified ordinate a' [g], a0r [m/s²] and Tv [s]. Eq. 2.67."""
    distance = np.minimum(rock_acceleration / (200.0 * GAL), 1.0)
    return 1.4 * distance * design_ordinate * np.minimum(0.05 / array(vertical_period), 1.0) ** (2.0 / 3.0)


def static_shears(ordinate: Real, rocking: Real, weight: Real, height: float) -> tuple[Array, Array]:
    """The force [N] that is spread up the height, and the force at the top. Eq. 2.61 to 2.63.

    Args:
        ordinate: The reduced ordinate [g].
        rocking: The reduced θ [g/m].
    """
    return np.hypot(0.85 * ordinate, rocking * 0.67 * height * 0.67) * weight, 0.15 * array(ordinate) * weight


def overturning_factor(z: Array, height: float) -> Array:
    """On the moment of the static forces at z [m]. Eq. 2.64."""
    return 0.75 + 0.25 * z / height
