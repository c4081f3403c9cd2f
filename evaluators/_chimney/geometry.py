"""The chimney at its stations: shell, lining and openings, as (designs, stations) arrays."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._core.arrays import Array, Index, Mask, array
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Band
from stackopt.evaluators._mechanics.mesh import Mesh

_TOP_ZONE = 2.5  # m: covers the code's zone of extra hoops up to a top diameter of 12.5 m


def zone_tops(chimney: Chimney) -> list[float]:
    """The tops of the given zones of bars, or of those to be sized: even zones, then one for the top hoops.

    The top zone has one length whatever the diameter, so that all designs of a batch share their zones. Where
    the code's top zone is longer, the zone below takes its hoops too.
    """
    if chimney.reinforcement:
        return [zone.top for zone in chimney.reinforcement]
    height, step = chimney.shell.height, chimney.rebar.zone_height
    below_top = height - _TOP_ZONE
    return [*(step * n for n in range(1, math.floor(below_top / step + 0.6))), below_top, height]


def corbel_levels(chimney: Chimney) -> list[float]:
    lining = chimney.built_lining
    return lining.corbels.at(chimney.shell.height) if lining and lining.corbels else []


def _wall_steps(chimney: Chimney) -> list[float]:
    return [low.z for low, high in pairwise(chimney.shell.stations) if high.z - low.z <= LEVEL_TOLERANCE]


def _anchorages(chimney: Chimney) -> list[float]:
    """The levels at which vertical plies may start or stop counting."""
    lengths = {product.name: product.development_length for product in chimney.frcm}
    plied = [repair for repair in chimney.repairs if repair.frcm and np.any(repair.vertical_plies)]
    bands: list[Band] = [*chimney.damage, *chimney.openings, *plied]
    breaks = [edge for band in bands for edge in (band.bottom, band.top)] + _wall_steps(chimney)
    return [
        level
        for repair in plied
        for edge in breaks
        for level in (edge - lengths[repair.frcm], edge + lengths[repair.frcm])
        if repair.bottom < level < repair.top
    ]


def chimney_mesh(chimney: Chimney) -> Mesh:
    """Stations on both sides of every change of bars, wall, lining or load, and of each edge of an opening."""
    levels = [station.z for station in chimney.shell.stations]
    lining = chimney.built_lining
    steps = [
        *zone_tops(chimney),
        *corbel_levels(chimney),
        *_wall_steps(chimney),
        *(item.z for item in chimney.attachments),
        *(edge for opening in chimney.openings for edge in (opening.bottom, opening.top)),
        *(zone.top for zone in (lining.zones if lining else ())),
    ]
    bands: list[Band] = [*chimney.damage, *chimney.repairs]
    steps += [edge for band in bands for edge in (band.bottom, band.top)] + _anchorages(chimney)
    reach = [z for o in chimney.openings for z in (o.bottom - o.height / 2.0, o.top + o.height / 2.0)]
    return Mesh.of(chimney.shell.height, chimney.analysis.divisions, steps, levels + reach)


@dataclass(frozen=True, eq=False)
class Geometry:
    mesh: Mesh
    diameter: Array  # outside
    thickness: Array
    lining: Array  # its thickness; zero where there is none
    gap: Array
    zone_tops: list[float]
    opening_at: Mask  # (openings, 1, stations)
    opening_width: Array  # (openings, designs, 1)
    azimuths: Array  # (openings,)

    @classmethod
    def of(cls, chimney: Chimney, size: int) -> "Geometry":
        mesh, stations = chimney_mesh(chimney), chimney.shell.stations
        levels, shape = [station.z for station in stations], (size, mesh.z.size)
        diameter = np.broadcast_to(mesh.interpolate(levels, [s.outer_diameter for s in stations]), shape)
        thickness = np.broadcast_to(mesh.interpolate(levels, [s.thickness for s in stations]), shape)
        lining, gap = np.zeros(shape), np.zeros(shape)
        if built := chimney.built_lining:
            if built.thickness is not None:
                lining += built.thickness
            for zone in reversed(built.zones):
                lining = np.where(mesh.above(zone.top), lining, zone.thickness)
            gap = np.where(lining > 0.0, built.space, 0.0)
        openings = chimney.openings
        at = np.array([mesh.within(o.bottom, o.top) for o in openings], dtype=bool).reshape(-1, 1, mesh.z.size)
        widths = array([np.broadcast_to(o.width, (size, 1)) for o in openings]).reshape(-1, size, 1)
        azimuths = array([opening.azimuth for opening in openings])
        return cls(mesh, diameter, thickness, lining, gap, zone_tops(chimney), at, widths, azimuths)

    @property
    def z(self) -> Array:
        return self.mesh.z

    @cached_property
    def radius(self) -> Array:
        """Of the wall's mean circle."""
        return 0.5 * (self.diameter - self.thickness)

    @cached_property
    def circumference(self) -> Array:
        return 2.0 * np.pi * self.radius

    @cached_property
    def inner_diameter(self) -> Array:
        return self.diameter - 2.0 * self.thickness

    @cached_property
    def bore(self) -> Array:
        """Clear diameter inside the lining."""
        return self.inner_diameter - 2.0 * (self.gap + self.lining)

    @cached_property
    def half_angles(self) -> Array:
        """β of each opening, as (openings, designs, stations): zero outside it, NaN if it is wider than the shell."""
        return np.where(self.opening_at, np.arcsin(self.opening_width / (2.0 * self.radius)), 0.0)

    @cached_property
    def solid_share(self) -> Array:
        """The share of the circumference that openings leave."""
        return 1.0 - self.half_angles.sum(axis=0) / np.pi + np.zeros_like(self.radius)

    @cached_property
    def zone(self) -> Index:
        """The zone of bars of each station."""
        return self.mesh.zone(self.zone_tops)

    def zone_max(self, values: Array) -> Array:
        """The greatest station value in each zone of bars, as (..., zones). NaN wins."""
        starts = np.searchsorted(self.zone, np.arange(len(self.zone_tops)))
        return np.maximum.reduceat(values, np.minimum(starts, self.z.size - 1), axis=-1)

    def zone_min(self, values: Array) -> Array:
        return -self.zone_max(-values)
