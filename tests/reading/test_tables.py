"""Each kind of table, in each form in which it is saved, gives the study that lists the same rows."""

import csv
import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import tomli_w
from support import document

from stackopt import load_study
from stackopt.evaluators._core.inputs import declared
from stackopt.evaluators._structures import STRUCTURES
from stackopt.results._errors import InputError
from stackopt.studies._reading.document import with_value
from stackopt.studies._reading.models import item_type
from stackopt.studies._reading.tables import read_table
from stackopt.studies._study import study_from

STATIONS = [("z", "m"), ("outer_diameter", "m"), ("thickness", "mm")]
TABLES = {  # by key: the columns with their units, and the rows
    "shell.stations": (STATIONS, [[0, 10.125, 450], [30.5, 8.5, 400], [30.5, 8.5, 300.5], [120, 6, 220]]),
    "reinforcement": (
        [("top", "m"), ("vertical_outer", ""), ("vertical_inner", ""), ("hoop_outer", "")],
        [[20.5, "Ø25 @ 15 cm", "134 x #8", '#4 @ 6"'], [120, "16 mm @ 200 mm", "", "12 mm @ 200 mm"]],
    ),
    "damage": (
        [("name", ""), ("bottom", "m"), ("top", "m"), ("sound_wall", ""), ("hoops_bonded", "")],
        [["Daño, cara norte", 20, 40.5, 0.5, False], ["7", 60, 70, 0.75, True]],
    ),
    "seismic.spectrum": ([("period", "s"), ("acceleration", "g")], [[0, 0.24], [1.125, 0.6], [4, 0.075]]),
    "sweep.cases": (
        [("name", ""), ("wind.speed", "m/s"), ("seismic.importance", ""), ("openings[1].width", "m")],
        [["Cañón", 35.5, 1.25, 2], ["costa", 45, 1.5, 2.5]],
    ),
}


def base(key):
    changes = {"seismic": {"code": "table"}} if key == "seismic.spectrum" else {}
    return document(changes=changes, without=["optimize"])


def meaning(study):
    cases = study._sweep and {
        frozenset((target.name, value.cell) for target, value in zip(study._sweep.targets, row, strict=True))
        for row in study._sweep.axes[0].values
    }
    seismic = study._design.seismic
    spectrum = {(point.period, point.acceleration) for point in getattr(seismic, "spectrum", ())}
    return study._design.shell, study._design.reinforcement, set(study._design.damage), spectrum, cases


def load(folder, key, content, name="table.csv", typed=None):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    (folder / "study.toml").write_text(tomli_w.dumps(with_value(base(key), key, typed or name)), encoding="utf-8")
    return load_study(folder / "study.toml")


def refusal(*arguments, **options):
    with pytest.raises(InputError) as error:
        load(*arguments, **options)
    return str(error.value)


def headed(columns, rows, form="{} ({})"):
    return [[form.format(name, unit) if unit else name for name, unit in columns], *rows]


def in_cells(columns, rows):
    cells = [[f"{cell} {unit}" if unit else cell for cell, (_, unit) in zip(row, columns, strict=True)] for row in rows]
    return [[name for name, _ in columns], *cells]


def text(grid, separator=",", decimals=".", end="\r\n", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    rows = ([re.sub(r"(?<=\d)\.(?=\d)", decimals, str(cell)) for cell in row] for row in grid)
    csv.writer(out, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return out.getvalue()


def workbook(*grids, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for number, grid in enumerate(grids, 1):
        sheet = book.create_sheet(f"Hoja {number}")
        for row in grid:
            sheet.append([None if cell == "" else cell for cell in row])
    change(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def spaced_out(grid):
    return [
        ["Chimenea 2, rev. B"],
        [],
        ["", *grid[0], "Notas"],
        *(r for row in grid[1:] for r in (["", *row, "ok"], [])),
    ]


FORMS = {
    "plain": lambda c, r: text(headed(c, r), end="\n"),
    "byte-order mark": lambda c, r: text(headed(c, r)).encode("utf-8-sig"),
    "utf-16 with tabs": lambda c, r: text(headed(c, r), "\t").encode("utf-16"),
    "utf-16 with no mark": lambda c, r: text(headed(c, r), "\t", ",").encode("utf-16-be"),
    "spanish excel": lambda c, r: text(headed(c, r), ";", ",").encode("cp1252"),
    "old mac line ends": lambda c, r: text(headed(c, r), end="\r"),
    "semicolons and points": lambda c, r: text(headed(c, r), ";"),
    "stated separator": lambda c, r: "sep=;\n" + text(headed(c, r), ";", ","),
    "quoted decimal commas": lambda c, r: text(headed(c, r), ",", ",", quoting=csv.QUOTE_ALL),
    "title, empty rows, notes": lambda c, r: text(spaced_out(headed(c, r)), ";", ","),
    "capitals": lambda c, r: text([[h.upper().replace("_", " ") for h in headed(c, r, "{} [{}]")[0]], *r]),
    "units in the cells": lambda c, r: text(in_cells(c, r), ";", ",").replace(" m", "\xa0m"),
    "row of units": lambda c, r: text([[name for name, _ in c], [f"[{unit or '-'}]" for _, unit in c], *r]),
    "top down": lambda c, r: text(headed(c, r[::-1])),
    "columns reversed": lambda c, r: text([row[::-1] for row in headed(c, r)]),
    "header repeated": lambda c, r: text(headed(c, r[:1]) + headed(c, r[1:])),
    "xlsx": lambda c, r: workbook(headed(c, r)),
    "xlsx with a title, top down": lambda c, r: workbook([["Ver plano 12"]], spaced_out(headed(c, r[::-1]))),
    "xlsx with units in the cells": lambda c, r: workbook(in_cells(c, r)),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("key", TABLES)
def test_table_gives_the_study_that_lists_its_rows(tmp_path, key, form):
    columns, rows = TABLES[key]
    names, *cells = in_cells(columns, rows)
    listed = [{name: cell for name, cell in zip(names, row, strict=True) if cell != ""} for row in cells]
    study = load(tmp_path, key, FORMS[form](columns, rows), "Tabla ñ 1.XLSX" if "xlsx" in form else "Tabla ñ 1.csv")
    assert meaning(study) == meaning(study_from(with_value(base(key), key, listed), "listed"))

    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "saved.toml").write_text(study.to_toml(), encoding="utf-8")
    assert meaning(load_study(tmp_path / "elsewhere" / "saved.toml")) == meaning(study)


def test_headings_may_carry_their_unit_in_other_ways(tmp_path):
    shell = load(
        tmp_path, "shell.stations", "z, m;Outer diameter / ft;thickness_cm\n0;30;45\n100 %;20;220 mm"
    )._design.shell
    assert [(s.z, s.outer_diameter, s.thickness) for s in shell.stations] == [(0, 9.144, 0.45), (120, 6.096, 0.22)]


def test_the_unit_of_a_column_of_bars_is_that_of_the_spacing(tmp_path):
    table = "top (m);vertical_outer (cm);hoop_outer (cm)\n60;Ø16 @ 12,5;#4 @ 20\n120;134 x #8;Ø12 @ 150 mm"
    zones = load(tmp_path, "reinforcement", table)._design.reinforcement
    groups = [bars.groups[0] for zone in zones for bars in (zone.vertical_outer, zone.hoop_outer)]
    assert [(group.size.name, group.spacing, group.count) for group in groups] == [
        ("16 mm", 0.125, None),
        ("#4", 0.2, None),
        ("#8", None, 134),
        ("12 mm", 0.15, None),
    ]


def test_a_table_inside_a_row_is_spread_over_columns(tmp_path):
    (tmp_path / "t.csv").write_text("bottom (m),top (m),grout,jacket.thickness (mm)\n0,20,sí,200\n20,30,0,", "utf-8")
    assert read_table(tmp_path / "t.csv", item_type(declared(STRUCTURES["concrete-chimney"].model)["repairs"][0])) == [
        {"bottom": "0 m", "top": "20 m", "grout": True, "jacket": {"thickness": "200 mm"}},
        {"bottom": "20 m", "top": "30 m", "grout": False},
    ]


def test_remarks_are_skipped_but_no_row_of_values_is(tmp_path):
    table = "name,z (m),weight (kN),_area\n# from drawing 12\n#A,60,15,9.5\n#1,90,20,7\n"
    assert [item.name for item in load(tmp_path, "attachments", table)._design.attachments] == ["#A", "#1"]


def test_a_first_case_that_looks_like_a_unit_is_kept(tmp_path):
    (tmp_path / "t.csv").write_text("wind.exposure\nC\nB\n")
    assert read_table(tmp_path / "t.csv") == [{"wind.exposure": "C"}, {"wind.exposure": "B"}]


HEAD = "z (m),outer_diameter (m),thickness (mm)\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "0,10,5,450\n120,6,220", "row 2: has more cells than the header; with decimal commas"),
        (HEAD + '0,10.5,"1,250"\n120,6,220', "row 2, thickness: 1,250 is ambiguous"),
        (HEAD.replace(",", ";") + "0;10,5;1.250\n120;6;220", "row 2, thickness: 1.250 is ambiguous"),
        (HEAD.replace(",", ";") + "0;10,250;450\n120;6;220", "row 2, outer_diameter: 10,250 is ambiguous"),
        ("z,outer_diameter (m),thickness (mm)\n0,10,450\n120,6,220", "column z has no unit"),
        ("z (m),outer_diameter (m),thikness (mm)\n0,10,450\n120,6,220", 'Did you mean "thickness"'),
        ("z (m),outer_diameter (m)\n0,10\n120,6", "has no column thickness"),
        ("z (m),z (ft),outer_diameter (m),thickness (mm)\n0,0,10,450", 'two columns are headed "z"'),
        ("z (m),,outer_diameter (m),thickness (mm)\n0,9,10,450", "column 2 has values but no heading"),
        ("0,10,450\n120,6,220", "has no header row"),
        ("0,10,450\n" + HEAD + "120,6,220", "row 1: has values above the header"),
        (HEAD + "0,10,450\n\n120,6,NaN", 'row 4, thickness: "NaN" does not start with a number'),
        (HEAD + "0,10,450\n#REF!,8,300\n120,6,220", "row 3, z: holds the spreadsheet error #REF!"),
        (HEAD + "0,10,450\n120,,220", "row 3, outer_diameter: is missing"),
        ("Title\n" + HEAD + "120,6,220\n0,10,450 m", "row 4, thickness: 450 m is outside the plausible range"),
        (HEAD + "0,10,450\n80,7,300\n40,8,350\n120,6,220", "row 4, z: is below the station before it"),
        (HEAD + "0,10,450\n120,6,220\nTotal,16,670", "row 4: looks like a total"),
        (HEAD + '0,10,"450\n120,6,220', "row 2: a quotation mark"),
        (HEAD, "has no rows"),
        ("", "is empty"),
        (HEAD + "0,1,2\n" * 20_001, "more than 20000 rows"),
        (HEAD + "0,10,450\n" * 2001, "has 2001 rows; the limit is 2000"),
        (HEAD + "," * 300_000, "more than 200000 cells"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "save it as xlsx or CSV"),
        (b"PK\x03\x04 and nothing more", "is damaged"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_mistake_names_the_file_and_the_row(tmp_path, content, cause):
    message = refusal(tmp_path, "shell.stations", content)
    assert "study.toml: shell.stations: table.csv: " in message
    assert cause in message


def test_a_mistake_in_a_case_names_its_row(tmp_path):
    message = refusal(tmp_path, "sweep.cases", "Casos\nwind.speed\n40 m/s\n\n45 kg")
    assert 'sweep.cases: table.csv: row 5: wind.speed: "kg" is not a unit of speed' in message


def test_mistakes_in_a_table_come_with_those_of_the_study(tmp_path):
    (tmp_path / "stations.csv").write_text(HEAD)
    changes = {"shell.stations": "station.csv", "wind.speed": 40}
    (tmp_path / "study.toml").write_text(tomli_w.dumps(document(changes=changes)))
    with pytest.raises(InputError, match=r'(?s)no such file.*Did you mean "stations.csv".*wind.speed: 40 has no unit'):
        load_study(tmp_path / "study.toml")


DAMAGE = [["bottom (m)", "top (m)", "vertical_steel_loss (%)"], [20, 40, 0.1], [40, 60, ""]]


def losses(folder, content, **options):
    return [zone.vertical_steel_loss for zone in load(folder, "damage", content, "t.xlsx", **options)._design.damage]


def test_a_cell_shown_in_percent_and_a_merged_cell_mean_what_they_show(tmp_path):
    def change(sheet):
        sheet["C2"].number_format = "0%"
        sheet.merge_cells("C2:C3")
        sheet.row_dimensions[300_000].height = 20  # formatting far below the table

    assert losses(tmp_path, workbook(DAMAGE, change=change)) == [0.1, 0.1]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("=C2*2", "a formula with no stored result"), (datetime.date(2026, 5, 1), "a date"), ("#N/A", "error #N/A")],
)
def test_a_cell_that_is_not_a_number_is_not_taken_as_empty(tmp_path, cell, cause):
    message = refusal(tmp_path, "damage", workbook([*DAMAGE[:2], [40, 60, cell]]), "t.xlsx")
    assert re.search(f"t.xlsx: row 3, vertical_steel_loss: .*{cause}", message)


def test_one_of_two_like_sheets_must_be_named(tmp_path):
    content = workbook(DAMAGE, [DAMAGE[0], [10, 20, 30]])
    assert 'name one, as in "t.xlsx#Hoja 1"' in refusal(tmp_path, "damage", content, "t.xlsx")
    assert losses(tmp_path, content, typed="t.xlsx#hoja 2") == [0.3]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    content = io.BytesIO(workbook(DAMAGE))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/padding", bytes(21_000_000))
    assert "unpacks to more than 20 MB" in refusal(tmp_path, "damage", content.getvalue(), "t.xlsx")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id;bottom (m);top (m);sound_wall\n#A;0;10;0,2\nB;10;20;0,5\n", "row 2: starts with #"),
        ("bottom (m),top (m),vertical_steel_loss,notes\n0,10,0,5\n", "row 2: has a note that is only a number"),
    ],
)
def test_damage_is_never_lost_in_a_skipped_column(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, "damage", text)


def test_a_remark_and_a_note_beside_skipped_columns_are_still_skipped(tmp_path):
    text = "id,bottom (m),top (m),notes\n# survey, May 2024\nA,0,10,photo 5\n"
    assert [zone.top for zone in load(tmp_path, "damage", text)._design.damage] == [10.0]


def test_every_mistake_in_the_cases_is_reported_and_a_wrong_heading_once(tmp_path):
    with pytest.raises(InputError) as caught:
        load(tmp_path, "sweep.cases", "wind.speed,seismic.sdz\n40 kg,0.2\n45 m/s,0.3\n50 s,0.4\n")
    places = [re.search(r"row \d: [\w.]+", line)[0] for line in caught.value.problems]
    assert places == ["row 2: wind.speed", "row 2: seismic.sdz", "row 4: wind.speed"]


@pytest.mark.parametrize("level", ["12'1", "12 ft1", "5m1"])
def test_a_digit_after_a_unit_is_not_dropped(tmp_path, level):
    with pytest.raises(InputError, match="is not a unit"):
        load(tmp_path, "damage", f"bottom;top\n0 m;{level}\n")
