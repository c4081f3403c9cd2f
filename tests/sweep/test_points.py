"""Which points a sweep takes, and what their rows say."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import example
from sweep.bare import DIAMETERS, SHELL, STATIONS, WINDS, bare, power_station, swept, written

import stackopt
from stackopt.evaluators._structures import STRUCTURES
from stackopt.results._errors import InputError
from stackopt.studies._sweep import sweep
from stackopt.studies._sweeping.points import Points


def test_each_row_is_what_check_gives_for_that_design():
    axes = {"wind.speed": ["35 m/s", "65 m/s"], "shell.height": ["90 m", "120 m"], "base_diameter": ["6 m", "9 m"]}
    table = sweep(power_station(axes, columns=["seismic.moment", "shell.deflection", "cost.formwork"])).table
    assert len(table.drop_duplicates(list(axes))) == len(table) == 8
    assert set(table.passed) == {True, False}
    for row in table.to_dict("records"):
        changes = {
            "wind.speed": f"{row['wind.speed']} m/s",
            "shell.height": f"{row['shell.height']} m",
            "shell.stations[1].outer_diameter": f"{row['base_diameter']} m",
        }
        alone = stackopt.check(example(changes=changes))
        assert (row["passed"], row["governing"]) == (alone.passed, alone.governing.name)
        expected = {
            "cost": alone.cost["total"],
            "cost.formwork": alone.cost["formwork"],
            "max_utilisation": alone.max_utilisation,
            "period": alone.periods[0],
            "steel": alone.quantities["steel"],
            "seismic.moment": alone.actions["seismic"]["moment"][0],
            "shell.deflection": max(c.utilisation for c in alone.checks if c.name == "shell.deflection"),
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-6)


def test_concrete_follows_the_volume_of_a_hollow_cone():
    axes = {"thickness": {"min": "200 mm", "max": "400 mm", "count": 3}, "shell.height": ["100 ft", "60 m"]}
    table = sweep(swept(axes)).table
    assert sorted(set(table["shell.height"])) == [30.48, 60.0]
    wall = table["thickness"]
    np.testing.assert_allclose(table["concrete"], math.pi * (4.0 - wall) * wall * table["shell.height"], rtol=1e-9)
    assert table.attrs["units"].items() >= {"thickness": "m", "concrete": "m^3", "cost": "USD"}.items()
    assert table.partial.all()


@pytest.mark.parametrize(
    ("axes", "values"),
    [
        ({"wind": {"speed": {"min": "30 m/s", "max": "41 m/s", "step": "5 m/s"}}}, {"wind.speed": [30, 35, 40]}),
        ({"analysis.modes": {"min": 2, "max": 4}}, {"analysis.modes": [2, 3, 4]}),
        ({"attachments[1].z": {"min": "50 %", "max": "100 %", "step": "25 %"}}, {"attachments[1].z": [0.5, 0.75, 1]}),
        ({"rebar.catalogue": ["metric", "US"]}, {"rebar.catalogue": ["metric", "US"]}),
        ({"analysis.second_order": [True, False]}, {"analysis.second_order": ["true", "false"]}),
        (
            {"thickness": {"values": ["250 mm", "300 mm"], "stations": 2}},
            {"thickness[1]": [0.25, 0.25, 0.3, 0.3], "thickness[2]": [0.25, 0.3, 0.25, 0.3]},
        ),
    ],
)
def test_every_kind_of_axis_reaches_the_design(axes, values):
    study = swept(axes, attachments=[{"z": "10 m", "weight": "300 kN"}], columns=["shell.flexure"])
    table = sweep(study).table
    assert {name: table[name].tolist() for name in values} == values
    assert np.isfinite(table.max_utilisation).all()
    if "analysis.modes" not in axes:
        assert len(table.drop_duplicates(["cost", "shell.flexure"])) == len(table)


def test_impossible_points_are_rows_with_their_reasons():
    table = sweep(swept({"base_thickness": ["300 mm", "2.6 m", "9 m"], "shell.height": ["60 m", "400 m"]})).table
    rows = table.set_index(["shell.height", "base_thickness"])
    assert rows.passed.tolist() == [True] + [False] * 5
    assert "leaves no bore" in rows.reason[60, 2.6]
    assert "plausible range" in rows.reason[60, 9.0]
    assert rows.governing[60, 2.6] == "input"
    assert math.isnan(rows.cost[60, 2.6])
    tall = stackopt.check(bare(shell={**SHELL["shell"], "height": "400 m"})).governing
    assert (rows.max_utilisation[400, 0.3], rows.reason[400, 0.3]) == (math.inf, tall.reason)


def test_a_point_that_raises_does_not_take_its_batch_with_it(monkeypatch):
    study = swept({"wind.speed": {"min": "30 m/s", "max": "37 m/s", "count": 8}})
    whole, structure = sweep(study).table, study._structure

    def evaluate(design, size=1):
        if np.any(design.wind.speed == 33.0):
            raise np.linalg.LinAlgError("no convergence")
        return structure.evaluate(design, size)

    monkeypatch.setitem(STRUCTURES, study._header.structure, replace(structure, evaluate=evaluate))
    result = sweep(study)
    assert result.table.loc[3, ["passed", "governing"]].tolist() == [False, "solver"]
    assert "no convergence" in result.table.reason[3]
    assert result.to_dict()["unsolved"] == 1
    pd.testing.assert_frame_equal(result.table.drop(3), whole.drop(3))


def test_given_bars_are_kept_unless_the_sweep_sizes_them():
    faces = ("vertical_outer", "vertical_inner", "hoop_outer", "hoop_inner")
    bars = [{"top": "100 %", **dict.fromkeys(faces, "16 mm @ 150 mm")}]
    kept, sized = (
        sweep(bare(reinforcement=bars, sweep={"axes": WINDS, **keys})).table for keys in ({}, {"reinforcement": "size"})
    )
    assert kept.steel[0] == kept.steel[1]
    assert sized.steel[0] < sized.steel[1]


def test_cases_come_from_a_table_and_are_crossed_with_the_axes(tmp_path):
    (tmp_path / "sites.csv").write_text("name,wind.speed [mph],base_diameter\ncoast,150,6 m\ninland,90,\n")
    path = written(swept({"concrete_strength": ["28 MPa", "42 MPa"]}), tmp_path)
    table = sweep(stackopt.load_study(path, {"sweep.cases": "sites.csv"})).table
    assert table["case"].tolist() == ["coast", "coast", "inland", "inland"]
    assert table["wind.speed"].tolist() == pytest.approx([67.056, 67.056, 40.2336, 40.2336])
    assert table["base_diameter"].isna().tolist() == [False, False, True, True]
    assert table.concrete[2] == pytest.approx(stackopt.check(bare()).quantities["concrete"])
    assert table.concrete[0] > table.concrete[2]


@pytest.mark.parametrize("sampling", ["latin-hypercube", "sobol"])
def test_samples_put_one_point_in_each_slice_and_follow_the_seed(sampling):
    axes = {"wind.speed": {"min": "30 m/s", "max": "62 m/s"}, "concrete_strength": ["28 MPa", "42 MPa"]}
    first, again, other = (sweep(swept(axes, sampling=sampling, samples=32, seed=seed)).table for seed in (1, 1, 2))
    assert sorted(np.floor(first["wind.speed"])) == list(range(30, 62))
    assert first["concrete_strength"].value_counts().tolist() == [16, 16]
    pd.testing.assert_frame_equal(first, again, check_exact=True)
    assert not first["wind.speed"].equals(other["wind.speed"])


def test_heights_change_slowest_so_that_batches_stay_whole():
    study = swept({"wind.speed": {"min": "30 m/s", "max": "60 m/s", "count": 64}, "shell.height": ["50 m", "60 m"]})
    points = Points(study._sweep, "SI")
    assert [{point[1].cell for point in points.take(part)} for part in points.parts] == [{50.0}, {60.0}]


def test_an_optimize_sweep_saves_designs_that_check_accepts(tmp_path):
    axes = {"shell.height": ["60 m", "300 m"], "top_diameter": ["2.5 m"]}
    vary = {**DIAMETERS, "top_diameter": ["2 m", "3 m"]}
    table = sweep(swept(axes, each="optimize", optimize={"vary": vary}), out=tmp_path).table
    narrow = {"height": "60 m", "stations": [STATIONS[0], {**STATIONS[1], "outer_diameter": "2.5 m"}]}
    alone = stackopt.optimize(bare(shell=narrow, optimize={"vary": DIAMETERS}))
    assert table.passed.tolist() == [True, False]
    assert (table.cost[0], table.base_diameter[0]) == pytest.approx(
        (alone.best.cost["total"], *alone.variables.values())
    )
    assert "nearest miss" in table.reason[1]
    assert [path.name for path in (tmp_path / "designs").iterdir()] == ["point-1.toml"]
    saved = stackopt.check(tmp_path / "designs" / "point-1.toml")
    assert saved.passed
    assert saved.cost["total"] == table.cost[0]


def test_an_axis_that_the_search_overrides_is_warned_of():
    axes = {"shell.stations[1].outer_diameter": ["4 m", "5 m"]}
    warnings = sweep(swept(axes, each="optimize", optimize={"vary": DIAMETERS})).to_dict()["warnings"]
    assert "the search chooses base_diameter" in warnings[0]


def test_a_retrofit_sweep_gives_the_strategy_that_retrofit_does():
    from stackopt.studies._retrofit import retrofit

    faces = ("vertical_outer", "vertical_inner", "hoop_outer", "hoop_inner")
    bars = [{"top": "100 %", **dict.fromkeys(faces, "16 mm @ 150 mm")}]
    damage = {"bottom": "0 m", "top": "20 m", "sound_wall": 0.9}
    axes = {"damage[1].sound_wall": [0.1]}
    table = sweep(bare(reinforcement=bars, damage=[damage], sweep={"each": "retrofit", "axes": axes})).table
    alone = retrofit(bare(reinforcement=bars, damage=[{**damage, "sound_wall": 0.1}]))
    assert alone.best.cost["total"] > 0.0
    expected = [alone.feasible, alone.best_strategy.name, alone.best.cost["total"]]
    assert table.loc[0, ["passed", "strategy", "cost"]].tolist() == expected


MANY = {"min": "30 m/s", "max": "60 m/s", "count": 100_000}


@pytest.mark.parametrize(
    ("axes", "keys", "message"),
    [
        ({}, {}, "sweep.axes: is missing"),
        ({"wind.sped": ["40 m/s"]}, {}, 'sweep.axes.wind.sped: .*"speed"'),
        ({"base_diametre": ["4 m"]}, {}, '"base_diameter"'),
        ({"wind.speed": ["40 kg"]}, {}, "sweep.axes.wind.speed: .*speed"),
        ({"rebar.catalogue": ["US", "metrik"]}, {}, 'sweep.axes.rebar.catalogue: .*"metric"'),
        ({"wind.code": ["nothing"]}, {}, 'sweep.axes.wind.code: "nothing" is not known'),
        ({"analysis.second_order": [True, "maybe"]}, {}, "must be true or false"),
        ({"wind.speed": []}, {}, "a list needs"),
        ({"thickness": ["300 m", "400 m"]}, {}, "300 mm"),
        ({"wind.speed": {"min": "30 m/s", "max": "60 m/s"}}, {}, "needs either count or step"),
        ({"wind.speed": {"min": "60 m/s", "max": "30 m/s", "count": 3}}, {}, "must be below max"),
        ({"wind.speed": {"min": "30 m/s", "max": "60 m/s", "step": "1e-9 m/s"}}, {}, "the limit"),
        ({"shell.stations[3].thickness": ["300 mm"]}, {}, "no row 3"),
        ({"foundation_width": ["20 m"]}, {}, r"no \[foundation\]"),
        ({"thickness": ["300 mm"], "top_thickness": ["250 mm"]}, {}, "already varies both ends"),
        ({"wind.speed": MANY, "wind.importance": {"min": 1, "max": 1.2, "count": 101}}, {}, "10,100,000 points"),
        (WINDS, {"cases": [{"wind.speed": "40 m/s"}]}, "set by the cases too"),
        (WINDS, {"cases": [{"shell.height": "40 m"}, {"shell.height": "4 s"}]}, "case 2: shell.height"),
        (WINDS, {"samples": 10}, "sweep.samples"),
        (WINDS, {"sampling": "sobol"}, "number of samples"),
        (WINDS, {"columns": ["wind_along.momnet"]}, '"wind_along.moment"'),
        (WINDS, {"each": "optimize"}, "optimize.vary: is missing"),
        (WINDS, {"each": "retrofit"}, "reinforcement: is missing"),
        (WINDS, {"each": "optimize", "optimize": {"vary": DIAMETERS, "objective": ["cost", "steel"]}}, "one objective"),
        (WINDS, {"charts": [{"kind": "contours"}]}, r"sweep.charts\[1\]: the sweep has no axis left for y"),
        (WINDS, {"charts": [{"value": "stel"}]}, '"steel"'),
        (WINDS, {"charts": [{"y": "cost"}]}, "is not a key of curves"),
        ({**WINDS, **DIAMETERS}, {"charts": [{"at": {"wind.speed": "45 m/s"}}]}, "never 45 m/s.*30 m/s, 70 m/s"),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_is_written(tmp_path, axes, keys, message):
    with pytest.raises(InputError, match=message):
        sweep(swept(axes, **keys), out=tmp_path / "run")
    assert not list(tmp_path.iterdir())


def test_a_point_that_may_group_thousands_is_refused_on_an_axis_beside_decimal_commas(tmp_path):
    study = swept({"attachments[1].weight": ["1.250 kN", "900 kN"]}, attachments=[{"z": "10 m", "weight": "5 kN"}])
    path = tmp_path / "study.toml"
    path.write_text(study.to_toml().replace('"5 kN"', '"5,5 kN"'), encoding="utf-8")
    with pytest.raises(InputError, match=r"sweep\.axes.*decimal commas"):
        stackopt.load_study(path)


def test_a_finished_table_that_has_lost_a_part_is_not_given_as_whole(tmp_path):
    sweep(swept(DIAMETERS), out=tmp_path)
    next(tmp_path.glob("table/part-*")).unlink()
    with pytest.raises(InputError, match="lacks some rows"):
        stackopt.load_run(tmp_path).table  # noqa: B018 - reading it is the test
