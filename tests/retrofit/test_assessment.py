"""`check` on chimneys with damage and repairs."""

import numpy as np
import pytest
from support import document, example, worst

import stackopt
from stackopt.evaluators._core.batch import stack
from stackopt.evaluators._core.units import TONF

BAND = {"bottom": "20 m", "top": "35 m"}


def stack_with(changes=None, without=()):
    return stackopt.check(example("corroded-stack", changes, without))


def plies(count, bottom="15 m", top="40 m", product="PBO", grout=True):
    return {"bottom": bottom, "top": top, "grout": grout, "frcm": product, "vertical_plies": count, "hoop_plies": count}


def capacity(result, z, name="shell.flexure"):
    """At the station just above a level."""
    curve = result._curves[name]
    return curve.capacity[np.searchsorted(curve.z, z + 1e-6) - 1]


def test_ventanas_as_found_meets_the_recomputation():
    """Martínez Salazar's chimney, recomputed with the NCh 2369 spectrum. Her lining is on the shell's mean circle."""
    result = stackopt.check(example("ventanas"))
    assert 1.2 * result.weight / TONF == pytest.approx(1009.5, rel=0.02)
    assert result.periods[0] == pytest.approx(0.62189, rel=0.03)
    assert 1.4 * result.actions["seismic"]["moment"][0] / TONF == pytest.approx(4814.4, rel=0.03)
    assert 1.4 * result.actions["seismic"]["shear"][0] / TONF == pytest.approx(147.59, rel=0.03)
    assert {record.name for record in result.checks if not record.passed} == {
        "shell.shear",
        "shell.hoop_inner",
        "shell.hoop_outer",
    }
    assert any("cracking moment" in warning for warning in result.warnings)
    assert any("shell.min_thickness" in warning for warning in result.warnings)


def test_the_published_repair_weighs_what_the_source_found_and_its_fabric_is_doubted():
    scheme = [plies(1, "0 m", "29.72 m", "carbon"), plies(2, "29.72 m", "45.72 m", "carbon")]
    found, repaired = (stackopt.check(example("ventanas", changes)) for changes in ({}, {"repairs": scheme}))
    assert (repaired.weight - found.weight) / TONF == pytest.approx(52.862, rel=0.03)
    assert any("implausible" in warning for warning in repaired.warnings)


def test_a_change_of_method_is_never_a_gain():
    sound = stack_with(without=["damage", "retrofit"])
    scratched = stack_with({"damage": [{**BAND, "sound_wall": 0.9999}]})
    grouted = stack_with({"damage": [{**BAND, "sound_wall": 0.5}], "repairs": [{**BAND, "grout": True}]})
    useless = stack_with(
        {"damage": [], "repairs": [plies(1)], "frcm[1].modulus": "1 GPa", "frcm[1].mortar_thickness": "1 mm"}
    )
    assert capacity(sound, 20) * 0.999 < capacity(scratched, 20) <= capacity(sound, 20)
    assert capacity(grouted, 20) == pytest.approx(capacity(sound, 20), rel=1e-9)
    assert capacity(useless, 20) == pytest.approx(capacity(sound, 20), rel=2e-3)  # the mortar adds a little weight


def test_plies_count_only_on_sound_or_grouted_concrete():
    loose = stack_with({"repairs": [plies(3, grout=False)]})
    assert worst(loose, "shell.flexure").values["nv"].value == 0
    assert worst(loose, "shell.flexure").utilisation == pytest.approx(stack_with().max_utilisation, rel=0.02)
    assert any("not grouted" in warning for warning in loose.warnings)


def test_plies_count_only_once_developed():
    bare = capacity(stack_with({"repairs": [{**BAND, "grout": True}]}), 20)
    assert capacity(stack_with({"repairs": [plies(2, bottom="19.9 m")]}), 20) == pytest.approx(bare, rel=0.01)
    assert capacity(stack_with({"repairs": [plies(2, bottom="19.7 m")]}), 20) > 1.05 * bare


@pytest.mark.parametrize(("factor", "credited"), [(1.5, True), (2.0, False)])
def test_no_credit_at_the_footing_or_in_a_hinge(factor, credited):
    changes = {"seismic.response_modification": factor, "seismic.sds": 0.01, "seismic.sd1": 0.01}
    bare, wrapped = (stack_with({**changes, "repairs": [plies(n, "0 m")]}) for n in (0, 2))
    assert capacity(wrapped, 0) == pytest.approx(capacity(bare, 0), rel=0.01)
    assert (capacity(wrapped, 4) > 1.03 * capacity(bare, 4)) == credited


def test_the_gain_in_flexure_stops_at_half():
    changes = {"damage[1].vertical_steel_loss": 0.9, "repairs": [plies(12)]}
    values = worst(stack_with(changes), "shell.flexure").values
    assert values["Ms"].value == pytest.approx(1.5 * values["M0"].value)


def test_hoop_plies_add_their_design_force_in_shear_and_nothing_to_the_inner_face():
    bare, wrapped = (stack_with({"repairs": [plies(n)]}, ["thermal"]) for n in (0, 2))
    gain = capacity(wrapped, 20, "shell.shear") - capacity(bare, 20, "shell.shear")
    assert gain == pytest.approx(0.75 * 2 * 0.0457e-3 * 128e9 * 0.004, rel=0.01)
    assert capacity(wrapped, 20, "shell.hoop_inner") == pytest.approx(capacity(bare, 20, "shell.hoop_inner"))
    assert capacity(wrapped, 20, "shell.hoop_outer") > 1.1 * capacity(bare, 20, "shell.hoop_outer")


def test_the_product_limits_can_fail():
    hot = stack_with({"repairs": [plies(2)], "frcm[1].max_temperature": "30 degC"})
    assert not worst(hot, "frcm.temperature").passed
    brittle = stack_with({"repairs": [plies(2, product="glass")], "frcm[2].ultimate_strain": 0.004})
    assert not worst(brittle, "frcm.creep_rupture").passed


def test_a_repair_is_priced_by_area_and_height_reached():
    cost = stack_with({"repairs": [plies(3, "20 m", "35 m")]}).cost
    area = np.pi * (5.6 - 2.0 * 27.5 / 70) * 15
    assert cost == pytest.approx(
        {"total": area * (150 + 440) + 35 * 1500, "grout": area * 150, "frcm": area * 440, "access": 35 * 1500}
    )


def test_a_jacket_loads_the_footing_but_not_the_old_shell():
    jacket = {"thickness": "200 mm", "vertical": "20 mm @ 200 mm", "hoop": "12 mm @ 200 mm"}
    found, jacketed = stack_with(), stack_with({"repairs": [{"bottom": "0 m", "top": "40 m", "jacket": jacket}]})
    assert jacketed.weight - found.weight == pytest.approx(np.pi * (5.6 - 2 * 20 / 70 + 0.2) * 0.2 * 40 * 24e3)
    assert jacketed._profiles["dead load"].value[0] == pytest.approx(found._profiles["dead load"].value[0])
    assert jacketed.periods[0] < found.periods[0]
    assert capacity(jacketed, 40) == pytest.approx(capacity(found, 40), rel=0.02)
    light = stack_with(
        {"repairs": [{"bottom": "0 m", "top": "40 m", "jacket": {**jacket, "vertical": "14 mm @ 400 mm"}}]}
    )
    assert not worst(light, "jacket.vertical_min_steel").passed


def test_shortening_is_the_same_as_a_shorter_chimney():
    zones = document("corroded-stack")["reinforcement"]
    stations = [
        {"z": "0 m", "outer_diameter": "5.6 m", "thickness": "320 mm"},
        {"z": "56 m", "outer_diameter": "4 m", "thickness": "232 mm"},
    ]
    shorter = stack_with({"shell.height": "56 m", "shell.stations": stations, "reinforcement": zones})
    cut = stack_with({"retrofit.shorten_to": "56 m"})
    assert (cut.weight, cut.max_utilisation) == pytest.approx((shorter.weight, shorter.max_utilisation))
    assert cut.cost["access"] == 70 * 1500


def test_a_pass_short_of_the_service_life_is_partial():
    repairs = {"repairs": [plies(3, top="45 m")]}
    assert stack_with(repairs).partial
    assert not stack_with({**repairs, "retrofit.age": "25 year"}).partial


def test_a_batch_of_assessments_equals_each_alone():
    studies = [
        example(
            "corroded-stack", {"repairs": [plies(2, "19 m", "30 m")], "damage[1].sound_wall": s, "retrofit.age": age}
        )
        for s, age in ((0.4, "0 year"), (0.8, "30 year"), (1.0, "60 year"))
    ]
    batch = studies[0]._structure.evaluate(stack([study._design for study in studies]), 3)
    assert batch.worst()[0] == pytest.approx([stackopt.check(study).max_utilisation for study in studies], rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"damage[2].bottom": "30 m"}, r"damage\[2\].*overlaps damage\[1\]"),
        ({"damage[2].top": "80 m"}, r"damage\[2\].*above the shell"),
        ({"damage[1].top": "10 m"}, r"damage\[1\].*below its bottom"),
        ({"repairs": [plies(1, product="kevlar")]}, r'repairs\[1\].frcm.*"kevlar"'),
        ({"repairs": [plies(1), plies(1, "39 m", "50 m")]}, r"repairs\[2\].*overlaps"),
        ({"frcm[2].name": "PBO"}, r"frcm\[2\].name"),
        ({"retrofit.min_height": "70 m"}, "retrofit.min_height"),
        ({"openings": [{"bottom": "48 m", "height": "1.5 m", "width": "1 m"}]}, "min_height.*at least 50.2"),
        (
            {"repairs": [{**BAND, "jacket": {"thickness": "150 mm", "vertical": "#6 @ 8 in", "hoop": "#4 @ 6 in"}}]},
            r"repairs\[1\].jacket.*from the footing",
        ),
    ],
)
def test_bad_zones_are_refused_by_name(changes, message):
    with pytest.raises(ValueError, match=message):
        example("corroded-stack", changes)


def test_damage_softens_the_stack_in_second_order():
    whole = {"bottom": "0 m", "top": "100 %"}
    sound, quarter = (worst(stack_with({"damage": [{**whole, "sound_wall": s}]}), "shell.stability") for s in (1, 0.25))
    assert quarter.capacity == pytest.approx(sound.capacity / 4)


@pytest.mark.parametrize(("gradient", "stands"), [("5 K", True), ("70 K", False)])
def test_a_wall_without_hoops_has_no_cracking_moment_once_heat_has_cracked_it(gradient, stands):
    bare = {"reinforcement[3].hoop_outer": "none", "reinforcement[3].hoop_inner": "none"}
    record = worst(stack_with({**bare, "damage": [], "thermal.wall_gradient": gradient}), "shell.hoop_inner")
    plain = 0.60 * 0.62e6 * 28**0.5 * record.values["t"].value ** 2 / 6
    assert record.capacity == pytest.approx(plain if stands else 0.0)


def test_side_bars_that_are_only_assumed_make_the_verdict_partial():
    door = {"bottom": "1 m", "height": "2 m", "width": "1 m"}
    assert stack_with({"openings": [door], "retrofit": {}}).partial
    assert not stack_with({"openings": [{**door, "side_bars": "8 x 20 mm"}], "retrofit": {}}).partial


def test_a_jacket_widens_the_ring_and_must_fit_on_the_footing():
    jacket = {"thickness": "400 mm", "vertical": "20 mm @ 200 mm", "hoop": "16 mm @ 150 mm"}
    result = stack_with({"repairs": [{"bottom": "0 m", "top": "100 %", "jacket": jacket}]})
    ring = worst(result, "shell.hoop_inner")
    assert ring.values["r"].value == pytest.approx((5.6 - 0.32 - (2.0 - 0.11) * ring.z / 70 + 0.4) / 2)
    assert worst(result, "foundation.width").demand == pytest.approx(6.4)


def test_warnings_about_old_detailing_are_in_the_studys_units():
    assert any("8 in against 6 in" in text for text in stackopt.check(example("ventanas", {"units": "US"})).warnings)


def test_ventanas_must_be_checked_for_vortices():
    """Its critical speed, 44.2 m/s even at the short period of the code's formula, is under 1.3 × 35.1 m/s."""
    result = stackopt.check(example("ventanas", {"wind.period_margin": 0.0}))
    assert result.actions["wind_across"]["moment"][0] > 0


def test_plies_do_not_run_across_a_step_in_the_face():
    def plies_at_the_step(upper):
        stations = [
            {"z": z, "outer_diameter": diameter, "thickness": wall}
            for z, diameter, wall in (
                ("0 m", "5.6 m", "320 mm"),
                ("25 m", "4.9 m", "300 mm"),
                ("25 m", upper, "200 mm"),
                ("70 m", "3.6 m", "200 mm"),
            )
        ]
        bare, wrapped = (stack_with({"shell.stations": stations, "repairs": [plies(n)]}) for n in (0, 2))
        return capacity(wrapped, 25) / capacity(bare, 25)

    assert plies_at_the_step("4.9 m") > 1.05  # the step is inside
    assert plies_at_the_step("4.7 m") == pytest.approx(1.0, abs=0.005)


def test_the_last_level_that_plies_do_not_help_is_checked():
    """They stop at 30.1 m, so they count up to 29.8 m, whichever zone that is in."""
    repairs = [plies(2, top="30 m"), plies(2, "30 m", "30.1 m")]
    bare, split = (stack_with({"repairs": scheme}) for scheme in ([plies(0)], repairs))
    curve, plain = (result._curves["shell.flexure"] for result in (split, bare))
    below, above = curve.capacity[np.isclose(curve.z, 29.8)]
    assert below > 1.05 * above
    assert above == pytest.approx(np.interp(29.8, plain.z, plain.capacity), rel=0.005)


def hoop_band(product, **changes):
    """The top of the stack, with light central hoops."""
    zones = document("corroded-stack")["reinforcement"]
    top = {key: bars for key, bars in zones[2].items() if not key.startswith("hoop")}
    return stack_with(
        {
            "reinforcement": [*zones[:2], {**top, "hoop_central": "10 mm @ 250 mm"}],
            "repairs": [{"bottom": "45 m", "top": "100 %", "frcm": product, "hoop_plies": 2}],
            **changes,
        },
        ["thermal"],
    )


def test_hoops_under_plies_have_the_service_stress_of_the_guide():
    """The source's equations for a strip, per metre of height."""
    result = hoop_band("PBO")
    steel, fabric = (worst(result, f"frcm.hoop_{name}") for name in ("steel_service", "creep_rupture"))
    ring = result._curves["shell.hoop_outer"]
    t, moment = 0.32 - 0.11 * steel.z / 70, ring.demand[ring.z == steel.z].max() / 1.4
    d, bars, mesh, ec = t / 2, np.pi * 0.01**2 / 4 / 0.25 * 200e9, 2 * 0.0457e-3 * 128e9, 24870e6
    ms, mf = bars / (d * ec), mesh / (d * ec)
    x = d * (np.sqrt((ms + mf) ** 2 + 2 * (ms + mf * t / d)) - (ms + mf))
    fss = moment * (d - x) * 200e9 / (bars * (d - x / 3) * (d - x) + mesh * (t - x / 3) * (t - x))
    assert (steel.demand, steel.capacity) == pytest.approx((fss, 0.8 * 420e6), rel=2e-3)
    assert fabric.demand == pytest.approx(fss * 128 / 200 * (t - x) / (d - x), rel=2e-3)


def test_hoop_plies_that_are_strong_enough_can_still_creep_to_rupture():
    result = hoop_band("glass", **{"wind.speed": "85 m/s", "damage": []})
    assert worst(result, "shell.hoop_outer").passed
    assert not worst(result, "frcm.hoop_creep_rupture").passed


@pytest.mark.parametrize("applied", ["cold", "hot"])
def test_the_walls_thermal_strain_comes_off_the_plies_in_shear(applied):
    """Mid-wall is above the air by half of the drop, and by the drop through the outer film."""
    bare, wrapped = (stack_with({"repairs": [plies(n)], "frcm[1].applied": applied}) for n in (0, 2))
    diameter, t = 5.6 - 2.0 * 20 / 70, 0.32 - 0.11 * 20 / 70
    strain = 1.17e-5 * 35 * (0.5 + 1.7307 * (diameter - t) / (68.139 * diameter * t))
    gain = capacity(wrapped, 20, "shell.shear") - capacity(bare, 20, "shell.shear")
    assert gain == pytest.approx(0.75 * 2 * 0.0457e-3 * 128e9 * (0.004 - strain), rel=0.01)


def test_corrosion_does_not_raise_the_cracking_moment():
    changes = {"damage[1].corrosion_rate": "1 uA/cm^2"}
    today, later = (
        stackopt.check(example("ventanas", {**changes, "retrofit.age": age})) for age in ("0 year", "30 year")
    )
    assert worst(later, "shell.hoop_inner").capacity <= worst(today, "shell.hoop_inner").capacity


@pytest.mark.parametrize(
    ("words", "quiet", "loud"),
    [
        # 0.62 √28 MPa against Ec α s Tx / 2: the sound 70 % of the wall cracks from a drop of 32 K.
        ("enough to crack", {"thermal.wall_gradient": "30 K"}, {"thermal.wall_gradient": "34 K"}),
        ("weight alone", {}, {"damage[1].vertical_steel_loss": 1.0}),
        ("today alone", {}, {"retrofit.service_life": "0 year"}),
        ("implausible", {}, {"frcm[2].modulus": "5 GPa"}),
    ],
)
def test_an_assessment_warns(words, quiet, loud):
    assert [any(words in text for text in stack_with(c).warnings) for c in (quiet, loud)] == [False, True]
