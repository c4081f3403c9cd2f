"""Steel stacks and flare towers."""

import tomllib
from collections.abc import Mapping
from typing import Any

import numpy as np

import stackopt
from benchmarks.validation._rows import PROGRAM, PUBLISHED, RECOMPUTED, Row, Table
from stackopt.evaluators._codes import cte, en1993_1_1, en1993_1_6, en1993_1_9, en1993_3_1, steel_sections
from stackopt.evaluators._codes.en1991_1_4 import cylinder, vortex
from stackopt.evaluators._codes.en1991_1_4.profile import TERRAINS, Profile
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import GRAVITY, MM, MPA, STEEL_DENSITY
from stackopt.studies._examples import example_texts
from stackopt.studies._reading.document import with_value
from stackopt.studies._study import study_from

UNCONFIRMED = [
    module.UNCONFIRMED for module in (vortex, en1993_1_1, en1993_1_6, en1993_1_9, en1993_3_1, cte, steel_sections)
]

INITIAL = ("CHS 60.3x2.6", "CHS 42.4x2.6", "UPN 120", "UPN 120", "UPN 100")
RESIZED = ("CHS 76.1x3.2", "CHS 76.1x3.2", "CHS 76.1x2.6", "IPE 100", "UPN 140")
# cf0 ψλ towards −y and +x. For +x the thesis counts an edge-on face, so its area over the true one is a third factor.
CHARTS = {INITIAL: (1.45 * 0.98, 1.30 * 0.97 * 1.233), RESIZED: (1.45 * 0.97, 1.30 * 0.96 * 1.180)}

# Height and diameter [m], frequency [Hz], mass [kg/m], logarithmic decrement, and the measured y/d
MEASURED = {
    "TNO": (60, 1.58, 0.50, 233, 0.015, 0.250),
    "Himmelev": (45, 1.26, 0.642, 341, 0.048, 0.013),
    "Nykobing": (50, 2.20, 0.919, 945, 0.014, 0.016),
    "Skjern": (45, 1.10, 0.629, 258, 0.034, 0.025),
    "Brovst": (54, 2.20, 0.61, 834, 0.059, 0.012),
    "Thyboron": (64, 2.80, 0.578, 1085, 0.014, 0.035),
    "Aarhus, rare event": (56, 2.20, 0.62, 593, 0.030, 0.227),
    "Odense, rare event": (75, 2.40, 0.37, 490, 0.030, 0.417),
    "Herning, rare event": (56, 1.80, 0.49, 386, 0.025, 0.278),
    "Distillation column": (80, 3.96, 0.53, 5090, 0.016, 0.174),
    "Pirna": (60, 2.00, 0.802, 340, 0.012, 0.280),
    "Pirna, with damper": (60, 2.00, 0.770, 344, 0.125, 0.025),
    "RWTH 1": (28, 0.914, 1.72, 89, 0.015, 0.153),
    "Recklinghausen": (38, 1.016, 0.68, 230, 0.030, 0.073),
    "Example 1": (52, 2.00, 0.75, 340, 0.012, 0.250),
    "Thyssen": (120, 4.90, 0.49, 2418, 0.018, 0.122),
    "Example 3": (99, 4.25, 0.425, 3057, 0.012, 0.089),
    "RWTH 2": (29, 1.016, 1.30, 328, 0.017, 0.070),
    "Duisburg": (140, 6.00, 0.51, 1440, 0.030, 0.200),
    "Pittsburgh": (76.2, 2.62, 0.55, 535, 0.015, 0.290),
    "Cypern": (100, 6.00, 0.61, 1639, 0.042, 0.133),
    "Varberg": (35, 0.728, 0.52, 155, 0.030, 0.124),
    "Rusch 1984": (59.25, 2.85, 0.73, 1145, 0.034, 0.053),
    "Bouin": (35.5, 2.00, 0.78, 323, 0.014, 0.350),
}


def as_in_thesis(sections: tuple[str, ...]) -> dict[str, Any]:
    """The changes that give the bundled flare tower these sections, and the thesis's wind and factors."""
    leg, diagonal, ring, beam, spoke = sections
    directions = zip(("270 deg", "0 deg"), CHARTS[sections], strict=True)
    changes: dict[str, Any] = {
        "steel.partial_factor": 1.0,
        "wind": {
            "code": "given",
            "peak_pressure": "1.395 kPa",
            "riser_coefficient": 0.45 * 0.82,
            "directions": [{"towards": towards, "lattice_coefficient": cf} for towards, cf in directions],
        },
    }
    for panel in (1, 2, 3, 4):
        names = {"leg": leg, "diagonal": diagonal} | ({"ring": ring} if panel < 3 else {"ring": beam, "spoke": spoke})
        changes |= {f"tower.panels[{panel}].{kind}": name for kind, name in names.items()}
    return changes


def _tower(changes: Mapping[str, Any]) -> CheckResult:
    document = tomllib.loads(example_texts()["zaragoza-flare"])
    for key, value in changes.items():
        document = with_value(document, key, value)
    return stackopt.check(study_from(document, "zaragoza-flare.toml"))


def _worst(result: CheckResult, name: str) -> float:
    return max(record.utilisation for record in result.checks if record.name == name)


def _flare() -> list[Table]:
    first, second, site = _tower(as_in_thesis(INITIAL)), _tower(as_in_thesis(RESIZED)), _tower({})
    unsized = {key: "" for key in as_in_thesis(INITIAL) if key.startswith("tower.")}
    sized = _tower(as_in_thesis(INITIAL) | unsized | {"steel.sizing": "by-group"})
    drawings = "The thesis's drawings are lost, so the interior bars and the places of the loads are assumed."
    published = [
        Row("Initial tower: leg buckling", "", 1.79, _worst(first, "leg.buckling"), 0.05),
        Row("Initial tower: diagonal buckling", "", 4.38, _worst(first, "diagonal.buckling"), 0.05),
        Row("Resized tower: leg buckling", "", 0.95, _worst(second, "leg.buckling"), 0.05),
        Row("Resized tower: diagonal buckling", "", 0.85, _worst(second, "diagonal.buckling"), 0.05, drawings),
        Row("Initial tower: sway of the riser's top", "mm", 11.1, _worst(first, "tower.sway") * 32.4, 0.05, drawings),
        Row("Resized tower: lattice mass, from its sections", "kg", 1330.3, second.quantities["lattice_steel"]),
        Row(
            "Lattice mass with our sections, one for each group",
            "kg",
            1330.3,
            sized.quantities["lattice_steel"],
            reason="The thesis resizes once, by hand. Ours are the lightest found that pass under its loads.",
        ),
    ]
    detail = {name: float(value.value) for name, value in site._details.items()}
    recomputed = [
        Row("First frequency", "Hz", 2.957, 1.0 / site.periods[0], 0.05),
        Row("Critical speed", "m/s", 8.346, detail["critical speed of mode 1"], 0.05),
        Row("Scruton number", "", 35.7, detail["Scruton number of mode 1"], 0.05),
        Row("Cross-wind amplitude", "mm", 18.58, detail["vortex amplitude of mode 1"] / MM, 0.05),
        Row(
            "Structural factor",
            "",
            1.051,
            detail["structural factor cs·cd"],
            0.05,
            "We leave out aerodynamic damping for a tower, which is on the safe side.",
        ),
    ]
    return [
        Table(
            PUBLISHED,
            "Orós Palmero (2021): flare tower",
            "The bundled zaragoza-flare, under the thesis's own wind, chart readings and factors, with γM = 1.",
            published,
        ),
        Table(
            RECOMPUTED, "The same tower's dynamics", "Against a separate frame model with a Rayleigh mode.", recomputed
        ),
    ]


def _chimney() -> Table:
    wall = en1993_1_6.Cylinder(
        radius=0.707175, thickness=7.65 * MM, length=13.5, yield_strength=235 * MPA, modulus=210e9, fabrication="B"
    )
    added = (372.48 - steel_sections.tube_area(1.422, 7.65 * MM) * STEEL_DENSITY) * GRAVITY
    shell = {
        "height": "13.5 m",
        "diameter": "1422 mm",
        "corrosion_allowance": "0.35 mm",
        "added_weight": f"{added} N/m",
    }
    document = {
        "structure": "steel-stack",
        "shell": shell | {"courses": [{"top": "100 %", "plate": "8 mm"}]},
        "steel": {"yield_strength": "235 MPa", "detail_category": "71 MPa"},
    }
    frequency = 1.0 / stackopt.check(study_from(document, "chimney")).periods[0]
    rows = [
        Row("Critical meridional stress", "MPa", 824.6, float(wall.axial().critical) / MPA, 0.005),
        Row("Design meridional buckling stress", "MPa", 161.61, float(wall.axial().design) / MPA, 0.005),
        Row("Critical shear stress", "MPa", 125.76, float(wall.shear().critical) / MPA, 0.005),
        Row("Design shear buckling stress", "MPa", 69.31, float(wall.shear().design) / MPA, 0.005),
        Row("First frequency; theirs from one mass", "Hz", 6.5342, frequency, 0.03),
    ]
    note = "A manufacturer's checked calculation of 2025 (github.com/kyle93afc/staticcaluclation), to EN 1993-1-6."
    return Table(PROGRAM, "A 13.5 m steel chimney", note, rows)


def _cylinder() -> Table:
    pressure = Profile(45.0, TERRAINS["II"]).peak_pressure(22.0)
    force = float(cylinder.drag(pressure, 0.7, 0.2 * MM, cylinder.end_effect(22.0, 0.7))) * 22.0
    note = "EurocodeApplied's print-out for a galvanised cylinder, 0.7 m by 22 m, at 45 m/s in terrain II."
    return Table(PROGRAM, "EN 1991-1-4 force on a cylinder", note, [Row("Wind force", "kN", 37.765, force / 1e3)])


def predicted_amplitude(height: float, diameter: float, frequency: float, mass: float, decrement: float) -> float:
    """y/d, in a wind that reaches the critical speed."""
    found = vortex.shedding(
        width=diameter, length=height, frequency=frequency, mass=mass, log_decrement=decrement, mean_speed=np.inf
    )
    return float(found.amplitude) / diameter


def _amplitudes() -> Table:
    rows = []
    for name, (*stack, measured) in MEASURED.items():
        ours = predicted_amplitude(*stack)
        rows.append(Row(f"{name}: y/d", "", measured, ours, 0.1, f"The method's scatter: {ours / measured:.2f} times."))
    ratios = np.array([row.ours / row.theirs for row in rows])
    note = (
        "Full-scale stacks of constant diameter, collected by Lupi, Niemann and Höffer (2017) and taken from "
        "github.com/EricS98/VIV-Time-Domain-Simulation-Tool, against EN 1991-1-4 Annex E, approach 1. The frequency is "
        f"an input. Predicted over measured runs from {ratios.min():.2f} to {ratios.max():.1f}; "
        f"{np.count_nonzero((ratios >= 0.5) & (ratios <= 2.0))} of {ratios.size} are within a factor of 2, and "
        f"{np.count_nonzero(ratios < 1.0)} are under-predicted. This shows the scatter, and is no pass or fail."
    )
    return Table(PUBLISHED, "Measured cross-wind amplitudes", note, rows)


def tables() -> list[Table]:
    return [*_flare(), _chimney(), _cylinder(), _amplitudes()]
