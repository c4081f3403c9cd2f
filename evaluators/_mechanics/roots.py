"""A bracketed root for each of many equations at once."""

from collections.abc import Callable

import numpy as np

from stackopt.evaluators._core.arrays import Array

_MOST_STEPS = 80
_BISECT_AFTER = 12


def find_roots(
    residual: Callable[..., Array],
    bracket: tuple[Array, Array],
    residuals: tuple[Array, Array],
    args: tuple[Array, ...],
    tolerance: float,
) -> Array:
    """Roots of `residual(x, *args)`, by the method of Anderson and Björck (1973); NaN where none was found.

    The equations run along the last axis of every argument. Each stops on its own, once its residual is within
    the tolerance, so its root does not depend on the others. SciPy's `elementwise.find_root` does the same job
    with several times the overhead, and this is the chain's innermost loop.
    """
    (a, b), (fa, fb) = bracket, residuals
    roots = np.where(np.abs(fb) <= tolerance, b, np.where(np.abs(fa) <= tolerance, a, np.nan))
    open_ = np.isnan(roots) & (fa * fb < 0.0)
    index = np.arange(roots.size)
    for step in range(_MOST_STEPS):
        left = np.count_nonzero(open_)
        if left == 0:
            break
        if left < 0.7 * open_.size:
            keep = np.flatnonzero(open_)
            a, b, fa, fb, index, open_ = a[keep], b[keep], fa[keep], fb[keep], index[keep], open_[keep]
            args = tuple(arg.take(keep, axis=-1) for arg in args)
        bisect = step >= _BISECT_AFTER and step % 2 == 0
        x = 0.5 * (a + b) if bisect else b - fb * (b - a) / (fb - fa)
        fx = residual(x, *args)
        done = open_ & (np.abs(fx) <= tolerance)
        if done.any():
            found = np.flatnonzero(done)
            roots[index[found]], open_[found] = x[found], False
        crossed = fx * fb < 0.0
        shrink = 1.0 - fx / fb
        a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * np.where(shrink > 0.05, shrink, 0.5))
        b, fb = x, fx
    return roots
