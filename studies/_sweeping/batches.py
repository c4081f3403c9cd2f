"""The points of a checking sweep as batches for the evaluator.

Points that differ only in free numbers are made together: those numbers go into one design as columns. Any point that
is not sure to be possible that way is made alone, as the reader would make it, which also gives it its reason.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Index, Real
from stackopt.evaluators._core.batch import condensed, groups, stack, with_arrays
from stackopt.evaluators._core.inputs import Key, Problem, declared
from stackopt.studies._reading.document import key_parts
from stackopt.studies._reading.values import in_range
from stackopt.studies._sweeping.axes import CASE, Target
from stackopt.studies._sweeping.designs import Designs, Recipe, inner_problems
from stackopt.studies._sweeping.lockstep import FEWEST, InStep, cleared
from stackopt.studies._sweeping.points import Point
from stackopt.studies._vary import read_variable_value

Path = Sequence[str | int]


class Alike(NamedTuple):
    """Points that can be evaluated together."""

    rows: list[int]
    batch: Callable[[Sequence[int]], Any]  # the model of some of them


def _free_key(part: Any, path: Path, target: Target) -> Key:
    """The key as this design declares it. Raises LookupError unless it is a number that a batch may vary."""
    key = target.key
    for step in path:
        if isinstance(step, str) and (key := declared(type(part))[step][1]).shared:
            raise LookupError(step)
        part = part[step - 1] if isinstance(step, int) else getattr(part, step)
    if type(part) is not float or key.unit != target.unit:
        raise LookupError(target.name)
    return key


def _with_number(part: Any, path: Path, number: Real) -> Any:
    if not path:
        return number
    if isinstance(step := path[0], int):
        return (*part[: step - 1], _with_number(part[step - 1], path[1:], number), *part[step:])
    return replace(part, **{step: _with_number(getattr(part, step), path[1:], number)})


class _Together:
    """Makes batches of points that give the same targets, and differ only in those that are free."""

    def __init__(self, recipe: Recipe, points: Sequence[Point], first: Point, base: Any) -> None:
        """`base` is the design with the keys of `first`, which is one of those points."""
        self._recipe, self._structure, self._base = recipe, recipe.structure, base
        self._variables = self._structure.variables(base)
        self._keys: dict[int, Key] = {}  # of the free targets, by column
        self._fixed: dict[int, Any] = {}
        self._paths: dict[int, Path] = {}
        self._places: dict[str, list[int]] = {}
        for column, (target, value) in enumerate(zip(recipe.targets, first, strict=True)):
            if value.typed is None:
                continue
            if target.variable:
                variable = self._variables[target.variable]
                self._places.setdefault(target.variable, []).append(column)
                if target.free:
                    self._keys[column] = variable.key
                else:
                    self._fixed[column] = read_variable_value(value.typed, variable)
            elif target.free:
                self._paths[column] = key_parts(target.name)
                self._keys[column] = _free_key(base, self._paths[column], target)
        self._numbers = {column: np.array([point[column].number for point in points]) for column in self._keys}

    def _made(self, rows: Index | Sequence[int]) -> tuple[Any, Any]:
        """The batch with its keys, and then with its variables too."""
        values = self._fixed | {column: condensed(numbers[rows, None]) for column, numbers in self._numbers.items()}
        keyed = self._base
        for column, path in self._paths.items():
            keyed = _with_number(keyed, path, values[column])
        design = keyed
        for name, variable in self._variables.items():
            if name in self._places:
                design = variable.apply(design, [values[column] for column in self._places[name]])
        return keyed, with_arrays(design, condensed, keyed)

    def problems(self, rows: Index) -> Iterator[Problem]:
        for column, key in self._keys.items():
            numbers: Any = InStep(self._numbers[column][rows])
            if not in_range(numbers, key):
                yield Problem(self._recipe.targets[column].name, "is outside the plausible range")
        before = self._base
        for batch in self._made(rows):
            if batch is not before:
                design = with_arrays(batch, InStep, self._base)
                yield from inner_problems(design, self._base)
                yield from self._structure.problems(design)
            before = batch

    def batch(self, rows: Sequence[int]) -> Any:
        return self._recipe.to_check(self._made(rows)[1])


def _layouts(targets: Sequence[Target], points: Sequence[Point]) -> list[list[int]]:
    """The rows that agree in all but their free numbers."""
    marks: list[list[Hashable]] = [
        [value.typed is None for value in values] if target.free else [value.cell for value in values]
        for target, values in zip(targets, zip(*points, strict=True), strict=True)
        if target.name != CASE
    ]
    found: dict[Hashable, list[int]] = {}
    for row, *layout in zip(range(len(points)), *marks, strict=True):
        found.setdefault(tuple(layout), []).append(row)
    return list(found.values())


def _together(recipe: Recipe, maker: Designs, points: Sequence[Point], rows: list[int]) -> Alike | None:
    """Those of the rows that are sure to be possible."""
    for row in rows if len(rows) >= FEWEST else ():
        with suppress(Exception):  # its own row will say what is wrong with it
            base = maker.keyed(points[row])
            break
    else:
        return None
    try:
        together = _Together(recipe, points, points[row], base)
    except (LookupError, ValueError):
        return None
    return Alike(cleared(together.problems, np.array(rows)).tolist(), together.batch)


def _stacked(designs: dict[int, Any], rows: Sequence[int]) -> Any:
    return stack([designs[row] for row in rows])


def batches(recipe: Recipe, points: Sequence[Point], fail: Callable[[int, Exception], None]) -> Iterator[Alike]:
    """Every point that is possible, once. `fail` is called with the row of each that is not."""
    maker, left = Designs(recipe), set(range(len(points)))
    for rows in _layouts(recipe.targets, points):
        if alike := _together(recipe, maker, points, rows):
            left.difference_update(alike.rows)
            yield alike
    designs: dict[int, Any] = {}
    for row in sorted(left):
        try:
            designs[row] = maker.design(points[row])
        except Exception as error:
            fail(row, error)
    rows = list(designs)
    for group in groups(list(designs.values())):
        yield Alike([rows[n] for n in group], partial(_stacked, designs))
