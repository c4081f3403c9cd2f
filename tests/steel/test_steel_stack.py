"""The steel stack against closed forms and a manufacturer's calculation."""

import itertools
import math
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from support import example, worst

import stackopt
from stackopt.evaluators._codes.en1991_1_4 import cylinder
from stackopt.evaluators._codes.en1991_1_4.structural_factor import structural_factor
from stackopt.evaluators._core.batch import stack as batch_of
from stackopt.evaluators._steel_stack.chain import evaluate
from stackopt.results._drawings import drawings
from stackopt.results._drawings.steel_stack import shell_utilisation
from stackopt.results._figures import figure_style, render
from stackopt.studies._study import study_from

H, D, T = 60.0, 2.0, 0.007
AREA, INERTIA = math.pi * T * (D - T), math.pi * (D**4 - (D - 2 * T) ** 4) / 64
MASS = AREA * 7850


def stack(changes=None, without=()):
    return example("steel-stack", changes, without)


def uniform(height=H, diameter=D, plate=T, corrosion=0.0, **sections):
    shell = {"height": f"{height} m", "diameter": f"{diameter} m", "corrosion_allowance": f"{corrosion} m"}
    document = {
        "structure": "steel-stack",
        "shell": shell | {"fabrication": "B", "courses": [{"top": "100 %", "plate": f"{plate} m"}]},
        "steel": {"yield_strength": "235 MPa", "detail_category": "71 MPa"},
        "wind": {"basic_speed": "20 m/s"},
        "analysis": {"second_order": False, "stations": 100},
    }
    return study_from(document | sections, "uniform.toml")


def test_the_example_passes_in_full():
    result = stackopt.check(stack())
    assert result.passed
    assert not result.partial
    for balance in result._equilibrium:
        assert balance.reaction == pytest.approx(balance.applied, rel=1e-3)


def test_the_chain_uses_the_manufacturers_buckling_stresses():
    """A 13.5 m chimney (github.com/kyle93afc/staticcaluclation, 2025), whose radius is 0.35 mm smaller."""
    record = worst(stackopt.check(uniform(13.5, 1.422, 0.008, 0.00035)), "shell.buckling")
    assert record.combination.endswith("corroded")
    assert record.values["σxRd"].value == pytest.approx(161.61e6, rel=0.005)
    assert record.values["τRd"].value == pytest.approx(69.31e6, rel=0.005)


def test_vortex_stress_range_of_a_uniform_cantilever():
    """The first mode's base curvature is 3.516 y / h². Re is above 5e5 and the speed below 0.83 vm, so clat = 0.2."""
    result = stackopt.check(uniform())
    assert 1 / result.periods[0] == pytest.approx(
        3.516 / (2 * math.pi) * math.sqrt(210e9 * INERTIA / MASS) / H**2, rel=1e-3
    )
    scruton = 2 * 0.012 * MASS / (1.25 * D**2)
    amplitude = D * 0.13 * 0.6 * 0.2 / (0.18**2 * scruton)
    assert result._details["vortex amplitude of mode 1"].value == pytest.approx(amplitude, rel=1e-3)
    working = {symbol: part.value for symbol, part in worst(result, "shell.vortex_amplitude").values.items()}
    expected = {"y": amplitude, "b": D, "K": 0.13, "Kw": 0.6, "clat": 0.2, "St": 0.18, "Sc": scruton, "mode": 1}
    assert {symbol: working[symbol] for symbol in expected} == pytest.approx(expected, rel=1e-3)
    fatigue = worst(result, "shell.fatigue")
    assert fatigue.demand == pytest.approx(2 * 210e9 * D / 2 * 3.516 * amplitude / H**2, rel=2e-3)
    assert fatigue.capacity == pytest.approx(0.737 * 71e6 / 1.35)


def test_a_stack_just_out_of_the_winds_reach_is_loaded_as_for_a_longer_period():
    """Its critical speed is 1.26 vm on a rigid base, so that the annex alone would give it no load at all."""
    height, diameter, plate = 18.0, 1.5, 0.01
    gyration = math.hypot(diameter, diameter - 2 * plate) / 4
    critical = diameter * 3.516 / (2 * math.pi) * math.sqrt(210e9 / 7850) * gyration / height**2 / 0.18
    wind = {"basic_speed": f"{critical / 1.26 / (0.19 * math.log(height / 0.05))} m/s"}
    bare, result = (
        stackopt.check(uniform(height, diameter, plate, wind=wind | more)) for more in ({"period_margin": 0}, {})
    )
    assert worst(bare, "shell.fatigue").demand == 0
    clat = worst(result, "shell.vortex_amplitude").values["clat"].value
    assert clat == pytest.approx(0.2 * (3 - 2.4 * 1.26 / 1.1), rel=0.005)
    assert not worst(result, "shell.fatigue").passed
    # A rigid stack on that spring alone, with J = m h³ / 3, takes up the rest of (1.1 T)².
    spring = result._details["least rocking stiffness of the base"].value
    rocking = 2 * math.pi * math.sqrt(math.pi * plate * (diameter - plate) * 7850 * height**3 / 3 / spring)
    assert math.hypot(rocking, result.periods[0]) == pytest.approx(1.1 * result.periods[0], rel=1e-4)


def test_the_open_top_adds_its_suction_to_the_hoop_stress():
    """kw is at its floor of 0.65, and cpi is −0.6."""
    records = stackopt.check(uniform()).checks
    record = next(r for r in records if r.name == "shell.buckling" and r.combination.startswith("0.9G + 1.5W along,"))
    log = math.log(H / 0.05)
    peak = (1 + 7 / log) * 0.625 * (0.19 * log * 20) ** 2
    assert record.values["σθ"].value == pytest.approx(1.5 * 1.25 * peak * (D - T) / 2 / T)


@pytest.mark.parametrize(("damping", "warned"), [({}, True), ({"damping": 0.01}, False)])
def test_a_spectrum_with_the_damping_of_concrete_is_said(damping, warned):
    site = {key: value for key, value in example("puerto-libertad")._document["seismic"].items() if key != "soil"}
    result = stackopt.check(stack({"seismic": site | damping}))
    assert any("well under 1 %" in text for text in result.warnings) == warned


def test_fill_inside_the_stack_may_be_missing():
    """An octagon 7.5 m across and 1.4 m thick, under 0.6 m of fill, and a stack 2 m wide."""
    result = stackopt.check(stack())
    loads = {r.combination: r.values["P"].value for r in result.checks if r.name == "foundation.bearing"}
    filled = result.weight + 2 * math.tan(math.pi / 8) * 7.5**2 * (1.4 * 24e3 + 0.6 * 18e3)
    assert loads["D, new, cold"] == pytest.approx(filled)
    assert loads["D, new, cold, no fill inside"] == pytest.approx(filled - 0.6 * 18e3 * math.pi)


def test_along_wind_moment_and_bolt_tension():
    study = uniform(
        wind={"basic_speed": "20 m/s", "added_log_decrement": 0.3},
        anchors={"count": 20, "offset": "0.1 m", "resistance": "1 MN"},
    )
    result, profile = stackopt.check(study), study._design.wind.profile

    def load(z):
        return float(cylinder.drag(profile.peak_pressure(z), D, 2e-4, cylinder.end_effect(H, D)))

    frequency = 1 / result.periods[0]
    air = load(36) / profile.peak_pressure(36) * 1.25 * profile.mean_speed(36) / (2 * frequency * MASS)
    factor = structural_factor(profile, height=H, width=D, frequency=frequency, log_decrement=0.312 + air)
    moment = factor * quad(lambda z: load(z) * z, 0, H, points=[2])[0]
    assert result.actions["wind_along"]["moment"][0] == pytest.approx(moment, rel=1e-3)
    tension = 4 * 1.5 * moment / (20 * 2.2) - 0.9 * MASS * 9.80665 * H / 20
    assert worst(result, "anchors.tension").demand == pytest.approx(tension, rel=1e-3)


def test_stability_is_greenhills():
    record = worst(stackopt.check(uniform()), "shell.stability")
    assert record.capacity == pytest.approx(7.837 * 210e9 * INERTIA / H**2, rel=2e-3)
    assert record.demand == pytest.approx(10 * 1.35 * MASS * 9.80665 * H)


def test_a_second_mode_within_reach_of_the_wind_is_loaded():
    result = stackopt.check(uniform(diameter=1.0, wind={"basic_speed": "15 m/s", "added_log_decrement": 0.5}))
    amplitude = result._details["vortex amplitude of mode 2"].value
    assert worst(result, "shell.fatigue").demand == pytest.approx(210e9 * 1.0 * 22.03 * amplitude / H**2, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"wind.added_log_decrement": 0}, "shell.fatigue"),
        ({"analysis.max_amplitude": 0.01}, "shell.vortex_amplitude"),
        ({"shell.courses[5].plate": "8 mm"}, "shell.ovalling"),
        ({"shell.courses[1].plate": "5 mm"}, "shell.buckling"),
        ({"steel.hot_yield_strength": "40 MPa"}, "shell.stress"),
        ({"analysis.deflection_ratio": 1000}, "shell.deflection"),
        ({"analysis.max_seismic_deflection": "10 mm"}, "shell.seismic_deflection"),
        ({"anchors.count": 8}, "anchors.tension"),
        ({"foundation.width": "4 m"}, "foundation.overturning"),
        ({"shell.diameter": "5 m"}, "shell.beam_theory"),
        ({"attachments[2].weight": "20 MN"}, "shell.stability"),
        ({"shell.diameter": "0.4 m", "analysis.modes": 2}, "wind.vortex_modes"),
    ],
)
def test_each_check_can_fail(changes, name):
    assert not worst(stackopt.check(stack(changes)), name).passed


def test_a_weight_on_the_footing_does_not_hold_the_bolts_down():
    on_footing = ({"attachments[1].z": "0 m", "attachments[1].weight": weight} for weight in ("0 kN", "500 kN"))
    bare, loaded = (worst(stackopt.check(stack(changes)), "anchors.tension").demand for changes in on_footing)
    assert loaded == pytest.approx(bare)


def test_a_strong_earthquake_governs_the_shell():
    record = worst(stackopt.check(stack({"seismic.sds": 2.0, "seismic.sd1": 1.2})), "shell.stress")
    assert "E," in record.combination


@pytest.mark.parametrize("section", ["wind", "seismic", "anchors", "foundation"])
def test_a_section_left_out_makes_the_verdict_partial(section):
    assert stackopt.check(stack(without=[section, "optimize"])).partial


@pytest.mark.parametrize(
    ("changes", "without", "message"),
    [
        ({"shell.courses[5].top": "39 m"}, [], "shell.courses: end at 39 m"),
        ({"shell.courses[2].top": "8 m"}, [], r"courses\[2\].top"),
        ({"shell.courses[2].plate": "2 mm", "shell.corrosion_allowance": "3 mm"}, [], "corrosion allowance"),
        ({"steel.hot_modulus": "215 GPa"}, [], "steel.hot_modulus: is above"),
        ({"attachments[1].z": "41 m"}, [], r"attachments\[1\].z"),
        ({"wind.code": "aci307-08"}, [], "wind.code"),
        ({}, ["rebar"], "rebar: is missing"),
    ],
)
def test_bad_input_is_refused_by_name(changes, without, message):
    with pytest.raises(ValueError, match=message):
        stack(changes, without)


def test_a_batch_gives_what_each_design_gives_alone():
    changes = [
        {},
        {"shell.diameter": "1.5 m"},
        {"shell.courses[2].plate": "12 mm"},
        {"shell.corrosion_allowance": "0 mm"},
    ]
    designs = [stack(change)._design for change in changes]
    together = evaluate(batch_of(designs), len(designs))
    for row, design in enumerate(designs):
        alone = evaluate(design)
        assert together.worst()[0][row] == pytest.approx(alone.worst()[0][0], rel=1e-9)
        assert together.cost[row] == pytest.approx(alone.cost[0], rel=1e-9)


def test_the_search_finds_the_cheapest_diameter_and_plates():
    """Against every combination, checked here directly. The grid is too large for the search to enumerate."""
    plates = [10, 12, 14, 16, 18]
    vary = {
        "diameter": {"min": "1.4 m", "max": "1.8 m", "step": "0.1 m"},
        "plate": {"stations": 5, "values": [f"{plate} mm" for plate in plates]},
    }
    study = stack({"optimize.vary": vary, "optimize.trials": 2}, without=["foundation", "seismic"])
    found, base = stackopt.optimize(study), study._design
    designs = [
        replace(base, shell=replace(base.shell, diameter=diameter, courses=courses))
        for chosen in itertools.combinations_with_replacement(plates[::-1], 5)
        for courses in [tuple(replace(c, plate=p / 1e3) for c, p in zip(base.shell.courses, chosen, strict=True))]
        for diameter in (1.4, 1.5, 1.6, 1.7, 1.8)
    ]
    every = evaluate(batch_of(designs), len(designs))
    assert not found.proved
    assert found.best.cost["total"] == pytest.approx(every.cost[every.worst()[0] <= 1.0].min())
    assert stackopt.check(study_from(tomllib.loads(found.best_study), "best.toml")).passed


def test_the_drawing_is_coloured_by_the_worst_check_of_each_level():
    result = stackopt.check(stack({"shell.courses[5].plate": "8 mm"}))
    shares, names = shell_utilisation(result)
    assert (shares[-1], names[-1]) == (worst(result, "shell.ovalling").utilisation, "ovalling")
    assert np.all(shares > 0)
    with figure_style():
        assert b"plate 8" in render(drawings("steel-stack", result, "SI")[0][1], "svg")
