"""The units that a study may use. Each has the one meaning that it has in structural work; nothing else is guessed.

Force is a dimension of its own, so that a mass can stand for its weight, as in kg/cm², and for nothing else.
"""

import math
import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from stackopt.evaluators._core import units as u
from stackopt.studies._reading.numbers import quoted


class Measure(NamedTuple):
    """A unit: its size in SI, and the power of each dimension."""

    factor: float
    powers: frozenset[tuple[str, int]]


_STRESS, _POWER, _SPEED = {"F": 1, "L": -2}, {"F": 1, "L": 1, "T": -1}, {"L": 1, "T": -1}
_BTU = 1055.05585262  # J, International Table
_UNITS: tuple[tuple[dict[str, int], dict[str, float]], ...] = (
    (
        {"L": 1},
        {
            "m meter meters metre metres metro metros mt mts": 1.0,
            "cm centimeter centimeters centimetre centimetres centímetro centímetros": 0.01,
            "mm millimeter millimeters millimetre millimetres milímetro milímetros": u.MM,
            "um micron microns": 1e-6,
            "dm": 0.1,
            "km": 1e3,
            'in inch inches pulg plg pulgada pulgadas "': u.INCH,
            "ft foot feet pie pies '": u.FOOT,
            "yd yard yards": 3 * u.FOOT,
            "mi mile miles": 5280 * u.FOOT,
        },
    ),
    ({"L": 3}, {"l liter liters litre litres": 1e-3, "cy": 27 * u.FOOT**3}),
    (
        {"M": 1},
        {"kg kgs kilogram kilograms": 1.0, "g": 1e-3, "t tonne tonnes": 1e3, "lb lbs lbm pound pounds": u.POUND},
    ),
    (
        {"F": 1},
        {
            "n newton newtons": 1.0,
            "dan": 10.0,
            "kn kilonewton kilonewtons": 1e3,
            "mn": 1e6,
            "kgf kp": u.GRAVITY,
            "tf tonf tnf": u.TONF,
            "lbf": u.LBF,
            "kip kips": u.KIP,
        },
    ),
    (
        _STRESS,
        {
            "pa pascal pascals": 1.0,
            "hpa mbar": 1e2,
            "kpa kilopascal kilopascals": 1e3,
            "mpa megapascal megapascals": u.MPA,
            "gpa gigapascal gigapascals": 1e9,
            "bar": 1e5,
            "atm": 101325.0,
            "psi": u.PSI,
            "ksi": 1e3 * u.PSI,
            "psf": u.PSF,
            "ksf": 1e3 * u.PSF,
            "ksc": u.KGF_CM2,
        },
    ),
    ({"F": 1, "L": -3}, {"pcf": u.PCF, "kcf": 1e3 * u.PCF, "pci": u.LBF / u.INCH**3}),
    ({"F": 1, "L": -1}, {"plf": u.LBF / u.FOOT, "klf": u.KIP / u.FOOT}),
    ({"F": 1, "L": 1}, {"j nm": 1.0, "kj knm": 1e3, "mnm": 1e6, "kcal": 3600 * u.KCAL_HOUR, "btu": _BTU}),
    (_POWER, {"w watt watts": 1.0, "kw": 1e3}),
    (
        {"T": 1},
        {
            "s sec seg second seconds segundo segundos": 1.0,
            "min minute minutes": 60.0,
            "h hr hour hours hora horas": 3600.0,
            "day days día días": 86400.0,
            "month months mes meses": u.YEAR / 12,
            "year years yr yrs año años": u.YEAR,
        },
    ),
    ({"T": -1}, {"hz": 1.0}),
    (_SPEED, {"mph": u.MPH, "kph kmh": 1 / 3.6, "fps": u.FOOT, "fpm": u.FOOT / 60, "kt knot knots": 1852 / 3600}),
    ({"L": 3, "T": -1}, {"cfm acfm": u.FOOT**3 / 60, "cfs": u.FOOT**3}),
    ({"K": 1}, {"k °k kelvin °c c celsius delta_°c": 1.0, "°f f fahrenheit °r delta_°f": 5 / 9}),
    ({"K": 1, "L": 1}, {"mk": 1.0}),  # as in W/mK
    ({"angle": 1}, {"rad radian radians": 1.0, "° deg degree degrees grado grados": math.pi / 180}),
    ({"A": 1}, {"a": 1.0, "ma": 1e-3, "ua": 1e-6}),
    ({"mol": 1}, {"mol": 1.0, "kmol": 1e3}),
)
SYMBOLS = {
    name: Measure(factor, frozenset(powers.items()))
    for powers, sizes in _UNITS
    for names, factor in sizes.items()
    for name in names.split()
}
_FAHRENHEIT = u.ZERO_CELSIUS - 32 * 5 / 9
ZEROS = {  # of each scale of temperature [K]
    **dict.fromkeys(("k", "°k", "kelvin", "°r"), 0.0),
    **dict.fromkeys(("°c", "c", "celsius"), u.ZERO_CELSIUS),
    **dict.fromkeys(("°f", "f", "fahrenheit"), _FAHRENHEIT),
}

_DEGREES = re.compile(r"(?:°|deg(?:rees?)?|grados) ?_?(?:([cfrk])|(c)elsius|(f)ahrenheit)(?![a-z])")
_FACTOR = re.compile(
    r"""[ *.-]*(delta_°[cf]|°[cfrk]?|["']|[a-zñí]+)(?: ?(?:\^|\*\*) ?(-?[1-6])|(-?[2-6]|-1))?(?![0-9])"""
)
_TONS = ("ton", "tons", "tn", "tonelada", "toneladas")


def spelt(label: str) -> str:
    """A plain label in the spelling of `SYMBOLS`."""
    label = _DEGREES.sub(lambda scale: f"°{scale[1] or scale[2] or scale[3]}", label.lower())
    label = re.sub(r"\b(kg|tonne|ton|t|lb)[-_](?:force|f)\b", r"\1f", label).replace("tonnef", "tf")
    label = re.sub(r"\b(sq|cu)\.? ?(ft|in|yd|m)\b", lambda area: f"{area[2]}^{2 if area[1] == 'sq' else 3}", label)
    return re.sub(r"\bper\b", "/", label).strip(" .")


def _factors(side: str, label: str) -> list[tuple[Measure, int]]:
    side = side.strip()
    side = side[1:-1].strip() if side.startswith("(") and side.endswith(")") else side
    found, at = [], 0
    while match := _FACTOR.match(side, at):
        if match[1] in _TONS:
            raise ValueError(
                f'"{match[1]}" is ambiguous, as a ton may be metric, short or long; write t or tonf for the metric '
                "one, or use kip or lb"
            )
        if match[1] not in SYMBOLS:
            raise ValueError(f"{quoted(label)} is not a unit that stackopt knows")
        found.append((SYMBOLS[match[1]], int(match[2] or match[3] or 1)))
        at = match.end()
    if at < len(side) or not found or side[0] in "*.-":
        raise ValueError(f"{quoted(label)} is not a unit; a quantity is one number and its unit, not an expression")
    return found


@lru_cache(maxsize=1024)
def measure(label: str) -> Measure:
    """The unit of a plain label. All that follows a stroke divides, as in W/m·K."""
    if re.search(r"\bm(Pa|N)\b", label):
        raise ValueError(
            f'{quoted(label)} has a small m, for a thousandth. Did you mean "{label.replace("m", "M", 1)}"?'
        )
    above, *below = spelt(label).split("/")
    factors = [] if below and above.strip() in ("", "1") else _factors(above, label)
    factors += [(unit, -power) for side in below for unit, power in _factors(side, label)]
    if len(factors) > 6:
        raise ValueError(f"{quoted(label)} is not a unit that stackopt knows")
    powers: Counter[str] = Counter()
    for unit, power in factors:
        powers.update({dimension: n * power for dimension, n in unit.powers})
    size = math.prod(unit.factor**power for unit, power in factors)
    return Measure(size, frozenset((dimension, n) for dimension, n in powers.items() if n))


def ratio(typed: Measure, wanted: Measure) -> float | None:
    """How many of the wanted unit the typed one is; None if they are of different kinds."""
    for have, need, factor in (("M", "F", u.GRAVITY), ("F", "M", 1.0 / u.GRAVITY)):
        if (have, 1) in typed.powers and typed.powers ^ wanted.powers == {(have, 1), (need, 1)}:
            return typed.factor * factor / wanted.factor
    return typed.factor / wanted.factor if typed.powers == wanted.powers else None
