"""The estimated savings, against searches that are really run with the limit eased."""

import numpy as np
import pytest
from report.pages import Page
from support import example

import stackopt

FINE = {
    "foundation_width": {"min": "15 m", "max": "30 m", "step": "5 mm"},
    "foundation_thickness": {"min": "2.5 m", "max": "4 m", "step": "5 mm"},
}


def test_estimates_agree_with_searching_again(tmp_path, unrendered):
    """The objective is concrete, which unlike cost does not jump with the sizes of bars."""

    def concrete(out=None, **changes):
        search = {"objective": "concrete", "trials": 1, "vary": FINE}
        return stackopt.optimize(example(changes={"optimize": search, **changes}), out=out).best.quantities["concrete"]

    optimum = concrete(tmp_path)
    rows = Page(tmp_path).rows("Limit that binds")
    eased = {
        "foundation.bearing": {"foundation.allowable_bearing": "367.5 kPa"},
        "min of foundation_thickness": {"optimize.vary.foundation_thickness.min": "2.375 m"},
    }
    for name, changes in eased.items():
        estimate = float(rows[name][1].removesuffix(" m³"))
        # About 50 m³, printed to two figures; a step of the width is 0.4 m³.
        assert estimate == pytest.approx(optimum - concrete(**changes), rel=0.04), name
    assert rows["shell.flexure"][1] == "next to nothing"  # its steel is no concrete
    assert "foundation.sliding" not in rows


def test_the_saving_of_a_sized_check_agrees_with_sizing_to_a_greater_phi(tmp_path, unrendered, monkeypatch):
    """No variable is free, so the saving is all in bars. Real bars come in steps of a few per cent in each zone,
    which leaves about a quarter of the saving to chance.
    """
    slender = {"shell.stations[1].outer_diameter": "7 m", "analysis.deflection_ratio": 200}
    study = example(changes={"optimize": {"objective": "steel", "vary": {"concrete_strength": ["35 MPa"]}}, **slender})
    steel = stackopt.optimize(study, out=tmp_path).best.quantities["steel"]
    estimate = float(Page(tmp_path).rows("Limit that binds")["shell.flexure"][1].removesuffix(" kg").replace(",", ""))
    monkeypatch.setattr("stackopt.evaluators._chimney.sizing.PHI_VERTICAL", 0.8 * 1.05)
    assert estimate == pytest.approx(steel - stackopt.check(study).quantities["steel"], rel=0.25)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("shell.flexure", {}),
        ("shell.hoop_inner", {"wind.speed": "70 m/s"}),
        ("shell.hoop_outer_min_steel", {}),
        ("foundation.flexure", {"foundation.thickness": "1.5 m"}),
        ("foundation.top_min_steel", {}),
    ],
)
def test_eased_steel_is_sized_to_that_utilisation_and_fails_its_check(name, changes):
    study = example(changes=changes)
    evaluation = study._structure.evaluate(study._design, 2, relaxed=True, eased={name: np.array([[1.0], [1.05]])})
    (check,) = (check for check in evaluation.binding_checks if check.name == name)
    assert check.utilisation.max(axis=(0, 2)) == pytest.approx([1.0, 1.05], abs=0.005)  # sizing iterates a few times


def test_a_list_of_plates_is_eased_as_a_range(tmp_path, unrendered):
    """Ovalling sets the plate: its critical speed goes as the corroded plate, so 5 % on it is 5 % of that."""
    search = {"objective": "steel", "vary": {"plate": ["6 mm", "14 mm", "15 mm", "25 mm"]}}
    study = example("steel-stack", {"optimize": search, "shell.diameter": "1.6 m"})
    stackopt.optimize(study, out=tmp_path)
    now, saving, _, remark = Page(tmp_path).rows("Limit that binds")["shell.ovalling"]
    thinner = float(now) * (0.014 - 0.0015) * (1.0 - 1.0 / 1.05)
    assert float(saving.removesuffix(" kg")) == pytest.approx(np.pi * 1.6 * 40.0 * 7850.0 * thinner, rel=0.05)
    assert "a whole step" in remark
