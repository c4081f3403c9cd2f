"""Strength of a ring section by strain compatibility, for any openings, layers of concrete, steel and fabric.

Plane sections; compression is positive; moments are about the axis of the shell. The materials are those of
ACI 307-08 for shapes outside its closed form: a parabola to 0.85 f'c at a strain of 0.002, falling by 15 % at
0.003, and elastic-plastic steel to 0.07. Angles run from the most compressed side. Stresses are polynomials in
cos θ, so they are integrated exactly round the ring, and by Gauss's rule through the wall.

Every array runs over the sections along its last axis.
"""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._mechanics.roots import find_roots

CRUSHING_STRAIN = 0.003
PEAK_STRAIN = 0.002
STEEL_STRAIN = 0.07
_FALL = 0.15 / (CRUSHING_STRAIN - PEAK_STRAIN)
_POINTS, _WEIGHTS = (part[:, None, None] for part in np.polynomial.legendre.leggauss(6))
_SCAN = np.radians([0.0, 45.0, 49.0, 56.0, 70.0, 95.0, 135.0, 180.0])


class Ring(NamedTuple):
    """Sections, as (parts, sections) arrays: a section may have several walls, layers of steel and openings."""

    inner: Array  # radius of each concrete wall
    outer: Array
    strength: Array  # f'c of each wall
    steel_radius: Array
    steel_area: Array  # of each layer, all round, as if no opening cut it
    yield_strength: Array
    steel_modulus: Array  # (sections,)
    opening_centre: Array  # angle from the most compressed side, 0 to π
    opening_half: Array  # half-angle
    replaced: Array  # share of the bars cut by each opening that is put back beside it
    trim_angle: Array  # (sections,): from the edge of an opening to the centre of those bars
    fabric_radius: Array  # (sections,)
    fabric_stiffness: Array  # (sections,): N per metre of circumference at unit strain; no compression
    fabric_limit: Array  # (sections,): tensile strain at which the fabric is spent
    fabric_slack: Array  # (sections,): tensile strain of the substrate at which the fabric starts to work


def plain_ring(radius: Array, thickness: Array, ratio: Array, fc: Array, fy: Array, es: Array) -> Ring:
    """One wall with its steel on the mean circle, and no opening or fabric."""
    r, t, ratio, fc, fy, es = np.broadcast_arrays(*map(np.atleast_1d, (radius, thickness, ratio, fc, fy, es)))
    none, zero = np.empty((0, r.size)), np.zeros(r.size)
    steel = 2.0 * np.pi * r * t * ratio
    walls_and_steel = [part[None] for part in (r - t / 2, r + t / 2, fc, r, steel, fy)]
    return Ring._make([*walls_and_steel, es, none, none, none, 1.5 * t / r, r + t / 2, zero, zero + np.inf, zero])


def _primitives(angle: Array, sine: Array, cosine: Array, count: int) -> list[Array]:
    """Integrals of 1, cos, cos² and cos³ from zero to an angle."""
    primitives = [angle, sine, 0.5 * (angle + sine * cosine)]
    return primitives if count == 3 else [*primitives, sine - sine * sine * sine / 3.0]


def _arc(mean: Array, swing: Array, ring: Ring, count: int) -> list[Array]:
    """Integrals of the powers of cos θ where `mean + swing cos θ` is positive and there is no opening."""
    cosine = np.clip(-mean / np.maximum(swing, 1e-30), -1.0, 1.0)
    angle = np.arccos(cosine)
    whole = _primitives(angle, np.sqrt(1.0 - cosine * cosine), cosine, count)
    integrals = [2.0 * part for part in whole]
    for centre, half in zip(ring.opening_centre, ring.opening_half, strict=True):
        # An opening that straddles θ = 0 or π is folded back, since the integrands are even about both.
        low, high = centre - half, centre + half
        edges = [(-1.0, np.minimum(high, np.pi)), (np.sign(low), np.abs(low))]
        if (high > np.pi).any():
            edges += [(-1.0, np.full_like(high, np.pi)), (1.0, np.minimum(2.0 * np.pi - high, np.pi))]
        for sign, edge in edges:
            at_edge, reached = _primitives(edge, np.sin(edge), np.cos(edge), count), edge < angle
            integrals = [i + sign * np.where(reached, e, w) for i, e, w in zip(integrals, at_edge, whole, strict=True)]
    return integrals


def _ramp(mean: Array, swing: Array, ring: Ring) -> tuple[Array, Array]:
    """Integrals of the positive part of `mean + swing cos θ`, and of that times cos θ."""
    c0, c1, c2 = _arc(mean, swing, ring, 3)
    return mean * c0 + swing * c1, mean * c1 + swing * c2


def _concrete(strain: Array, curvature: Array, ring: Ring) -> tuple[Array, Array]:
    half = 0.5 * (ring.outer - ring.inner)
    radius = ring.inner + half * (1.0 + _POINTS)
    swing = curvature * radius
    force = moment = array(0.0)
    # The curve is the parabola from zero strain on, plus a correction from the peak strain on.
    for mean, linear, square in (
        (strain, 2.0 / PEAK_STRAIN, -(PEAK_STRAIN**-2)),
        (strain - PEAK_STRAIN, -_FALL, PEAK_STRAIN**-2),
    ):
        c0, c1, c2, c3 = _arc(mean, swing, ring, 4)
        a0, a1, a2 = mean * (linear + square * mean), swing * (linear + 2.0 * square * mean), square * swing * swing
        force = force + a0 * c0 + a1 * c1 + a2 * c2
        moment = moment + a0 * c1 + a1 * c2 + a2 * c3
    weight = _WEIGHTS * (0.85 * ring.strength * half) * radius
    return (weight * force).sum(axis=(0, 1)), (weight * radius * moment).sum(axis=(0, 1))


def _steel(strain: Array, curvature: Array, ring: Ring) -> tuple[Array, Array]:
    limit, swing = ring.yield_strength / ring.steel_modulus, curvature * ring.steel_radius
    (f_low, m_low), (f_high, m_high) = _ramp(strain + limit, swing, ring), _ramp(strain - limit, swing, ring)
    force, moment = f_low - f_high - 2.0 * np.pi * limit, m_low - m_high
    for centre, half, replaced in zip(ring.opening_centre, ring.opening_half, ring.replaced, strict=True):
        force, moment = force + 2.0 * half * limit, moment + 2.0 * np.cos(centre) * np.sin(half) * limit
        for side in (-1.0, 1.0):
            cosine = np.cos(centre + side * (half + ring.trim_angle))
            trim = half * replaced * np.clip(strain + swing * cosine, -limit, limit)
            force, moment = force + trim, moment + trim * cosine
    weight = ring.steel_area * ring.steel_modulus / (2.0 * np.pi)
    return (weight * force).sum(axis=0), (weight * ring.steel_radius * moment).sum(axis=0)


def forces(strain: Array, curvature: Array, ring: Ring) -> tuple[Array, Array]:
    """Axial force [N] and moment [N·m] under a strain at the axis and a curvature [1/m]."""
    (concrete, concrete_moment), (steel, steel_moment) = (part(strain, curvature, ring) for part in (_concrete, _steel))
    force, moment = concrete + steel, concrete_moment + steel_moment
    if ring.fabric_stiffness.any():
        turned = ring._replace(opening_centre=np.pi - ring.opening_centre)
        pull, lever = _ramp(-strain - ring.fabric_slack, curvature * ring.fabric_radius, turned)
        weight = ring.fabric_stiffness * ring.fabric_radius
        force, moment = force - weight * pull, moment + weight * ring.fabric_radius * lever
    return force, moment


def _limit_plane(direction: Array, top: Array, ring: Ring) -> tuple[Array, Array]:
    """The plane of strain at which the first material is spent, from uniform tension (0) to compression (π)."""
    outer = ring.outer.max(axis=0)
    strain, curvature = -np.cos(direction), np.sin(direction) / outer
    pivot = top - (top + outer) * (1.0 - PEAK_STRAIN / CRUSHING_STRAIN)  # so that uniform strain stops at the peak
    used = np.maximum((strain + curvature * top) / CRUSHING_STRAIN, (strain + curvature * pivot) / PEAK_STRAIN)
    used = np.maximum(used, (curvature * ring.steel_radius.max(axis=0) - strain) / STEEL_STRAIN)
    used = np.maximum(used, (curvature * ring.fabric_radius - strain) / (ring.fabric_limit + ring.fabric_slack))
    return strain / used, curvature / used


class Strength(NamedTuple):
    """Nominal strength at a given axial load. All are NaN where the axial load alone exceeds the section."""

    moment: Array
    strain: Array  # at the axis
    curvature: Array


def nominal_strength(ring: Ring, axial: Array) -> Strength:
    """The moment [N·m] that each section carries together with its axial load [N]."""
    clear = np.where(ring.opening_centre < ring.opening_half, ring.opening_half - ring.opening_centre, 0.0)
    top = ring.outer.max(axis=0) * np.cos(clear.max(axis=0, initial=0.0))
    scale = (np.pi * (ring.outer**2 - ring.inner**2) * ring.strength).sum(axis=0)

    def residual(direction: Array, top: Array, axial: Array, scale: Array, *parts: Array) -> Array:
        section = Ring(*parts)
        return (forces(*_limit_plane(direction, top, section), section)[0] - axial) / scale

    args = (top, np.broadcast_to(axial, top.shape), scale, *ring)
    with np.errstate(all="ignore"):
        low, high = np.zeros(top.size, dtype=np.intp), np.full(top.size, _SCAN.size - 1)
        f_low, f_high = residual(_SCAN[low], *args), residual(_SCAN[high], *args)
        for _ in range(3):  # the force is flat, then steep: narrow the bracket first
            mid = (low + high + 1) // 2
            f_mid = residual(_SCAN[mid], *args)
            rise = (f_mid < 0.0) & (mid < high)
            low, f_low = np.where(rise, mid, low), np.where(rise, f_mid, f_low)
            high, f_high = np.where(rise, high, mid), np.where(rise, f_high, f_mid)
        direction = find_roots(residual, (_SCAN[low], _SCAN[high]), (f_low, f_high), args, 1e-9)
        strain, curvature = _limit_plane(direction, top, ring)
        return Strength(forces(strain, curvature, ring)[1], strain, curvature)


def service_plane(ring: Ring, ec: Array, axial: Array, moment: Array) -> tuple[Array, Array]:
    """Strain at the axis and curvature [1/m] of a cracked, linear-elastic ring with no openings; NaN if unsolved."""

    def unit_forces(direction: Array, ec: Array, section: Ring) -> tuple[Array, Array]:
        strain, curvature = -np.cos(direction), np.sin(direction) / section.outer[0]
        half = 0.5 * (section.outer - section.inner)
        radius = section.inner + half * (1.0 + _POINTS)
        push, lever = _ramp(strain, curvature * radius, section)
        weight, steel = _WEIGHTS * ec * half * radius, section.steel_area * section.steel_modulus
        pull, pull_lever = _ramp(-strain, curvature * section.fabric_radius, section)
        fabric = section.fabric_stiffness * section.fabric_radius
        force = (weight * push).sum(axis=(0, 1)) + steel.sum(axis=0) * strain - fabric * pull
        bending = (weight * radius * lever).sum(axis=(0, 1)) + fabric * section.fabric_radius * pull_lever
        return force, bending + (steel * section.steel_radius**2).sum(axis=0) * curvature / 2.0

    def residual(direction: Array, ec: Array, wanted: Array, *parts: Array) -> Array:
        section = Ring(*parts)
        force, bending = unit_forces(direction, ec, section)
        return wanted - np.arctan2(bending / section.outer[0], force)

    with np.errstate(all="ignore"):
        outer = ring.outer[0]
        args = (ec + 0.0 * outer, np.arctan2(moment / outer, axial), *ring)
        ends = (np.full(outer.size, 1e-12), np.full(outer.size, np.pi))
        direction = find_roots(residual, ends, (residual(ends[0], *args), residual(ends[1], *args)), args, 1e-9)
        force, bending = unit_forces(direction, args[0], ring)
        scale = np.hypot(axial, moment / outer) / np.hypot(force, bending / outer)
        return -np.cos(direction) * scale, np.sin(direction) / outer * scale
