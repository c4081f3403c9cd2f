"""Utilisation as a colour."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from stackopt.evaluators._core.arrays import Array, Real

FAILS = "#cf222e"
_SCALE = ScalarMappable(
    Normalize(0.0, 1.0), ListedColormap(colormaps["viridis"](np.linspace(0.0, 0.93, 10))).with_extremes(over=FAILS)
)


def colours(utilisation: Real) -> Array:
    """RGBA, with red for whatever is above 1 or unknown."""
    return np.asarray(_SCALE.to_rgba(np.where(np.less_equal(utilisation, 1.0), utilisation, 2.0)))


def add_key(figure: Figure, axes: list[Axes]) -> None:
    key = ScalarMappable(_SCALE.norm, _SCALE.cmap)
    figure.colorbar(
        key, ax=axes, extend="max", location="bottom", shrink=0.6, aspect=35, label="Utilisation; red fails"
    )
