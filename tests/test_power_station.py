"""The bundled example against an independent first-order calculation of it."""

import pytest
from support import document, example

import stackopt


def test_baseline_matches_an_independent_calculation():
    """That calculation leaves out corbels and openings, and is quoted to 2 %."""
    lining = {key: value for key, value in document()["lining"].items() if key != "corbels"}
    result = stackopt.check(example(changes={"lining": lining}, without=["openings"]))
    assert result.weight == pytest.approx(29.78e6, rel=0.02)
    assert result.periods[:3] == pytest.approx([2.002, 0.441, 0.173], rel=0.02)
    assert result.actions["wind_along"]["moment"][0] == pytest.approx(62.1e6, rel=0.02)
    assert result.actions["seismic"]["moment"][0] == pytest.approx(179.3e6, rel=0.02)
    assert result.actions["seismic"]["shear"][0] == pytest.approx(3.92e6, rel=0.02)


def test_the_optimum_is_cheap_and_its_saved_design_passes(tmp_path):
    """A rough independent search with fewer checks reached 0.58 of the baseline's cost."""
    found = stackopt.optimize(example(), out=tmp_path)
    assert found.feasible
    assert found.baseline.passed
    assert found.best.cost["total"] < 0.72 * found.baseline.cost["total"]
    names = [{record.name for record in result.checks + result.rules} for result in (found.best, found.baseline)]
    assert names[0] >= names[1] - {"wind.across_taper"}  # which applies only where vortices count
    assert not found.best.partial

    saved = stackopt.load_study(tmp_path / "best.toml")
    again = stackopt.check(saved)
    assert saved._design.reinforcement
    assert again.passed
    assert again.cost == found.best.cost

    stations = 4 * len(again.actions["seismic"]["z"])
    finer = stackopt.check(stackopt.load_study(tmp_path / "best.toml", {"analysis.stations": stations}))
    assert finer.max_utilisation <= 1.005
    assert finer.cost["total"] == pytest.approx(again.cost["total"], rel=0.005)
