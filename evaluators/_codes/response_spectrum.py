"""Response-spectrum analysis, for any code that is a spectrum."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.evaluation import Action, Balance, Findings
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import FORCE, NUMBER
from stackopt.evaluators._mechanics.modes import MODAL_RULES

LEAST_MASS_SHARE = 0.9
_CHART_LEVELS = {"": 0.0, " at 0.2 H": 0.2, " at 0.4 H": 0.4, " at 0.6 H": 0.6, " at 0.8 H": 0.8}


def mass_share(stack: Stack, found: Findings) -> None:
    """Report the share of the mass that the modes hold, and warn if it is low."""
    share = stack.modes.mass_share.sum(axis=0)
    found.warn(
        f"The {stack.mode_count} modes hold less than 90 % of the mass, so the seismic shear may be low. "
        "Raise analysis.modes.",
        share < LEAST_MASS_SHARE,
    )
    found.details["modal mass share"] = Value(share)


def _coefficients(stack: Stack, shear: Array, moment: Array, found: Findings) -> None:
    """Report V / (A1 W) and M / (A1 W H), from effects per unit of the first mode's acceleration A1."""
    weight, mesh = stack.weights.resultant, stack.mesh
    for name, profile in (("shear", shear / weight), ("moment", moment / (weight * mesh.height))):
        found.profiles[f"seismic {name} coefficient"] = Value(profile)
        for label, level in _CHART_LEVELS.items():
            found.details[f"seismic {name} coefficient{label}"] = Value(mesh.at(profile, level * mesh.height))
    found.left_out.append("The site's own earthquake: seismic.period_ratio stretches the spectrum, for design charts.")


@dataclass(frozen=True, kw_only=True)
class SpectrumCode(ABC):
    """A seismic code that gives a design spectrum."""

    min_base_shear: Annotated[
        Real | None, Key("Least base shear, as a share of the weight. All effects are scaled up to it.", NUMBER, 0, 3)
    ] = None
    period_ratio: Annotated[
        Real | None,
        Key(
            "For design charts: stretch the spectrum so that T1 is this many times its plateau's end.", NUMBER, 0.1, 50
        ),
    ] = None

    modal_rule: ClassVar[str] = ""  # where the code has its own

    @abstractmethod
    def acceleration(self, period: Array) -> Array:
        """Design spectral acceleration [g], with importance and reduction; NaN where the spectrum is not defined."""

    def corner_period(self) -> Real:
        """The end of the plateau [s]: the longest period at which the spectrum is at its peak."""
        periods = np.geomspace(20.0, 0.01, 4000)[:, None, None]
        accelerations = self.acceleration(periods)
        return periods.ravel()[(accelerations >= np.fmax.reduce(accelerations) * (1.0 - 1e-9)).argmax(axis=0)]

    def least_shear(self, period: Array) -> Real | None:
        """The code's own least base shear, over the weight, for a first period [s]."""
        return None

    def deflection_factor(self) -> Real:
        """From the deflection under the design forces to the one that is expected."""
        return 1.0

    def action(self, stack: Stack, found: Findings) -> Action:
        """Shears and moments are combined level by level, never the forces, so they are envelopes."""
        modes = stack.modes
        periods = modes.periods
        if self.period_ratio is not None:
            periods = periods / periods[0] * self.period_ratio * self.corner_period()
        acceleration = self.acceleration(periods)
        responses = np.concatenate([modes.shear, modes.moment, modes.deflection], axis=-1) * acceleration
        combine = MODAL_RULES[self.modal_rule or stack.modal_rule]
        if self.modal_rule not in ("", stack.modal_rule):
            found.assumptions.append(f"Modes are combined by the code's own rule, {self.modal_rule}.")
        combined = combine(responses, modes.periods, stack.damping)
        weight = stack.weights.resultant
        scale: Real = 1.0
        for least in (self.min_base_shear, self.least_shear(periods[0])):
            if least is None:
                continue
            scale = np.maximum(least * weight / combined[:, :1], scale)
            found.details["seismic scale to the least base shear"] = Value(scale)
        shear, moment, deflection = np.split(combined * scale, [stack.mesh.z.size, -1], axis=-1)

        mass_share(stack, found)
        if self.period_ratio is not None:
            _coefficients(stack, shear / acceleration[0], moment / acceleration[0], found)
        found.details["spectral acceleration of mode 1 (g)"] = Value(acceleration[0])
        inertia = combine(modes.mass_share * weight * acceleration, modes.periods, stack.damping)
        found.equilibrium.append(Balance("seismic force", inertia * scale, shear[:, :1], FORCE))
        return Action(shear=shear, moment=moment, deflection=deflection * self.deflection_factor())
