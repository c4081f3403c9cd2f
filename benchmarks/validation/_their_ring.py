"""A ring in concreteproperties, which meshes a polygon and knows nothing of rings.

It is given the stress-strain curves of ACI 307-08 and lumped bars on the mean circle. As in ACI 307, the bars do
not displace concrete. It works in N and mm.
"""

import warnings

import numpy as np
from concreteproperties import Concrete, ConcreteSection, SteelBar
from concreteproperties import stress_strain_profile as profiles
from sectionproperties.pre import CompoundGeometry, Geometry
from shapely import Point, Polygon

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


def their_section(wall, ratio, openings, replaced):
    """Openings are (centre, half-angle) in degrees, with edges on multiples of 5°."""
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
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The provided geometry contains overlapping regions")  # the bars, on purpose
        return ConcreteSection(CompoundGeometry(parts), moment_centroid=(0.0, 0.0))


def their_capacity(section, axial):
    """[N·m] about the centre."""
    return section.ultimate_bending_capacity(theta=0.0, n=axial).m_x / 1e3
