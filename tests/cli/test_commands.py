"""`examples`, `check` and `optimize`: exit status, strict JSON and the summaries."""

import json
from pathlib import Path

import pytest
from chain.chimneys import tube
from search.studies import small_search, span
from support import run_cli

STUDY = "power-station.toml"
CHECK_KEYS = {
    *("passed", "max_utilisation", "governing", "checks", "not_checked", "warnings", "assumptions"),
    *("weight", "periods", "actions", "quantities", "cost", "carbon"),
}
RECORD_KEYS = {"name", "clause", "combination", "z", "demand", "capacity", "unit", "utilisation"}
WIDTHS = {"foundation_width": span(8, 16, 1)}


def strict(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def written(study):
    Path("study.toml").write_text(study.to_toml(), encoding="utf-8")
    return "study.toml"


def test_examples_are_listed_and_written_but_never_overwritten(cli):
    assert "power-station" in cli("examples").out
    assert cli("examples", "power-station").status == 0
    Path(STUDY).write_text("# mine", encoding="utf-8")
    assert cli("examples", "power-station").status == 2
    assert Path(STUDY).read_text(encoding="utf-8") == "# mine"
    misspelt = cli("examples", "power-statoin")
    assert misspelt.status == 2
    assert "power-station" in misspelt.err


def test_check_of_a_passing_design_as_json(cli):
    cli("examples", "power-station")
    ran = cli("check", STUDY, "--json", "--set", "units=US")
    result = strict(ran.out)
    assert (ran.status, result["passed"]) == (0, True)
    assert set(result) >= CHECK_KEYS
    assert all(set(record) >= RECORD_KEYS for record in result["checks"])
    assert result["max_utilisation"] == result["governing"]["utilisation"]
    assert result["max_utilisation"] == max(record["utilisation"] for record in result["checks"])
    for name in ("wind_along", "wind_across", "seismic"):
        action = result["actions"][name]
        assert (action["z"][0], action["z"][-1]) == (0.0, 120.0)  # SI, whatever the study shows
        assert len(action["z"]) == len(action["shear"]) == len(action["moment"])
    assert strict(Path("runs/power-station/summary.json").read_text(encoding="utf-8"))["cost"] == result["cost"]


def test_a_failing_design_is_a_result_and_what_is_unknown_is_null(cli):
    cli("examples", "power-station")
    narrow = ("check", STUDY, "--set", "foundation.width=10 m")
    ran = cli(*narrow, "--json")
    result = strict(ran.out)
    assert (ran.status, result["passed"], result["max_utilisation"]) == (1, False, None)
    assert result["governing"]["reason"]
    assert not list(Path("runs").rglob("best.toml"))
    summary = cli(*narrow)
    assert summary.status == 1
    assert "falls outside the footing" in " ".join(summary.out.split())


def test_a_study_of_only_the_required_sections_has_a_partial_verdict(cli):
    ran = cli("check", written(tube()))
    assert ran.status == 0
    assert "partial" in ran.out.lower()
    assert "[wind]" in ran.out


def test_optimize_shows_the_design_beside_the_baseline_and_saves_it(cli):
    study = written(small_search(WIDTHS))
    ran = cli("optimize", study)
    assert ran.status == 0
    for words in ("Baseline", "foundation_width", "less cost", "Checks that bind", "best.toml"):
        assert words in ran.out
    result = strict(cli("optimize", study, "--json").out)
    assert result["feasible"]
    assert result["evaluations"] == 9
    assert set(result["best"]) >= CHECK_KEYS <= set(result["baseline"])
    again = cli("check", "runs/study/best.toml", "--json")
    assert again.status == 0
    assert strict(again.out)["cost"] == result["best"]["cost"]


def test_with_nothing_feasible_the_nearest_miss_and_its_check_are_named(cli):
    study = written(small_search(WIDTHS, {"foundation.allowable_bearing": "80 kPa"}))
    ran = cli("optimize", study, "--out", "run")
    assert ran.status == 1
    assert "foundation.bearing" in ran.out.lower().rpartition("nearest miss")[2]
    assert not Path("run/best.toml").exists()
    ran = cli("optimize", study, "--out", "run", "--json")
    result = strict(ran.out)
    assert (ran.status, result["feasible"], result["best"]["passed"]) == (1, False, False)
    assert result["variables"] == {"foundation_width": 16.0}
    assert result["best"]["governing"]["name"] == "foundation.bearing"


def test_in_a_real_process_json_has_standard_output_to_itself(tmp_path):
    (tmp_path / "study.toml").write_text(small_search(WIDTHS).to_toml(), encoding="utf-8")
    ran = run_cli("optimize", "study.toml", "--json", cwd=tmp_path)
    assert ran.returncode == 0
    assert strict(ran.stdout)["feasible"]
    assert "1 of 1" in ran.stderr
