"""A piled cap, against statics worked by hand on the 4 by 4 group of Granados Soto."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import example, worst

import stackopt
from stackopt.evaluators._codes.load_cases import Demands
from stackopt.evaluators._codes.loads import Combination
from stackopt.evaluators._core.units import TONF
from stackopt.evaluators._footing.piles import Cap

FOOTING = example("puerto-libertad")._design.foundation


def cap(weight, moment, shear=0.0, factor=1.0, dead=0.0, footing=FOOTING):
    """With `dead` at zero the cap weighs nothing."""
    parts = {"axial": weight, "weight": weight, "shear": shear, "first_order": moment, "moment": moment}
    arrays = {name: np.full((1, 1, 1), float(value)) for name, value in parts.items()}
    return Cap(footing, Demands(combinations=[Combination("E", dead, on_footing=factor)], **arrays), footing.piles)


def radius(value):
    return np.full((1, 1), value)


def test_the_overturning_moment_is_the_published_one():
    assert 1.25 * cap(0, 15365.6, 539.2, math.sqrt(2)).moment.item() == pytest.approx(29069, rel=1e-4)


def test_the_corner_pile_takes_the_load_along_the_diagonal():
    """Σx² = 8 (1.5² + 4.5²) = 180 m², and the corner is 4.5 √2 m out."""
    push, pull, shear = cap(1600, 9000, 0).capacity_checks("", "", 1.0)
    assert push.demand.item() == pytest.approx(100 + 9000 * 4.5 * math.sqrt(2) / 180)
    assert pull.demand.item() == pytest.approx(9000 * 4.5 * math.sqrt(2) / 180 - 100)
    assert shear.demand.item() == 0.0


def test_the_caps_moment_and_shear_at_the_face():
    """The outer row, at 4.5 m, takes 100 + 225 a pile, on a strip 3 m wide. The cap weighs 48 kPa."""
    loaded = cap(1600, 9000)
    moments = loaded.moments(radius(2.5), radius(2.25))
    assert moments.toe.item() == pytest.approx(325 * 2.0 / 3)
    assert moments.heel.item() == pytest.approx(-125 * 2.0 / 3)
    assert loaded.one_way_shear(radius(2.5), radius(2.0), 1.0).item() >= 325 / 3 - 1e-9
    own = cap(0, 0, dead=1.0).moments(radius(2.5), radius(2.25))
    assert own.toe.item() == pytest.approx(48e3 * (9 * 2.0 / 3 - 3.5**2 / 2))


def test_shear_is_checked_across_the_corner_before_its_pile():
    """Four 0.4 m piles, 5 m apart and 0.6 m from the edges. At d = 0.7 m the corner is 2 (0.6 √2 + 0.9) m wide."""
    piles = replace(FOOTING.piles, rows=2, diameter=0.4, edge_distance=0.6)
    loaded = cap(400, 2000, footing=replace(FOOTING, width=6.2, piles=piles))
    corner = 100 + 2000 / (5 * math.sqrt(2))
    shear = loaded.one_way_shear(radius(0.75), radius(0.74), 0.7).item()
    assert shear == pytest.approx(corner / (2 * (0.6 * math.sqrt(2) + 0.9)))


def test_the_cut_through_the_centre_balances_the_piles_against_the_ring():
    """Half of the weight at 3 m on the piles, against half of it at 2 r / π on the ring, over 12 m."""
    moments = cap(1600, 0).moments(radius(2.5), radius(2.25))
    assert moments.cuts_most.item() >= 800 * (3.0 - 2 * 2.25 / math.pi) / 12 * (1 - 1e-6)
    assert cap(1600, 0).punching_force(radius(3.0)).item() == pytest.approx(1200)  # four piles lie inside


@pytest.mark.parametrize("shape", ["circle", "octagon"])
def test_a_round_cap_has_rings_of_piles_in_equilibrium(shape):
    loaded = cap(1900, 5000, footing=replace(FOOTING, shape=shape, piles=replace(FOOTING.piles, rows=3)))
    x, y = loaded.places
    apart = np.hypot(x.T - x, y.T - y)
    assert loaded.count == 19
    assert apart[apart > 0].min() == pytest.approx(2.25)
    along = x * math.cos(0.3) + y * math.sin(0.3)
    assert (loaded.reaction(along) * along).sum() == pytest.approx(5000)


def test_piles_are_priced_and_a_missing_lateral_capacity_is_said():
    piles = example("puerto-libertad")._document["foundation"]["piles"]
    without = {key: value for key, value in piles.items() if key != "lateral_capacity"}
    result = stackopt.check(example("puerto-libertad", {"foundation.piles": without}))
    assert result.cost["piles"] == pytest.approx(16 * math.pi / 4 * 25 * 450)
    assert result.partial
    assert worst(result, "foundation.pile_tension").capacity == pytest.approx(878 * TONF)


def test_fill_inside_the_shell_does_not_hold_the_piles_down():
    """2 m of fill over the 5 m shell's plan comes off 16 piles, and never adds to their compression."""
    result = stackopt.check(example("puerto-libertad", {"foundation.depth": "4 m"}))
    empty = worst(result, "foundation.pile_tension")
    name = empty.combination.removesuffix(", no fill inside")
    filled = next(r for r in result.checks if (r.name, r.combination) == (empty.name, name))
    assert empty.demand - filled.demand == pytest.approx(1.5 * 2 * 18e3 * math.pi * 2.5**2 / 16)
    assert "no fill" not in worst(result, "foundation.pile_compression").combination


def test_piles_that_take_no_tension_pass_only_while_none_lifts():
    none = {"foundation.piles.tension_capacity": "0 kN"}
    assert not worst(stackopt.check(example("puerto-libertad", none)), "foundation.pile_tension").passed
    calm = stackopt.check(example("puerto-libertad", none, without=("seismic",)))
    assert worst(calm, "foundation.pile_tension").passed


def test_crowded_piles_fail_and_impossible_ones_are_refused():
    crowded = stackopt.check(example("puerto-libertad", {"foundation.piles.rows": 5}))
    assert worst(crowded, "foundation.pile_spacing").utilisation == pytest.approx(3 / 2.25)
    with pytest.raises(ValueError, match=r"piles\.edge_distance: is half the width"):
        example("puerto-libertad", {"foundation.piles.edge_distance": "6 m"})
