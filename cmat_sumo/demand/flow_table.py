"""Reads a `from,to,veh_per_hour` table as people and spreadsheets save it."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from cmat_sumo.errors import InputError
from cmat_sumo.files.text import read_text

COLUMNS = ("from", "to", "veh_per_hour")
MAX_FLOW = 100_000
MAX_ROWS = 100_000

# Nobody who writes 83.333 means thousands.
_LARGEST_LIKELY_FLOW = 20_000
_DELIMITERS = ",;\t|"
_SPELLINGS = {"vehperhour": "veh_per_hour", "vehsperhour": "veh_per_hour", "vehh": "veh_per_hour"}
_MAX_TITLE_LINES = 50
_INVISIBLE = " \t\n\u00a0\u200b\u202f\ufeff"
_GROUP_OR_FRACTION = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DIGITS = re.compile(r"\d+(\.\d+)?")
_SPLIT_NUMBER = re.compile(rf"\d+,{_DIGITS.pattern}")
_THOUSANDS = re.compile(r"[1-9]\d?,\d{3}(\.\d+)?")


class Row(NamedTuple):
    """A line of the table."""

    line: int
    origin: str
    destination: str
    flow: float


def read_table(path: Path) -> list[Row]:
    """The rows under the header, with ids as text."""
    lines = read_text(path).split("\n")
    header, delimiter, names = _find_header(path, lines)
    reader = csv.reader(
        io.StringIO("\n".join(lines[header + 1 :])), delimiter=delimiter, skipinitialspace=True
    )
    found: list[tuple[int, list[str]]] = []
    next_cells: list[str] = []
    try:
        for raw in reader:
            cells = [cell.strip(_INVISIBLE) for cell in raw]
            # SUMO ids may hold a '#', but a comment has no flow.
            comment = cells and cells[0].startswith("#") and not cells[-1][-1:].isdigit()
            if any(cells) and not comment and _names(cells) != names:
                line = header + 1 + reader.line_num
                found.append((line, _wanted_cells(path, line, names, cells)))
                next_cells.append("".join(cells[names.index(COLUMNS[2]) + 1 :][:1]))
            if len(found) > MAX_ROWS:
                cure = "Give one row for each pair of edges."
                raise InputError(path, f"it has more than {MAX_ROWS} rows", cure)
    except csv.Error as error:
        cause = f"line {header + 1 + reader.line_num} is not CSV ({error})"
        raise InputError(path, cause, "Check its quotes.") from None
    if delimiter == "," and _column_after_flow(names) not in COLUMNS:
        _check_split_numbers(path, [(line, cells[2]) for line, cells in found], next_cells)
    mark = _decimal_mark([cells[2] for _, cells in found])
    return [
        Row(line, origin, destination, _flow(path, line, flow, mark))
        for line, (origin, destination, flow) in found
    ]


def _names(cells: list[str]) -> list[str]:
    letters = (re.sub(r"[\W_]", "", cell).lower() for cell in cells)
    return [_SPELLINGS.get(name, name) for name in letters]


def _find_header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    for index, line in enumerate(lines[:_MAX_TITLE_LINES]):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))
            names = _names(cells)
            if all(column in names for column in COLUMNS):
                if twice := [column for column in COLUMNS if names.count(column) > 1]:
                    raise InputError(path, f"it has two columns {twice[0]}", "Remove one.")
                return index, delimiter, names
    cure = f"Put the line {','.join(COLUMNS)} above the flows."
    raise InputError(path, "it has no header with from, to and veh_per_hour", cure)


def _wanted_cells(path: Path, line: int, names: list[str], cells: list[str]) -> list[str]:
    named = max(index for index, name in enumerate(names) if name) + 1
    if any(cells[named:]):
        cure = "Write numbers without commas, or put them in quotes."
        raise InputError(path, f"line {line} has more cells than the header", cure)
    by_name = dict(zip(names, cells, strict=False))
    for column in COLUMNS:
        if not by_name.get(column):
            cure = "Give each row two edge ids and a flow, which may be 0."
            raise InputError(path, f"line {line} has nothing under {column}", cure)
    return [by_name[column] for column in COLUMNS]


def _column_after_flow(names: list[str]) -> str:
    return "".join(names[names.index(COLUMNS[2]) + 1 :][:1])


def _check_split_numbers(path: Path, flows: list[tuple[int, str]], next_cells: list[str]) -> None:
    """A comma in a number would move its end into the next column, if that has no numbers."""
    joined = [
        (line, f"{flow},{rest}") for (line, flow), rest in zip(flows, next_cells, strict=True)
    ]
    is_numeric = all(_DIGITS.fullmatch(cell) for cell in next_cells)
    if is_numeric and not all(_THOUSANDS.fullmatch(text) for _, text in joined):
        return
    for line, text in joined:
        if _SPLIT_NUMBER.fullmatch(text):
            whole, rest = text.split(",")
            cause = f"line {line}: {text} may be one number or two cells"
            cure = f"Write the flow without a comma, or as {whole}.0 if {rest} is the next cell."
            raise InputError(path, cause, cure)


def _decimal_mark(numbers: list[str]) -> str | None:
    """The mark that the table's own numbers show, for reading one such as 1.200."""
    shown = {
        match[1]
        for number in numbers
        if not _GROUP_OR_FRACTION.fullmatch(number) and (match := re.search(r"([.,])\d*$", number))
    }
    return shown.pop() if len(shown) == 1 else None


def _flow(path: Path, line: int, text: str, mark: str | None) -> float:
    digits = re.sub(r"(?<=\d)[\s'\u2019](?=\d{3})", "", text.replace("\u2212", "-"))
    if not _GROUP_OR_FRACTION.fullmatch(text):
        mark = "," if digits.rfind(",") > digits.rfind(".") else "."
    elif mark is None and "." in text and float(text) * 1000 > _LARGEST_LIKELY_FLOW:
        mark = "."
    elif mark not in (".", ","):
        whole, rest = re.split("[.,]", text)
        cause = f"line {line}: {text} may mean {whole}{rest} or {whole} and a fraction"
        raise InputError(path, cause, f"Write {whole}{rest}, or {text}0 for the fraction.")
    grouping = "." if mark == "," else ","
    digits = re.sub(rf"(?<=\d)[{grouping}](?=\d{{3}}(\D|$))", "", digits)
    try:
        flow = float(digits.replace(",", "."))
    except ValueError:
        cause = f"line {line}: the flow {text!r} is not a number"
        raise InputError(path, cause, "Give vehicles an hour as a plain number.") from None
    if not 0 <= flow <= MAX_FLOW:
        cause = f"line {line}: the flow {text} is {'negative' if flow < 0 else 'out of range'}"
        raise InputError(path, cause, f"Give 0 to {MAX_FLOW} vehicles an hour.")
    return flow
