"""The strength of a ring, against concreteproperties."""

import numpy as np

from benchmarks.validation._rows import PROGRAM, Row, Table
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring

NEEDS = "concreteproperties"

RADIUS, WALL, FC, FY, ES, RATIO, BARS = 2500.0, 250.0, 35.0, 420.0, 200e3, 0.01, 24  # N and mm


def _section():
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar_circular_array
    from sectionproperties.pre.library import circular_hollow_section

    rising = np.linspace(0.0, 1.0, 7)
    curve = laws.ConcreteUltimateProfile(
        strains=[-0.002, *(0.002 * rising), 0.003],
        stresses=[0.0, *(0.85 * FC * rising * (2.0 - rising)), 0.85**2 * FC],
        compressive_strength=FC,
    )
    concrete = Concrete(
        name="concrete",
        density=2.4e-6,
        stress_strain_profile=laws.ConcreteLinear(elastic_modulus=28e3),
        ultimate_stress_strain_profile=curve,
        flexural_tensile_strength=0.0,
        colour="grey",
    )
    law = laws.SteelElasticPlastic(yield_strength=FY, elastic_modulus=ES, fracture_strain=0.07)
    steel = SteelBar(name="steel", density=7.85e-6, stress_strain_profile=law, colour="black")
    ring = circular_hollow_section(d=2.0 * RADIUS + WALL, t=WALL, n=72, material=concrete)
    bar = RATIO * 2.0 * np.pi * RADIUS * WALL / BARS
    return ConcreteSection(add_bar_circular_array(ring, area=bar, material=steel, n_bar=BARS, r_array=RADIUS))


def tables() -> list[Table]:
    section, rows = _section(), []
    ring = [array([value]) for value in (RADIUS / 1e3, WALL / 1e3, RATIO, FC * 1e6, FY * 1e6, ES * 1e6)]
    for load in (5e6, 25e6):
        theirs = section.ultimate_bending_capacity(n=load).m_xy / 1e6
        closed = nominal_moment(array([load]), *ring).moment.item() / 1e3
        strains = nominal_strength(plain_ring(*ring), array([load])).moment.item() / 1e3
        rows += [
            Row(f"Mn at {load / 1e6:g} MN, by strain compatibility", "kN·m", theirs, strains),
            Row(f"Mn at {load / 1e6:g} MN, by ACI 307's closed form", "kN·m", theirs, closed, 0.02),
        ]
    note = (
        "A ring of 2.5 m mean radius with a 250 mm wall, f'c = 35 MPa and 1 % of 420 MPa steel. concreteproperties has "
        "a 72-sided polygon, 24 bars that displace concrete, and ACI 307's stress curve in seven chords."
    )
    return [Table(PROGRAM, "concreteproperties: strength of a ring", note, rows)]
