"""The lowest modes of a stack in resonance with its vortices. EN 1991-1-4:2005, Annex E, approach 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import Array, Real, total
from stackopt.evaluators._core.units import GRAVITY
from stackopt.evaluators._mechanics.beam import Loads

MOST_MODES = 4


@dataclass(frozen=True, eq=False)
class Resonance:
    """Arrays have the modes along their first axis, or along their second where the first is the widths tried."""

    stack: Stack

    @cached_property
    def _scale(self) -> Array:
        return np.abs(self.stack.modes.shapes[:MOST_MODES]).max(axis=-1, keepdims=True)

    @cached_property
    def shapes(self) -> Array:
        """With 1 at the antinode."""
        return self.stack.modes.shapes[:MOST_MODES] / self._scale

    @cached_property
    def frequency(self) -> Array:
        return 1.0 / self.stack.modes.periods[:MOST_MODES]

    @cached_property
    def mass(self) -> Array:
        """Σ m Φ² [kg]."""
        return total(self.stack.weights.at_stations * self.shapes**2) / GRAVITY

    @cached_property
    def lengths(self) -> Array:
        """Of stack [m] at each station."""
        return Loads.spread(self.stack.mesh, np.ones_like(self.stack.mesh.z)).at_stations

    def shedding(
        self, widths: Sequence[Array], log_decrement: Real, mean_speed: Real, period_margin: Real
    ) -> vortex.Shedding:
        """For each of these widths [m], in a wind of this speed [m/s]."""
        tried = (
            vortex.modal_shedding(
                self.shapes,
                self.lengths,
                width=width,
                frequency=self.frequency,
                modal_mass=self.mass,
                log_decrement=log_decrement,
                mean_speed=mean_speed,
                period_margin=period_margin,
            )
            for width in widths
        )
        return vortex.Shedding(*(np.stack(np.broadcast_arrays(*part)) for part in zip(*tried, strict=True)))

    def effects(self, amplitude: Array) -> dict[str, Array]:
        """Shear, moment and deflection under the inertia load of these amplitudes [m]. Expression E.6."""
        acceleration = amplitude * (2.0 * np.pi * self.frequency) ** 2 / (GRAVITY * self._scale)
        return {
            effect: np.abs(getattr(self.stack.modes, effect)[:MOST_MODES]) * acceleration
            for effect in ("shear", "moment", "deflection")
        }
