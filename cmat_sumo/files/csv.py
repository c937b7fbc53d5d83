"""CSV whose text cells cannot act as spreadsheet formulas, and still read back whole."""

import csv
import io
from collections.abc import Collection, Hashable, Iterable, Sequence
from os import PathLike
from typing import TYPE_CHECKING

from cmat_sumo.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

# The apostrophe is guarded too, so that removing one always gives back the original.
_GUARDED = ("=", "+", "-", "@", "'")
_USE_ORIGINAL = "Give the file as cmat_sumo wrote it, or read your edited copy with pandas."


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate."""
    return "'" + text if text.startswith(_GUARDED) or text[:1].isspace() else text


def unguard(text: str) -> str:
    return text.removeprefix("'")


def csv_text(columns: Sequence[str], rows: Iterable[Sequence[object]], version: int) -> str:
    """A table with guarded text, empty cells for None, and a last column `format_version`."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*map(guard, columns), "format_version"])
    writer.writerows(
        [*(guard(cell) if isinstance(cell, str) else cell for cell in row), version] for row in rows
    )
    return text.getvalue()


def read_csv(
    path: str | PathLike[str], text_columns: Collection[str], latest_version: int
) -> "pd.DataFrame":
    """A table that `csv_text` wrote. In `text_columns`, ids such as `007` and `NA` stay text."""
    import pandas as pd

    types: dict[Hashable, type] = dict.fromkeys(text_columns, str)
    try:
        table = pd.read_csv(path, dtype=types, keep_default_na=False, na_values=[""])
    except (pd.errors.ParserError, pd.errors.EmptyDataError, UnicodeDecodeError):
        raise InputError(path, "it is no table with commas in UTF-8", _USE_ORIGINAL) from None
    if "format_version" not in table:
        cause = "its first line has no column format_version after a comma"
        raise InputError(path, cause, _USE_ORIGINAL)
    table = table.dropna(how="all").reset_index(drop=True)
    versions = pd.to_numeric(table["format_version"], errors="coerce")
    if versions.isna().any():
        cause = f"row {versions.isna().argmax() + 1} has no format_version, so it was added or cut"
        raise InputError(path, cause, _USE_ORIGINAL)
    if (versions > latest_version).any():
        cause = f"it has format version {versions.max():g}, and this release reads {latest_version}"
        raise InputError(path, cause, "Upgrade cmat_sumo.")
    for name in table.columns.intersection(list(text_columns)):
        table[name] = table[name].str.removeprefix("'")
    return table.drop(columns="format_version")
