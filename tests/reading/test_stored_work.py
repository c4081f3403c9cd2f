"""Work stored in format 1 still opens. The fixtures are never rewritten: a change that breaks them breaks users."""

import json
import shutil
from pathlib import Path

import pytest
from support import run_cli

from stackopt import check, load_run, load_study
from stackopt.results._errors import InputError

STORED = Path(__file__).parents[1] / "fixtures" / "format-1"


@pytest.mark.parametrize("path", ["study.toml", "run/study.toml"])
def test_a_stored_study_means_what_it_meant(path):
    study = load_study(STORED / path)
    design = study._design
    assert (study.name, study.units, design.foundation.shape) == ("Chimenea de 40 m", "MKS", "octagon")
    assert [(s.z, s.outer_diameter, s.thickness) for s in design.shell.stations] == [
        pytest.approx(station) for station in [(0, 4, 0.3), (40, 2.5, 0.205)]
    ]
    read_and_meant = [
        (design.shell.cover, 0.0508),
        (design.concrete.strength, 280 * 98066.5),
        (design.concrete.unit_weight, 2400 * 9.80665),
        (design.rebar.yield_strength, 413.6854e6),
        (design.openings[0].height, 1.9812),
        (design.attachments[0].z, 36.0),
        (design.attachments[0].weight, 3 * 9806.65),
        (design.thermal.wall_gradient, 20.0),
        (design.wind.speed, 35.0),
        (design.foundation.allowable_bearing, 30 * 9806.65),
    ]
    read, meant = zip(*read_and_meant, strict=True)
    assert read == pytest.approx(meant, rel=1e-6)
    assert [(entry.name, entry.low, entry.high) for entry in study._search.varied] == [("base_diameter", 3.0, 5.0)]


def test_a_stored_run_opens_with_its_table_and_its_best_design():
    run = load_run(STORED / "run")
    assert (run.command, run.finished, run.summary["feasible"]) == ("optimize", True, True)
    assert run.table.attrs["units"]["base_diameter"] == "m"
    assert run.table[run.table["passed"]]["cost"].min() == pytest.approx(run.summary["best"]["cost"]["total"])
    assert check(run.best).weight == pytest.approx(run.summary["best"]["weight"], rel=1e-3)


def test_the_report_of_a_stored_run_can_be_drawn(tmp_path):
    shutil.copytree(STORED / "run", tmp_path / "run")
    done = run_cli("report", "run", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "Chimenea de 40 m" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")


def test_a_run_of_a_newer_format_is_refused_by_its_number(tmp_path):
    manifest = json.loads((STORED / "run" / "run.json").read_text(encoding="utf-8"))
    (tmp_path / "run.json").write_text(json.dumps({**manifest, "format": 99}), encoding="utf-8")
    with pytest.raises(InputError, match="has format 99"):
        load_run(tmp_path)
