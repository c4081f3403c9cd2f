"""The 151 ft brick-lined chimney of Barreno López (2014), chapter 4: what he prints, and what stackopt finds.

Rows of ten run from the base segment to the top. `computed()` follows his conventions: forces at the foot of a
segment, its radius at mid-height, temperature and ring pressure at its top, and no deduction for openings.
"""

from functools import cache

import numpy as np
from published.figure import Figure

import stackopt
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.weights import self_weight
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08 import detailing, thermal, wind_speed
from stackopt.evaluators._codes.aci307_08.combinations import PHI_HOOP, PHI_VERTICAL
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._codes.load_cases import Demands, LoadCases
from stackopt.evaluators._codes.loads import Combination
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import FOOT, INCH, KIP, LBF, MPH, PSF, PSI
from stackopt.evaluators._footing.chain import Footprint, check_footing
from stackopt.evaluators._footing.soil import Ground
from stackopt.studies._reading.document import with_value
from stackopt.studies._study import study_from

SOURCE = "Barreno López (2014)"

HEIGHT, WALL, BASE_DIAMETER = 151 * FOOT, 8 * INCH, 151 / 13 * FOOT
FC, FY, ES = 4000 * PSI, 60000 * PSI, 29e6 * PSI
LEVELS = np.linspace(0.0, HEIGHT, 11)
GAS_FLOW = 0.28 * 12 / 1.3 * (273 + 205) / 273  # m³/s, from his fuel rate
GAS_FILM = [2.5, 2.5, 2.6, 2.6, 2.6, 2.7, 3.0, 3.1, 3.6, 4.2]  # Btu/(h·ft²·°F), his readings of a chart
DEAD_LOAD = LBF * np.array(
    [517491.39, 447850.57, 382418.12, 317928.85, 260913.12, 205277.13, 156678.1, 109888.17, 69705.86, 31765.59]
)
STEEL_RATIO = np.array([96, 83, 79, 74, 70, 63, 55, 46, 36, 25]) * 1e-4
OUTER_RATIO = np.array([64, 56, 53, 50, 47, 42, 37, 31, 24, 17]) * 1e-4
OPENING_HALF_ANGLE = 0.28  # in segment 1 only
BASE_SHEAR, BASE_MOMENT = 130.40783 * KIP, 7914.83 * KIP * FOOT  # by his static method, which stackopt does not offer
CORBEL_SHEAR = 2129.4 * LBF / FOOT

DOCUMENT = {
    "units": "US",
    "shell": {
        "height": "151 ft",
        "stations": [
            {"z": "0 %", "outer_diameter": "11.615385 ft", "thickness": "8 in"},
            {"z": "100 %", "outer_diameter": "5.575385 ft", "thickness": "8 in"},
        ],
    },
    "concrete": {"strength": "4000 psi", "unit_weight": "150 pcf"},
    "rebar": {"yield_strength": "60000 psi", "modulus": "29e6 psi", "catalogue": "US", "zone_height": "15.1 ft"},
    "lining": {
        "type": "ventilated-gap",
        "thickness": "4.5 in",
        "gap": "6 in",
        "unit_weight": "125 pcf",
        "conductivity": "11.2 Btu*in/(h*ft^2*degF)",
        "corbels": {"levels": ["31 ft", "61 ft", "91 ft", "121 ft"], "projection": "10.5 in", "depth": "10.5 in"},
    },
    "flue": {"gas_flow": f"{GAS_FLOW} m^3/s", "max_exit_velocity": "15 m/s"},
    "thermal": {
        "gas_temperature": "400 degF",
        "air_temperature": "50 degF",
        "gas_film_coefficient": "4.2 Btu/(h*ft^2*degF)",
    },
    "wind": {"speed": "70 mph", "importance": 1.15},
    "foundation": {
        "shape": "square",
        "width": "34 ft",
        "thickness": "5 ft",
        "depth": "6 ft",
        "unit_weight": "150 pcf",
        "soil_unit_weight": "110 pcf",
        "allowable_bearing": "3.5 ksf",
        "cover": "2.73 in",  # for his effective depth of 56 in
        "bottom_bars": "#10 @ 7 in",
        "top_bars": "#8 @ 8 in",
    },
}

FIGURES = {
    "shell weight by segment": Figure(
        [50506.07, 47640.81, 44775.54, 41910.28, 39045.01, 36179.75, 33314.48, 30449.22, 27583.95, 24718.69], "lb",
        rel=0.0001,
    ),
    "lining weight by segment": Figure(
        [19134.74, 17791.65, 16448.55, 15105.46, 13762.37, 12419.28, 11076.18, 9733.09, 8390.0, 7046.9], "lb",
        rel=0.0001,
    ),
    "corbel weights": Figure([3265.17, 2828.61, 2399.27, 1966.32], "lb", rel=0.002),
    "total weight": Figure(517491.39, "lb", rel=0.0001),
    "α, first trial": Figure(33.55, "deg", abs=0.1),
    "φMn, first trial": Figure(3703.08, "kip*ft", rel=0.003),
    "α, cold": Figure([45.65, 31.57, 30.56, 29.3, 28.26, 26.62, 24.84, 23.36, 21.4, 1.53], "deg", abs=0.05),
    "φMn, cold, 0.9D": Figure(
        [8633.23, 7329.68, 6121.26, 4989.04, 4051.96, 3112.41, 2293.48, 1585.49, 1005.49, 550.43], "kip*ft", rel=0.001,
    ),
    "gas velocity": Figure([0.99, 1.16, 1.38, 1.66, 2.04, 2.58, 3.35, 4.54, 6.48, 10.0], "m/s", abs=0.02),
    "wall gradient": Figure(
        [72.48, 71.55, 71.44, 70.32, 68.9, 68.15, 68.46, 66.84, 66.66, 65.37], "delta degF", rel=0.008,
        note="He states a lining conductivity of 11.2 and works with 11.1.",
    ),
    "c, vertical": Figure(
        [0.226, 0.2149, 0.2104, 0.2058, 0.2009, 0.1922, 0.1827, 0.1701, 0.1529, 0.132], "", abs=0.0002,
    ),
    "concrete stress, vertical": Figure(
        [383.82, 360.34, 352.3, 339.08, 324.33, 306.95, 293.12, 266.34, 238.85, 202.18], "psi", rel=0.01,
    ),
    "inner steel stress, vertical": Figure(
        [-1420.96, -1552.31, -1610.17, -1646.79, -1676.93, -1770.27, -1900.43, -2014.91, -2224.94, -2439.82], "psi",
        rel=0.01,
    ),
    "outer steel stress, vertical": Figure(
        [6066.15, 6138.21, 6189.05, 6153.81, 6092.8, 6138.22, 6287.9, 6298.37, 6496.92, 6629.3], "psi", rel=0.01,
    ),
    "reduced fc, vertical": Figure(
        [3539.42, 3567.59, 3577.24, 3593.11, 3610.8, 3631.66, 3648.25, 3680.39, 3713.38, 3757.38], "psi", rel=0.0015,
    ),
    "reduced fy, vertical": Figure(
        [54578.7, 54468.5, 54404.69, 54418.24, 54455.0, 54381.31, 54209.5, 54155.34, 53912.49, 53720.63], "psi",
        rel=0.0015,
    ),
    "α, hot": Figure([46.8, 32.4, 31.26, 29.9, 28.74, 26.93, 24.95, 23.37, 21.25, 1.42], "deg", abs=0.05),
    "φMn, hot, 0.9D": Figure(
        [7967.85, 6779.61, 5655.82, 4608.28, 3742.95, 2870.21, 2109.02, 1455.33, 918.38, 499.12], "kip*ft", rel=0.001,
    ),
    "φMn, hot, 1.2D": Figure(
        [8427.22, 7249.34, 6037.41, 4909.07, 3975.29, 3042.3, 2231.66, 1535.83, 964.9, 518.97], "kip*ft", rel=0.001,
    ),
    "φMn, hot, 1.4D": Figure(
        [8722.47, 7570.21, 6288.79, 5107.53, 4129.08, 3156.14, 2312.92, 1589.5, 995.85, 532.21], "kip*ft", rel=0.001,
    ),
    "reference wind speed": Figure(75.07, "mph", abs=0.01),
    "mean wind speed": Figure(
        [63.59, 70.75, 75.31, 78.72, 81.48, 83.8, 85.81, 87.59, 89.2, 89.86, 90.65], "ft/s", abs=0.01,
    ),
    "ring pressure": Figure(
        [13.97, 15.94, 17.15, 18.04, 18.74, 19.32, 19.82, 20.25, 20.63, 20.78, 31.45], "psf", abs=0.01,
    ),
    "ring moment, inner face": Figure(
        [115.89, 117.19, 110.98, 101.8, 91.32, 80.35, 69.37, 58.71, 48.58, 44.31, 58.73], "lb*ft/ft", rel=0.005,
    ),
    "ring moment, outer face": Figure(
        [100.94, 102.07, 96.66, 88.67, 79.54, 69.98, 60.42, 51.13, 42.31, 38.59, 50.97], "lb*ft/ft", rel=0.005,
    ),
    "concrete stress, hoop": Figure(
        [231.08, 228.12, 227.77, 224.2, 219.67, 217.28, 218.27, 213.1, 212.53, 208.41, 283.53], "psi", rel=0.01,
    ),
    "steel stress, hoop": Figure(
        [8114.69, 8010.57, 7998.26, 7871.87, 7713.89, 7629.92, 7664.62, 7483.25, 7463.1, 7318.68, 6714.41], "psi",
        rel=0.01,
    ),
    "reduced fc, hoop": Figure(
        [3722.7, 3726.26, 3726.68, 3730.97, 3736.4, 3739.27, 3738.08, 3744.28, 3744.97, 3749.9, 3659.76], "psi",
        rel=0.0015,
    ),
    "reduced fy, hoop": Figure(
        [50262.37, 50387.31, 50402.09, 50552.56, 50743.34, 50844.1, 50802.45, 51020.1, 51044.28, 51217.59, 51942.7],
        "psi", rel=0.0015,
    ),
    "least hoop steel": Figure(0.07, "in^2/ft", abs=0.005, corrected=0.096, note="He takes the ratio on b d, not b t."),
    "hoop φMn, least steel, cold": Figure(1814.24, "lb*ft/ft", rel=0.001),
    "hoop φMn, most steel, cold": Figure(22836.0, "lb*ft/ft", rel=0.01),
    "hoop φMn, least steel, hot": Figure(
        1386.43, "lb*ft/ft", rel=0.002, corrected=1520.957, note="An arithmetic slip.",
    ),
    "hoop φMn, most steel, hot": Figure(22530.0, "lb*ft/ft", rel=0.01),
    "opening, side steel": Figure(1.4, "in^2", abs=0.01),
    "opening, half of the cut hoops": Figure([0.42, 0.83], "in^2", abs=0.01),
    "opening, head steel": Figure(1.15, "in^2", abs=0.01),
    "opening, corner steel": Figure(0.8, "in^2", abs=0.01),
    "corbel, greatest Vn": Figure(84000.0, "lb/ft", rel=0.001),
    "corbel, Avf": Figure(0.03, "in^2/ft", abs=0.005),
    "corbel, Af": Figure(0.06, "in^2/ft", abs=0.005),
    "corbel, An": Figure(0.01, "in^2/ft", abs=0.005),
    "corbel, φVc": Figure(9847.33, "lb/ft", rel=0.001),
    "corbel, Asc": Figure(0.28, "in^2/ft", abs=0.005),
    "footing, vertical load": Figure(1511.65, "kip", rel=0.0001),
    "footing, overturning moment": Figure(8566.88, "kip*ft", rel=0.0001),
    "footing, resisting moment": Figure(23698.05, "kip*ft", rel=0.0001, corrected=25697.92, note="A slipped digit."),
    "footing, overturning factor": Figure(3.0, "", abs=0.01),
    "footing, eccentricity": Figure(5.67, "ft", abs=0.005),
    "soil pressure, unfactored": Figure([2.62, 0.0], "ksf", abs=0.01),
    "soil pressure, factored": Figure([3.14, 0.52], "ksf", abs=0.01),
    "footing, gross Vu": Figure(30.32, "kip/ft", rel=0.002),
    "footing, φVc": Figure(63.75, "kip/ft", rel=0.001),
    "footing, gross Mu": Figure(178.64, "kip*ft/ft", rel=0.002),
    "footing, steel ratio needed": Figure(0.00106, "", rel=0.01),
    "footing, least bottom steel": Figure(2.24, "in^2/ft", abs=0.005),
    "footing, least top steel": Figure(
        1.21, "in^2/ft", abs=0.005, corrected=1.296, note="He takes the ratio on b d, not b h.",
    ),
    "soil pressure, towards a corner": Figure(None, "ksf", rel=0.01, corrected=3.1981),
    "footing, net Mu": Figure(None, "kip*ft/ft", rel=0.005, corrected=103.19),
    "first period, as a beam": Figure(None, "s", rel=0.01, corrected=1.0413),
}  # fmt: skip


def study(changes=None):
    """His chimney, without its openings and its earthquake."""
    document = DOCUMENT
    for key, value in (changes or {}).items():
        document = with_value(document, key, value)
    return study_from(document, "barreno-2014.toml")


def outer_diameter(z):
    return BASE_DIAMETER - 0.04 * z


def ring(dead_factor, fc=FC, fy=FY, ratio=STEEL_RATIO, opening=OPENING_HALF_ANGLE):
    """The closed form in each segment."""
    radius = (outer_diameter(LEVELS[:-1] + HEIGHT / 20) - WALL) / 2
    half = np.array([[opening] + [0.0] * 9])
    return nominal_moment(dead_factor * DEAD_LOAD, radius, WALL, ratio, fc, fy, ES, 0.0 * half, half)


def _chain():
    """What the whole chain gives, from a study. It takes one gas film, so it runs once for each of his."""
    chimney = study()._design
    result = stackopt.check(study())
    g = Geometry.of(chimney, 1)
    weights = self_weight(chimney, g, None)
    gradients = []
    for level, film in zip(LEVELS[1:], GAS_FILM, strict=True):
        hot = stackopt.check(study({"thermal.gas_film_coefficient": f"{film} Btu/(h*ft^2*degF)"}))
        gradients.append(np.interp(level, hot._z, hot._profiles["wall gradient"].value))
    bore = np.interp(LEVELS[1:], g.z, g.bore[0])
    return np.array(gradients), {
        "shell weight by segment": -np.diff(np.interp(LEVELS, g.z, weights.shell.above[0])) / LBF,
        "lining weight by segment": -np.diff(np.interp(LEVELS, g.z, weights.lining.above[0])) / LBF,
        "corbel weights": weights.corbels.lower[0, weights.corbel_elements] / LBF,
        "total weight": result.weight / LBF,
        "gas velocity": result._details["exit velocity"].value * (bore[-1] / bore) ** 2,
        "wall gradient": np.array(gradients) * 1.8,
        "first period, as a beam": result.periods[0],
    }


def _vertical(gradient):
    hot = thermal.stresses(gradient, OUTER_RATIO, 0.5, 0.67, aci318_08.modulus(FC), ES)
    fc, fy = thermal.vertical_strengths(FC, FY, hot, 0.5, 1.2)
    design = PHI_VERTICAL / (KIP * FOOT)
    trial = ring(0.9, ratio=0.0025)
    return {
        "α, first trial": np.degrees(trial.alpha[0]),
        "φMn, first trial": design * trial.moment[0],
        "α, cold": np.degrees(ring(0.9).alpha),
        "φMn, cold, 0.9D": design * ring(0.9).moment,
        "c, vertical": hot.depth,
        "concrete stress, vertical": hot.concrete / PSI,
        "inner steel stress, vertical": hot.inner_steel / PSI,
        "outer steel stress, vertical": hot.outer_steel / PSI,
        "reduced fc, vertical": fc / PSI,
        "reduced fy, vertical": fy / PSI,
        "α, hot": np.degrees(ring(0.9, fc, fy).alpha),
        **{f"φMn, hot, {dead}D": design * ring(dead, fc, fy).moment for dead in (0.9, 1.2, 1.4)},
    }


def _hoops(gradient):
    """His eleven stations are the tops of segments 1 to 9, the foot of the top zone, and the top."""
    z = np.append(LEVELS[1:-1], [142.63 * FOOT, HEIGHT])
    speed = study()._design.wind.reference_speed
    in_top = z > HEIGHT - wind_speed.top_length(outer_diameter(HEIGHT))
    pressure = wind_speed.ring_pressure(z, speed) * np.where(in_top, wind_speed.TOP_RING_FACTOR, 1.0)
    moment = pressure * ((outer_diameter(z) - WALL) / 2) ** 2 / LBF
    ratio, gamma1 = np.where(in_top, 0.0034, 0.0017), np.where(in_top, 1.0, 0.647)
    ec = aci318_08.modulus(FC)
    hot = thermal.stresses(np.append(gradient, gradient[-1]), ratio, gamma1, 0.73, ec, ES)
    fc, fy = thermal.hoop_strengths(FC, FY, hot, 1.2)

    def strength(area, fc, fy):
        return PHI_HOOP * aci318_08.strip_moment(area * INCH**2 / FOOT, (8 - 2 - 0.375 / 2) * INCH, fc, fy) / LBF

    return {
        "reference wind speed": speed / MPH,
        "mean wind speed": wind_speed.mean_speed(z, speed) / FOOT,
        "ring pressure": pressure / PSF,
        "ring moment, inner face": wind_speed.RING_INNER * moment,
        "ring moment, outer face": wind_speed.RING_OUTER * moment,
        "concrete stress, hoop": hot.concrete / PSI,
        "steel stress, hoop": hot.outer_steel / PSI,
        "reduced fc, hoop": fc / PSI,
        "reduced fy, hoop": fy / PSI,
        "least hoop steel": detailing.least_hoop_ratio(False) * WALL * FOOT / INCH**2,
        "hoop φMn, least steel, cold": strength(0.07, FC, FY),
        "hoop φMn, most steel, cold": strength(1.0, FC, FY),
        "hoop φMn, least steel, hot": strength(0.07, fc[0], fy[0]),
        "hoop φMn, most steel, hot": strength(1.19, fc[0], fy[0]),
    }


def _openings_and_corbels():
    width, heights = 3 * FOOT, np.array([3.0, 6.0]) * FOOT
    vertical, hoops = 0.44 * (1 / 8.5 + 1 / 17) * INCH, 0.11 * (1 / 8 + 1 / 12) * INCH
    depth, per_foot = 8.65 * INCH, FOOT / INCH**2
    corbel = aci318_08.corbel_steel(CORBEL_SHEAR, 8.25 * INCH, 10.5 * INCH, depth, FC, FY)
    return {
        "opening, side steel": detailing.opening_side_steel(vertical, width) / INCH**2,
        "opening, half of the cut hoops": detailing.opening_head_steel(hoops, heights, 0.0, WALL, FC, FY) / INCH**2,
        "opening, head steel": detailing.opening_head_steel(hoops, heights[1], width, WALL, FC, FY) / INCH**2,
        "opening, corner steel": detailing.opening_corner_steel(WALL, width) / INCH**2,
        "corbel, greatest Vn": aci318_08.corbel_shear_limit(8.75 * INCH, FC) * FOOT / LBF,
        "corbel, Avf": corbel.friction * per_foot,
        "corbel, Af": corbel.flexure * per_foot,
        "corbel, An": corbel.tension * per_foot,
        "corbel, φVc": aci318_08.PHI_SHEAR * aci318_08.concrete_shear_stress(FC) * depth * FOOT / LBF,
        "corbel, Asc": corbel.primary * per_foot,
    }


def _at_base(dead):
    """His loads on the footing, with this factor on the dead load."""
    parts = (dead * DEAD_LOAD[0], BASE_SHEAR, BASE_MOMENT)
    weight, shear, moment = (np.full((1, 1, 1), part) for part in parts)
    combinations = [Combination(f"{dead}D + E", dead, action="seismic", lateral=1.0)]
    return Demands(
        combinations=combinations, axial=weight, shear=shear, first_order=moment, moment=moment, weight=weight
    )


def _footing():
    """The footing's checks under his 1.4D + 1.0E. He designs for the gross pressure, and stackopt for the net."""
    chimney, found, radius = study()._design, Findings(), np.full((1, 1), BASE_DIAMETER / 2)
    cases = LoadCases({}, None, Combination("", 0.0), _at_base(1.4), _at_base(1.0))
    materials = {"fc": FC, "rebar": chimney.rebar, "prices": chimney.prices, "carbon": chimney.carbon}
    check_footing(chimney.foundation, Footprint(radius, radius - WALL), cases, found, **materials)
    records = {check.name.removeprefix("foundation."): check.records(0)[0] for check in found.checks}
    overturning, moment = records["overturning"], records["overturning"].values["M"].value
    service, factored = Ground(chimney.foundation, cases.service), Ground(chimney.foundation, cases.strength)

    def pressure(ground, x):
        return (ground.mean_pressure * ground.pressures[0].at(np.array(x))).ravel()

    span, net = 17 * FOOT - BASE_DIAMETER / 2, records["flexure"].values["Mstrip"].value
    gross = net + factored.overburden.item() * span**2 / 2
    needed = aci318_08.strip_steel(gross / aci318_08.PHI_FLEXURE, 56 * INCH, FC, FY)
    return {
        "footing, vertical load": overturning.values["P"].value / KIP,
        "footing, overturning moment": moment / (KIP * FOOT),
        "footing, resisting moment": overturning.capacity / (KIP * FOOT),
        "footing, overturning factor": overturning.capacity / moment,
        "footing, eccentricity": records["contact"].demand / FOOT,
        "soil pressure, unfactored": pressure(service, [1.0, -1.0]) / (1e3 * PSF),
        "soil pressure, factored": pressure(factored, [1.0, -1.0]) / (1e3 * PSF),
        "soil pressure, towards a corner": records["bearing"].demand / (1e3 * PSF),
        "footing, gross Vu": pressure(factored, [1.0, BASE_DIAMETER / (34 * FOOT)]).mean() * span * FOOT / KIP,
        "footing, φVc": records["shear"].capacity * FOOT / KIP,
        "footing, gross Mu": gross / KIP,
        "footing, net Mu": net / KIP,
        "footing, steel ratio needed": needed / (56 * INCH),
        "footing, least bottom steel": records["bottom_min_steel"].demand * FOOT / INCH**2,
        "footing, least top steel": records["top_min_steel"].demand * FOOT / INCH**2,
    }


@cache
def computed():
    """stackopt's value of each of `FIGURES`, in its unit."""
    gradient, chain = _chain()
    return chain | _vertical(gradient) | _hoops(gradient) | _openings_and_corbels() | _footing()
