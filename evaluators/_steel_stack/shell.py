"""The checks of a steel shell and its anchor bolts, in every state."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stackopt.evaluators._codes import en1993_1_6, en1993_1_9
from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._codes.load_cases import UNSTABLE, Demands
from stackopt.evaluators._codes.loads import Combination, CombinationSet, factors
from stackopt.evaluators._codes.steel_sections import tube_area, tube_inertia
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import (
    FORCE,
    GRAVITY,
    LENGTH,
    MOMENT,
    NUMBER,
    PRESSURE,
    SIZE,
    SPEED,
    STEEL_DENSITY,
    STRESS,
)
from stackopt.evaluators._steel_stack.model import Anchors, SteelStack, SteelWind
from stackopt.evaluators._steel_stack.states import State, in_all

HEAVIEST = 1.35

EN_1990 = (
    Combination("1.35G", HEAVIEST),
    *(
        Combination(f"{dead}G + 1.5{label}", dead, 0.0, action, 1.5)
        for action, label in (("wind_along", "W along"), ("wind_combined", "W along and across"))
        for dead in (0.9, HEAVIEST)
    ),
)
_RESONANCE = (Combination("G + W across", 1.0, 0.0, "wind_across", 1.0),)
_TUBE = "A = π t (D − t), W = π (D⁴ − (D − 2 t)⁴) / (32 D)"


@dataclass(frozen=True, eq=False)
class ShellChecks:
    design: SteelStack
    states: list[State]

    def add_to(self, found: Findings, code: CombinationSet) -> None:
        """The earthquake takes the combinations of `code`."""
        design = self.design
        demands = in_all(self.states, (*EN_1990, *(c for c in code.strength if c.action == "seismic")))
        found.checks += [*self._strength(demands), self._stability(), self._beam_theory()]
        if design.wind:
            found.checks += [self._fatigue(), self._ovalling(design.wind), self._deflection(), self._amplitude()]
        if design.seismic:
            self._seismic_deflection(found)
        if design.anchors:
            found.checks.append(self._anchors(design.anchors, demands))
        else:
            found.left_out.append("The anchor bolts: the study has no [anchors].")
        found.unconfirmed += [
            en1993_1_6.UNCONFIRMED,
            en1993_1_9.UNCONFIRMED,
            "EN 1993-3-2: the limits on deflection, amplitude and beam theory. The load factors of EN 1990.",
        ]

    def _rows(self, parts: Iterable[Real], each: int = 1) -> Array:
        """A value of each state, as (combinations, designs, stations) for `each` combinations a state."""
        return np.repeat(np.stack(np.broadcast_arrays(*map(np.atleast_2d, parts))), each, axis=0)

    @property
    def _z(self) -> Array:
        return self.states[0].stack.mesh.z

    @property
    def _by_state(self) -> dict[str, Any]:
        return {"combinations": [state.name for state in self.states]}

    def _section_modulus(self, thickness: Array) -> Array:
        diameter = self.design.shell.diameter
        return np.asarray(2.0 * tube_inertia(diameter, thickness) / diameter)

    def _with_section(self, check: Check, thickness: Array, note: str = "", **forces: Value) -> Check:
        """A check of stresses, with the forces and the section that they come from."""
        section = {"D": Value(self.design.shell.diameter, LENGTH), "t": Value(thickness, SIZE)}
        return replace(check, formula=f"{check.formula}{note}\n{_TUBE}", values={**check.values, **forces, **section})

    def _strength(self, demands: Demands) -> list[Check]:
        shell, wind, each = self.design.shell, self.design.wind, len(demands.combinations) // len(self.states)
        thickness = self._rows((state.thickness for state in self.states), each)
        wall = en1993_1_6.Cylinder(
            radius=(shell.diameter - thickness) / 2.0,
            thickness=thickness,
            length=shell.height,
            yield_strength=self._rows((state.yield_strength for state in self.states), each),
            modulus=self._rows((state.modulus for state in self.states), each),
            fabrication=shell.fabrication,
        )
        least = thickness.min(axis=-1, keepdims=True)
        area, bending = tube_area(shell.diameter, thickness), demands.moment / self._section_modulus(thickness)
        shear, pressure = 2.0 * demands.shear / area, np.zeros(())
        if wind:
            windy = np.array([c.is_wind for c in demands.combinations])[:, None, None]
            peak = wind.profile.peak_pressure(shell.height + self.states[0].stack.base_level)
            pressure = windy * factors(demands.combinations, "lateral") * peak
        where = {"z": self._z, "combinations": demands.names}
        unstable = (np.isnan(bending), UNSTABLE)
        checks = [
            en1993_1_6.yield_check(
                "shell.stress",
                axial=np.abs(demands.axial) / area + bending,
                shear=shear,
                strength=wall.yield_strength,
                reasons=[unstable],
                **where,
            ),
            en1993_1_6.buckling_check(
                "shell.buckling",
                wall,
                replace(wall, thickness=least, radius=(shell.diameter - least) / 2.0),
                axial=demands.axial / area + bending,
                shear=shear,
                pressure=pressure,
                reasons=[unstable, (True, "the cylinder is too short for the hoop buckling formula")],
                **where,
            ),
        ]
        forces = {**values(FORCE, N=demands.axial, V=demands.shear), "M": Value(demands.moment, MOMENT)}
        notes = (", τ = 2 V / A", "\nσx = N / A + M / W, τ = 2 V / A")
        return [self._with_section(c, thickness, note, **forces) for c, note in zip(checks, notes, strict=True)]

    def _stability(self) -> Check:
        """Without P-Δ moments, the weight must stay as far below buckling as a first-order analysis needs."""
        weight = self._rows(state.stack.weights.resultant for state in self.states)
        critical = weight / self._rows(state.buckling for state in self.states)
        margin = 1.0 if self.design.analysis.second_order else 10.0
        return Check(
            name="shell.stability",
            clause="EN 1993-1-1 5.2.1: buckling as a cantilever",
            demand=margin * HEAVIEST * weight,
            capacity=critical,
            unit=FORCE,
            formula="α γG W ≤ Wcr\nα: 1 with second-order moments, 10 without",
            values={**values(NUMBER, α=margin, γG=HEAVIEST), **values(FORCE, W=weight, Wcr=critical)},
            **self._by_state,
        )

    def _beam_theory(self) -> Check:
        shell, thickness = self.design.shell, self.states[-1].thickness.min(axis=-1, keepdims=True)
        radius = (shell.diameter - thickness) / 2.0
        return at_most(
            "shell.beam_theory",
            "EN 1993-3-2 5.2.2: a squatter stack needs a shell analysis",
            "lmin ≤ h\nlmin = r (0.14 r / t + 10)",
            radius * (0.14 * radius / thickness + 10.0),
            shell.height,
            LENGTH,
            values={"r": Value(radius, LENGTH), "t": Value(thickness, SIZE)},
            rule=True,
        )

    def _fatigue(self) -> Check:
        demands = in_all(self.states, _RESONANCE)
        thickness = self._rows(state.thickness for state in self.states)
        bending = demands.moment / self._section_modulus(thickness)
        check = en1993_1_9.fatigue_check(
            "shell.fatigue",
            bending,
            self.design.steel.detail_category,
            z=self._z,
            combinations=demands.names,
            reasons=[(np.isnan(bending), UNSTABLE)],
        )
        return self._with_section(check, thickness, M=Value(demands.moment, MOMENT))

    def _ovalling(self, wind: SteelWind) -> Check:
        weakest, diameter = self.states[-1], self.design.shell.diameter
        stack = weakest.stack
        # Insulation and lining move with the wall, and do not stiffen it.
        density = STEEL_DENSITY + self.design.shell.added_weight / (GRAVITY * tube_area(diameter, weakest.thickness))
        return at_most(
            "shell.ovalling",
            "EN 1991-1-4 E.1.3 and F.2: ovalling of an unstiffened shell",
            "1.25 vm ≤ vcrit\nvcrit = b n / (2 St), n = 0.492 √(t³ E / (μ (1 − ν²) b⁴))"
            "\nμ = w / g, with w the weight of a unit area of wall and all that it carries",
            vortex.SPEED_MARGIN * wind.profile.mean_speed(self._z + stack.base_level),
            vortex.ovalling_speed(diameter, weakest.thickness, weakest.modulus, density),
            SPEED,
            values={
                "b": Value(diameter, LENGTH),
                "t": Value(weakest.thickness, SIZE),
                "E": Value(weakest.modulus, STRESS),
                "w": Value(density * GRAVITY * weakest.thickness, PRESSURE),
                **values(NUMBER, St=vortex.STROUHAL, ν=vortex.POISSON),
            },
            z=self._z,
            combinations=(weakest.name,),
        )

    def _top(self, action: str) -> Array:
        return self._rows(state.actions[action].deflection for state in self.states)

    def _deflection(self) -> Check:
        height, ratio = self.design.shell.height, self.design.analysis.deflection_ratio
        return at_most(
            "shell.deflection",
            "EN 1993-3-2 7.1: unfactored along-wind load, first order",
            "y ≤ h / n",
            self._top("wind_along"),
            height / ratio,
            LENGTH,
            values={"n": Value(ratio)},
            z=height,
            **self._by_state,
        )

    def _amplitude(self) -> Check:
        """At the antinode of the mode that swings most. The stack has one width, so the first that is tried serves."""
        shell, by_state = self.design.shell, [state.shedding for state in self.states if state.shedding]
        every = vortex.Shedding(*(np.stack([part[0] for part in parts]) for parts in zip(*by_state, strict=True)))
        mode = every.amplitude.argmax(axis=1, keepdims=True)
        worst = vortex.Shedding(*(np.take_along_axis(part, mode, axis=1)[:, 0] for part in every))
        return at_most(
            "shell.vortex_amplitude",
            "EN 1991-1-4 E.1.5.2, with the limit of analysis.max_amplitude",
            "y ≤ ymax\ny = b K Kw clat / (St² Sc), in the mode that swings most"
            "\nclat: the greater at vcrit and at a period longer by wind.period_margin",
            worst.amplitude,
            shell.diameter * self.design.analysis.max_amplitude,
            SIZE,
            values={
                "b": Value(shell.diameter + 2.0 * shell.cladding, LENGTH),
                **values(NUMBER, K=worst.shape_factor, Kw=worst.correlation, clat=worst.lateral),
                **values(NUMBER, St=vortex.STROUHAL, Sc=worst.scruton, mode=mode[:, 0] + 1.0),
                "vcrit": Value(worst.critical_speed, SPEED),
            },
            z=shell.height,
            **self._by_state,
        )

    def _seismic_deflection(self, found: Findings) -> None:
        sway, limit = self._top("seismic"), self.design.analysis.max_seismic_deflection
        found.details["seismic deflection"] = Value(sway.max(axis=0), LENGTH)
        found.warn(
            "The spectrum is for more than 2 % damping, or is used as given, usually for 5 %. A steel stack has well "
            "under 1 %, which can raise the earthquake by half or more: allow for that in the spectrum.",
            where=np.asarray(getattr(self.design.seismic, "damping", 0.05)) > 0.02,
        )
        if limit is None:
            found.out_of_scope.append(
                "Seismic deflection is reported. To check it, set analysis.max_seismic_deflection."
            )
            return
        where = {"z": self.design.shell.height, **self._by_state}
        check = at_most("shell.seismic_deflection", "the study's limit", "y ≤ ymax", sway, limit, LENGTH, **where)
        found.checks.append(check)

    def _anchors(self, anchors: Anchors, demands: Demands) -> Check:
        circle = self.design.shell.diameter + 2.0 * anchors.offset
        moment, axial = demands.moment[..., :1], demands.axial[..., :1]
        return Check(
            name="anchors.tension",
            clause="an elastic ring of bolts, against the study's resistance; no prying",
            demand=np.maximum((4.0 * moment / circle - axial) / anchors.count, 0.0),
            capacity=anchors.resistance,
            unit=FORCE,
            formula="4 M / (n d) − N / n ≤ FtRd",
            values={
                **values(FORCE, N=axial, FtRd=anchors.resistance),
                "M": Value(moment, MOMENT),
                "d": Value(circle, LENGTH),
                "n": Value(anchors.count),
            },
            combinations=demands.names,
            reasons=[(np.isnan(moment), UNSTABLE)],
        )
