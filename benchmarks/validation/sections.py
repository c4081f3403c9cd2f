"""The strength of a ring, against concreteproperties."""

from benchmarks.validation._rows import PROGRAM, Row, Table
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring

NEEDS = "concreteproperties"

WALL, RATIO = 250.0, 0.01  # mm, and of steel


def tables() -> list[Table]:
    from benchmarks.validation._their_ring import ES, FC, FY, RADIUS, their_capacity, their_section

    section, rows = their_section(WALL, RATIO, [], True), []
    ring = [array([value]) for value in (RADIUS / 1e3, WALL / 1e3, RATIO, FC * 1e6, FY * 1e6, ES * 1e6)]
    for load in (5e6, 25e6):
        theirs = their_capacity(section, load) / 1e3
        closed = nominal_moment(array([load]), *ring).moment.item() / 1e3
        strains = nominal_strength(plain_ring(*ring), array([load])).moment.item() / 1e3
        rows += [
            Row(f"Mn at {load / 1e6:g} MN, by strain compatibility", "kN·m", theirs, strains),
            Row(f"Mn at {load / 1e6:g} MN, by ACI 307's closed form", "kN·m", theirs, closed, 0.02),
        ]
    note = (
        "A ring of 3 m mean radius with a 250 mm wall, f'c = 28 MPa and 1 % of 420 MPa steel. concreteproperties has "
        "a 144-sided polygon, 72 bars, and ACI 307's stress curve in nine chords."
    )
    return [Table(PROGRAM, "concreteproperties: strength of a ring", note, rows)]
