"""The report of a comparison of repairs."""

import pytest
from report.pages import Page, text_of
from support import example

import stackopt
from stackopt.evaluators._core.wording import utilisation_text


def stop_at_once(done, total):
    raise KeyboardInterrupt


def test_the_chimney_as_found_stands_beside_its_repair(tmp_path, unrendered):
    study = example("corroded-stack", {"retrofit.service_life": "0 year"}, without=("frcm",))
    with pytest.raises(KeyboardInterrupt):
        stackopt.retrofit(study, out=tmp_path, progress=stop_at_once)
    page = Page(tmp_path)
    assert page.verdict.startswith("NOT FINISHED")
    assert list(page.rows("First fails")) == ["none"]
    assert text_of(page.by_id("as-found")).startswith("As found: FAILS")

    result = stackopt.retrofit(study, out=tmp_path)
    page = Page(tmp_path)
    assert text_of(page.by_id("as-found")).startswith("As found: FAILS")
    assert page.verdict.startswith(f"With {result.best_strategy.name}: PASSES")
    assert not page.notices
    shown = {name: (row[0], row[1]) for name, row in page.rows("First fails").items()}
    assert shown == {s.name: ("passes" if s.passed else "FAILS", f"{s.cost:,.0f}") for s in result.strategies}
    assert page.rows("As found")["shell.flexure"][1] == utilisation_text(result.as_found.max_utilisation)
    assert any(caption.startswith("Remaining life") for caption in page.captions)
    assert "As found: FAILS" in result._repr_html_()


def test_a_strategy_that_passes_in_full_is_not_called_partial(tmp_path, unrendered):
    """As found, the chimney is checked in year 0 only, and that verdict is partial."""
    result = stackopt.retrofit(
        example("corroded-stack", {"retrofit.service_life": "1 year"}, without=("frcm",)), out=tmp_path
    )
    assert (result.as_found.partial, result.best.partial) == (True, False)
    assert Page(tmp_path).rows("First fails")[result.best_strategy.name][0] == "passes"


def test_damage_and_plies_are_on_the_elevation(tmp_path):
    repairs = [{"bottom": "19 m", "top": "36 m", "grout": True, "frcm": "PBO", "vertical_plies": 3, "hoop_plies": 1}]
    stackopt.check(example("corroded-stack", {"repairs": repairs}), out=tmp_path)
    labels = " ".join(Page(tmp_path).labels()).replace("\N{NO-BREAK SPACE}", " ")
    assert "20 to 35 m, spalled band: 70% of the wall sound" in labels
    assert "19 to 36 m: grout; PBO plies: 3 V, 1 H" in labels
