"""The nodes and bars of a flare tower."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index, Mask
from stackopt.evaluators._flare.model import FlareTower
from stackopt.evaluators._mechanics.frame import Frame

CORNERS = np.array([[-0.5, 0.5 / math.sqrt(3.0)], [0.5, 0.5 / math.sqrt(3.0)], [0.0, -1.0 / math.sqrt(3.0)]])
_LETTERS = "ABC"  # of the legs; the face A-B is parallel to x
_RISER_PARTS = 12  # at least
_SAME_NODE = 0.01  # m: a shorter piece of riser would spoil the stiffness matrix


class Member(NamedTuple):
    """A bar of the lattice."""

    kind: str
    panel: int
    face: int  # or, for a leg or a spoke, its corner
    name: str


def _riser_levels(flare: FlareTower) -> Array:
    marks = [0.0, *(panel.top for panel in flare.tower.panels)]
    for level in (flare.riser.height, *(item.z for item in flare.attachments), *(item.z for item in flare.operating)):
        if all(abs(level - mark) > _SAME_NODE for mark in marks):
            marks.append(level)
    longest, levels = flare.riser.height / _RISER_PARTS, [0.0]
    for low, high in pairwise(sorted(marks)):
        levels += np.linspace(low, high, math.ceil((high - low) / longest - 1e-6) + 1)[1:].tolist()
    return np.array(levels)


class Lattice:
    """The frame's bars are the lattice's `members`, then the pieces of the riser from its foot up."""

    def __init__(self, flare: FlareTower) -> None:
        tower = flare.tower
        self.levels = np.array([0.0, *(panel.top for panel in tower.panels)])
        self.sides = np.array([tower.side(z) for z in self.levels])
        self.z = _riser_levels(flare)
        legs = [(*(side * corner), z) for z, side in zip(self.levels, self.sides, strict=True) for corner in CORNERS]
        nodes = np.array([*legs, *((0.0, 0.0, z) for z in self.z)])
        order = np.argsort(nodes[:, 2], kind="stable")
        number = np.argsort(order)
        self.leg_nodes: Index = number[: len(legs)].reshape(-1, 3)  # (levels, corners)
        self.riser_nodes: Index = number[len(legs) :]

        self.members: list[Member] = []
        ends: list[tuple[int, int]] = []
        for n, panel in enumerate(tower.panels):
            low, high = self.leg_nodes[n : n + 2]
            for a in range(3):
                b = (a + 1) % 3
                one, other = _LETTERS[a], _LETTERS[b]
                bars = [
                    ("leg", one, low[a], high[a]),
                    ("diagonal", f"{one}-{other}", low[a], high[b]),
                    ("diagonal", f"{other}-{one}", low[b], high[a]),
                    ("ring", f"{one}-{other}", high[a], high[b]),
                    ("spoke", one, self.riser_node(panel.top), high[a]),
                ]
                for kind, label, start, end in bars:
                    if kind in panel.kinds:
                        self.members.append(Member(kind, n, a, f"{kind} {label}, panel {n + 1}"))
                        ends.append((start, end))
        self.count = len(self.members)
        self.kind = np.array([member.kind for member in self.members])
        self.panel: Index = np.array([member.panel for member in self.members])
        self.face: Index = np.array([member.face for member in self.members])
        groups = flare.groups
        self.group: Index = np.array([groups.index((member.panel, member.kind)) for member in self.members])

        held = np.zeros((len(nodes), 6), dtype=bool)
        held[self.leg_nodes[0], :3] = True
        held[self.riser_nodes[0], [0, 1, 2, 5]] = True
        self.frame = Frame(nodes[order], np.array([*ends, *pairwise(self.riser_nodes)]), held)
        self.lengths = self.frame.lengths[: self.count]
        self.ends: Index = self.frame.bars[: self.count]

    def riser_node(self, level: float) -> int:
        return int(self.riser_nodes[np.abs(self.z - level).argmin()])

    def no_loads(self, cases: int) -> tuple[Array, Array]:
        """Nodal loads and loads along the bars, as the frame takes them."""
        return np.zeros((cases, len(self.frame.nodes), 6)), np.zeros((cases, 3, len(self.frame.bars), 3))

    def lumped(self, on_bars: Array) -> Array:
        """A value of each bar of the frame, or several, halved between its nodes."""
        return self._halves @ on_bars

    @cached_property
    def _halves(self) -> Array:
        return 0.5 * (self.frame.bars == np.arange(len(self.frame.nodes))[:, None, None]).sum(axis=2)

    @cached_property
    def in_face(self) -> Mask:
        """The members of one face: two legs, two diagonals and a ring bar to each panel."""
        return np.where(self.kind == "leg", self.face < 2, (self.face == 0) & (self.kind != "spoke"))

    @cached_property
    def sway_patterns(self) -> Array:
        """Shares of a unit force, as (freedoms, nodes): one for each riser node, then each level, above the feet."""
        patterns = np.zeros((self.z.size + self.levels.size - 2, len(self.frame.nodes)))
        patterns[np.arange(self.z.size - 1), self.riser_nodes[1:]] = 1.0
        patterns[np.arange(self.z.size - 1, len(patterns))[:, None], self.leg_nodes[1:]] = 1.0 / 3.0
        return patterns
