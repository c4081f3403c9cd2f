"""Sized bars: they pass as drawn, and waste little."""

from dataclasses import replace

import pytest
from chain.chimneys import random_chimney
from support import example, worst

import stackopt
from stackopt.evaluators._core.bars import CATALOGUES, Bars
from stackopt.evaluators._core.result import result_of
from stackopt.studies._study import saved_as


def utilisations(result):
    return {(record.name, record.combination): record.utilisation for record in result.checks + result.rules}


@pytest.mark.parametrize("seed", range(45))
def test_sized_bars_pass_when_they_are_saved_and_checked_as_given(seed):
    """Also on four times as many stations, to 0.5 %. A footing or a shape that was badly drawn may fail."""
    study = random_chimney(seed)
    sized = stackopt.check(study)
    failing = {record.name for record in sized.checks if not record.passed}
    assert all(name.startswith("foundation.") or name == "shell.squatness" for name in failing)
    saved = saved_as(study, sized._design)
    assert saved._design.reinforcement
    given = stackopt.check(saved)
    assert given.passed == sized.passed
    before, after = utilisations(sized), utilisations(given)
    assert {key: after[key] for key in before} == pytest.approx(before, rel=1e-9)
    assert given.cost == pytest.approx(sized.cost, rel=1e-9)
    if sized.passed:
        finer = replace(saved._design, analysis=replace(saved._design.analysis, stations=160))
        assert result_of(saved._structure.evaluate(finer)).max_utilisation <= 1.005


@pytest.mark.parametrize(("catalogue", "step"), [("metric", 0.025), ("US", 0.0254)])
def test_sized_bars_are_catalogue_sizes_at_whole_steps(catalogue, step):
    zones = stackopt.check(example(changes={"rebar.catalogue": catalogue}))._design.reinforcement
    groups = [
        group for zone in zones for bars in vars(zone).values() if isinstance(bars, Bars) for group in bars.groups
    ]
    assert len(groups) == 4 * len(zones)
    for group in groups:
        assert group.size in CATALOGUES[catalogue].sizes
        assert group.spacing / step == pytest.approx(round(group.spacing / step))


def test_no_zone_could_do_with_a_tenth_less_vertical_steel():
    """That is about one step of the spacing, where the spacing is widest."""
    study = example()
    design = stackopt.check(study)._design

    def thinned(bars):
        return Bars(
            tuple(replace(group, size=replace(group.size, area=0.9 * group.size.area)) for group in bars.groups)
        )

    for row, zone in enumerate(design.reinforcement):
        zones = list(design.reinforcement)
        zones[row] = replace(
            zone, vertical_outer=thinned(zone.vertical_outer), vertical_inner=thinned(zone.vertical_inner)
        )
        result = result_of(study._structure.evaluate(replace(design, reinforcement=tuple(zones))))
        lightest = str(zone.vertical_outer) == "14 mm @ 300 mm" and str(zone.vertical_inner) == "14 mm @ 600 mm"
        assert lightest or not result.passed, zone


def test_where_no_bars_are_enough_the_design_fails():
    result = stackopt.check(example(changes={"seismic.sds": 4.0, "seismic.sd1": 3.0}))
    assert not worst(result, "shell.flexure").passed
    assert worst(result, "shell.vertical_max_steel").passed
