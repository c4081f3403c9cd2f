"""Periods, modal analysis and the dimensionless charts of Fernández-Dávila (1989)."""

import math
from itertools import product

import numpy as np

from benchmarks.validation._cases import detail, example, study
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series
from stackopt import check, sweep
from stackopt.evaluators import estimates
from stackopt.evaluators._core.units import KGF_CM2, TONF

UNCONFIRMED = ["Peru's E.030: the spectrum and the least base shear, which come from secondary transcriptions."]

MODULUS = 2173706.51 * TONF
SHAFTS = {  # height, then mean radius and wall at the base and at the top
    "uniform": (50.0, 2.3335, 0.333, 2.3335, 0.333),
    "tapered": (76.2, 1.525, 0.61, 0.7625, 0.1525),
    "CH1": (76.0, 1.9, 0.6, 1.9, 0.6),
    "CH2": (76.0, 1.9, 0.6, 1.425, 0.6),
    "CH3": (76.0, 1.9, 0.6, 0.95, 0.6),
}
RNC = {"code": "rnc-1987", "zone_factor": 1.0, "soil_factor": 1.0, "soil_period": "0.3 s"}
E030 = {
    "code": "e030",
    "edition": "2026",
    "zone_factor": 0.45,
    "importance": 1.0,
    "soil_factor": 1.0,
    "soil_period": "0.4 s",
    "long_period": "2.5 s",
    "response_modification": 3.0,
    "static_share": 0.0,
}
FIFTHS = ["0.8 H", "0.6 H", "0.4 H", "0.2 H", "base"]
REFERENCE = {  # 10 modes: shears [tf] and moments [tf·m] at FIFTHS
    ("uniform", "RNC"): ([22.688, 29.295, 36.917, 45.165, 51.703], [137.56, 362.12, 601.32, 840.51, 1271.4]),
    ("tapered", "RNC"): ([10.128, 15.155, 21.236, 29.972, 39.957], [88.413, 223.54, 386.41, 591.62, 1031.5]),
    ("uniform", "E.030"): ([33.314, 45.491, 57.628, 69.954, 73.632], [194.82, 578.7, 1028.5, 1567.7, 2205.1]),
    ("tapered", "E.030"): ([11.862, 14.241, 20.821, 35.628, 44.446], [113.6, 268.4, 381.93, 579.18, 1053.0]),
}
PERIOD_RATIOS = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0]
CONVERGED = {  # by area ratio ξ: base v and m at PERIOD_RATIOS, with 200 elements, 100 modes and the missing mass
    1.0: ([0.823, 0.939, 1.062, 1.189, 1.189, 1.144, 1.106], [0.474, 0.488, 0.504, 0.519, 0.519, 0.512, 0.506]),
    0.75: ([0.811, 0.937, 1.071, 1.212, 1.204, 1.149, 1.109], [0.448, 0.464, 0.481, 0.500, 0.497, 0.488, 0.481]),
    0.5: ([0.795, 0.934, 1.084, 1.244, 1.212, 1.154, 1.113], [0.414, 0.432, 0.452, 0.475, 0.465, 0.455, 0.448]),
    0.25: ([0.777, 0.932, 1.105, 1.288, 1.217, 1.158, 1.119], [0.368, 0.387, 0.412, 0.439, 0.419, 0.409, 0.402]),
    0.125: ([0.740, 0.925, 1.123, 1.306, 1.219, 1.165, 1.120], [0.313, 0.339, 0.369, 0.394, 0.373, 0.361, 0.352]),
    0.0625: ([0.714, 0.920, 1.133, 1.302, 1.224, 1.163, 1.109], [0.275, 0.306, 0.338, 0.360, 0.339, 0.325, 0.313]),
}
TAPERS = (1.0, 0.75, 0.5, 0.25)
PRINTED = {  # Cuadros 13 to 28 at T1/Ts = 1: a row for each taper of the wall, a column for each of the radius
    "shear": [[0.823, 0.806, 0.784, 0.752], [0.811, 0.794, 0.771, 0.741], [0.796, 0.779, 0.757, 0.728], [0.777, 0.761, 0.740, 0.714]],  # noqa: E501
    "moment": [[0.474, 0.446, 0.406, 0.356], [0.448, 0.420, 0.384, 0.334], [0.414, 0.388, 0.353, 0.307], [0.368, 0.344, 0.313, 0.274]],  # noqa: E501
}  # fmt: skip
CUADRO_29 = {  # (effect, level): for ξ = 1 and 0.75, at PERIOD_RATIOS
    ("shear", ""): ([0.82, 0.94, 1.06, 1.19, 1.19, 1.15, 1.11], [0.81, 0.94, 1.07, 1.22, 1.21, 1.15, 1.11]),
    ("moment", ""): ([0.48, 0.49, 0.51, 0.52, 0.52, 0.51, 0.51], [0.45, 0.47, 0.48, 0.50, 0.50, 0.49, 0.48]),
    ("shear", " at 0.4 H"): ([0.65, 0.69, 0.73, 0.77, 0.76, 0.76, 0.75], [0.61, 0.66, 0.70, 0.75, 0.74, 0.73, 0.72]),
    ("moment", " at 0.4 H"): ([0.22, 0.23, 0.24, 0.25, 0.25, 0.24, 0.24], [0.21, 0.21, 0.22, 0.23, 0.23, 0.23, 0.22]),
}
_OMITS = "His shear leaves out the mass at the level itself."
_LINKS = "Each of his 20 links takes the stiffness at its upper end, which softens a taper."


def shaft(name: str) -> estimates.Shaft:
    height, r_base, t_base, r_top, t_top = SHAFTS[name]
    return estimates.Shaft(
        height=height,
        base_diameter=2.0 * r_base + t_base,
        top_diameter=2.0 * r_top + t_top,
        base_thickness=t_base,
        top_thickness=t_top,
        modulus=MODULUS,
        unit_weight=2.4 * TONF,
    )


def analysed(name: str, seismic: dict, modes: int = 10):
    s = shaft(name)
    ends = (("0 %", s.base_diameter, s.base_thickness), ("100 %", s.top_diameter, s.top_thickness))
    document = {
        "shell": {
            "height": f"{s.height} m",
            "stations": [{"z": z, "outer_diameter": f"{d} m", "thickness": f"{t} m"} for z, d, t in ends],
        },
        "concrete": {
            "strength": "210 kgf/cm^2",
            "unit_weight": "2.4 tf/m^3",
            "modulus": f"{MODULUS / KGF_CM2} kgf/cm^2",
        },
        "rebar": {"yield_strength": "4200 kgf/cm^2"},
        "seismic": seismic,
        "analysis": {"stations": 200, "modes": modes},
    }
    return check(study(document))


def at_fifths(result, effect: str):
    """[tf] or [tf·m]."""
    action = result.actions["seismic"]
    return np.interp(np.array([0.8, 0.6, 0.4, 0.2, 0.0]) * action["z"][-1], action["z"], action[effect]) / TONF


def _examples() -> list[Table]:
    results = {(name, code): analysed(name, RNC if code == "RNC" else E030) for name, code in REFERENCE}
    uniform, tapered = results["uniform", "RNC"], results["tapered", "RNC"]
    omegas = [6.934, 43.458, 121.665, 238.463, 394.194, 588.857, 822.453, 1094.982, 1406.444, 1756.838]
    modes = [f"mode {number}" for number in range(1, 11)]
    printed = [
        Row("Weight, uniform", "tf", 585.886, uniform.weight / TONF, 0.0001),
        Row("Weight, tapered", "tf", 534.461, tapered.weight / TONF, 0.0001),
        series("Frequency, uniform", "rad/s", modes, omegas, math.tau / np.array(uniform.periods), 0.002),
        Row("Mass in 10 modes, tapered", "%", 90.71, 100.0 * detail(tapered, "modal mass share"), 0.005),
        Row("First period, tapered", "s", 2.1132, tapered.periods[0], reason=_LINKS),
    ]
    for name, method, value in (
        ("uniform", "fernandez-davila", 0.91),
        ("tapered", "fernandez-davila", 2.12),
        ("CH2", "fernandez-davila", 2.48),
        ("CH3", "fernandez-davila", 2.38),
        ("CH1", "aci307-79", 2.20),
        ("CH1", "mitchell", 2.58),
    ):
        printed.append(Row(f"Period of {name}, {method}", "s", value, estimates.period(shaft(name), method), 0.006))
    housner = estimates.period(shaft("CH1"), "housner-keightley")
    printed.append(
        Row("Period of CH1, housner-keightley", "s", 2.50, housner, reason="He reads 12.85 off a chart; it is 12.362.")
    )
    static = estimates.simplified_static(shaft("uniform"), soil_period=0.3, scale=1.3 / 3.0)
    force = 0.08627 * shaft("uniform").weight
    printed += [
        Row("Simplified static method, uniform: base v", "", 1.065, static["shear"][0] / force),
        Row("Simplified static method, uniform: base m", "", 0.504, static["moment"][0] / (force * 50.0)),
    ]
    recomputed = [Row("First period, tapered", "s", 2.0439, tapered.periods[0], 0.002)]
    for (name, code), (shears, moments) in REFERENCE.items():
        recomputed += [
            series(f"Shear, {name}, {code}", "tf", FIFTHS, shears, at_fifths(results[name, code], "shear"), 0.01),
            series(f"Moment, {name}, {code}", "tf·m", FIFTHS, moments, at_fifths(results[name, code], "moment"), 0.01),
        ]
    return [
        Table(
            PUBLISHED,
            "Fernández-Dávila (1989): periods and hand estimates",
            "His uniform 50 m and tapered 76.2 m shafts, and his shafts CH1 to CH3 (UNI Lima). We use 200 elements.",
            printed,
        ),
        Table(
            RECOMPUTED,
            "Modal analysis under Peru's spectra",
            "His two shafts with 10 modes, against consistent-mass beam elements: the RNC with ½ (ABS + SRSS), and "
            "E.030 (2026) with CQC, Z = 0.45, Tp = 0.4 s and R = 3.",
            recomputed,
        ),
    ]


def _charts() -> list[Table]:
    axes = example("seismic-coefficients")._document["sweep"]["axes"] | {"seismic.period_ratio": PERIOD_RATIOS}
    table = sweep(example("seismic-coefficients", {"sweep.axes": axes})).table
    radius, wall = table["top_diameter"] / 40.0, table["top_thickness"] / 0.2

    def envelope(area_ratio: float, effect: str, level: str = ""):
        shapes = table[np.isclose(radius * wall, area_ratio)]
        return shapes.groupby("seismic.period_ratio")[f"seismic {effect} coefficient{level}"].max().to_numpy()

    ratios, missing = [f"T1/Ts = {ratio:g}" for ratio in PERIOD_RATIOS], "Our 100 modes miss a little of the mass."
    converged = [
        series(f"Base {effect}, ξ = {xi:g}", "", ratios, values, envelope(xi, effect), 0.02)
        for xi, both in CONVERGED.items()
        for effect, values in zip(("shear", "moment"), both, strict=True)
    ]
    shapes, rigid, printed = list(product(TAPERS, repeat=2)), table["seismic.period_ratio"] == 1.0, []
    for effect, values in PRINTED.items():
        column = table[f"seismic {effect} coefficient"]
        ours = [column[rigid & np.isclose(wall, t) & np.isclose(radius, r)].item() for t, r in shapes]
        places = [f"radius {r:g}, wall {t:g}" for t, r in shapes]
        printed.append(series(f"Base {effect} at T1/Ts = 1", "", places, np.ravel(values), ours))
    reasons = {("shear", ""): missing, ("shear", " at 0.4 H"): _OMITS}
    for (effect, level), values in CUADRO_29.items():
        places = [f"ξ = {xi:g}, {ratio}" for xi in (1.0, 0.75) for ratio in ratios]
        ours = np.ravel([envelope(xi, effect, level) for xi in (1.0, 0.75)])
        reason = reasons.get((effect, level), "Printed to two decimals.")
        printed.append(
            series(f"Cuadro 29, {effect}{level or ' at the base'}", "", places, np.ravel(values), ours, 0.01, reason)
        )
    return [
        Table(
            PUBLISHED,
            "Fernández-Dávila (1989): the dimensionless charts",
            "V / (A1 W) and M / (A1 W H) from `stackopt sweep` of seismic-coefficients, against his Cuadros 13 to 28 "
            "and the legible part of Cuadro 29. ξ is the top's area over the base's.",
            printed,
        ),
        Table(
            RECOMPUTED,
            "The dimensionless charts, converged",
            "The same sweep: the envelope of the shapes that share ξ. The recomputation adds the mass that 100 modes "
            "miss and stackopt does not, so our shears are a little lower.",
            converged,
        ),
    ]


def tables() -> list[Table]:
    return [*_examples(), *_charts()]
