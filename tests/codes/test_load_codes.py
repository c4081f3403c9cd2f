"""Choosing a code, its limits of range, and the branches that the published examples do not reach."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import example, worst

import stackopt
from stackopt.evaluators._chimney.chain import evaluate
from stackopt.evaluators._codes.asce7_site import site_coefficients
from stackopt.evaluators._codes.cfe import vortex, wind_pressure
from stackopt.evaluators._codes.cfe.spectrum import Spectrum
from stackopt.evaluators._codes.peru import E030Earthquake
from stackopt.evaluators._codes.spectrum_table import SpectrumPoint, TabulatedEarthquake
from stackopt.evaluators._core.batch import groups, stack
from stackopt.evaluators._core.result import result_of

CFE_WIND = {"code": "cfe-2008", "speed": "170 km/h", "terrain": 2}
CFE = {
    "code": "cfe-2015",
    "rock_acceleration": "120 cm/s^2",
    "ground": "II",
    "stratum_depth": "35 m",
    "shear_wave_speed": "200 m/s",
}
RNC = {"code": "rnc-1987", "zone_factor": 1.0, "soil_factor": 1.0, "soil_period": "0.3 s"}
E030 = {
    "code": "e030",
    "edition": "2018",
    "zone_factor": 0.45,
    "soil_factor": 1.0,
    "soil_period": "0.4 s",
    "long_period": "2.5 s",
    "response_modification": 3.0,
}
UBC = {"code": "ubc97-static", "zone_factor": 0.4, "ca": 0.36, "cv": 0.96}
MAPPED = {"ss": 1.0, "s1": 0.35, "edition": "7-10"}


def checked(changes, name="power-station", without=()):
    return stackopt.check(example(name, changes, ("optimize", *without)))


def detail(result, name):
    return result.to_dict()["details"][name]["value"]


def combinations(result):
    return {record.combination for record in result.checks if record.name == "shell.flexure"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"seismic": UBC}, "seismic.code: holds up to 60 m"),
        ({"wind": CFE_WIND, "shell.height": "210 m"}, "wind.code: holds up to 200 m"),
        ({"seismic": CFE | {"ground": "III"}}, "seismic.site_spectrum: is needed"),
        ({"seismic": CFE | {"rock_acceleration": "200 cm/s^2"}}, "seismic.site_spectrum: is needed"),
        ({"seismic": CFE | {"rock_acceleration": "120 m/s^2"}}, "seismic.rock_acceleration"),
        ({"seismic": CFE | {"stratum_depth": "3 m", "soil": {"unit_weight": "15 kN/m^3"}}}, "seismic.soil: covers"),
        ({"seismic": MAPPED | {"sds": 0.5}}, "seismic.sds: is not used"),
        ({"seismic": {"ss": 1.0, "s1": 0.3}}, "seismic.edition: is missing"),
        ({"seismic": {"sds": 0.5}}, "seismic.sd1: is missing"),
        ({"seismic": MAPPED | {"site_class": "F"}}, "seismic.site_class: needs a site study"),
        ({"seismic": MAPPED | {"edition": "7-16"}}, "seismic.site_class: needs a site study"),
        ({"wind.speed_level": "strength", "wind.importance": 1.3}, "wind.importance: does not apply"),
    ],
)
def test_a_code_is_refused_outside_its_range(changes, words):
    with pytest.raises(ValueError, match=words):
        example("power-station", changes)


def test_a_code_out_of_range_fails_when_the_reader_is_bypassed():
    design = replace(example()._design, seismic=example("guatemala-46m")._design.seismic)
    assert not worst(result_of(evaluate(design)), "seismic.height").passed


def test_each_load_takes_its_own_codes_factors():
    names = combinations(checked({"seismic": CFE}))
    assert {"0.9D + 1.2T + 1.6W along", "1.25D + 0.5T + 1.25E − 1.25Ev", "1.5D + 1.0T", "1.4D"} <= names
    assert not any("1.0E" in name or "1.3W" in name for name in names)


def test_named_factors_that_are_lower_warn_and_keep_the_vertical_component():
    result = checked({"seismic": CFE, "analysis.load_combinations": "aci307-08"})
    assert "0.9D + 1.2T + 1.0E − Ev" in combinations(result)
    assert any("own code has 1.25" in warning for warning in result.warnings)


def test_a_strength_level_speed_gives_the_same_factored_pressure():
    """ASCE 7-10's speed is the 50-year one times √(1.6 I)."""
    plain = checked({})
    declared = checked({"wind": {"speed": f"{40 * math.sqrt(1.6 * 1.15)} m/s", "speed_level": "strength"}})
    assert declared.actions["wind_along"]["moment"] == pytest.approx(plain.actions["wind_along"]["moment"])


@pytest.mark.parametrize(
    ("edition", "site", "ss", "s1", "fa", "fv"),
    [
        ("7-05", "D", 0.625, 0.25, 1.3, 1.9),
        ("7-10", "E", 0.1, 0.7, 2.5, 2.4),
        ("7-16", "C", 0.625, 0.55, 1.25, 1.45),
        ("7-16", "D", 1.5, 0.15, 1.0, 2.3),
        ("7-16", None, 1.5, 0.15, 1.2, 2.3),
    ],
)
def test_site_coefficients_follow_the_usgs_tables(edition, site, ss, s1, fa, fv):
    assert site_coefficients(edition, site, ss, s1) == pytest.approx((fa, fv))


def test_mapped_accelerations_give_the_same_result_as_design_ones():
    direct = checked({"seismic": {"sds": 2 / 3 * 1.1, "sd1": 2 / 3 * 1.7 * 0.35}})
    assert checked({"seismic": MAPPED}).actions["seismic"]["moment"] == pytest.approx(
        direct.actions["seismic"]["moment"]
    )


def test_e030_editions_differ_below_a_fifth_of_tp():
    keys = {"zone_factor": 1.0, "soil_factor": 1.0, "soil_period": 0.4, "long_period": 2.5, "importance": 1.0}
    periods = np.array([0.04, 0.3, 1.0, 5.0])
    for edition, first in (("2018", 2.5), ("2026", 1.75)):
        code = E030Earthquake(edition=edition, response_modification=1.0, **keys)
        assert code.acceleration(periods) == pytest.approx([first, 2.5, 1.0, 0.1])


def test_e030_is_scaled_up_to_its_share_of_the_static_shear():
    result = checked({"seismic": E030 | {"static_share": 1.0, "response_modification": 8.0}})
    assert result.actions["seismic"]["shear"][0] == pytest.approx(0.45 * 1.5 * 0.11 * result.weight)


def test_the_rnc_keeps_its_own_rule():
    shears = [checked({"seismic": RNC, "analysis.combination": rule}).actions["seismic"] for rule in ("CQC", "SRSS")]
    assert shears[0] == shears[1]


def test_a_period_ratio_serves_any_spectrum_and_makes_the_verdict_partial():
    """At a ratio of 1 every mode is on the plateau, so two spectra of different size give one coefficient."""
    results = [checked({"seismic": code | {"period_ratio": 1.0}}) for code in (E030, E030 | {"soil_period": "1 s"})]
    assert detail(results[0], "seismic moment coefficient") == pytest.approx(
        detail(results[1], "seismic moment coefficient")
    )
    assert results[0].partial
    points = tuple(SpectrumPoint(period=t, acceleration=a) for t, a in ((0, 0.2), (0.1, 0.5), (0.6, 0.5), (4, 0.1)))
    assert TabulatedEarthquake(spectrum=points).corner_period().item() == pytest.approx(0.6, rel=0.002)


def test_the_cfe_spectrum_is_continuous_and_k_shapes_its_tail():
    shape = Spectrum(a0=2.0, c=8.0, ta=0.2, tb=1.0, tc=2.0, k=0.5, r=1.0)
    for corner in (0.2, 1.0, 2.0):
        for curve in (lambda t: shape.ordinate(t, 0.03), lambda t: shape.ductility(t, 0.03, 2.0)):
            assert curve(corner - 1e-9) == pytest.approx(curve(corner + 1e-9))
    assert shape.ordinate(4.0, 0.05) * 9.80665 == pytest.approx(8.0 * 0.5 * (0.5 + 0.5 * 0.25) * 0.25)
    assert shape.overstrength(0.05, 1.25) == pytest.approx(1.75)


def test_cfe_drag_is_subcritical_on_a_thin_stack_and_low_on_a_smooth_one():
    drag = wind_pressure.drag_coefficient(np.array([0.1, 0.2, 5.0]), 35.0, 1e-6)
    assert drag == pytest.approx([1.2, 0.85, 0.5])


def test_a_light_stack_locks_in_near_the_limiting_amplitude():
    """With no structural damping left, σ tends to aL b."""
    sway = vortex.shedding(40.0, 1.0, 1.0, mass=150.0, damping=1e-6, turbulence=0.1)
    assert sway.deviation == pytest.approx(0.4, rel=0.01)


def test_cfe_vortices_stop_below_their_onset_and_the_worse_diameter_governs():
    def across(**wind):
        return checked({"wind": CFE_WIND | wind}).actions["wind_across"]["moment"][0]

    assert across(speed="10 m/s") == 0.0
    assert across() == max(across(vortex_diameter="mean"), across(vortex_diameter="top")) > 0.0


def test_under_cfe_wind_a_second_mode_within_reach_is_loaded():
    """A uniform tube's exact second mode, at the amplitude of EN 1991-1-4 Annex E with clat = 0.3 and Kw = 0.6."""
    changes = {
        "shell.stations": [{"z": z, "outer_diameter": "5 m", "thickness": "300 mm"} for z in ("0 %", "100 %")],
        "concrete.modulus": "28 GPa",
        "concrete.unit_weight": "24 kN/m^3",
        "wind": CFE_WIND,
        "analysis.stations": 200,
    }
    result = stackopt.check(example(changes=changes, without=("lining", "attachments", "openings", "optimize")))
    x = 4.69409 * np.linspace(0, 1, 2001)
    hyperbolic, circular = np.cosh(x) - 1.018467 * np.sinh(x), np.cos(x) - 1.018467 * np.sin(x)
    shape, curvature = (hyperbolic - circular) / 2, (hyperbolic + circular) / 2 * (4.69409 / 120) ** 2
    scruton = 4 * math.pi * 0.01 * (math.pi * 4.7 * 0.3 * 24e3 / 9.80665) / (1.25 * 5**2)
    amplitude = 5 * np.abs(shape).mean() / math.pi * 0.6 * 0.3 / (0.18**2 * scruton)
    moment = 28e9 * math.pi * (5**4 - 4.4**4) / 64 * abs(curvature[1200]) * amplitude
    assert np.interp(72.0, result._z, result.actions["wind_across"]["moment"]) == pytest.approx(moment, rel=0.01)
    assert any("second mode" in text for text in result.warnings)
    assert not any("second mode" in text for text in stackopt.check(example("puerto-libertad")).warnings)


def test_above_its_limit_the_cfe_static_method_never_gives_less_than_the_modal():
    tall = {"shell.height": "200 m"}
    static, modal = (checked(tall | {"seismic": CFE | {"method": way}}) for way in ("static", "modal"))
    shears = np.array(static.actions["seismic"]["shear"]), np.array(modal.actions["seismic"]["shear"])
    assert shears[1][0] > detail(static, "static base shear")
    assert (shears[0] >= shears[1]).all()


def test_the_cfe_modal_method_is_scaled_up_to_seven_tenths_of_the_static_shear():
    result = checked({"seismic.method": "modal", "analysis.modes": 2}, "puerto-libertad")
    assert detail(result, "seismic scale to the least base shear") > 1.0
    assert result.actions["seismic"]["shear"][0] == pytest.approx(0.7 * detail(result, "static base shear"))


def test_cfe_defaults_add_importance_redundancy_and_degradation():
    """Granados Soto's Acd is 0.8057, and ρ is 0.8."""
    published = checked({}, "puerto-libertad")
    default = checked({"seismic.importance": 1.5, "seismic.modify_horizontal": True}, "puerto-libertad")
    ratio = detail(default, "static base shear") / detail(published, "static base shear")
    assert ratio == pytest.approx(1.5 * 0.8057 / 0.8, rel=0.002)


def test_two_directions_add_a_factor_of_root_two_where_asked():
    results = {
        way: checked({"seismic.two_directions": way}, "puerto-libertad") for way in ("none", "foundation", "all")
    }
    shell = {way: worst(result, "shell.shear").demand for way, result in results.items()}
    piles = {way: worst(result, "foundation.pile_shear").demand for way, result in results.items()}
    assert [shell[way] / shell["none"] for way in ("foundation", "all")] == pytest.approx([1.0, math.sqrt(2)])
    assert [piles[way] / piles["none"] for way in ("foundation", "all")] == pytest.approx([math.sqrt(2)] * 2)


def test_interaction_is_asked_for_and_never_lowers_the_load():
    site = CFE | {"shear_wave_speed": "120 m/s"}
    fixed, on_soil = (checked({"seismic": site | extra}) for extra in ({}, {"soil": {"unit_weight": "16 kN/m^3"}}))
    assert any("Give seismic.soil" in warning for warning in fixed.warnings)
    assert (np.array(on_soil.actions["seismic"]["moment"]) >= fixed.actions["seismic"]["moment"]).all()
    assert detail(on_soil, "period on the soil") > on_soil.periods[0]


@pytest.mark.parametrize(
    ("name", "base", "key", "other"),
    [
        ("puerto-libertad", {}, "foundation.width", "15 m"),
        ("puerto-libertad", {"foundation.shape": "octagon"}, "foundation.piles.diameter", "0.5 m"),
        ("puerto-libertad", {"seismic.method": "modal"}, "seismic.rock_acceleration", "110 cm/s^2"),
        ("puerto-libertad", {}, "seismic.shear_wave_speed", "300 m/s"),
        ("puerto-libertad", {}, "wind.speed", "250 km/h"),
        ("guatemala-46m", {}, "seismic.zone_factor", 0.3),
        ("power-station", {"seismic": MAPPED}, "seismic.ss", 0.4),
        ("power-station", {"seismic": E030}, "seismic.soil_period", "0.9 s"),
    ],
)
def test_a_batch_gives_what_each_design_gives_alone(name, base, key, other):
    designs = [example(name, base | change, ("optimize",))._design for change in ({}, {key: other})]
    assert groups(designs) == [[0, 1]]
    batch = evaluate(stack(designs), 2)
    for position, design in enumerate(designs):
        together, alone = result_of(batch, position), result_of(evaluate(design))
        assert [r.utilisation for r in together.checks] == pytest.approx([r.utilisation for r in alone.checks])
        assert together.cost == pytest.approx(alone.cost)
