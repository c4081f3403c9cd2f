"""The resistance checks of the 60 m Puerto Libertad chimney in Granados Soto's thesis, chapter 4.

Rows of fifteen run from the base section to the top, each at mid-segment. The thesis pairs Mexican load factors,
1.25 (D + E) + 0.5 T, with the strengths of ACI 307-08. `computed()` takes its factored loads as printed.
"""

from functools import cache

import numpy as np
from published.figure import Figure

from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import detailing, thermal, wind_speed
from stackopt.evaluators._codes.aci307_08.combinations import PHI_HOOP, PHI_VERTICAL
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._core.units import GRAVITY, INCH, KCAL_HOUR, KGF_CM2, TONF

SOURCE = "Granados Soto"

FC, EC, FY, ES = 300 * KGF_CM2, 242487.11 * KGF_CM2, 4200 * KGF_CM2, 2.1e6 * KGF_CM2
LEVELS = np.arange(2.0, 60.0, 4.0)
DIAMETER, WALL = 5.0 - 0.04 * LEVELS, 0.5 - 0.005 * LEVELS
RADIUS = (DIAMETER - WALL) / 2
OPENING_HALF_ANGLE = 1.0 / (2 * RADIUS[0])  # in section 1 only; the thesis takes its 1 m as an arc
BARS_PER_FACE = np.array([210, 195, 185, 170, 160, 150, 125, 170, 145, 120, 160, 120, 120, 70, 70])
BAR_DIAMETER = np.repeat([10, 8, 6, 5], [7, 3, 2, 3]) / 8 * INCH
STEEL_RATIO = BARS_PER_FACE * BAR_DIAMETER**2 / (4 * RADIUS * WALL)
GAS_FILM = KCAL_HOUR * np.array([21, 21, 22, 22, 21, 22, 22, 25, 25, 28, 29, 30, 30, 31, 36])

# fmt: off
AXIAL = TONF * np.array([1611, 1510, 1276, 1288, 1171, 1053, 934, 815, 698, 583, 472, 366, 264, 168, 78])
MOMENT = TONF * np.array([
    19207, 18398, 16730, 15021, 13301, 11600, 9941, 8350, 6847, 5451, 4177, 3038, 2045, 1205, 523,
])
DEAD_LOAD = TONF * np.array([
    687.541, 611.676, 540.82, 474.805, 413.462, 356.621, 304.114, 255.772, 211.427, 170.908, 134.048, 100.677, 70.627,
    43.728, 19.813,
])
VERTICAL_EARTHQUAKE = TONF * np.array([
    601.235, 595.607, 579.838, 555.351, 523.496, 485.545, 442.698, 396.077, 346.73, 295.63, 243.675, 191.688, 140.414,
    90.527, 42.624,
])
INWARD_PRESSURE = GRAVITY * np.array([
    75.24, 75.24, 77.64, 84.16, 91.75, 98.28, 104.05, 109.25, 114.01, 118.42, 122.52, 126.38, 130.02, 133.47, 205.13,
])
OUTWARD_PRESSURE = GRAVITY * np.array([
    238.91, 238.91, 246.55, 267.25, 291.36, 312.07, 330.4, 346.93, 362.05, 376.03, 389.07, 401.31, 412.87, 423.82,
    651.38,
])
# fmt: on

FIGURES = {
    "trial, α": Figure(60.08, "deg", abs=0.02),
    "trial, τ": Figure(54.503, "deg", abs=0.02),
    "trial, ψ": Figure(80.523, "deg", abs=0.02),
    "trial, μ": Figure(33.599, "deg", abs=0.02),
    "trial, K1": Figure(0.4948, "", rel=0.001, abs=0.0001),
    "trial, Q1": Figure(0.0488, "", rel=0.001, abs=0.0001),
    "trial, Q2": Figure(0.1279, "", rel=0.001, abs=0.0001),
    "trial, K": Figure(2.1132, "", rel=0.001, abs=0.0001),
    "trial, R": Figure(0.2284, "", rel=0.001, abs=0.0001),
    "trial, K2": Figure(1.5828, "", rel=0.001, abs=0.0001),
    "trial, Mn": Figure(13195, "tf*m", rel=0.001),
    "trial, φMn": Figure(10556, "tf*m", rel=0.001),
    "α, cold": Figure(
        [72.23, 67.51, 67.28, 67.79, 68.06, 68.28, 66.65, 65.67, 64.33, 62.4, 58.55, 54.46, 48.52, 38.75, 39.52], "deg",
        abs=0.05,
    ),
    "Mn, cold": Figure(
        [25354, 24279, 22059, 19690, 17778, 15965, 13070, 11025, 9124, 7348, 5461, 4027, 2765, 1618, 1423], "tf*m",
        rel=0.001,
    ),
    "wall gradient": Figure(
        [82.72, 80.35, 78.38, 75.86, 72.79, 70.57, 67.8, 66.08, 63.1, 60.9, 57.94, 54.85, 51.42, 48.06, 45.16], "K",
        rel=0.001,
    ),
    "c, vertical": Figure(
        [0.3528, 0.3526, 0.3546, 0.3542, 0.356, 0.3578, 0.3504, 0.3469, 0.3421, 0.3353, 0.3204, 0.3061, 0.2857, 0.2515,
        0.2637], "", rel=0.001,
    ),
    "concrete stress, vertical": Figure(
        [82.793, 80.378, 78.846, 76.236, 73.511, 71.643, 67.409, 65.038, 61.249, 57.926, 52.671, 47.637, 41.685, 34.299,
        33.79], "kgf/cm^2", rel=0.001, abs=0.1,
    ),
    "inner steel stress, vertical": Figure(
        [483.269, 459.403, 441.666, 415.975, 390.831, 369.92, 330.067, 301.863, 265.68, 229.678, 179.511, 131.269,
        76.23, 7.705, -5.086], "kgf/cm^2", rel=0.001, abs=0.1,
    ),
    "outer steel stress, vertical": Figure(
        [1081.769, 1041.363, 1001.892, 959.337, 905.957, 862.924, 828.421, 798.866, 755.263, 722.607, 690.9, 653.914,
        617.635, 594.577, 519.158], "kgf/cm^2", rel=0.001, abs=0.1,
    ),
    "reduced fc, vertical": Figure(
        [258.6, 259.81, 260.58, 261.88, 263.24, 264.18, 266.3, 267.48, 269.38, 271.04, 273.66, 276.18, 279.16, 282.85,
        283.1], "kgf/cm^2", rel=0.0002,
    ),
    "reduced fy, vertical": Figure(
        [4050.38, 4054.51, 4059.94, 4064.16, 4071.22, 4076.75, 4075.41, 4075.75, 4077.6, 4076.77, 4072.15, 4069.34,
        4064.65, 4053.28, 4068.94], "kgf/cm^2", rel=0.0002,
    ),
    "α, hot": Figure(
        [74.36, 69.94, 69.59, 70.06, 70.21, 70.34, 68.62, 67.57, 66.1, 64.06, 60.03, 55.72, 49.48, 39.3, 40.03], "deg",
        abs=0.05,
    ),
    "Mn, hot": Figure(
        [24061, 23034, 20967, 18741, 16960, 15257, 12507, 10561, 8757, 7061, 5256, 3883, 2671, 1565, 1377], "tf*m",
        rel=0.001,
    ),
    "utilisation, hot": Figure(
        [0.9979, 0.9984, 0.9974, 1.0019, 0.9803, 0.9504, 0.9935, 0.9883, 0.9773, 0.9649, 0.9933, 0.9778, 0.9569, 0.9625,
        0.4746], "", rel=0.001,
    ),
    "utilisation, cold, least axial load": Figure(
        None, "", rel=0.001, corrected=[0.991673, 1.00364, 1.00129, 1.01472, 0.994928, 0.965301, 1.02067, 1.02082,
        1.01665, 1.01179, 1.06134, 1.06096, 1.05803, 1.1012, 0.496418],
    ),
    "utilisation, hot, least axial load": Figure(
        None, "", rel=0.001, corrected=[1.04214, 1.05519, 1.05105, 1.0634, 1.04032, 1.00766, 1.06443, 1.06379, 1.05792,
        1.05206, 1.10298, 1.10177, 1.09825, 1.14436, 0.513697],
        note="The thesis omits this case, under which its bars fail.",
    ),
    "Mn of section 1 with 1.2T": Figure(None, "tf*m", rel=0.001, corrected=22116.7),
    "ring moment, inner face": Figure(
        [0.141, 0.132, 0.127, 0.129, 0.13, 0.129, 0.126, 0.122, 0.117, 0.111, 0.105, 0.098, 0.091, 0.083, 0.114],
        "tf*m/m", abs=0.0006,
    ),
    "ring moment, outer face": Figure(
        [0.39, 0.365, 0.352, 0.356, 0.36, 0.358, 0.35, 0.338, 0.324, 0.307, 0.289, 0.27, 0.251, 0.231, 0.316], "tf*m/m",
        abs=0.0006,
    ),
    "hoop φMn, cold": Figure(
        7.05, "tf*m/m", rel=0.002, corrected=8.12478, note="The printed value needs 4.34 cm²/m, not the stated 5.",
    ),
    "c, hoop": Figure(0.1154, "", rel=0.001),
    "concrete stress, hoop": Figure(27.089, "kgf/cm^2", rel=0.001),
    "steel stress, hoop": Figure(1564.181, "kgf/cm^2", rel=0.001),
    "reduced fy, hoop": Figure(3417.4, "kgf/cm^2", rel=0.001),
    "reduced fc, hoop": Figure(286.46, "kgf/cm^2", rel=0.001),
    "hoop φMn, hot": Figure(6.62, "tf*m/m", rel=0.002),
    "top zone": Figure(
        3.72, "m", abs=0.05, corrected=2.3,
        note="The thesis enters the base's dimensions. Its 2.3 m is 7.5 ft, rounded.",
    ),
    "opening, outer side steel": Figure(52.75, "cm^2", rel=0.002),
    "opening, inner side steel": Figure(65.98, "cm^2", rel=0.002),
    "opening, head steel": Figure(21.0, "cm^2", rel=0.001),
    "opening, corner steel": Figure(
        12.25, "cm^2", rel=0.001, corrected=12.446, note="The thesis rounds t/10 in inches, 0.254 t in cm, to 0.25 t.",
    ),
    "corbel, φVn": Figure(98.89, "tf/m", rel=0.001),
    "deflection limit": Figure(
        0.72, "m", rel=0.001, corrected=0.2, note="The thesis's 0.012 H is a slip of units for H/300.",
    ),
}  # fmt: skip


def _ring(axial, fc=FC, fy=FY, ratio=STEEL_RATIO):
    half = np.array([[OPENING_HALF_ANGLE] + [0.0] * 14])
    return nominal_moment(axial, RADIUS, WALL, ratio, fc, fy, ES, 0.0 * half, half)


def _gradient():
    """A 12 cm lining behind a ventilated gap of 15 cm, between gas at 250 °C and air at 10 °C."""
    inner = thermal.inner_resistance(
        "ventilated-gap", DIAMETER - 2 * WALL, GAS_FILM, 0.12, 0.75 * KCAL_HOUR, 0.15, 14.75 * KCAL_HOUR
    )
    return 240.0 * thermal.drop_shares(inner, DIAMETER, WALL, 1.5 * KCAL_HOUR, 60 * KCAL_HOUR)[0]


def _trial():
    terms = _ring(AXIAL, ratio=0.02)
    angles = {"α": terms.alpha, "τ": terms.tau, "ψ": terms.psi, "μ": terms.mu}
    numbers = {"K1": terms.k1, "Q1": terms.q1, "Q2": terms.q2, "K": terms.k, "R": terms.r_bar, "K2": terms.k2}
    numbers |= {"Mn": terms.moment / TONF, "φMn": PHI_VERTICAL * terms.moment / TONF}
    numbers |= {name: np.degrees(angle) for name, angle in angles.items()}
    return {f"trial, {name}": value[0] for name, value in numbers.items()}


def _vertical(gradient):
    hot = thermal.stresses(gradient, STEEL_RATIO / 2, 1.0, 1.0 - 0.05635 / WALL, EC, ES)
    fc, fy = thermal.vertical_strengths(FC, FY, hot, 1.0, 0.5)
    least = 1.25 * (DEAD_LOAD - VERTICAL_EARTHQUAKE)
    return {
        "α, cold": np.degrees(_ring(AXIAL).alpha),
        "Mn, cold": _ring(AXIAL).moment / TONF,
        "wall gradient": gradient,
        "c, vertical": hot.depth,
        "concrete stress, vertical": hot.concrete / KGF_CM2,
        "inner steel stress, vertical": hot.inner_steel / KGF_CM2,
        "outer steel stress, vertical": hot.outer_steel / KGF_CM2,
        "reduced fc, vertical": fc / KGF_CM2,
        "reduced fy, vertical": fy / KGF_CM2,
        "α, hot": np.degrees(_ring(AXIAL, fc, fy).alpha),
        "Mn, hot": _ring(AXIAL, fc, fy).moment / TONF,
        "utilisation, hot": MOMENT / (PHI_VERTICAL * _ring(AXIAL, fc, fy).moment),
        "utilisation, cold, least axial load": MOMENT / (PHI_VERTICAL * _ring(least).moment),
        "utilisation, hot, least axial load": MOMENT / (PHI_VERTICAL * _ring(least, fc, fy).moment),
        "Mn of section 1 with 1.2T": _ring(AXIAL, *thermal.vertical_strengths(FC, FY, hot, 1.0, 1.2)).moment[0] / TONF,
    }


def _hoops(gradient):
    """The thesis takes the ring moments on the outer radius."""
    hot = thermal.stresses(gradient, 0.001, 1.0, 1.0 - 0.05635 / WALL[0], EC, ES)
    fc, fy = thermal.hoop_strengths(FC, FY, hot, 0.5)
    return {
        "ring moment, inner face": wind_speed.RING_INNER * INWARD_PRESSURE * DIAMETER**2 / 4 / TONF,
        "ring moment, outer face": wind_speed.RING_OUTER * OUTWARD_PRESSURE * DIAMETER**2 / 4 / TONF,
        "hoop φMn, cold": PHI_HOOP * aci318_08.strip_moment(5e-4, 0.434, FC, FY) / TONF,
        "c, hoop": hot.depth,
        "concrete stress, hoop": hot.concrete / KGF_CM2,
        "steel stress, hoop": hot.outer_steel / KGF_CM2,
        "reduced fy, hoop": fy / KGF_CM2,
        "reduced fc, hoop": fc / KGF_CM2,
        "hoop φMn, hot": PHI_HOOP * aci318_08.strip_moment(5e-4, 0.434, fc, fy) / TONF,
        "top zone": detailing.top_zone_length(2.6),
    }


def _details():
    """The door is 1 m wide and 1.5 m high, and cuts pairs of No. 10 bars."""
    pair = 2 * 7.92e-4
    return {
        "opening, outer side steel": detailing.opening_side_steel(pair / 0.15, 1.0) * 1e4,
        "opening, inner side steel": detailing.opening_side_steel(pair / 0.12, 1.0) * 1e4,
        "opening, head steel": detailing.opening_head_steel(2 * 1.27e-4 / 0.3, 1.5, 1.0, WALL[0], FC, FY) * 1e4,
        "opening, corner steel": detailing.opening_corner_steel(WALL[0], 1.0) * 1e4,
        "corbel, φVn": aci318_08.PHI_SHEAR * aci318_08.corbel_shear_limit(0.2637, 250 * KGF_CM2) / TONF,
        "deflection limit": 60.0 / detailing.DEFLECTION_RATIO,
    }


@cache
def computed():
    """stackopt's value of each of `FIGURES`, in its unit."""
    gradient = _gradient()
    return _trial() | _vertical(gradient) | _hoops(gradient[0]) | _details()
