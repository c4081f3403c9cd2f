"""`optimize` on small chimneys."""

from itertools import pairwise, product

import pytest
from chain.chimneys import tube, zone
from search.studies import SITE, small_search, span

import stackopt
from stackopt.evaluators._core.result import worst_by_name

GRID = {"base_diameter": span(3.5, 6.5, 1.5), "thickness": span(0.21, 0.33, 0.06), "foundation_width": span(9, 15, 3)}


@pytest.fixture(scope="module")
def one_by_one():
    """Every design of the grid, checked from a study of its own."""
    results = []
    for base, wall, width in product((3.5, 5.0, 6.5), (0.21, 0.27, 0.33), (9, 12, 15)):
        sizes = {"shell.stations[1].outer_diameter": f"{base} m", "foundation.width": f"{width} m"}
        walls = {f"shell.stations[{row}].thickness": f"{wall} m" for row in (1, 2)}
        results.append((base, stackopt.check(tube(SITE | sizes | walls))))
    return results


@pytest.mark.parametrize("objective", ["cost", "concrete", "steel", "mass", "carbon"])
def test_each_objective_finds_the_least_of_the_designs_that_pass(one_by_one, objective):
    def value(result):
        return {"cost": result.cost["total"], "carbon": result.carbon, **result.quantities}[objective]

    allowed = [result for base, result in one_by_one if result.passed and base >= 5.0]  # the top is 5 m across
    assert 1 < len(allowed) < len(one_by_one)
    found = stackopt.optimize(small_search(GRID, objective=objective))
    assert found.feasible
    assert found.proved
    assert value(found.best) == pytest.approx(min(map(value, allowed)))


def test_the_search_comes_within_half_a_percent_of_enumeration():
    """Halving one step takes the grid past the size that is enumerated, and keeps all of its points."""
    vary = {"base_diameter": span(3, 6, 0.2), "top_diameter": span(3, 4, 0.2), "thickness": span(0.21, 0.25, 0.04)}
    proved = stackopt.optimize(small_search(vary | {"foundation_width": span(9, 13, 0.5)}))
    found = stackopt.optimize(small_search(vary | {"foundation_width": span(9, 13, 0.25)}, trials=2))
    assert (proved.proved, found.proved) == (True, False)
    assert found.best.cost["total"] <= 1.005 * proved.best.cost["total"]


def test_a_broken_taper_never_grows_upward_and_keeps_to_its_steps():
    vary = {"diameter": span(3, 7, 0.25, stations=3), "thickness": span(0.21, 0.4, 0.01, stations=3)}
    found = stackopt.optimize(small_search(vary))
    stations = found.best._design.shell.stations
    assert found.feasible
    assert [station.z for station in stations] == [0, 30, 60]
    for low, high in pairwise(stations):
        assert high.outer_diameter <= low.outer_diameter
        assert high.thickness <= low.thickness
    for station in stations:
        assert station.outer_diameter / 0.25 == pytest.approx(round(station.outer_diameter / 0.25))


def test_kept_bars_are_kept():
    study = small_search(GRID, {"reinforcement": [zone()]}, reinforcement="keep")
    found = stackopt.optimize(study)
    assert found.feasible
    assert found.best._design.reinforcement == study._design.reinforcement


def test_bounds_that_hold_impossible_and_unstable_shapes_do_not_stop_the_search():
    """The search starts from a wall that leaves no bore."""
    vary = {"diameter": span(0.5, 6, 0.1), "thickness": span(0.05, 1.5, 0.01)}
    start = {f"shell.stations[{row}].outer_diameter": "0.7 m" for row in (1, 2)}
    found = stackopt.optimize(small_search(vary, start | {"shell.stations[2].thickness": "340 mm"}))
    assert not found.baseline.passed
    assert found.feasible
    assert found.best.passed


@pytest.mark.parametrize(
    ("diameter", "thickness", "check", "reason"),
    [("0.5 m", "0.3 m", "shell.geometry", "no bore"), ("0.8 m", "0.21 m", "shell.flexure", "buckles")],
)
def test_such_a_shape_is_recorded_as_failing_with_the_reason(tmp_path, diameter, thickness, check, reason):
    found = stackopt.optimize(small_search({"diameter": [diameter], "thickness": [thickness]}), out=tmp_path)
    reasons = [record.reason for record in found.best.checks if record.name == check]
    assert not found.feasible
    assert any(reason in text for text in reasons)
    table = stackopt.load_run(tmp_path).table
    assert table["passed"].tolist() == [False]
    assert table["governing"][0] in {record.name for record in worst_by_name(found.best.checks) if not record.passed}


def test_a_design_that_passes_only_by_growing_upward_is_not_feasible():
    found = stackopt.optimize(small_search({"base_diameter": ["4.8 m"]}))
    assert not found.feasible
    assert found.best_study is None
    assert any("grows upward" in warning for warning in found.best.warnings)
