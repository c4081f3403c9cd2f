"""The design spectrum of ASCE 7, on which ACI 307-08 bases its earthquake load."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._codes.asce7_site import needs_site_study, site_coefficients
from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._codes.response_spectrum import SpectrumCode
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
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
    """The ASCE 7 spectrum, scaled by importance over response modification. Give sds and sd1, or ss, s1 and edition."""

    sds: Annotated[Real | None, Key("Short-period design acceleration SDS, in g.", NUMBER, 0.001, 4)] = None
    sd1: Annotated[Real | None, Key("One-second design acceleration SD1, in g.", NUMBER, 0.001, 4)] = None
    ss: Annotated[Real | None, Key("Mapped short-period acceleration Ss, in g.", NUMBER, 0.001, 5)] = None
    s1: Annotated[Real | None, Key("Mapped one-second acceleration S1, in g.", NUMBER, 0.001, 3)] = None
    edition: Annotated[Literal["7-02", "7-05", "7-10", "7-16"] | None, Key("Of the site coefficients.")] = None
    site_class: Annotated[Literal["A", "B", "C", "D", "E", "F"] | None, Key("With ss and s1; D if left out.")] = None
    long_period: Annotated[Real | None, Key("Long-period transition TL.", TIME, 2, 20, absent="none")] = None
    importance: Annotated[Real, Key("Importance factor IE.", NUMBER, 0.5, 2)] = 1.25
    response_modification: Annotated[Real, Key("Response modification factor R.", NUMBER, 1, 8)] = 1.5

    def problems(self) -> Iterator[Problem]:
        mapped = self.ss is not None or self.s1 is not None
        for name in ("ss", "s1", "edition") if mapped else ("sds", "sd1"):
            if getattr(self, name) is None:
                yield Problem(name, "is missing")
        for name in ("sds", "sd1") if mapped else ("edition", "site_class"):
            if getattr(self, name) is not None:
                yield Problem(name, "is not used: give either sds and sd1, or ss, s1, edition and site_class")
        if self.ss and self.s1 and self.edition and needs_site_study(self.edition, self.site_class, self.ss, self.s1):
            yield Problem("site_class", f"needs a site study under ASCE {self.edition}; give its sds and sd1 instead")
        if self.edition == "7-02" and self.long_period is not None:
            yield Problem("long_period", "is not in ASCE 7-02")

    @property
    def design_accelerations(self) -> tuple[Real, Real]:
        """SDS and SD1 [g]. ASCE 7, 11.4."""
        if self.ss is None or self.s1 is None or self.edition is None:
            return np.nan if self.sds is None else self.sds, np.nan if self.sd1 is None else self.sd1
        fa, fv = site_coefficients(self.edition, self.site_class, self.ss, self.s1)
        return 2.0 / 3.0 * fa * self.ss, 2.0 / 3.0 * fv * self.s1

    def corner_period(self) -> Real:
        sds, sd1 = self.design_accelerations
        return sd1 / sds

    def acceleration(self, period: Array) -> Array:
        elastic = design_spectrum(period, *self.design_accelerations, self.long_period)
        return elastic * self.importance / self.response_modification

    def deflection_factor(self) -> Real:
        return self.response_modification / self.importance

    def action(self, stack: Stack, found: Findings) -> Action:
        if self.edition:
            sds, sd1 = self.design_accelerations
            found.details |= {"SDS (g)": Value(sds), "SD1 (g)": Value(sd1)}
            if self.site_class is None:
                found.assumptions.append("seismic.site_class: D, as ASCE 7 takes it for an unknown soil")
        found.unconfirmed.append(
            "ACI 307-08 earthquake: scaling by IE/R, one horizontal direction at a time, and no vertical component."
        )
        found.warn(
            "The ASCE 7 spectrum is for 5 % damping. analysis.damping changes only the CQC correlation.",
            np.abs(np.asarray(stack.damping) - 0.05) > 1e-9,
        )
        return super().action(stack, found)
