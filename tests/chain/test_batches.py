"""A design has the same result alone and in a batch, whatever its neighbours are."""

from dataclasses import is_dataclass, replace

import pytest
from chain.chimneys import random_chimney
from support import example

import stackopt
from stackopt.evaluators._core.batch import groups, stack
from stackopt.evaluators._core.inputs import declared
from stackopt.evaluators._core.result import result_of

OPTIONS = {
    "wind.neighbour_spacing": "50 m",
    "seismic.min_base_shear": 0.2,
    "seismic.long_period": "2 s",
    "flue.gas_flow": "200 m^3/s",
    "flue.max_exit_velocity": "20 m/s",
    "thermal.max_concrete_temperature": "90 degC",
    "openings[2].bottom": "9 m",
}


def nudged(model, factor=1.07):
    """The model with each of its free numbers changed in turn. Of a table, only the first row's."""
    for name, (_, key) in declared(type(model)).items():
        value = getattr(model, name)
        if key.shared:
            continue
        if isinstance(value, float):
            yield replace(model, **{name: value * factor})
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            yield from (replace(model, **{name: (row, *value[1:])}) for row in nudged(value[0], factor))
        elif is_dataclass(value):
            yield from (replace(model, **{name: part}) for part in nudged(value, factor))


def assert_as_alone(study, designs, rows):
    assert groups(designs) == [list(range(len(designs)))]
    batch = study._structure.evaluate(stack(designs), len(designs))
    for row in rows:
        together, alone = result_of(batch, row), result_of(study._structure.evaluate(designs[row]))
        found, expected = ([r.utilisation for r in one.checks + one.rules] for one in (together, alone))
        assert found == pytest.approx(expected, rel=1e-7)
        assert together.cost == pytest.approx(alone.cost, rel=1e-9, nan_ok=True)
        assert (together._design, together.warnings) == (alone._design, alone.warnings)
        assert batch.worst()[0][row] == pytest.approx(alone.max_utilisation)


def test_a_batch_that_differs_in_every_number_of_a_study():
    study = example(changes=OPTIONS)
    designs = list(nudged(study._design))
    assert len(designs) > 50
    assert_as_alone(study, designs, range(len(designs)))


@pytest.mark.parametrize("seed", range(5))
def test_a_batch_with_given_bars(seed):
    study = random_chimney(seed)
    designs = list(nudged(stackopt.check(study)._design, 0.8))
    assert_as_alone(study, designs, range(seed, len(designs), 9))


@pytest.mark.parametrize("name", ["puerto-libertad", "corroded-stack", "steel-stack"])
def test_a_batch_under_other_codes_with_damage_or_of_steel(name):
    study = example(name)
    designs = list(nudged(study._design))
    assert_as_alone(study, designs, range(0, len(designs), 4))


def test_impossible_neighbours_fail_and_spoil_nothing():
    study = example()

    def shaped(diameter, thickness):
        stations = tuple(replace(s, outer_diameter=diameter, thickness=thickness) for s in study._design.shell.stations)
        return replace(study._design, shell=replace(study._design.shell, stations=stations))

    designs = [shaped(1.0, 0.7), study._design, shaped(2.0, 0.2), shaped(3.2, 0.05), shaped(1.0, 1.0)]
    assert_as_alone(study, designs, range(len(designs)))
    passed = study._structure.evaluate(stack(designs), len(designs)).worst()[0] <= 1.0
    assert passed.tolist() == [False, True, False, False, False]
