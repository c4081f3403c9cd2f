"""`retrofit`: the search, the comparison and the saved repair."""

import json
import tomllib
from itertools import product

import numpy as np
import pytest
from support import document, example, run_cli, worst

import stackopt
from stackopt._commands.retrofit import _show
from stackopt._summary import Summary
from stackopt.evaluators._chimney.chain import evaluate
from stackopt.evaluators._chimney.repair_schemes import repaired, schemes
from stackopt.studies import _strategies
from stackopt.studies._retrofit import _strategy, unrepaired
from stackopt.studies._study import study_from


def by_name(result):
    return {strategy.name: strategy for strategy in result.strategies}


@pytest.fixture(scope="module")
def corroded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corroded")
    assert run_cli("examples", "corroded-stack", cwd=folder).returncode == 0
    run = run_cli("retrofit", "corroded-stack.toml", "--out", "run", cwd=folder)
    assert run.returncode == 0, run.stderr
    return folder, run.stdout, stackopt.load_run(folder / "run")


def test_the_corroded_stack_needs_plies_and_its_saved_repair_passes(corroded):
    folder, printed, run = corroded
    strategies = {strategy["name"]: strategy for strategy in run.summary["strategies"]}
    assert list(strategies) == ["none", "grout", "frcm:PBO", "frcm:glass", "jacket", "shorten"]
    assert all(name in printed for name in strategies)
    assert list(run.table["strategy"]) == list(strategies)
    assert not run.summary["as_found"]["passed"]
    assert not strategies["grout"]["passed"]
    assert "lost steel" in strategies["grout"]["reason"]
    assert run.summary["best_strategy"].startswith("frcm:")

    recheck = run_cli("check", "run/best.toml", "--json", cwd=folder)
    assert recheck.returncode == 0
    assert json.loads(recheck.stdout)["cost"]["total"] == min(s["cost"] for s in strategies.values() if s["passed"])
    finer = stackopt.check(stackopt.load_study(run.best, {"analysis.stations": 160}))
    assert finer.max_utilisation <= 1.005

    best = strategies[run.summary["best_strategy"]]
    assert best["first_failure"] > 25
    assert (np.diff(best["utilisation"]) >= 0).all()
    for years, passes in ((best["first_failure"] - 1, True), (best["first_failure"], False)):
        assert stackopt.check(stackopt.load_study(run.best, {"retrofit.age": f"{years} year"})).passed == passes

    again = stackopt.retrofit(folder / "corroded-stack.toml", out=folder / "run")
    assert again.best_study == run.best.read_text(encoding="utf-8")


def test_at_ventanas_the_gain_is_the_grouts(capsys):
    study = example("ventanas", {"retrofit.zone_height": "21 m"})
    result = stackopt.retrofit(study)
    assert result.best_strategy.name == "grout"
    assert stackopt.check(study_from(tomllib.loads(result.best_study), "best.toml")).passed
    carbon = by_name(result)["frcm:carbon"]
    assert (carbon.reason, carbon.trial_ply, carbon.partial) == ("no plies are needed", True, True)
    assert any('"carbon" are implausible' in warning for warning in result.best.warnings)
    for check in ("shell.flexure", "shell.shear", "shell.hoop_inner"):
        stages = carbon.gain[check]
        assert stages["grouted"] < 0.97 * stages["unrepaired"]
        assert stages["wrapped"] > 0.995 * stages["grouted"]

    _show(Summary(study), result)  # with no footing and no corrosion rate, it must claim neither
    printed = capsys.readouterr().out
    assert printed.count("not projected   passes in part") == 4
    assert "100 years" not in printed


def test_the_search_finds_the_enumerated_optimum(monkeypatch):
    study = example("corroded-stack", {"retrofit.max_plies": 3, "retrofit.zone_height": "4 m"})
    scheme = schemes(_strategies.at_age(unrepaired(study), study._design.retrofit.service_life))["frcm:PBO"]
    grid = np.array(list(product(*(range(last + 1) for last in scheme.ranges.values()))), dtype=float)
    assert 50 < len(grid) < 2000
    every = evaluate(next(scheme.batches(grid))[1], len(grid))
    monkeypatch.setattr(_strategies, "MOST_ENUMERATED", 0)
    monkeypatch.setattr(type(scheme), "start", lambda self: list(self.ranges.values()))
    x, proved = _strategies.cheapest(scheme)
    assert not proved
    assert evaluate(repaired(scheme, x)).cost[0] == pytest.approx(every.cost[every.worst()[0] <= 1].min())


def test_loads_that_no_plies_can_carry_fail_every_frcm_strategy(tmp_path):
    changes = {"wind.speed": "90 m/s", "retrofit.zone_height": "35 m", "retrofit.max_plies": 2}
    result = stackopt.retrofit(example("corroded-stack", changes), out=tmp_path)
    assert not result.feasible
    assert not (tmp_path / "best.toml").exists()
    for name in ("frcm:PBO", "frcm:glass"):
        assert not by_name(result)[name].passed
        assert by_name(result)[name].reason


def test_a_sound_chimney_needs_nothing_and_a_given_repair_is_assessed():
    scheme = [{"bottom": "20 m", "top": "30 m", "frcm": "PBO", "hoop_plies": 1}]
    changes = {"wind.speed": "40 m/s", "damage": [], "repairs": scheme, "frcm": document("corroded-stack")["frcm"][:1]}
    result = stackopt.retrofit(example("corroded-stack", {**changes, "retrofit": {}}))
    assert (result.best_strategy.name, result.best.cost["total"]) == ("none", 0.0)
    assert result.proposed.cost > 0
    assert by_name(result)["jacket"].reason.startswith("no repair is needed")


def test_a_failing_strategy_with_no_plies_says_that_its_ply_is_a_trial():
    """The hoops at the top are too weak for the inner face, which plies cannot help."""
    changes = {"damage[2].top": "100 %", "damage[2].hoop_steel_loss": 0.8, "wind.speed": "50 m/s"}
    study = example("corroded-stack", {**changes, "retrofit.zone_height": "35 m", "retrofit.max_plies": 1})
    chimney = _strategies.at_age(unrepaired(study), study._design.retrofit.service_life)
    scheme = schemes(chimney)["frcm:PBO"]
    strategy = _strategy(study, "frcm:PBO", repaired(scheme, _strategies.cheapest(scheme)[0]), stackopt.check(study))
    assert (strategy.passed, strategy.trial_ply) == (False, True)
    assert "inner face" in strategy.reason


def test_a_chimney_that_fails_today_is_not_saved_by_corrosion():
    """Less steel restrains a hot wall less, so by ACI 307 its axial strength can grow as the bars go."""
    changes = {
        "damage": [{"bottom": "0 m", "top": "1 m", "sound_wall": 0.9, "corrosion_rate": "3 uA/cm^2"}],
        "thermal.wall_gradient": "100 K",
        "wind.speed": "10 m/s",
        "retrofit.service_life": "25 year",
    }

    def loaded(weight, age):
        load = {"attachments": [{"z": "0.5 m", "weight": f"{weight} N"}], "retrofit.age": f"{age} year"}
        return example("ventanas", changes | load, ["seismic"])

    today, later = (worst(stackopt.check(loaded(3e7, age)), "shell.axial") for age in (0, 25))
    assert later.capacity > today.capacity
    study = loaded(3e7 + ((today.capacity + later.capacity) / 2 - today.demand) / 1.2, 25)
    assert stackopt.check(study).passed
    strategy = _strategy(study, "none", study._design, stackopt.check(study))
    assert (strategy.passed, strategy.first_failure) == (False, 0.0)


@pytest.mark.parametrize("section", ["wind", "reinforcement"])
def test_retrofit_refuses_a_study_that_leaves_out(section, tmp_path):
    with pytest.raises(ValueError, match=section):
        stackopt.retrofit(example("corroded-stack", {"retrofit": {}}, [section]), out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_optimize_can_vary_plies():
    vary = {"plies": {"min": 0, "max": 3, "stations": 3}}
    changes = {"optimize.vary": vary, "damage[1].bottom": "25 m", "wind.speed": "54 m/s"}
    result = stackopt.optimize(example("corroded-stack", changes))
    assert result.feasible
    assert result.proved
    assert not result.best.partial  # sized for the end of the service life
    assert [bool(count) for count in result.variables.values()] == [False, True, False]
    assert stackopt.check(study_from(tomllib.loads(result.best_study), "best.toml")).cost == result.best.cost


@pytest.mark.parametrize(
    "vary", [{"concrete_strength": ["12 MPa", "28 MPa"]}, {"foundation_thickness": ["1.8 m"]}, {"plies": [0, 1]}]
)
def test_repairs_do_not_let_a_search_escape_the_rules(vary):
    """The hoops at this chimney's top are too far apart, which only an untouched old chimney is forgiven."""
    changes = {"wind.speed": "30 m/s", "optimize": {"reinforcement": "keep", "vary": vary}}
    if "plies" not in vary:
        changes["repairs"] = [{"bottom": "0 m", "top": "1 m"}]
    result = stackopt.optimize(example("corroded-stack", changes, ["damage", "retrofit"]))
    assert not result.feasible
    assert not worst(result.best, "shell.hoop_outer_spacing").passed


def test_a_standing_chimney_can_be_checked_but_not_reshaped():
    study = example(changes={"damage": [{"bottom": "20 m", "top": "40 m", "sound_wall": 0.5}]})
    assert stackopt.check(study).partial  # its bars are only assumed
    with pytest.raises(ValueError, match="cannot change in a chimney that stands"):
        stackopt.optimize(study)


def test_a_checking_sweep_looks_at_today_as_check_does():
    sweep = {"each": "check", "reinforcement": "size", "axes": {"retrofit.age": ["0 year", "10 year"]}}
    swept = stackopt.sweep(example("corroded-stack", {"sweep": sweep})).table["max_utilisation"]
    alone = [stackopt.check(example("corroded-stack", {"retrofit.age": age})) for age in sweep["axes"]["retrofit.age"]]
    assert list(swept) == pytest.approx([result.max_utilisation for result in alone])
