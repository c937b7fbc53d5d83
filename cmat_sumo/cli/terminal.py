"""Plain text for the terminal. Ids from the user's files never act as markup or escape codes."""

import re
import sys
from collections.abc import Iterable, Sequence
from enum import IntEnum
from textwrap import shorten

import click

from cmat_sumo.wording import counted as counted

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Exit(IntEnum):
    """The command's exit status."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    UNSAFE = 3


_LONGEST_NOTICE = 800  # characters; in a district, one can name thousands of edges


def say(text: str = "") -> None:
    click.echo(_printable(text, sys.stdout.encoding))


def complain(text: str) -> None:
    click.echo(_printable(text, sys.stderr.encoding), err=True)


def notice(text: str) -> None:
    if len(text) > _LONGEST_NOTICE:
        text = shorten(text, _LONGEST_NOTICE, placeholder=" … The results have the whole note.")
    complain(f"Note: {text}")


def say_table(rows: Iterable[Sequence[object]], indent: str = "  ") -> None:
    """Rows in columns that line up."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say(indent + "  ".join(map(str.ljust, row, widths)).rstrip())


def _printable(text: str, encoding: str | None) -> str:
    text = _CONTROL_CHARACTERS.sub(lambda match: repr(match[0])[1:-1], text)
    encoding = encoding or "utf-8"
    return text.encode(encoding, errors="backslashreplace").decode(encoding)
