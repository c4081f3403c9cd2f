"""Permanent, imposed, snow and operating loads, and the wind, as loads on the frame."""

import math
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes import en1993_3_1
from stackopt.evaluators._codes.en1991_1_4 import cylinder
from stackopt.evaluators._codes.en1993_1_1 import Properties
from stackopt.evaluators._codes.steel_sections import tube_area
from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.units import GRAVITY, STEEL_DENSITY
from stackopt.evaluators._flare.lattice import Lattice
from stackopt.evaluators._flare.model import FlareTower
from stackopt.evaluators._flare.wind_model import Exposed, GivenWind, SiteWind
from stackopt.evaluators._mechanics.frame import CENTRAL, TRIANGULAR, UNIFORM
from stackopt.evaluators._mechanics.mesh import middle

PERMANENT, IMPOSED, SNOW, OPERATING = range(4)


class Cases(NamedTuple):
    """Load cases, as `Stiffness.respond` takes them."""

    nodal: Array
    spans: Array

    def forces(self, lattice: Lattice) -> Array:
        """All forces moved to the nodes, as (cases, nodes, 3)."""
        return self.nodal[..., :3] + lattice.lumped(self.spans.sum(axis=1))


def standing_loads(flare: FlareTower, lattice: Lattice) -> Cases:
    """The first four cases, without the weight of the lattice itself.

    Each edge of a platform takes a third of its floor, as a triangle.
    """
    nodal, spans = lattice.no_loads(4)
    riser, on, down = flare.riser, flare.platforms, spans[..., 2]
    line_weight = tube_area(riser.diameter, riser.thickness) * STEEL_DENSITY * GRAVITY
    down[PERMANENT, UNIFORM, lattice.count :] = -line_weight * np.diff(lattice.z)
    for number, panel in enumerate(flare.tower.panels):
        ring, side = np.flatnonzero((lattice.kind == "ring") & (lattice.panel == number)), lattice.sides[number + 1]
        down[PERMANENT, CENTRAL, ring[0]] = -panel.ladder
        if panel.platform:
            down[PERMANENT, UNIFORM, ring] = -on.handrail * side
            for case, pressure in ((PERMANENT, on.floor), (IMPOSED, on.imposed), (SNOW, on.snow)):
                down[case, TRIANGULAR, ring] = -pressure * side**2 / (4.0 * math.sqrt(3.0))
    for item in flare.attachments:
        nodal[PERMANENT, lattice.riser_node(item.z), 2] -= item.weight
    for pipe in flare.operating:
        nodal[OPERATING, lattice.riser_node(pipe.z)] += (*pipe.force, *pipe.moment)
    return Cases(nodal, spans)


def _exposed(lattice: Lattice, items: tuple[Exposed, ...], pressures: Real) -> Array:
    """Nodal forces: on the tower, by the lever rule between its levels, or on the riser above it."""
    forces = np.zeros(len(lattice.frame.nodes))
    for item, pressure in zip(items, np.broadcast_to(pressures, len(items)), strict=True):
        on_tower = item.z <= lattice.levels[-1]
        levels, nodes = (lattice.levels, lattice.leg_nodes) if on_tower else (lattice.z, lattice.riser_nodes[:, None])
        place = np.interp(item.z, levels, np.arange(levels.size))
        shares = np.maximum(1.0 - np.abs(np.arange(levels.size) - place), 0.0)
        forces[nodes] += pressure * item.drag_area * shares[:, None] / nodes.shape[1]
    return forces


def solidity(lattice: Lattice, bars: Properties) -> Array:
    """Of one face of each panel."""
    outline = middle(lattice.sides) * np.diff(lattice.levels)
    return np.bincount(lattice.panel, bars.depth * lattice.lengths * lattice.in_face) / outline


def face_forces(wind: SiteWind, lattice: Lattice, bars: Properties) -> Array:
    """The drag [N] of the whole lattice, on the members of one face, under the pressure at each panel's top."""
    pressure = wind.profile.peak_pressure(lattice.levels[1:])[lattice.panel]
    coefficient = en1993_3_1.drag_coefficient(
        solidity(lattice, bars)[lattice.panel], array(bars.is_tube) > 0.0, cylinder.reynolds(bars.depth, pressure)
    )
    return pressure * coefficient * bars.depth * lattice.lengths * lattice.in_face


def site_wind(flare: FlareTower, wind: SiteWind, lattice: Lattice, bars: Properties, factor: Real) -> Cases:
    """Wind towards x and towards y, with a structural factor. Any other direction is a sum of the two.

    The lattice's drag acts at the joints. Each bar also bends under its own drag, which its ends take back.
    """
    nodal, spans = lattice.no_loads(2)
    profile, riser, count = wind.profile, flare.riser, lattice.count
    pressure = profile.peak_pressure(lattice.levels[1:])[lattice.panel]
    alone = pressure * np.where(bars.is_tube, en1993_3_1.ROUND_BAR, en1993_3_1.FLAT_BAR) * bars.depth * lattice.lengths
    # Spokes lie in no face. Three at 120° turn one and a half lengths to the wind.
    on_members = face_forces(wind, lattice, bars) + 0.5 * alone * (lattice.kind == "spoke")
    joints = lattice.lumped(np.append(on_members, np.zeros(lattice.z.size - 1)))
    joints[lattice.leg_nodes] = joints[lattice.leg_nodes].mean(axis=1, keepdims=True)
    joints += _exposed(lattice, wind.exposed, profile.peak_pressure(array([item.z for item in wind.exposed])))

    end_factor = cylinder.end_effect(riser.height, riser.diameter)
    drag = cylinder.drag(profile.peak_pressure(middle(lattice.z)), riser.diameter, wind.roughness, end_factor)
    along = lattice.frame.axes[:count, 0]
    for case, towards in enumerate(np.eye(3)[:2]):
        spans[case, UNIFORM, :count] = alone[:, None] * (towards - along * along[:, case, None])
        nodal[case, :, :3] = joints[:, None] * towards - lattice.lumped(spans[case, UNIFORM])
        spans[case, UNIFORM, count:, case] = drag * np.diff(lattice.z)
    return Cases(nodal * factor, spans * factor)


def projected_area(lattice: Lattice, bars: Properties, angle: float) -> float:
    """Of the bars of all three faces [m²], seen along the wind."""
    cosine = lattice.frame.axes[: lattice.count, 0, :2] @ (math.cos(angle), math.sin(angle))
    seen = lattice.lengths * np.sqrt(np.maximum(1.0 - cosine**2, 0.0))
    return float((bars.depth * seen)[lattice.kind != "spoke"].sum())


def given_wind(flare: FlareTower, wind: GivenWind, lattice: Lattice, bars: Properties) -> Cases:
    """A case for each direction. The lattice's force is shared equally by the leg nodes above the feet."""
    nodal, spans = lattice.no_loads(len(wind.directions))
    pressure, loaded = wind.peak_pressure * wind.structural_factor, lattice.leg_nodes[1:].ravel()
    on_riser = pressure * wind.riser_coefficient * flare.riser.diameter * np.diff(lattice.z)
    for case, direction in enumerate(wind.directions):
        towards = np.array([math.cos(direction.towards), math.sin(direction.towards), 0.0])
        joints = _exposed(lattice, wind.exposed, pressure)
        area = projected_area(lattice, bars, direction.towards)
        joints[loaded] += pressure * direction.lattice_coefficient * area / loaded.size
        nodal[case, :, :3] = joints[:, None] * towards
        spans[case, UNIFORM, lattice.count :] = on_riser[:, None] * towards
    return Cases(nodal, spans)
