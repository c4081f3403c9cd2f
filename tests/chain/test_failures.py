"""Every check and rule can fail, is described in the manual, and fails the design when it does."""

import re
from functools import cache
from pathlib import Path

import pytest
from chain.chimneys import opening, station, tube, zone
from support import example, worst

import stackopt

SITE = {
    "wind": {"speed": "40 m/s"},
    "seismic": {"sds": 0.3, "sd1": 0.15},
    "thermal": {"wall_gradient": "30 K", "max_concrete_temperature": "90 degC"},
    "flue": {"min_bore": "3 m", "gas_flow": "110 m^3/s", "min_exit_velocity": "5 m/s", "max_exit_velocity": "15 m/s"},
    "lining": {"type": "unventilated-gap", "thickness": "115 mm", "gap": "100 mm", "unit_weight": "19 kN/m^3"},
    "lining.corbels": {"spacing": "12 m", "projection": "250 mm", "depth": "300 mm"},
    "openings": [opening(0, 2, 1), opening(1, 3, 1.5, azimuth=120)],
    "reinforcement": [zone(top="50 m"), zone()],
    "foundation": {"width": "15 m", "thickness": "1.6 m", "depth": "2.5 m", "allowable_bearing": "300 kPa"},
    "shell.max_slenderness": 15,
    "wind.neighbour_spacing": "100 m",
    "analysis.max_seismic_deflection": "0.3 m",
}


def bars(row=1, **changes):
    return {f"reinforcement[{row}].{key}": value for key, value in changes.items()}


def wall(thickness):
    return {"shell.stations": [station(0, 5, thickness), station(60, 5, thickness)]}


STRONG_EARTHQUAKE = {"seismic.sds": 2.0, "seismic.sd1": 1.5}
HEAVY_LINING = {"lining.thickness": "1 m", "lining.unit_weight": "90 kN/m^3", "lining.corbels.spacing": "30 m"}

BREACHES = {
    "shell.flexure": STRONG_EARTHQUAKE,
    "shell.axial": {"attachments": [{"z": "2 m", "weight": "50 MN"}]},
    "shell.shear": {"attachments": [{"z": "2 m", "weight": "30 MN"}], **STRONG_EARTHQUAKE},
    "shell.stability": {"attachments": [{"z": "100 %", "weight": "70 MN"}]},
    "shell.deflection": {"analysis.deflection_ratio": 5000},
    "shell.seismic_deflection": {"analysis.max_seismic_deflection": "10 mm"},
    "shell.hoop_outer": bars(hoop_outer="4 mm @ 600 mm"),
    "shell.hoop_inner": bars(hoop_inner="none"),
    "shell.geometry": {"lining.gap": "2.1 m"},
    "shell.slope": {
        "shell.stations": [station(0, 9, 0.3), station(20, 9, 0.3), station(20, 5, 0.3), station(60, 5, 0.3)]
    },
    "shell.slenderness": {"shell.max_slenderness": 11.9},
    "shell.squatness": {"shell.stations": [station(0, 13.7, 0.3), station(60, 10, 0.3)]},
    "shell.min_thickness": wall(0.2),
    "shell.cover": {"shell.cover": "45 mm"},
    "shell.grade": {"concrete.strength": "20 MPa"},
    "shell.bar_fit": {"shell.cover": "110 mm"},
    "shell.vertical_min_steel": bars(vertical_outer="14 mm @ 300 mm", vertical_inner="13 mm @ 600 mm"),
    "shell.vertical_max_steel": bars(vertical_outer="40 mm @ 150 mm", vertical_inner="32 mm @ 200 mm"),
    "shell.vertical_outer_share": bars(vertical_inner="20 mm @ 190 mm"),
    "shell.vertical_outer_spacing": bars(vertical_outer="32 mm @ 310 mm"),
    "shell.vertical_inner_spacing": bars(vertical_inner="32 mm @ 620 mm"),
    "shell.vertical_bar_size": bars(vertical_inner="12 mm @ 100 mm"),
    "shell.vertical_clearance": bars(vertical_outer="200 x 20 mm"),
    "shell.hoop_outer_spacing": bars(2, hoop_outer="16 mm @ 175 mm"),
    "shell.hoop_inner_spacing": bars(hoop_inner="16 mm @ 310 mm"),
    "shell.hoop_outer_min_steel": bars(hoop_outer="10 mm @ 275 mm"),
    "shell.hoop_inner_min_steel": bars(2, hoop_inner="10 mm @ 150 mm"),
    "shell.hoop_bar_size": bars(hoop_inner="8 mm @ 100 mm"),
    "shell.hoop_clearance": bars(hoop_outer="12 mm @ 60 mm"),
    "flue.bore": {"flue.min_bore": "3.95 m"},  # the lining leaves 3.97 m, and the corbels 3.9 m
    "flue.min_velocity": {"flue.gas_flow": "60 m^3/s"},
    "flue.max_velocity": {"flue.gas_flow": "190 m^3/s"},
    "thermal.inner_face": {"thermal.wall_gradient": "60 K"},
    "wind.neighbour_spacing": {"wind.neighbour_spacing": "14 m"},
    "wind.across_taper": {"shell.stations": [station(0, 6, 0.3), station(60, 2.5, 0.3)], "wind.speed": "30 m/s"},
    "opening.half_angle": {"openings[2].width": "2.4 m"},
    "opening.thickness": {"openings[2].height": "7.5 m"},
    "opening.pier": {"openings[2].azimuth": "45 deg"},
    "opening.lintel": {"openings[2].bottom": "56.2 m"},
    "opening.pier_congestion": {
        "openings[2].azimuth": "54 deg",
        **{f"openings[{row}].side_bars": "16 x 32 mm" for row in (1, 2)},
    },
    "opening.congestion": {"openings[2].side_bars": "40 x 32 mm"},
    "opening.side_steel": {"openings[2].side_bars": "6 x 20 mm"},
    "opening.head_steel": {"openings[2].head_bars": "4 x 20 mm"},
    "opening.corner_steel": {"openings[2].corner_bars": "2 x 20 mm"},
    "corbel.seat": {"lining.corbels.projection": "200 mm"},
    "corbel.span": {"lining.corbels.depth": "200 mm"},
    "corbel.shear": HEAVY_LINING,
    "corbel.bars": {"lining.corbels.bars": "10 mm @ 200 mm"},
    "corbel.ties": {"lining.corbels.ties": "8 mm @ 250 mm"},
    "corbel.bars_spacing": {"lining.corbels.bars": "25 mm @ 400 mm"},
    "corbel.ties_spacing": {"lining.corbels.ties": "25 mm @ 400 mm"},
    "corbel.bars_clearance": {"lining.corbels.bars": "10 mm @ 40 mm"},
    "corbel.ties_clearance": {"lining.corbels.ties": "10 mm @ 40 mm"},
    "foundation.width": {"foundation.width": "4.9 m"},
    "foundation.bearing": {"foundation.allowable_bearing": "100 kPa"},
    "foundation.contact": {"foundation.min_contact": 1, "foundation.width": "11 m"},
    "foundation.overturning": {"foundation.width": "7 m", "wind.speed": "55 m/s"},
    "foundation.sliding": {"foundation.friction": 0.1, "foundation.sliding_factor": 5},
    "foundation.factored_equilibrium": {"foundation.width": "6 m", "wind.speed": "55 m/s"},
    "foundation.flexure": {"foundation.bottom_bars": "16 mm @ 300 mm"},
    "foundation.flexure_top": {"foundation.top_bars": "8 mm @ 400 mm"},
    "foundation.shear": {"foundation.thickness": "0.6 m"},
    "foundation.punching": {"foundation.thickness": "0.6 m"},
    "foundation.anchorage": {"foundation.thickness": "0.4 m"},
    "foundation.grade": {"foundation.concrete_strength": "15 MPa"},
    "foundation.cover": {"foundation.cover": "40 mm"},
    "foundation.bottom_min_steel": {"foundation.bottom_bars": "25 mm @ 125 mm"},
    "foundation.top_min_steel": {"foundation.top_bars": "25 mm @ 200 mm"},
    "foundation.bottom_spacing": {"foundation.bottom_bars": "40 mm @ 475 mm"},
    "foundation.top_spacing": {"foundation.top_bars": "40 mm @ 475 mm"},
    "foundation.bottom_clearance": {"foundation.bottom_bars": "32 mm @ 100 mm"},
    "foundation.top_clearance": {"foundation.top_bars": "32 mm @ 100 mm"},
}


@cache
def sound():
    return stackopt.check(tube(SITE))


def test_the_chimney_passes_before_each_breach_and_every_check_has_one():
    assert sound().passed, sound().governing
    assert not sound().partial
    names = {record.name for result in (sound(), stackopt.check(example())) for record in result.checks + result.rules}
    assert names <= set(BREACHES)


@pytest.mark.parametrize("name", BREACHES)
def test_a_breach_fails_its_check_and_the_design(name):
    result = stackopt.check(tube(SITE | BREACHES[name]))
    assert not worst(result, name).passed
    assert not result.passed


def test_the_manual_describes_every_check():
    manual = (Path(__file__).parents[2] / "docs" / "checks.md").read_text(encoding="utf-8")
    described = set(re.findall(r"`([a-z_.]+)`", manual))
    for start, options, end in re.findall(r"`([a-z_.]+)\{([a-z,]+)\}([a-z_]*)`", manual):
        described |= {start + option + end for option in options.split(",")}
    assert set(BREACHES) <= described


def test_a_weak_band_between_the_usual_stations_is_found():
    """Stations are 1.5 m apart. The bars and the wall are each weak over 100 mm."""
    weak = zone(top="10.2 m", vertical_outer="14 mm @ 300 mm", vertical_inner="14 mm @ 600 mm")
    record = worst(stackopt.check(tube(SITE | {"reinforcement": [zone("10.1 m"), weak, zone()]})), "shell.flexure")
    assert record.z == pytest.approx(10.1)
    steps = [(0, 0.3), (10.1, 0.3), (10.1, 0.18), (10.2, 0.18), (10.2, 0.3), (60, 0.3)]
    result = stackopt.check(tube(SITE | {"shell.stations": [station(z, 5, t) for z, t in steps]}))
    assert worst(result, "shell.min_thickness").capacity == pytest.approx(0.18)


@pytest.mark.parametrize("lintel", [0.0, 0.01])
def test_a_tall_opening_cannot_pass_as_several_short_ones(lintel):
    stacked = [opening(1 + n * (4.5 + lintel), 4.5, 2) for n in range(3)]
    assert not worst(stackopt.check(tube({"openings": stacked})), "opening.pier").passed


def test_a_steep_cone_fails():
    stations = [station(0, 14, 0.3), station(3, 4.5, 0.3), station(60, 4, 0.22)]
    assert not worst(stackopt.check(tube({"shell.stations": stations})), "shell.slope").passed


def test_weight_that_stands_on_the_footing_does_not_help_the_shell():
    """An attachment at the base, and a lining with no corbel."""
    loads = {"seismic": {"sds": 1.0, "sd1": 0.6}, "reinforcement": [zone()]}
    bare = worst(stackopt.check(tube(loads)), "shell.flexure")
    for extra in (
        {"attachments": [{"z": "0 m", "weight": "3 MN"}]},
        {"lining": SITE["lining"], "lining.corbels": SITE["lining.corbels"] | {"spacing": "60 m"}},
    ):
        record = worst(stackopt.check(tube(loads | extra)), "shell.flexure")
        assert (record.z, record.values["Pu"].value) == pytest.approx((0.0, bare.values["Pu"].value))


def test_a_single_central_layer_has_its_strength_but_breaks_the_rules_for_new_work():
    central = {"top": "100 %", "vertical_central": "20 mm @ 100 mm", "hoop_central": "12 mm @ 125 mm"}
    loads = {"wind": SITE["wind"]}
    one, two = (stackopt.check(tube({**loads, "reinforcement": [row]})) for row in (central, zone()))
    assert worst(one, "shell.flexure").capacity == pytest.approx(worst(two, "shell.flexure").capacity)
    assert worst(one, "shell.hoop_inner").values["d"].value == pytest.approx(0.15)
    assert worst(one, "shell.vertical_inner_spacing").reason == "there is no inner layer"
    assert not one.passed


@pytest.mark.parametrize(("kind", "gap"), [("bonded", "0 m"), ("unventilated-gap", "100 mm")])
def test_a_lining_clear_of_the_wall_needs_its_corbels_for_a_whole_pass(kind, gap):
    site = {key: value for key, value in SITE.items() if key != "lining.corbels"}
    result = stackopt.check(tube(site | {"lining.type": kind, "lining.gap": gap}))
    assert result.partial == any("lining.corbels" in line for line in result.not_checked) == (kind != "bonded")


def test_a_corbel_must_seat_the_thickest_lining_of_its_lift():
    zones = [{"top": "15 m", "thickness": "0 mm"}, {"top": "100 %", "thickness": "115 mm"}]
    lining = {key: value for key, value in SITE["lining"].items() if key != "thickness"} | {"zones": zones}
    corbels = {"levels": ["10 m"], "projection": "100 mm", "depth": "300 mm"}
    result = stackopt.check(tube({"lining": lining, "lining.corbels": corbels}))
    assert worst(result, "corbel.seat").demand == pytest.approx(0.215)
