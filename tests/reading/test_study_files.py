"""Study files as they are saved, overridden and mistyped."""

import unicodedata

import pytest
from support import example, run_cli

from stackopt import load_study
from stackopt.results._errors import InputError
from stackopt.studies._examples import example_texts
from stackopt.studies._reading.document import parse_override

CLEAN = example_texts()["power-station"].replace("120 m power-station chimney", "Chimenea de Añil")
CLEAN = CLEAN.replace("180 degC", "180 °C").replace("24 kN/m^3", "24 kN/m³")
BASE = '{ z = "0 %", outer_diameter = "10 m", thickness = "450 mm" },'
TOP = '{ z = "100 %", outer_diameter = "6 m", thickness = "220 mm" },'
TOP_DOWN = CLEAN.replace(BASE, "?!").replace(TOP, BASE).replace("?!", TOP)


def load(folder, content, overrides=None):
    path = folder / "Diseño (copia 2).toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_study(path, overrides)


def refusal(folder, content, overrides=None):
    with pytest.raises(InputError) as error:
        load(folder, content, overrides)
    return str(error.value)


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "windows-1252 pasted into utf-8": CLEAN.encode().replace("ñ".encode(), b"\xf1"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "accents apart": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "curly quotes": CLEAN.replace('"120 m"', "“120 m”").replace('"circle"', "‘circle’"),
    "decimal commas": CLEAN.replace("2.8 m", "2,8 m").replace("sds = 0.6", 'sds = "0,6"'),
    "choices in capitals": CLEAN.replace('"circle"', '"Circle"').replace('"asce7"', '"ASCE7"').replace("CQC", "cqc"),
    "top down": TOP_DOWN,
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_form_gives_the_clean_study(tmp_path, form):
    clean, saved = load(tmp_path, CLEAN), load(tmp_path, FORMS[form])
    assert (saved.name, saved._design, saved._search) == ("Chimenea de Añil", clean._design, clean._search)


def test_a_windows_path_is_relative_to_the_study(tmp_path):
    (tmp_path / "tablas año").mkdir()
    (tmp_path / "tablas año" / "niveles.csv").write_text("z (m),weight (kN)\n60,15")
    text = CLEAN[: CLEAN.index("[[attachments]]")].replace(
        "[shell]", 'attachments = "tablas año\\niveles.csv"\n[shell]'
    )
    assert [(item.z, item.weight) for item in load(tmp_path, text)._design.attachments] == [(60.0, 15e3)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"120 m"', "120 m", 'line 9: is not valid TOML: height = 120 m: quantities and text go in quotes: "120 m"'),
        ("sds = 0.6", "sds = 0,6", "a plain number takes a decimal point"),
        ('"50 mm"\n', '"2""\n', "single quotes"),
        ("= true", "= True", "in lower case"),
        ("[flue]", "[wind]", "repeats a key or a section"),
        ("seed = 1", 'seed = 1\n[sweep.axes]\n"seismic.sds" = [0,2, 0,6]', 'list "0,2, 0,6" is ambiguous'),
        ('"90 kN"', '"1.250 kN"\n[[attachments]]\nz = "2,5 m"\nweight = "1 kN"', "so 1.250 is ambiguous"),
        ("sds = 0.6", "sds = nan", "seismic.sds: must be a finite number, not NaN"),
        ("sds = 0.6", "sds = 0.6\nspectrum = []", 'seismic.spectrum: is a key only with code = "table"'),
        ("[[attachments]]", "[[atachments]]", 'atachments: is not a key. Did you mean "attachments"?'),
        ("[flue]", '[flue]\nreinforcement = "bars.csv"', "`reinforcement` goes above the first section"),
        ("[flue]", "[[flue]]", "flue: must be a table of keys, headed [flue]"),
        ('min = "5.5 m"', 'min = "15 m"', "base_diameter: min, 15 m, is above max, 14 m"),
        ("format = 1", "format = 2\nnew_key = 1", "format: the study has format 2, and this stackopt reads format 1"),
        ("format = 1", 'format = 2\ndamage = "gone.csv"', "format: the study has format 2"),
    ],
)
def test_mistake_is_named_once(tmp_path, old, new, cause):
    assert old in CLEAN
    (line,) = refusal(tmp_path, CLEAN.replace(old, new)).splitlines()
    assert line.startswith(f"{tmp_path / 'Diseño (copia 2).toml'}: ")
    assert cause in line


def test_each_line_that_is_not_toml_is_named(tmp_path):
    message = refusal(tmp_path, CLEAN.replace('"120 m"', "120 m").replace('"40 m/s"', "40 m/s"))
    assert [line.split("TOML: ")[1].split(" =")[0] for line in message.splitlines()] == ["height", "speed"]


def test_all_mistakes_are_reported_at_once_and_nothing_is_written(tmp_path):
    zones = [("0 m", "40 m"), ("45 m", "80 m"), ("70 m", "120 m")]
    text = CLEAN + "".join(
        f'[[reinforcement]]\nbottom = "{bottom}"\ntop = "{top}"\nvertical_outer = "none"\nhoop_outer = "none"\n'
        for bottom, top in zones
    )
    for old, new in [
        ('cover = "50 mm"', "cover = 50"),
        ('\nstrength = "35 MPa"', '\nstrength = "35 m"'),
        ("yield_strength", "yeild_strength"),
        ('bottom = "8 m"', 'bottom = "118 m"'),
        ("sds = 0.6", "sds = 60"),
        ('min = "5.5 m"', 'min = "15 m"'),
        ('gas_temperature = "180 °C"', 'gas_temperature = "5 °C"'),
        ('"-5 degC"', '"20 degC"'),
        ('"35 W/(m^2*K)"', '"1,250 W/(m^2*K)"'),
    ]:
        text = text.replace(old, new)
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    done = run_cli("check", "s.toml", cwd=tmp_path)
    assert (done.returncode, done.stdout, [path.name for path in tmp_path.iterdir()]) == (2, "", ["s.toml"])
    assert {tuple(line.split(": ")[:2]) for line in done.stderr.splitlines()} == {
        ("s.toml", key)
        for key in (
            "shell.cover",
            "concrete.strength",
            "rebar.yeild_strength",
            "openings[1]",
            "seismic.sds",
            "optimize.vary.base_diameter",
            "thermal.gas_temperature",
            "thermal.gas_film_coefficient",
            "reinforcement[2].bottom",
            "reinforcement[3].bottom",
        )
    }


@pytest.mark.parametrize(
    "changes",
    [{"shell.height": 120}, {"lining.thickness": "115 m"}, {"lining.type": "brick"}, {"shell.stations[2].z": "top"}],
    ids=str,
)
def test_one_mistake_brings_no_false_ones(changes):
    with pytest.raises(InputError) as error:
        example(changes=changes)
    assert [problem.split(": ")[1] for problem in error.value.problems] == list(changes)


def test_rows_from_the_top_down_are_counted_as_typed(tmp_path):
    shell = load(tmp_path, TOP_DOWN, {"shell.stations[1].thickness": "250 mm"})._design.shell
    assert [(station.z, station.thickness) for station in shell.stations] == [(0.0, 0.45), (120.0, 0.25)]
    assert "shell.stations[1].thickness: 220 m is" in refusal(tmp_path, TOP_DOWN.replace("220 mm", "220 m"))
    swept = TOP_DOWN + '[sweep.axes]\n"shell.stations[1].thickness" = ["300 mm"]'
    assert "the row that [sweep] names is ambiguous" in refusal(tmp_path, swept)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("45 m/s", "45 m/s"),
        ('"45 m/s"', "45 m/s"),
        ("0.6", 0.6),
        ("0,6", "0,6"),
        ("false", False),
        ("134 #8", "134 #8"),
        ('#8 @ 6"', '#8 @ 6"'),
        ("2026-05-01", "2026-05-01"),
        ('["28 MPa", "35 MPa"]', ["28 MPa", "35 MPa"]),
    ],
)
def test_set_takes_toml_or_bare_text(typed, value):
    assert parse_override(f"a.b = {typed}") == ("a.b", value)


def test_set_reaches_into_a_table_file_and_a_quoted_key(tmp_path):
    (tmp_path / "t.csv").write_text("z (m),weight (kN)\n60,15\n90,20")
    overrides = {"attachments": "t.csv", "attachments[2].weight": "5 kN", 'sweep.axes."seismic.sds"': (0.2, 0.4)}
    study = load(tmp_path, CLEAN, overrides)
    assert [item.weight for item in study._design.attachments] == [15e3, 5e3]
    assert study._document["sweep"]["axes"] == {"seismic.sds": [0.2, 0.4]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("#" * 4_000_001, "larger than 4 MB"),
        ("a = " + "[" * 100_000, "more than 12 levels"),
        ("a = " + "{b = " * 100_000, "more than 12 levels"),
        ("a" + ".a" * 500_000 + " = 1", "more than 12 levels"),
        ("a = " + "9" * 100_000, "is not valid TOML"),
        ('a = "' + '\\"' * 200_000, "is not valid TOML"),
        (CLEAN + '[[reinforcement]]\ntop = "1 m"\n' * 1001, "has 1001 rows; the limit is 1000"),
        (CLEAN.replace("Chimenea de Añil", "x" * 20_001), "name: is longer than 20000 characters"),
        ("".join(f"k{n} = 1\n" for n in range(201)), "more than 200 keys"),
        (bytes(range(256)), "is not text"),
        ('name = "Дымовая труба"'.encode("cp1251"), "save it again as UTF-8"),
        (b"PK\x03\x04", "is not a study"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_what_is_past_a_limit_or_not_a_study_is_refused(tmp_path, content, cause):
    assert cause in refusal(tmp_path, content)
