"""A chimney with its top taken down."""

from dataclasses import replace
from typing import Any

from stackopt.evaluators._chimney.model import Chimney, Station
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE


def _clipped(zones: tuple[Any, ...], height: float) -> tuple[Any, ...]:
    """Zones that start below the height, and end no higher."""
    bottoms = [0.0, *(zone.top for zone in zones)]
    starts = (
        below if getattr(zone, "bottom", None) is None else zone.bottom
        for zone, below in zip(zones, bottoms, strict=False)
    )
    kept = (zone for zone, start in zip(zones, starts, strict=True) if start < height - LEVEL_TOLERANCE)
    return tuple(replace(zone, top=min(zone.top, height)) for zone in kept)


def shortened(chimney: Chimney, height: float) -> Chimney:
    """Whatever is above the new height goes, attachments too. The caller keeps the cut clear of openings."""
    stations = chimney.shell.stations
    kept = [station for station in stations if station.z < height - LEVEL_TOLERANCE]
    low, high = kept[-1], stations[len(kept)]
    share = (height - low.z) / (high.z - low.z)
    top = Station(
        z=height,
        outer_diameter=low.outer_diameter + (high.outer_diameter - low.outer_diameter) * share,
        thickness=low.thickness + (high.thickness - low.thickness) * share,
    )
    lining = chimney.lining
    if lining and lining.corbels:
        levels = tuple(level for level in lining.corbels.levels if level < height - LEVEL_TOLERANCE)
        lining = replace(lining, corbels=replace(lining.corbels, levels=levels))
    return replace(
        chimney,
        shell=replace(chimney.shell, height=height, stations=(*kept, top)),
        reinforcement=_clipped(chimney.reinforcement, height),
        attachments=tuple(item for item in chimney.attachments if item.z <= height + LEVEL_TOLERANCE),
        lining=lining,
        damage=_clipped(chimney.damage, height),
        repairs=_clipped(chimney.repairs, height),
    )
