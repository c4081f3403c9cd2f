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
