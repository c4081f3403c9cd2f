"""The design spectrum of Chile's NCh 2369:2003, for industrial structures. Unconfirmed: the text was not read."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._codes.response_spectrum import SpectrumCode
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import NUMBER, TIME


@dataclass(frozen=True, kw_only=True)
class Nch2369Earthquake(SpectrumCode):
    """Sa/g = 2.75 A0 (I / R) (T' / T)^n (0.05 / ξ)^0.4, at most I Cmax."""

    combinations: ClassVar[str] = "aci307-08+nch3171"

    a0: Annotated[Real, Key("Effective ground acceleration A0, in g.", NUMBER, 0.05, 1)]
    soil_period: Annotated[Real, Key("T' of the soil type.", TIME, 0.1, 2)]
    soil_exponent: Annotated[Real, Key("n of the soil type.", NUMBER, 0.8, 2.5)]
    max_coefficient: Annotated[Real, Key("Cmax, for this zone, R and damping.", NUMBER, 0.03, 1.5)]
    importance: Annotated[Real, Key("Importance factor I.", NUMBER, 0.5, 2)] = 1.2
    response_modification: Annotated[Real, Key("Response modification factor R.", NUMBER, 1, 8)] = 3.0
    damping: Annotated[Real, Key("Damping ratio ξ.", NUMBER, 0.005, 0.2)] = 0.05

    def acceleration(self, period: Array) -> Array:
        shape = (self.soil_period / period) ** self.soil_exponent * (0.05 / self.damping) ** 0.4
        return self.importance * np.minimum(2.75 * self.a0 * shape / self.response_modification, self.max_coefficient)

    def deflection_factor(self) -> Real:
        return self.response_modification

    def action(self, stack: Stack, found: Findings) -> Action:
        found.unconfirmed.append("NCh 2369:2003: the design spectrum and its cap.")
        found.out_of_scope.append("NCh 2369's vertical earthquake, and its least base shear unless it is given.")
        return super().action(stack, found)
