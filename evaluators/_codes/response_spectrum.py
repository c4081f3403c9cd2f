"""Response-spectrum analysis, for any code that is a spectrum."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.evaluation import Action, Balance, Findings
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import FORCE, NUMBER
from stackopt.evaluators._mechanics.modes import MODAL_RULES

LEAST_MASS_SHARE = 0.9


@dataclass(frozen=True, kw_only=True)
class SpectrumCode(ABC):
    """A seismic code that gives a design spectrum."""

    min_base_shear: Annotated[
        Real | None, Key("Least base shear, as a share of the weight. All effects are scaled up to it.", NUMBER, 0, 3)
    ] = None

    @abstractmethod
    def acceleration(self, period: Array) -> Array:
        """Design spectral acceleration [g], with importance and reduction; NaN where the spectrum is not defined."""

    def deflection_factor(self) -> Real:
        """From the deflection under the design forces to the one that is expected."""
        return 1.0

    def action(self, stack: Stack, found: Findings) -> Action:
        """Shears and moments are combined level by level, never the forces, so they are envelopes."""
        modes = stack.modes
        acceleration = self.acceleration(modes.periods)
        responses = np.concatenate([modes.shear, modes.moment, modes.deflection], axis=-1) * acceleration
        combine = MODAL_RULES[stack.modal_rule]
        combined = combine(responses, modes.periods, stack.damping)
        weight = stack.weights.resultant
        scale: Real = 1.0
        if self.min_base_shear is not None:
            scale = np.maximum(self.min_base_shear * weight / combined[:, :1], 1.0)
            found.details["seismic scale to the least base shear"] = Value(scale)
        shear, moment, deflection = np.split(combined * scale, [stack.mesh.z.size, -1], axis=-1)

        mass_share = modes.mass_share.sum(axis=0)
        found.warn(
            f"The {stack.mode_count} modes hold less than 90 % of the mass, so the seismic shear may be low. "
            "Raise analysis.modes.",
            mass_share < LEAST_MASS_SHARE,
        )
        found.details["modal mass share"] = Value(mass_share)
        found.details["spectral acceleration of mode 1 (g)"] = Value(acceleration[0])
        inertia = combine(modes.mass_share * weight * acceleration, modes.periods, stack.damping)
        found.equilibrium.append(Balance("seismic force", inertia * scale, shear[:, :1], FORCE))
        return Action(shear=shear, moment=moment, deflection=deflection * self.deflection_factor())
