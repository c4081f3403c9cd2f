"""The earthquake of the CFE manual, 2015, on a stack: static and modal methods, components, P-Δ and interaction."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

import numpy as np

from stackopt.evaluators._codes.cfe import interaction, spectrum
from stackopt.evaluators._codes.loads import Stack, combined
from stackopt.evaluators._codes.response_spectrum import mass_share
from stackopt.evaluators._core.arrays import Array, Real, array, total
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import FORCE, LENGTH, MOMENT, NUMBER, SPEED, TIME
from stackopt.evaluators._footing.model import Footing
from stackopt.evaluators._mechanics.modes import half_abs_srss

LEAST_STATIC_SHARE = 0.70  # of the static base shear, in the modal method
MOST_P_DELTA = 0.10
VERTICAL_SLENDERNESS = 5.0


@dataclass(frozen=True, kw_only=True)
class CfeEarthquake:
    """The CFE manual of 2015, with the ground's rocking and the vertical component."""

    rock_acceleration: Annotated[Real, Key("a0r, from CFE's PRODISIS.", spectrum.ACCELERATION, 0.1, 10)]
    ground: Annotated[Literal["I", "II", "III"], Key("Its type: firm, medium or soft.")]
    stratum_depth: Annotated[Real, Key("Hs, of the soil above rock.", LENGTH, 1, 500)]
    shear_wave_speed: Annotated[Real, Key("vs, of that stratum.", SPEED, 30, 3000)]
    site_spectrum: Annotated[
        spectrum.Spectrum | None, Key("Needed outside zone C, ground II.", absent="regional, zone C, ground II")
    ] = None
    method: Annotated[
        Literal["modal", "static"], Key("Above its height limit, the static method counts only where it gives more.")
    ] = "modal"
    importance: Annotated[Real, Key("Multiplies the spectrum.", NUMBER, 1, 2)] = 1.5
    damping: Annotated[Real, Key("Damping ratio ζ.", NUMBER, 0.005, 0.1)] = 0.03
    ductility: Annotated[Real, Key("Behaviour factor Q.", NUMBER, 1, 4)] = 2.0
    overstrength: Annotated[Real, Key("R0.", NUMBER, 1, 2.5)] = 1.25
    redundancy: Annotated[Real, Key("ρ.", NUMBER, 0.8, 1.25)] = 0.8
    degradation: Annotated[bool, Key("Amplify by Acd, for a structure that degrades under cycles.")] = True
    modify_horizontal: Annotated[bool, Key("ρ and Acd apply to the horizontal forces, as to the vertical.")] = True
    vertical_period: Annotated[Real, Key("Tv.", TIME, 0.005, 1)] = 0.05
    two_directions: Annotated[
        Literal["foundation", "all", "none"], Key("What takes √2 times one direction, for two equal components.")
    ] = "foundation"
    soil: Annotated[interaction.Soil | None, Key("Turns on soil-structure interaction.", absent="a fixed base")] = None

    combinations: ClassVar[str] = "cfe"

    @property
    def response_modification(self) -> Real:
        return self.ductility * self.overstrength

    @property
    def footing_factor(self) -> float:
        return float(np.sqrt(2.0)) if self.two_directions == "foundation" else 1.0

    @property
    def shape(self) -> spectrum.Spectrum:
        return self.site_spectrum or spectrum.regional(self.rock_acceleration)

    def problems(self) -> Iterator[Problem]:
        low, high = spectrum.ZONE_C
        if self.site_spectrum is None and not (self.ground == "II" and low <= self.rock_acceleration < high):
            yield Problem(
                "site_spectrum",
                "is needed: the regional spectrum is built in only for ground II in zone C, where rock_acceleration "
                "is from 100 to under 200 cm/s^2. Give a0, c, ta, tb, tc, k and r.",
            )

    def range_problems(self, height: float, foundation: Footing | None) -> Iterator[Problem]:
        if self.soil is None:
            return
        if foundation is None:
            yield Problem("soil", "needs a [foundation] to interact with")
        elif foundation.depth + (foundation.piles.length if foundation.piles else 0.0) >= self.stratum_depth:
            yield Problem("soil", "covers a mat and floating piles, but the foundation reaches the stratum's bottom")

    def _modification(self, period: Array) -> Array:
        """Acd / ρ."""
        acd = spectrum.degradation(period, 4.0 * self.stratum_depth / self.shear_wave_speed)
        return (acd if self.degradation else np.ones_like(acd)) / self.redundancy

    def ordinates(self, period: Array, damping: Real) -> tuple[Array, Array]:
        """The reduced ordinates of translation [g] and of rocking [g/m]."""
        shape = self.shape
        reduction = shape.ductility(period, damping, self.ductility) * shape.overstrength(period, self.overstrength)
        scale = self.importance / reduction * (self._modification(period) if self.modify_horizontal else 1.0)
        return shape.ordinate(period, damping) * scale, shape.rocking(period, damping, self.shear_wave_speed) * scale

    def acceleration(self, period: Array) -> Array:
        """The design spectrum [g]."""
        return self.ordinates(period, self.damping)[0]

    def action(self, stack: Stack, found: Findings) -> Action:
        action = self._analyse(stack, stack.modes.periods[0], self.damping, found)
        if self.soil and stack.foundation:
            action = combined(np.maximum, action, self._on_soil(stack, stack.foundation, self.soil, found))
        elif self.soil:
            found.left_out.append("Soil-structure interaction: this structure has no footing that it applies to.")
        elif self.ground != "I":
            ratio = interaction.stiffness_ratio(stack.modes.periods[0], stack.mesh.height, self.shear_wave_speed)
            found.warn("The CFE manual calls for soil-structure interaction here. Give seismic.soil.", ratio < 2.5)
        found.unconfirmed.append(
            "CFE seismic 2015: the spectrum off its plateau, the importance factor, and ρ and Acd on horizontal forces."
        )
        both = np.sqrt(2.0) if self.two_directions == "all" else 1.0
        return Action(
            shear=action.shear * both,
            moment=action.moment * both,
            deflection=action.deflection * both,
            axial=action.axial,
        )

    def _analyse(self, stack: Stack, period: Array, damping: Real, found: Findings) -> Action:
        """One direction and the vertical, with this period and damping in the first mode."""
        mesh, weight, spread = stack.mesh, stack.weights.resultant, stack.by_weight_and_height
        ordinate, rocking = self.ordinates(period, damping)
        along, top = spectrum.static_shears(ordinate, rocking, weight, mesh.height)
        loads = spread.times(along).plus(stack.at_top(top))
        plain = stack.respond(loads)
        amplification = self.ductility * self.shape.overstrength(period, self.overstrength)
        action = replace(plain, moment=plain.moment * spectrum.overturning_factor(mesh.z, mesh.height))
        sway = stack.beam.deflection(plain.moment) * amplification
        found.checks.append(_p_delta(total(stack.weights.at_stations * sway), action.moment[:, :1]))
        found.equilibrium += stack.balances("static seismic", loads, plain)
        found.details["reduced ordinate of mode 1 (g)"] = Value(ordinate)
        found.details["static base shear"] = Value(plain.shear[:, :1], FORCE)

        limit = 40.0 if self.ground == "I" else 30.0
        if self.method == "modal" or mesh.height > limit:
            modal = self._modal(stack, ordinate, rocking, plain.shear[:, :1], found)
            action = modal if self.method == "modal" else combined(np.maximum, action, modal)
        if self.method == "static" and mesh.height > limit:
            found.warn(
                f"The CFE static method holds up to {limit:g} m. It is used here only where it gives more than the "
                "modal method, level by level."
            )

        modified = ordinate if self.modify_horizontal else ordinate * self._modification(period)
        vertical = spectrum.vertical_ordinate(modified, self.rock_acceleration, self.vertical_period)
        vertical = np.where(mesh.height / stack.mean_diameter < VERTICAL_SLENDERNESS, 0.0, vertical)
        found.details["vertical ordinate (g)"] = Value(vertical)
        return replace(action, deflection=action.deflection * amplification, axial=spread.above * vertical * weight)

    def _modal(self, stack: Stack, ordinate: Array, rocking: Array, static_shear: Array, found: Findings) -> Action:
        """Eq. 2.70 to 2.73. The first mode takes the ordinates that are given."""
        modes = stack.modes
        translation, rotation = self.ordinates(modes.periods, self.damping)
        translation[0], rotation[0] = ordinate, rocking
        responses = np.concatenate([modes.shear, modes.moment, modes.deflection], axis=-1)
        lever = modes.moment[..., :1] / modes.shear[..., :1]  # a mode's participation in rocking over that in sway
        both = np.hypot(*(half_abs_srss(responses * a, modes.periods, 0.0) for a in (translation, rotation * lever)))
        scale = np.maximum(LEAST_STATIC_SHARE * static_shear / both[:, :1], 1.0)
        mass_share(stack, found)
        found.details["modal base shear"] = Value(both[:, :1], FORCE)
        found.details["seismic scale to the least base shear"] = Value(scale)
        found.assumptions.append("CFE combines modes by ½ (ABS + SRSS), whatever analysis.combination says.")
        shear, moment, deflection = np.split(both * scale, [stack.mesh.z.size, -1], axis=-1)
        return Action(shear=shear, moment=moment, deflection=deflection)

    def _on_soil(self, stack: Stack, footing: Footing, soil: interaction.Soil, found: Findings) -> Action:
        """The effects on a flexible base. The footing's own sway and tilt add to the deflection."""
        height = stack.mesh.height
        mode = interaction.flexible_mode(
            footing,
            interaction.Stratum(soil, self.stratum_depth, self.shear_wave_speed),
            period=stack.modes.periods[0],
            damping=self.damping,
            weight=stack.weights.resultant,
            height=height,
        )
        damping = np.maximum(mode.damping, interaction.LEAST_DAMPING)
        action = self._analyse(stack, mode.period, damping, Findings())
        found.out_of_scope.append("CFE's limit on P-Δ with the footing's tilt: it is checked on a fixed base only.")
        shear = action.shear[:, :1]
        tilt = (action.moment[:, :1] + shear * footing.thickness) / mode.rocking
        found.checks.append(
            at_most(
                "seismic.interaction_range",
                "CFE seismic 2015: range of the mat's impedance",
                "ηr ≤ ηmax\nηr = ω Rr / vs",
                mode.frequency,
                interaction.MOST_FREQUENCY,
                NUMBER,
                rule=True,
            )
        )
        found.details["period on the soil"] = Value(mode.period, TIME)
        found.details["damping on the soil"] = Value(damping)
        found.assumptions.append("The earthquake's effects are the worse of those on a fixed base and on the soil.")
        found.unconfirmed.append("CFE interaction: the vertical stiffness of a pile between 15 and 50 diameters long.")
        return replace(action, deflection=action.deflection + shear / mode.sway + tilt * (height + footing.thickness))


def _p_delta(added: Array, moment: Array) -> Check:
    return Check(
        name="seismic.p_delta",
        clause="CFE seismic 2015: beyond this the manual needs a second-order analysis that it does not give",
        demand=added,
        capacity=MOST_P_DELTA * array(moment),
        unit=MOMENT,
        formula="ΣWδ ≤ 0.10 Mb\nδ: the sway under the static forces, times Q R",
        values=values(MOMENT, **{"ΣWδ": added, "Mb": moment}),
        combinations=("E",),
    )
