"""The clauses, against other programs, independent recomputations and closed forms."""

import numpy as np
import pytest
from support import example, worst

import stackopt
from benchmarks.validation.steel import MEASURED, predicted_amplitude
from stackopt.evaluators._codes import cte, en1993_1_6, en1993_3_1
from stackopt.evaluators._codes.en1991_1_4 import cylinder, vortex
from stackopt.evaluators._codes.en1991_1_4.profile import TERRAINS, Profile
from stackopt.evaluators._codes.en1991_1_4.structural_factor import structural_factor
from stackopt.evaluators._codes.en1993_1_1 import Bar, Effects, moment_factor, properties
from stackopt.evaluators._codes.steel_sections import find_section

ZARAGOZA = Profile(720**0.5, cte.TERRAINS["II"])  # qb = 0.45 kPa


def bar(name, length, fy=235e6, cold=False):
    return Bar(properties(find_section(name), fy, cold_formed=cold), length, fy, 1.0)


def test_a_wider_tube_never_draws_less_than_it_does_in_a_lesser_wind():
    """At φ = 0.1 cf is 1.662 below Re = 4e5, and 1.087 above. The force goes as cf Re²."""
    re = np.array([3.9e5, 4.2e5, 6e5])
    found = en1993_3_1.drag_coefficient(np.array(0.1), np.array(True), re)
    assert found == pytest.approx([1.662, 1.662 * (4 / 4.2) ** 2, 1.087], rel=1e-3)


def effects(**given):
    parts = dict.fromkeys(Effects._fields, 0.0) | {"cm_y": 1.0, "cm_z": 1.0} | given
    return Effects(**{name: np.array(value) for name, value in parts.items()})


@pytest.mark.parametrize(
    ("z", "pressure", "line_load"),
    [
        (3, 942.337, 208.127),
        (6, 1114.52, 250.497),
        (9, 1221.03, 276.969),
        (13, 1321.33, 302.057),
        (16.2, 1383.03, 317.563),
    ],
)
def test_wind_on_the_zaragoza_riser(z, pressure, line_load):
    """An independent recomputation for Orós Palmero (2021)."""
    assert ZARAGOZA.peak_pressure(z) == pytest.approx(pressure, rel=1e-3)
    assert cylinder.drag(pressure, 0.508, 6e-6, cylinder.end_effect(16.2, 0.508)) == pytest.approx(line_load, rel=0.02)


def test_cte_exposure_matches_its_printed_table():
    """DB SE-AE Table 3.4 as Orós Palmero (2021) prints it, to one decimal, at 18 m.

    Class I is left out: its formula gives 3.32 where the table has 3.4, and its k is listed as unconfirmed.
    """
    for name, printed in {"II": 3.1, "III": 2.7, "IV": 2.2, "V": 1.6}.items():
        assert Profile(1.0, cte.TERRAINS[name]).peak_pressure(18.0) / 0.625 == pytest.approx(printed, abs=0.06)


def test_force_on_a_cylinder_matches_eurocode_applied():
    pressure = Profile(45.0, TERRAINS["II"]).peak_pressure(22.0)
    assert pressure == pytest.approx(3639, rel=1e-3)
    assert 22 * cylinder.drag(pressure, 0.7, 2e-4, cylinder.end_effect(22.0, 0.7)) == pytest.approx(37765, rel=0.01)


def test_a_thin_cylinder_is_subcritical():
    assert cylinder.force_coefficient(np.array([1e2, 3162.3, 1e5]), 1e-4) == pytest.approx(1.2)


def test_a_rigid_structure_has_only_the_background_response():
    """With R = 0 the peak factor is 3. At zs = 200 m the length scale is 300 m."""
    profile, height = Profile(25.0, TERRAINS["II"]), 200 / 0.6
    turbulence, background = 1 / np.log(200 / 0.05), (1 + 0.9 * ((height + 10) / 300) ** 0.63) ** -0.5
    found = structural_factor(profile, height=height, width=10.0, frequency=1e3, log_decrement=1.0)
    assert found == pytest.approx((1 + 6 * turbulence * background) / (1 + 7 * turbulence), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("TNO", 0.246),
        ("Pirna", 0.295),
        ("Pirna, with damper", 0.023),
        ("RWTH 1", 0.166),
        ("Distillation column", 0.058),
    ],
)
def test_vortex_amplitudes_match_an_independent_recomputation(name, expected):
    assert predicted_amplitude(*MEASURED[name][:5]) == pytest.approx(expected, abs=5e-4)


def test_the_lateral_force_fades_out_without_a_step():
    ratios = np.array([0.5, 0.83, 1.0, 1.25, 2.0])
    assert vortex.lateral_coefficient(1.0, 20.0, 20.0 / ratios) == pytest.approx([0.2, 0.2, 0.12, 0, 0])


def test_ovalling_speed_is_that_of_a_thin_ring():
    """The exact second mode of a ring is ω² = 7.2 D / (μ r⁴). The standard's 0.492 is within 0.3 % of it."""
    t, d = 0.008, 1.4
    frequency = np.sqrt(7.2 * 210e9 * t**3 / (12 * 0.91) / (7850 * t * (d / 2) ** 4)) / (2 * np.pi)
    assert vortex.ovalling_speed(d, t, 210e9, 7850.0) == pytest.approx(d * frequency / 0.36, rel=3e-3)


def test_shell_buckling_matches_a_manufacturers_calculation():
    """A 13.5 m chimney (github.com/kyle93afc/staticcaluclation, 2025), and the Zaragoza riser recomputed."""
    steel = {"yield_strength": 235e6, "modulus": 210e9}
    wall = en1993_1_6.Cylinder(radius=0.707175, thickness=0.00765, length=13.5, fabrication="B", **steel)
    assert wall.axial().design == pytest.approx(161.61e6, rel=1e-4)
    assert wall.shear().design == pytest.approx(69.31e6, rel=1e-4)
    riser = en1993_1_6.Cylinder(radius=0.25085, thickness=0.0063, length=16.2, fabrication="C", **steel)
    assert riser.axial().design == pytest.approx(190.03e6, rel=1e-3)


def test_a_long_tube_buckles_as_a_ring_and_a_short_one_is_out_of_range():
    """A long tube in plane strain: E (t/r)² / (4 (1 − ν²))."""
    wall = {"radius": 1.0, "thickness": 0.01, "yield_strength": 235e6, "modulus": 210e9, "fabrication": "B"}
    assert en1993_1_6.Cylinder(length=500.0, **wall).hoop().critical == pytest.approx(210e5 / 3.64, rel=2e-3)
    assert np.isnan(en1993_1_6.Cylinder(length=1.0, **wall).hoop().design)


@pytest.mark.parametrize(("name", "expected"), [("CHS 76.1x3.2", 87.0821e3), ("CHS 60.3x2.6", 38.3177e3)])
def test_buckling_resistance_of_the_zaragoza_legs(name, expected):
    assert bar(name, 3.003).buckling_y == pytest.approx(expected, rel=2e-3)


def test_cold_formed_tubes_take_curve_c():
    """Recomputed for Orós Palmero (2021): 76.02 kN is 1.0627 of the resistance."""
    assert bar("CHS 76.1x3.2", 3.003, cold=True).buckling_y == pytest.approx(76021.9 / 1.06266, rel=2e-3)


def test_lateral_torsional_buckling_of_an_i_section():
    """By hand for IPE 200 over 4 m: Mcr = 37.1 kN·m, so λ = 1.183 and χ = 0.541 on curve a."""
    beam = bar("IPE 200", 4.0)
    assert beam.critical_moment == pytest.approx(37.1e3, rel=0.01)
    assert beam.stability(effects(moment_y=0.541 * 221e-6 * 235e6)) == pytest.approx(1.0, rel=0.01)


@pytest.mark.parametrize(
    ("moments", "expected"),
    [((1, 1, 1), 1.0), ((1, 0.5, 0), 0.6), ((1, 0, -1), 0.4), ((0, 1, 0), 0.95), ((-2, 1, -2), 0.5), ((0, 0, 0), 0.95)],
)
def test_moment_factors_of_the_usual_diagrams(moments, expected):
    assert moment_factor(*np.array(moments, dtype=float)) == pytest.approx(expected)


def test_the_riser_is_of_class_3_in_s235_and_has_no_resistance_in_s275():
    elastic = np.pi * (0.508**4 - 0.4954**4) / (32 * 0.508)
    assert bar("CHS 508x6.3", 3.0).moment_y == pytest.approx(elastic * 235e6)
    assert np.isnan(bar("CHS 508x6.3", 3.0, fy=275e6).resistance(effects(axial=1.0)))


def test_a_twisted_channel_cannot_be_checked():
    torque = 0.1 * 235e6 / 3**0.5 * 4.15e-8 / 0.009
    assert np.isnan(bar("UPN 120", 3.0).resistance(effects(torque=torque)))
    assert bar("UPN 120", 3.0).resistance(effects(torque=torque / 4)) == pytest.approx(0.025)


def test_high_shear_takes_from_the_bending_resistance():
    tube = bar("CHS 76.1x3.2", 1.0)
    shear = 0.75 * 2 / np.pi * tube.axial / 3**0.5
    assert tube.resistance(effects(shear_z=shear, moment_y=0.75 * tube.moment_y)) == pytest.approx(1.0)


def test_a_concrete_chimney_takes_en_wind_with_its_vortex_shedding():
    study = example(changes={"wind": {"code": "en1991-1-4", "basic_speed": "28 m/s"}})
    result = stackopt.check(study)
    assert 0 < result.actions["wind_across"]["moment"][0] < result.actions["wind_combined"]["moment"][0]
    assert any("along and across" in record.combination for record in result.checks if record.name == "shell.flexure")
    assert worst(result, "wind.vortex_modes").passed
    assert not result.partial
