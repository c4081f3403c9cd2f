"""Sway modes, sway buckling and vortex shedding of a flare tower.

The frame has threefold symmetry, so it sways alike in every plane. With each level's mass shared by its three
legs, one plane's modes serve all.
"""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._codes.en1993_1_1 import MODULUS, Properties
from stackopt.evaluators._core.arrays import Array
from stackopt.evaluators._core.units import STEEL_DENSITY
from stackopt.evaluators._flare.lattice import Lattice
from stackopt.evaluators._flare.wind_model import SiteWind
from stackopt.evaluators._mechanics.frame import Stiffness

MODES = 6
_CLAMPED_ROOT = 4.730  # βL of a bar's first mode, clamped at both ends
_CLAMPED_CURVATURE = 28.18  # at its ends, times L², for a unit amplitude


class Sway(NamedTuple):
    """On the freedoms of `Lattice.sway_patterns`. Modes are lowest first."""

    flexibility: Array
    mass: Array
    frequencies: Array  # Hz
    shapes: Array  # (modes, freedoms), with 1 where the riser moves most

    @classmethod
    def of(cls, lattice: Lattice, stiffness: Stiffness, nodal_mass: Array) -> "Sway":
        patterns = lattice.sway_patterns
        nodal = lattice.no_loads(len(patterns))[0]
        nodal[..., 0] = patterns
        flexibility, mass = stiffness.displacements(nodal)[..., 0] @ patterns.T, (patterns > 0.0) @ nodal_mass
        if not np.isfinite(flexibility).all():
            return cls(flexibility, mass, np.full(MODES, np.nan), np.full((MODES, mass.size), np.nan))
        root = np.sqrt(mass)
        eigenvalues, vectors = np.linalg.eigh(flexibility * root * root[:, None])
        shapes = (vectors / root[:, None]).T[::-1][:MODES]
        on_riser = shapes[:, : lattice.z.size - 1]
        peak = on_riser[np.arange(MODES), np.abs(on_riser).argmax(axis=1)]
        return cls(flexibility, mass, 1.0 / (2.0 * np.pi * np.sqrt(eigenvalues[::-1][:MODES])), shapes / peak[:, None])

    def on_riser(self, lattice: Lattice) -> Array:
        """The shapes at each level of the riser, its foot included."""
        return np.hstack([np.zeros((MODES, 1)), self.shapes[:, : lattice.z.size - 1]])

    def critical_factor(self, lattice: Lattice, compression: Array) -> float:
        """αcr of sway buckling, for the compression [N] in each bar of the frame.

        Buckling of a bar between its joints is the business of that bar's own check.
        """
        upright = compression[: lattice.count] * lattice.frame.axes[: lattice.count, 0, 2]
        loads = np.append(compression[lattice.count :], np.bincount(lattice.panel, upright))
        heights = np.append(np.diff(lattice.z), np.diff(lattice.levels))
        drift = np.eye(loads.size) - np.eye(loads.size, k=-1)
        drift[lattice.z.size - 1, lattice.z.size - 2] = 0.0  # the first panel stands on the ground
        amplification = self.flexibility @ drift.T @ (drift * (loads / heights)[:, None])
        if not np.isfinite(amplification).all():
            return np.nan
        return 1.0 / max(float(np.linalg.eigvals(amplification).real.max()), 1e-9)


def riser_shedding(wind: SiteWind, lattice: Lattice, sway: Sway, diameter: float) -> vortex.Shedding:
    """Of each mode, as (modes, 1). The whole tower's mass moves, and the lattice gives the riser no shelter."""
    lengths = lattice.lumped(np.append(np.zeros(lattice.count), np.diff(lattice.z)))[lattice.riser_nodes]
    return vortex.modal_shedding(
        sway.on_riser(lattice),
        lengths,
        width=diameter,
        frequency=sway.frequencies[:, None],
        modal_mass=(sway.shapes**2 @ sway.mass)[:, None],
        log_decrement=wind.vortex_log_decrement,
        mean_speed=wind.profile.mean_speed(lattice.z[-1]),
        period_margin=wind.period_margin,
    )


def bar_shedding(wind: SiteWind, lattice: Lattice, bars: Properties) -> tuple[Array, Array]:
    """Each tube's own resonance between its joints: the moment [N·m], and the share of the design wind with it.

    A damper on the riser does nothing for it, so it never has more damping than the lattice.
    """
    mass, stiffness, length = bars.area * STEEL_DENSITY, MODULUS * bars.inertia_y, lattice.lengths
    speed = wind.profile.mean_speed(lattice.levels[1:])[lattice.panel]
    found = vortex.shedding(
        width=bars.depth,
        length=length,
        frequency=_CLAMPED_ROOT**2 * np.sqrt(stiffness / mass) / (2.0 * np.pi * length**2),
        mass=mass,
        log_decrement=min(wind.vortex_log_decrement, wind.log_decrement),
        mean_speed=speed,
        shape_factor=vortex.CLAMPED_SHAPE_FACTOR,
        correlation=vortex.clamped_correlation,
    )
    moment = bars.is_tube * _CLAMPED_CURVATURE * stiffness * found.amplitude / length**2
    return moment, np.where(moment > 0.0, np.minimum(found.critical_speed / speed, 1.0) ** 2, 0.0)
