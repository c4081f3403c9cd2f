"""The wind loads of the CFE manual, 2008, on a stack."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from stackopt.evaluators._codes.cfe import vortex
from stackopt.evaluators._codes.cfe import wind_pressure as clauses
from stackopt.evaluators._codes.en1991_1_4 import vortex as annex_e
from stackopt.evaluators._codes.en1991_1_4.resonance import Resonance
from stackopt.evaluators._codes.loads import Stack, WindLoads, combined, height_limit, too_high
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Value, at_most
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import (
    GRAVITY,
    LENGTH,
    NUMBER,
    SIZE,
    SPEED,
    TEMPERATURE,
    TIME,
    WIND_SPEED,
    ZERO_CELSIUS,
)
from stackopt.evaluators._footing.model import Footing
from stackopt.evaluators._mechanics.beam import Loads
from stackopt.evaluators._mechanics.mesh import middle

_RANGE = "CFE wind 2008: beyond this a wind-tunnel study is needed"


@dataclass(frozen=True, kw_only=True)
class CfeWind:
    """Drag with its dynamic amplification, vortex shedding and local pressure of the CFE manual, 2008."""

    speed: Annotated[Real, Key("Regional gust speed VR, for 200 years.", WIND_SPEED, 10, 110)]
    terrain: Annotated[int, Key("Category: 1 is open coast, 4 a city centre or a large plant.", NUMBER, 1, 4)]
    topography: Annotated[Real, Key("Topography factor FT.", NUMBER, 0.9, 2)] = 1.0
    altitude: Annotated[Real, Key("Of the site, above the sea.", LENGTH, 0, 3500)] = 0.0
    air_temperature: Annotated[
        Real, Key("For the density of the air.", TEMPERATURE, ZERO_CELSIUS - 40, ZERO_CELSIUS + 50)
    ] = ZERO_CELSIUS + 15.0
    roughness: Annotated[Real, Key("Of the surface, hr: 1 mm for rough concrete.", SIZE, 1e-6, 0.05)] = 0.001
    damping: Annotated[Real, Key("Ratio in wind: 0.01 concrete, 0.002 bare welded steel.", NUMBER, 0.001, 0.1)] = 0.01
    vortex_diameter: Annotated[
        Literal["worse", "mean", "top"], Key("The diameter that sheds vortices; the manual does not say for a taper.")
    ] = "worse"
    period_margin: Annotated[
        Real, Key("Vortices count if any period within this share of the computed one would shed.", NUMBER, 0, 0.5)
    ] = 0.10

    combinations: ClassVar[str] = "cfe"

    def range_problems(self, height: float, foundation: Footing | None) -> Iterator[Problem]:
        yield from too_high(height, clauses.MOST_HEIGHT, "A taller stack needs a wind-tunnel study.")

    def loads(self, stack: Stack, found: Findings) -> WindLoads:
        mesh, period, diameter = stack.mesh, stack.modes.periods[0], stack.mean_diameter
        terrain, regional = clauses.TERRAINS[self.terrain], self.topography * self.speed
        air, slenderness = clauses.air_factor(self.altitude, self.air_temperature), mesh.height / diameter
        top_speed = clauses.gust_speed(mesh.height + stack.base_level, regional, terrain)

        def pressure(z: Array) -> Array:
            return clauses.velocity_pressure(clauses.gust_speed(z + stack.base_level, regional, terrain), air)

        def drag(z: Array, width: Array) -> Array:
            return clauses.drag_coefficient(width, top_speed, self.roughness) * pressure(z) * width

        level = 0.6 * mesh.height + stack.base_level
        speed = clauses.mean_speed(level, regional, terrain)
        dynamic = clauses.amplification(
            mesh.height, diameter, period, self.damping, level=level, speed=speed, terrain=terrain
        )
        factor = np.where((slenderness <= 5.0) & (period <= 1.0), 1.0, dynamic.factor)
        load = Loads.spread(mesh, drag(mesh.z, stack.diameter), drag(middle(mesh.z), middle(stack.diameter)))
        load = load.times(clauses.slenderness_factor(slenderness) * factor)
        along, across = stack.respond(load), self._across(stack, found)

        found.equilibrium += stack.balances("along-wind", load, along)
        found.details[stack.labelled("dynamic amplification FAD")] = Value(factor)
        if not stack.state:
            found.checks += [
                height_limit("wind.height", _RANGE, stack, clauses.MOST_HEIGHT),
                at_most("wind.period", _RANGE, "T1 ≤ Tmax", period, clauses.MOST_PERIOD, TIME, rule=True),
            ]
        found.unconfirmed.append(
            "CFE wind 2008: drag between 4 and 10 m²/s, Kre above 30 diameters, the peak factor of vortex shedding, "
            "SRSS of the full along-wind and across-wind effects, and EN 1991-1-4 Annex E for the higher modes."
        )
        found.out_of_scope.append("Under CFE wind: neighbouring stacks, ovalling, and vortices above the fourth mode.")

        near_top = mesh.reaching(mesh.height - clauses.top_length(stack.diameter[:, -1:]))
        local = pressure(mesh.z) * np.where(near_top, clauses.TOP_FACTOR, 1.0)
        push, pull = clauses.net_ring_coefficients(slenderness)
        actions = {"wind_along": along, "wind_across": across, "wind_combined": combined(np.hypot, along, across)}
        # The ring moments' coefficients belong with the full gust pressure, so neither face gets less than that.
        return WindLoads(actions, local * np.maximum(push, 1.0), local * np.maximum(-pull, 1.0))

    def _across(self, stack: Stack, found: Findings) -> Action:
        mesh, periods, terrain = stack.mesh, stack.modes.periods, clauses.TERRAINS[self.terrain]
        top, shape = mesh.height + stack.base_level, (mesh.z / mesh.height) ** 2
        mass = stack.weights.shaped(shape**2).resultant / GRAVITY / (mesh.height / 5.0)
        speed = clauses.mean_speed(top, self.topography * self.speed, terrain)
        turbulence = clauses.turbulence_intensity(top, terrain)
        amplitude = np.zeros_like(mass)
        both = {"mean": stack.mean_diameter, "top": stack.diameter[:, -1:]}
        diameters = {name: diameter for name, diameter in both.items() if self.vortex_diameter in (name, "worse")}
        for name, diameter in diameters.items():
            critical = vortex.critical_speed(diameter, periods[0])
            edge = 1.0 - vortex.ONSET * critical / (speed * (1.0 + self.period_margin))
            sway = vortex.shedding(
                mesh.height, diameter, periods[0], mass=mass, damping=self.damping, turbulence=turbulence
            )
            amplitude = np.maximum(amplitude, np.where(edge < 0.0, 0.0, sway.amplitude))
            found.edges.append(edge)
            found.details[stack.labelled(f"critical speed at the {name} diameter")] = Value(critical, SPEED)
        found.details[stack.labelled("across-wind amplitude")] = Value(amplitude, LENGTH)
        acceleration = (2.0 * np.pi / periods[0]) ** 2 * amplitude / GRAVITY
        first = stack.respond(stack.weights.shaped(shape).times(acceleration))
        return self._with_higher_modes(first, stack, list(diameters.values()), speed, found)

    def _with_higher_modes(
        self, first: Action, stack: Stack, diameters: list[Array], speed: Array, found: Findings
    ) -> Action:
        """The envelope with the higher modes that a mean wind [m/s] can reach. The manual has no method for them."""
        reach = annex_e.SPEED_MARGIN * speed * (1.0 + self.period_margin)
        if all(np.all(annex_e.critical_speed(width, 1.0 / stack.modes.periods[1]) >= reach) for width in diameters):
            return first
        modal = Resonance(stack)
        amplitude = modal.shedding(diameters, 2.0 * np.pi * self.damping, speed, self.period_margin).amplitude
        found.warn(
            "The wind can shed vortices in the second mode, which the CFE method does not cover. As a safeguard the "
            "higher modes carry the load of EN 1991-1-4 Annex E, approach 1.",
            amplitude[:, 1:].max(axis=(0, 1)) > 0.0,
        )
        higher = {effect: part[:, 1:].max(axis=(0, 1)) for effect, part in modal.effects(amplitude).items()}
        return combined(np.maximum, first, Action(**higher))
