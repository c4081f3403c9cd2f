"""Modes, the response spectrum and second-order moments, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from chain.chimneys import station, tube, zone
from scipy.optimize import brentq
from support import document, worst

import stackopt
from stackopt.evaluators._codes.asce7 import design_spectrum
from stackopt.evaluators._codes.loads import WindLoads
from stackopt.evaluators._core.result import result_of
from stackopt.evaluators._mechanics.beam import Loads
from stackopt.evaluators._mechanics.modes import cqc

HEIGHT, GRAVITY = 60.0, 9.80665
STIFFNESS = 25e9 * np.pi * (5.0**4 - 4.4**4) / 64
WEIGHT = 24e3 * np.pi * (5.0**2 - 4.4**2) / 4  # of each metre of the tube
ROOTS = np.array([1.875104, 4.694091, 7.854757, *((np.arange(4, 11) - 0.5) * np.pi)])  # of cos K cosh K = −1
PERIODS = 2 * np.pi / ROOTS**2 * np.sqrt(WEIGHT / GRAVITY * HEIGHT**4 / STIFFNESS)


def spectrum(*rows, **keys):
    table = [{"period": f"{period} s", "acceleration": value} for period, value in rows]
    return {"seismic": {"code": "table", "spectrum": table, **keys}}


def test_periods_of_a_uniform_cantilever():
    """Lumped masses converge as the square of the element's length."""
    assert stackopt.check(tube()).periods[:4] == pytest.approx(PERIODS[:4], rel=0.004)
    assert stackopt.check(tube({"analysis.stations": 400})).periods == pytest.approx(PERIODS, rel=2e-4)


def test_periods_with_a_tip_mass():
    """A tip mass equal to the shell's: 1 + cos K cosh K + K (cos K sinh K − sin K cosh K) = 0."""

    def equation(k):
        return 1 + np.cos(k) * np.cosh(k) + k * (np.cos(k) * np.sinh(k) - np.sin(k) * np.cosh(k))

    roots = np.array([brentq(equation, *bracket) for bracket in ((0.5, 2), (3, 5), (6, 8))])
    result = stackopt.check(tube({"attachments": [{"z": "100 %", "weight": f"{WEIGHT * HEIGHT} N"}]}))
    assert result.periods[:3] == pytest.approx(PERIODS[:3] * (ROOTS[:3] / roots) ** 2, rel=1e-3)


def test_first_period_of_a_tapered_chimney():
    """The tapered example of Fernández-Dávila (1989). 2.0439 s is its period by 200 cubic beam elements."""
    stations = [station(0, 3.66, 0.61), station(76.2, 1.6775, 0.1525)]
    concrete = {"strength": "210 kgf/cm^2", "unit_weight": "2.4 tf/m^3", "modulus": "217370.7 kgf/cm^2"}
    result = stackopt.check(tube({"shell": {"height": "76.2 m", "stations": stations}, "concrete": concrete}))
    assert result.periods[0] == pytest.approx(2.0439, rel=1e-3)
    assert result.weight == pytest.approx(534.461 * 9806.65, rel=1e-5)


@pytest.mark.parametrize("rule", ["SRSS", "CQC"])
def test_response_of_a_uniform_cantilever(rule):
    """Mode n has the effective weight (2σ/K)² W at the height H/(σK), with σ its shape constant."""
    sigma = (np.cosh(ROOTS) + np.cos(ROOTS)) / (np.sinh(ROOTS) + np.sin(ROOTS))
    elastic = np.where(PERIODS < 0.1, 0.6 * (0.4 + 6.0 * PERIODS), np.minimum(0.6, 0.3 / PERIODS))
    shears = (2 * sigma / ROOTS) ** 2 * WEIGHT * HEIGHT * elastic * 1.25 / 1.5
    r = PERIODS[:, None] / PERIODS
    coupling = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2) if rule == "CQC" else np.eye(10)
    study = tube({"seismic": {"sds": 0.6, "sd1": 0.3}, "analysis": {"combination": rule, "stations": 200}})
    seismic = stackopt.check(study).actions["seismic"]
    for effect, modal in (("shear", shears), ("moment", shears * HEIGHT / (sigma * ROOTS))):
        assert seismic[effect][0] == pytest.approx(np.sqrt(modal @ coupling @ modal), rel=3e-4)


def test_cqc_adds_equal_periods_with_their_signs_and_distant_ones_as_squares():
    responses = np.array([3.0, -4.0])[:, None, None]
    assert cqc(responses, np.array([1.0, 1.0])[:, None, None], 0.05) == pytest.approx(1.0)
    assert cqc(responses, np.array([1.0, 0.01])[:, None, None], 0.05) == pytest.approx(5.0, rel=1e-4)


def test_asce7_spectrum():
    """The USGS design service's example for ASCE 7-16, printed to three decimals from unrounded SDS and SD1."""
    periods = np.array([1e-9, 0.025, 0.05, 0.2, 0.5, 1, 2, 3])
    printed = [0.604, 0.878, 1.152, 1.51, 1.248, 0.624, 0.312, 0.208]
    assert design_spectrum(periods, 1.51, 0.624, 8.0) == pytest.approx(printed, abs=1e-3)
    assert design_spectrum(np.array([16.0]), 1.51, 0.624, 8.0) == pytest.approx([0.624 * 8 / 16**2])


def test_a_table_of_the_code_spectrum_gives_the_same_moments():
    rows = [(0, 0.24), (0.1, 0.6), *((period, 0.3 / period) for period in np.linspace(0.5, 2, 61).tolist())]
    table = stackopt.check(tube(spectrum(*rows, importance=1.25, response_modification=1.5)))
    code = stackopt.check(tube({"seismic": {"sds": 0.6, "sd1": 0.3}}))
    assert table.actions["seismic"]["moment"] == pytest.approx(code.actions["seismic"]["moment"], rel=1e-3)


@pytest.mark.parametrize("rows", [[(0, 0.2), (0.8, 0.2)], [(0.1, 0.2), (5, 0.2)]], ids=["first mode", "higher modes"])
def test_a_mode_outside_the_table_fails(rows):
    result = stackopt.check(tube(spectrum(*rows)))
    assert not result.passed
    assert "extend the table" in worst(result, "seismic.spectrum_range").reason


def test_a_floor_on_base_shear_scales_every_effect_up_and_never_down():
    free, low, high = (
        stackopt.check(tube({"seismic": {"sds": 0.6, "sd1": 0.3, **floor}})).actions["seismic"]
        for floor in ({}, {"min_base_shear": 0.01}, {"min_base_shear": 0.4})
    )
    assert low == free
    assert high["shear"][0] == pytest.approx(0.4 * WEIGHT * HEIGHT)
    assert high["moment"] == pytest.approx(np.array(free["moment"]) * high["shear"][0] / free["shear"][0])


@pytest.mark.parametrize(("modes", "warned"), [(3, True), (10, False)])
def test_too_little_modal_mass_is_warned_of(modes, warned):
    """Three modes of a uniform cantilever hold 87 % of its mass, and ten 96 %."""
    result = stackopt.check(tube({"seismic": {"sds": 0.6, "sd1": 0.3}, "analysis.modes": modes}))
    assert any("90 %" in warning for warning in result.warnings) == warned


class TipForce:
    """A wind code whose load is 100 kN at the top."""

    def loads(self, stack, found):
        still = np.zeros_like(stack.diameter)
        return WindLoads({"wind_along": stack.respond(Loads.points(stack.mesh, [(HEIGHT, 1e5)]))}, still, still)


def weightless_under(tip_weight, changes=None):
    attachments = [{"z": "100 %", "weight": f"{tip_weight} N"}]
    keys = {"attachments": attachments, "reinforcement": [zone()], "foundation": document()["foundation"]}
    study = tube(keys | (changes or {}))
    concrete = replace(study._design.concrete, unit_weight=1e-3)
    return study._structure.evaluate(replace(study._design, concrete=concrete, wind=TipForce()))


EULER_LOAD = np.pi**2 * 0.4 * STIFFNESS / (2 * HEIGHT) ** 2


@pytest.mark.parametrize("share", [0.05, 0.4, 0.7])
def test_second_order_moments_match_the_closed_form_at_every_level_and_reach_the_footing(share):
    """M = F sin k(H − z) / (k cos kH), with k² = P / (0.4 EI)."""
    evaluation = weightless_under(share * EULER_LOAD)
    checks = {check.name: check for check in evaluation.findings.checks}

    def exact(dead, wind, z):
        k = np.sqrt(dead * share * EULER_LOAD / (0.4 * STIFFNESS))
        return wind * 1e5 * np.sin(k * (HEIGHT - z)) / (k * np.cos(k * HEIGHT))

    def row(name, combination, symbol):
        check = checks[name]
        return check.values[symbol].value[check.combinations.index(combination), 0]

    for dead in (0.9, 1.2):
        name = f"{dead}D + 1.2T + 1.6W along"
        assert row("shell.flexure", name, "Mu") == pytest.approx(exact(dead, 1.6, evaluation.z), rel=2e-3, abs=1.0)
        assert row("foundation.punching", name, "Mu") == pytest.approx(exact(dead, 1.6, 0) + 1.6e5 * 2.6, rel=2e-3)
    assert row("foundation.bearing", "D + W along", "M") == pytest.approx(exact(1, 1, 0) + 1e5 * 2.6, rel=2e-3)


def test_deflection_is_first_order_on_the_gross_section():
    record = worst(result_of(weightless_under(0.4 * EULER_LOAD)), "shell.deflection")
    assert record.demand == pytest.approx(1e5 * HEIGHT**3 / (3 * STIFFNESS))
    assert record.capacity == pytest.approx(HEIGHT / 300)


def test_second_order_can_be_turned_off_and_the_result_says_so():
    result = result_of(weightless_under(0.4 * EULER_LOAD, {"analysis.second_order": False}))
    assert worst(result, "shell.flexure").demand == pytest.approx(1.6e5 * HEIGHT)
    assert any("second_order" in line for line in result.not_checked)


def test_a_stack_that_buckles_fails_with_the_reason():
    result = result_of(weightless_under(0.9 * EULER_LOAD))
    assert not result.passed
    assert worst(result, "shell.stability").utilisation == pytest.approx(1.4 * 0.9, rel=1e-3)
    assert "buckles" in worst(result, "foundation.factored_equilibrium").reason


def test_buckling_under_self_weight():
    """Greenhill's column buckles at a weight of 7.837 EI / H²."""
    capacity = worst(stackopt.check(tube()), "shell.stability").capacity
    assert capacity == pytest.approx(7.837 * 0.4 * STIFFNESS / HEIGHT**2, rel=1e-3)
