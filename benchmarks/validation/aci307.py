"""ACI 307-08: the two worked examples' resistances, and the transcription of the wind formulas."""

import numpy as np

from benchmarks.validation._cases import checked, detail, published_figures, study
from benchmarks.validation._rows import RECOMPUTED, Row, Table
from stackopt import check
from stackopt.evaluators._codes.aci307_08 import vortex, wind_speed
from stackopt.evaluators._core.units import FOOT, KIP, LBF, MPH

UNCONFIRMED = [
    "**ACI 307-08 across-wind, the chief one:** the moment, its damping, its fall above the design speed, its "
    "combination with along-wind, the second mode, the limit on taper and the interference factor. Only the Strouhal "
    "number, the critical speed and the window of speeds are confirmed. No published example tests the rest.",
    "ACI 307-08 along-wind: the 50 ft cap on the zone of higher drag, and dividing a strength-level speed by √1.6.",
    "ACI 307-08 earthquake: scaling by IE/R, one horizontal direction at a time, and no vertical component.",
    "ACI 318-08: shear, punching, the cap on axial load, laps, hooks, and the rules for a piled cap.",
]


def _wind() -> Table:
    height, reference, diameter = 500.0 * FOOT, np.sqrt(1.15) * 90.0 * MPH, 30.0 * FOOT
    low, mean = (wind_speed.mean_speed(z, reference) for z in (33.0 * FOOT, vortex.critical_height(height)))
    critical = vortex.critical_speed(1, 1.6, height, diameter)
    speeds = np.linspace(*vortex.WINDOW, 801) * mean
    across = vortex.base_moment(
        1, speeds, critical=critical, mean=mean, height=height, diameter=diameter, weight=9500.0 * LBF / FOOT
    )
    ends = [{"z": z, "outer_diameter": d, "thickness": "12 in"} for z, d in (("0 %", "40 ft"), ("100 %", "28 ft"))]
    tall = {
        "shell": {"height": "500 ft", "stations": ends},
        "concrete": {"strength": "4000 psi"},
        "rebar": {"yield_strength": "60 ksi"},
        "wind": {"speed": "90 mph"},
    }
    along = detail(check(study(tall)), "mean along-wind base moment")
    guatemala = checked("guatemala-46m").actions["wind_along"]["moment"][0]
    return Table(
        RECOMPUTED,
        "ACI 307-08 wind",
        "A 500 ft shell, 40 to 28 ft across, with V = 90 mph, I = 1.15, T1 = 1.6 s and 9,500 lb/ft in its top third. "
        "This checks the transcription of the formulas, not the formulas.",
        [
            Row("Mean speed at 33 ft", "ft/s", 92.22, low / FOOT, 0.001),
            Row("Mean speed at 5/6 of the height", "ft/s", 136.28, mean / FOOT, 0.001),
            Row("Mean along-wind base moment", "kip·ft", 53849, along / (KIP * FOOT), 0.002),
            Row("Gust factor Gw'", "", 0.8345, wind_speed.gust_factor(1.6, low, height), 0.001),
            Row("Strouhal number", "", 0.2281, vortex.strouhal_number(height, diameter), 0.001),
            Row("Critical speed", "ft/s", 82.19, critical / FOOT, 0.001),
            Row("Lift coefficient", "", 0.1402, vortex.lift_coefficient(height, diameter), 0.001),
            Row("Greatest across-wind base moment", "kip·ft", 99550, across.max() / (KIP * FOOT), 0.002),
            Row(
                "Along-wind base moment of guatemala-46m",
                "kip·ft",
                1065.6,
                guatemala / (KIP * FOOT),
                reason="Our gust factor takes the beam's period, 1.04 s, where the formula gives 0.98 s.",
            ),
        ],
    )


def tables() -> list[Table]:
    return [
        *published_figures(
            "barreno_2014",
            "weight, strength, temperature, corbels and footing",
            "A 151 ft brick-lined chimney to ACI 307-08 (Universidad de San Carlos de Guatemala). Our functions are "
            "given his ten segments and his conventions.",
        ),
        *published_figures(
            "granados_soto",
            "strength and temperature",
            "The 60 m chimney at Puerto Libertad, from *Avances en el análisis y diseño de chimeneas industriales*. "
            "Our functions are given its 15 sections and its printed loads.",
        ),
        _wind(),
    ]
