"""Axial load against bending strength of a chimney's section, over its steel ratio and its opening."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.ring_capacity import Openings, Sections, solve_sections
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08.combinations import PHI_VERTICAL
from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.units import ANGLE, FORCE, LENGTH, MOMENT, SIZE, STRESS, System
from stackopt.results._charts.sheet import Caption, Sheet, line_style
from stackopt.results._table import heading

_LOADS = 81  # on each curve


class Section(NamedTuple):
    """A ring without its bars, in SI."""

    z: float
    outer_diameter: float
    thickness: float
    fc: float
    fy: float
    es: float

    @classmethod
    def of(cls, chimney: Chimney, z: float) -> "Section":
        stations = chimney.shell.stations
        sizes = (array([s.outer_diameter for s in stations]), array([s.thickness for s in stations]))
        at_level = (np.interp(z, [s.z for s in stations], size) for size in sizes)
        materials = chimney.concrete.strength, chimney.rebar.yield_strength, chimney.rebar.modulus
        return cls(z, *map(float, (*at_level, *materials)))


def strength_curve(section: Section, ratio: float, half_angle: float) -> tuple[Array, Array]:
    """Pu [N] from zero to its cap, and φMn [N·m] at each, as the checks shell.axial and shell.flexure find them."""
    radius = 0.5 * (section.outer_diameter - section.thickness)
    net = 2.0 * (math.pi - half_angle) * radius * section.thickness
    axial = np.linspace(0.0, 1.0, _LOADS) * aci318_08.most_axial_load(net, ratio * net, section.fc, section.fy)
    same = (np.full(_LOADS, value) for value in (radius, section.thickness, ratio, section.fc, section.fy, section.es))
    opening = Openings(*(np.full((1, _LOADS), value) for value in (0.0, half_angle, 1.0)))
    with np.errstate(all="ignore"):
        return axial, PHI_VERTICAL * solve_sections(Sections(axial, *same), opening)[0]


def interaction(
    section: Section, caption: Caption, system: System, ratios: Sequence[float], half_angles: Sequence[float]
) -> Figure:
    """A panel for each half-angle [rad] of one opening, with a curve for each vertical steel ratio."""
    note = (
        f"The study's section at {LENGTH.text(section.z, system)}: outer diameter "
        f"{LENGTH.text(section.outer_diameter, system)}, wall {SIZE.text(section.thickness, system)}, "
        f"f'c {STRESS.text(section.fc, system)}, fy {STRESS.text(section.fy, system)}, not reduced for heat. "
        f"ACI 307-08 5.5 with φ = {PHI_VERTICAL:g}, and strain compatibility outside its range. One opening on the "
        "compressed side, its cut bars put back beside it. Curves end at the cap on axial load."
    )
    headings = [f"opening half-angle {ANGLE.text(angle)}" if angle else "no opening" for angle in half_angles]
    labels = heading("design moment φMn", MOMENT, system), heading("factored axial load Pu", FORCE, system)
    sheet = Sheet(caption.adding(note), headings, *labels)
    for panel, angle in zip(sheet.panels, half_angles, strict=True):
        for number, ratio in enumerate(ratios):
            axial, moment = strength_curve(section, ratio, angle)
            shown = moment / MOMENT.shown(system).factor, axial / FORCE.shown(system).factor
            panel.plot(*shown, **line_style(number), markevery=_LOADS // 4)
    sheet.panels[0].set(xlim=(0.0, None), ylim=(0.0, None))
    entries = [(Line2D([], [], **line_style(number)), f"{100.0 * ratio:g} %") for number, ratio in enumerate(ratios)]
    sheet.legend(entries, "Vertical steel")
    return sheet.figure
