"""Every row of the validation manual is a test: it agrees with its source, or says why not."""

import math
import os

import pytest

from benchmarks.validation._manual import MANUAL, Chapter, chapters, manual, stale, unexplained
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table, series


@pytest.fixture(scope="module")
def found():
    return chapters()


def test_the_manual_is_current_and_every_difference_has_a_reason(found):
    assert not (os.environ.get("CI") and [chapter.missing for chapter in found if chapter.missing])
    assert unexplained(found) == []
    assert stale(MANUAL.read_text(encoding="utf-8"), found) == [], "run: python -m benchmarks.validation"
    # A reason excuses a difference from print. It never excuses one from the corrected value.
    tables = [table for chapter in found for table in chapter.tables]
    corrected = [table for table in tables if table.kind == RECOMPUTED and "puerto-libertad" in table.title]
    corrected += [table for table in tables if table.title.endswith(("corrected", "converged"))]
    assert len(corrected) >= 5
    assert [row.quantity for table in corrected for row in table.rows if not row.agrees] == []


def test_a_program_that_is_installed_but_cannot_load_is_left_out(tmp_path, monkeypatch):
    (tmp_path / "openseespy.py").write_text("raise RuntimeError('libblas.so.3 is missing')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert [chapter.missing for chapter in chapters("opensees")] == ["openseespy.opensees"]


def _chapter(*rows):
    return [Chapter([Table(PUBLISHED, "A source", "", rows)], [])]


def test_a_difference_without_a_reason_and_an_unknown_value_are_faults():
    assert unexplained(_chapter(Row("M", "", 100.0, 102.0)))
    assert unexplained(_chapter(Row("M", "", 100.0, math.nan, reason="A slip.")))
    assert unexplained(_chapter(series("M", "", ["a", "b"], [1.0, 1.0], [1.0, math.nan])))
    assert not unexplained(_chapter(Row("M", "", 100.0, 102.0, reason="A slip.")))


def test_a_changed_value_makes_the_manual_stale():
    written = manual(_chapter(Row("M", "", 100.0, 100.0)))
    assert not stale(written, _chapter(Row("M", "", 100.0, 100.0)))
    assert stale(written, _chapter(Row("M", "", 100.0, 100.5)))
    assert stale(written + "more\n", _chapter(Row("M", "", 100.0, 100.0)))
