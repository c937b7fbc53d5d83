"""Reads text files as editors and spreadsheets save them."""

from math import inf
from pathlib import Path

from charset_normalizer import from_bytes

from cmat_sumo.errors import InputError, unreadable

MAX_TEXT_BYTES = 64 * 2**20

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]
_SAVE_AS_TEXT = "Save it as plain text in UTF-8."


def read_text(path: Path) -> str:
    """A file's text, with `\\n` for every kind of line end.

    The encoding is guessed. That cannot go wrong unseen, because each id that is read must then
    be found in the network.
    """
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > MAX_TEXT_BYTES:
        cause = f"it is larger than {MAX_TEXT_BYTES // 2**20} MiB"
        raise InputError(path, cause, "Check that this is the file you meant.")
    # Ids look like noise, so no reading is refused for that.
    found = from_bytes(data, cp_isolation=_ENCODINGS, threshold=inf).best()
    if found is None or "\0" in (text := str(found)) or data.startswith(b"PK\x03\x04"):
        raise InputError(path, "it is not a text file, or it is cut off", _SAVE_AS_TEXT)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")
