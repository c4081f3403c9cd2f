"""A legacy static earthquake: the base shear of UBC 1997, spread as in ACI 307-79 (Barreno López, 2014)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from stackopt.evaluators._codes.loads import Stack, height_limit, too_high
from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import NUMBER
from stackopt.evaluators._footing.model import Footing

MOST_HEIGHT = 60.0
TOP_SHARE = 0.15


def base_factor(period: Real) -> Array:
    """J at a period [s]. ACI 307-79."""
    return np.clip(0.6 / np.cbrt(period), 0.45, 1.0)


def overturning_factor(z: Array, height: float, base: Real) -> Array:
    """Jx at z [m], from J. ACI 307-79."""
    return base + (1.0 - base) * (z / height) ** 3


@dataclass(frozen=True, kw_only=True)
class Ubc97StaticEarthquake:
    """Legacy, for stacks up to 60 m. ACI 307-08 itself needs a response spectrum."""

    zone_factor: Annotated[Real, Key("Z: 0.4 in zone 4.", NUMBER, 0.05, 0.4)]
    ca: Annotated[Real, Key("Seismic coefficient Ca, with Na in it.", NUMBER, 0.05, 1)]
    cv: Annotated[Real, Key("Seismic coefficient Cv, with Nv in it.", NUMBER, 0.05, 2.5)]
    nv: Annotated[Real, Key("Near-source factor Nv, for the least shear of zone 4.", NUMBER, 1, 2)] = 1.0
    importance: Annotated[Real, Key("Importance factor I.", NUMBER, 1, 2)] = 1.25
    response_modification: Annotated[Real, Key("R.", NUMBER, 1, 4)] = 2.9
    reduce_overturning: Annotated[bool, Key("Reduce the moments by ACI 307-79's J, which UBC 1997 lacks.")] = False

    def range_problems(self, height: float, foundation: Footing | None) -> Iterator[Problem]:
        yield from too_high(height, MOST_HEIGHT, 'Use a response spectrum, such as "asce7" or "table".')

    def least_shear(self) -> Array:
        """UBC 1997's lower bounds for a structure that is no building, over the weight."""
        zone_4 = np.where(array(self.zone_factor) >= 0.4, 1.6 * self.zone_factor * self.nv, 0.0)
        return np.maximum(0.56 * self.ca, zone_4 / self.response_modification) * self.importance

    def base_shear(self, period: Real) -> Array:
        """Over the weight, at a period [s]."""
        design = np.minimum(self.cv / array(period), 2.5 * self.ca) * self.importance / self.response_modification
        return np.maximum(design, self.least_shear())

    def action(self, stack: Stack, found: Findings) -> Action:
        mesh, period = stack.mesh, stack.modes.periods[0]
        coefficient = self.base_shear(period)
        shear = coefficient * stack.weights.resultant
        loads = stack.by_weight_and_height.times((1.0 - TOP_SHARE) * shear).plus(stack.at_top(TOP_SHARE * shear))
        plain, j = stack.respond(loads), base_factor(period) if self.reduce_overturning else 1.0
        found.checks.append(height_limit("seismic.height", "range of the legacy static method", stack, MOST_HEIGHT))
        found.equilibrium += stack.balances("static seismic", loads, plain)
        found.details |= {"seismic base shear over the weight": Value(coefficient), "overturning factor J": Value(j)}
        found.warn(
            "The static earthquake method is a legacy one (UBC 1997 with ACI 307-79). ACI 307-08 needs a response "
            "spectrum."
        )
        found.unconfirmed.append("UBC 1997: the base shear above its lower bounds, and 0.7 R on the deflection.")
        found.out_of_scope.append("UBC 1997's vertical earthquake.")
        return replace(
            plain,
            moment=plain.moment * overturning_factor(mesh.z, mesh.height, j),
            deflection=plain.deflection * np.maximum(0.7 * self.response_modification, 1.0),
        )
