"""What is generated from the models for people and editors, and the examples in the manual."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from support import document, run_cli

from stackopt import load_study
from stackopt.studies._examples import example_texts
from stackopt.studies._reading.reference import key_reference
from stackopt.studies._reading.schema import TASKS, study_schema
from stackopt.studies._study import TASK_SECTIONS

DOCS = Path(__file__).parents[2] / "docs"
VALIDATOR = Draft7Validator(study_schema())


def test_the_command_prints_or_writes_a_valid_schema(tmp_path):
    printed = json.loads(run_cli("schema", cwd=tmp_path).stdout)
    Draft7Validator.check_schema(printed)
    assert run_cli("schema", "--out", "s.json", cwd=tmp_path).returncode == 0
    assert json.loads((tmp_path / "s.json").read_text()) == printed
    assert set(TASKS) == set(TASK_SECTIONS)


@pytest.mark.parametrize("name", example_texts())
def test_schema_accepts_the_examples(name):
    VALIDATOR.validate(tomllib.loads(example_texts()[name]))


def test_schema_accepts_everyday_forms():
    changes = {"shell.stations": "t.xlsx", "shell.cover": '2"', "foundation.shape": "Circle", "seismic.sds": "0,6"}
    VALIDATOR.validate(document(changes=changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"shell.hieght": "120 m"},
        {"shell.height": 120},
        {"shell.height": "120"},
        {"seismic.sds": 60},
        {"seismic.code": "table"},
        {"foundation.shape": "oval"},
        {"concrete": {}},
        {"format": 2},
        {"optimise": {}},
    ],
    ids=str,
)
def test_schema_refuses_mistakes(changes):
    assert not VALIDATOR.is_valid(document(changes=changes))


def test_schema_needs_the_sections_of_the_structure():
    assert not VALIDATOR.is_valid(document(without=["rebar"]))


def test_key_reference_is_current():
    assert (DOCS / "study-keys.md").read_text(encoding="utf-8") == key_reference(), (
        "run: python -m stackopt.studies._reading.reference docs/study-keys.md"
    )


def test_the_study_in_the_manual_loads_with_its_table(tmp_path):
    page = (DOCS / "study-file.md").read_text(encoding="utf-8")
    for kind, name in (("toml", "study.toml"), ("csv", "stations.csv")):
        (tmp_path / name).write_text(re.search(f"```{kind}\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    stations = load_study(tmp_path / "study.toml")._design.shell.stations
    assert [(station.z, station.outer_diameter) for station in stations] == [(0, 5.8), (30, 4.25), (60, 3.5)]
