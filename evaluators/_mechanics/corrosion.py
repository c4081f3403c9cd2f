"""Loss of bar section to corrosion."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array

_IRON_PER_CHARGE = 0.055845 / (2.0 * 96485.33 * 7860.0)  # m³/C: Faraday's law for Fe → Fe²⁺


def penetration(current_density: Real, time: Real) -> Array:
    """Depth of attack [m] at a corrosion current [A/m²] after a time [s]: 0.0116 mm a year at 1 µA/cm²."""
    return _IRON_PER_CHARGE * array(current_density) * time


def remaining_share(diameter: Real, lost: Real, diameter_loss: Real) -> Array:
    """The share of a bar's first area that is left, when it has `lost` a share and then thins by a length [m]."""
    thinning = np.where(array(diameter) > 0.0, diameter_loss / np.maximum(diameter, 1e-9), 0.0)
    return np.maximum(np.sqrt(1.0 - array(lost)) - thinning, 0.0) ** 2
