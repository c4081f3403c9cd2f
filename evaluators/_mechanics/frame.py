"""A linear space frame of prismatic bars with rigid joints and no shear deformation, solved in banded form.

A bar's local x runs from its first node to its second. Its local y is level, so that z, the plane of a web, is as
near to vertical as it can be. A node's six freedoms are three displacements, then three rotations.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded

from stackopt.evaluators._core.arrays import Array, Index, Mask, array

POINTS = np.linspace(0.0, 1.0, 9)  # along a bar, where moments and deflections are given
UNIFORM, TRIANGULAR, CENTRAL = range(3)  # shapes of a load along a bar; the triangle peaks at mid-span

_NEAR = np.minimum(POINTS, 1.0 - POINTS)
# For a unit load on a unit span, by shape: the fixed-end moment, and a simple span's moment and deflection
_FIXED_END = np.array([1.0 / 12.0, 5.0 / 48.0, 1.0 / 8.0])
_SPAN_MOMENT = np.array([POINTS * (1.0 - POINTS) / 2.0, _NEAR * (0.5 - 2.0 * _NEAR**2 / 3.0), _NEAR / 2.0])
_SPAN_SAG = np.array(
    [
        POINTS * (1.0 - 2.0 * POINTS**2 + POINTS**3) / 24.0,
        _NEAR * (5.0 - 4.0 * _NEAR**2) ** 2 / 480.0,
        _NEAR * (3.0 - 4.0 * _NEAR**2) / 48.0,
    ]
)
_END_MOMENT = np.array([1.0 - POINTS, POINTS])
_END_SAG = POINTS * (1.0 - POINTS) * (1.0 + _END_MOMENT) / 6.0
_BENDING = np.array([[12.0, 6.0, -12.0, 6.0], [6.0, 4.0, -6.0, 2.0], [-12.0, -6.0, 12.0, -6.0], [6.0, 2.0, -6.0, 4.0]])


def _unit_stiffness(lengths: Array) -> Array:
    """Local matrices for unit EA, GIt, EIy and EIz, as (bars, 4, 12, 12)."""
    unit, length = np.zeros((lengths.size, 4, 12, 12)), lengths[:, None, None]
    for term, ends in enumerate((np.array([0, 6]), np.array([3, 9]))):
        unit[:, term, ends[:, None], ends] = np.array([[1.0, -1.0], [-1.0, 1.0]]) / length
    for term, ends, sign in ((2, np.array([2, 4, 8, 10]), -1.0), (3, np.array([1, 5, 7, 11]), 1.0)):
        arm = np.where([False, True, False, True], sign * length, 1.0)
        unit[:, term, ends[:, None], ends] = _BENDING * arm * arm.transpose(0, 2, 1) / length**3
    return unit


class Response(NamedTuple):
    """The effects of each load case, which is the first axis. Those of bars are in their local axes."""

    displacements: Array  # (cases, nodes, 6)
    reactions: Array  # (cases, nodes, 6), zero where a freedom is not held
    ends: Array  # (cases, 2, 4, bars): tension, the shears along y and z, and the torque, at each end
    moments: Array  # (cases, 2, points, bars): about y and about z, positive as under a span load along +z or +y
    sag: Array  # (cases, points, bars): deflection from the chord along z


class Frame:
    """The geometry of a frame, made ready for any sections. Number the nodes so that joined ones are close."""

    def __init__(self, nodes: Array, bars: Index, held: Mask) -> None:
        """From coordinates (nodes, 3), each bar's two nodes (bars, 2), and the supports (nodes, 6)."""
        self.nodes, self.bars, self.held = nodes, bars, held
        chord = nodes[bars[:, 1]] - nodes[bars[:, 0]]
        self.lengths: Array = np.linalg.norm(chord, axis=1)
        x = chord / self.lengths[:, None]
        y = np.cross([0.0, 0.0, 1.0], x)
        y[np.linalg.norm(y, axis=1) < 1e-9] = (0.0, 1.0, 0.0)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        self.axes: Array = np.stack([x, y, np.cross(x, y)], axis=1)  # (bars, local, global)
        self._turn = np.einsum("ij,bkl->bikjl", np.eye(4), self.axes).reshape(-1, 12, 12)
        self._unit = (_unit_stiffness(self.lengths) @ self._turn[:, None]).reshape(-1, 4, 144)
        self._freedoms = (6 * bars[:, :, None] + np.arange(6)).reshape(-1, 12)
        self._free = np.flatnonzero(~held.ravel())
        equation = np.full(held.size, -1)
        equation[self._free] = np.arange(self._free.size)
        rows, columns = np.broadcast_arrays(equation[self._freedoms][:, :, None], equation[self._freedoms][:, None, :])
        self._stored = np.flatnonzero((columns >= 0) & (rows >= columns))
        below = (rows - columns).ravel()[self._stored]
        self._band = (int(below.max()) + 1, self._free.size)
        self._slots = below * self._free.size + columns.ravel()[self._stored]

    def with_sections(self, rigidities: Array) -> "Stiffness":
        """From each bar's EA, GIt, EIy and EIz, as (bars, 4). A mechanism answers NaN to every load."""
        local = (rigidities[:, None, :] @ self._unit).reshape(-1, 12, 12)
        entries = (self._turn.transpose(0, 2, 1) @ local).ravel()[self._stored]
        band = np.bincount(self._slots, entries, self._band[0] * self._band[1]).reshape(self._band)
        try:
            factor = cholesky_banded(band, lower=True, check_finite=False)
        except LinAlgError:
            factor = np.full(self._band, np.nan)
        if not (factor[0] ** 2 > 1e-12 * band[0]).all():  # a pivot that is only round-off
            factor = np.full(self._band, np.nan)
        return Stiffness(self, local, factor, rigidities[:, 2])

    def _at_nodes(self, local: Array) -> Array:
        """Local end forces (bars, 12, cases), summed at the nodes as (cases, nodes, 6)."""
        cases, size = local.shape[2], self.held.size
        slots = self._freedoms[:, :, None] + size * np.arange(cases)
        summed = np.bincount(slots.ravel(), (self._turn.transpose(0, 2, 1) @ local).ravel(), size * cases)
        return array(summed).reshape(cases, -1, 6)


@dataclass(frozen=True, eq=False)
class Stiffness:
    """A frame with its sections, factorised."""

    frame: Frame
    local: Array  # (bars, 12, 12): local end forces from global end displacements
    factor: Array
    bending_y: Array

    def displacements(self, nodal: Array) -> Array:
        """Under nodal loads (cases, nodes, 6), in the same shape."""
        free, moved = self.frame._free, np.zeros((len(nodal), self.frame.held.size))
        loads = nodal.reshape(len(nodal), -1)[:, free].T
        moved[:, free] = cho_solve_banded((self.factor, True), loads, check_finite=False).T
        return moved.reshape(nodal.shape)

    def respond(self, nodal: Array, spans: Array) -> Response:
        """Under nodal loads, and the global resultants of loads along the bars, as (cases, shapes, bars, 3)."""
        frame, length = self.frame, self.frame.lengths
        loads = np.einsum("blg,csbg->lcsb", frame.axes, spans)
        fixed: Array = np.zeros((length.size, 2, 6, len(nodal)))  # what the loads put on clamped ends
        fixed[:, :, :3] = loads.sum(axis=2).transpose(2, 0, 1)[:, None] / 2.0
        clamping = ((_FIXED_END @ loads) * length).transpose(0, 2, 1)
        fixed[:, 0, 4], fixed[:, 0, 5] = -clamping[2], clamping[1]
        fixed[:, 1, 3:] = -fixed[:, 0, 3:]
        fixed = fixed.reshape(length.size, 12, -1)
        moved = self.displacements(nodal + frame._at_nodes(fixed))
        forces = self.local @ moved.reshape(len(nodal), -1).T[frame._freedoms] - fixed
        reactions = (frame._at_nodes(forces) - nodal) * frame.held
        inner = forces.reshape(length.size, 2, 6, -1).transpose(3, 1, 2, 0) * np.array([-1.0, 1.0])[:, None, None]
        ends = np.stack([inner[:, :, 4], -inner[:, :, 5]], axis=1)  # (cases, axis, end, bars)
        across = np.stack([loads[2], loads[1]], axis=1) * length
        moments = _END_MOMENT.T @ ends + _SPAN_MOMENT.T @ across
        sag = (_END_SAG.T @ ends[:, 0] + _SPAN_SAG.T @ across[:, 0]) * length**2 / self.bending_y
        return Response(moved, reactions, inner[:, :, :4], moments, sag)
