"""The flare tower against Orós Palmero (2021). "Recomputed" is by a separate model of the same assumptions."""

import itertools
import math
import tomllib

import numpy as np
import pytest
from support import example, worst

import stackopt
from benchmarks.validation.steel import INITIAL, RESIZED, as_in_thesis
from stackopt.evaluators._flare import checks, loads
from stackopt.evaluators._flare.analysis import Analysis, Layout, combined
from stackopt.results._drawings import drawings
from stackopt.results._drawings.flare_tower import bar_utilisation
from stackopt.results._figures import figure_style, render
from stackopt.studies._study import study_from

SITE = {"code": "cte", "basic_speed": f"{720**0.5} m/s", "period_margin": 0}  # qb = 0.45 kPa
FAMILIES = ("leg", "diagonal", "ring", "platform_beam", "spoke")
IPE_240 = {
    **{"name": "IPE 240", "shape": "I", "depth": "240 mm", "width": "120 mm", "web": "6.2 mm", "flange": "9.8 mm"},
    **{"root_radius": "15 mm", "area": "39.1 cm^2", "inertia_y": "3892 cm^4", "inertia_z": "284 cm^4"},
    **{"plastic_y": "367 cm^3", "plastic_z": "73.9 cm^3", "torsion": "12.9 cm^4", "warping": "37400 cm^6"},
}


def tower(changes=None, without=()):
    return example("zaragoza-flare", changes, without)


def solve(changes=None, without=()):
    flare = tower(changes, without)._design
    return Analysis(Layout(flare), flare.given_sections)


def test_the_initial_tower_fails():
    result = stackopt.check(tower())
    assert not result.passed
    assert result.governing.name == "diagonal.buckling"
    assert not worst(result, "leg.buckling").passed
    for balance in result._equilibrium:
        assert balance.reaction == pytest.approx(balance.applied, rel=1e-8)
    assert any("Joints" in text for text in result.not_checked)
    assert any("Fatigue" in text for text in result.not_checked)


def test_published_utilisations_under_the_thesis_wind():
    result = stackopt.check(tower(as_in_thesis(INITIAL)))
    leg, diagonal = worst(result, "leg.buckling"), worst(result, "diagonal.buckling")
    assert leg.utilisation == pytest.approx(1.79, rel=0.05)
    assert diagonal.utilisation == pytest.approx(4.38, rel=0.05)
    assert leg.combination == diagonal.combination == "1.35G + 0.75S + 1.5W 270° + 1.5Op"  # its CO13
    assert worst(result, "diagonal.slenderness").demand == pytest.approx(4.355, rel=0.01)
    assert result.partial


@pytest.mark.parametrize(
    ("sections", "masses", "wind"),
    [
        (INITIAL, (144.431, 342.715, 705.231, 152.491), (22152.97, 22957.13)),
        (RESIZED, (224.59, 772.599, 333.112, 230.431), (28094.08 * 14.294 / 14.3186, 28451.26)),
    ],
)
def test_masses_and_published_wind_forces(sections, masses, wind):
    """The thesis splits its ring length equally between two sections; the true split gives 14.294 m², not 14.319."""
    solved = solve(as_in_thesis(sections))
    kinds = [solved.lattice.kind == kind for kind in ("leg", "diagonal", "ring", "spoke")]
    assert [solved.lattice.lengths[kind].sum() for kind in kinds[:3]] == pytest.approx(
        [39.039, 134.296, 52.846], rel=1e-4
    )
    assert [solved.masses[kind].sum() for kind in kinds] == pytest.approx(masses, rel=2e-3)
    assert np.linalg.norm(solved.cases.nodal[4:, :, :3].sum(axis=1), axis=1) == pytest.approx(wind, rel=1e-3)
    assert np.linalg.norm(solved.cases.spans[4].sum(axis=(0, 1))) == pytest.approx(4236.228, rel=1e-5)


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        (INITIAL, (1.74236, 4.40956, 64392.8, 16273.2, 55584.2, 19.9869e6, 13.2332, 12.2373)),
        (RESIZED, (0.925301, 0.77464, 76021.9, 19887.6, 68433.3, 20.3928e6, 9.68383, 9.16305)),
    ],
)
def test_recomputed_response(sections, expected):
    """Two frame solvers on the same assumptions should agree within 2 %."""
    solved = solve(as_in_thesis(sections))
    lattice, effects = solved.lattice, solved.effects
    legs, diagonals = lattice.kind == "leg", lattice.kind == "diagonal"
    stability = solved.resistances.stability(effects)
    lifting = np.array([[0.9, 0, 0, op, *wind] for op in (0, 1.5) for wind in ((1.5, 0), (0, 1.5))])
    axial, bending, _ = checks.riser_stresses(solved, solved.ultimate.factors)
    top = combined(solved.service.factors, solved.response.displacements[:, lattice.riser_nodes[-1], :2])
    ours = (
        *(part[:, kind].max() for part in (stability, effects.compression) for kind in (legs, diagonals)),
        -combined(lifting, solved.response.reactions[:, lattice.leg_nodes[0], 2]).min(),
        (np.abs(axial) + bending).max(),
        *np.abs(top).max(axis=0) * 1e3,
    )
    assert ours == pytest.approx(expected, rel=0.02)


def test_recomputed_sag_under_the_ladder():
    record = worst(stackopt.check(tower(as_in_thesis(RESIZED))), "ring.deflection")
    assert record.place == "ring A-B, panel 1"
    assert record.demand / 4.769 == pytest.approx(2.87972e-3, rel=0.02)


@pytest.mark.parametrize(
    ("sections", "panels", "dynamics"),
    [
        (INITIAL, (2908.99, 3312.33, 3488.68, 4046.06), (2.95718, 8.34582, 35.7074, 0.0185766)),
        (RESIZED, (2599.15, 2979.52, 3961.08, 4718.99), (3.69526, 10.4288, 36.5705, 0.0139984)),
    ],
)
def test_recomputed_lattice_drag_and_vortex_shedding(sections, panels, dynamics):
    """The other model's mode is a Rayleigh estimate, good to 5 %. The amplitude is on the steep part of clat: 20 %."""
    solved = solve(as_in_thesis(sections) | {"wind": SITE})
    forces = loads.face_forces(solved.flare.wind, solved.lattice, solved.bars)
    assert np.bincount(solved.lattice.panel, forces) == pytest.approx(panels, rel=0.01)
    *modal, amplitude = solved.sway.frequencies[0], *(part[0, 0] for part in solved.shedding[:3])
    assert modal == pytest.approx(dynamics[:3], rel=0.05)
    assert amplitude == pytest.approx(dynamics[3], rel=0.2)


def test_the_inertia_load_of_each_mode_gives_its_amplitude():
    solved = solve()
    assert solved.shedding_modes == 2
    for mode, axis in itertools.product((0, 1), (0, 1)):
        moved = solved.response.displacements[6 + 2 * mode + axis, solved.lattice.riser_nodes, axis]
        assert np.abs(moved).max() == pytest.approx(solved.shedding.amplitude[mode, 0], rel=1e-6)


def test_a_damper_takes_the_inertia_load_off_the_bars():
    lively, damped = (stackopt.check(tower({"wind.vortex_log_decrement": decrement})) for decrement in (0.012, 0.3))
    assert "swings" in worst(lively, "diagonal.buckling").combination
    assert "swings" not in worst(damped, "diagonal.buckling").combination


def test_a_damper_on_the_riser_does_not_calm_the_tubes():
    """The lattice's own decrement is 0.02. The amplitude goes as 1 / δ, or faster as the correlation length grows."""
    name = "greatest stress range of a tube that resonates by itself"
    own, damped = (stackopt.check(tower({"wind.vortex_log_decrement": decrement})) for decrement in (0.02, 0.3))
    assert damped._details[name].value == own._details[name].value > 0
    assert any("A tuned damper serves one" in text for text in damped.warnings)


def test_tubes_that_no_weld_could_hold_make_the_verdict_partial():
    """The best category's limit is 0.737 × 160 / 1.35 = 87 MPa."""
    name = "greatest stress range of a tube that resonates by itself"
    welded = as_in_thesis(RESIZED) | {"riser.detail_category": "71 MPa"}
    for decrement, partial in ((0.012, True), (0.05, False)):
        wind = SITE | {"log_decrement": decrement, "vortex_log_decrement": decrement}
        result = stackopt.check(tower(welded | {"wind": wind}))
        assert (result._details[name].value > 87.35e6, result.partial) == (partial, partial)
        assert not any("MPa" in text for text in (*result.warnings, *result.not_checked))


def test_a_wide_thin_riser_ovals():
    """A ring's second mode has ω² = 7.2 D / (μ r⁴), and ovals when the vortices come at half its frequency."""
    record = worst(stackopt.check(tower({"riser.diameter": "1.2 m", "riser.thickness": "5 mm"})), "riser.ovalling")
    omega = math.sqrt(7.2 * 210e9 * 0.005**2 / (12 * 0.91 * 7850 * 0.6**4))
    assert record.capacity == pytest.approx(1.2 * omega / (2 * math.pi) / (2 * 0.18), rel=0.06)
    assert record.demand == pytest.approx(1.25 * 0.17 * math.log(16.2 / 0.01) * 27)
    assert not record.passed


def test_a_corroded_riser_is_analysed_as_the_thinner_one_that_it_becomes():
    tall = {"riser.height": "22 m", "riser.detail_category": "71 MPa"}
    changes = ({"riser.corrosion_allowance": "3 mm"}, {}, {"riser.thickness": "3.3 mm"})
    both, *alone = (stackopt.check(tower(tall | change)) for change in changes)
    for name in both._curves:
        assert worst(both, name).utilisation == pytest.approx(max(worst(one, name).utilisation for one in alone))
    assert worst(both, "tower.sway").combination.endswith(", riser corroded")
    assert both.cost == alone[0].cost


def test_sizing_holds_with_the_riser_new_and_corroded():
    unsized = {key: "" for key in as_in_thesis(RESIZED) if key.startswith("tower.")}
    common = {"steel.sizing": "by-group", "riser.corrosion_allowance": "3 mm", "limits.sway_ratio": 2000}
    catalogue = {"steel.catalogue": ["CHS 76.1x2.6", "CHS 88.9x4", "CHS 114.3x4", "CHS 139.7x5"]}
    assert stackopt.check(tower(as_in_thesis(RESIZED) | unsized | common | catalogue)).passed


@pytest.mark.parametrize(("top_side", "relieved"), [("1 m", False), ("0.95 m", True)])
def test_legs_that_meet_below_the_risers_top_are_said(top_side, relieved):
    """From a base of 5 m they meet at 13 × 5 / (5 − top): 16.25 and 16.05 m. The riser is 16.2 m high."""
    result = stackopt.check(tower({"tower.top_side": top_side}))
    assert any("gust on part of the height" in text for text in result.not_checked) == relieved


def test_wind_comes_from_every_side():
    """With symmetric loads, the three legs of a panel are used alike, and so are its six diagonals."""
    solved = solve({f"tower.panels[{n}].ladder": "0 kN" for n in (1, 2, 3, 4)}, without=["operating"])
    shares = solved.resistances.stability(solved.effects).max(axis=0)
    for group in range(len(solved.sections)):
        assert shares[solved.lattice.group == group] == pytest.approx(
            shares[solved.lattice.group == group][0], rel=1e-6
        )


def test_twelve_sides_cover_the_directions_between_them():
    changes = {"tower.base_side": "4 m", **{f"tower.panels[{n}].diagonal": "CHS 76.1x2.6" for n in (1, 2, 3, 4)}}
    coarse, fine = (stackopt.check(tower(changes | {"wind.sides": sides})) for sides in (12, 72))
    for name, curve in fine._curves.items():
        assert np.all(curve.utilisation <= coarse._curves[name].utilisation * 1.005), name


def test_sway_buckling_of_a_guided_riser_is_eulers():
    """A stiff tower and slim spokes leave a pinned strut. Twelve straight pieces stiffen it by 0.6 %."""
    panel = {"top": "12 m", "ties_riser": True, "leg": "CHS 323.9x12.5", "diagonal": "CHS 323.9x12.5"}
    panels = [panel | {"ring": "CHS 323.9x12.5", "spoke": "CHS 20x4"}]
    solved = solve({"tower.panels": panels, "riser.height": "12 m"}, without=["attachments", "operating", "wind"])
    compression = np.append(np.zeros(solved.lattice.count), np.ones(12))
    euler = math.pi**2 * 210e9 * math.pi * (0.508**4 - 0.4954**4) / 64 / 12**2
    assert solved.sway.critical_factor(solved.lattice, compression) == pytest.approx(euler, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"supports.uplift": "20 kN"}, "support.uplift"),
        ({"supports.compression": "20 kN"}, "support.compression"),
        ({"supports.shear": "2 kN"}, "support.shear"),
        ({"limits.sway_ratio": 2000}, "tower.sway"),
        ({"limits.drift_ratio": 2000}, "tower.drift"),
        ({"platforms.imposed": "10 kPa"}, "ring.deflection"),
        ({"attachments[1].weight": "900 kN"}, "tower.first_order"),
        ({"attachments[1].weight": "900 kN"}, "riser.column"),
        ({"riser.corrosion_allowance": "5 mm"}, "riser.buckling"),
        ({"riser.yield_strength": "60 MPa"}, "riser.stress"),
    ],
)
def test_each_check_can_fail(changes, name):
    assert not worst(stackopt.check(tower(changes)), name).passed


def test_uplift_is_found_with_favourable_weight():
    assert worst(stackopt.check(tower()), "support.uplift").combination.startswith("0.8G")


def test_a_class_4_bar_fails_with_its_reason():
    record = worst(stackopt.check(tower({"tower.panels[1].leg": "CHS 300x2"})), "leg.resistance")
    assert not record.passed
    assert "class 4" in record.reason


@pytest.mark.parametrize("section", ["wind", "supports"])
def test_a_section_left_out_makes_the_verdict_partial(section):
    whole = {"riser.detail_category": "71 MPa"}
    damped = {"wind.log_decrement": 0.05, "wind.vortex_log_decrement": 0.05}
    assert not stackopt.check(tower(whole | damped)).partial
    whole |= {} if section == "wind" else damped
    assert stackopt.check(tower(whole, without=[section])).partial


def test_a_resonating_riser_is_checked_for_fatigue_or_the_verdict_is_partial():
    assert any("riser.detail_category" in text for text in stackopt.check(tower()).not_checked)
    assert stackopt.check(tower()).partial
    welded = {"riser.detail_category": "71 MPa"}
    assert not worst(stackopt.check(tower(welded)), "riser.fatigue").passed
    assert worst(stackopt.check(tower(welded | {"wind.vortex_log_decrement": 0.05})), "riser.fatigue").passed


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tower.panels[2].leg": "RO 60"}, r"tower.panels\[2\].leg: .*is not a section"),
        ({"tower.panels[2].leg": "CHS 60x40"}, "third of its diameter"),
        ({"tower.panels[2].top": "3 m"}, r"panels\[2\].top"),
        ({"tower.panels[1].spoke": "IPE 80"}, "ties_riser"),
        ({"tower.panels": []}, "must hold the riser"),
        ({"riser.height": "12 m"}, "is above the riser"),
        ({"tower.top_side": "0.85 m"}, "no room for the riser"),
        ({"operating[1].force": ["1 kN"]}, "three values"),
        ({"wind.sides": 16}, "multiple of 12"),
        ({"steel.catalogue": ["HEB 100"]}, r"steel.catalogue\[1\]"),
        ({"sections": [IPE_240 | {"inertia_z": "3892 cm^4"}]}, r"sections\[1\].inertia_z: is 13"),
        ({"sections": [IPE_240, IPE_240]}, "earlier section"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(ValueError, match=message):
        tower(changes)


def test_sizing_uses_the_studys_own_catalogue_and_keeps_what_is_given():
    own = {"sections": [IPE_240], "steel.catalogue": ["IPE 240", "CHS 42.4x2.6"], "tower.panels[4].ring": ""}
    panels = stackopt.check(tower(as_in_thesis(RESIZED) | own))._design.tower.panels
    assert (panels[2].ring, panels[3].ring) == ("IPE 100", "IPE 240")


def test_the_optimum_under_the_thesis_loads_is_lighter_than_its_own():
    fixed = {"optimize.vary": {"base_side": ["5 m"]}}
    found = stackopt.optimize(tower(as_in_thesis(RESIZED) | fixed))
    assert found.feasible
    assert found.best.quantities["lattice_steel"] < 1330
    assert stackopt.check(study_from(tomllib.loads(found.best_study), "best.toml")).passed


def test_sizing_finds_the_optimum_that_enumeration_proves():
    """The sway limit ties the groups together, so that no group can be sized by itself."""
    catalogue = ["CHS 76.1x2.6", "CHS 88.9x4", "CHS 114.3x4"]
    common = as_in_thesis(RESIZED) | {
        "steel.catalogue": catalogue,
        "steel.sizing": "by-group",
        "limits.sway_ratio": 2000,
    }
    listed = stackopt.optimize(tower(common | {"optimize.vary": dict.fromkeys(FAMILIES, catalogue)}))
    sized = stackopt.optimize(tower(common | {"optimize.vary": {"base_side": ["5 m"]}}))
    assert listed.proved
    assert listed.feasible
    assert listed.evaluations == 3**5
    assert sized.best._design.tower == listed.best._design.tower


def test_a_catalogue_with_nothing_strong_enough_gives_no_design():
    found = stackopt.optimize(tower({"steel.catalogue": ["CHS 42.4x2.6"], "optimize.vary": {"base_side": ["5 m"]}}))
    assert not found.feasible
    assert found.best_study is None


def test_the_drawing_gives_each_bar_its_worst_check():
    result = stackopt.check(tower({"tower.panels[4].diagonal": "CHS 33.7x2.6"}))
    lattice = Layout(result._design).lattice
    shares = bar_utilisation(result, lattice)
    assert shares.max() == result.max_utilisation
    assert lattice.members[shares.argmax()].name == result.governing.place
    with figure_style():
        assert b"CHS 33.7x2.6" in render(drawings("flare-tower", result, "US")[0][1], "svg")
