"""Reads text files as editors and spreadsheets save them."""

import codecs
from pathlib import Path

from cmat_sumo.errors import InputError, unreadable

MAX_TEXT_BYTES = 64 * 2**20

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE_AS_TEXT = "Save it as plain text in UTF-8."


def read_text(path: Path) -> str:
    """A file's text, with `\\n` for every kind of line end.

    Bytes that are not Unicode are read as Windows-1252. That guess cannot go wrong unseen,
    because each id that is read must then be found in the network.
    """
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > MAX_TEXT_BYTES:
        cause = f"it is larger than {MAX_TEXT_BYTES // 2**20} MiB"
        raise InputError(path, cause, "Check that this is the file you meant.")
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        cause = f"it is cut off or is not valid {error.encoding}"
        raise InputError(path, cause, _SAVE_AS_TEXT) from None
    if "\0" in text or data.startswith(b"PK\x03\x04"):
        raise InputError(path, "it is not a text file", _SAVE_AS_TEXT)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data[1::2].count(0) > len(data) / 4:
        return data.decode("utf-16-le")
    if data[::2].count(0) > len(data) / 4:
        return data.decode("utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
