"""Rules that are written for a lone design, run once for a whole batch.

Each column of the batch stands in for a plain number for as long as all the designs take the same branches. Whatever
else is done with it raises, so a rule is never taken as met by a design that it would refuse.
"""

from collections.abc import Callable, Iterable
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from stackopt.evaluators._core.arrays import Array, Index, Mask
from stackopt.evaluators._core.inputs import Problem

FEWEST = 4  # designs: fewer are quicker one by one


class _PartingError(Exception):
    """The designs take different branches."""

    def __init__(self, holds: Mask) -> None:
        self.holds = holds


class InStep(NDArrayOperatorsMixin):
    """One number of each design."""

    def __init__(self, column: Array) -> None:
        self._column = column

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or not all(isinstance(x, InStep) or np.ndim(x) == 0 for x in inputs):
            return NotImplemented
        return InStep(ufunc(*(x._column if isinstance(x, InStep) else x for x in inputs)))

    def __array__(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a rule needs the number of one design")

    def __bool__(self) -> bool:
        holding = np.count_nonzero(self._column)
        if 0 < holding < self._column.size:
            raise _PartingError(self._column.ravel() != 0)
        return bool(holding)


def cleared(rules: Callable[[Index], Iterable[Problem]], rows: Index) -> Index:
    """The rows in which the rules are sure to find nothing. The others must be judged one by one.

    Args:
        rules: The problems of some rows, whose columns it makes `InStep`.
    """
    found, waiting = [rows[:0]], [rows]
    while waiting:
        if (some := waiting.pop()).size < FEWEST:
            continue
        try:
            with np.errstate(all="raise"):
                found += [] if any(True for _ in rules(some)) else [some]
        except _PartingError as parting:
            waiting += [some[parting.holds], some[~parting.holds]]
        except Exception:
            pass  # a rule that needs a lone design, if only to word its message
    return np.sort(np.concatenate(found))
