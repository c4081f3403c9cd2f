"""Spain's Código Técnico de la Edificación (2009): terrain (DB SE-AE), load factors and limits (DB SE, DB SE-A)."""

from collections.abc import Iterator
from typing import NamedTuple

from stackopt.evaluators._codes.en1991_1_4.profile import Terrain

# Annex D has the profile of EN 1991-1-4, but its classes are numbered one higher.
TERRAINS = {
    "I": Terrain(0.156, 0.003, 1.0),
    "II": Terrain(0.17, 0.01, 1.0),
    "III": Terrain(0.19, 0.05, 2.0),
    "IV": Terrain(0.22, 0.3, 5.0),
    "V": Terrain(0.24, 1.0, 10.0),
}
PERMANENT, FAVOURABLE, VARIABLE = 1.35, 0.8, 1.5
PSI_SNOW, PSI_WIND = 0.5, 0.6  # ψ0; snow up to an altitude of 1,000 m
PARTIAL_FACTOR = 1.05  # γM0 and γM1
LEG_SLENDERNESS, BRACING_SLENDERNESS = 2.0, 2.7
SAG_RATIO, SWAY_RATIO, DRIFT_RATIO = 350.0, 500.0, 250.0

UNCONFIRMED = "CTE: the slenderness caps, γM = 1.05, ψ0 of imposed load, and k of terrain class I."


class Factors(NamedTuple):
    """One combination, before a direction is given to its wind."""

    permanent: float
    imposed: float
    snow: float
    wind: float
    operating: float


def _variable_loads(psi_imposed: float) -> Iterator[tuple[float, float, float, float]]:
    """Each load leading, with the others present and absent. Operating loads have ψ0 = 1, so need not lead."""
    yield 1.0, 0.0, 0.0, 0.0
    leading = [(0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (psi_imposed, PSI_SNOW, 1.0)]
    leading += [(psi_imposed, 1.0, wind) for wind in (0.0, PSI_WIND)]
    if psi_imposed:  # with none, it is a roof's maintenance load, which meets no other variable load
        leading += [(1.0, PSI_SNOW, wind) for wind in (0.0, PSI_WIND)]
    yield from ((*loads, operating) for loads in leading for operating in (0.0, 1.0))


def characteristic(psi_imposed: float) -> list[Factors]:
    """DB SE 4.3.2. They include the permanent load alone, which is the quasi-permanent combination."""
    return [Factors(1.0, *loads) for loads in _variable_loads(psi_imposed)]


def ultimate(psi_imposed: float) -> list[Factors]:
    """DB SE 4.2.2, with the permanent load adverse, and favourable."""
    adverse = [Factors(PERMANENT, *(VARIABLE * load for load in loads)) for loads in _variable_loads(psi_imposed)]
    return adverse + [Factors(FAVOURABLE, 0.0, 0.0, VARIABLE, operating) for operating in (0.0, VARIABLE)]
