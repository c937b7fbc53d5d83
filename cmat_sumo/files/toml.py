"""Reads TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

from cmat_sumo.errors import InputError
from cmat_sumo.files.text import read_text

_CURE = (
    "Write one `key = value` a line, text in straight quotes ('single' ones round a Windows "
    "path), numbers with a decimal point, and true or false in lower case."
)


def read_toml(path: Path, newest: int) -> dict[str, Any]:
    """The keys of a TOML file, without its optional `format_version`."""
    # Text pasted from a web page has no-break spaces round its keys.
    text = re.sub(r"(?m)^[\w\- \u00a0]*=?[ \u00a0]*", _plain_spaces, read_text(path))
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise InputError(path, f"it is not valid TOML: {error}", _CURE) from None
    if (version := table.pop("format_version", 1)) not in range(1, newest + 1):
        cause = f"it has format_version {version!r}, and this release reads {newest}"
        cure = "Upgrade cmat_sumo." if type(version) is int else "Give a number without quotes."
        raise InputError(path, cause, cure)
    return table


def _plain_spaces(match: re.Match[str]) -> str:
    return match[0].replace("\u00a0", " ")
