"""Moments and shears in a footing slab, per metre of width, from the net soil pressure.

The slab is designed for the worst of three readings, each in equilibrium:

- a cantilever strip from the face of the shell, under the toe and under the heel (Barreno López, 2014);
- cuts across the whole footing, at the face and through the ring, with the load towards a flat and a corner;
- for the slab inside the ring, the elastic circular plate under the mean pressure (Timoshenko and
  Woinowsky-Krieger, 1959).

Arrays are (combinations, designs, 1).
"""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._footing.soil import Ground, plan_area
from stackopt.evaluators._mechanics.contact import UNIFORM, Plan, Pressure, plans

_POISSON = 0.2
_RING_CUTS = np.linspace(0.0, np.pi, 13)  # angles round the ring, from the toe


def _strip(ground: Ground, cut: Real, side: float) -> tuple[Array, Array]:
    """Net upward force, and sagging moment, of a unit strip outside a distance [m] from the centre.

    `side` is +1 under the toe and -1 under the heel.
    """
    half, pressure = ground.footing.width / 2.0, ground.pressures[0]
    near = np.minimum(cut / half, 1.0)
    low, high = (np.maximum(near, pressure.start), 1.0) if side > 0 else (near, np.maximum(-pressure.start, near))
    q_low, q_high, length = pressure.at(side * low), pressure.at(side * high), high - low
    force = 0.5 * (q_low + q_high) * length
    moment = length**2 * (q_low + 2.0 * q_high) / 6.0 + force * (low - near)
    net_force = ground.mean_pressure * force - ground.overburden * (1.0 - near)
    net_moment = ground.mean_pressure * moment - ground.overburden * (1.0 - near) ** 2 / 2.0
    return net_force * half, net_moment * half**2


def _cut(ground: Ground, plan: Plan, pressure: Pressure, x: Array) -> tuple[Array, Array]:
    """Net upward force [N] on the toe side of cuts at x half-widths, and its moment [N·m] about each."""
    half = ground.footing.width / 2.0
    (soil, soil_moment), (area, area_moment) = plan.beyond(x, pressure), plan.beyond(x, UNIFORM)
    force = ground.mean_pressure * soil - ground.overburden * area
    return force * half**2, (ground.mean_pressure * soil_moment - ground.overburden * area_moment) * half**3


def ring_cuts(ground: Ground, radius: Array) -> tuple[Array, Array]:
    """Cuts through the ring, in half-widths, and the moment [N·m] about each of the ring's load on its toe side.

    The ring presses down with P/2π + (M/πr) cos θ.
    """
    angle, sine, cosine = _RING_CUTS, np.sin(_RING_CUTS), np.cos(_RING_CUTS)
    ring = (ground.demands.weight * radius * (sine - angle * cosine) + ground.moment * (angle - sine * cosine)) / np.pi
    return np.minimum(2.0 * radius / ground.footing.width, 0.999) * cosine, ring


def _cut_moments(ground: Ground, plan: Plan, pressure: Pressure, radius: Array) -> Array:
    """Mean sagging moment [N·m/m] on cuts through the ring."""
    half, (x, ring) = ground.footing.width / 2.0, ring_cuts(ground, radius)
    return (_cut(ground, plan, pressure, x)[1] - ring) / (plan.chord(x) * half)


def centre_moment(ground: Ground, radius: Array) -> Array:
    """Sagging moment [N·m/m] at the centre of a circular plate of the same area, loaded round the ring."""
    share = np.minimum(np.pi * radius**2 / plan_area(ground.footing), 1.0)
    ring = -(1.0 + _POISSON) * np.log(share) + (1.0 - _POISSON) * (1.0 - share)
    unfilled = (3.0 + _POISSON) / 16.0 * ground.missing_fill * radius**2  # as on a plate that the ring supports
    return ground.demands.weight / (16.0 * np.pi) * (2.0 * ring - (3.0 + _POISSON)) - unfilled


class Moments(NamedTuple):
    """[N·m/m]. The design moments, and the readings that they are the worst of."""

    sagging: Array
    hogging: Array
    toe: Array
    heel: Array
    cuts_most: Array
    cuts_least: Array
    centre: Array

    @classmethod
    def worst_of(cls, toe: Array, heel: Array, cuts: Array, centre: Array) -> "Moments":
        most, least = cuts.max(axis=-1, keepdims=True), cuts.min(axis=-1, keepdims=True)
        sagging = np.maximum(np.maximum(toe, most), np.maximum(centre, 0.0))
        hogging = -np.minimum(np.minimum(heel, least), np.minimum(centre, 0.0))
        return cls(sagging, np.abs(hogging), toe, heel, most, least, centre)


def slab_moments(ground: Ground, outer_radius: Array, mean_radius: Array) -> Moments:
    """Under a shell with these radii [m]."""
    toe, heel = (_strip(ground, outer_radius, side)[1] for side in (1.0, -1.0))
    views = zip(plans(ground.footing.shape), ground.pressures, strict=True)
    cuts = np.concatenate([_cut_moments(ground, plan, pressure, mean_radius) for plan, pressure in views], axis=-1)
    return Moments.worst_of(toe, heel, cuts, centre_moment(ground, mean_radius))


def one_way_shear(ground: Ground, outer_radius: Array, inner_radius: Array, depth: Real) -> Array:
    """The greatest shear [N/m] at an effective depth [m] from either face of the shell."""
    half, outside = ground.footing.width / 2.0, outer_radius + depth
    shear = np.maximum(np.abs(_strip(ground, outside, 1.0)[0]), np.abs(_strip(ground, outside, -1.0)[0]))
    inside = np.maximum(inner_radius - depth, 0.0)
    for plan, pressure in zip(plans(ground.footing.shape), ground.pressures, strict=True):
        x = np.minimum(outside / half, plan.toe)
        across = np.abs(_cut(ground, plan, pressure, x)[0]) / np.maximum(plan.chord(x) * half, 1e-3)
        under_ring = ground.mean_pressure * pressure.at(inside / half) - ground.overburden + ground.missing_fill
        shear = np.maximum(shear, np.maximum(across, np.abs(under_ring) * inside / 2.0))
    return shear


def punching_force(ground: Ground, radius: Array) -> Array:
    """The stack's weight [N] less the net pressure inside a circle [m], taken at its centre, which is the safe side."""
    centre = np.min([pressure.at(0.0) for pressure in ground.pressures], axis=0)
    inside = np.minimum(np.pi * radius**2, plan_area(ground.footing))
    return np.abs(ground.demands.weight - (ground.mean_pressure * centre - ground.overburden) * inside)
