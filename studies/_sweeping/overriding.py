"""Axes whose values would not reach the design, so that a row would name what it did not check."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._core.structure import Variable
from stackopt.results._errors import InputError
from stackopt.studies._reading.document import key_parts
from stackopt.studies._sweeping.axes import CASE, Axis, Target, Value
from stackopt.studies._sweeping.designs import Designs, Recipe
from stackopt.studies._sweeping.settings import SweepSettings
from stackopt.studies._vary import Varied


def _at(part: Any, name: str) -> Any:
    """What a design holds under a key; None if it has nothing there."""
    for step in key_parts(name):
        rows = part if isinstance(part, tuple) else ()
        part = getattr(part, step, None) if isinstance(step, str) else rows[step - 1] if step <= len(rows) else None
    return part


def _ends(recipe: Recipe, axis: Axis, target: Target) -> list[Value]:
    """The first and the last value that an axis gives a target."""
    column = axis.targets.index(target)
    given = [values[column] for values in axis.values if values[column].typed is not None]
    return [given[0], given[-1]] if given else target.at(axis.span or (), recipe.system)


def _designs(recipe: Recipe, axis: Axis, target: Target) -> Iterator[Any]:
    """The study's design with just this key at each end of its axis, where that is possible."""
    for value in _ends(recipe, axis, target):
        with suppress(InputError):
            yield Designs(replace(recipe, targets=[target])).keyed((value,))


def _moves(variable: Variable, count: int, design: Any, key: str) -> bool:
    """Whether the variable changes the one value under this key."""
    if not isinstance(_at(design, key), float | int | str):
        return False
    low, high = variable.choices[:1] + variable.choices[-1:] or (variable.key.low, variable.key.high)
    return bool(_at(variable.apply(design, [low] * count), key) != _at(variable.apply(design, [high] * count), key))


def _in_one_point(axis: Axis, key: Target, variable: Target) -> bool:
    if variable not in axis.targets:
        return True
    columns = axis.targets.index(key), axis.targets.index(variable)
    return any(all(values[column].typed is not None for column in columns) for values in axis.values)


def overwritten(settings: SweepSettings, recipe: Recipe, *, sizes_bars: bool) -> Iterator[Problem]:
    """Keys of the sweep that one of its own variables then changes, and bars that are then sized anew."""
    structure, setters = recipe.structure, {t.variable: t for t in settings.targets if t.variable}
    sizing = replace(recipe, keep_bars=not sizes_bars)
    for axis in settings.axes:
        where = "sweep.cases" if axis.name == CASE else f"sweep.axes.{axis.name}"
        for key in (target for target in axis.targets if not target.variable and target.name != CASE):
            if (design := next(_designs(recipe, axis, key), None)) is None:
                continue
            subject, variables = f"{key.name} " * (axis.name == CASE), structure.variables(design)
            for name, setter in setters.items():
                variable = variables.get(name)
                usable = variable and (not variable.needs or getattr(design, variable.needs))
                together = usable and _in_one_point(axis, key, setter)
                if variable and together and _moves(variable, setter.place[1], design, key.name):
                    yield Problem(where, f"{subject}is then changed by {name}, which the sweep sets too; leave one out")
            if _at(design, key.name) and not _at(sizing.to_check(design), key.name):
                section = "sweep" if recipe.each == "check" else "optimize"
                yield Problem(
                    where, f'{subject}has no effect while bars are sized; set {section}.reinforcement = "keep"'
                )


def searched_over(settings: SweepSettings, recipe: Recipe, varied: Sequence[Varied]) -> Iterator[str]:
    """Warnings of keys whose value the search then chooses for itself."""
    for axis in settings.axes:
        for key in (target for target in axis.targets if not target.variable and target.name != CASE):
            designs = list(_designs(recipe, axis, key))
            for entry in varied if len(designs) == 2 else ():
                before, after = (list(recipe.structure.variables(d)[entry.name].read(d, entry.count)) for d in designs)
                if before != after and (isinstance(before[0], str) or not np.allclose(before, after)):
                    yield f"The axis {key.name} only moves the search's start: the search chooses {entry.name}."
