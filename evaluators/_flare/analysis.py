"""One tower with one set of sections, solved for every load combination."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._codes.en1991_1_4.structural_factor import structural_factor
from stackopt.evaluators._codes.en1993_1_1 import (
    MODULUS,
    SHEAR_MODULUS,
    Bar,
    Effects,
    Properties,
    moment_factor,
    properties,
)
from stackopt.evaluators._codes.steel_sections import find_section, tube_area, tube_inertia
from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.units import GRAVITY, STEEL_DENSITY
from stackopt.evaluators._flare import dynamics, loads
from stackopt.evaluators._flare.combinations import BARS, STANDING, combinations
from stackopt.evaluators._flare.lattice import Lattice
from stackopt.evaluators._flare.model import FlareTower
from stackopt.evaluators._flare.wind_model import GivenWind, SiteWind
from stackopt.evaluators._mechanics.frame import POINTS, UNIFORM


def combined(factors: Array, by_case: Array) -> Array:
    """From an effect of each case, that of each combination."""
    return (factors @ by_case.reshape(len(by_case), -1)).reshape(len(factors), *by_case.shape[1:])


@dataclass(frozen=True, eq=False)
class Layout:
    """All of a tower that does not depend on its sections."""

    flare: FlareTower

    @cached_property
    def lattice(self) -> Lattice:
        return Lattice(self.flare)

    @cached_property
    def standing(self) -> loads.Cases:
        return loads.standing_loads(self.flare, self.lattice)

    @cached_property
    def states(self) -> list["Layout"]:
        """Itself, and if the riser corrodes, the tower with what is left of its wall."""
        riser = self.flare.riser
        if not riser.corrosion_allowance:
            return [self]
        worn = replace(riser, thickness=riser.thickness - riser.corrosion_allowance, corrosion_allowance=0.0)
        return [self, Layout(replace(self.flare, riser=worn))]

    def table(self, names: tuple[str, ...]) -> Array:
        """The `Properties` of these sections, as (properties, sections)."""
        steel, own = self.flare.steel, self.flare.sections
        cold = steel.tubes == "cold-formed"
        return array([properties(find_section(name, own), steel.yield_strength, cold_formed=cold) for name in names]).T

    def resistances(self, bars: Properties, lengths: Array) -> Bar:
        return Bar(bars, lengths, self.flare.steel.yield_strength, self.flare.steel.partial_factor)


class Analysis:
    """First-order and elastic. `sections` has the name of each of the tower's groups. The riser is as built."""

    def __init__(self, layout: Layout, sections: tuple[str, ...]) -> None:
        flare, lattice, wind = layout.flare, layout.lattice, layout.flare.wind
        self.flare, self.lattice, self.sections = flare, lattice, sections
        self.bars = bars = Properties(*layout.table(sections)[:, lattice.group])
        self.resistances = layout.resistances(bars, lattice.lengths)
        self.masses: Array = bars.area * lattice.lengths * STEEL_DENSITY

        wall = flare.riser.diameter, flare.riser.thickness
        pipe = np.tile(
            [tube_area(*wall), 2.0 * tube_inertia(*wall), *[tube_inertia(*wall)] * 2], (lattice.z.size - 1, 1)
        )
        shapes = np.vstack([np.column_stack([bars.area, bars.torsion, bars.inertia_y, bars.inertia_z]), pipe])
        stiffness = lattice.frame.with_sections(shapes * (MODULUS, SHEAR_MODULUS, MODULUS, MODULUS))

        standing = loads.Cases(layout.standing.nodal, layout.standing.spans.copy())
        standing.spans[loads.PERMANENT, UNIFORM, : lattice.count, 2] -= self.masses * GRAVITY
        self.sway = dynamics.Sway.of(lattice, stiffness, -standing.forces(lattice)[loads.PERMANENT, :, 2] / GRAVITY)

        parts = [standing]
        self.shedding: vortex.Shedding | None = None
        self.shedding_modes = 0
        if isinstance(wind, GivenWind):
            parts.append(loads.given_wind(flare, wind, lattice, bars))
        elif wind:
            parts += [self._along_wind(wind), self._across_wind(wind)]
        self.cases = loads.Cases(*(np.concatenate(part) for part in zip(*parts, strict=True)))
        self.response = stiffness.respond(*self.cases)

        self.ultimate, self.service = combinations(flare.platforms.imposed_combination, wind, self.shedding_modes)
        if isinstance(wind, SiteWind) and self.shedding:
            ratio = self.shedding.critical_speed[:, 0] / wind.profile.mean_speed(lattice.z[-1])
            factors, modes = self.ultimate.factors.copy(), self.ultimate.resonant
            factors[:, STANDING : STANDING + 2] *= np.where(modes > 0, np.minimum(ratio[modes - 1], 1.0) ** 2, 1.0)[
                :, None
            ]
            self.ultimate = self.ultimate._replace(factors=factors)

    def _along_wind(self, wind: SiteWind) -> loads.Cases:
        """Aerodynamic damping is not counted."""
        self.structural_factor = structural_factor(
            wind.profile,
            height=self.flare.riser.height,
            width=float(self.lattice.sides[[0, -1]].mean()),
            frequency=self.sway.frequencies[0],
            log_decrement=wind.log_decrement,
        )
        return loads.site_wind(self.flare, wind, self.lattice, self.bars, self.structural_factor)

    def _across_wind(self, wind: SiteWind) -> loads.Cases:
        """The inertia forces of each mode that the wind can reach, along x and along y. Expression E.6."""
        sway = self.sway
        self.shedding = dynamics.riser_shedding(wind, self.lattice, sway, self.flare.riser.diameter)
        self.shedding_modes = modes = int(np.count_nonzero(self.shedding.amplitude))
        inertia = sway.mass * sway.shapes * self.shedding.amplitude * (2.0 * np.pi * sway.frequencies[:, None]) ** 2
        nodal, spans = self.lattice.no_loads(2 * modes)
        nodal[0::2, :, 0] = nodal[1::2, :, 1] = inertia[:modes] @ self.lattice.sway_patterns
        return loads.Cases(nodal, spans)

    @cached_property
    def own_resonance(self) -> tuple[Array, Array]:
        """Of each member: the moment, and the share of the design wind that comes with it."""
        wind, count = self.flare.wind, self.lattice.count
        if isinstance(wind, SiteWind):
            return dynamics.bar_shedding(wind, self.lattice, self.bars)
        return np.zeros(count), np.zeros(count)

    def _in_members(self, by_case: Array) -> Array:
        """Ultimate effects. A bar that resonates by itself meets only the wind of its own critical speed."""
        by_case, factors = by_case[..., : self.lattice.count], self.ultimate.factors
        effects, rows, wind = combined(factors, by_case), self.ultimate.resonant == BARS, slice(STANDING, STANDING + 2)
        if rows.any():
            effects[rows] -= combined(factors[rows, wind], by_case[wind] * (1.0 - self.own_resonance[1]))
        return effects

    @cached_property
    def effects(self) -> Effects:
        """As (combinations, members)."""
        ends, moments = self._in_members(self.response.ends), self._in_members(self.response.moments)
        peaks = np.abs(moments).max(axis=2)
        uniformity = moment_factor(moments[:, :, 0], moments[:, :, POINTS.size // 2], moments[:, :, -1])
        rows = self.ultimate.resonant == BARS
        if rows.any():  # the bar swings in any plane: its moment joins the greater one, and is taken as uniform
            own = np.hypot(*self.ultimate.factors[rows, STANDING : STANDING + 2].T)[:, None] * self.own_resonance[0]
            static, about_y = peaks[rows], peaks[rows, 0] >= peaks[rows, 1]
            added = np.stack([own * about_y, own * ~about_y], axis=1)
            peaks[rows] = static + added
            uniformity[rows] += (1.0 - uniformity[rows]) * added / np.maximum(static + added, 1e-9)
        greatest = np.maximum(np.abs(ends[:, 0]), np.abs(ends[:, 1])).transpose(1, 0, 2)
        compression = np.maximum(-np.minimum(ends[:, 0, 0], ends[:, 1, 0]), 0.0)
        return Effects(compression, *greatest, *peaks.transpose(1, 0, 2), *uniformity.transpose(1, 0, 2))

    @cached_property
    def sag(self) -> Array:
        """Of each member from its chord, as (characteristic combinations, members)."""
        return np.abs(combined(self.service.factors, self.response.sag[..., : self.lattice.count])).max(axis=1)

    @cached_property
    def reactions(self) -> Array:
        """Ultimate forces on the three legs and the riser from their feet, as (combinations, 4, 3)."""
        feet = [*self.lattice.leg_nodes[0], self.lattice.riser_nodes[0]]
        return combined(self.ultimate.factors, self.response.reactions[:, feet, :3])
