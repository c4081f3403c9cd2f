"""Bars as text: "25 mm @ 150 mm", "Ø16 @ 20 cm", '#8 @ 6"', "134 x #8", several joined by +, or "none"."""

import re
from functools import lru_cache

from stackopt.evaluators._core.bars import US_SIZES, BarGroup, Bars, BarSize, metric_size
from stackopt.evaluators._core.units import SIZE
from stackopt.studies._reading.numbers import MOST_CHARACTERS, plain, quoted
from stackopt.studies._reading.quantities import parse_quantity, split_quantity

_FORMS = 'write bars as "25 mm @ 150 mm", "Ø16 @ 20 cm", "#8 @ 6 in" or "134 x #8"'
_DIAMETER_SIGNS = str.maketrans(dict.fromkeys("ø⌀∅φϕΦф", "Ø"))
_NUMBER_SIGN = re.compile(r"(?:\bno\.?|\bn ?°|№) ?(?=[0-9])", re.IGNORECASE)
_AT = re.compile(r" ?@ ?| ?c/ ?(?=[0-9.,])| (?:at|a|cada) ", re.IGNORECASE)
_CENTRES = re.compile(r" ?(?:\bo\.? ?c\.?|\bc/c|\bc\.c\.|\bcrs\.?|\bctrs\.?)$", re.IGNORECASE)
_COUNTED = re.compile(r"([0-9]{1,5}) ?(?:[xX] ?(.+)|-? ?([#Ø].+))")


def _size(text: str, millimetres: bool) -> BarSize:
    """A bare number is in millimetres after Ø, or where the spacing is."""
    if number := re.fullmatch(r"Ø? ?# ?([0-9]{1,2})", text):
        if int(number[1]) not in US_SIZES:
            raise ValueError(f"there is no bar #{number[1]}; the sizes are #3 to #11, #14 and #18")
        return US_SIZES[int(number[1])]
    bare = text.strip("Ø ")
    if not re.match(r"[0-9.,]", bare) or re.search("[#Øx]", bare):
        raise ValueError(f"{quoted(text)} is not one bar size; {_FORMS}")
    if not split_quantity(bare)[1]:
        if not millimetres and bare == text:
            raise ValueError(f'the bar size {text} has no unit; write "{text} mm" or "#{text}"')
        bare += " mm"
    diameter = parse_quantity(bare, SIZE)
    if not 0.004 <= diameter <= 0.06:
        raise ValueError(f"{quoted(text)} is not the diameter of a bar, which is 4 mm to 60 mm")
    return metric_size(diameter)


def _group(text: str) -> BarGroup:
    size, *rest = _AT.split(_CENTRES.sub("", text), maxsplit=1)
    if not rest:
        counted = _COUNTED.fullmatch(text)
        if not counted or not int(counted[1]):
            raise ValueError(f"{quoted(text)} has no spacing or count; {_FORMS}")
        return BarGroup(_size(counted[2] or counted[3], False), count=int(counted[1]))
    if not rest[0]:
        raise ValueError(f"{quoted(text)} has no spacing; {_FORMS}")
    spacing = round(parse_quantity(rest[0], SIZE), 9)
    group = BarGroup(_size(size, rest[0].lower().endswith("mm")), spacing)
    if not group.size.diameter < spacing <= 2.0:
        raise ValueError(f"{quoted(rest[0])} is not a spacing of these bars, which is from their diameter to 2 m")
    return group


@lru_cache(maxsize=4096)
def _bars(text: str) -> Bars:
    text = _NUMBER_SIGN.sub("#", plain(text).translate(_DIAMETER_SIGNS))
    if text.lower() == "none":
        return Bars()
    return Bars(tuple(_group(part.strip()) for part in text.split("+")))


def parse_bars(value: object) -> Bars:
    if not isinstance(value, str) or len(value) > MOST_CHARACTERS:
        raise ValueError(_FORMS)
    return _bars(value)
