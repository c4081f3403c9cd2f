"""The estimated savings, against searches that are really run with the limit eased."""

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
    assert rows["shell.flexure"][1] == "no estimate"
    assert "foundation.sliding" not in rows
