"""The load combinations of a flare tower, with the wind from every side.

The load cases are the four standing ones, then the wind's, then x and y for each mode in which the riser sheds.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes import cte
from stackopt.evaluators._core.arrays import Array, Index
from stackopt.evaluators._flare.wind_model import GivenWind, SiteWind

STANDING = 4


class Combinations(NamedTuple):
    names: list[str]
    factors: Array  # (combinations, cases)
    resonant: Index  # 0 for none, 1 and up for that mode of the riser, and BARS


BARS = -1  # each bar resonates by itself


def _sides(wind: SiteWind | GivenWind | None) -> list[tuple[float, Array]]:
    """Each direction, with its factors on the wind's cases.

    The site's winds are the corners of a polygon drawn round the circle of all winds, so they cover those between.
    """
    if isinstance(wind, GivenWind):
        return list(zip((one.towards for one in wind.directions), np.eye(len(wind.directions)), strict=True))
    if wind is None:
        return []
    angles = (side * math.tau / wind.sides for side in range(wind.sides))
    return [(angle, wind.between_sides * np.array([math.cos(angle), math.sin(angle)])) for angle in angles]


def _name(factors: cte.Factors, wind: str) -> str:
    terms = zip(factors, ("G", "Q", "S", wind, "Op"), strict=True)
    return " + ".join(f"{factor:.3g}{symbol}" if factor != 1.0 else symbol for factor, symbol in terms if factor)


def _rows(
    listed: list[cte.Factors], wind: SiteWind | GivenWind | None, modes: int, bars: bool
) -> Iterator[tuple[str, Array, int]]:
    sides = _sides(wind)
    winds = sides[0][1].size if sides else 0
    for factors in listed:
        standing = np.zeros(STANDING + winds + 2 * modes)
        standing[:STANDING] = factors.permanent, factors.imposed, factors.snow, factors.operating
        if not factors.wind:
            yield _name(factors, ""), standing, 0
            continue
        leads = factors.wind == max(other.wind for other in listed)
        for angle, shares in sides:
            label, row = f"W {math.degrees(angle) % 360.0:.4g}°", standing.copy()
            row[STANDING : STANDING + winds] = factors.wind * shares
            yield _name(factors, label), row, 0
            if bars and leads:
                yield _name(factors, f"{label} (bars resonate)"), row, BARS
            for mode, (sign, way) in product(range(modes * leads), ((1.0, "left"), (-1.0, "right"))):
                across, first = row.copy(), STANDING + winds + 2 * mode
                across[first : first + 2] = sign * factors.wind * np.array([-shares[1], shares[0]])
                yield _name(factors, f"{label} (mode {mode + 1} swings {way})"), across, mode + 1


def _gathered(rows: Iterator[tuple[str, Array, int]]) -> Combinations:
    names, factors, resonant = zip(*rows, strict=True)
    return Combinations(list(names), np.array(factors), np.array(resonant))


@lru_cache(maxsize=64)
def combinations(
    psi_imposed: float, wind: SiteWind | GivenWind | None, modes: int
) -> tuple[Combinations, Combinations]:
    """The ultimate and the characteristic ones. In a resonant one, the along-wind load is still the whole."""
    ultimate = _gathered(_rows(cte.ultimate(psi_imposed), wind, modes, isinstance(wind, SiteWind)))
    service = _gathered(_rows(cte.characteristic(psi_imposed), wind, 0, bars=False))
    return ultimate, service._replace(factors=np.pad(service.factors, ((0, 0), (0, 2 * modes))))
