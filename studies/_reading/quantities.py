"""A quantity as text: a number and a unit, never an expression."""

import math
import re
from functools import lru_cache

from stackopt.evaluators._core.units import NUMBER, Unit
from stackopt.studies._reading.numbers import FIGURE, MOST_CHARACTERS, leading_figure, plain, quoted, with_point
from stackopt.studies._reading.symbols import ZEROS, measure, ratio, spelt

_IMPERIAL = re.compile(
    rf"(?P<sign>[-+]?)(?:(?P<feet>[0-9]+) ?(?:'|ft\.?|feet|foot|pies?)[ -]*)?"
    rf"(?:(?P<inches>{FIGURE})|(?:(?P<whole>[0-9]+)[ -])?(?P<above>[0-9]{{1,2}})/(?P<below>2|4|8|16|32|64))"
    r' ?(?:"|in\.?|inch|inches|pulg\.?|plg|pulgadas?)',
    re.IGNORECASE,
)
_PLAIN_NUMBERS = {"": 1.0, "g": 1.0, "%": 100.0, "% g": 100.0, "%g": 100.0, "‰": 1000.0}  # accelerations are in g
_SECOND_MEANINGS = {("kn", "m/s"): "knot", ("k", "N"): "kip"}


def _is_absolute(unit: Unit) -> bool:
    """Whether it is a temperature, whose scales have different zeros."""
    return any(shown.offset for shown in unit.systems)


@lru_cache(maxsize=1024)
def conversion(label: str, unit: Unit) -> tuple[float, float]:
    """The factor and the offset from a typed unit to SI."""
    if unit == NUMBER:
        if label.lower() not in _PLAIN_NUMBERS:
            raise ValueError(f"is a plain number, and takes nothing after it; got {quoted(label)}")
        return 1.0 / _PLAIN_NUMBERS[label.lower()], 0.0
    for shown in unit.systems:
        if label == shown.label:
            return shown.factor, shown.offset
    example = " or ".join(dict.fromkeys(shown.label for shown in unit.systems[:2]))
    if unit.name.startswith("price") and re.match(r"[$€£]|[A-Z]{3}\b|US\$", label):
        raise ValueError(
            f'a price has no currency, which goes in prices.currency; write it as "1 {unit.systems[0].label}"'
        )
    try:
        typed = measure(_SECOND_MEANINGS.get((label.lower(), unit.si), label))
    except ValueError as error:
        raise ValueError(f"{str(error).rstrip('.')}{'' if '?' in str(error) else f' (here: {example})'}") from None
    factor = ratio(typed, measure(unit.si))
    if factor is None:
        raise ValueError(f"{quoted(label)} is not a unit of {unit.name}, such as {example}")
    if not _is_absolute(unit):
        return factor, 0.0
    if spelt(label) not in ZEROS:
        raise ValueError(f"{quoted(label)} is a temperature difference, not a temperature; use {example}")
    return factor, ZEROS[spelt(label)]


def _inches(match: re.Match[str]) -> float:
    if match["above"] and match["whole"] and int(match["above"]) >= int(match["below"]):
        raise ValueError(f"{quoted(match[0])} has a fraction above one")
    if match["above"]:
        inches = int(match["whole"] or 0) + int(match["above"]) / int(match["below"])
    else:
        inches = float(with_point(match["inches"]))
    if match["feet"] and inches >= 12.0:
        raise ValueError(f"{quoted(match[0])} has a foot or more in its inches")
    if match["above"] and int(match["above"]) > int(match["below"]):
        raise ValueError(f"{quoted(match[0])} is ambiguous; put a space between the whole inches and the fraction")
    return (12.0 * int(match["feet"] or 0) + inches) * (-1.0 if match["sign"] == "-" else 1.0)


@lru_cache(maxsize=8192)
def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit's label. Feet and inches come back as inches."""
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"{quoted(text)} is too long for a quantity")
    if imperial := _IMPERIAL.fullmatch(cleaned := plain(text)):
        number, label = _inches(imperial), "in"
    else:
        figure, label = leading_figure(cleaned)
        if not figure:
            raise ValueError(f"{quoted(text)} does not start with a number" if cleaned else "is empty")
        number = float(with_point(figure))
    if not math.isfinite(number):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return number, label


def _parts(value: object, unit: Unit) -> tuple[float, float, float]:
    """The typed number, and the factor and the offset of its unit."""
    if isinstance(value, str):
        number, label = split_quantity(value)
    elif isinstance(value, bool) or not isinstance(value, int | float):
        example = unit.systems[0].label
        raise ValueError(f'must be a quantity, such as "1 {example}"' if example else "must be a number")
    elif not abs(value) < 1e300:
        raise ValueError("must be a finite number" + (", not NaN" if value != value else ""))
    else:
        number, label = float(value), ""
    if not label:
        if not unit.systems[0].label:
            return number, unit.systems[0].factor, 0.0
        raise ValueError(
            f'{number:.12g} has no unit; write it as "{number:.12g} {unit.systems[0].label}" if that is meant'
        )
    factor, offset = conversion(label, unit)
    if not math.isfinite(number * factor):
        raise ValueError(f"{quoted(value)} is not a finite number")
    return number, factor, offset


def parse_quantity(value: object, unit: Unit) -> float:
    """The SI value of what a study gives for a key of this kind."""
    number, factor, offset = _parts(value, unit)
    if not unit.si and factor < 1.0:
        return number / round(1.0 / factor, 6)  # so that 70 % is exactly 0.7
    return number * factor + offset


def parse_difference(value: object, unit: Unit) -> float:
    """The SI value of a step between two quantities: 10 °C is 10 K."""
    number, factor, _ = _parts(value, unit)
    return number * factor
