"""Hand estimates, for a first guess or a check by eye. No verdict of stackopt rests on them.

SI in and out. Each function raises ValueError outside the range of its method.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache
from itertools import product

import numpy as np

from stackopt.evaluators._codes.aci318_08 import beta1
from stackopt.evaluators._codes.peru import RncEarthquake
from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.units import GRAVITY, KGF_CM2, TONF
from stackopt.evaluators._mechanics.beam import Beam, Loads
from stackopt.evaluators._mechanics.mesh import Mesh, middle
from stackopt.evaluators._mechanics.modes import half_abs_srss, natural_modes

__all__ = ["Shaft", "granados_moment", "period", "rumman_moment", "simplified_static"]

_TAPERS = (0.25, 0.5, 0.75, 1.0)
_PERIOD_FACTORS = array(  # Fernández-Dávila's f: a row for each taper of the wall, a column for each of the radius
    [[0.63, 0.67, 0.68, 0.69], [0.74, 0.78, 0.81, 0.82], [0.81, 0.87, 0.90, 0.92], [0.87, 0.94, 0.98, 1.00]]
)
_AREA_RATIOS = (0.0625, 0.125, 0.25, 0.5, 0.75, 1.0)
_PERIOD_RATIOS = (1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0)
_LEVELS = (0.0, 0.2, 0.4, 0.6, 0.8)


def _require_positive(**numbers: float) -> None:
    for name, number in numbers.items():
        if not 0.0 < number < math.inf:
            raise ValueError(f"{name} must be above zero, not {number:g}")


def _require_within(name: str, number: float, low: float, high: float) -> None:
    if not low - 1e-9 <= number <= high + 1e-9:
        raise ValueError(f"{name} is {number:g}, and the method holds from {low:g} to {high:g}")


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """A straight-tapered concrete shell on a fixed base. Diameters are outer ones; m, Pa, N/m³ and N."""

    height: float
    base_diameter: float
    top_diameter: float
    base_thickness: float
    top_thickness: float
    modulus: float
    unit_weight: float = 24e3
    added_weight: float = 0.0  # lining and corbels

    def __post_init__(self) -> None:
        _require_positive(**{f.name: getattr(self, f.name) for f in fields(self) if f.name != "added_weight"})
        _require_within("added_weight", self.added_weight, 0.0, math.inf)
        if 2.0 * self.base_thickness >= self.base_diameter or 2.0 * self.top_thickness >= self.top_diameter:
            raise ValueError("the wall leaves no bore; its thickness is in metres")

    def _at(self, share: float) -> tuple[float, float]:
        """Mean diameter and wall at a share of the height."""
        wall = self.base_thickness + (self.top_thickness - self.base_thickness) * share
        return self.base_diameter + (self.top_diameter - self.base_diameter) * share - wall, wall

    def _inertia(self, share: float) -> float:
        diameter, wall = self._at(share)
        return math.pi * diameter * wall * (diameter**2 + wall**2) / 8.0

    @property
    def _shell_weight(self) -> float:
        areas = (weight * math.pi * math.prod(self._at(share)) for share, weight in ((0.0, 1), (0.5, 4), (1.0, 1)))
        return self.unit_weight * self.height * sum(areas) / 6.0

    @property
    def weight(self) -> float:
        """Of the shell and what is added [N]."""
        return self._shell_weight + self.added_weight


def _lined(s: Shaft) -> float:
    return math.sqrt(s.weight / s._shell_weight)


def _rod_time(s: Shaft) -> float:
    """H² √(ρ / E) [m·s]."""
    return s.height**2 * math.sqrt(s.unit_weight / (GRAVITY * s.modulus))


def _aci307_08(s: Shaft) -> float:
    return 5.0 * _rod_time(s) / s._at(0.0)[0] * (s.top_thickness / s.base_thickness) ** 0.3


def _cone(s: Shaft, base: float, top: float) -> float:
    _require_within("the top over the base diameter", top / base, 0.0, 1.0)
    return s.height**2 * _lined(s) / ((3.0 * base - top) * math.sqrt(s.modulus / KGF_CM2))


def _cfe_taper(s: Shaft) -> float:
    base, top = s._at(0.0)[0], s._at(1.0)[0]
    return 5.0 * _rod_time(s) / top * (s.top_thickness / s.base_thickness) ** 0.22 * (top / base) ** 1.1


def _prism(s: Shaft, share: float) -> float:
    """√(M H³ / E I) [s] of the shell, with I at a share of the height."""
    return math.sqrt(s._shell_weight / GRAVITY * s.height**3 / (s.modulus * s._inertia(share)))


def _tapers(s: Shaft) -> tuple[float, float]:
    return s._at(1.0)[0] / s._at(0.0)[0], s.top_thickness / s.base_thickness


def _fernandez_davila(s: Shaft) -> float:
    (radius, wall), (diameter, thickness) = _tapers(s), s._at(0.0)
    _require_within("the top over the base radius", radius, 0.25, 1.0)
    _require_within("the top over the base wall", wall, 0.25, 1.0)
    factor = float(np.interp(wall, _TAPERS, [np.interp(radius, _TAPERS, row) for row in _PERIOD_FACTORS]))
    stiffness = (diameter**2 + thickness**2) / 4.0 * s.modulus / TONF
    return factor * 1.2493 * s.height**2 / math.sqrt(stiffness) * _lined(s) * math.sqrt(s.unit_weight / (2.4 * TONF))


def _mitchell(s: Shaft) -> float:
    """With ten slices, and the added weight spread as the shell's is."""
    x = np.polynomial.Polynomial([0.0, 1.0])
    edges = np.linspace(0.0, 1.0, 11)
    alpha = np.diff((8.347 * ((20.0 * x**2 - 10.0 * x**3 + x**5) / 11.0) ** 2).integ()(edges))
    gamma = np.diff((35.0 / 33.0 * (2.0 - 3.0 * x + x**3) ** 2).integ()(edges))
    diameter, wall = array([s._at(share) for share in middle(edges)]).T
    weight = np.pi * diameter * wall * s.unit_weight / TONF @ alpha
    return 0.1984 * s.height**2 * _lined(s) * math.sqrt(weight / (s.modulus / KGF_CM2 * diameter**3 * wall @ gamma))


def _housner_keightley(s: Shaft) -> float:
    if not np.allclose(_tapers(s), 1.0):
        raise ValueError("housner-keightley holds here only for a uniform shaft: its chart for tapers is not built in")
    bore = s.base_diameter - 2.0 * s.base_thickness
    stiffness = 12.362 * s.modulus / KGF_CM2 * (s.base_diameter**2 + bore**2)
    return 2.5375 * s.height**2 * _lined(s) * math.sqrt(s.unit_weight / TONF / stiffness)


_PERIODS: dict[str, Callable[[Shaft], float]] = {
    "aci307-08": _aci307_08,
    "aci307-79": lambda s: 1.5658 * _cone(s, s.base_diameter, s.top_diameter),
    "cfe-cone": lambda s: 1.55 * _cone(s, s._at(0.0)[0], s._at(1.0)[0]),
    "cfe-prism": lambda s: 2.0 * math.pi / 3.515 * _prism(s, 1.0 / 3.0),
    "cfe-deflection": lambda s: 2.0 * math.pi / math.sqrt(10.0) * _prism(s, 0.0),
    "cfe-taper": _cfe_taper,
    "fernandez-davila": _fernandez_davila,
    "housner-keightley": _housner_keightley,
    "mitchell": _mitchell,
}


def period(shaft: Shaft, method: str) -> float:
    """An estimate of the first period [s]. They miss by up to a third, and too long a period lowers the earthquake.

    Args:
        method: Counting the added weight: "aci307-79", "cfe-cone", "fernandez-davila", "housner-keightley" or
            "mitchell". Of the bare shell: "aci307-08", "cfe-prism", "cfe-deflection" or "cfe-taper". The four
            CFE formulas are eq. 2.55, 2.56, 2.57 and 2.60 of Granados Soto.
    """
    if method not in _PERIODS:
        raise ValueError(f'there is no method "{method}"; choose from {", ".join(_PERIODS)}')
    return _PERIODS[method](shaft)


@cache
def _static_table() -> Array:
    """v and m, as (area ratios, period ratios, 2, levels): at each area ratio, the envelope of the shapes with it."""
    mesh, (radius, wall) = Mesh.of(1.0, 200), array(list(product(_TAPERS, repeat=2))).T[..., None]
    ends, mid = ((1.0 + (radius - 1.0) * z, 1.0 + (wall - 1.0) * z) for z in (mesh.z, middle(mesh.z)))
    weights = Loads.spread(mesh, ends[0] * ends[1], mid[0] * mid[1])
    modes = natural_modes(Beam.of(mesh, ends[0] ** 3 * ends[1], mid[0] ** 3 * mid[1]), weights, 100)
    stations = [round(level * 200) for level in _LEVELS]
    effects = np.concatenate([modes.shear[..., stations], modes.moment[..., stations]], axis=-1) / weights.resultant
    code, columns = RncEarthquake(zone_factor=1.0, soil_factor=1.0, soil_period=1.0), []
    for ratio in _PERIOD_RATIOS:
        acceleration = code.acceleration(modes.periods / modes.periods[0] * ratio)
        columns.append(half_abs_srss(effects * acceleration / acceleration[0], modes.periods, 0.0))
    table = np.stack(columns, axis=1).reshape(radius.size, len(columns), 2, -1)
    return np.stack([table[np.isclose((radius * wall)[:, 0], ratio)].max(axis=0) for ratio in _AREA_RATIOS])


def simplified_static(shaft: Shaft, *, soil_period: float, scale: float) -> dict[str, list[float]]:
    """Seismic shear and moment by the simplified static method of Fernández-Dávila (1989), for Peru's RNC only.

    It is not an envelope: above the base it can be a fifth below a modal analysis. His table of coefficients is
    only partly legible, so it is rebuilt here by modal analysis.

    Args:
        soil_period: Ts [s].
        scale: Z U S / Rd.

    Returns:
        "z" [m], "shear" [N] and "moment" [N·m] at each fifth of the height, base first.
    """
    _require_positive(soil_period=soil_period, scale=scale)
    first, area_ratio = _fernandez_davila(shaft), math.prod(_tapers(shaft))
    code = RncEarthquake(
        zone_factor=scale, soil_factor=1.0, soil_period=soil_period, importance=1.0, response_modification=1.0
    )
    force, table = float(code.acceleration(array(first))) * shaft.weight, _static_table()
    for at, grid in ((area_ratio, _AREA_RATIOS), (first / soil_period, _PERIOD_RATIOS)):
        table = np.tensordot([np.interp(at, grid, row) for row in np.eye(len(grid))], table, axes=1)
    shear, moment = (table[0] * force).tolist(), (table[1] * force * shaft.height).tolist()
    z = [level * shaft.height for level in (*_LEVELS, 1.0)]
    return {"z": z, "shear": [*shear, 0.2 * shear[0]], "moment": [*moment, 0.0]}


def _require_ring(radius: float, thickness: float, ratio: float, fc: float, fy: float, half_angle: float) -> None:
    _require_positive(radius=radius, thickness=thickness, steel_ratio=ratio, fc=fc, fy=fy)
    _require_within("thickness over radius", thickness / radius, 0.0, 1.0)
    _require_within("steel_ratio", ratio, 0.0, 0.08)
    _require_within("half_angle [rad]", half_angle, 0.0, math.pi / 6.0)


def rumman_moment(
    axial: float, *, radius: float, thickness: float, steel_ratio: float, fc: float, fy: float, half_angle: float = 0.0
) -> float:
    """Nominal moment [N·m] of a ring by Rumman's shortcut, after Barreno López (2014).

    It is too high by about 5 % at a steel ratio of 0.02, and 15 % at 0.04.

    Args:
        axial: Compression [N].
        radius: Of the mean circle [m].
        half_angle: Of an opening on the compressed side [rad].
    """
    _require_ring(radius, thickness, steel_ratio, fc, fy, half_angle)
    k1 = axial / (radius * thickness * fc)
    _require_within("axial / (radius thickness fc)", k1, 0.0, 0.6)
    steel = (6.0 - 2.0 * k1**2) * steel_ratio * fy / fc * (1.0 - math.degrees(half_angle) ** 1.15 / 200.0)
    return radius**2 * thickness * fc * (k1 + steel)


def granados_moment(
    axial: float, *, radius: float, thickness: float, steel_ratio: float, fc: float, fy: float, half_angle: float = 0.0
) -> float:
    """Nominal moment [N·m] of a ring by the approximate section of Granados Soto, in which all steel yields.

    It is a few per cent above ACI 307's. The arguments are those of `rumman_moment`. It is built in only while the
    neutral axis cuts the bore, and lies beyond the opening.
    """
    from scipy.optimize import brentq  # slow to import

    _require_ring(radius, thickness, steel_ratio, fc, fy, half_angle)
    outer, inner, stress = radius + thickness / 2.0, radius - thickness / 2.0, float(beta1(fc)) * fc
    steel = 2.0 * radius * thickness * steel_ratio  # for each radian of half-angle

    def force(alpha: float) -> float:
        concrete = (alpha - half_angle) * (outer**2 - inner**2) - steel * alpha
        return stress * concrete + fy * steel * (2.0 * alpha - math.pi)

    least = max(math.acos(inner / radius), half_angle)
    _require_within("axial [N]", axial, force(least), force(math.pi - math.acos(inner / radius)))
    alpha = float(brentq(lambda angle: force(angle) - axial, 0.0, math.pi))
    area = (alpha - half_angle) * (outer**2 - inner**2)
    lever = 2.0 / 3.0 * (outer**3 - inner**3) * (math.sin(alpha) - math.sin(half_angle)) / area
    return stress * (area - steel * alpha) * lever + 2.0 * fy * steel * radius * math.sin(alpha)
