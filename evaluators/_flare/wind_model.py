"""The [wind] section of a flare tower's study."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from stackopt.evaluators._codes import cte
from stackopt.evaluators._codes.en1991_1_4.profile import Profile
from stackopt.evaluators._codes.en1991_1_4.wind import LOG_DECREMENT, ROUGHNESS, Site
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import ANGLE, AREA, LEVEL, NUMBER, PRESSURE


@dataclass(frozen=True, kw_only=True)
class Exposed:
    """A ladder, a handrail or a burner, as the wind meets it from any side."""

    name: Annotated[str, Key("What it is.")] = ""
    z: Annotated[float, Key("Its level.", LEVEL, 0, 200)]
    drag_area: Annotated[float, Key("Its area times its force coefficient.", AREA, 0, 200)]


@dataclass(frozen=True, kw_only=True)
class SiteWind(Site):
    """The wind of EN 1991-1-4, on a lattice by EN 1993-3-1."""

    roughness: Annotated[float, ROUGHNESS] = 0.2e-3
    log_decrement: Annotated[float, LOG_DECREMENT] = 0.02
    vortex_log_decrement: Annotated[
        float,
        Key("δs in every mode of the riser, dampers included. A bar takes at most log_decrement.", NUMBER, 0.005, 0.6),
    ] = 0.012
    sides: Annotated[int, Key("Evenly spaced wind directions: a multiple of 12.", NUMBER, 12, 72)] = 12
    exposed: Annotated[tuple[Exposed, ...], Key("All that catches wind but the lattice and the riser.")] = ()

    @property
    def between_sides(self) -> float:
        """The factor on the wind that covers the directions between those that are analysed."""
        return 1.0 / math.cos(math.pi / self.sides)

    def problems(self) -> Iterator[Problem]:
        if self.sides % 12:
            yield Problem("sides", "must be a multiple of 12, to meet every face and every leg")


@dataclass(frozen=True, kw_only=True)
class CteWind(SiteWind):
    """The same, with the terrain classes of Spain's CTE. Its class II is category I of EN 1991-1-4."""

    terrain: Annotated[Literal["I", "II", "III", "IV", "V"], Key("Terrain class.")] = "II"  # type: ignore[assignment]

    @property
    def profile(self) -> Profile:
        return Profile(self.basic_speed, cte.TERRAINS[self.terrain], self.orography)


@dataclass(frozen=True, kw_only=True)
class Direction:
    """One wind direction, with its chart reading."""

    towards: Annotated[float, Key("Where it blows, anticlockwise from x.", ANGLE, -6.2832, 6.2832)]
    lattice_coefficient: Annotated[float, Key("cf, on the projected area of all three faces.", NUMBER, 0.3, 4)]


@dataclass(frozen=True, kw_only=True)
class GivenWind:
    """One pressure at every height, with coefficients read from charts. The verdict is then partial."""

    peak_pressure: Annotated[float, Key("qp.", PRESSURE, 100, 1e4)]
    structural_factor: Annotated[float, Key("cs·cd.", NUMBER, 0.7, 2)] = 1.0
    riser_coefficient: Annotated[float, Key("cf of the riser, with its end effect.", NUMBER, 0.2, 2)]
    directions: Annotated[tuple[Direction, ...], Key("The only ones that are checked.", most=72)]
    exposed: Annotated[tuple[Exposed, ...], Key("All that catches wind but the lattice and the riser.")] = ()

    def problems(self) -> Iterator[Problem]:
        if not self.directions:
            yield Problem("directions", "needs at least one row")


TOWER_WINDS: dict[str, type] = {"en1991-1-4": SiteWind, "cte": CteWind, "given": GivenWind}
