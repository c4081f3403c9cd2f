"""The strength of a ring: the closed form of ACI 307-08, strain compatibility, and the choice between them."""

from dataclasses import replace

import numpy as np
import pytest
from chain.chimneys import opening, tube, zone
from published import barreno_2014
from support import worst

import stackopt
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.ring_capacity import Sections, ring_capacity
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._codes.loads import Combination
from stackopt.evaluators._codes.registry import COMBINATION_SETS
from stackopt.evaluators._core.evaluation import Action
from stackopt.evaluators._core.result import result_of
from stackopt.evaluators._core.units import FOOT, KIP
from stackopt.evaluators._mechanics.ring import forces, nominal_strength, plain_ring

FY, ES = 420e6, 200e9
EARTHQUAKE = {"seismic": {"sds": 0.5, "sd1": 0.2}}


def in_the_chain(axial, radius, wall, ratio, fc, openings=(), replaced=1.0):
    """Mn and whether the closed form gave it, as the chain finds them. Openings are (azimuth, β) in degrees."""
    rows = [opening(0, 1, 2 * radius * np.sin(np.radians(half)), azimuth) for azimuth, half in openings]
    station = {"outer_diameter": f"{2 * radius + wall} m", "thickness": f"{wall} m"}
    study = tube({"shell.stations": [{"z": z, **station} for z in ("0 %", "100 %")], "openings": rows})
    axial = np.atleast_1d(axial)
    g = Geometry.of(study._design, axial.size)
    sections = Sections(axial[:, None], *map(np.array, (radius, wall, ratio, fc, FY, ES)))
    wanted = np.broadcast_to(g.z == 0.0, (1, *g.radius.shape))
    with np.errstate(all="ignore"):
        capacity = ring_capacity(g, sections, wanted, np.reshape(replaced, (-1, 1, 1)))
    return capacity.moment[0, :, 0], capacity.closed_form[0, :, 0]


def with_openings(ring, centres, halves, replaced):
    """Angles in degrees, as (openings, sections)."""
    centres, halves, replaced = np.broadcast_arrays(np.radians(centres), np.radians(halves), replaced)
    return ring._replace(opening_centre=centres, opening_half=halves, replaced=replaced.astype(float))


# Steel ratio, openings, β and γ in degrees, Pu in MN; then α in degrees and Mn in MN·m
BRANCH_POINTS = [
    (0.0025, 0, 0, 0, -5, 6.45901, 24.3897),
    (0.0025, 0, 0, 0, 0, 11.7141, 49.1459),
    (0.0025, 0, 0, 0, 8, 16.4184, 88.4364),
    (0.0025, 0, 0, 0, 18, 21.8285, 136.725),
    (0.0025, 1, 30, 0, 0, 38.4288, 43.4193),
    (0.01, 0, 0, 0, -10, 19.3909, 145.365),
    (0.01, 1, 20, 0, 40, 64.8401, 306.958),
    (0.01, 2, 10, 20, 40, 64.8401, 313.181),
    (0.01, 2, 15, 55, 40, 55.8764, 355.807),
    (0.01, 2, 10, 85, 40, 47.9292, 358.853),
    (0.01, 0, 0, 0, 180, 141.358, 423.129),
]


@pytest.mark.parametrize(("ratio", "count", "beta", "gamma", "axial", "alpha", "moment"), BRANCH_POINTS)
def test_closed_form_on_branches_that_no_thesis_reaches(ratio, count, beta, gamma, axial, alpha, moment):
    """Fitted Q, the 0.07 steel strain, two openings and net tension. The values are from an independent
    transcription of the closed form, which a thin-ring fibre sum confirms to 0.02 %.
    """
    centre, half = np.radians([[gamma], [gamma]])[:count], np.radians([[beta], [beta]])[:count]
    found = nominal_moment(np.array([axial * 1e6]), 5.0, 0.3, ratio, 35e6, FY, ES, centre, half)
    assert np.degrees(found.alpha) == pytest.approx([alpha], rel=1e-3)
    assert found.moment == pytest.approx([moment * 1e6], rel=1e-3)


def test_of_several_roots_the_largest_is_taken():
    """Barreno's top segment with a steel ratio of 0.003 balances at 5.11°, 15.86° and 19.42°."""
    assert np.degrees(barreno_2014.ring(0.9, ratio=0.003).alpha[-1]) == pytest.approx(19.421, rel=1e-3)


def test_a_load_inside_the_jump_of_q_is_given_the_jump():
    """Barreno's base segment, hot and without its opening, has no exact root. The moment is a recomputation's."""
    psi = barreno_2014.FC / 4000
    found = barreno_2014.ring(0.9, 3538.46 * psi, 54567.43 * psi, opening=0.0)
    assert np.degrees(found.alpha[0]) == pytest.approx(35.0)
    assert 0.8 * found.moment[0] == pytest.approx(8635.3 * KIP * FOOT, rel=0.005)


class Squeeze:
    """An earthquake code that gives only an axial force, and a token moment."""

    def __init__(self, force):
        self.force = force

    def action(self, stack, found):
        ones = np.ones_like(stack.diameter)
        return Action(shear=ones, moment=ones, deflection=ones[:, :1], axial=self.force)


@pytest.mark.parametrize("axial", [200e6, -100e6])
def test_an_axial_load_that_exceeds_the_section_fails_and_says_so(axial, monkeypatch):
    """A 5 m ring, 200 mm thick, of 28 MPa concrete squashes at about 90 MN and tears at about 20 MN."""
    only = (Combination("D + E", 1.0, action="seismic", lateral=1.0, vertical=1.0),)
    monkeypatch.setitem(COMBINATION_SETS, "aci307-08", replace(COMBINATION_SETS["aci307-08"], strength=only))
    walls = {f"shell.stations[{row}].thickness": "200 mm" for row in (1, 2)}
    study = tube({**walls, "reinforcement": [zone()]})
    result = result_of(study._structure.evaluate(replace(study._design, seismic=Squeeze(axial))))
    flexure = worst(result, "shell.flexure")
    assert not result.passed
    assert flexure.utilisation == np.inf
    assert np.isnan(flexure.capacity)
    assert "axial load alone exceeds the section" in flexure.reason


@pytest.mark.parametrize("ratio", [0.0025, 0.01, 0.04])
def test_the_capacity_curve_has_no_gap_from_pure_tension_to_squash(ratio):
    radius, wall, fc = 2.4, 0.2, 28e6
    area = 2 * np.pi * radius * wall
    tension, squash = -ratio * area * FY, area * (0.85 * fc + ratio * ES * 0.002)
    axial = np.linspace(0.999 * tension, 0.999 * squash, 600)
    moment, closed = in_the_chain(axial, radius, wall, ratio, fc)
    assert closed.any()
    assert not closed.all()
    assert np.isfinite(moment).all()
    assert np.all(moment[axial < 0.99 * squash] > 0.0)  # nearer to squash the concrete softens, and leaves no moment
    # Along the curve dM/dP is at most the outer radius, except where the two methods meet.
    steps = np.abs(np.diff(moment))[closed[1:] == closed[:-1]]
    assert steps.max() <= 1.3 * (radius + wall / 2) * (axial[1] - axial[0])
    assert np.abs(np.diff(moment)).max() < 0.06 * moment.max()
    assert np.isnan(in_the_chain([1.001 * tension, 1.001 * squash], radius, wall, ratio, fc)[0]).all()


def test_every_point_of_the_curve_is_in_equilibrium():
    """The plane of strain that the solver returns is summed again over 72,000 fibres."""
    radius, wall, ratio, fc = 2.4, 0.2, 0.01, 28e6
    area = 2 * np.pi * radius * wall
    axial = np.linspace(-0.98 * ratio * FY, 0.98 * (0.85 * fc + ratio * 400e6), 15) * area
    ring = plain_ring(np.full(axial.size, radius), wall, ratio, fc, FY, ES)
    found = nominal_strength(ring, axial)
    assert forces(found.strain, found.curvature, ring)[0] == pytest.approx(axial, abs=1e-6 * area * fc)
    cosine = np.cos((np.arange(1800) + 0.5) * np.pi / 1800)
    radii = radius + wall * ((np.arange(40)[:, None] + 0.5) / 40 - 0.5)
    for load, moment, strain, curvature in zip(axial, *found, strict=True):
        e = np.maximum(strain + curvature * radii * cosine, 0.0) / 0.002
        concrete = 0.85 * fc * np.where(e < 1, 2 * e - e**2, 1 - 0.3 * (e - 1)) * radii / radius
        steel = ratio * np.clip(ES * (strain + curvature * radius * cosine), -FY, FY)
        assert area * (concrete.mean() + steel.mean()) == pytest.approx(load, abs=2e-4 * area * fc)
        summed = area * ((concrete * radii * cosine).mean() + (steel * radius * cosine).mean())
        assert summed == pytest.approx(moment, abs=2e-4 * area * fc * radius)


@pytest.mark.parametrize("slenderness", [0.04, 0.1, 0.2, 0.256])
def test_a_minimum_steel_ring_is_the_same_alone_and_in_a_batch_and_never_much_too_strong(slenderness):
    """Near the top, where α is under 35° and the fit for Q gives several roots."""
    radius, wall, fc = 0.21 / slenderness, 0.21, 28e6
    axial = np.linspace(0.0, 0.03, 40) * 2 * np.pi * radius * wall * fc
    batch = nominal_moment(axial, radius, wall, 0.0025, fc, FY, ES)
    alone = [nominal_moment(load, radius, wall, 0.0025, fc, FY, ES).moment[0] for load in axial]
    assert np.degrees(batch.alpha[0]) < 35.0
    assert batch.moment == pytest.approx(alone, rel=1e-12)
    by_strain = nominal_strength(plain_ring(np.full(axial.size, radius), wall, 0.0025, fc, FY, ES), axial).moment
    assert np.all(batch.moment <= 1.03 * by_strain)


def test_with_an_opening_demand_and_capacity_are_about_the_axis_of_the_shell():
    """The opening moves the centroid, so about that the moment would differ by P e, which here is 6 % of it."""
    result = stackopt.check(tube({**EARTHQUAKE, "openings": [opening(0, 3, 2.2)], "reinforcement": [zone()]}))
    record = next(r for r in result.checks if r.name == "shell.flexure" and r.combination.startswith("1.2D"))
    shown = {symbol: value.value for symbol, value in record.values.items()}
    assert record.z == 0.0
    assert "about the axis of the shell" in record.formula
    assert shown["M1"] == pytest.approx(result.actions["seismic"]["moment"][0])
    assert shown["β"] == pytest.approx(np.arcsin(2.2 / 4.7))
    ring = plain_ring(shown["r"], shown["t"], shown["ρ"], shown["fc"], shown["fy"], ES)
    about_axis = nominal_strength(with_openings(ring, [[0.0]], np.degrees(shown["β"]), 1.0), shown["Pu"]).moment
    assert record.capacity == pytest.approx(0.8 * about_axis[0], rel=0.03)


@pytest.mark.parametrize(
    ("openings", "replaced", "closed"),
    [
        ([], 1.0, True),
        ([(40, 29)], 1.0, True),
        ([(0, 12), (40, 12)], 1.0, False),
        ([(0, 20), (180, 10)], 1.0, True),
        ([(0, 35)], 1.0, False),
        ([(0, 15)], 0.5, False),
        ([(0, 20), (45, 8)], 1.0, False),
        ([(0, 8), (25, 8), (50, 8)], 1.0, False),
        ([(0, 24), (138, 21)], [0.0, 1.0], False),
        ([(0, 4), (101, 27), (235, 28)], [1.0, 1.0, 0.0], False),
    ],
)
def test_the_load_comes_from_the_worst_side_and_the_closed_form_keeps_to_its_range(openings, replaced, closed):
    """Against strain compatibility every 3° round the ring. The closed form may be 3 % away from that."""
    radius, wall, ratio, fc = 4.0, 0.32, 0.009, 30e6
    axial = 0.05 * 2 * np.pi * radius * wall * fc
    moment, by_closed_form = in_the_chain(axial, radius, wall, ratio, fc, openings, replaced)
    sides = np.arange(0.0, 360.0, 3.0)
    azimuths, halves = np.reshape(openings, (-1, 2)).T[:, :, None]
    ring = plain_ring(np.full(sides.size, radius), wall, ratio, fc, FY, ES)
    ring = with_openings(ring, np.abs((azimuths - sides + 180) % 360 - 180), halves, np.reshape(replaced, (-1, 1)))
    assert by_closed_form[0] == closed
    assert moment[0] == pytest.approx(nominal_strength(ring, axial).moment.min(), rel=0.03 if closed else 0.01)


def test_a_thick_ring_is_outside_the_range_of_the_closed_form():
    """At t/r = 0.7, with an opening, the thin-ring formula is over 10 % too strong."""
    axial, section = 0.25 * 2 * np.pi * 0.7 * 25e6, (1.0, 0.7, 0.04, 25e6)
    ring = with_openings(plain_ring(*section, FY, ES), [[0.0]], 25.0, 1.0)
    by_strain = nominal_strength(ring, axial).moment
    assert nominal_moment(axial, *section, FY, ES, ring.opening_centre, ring.opening_half).moment > 1.1 * by_strain
    assert in_the_chain(axial, *section, [(0, 25)])[0] <= 1.001 * by_strain


@pytest.mark.parametrize(("wall", "half_angle"), [(0.2, 29.0), (0.28, 20.0)])
def test_a_wide_opening_in_a_thick_wall_is_no_stronger_than_by_strain_compatibility(wall, half_angle):
    axial, section = 0.02 * 2 * np.pi * wall * 28e6, (1.0, wall, 0.04, 28e6)
    ring = with_openings(plain_ring(*section, FY, ES), [[0.0]], half_angle, 1.0)
    by_strain = nominal_strength(ring, axial).moment
    assert nominal_moment(axial, *section, FY, ES, ring.opening_centre, ring.opening_half).moment > 1.03 * by_strain
    assert in_the_chain(axial, *section, [(0, half_angle)])[0] <= 1.001 * by_strain


def test_the_worst_side_is_found_where_the_closed_form_has_no_answer():
    section, sides = (4.0, 0.32, 0.009, 60e6), np.arange(0.0, 360.0, 3.0)
    axial = 0.40 * 60e6 * 2 * np.pi * 4.0 * 0.32 * (1 - 100 / 360)
    ring = plain_ring(np.full(sides.size, 4.0), *section[1:], FY, ES)
    ring = with_openings(ring, np.abs((np.array([[0.0], [66.0]]) - sides + 180) % 360 - 180), 25.0, 1.0)
    found = in_the_chain(axial, *section, [(0, 25), (66, 25)])[0]
    assert found[0] == pytest.approx(nominal_strength(ring, axial).moment.min(), rel=0.03)


def test_the_change_to_strain_compatibility_is_reported():
    def warned(width):
        result = stackopt.check(tube({**EARTHQUAKE, "openings": [opening(0, 3, width)], "reinforcement": [zone()]}))
        return any("strain compatibility" in warning for warning in result.warnings)

    assert warned(2.6)
    assert not warned(2.0)
