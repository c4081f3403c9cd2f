"""The rules at openings, and the extra bars round them. Arrays are (designs, openings) unless they say otherwise."""

import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney, Opening
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import detailing as code
from stackopt.evaluators._codes.aci307_08.ring_strength import MOST_HALF_ANGLE
from stackopt.evaluators._core.arrays import Array, Index, Real, array, positive, total
from stackopt.evaluators._core.bars import BarGroup, Bars, BarSize
from stackopt.evaluators._core.checks import Check, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE
from stackopt.evaluators._core.units import ANGLE, INCH, LENGTH, NUMBER, SIZE, STEEL_AREA, STEEL_DENSITY

BAND = 3.0  # wall thicknesses from the edge, within which the extra bars lie
_BAND_SPACING = 0.125  # m, of extra bars in each of two rows
_ACT_TOGETHER = math.radians(135.0)  # openings that are farther apart round the shell are not both compressed
_LEAST_BAR = 0.625 * INCH
_FORMULAS = {
    "side": "half of the vertical steel that the opening cuts",
    "head": "the greater of half of the hoops that it cuts and 0.06 fc t l / fy",
    "corner": "t / 10 in inches, or two No. 5 up to 2 ft wide",
}


@dataclass(frozen=True, eq=False)
class Trim:
    """One kind of extra bars at every opening."""

    area: Array
    diameter: Array
    size: Index  # of the sizes on offer, where sized
    count: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Trimmed:
    replaced: Real  # share of the cut vertical bars that is put back, as (openings, designs, 1)
    steel_mass: Real  # extra bars less cut bars
    trims: dict[str, Trim]
    sizes: list[BarSize]
    anchored_bar: Real = 0.0  # diameter of the largest side bar that needs the footing to develop its strength

    def with_bars(self, openings: tuple[Opening, ...], design: int) -> tuple[Opening, ...]:
        """One design's openings, with the bars that were sized."""

        def sized(index: int, opening: Opening) -> dict[str, Any]:
            return {
                f"{kind}_bars": Bars((BarGroup(self.sizes[t.size[design, index]], count=int(t.count[design, index])),))
                for kind, t in self.trims.items()
                if getattr(opening, f"{kind}_bars") is None and np.isfinite(t.count[design, index])
            }

        return tuple(replace(opening, **sized(index, opening)) for index, opening in enumerate(openings))


def _trim(need: Array, room: Array, given: list[Bars | None], sizes: list[BarSize], *, relaxed: bool) -> Trim:
    """The given bars, or an even number of the smallest bars of which no more than `room` are needed."""
    areas, diameters = array([size.area for size in sizes]), array([size.diameter for size in sizes])
    counts = np.maximum(2.0 * np.ceil(need[..., None] / areas / 2.0 - 1e-12), 2.0)
    fits = counts <= room[..., None]
    size = np.where(fits.any(axis=-1), fits.argmax(axis=-1), len(sizes) - 1)
    count = np.take_along_axis(counts, size[..., None], axis=-1)[..., 0]
    area, diameter = count * areas[size], diameters[size]
    if relaxed:
        area, diameter = need, np.clip(np.sqrt(4.0 * need / (np.pi * room)), diameters[0], diameters[-1])
    is_given = np.array([bars is not None for bars in given])
    area = np.where(is_given, [bars.counted_area if bars else 0.0 for bars in given], area)
    return Trim(area, np.where(is_given, [bars.diameter if bars else 0.0 for bars in given], diameter), size, count)


def check_openings(
    chimney: Chimney, g: Geometry, vertical: Steel, hoops: Steel, found: Findings, *, relaxed: bool
) -> Trimmed:
    openings, fc, fy = chimney.openings, chimney.concrete.strength, chimney.rebar.yield_strength
    if not openings:
        return Trimmed(replaced=1.0, steel_mass=0.0, trims={}, sizes=[])

    def most(by_station: Array) -> Array:
        """The greatest value over the height of each opening."""
        return np.where(g.opening_at, by_station + np.zeros_like(g.radius), -np.inf).max(axis=-1).T

    height, arc = array([opening.height for opening in openings]), 2.0 * g.half_angles * g.radius
    width, thickest, thinnest = g.opening_width[..., 0].T, most(g.thickness), -most(-g.thickness)
    ratio = most(vertical.area / g.thickness)
    needs = {
        "side": most(code.opening_side_steel(vertical.area, arc)),
        "head": code.opening_head_steel(most(hoops.area), height, width, thickest, fc, fy),
        "corner": code.opening_corner_steel(thickest, width),
    }
    sizes = [size for size in chimney.rebar.bars.sizes if size.diameter >= _LEAST_BAR - 1e-9]
    band = 2.0 * BAND * thinnest / _BAND_SPACING
    rooms = {"side": band, "head": band, "corner": np.full_like(band, 4.0)}
    given = {kind: [getattr(opening, f"{kind}_bars") for opening in openings] for kind in needs}
    trims = {kind: _trim(need, rooms[kind], given[kind], sizes, relaxed=relaxed) for kind, need in needs.items()}

    rule = partial(
        at_most,
        z=array([opening.bottom for opening in openings]),
        places=[chimney.opening_name(index) for index in range(len(openings))],
        advisory=chimney.existing,
    )
    _staggered(chimney, found)
    too_wide = [(True, "the opening is wider than the shell")]
    found.checks += [
        rule(
            "opening.half_angle",
            "ACI 307-08 5.5",
            "β ≤ 30°",
            most(g.half_angles),
            MOST_HALF_ANGLE,
            ANGLE,
            reasons=too_wide,
        ),
        rule(
            "opening.congestion",
            "safeguard beyond the code: steel within 3 t of the edge, against the column limit of ACI 318-08 10.9.1",
            "ρ ≤ ρmax",
            ratio + trims["side"].area / (BAND * thinnest**2),
            aci318_08.MOST_COLUMN_RATIO,
            NUMBER,
        ),
        rule(
            "opening.lintel",
            "safeguard beyond the code: wall above the opening, which closes the ring and holds the head bars",
            "3 t ≤ clear",
            BAND * thickest,
            g.mesh.height - array([opening.top for opening in openings]),
            LENGTH,
            reasons=[(True, "the opening reaches the top")],
            rule=True,
        ),
        _thickness(chimney, g),
        *_piers(chimney, g, ratio, trims["side"].area, found),
    ]
    for kind, need in needs.items():
        known = np.array([bars is not None or not chimney.existing for bars in given[kind]])
        found.checks.append(
            rule(
                f"opening.{kind}_steel",
                "ACI 307-08 4.4",
                f"As,min ≤ As\nAs,min: {_FORMULAS[kind]}",
                need,
                trims[kind].area,
                STEEL_AREA,
                values={**values(LENGTH, l=width, h=height), **values(SIZE, t=thickest)},
                where=known,
                rule=True,
                sized=all(bars is None for bars in given[kind]),
            )
        )
    if chimney.existing and None in given["side"]:
        found.left_out.append(
            'The bars beside openings, which are assumed to replace those cut. Give side_bars, or "none".'
        )
    found.out_of_scope.append("Ties round openings and at the top, and the ducts' own loads on the shell.")

    def anchored(kind: str) -> Array:
        return 2.0 * aci318_08.development_length(trims[kind].diameter, fc, fy)

    above_base = array([1.0 + (opening.bottom > LEVEL_TOLERANCE) for opening in openings])
    extra = (
        2.0 * trims["side"].area * (height + anchored("side"))
        + above_base * trims["head"].area * 0.5 * (most(g.circumference) + width + anchored("head"))
        + 2.0 * above_base * trims["corner"].area * anchored("corner")
    )
    cut = g.mesh.integral(arc.sum(axis=0) * (vertical.area + hoops.area))
    into_footing = array([opening.bottom for opening in openings]) < anchored("side") / 2.0
    share = trims["side"].area / needs["side"]
    replaced = np.where(share < 1.0 - 1e-9, share, 1.0).T[..., None]
    return Trimmed(
        replaced=replaced,
        steel_mass=(total(extra) - cut) * STEEL_DENSITY,
        trims={} if chimney.existing else trims,
        sizes=sizes,
        anchored_bar=np.where(into_footing, trims["side"].diameter, 0.0).max(axis=-1, keepdims=True),
    )


def _thickness(chimney: Chimney, g: Geometry) -> Check:
    least = np.max(
        [
            code.least_thickness_at_opening(o.height)
            * (np.abs(g.z - o.bottom - o.height / 2.0) <= o.height + LEVEL_TOLERANCE)
            for o in chimney.openings
        ],
        axis=0,
    )
    return at_most(
        "opening.thickness", "ACI 307-08 4.1", "h/24 ≤ t", least, g.thickness, SIZE,
        z=g.z, where=least > 0.0, advisory=chimney.existing,
    )  # fmt: skip


def _staggered(chimney: Chimney, found: Findings) -> None:
    """Sections are level, so they miss a path that slants through two openings."""
    for (a, first), (b, second) in combinations(enumerate(chimney.openings), 2):
        gap = max(first.bottom, second.bottom) - min(first.top, second.top)
        apart = abs(math.remainder(first.azimuth - second.azimuth, math.tau))
        if -LEVEL_TOLERANCE <= gap < max(first.height, second.height) / 2.0 and 1e-6 < apart < _ACT_TOGETHER:
            found.left_out.append(
                f"A slanting section through {chimney.opening_name(a)} and {chimney.opening_name(b)}, which nearly "
                "share a level. To check them together, let their heights overlap."
            )


def _piers(chimney: Chimney, g: Geometry, ratio: Array, side_bars: Array, found: Findings) -> list[Check]:
    """The wall between two openings, beside or above one another, must have room for their extra bars."""
    pairs = list(combinations(enumerate(chimney.openings), 2))
    if not pairs:
        return []
    levels, walls, clear, steel, level_with = [], [], [], [], []
    for (a, first), (b, second) in pairs:
        level = max(first.bottom, second.bottom)
        radius, apart = g.mesh.at(g.radius, level), abs(math.remainder(first.azimuth - second.azimuth, math.tau))
        beside = (apart - np.arcsin(np.minimum(g.opening_width[[a, b]] / (2.0 * radius), 1.0)).sum(axis=0)) * radius
        levels.append(level)
        walls.append(g.mesh.at(g.thickness, level))
        clear.append(np.maximum(beside, level - min(first.top, second.top)))
        bars = total(side_bars[:, [a, b]]) / (walls[-1] * positive(beside))
        steel.append(ratio[:, [a, b]].max(axis=1, keepdims=True) + bars)
        level_with.append(level < min(first.top, second.top) - LEVEL_TOLERANCE)
    if any(level_with):
        found.out_of_scope.append("The pier between openings at one level, as a column on its own.")
    between = partial(
        at_most,
        z=array(levels),
        places=[f"{chimney.opening_name(a)} and {chimney.opening_name(b)}" for (a, _), (b, _) in pairs],
        reasons=[(True, "two openings run into one another")],
        advisory=chimney.existing,
    )
    return [
        between(
            "opening.pier",
            "safeguard beyond the code: room for the extra bars between two openings",
            "3 t ≤ clear",
            BAND * np.hstack(walls),
            np.hstack(clear),
            LENGTH,
        ),
        between(
            "opening.pier_congestion",
            "safeguard beyond the code: a pier's steel, with the side bars of both openings, as in a column",
            "ρ ≤ ρmax",
            np.hstack(steel),
            aci318_08.MOST_COLUMN_RATIO,
            NUMBER,
            where=np.array(level_with),
        ),
    ]
