"""CFE wind and earthquake on the Puerto Libertad chimney of Granados Soto."""

from dataclasses import replace

import numpy as np

from benchmarks.validation._cases import checked, detail, example, lumped_stack
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series
from stackopt.evaluators import estimates
from stackopt.evaluators._codes.cfe import interaction, spectrum, vortex
from stackopt.evaluators._codes.cfe import wind_pressure as wind
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import GRAVITY, KGF_CM2, TONF
from stackopt.evaluators._mechanics.mesh import Mesh

UNCONFIRMED = [
    "CFE wind 2008: drag between 4 and 10 m²/s, Kre above 30 diameters, the peak factor of vortex shedding, SRSS "
    "of the full along-wind and across-wind effects, and EN 1991-1-4 Annex E for the higher modes.",
    "CFE seismic 2015: the spectrum off its plateau, the importance factor, ρ and Acd on horizontal forces, and the "
    "vertical stiffness of a pile between 15 and 50 diameters long.",
]

PERIOD, WEIGHT = 1.062, 687.541  # s and tf, as the thesis adopts them
TF = 9810.0  # its tonne-force [N]
MIDDLES = np.arange(58.0, 0.0, -4.0)  # its segments, from the top down
PLACES = [f"{z:g} m" for z in MIDDLES]
WEIGHTS = array([
    19.813, 23.916, 26.899, 30.05, 33.371, 36.86, 40.519, 44.346, 48.342, 52.507, 56.841, 61.343, 66.015, 70.856,
    75.865,
])  # fmt: skip
NODE_MASSES = array([
    1010.16, 2299.42, 2594.96, 2907.73, 3237.72, 3584.93, 3949.37, 4331.02, 4729.9, 5146.0, 5579.32, 6029.87, 6497.64,
    6982.63, 7484.84,
])  # fmt: skip
DRAG_FORCES = [
    10708.11, 10996.8, 11242.1, 11440.96, 11589.57, 11683.12, 11715.44, 11678.48, 11561.46, 11349.38, 11020.4,
    10540.54, 9851.56, 9533.33, 9805.66,
]  # fmt: skip
VERTICAL_FORCES = [
    42.624, 47.903, 49.887, 51.273, 51.988, 51.955, 51.1, 49.347, 46.621, 42.847, 37.951, 31.855, 24.487, 15.769,
    5.628,
]  # fmt: skip
STATIC_SHEARS = [
    109.164, 148.355, 189.17, 231.119, 273.653, 316.16, 357.967, 398.34, 436.482, 471.538, 502.587, 528.649, 548.683,
    561.585, 566.189,
]  # fmt: skip
MODAL_SHEARS = [
    35.8467, 89.4288, 130.41, 162.082, 188.424, 210.167, 223.637, 255.553, 291.043, 321.483, 353.306, 381.491,
    404.597, 420.914, 429.629,
]  # fmt: skip
MODAL_MOMENTS = [
    143.387, 493.51, 997.938, 1614.16, 2309.77, 3059.93, 3858.73, 4724.71, 5584.88, 6451.98, 7379.4, 8730.27, 10173.1,
    11752.7, 13413.2,
]  # fmt: skip

_MASS_SLIP = "The thesis divides the mass by g twice, and misplaces a power in the peak factor."
_ROCKING_SLIP = "The thesis drops the factor 1.7, and the floor Tb, of its own rocking spectrum."
_OUR_MODEL = "Our period is 1.049 s, not 1.062 s, since the beam has no shear deformation."


def _shell(z):
    return 5.0 - 0.04 * z, 0.5 - 0.005 * z


def _stack(levels, weights, elements):
    mesh = Mesh.of(60.0, elements)
    return lumped_stack(mesh, list(zip(levels, weights, strict=True)), *_shell(mesh.z), 242487.11e4 * 9.81, 15)


def _wind_rows(code) -> tuple[list[Row], list[Row]]:
    terrain, air = wind.TERRAINS[code.terrain], wind.air_factor(code.altitude, code.air_temperature)
    top, mean = wind.gust_speed(60.0, code.speed, terrain), wind.mean_speed(36.0, code.speed, terrain)
    pressure, width = (
        wind.velocity_pressure(wind.gust_speed(MIDDLES + 2.0, code.speed, terrain), air),
        _shell(MIDDLES)[0],
    )
    drag = (
        wind.drag_coefficient(width, top, code.roughness) * wind.slenderness_factor(60.0 / 3.8) * pressure * width * 4.0
    )
    gust = wind.amplification(60.0, 3.8, PERIOD, code.damping, level=36.0, speed=mean, terrain=terrain)
    shape, turbulence = (MIDDLES / 60.0) ** 2, wind.turbulence_intensity(60.0, terrain)
    mass = 1000.0 * WEIGHTS @ shape**2 / (4.0 * (shape**2).sum())

    def shed(diameter):
        sway = vortex.shedding(60.0, diameter, PERIOD, mass=mass, damping=code.damping, turbulence=turbulence)
        return sway, (2.0 * np.pi / PERIOD) ** 2 * 1000.0 * WEIGHTS * shape * sway.amplitude / TF

    (sway, forces), (push, pull) = shed(3.8), wind.net_ring_coefficients(60.0 / 3.8)
    printed = [
        Row("Air factor G", "", 0.9624, air, 0.001),
        Row("VD at the top", "km/h", 187.89, top * 3.6, 0.001),
        Row("qz at the top", "Pa", 1596.78, pressure[0], 0.001),
        series("Static drag", "N", PLACES, DRAG_FORCES, drag, 0.001),
        Row("Mean speed at 0.6 H", "m/s", 26.435, mean, 0.001),
        Row("Turbulence length L", "m", 95.094, gust.length, 0.001),
        Row("Background B²", "", 0.5131, gust.background, 0.001),
        Row("Resonance R²", "", 0.5441, gust.resonance, 0.001),
        Row("Peak factor kp", "", 3.6386, gust.peak, 0.001),
        Row("Amplification FAD", "", 1.0465, gust.factor, 0.001),
        Row("Along-wind base shear", "tf", 17.572, drag.sum() * gust.factor / TF, 0.001),
        Row("Along-wind base moment", "tf·m", 539.171, drag @ MIDDLES * gust.factor / TF, 0.001),
        Row("Critical speed", "m/s", 17.891, vortex.critical_speed(3.8, PERIOD), 0.001),
        Row("Aerodynamic damping Ka", "", 0.25, sway.aerodynamic, 0.001),
        Row("Across-wind amplitude", "m", 0.3323, sway.amplitude, reason=_MASS_SLIP),
        Row("Across-wind base moment", "tf·m", 778.743, forces @ MIDDLES, reason=_MASS_SLIP),
        Row("Least Cpc", "", -1.4524, wind.ring_coefficient(np.radians(82.324)), 0.001),
        Row("Greatest local pressure over qz", "", 0.85, push, reason="The thesis omits its own inner suction, Cpi."),
    ]
    corrected = [
        Row("Equivalent mass", "kg/m", 6740.89, mass, 0.001),
        Row("Across-wind deviation σ", "m", 0.00649022, sway.deviation, 0.002),
        Row("Across-wind peak factor", "", 4.0799, sway.peak, 0.002),
        Row("Across-wind amplitude", "m", 0.0264795, sway.amplitude, 0.002),
        Row("Across-wind base shear", "tf", 14.8036, forces.sum(), 0.002),
        Row("Across-wind base moment", "tf·m", 608.734, forces @ MIDDLES, 0.002),
        Row("The same, with the top diameter", "tf·m", 158.356, shed(2.6)[1] @ MIDDLES, 0.002),
        Row("Greatest local pressure over qz", "", 2.16943, push, 0.001),
        Row("Least local pressure over qz", "", -1.37975, pull, 0.001),
    ]
    return printed, corrected


def _seismic_rows(code) -> tuple[list[Row], list[Row]]:
    shape, (ordinate, rocking) = code.shape, code.ordinates(array(PERIOD), code.damping)
    shares = _stack(MIDDLES, WEIGHTS, 30).by_weight_and_height.at_stations[0, -2::-2]
    spread, top = spectrum.static_shears(ordinate, rocking, WEIGHT, 60.0)
    forces = shares * spread + top * (MIDDLES == 58.0)
    moment = forces @ MIDDLES * spectrum.overturning_factor(array(0.0), 60.0)
    acd = spectrum.degradation(PERIOD, 0.7)
    vertical = spectrum.vertical_ordinate(ordinate * acd / code.redundancy, code.rock_acceleration, 0.05)
    theta = shape.rocking(PERIOD, code.damping, code.shear_wave_speed)
    nodes = _stack(MIDDLES + 2.0, NODE_MASSES * 9.81 * GRAVITY, 15)
    modal = replace(code, method="modal", soil=None).action(nodes, Findings())
    periods = (0.1, 0.2, 1.4, 2.0, 3.0)
    printed = [
        Row("Ground acceleration a0", "cm/s²", 375.98, shape.a0 * 100.0, 0.001),
        Row("Plateau c", "cm/s²", 1299.24, shape.c * 100.0, 0.001),
        Row("Spectral ordinate", "g", 1.6667, shape.ordinate(PERIOD, code.damping), 0.001),
        Row("Q'", "", 1.851, shape.ductility(PERIOD, code.damping, code.ductility), 0.001),
        Row("Reduced ordinate", "g", 0.7204, ordinate, 0.001),
        Row("Force at the top", "tf", 74.291, top, 0.001),
        Row("Rocking ordinate", "g/m", 0.02465, theta, reason=_ROCKING_SLIP),
        Row("Static base shear", "tf", 539.214, forces.sum(), reason=_ROCKING_SLIP),
        Row("Static base moment", "tf·m", 15365.626, moment, reason=_ROCKING_SLIP),
        Row("Degradation Acd", "", 0.8057, acd, 0.001),
        series("Vertical force", "tf", PLACES, VERTICAL_FORCES, shares * vertical * WEIGHT, 0.001),
        Row(
            "Modal base shear",
            "tf",
            290.973,
            modal.shear[0, 0] / TONF,
            reason="The thesis takes one ordinate for all modes, and SRSS, against its own statement of the method.",
        ),
    ]
    corrected = [
        series(
            "Elastic spectrum",
            "g",
            [f"{period:g} s" for period in periods],
            [1.02497, 1.66668, 1.66668, 1.31397, 0.54091],
            shape.ordinate(array(periods), code.damping),
            0.001,
        ),
        Row("Rocking ordinate", "g/m", 0.0317902, theta, 0.001),
        series("Static shear", "tf", PLACES, STATIC_SHEARS, forces.cumsum(), 0.001),
        Row("Static base moment", "tf·m", 16069.6, moment, 0.001),
        series(
            "Period", "s", ["mode 1", "mode 2", "mode 3"], [1.05179, 0.250569, 0.101576], nodes.modes.periods[:3, 0, 0]
        ),
        series("Modal shear", "tf", PLACES, MODAL_SHEARS, modal.shear[0, -2::-1] / TONF),
        series("Modal moment", "tf·m", PLACES, MODAL_MOMENTS, modal.moment[0, -2::-1] / TONF),
    ]
    return printed, corrected


def _interaction_rows(code, footing) -> list[Row]:
    stratum = interaction.Stratum(code.soil, code.stratum_depth, code.shear_wave_speed)
    apart = stratum._replace(soil=replace(code.soil, pile_group_effect=False))
    sway, rocking = interaction.group_factors(footing, footing.piles, stratum, 2.0 * np.pi / PERIOD)
    rows = [
        Row("T Hs / (Ts He)", "", 1.321, interaction.stiffness_ratio(PERIOD, 60.0, stratum.speed), 0.001),
        series(
            "Stiffness of one pile",
            "tf, m",
            ["sway", "vertical", "rocking"],
            [49819.57, 291241.76, 106372.12],
            array(interaction.pile_stiffnesses(footing.piles, stratum)) / TONF,
            0.001,
        ),
        Row("Group factor, sway", "", 2.99658, sway.item(), 0.002),
        Row("Group factor, rocking", "m²", 146.9332, rocking.item(), 0.002),
    ]
    for name, base, soil, printed in (
        ("mat and pile group", footing, stratum, (449664.218, 60448173.155, 1.089, 0.0288)),
        ("mat and lone piles", footing, apart, (1097506.971, 72244580.864, 1.084, 0.0287)),
        ("mat alone", replace(footing, piles=None), stratum, (300431.076, 15611641.484, 1.160, 0.0312)),
    ):
        mode = interaction.flexible_mode(base, soil, period=PERIOD, damping=0.03, weight=WEIGHT * TONF, height=60.0)
        rows += [
            Row(f"Sway stiffness, {name}", "tf/m", printed[0], mode.sway.item() / TONF, 0.002),
            Row(f"Rocking stiffness, {name}", "tf·m/rad", printed[1], mode.rocking.item() / TONF, 0.002),
            Row(f"Period, {name}", "s", printed[2], mode.period.item(), 0.001),
            Row(f"Damping, {name}", "", printed[3], mode.damping.item(), 0.005),
        ]
    return rows


def _estimate_rows() -> list[Row]:
    shaft = estimates.Shaft(
        height=60.0,
        base_diameter=5.0,
        top_diameter=2.6,
        base_thickness=0.5,
        top_thickness=0.2,
        modulus=242487.11 * KGF_CM2,
        unit_weight=2.4 * TONF,
        added_weight=(90.93 + 26.6) * TONF,
    )
    ring = {"radius": 2.215, "thickness": 0.49, "steel_ratio": 0.0487615, "half_angle": 0.5 / 2.215}
    moment = estimates.granados_moment(1792.01 * TONF, fc=300 * KGF_CM2, fy=4200 * KGF_CM2, **ring)
    return [
        Row("Period, cfe-cone", "s", 1.121, estimates.period(shaft, "cfe-cone"), 0.001),
        Row(
            "Period, cfe-prism",
            "s",
            1.273,
            estimates.period(shaft, "cfe-prism"),
            reason="The thesis takes the section at 16 m for that at H/3. With the right one it gives 1.378 s.",
        ),
        Row("Period, cfe-deflection", "s", 1.062, estimates.period(shaft, "cfe-deflection"), 0.001),
        Row("Period, cfe-taper", "s", 0.975, estimates.period(shaft, "cfe-taper"), 0.001),
        Row("Mn of the base, approximate section", "tf·m", 26501.2, moment / TONF, 0.001),
    ]


def _whole_chain() -> list[Table]:
    result, modal = checked("puerto-libertad"), checked("puerto-libertad", {"seismic.method": "modal"})

    def base(action: str, effect: str, of=result) -> float:
        return of.actions[action][effect][0] / TONF

    lower = "The thesis takes each segment's pressure at its top; ours varies along the height."
    at_tops = "The thesis gives each segment's weight the sway of its top, 2 m above its centroid."
    p_delta = next(record for record in result.checks if record.name == "seismic.p_delta")
    title, note = "`stackopt check` of puerto-libertad", "The bundled example, on our own mesh and with our own period."
    printed = [
        Row("Weight", "tf", WEIGHT, result.weight / TONF),
        Row("First period, by SAP2000", "s", 1.061, result.periods[0], reason="Ours has no shear deformation."),
        Row("Along-wind base moment", "tf·m", 539.171, base("wind_along", "moment"), reason=lower),
        Row("Vertical ordinate", "g", 0.8745, detail(result, "vertical ordinate (g)")),
        Row("P-Δ ratio", "", 0.025, 0.1 * p_delta.utilisation, reason=at_tops),
        Row("Period on the soil", "s", 1.089, detail(result, "period on the soil"), reason=_OUR_MODEL),
    ]
    at_top = "The period, and the top force at 60 m, where the thesis's 15 segments put it at 58 m."
    corrected = [
        Row("Across-wind base moment", "tf·m", 608.734, base("wind_across", "moment"), 0.03, _OUR_MODEL),
        Row("Static base shear", "tf", 566.189, base("seismic", "shear")),
        Row("Static base moment", "tf·m", 16069.6, base("seismic", "moment"), 0.02, at_top),
        Row(
            "Sway of the top, times Q R",
            "m",
            2.13426,
            result.actions["seismic"]["deflection"],
            0.02,
            "Ours adds the tilt on the soil.",
        ),
        Row("Modal base shear", "tf", 429.629, base("seismic", "shear", modal), 0.02),
        Row("Modal base moment", "tf·m", 13413.2, base("seismic", "moment", modal), 0.02),
    ]
    return [Table(PUBLISHED, f"Granados Soto: {title}", note, printed), Table(RECOMPUTED, title, note, corrected)]


def tables() -> list[Table]:
    design = example("puerto-libertad")._design
    (wind_printed, wind_corrected), (printed, corrected) = _wind_rows(design.wind), _seismic_rows(design.seismic)
    note = "Our functions are given the thesis's 15 segments and its period of 1.062 s."
    return [
        Table(PUBLISHED, "Granados Soto: CFE wind", note, wind_printed),
        Table(PUBLISHED, "Granados Soto: CFE earthquake", note, printed),
        Table(
            PUBLISHED,
            "Granados Soto: soil-structure interaction",
            "A 12 m square mat on 16 piles, in a stratum 35 m deep.",
            _interaction_rows(design.seismic, design.foundation),
        ),
        Table(PUBLISHED, "Granados Soto: hand estimates", "From `stackopt.evaluators.estimates`.", _estimate_rows()),
        Table(RECOMPUTED, "CFE wind, corrected", note, wind_corrected),
        Table(RECOMPUTED, "CFE earthquake, corrected", f"{note} The modal rows have its 15 masses.", corrected),
        *_whole_chain(),
    ]
