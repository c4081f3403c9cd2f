"""A quantity as text: a number and a unit, never an expression."""

import math
import re
from functools import cache, lru_cache
from typing import Any

from stackopt.evaluators._core.units import GRADIENT, GRAVITY, NUMBER, TEMPERATURE, UNIT_WEIGHT, Unit

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_UNIT = re.compile(r"(?:[A-Za-z_]+(?:\^-?\d)?|[*/() ])+")


@cache
def _registry() -> Any:
    import pint  # slow to import

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    for definition in ("tonf = 1000 kgf = tf", "psf = lbf/ft^2", "pcf = lbf/ft^3", "ksf = 1000 psf"):
        registry.define(definition)
    return registry


@lru_cache(maxsize=1024)
def _conversion(label: str, unit: Unit) -> tuple[float, float]:
    """The factor and the offset from a typed unit to SI."""
    for shown in unit.systems:
        if label == shown.label:
            return shown.factor, shown.offset
    if len(label) > 60 or not _UNIT.fullmatch(label):
        raise ValueError(f'"{label}" is not a unit; a quantity is one number and its unit')
    registry = _registry()
    try:
        typed = registry.parse_units(f"1 {label}" if label.startswith("/") else label)
    except Exception:  # pint raises many kinds for text that it cannot read
        raise ValueError(f'"{label}" is not a unit that stackopt knows') from None
    if unit is UNIT_WEIGHT and typed.is_compatible_with("kg/m^3"):
        return GRAVITY * registry.Quantity(1.0, typed).m_as("kg/m^3"), 0.0
    if not typed.is_compatible_with(unit.si):
        raise ValueError(f'"{label}" is not a unit of {unit.name}, such as {unit.systems[0].label}')
    zero, one = (registry.Quantity(number, typed).m_as(unit.si) for number in (0.0, 1.0))
    if unit is TEMPERATURE and "delta" in label:
        raise ValueError(f'"{label}" is a temperature difference, not a temperature')
    return one - zero, 0.0 if unit is GRADIENT else zero


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit's label."""
    if not (match := _QUANTITY.fullmatch(text.strip())) or not math.isfinite(number := float(match[1])):
        raise ValueError(f'"{text}" is not a number with a unit')
    return number, match[2]


def parse_quantity(value: object, unit: Unit) -> float:
    """The SI value of what a study gives for a key of this kind."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError(
            "must be a number" if unit is NUMBER else f'must be a quantity, such as "1 {unit.systems[0].label}"'
        )
    number, label = split_quantity(str(value))
    if unit is NUMBER:
        if label not in ("", "%"):
            raise ValueError(f'is a plain number, with no unit; got "{value}"')
        return number / 100.0 if label else number
    if not label:
        raise ValueError(f'{value} has no unit; write it as "{value} {unit.systems[0].label}" if that is meant')
    factor, offset = _conversion(label, unit)
    return number * factor + offset
