"""The finished runs in a batch's folder."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from cmat_sumo.errors import InputError
from cmat_sumo.experiments.batch.job import RunFiles
from cmat_sumo.files.atomic import check_writable, json_text, write_files
from cmat_sumo.files.versions import BATCH_RECEIPT_VERSION
from cmat_sumo.results.summary_file import upgraded

RUNS = "runs"
_RECEIPT = "finished.json"


class Store:
    """A run is finished once its receipt, which is written last, agrees with its files."""

    def __init__(self, folder: Path) -> None:
        self._runs = folder / RUNS

    def summary(self, key: str) -> dict[str, Any] | None:
        """The run's summary, if it is finished."""
        folder = self._runs / key
        try:
            sizes = json.loads((folder / _RECEIPT).read_bytes())["sizes"]
            if any((folder / name).stat().st_size != size for name, size in sizes.items()):
                return None
            return upgraded(json.loads((folder / "summary.json").read_bytes()))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None

    def save(self, key: str, files: RunFiles) -> None:
        folder = self._runs / key
        shutil.rmtree(folder, ignore_errors=True)
        for name, content in files.items():
            write_files((folder / name).parent, {Path(name).name: content})
        sizes = {name: len(content) for name, content in files.items()}
        write_files(folder, {_RECEIPT: json_text({"sizes": sizes}, BATCH_RECEIPT_VERSION)})


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """The store, for one batch at a time. The system frees the lock however that batch ends."""
    check_writable(folder)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock").acquire(blocking=False)
    except Timeout:
        cure = "Wait for it to end, or choose another folder with --out."
        raise InputError(folder, "another batch is running in this folder", cure) from None
    with lock:
        yield Store(folder)
