"""An independent liner: its weight, its clearances and, for steel, its stress.

Its mass sways with the shell and its weight bears on the footing.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.liner_model import Liner
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._codes import liners
from stackopt.evaluators._codes.cfe.seismic import CfeEarthquake
from stackopt.evaluators._codes.cfe.spectrum import ZONE_C
from stackopt.evaluators._codes.load_cases import LoadCases
from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import Array, Real, array, positive, total
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Action, Findings, Item
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem
from stackopt.evaluators._core.units import AREA, FORCE, LENGTH, LINE_FORCE, NUMBER, SIZE, STRESS, unit
from stackopt.evaluators._mechanics.beam import Loads

STEEL_MODULUS = 200e9
_CURVATURE = unit("curvature", "1/m")
_CLAUSE = "independent liners (Granados Soto, 3.6.2)"
_SWAYS = {"wind_along": "D + W along", "wind_combined": "D + W along and across", "seismic": "D + E"}


def _courses(liner: Liner, height: float) -> Iterator[tuple[float, float, Real]]:
    """Bottom, top and thickness of each course below a height [m]."""
    walls = [zone.thickness for zone in liner.zones] if liner.thickness is None else [liner.thickness]
    bottoms = [0.0, *(zone.top for zone in liner.zones[:-1])]
    for bottom, top, wall in zip(bottoms, [*bottoms[1:], height], walls, strict=True):
        if bottom < height - LEVEL_TOLERANCE:
            yield bottom, min(top, height), wall


def _line_weight(liner: Liner, wall: Real) -> Real:
    return np.pi * (liner.outer_diameter - wall) * (wall * liner.weight_density + liner.added_weight)


def _weight_above(liner: Liner, z: Array, height: float) -> Array:
    courses = _courses(liner, height)
    parts = (_line_weight(liner, wall) * np.clip(top - z, 0.0, top - bottom) for bottom, top, wall in courses)
    return np.atleast_2d(array(sum(parts)))


def liner_weight(liner: Liner, g: Geometry) -> Loads:
    half = -0.5 * np.diff(_weight_above(liner, g.z, g.mesh.height), axis=-1)
    return Loads(half, half)


def liner_wall(liner: Liner, g: Geometry) -> Array:
    """Its thickness [m] at each station of the shell."""
    wall = np.zeros_like(g.diameter)
    for bottom, _, thickness in _courses(liner, g.mesh.height):
        wall = np.where(g.mesh.above(bottom), thickness, wall)
    return wall


def liner_gap(liner: Liner, g: Geometry) -> Array:
    """Clear to the shell [m]; NaN where the liner does not fit."""
    return positive((g.inner_diameter - liner.outer_diameter) / 2.0)


def liner_item(chimney: Chimney, liner: Liner, g: Geometry) -> Item:
    area = g.mesh.integral(np.pi * (liner.outer_diameter - liner_wall(liner, g)))
    return Item("lining", area, AREA, chimney.prices.lining)


def liner_problems(chimney: Chimney, liner: Liner) -> Iterator[Problem]:
    if chimney.built_lining:
        yield Problem("liner", "stands clear of the shell, while [lining] follows it; give one or the other")
    if liner.guide_spacing is not None and liner.guide_spacing > chimney.shell.height + LEVEL_TOLERANCE:
        yield Problem("liner.guide_spacing", "is more than the shell's height; a steel liner must be guided")
    if liner.zones and abs(liner.zones[-1].top - chimney.shell.height) > LEVEL_TOLERANCE:
        yield Problem(f"liner.zones[{len(liner.zones)}].top", 'must be the top of the shell, "100 %"')


def check_liner(chimney: Chimney, liner: Liner, g: Geometry, stack: Stack, cases: LoadCases, found: Findings) -> None:
    rule, gap = partial(at_most, advisory=chimney.existing), liner_gap(liner, g)
    crowded = [(True, "the liner does not fit inside the shell")]
    found.checks += [
        at_most("liner.fit", "geometry", "Dl ≤ Di", liner.outer_diameter, g.inner_diameter, LENGTH, z=g.z, rule=True),
        rule("liner.base_clearance", _CLAUSE, "cmin ≤ c", liners.BASE_CLEARANCE, gap[:, :1], SIZE, reasons=crowded),
    ]
    found.assumptions.append("The liner's mass sways with the shell, and its weight bears on the footing.")
    if liner.material == "steel":
        found.checks.append(_steel_stress(liner, g, stack, cases))
        found.out_of_scope.append(
            "Of the steel liner: its guides, resonance between them, openings, gas pressure, and weakening by heat."
        )
        return

    least, wall = liners.top_clearance(g.mesh.height), liner_wall(liner, g)
    found.checks.append(rule("liner.clearance", _CLAUSE, "cmin ≤ c", least, gap, SIZE, z=g.z, reasons=crowded))
    found.left_out.append(f"The strength, stability and own sway of the free-standing {liner.material} liner.")
    found.left_out.append("Vortex shedding of the hot shell without the liner's mass, to which it is not joined.")
    if liner.material == "concrete" and chimney.openings:
        widths = np.where(g.opening_at, g.opening_width, 0.0).max(axis=0)
        widest = liners.widest_opening(liner.outer_diameter - 2.0 * wall, g.diameter)
        formula = "l ≤ lmax\nlmax = min(bore / 2, D / 3); the liner is cut as widely as the shell"
        found.checks.append(rule("liner.opening", _CLAUSE, formula, widths, widest, LENGTH, z=g.z))
    if liner.material == "brick":
        found.checks.append(
            rule("liner.thickness", _CLAUSE, "tmin ≤ t", liners.LEAST_BRICK, wall, SIZE, z=g.z, rule=True)
        )
        if isinstance(chimney.seismic, CfeEarthquake):
            barred = array(chimney.seismic.rock_acceleration) >= ZONE_C[0]
            found.checks.append(
                at_most(
                    "liner.seismic_zone",
                    _CLAUSE,
                    "a0r ≤ zone B's limit",
                    np.where(barred, np.nan, chimney.seismic.rock_acceleration / ZONE_C[0]),
                    1.0,
                    NUMBER,
                    reasons=[(True, "free-standing brick liners are barred in CFE zones C and D")],
                    rule=True,
                )
            )
        elif chimney.seismic:
            found.warn("Mexican practice bars free-standing brick liners where the rock acceleration reaches 0.1 g.")


def _shaking(stack: Stack, earthquake: Action, span: Real) -> Array:
    """The mean acceleration [g] of all that is above each station, taken over no less than the top span [m]."""
    z = stack.mesh.z
    below = z <= np.maximum(z[-1] - span, 0.0) + LEVEL_TOLERANCE
    mean = np.where(below, earthquake.shear / stack.weights.above, 0.0)
    return np.where(below, mean, mean.max(axis=-1, keepdims=True))


def _steel_stress(liner: Liner, g: Geometry, stack: Stack, cases: LoadCases) -> Check:
    """Its weight, the bending of following the shell, and that of its own inertia as a simple span between guides.

    At every station, and at the foot of each course.
    """
    courses, beam, height = list(_courses(liner, g.mesh.height)), stack.beam, g.mesh.height
    feet = [bottom for bottom, _, _ in courses]
    z = np.concatenate([g.z, feet])
    wall = np.concatenate([liner_wall(liner, g), *(w + np.zeros_like(g.diameter[:, :1]) for _, _, w in courses)], -1)
    # 1 / EI at each station: a beam element holds it at its lower end, and the top carries no moment.
    flexibility = np.zeros_like(g.diameter)
    flexibility[:, :-1] = np.where(g.mesh.lengths > 0.0, 6.0 * (beam.lower - beam.cross) / g.mesh.lengths, 0.0)
    steps = np.flatnonzero(g.mesh.lengths == 0.0)
    flexibility[:, steps] = (6.0 * (beam.upper - beam.cross) / g.mesh.lengths)[:, steps - 1]

    curvatures = {"D": np.zeros_like(wall)}
    for name, label in _SWAYS.items():
        if action := cases.actions.get(name):
            elastic = total(beam.drift(action.moment))
            expected = np.maximum(action.deflection / np.where(elastic == 0.0, 1.0, elastic), 1.0)
            bent = action.moment * flexibility * expected
            curvatures[label] = np.concatenate([bent, *(g.mesh.at(bent, foot) for foot in feet)], axis=-1)
    curvature, weight = np.stack(list(curvatures.values())), _weight_above(liner, z, height)
    diameter, length = liner.outer_diameter, np.nan if liner.guide_spacing is None else liner.guide_spacing
    still = shaking = np.zeros_like(wall)
    if earthquake := cases.actions.get("seismic"):
        shaking = _shaking(stack, earthquake, length)
        shaking = np.concatenate([shaking, *(g.mesh.at(shaking, foot) for foot in feet)], axis=-1)
    shaking = np.stack([shaking if label == _SWAYS["seismic"] else still for label in curvatures])
    line_weight = _line_weight(liner, wall)
    area, x, y = (
        np.pi * (diameter - wall) * wall,
        liners.plate_stress(diameter, wall),
        liners.length_factor(length, diameter),
    )
    between_guides = shaking * line_weight * length**2 / (2.0 * area * (diameter - wall))
    return Check(
        name="liner.stress",
        clause=f"{_CLAUSE}: unfactored loads",
        demand=weight / area + STEEL_MODULUS * curvature * diameter / 2.0 + between_guides,
        capacity=x * y,
        unit=STRESS,
        formula="W / A + E κ D / 2 + a w L² / (2 A (D − t)) ≤ X Y\nκ: the shell's curvature at its reported sway\n"
        "a: the earthquake's shear over the weight above; this term is a safeguard beyond the source",
        values={
            **values(STRESS, E=STEEL_MODULUS, X=x),
            **values(LENGTH, D=diameter, L=length),
            "W": Value(weight, FORCE),
            "A": Value(area, AREA),
            "κ": Value(curvature, _CURVATURE),
            "t": Value(wall, SIZE),
            "w": Value(line_weight, LINE_FORCE),
            **values(NUMBER, Y=y, a=shaking),
        },
        z=z,
        combinations=tuple(curvatures),
    )
