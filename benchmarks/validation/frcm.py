"""FRCM and the Ventanas chimney, after Martínez Salazar (2016)."""

import numpy as np
from scipy.optimize import brentq

from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series
from stackopt.evaluators import frcm_members
from stackopt.evaluators._codes import aci549_4r_13
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._core.units import MM, MPA, TONF, YEAR
from stackopt.evaluators._mechanics import corrosion
from stackopt.evaluators._mechanics.ring import Ring, nominal_strength, plain_ring, service_plane

UNCONFIRMED = ["FRCM: the 300 mm development length, and the 50 % cap on the gain in shear."]

# Fibre area [m²/m], cracked modulus and design strain
PBO_BEAMS = (0.0457e-3, 128e9, 0.012)
PBO_SLABS = (0.0457e-3, 137e9, 0.00642 - 0.00115)
CARBON = (0.047e-3, 2162.7e6, 0.012)
# Outer diameter, wall, vertical steel [m²], and Pu [tf] as found and repaired
LEVELS = {
    "0 m": (7.62, 0.2794, 0.0679, 1009.5, 1073.4),
    "11 m": (7.0485, 0.3048, 0.07439, 712.4, 761.1),
    "23 m": (6.477, 0.2318, 0.03306, 465.2, 499.9),
    "34 m": (5.9055, 0.1778, 0.045, 290.3, 309.1),
    "46 m": (5.334, 0.1524, 0.03875, 154.5, 154.5),
    "57 m": (4.7625, 0.1524, 0.01235, 36.3, 36.3),
}
_HOT = (22.75 * MPA, 207.69 * MPA, 200e9)


def ring(level: str, plies: int = 0, product: tuple[float, float, float] = PBO_BEAMS, sound: float = 1.0) -> Ring:
    diameter, t, steel, *_ = LEVELS[level]
    r = (diameter - t) / 2.0
    whole = plain_ring(*map(array, (r, t, steel / (2.0 * np.pi * r * t), *_HOT)))
    return whole._replace(
        outer=whole.inner + sound * t,
        fabric_stiffness=array([plies * product[0] * product[1]]),
        fabric_limit=array([product[2] if plies else np.inf]),
    )


def _strength(section: Ring, axial: float) -> float:
    return 0.8 * float(nominal_strength(section, array(axial * TONF)).moment[0]) / TONF


def _margins() -> list[Row]:
    """Under 0.9 D with her moments; and what her carbon ply adds."""
    rows = []
    for level, (found, repaired), (damaged, wrapped, gain) in (
        ("0 m", (4623.6, 4828.7), (1.2291, 1.2954, 0.084578)),
        ("23 m", (2108.9, 2181.7), (1.1508, 1.1866, 0.15352)),
    ):
        (before, after), half, plied = LEVELS[level][3:], ring(level, sound=0.5), ring(level, 1, CARBON)
        added = _strength(plied, after) / _strength(plied._replace(fabric_stiffness=array([0.0])), after) - 1.0
        rows += [
            Row(f"φMn / Mu at {level} under 0.9 D, damaged", "", damaged, _strength(half, 0.75 * before) / found),
            Row(
                f"φMn / Mu at {level} under 0.9 D, 1 carbon ply", "", wrapped, _strength(plied, 0.75 * after) / repaired
            ),
            Row(f"What that ply adds at {level}, at the same strain limit", "%", gain, 100.0 * added, 0.1),
        ]

    def spare(loss: float) -> float:
        return _strength(half._replace(steel_area=half.steel_area * (1.0 - loss)), 0.75 * before) - found

    return [*rows, Row("Loss of vertical steel that fails 23 m", "%", 21.016, 100.0 * brentq(spare, 0.0, 0.9), 0.05)]


def _rings() -> list[Row]:
    damaged = zip(LEVELS, (6155.5, 5418.4, 2654.6, 2504.5, 1792.4, 529.65), strict=True)
    rows = [
        Row(
            f"φMn at {level}, inner half of the wall",
            "tf·m",
            theirs,
            _strength(ring(level, sound=0.5), LEVELS[level][3]),
        )
        for level, theirs in damaged
    ]
    repairs = [
        ("grouted", 0, PBO_BEAMS, 0.0, 7023.7, 2925.5),
        ("1 carbon ply", 1, CARBON, 0.0, 6957.8, 2878.8),
        ("1 PBO ply", 1, PBO_BEAMS, 0.0, 7289.3, 3127.5),
        ("2 PBO plies", 2, PBO_BEAMS, 0.0, 7624.5, 3379.1),
        ("4 PBO plies", 4, PBO_BEAMS, 0.0, 8288.1, 3877.3),
        ("2 PBO plies, substrate strain 0.001", 2, PBO_BEAMS, 0.001, 7622.8, 3372.6),
        ("1 low-strain PBO ply", 1, PBO_SLABS, 0.0, 6864.9, 2898.3),
    ]
    for label, plies, product, slack, *expected in repairs:
        for level, theirs in zip(("0 m", "23 m"), expected, strict=True):
            section = ring(level, plies, product)._replace(fabric_slack=array([slack]))
            rows.append(Row(f"φMn at {level}, {label}", "tf·m", theirs, _strength(section, LEVELS[level][4]), 0.005))
    hot_modulus = array(33128e6 * (22.75 / 31.0) ** 0.5)
    service = [(894.5, 3449.1, 52.06), (634.2, 2370.6, 40.832), (416.6, 1558.4, 66.668), (257.5, 947.2, 42.562)]
    service.append((128.8, 428.1, 25.269))
    for level, (axial, moment, theirs) in zip(LEVELS, service, strict=False):
        section = ring(level, 1, CARBON)
        strain, curvature = service_plane(section, hot_modulus, array([axial * TONF]), array([moment * TONF]))
        stress = float((curvature * section.steel_radius[0] - strain)[0]) * 200e9 / MPA
        rows.append(Row(f"Service steel stress at {level}", "MPa", theirs, stress, 0.02))
        if level == "0 m":
            stretch = float((curvature * section.fabric_radius - strain)[0])
            rows.append(Row("Service fabric stress at 0 m", "MPa", 0.58438, stretch * CARBON[1] / MPA, 0.03))
    thinning = 2.0 * corrosion.penetration(0.01, 30.0 * YEAR)
    loss = 100.0 * (1.0 - float(corrosion.remaining_share(19.05 * MM, 0.0, thinning)))
    return [
        *rows,
        *_margins(),
        Row("Depth of attack in a year at 1 µA/cm²", "mm", 0.011619, corrosion.penetration(0.01, YEAR) / MM, 0.005),
        Row("Loss of a 19 mm bar, 30 years at 1 µA/cm²", "%", 7.1852, loss),
    ]


def _published_chimney() -> list[Row]:
    rows = []
    for level, theirs in zip(LEVELS, (6199.7, 5516.8, 2688.5, 2527.2, 1671.9, 533.2), strict=True):
        diameter, t, steel, axial, _ = LEVELS[level]
        r = (diameter - t) / 2.0
        moment = nominal_moment(*map(array, (axial * TONF, r, t / 2.0, steel / (np.pi * r * t), *_HOT))).moment
        reason = "The source takes the steel ratio of the level below." if level == "46 m" else ""
        rows.append(
            Row(f"φMn at {level}, half wall, closed form", "tf·m", theirs, 0.8 * float(moment[0]) / TONF, reason=reason)
        )
    levels = list(LEVELS)[:5]
    wrapped = [_strength(ring(at, n, CARBON), LEVELS[at][4]) for at, n in zip(levels, (1, 1, 1, 2, 2), strict=True)]
    design = CARBON[1] * aci549_4r_13.design_strain(0.091, 0.015)
    rows += [
        series(
            "φMn with her plies, by strain compatibility",
            "tf·m",
            levels,
            [6957.1, 5925.6, 2890.7, 2734.2, 1920.7],
            wrapped,
            0.015,
        ),
        Row("Design strength of her fabric", "MPa", 26.0, design / MPA, 0.005),
    ]
    densest = (5.3911, 0.1524, 0.045)  # at 44.6 m, just below a change of bars
    ratios = array([steel / (np.pi * (diameter - t) * t) for diameter, t, steel, *_ in (*LEVELS.values(), densest)])
    hot = thermal.stresses(72.375 * 1.2e-5 / thermal.EXPANSION, ratios, 0.0, 0.5, 33128e6, 200e9)
    fc, fy = thermal.vertical_strengths(31 * MPA, 280 * MPA, hot, 0.0, 1.2)
    return [
        *rows,
        Row("Least hot f'c, vertical", "MPa", 22.75, float(fc.min()) / MPA, 0.005),
        Row("Least hot fy, vertical", "MPa", 207.69, float(fy.min()) / MPA, 0.005),
    ]


def _product(product: tuple[float, float, float]) -> dict[str, float]:
    return dict(zip(("fibre_area", "fabric_modulus", "design_strain"), product, strict=True))


def beam_load(kind: str, grade: str, plies: int) -> float:
    """Peak load [kN] at mid-span of the 1,524 mm specimens."""
    width, height, depth, steel, fy, product = {
        "beam": (0.152, 0.305, 0.275, 253.4e-6, 276 * MPA, PBO_BEAMS),
        "slab": (0.305, 0.152, 0.133, 212.6e-6, 413 * MPA, PBO_SLABS),
    }[kind]
    fc, ec = {"L": (29.13 * MPA, 25367e6), "H": (42.4 * MPA, 30400e6)}[grade]
    section = {"width": width, "height": height, "depth": depth, "steel_area": steel, "fc": fc, "fy": fy, "ec": ec}
    return 4.0 * frcm_members.flexure(**section, plies=plies, **_product(product)).nominal_moment / 1.524 / 1e3


def _members() -> list[Row]:
    weaker = "The source predicts more for the weaker concrete, which its inputs cannot give."
    rows = [
        Row(
            f"{kind.title()} {grade}{plies}, peak load (test: {test} kN)",
            "kN",
            theirs,
            beam_load(kind, grade, plies),
            reason=reason,
        )
        for kind, grade, plies, theirs, test, reason in (
            ("beam", "L", 1, 56.5, 67.7, ""),
            ("beam", "L", 4, 80.3, 99.0, ""),
            ("beam", "H", 1, 56.9, 63.0, ""),
            ("beam", "H", 4, 81.0, 96.8, ""),
            ("slab", "L", 1, 33.9, 45.0, weaker),
            ("slab", "L", 4, 44.8, 65.3, weaker),
            ("slab", "H", 1, 32.5, 42.0, ""),
            ("slab", "H", 4, 43.7, 65.8, ""),
        )
    ]
    textile = _product((0.05137e-3, 225e9, 0.55 * 3350e6 / 225e9))
    for label, plies, fc, diameter, theirs, test in (
        ("Cylinder", 2, 15.24, 0.15, 19.6, 23.9),
        ("Cylinder", 3, 15.24, 0.15, 22.9, 27.0),
        ("Prism", 2, 14.25, None, 13.5, 20.0),
        ("Prism", 4, 14.25, None, 14.8, 21.6),
    ):
        sides = None if diameter else (0.25, 0.25)
        confined = frcm_members.confinement(
            fc=fc * MPA, plies=plies, diameter=diameter, sides=sides, corner_radius=0.015, **textile
        )
        rows.append(
            Row(
                f"{label}, {plies} plies, 0.85 f'cc (test: {test} MPa)",
                "MPa",
                theirs,
                0.85 * confined.strength / MPA,
                0.005,
            )
        )
    twice = "The source discounts the mesh's openings twice, and adds Vf once to a load that is twice the shear."
    for plies, theirs, test in ((1, 125.7, 200.1), (2, 134.9, 243.8)):
        beam = {"width": 0.15, "depth": 0.272, "fc": 30.5 * MPA, **textile, "fibre_area": 0.047e-3}
        gain = frcm_members.shear(plies=plies, **beam).fabric_shear
        rows.append(
            Row(
                f"Shear beam, {plies} plies, peak load (test: {test} kN)",
                "kN",
                theirs,
                116.5 + 2.0 * gain / 1e3,
                reason=twice,
            )
        )
    return rows


def tables() -> list[Table]:
    return [
        Table(
            PUBLISHED,
            "Martínez Salazar (2016): FRCM members",
            "Her predictions for the tests of Babaeidarabad et al. (2014), Loreto et al. (2014) and Triantafillou and "
            "Papanicolaou (2006), through `frcm_members`.",
            _members(),
        ),
        Table(
            PUBLISHED,
            "Martínez Salazar (2016): the Ventanas chimney",
            "The damaged and repaired sections, with her reduced strengths and axial loads.",
            _published_chimney(),
        ),
        Table(
            RECOMPUTED,
            "Ventanas sections by strain compatibility",
            "Against an independent fibre model, at f'c 22.75 MPa and fy 207.69 MPa. Each is the moment at the first "
            "strain limit; the chain then takes no less than the grouted section's.",
            _rings(),
        ),
    ]
