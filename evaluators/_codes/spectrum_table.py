"""A spectrum that the user tabulates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._codes.response_spectrum import SpectrumCode
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Check, Value
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import NUMBER, TIME


@dataclass(frozen=True, kw_only=True)
class SpectrumPoint:
    """One row of a spectrum."""

    period: Annotated[float, Key("Period.", TIME, 0, 100, layout=True)]
    acceleration: Annotated[float, Key("Spectral acceleration, in g.", NUMBER, 0, 8, layout=True)]


@dataclass(frozen=True, kw_only=True)
class TabulatedEarthquake(SpectrumCode):
    """A site spectrum, linear between its rows and undefined outside them."""

    spectrum: Annotated[tuple[SpectrumPoint, ...], Key("Rows that span the period of every mode.", most=5000)]
    importance: Annotated[Real, Key("Multiplies the table.", NUMBER, 0.5, 2)] = 1.0
    response_modification: Annotated[Real, Key("Divides the table.", NUMBER, 1, 8)] = 1.0

    def problems(self) -> Iterator[Problem]:
        periods = [point.period for point in self.spectrum]
        if len(periods) < 2:
            yield Problem("spectrum", "needs at least two rows")
        elif len(set(periods)) < len(periods):
            yield Problem("spectrum", "gives one period twice")
        elif not any(point.acceleration for point in self.spectrum):
            yield Problem("spectrum", "is zero at every period")

    def acceleration(self, period: Array) -> Array:
        periods, values = zip(*sorted((point.period, point.acceleration) for point in self.spectrum), strict=True)
        tabulated = np.interp(period, periods, values, left=np.nan, right=np.nan)
        return tabulated * self.importance / self.response_modification

    def deflection_factor(self) -> Real:
        return self.response_modification / self.importance

    def action(self, stack: Stack, found: Findings) -> Action:
        periods, rows = stack.modes.periods, [point.period for point in self.spectrum]
        outside = (periods[0] > max(rows)) | (periods[-1] < min(rows))
        reason = (
            f"a mode's period lies outside seismic.spectrum, which runs from {min(rows):g} s to {max(rows):g} s; "
            "extend the table, from 0 s to beyond the first period"
        )
        found.checks.append(
            Check(
                name="seismic.spectrum_range",
                clause="range of the study's spectrum",
                demand=np.where(outside, np.nan, periods[0]),
                capacity=max(rows),
                unit=TIME,
                formula="T1 ≤ Tmax",
                values={"T1": Value(periods[0], TIME), "Tmax": Value(max(rows), TIME)},
                reasons=[(outside, reason)],
                rule=True,
            )
        )
        return super().action(stack, found)
