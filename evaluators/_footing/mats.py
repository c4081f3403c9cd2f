"""The two mats of bars in a footing: as given, or sized."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._core.arrays import Array, Index, Real, array
from stackopt.evaluators._core.bars import BarGroup, Bars, Catalogue, Layer, priced_area, smooth_layer
from stackopt.evaluators._core.units import INCH

MOST_SPACING = 18.0 * INCH  # ACI 318-08, 10.5.4
_LEAST_BAR = 0.5 * INCH
_MOST_LAYERS = 4
_LAYER_GAP = 1.0 * INCH
_PREFER_ONE_LAYER = 1.15  # another layer must save this much steel to be worth fixing


@dataclass(frozen=True, eq=False)
class Mat:
    """Equal bars both ways, in one or more layers."""

    layer: Layer
    layers: Real
    choice: Index | None = None  # of `options`, where it was sized

    @property
    def area(self) -> Array:
        """Each way [m²/m]."""
        return self.layer.area * self.layers

    def depth(self, thickness: Real, cover: Real) -> Array:
        """Effective depth [m]: the mean of the two directions."""
        return thickness - cover - self.layers * self.layer.diameter - 0.5 * (self.layers - 1.0) * _LAYER_GAP


@cache
def options(catalogue: Catalogue) -> tuple[list[tuple[BarGroup, int]], Mat]:
    """Every mat from the cheapest up, as drawn and as arrays."""
    groups = catalogue.spaced(_LEAST_BAR, 12.0 * INCH)
    drawn = sorted(
        ((group, layers) for group in groups for layers in range(1, _MOST_LAYERS + 1)),
        key=lambda mat: priced_area(mat[0]) * mat[1] * _PREFER_ONE_LAYER ** mat[1],
    )
    layer = Layer(*map(array, zip(*(Bars((group,)).layer() for group, _ in drawn), strict=True)))
    return drawn, Mat(layer, array([layers for _, layers in drawn]))


def least_steel(depth: Real, thickness: Real, fc: Real, fy: Real, *, as_beam: bool) -> Array:
    """Each way [m²/m]."""
    slab = aci318_08.least_slab_steel(thickness, fy)
    return np.maximum(slab, aci318_08.least_beam_steel(depth, fc, fy)) if as_beam else slab


def size_mat(
    moment: Array,
    slab: tuple[Real, Real, Real, Real],
    catalogue: Catalogue,
    *,
    as_beam: bool,
    relaxed: bool,
    least_share: Real = 1.0,
) -> Mat:
    """The cheapest mat for a factored moment [N·m/m] per design. `slab` is thickness, cover, f'c and fy."""
    thickness, cover, fc, fy = slab
    moment = np.nan_to_num(moment) / aci318_08.PHI_FLEXURE

    def needed(mat: Mat) -> Array:
        depth = mat.depth(thickness, cover)
        least = least_share * least_steel(depth, thickness, fc, fy, as_beam=as_beam)
        return np.fmax(aci318_08.strip_steel(moment, depth, fc, fy), least)

    if relaxed:
        mat = Mat(smooth_layer(array(0.005), _LEAST_BAR), 1.0)
        for _ in range(3):
            mat = Mat(smooth_layer(needed(mat), _LEAST_BAR), 1.0)
        return mat
    every = options(catalogue)[1]
    enough = every.area >= needed(every)
    choice = np.where(enough.any(axis=-1), enough.argmax(axis=-1), every.area.argmax())[:, None]
    return Mat(every.layer.take(choice), array(every.layers)[choice], choice)
