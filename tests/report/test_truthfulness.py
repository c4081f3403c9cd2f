"""A report says what its run found, and no more."""

import json
from functools import partial

import pytest
from openpyxl import load_workbook
from report.pages import FOOTING_SEARCH, Page, parsed, text_of
from support import example

import stackopt
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.results._errors import InputError
from stackopt.studies._report import write_report

pytestmark = pytest.mark.usefixtures("unrendered")


def searching(vary=FOOTING_SEARCH, **changes):
    return example(changes={"optimize.vary": vary, "optimize.trials": 1, **changes})


def interrupt_after(count, done, total):
    if done >= count:
        raise KeyboardInterrupt


def in_notebook(result):
    return text_of(parsed(f"<div>{result._repr_html_()}</div>"))


def test_a_failing_design_fails_on_the_first_screen_and_in_the_workbook(tmp_path):
    result = stackopt.check(example(changes={"foundation.width": "10.5 m"}), out=tmp_path)
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:5]) == ("fail", "FAILS")
    assert result.governing.name in page.verdict
    assert set(page.rows("Utilisation")) == {record.name for record in result.checks if not record.passed}
    assert "the load falls outside the footing" in page.front
    assert "PASSES" not in page.text
    assert "not for construction" in page.text
    assert load_workbook(tmp_path / "quantities.xlsx").worksheets[0]["B2"].value.startswith("FAILS")
    assert in_notebook(result).startswith("FAILS")
    assert in_notebook(stackopt.load_run(tmp_path)).startswith("FAILS")


def test_a_stack_that_buckles_has_a_whole_report(tmp_path):
    thin = [{"z": z, "outer_diameter": "2 m", "thickness": "210 mm"} for z in ("0 %", "100 %")]
    stackopt.check(example(changes={"shell.stations": thin}, without=("openings",)), out=tmp_path)
    page = Page(tmp_path)
    assert page.tone == "fail"
    assert "FAILS" in text_of(page.by_id("shell.stability"))
    assert not {"nan", "inf"} & set(page.text.lower().split())


def test_a_study_with_sections_left_out_passes_only_in_part(tmp_path):
    stackopt.check(example(without=("wind", "seismic", "foundation", "lining", "optimize")), out=tmp_path)
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:12]) == ("caution", "PARTIAL PASS")
    assert "the study has no [wind]" in page.front


@pytest.mark.parametrize(("use", "text"), [(1.0, "1.000"), (1.0 + 2e-9, "1.001"), (0.9991, "1.000"), (0.5, "0.500")])
def test_a_failure_never_reads_as_one(use, text):
    assert utilisation_text(use) == text


def test_a_search_with_nothing_feasible_shows_its_nearest_miss_as_a_miss(tmp_path):
    result = stackopt.optimize(searching({"foundation_width": ["17 m", "18 m"]}), out=tmp_path)
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:16]) == ("fail", "NOTHING FEASIBLE")
    assert "blocked by foundation.bearing" in page.verdict
    assert page.rows("Nearest miss")["foundation_width"][:2] == ["23 m", "18 m"]
    assert not any(words in page.text for words in ("PASSES", "Why this optimum", "against baseline"))
    assert not page.notices
    assert in_notebook(result).startswith("NOTHING FEASIBLE")


def test_an_interrupted_search_is_no_optimum_until_it_is_resumed(tmp_path):
    study = searching()
    with pytest.raises(KeyboardInterrupt):
        stackopt.optimize(study, out=tmp_path, progress=partial(interrupt_after, 1))
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:12]) == ("caution", "NOT FINISHED")
    assert "Trials finished: 1." in page.verdict
    assert page.rows("Best so far")["cost"][1] == f"{stackopt.load_run(tmp_path).table['cost'][0]:,.0f} USD"
    assert not any(words in page.text for words in ("Best found", "Why this optimum"))

    result = stackopt.optimize(study, out=tmp_path)
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:18]) == ("pass", "Best found: PASSES")
    assert page.rows("Best found")["cost"][:2] == [
        f"{r.cost['total']:,.0f} USD" for r in (result.baseline, result.best)
    ]
    assert not page.notices

    for path in (tmp_path / "summary.json", *(tmp_path / "table").iterdir()):  # as if killed in its first trial
        path.unlink()
    assert "No trial has finished" in write_report(tmp_path).verdict.detail
    assert not (tmp_path / "quantities.xlsx").exists()


def test_an_edited_design_is_reported_as_it_now_is(tmp_path):
    stackopt.optimize(searching({"foundation_width": ["24 m", "25 m"]}), out=tmp_path)
    best = tmp_path / "best.toml"
    best.write_text(best.read_text(encoding="utf-8").replace('width = "24 m"', 'width = "18 m"'), encoding="utf-8")
    write_report(tmp_path)
    page = Page(tmp_path)
    assert page.tone == "fail"
    (notice,) = page.notices
    assert "The run stored a pass" in notice
    assert "checked again, it is a failure" in notice


def test_a_report_that_cannot_be_drawn_costs_the_run_nothing(tmp_path, monkeypatch, caplog):
    def broken(*_):
        raise RuntimeError("no ink")

    study = example(without=("optimize",))
    monkeypatch.setattr("stackopt.results._report.page.page_svg", broken)
    stackopt.check(study, out=tmp_path)
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "This report lacks the drawings" in html
    assert 'id="shell.flexure"' in html

    monkeypatch.setattr("stackopt.studies._report.page_html", broken)
    assert stackopt.check(study, out=tmp_path).passed
    assert stackopt.load_run(tmp_path).summary["passed"]
    assert not (tmp_path / "report.html").exists()
    assert "could not be drawn: no ink" in caplog.text

    (tmp_path / "summary.json").write_text(json.dumps({"passed": True}), encoding="utf-8")
    with pytest.raises(InputError, match="does not fit its study"):
        write_report(tmp_path)


def test_a_sweep_counts_its_failures_by_cause_finished_or_not(tmp_path):
    axes = {"shell.height": ["119 m", "120 m"], "foundation.width": ["19 m", "20 m", "24 m"]}
    study = example(changes={"sweep": {"axes": axes, "charts": [{"value": "cost", "x": "foundation.width"}]}})
    with pytest.raises(KeyboardInterrupt):
        stackopt.sweep(study, out=tmp_path, progress=partial(interrupt_after, 0))
    assert Page(tmp_path).verdict.startswith("NOT FINISHED")

    result = stackopt.sweep(study, out=tmp_path)
    page = Page(tmp_path)
    assert (page.tone, page.verdict[:18]) == ("caution", "2 of 6 points pass")
    assert page.rows("Share")["foundation.bearing"][:2] == ["4", "66.7 %"]
    assert len(page.captions) == len(list((tmp_path / "charts").glob("*.svg"))) == 1
    assert in_notebook(result).startswith("2 of 6 points pass")

    (tmp_path / "summary.json").unlink()  # as if killed while it drew its charts
    assert "6 of 6 points are done, and 2 of those pass" in write_report(tmp_path).verdict.detail
    assert Page(tmp_path).rows("Share")["foundation.bearing"][0] == "4"
