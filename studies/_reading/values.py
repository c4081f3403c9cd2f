"""One value of a study, read against its key: the right kind, and a plausible size."""

from collections.abc import Iterable
from difflib import get_close_matches

from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import LEVEL, NUMBER, Unit
from stackopt.studies._reading.quantities import parse_quantity, split_quantity

_SLIPS = {
    "m": ("mm", "cm", "m", "in", "ft"),
    "Pa": ("MPa", "kPa", "GPa", "psi", "ksi", "kgf/cm^2"),
    "N": ("kN",),
    "N/m^3": ("kN/m^3", "kg/m^3", "pcf"),
    "m/s": ("km/h", "mph", "m/s"),
    "K": ("degC", "degF"),
}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a word that is not among the known ones."""
    words = list(known)
    close = get_close_matches(word.lower(), words, n=1) or [w for w in words if word.lower() in w][:1]
    return f'Did you mean "{close[0]}"?' if close else f"It can be: {', '.join(words)}."


def _in_range(value: float, key: Key) -> bool:
    slack = 1e-9 * abs(value)
    return (key.low is None or value >= key.low - slack) and (key.high is None or value <= key.high + slack)


def _likely(typed: object, unit: Unit, key: Key) -> str:
    number = split_quantity(str(typed))[0]
    if unit is NUMBER:
        return f" If you meant {number:g} %, enter {number / 100:g}." if _in_range(number / 100.0, key) else ""
    guesses = (f"{number:g} {label}" for label in _SLIPS.get(unit.si, ()))
    return next((f' Did you mean "{guess}"?' for guess in guesses if _in_range(parse_quantity(guess, unit), key)), "")


def read_number(typed: object, key: Key, height: float | None = None) -> float:
    """The SI value. A level may be a share of the height [m]."""
    unit = key.unit or NUMBER
    if unit is LEVEL and isinstance(typed, str) and typed.rstrip().endswith("%"):
        share = parse_quantity(typed, NUMBER)
        if not 0.0 <= share <= 1.0:
            raise ValueError(f'"{typed}" is not between the base, 0 %, and the top, 100 %')
        return share * (100.0 if height is None else height)  # with no usable height, that is reported instead
    value = parse_quantity(typed, unit)
    if not _in_range(value, key):
        span = f"{unit.text(key.low)} to {unit.text(key.high)}"
        raise ValueError(f"{typed} is outside the plausible range, {span}.{_likely(typed, unit, key)}")
    return value


def read_whole(typed: object, key: Key) -> int:
    value = read_number(typed, key)
    if not value.is_integer():
        raise ValueError(f"must be a whole number; got {typed}")
    return int(value)


def read_choice(typed: object, choices: Iterable[str]) -> str:
    """One of the choices, in any letter case."""
    known = {choice.lower(): choice for choice in choices}
    if not isinstance(typed, str) or typed.strip().lower() not in known:
        raise ValueError(f'"{typed}" is not known. {suggestion(str(typed), known.values())}')
    return known[typed.strip().lower()]
