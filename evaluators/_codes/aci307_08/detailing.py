"""Minimum wall and steel of ACI 307-08, 4.1 and 4.4, for cast-in-place shells. SI; the limits are in inches."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Mask, Real, array
from stackopt.evaluators._core.units import FOOT, INCH, PSI

LEAST_STRENGTH = 3000.0 * PSI
LEAST_COVER = 0.050  # 2 in, as metric practice states it
LEAST_VERTICAL_RATIO = 0.0025
LEAST_VERTICAL_BAR = 0.5 * INCH  # No. 4
LEAST_HOOP_BAR = 0.375 * INCH  # No. 3
OUTER_VERTICAL_SPACING = 12.0 * INCH
INNER_VERTICAL_SPACING = 24.0 * INCH
HOOP_SPACING = 12.0 * INCH
TOP_HOOP_FACTOR = 2.0  # the top zone has twice the hoop steel that strength needs
DEFLECTION_RATIO = 300.0


def least_thickness(inner_diameter: Real) -> Array:
    """Least wall [m]: 8 in, plus 1/8 in per foot of inside diameter [m] above 28 ft. ACI 307-08, 4.1."""
    return 8.0 * INCH + np.maximum(array(inner_diameter) - 28.0 * FOOT, 0.0) / 96.0


def least_thickness_at_opening(opening_height: float) -> float:
    """Least wall [m] within half the opening's height [m] of it. ACI 307-08, 4.1."""
    return opening_height / 24.0


def top_zone_length(top_diameter: Real) -> Array:
    """Length [m] at the top that takes extra hoops. ACI 307-08, 4.4."""
    return np.maximum(0.2 * array(top_diameter), 7.5 * FOOT)


def least_hoop_ratio(in_top_zone: Mask) -> Array:
    """Least hoop steel of each face, over the concrete area. ACI 307-08, 4.4."""
    return np.where(in_top_zone, 0.002, 0.001)


def most_hoop_spacing(thickness: Array, in_top_zone: Mask, *, outer: bool) -> Array:
    """Greatest spacing [m] of one face's hoops. ACI 307-08, 4.4."""
    usual = np.minimum(thickness, HOOP_SPACING) if outer else HOOP_SPACING
    return np.where(in_top_zone, np.minimum(thickness / 2.0, 6.0 * INCH), usual)


def opening_side_steel(vertical_steel: Real, width: Real) -> Array:
    """Steel [m²] beside each edge: half of the vertical steel [m²/m] that the width [m] cuts. ACI 307-08, 4.4."""
    return 0.5 * array(vertical_steel) * width


def opening_head_steel(hoop_steel: Real, height: Real, width: Real, thickness: Real, fc: Real, fy: Real) -> Array:
    """Steel [m²] above an opening, and again below it, for hoops [m²/m] of both faces. ACI 307-08, 4.4."""
    return np.maximum(0.5 * array(hoop_steel) * height, 0.06 * fc * thickness * width / fy)


def opening_corner_steel(thickness: Real, width: Real) -> Array:
    """Diagonal steel [m²] at each corner: t/10 in inches, or two No. 5 up to 2 ft wide. ACI 307-08, 4.4."""
    return np.where(array(width) > 2.0 * FOOT * (1.0 + 1e-9), 0.1 * INCH * thickness, 2.0 * 0.31 * INCH**2)
