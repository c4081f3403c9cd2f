"""The cheapest bars that pass, zone by zone.

With gross stiffness the bars do not change the loads. So each zone's need is found as a smooth area, rounded up
to real bars, and then raised one rung at a time until the true check passes with those bars.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._chimney.detailing import LAYER_GAP
from stackopt.evaluators._chimney.flexure import Flexure
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.hoops import FACES, Hoops
from stackopt.evaluators._chimney.model import Zone
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import detailing
from stackopt.evaluators._codes.aci307_08.combinations import PHI_HOOP, PHI_VERTICAL
from stackopt.evaluators._core.arrays import Array, Index, Mask, array
from stackopt.evaluators._core.bars import (
    BarGroup,
    Catalogue,
    Ladder,
    least_spacing,
    priced_area,
    single_ladder,
    smooth_layer,
)
from stackopt.evaluators._core.evaluation import Eased

_MOST_RAISES = 30
_SECANT_STEPS = 4
_SMOOTH_CAP = 0.12  # steel ratio at which the smooth need stops: past any limit, so the design fails
_AMPLE = 1.25  # strength over demand, with the least steel, that no choice of real bars will undo
_RUNG_STEP = 1.01


class Sized(NamedTuple):
    steel: Steel
    ladder: Ladder | None = None  # None where the steel is smooth
    rungs: tuple[Index, ...] = ()  # (designs, zones): one for a ladder of pairs, else one for each face


@cache
def vertical_ladder(catalogue: Catalogue) -> Ladder:
    """Pairs of layers that are easy to fix: the inner has the outer's spacing or twice it, and no larger a bar."""
    pairs = [
        (outer, BarGroup(size, round(spacing, 9)))
        for outer in catalogue.spaced(detailing.LEAST_VERTICAL_BAR, detailing.OUTER_VERTICAL_SPACING)
        for size in catalogue.sizes
        for spacing in (outer.spacing or 0.0, 2.0 * (outer.spacing or 0.0))
        if detailing.LEAST_VERTICAL_BAR - 1e-9 <= size.diameter <= outer.size.diameter
        and size.area / spacing >= 0.499 * outer.size.area / (outer.spacing or 1.0)
    ]
    kept, reached = [], 0.0
    for pair in sorted(pairs, key=lambda pair: sum(map(priced_area, pair))):
        area = sum(group.size.area / (group.spacing or 1.0) for group in pair)
        if area >= reached * _RUNG_STEP:
            kept.append(pair)
            reached = area
    return Ladder.of(kept)


def _smooth_vertical(area: Array) -> Steel:
    layer = smooth_layer(area / 2.0, detailing.LEAST_VERTICAL_BAR)
    return Steel(layer, layer)


def _vertical_need(flexure: Flexure, least: Array, eased: Eased) -> tuple[Array, Mask]:
    """The area [m²/m] that each zone needs in two equal layers, by the secant method at each station.

    Also gives the sections that may govern their zone.
    """
    g, fy = flexure.g, flexure.chimney.rebar.yield_strength
    target, cap = flexure.moment / (PHI_VERTICAL * eased.get("shell.flexure", 1.0)), _SMOOTH_CAP * g.thickness
    # Net tension needs steel before there is any moment to iterate on.
    area = np.maximum(least[:, g.zone], -1.5 * flexure.axial / (g.circumference * fy))
    moment = flexure.capacity(_smooth_vertical(area), (target > 0.0) | (flexure.axial < 0.0)).moment
    short, ample = moment < target, moment > _AMPLE * target
    slope = 0.8 * g.circumference * g.radius * fy
    for _ in range(_SECANT_STEPS):
        step = np.where(short, np.clip(area + (target - moment) / slope, 0.0, cap) - area, 0.0)
        area = area + step
        short &= (np.abs(step) > 1e-5 * area) & (area > 0.8 * g.zone_max(area.max(axis=0))[:, g.zone])
        if not short.any():
            break
        stronger = flexure.capacity(_smooth_vertical(area), short).moment
        slope = np.where(short, np.maximum((stronger - moment) / step, 0.2 * slope), slope)
        short &= np.isfinite(stronger)
        moment = stronger
    need = np.fmax(g.zone_max(area.max(axis=0)), least)
    return need, ~ample & (area > 0.6 * need[:, g.zone])


def _on_stations(ladder: Ladder, rung: Index, g: Geometry) -> Steel:
    outer, inner = (layer.take(rung[:, g.zone]) for layer in ladder.layers)
    return Steel(outer, inner)


def size_vertical(flexure: Flexure, hoops: Steel, eased: Eased, *, relaxed: bool) -> Sized:
    chimney, g = flexure.chimney, flexure.g
    ladder, thinnest = vertical_ladder(chimney.rebar.bars), g.zone_min(g.thickness)
    least_ratio = detailing.LEAST_VERTICAL_RATIO / eased.get("shell.vertical_min_steel", 1.0)
    least = np.maximum(least_ratio * g.zone_max(g.thickness), ladder.area[0])
    need, may_govern = _vertical_need(replace(flexure, rough=True), least, eased)
    if relaxed:
        # Its imaginary bars run out of room for laps just where the real ladder ends.
        spacing = least_spacing(_smooth_vertical(ladder.area[-1:]).outer.diameter)
        layer = _smooth_vertical(need[:, g.zone]).outer._replace(spacing=spacing)
        return Sized(Steel(layer, layer))
    room = g.zone_min(g.thickness - 2.0 * chimney.shell.cover - hoops.outer.diameter - hoops.inner.diameter) - LAYER_GAP
    fits = ladder.layers[0].diameter + ladder.layers[1].diameter <= room[..., None] + 1e-12
    allowed = fits & (ladder.area <= (chimney.rebar.max_vertical_ratio * thinnest)[..., None])
    rung = ladder.cheapest(np.maximum(need * 0.995, least), allowed)
    failing = (flexure.moment > 0.0) & (may_govern | g.opening_at.any(axis=0))
    for _ in range(_MOST_RAISES):
        nominal = flexure.capacity(_on_stations(ladder, rung, g), failing).moment
        in_doubt = failing
        failing = failing & (PHI_VERTICAL * nominal < flexure.moment)
        raised = np.where(
            g.zone_max(array(failing.any(axis=0))) > 0.0, ladder.cheapest(ladder.area[rung] * 1.001, allowed), rung
        )
        moved = (raised != rung)[:, g.zone]
        if not moved.any():
            break
        # A heavier rung may share its steel between the faces less well, so near misses are checked again.
        failing = in_doubt & moved & ~(PHI_VERTICAL * nominal > 1.05 * flexure.moment)
        rung = raised
    return Sized(_on_stations(ladder, rung, g), ladder, (rung,))


def _hoop_need(hoops: Hoops, steel: Steel, floors: list[Array], eased: Eased) -> list[Array]:
    """The area [m²/m] that each face of each zone needs, at the depths and strengths of these hoops."""
    fc, fy = hoops.strengths(steel)
    moments = {face: hoops.moment(face) / (PHI_HOOP * eased.get(f"shell.hoop_{face}", 1.0)) for face in FACES}
    needs = (aci318_08.strip_steel(moments[face], hoops.strip(steel, face)[1], fc, fy) / hoops.share for face in FACES)
    return [hoops.g.zone_max(np.fmax(need, floor)) for need, floor in zip(needs, floors, strict=True)]


def size_hoops(hoops: Hoops, eased: Eased, *, relaxed: bool) -> Sized:
    g, top = hoops.g, hoops.in_top_zone
    ladder = single_ladder(hoops.chimney.rebar.bars, detailing.LEAST_HOOP_BAR, detailing.HOOP_SPACING, 3)
    least, shear = detailing.least_hoop_ratio(top) * g.thickness, hoops.needed_for_shear(eased.get("shell.shear", 1.0))
    floors = [np.fmax(least / eased.get(f"shell.hoop_{face}_min_steel", 1.0), shear / 2.0) for face in FACES]
    widest = [g.zone_min(detailing.most_hoop_spacing(g.thickness, top, outer=face == "outer")) for face in FACES]
    needs = [g.zone_max(floor) for floor in floors]
    if relaxed:
        lightest = ladder.rungs[0][0].size.area
        for _ in range(3):
            layers = (
                smooth_layer(np.maximum(need, lightest / most)[:, g.zone], detailing.LEAST_HOOP_BAR)
                for need, most in zip(needs, widest, strict=True)
            )
            steel = Steel(next(layers), next(layers))
            needs = _hoop_need(hoops, steel, floors, eased)
        return Sized(steel)
    allowed = [ladder.layers[0].spacing <= most[..., None] * (1.0 + 1e-10) for most in widest]
    for _ in range(_MOST_RAISES):
        rungs = tuple(ladder.cheapest(need, fits) for need, fits in zip(needs, allowed, strict=True))
        steel = Steel(*(ladder.layers[0].take(rung[:, g.zone]) for rung in rungs))  # type: ignore[arg-type]
        now = _hoop_need(hoops, steel, floors, eased)
        short = [need > np.maximum(ladder.area[rung], old) for need, rung, old in zip(now, rungs, needs, strict=True)]
        if not np.any(short):
            break
        needs = [np.where(lacks, need, old) for lacks, need, old in zip(short, now, needs, strict=True)]
    return Sized(steel, ladder, rungs)


def sized_zones(g: Geometry, vertical: Sized, hoops: Sized, design: int) -> tuple[Zone, ...]:
    """One design's sized bars as a study gives them."""
    if vertical.ladder is None or hoops.ladder is None:
        return ()
    return tuple(
        Zone(
            top=top,
            vertical_outer=vertical.ladder.bars(pair, 0),
            vertical_inner=vertical.ladder.bars(pair, 1),
            hoop_outer=hoops.ladder.bars(outer),
            hoop_inner=hoops.ladder.bars(inner),
        )
        for top, pair, outer, inner in zip(
            g.zone_tops, *(rungs[design].tolist() for rungs in (*vertical.rungs, *hoops.rungs)), strict=True
        )
    )
