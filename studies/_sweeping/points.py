"""The points of a sweep, by number. None is built before it is asked for."""

import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index
from stackopt.evaluators._core.units import System
from stackopt.studies._sweeping.axes import CASE, Axis, Value
from stackopt.studies._sweeping.settings import SweepSettings

Point = tuple[Value, ...]  # a value for each target of the sweep


class Points:
    """A grid runs through its last axis fastest, but axes that split batches change slowest."""

    def __init__(self, settings: SweepSettings, system: System) -> None:
        self._settings, self._system = settings, system
        self._drawn = [axis for axis in settings.axes if settings.sampled and axis.name != CASE]
        crossed = (axis for axis in settings.axes if not settings.sampled or axis.name == CASE)
        self._crossed = sorted(crossed, key=lambda axis: not axis.splits_batches)
        self._shape = (*(len(axis.values) for axis in self._crossed), settings.section.samples or 1)

    @cached_property
    def parts(self) -> list[range]:
        """The points that are evaluated and stored together. Only the study decides this, never the workers."""
        size = self._settings.size
        step = 1 if self._settings.section.each != "check" else 64 if size <= 2048 else 512 if size <= 65536 else 1024
        return [range(first, min(first + step, size)) for first in range(0, size, step)]

    @cached_property
    def _samples(self) -> Array:
        """(samples, drawn axes), each from 0 up to 1."""
        from scipy.stats import qmc  # slow to import

        section = self._settings.section
        engine = qmc.Sobol if section.sampling == "sobol" else qmc.LatinHypercube
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # Sobol is best balanced at a power of two
            return engine(len(self._drawn), rng=section.seed).random(self._shape[-1])

    def _sampled(self, axis: Axis, shares: Array) -> list[tuple[Value, ...]]:
        if axis.span is None:
            return [axis.values[min(int(n), len(axis.values) - 1)] for n in (shares * len(axis.values)).tolist()]
        low, high = axis.span
        return [(value,) for value in axis.targets[0].at((low + shares * (high - low)).tolist(), self._system)]

    def take(self, numbers: Sequence[int]) -> list[Point]:
        *places, sample = np.unravel_index(np.asarray(numbers, dtype=np.intp), self._shape)
        along = {a.name: [a.values[n] for n in at.tolist()] for a, at in zip(self._crossed, places, strict=True)}
        for column, axis in enumerate(self._drawn):
            along[axis.name] = self._sampled(axis, self._samples[sample, column])
        return [sum(values, ()) for values in zip(*(along[axis.name] for axis in self._settings.axes), strict=True)]

    def numbers(self, places: Mapping[str, Sequence[int]], most_samples: int) -> Index:
        """The points at these places along some axes, anywhere along the others, and among the first samples."""
        along = [places.get(axis.name, range(len(axis.values))) for axis in self._crossed]
        mesh = np.ix_(*along, range(min(self._shape[-1], most_samples)))
        return np.sort(np.ravel_multi_index(mesh, self._shape), axis=None)
