"""TOML as it is typed and pasted: what has one meaning is mended, and the rest is explained."""

import re
import tomllib
from typing import Any

from stackopt.results._errors import InputError
from stackopt.studies._reading.numbers import quoted

MOST_DEPTH = 12  # of brackets, and of the parts of a dotted key
MOST_KEYS = 200  # of one section or row
TABLE_FILE = re.compile(r"(.*\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods))(?:#(.+))?", re.IGNORECASE)

_PIECES = re.compile(  # a string that is left open runs to the end of its line, or of the file
    r'''(?P<long>"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?|\'\'\'(?:[^']|'(?!''))*+(?:'{3,5})?)'''
    r"""|(?P<basic>"(?:[^"\\\n]|\\[^\n])*+"?)|(?P<literal>'[^'\n]*+'?)|(?P<comment>#[^\n]*)"""
    r"""|(?P<curly>[“„”][^“”"\n]*+[”“"]|‘[^‘’'\n]*+’)|(?P<space>[\xa0\u2000-\u200b\u202f\u3000])""",
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w\"-]++[ \t]*+){{{MOST_DEPTH}}}")
_COMMA_LIST = re.compile(r"=\s*+\[\s*+((?:-?\d++(?:,\d++)?+(?:[,;]\s++|\s*+(?=\]))){2,})\]")
_HINTS = (
    (r"=\s*[-+]?\d+,\d+\s*(#|$|[,}])", 'a plain number takes a decimal point, or quotes: 0.6 or "0,6"'),
    (r"=\s*[-+]?\.\d", "a plain number needs a digit before its point: 0.6"),
    (r'\d\s*""', """write inches as in, or put the value in single quotes: '#8 @ 6"'"""),
    (r"=\s*(True|TRUE|False|FALSE)\b", "true and false are in lower case"),
    (r'"[^"]*\\', "inside double quotes, type a backslash twice, or use /"),
    (r"=\s*(?!true\b|false\b)([^\W\d]|#|[-+]?[\d.,]+\s*[^\s\d.,#}\]eE_])", 'quantities and text go in quotes: "120 m"'),
)


def _mended(piece: re.Match[str]) -> str:
    text = piece[0]
    if piece["space"]:
        return " "
    if piece["curly"]:
        return '"' + text[1:-1].replace("\\", "/").replace('"', '\\"') + '"'
    if piece["basic"] and "\\" in text and TABLE_FILE.fullmatch(text[1:-1][-300:]):
        before = piece.string[max(piece.start() - 30, 0) : piece.start()]
        if not re.search(r"\b(name|notes|title)\s*=\s*$", before):  # a Windows path, in which \t is not a tab
            return re.sub(r"\\\\|\\(?!u[0-9a-fA-F]{4})", "/", text)
    return text


def _masked(piece: re.Match[str]) -> str:
    return "" if piece["comment"] else '""' + "\n" * piece[0].count("\n")


def _refuse_deep(bare: str, source: str) -> None:
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > MOST_DEPTH:
            break
    if depth > MOST_DEPTH or _DEEP_KEY.search(bare):
        raise InputError(f"{source}: nests more than {MOST_DEPTH} levels deep, which is the limit")


def _refuse_wide(document: dict[str, Any], source: str) -> None:
    nodes: list[Any] = [document]
    while nodes:
        if isinstance(node := nodes.pop(), dict) and len(node) > MOST_KEYS:
            raise InputError(f"{source}: has a section with more than {MOST_KEYS} keys, which is the limit")
        nodes += [item for item in (node.values() if isinstance(node, dict) else node) if isinstance(item, dict | list)]


def _explained(error: ValueError, text: str) -> str:
    place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
    if not place:
        return f"is not valid TOML: {str(error)[:200]}"
    line = text.split("\n")[int(place[2]) - 1].strip()
    if re.search("overwrite|twice", place[1]):
        return f"line {place[2]}: is not valid TOML: {quoted(line)} repeats a key or a section"
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line[:500])), place[1][:200])
    return f"line {place[2]}: is not valid TOML: {line[:100] if line.isprintable() else quoted(line)}: {hint}"


def _syntax_errors(first: ValueError, text: str) -> list[str]:
    """The first error, and each later line that holds a whole key and value and is wrong by itself."""
    errors = [_explained(first, text)]
    if not (place := re.search(r"at line (\d+)", str(first))) or '"""' in text or "'''" in text:
        return errors
    for number, line in enumerate(text.split("\n")[:2000], 1):
        if number > int(place[1]) and re.match(r"\s*[\w.]+\s*=\s*[^\[{\s]", line) and len(errors) < 20:
            try:
                tomllib.loads(line + "\n")
            except ValueError as error:
                errors.append(_explained(error, line).replace("line 1:", f"line {number}:", 1))
    return errors


def parse_document(text: str, source: str) -> dict[str, Any]:
    text = _PIECES.sub(_mended, text)
    bare = _PIECES.sub(_masked, text)
    _refuse_deep(bare, source)
    for found in _COMMA_LIST.finditer(bare):
        if re.search(r"\d,\d", found[1]):  # valid TOML, and twice as many numbers as were meant
            line = bare.count("\n", 0, found.start()) + 1
            raise InputError(
                f"{source}: line {line}: the list {quoted(found[1])} is ambiguous; "
                "use decimal points, and a space after each comma between numbers"
            )
    try:
        document = tomllib.loads(text + "\n")
    except ValueError as error:
        raise InputError(f"{source}: {message}" for message in _syntax_errors(error, text + "\n")) from None
    _refuse_wide(document, source)
    return document
