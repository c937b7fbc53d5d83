"""Writes files so that each is whole or absent."""

import json
import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from cmat_sumo.errors import InputError, OutputError


def json_text(data: Mapping[str, Any], version: int) -> str:
    """A JSON document that starts with its `format_version`."""
    document = {"format_version": version, **data}
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def check_writable(folder: Path) -> None:
    """Refuse, before any work is done, a folder that results could not be written to."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
    cure = "Choose another folder with --out."
    if not existing.is_dir():
        raise InputError(existing, "it is a file, not a folder", cure)
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(existing, "results cannot be written there", cure)


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write files by name. None replaces an older one until all are safely on the disk.

    They appear in the order given, so the last can stand for the whole set.
    """
    staged: dict[Path, Path] = {}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            draft = folder / f".{name}.{secrets.token_hex(4)}.tmp"
            staged[draft] = folder / name
            with draft.open("xb") as file:
                file.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
        for draft, target in staged.items():
            draft.replace(target)
    except OSError as error:
        raise OutputError(
            f"{folder}: results cannot be written ({error.strerror})\n"
            "Make room, or choose another folder with --out."
        ) from None
    finally:
        for draft in staged:
            with suppress(OSError):
                draft.unlink()
