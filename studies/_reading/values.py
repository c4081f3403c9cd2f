"""One value of a study, read against its key: the right kind, and a plausible size."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import TypeVar

from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import FORCE, GRAVITY, LEVEL, NUMBER
from stackopt.studies._reading.numbers import ambiguity, doubtful_mark, leading_figure, plain, quoted
from stackopt.studies._reading.quantities import conversion, parse_quantity, split_quantity

MOST_TEXT = 20_000  # characters
FLAGS = {
    **dict.fromkeys(("true", "yes", "verdadero", "sí", "si"), True),
    **dict.fromkeys(("false", "no", "falso"), False),
}

_SLIPS = {  # units that are typed for one another
    "m": ("mm", "cm", "m", "in", "ft"),
    "Pa": ("MPa", "kPa", "GPa", "psi", "ksi", "kgf/cm^2"),
    "N": ("kN", "kgf"),
    "N/m^3": ("kN/m^3", "kg/m^3", "pcf"),
    "m/s": ("km/h", "mph", "m/s"),
    "K": ("degC", "degF"),
}
_Choice = TypeVar("_Choice")


def folded(word: object) -> str:
    """A name without what people vary: its letter case, and spaces or hyphens for underscores."""
    return re.sub(r"[ _-]+", "_", plain(str(word)).lower())


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one is most likely meant for."""
    typed, words = folded(word[:80]), {folded(name): name for name in known}
    close = get_close_matches(typed, words, n=1) or [name for name in words if len(typed) > 2 and typed in name]
    return words[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a word that is not among the known ones."""
    words = list(known)
    close = closest(word, words)
    return f'Did you mean "{close}"?' if close else f"It can be: {', '.join(words)}."


def in_range(value: float, key: Key) -> bool:
    slack = 1e-9 * abs(value)
    return (key.low is None or value >= key.low - slack) and (key.high is None or value <= key.high + slack)


def is_plausible(text: str, key: Key) -> bool:
    try:
        return in_range(parse_quantity(text, key.unit or NUMBER), key)
    except ValueError:
        return False


def as_thousands(text: str) -> str:
    """What a quantity such as "4.200 kg/cm2" is if its point groups thousands; empty if it cannot."""
    figure, label = leading_figure(plain(text))
    return f"{figure.replace('.', '')} {label}".strip() if doubtful_mark(figure) == "." else ""


def refuse_doubtful_weight(typed: object, key: Key) -> None:
    """A weight such as "12.500 kg" would be given to the gram. Its point is more likely to group thousands."""
    weight = str(typed) if key.unit is FORCE else ""
    if weight and as_thousands(weight) and conversion(split_quantity(weight)[1], FORCE)[0] <= GRAVITY:
        raise ValueError(ambiguity(leading_figure(plain(weight))[0]))


def _meanings(typed: str, key: Key) -> Iterator[str]:
    """What an implausible value may have been meant as, the likeliest first."""
    unit, number = key.unit or NUMBER, split_quantity(typed)[0]
    yield as_thousands(typed)
    for label in (unit.systems[0].label, *_SLIPS.get(unit.si, ()), *(shown.label for shown in unit.systems)):
        yield f"{number:g} {label}"


def _implausible(typed: str, key: Key, whole: bool) -> str:
    unit, (number, label) = key.unit or NUMBER, split_quantity(typed)
    if key.low is None or key.high is None:
        span = f"from {unit.text(key.low)}" if key.high is None else f"up to {unit.text(key.high)}"
    else:
        span = f"{unit.text(key.low)} to {unit.text(key.high)}"
    message = f"{plain(typed)} is outside the plausible range, {span}."
    if unit == NUMBER and not label and not whole and in_range(number / 100.0, key):
        return f"{message} If you meant {number:g} %, enter {number / 100:g}."
    likely = next((guess for guess in _meanings(typed, key) if label and is_plausible(guess, key)), None)
    return f'{message} Did you mean "{likely.strip()}"?' if likely else message


def is_share(typed: object, key: Key) -> bool:
    """Whether it is a level that is given as a share of the height."""
    return key.unit is LEVEL and isinstance(typed, str) and "%" in typed


def read_number(typed: object, key: Key, height: float | None = None, *, whole: bool = False) -> float:
    """The SI value. A level may be a share of the height [m], where that is given."""
    if is_share(typed, key):
        share = parse_quantity(typed, NUMBER)
        if not 0.0 <= share <= 1.0:
            raise ValueError(f"{quoted(typed)} is not between the base, 0 %, and the top, 100 %")
        if height is None:
            raise ValueError(f"{quoted(typed)} must be a length here, not a share of the height")
        return share * height
    value = parse_quantity(typed, key.unit or NUMBER)
    if not in_range(value, key):
        raise ValueError(_implausible(str(typed), key, whole))
    refuse_doubtful_weight(typed, key)
    return value


def read_whole(typed: object, key: Key) -> int:
    value = read_number(typed, key, whole=True)
    if not value.is_integer():
        raise ValueError(f"must be a whole number; got {typed}")
    return int(value)


def read_choice(typed: object, choices: Iterable[_Choice]) -> _Choice:
    """One of the choices, in any letter case."""
    listed = list(choices)
    if isinstance(typed, str | int):
        for same in (str, folded):
            for choice in listed:
                if same(choice) == same(typed):
                    return choice
    raise ValueError(f"{quoted(typed)} is not known. {suggestion(str(typed), map(str, listed))}")


def read_flag(typed: object) -> bool:
    if isinstance(typed, bool):
        return typed
    if isinstance(typed, str) and folded(typed) in FLAGS:
        return FLAGS[folded(typed)]
    raise ValueError(f"must be true or false; got {quoted(typed)}")


def read_text(typed: object) -> str:
    if not isinstance(typed, str):
        raise ValueError("must be text, in quotes")
    if len(typed) > MOST_TEXT:
        raise ValueError(f"is longer than {MOST_TEXT} characters, which is the limit")
    if re.search("[\0-\x08\x0e-\x1f\x7f\ud800-\udfff]", typed):
        raise ValueError("holds a character that is not text; inside double quotes, type a backslash twice")
    return typed.replace("\xa0", " ")
