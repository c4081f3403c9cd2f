"""Points that are made together give the rows that they give when the reader makes them one by one."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from support import example
from sweep.bare import WINDS, bare, power_station, swept

from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import FORCE, NUMBER, PER_GRADE, SIZE, TEMPERATURE, WIND_SPEED
from stackopt.results._errors import InputError
from stackopt.studies._sweep import sweep
from stackopt.studies._sweeping import batches
from stackopt.studies._sweeping.axes import Target
from stackopt.studies._sweeping.designs import Designs
from stackopt.studies._sweeping.lockstep import InStep, cleared
from stackopt.studies._sweeping.plan import plan_of

BARS = dict.fromkeys(("vertical_outer", "vertical_inner", "hoop_outer", "hoop_inner"), "16 mm @ 150 mm")


def span(low, high, **spacing):
    return {"min": low, "max": high, **spacing}


SWEEPS = {
    "walls with no bore, and openings wider than the shell": (
        "power-station",
        {"base_diameter": span("1 m", "11 m", count=6), "base_thickness": ["450 mm", "1.6 m", "4 m"]}
        | {"openings[1].width": ["2 m", "12 m", "4 m"]},
        {},
    ),
    "samples in other units, some implausible": (
        "power-station",
        {"wind.speed": span("5 mph", "300 mph"), "thickness": span("200 mm", "500 mm", stations=3)}
        | {"concrete_strength": span("25 MPa", "50 MPa"), "foundation_shape": ["circle", "square"]},
        {"sampling": "sobol", "samples": 32},
    ),
    "cases that leave keys out": (
        "power-station",
        {"seismic.sds": span(0.2, 1.0, count=5)},
        {"cases": [{"shell.height": "100 m"}, {"top_diameter": "5 m"}, {"wind.speed": "50 m/s"}, {}]},
    ),
    "plates thinner than their corrosion": (
        "steel-stack",
        {"plate": span("3 mm", "15 mm", count=5), "shell.corrosion_allowance": ["1 mm", "4 mm"]},
        {},
    ),
    "a tower with no room for its riser": ("zaragoza-flare", {"top_side": span("0.5 m", "2.5 m", count=6)}, {}),
}


@pytest.mark.parametrize("name", SWEEPS)
def test_together_or_one_by_one_the_table_is_the_same(name, monkeypatch):
    source, axes, keys = SWEEPS[name]
    study = example(source, {"units": "US", "sweep": {"axes": axes, **keys}}, without=["optimize"])
    together = sweep(study).table
    monkeypatch.setattr(batches, "FEWEST", math.inf)
    pd.testing.assert_frame_equal(together, sweep(study).table, rtol=1e-9)
    assert (together.governing != "input").sum() >= 4
    assert (together.governing == "input").any() or "cases" in keys


def test_possible_samples_are_not_made_one_by_one_even_on_a_worker(monkeypatch):
    """A rule that takes `float()` of a free number, for every chimney, would slow every sweep."""
    axes = {"base_diameter": span("8 m", "12 m"), "wind.speed": span("30 m/s", "50 m/s")}
    axes |= {"thickness": span("250 mm", "450 mm"), "foundation_width": span("20 m", "30 m")}
    plan = plan_of(power_station({**axes, "attachments[1].z": ["30 m"]}, sampling="sobol", samples=64))
    recipe = pickle.loads(pickle.dumps(plan.recipe))
    monkeypatch.setattr(Designs, "design", None)
    (alike,) = batches.batches(recipe, plan.points.take(range(64)), fail=None)
    assert alike.rows == list(range(64))


@pytest.mark.parametrize(
    ("breaks", "clear"),
    [
        (lambda x: x > 7.5, range(8)),
        (lambda x: x > 3.5 and min(x, 20.0 - x) < 8.5, [0, 1, 2, 3]),  # three that are left are too few
        (lambda x: float(x) > 7.5, []),
        (lambda x: np.all(x > 7.5), []),
        (lambda x: np.where(x > 7.5, True, False).all(), []),
        (lambda x: 1.0 / (x - 5.0) > 9.0, []),
    ],
)
def test_a_batch_is_cleared_only_where_each_design_would_be(breaks, clear):
    def rules(rows):
        if breaks(InStep(rows[:, None].astype(float))):
            yield Problem("x", "is too large")

    assert cleared(rules, np.arange(12)).tolist() == list(clear)


@pytest.mark.parametrize("system", ["SI", "US", "MKS"])
@pytest.mark.parametrize("unit", [NUMBER, SIZE, TEMPERATURE, FORCE, WIND_SPEED, PER_GRADE])
def test_a_sampled_value_is_what_the_reader_finds_in_its_text(unit, system):
    target = Target(name="x", key=Key("", unit))
    values = target.at((10.0 ** np.random.default_rng(0).uniform(-7, 9, 50)).tolist(), system)
    assert values == [target.read(value.typed) for value in values]


def test_a_fine_mesh_takes_smaller_batches():
    fine = plan_of(bare(analysis={"stations": 2000, "modes": 3}, sweep={"axes": WINDS}))
    assert fine.recipe.batch <= 10 < plan_of(swept(WINDS)).recipe.batch


@pytest.mark.parametrize(
    ("sweep_section", "message"),
    [
        (
            {"axes": {"shell.stations[1].outer_diameter": ["9 m"], "base_diameter": ["4 m"]}},
            r"outer_diameter: is then changed by base_diameter",
        ),
        (
            {"cases": [{"concrete.strength": "50 MPa"}], "axes": {"concrete_strength": ["28 MPa"]}},
            r"sweep.cases: concrete.strength is then changed by concrete_strength",
        ),
        (
            {"axes": {"reinforcement[1].vertical_outer": ["10 mm @ 300 mm"]}, "reinforcement": "size"},
            "has no effect while bars are sized",
        ),
        ({"axes": {"attachments[1].weight": ["12.500 kg", "20 kN"]}}, "12.500 is ambiguous"),
    ],
)
def test_a_row_never_names_a_value_that_was_not_checked(sweep_section, message):
    given = {"reinforcement": [{"top": "100 %", **BARS}], "attachments": [{"z": "10 m", "weight": "9 kN"}]}
    with pytest.raises(InputError, match=message):
        sweep(bare(**given, sweep=sweep_section))


def test_a_key_and_a_variable_that_do_not_meet_are_allowed():
    cases = [{"concrete.strength": "50 MPa"}, {"concrete_strength": "28 MPa"}]
    axes = {"shell.stations[2].outer_diameter": ["2.5 m"], "base_diameter": ["4 m"], "thickness": ["250 mm"]}
    assert sweep(swept(axes, cases=cases)).points == 2


def test_a_setting_that_has_no_effect_is_warned_of():
    study = swept(WINDS, each="optimize", reinforcement="keep", optimize={"vary": {"base_diameter": ["5 m"]}})
    assert "optimize.reinforcement" in plan_of(study).warnings[0]
