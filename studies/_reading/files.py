"""Bytes from a file and text from bytes, however it was saved, within the limits of what is read."""

import codecs
import re
import unicodedata
from pathlib import Path

from stackopt.results._errors import InputError

MOST_BYTES = 4_000_000  # of a study or a table

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(min(path.stat().st_size or MOST_BYTES, MOST_BYTES) + 1)  # a pipe has no size
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: is larger than {MOST_BYTES / 1e6:g} MB, which is the limit")
    return content


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return (encoding,)
    return ("utf-8", "cp1252")


def _windows_text(content: bytes) -> str:
    """Windows-1252, alone or pasted into UTF-8. Raises ValueError for what looks like another code page."""
    if re.search(b"[\xc2\xc3][\x80-\xbf]", content):
        mixed = content.decode("utf-8", "surrogateescape")
        return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252"), mixed)
    text = content.decode("cp1252")
    if any(len(set(run)) > 3 for run in re.findall("[\xa1-\xff]{4,}", text)):
        raise ValueError("no Western word has so many accents in a row")
    return text


def decode(content: bytes, source: str) -> str:
    """The text, with accents composed and each line ended by a line feed."""
    for encoding in _encodings(content):
        try:
            text = _windows_text(content) if encoding == "cp1252" else content.decode(encoding)
        except ValueError:
            continue
        if "\0" not in (text := text.rstrip("\x1a\0")):  # old programs end a file so
            return unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(f"{source}: is not text in UTF-8, UTF-16 or Windows-1252; save it again as UTF-8")
