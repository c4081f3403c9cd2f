"""Minimum wall, steel and spacing of the shell."""

from functools import partial

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes.aci307_08 import detailing as code
from stackopt.evaluators._core.arrays import Mask
from stackopt.evaluators._core.bars import least_spacing
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import INCH, LENGTH, MPA, NUMBER, SIZE, STEEL_PER_LENGTH, STRESS

LAYER_GAP = 1.0 * INCH  # clear, between the two layers of vertical bars
SLENDER = 18.0  # base diameters in the height
_SQUAT = 4.5  # mean base diameters in the height, below which shear deformation matters (Fernández-Dávila, 1989)
_MOST_SLOPE = 0.1
_BARS = "ACI 307-08 4.4"


def check_wall(chimney: Chimney, g: Geometry, found: Findings) -> None:
    rule = partial(at_most, advisory=chimney.existing)
    found.checks += [
        rule(
            "shell.min_thickness",
            "ACI 307-08 4.1",
            "tmin ≤ t\ntmin = 8 in + max(Di − 28 ft, 0) / 96",
            code.least_thickness(g.inner_diameter),
            g.thickness,
            SIZE,
            z=g.z,
            values={"Di": Value(g.inner_diameter, LENGTH)},
        ),
        rule("shell.cover", "ACI 307-08 3.4", "cmin ≤ c", code.LEAST_COVER, chimney.shell.cover, SIZE, rule=True),
        rule(
            "shell.grade",
            "ACI 307-08 3.2",
            "fc,min ≤ fc",
            code.LEAST_STRENGTH,
            chimney.concrete.strength,
            STRESS,
            rule=True,
        ),
    ]
    found.checks.append(_slope(g))
    if chimney.seismic:
        found.checks.append(
            at_most(
                "shell.squatness",
                "range of the model: shear deformation is left out, so a squatter shell's earthquake would be too low",
                "4.5 Dm ≤ H\nDm: the mean diameter at the base",
                _SQUAT * 2.0 * g.radius[:, :1],
                chimney.shell.height,
                LENGTH,
                rule=True,
            )
        )
    slenderness, limit = chimney.shell.height / g.diameter[:, :1], chimney.shell.max_slenderness
    if limit is None:
        found.warn(
            "The height is over 18 base diameters, where built chimneys have 11 to 13. To make it a check, set "
            "shell.max_slenderness.",
            slenderness > SLENDER,
        )
    else:
        found.checks.append(
            at_most("shell.slenderness", "the study's limit", "H/D ≤ limit", slenderness, limit, NUMBER)
        )
    found.warn(
        "Above 60 ksi, ACI 307 needs bars with a rupture strain of at least 0.07. Confirm it with the supplier.",
        np.asarray(chimney.rebar.yield_strength) > 421.0 * MPA,
    )


def _slope(g: Geometry) -> Check:
    """Beam theory holds only while each level of the wall stands on the one below."""
    inward, outward = g.radius + _MOST_SLOPE * g.z, _MOST_SLOPE * g.z - g.radius
    offset = np.maximum(*(np.maximum.accumulate(line, axis=-1) - line for line in (inward, outward)))
    return at_most(
        "shell.slope",
        "safeguard beyond the code: a steeper cone or a wider step has ring forces that are not analysed",
        "e ≤ t/2\ne: how far the mean radius has moved past a slope of 1 in 10 from any level below"
        "\nt: the thickest wall at or below this level",
        offset,
        np.maximum.accumulate(g.thickness, axis=-1) / 2.0,
        SIZE,
        z=g.z,
        rule=True,
    )


def bar_checks(chimney: Chimney, g: Geometry, vertical: Steel, hoops: Steel, in_top_zone: Mask) -> list[Check]:
    t, sized = g.thickness, not chimney.reinforcement
    limit = partial(at_most, z=g.z, rule=True, advisory=chimney.existing)
    rule = partial(limit, sized=sized)
    ratio, hoop_ratio = vertical.area / t, code.least_hoop_ratio(in_top_zone)
    layers = {"vertical": (vertical.outer, vertical.inner), "hoop": (hoops.outer, hoops.inner)}
    filled = 2.0 * chimney.shell.cover + LAYER_GAP + sum(layer.diameter for pair in layers.values() for layer in pair)
    checks = [
        rule("shell.vertical_min_steel", _BARS, "ρmin ≤ ρ", code.LEAST_VERTICAL_RATIO, ratio, NUMBER),
        limit(
            "shell.vertical_max_steel",
            "the study's limit",
            "ρ ≤ ρmax",
            ratio,
            chimney.rebar.max_vertical_ratio,
            NUMBER,
            rule=False,
        ),
        rule(
            "shell.vertical_outer_share",
            _BARS,
            "As/2 ≤ As,outer",
            vertical.area / 2.0,
            vertical.outer.area,
            STEEL_PER_LENGTH,
        ),
        limit(
            "shell.bar_fit",
            "room for covers and four layers of bars",
            "needed ≤ t",
            filled,
            t,
            SIZE,
            where=vertical.inner.area > 0.0,
        ),
    ]
    for face, v, h, widest in zip(
        ("outer", "inner"), *layers.values(), (code.OUTER_VERTICAL_SPACING, code.INNER_VERTICAL_SPACING), strict=True
    ):
        most = code.most_hoop_spacing(t, in_top_zone, outer=face == "outer")
        missing = [(True, f"there is no {face} layer")]
        checks += [
            rule(f"shell.vertical_{face}_spacing", _BARS, "s ≤ smax", v.spacing, widest, SIZE, reasons=missing),
            rule(f"shell.hoop_{face}_spacing", _BARS, "s ≤ smax", h.spacing, most, SIZE, reasons=missing),
            rule(
                f"shell.hoop_{face}_min_steel",
                _BARS,
                "ρmin t ≤ As",
                hoop_ratio * t,
                h.area,
                STEEL_PER_LENGTH,
                values={**values(NUMBER, ρmin=hoop_ratio), **values(SIZE, t=t)},
                reasons=missing,
            ),
        ]
    for (way, (outer, inner)), least in zip(
        layers.items(), (code.LEAST_VERTICAL_BAR, code.LEAST_HOOP_BAR), strict=True
    ):
        smallest = np.where(inner.area > 0.0, np.minimum(outer.smallest, inner.smallest), outer.smallest)
        tighter = least_spacing(inner.diameter) / inner.spacing > least_spacing(outer.diameter) / outer.spacing
        needed = least_spacing(np.where(tighter, inner.diameter, outer.diameter))
        spacing = np.where(tighter, inner.spacing, outer.spacing)
        checks += [
            rule(f"shell.{way}_bar_size", _BARS, "db,min ≤ db", least, smallest, SIZE),
            # Unlike the other rules this one can stop sizing: past it no heavier bars exist.
            limit(f"shell.{way}_clearance", "room for laps", "smin ≤ s", needed, spacing, SIZE, where=outer.area > 0.0),
        ]
    return checks
