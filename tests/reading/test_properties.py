"""Seeded properties of reading and writing."""

import math
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import document, example

from stackopt import check
from stackopt.evaluators._chimney.model import Station, Zone
from stackopt.evaluators._core import units
from stackopt.evaluators._core.bars import US_SIZES, BarGroup, Bars, metric_size
from stackopt.results._errors import InputError
from stackopt.studies._examples import example_texts
from stackopt.studies._reading.bars import parse_bars
from stackopt.studies._reading.document import parse_document, with_value
from stackopt.studies._reading.quantities import parse_quantity
from stackopt.studies._reading.tables import parse_table
from stackopt.studies._reading.writing import changed_document, study_text
from stackopt.studies._study import saved_as, study_from

SYSTEMS = ("SI", "US", "MKS")
UNITS = [unit for unit in vars(units).values() if isinstance(unit, units.Unit)]
PIECES = [
    *"0123456789.,;\t\n\"' -+/*^()[]#@xeE%°²½Ø\xa0\\={}",
    *["12", "450", "1,250", "1e400", "m", "mm", "in", "ft", "kg", "MPa", "C", "ton", "none", "nan", "c/", "sep="],
]
TEXT = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


def leaves(value):
    if is_dataclass(value):
        return [type(value).__name__, *leaves(tuple(getattr(value, field.name) for field in fields(value)))]
    return [leaf for item in value for leaf in leaves(item)] if isinstance(value, tuple) else [value]


def nearly(design):
    """Figures are written with 13 digits."""
    return [pytest.approx(leaf, rel=1e-11) if isinstance(leaf, float) else leaf for leaf in leaves(design)]


def rewritten(study, system):
    """The study with every value written anew from its design, as text, and read again."""
    parts = changed_document(None, study._design, {"structure": study._header.structure}, system)
    return study_from(parse_document(study_text(parts), "saved"), "saved")


BARS = st.builds(
    lambda size, spacing: str(Bars((BarGroup(size, spacing / 1000),))),
    st.sampled_from([*US_SIZES.values(), metric_size(0.016), metric_size(0.0254)]),
    st.integers(100, 400),
)


@st.composite
def studies(draw):
    def number(low, high):
        return draw(st.integers(round(low * 1e4), round(high * 1e4))) / 1e4

    levels = sorted(draw(st.sets(st.integers(1, 99), max_size=3)))
    changes = {
        "name": draw(st.text(st.characters(codec="utf-8", exclude_categories=["Cc"]), min_size=1, max_size=12)),
        "shell.height": f"{number(200, 600)} ft",
        "shell.stations": [
            {"z": f"{z} %", "outer_diameter": f"{number(6, 12)} m", "thickness": f"{number(9, 20)} in"}
            for z in (0, *levels, 100)
        ],
        "reinforcement": [
            {"top": f"{z} %", "vertical_outer": draw(BARS), "hoop_outer": draw(BARS)} for z in (*levels, 100)
        ],
        "concrete.strength": f"{number(250, 450)} kg/cm2",
        "thermal.air_temperature": f"{number(-30, 60)} °F",
        "wind.speed": f"{number(100, 200)} km/h",
        "seismic.sds": number(0.1, 1.5),
        "analysis.second_order": draw(st.booleans()),
    }
    return example(changes=changes, without=["optimize"])


@seeded(30)
@given(studies(), st.sampled_from(SYSTEMS))
def test_writing_a_study_and_reading_it_back_changes_nothing(study, system):
    again = study_from(parse_document(study.to_toml(), "saved"), "saved")
    assert (again.name, again._design, again._fingerprint) == (study.name, study._design, study._fingerprint)
    assert leaves(rewritten(study, system)._design) == nearly(study._design)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("name", example_texts())
def test_each_example_survives_being_written_in_any_units(name, system):
    study = example(name)
    assert leaves(rewritten(study, system)._design) == nearly(study._design)


@seeded(6)
@given(studies())
def test_si_us_and_mks_give_the_same_utilisations(study):
    def utilisations(result):
        worst = {}
        for record in result.checks:
            worst[record.name] = max(worst.get(record.name, 0.0), record.utilisation)
        return worst

    expected = utilisations(check(study))
    assert expected["shell.flexure"] > 0.0
    for system in SYSTEMS:
        assert utilisations(check(rewritten(study, system))) == pytest.approx(expected, rel=1e-6)


def test_a_level_in_percent_stays_put_when_a_saved_design_has_another_height():
    study = example(changes={"attachments[2].z": "80 %"})
    base, top = study._design.shell.stations
    lower = replace(
        study._design, shell=replace(study._design.shell, height=100.0, stations=(base, replace(top, z=100.0)))
    )
    saved = saved_as(study, lower)
    assert [item.z for item in saved._design.attachments] == [60.0, 96.0]
    assert saved._document["shell"]["stations"][1]["z"] == "100 %"


@seeded(300)
@given(st.integers(1, 10**9), st.sampled_from([0, 1, 2, 4]), st.sampled_from([".,", ",.", ", ", ". ", ",", "."]))
def test_a_number_in_any_convention_is_read_rightly_or_called_ambiguous(digits, places, marks):
    figure = f"{digits / 10**places:,.{places}f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    if places == 0 and 1000 <= digits < 1e6 and marks in (".,", ",."):
        with pytest.raises(ValueError, match="ambiguous"):  # a lone point is decimal, and has tests of its own
            parse_quantity(f"{figure.replace('.', ',')} m", units.LENGTH)
    else:
        assert parse_quantity(f"{figure} m", units.LENGTH) == pytest.approx(digits / 10**places, rel=1e-12)


@seeded(600)
@given(TEXT, st.sampled_from(["", "1", "12 ", "1,5"]), st.sampled_from(UNITS))
def test_any_text_is_a_finite_quantity_or_refused(text, start, unit):
    with suppress(ValueError):
        assert math.isfinite(parse_quantity(start + text, unit))


@seeded(600)
@given(TEXT, st.sampled_from(["{}", "Ø16 @ {}", "{} @ 20 cm", "{} x #8", "12 x {}"]))
def test_any_text_is_real_bars_or_refused(text, form):
    with suppress(ValueError):
        for group in parse_bars(form.format(text)).groups:
            assert 0.004 <= group.size.diameter <= 0.06
            assert 0.0 < group.per_length(1.0) < math.inf


@seeded(400)
@given(
    st.binary(max_size=60) | st.lists(TEXT, max_size=4).map(lambda lines: "\n".join(lines).encode()),
    st.sampled_from([b"", b"z (m);outer_diameter;thickness\n", b"top (m),hoop_outer (cm)\n", b"PK\x03\x04"]),
    st.sampled_from([None, Station, Zone]),
)
def test_any_bytes_are_a_table_or_an_input_error(content, start, model):
    with suppress(InputError):
        rows = parse_table(start + content, "t.csv", model)
        assert len(rows) == len(rows.numbers) > 0


@seeded(300)
@given(TEXT, st.sampled_from(["{}", "a = {}", "a = [{}]", 'a = "{}.csv"']))
def test_any_text_is_a_document_or_an_input_error(text, form):
    with suppress(InputError):
        assert isinstance(parse_document(form.format(text), "s.toml"), dict)


def keys(node, path=""):
    if isinstance(node, dict):
        inner = [(f"{path}.{name}".lstrip("."), item) for name, item in node.items() if name.isidentifier()]
    else:
        inner = [(f"{path}[1]", node[0])] if isinstance(node, list) and node else []
    return [key for name, item in inner for key in (name, *keys(item, name))]


DOCUMENTS = {name: document(name) for name in example_texts()}
WRONG = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.dates() | TEXT,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["z", "min", "code"]), inner),
    max_leaves=3,
)


@seeded(400)
@given(st.sampled_from([(name, key) for name, parts in DOCUMENTS.items() for key in keys(parts)]), WRONG)
def test_any_value_under_any_key_gives_a_study_or_an_input_error(place, value):
    name, key = place
    with suppress(InputError):
        assert study_from(with_value(DOCUMENTS[name], key, value), "s.toml").name
