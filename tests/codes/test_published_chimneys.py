"""The bundled chimneys of Barreno López (2014) and Granados Soto, as published and redesigned."""

import pytest
from support import example, worst

import stackopt
from stackopt.evaluators._core.units import LBF, TONF


def failing(result):
    return {record.name for record in result.checks if not record.passed}


def test_guatemala_fails_under_the_whole_ubc_shear():
    result = stackopt.check(example("guatemala-46m"))
    assert result.weight == pytest.approx(517_491 * LBF, rel=0.01)
    assert failing(result) == {
        "shell.flexure",
        "foundation.bearing",
        "foundation.bottom_min_steel",
        "foundation.top_min_steel",
    }
    assert worst(result, "shell.flexure").combination == "0.9D + 1.2T + 1.0E"
    # 1.296 in²/ft is needed on top, and #8 at 8 in gives 1.185
    assert worst(result, "foundation.top_min_steel").utilisation == pytest.approx(1.296 / 1.185, rel=0.002)
    assert any("legacy" in warning for warning in result.warnings)


def test_guatemalas_shell_passes_under_the_lower_bound_that_its_author_took():
    result = stackopt.check(example("guatemala-46m", {"seismic.cv": 0.5}))
    assert result.actions["seismic"]["shear"][0] == pytest.approx(130_408 * LBF, rel=0.01)
    assert "shell.flexure" not in failing(result)


def test_puerto_libertad_fails_with_the_vertical_earthquake_upward():
    result = stackopt.check(example("puerto-libertad"))
    assert result.weight == pytest.approx(687.541 * TONF, rel=0.01)
    assert worst(result, "shell.flexure").combination == "1.25D + 0.5T + 1.25E − 1.25Ev"
    assert failing(result) >= {
        "shell.flexure",
        "shell.hoop_outer_min_steel",
        "shell.hoop_outer_spacing",
        "opening.corner_steel",
        "foundation.pile_tension",
    }
    assert any("static method holds up to 30 m" in warning for warning in result.warnings)


def test_puerto_libertad_exceeds_its_authors_limit_on_sway():
    result = stackopt.check(example("puerto-libertad", {"analysis.max_seismic_deflection": "0.72 m"}))
    assert worst(result, "shell.seismic_deflection").utilisation == pytest.approx(2.134 / 0.72, rel=0.02)


@pytest.mark.parametrize("name", ["guatemala-46m", "puerto-libertad"])
def test_one_trial_finds_a_passing_redesign(name):
    found = stackopt.optimize(example(name, {"optimize.trials": 1}))
    assert found.feasible
    assert not found.baseline.passed
