"""Peru's spectra: the RNC of 1987, after Fernández-Dávila (1989), and E.030, from secondary transcriptions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._codes.response_spectrum import SpectrumCode
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import NUMBER, TIME


@dataclass(frozen=True, kw_only=True)
class RncEarthquake(SpectrumCode):
    """Sa/g = Z U S C / Rd, with C = 0.8 / (T/Ts + 1) from 0.16 to 0.40 in every mode. Superseded by E.030."""

    zone_factor: Annotated[Real, Key("Z of the RNC: 1 in the strongest zone.", NUMBER, 0.1, 1)]
    soil_factor: Annotated[Real, Key("S.", NUMBER, 1, 2)]
    soil_period: Annotated[Real, Key("Ts.", TIME, 0.1, 2)]
    importance: Annotated[Real, Key("Use factor U.", NUMBER, 1, 2)] = 1.3
    response_modification: Annotated[Real, Key("Ductility factor Rd.", NUMBER, 1, 6)] = 3.0

    modal_rule: ClassVar[str] = "ABS-SRSS"

    def acceleration(self, period: Array) -> Array:
        c = np.clip(0.8 / (period / self.soil_period + 1.0), 0.16, 0.40)
        return self.zone_factor * self.importance * self.soil_factor * c / self.response_modification

    def corner_period(self) -> Real:
        return self.soil_period

    def deflection_factor(self) -> Real:
        return self.response_modification

    def action(self, stack: Stack, found: Findings) -> Action:
        found.warn(
            "Peru's RNC is superseded, and its forces are far below those of E.030. Its own load factors are not "
            "built in. Use it to compare with old designs."
        )
        return super().action(stack, found)


@dataclass(frozen=True, kw_only=True)
class E030Earthquake(SpectrumCode):
    """Sa/g = Z U C S / R. It is a code for buildings, so the study must choose R."""

    edition: Annotated[Literal["2018", "2026"], Key("2026 lowers C below 0.2 Tp.")]
    zone_factor: Annotated[Real, Key("Z: 0.45, 0.35, 0.25 or 0.10 in zones 4 to 1.", NUMBER, 0.05, 0.6)]
    soil_factor: Annotated[Real, Key("S.", NUMBER, 0.8, 2.5)]
    soil_period: Annotated[Real, Key("Tp, the end of the plateau.", TIME, 0.2, 2)]
    long_period: Annotated[Real, Key("TL.", TIME, 1, 4)]
    response_modification: Annotated[Real, Key("R.", NUMBER, 1, 8)]
    importance: Annotated[Real, Key("Use factor U: 1.5, 1.3 or 1.0 for categories A to C.", NUMBER, 1, 2)] = 1.5
    static_share: Annotated[
        Real, Key("Least share of the static base shear: 0.8 if regular, else 0.9.", NUMBER, 0, 1)
    ] = 0.8

    def problems(self) -> Iterator[Problem]:
        if self.long_period < self.soil_period:
            yield Problem("long_period", "is below soil_period")

    def _reduced(self, period: Array) -> Array:
        """C / R, with the plateau running down to zero period."""
        c = 2.5 * np.minimum(self.soil_period / period, 1.0) * np.minimum(self.long_period / period, 1.0)
        return c / self.response_modification

    def acceleration(self, period: Array) -> Array:
        rising = np.minimum(0.4 + 3.0 * period / self.soil_period, 1.0) if self.edition == "2026" else 1.0
        return self.zone_factor * self.importance * self.soil_factor * self._reduced(period) * rising

    def least_shear(self, period: Array) -> Real:
        static = self.zone_factor * self.importance * self.soil_factor * np.maximum(self._reduced(period), 0.11)
        return self.static_share * static

    def corner_period(self) -> Real:
        return self.soil_period

    def deflection_factor(self) -> Real:
        return self.response_modification

    def action(self, stack: Stack, found: Findings) -> Action:
        found.unconfirmed.append(f"E.030 ({self.edition}): the spectrum and the least base shear.")
        found.out_of_scope.append("E.030's vertical earthquake.")
        return super().action(stack, found)
