"""Numbers as people write them: a decimal point or comma, and thousands in groups."""

import re

MOST_CHARACTERS = 200  # of a quantity or of bars

_SPELLINGS = str.maketrans(
    {
        **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad", ""),
        **dict.fromkeys("−–‐‑", "-"),
        **dict.fromkeys("′’‘´", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("º˚", "°"),
        **dict.fromkeys("·⋅•∙", "*"),
        **dict.fromkeys("µμ", "u"),
        **{mark: f"^{power}" for power, mark in enumerate("¹²³⁴⁵⁶", 1)},
        **{mark: f" {part}" for mark, part in zip("½¼¾⅛⅜⅝⅞", "1/2 1/4 3/4 1/8 3/8 5/8 7/8".split(), strict=True)},  # noqa: SIM905
        "⁻": "^-",
        "⁄": "/",
        "×": "x",
        "℃": "°C",
        "℉": "°F",
        "\u212a": "K",
    }
)
FIGURE = r"(?:[0-9]+(?:[.,][0-9]+| [0-9]{3}(?![0-9/]))*\.?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
_LEADING = re.compile(rf"((?:[-+] ?)?{FIGURE}) ?(.*)")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FORMS = (  # each with the mark of its decimals and that of its groups
    (re.compile(r"[0-9]*\.?[0-9]*"), ".", " "),
    (re.compile(r"[0-9]*,[0-9]+"), ",", " "),
    (re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?"), ".", ","),
    (re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?"), ",", "."),
    (re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?:\.[0-9]+)?"), ".", " "),
    (re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+,[0-9]+"), ",", " "),
)


def plain(text: str) -> str:
    """The text without the typography of a word processor: one kind of space, dash, prime and power."""
    return " ".join(text.translate(_SPELLINGS).replace("^-^", "^-").replace("''", '"').split())


def quoted(value: object) -> str:
    """What was typed, for a message: in quotes, on one line, and not too long."""
    text = "".join(mark if mark.isprintable() else " " for mark in str(value)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def leading_figure(text: str) -> tuple[str, str]:
    """The figure that plain text starts with, empty if there is none, and the rest."""
    match = _LEADING.fullmatch(text) if len(text) <= MOST_CHARACTERS else None
    return (match[1], match[2]) if match else ("", text)


def doubtful_mark(figure: str) -> str:
    """The mark of a figure such as 1,250 or 1.250, which may be of decimals or of thousands. Else empty."""
    match = _EITHER_WAY.fullmatch(figure.replace(" ", ""))
    return match[1] if match and not re.search("[0-9] ", figure) else ""


def ambiguity(figure: str) -> str:
    """The message for a figure with a doubtful mark."""
    whole, decimals = re.split("[.,]", figure)
    fraction = decimals.rstrip("0")
    small = f"{whole}.{fraction}{'0' * (len(fraction) == 3)}".rstrip(".")
    return f"{figure} is ambiguous: write {whole}{decimals} if the mark groups thousands, or else {small}"


def _form(figure: str) -> tuple[str, str]:
    """The figure as Python writes it, and the mark of decimals that it uses or implies."""
    sign, digits, exponent = re.split(r"(?<![eE0-9])(?<![eE][-+])([0-9.,][0-9., ]*)", figure, maxsplit=1)
    for pattern, mark, grouping in _FORMS:
        if pattern.fullmatch(digits):
            number = sign.strip() + digits.replace(grouping, "").replace(mark, ".") + exponent
            return number, mark if "." in digits or "," in digits else ""
    raise ValueError(f"{quoted(figure)} is not a number; check its points, commas and spaces")


def decimal_mark(figure: str) -> str:
    """The mark of decimals of whoever wrote this figure; empty where the figure does not tell."""
    try:
        return _form(figure)[1] if figure and not doubtful_mark(figure) else ""
    except ValueError:
        return ""


def with_point(figure: str, *, decimal_comma: bool = False) -> str:
    """The figure with a decimal point and no groups. 1,250 is refused unless commas are known to mark decimals."""
    if not decimal_comma and doubtful_mark(figure) == ",":
        raise ValueError(ambiguity(figure))
    return _form(figure)[0]
