"""Wind, ring bending and shear of the Ventanas chimney, after Martínez Salazar (2016)."""

import numpy as np

from benchmarks.validation._cases import checked, detail, example
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series
from benchmarks.validation.frcm import CARBON, LEVELS
from stackopt.evaluators import estimates
from stackopt.evaluators._chimney.chain import evaluate
from stackopt.evaluators._chimney.repaired_hoops import cracking_moment
from stackopt.evaluators._codes import aci318_08, aci549_4r_13
from stackopt.evaluators._codes.aci307_08 import thermal, vortex, wind_speed
from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._core.checks import Check
from stackopt.evaluators._core.units import GRAVITY, MM, MPA, POUND, TONF

SHORT_TON = 2000.0 * POUND * GRAVITY
HEIGHT, SPEED = 60.96, 39.1 * 1.15**0.5
PLACES, Z = list(LEVELS), array([0.0, 11.43, 22.86, 34.29, 45.72, 57.15])
WALL = array([level[1] for level in LEVELS.values()])
PLIES = array([1, 1, 1, 2, 2, 0])
HOT_FC, HOT_FY = 26.09 * MPA, 198.95 * MPA
HOOPS = array([831e-6] * 3 + [468e-6] * 3)
HER_HOOPS = array([0.0053, 0.0052, 0.0049, 0.0081, 0.0096, 0.0049]) * WALL  # taken from the vertical bars

_GROUTED = {"repairs": [{"bottom": "0 m", "top": "100 %", "grout": True}]}
_WRAPPED = {
    "repairs": [
        {"bottom": low, "top": high, "grout": True, "frcm": "carbon", "vertical_plies": n, "hoop_plies": n}
        for low, high, n in (("0 m", "29.72 m", 1), ("29.72 m", "46 m", 2))
    ]
}
_COLD = {"thermal.wall_gradient": "0 K"}
_METRIC_VC = "The source has the metric 0.17 √f'c; the 2 √f'c in psi that stackopt uses is 0.166."


def _round_hoops(spacing: float = 0.1524) -> dict[str, str]:
    """The source takes bars as round, at their nominal diameter."""
    return {f"reinforcement[{n}].hoop_central": f"{12.7 if n < 4 else 9.53} mm @ {spacing} m" for n in range(1, 7)}


def _checks(changes: dict) -> dict[str, Check]:
    return {check.name: check for check in evaluate(example("ventanas", changes)._design).findings.checks}


def _at_levels(check: Check, part: Real, combination: str | None = None) -> Array:
    """Just above each of the source's levels."""
    row = check.combinations.index(combination) if combination else 0
    return check.at(part, 0)[row, np.searchsorted(check.z, Z + 1e-6) - 1]


def _wind() -> tuple[list[Row], list[Row]]:
    shaft = estimates.Shaft(  # she enters the outer diameter for the mean one, and the thickest wall for the base's
        height=HEIGHT,
        base_diameter=7.62 + 0.3048,
        top_diameter=4.5568,
        base_thickness=0.3048,
        top_thickness=0.1524,
        modulus=33128e6,
        unit_weight=2500.0 * GRAVITY,
    )
    period = estimates.period(shaft, "aci307-08")
    # The chain uses its own modal period, so the modulus is scaled until that is the formula's.
    stiffer = 33128.0 * (checked("ventanas").periods[0] / period) ** 2
    result = checked("ventanas", {"concrete.modulus": f"{stiffer} MPa", "wind.period_margin": 0.0})
    mean, along = detail(result, "mean along-wind base moment"), result.actions["wind_along"]["moment"][0]
    critical, at_top = detail(result, "critical speed of mode 1"), 3.0 * (along - mean) / HEIGHT**2
    at_50 = wind_speed.DRAG * 5.12 * wind_speed.mean_pressure(wind_speed.mean_speed(50.0, SPEED))
    gust = wind_speed.gust_factor(0.518, wind_speed.mean_speed(wind_speed.REFERENCE_HEIGHT, SPEED), HEIGHT)
    top_third = 5.08
    tons = "The source takes the density in short tons."
    arm = "The source takes a lever arm of 1.5 z."
    published = [
        Row("Mean wind speed at the top", "m/s", 36.1, wind_speed.mean_speed(HEIGHT, SPEED), 0.005),
        Row("Mean wind load at 50 m", "N/m", 2371.0, at_50, 0.005),
        Row("Gust factor, at her period", "", 0.956, gust, 0.005),
        Row("Strouhal number", "", 0.211, vortex.strouhal_number(HEIGHT, top_third), 0.005),
        Row("Critical speed, at her period", "m/s", 46.4, vortex.critical_speed(1, 0.518, HEIGHT, top_third), 0.005),
        Row("Period by ACI 307's formula, on her dimensions", "s", 0.518, period, 0.005, tons),
        Row("Mean along-wind base moment", "tf·m", 816.0 * SHORT_TON / TONF, mean / TONF, 0.005, arm),
    ]
    return published, [
        Row("Period by ACI 307's formula, on her dimensions", "s", 0.54409, period, 0.005),
        Row("Mean along-wind base moment", "tf·m", 493.51, mean / TONF, 0.005),
        Row("Fluctuating load at the top, at that period", "N/m", 3795.3, at_top, 0.005),
        Row("1.6 W along-wind base moment, at that period", "tf·m", 1556.6, 1.6 * along / TONF),
        Row("Critical speed, at that period", "m/s", 44.196, critical, 0.005),
    ]


def _ring_bending() -> tuple[list[Row], list[Row]]:
    # A study takes no fy below 200 MPa, so the hoops are spread to give the same force.
    hot = {"concrete.strength": f"{HOT_FC} Pa", "rebar.yield_strength": "200 MPa", **_COLD}
    hot |= _round_hoops(0.1524 * 200.0 * MPA / HOT_FY)
    found, grouted = _checks(hot), _checks(hot | _GROUTED)
    outer, inner = (_at_levels(check, check.demand) for check in (found["shell.hoop_outer"], found["shell.hoop_inner"]))
    strength = _at_levels(grouted["shell.hoop_outer"], grouted["shell.hoop_outer"].capacity)
    plain = _at_levels(found["shell.hoop_inner"], found["shell.hoop_inner"].capacity) / 0.6  # less its φ
    cracking = np.where(Z < 40.0, plain, cracking_moment(HOT_FC, WALL))  # above, she takes the whole wall

    ec = 33128e6 * (HOT_FC / (31 * MPA)) ** 0.5
    parts = (HER_HOOPS, WALL / 2.0, WALL, PLIES * CARBON[0] * CARBON[1], CARBON[2], 0.0, HOT_FC, ec, HOT_FY, 200e9)
    strip = aci549_4r_13.strip_strength(aci549_4r_13.Strip._make(map(array, parts)))
    wrapped, bare = (
        strip.steel_moment + strip.fabric_moment,
        aci318_08.strip_moment(HER_HOOPS, WALL / 2, HOT_FC, HOT_FY),
    )
    tons = "short tf·m/m"

    ratios = np.append(HOOPS / WALL, HOOPS[0] / 0.1826)  # the densest, at 33.2 m, just below a change of bars
    stresses = thermal.stresses(72.375 * 1.2e-5 / thermal.EXPANSION, ratios, 0.0, 0.5, 33128e6, 200e9)
    fc, fy = thermal.hoop_strengths(31 * MPA, 280 * MPA, stresses, 1.2)
    unfactored = 1.4 * SHORT_TON
    published = [
        Row("Least hot f'c, hoop", "MPa", 26.09, fc.min() / MPA, 0.005),
        Row("Least hot fy, hoop", "MPa", 198.95, fy.min() / MPA, 0.005),
        series("Ring moment, outer face", tons, PLACES[1:5], [0.43, 0.41, 0.37, 0.32], outer[1:5] / unfactored, 0.025),
        series("Ring moment, inner face", tons, PLACES[1:5], [0.49, 0.48, 0.43, 0.37], inner[1:5] / unfactored, 0.025),
        (
            series(
                "Cracking moment, printed to one decimal",
                tons,
                PLACES,
                [1.2, 1.4, 0.8, 0.5, 1.4, 1.4],
                cracking / SHORT_TON,
                0.07,
            )
        ),
        (
            series(
                "Hoop φMn with her hoops and plies, likewise",
                tons,
                PLACES,
                [4.0, 4.6, 2.5, 2.4, 2.1, 1.1],
                0.9 * np.where(PLIES > 0, wrapped, bare) / SHORT_TON,
                0.03,
            )
        ),
        Row("Hoop Mn at 0 m, with her hoops and one ply", "kN·m/m", 39.2, wrapped[0] / 1e3, 0.005),
        Row("Its neutral axis", "mm", 21.5, strip.neutral_axis[0] / MM),
    ]
    as_built, hers = [20.232, 22.122, 16.691, 7.2737, 6.2095, 6.2095], [3.9656, 4.6347, 2.533, 2.3896, 2.0505, 1.0949]
    return published, [
        series("Hoop φMn, grouted", "kN·m/m", PLACES, as_built, strength / 1e3),
        series("Hoop φMn with her hoops, no plies", tons, PLACES, hers, 0.9 * bare / SHORT_TON),
        Row("Ring moment at 57 m, outer face", tons, 0.39182, outer[5] / unfactored),
        Row("Ring moment at 57 m, inner face", tons, 0.44987, inner[5] / unfactored),
        Row("1.4 W ring moment at 34 m, inner face", "kN·m/m", 5.3272, inner[3] / 1e3),
        Row("Cracking moment over that", "", 0.78304, plain[3] / inner[3], 0.02),
    ]


def _shear() -> tuple[list[Row], list[Row]]:
    found, repaired = (_checks(_round_hoops() | _COLD | more)["shell.shear"] for more in ({}, _WRAPPED))

    def of(check: Check, part: Real) -> Array:
        return _at_levels(check, part, "1.2D + 1.2T + 1.4E") / TONF

    steel = of(repaired, repaired.values["Ah"].value * repaired.values["fy"].value)[1]
    fabric = of(repaired, repaired.values["vf"].value)[1]
    concrete = aci318_08.concrete_shear_stress(31 * MPA, 55.5 * TONF / WALL[1]) * WALL[1] / TONF
    damaged, whole = of(found, found.capacity), of(repaired, repaired.capacity)[:5]
    flow = of(found, found.demand) / of(found, found.values["Vu"].value) * [159.3, 141.5, 106.0, 78.6, 60.9, 28.2]
    shells = "Hers come from shell elements; ours is the peak of a thin tube."
    axial = "Her shell model's axial forces are not printed. " + _METRIC_VC
    published = [
        Row("Shear at 11 m: Vc, under her axial force", "tf/m", 33.2, concrete, 0.005, _METRIC_VC),
        Row("Shear at 11 m: Vs", "tf/m", 23.7, steel, 0.005),
        Row("Shear at 11 m: Vf", "kgf/m", 10.4, 1e3 * fabric, 0.005, "The source discounts the mesh's openings twice."),
        Row("Shear at 11 m: φVn", "tf/m", 42.7, 0.75 * (concrete + steel + fabric), 0.005, _METRIC_VC),
        series("Shear flow, under her Vu", "tf/m", PLACES, [12.6, 11.5, 9.2, 7.5, 6.6, 3.9], flow, 0.2, shells),
        series("φVn, damaged", "tf/m", PLACES, [13.3, 13.7, 10.6, 8.1, 6.5, 5.7], damaged, 0.12, axial),
        series("φVn, repaired", "tf/m", PLACES[:5], [41.3, 42.7, 36.8, 24.6, 22.0], whole, 0.1, axial),
    ]
    # With the metric coefficient, to leave nothing else between the two.
    metric = 0.17 * np.sqrt(31.0) * MPA / aci318_08.concrete_shear_stress(31 * MPA)
    by_concrete = 0.75 * of(repaired, repaired.values["vc"].value)[:5] * WALL[:5]
    whole = whole + (metric - 1.0) * by_concrete
    tail = "with Vc scaled to the metric 0.17 √f'c"
    return published, [
        series("Shear flow, under her Vu", "tf/m", PLACES, [13.815, 13.358, 10.805, 8.736, 7.4821, 3.894], flow),
        Row("Shear at 11 m: Vc, her axial force, " + tail, "tf/m", 33.171, concrete * metric, 0.005),
        Row("Shear at 11 m: φVn, likewise", "tf/m", 42.686, 0.75 * (concrete * metric + steel + fabric), 0.005),
        Row("Shear at 11 m: Vf", "kgf/m", 41.46, 1e3 * fabric, 0.005),
        series(
            f"φVn, damaged, {tail}", "tf/m", PLACES, [12.332, 12.737, 9.592, 7.2532, 5.9974, 5.6431], damaged * metric
        ),
        series(f"φVn, repaired, {tail}", "tf/m", PLACES[:5], [40.388, 41.689, 35.874, 23.779, 21.551], whole),
    ]


def tables() -> list[Table]:
    published, recomputed = (
        [*wind, *ring, *shear] for wind, ring, shear in zip(_wind(), _ring_bending(), _shear(), strict=True)
    )
    return [
        Table(
            PUBLISHED,
            "Martínez Salazar (2016): Ventanas in wind, ring bending and shear",
            'Her ring moments are unfactored and in short tons. "Her hoops" are the ratios of her Table 7-9, which '
            "come from the vertical bars by mistake; those rows test the strip alone.",
            published,
        ),
        Table(
            RECOMPUTED,
            "Ventanas in wind, ring bending and shear, corrected",
            "The `ventanas` example, with bars taken as round. Ring bending is at f'c 26.09 MPa and fy 198.95 MPa.",
            recomputed,
        ),
    ]
