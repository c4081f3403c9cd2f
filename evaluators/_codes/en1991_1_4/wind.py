"""The wind loads of EN 1991-1-4:2005 on a stack."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._codes.aci307_08 import wind_speed
from stackopt.evaluators._codes.en1991_1_4 import cylinder, vortex
from stackopt.evaluators._codes.en1991_1_4.profile import MOST_HEIGHT, TERRAINS, Profile, height_check
from stackopt.evaluators._codes.en1991_1_4.resonance import Resonance
from stackopt.evaluators._codes.en1991_1_4.structural_factor import (
    REFERENCE_SHARE,
    aerodynamic_decrement,
    structural_factor,
)
from stackopt.evaluators._codes.loads import Stack, WindLoads, too_high
from stackopt.evaluators._core.arrays import Array, Real, total
from stackopt.evaluators._core.checks import Value, at_most
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import LENGTH, NUMBER, PRESSURE, SIZE, SPEED, WIND_SPEED
from stackopt.evaluators._mechanics.beam import Loads
from stackopt.evaluators._mechanics.mesh import middle

# Their defaults depend on the structure.
ROUGHNESS = Key("Equivalent surface roughness k.", SIZE, 1e-6, 5e-3)
LOG_DECREMENT = Key("Structural damping δs, as a logarithmic decrement.", NUMBER, 0.005, 0.15)


@dataclass(frozen=True, kw_only=True)
class Site:
    """The inputs that a stack and a tower share."""

    basic_speed: Annotated[Real, Key("vb: the 50-year 10-minute mean at 10 m in open country.", WIND_SPEED, 10, 70)]
    terrain: Annotated[Literal["0", "I", "II", "III", "IV"], Key("Terrain category.")] = "II"
    orography: Annotated[Real, Key("Orography factor co, at every height.", NUMBER, 1, 1.8)] = 1.0
    period_margin: Annotated[
        Real, Key("Vortices also count as for a period this much longer: no real base is rigid.", NUMBER, 0, 0.5)
    ] = 0.10

    @property
    def profile(self) -> Profile:
        return Profile(self.basic_speed, TERRAINS[self.terrain], self.orography)


@dataclass(frozen=True, kw_only=True)
class En1991Wind(Site):
    """Along-wind load with its structural factor, and vortex shedding by Annex E, of EN 1991-1-4."""

    roughness: Annotated[Real, ROUGHNESS] = 1e-3
    log_decrement: Annotated[Real, LOG_DECREMENT] = 0.03
    added_log_decrement: Annotated[Real, Key("From a damper, in the first mode only.", NUMBER, 0, 0.6)] = 0.0
    extra_drag_width: Annotated[Real, Key("Σ cf·A of ladders and pipes, per unit of height.", LENGTH, 0, 10)] = 0.0

    def range_problems(self, height: float, foundation: object) -> Iterator[Problem]:
        return too_high(height, MOST_HEIGHT, "Use another wind code.")

    def loads(self, stack: Stack, found: Findings) -> WindLoads:
        """For a concrete chimney, whose ring moments take the peak pressure."""
        mesh = stack.mesh
        top_zone = mesh.reaching(mesh.height - wind_speed.top_length(stack.diameter[:, -1:]))
        pressure = self.profile.peak_pressure(mesh.z + stack.base_level)
        pressure = pressure * np.where(top_zone, wind_speed.TOP_RING_FACTOR, 1.0)
        found.assumptions.append(
            "The EN 1991-1-4 loads take the factors of analysis.load_combinations. Ring moments are those of "
            "ACI 307-08 under the peak pressure qp, with its increase near the top."
        )
        return WindLoads(self.actions(stack, found)[0], pressure, pressure)

    def actions(self, stack: Stack, found: Findings) -> tuple[dict[str, Action], vortex.Shedding]:
        """Also gives the resonance behind the across-wind ones, as (widths, modes, designs, 1)."""
        modal, top = Resonance(stack), stack.mesh.height + stack.base_level
        found.checks.append(height_check(top))
        found.details["peak pressure at the top"] = Value(self.profile.peak_pressure(top), PRESSURE)
        found.details["mean wind speed at the top"] = Value(self.profile.mean_speed(top), SPEED)
        found.unconfirmed.append(vortex.UNCONFIRMED)
        found.out_of_scope.append("Interference from neighbouring stacks and buildings, and galloping.")
        along = self._along(stack, modal, found)
        shedding = self._shedding(stack, modal)
        return {"wind_along": along, **self._across(stack, modal, shedding, along, found)}, shedding

    def _along(self, stack: Stack, modal: Resonance, found: Findings) -> Action:
        mesh, profile = stack.mesh, self.profile
        width = stack.mean_diameter
        end_factor = cylinder.end_effect(mesh.height, width)

        def drag(z: Real, diameter: Array) -> Array:
            pressure = profile.peak_pressure(z + stack.base_level)
            return cylinder.drag(pressure, diameter, self.roughness, end_factor) + pressure * self.extra_drag_width

        level = REFERENCE_SHARE * mesh.height
        drag_width = drag(level, mesh.at(stack.diameter, level)) / profile.peak_pressure(level + stack.base_level)
        mass = modal.mass[0] / total(modal.shapes[0] ** 2 * modal.lengths)
        air = aerodynamic_decrement(drag_width, profile.mean_speed(level + stack.base_level), modal.frequency[0], mass)
        factor = structural_factor(
            profile,
            height=mesh.height,
            width=width,
            frequency=modal.frequency[0],
            log_decrement=self.log_decrement + self.added_log_decrement + air,
            base_level=stack.base_level,
        )
        load = Loads.spread(mesh, drag(mesh.z, stack.diameter), drag(middle(mesh.z), middle(stack.diameter)))
        load = load.times(factor)
        action = stack.respond(load)
        found.equilibrium += stack.balances("along-wind", load, action)
        found.details[stack.labelled("structural factor cs·cd")] = Value(factor)
        return action

    def _shedding(self, stack: Stack, modal: Resonance) -> vortex.Shedding:
        """A tapered stack sheds at more than one speed, so the top and the mean of the top third are both tried."""
        mesh, first = stack.mesh, (np.arange(len(modal.shapes)) == 0)[:, None, None]
        third = mesh.share_above(2.0 * mesh.height / 3.0) * mesh.lengths
        widths = stack.diameter[:, -1:], total(middle(stack.diameter) * third) / third.sum()
        speed = self.profile.mean_speed(mesh.height + stack.base_level)
        return modal.shedding(widths, self.log_decrement + self.added_log_decrement * first, speed, self.period_margin)

    def _across(
        self, stack: Stack, modal: Resonance, shedding: vortex.Shedding, along: Action, found: Findings
    ) -> dict[str, Action]:
        """Envelopes over the modes: resonance alone, and with the along-wind load at its critical speed."""
        (critical, scruton, amplitude, *_), count = shedding, len(modal.shapes)
        speed = self.profile.mean_speed(stack.mesh.height + stack.base_level)
        share = np.where(amplitude > 0.0, np.minimum(critical / speed, 1.0) ** 2, 0.0)
        across, combined = {}, {}
        for effect, resonant in modal.effects(amplitude).items():
            across[effect] = resonant.max(axis=(0, 1))
            combined[effect] = np.hypot(resonant, share * getattr(along, effect)).max(axis=(0, 1))

        found.checks.append(
            at_most(
                "wind.vortex_modes",
                f"EN 1991-1-4 E.1.2: mode {count}, the highest that is analysed for shedding, must be out of reach",
                "1.25 vm ≤ vcrit\nvcrit: at a period longer by wind.period_margin",
                vortex.SPEED_MARGIN * speed,
                critical[:, -1].min(axis=0) / (1.0 + self.period_margin),
                SPEED,
                combinations=(stack.labelled("W across"),),
                rule=True,
            )
        )
        found.warn(vortex.SCATTER, amplitude.max(axis=(0, 1)) > 0.0)
        found.details[stack.labelled("Scruton number of mode 1")] = Value(scruton[:, 0].min(axis=0))
        for mode in (0, 1):
            found.details[stack.labelled(f"critical speed of mode {mode + 1}")] = Value(critical[0, mode], SPEED)
            found.details[stack.labelled(f"vortex amplitude of mode {mode + 1}")] = Value(
                amplitude[:, mode].max(axis=0), SIZE
            )
        return {"wind_across": Action(**across), "wind_combined": Action(**combined)}
