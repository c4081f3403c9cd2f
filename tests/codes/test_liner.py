"""An independent liner in a uniform tube, against hand calculations."""

import math

import pytest
from support import example, worst

import stackopt
from stackopt.evaluators._codes import liners
from stackopt.evaluators._core.units import KGF_CM2

TUBE = {
    "shell.stations": [{"z": z, "outer_diameter": "8 m", "thickness": "300 mm"} for z in ("0 %", "100 %")],
    "concrete.modulus": "28 GPa",
}
STEEL = {"material": "steel", "outer_diameter": "4 m", "thickness": "10 mm", "guide_spacing": "120 m"}
BRICK = {"material": "brick", "outer_diameter": "6.75 m", "thickness": "220 mm", "unit_weight": "19 kN/m^3"}
PER_METRE = math.pi * 3.99 * 0.01 * 7850 * 9.80665


def checked(liner, changes=None):
    left_out = ("lining", "attachments", "optimize")
    return stackopt.check(example("power-station", TUBE | {"liner": liner} | (changes or {}), left_out))


def test_the_allowable_stress_follows_the_printed_formula():
    assert liners.plate_stress(1.0, 0.01) == pytest.approx(1060 * KGF_CM2)
    assert liners.plate_stress(4.0, 0.01) == pytest.approx(350 * (2 - 133 / 400) * KGF_CM2)
    assert liners.length_factor(20.0, 4.0) == 1.0
    assert liners.length_factor(120.0, 4.0) == pytest.approx(21600 / (18000 + (120 / (2 / math.sqrt(2))) ** 2))
    assert [liners.top_clearance(height) for height in (40, 120)] == pytest.approx([0.20, 0.35])


def test_a_steel_liner_carries_its_weight_and_follows_the_shell():
    result = checked(STEEL)
    records = {record.combination: record for record in result.checks if record.name == "liner.stress"}
    own, stiffness = 7850 * 9.80665 * 120, 28e9 * math.pi * (8**4 - 7.4**4) / 64

    def bending(action):
        return 200e9 * 2.0 * result.actions[action]["moment"][0] / stiffness

    assert records["D"].demand == pytest.approx(own)
    assert records["D + W along"].demand == pytest.approx(own + bending("wind_along"))
    assert records["D + E"].demand > own + bending("seismic")
    assert worst(result, "flue.bore").capacity == pytest.approx(3.98)


def test_a_steel_liner_bends_between_its_guides_under_its_own_inertia():
    """With one span the acceleration is the base shear over the weight, and M = a w L² / 8."""
    one, many = (checked(STEEL | {"guide_spacing": span}) for span in ("120 m", "1 m"))
    long, short = (worst(result, "liner.stress") for result in (one, many))
    moment = one.actions["seismic"]["shear"][0] / one.weight * PER_METRE * 120**2 / 8
    assert (long.combination, long.z) == (short.combination, short.z)
    assert long.demand - short.demand == pytest.approx(moment / (math.pi * 3.99**2 * 0.01 / 4), rel=1e-3)
    with pytest.raises(ValueError, match=r"liner\.guide_spacing: is more than"):
        checked(STEEL | {"guide_spacing": "121 m"})


def test_a_wind_that_sheds_no_vortices_does_not_fail_the_liner():
    result = checked(STEEL | {"guide_spacing": "30 m"})
    assert not any(result.actions["wind_across"]["moment"])
    assert worst(result, "liner.stress").passed


def test_its_weight_bears_on_the_footing_and_its_mass_on_the_shell():
    bare = stackopt.check(example("power-station", TUBE, ("lining", "attachments", "optimize")))
    lined = checked(STEEL)
    assert lined.weight - bare.weight == pytest.approx(PER_METRE * 120)
    assert worst(lined, "shell.axial").demand == pytest.approx(worst(bare, "shell.axial").demand)
    assert lined.periods[0] > bare.periods[0]
    assert lined.cost["lining"] == pytest.approx(math.pi * 3.99 * 120 * 160)


def test_a_thin_course_is_checked_at_its_foot_between_stations():
    zones = [{"top": "41.3 m", "thickness": "30 mm"}, {"top": "100 %", "thickness": "5 mm"}]
    stepped = {key: value for key, value in STEEL.items() if key != "thickness"} | {"zones": zones}
    record = next(r for r in checked(stepped).checks if r.name == "liner.stress" and r.combination == "D")
    assert (record.z, record.demand) == pytest.approx((41.3, 7850 * 9.80665 * 78.7))


def test_a_free_standing_liner_needs_its_clearance_and_is_only_partly_checked():
    result = checked(BRICK)
    assert worst(result, "liner.clearance").utilisation == pytest.approx(0.35 / 0.325)
    assert worst(result, "liner.base_clearance").utilisation == pytest.approx(0.30 / 0.325)
    assert result.partial
    assert not worst(checked(BRICK | {"outer_diameter": "7.5 m"}), "liner.fit").passed


def test_brick_is_barred_in_zone_c_and_concrete_limits_its_openings():
    site = example("puerto-libertad")._document["seismic"]
    assert "barred" in worst(checked(BRICK, {"seismic": site}), "liner.seismic_zone").reason
    opening = worst(checked(BRICK | {"material": "concrete"}), "liner.opening")
    assert opening.utilisation == pytest.approx(2.8 / (8 / 3))


def test_a_liner_shields_the_shell_only_when_its_conductivity_is_given():
    drops = [
        worst(checked(liner), "shell.hoop_outer").values["Tx"].value
        for liner in (BRICK, BRICK | {"conductivity": "1 W/(m*K)"})
    ]
    assert drops[1] < 0.6 * drops[0]


def test_a_liner_and_a_lining_are_refused_together():
    with pytest.raises(ValueError, match="liner: stands clear"):
        example("power-station", {"liner": STEEL})
