"""Array types and the axis convention.

Arrays broadcast as (combinations or modes, designs, stations). A value per design is (designs, 1), and a
value that every design shares is a plain float.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Real: TypeAlias = float | Array


def array(value: object) -> Array:
    """The value as a float array, without a copy where it is one."""
    return np.asarray(value, dtype=np.float64)


def total(values: Array) -> Array:
    """Sum over the stations, as a value per design."""
    return values.sum(axis=-1, keepdims=True)


def sum_above(per_element: Array) -> Array:
    """At each station, the sum over the elements above it. The top station gets zero."""
    summed = np.zeros((*per_element.shape[:-1], per_element.shape[-1] + 1))
    per_element[..., ::-1].cumsum(axis=-1, out=summed[..., -2::-1])
    return summed


def sum_below(per_element: Array) -> Array:
    """At each station, the sum over the elements below it. The base station gets zero."""
    summed = np.zeros((*per_element.shape[:-1], per_element.shape[-1] + 1))
    per_element.cumsum(axis=-1, out=summed[..., 1:])
    return summed


def positive(value: Real) -> Array:
    """The value where it is above zero, and NaN elsewhere, so that whatever uses it fails."""
    return np.where(array(value) > 0.0, value, np.nan)
