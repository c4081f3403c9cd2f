"""Openings near one another, near the top and on the footing."""

import numpy as np
import pytest
from chain.chimneys import opening, tube, zone
from support import worst

import stackopt

LOADS = {"seismic": {"sds": 0.6, "sd1": 0.3}, "reinforcement": [zone()]}


def with_openings(*openings, **changes):
    return stackopt.check(tube({**LOADS, "openings": list(openings), **changes}))


@pytest.mark.parametrize("azimuths", [(0,), (0, 180), (0, 70), (0, 90, 180, 270), (10, 100, 230)])
def test_the_shear_area_is_that_of_the_worst_side(azimuths):
    """The shear flow goes as sin θ, and its share along the load as sin² θ. Summed here every 0.05°."""
    record = worst(with_openings(*(opening(0, 3, 2, azimuth) for azimuth in azimuths)), "shell.shear")
    turn = np.radians(np.arange(0.025, 360, 0.05))
    solid = np.all([np.cos(turn - np.radians(azimuth)) < np.cos(np.arcsin(2 / 4.7)) for azimuth in azimuths], axis=0)
    shares = [2 * (np.sin(turn - side) ** 2 * solid).mean() for side in np.radians(np.arange(180))]
    assert record.values["n"].value == pytest.approx(min(shares), abs=1e-3)


def test_a_pair_of_openings_is_no_stronger_for_being_equal():
    equal, narrower = (
        worst(with_openings(opening(0, 3, 2.1), opening(0, 3, width, 76)), "shell.flexure") for width in (2.1, 2.099)
    )
    assert equal.capacity <= narrower.capacity * 1.001


def test_a_pier_holds_the_side_bars_of_both_openings():
    result = with_openings(*(opening(0, 3, 1.5, azimuth, side_bars="16 x 32 mm") for azimuth in (0, 60)))
    clear = (np.radians(60) - 2 * np.arcsin(1.5 / 4.7)) * 2.35
    expected = 2 * 314.16 / (200 * 300) + 2 * 16 * 804.25e-6 / (0.3 * clear)
    assert worst(result, "opening.congestion").passed
    assert worst(result, "opening.pier_congestion").demand == pytest.approx(expected, rel=1e-4)
    assert not result.passed


@pytest.mark.parametrize(
    ("bottom", "azimuth", "listed"), [(3.002, 74, True), (4.4, 74, True), (4.6, 74, False), (3.002, 180, False)]
)
def test_openings_that_just_miss_each_other_in_height_are_listed_as_not_checked(bottom, azimuth, listed):
    result = with_openings(opening(0, 3, 2), opening(bottom, 3, 2, azimuth))
    assert any("slanting section" in line for line in result.not_checked) == listed


@pytest.mark.parametrize(("bottom", "bar"), [(0, 0.032), (1, 0.032), (5, 0.020)])
def test_side_bars_near_the_base_need_their_hook_in_the_footing(bottom, bar):
    footing = {"width": "15 m", "thickness": "1.6 m", "depth": "2 m", "allowable_bearing": "300 kPa"}
    result = with_openings(opening(bottom, 2, 1, side_bars="2 x 32 mm"), foundation=footing)
    hook = 0.02 * 420 / (0.083035 * np.sqrt(28)) * bar
    assert worst(result, "foundation.anchorage").demand == pytest.approx(hook, rel=1e-4)
