"""Bars as text: "25 mm @ 150 mm", "#8 @ 6 in", "134 x #8", several joined by +, or "none"."""

import re

from stackopt.evaluators._core.bars import US_SIZES, BarGroup, Bars, BarSize, metric_size
from stackopt.evaluators._core.units import SIZE
from stackopt.studies._reading.quantities import parse_quantity

_FORMS = 'write bars as "25 mm @ 150 mm", "#8 @ 6 in" or "134 x #8"'


def _size(text: str) -> BarSize:
    if number := re.fullmatch(r"#\s*(\d{1,2})", text):
        if int(number[1]) not in US_SIZES:
            raise ValueError(f"there is no bar {text}; the sizes are #3 to #11, #14 and #18")
        return US_SIZES[int(number[1])]
    diameter = parse_quantity(text, SIZE)
    if not 0.004 <= diameter <= 0.06:
        raise ValueError(f'"{text}" is not the diameter of a bar, which is 4 mm to 60 mm')
    return metric_size(diameter)


def _group(text: str) -> BarGroup:
    if counted := re.fullmatch(r"([1-9]\d{0,4})\s*x\s*([^@]+)", text):
        return BarGroup(_size(counted[2].strip()), count=int(counted[1]))
    size, at, spacing = text.partition("@")
    if not at:
        raise ValueError(f'"{text}" has no spacing or count; {_FORMS}')
    group = BarGroup(_size(size.strip()), round(parse_quantity(spacing, SIZE), 9))
    if not group.size.diameter < (group.spacing or 0.0) <= 2.0:
        raise ValueError(f'"{spacing.strip()}" is not a spacing of these bars, which is from their diameter to 2 m')
    return group


def parse_bars(value: object) -> Bars:
    if not isinstance(value, str):
        raise ValueError(_FORMS)
    if value.strip().lower() == "none":
        return Bars()
    return Bars(tuple(_group(part.strip()) for part in value.split("+")))
