"""Bad input gets exit status 2 and a message with the key and the cause, before anything is written."""

import json
from pathlib import Path

import pytest
from chain.chimneys import tube
from search.studies import span

STUDY = "power-station.toml"


def assert_refused(ran, *words):
    assert (ran.status, ran.out) == (2, "")
    for word in words:
        assert word in ran.err
    assert "Traceback" not in ran.err
    assert not [path for path in Path().iterdir() if path.suffix != ".toml"]


@pytest.mark.parametrize("command", ["check", "optimize"])
@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("shell.stations[1].thickness=450 m", ["shell.stations[1].thickness", "450 mm"]),
        ("seismic.sds=60", ["seismic.sds", "0.6"]),
        ("shell.heigth=120 m", ["shell.heigth", '"height"']),
        ("fundation.width=20 m", ["fundation", '"foundation"']),
        ("shell.height=120", ["shell.height", "unit"]),
        ("wind.speed=40 kg", ["wind.speed", "speed"]),
        ("wind.speed=nan", ["wind.speed"]),
        ("concrete.strength=-35 MPa", ["concrete.strength"]),
        ("foundation.shape=hexagon", ["foundation.shape", "octagon"]),
        ("openings[1].width=12 m", ["openings[1].width", "wider than the shell"]),
        ("openings[1].bottom=118 m", ["openings[1]", "above the shell"]),
        ("optimize.objective=price", ["optimize.objective"]),
        ("optimize.vary.base_diameter.min=20 m", ["optimize.vary.base_diameter", "above max"]),
        ("optimize.vary.top_diamter=['5 m']", ["top_diamter", '"top_diameter"']),
    ],
)
def test_a_wrong_value_is_refused_by_name(cli, command, setting, words):
    cli("examples", "power-station")
    assert_refused(cli(command, STUDY, "--json", "--set", setting), *words)


def test_a_density_is_read_as_a_unit_weight(cli):
    cli("examples", "power-station")
    by_density, by_weight = (
        json.loads(cli("check", STUDY, "--json", "--set", f"concrete.unit_weight={value}").out)["weight"]
        for value in ("2400 kg/m^3", "23.53596 kN/m^3")
    )
    assert by_density == pytest.approx(by_weight)


def test_a_file_that_is_missing_or_is_not_a_study(cli):
    assert_refused(cli("check", "absent.toml"), "absent.toml")
    Path("broken.toml").write_text("[shell\n", encoding="utf-8")
    assert_refused(cli("check", "broken.toml"), "broken.toml", "line 1")
    Path("bare.toml").write_text('name = "Nothing else"\n', encoding="utf-8")
    assert_refused(cli("check", "bare.toml"), "shell", "concrete", "rebar")


def test_a_search_needs_wind_unless_the_study_omits_it_on_purpose(cli):
    study = tube({"optimize.vary.thickness": span(0.2, 0.3, 0.05)})
    Path("calm.toml").write_text(study.to_toml(), encoding="utf-8")
    assert_refused(cli("optimize", "calm.toml"), "wind", "omit")
    ran = cli("optimize", "calm.toml", "--json", "--set", 'omit=["wind"]')
    assert ran.status == 0
    assert json.loads(ran.out)["best"]["partial"]


def test_a_search_needs_something_to_vary_and_a_worker(cli):
    Path("fixed.toml").write_text(tube({"wind.speed": "40 m/s"}).to_toml(), encoding="utf-8")
    assert_refused(cli("optimize", "fixed.toml"), "optimize.vary")
    cli("examples", "power-station")
    assert_refused(cli("optimize", STUDY, "--workers", 0), "--workers")


def test_a_folder_of_other_files_is_not_taken_for_a_run(cli):
    cli("examples", "power-station")
    assert_refused(cli("check", STUDY, "--out", "."), "--out")
