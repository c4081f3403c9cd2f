"""The legacy static earthquake and the hand estimates on the chimney of Barreno López (2014)."""

import numpy as np

from benchmarks.validation._cases import checked, detail, example, lumped_stack
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series
from stackopt.evaluators import estimates
from stackopt.evaluators._codes import ubc97_static
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._core.units import FOOT, GRAVITY, INCH, KIP, LBF, PSI
from stackopt.evaluators._mechanics.mesh import Mesh

UNCONFIRMED = ["UBC 1997: the base shear above its lower bounds, and 0.7 R on the deflection."]

HEIGHT, PERIOD = 151.0 * FOOT, 0.9801801
SEGMENTS = [f"segment {number}" for number in range(1, 11)]
DEAD = array([
    517491.39, 447850.57, 382418.12, 317928.85, 260913.12, 205277.13, 156678.1, 109888.17, 69705.86, 31765.59,
])  # fmt: skip
FORCES = [1722.19, 4854.36, 7973.98, 9869.85, 12382.72, 13220.19, 15042.27, 14905.4, 15950.23, 14925.47]
MOMENTS = [7914.83, 6745.63, 5597.23, 4592.65, 3563.7, 2819.19, 2056.05, 1415.6, 844.42, 363.83]
EXACT_MOMENTS = [7967.7, 6790.6, 5664.1, 4621.9, 3678.0, 2834.4, 2084.9, 1423.0, 846.47, 364.27]
RADII = array([63.88, 60.26, 56.63, 53.01, 49.38, 45.76, 42.14, 38.51, 34.89, 31.26]) * INCH
RATIOS = array([96, 83, 79, 74, 70, 63, 55, 46, 36, 25]) * 1e-4
RUMMAN = [8478.5, 7321.76, 6105.2, 4965.87, 4026.1, 3083.04, 2264.53, 1560.9, 986.44, 528.5]


def _rumman() -> list[float]:
    ring = {"thickness": 8 * INCH, "fc": 4000 * PSI, "fy": 60000 * PSI}
    return [
        0.8
        * estimates.rumman_moment(0.9 * dead * LBF, radius=r, steel_ratio=ratio, half_angle=beta, **ring)
        / KIP
        / FOOT
        for dead, r, ratio, beta in zip(DEAD, RADII, RATIOS, [0.28] + [0.0] * 9, strict=True)
    ]


def tables() -> list[Table]:
    code, mesh = example("guatemala-46m")._design.seismic, Mesh.of(HEIGHT, 20)
    weights = list(zip(mesh.z[1::2], -np.diff(DEAD, append=0.0), strict=True))
    stack = lumped_stack(mesh, weights, mesh.z * 0 + 2.0, mesh.z * 0 + 0.2, 25e9, 2)
    shear, j = code.least_shear() * DEAD[0], ubc97_static.base_factor(PERIOD)
    spread = stack.by_weight_and_height.times((1.0 - ubc97_static.TOP_SHARE) * shear)
    plain = stack.respond(spread.plus(stack.at_top(ubc97_static.TOP_SHARE * shear))).moment[0, :-1:2] / 1000 / FOOT
    rounded, exact = (plain * ubc97_static.overturning_factor(mesh.z[:-1:2], HEIGHT, base) for base in (0.6, j))
    shaft = estimates.Shaft(
        height=HEIGHT,
        base_diameter=HEIGHT / 13.0,
        top_diameter=5.575385 * FOOT,
        base_thickness=8 * INCH,
        top_thickness=8 * INCH,
        modulus=3604996.5 * PSI,
        unit_weight=0.0046 * KIP / FOOT**4 * GRAVITY,
    )
    result = checked("guatemala-46m")
    seismic, design_shear = result.actions["seismic"], "He takes UBC 1997's lower bound for its design value."
    printed = [
        Row("Period, aci307-08 formula", "s", 0.98, estimates.period(shaft, "aci307-08"), 0.005),
        Row("Lower bound on the base shear", "lb", 130407.83, shear, 0.0001),
        series("Lateral force", "lb", SEGMENTS, FORCES, spread.at_stations[0, 1::2], 0.0002),
        Row("J", "", 0.60, j),
        Row("Base moment, with J = 0.60", "kip·ft", MOMENTS[0], rounded[0], 0.0005),
        series("Moment", "kip·ft", SEGMENTS, MOMENTS, rounded, reason="His Jx does not follow his formula there."),
        series("φMn by Rumman's shortcut", "kip·ft", SEGMENTS, RUMMAN, _rumman(), 0.0005),
        Row("Weight of guatemala-46m", "lb", DEAD[0], result.weight / LBF, 0.01, "We deduct the openings."),
        Row("Base shear of guatemala-46m", "lb", 130407.83, seismic["shear"][0] / LBF, reason=design_shear),
        Row("Base moment of guatemala-46m", "kip·ft", 7914.83, seismic["moment"][0] / KIP / FOOT, reason=design_shear),
    ]
    whole_rule = code.base_shear(PERIOD) / code.least_shear()
    scaled = EXACT_MOMENTS[0] * whole_rule * detail(result, "overturning factor J") / j
    corrected = [
        series("Moment, with J unrounded", "kip·ft", SEGMENTS, EXACT_MOMENTS, exact, 0.0005),
        Row("Base shear by the whole UBC rule", "lb", 161710, code.base_shear(PERIOD) * DEAD[0], 0.001),
        Row("Base shear of guatemala-46m", "lb", 161710, seismic["shear"][0] / LBF),
        Row("Its base moment, with J at the beam's period", "kip·ft", scaled, seismic["moment"][0] / KIP / FOOT),
    ]
    note = "Our functions are given his ten segments and his period. The rows of guatemala-46m are `stackopt check`."
    return [
        Table(PUBLISHED, "Barreno López (2014): static earthquake and hand estimates", note, printed),
        Table(RECOMPUTED, "The legacy static earthquake, corrected", note, corrected),
    ]
