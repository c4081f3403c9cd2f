"""The bars of the shell at each station."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney, Zone
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array
from stackopt.evaluators._core.bars import Bars, Layer


@dataclass(frozen=True, eq=False)
class Steel:
    """The bars of one direction. A single central layer is held as the outer one."""

    outer: Layer
    inner: Layer
    central: Mask | bool = False

    @cached_property
    def area(self) -> Array:
        """Both layers [m²/m]."""
        return self.outer.area + self.inner.area

    @cached_property
    def gamma1(self) -> Array:
        """Inner over outer area."""
        return np.where(self.outer.area > 0.0, self.inner.area / self.outer.area, 0.0)

    def depth(self, layer: Layer, thickness: Array, cover: Real) -> Array:
        """From the far face to the centre of a layer that has this cover [m]."""
        return np.where(self.central, 0.5 * thickness, thickness - cover - 0.5 * layer.diameter)

    def hot(self, chimney: Chimney, thickness: Array, cover: Real, gradient: Array) -> thermal.Stresses:
        gamma2 = self.depth(self.outer, thickness, cover) / thickness
        ec, es = chimney.concrete.ec, chimney.rebar.modulus
        return thermal.stresses(gradient, self.outer.area / thickness, self.gamma1, gamma2, ec, es)


def layer_by_zone(by_zone: list[Bars | None], zone: Index, g: Geometry) -> Layer:
    """Given bars at each station. Counted bars spread over the mean circle, so they crowd as the shell narrows."""
    rows = []
    for bars in by_zone:
        groups = bars.groups if bars else ()
        spaced = [(1.0 / group.spacing, group.size.area) for group in groups if group.spacing]
        diameters = [group.size.diameter for group in groups] or [0.0]
        rows.append(
            (
                sum(density for density, _ in spaced),
                sum(density * area for density, area in spaced),
                sum(group.count or 0 for group in groups),
                bars.counted_area if bars else 0.0,
                max(diameters),
                min(diameters),
            )
        )
    density, area, count, counted_area, largest, smallest = array(rows).T[:, zone]
    if count.any():
        density, area = density + count / g.circumference, area + counted_area / g.circumference
    return Layer(area, largest, smallest, 1.0 / density)


def given_steel(zones: tuple[Zone, ...], way: str, g: Geometry) -> Steel:
    """The "vertical" or the "hoop" bars of the study's zones."""
    outer, inner, central = (
        [getattr(zone, f"{way}_{face}") for zone in zones] for face in ("outer", "inner", "central")
    )
    first = [bars if bars is not None else single for bars, single in zip(outer, central, strict=True)]
    is_central = np.array([bars is not None for bars in central])[g.zone]
    return Steel(layer_by_zone(first, g.zone, g), layer_by_zone(inner, g.zone, g), is_central)
