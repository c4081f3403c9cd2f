"""Closed-form strength of a thin ring under axial load and bending. ACI 307-08, 5.5.

α is half the angle of the compressed arc. Forces are over r t f'c, and moments over r² t f'c, about the axis
of the shell. Every array runs over the sections along its last axis.
"""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.aci318_08 import beta1
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._mechanics.roots import find_roots

MOST_HALF_ANGLE = np.radians(30.0)

# Q = a + b t/r, each a quadratic in α in degrees, between the bounds below
_BOUNDS = np.radians([1e-3, 5.0, 10.0, 17.0, 25.0, 35.0, 180.0])
_Q_A = np.array(
    [
        [-0.523, 0.181, -0.0154],
        [-0.154, 0.01773, 0.00249],
        [-0.488, 0.076, 0.0],
        [-1.345, 0.2018, -0.004434],
        [0.993, -0.00258, 0.0],
        [0.89, 0.0, 0.0],
    ]
) * np.degrees(1.0) ** np.arange(3)
_Q_B = np.array(
    [
        [41.3, -13.2, 1.32],
        [16.42, -1.98, 0.0674],
        [9.758, -0.640, 0.0],
        [15.83, -1.676, 0.03994],
        [-3.27, 0.0862, 0.0],
        [0.0, 0.0, 0.0],
    ]
) * np.degrees(1.0) ** np.arange(3)


class Solution(NamedTuple):
    """The nominal moment [N·m] and the terms that lead to it. NaN where no α balances the axial load."""

    moment: Array
    alpha: Array
    tau: Array  # half-angle of the stress block
    psi: Array  # steel yields in tension beyond it
    mu: Array  # steel yields in compression inside it
    strain: Array  # εm
    q: Array
    q1: Array
    q2: Array
    k: Array
    r_bar: Array
    k1: Array
    k2: Array


class _Steel(NamedTuple):
    psi: Array
    mu: Array
    cos_psi: Array
    cos_mu: Array
    sin_psi: Array
    sin_mu: Array
    swept: Array  # Q1 (1 − cos α)
    force: Array  # over ωt


def _depth_over_strain(cos_alpha: Array) -> Array:
    """(1 − cos α) / εm, where εm is 0.003, or less if the steel would pass a strain of 0.07."""
    return np.maximum((1.0 - cos_alpha) * (1.0 / 0.003), (1.0 + cos_alpha) * (1.0 / 0.07))


def _steel(cos_alpha: Array, ke: Array) -> _Steel:
    elastic = _depth_over_strain(cos_alpha) / ke
    cos_psi, cos_mu = np.maximum(cos_alpha - elastic, -1.0), np.minimum(cos_alpha + elastic, 1.0)
    psi, mu = np.arccos(cos_psi), np.arccos(cos_mu)
    sin_psi, sin_mu = np.sqrt(1.0 - cos_psi * cos_psi), np.sqrt(1.0 - cos_mu * cos_mu)
    swept = sin_psi - sin_mu - (psi - mu) * cos_alpha
    force = 2.0 * (swept / elastic + mu + psi - np.pi)
    return _Steel(psi, mu, cos_psi, cos_mu, sin_psi, sin_mu, swept, force)


def _block(cos_alpha: Array, b1: Array, centre: Array, half: Array) -> tuple[Array, Array, list[tuple[Array, Array]]]:
    """τ, λ, and the part of each opening that lies inside the stress block."""
    tau = np.arccos(1.0 - b1 * (1.0 - cos_alpha))
    cuts = [
        (np.minimum(np.maximum(c - h, -tau), tau), np.minimum(c + h, tau)) for c, h in zip(centre, half, strict=True)
    ]
    return tau, tau - 0.5 * sum(high - low for low, high in cuts) if cuts else tau, cuts


def _without_q(
    alpha: Real, k1: Array, omega: Array, ke: Array, b1: Array, centre: Array, half: Array
) -> tuple[Array, Array]:
    """The steel's force less the load, and the concrete's force over Q."""
    cos_alpha = np.cos(alpha)
    return omega * _steel(cos_alpha, ke).force - k1, 1.7 * _block(cos_alpha, b1, centre, half)[1]


def _q_at(piece: int, alpha: float, k: Array) -> Array:
    powers = alpha ** np.arange(3)
    return _Q_A[piece] @ powers + _Q_B[piece] @ powers * k


def _residual(alpha: Array, q: Array, *section: Array) -> Array:
    rest, arc = _without_q(alpha, *section)
    return (q[0] + alpha * (q[1] + alpha * q[2])) * arc + rest


def _neutral_axis(k1: Array, omega: Array, ke: Array, b1: Array, k: Array, centre: Array, half: Array) -> Array:
    """α for each section.

    The fit for Q makes the axial force wander below 35°, so there may be several roots. The rule: take the
    highest range of the fit whose lower end is short of the load. That is the largest root, which has the
    shortest lever arm. Where the load falls inside a jump of Q, α is the jump.
    """
    piece, f_low, f_high = np.zeros(k1.size, dtype=np.intp), *np.full((2, k1.size), np.nan)
    open_ = np.arange(k1.size)
    above = None  # the steel and the block at the upper end of the range
    for number in reversed(range(len(_Q_A))):
        part = [k1, omega, ke, b1, centre, half]
        part = part if above is None else [values.take(open_, axis=-1) for values in part]
        rest, arc = _without_q(_BOUNDS[number], *part)
        lower = _q_at(number, _BOUNDS[number], k[open_]) * arc + rest
        met = lower <= 0.0
        short, left = np.flatnonzero(met), np.flatnonzero(~met)
        found = open_[short]
        if above is None:
            upper = _without_q(_BOUNDS[-1], *(values.take(short, axis=-1) for values in part))
        else:
            upper = above[0][short], above[1][short]
        piece[found], f_low[found] = number, lower[short]
        f_high[found] = _q_at(number, _BOUNDS[number + 1], k[found]) * upper[1] + upper[0]
        open_, above = open_[left], (rest[left], arc[left])
        if not open_.size:
            break
    args = (_Q_A.T.take(piece, axis=1) + _Q_B.T.take(piece, axis=1) * k, k1, omega, ke, b1, centre, half)
    alpha = find_roots(_residual, (_BOUNDS[piece], _BOUNDS[piece + 1]), (f_low, f_high), args, 1e-9)
    return np.where((f_high < 0.0) & (piece < len(_Q_A) - 1), _BOUNDS[piece + 1], alpha)


def nominal_moment(
    axial: Array,
    radius: Array,
    thickness: Array,
    ratio: Array,
    fc: Array,
    fy: Array,
    es: Array,
    centre: Array | None = None,
    half: Array | None = None,
) -> Solution:
    """Mn of sections under an axial load [N, compression positive]. ACI 307-08, 5.5.1; m and Pa.

    Args:
        radius: Of the mean circle.
        ratio: All vertical steel over the concrete area. Bars cut by an opening count as put back beside it.
        centre: (openings, sections): the angle from the most compressed side to each opening, 0 to π.
        half: Half-angle β of each opening. The code covers one opening at the centre, or two equal ones placed
            symmetrically, up to 30°. The caller keeps to that.
    """
    axial, radius, thickness, ratio, fc, fy, es = np.broadcast_arrays(
        *map(np.atleast_1d, (axial, radius, thickness, ratio, fc, fy, es))
    )
    if centre is None or half is None:
        centre = half = np.empty((0, axial.size))
    with np.errstate(all="ignore"):
        k1, omega, ke, b1 = axial / (radius * thickness * fc), ratio * fy / fc, es / fy, beta1(fc)
        alpha = _neutral_axis(k1, omega, ke, b1, thickness / radius, centre, half)
        cos_alpha = np.cos(alpha)
        s, depth = _steel(cos_alpha, ke), 1.0 - cos_alpha
        strain = depth / _depth_over_strain(cos_alpha)
        tau, arc, cuts = _block(cos_alpha, b1, centre, half)
        r_bar = np.sin(tau) - arc * cos_alpha - 0.5 * sum(np.sin(high) - np.sin(low) for low, high in cuts)
        # Q from equilibrium is the fit's own value at a root, and lies between its two values at a jump.
        q = np.where(arc > 1e-12, (k1 - omega * s.force) / (1.7 * arc), 0.0 * alpha)
        q2 = (
            (s.psi - s.mu) * (1.0 + 2.0 * cos_alpha**2)
            + (s.sin_psi * s.cos_psi - s.sin_mu * s.cos_mu)
            - 4.0 * cos_alpha * (s.sin_psi - s.sin_mu)
        ) / depth
        k = s.sin_psi + s.sin_mu + (np.pi - s.psi - s.mu) * cos_alpha
        k2 = 1.7 * q * r_bar + strain * ke * omega * q2 + 2.0 * omega * k
        moment = radius**2 * thickness * fc * (k1 * cos_alpha + k2)
    return Solution(moment, alpha, tau, s.psi, s.mu, strain, q, s.swept / depth, q2, k, r_bar, k1, k2)
