"""The footing, against a brute-force sum over a grid of springs that take no tension."""

from functools import cache

import numpy as np
import pytest
from chain.chimneys import SHAPES, tube
from support import worst

import stackopt
from stackopt.evaluators._mechanics.contact import plans

CORNERS = {"square": 4, "octagon": 8}


@cache
def cells(shape):
    """Points and areas that fill the plan, in half-widths: a polar grid that is stretched to the outline."""
    turn, share = (np.arange(480) + 0.5) * np.pi / 240, (np.arange(80)[:, None] + 0.5) / 80
    sector = 2 * np.pi / CORNERS.get(shape, 1)
    reach = 1 / np.cos((turn + sector / 2) % sector - sector / 2) if shape in CORNERS else np.ones_like(turn)
    x, y, area = share * reach * np.cos(turn), share * reach * np.sin(turn), share * reach**2 * np.pi / (240 * 80)
    return np.stack([np.ones(x.size), x.ravel(), y.ravel()]), area.ravel()


def outline(shape):
    count = CORNERS.get(shape, 720)
    turn = (np.arange(count) + 0.5) * 2 * np.pi / count
    return np.stack([np.ones(count), np.cos(turn) / np.cos(np.pi / count), np.sin(turn) / np.cos(np.pi / count)])


def settle(shape, eccentricity, direction=0.0):
    """The plane of pressure, over its mean, that balances the load. The footing may tilt about any axis."""
    points, area = cells(shape)
    load = area.sum() * np.array([1.0, eccentricity * np.cos(direction), eccentricity * np.sin(direction)])
    touching = np.ones(area.size, dtype=bool)
    for _ in range(40):
        plane = np.linalg.solve((points * area * touching) @ points.T, load)
        if np.array_equal(touching, touching := plane @ points > 0.0):
            break
    return plane


def all_round(shape, eccentricity):
    """The greatest pressure over the mean, and the least share of the width in contact, over every direction."""
    directions = np.linspace(0.0, np.pi / CORNERS[shape], 7) if shape in CORNERS else [0.0]
    edges = np.array([settle(shape, eccentricity, direction) @ outline(shape) for direction in directions])
    return edges.max(), (edges.max(axis=1) / np.ptp(edges, axis=1)).min()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("eccentricity", [0.1, 0.25, 0.34, 0.45, 0.55, 2 / 3])
def test_a_flat_and_a_corner_give_the_peak_pressure_of_all_directions(shape, eccentricity):
    """Up to two thirds of the half-width, which is the most that overturning allows."""
    peak = max(plan.pressure(np.array(eccentricity)).at(plan.toe) for plan in plans(shape))
    assert peak == pytest.approx(all_round(shape, eccentricity)[0], rel=1e-3)


def test_pressure_under_a_square_that_lifts():
    """A triangle of pressure over 3 (B/2 − e), with a peak of 2 P over that area."""
    pressure = plans("square")[0].pressure(np.array(0.6))
    assert pressure.start == pytest.approx(1 - 3 * 0.4, abs=1e-5)
    assert pressure.at(1.0) == pytest.approx(4 / (3 * 0.4), rel=1e-5)


@cache
def on_footing(shape, width=13.0):
    keys = {"shape": shape, "width": f"{width} m", "thickness": "1.5 m", "depth": "2.5 m"}
    loads = {"seismic": {"sds": 0.7, "sd1": 0.35}}
    return stackopt.check(tube({**loads, "foundation": {**keys, "allowable_bearing": "400 kPa"}}))


def loads_on(shape, name, dead):
    """A check's record under the earthquake, with the plan's area, and the load and the eccentricity on the soil."""
    result = on_footing(shape)
    mine = [r for r in result.checks if r.combination.endswith("E") and r.combination.startswith(dead)]
    factor, area = float(dead[:-1] or 1), cells(shape)[1].sum() * 6.5**2
    overburden = factor * (1.5 * 24e3 + 1.0 * 18e3)
    vertical = factor * result.weight + overburden * area
    equilibrium = next(r for r in mine if r.name in ("foundation.overturning", "foundation.factored_equilibrium"))
    moment = equilibrium.values["M0"].value + 1.5 * result.actions["seismic"]["shear"][0]
    return next(r for r in mine if r.name == f"foundation.{name}"), area, vertical, moment, overburden


@pytest.mark.parametrize("shape", SHAPES)
def test_checks_on_the_soil(shape):
    bearing, area, vertical, moment, _ = loads_on(shape, "bearing", "D")
    peak, contact = all_round(shape, moment / vertical / 6.5)
    assert contact < 0.9
    assert bearing.demand == pytest.approx(peak * vertical / area, rel=1e-3)
    overturning, sliding, limit = (loads_on(shape, name, "D")[0] for name in ("overturning", "sliding", "contact"))
    assert overturning.utilisation == pytest.approx(1.5 * moment / (vertical * 6.5), rel=1e-3)
    shear = on_footing(shape).actions["seismic"]["shear"][0]
    assert sliding.utilisation == pytest.approx(1.5 * shear / (0.4 * vertical), rel=1e-3)
    assert all_round(shape, limit.capacity / 6.5)[1] == pytest.approx(0.5, abs=2e-3)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dead", ["0.9D", "1.2D"])
def test_slab_actions_follow_from_the_net_pressure(shape, dead):
    flexure, area, vertical, moment, overburden = loads_on(shape, "flexure", dead)
    plane = settle(shape, moment / vertical / 6.5)

    def net(x):
        return np.maximum(plane[0] + plane[1] * x / 6.5, 0.0) * vertical / area - overburden

    def strip(start, side, power):
        x = start + (np.arange(2000) + 0.5) / 2000 * (6.5 - start)
        return (net(side * x) * (x - start) ** power).mean() * (6.5 - start)

    top, shear, punching = (loads_on(shape, name, dead)[0] for name in ("flexure_top", "shear", "punching"))
    assert flexure.values["Mstrip"].value == pytest.approx(strip(2.5, 1, 1), rel=3e-3)
    assert top.values["Mstrip"].value == pytest.approx(-strip(2.5, -1, 1), rel=3e-3)
    assert flexure.demand >= flexure.values["Mstrip"].value
    depth = shear.values["d"].value
    assert shear.demand >= 0.997 * strip(2.5 + depth, 1, 0)
    assert shear.capacity == pytest.approx(0.75 * 0.16607 * np.sqrt(28) * 1e6 * depth, rel=1e-3)

    (_, x, y), cell = cells(shape)[0] * 6.5, cells(shape)[1] * 6.5**2
    radius = 2.5 + depth / 2
    outside = (net(x) * cell)[np.hypot(x, y) > radius].sum()
    stress = outside / (2 * np.pi * radius * depth) + 0.4 * moment / (np.pi * radius**2 * depth)
    assert 0.99 * stress <= punching.demand <= 1.15 * stress  # it takes the pressure inside the ring on the safe side


@pytest.mark.parametrize("shape", SHAPES)
def test_the_footing_must_also_stand_without_backfill_inside_the_shell(shape):
    _, area, vertical, moment, _ = loads_on(shape, "bearing", "D")
    vertical -= 18e3 * 1.0 * np.pi * 2.5**2
    records = {r.name: r for r in on_footing(shape).checks if r.combination == "D + E, no fill inside"}
    peak = all_round(shape, moment / vertical / 6.5)[0]
    assert records["foundation.bearing"].demand == pytest.approx(peak * vertical / area, rel=1e-3)
    assert worst(on_footing(shape), "foundation.overturning").capacity == pytest.approx(vertical * 6.5, rel=1e-3)


def test_the_slab_inside_an_empty_shell_is_pushed_up_harder():
    """Timoshenko's simply supported plate: the ring's load, less an even load, less the missing fill on its disc."""
    result, nu, a, b, disc = on_footing("circle"), 0.2, 6.5, 2.35, 2.5
    load, fill = 1.4 * result.weight, 1.4 * 18e3 * np.pi * disc**2
    ring = load / (8 * np.pi) * ((1 - nu) * (1 - b**2 / a**2) + 2 * (1 + nu) * np.log(a / b))
    lifted = fill / (4 * np.pi) * ((1 + nu) * np.log(a / disc) + 1 - (1 - nu) * disc**2 / (4 * a**2))
    expected = ring - lifted - (load - fill) * (3 + nu) / (16 * np.pi)
    record = next(r for r in result.checks if (r.name, r.combination) == ("foundation.flexure", "1.4D, no fill inside"))
    assert record.values["Mcentre"].value == pytest.approx(expected, rel=0.02)  # it takes the disc at the mean radius


def test_moment_across_the_whole_slab_at_its_centre():
    """The soil on one half, less the half of the shell's ring of load, over the width."""
    flexure, area, vertical, moment, overburden = loads_on("square", "flexure_top", "1.2D")
    plane, x = settle("square", moment / vertical / 6.5), (np.arange(2600) + 0.5) / 200 - 6.5
    net = np.maximum(plane[0] + plane[1] * x / 6.5, 0.0) * vertical / area - overburden
    turn = (np.arange(3600) + 0.5) * np.pi / 1800
    ring = (1.2 * on_footing("square").weight + 2 * moment / 2.35 * np.cos(turn)) / turn.size
    cuts = [
        (net * np.maximum(x - cut, 0.0)).sum() / 200 - (ring * np.maximum(2.35 * np.cos(turn) - cut, 0.0)).sum() / 13
        for cut in np.linspace(-2.35, 2.35, 95)
    ]
    assert flexure.demand >= -0.98 * min(cuts) > 0.0
    assert loads_on("square", "flexure", "1.2D")[0].demand >= 0.98 * max(cuts)


def test_a_load_outside_the_footing_fails_with_the_reason():
    result = on_footing("circle", width=6.0)
    assert not result.passed
    assert "falls outside the footing" in worst(result, "foundation.bearing").reason
    assert worst(result, "foundation.flexure").utilisation == np.inf
