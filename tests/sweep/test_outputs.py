"""The table on disk, its exports, the charts and the trade-off front."""

import csv
import errno
import json
import math
import os
from itertools import product
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest
from support import run_cli, worst
from sweep.bare import DIAMETERS, WINDS, bare, swept, written

import stackopt
from stackopt.results._charts.interaction import Section, strength_curve
from stackopt.results._errors import InputError
from stackopt.results._figures import figure_style
from stackopt.studies._space import Space
from stackopt.studies._sweep import sweep
from stackopt.studies._sweeping.drawing import figure_of
from stackopt.studies._sweeping.plan import plan_of
from stackopt.studies._sweeping.views import views_of

GRID = {**DIAMETERS, "wind.speed": {"min": "30 m/s", "max": "90 m/s", "count": 11}}


def drawn(axes, chart, **keys):
    """The table of a sweep, and its one chart."""
    study = swept(axes, charts=[chart], **keys)
    result, plan = sweep(study), plan_of(study)
    with figure_style():
        return result.table, figure_of(plan, result._table, views_of(plan)[0], in_part=True)


def artists(panel, gid):
    return [artist for artist in panel.get_children() if artist.get_gid() == gid]


def test_the_command_writes_the_table_its_exports_and_the_default_charts(tmp_path):
    name = r"$\frac{$ <script>&"
    path = written(bare(name=name, units="US", sweep={"axes": GRID}), tmp_path)
    done = run_cli("sweep", path, "--out", "run", "--json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    summary, run = json.loads(done.stdout), stackopt.load_run(tmp_path / "run")
    table = run.table
    assert (summary["points"], summary["passing"]) == (143, table.passed.sum())
    assert 0 < summary["passing"] < 143
    assert summary["cheapest"]["cost"] == table.cost[table.passed].min()
    assert summary["partial"]
    assert "143 of 143" in done.stderr

    exported = pd.read_csv(run.path / "table.csv")
    np.testing.assert_allclose(exported["base_diameter [ft]"] * 0.3048, table.base_diameter, rtol=1e-10)
    np.testing.assert_allclose(exported["weight [kip]"] * 4448.2216152605, table.weight, rtol=1e-10)
    pd.testing.assert_frame_equal(pd.read_excel(run.path / "table.xlsx"), exported, check_dtype=False)

    names = [chart["name"] for chart in summary["charts"]]
    assert names == ["curves-cost", "curves-max-utilisation", "contours-cost", "governing", "interaction"]
    for chart in names:
        assert (run.path / "charts" / f"{chart}.png").read_bytes().startswith(b"\x89PNG")
        assert not [e for e in ElementTree.parse(run.path / "charts" / f"{chart}.svg").iter() if "script" in e.tag]


def test_the_summary_names_failures_and_what_was_not_checked(tmp_path):
    path = written(swept({"base_thickness": ["300 mm", "2.6 m"]}), tmp_path)
    done = run_cli("sweep", path, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for words in ("1 of 2 points pass", "PARTIAL", "leaves no bore", "the study has no [foundation]"):
        assert words in done.stdout


def test_a_name_never_becomes_a_formula(tmp_path):
    sweep(swept({}, cases=[{"name": "=1+1", "wind.speed": "40 m/s"}, {"name": "@bell\x07"}]), out=tmp_path)
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["case"] for row in csv.DictReader(file)] == ["'=1+1", "'@bell "]
    cell = openpyxl.load_workbook(tmp_path / "table.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_full_disk_leaves_a_readable_table_and_the_run_resumes(tmp_path, monkeypatch):
    study, seen = swept(GRID), []

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"the disk is full.*resume"):
        sweep(study, out=tmp_path, progress=lambda done, _: done and patch.setattr(os, "fsync", full))
    run = stackopt.load_run(tmp_path)
    assert (run.finished, len(run.table)) == (False, 64)
    assert len(list((tmp_path / "table").iterdir())) == 1
    resumed = sweep(study, out=tmp_path, progress=lambda done, _: seen.append(done))
    assert seen == [64, 128, 143]
    pd.testing.assert_frame_equal(resumed.table, sweep(study).table, check_exact=True)


def test_a_damaged_part_is_named_and_then_made_anew(tmp_path):
    whole = sweep(swept(GRID), out=tmp_path).table
    part = tmp_path / "table" / "part-00000001.parquet"
    part.write_bytes(part.read_bytes()[:100])
    with pytest.raises(InputError, match=r"part-00000001\.parquet: is damaged"):
        len(stackopt.load_run(tmp_path).table)
    pd.testing.assert_frame_equal(sweep(swept(GRID), out=tmp_path).table, whole, check_exact=True)


def test_a_changed_number_in_a_part_is_noticed(tmp_path):
    whole = sweep(swept(GRID), out=tmp_path).table
    part = tmp_path / "table" / "part-00000000.parquet"
    cost = pq.read_metadata(part).row_group(0).column(list(whole).index("cost"))
    content = bytearray(part.read_bytes())
    content[cost.data_page_offset + cost.total_compressed_size - 4] ^= 1
    part.write_bytes(content)
    pd.testing.assert_frame_equal(sweep(swept(GRID), out=tmp_path).table, whole, check_exact=True)


def test_curves_hold_the_passing_points_and_cross_out_the_rest():
    chart = {"value": "steel", "x": "base_diameter", "lines": "wind.speed", "at": {"concrete_strength": "42 MPa"}}
    table, figure = drawn({**WINDS, **DIAMETERS, "concrete_strength": ["28 MPa", "42 MPa"]}, chart, units="US")
    (panel,) = figure.axes
    assert (panel.get_xlabel(), panel.get_ylabel()) == ("base_diameter [ft]", "steel [lb]")
    families = table[table.concrete_strength == 42e6].groupby("wind.speed")
    for (_, rows), line, crosses in zip(families, artists(panel, "passing"), artists(panel, "failing"), strict=True):
        np.testing.assert_allclose(line.get_xdata() * 0.3048, rows.base_diameter)
        np.testing.assert_allclose(line.get_ydata() * 0.45359237, rows.steel.where(rows.passed))
        np.testing.assert_allclose(crosses.get_xdata() * 0.3048, rows.base_diameter[~rows.passed & rows.steel.notna()])
    assert not rows.passed.all()
    assert len({(line.get_marker(), line.get_markerfacecolor()) for line in artists(panel, "passing")}) == 2
    assert "PARTIAL" in figure.get_supxlabel()


def test_a_chart_says_so_when_it_does_not_mark_failures():
    table, figure = drawn(GRID, {"lines": "wind.speed"}, mark_failures=False)
    assert f"{(~table.passed).sum()} of these 143 points FAIL" in figure.get_supxlabel().replace("\n", " ")


def test_a_nearest_miss_is_not_drawn_as_an_optimum():
    table, figure = drawn({"shell.height": ["60 m", "130 m"]}, {}, each="optimize", optimize={"vary": DIAMETERS})
    assert table.passed.tolist() == [True, False]
    assert math.isfinite(table.cost[1])
    assert artists(figure.axes[0], "failing")[0].get_xdata().size == 0
    assert artists(figure.axes[0], "unknown")[0].get_xdata().tolist() == [130.0]


@pytest.mark.parametrize("kind", ["contours", "governing"])
def test_hatching_covers_every_failing_point(kind):
    table, figure = drawn(GRID, {"kind": kind})
    (hatching,) = artists(figure.axes[0], "failing")
    places = table[["base_diameter", "wind.speed"]].to_numpy()
    near = [np.clip(places + step, (3.001, 30.001), (5.999, 89.999)) for step in product((-0.01, 0.01), repeat=2)]
    covered = np.array([hatching.get_path().contains_points(points) for points in near])
    assert covered.all(axis=0)[~table.passed].all()
    assert not covered.all(axis=0)[table.passed].all()
    if kind == "governing":
        assert not covered.any(axis=0)[table.passed].any()
        assert {text.get_text()[3:] for text in figure.legends[0].get_texts()[:-2]} == set(table.governing)


def test_the_governing_map_claims_nothing_between_or_beyond_its_points():
    table, figure = drawn({"base_diameter": ["4 m", "5 m"], "wind.speed": ["30 m/s", "120 m/s"]}, {"kind": "governing"})
    assert table.passed.tolist() == [True, False, True, False]
    (panel,) = figure.axes
    assert (panel.get_xlim(), panel.get_ylim()) == ((4.0, 5.0), (30.0, 120.0))
    assert artists(panel, "doubtful")[0].get_path().contains_points([(4.1, 31.0), (4.9, 74.0)]).all()


@pytest.mark.parametrize("chart", [{"panels": "base_thickness"}, {"at": {"base_thickness": "300 mm"}}])
def test_one_case_may_not_hide_another_on_a_map(chart):
    cases = [{"base_thickness": "300 mm", "top_thickness": wall} for wall in ("100 mm", "220 mm")]
    with pytest.raises(InputError, match="one would hide another"):
        drawn(GRID, {"kind": "contours", "x": "base_diameter", "y": "wind.speed", **chart}, cases=cases)


def test_a_failing_sample_above_the_scale_is_still_shown():
    axes = {"wind.speed": {"min": "30 m/s", "max": "120 m/s"}, "base_diameter": ["3 m"]}
    table, figure = drawn(axes, {"value": "max_utilisation"}, sampling="sobol", samples=16)
    hidden = table["wind.speed"][table.max_utilisation > figure.axes[0].get_ylim()[1]]
    assert np.isfinite(table.max_utilisation[hidden.index]).any()
    assert artists(figure.axes[0], "unknown")[0].get_xdata().tolist() == sorted(hidden)


def test_points_that_a_chart_cannot_place_are_counted():
    _, figure = drawn({"base_thickness": ["300 mm", "2.6 m"]}, {"x": "steel"})
    assert "want of a value of steel: 1 of the points, 1 of them FAILING" in figure.get_supxlabel().replace("\n", " ")


def test_profiles_are_those_of_check():
    _, figure = drawn(WINDS, {"kind": "profiles", "value": "wind_along.moment"})
    action = stackopt.check(bare(wind={"speed": "70 m/s"})).actions["wind_along"]
    np.testing.assert_allclose(figure.axes[0].lines[1].get_xydata() * (1e3, 1), np.c_[action["moment"], action["z"]])


@pytest.mark.parametrize(
    ("axes", "keys", "charts"),
    [
        ({"base_thickness": ["2.6 m", "2.7 m"], **WINDS}, {}, 4),  # nothing has a value
        ({"rebar.catalogue": ["metric", "US"], "wind.speed": ["40 m/s"]}, {}, 2),
        ({}, {"cases": [{"name": "_a", "wind.speed": "50 m/s"}, {"name": "b", "base_diameter": "4 m"}]}, 2),
        ({"wind.speed": {"min": "30 m/s", "max": "90 m/s"}, **DIAMETERS}, {"sampling": "sobol", "samples": 20}, 3),
    ],
)
def test_default_charts_suit_awkward_axes(axes, keys, charts):
    study = bare(sweep={"axes": axes, **keys})
    result, plan = sweep(study), plan_of(study)
    views = [view for view in views_of(plan) if view.chart.kind != "interaction"]
    assert len(views) == charts
    with figure_style():
        assert all(figure_of(plan, result._table, view, in_part=False).axes[0].get_xlabel() for view in views)


@pytest.mark.parametrize("width", [0.0, 1.6])
def test_the_interaction_curve_passes_through_the_capacity_that_check_finds(width):
    faces = ("vertical_outer", "vertical_inner", "hoop_outer", "hoop_inner")
    bars = [{"top": "100 %", **dict.fromkeys(faces, "16 mm @ 150 mm")}]
    study = bare(reinforcement=bars, openings=[{"bottom": "0 m", "height": "2 m", "width": f"{width} m"}] * (width > 0))
    result = stackopt.check(study)
    record = worst(result, "shell.flexure")
    axial, moment = strength_curve(Section.of(study._design, record.z), *(record.values[s].value for s in "ρβ"))
    assert (record.values["β"].value > 0.0) == (width > 0.0)
    assert np.interp(record.values["Pu"].value, axial, moment) == pytest.approx(record.capacity, rel=5e-3)
    assert np.isfinite(moment).all()


def test_the_front_is_the_undominated_part_of_an_enumerated_space(tmp_path):
    vary = {**DIAMETERS, "top_diameter": ["2 m", "3 m"], "thickness": ["210 mm", "250 mm", "300 mm"]}
    search = {"objective": ["concrete", "steel"], "front_points": 6, "vary": vary}
    study = bare(wind={"speed": "60 m/s"}, optimize=search)
    result = stackopt.optimize(study, out=tmp_path)
    every = sweep(bare(wind={"speed": "60 m/s"}, sweep={"axes": vary})).table.query("passed")
    found = np.array([[point.result.quantities[name] for name in search["objective"]] for point in result.front])
    assert len(found) >= 3
    assert (np.diff(found, axis=0) * (1, -1) > 0.0).all()
    assert (found[0, 0], found[-1, 1]) == pytest.approx((every.concrete.min(), every.steel.min()))
    for concrete, steel in found * (1.0 - 1e-9):
        assert not ((every.concrete < concrete) & (every.steel < steel)).any()
    assert result.best_study == result.front[0].study

    rows = pd.read_csv(tmp_path / "front.csv")
    saved = stackopt.check(tmp_path / rows.study[1])
    assert saved.passed
    assert saved.quantities["steel"] == pytest.approx(rows["steel [kg]"][1])
    assert len(stackopt.load_run(tmp_path).summary["front"]) == len(rows) == len(found)
    assert {path.name for path in (tmp_path / "charts").glob("front.*")} == {"front.svg", "front.png"}


def test_with_nothing_feasible_there_is_no_front(tmp_path):
    search = {"objective": ["cost", "carbon"], "vary": {"thickness": ["100 mm", "120 mm"]}}
    result = stackopt.optimize(bare(optimize=search), out=tmp_path)
    assert (result.feasible, result.front) == (False, ())
    assert not list(tmp_path.glob("front*")) + list(tmp_path.glob("best*"))


def test_a_limit_on_the_other_objective_is_a_constraint():
    study = bare(optimize={"vary": DIAMETERS})
    space = Space.of(study, study._search)
    carbon = stackopt.check(study).carbon
    limited = Space(
        kind=space.kind, base=space.base, varied=space.varied, objective="cost", limit=("carbon", carbon / 2)
    )
    scores = limited.scores(np.array([[5.0]]))
    assert scores.constraints[0, scores.names.index("the limit on carbon")] == pytest.approx(1.0)


@pytest.mark.parametrize("objective", [[], ["cost", "cost"], ["cost", "steel", "carbon"]])
def test_a_front_takes_two_different_objectives(objective):
    with pytest.raises(InputError, match=r"optimize\.objective: takes one objective, or two"):
        bare(optimize={"objective": objective, "vary": DIAMETERS})
