"""The design spectrum of ASCE 7, on which ACI 307-08 bases its earthquake load."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._codes.response_spectrum import SpectrumCode
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import NUMBER, TIME


def design_spectrum(period: Array, sds: Real, sd1: Real, long_period: Real | None = None) -> Array:
    """Elastic spectral acceleration [g] at a period [s], 5 % damping. ASCE 7-05 to 7-16, 11.4.

    Without the long-period transition TL [s] it is the ASCE 7-02 spectrum, which is never lower.
    """
    rising = sds * (0.4 + 0.6 * period / (0.2 * sd1 / sds))
    falling = sd1 / period
    if long_period is not None:
        falling = falling * np.minimum(long_period / period, 1.0)
    return np.minimum(np.minimum(rising, sds), falling)


@dataclass(frozen=True, kw_only=True)
class Asce7Earthquake(SpectrumCode):
    """The ASCE 7 spectrum, scaled by importance over response modification."""

    sds: Annotated[Real, Key("Short-period design acceleration SDS, in g.", NUMBER, 0.001, 4)]
    sd1: Annotated[Real, Key("One-second design acceleration SD1, in g.", NUMBER, 0.001, 4)]
    long_period: Annotated[Real | None, Key("Long-period transition TL.", TIME, 2, 20, absent="none")] = None
    importance: Annotated[Real, Key("Importance factor IE.", NUMBER, 0.5, 2)] = 1.25
    response_modification: Annotated[Real, Key("Response modification factor R.", NUMBER, 1, 8)] = 1.5

    def acceleration(self, period: Array) -> Array:
        elastic = design_spectrum(period, self.sds, self.sd1, self.long_period)
        return elastic * self.importance / self.response_modification

    def deflection_factor(self) -> Real:
        return self.response_modification / self.importance

    def action(self, stack: Stack, found: Findings) -> Action:
        found.unconfirmed.append(
            "ACI 307-08 earthquake: scaling by IE/R, one horizontal direction at a time, and no vertical component."
        )
        found.warn(
            "The ASCE 7 spectrum is for 5 % damping. analysis.damping changes only the CQC correlation.",
            np.abs(np.asarray(stack.damping) - 0.05) > 1e-9,
        )
        return super().action(stack, found)
