"""The nominal moment of the shell's sections, with the load from its worst side.

ACI 307's closed form serves wherever it is valid. Strain compatibility takes over for a half-angle above 30°,
for several openings in compression unless they are two, equal and symmetric, for cut bars that are not put back,
for a wall thicker than 0.3 r, and for an axial load that compresses the whole ring. Where the code
allows the closed form but it can be too strong, the lesser of the two counts.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._codes.aci307_08.ring_strength import MOST_HALF_ANGLE, Solution, nominal_moment
from stackopt.evaluators._core.arrays import Array, Index, Mask, Real, array
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._mechanics.ring import Ring, nominal_strength, plain_ring

_THICKEST = 0.3  # t/r up to which the closed form has been compared with a fibre model
_WIDEST_IN_THICK_WALL = 0.06  # β t/r. Past it the cut bars, moved beside the opening, lose much of their lever arm.
_SWEEP = np.radians(np.arange(0.0, 360.0, 10.0))


class Sections(NamedTuple):
    """Sections in a row: each array runs over them along its last axis."""

    axial: Array
    radius: Array
    thickness: Array
    ratio: Array
    fc: Array
    fy: Array
    es: Array

    def take(self, which: Mask | Index) -> "Sections":
        return Sections(*(part[which] for part in self))

    def ring(self, centre: Array, half: Array, replaced: Array) -> Ring:
        return plain_ring(*self[1:])._replace(opening_centre=centre, opening_half=half, replaced=replaced)


class Openings(NamedTuple):
    """The openings that cut some sections, as (openings, sections)."""

    centre: Array  # from the most compressed side
    half: Array
    replaced: Array


@dataclass(frozen=True, eq=False)
class Capacity:
    """Arrays shaped like the sections asked for, NaN where they were not asked for."""

    moment: Array
    closed_form: Mask  # where the closed form gave the moment
    solved: Sequence[tuple[Mask, Solution]]  # groups of sections, each with the terms of the closed form
    half_angle: Array  # of the widest opening at the level
    values: Mapping[str, Value] = field(default_factory=dict)  # further working, with its formulas
    working: str = ""
    warnings: Sequence[tuple[Mask, str]] = ()

    @property
    def terms(self) -> Solution:
        """NaN where the closed form did not give the moment."""
        terms = np.full((len(Solution._fields), *self.moment.shape), np.nan)
        for where, solution in self.solved:
            terms[:, where] = solution
        return Solution(*np.where(self.closed_form, terms, np.nan))


def _offsets(azimuths: Array, direction: Array) -> Array:
    return np.abs(np.remainder(azimuths[:, None] - direction + np.pi, 2.0 * np.pi) - np.pi)


def _worst_side(sections: Sections, azimuths: Array, half: Array, replaced: Array) -> Array:
    """Each opening's angle from the side on which compression is worst.

    A lone opening is worst in the middle of the compression. With more, the closed form is tried towards each
    opening, between each pair and all round; or strain compatibility, where cut bars are not put back or the closed
    form has no answer.
    """
    if azimuths.size <= 1:
        return np.zeros_like(half)
    between = [a + 0.5 * (np.remainder(b - a + np.pi, 2.0 * np.pi) - np.pi) for a, b in combinations(azimuths, 2)]
    offsets = _offsets(azimuths, np.concatenate([azimuths, between, azimuths[0] + _SWEEP]))
    count, sides = half.shape[1], offsets.shape[1]
    each = np.repeat(np.arange(count), sides)
    tried, centre = sections.take(each), np.tile(offsets, count)
    moments = nominal_moment(*tried, centre, half[:, each]).moment
    if (cut := (replaced.min(axis=0)[each] < 1.0) | np.isnan(moments)).any():
        ring = tried.take(cut).ring(centre[:, cut], half[:, each[cut]], replaced[:, each[cut]])
        moments[cut] = weakest_by_strain(ring, tried.axial[cut])
    moments = moments.reshape(count, sides)
    # The margin lets an opening's own axis win over a side that is worse only by round-off.
    margin = 1.0 + 1e-7 * (np.arange(sides) >= azimuths.size + len(between))
    return offsets[:, np.nan_to_num(moments * margin, nan=-np.inf).argmin(axis=1)]


def _in_code_range(openings: Openings, tau: Array) -> Mask:
    centre, half, replaced = openings
    compressed = centre - half < tau
    count = compressed.sum(axis=0)

    def alike(part: Array) -> Mask:
        shown = np.where(compressed, part, np.nan)
        return np.fmax.reduce(shown, axis=0, initial=-np.inf) - np.fmin.reduce(shown, axis=0, initial=np.inf) < 1e-6

    centred = (count == 1) & (np.where(compressed, centre, 0.0).sum(axis=0) < 1e-6)
    symmetric = (count == 2) & alike(centre) & alike(half) & ~(compressed & (centre < half)).any(axis=0)
    allowed = (half <= MOST_HALF_ANGLE * (1.0 + 1e-9)).all(axis=0) & (replaced >= 1.0).all(axis=0)
    return allowed & ((count == 0) | centred | symmetric)


def _doubtful(sections: Sections, openings: Openings, tau: Array) -> Mask:
    """Two openings in compression, or a wide one in a thick wall."""
    wide = openings.half.max(axis=0) * sections.thickness > _WIDEST_IN_THICK_WALL * sections.radius
    return wide | ((openings.centre - openings.half < tau).sum(axis=0) > 1)


def weakest_by_strain(ring: Ring, axial: Array) -> Array:
    """Strain compatibility with the openings as placed, and with the load reversed, which stretches them."""
    if not ring.opening_centre.size:
        return nominal_strength(ring, axial).moment
    reversed_ring = ring._replace(opening_centre=np.pi - ring.opening_centre)
    both = Ring(*(np.concatenate(pair, axis=-1) for pair in zip(ring, reversed_ring, strict=True)))
    return nominal_strength(both, np.tile(axial, 2)).moment.reshape(2, -1).min(axis=0)


def solve_sections(sections: Sections, openings: Openings, *, rough: bool = False) -> tuple[Array, Mask, Solution]:
    terms = nominal_moment(*sections, openings.centre, openings.half)
    closed = np.isfinite(terms.moment) & (sections.thickness <= _THICKEST * sections.radius)
    rest = ~closed
    if not rough and (cut := np.flatnonzero(openings.half.any(axis=0))).size:
        there = Openings(*(part[:, cut] for part in openings))
        closed[cut] &= _in_code_range(there, terms.tau[cut])
        rest[cut] = ~closed[cut] | _doubtful(sections.take(cut), there, terms.tau[cut])
    moment = np.where(closed, terms.moment, np.nan)
    if rest.any() and (rest := rest & np.isfinite(sum(sections) + openings.half.sum(axis=0))).any():
        others = sections.take(rest)
        by_strain = weakest_by_strain(others.ring(*(part[:, rest] for part in openings)), others.axial)
        closed[rest] &= moment[rest] <= by_strain
        moment[rest] = np.where(closed[rest], moment[rest], by_strain)
    return moment, closed, terms


def levels_by_openings(g: Geometry) -> list[tuple[Index, Mask]]:
    """Each set of openings that share a level, and the stations that have just that set."""
    at = g.opening_at[:, 0]
    found: dict[bytes, tuple[Index, Mask]] = {b"": (np.empty(0, dtype=np.intp), at.sum(axis=0) == 0)}
    for station in np.flatnonzero(at.any(axis=0)):
        if (key := at[:, station].tobytes()) not in found:
            found[key] = np.flatnonzero(at[:, station]), (at == at[:, station, None]).all(axis=0)
    return list(found.values())


def gather(part: Real | Mask, shape: tuple[int, ...], where: Mask) -> Array:
    whole = array(part)
    if whole.size == 1:
        return np.full(np.count_nonzero(where), whole.item())
    return (whole if whole.shape == shape else np.broadcast_to(whole, shape))[where]


def ring_capacity(
    g: Geometry,
    whole: Sections,
    wanted: Mask,
    replaced: Real = 1.0,
    then: Callable[[Mask, Sections, Openings, Array], None] | None = None,
    *,
    rough: bool = False,
) -> Capacity:
    """Mn [N·m] of the wanted sections. `whole` broadcasts to the shape of `wanted`, (cases, designs, stations).

    `replaced` is the share of the cut bars that is put back, as (openings, designs, stations). `then` is given each
    group of sections once it is solved: where they are, what they are, and their moments. `rough` keeps to the
    closed form at any opening: it is a first guess for sizing, and never gives a verdict.
    """
    shape = wanted.shape
    moment, closed = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    solved = []
    # Levels with at most one opening are solved together: an opening of no width changes nothing.
    levels = levels_by_openings(g)
    simple = g.opening_at.sum(axis=(0, 1)) <= 1
    shares = np.broadcast_to(replaced, g.half_angles.shape)
    batches = [(np.zeros(min(g.azimuths.size, 1)), simple, None)] + [
        (g.azimuths[cut], stations, cut) for cut, stations in levels if cut.size > 1
    ]
    for azimuths, stations, cut in batches:
        where = wanted & stations
        if not where.any():
            continue
        if cut is None:
            halves = g.half_angles.sum(axis=0, keepdims=True)[: azimuths.size]
            kept = np.where(g.opening_at, shares, 1.0).min(axis=0, keepdims=True, initial=1.0)[: azimuths.size]
        else:
            halves, kept = g.half_angles[cut], shares[cut]
        count = np.count_nonzero(where)
        half, put_back = (
            array([gather(row, shape, where) for row in part]).reshape(-1, count) for part in (halves, kept)
        )
        sections = Sections(*(gather(part, shape, where) for part in whole))
        openings = Openings(_worst_side(sections, azimuths, half, put_back), half, put_back)
        moment[where], closed[where], solution = solve_sections(sections, openings, rough=rough)
        if then:
            then(where, sections, openings, moment[where])
        solved.append((where, solution))
    return Capacity(moment, closed, solved, g.half_angles.max(axis=0, initial=0.0))
