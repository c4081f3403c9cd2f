"""A search gives the same run on any number of workers, interrupted or not, and keeps its folder to itself."""

import subprocess
import sys

import pandas as pd
import pytest
from search.studies import small_search
from support import run_cli

import stackopt

STOPS_AT_TRIAL_2 = """
import sys, stackopt

def wait(done, planned):
    if done == 2:
        print("waiting", flush=True)
        sys.stdin.read()

stackopt.optimize("study.toml", out="run", progress=wait)
"""


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """One uninterrupted run in this process."""
    folder = tmp_path_factory.mktemp("plain")
    assert stackopt.optimize(small_search(trials=3), out=folder).feasible
    return stackopt.load_run(folder)


def assert_same_run(folder, plain):
    run = stackopt.load_run(folder)
    pd.testing.assert_frame_equal(run.table, plain.table, check_exact=True)
    assert run.table["trial"].tolist() == list(range(len(plain.table)))
    assert run.best.read_text(encoding="utf-8") == plain.best.read_text(encoding="utf-8")
    assert run.summary["best"] == plain.summary["best"]
    assert run.summary["evaluations"] == plain.summary["evaluations"]


def test_two_workers_give_the_run_of_one(plain, tmp_path):
    ran = run_cli("optimize", plain.study, "--out", "run", "--workers", 2, cwd=tmp_path)
    assert ran.returncode == 0, ran.stderr
    assert_same_run(tmp_path / "run", plain)


def test_a_live_run_keeps_its_folder_and_a_killed_one_resumes(plain, tmp_path):
    study = tmp_path / "study.toml"
    study.write_bytes(plain.study.read_bytes())
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", STOPS_AT_TRIAL_2], cwd=tmp_path, **pipes) as first:
        try:
            assert first.stdout.readline() == "waiting\n"
            with pytest.raises(ValueError, match="another run is using this folder"):
                stackopt.optimize(study, out=tmp_path / "run")
        finally:
            first.kill()
    killed = stackopt.load_run(tmp_path / "run")
    assert (killed.finished, killed.best, len(killed.table)) == (False, None, 2)
    stackopt.optimize(study, out=tmp_path / "run")
    assert_same_run(tmp_path / "run", plain)


def test_a_different_study_is_refused_and_changes_nothing(plain):
    before = {path: path.read_bytes() for path in plain.path.rglob("*") if path.is_file()}
    with pytest.raises(ValueError, match="different study"):
        stackopt.optimize(small_search(changes={"wind.speed": "41 m/s"}, trials=3), out=plain.path)
    assert {path: path.read_bytes() for path in plain.path.rglob("*") if path.is_file()} == before


def test_a_run_states_its_versions_and_units(plain):
    assert {"stackopt", "numpy", "scipy", "optuna"} <= set(plain.versions)
    assert plain.summary["format"] == 1
    assert plain.table.attrs["units"]["base_diameter"] == "m"
    assert plain.table.query("passed")["cost"].min() == pytest.approx(plain.summary["best"]["cost"]["total"])
