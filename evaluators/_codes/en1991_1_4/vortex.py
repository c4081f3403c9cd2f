"""Vortex shedding and ovalling of circular sections. EN 1991-1-4:2005, Annex E (approach 1) and Annex F."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.en1991_1_4.profile import AIR_DENSITY, AIR_VISCOSITY
from stackopt.evaluators._core.arrays import Array, Real, array, total

STROUHAL = 0.18
SPEED_MARGIN = 1.25  # nothing resonates whose critical speed is this far above the mean wind
CANTILEVER_SHAPE_FACTOR = 0.13  # K
CLAMPED_SHAPE_FACTOR = 0.11
MOST_CORRELATION = 0.6  # Kw
POISSON = 0.3
_STEPS = 25

UNCONFIRMED = (
    "EN 1991-1-4 Annex E: St, the mode shape factors, the Scruton number, the fall of clat near the design speed, "
    "and higher modes. The subcritical drag of cylinders, and the default logarithmic decrements."
)
SCATTER = (
    "Vortex shedding is possible. Annex E approach 1 gives typical amplitudes, not upper bounds: on full-scale "
    "stacks, measured amplitudes have been up to 4.5 times its prediction."
)


class Shedding(NamedTuple):
    """The resonance of one mode."""

    critical_speed: Array  # m/s
    scruton: Array
    amplitude: Array  # m, at the antinode; zero where the wind never reaches the critical speed
    shape_factor: Array  # K
    correlation: Array  # Kw
    lateral: Array  # clat


def critical_speed(width: Real, frequency: Real) -> Array:
    """vcrit [m/s] of a width [m] and a frequency [Hz], expression E.2."""
    return array(width * frequency / STROUHAL)


def lateral_coefficient(width: Real, critical: Real, mean_speed: Real) -> Array:
    """clat, Figure E.2 and Table E.3."""
    re = critical * width / AIR_VISCOSITY
    basic = np.interp(np.log10(re), np.log10([3e5, 5e5, 5e6, 1e7]), [0.7, 0.2, 0.2, 0.3])
    return basic * np.clip(3.0 - 2.4 * critical / mean_speed, 0.0, 1.0)


def cantilever_correlation(share: Array) -> Array:
    """Kw of a cantilever's first mode, for the correlation length as a share of the height. Table E.5."""
    share = np.minimum(share, 1.0)
    return 3.0 * share * (1.0 - share + share**2 / 3.0)


def clamped_correlation(share: Array) -> Array:
    """Kw of a bar that is clamped at both ends. Table E.5."""
    share = np.minimum(share, 1.0)
    return share + np.sin(np.pi * (1.0 - share)) / np.pi


def shedding(
    *,
    width: Real,
    length: Real,
    frequency: Real,
    mass: Real,
    log_decrement: Real,
    mean_speed: Real,
    period_margin: Real = 0.0,
    shape_factor: Real = CANTILEVER_SHAPE_FACTOR,
    correlation: Callable[[Array], Array] = cantilever_correlation,
) -> Shedding:
    """Expression E.7, for sizes in m, a frequency in Hz, an equivalent mass in kg/m and a speed in m/s.

    The correlation length grows with the amplitude. It is iterated from its greatest value, so from the safe side.
    clat rises steeply as the critical speed falls, so it is also read for a period that is longer by the margin.
    """
    critical = critical_speed(width, frequency)
    scruton = array(2.0 * log_decrement * mass / (AIR_DENSITY * width**2))
    speeds = critical, critical / (1.0 + period_margin)
    lateral = np.maximum(*(lateral_coefficient(width, speed, mean_speed) for speed in speeds))
    correlated = shape_factor * lateral / (STROUHAL**2 * scruton)
    relative = np.ones_like(correlated)
    for _ in range(_STEPS):
        share = np.clip(4.8 + 12.0 * relative, 6.0, 12.0) * width / length
        k_w = np.minimum(correlation(share), MOST_CORRELATION)
        before, relative = relative, correlated * k_w
        if not (before - relative > 1e-12).any() and not (relative - before > 1e-12).any():
            break
    return Shedding(critical, scruton, relative * width, array(shape_factor), k_w, lateral)


def modal_shedding(
    shapes: Array,
    lengths: Array,
    *,
    width: Real,
    frequency: Array,
    modal_mass: Array,
    log_decrement: Real,
    mean_speed: Real,
    period_margin: Real,
) -> Shedding:
    """The resonance of each mode of a stack, lowest first.

    K comes from the shape (E.9), and for the first mode is no less than the table's. Higher modes take the
    greatest Kw that the annex allows.

    Args:
        shapes: (modes, ..., stations), with 1 at the antinode.
        lengths: The length [m] of stack that each station stands for.
        modal_mass: Σ m Φ² [kg] of all that moves, as (modes, ..., 1).
    """
    first = (np.arange(len(shapes)) == 0).reshape(-1, *(1,) * (shapes.ndim - 1))
    square = total(shapes**2 * lengths)
    shape_factor = total(np.abs(shapes) * lengths) / (4.0 * np.pi * square)
    return shedding(
        width=width,
        length=float(lengths.sum()),
        frequency=frequency,
        mass=modal_mass / square,
        log_decrement=log_decrement,
        mean_speed=mean_speed,
        period_margin=period_margin,
        shape_factor=np.maximum(shape_factor, first * CANTILEVER_SHAPE_FACTOR),
        correlation=lambda share: np.where(first, cantilever_correlation(share), MOST_CORRELATION),
    )


def ovalling_speed(diameter: Real, thickness: Real, modulus: Real, density: Real) -> Array:
    """The critical speed [m/s] of an unstiffened shell [m, Pa]. Expressions E.3 and F.9.

    The density [kg/m³] is the mass per area of wall over its thickness.
    """
    frequency = 0.492 * np.sqrt(thickness**2 * modulus / (density * (1.0 - POISSON**2))) / diameter**2
    return diameter * frequency / (2.0 * STROUHAL)
