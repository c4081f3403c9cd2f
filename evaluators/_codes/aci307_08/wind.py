"""The wind loads of ACI 307-08, chapter 4, on a stack."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._codes.aci307_08 import vortex, wind_speed
from stackopt.evaluators._codes.loads import Stack, WindLoads
from stackopt.evaluators._core.arrays import Array, Mask, Real, total
from stackopt.evaluators._core.checks import Check, Value
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import LENGTH, MOMENT, NUMBER, SPEED, WIND_SPEED
from stackopt.evaluators._mechanics.beam import Loads
from stackopt.evaluators._mechanics.mesh import middle

_IMPORTANCE = 1.15
_STRENGTH_LEVEL = 1.6  # the load factor that a strength-level speed already holds
_SPEEDS = np.linspace(*vortex.WINDOW, 81)  # over the design mean speed
_ALONG_SHARE = np.minimum(_SPEEDS, 1.0) ** 2  # of the mean along-wind load, acting with the vortices


def _effects(shear: Array, moment: Array, deflection: Array) -> Array:
    return np.concatenate([shear, moment, deflection], axis=-1)


def _action(effects: Array) -> Action:
    stations = effects.shape[-1] // 2
    return Action(shear=effects[:, :stations], moment=effects[:, stations:-1], deflection=effects[:, -1:])


@dataclass(frozen=True, kw_only=True)
class Aci307Wind:
    """Along-wind, across-wind and ring loads of ACI 307-08."""

    speed: Annotated[Real, Key("3-second gust at 10 m in open terrain.", WIND_SPEED, 10, 110)]
    speed_level: Annotated[
        Literal["50-year", "strength"], Key("The maps of ASCE 7-10 and later give strength-level speeds.")
    ] = "50-year"
    importance: Annotated[Real, Key("Factor I, on the pressure of a 50-year speed.", NUMBER, 0.7, 2)] = _IMPORTANCE
    period_margin: Annotated[
        Real, Key("A mode sheds vortices if any period within this share of its own would.", NUMBER, 0, 0.5)
    ] = 0.10
    neighbour_spacing: Annotated[
        Real | None, Key("Centre distance to an identical chimney.", LENGTH, 1, 2000, absent="a lone chimney")
    ] = None

    def problems(self) -> Iterator[Problem]:
        if self.speed_level == "strength" and self.importance not in (1.0, _IMPORTANCE):
            yield Problem("importance", "does not apply to a strength-level speed, whose map holds the risk category")

    @property
    def reference_speed(self) -> Real:
        if self.speed_level == "strength":
            return self.speed / np.sqrt(_STRENGTH_LEVEL)
        return np.sqrt(self.importance) * self.speed

    def loads(self, stack: Stack, found: Findings) -> WindLoads:
        mesh = stack.mesh
        top_zone = mesh.height - wind_speed.top_length(stack.diameter[:, -1:])
        mean_load = self._mean_load(stack, top_zone)
        mean = stack.respond(mean_load)
        speed_at_33ft = wind_speed.mean_speed(wind_speed.REFERENCE_HEIGHT, self.reference_speed)
        gust = wind_speed.gust_factor(stack.modes.periods[0], speed_at_33ft, mesh.height)
        load = mean_load.plus(Loads.spread(mesh, 3.0 * mesh.z * gust * mean.moment[:, :1] / mesh.height**3))
        along = stack.respond(load)
        found.equilibrium += stack.balances("along-wind", load, along)
        found.details[stack.labelled("mean along-wind base moment")] = Value(mean.moment[:, :1], MOMENT)
        found.details[stack.labelled("gust factor Gw'")] = Value(gust)
        found.unconfirmed.append(
            "ACI 307-08 across-wind: the moment, its damping, its fall above the design speed, its combination "
            "with along-wind, the second mode and the limit on taper. The 50 ft cap on the zone of higher drag."
        )
        if self.speed_level == "strength":
            found.assumptions.append(
                "The strength-level wind speed is divided by √1.6, and wind.importance is not used."
            )
            found.unconfirmed.append("ACI 307-08 with a strength-level wind speed: the division by √1.6.")
        across, combined = self._across(stack, mean, found)
        pressure = wind_speed.ring_pressure(mesh.z + stack.base_level, self.reference_speed)
        pressure = pressure * np.where(mesh.reaching(top_zone), wind_speed.TOP_RING_FACTOR, 1.0)
        return WindLoads({"wind_along": along, "wind_across": across, "wind_combined": combined}, pressure, pressure)

    def _mean_load(self, stack: Stack, top_zone: Array) -> Loads:
        def per_length(z: Array, diameter: Array) -> Array:
            speed = wind_speed.mean_speed(z + stack.base_level, self.reference_speed)
            return diameter * wind_speed.mean_pressure(speed)

        mesh = stack.mesh
        unit_drag = Loads.spread(
            mesh, per_length(mesh.z, stack.diameter), per_length(middle(mesh.z), middle(stack.diameter))
        )
        share, extra = mesh.share_above(top_zone), wind_speed.TOP_DRAG - wind_speed.DRAG
        return Loads(
            unit_drag.lower * (wind_speed.DRAG + extra * share**2),
            unit_drag.upper * (wind_speed.DRAG + extra * share * (2.0 - share)),
        )

    def _across(self, stack: Stack, mean: Action, found: Findings) -> tuple[Action, Action]:
        """Envelopes over the window of speeds: across-wind alone, and with the mean along-wind load.

        Where both modes count they are combined by SRSS at each speed.
        """
        mesh, modes, height = stack.mesh, stack.modes, stack.mesh.height
        top_third = mesh.share_above(2.0 * height / 3.0)
        diameter = total(middle(stack.diameter) * mesh.lengths * top_third) * 3.0 / height
        weight = stack.weights.times(top_third).resultant * 3.0 / height
        design_speed = wind_speed.mean_speed(vortex.critical_height(height) + stack.base_level, self.reference_speed)
        found.details["mean wind speed at 5/6 of the height"] = Value(design_speed, SPEED)
        interference = self._interference(stack, found)

        squares, counts = [], []
        for mode in (1, 2):
            critical = vortex.critical_speed(mode, modes.periods[mode - 1], height, diameter)
            edge = np.minimum(
                critical / (design_speed * vortex.WINDOW[0] * (1.0 - self.period_margin)) - 1.0,
                1.0 - critical / (design_speed * vortex.WINDOW[1] * (1.0 + self.period_margin)),
            )
            moment = interference * vortex.base_moment(
                mode,
                _SPEEDS * design_speed,
                critical=critical,
                mean=design_speed,
                height=height,
                diameter=diameter,
                weight=weight,
            )
            counts.append(~(edge < 0.0))
            squares.append(np.where(counts[-1], moment**2, 0.0))
            found.edges.append(edge)
            found.details[stack.labelled(f"critical speed of mode {mode}")] = Value(critical, SPEED)
        sheds = counts[0] | counts[1]
        unknown = np.isnan(squares[0] + squares[1]).any(axis=-1, keepdims=True)
        found.checks.append(_validity(stack, sheds, unknown & np.isfinite(modes.periods[1])))

        shapes = (_effects(modes.shear[:2], modes.moment[:2], modes.deflection[:2]) / modes.moment[:2, :, :1]) ** 2
        along = _effects(mean.shear, mean.moment, mean.deflection) ** 2
        by_speed = np.stack(np.broadcast_arrays(*squares, _ALONG_SHARE**2), axis=-1)
        by_station = np.stack(np.broadcast_arrays(shapes[0], shapes[1], along), axis=1)
        across = squares[0].max(axis=-1, keepdims=True) * shapes[0] + squares[1].max(axis=-1, keepdims=True) * shapes[1]
        combined = np.zeros_like(across)
        for design in np.flatnonzero(sheds):  # one at a time, so that each table of speeds and stations stays in cache
            combined[design] = (by_speed[design] @ by_station[design]).max(axis=0)
            if counts[0][design] and counts[1][design]:  # the two modes peak at different speeds
                across[design] = (by_speed[design, :, :2] @ by_station[design, :2]).max(axis=0)
        return _action(np.sqrt(across)), _action(np.sqrt(combined))

    def _interference(self, stack: Stack, found: Findings) -> Real:
        if self.neighbour_spacing is None:
            return 1.0
        diameter = stack.mesh.at(stack.diameter, vortex.critical_height(stack.mesh.height))
        if not stack.state:
            found.checks.append(
                Check(
                    name="wind.neighbour_spacing",
                    clause="ACI 307-08 4.2.3: closer chimneys need wind-tunnel or field data",
                    demand=vortex.LEAST_SPACING * diameter,
                    capacity=self.neighbour_spacing,
                    unit=LENGTH,
                    formula="3 d(zcr) ≤ s",
                    values={"d(zcr)": Value(diameter, LENGTH), "s": Value(self.neighbour_spacing, LENGTH)},
                )
            )
        return vortex.interference_factor(self.neighbour_spacing / diameter)


def _validity(stack: Stack, sheds: Mask, unknown: Mask) -> Check:
    """The across-wind formula must hold wherever it is needed."""
    third, top = stack.mesh.at(stack.diameter, stack.mesh.height / 3.0), stack.diameter[:, -1:]
    return Check(
        name="wind.across_taper",
        clause="ACI 307-08 4.2.3: a stronger taper needs an across-wind modal analysis",
        demand=np.where(unknown, np.nan, third),
        capacity=vortex.MOST_TAPER * top,
        unit=LENGTH,
        formula="d(h/3) ≤ 1.6 d(h)",
        values={"d(h/3)": Value(third, LENGTH), "d(h)": Value(top, LENGTH)},
        z=stack.mesh.height / 3.0,
        combinations=(stack.labelled("W across"),),
        where=sheds,
        reasons=[(unknown, "the across-wind formula has no answer: damping is negative, or a neighbour is too close")],
    )
