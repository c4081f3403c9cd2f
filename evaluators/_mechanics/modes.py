"""Natural modes of a cantilever with lumped masses, and the rules that combine modal responses."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array, sum_above, total
from stackopt.evaluators._core.units import GRAVITY
from stackopt.evaluators._mechanics.beam import Beam, Loads, statics

_RESIDUAL = 1e-3  # of a mode, relative to its eigenvalue; the period's error is about its square


@dataclass(frozen=True, eq=False)
class Modes:
    """Modes as (modes, designs, ...), longest period first. A mode that did not converge is NaN."""

    periods: Array  # s
    shapes: Array  # times the participation factor
    shear: Array  # N under a spectral acceleration of 1 g, signed
    moment: Array  # N·m, likewise
    mass_share: Array  # effective mass over the whole mass

    @property
    def deflection(self) -> Array:
        """Of the top [m] under a spectral acceleration of 1 g, signed."""
        return self.shapes[..., -1:] * GRAVITY * (self.periods / (2.0 * np.pi)) ** 2


def _lanczos(beam: Beam, mass: Array, steps: int) -> tuple[Array, Array, Array]:
    """A mass-orthonormal Krylov basis of the flexibility, the tridiagonal matrix on it, and the last off-diagonal."""
    designs, stations = mass.shape
    lengths = beam.mesh.lengths
    basis = np.empty((designs, steps, stations))
    matrix = np.zeros((designs, steps, steps))
    vector = np.zeros_like(mass) + (beam.mesh.z > 0.0)
    norm = np.sqrt(total(mass * vector**2))
    for step in range(steps):
        basis[:, step] = vector = vector / norm
        forces = mass * vector
        shear = sum_above(forces[:, 1:])
        deflected = beam.deflection(sum_above(shear[:, :-1] * lengths))
        along = np.vecdot(forces, deflected)[:, None]
        deflected -= along * vector
        if step:
            deflected -= norm * basis[:, step - 1]
        so_far = basis[:, : step + 1]
        overlap = so_far @ (mass * deflected)[:, :, None]  # only round-off, but it would grow into copies of modes
        vector = deflected - (overlap.transpose(0, 2, 1) @ so_far)[:, 0]
        matrix[:, step, step] = along[:, 0] + overlap[:, step, 0]
        norm = np.sqrt(np.vecdot(mass * vector, vector))[:, None]
        if step + 1 < steps:
            matrix[:, step + 1, step] = norm[:, 0]
    return basis, matrix, norm


def natural_modes(beam: Beam, weights: Loads, count: int) -> Modes:
    """The first modes, by Lanczos iteration on the flexibility: time and memory grow as the stations do."""
    mass = weights.at_stations / GRAVITY
    mass = mass + np.zeros((len(beam.cross), 1))
    steps = min(math.ceil(1.5 * count) + 4, int(np.count_nonzero(beam.mesh.lengths)))
    basis, matrix, last = _lanczos(beam, mass, steps)
    known = np.asarray(np.isfinite(matrix).all(axis=(1, 2)))
    values, vectors = np.linalg.eigh(np.where(known[:, None, None], matrix, 0.0))
    values, vectors = values[:, ::-1][:, :count], vectors[:, :, ::-1][:, :, :count]
    converged = known[:, None] & (np.abs(last * vectors[:, -1, :]) <= _RESIDUAL * values)
    values = np.where(converged, values, np.nan).T[:, :, None]
    shapes = np.ascontiguousarray((vectors.transpose(0, 2, 1) @ basis).transpose(1, 0, 2))
    participation = np.where(np.isnan(values), np.nan, total(mass * shapes))
    shapes *= participation
    shear, moment = statics(beam.mesh, weights.shaped(shapes))
    return Modes(2.0 * np.pi * np.sqrt(values), shapes, shear, moment, participation**2 / total(mass))


def srss(responses: Array, periods: Array, damping: Real) -> Array:
    """Square root of the sum of squares over the modes."""
    return np.sqrt((responses**2).sum(axis=0))


def cqc(responses: Array, periods: Array, damping: Real) -> Array:
    """Complete quadratic combination with equal damping in all modes (Der Kiureghian, 1981)."""
    by_design = periods.transpose(1, 0, 2)
    r = by_design / by_design.transpose(0, 2, 1)
    zeta2 = array(damping)[..., None] ** 2
    correlation = 8.0 * zeta2 * (1.0 + r) * r * np.sqrt(r) / ((1.0 - r**2) ** 2 + 4.0 * zeta2 * r * (1.0 + r) ** 2)
    modal = responses.transpose(1, 0, 2)
    return np.sqrt(np.maximum((modal * (correlation @ modal)).sum(axis=1), 0.0))


def half_abs_srss(responses: Array, periods: Array, damping: Real) -> Array:
    """The mean of the absolute sum and SRSS: the rule of Peru's RNC (Fernández-Dávila, 1989)."""
    return 0.5 * (np.abs(responses).sum(axis=0) + srss(responses, periods, damping))


MODAL_RULES: dict[str, Callable[[Array, Array, Real], Array]] = {"CQC": cqc, "SRSS": srss, "ABS-SRSS": half_abs_srss}
