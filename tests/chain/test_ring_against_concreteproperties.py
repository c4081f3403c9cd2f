"""Ring strength against concreteproperties, which meshes a polygon and knows nothing of rings.

It is given the stress-strain curves of ACI 307-08 and lumped bars on the mean circle. As in ACI 307, the bars do
not displace concrete. It works in N and mm.
"""

import numpy as np
import pytest
from concreteproperties import Concrete, ConcreteSection, SteelBar
from concreteproperties import stress_strain_profile as profiles
from sectionproperties.pre import CompoundGeometry, Geometry
from shapely import Point, Polygon

from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring

pytestmark = pytest.mark.filterwarnings("ignore:The provided geometry contains overlapping regions")

RADIUS, FC, FY, ES, BARS = 3000.0, 28.0, 420.0, 200e3, 72


def materials():
    shares = np.linspace(0.0, 1.0, 9)
    curve = profiles.ConcreteUltimateProfile(
        strains=[-1.0, *(0.002 * shares), 0.003],
        stresses=[0.0, *(0.85 * FC * shares * (2 - shares)), 0.85 * 0.85 * FC],
        compressive_strength=FC,
    )
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(25e3), "grey", curve, 3.0)
    return concrete, SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(FY, ES, 1.0), "black")


def point(radius, degrees):
    """Angles run from the top, which is in compression."""
    return radius * np.sin(np.radians(degrees)), radius * np.cos(np.radians(degrees))


def walls(wall, openings):
    """The concrete between the openings, which are in order round the ring, as polygons with sides of 2.5°."""

    def arcs(angles):
        return ([point(RADIUS + side * wall / 2, angle) for angle in angles] for side in (1, -1))

    if not openings:
        outer, inner = arcs(np.arange(0, 360, 2.5))
        yield Polygon(outer, [inner])
    for (centre, half), (after, next_half) in zip(openings, openings[1:] + openings[:1], strict=True):
        outer, inner = arcs(centre + half + np.arange(0, (after - next_half - centre - half) % 360 + 1, 2.5))
        yield Polygon(outer + inner[::-1])


def their_moment(wall, ratio, axial, openings, replaced):
    """[N·m] about the centre. Openings are (centre, half-angle) in degrees, with edges on multiples of 5°."""
    concrete, steel = materials()
    angles = (np.arange(BARS) + 0.5) * 360 / BARS
    bar_area = ratio * 2 * np.pi * RADIUS * wall / BARS
    bars = dict.fromkeys(angles, bar_area)
    for centre, half in openings:
        cut = [bars.pop(angle) for angle in angles if abs((angle - centre + 180) % 360 - 180) < half]
        if replaced:  # in the middle of the band, three walls wide, that ACI 307 allows for them
            beside = half + np.degrees(1.5 * wall / RADIUS)
            bars |= {centre + side * beside: sum(cut) / 2 for side in (-1, 1)}
    parts = [Geometry(piece, concrete) for piece in walls(wall, openings)]
    parts += [Geometry(Point(point(RADIUS, a)).buffer(np.sqrt(area / 2), 1), steel) for a, area in bars.items()]
    section = ConcreteSection(CompoundGeometry(parts), moment_centroid=(0.0, 0.0))
    return section.ultimate_bending_capacity(theta=0.0, n=axial).m_x / 1e3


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
    theirs = their_moment(wall, ratio, axial, openings, replaced)
    section = (RADIUS / 1e3, wall / 1e3, ratio, FC * 1e6, FY * 1e6, ES * 1e6)
    centre, half = np.radians(np.abs(np.reshape(openings, (-1, 2)))).T[:, :, None]
    ring = plain_ring(*section)._replace(opening_centre=centre, opening_half=half, replaced=0.0 * half + replaced)
    assert nominal_strength(ring, np.array([axial])).moment[0] == pytest.approx(theirs, rel=0.005)
    if closed_form:
        assert nominal_moment(axial, *section, centre, half).moment[0] == pytest.approx(theirs, rel=0.02)
