"""Ring strength against concreteproperties."""

import numpy as np
import pytest

from benchmarks.validation._their_ring import ES, FC, FY, RADIUS, their_capacity, their_section
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring


@pytest.mark.parametrize(
    ("wall", "ratio", "load", "openings", "replaced", "closed_form"),
    [
        pytest.param(250, 0.010, 0.10, [], True, True, id="whole ring"),
        pytest.param(300, 0.025, -0.05, [], True, True, id="net tension"),
        pytest.param(250, 0.010, 0.08, [(0, 25)], True, True, id="one opening"),
        pytest.param(250, 0.015, 0.10, [(25, 10), (-25, 10)], True, True, id="two openings"),
        pytest.param(250, 0.010, 0.05, [(0, 45)], True, False, id="opening past 30 degrees"),
        pytest.param(250, 0.010, 0.10, [(15, 20), (170, 15)], False, False, id="unequal openings, bars cut"),
        pytest.param(600, 0.020, 0.70, [], True, False, id="thick wall, heavy load"),
    ],
)
def test_ring_strength(wall, ratio, load, openings, replaced, closed_form):
    """Strain compatibility is the same model, so it may differ only by the polygon and the chords of the curve:
    0.5 %. The closed form is a fitted stress block, and is held to 2 %.
    """
    axial = load * 2 * np.pi * RADIUS * wall * FC
    theirs = their_capacity(their_section(wall, ratio, openings, replaced), axial)
    section = (RADIUS / 1e3, wall / 1e3, ratio, FC * 1e6, FY * 1e6, ES * 1e6)
    centre, half = np.radians(np.abs(np.reshape(openings, (-1, 2)))).T[:, :, None]
    ring = plain_ring(*section)._replace(opening_centre=centre, opening_half=half, replaced=0.0 * half + replaced)
    assert nominal_strength(ring, np.array([axial])).moment[0] == pytest.approx(theirs, rel=0.005)
    if closed_form:
        assert nominal_moment(axial, *section, centre, half).moment[0] == pytest.approx(theirs, rel=0.02)
