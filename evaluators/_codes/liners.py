"""Rules for independent liners, as Granados Soto gives them beside ACI 307-08. SI in and out."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.units import KGF_CM2

BASE_CLEARANCE = 0.30
LEAST_BRICK = 0.20


def top_clearance(height: float) -> float:
    """Least gap [m] at the top of a free-standing liner, for a height [m]."""
    return 0.20 + 0.0025 * max(height - 60.0, 0.0)


def widest_opening(liner_bore: Real, shell_diameter: Real) -> Array:
    """Greatest chord [m] of an opening in a concrete liner."""
    return np.minimum(array(liner_bore) / 2.0, shell_diameter / 3.0)


def plate_stress(diameter: Real, thickness: Real) -> Array:
    """X [Pa]: the stress that local buckling allows in a steel liner. Eq. 3.67."""
    ratio = array(diameter) / thickness
    return np.where(ratio <= 133.0, 1060.0, 140000.0 / ratio * (2.0 - 133.0 / ratio)) * KGF_CM2


def length_factor(length: Real, diameter: Real) -> Array:
    """Y, from the length between guides [m]. Eq. 3.68 and 3.69."""
    return np.minimum(21600.0 / (18000.0 + 8.0 * (array(length) / diameter) ** 2), 1.0)
