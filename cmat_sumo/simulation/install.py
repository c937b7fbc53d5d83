"""Finds and calls SUMO's programs. The pip package comes first, so no SUMO_HOME is needed."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from cmat_sumo.errors import CmatError, InputError, SimulationError

OLDEST_SUMO = (1, 28)

_INSTALL = "Install it: pip install --upgrade " + " ".join(
    f'"{name}=={OLDEST_SUMO[0]}.{OLDEST_SUMO[1]}.*"'
    for name in ("eclipse-sumo", "libsumo", "traci")
)
_MAX_ERROR_LINES = 8


def sumo_home() -> Path | None:
    """The folder that holds SUMO's `bin` and `data`."""
    package = find_spec("sumo")
    folders = [*((package and package.submodule_search_locations) or ()), os.getenv("SUMO_HOME")]
    return next((Path(home) for home in folders if home and Path(home, "bin").is_dir()), None)


def program(name: str) -> str:
    """The path of one of SUMO's programs."""
    home = sumo_home()
    found = (home and shutil.which(name, path=home / "bin")) or shutil.which(name)
    if not found:
        raise InputError("SUMO", f"its program {name} is not installed", _INSTALL)
    return found


def sumo_variables() -> dict[str, str]:
    """The environment variables by which SUMO finds its schemas and map projections."""
    home = sumo_home()
    if home is None:
        return {}
    projections = home / "data" / "proj"
    names = ("PROJ_LIB", "PROJ_DATA") if projections.is_dir() else ()
    return {"SUMO_HOME": str(home), **dict.fromkeys(names, str(projections))}


def checked_version(banner: str) -> str:
    """The release that SUMO names in this text, unless it is too old."""
    match = re.search(r"SUMO\D*(\d+)[._](\d+)[._](\d+)", banner)
    if match is None or (int(match[1]), int(match[2])) < OLDEST_SUMO:
        found = ".".join(match.groups()) if match else "unknown"
        cause = f"its version is {found}, and {OLDEST_SUMO[0]}.{OLDEST_SUMO[1]} or later is needed"
        raise InputError("SUMO", cause, _INSTALL)
    return ".".join(match.groups())


def call(name: str, arguments: Sequence[str], source: str | PathLike[str]) -> str:
    """Run a program on `source` to its end, and return what it printed."""
    done = subprocess.run(
        [program(name), *arguments],
        env=os.environ | sumo_variables(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise failure(source, done.stderr, "SUMO" if name == "sumo" else name)
    return done.stdout


def failure(source: str | PathLike[str], messages: str, name: str = "SUMO") -> CmatError:
    """The error for a program that stopped: bad input if it said so, else a fault."""
    errors = re.findall(r"^Error: (.*(?:\n .*)*)", messages, re.MULTILINE)
    lines = [line.strip() for error in errors for line in error.splitlines()]
    lines = [line for line in dict.fromkeys(lines) if line and line != "Process Error"]
    if lines and "No space left" not in messages:
        text = "".join(f"\n  {line}" for line in lines[:_MAX_ERROR_LINES])
        cure = "Mend the file or the option that it names."
        return InputError(source, f"{name} refuses it:{text}", cure)
    last = [line for line in messages.splitlines() if not line.startswith("Warning:")][-3:]
    text = "".join(f"\n  {line}" for line in last if line.strip())
    return SimulationError(f"{source}: {name} stopped unexpectedly.{text}")
