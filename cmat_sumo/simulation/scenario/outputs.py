"""Gathers all that a scenario writes in one folder, and knows SUMO's names for it."""

import os
import re
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path

from cmat_sumo.errors import InputError
from cmat_sumo.files.xml import mention
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.scenario.file_names import (
    REFERRING_OPTIONS,
    Role,
    is_file,
    is_output_option,
    located,
    named_files,
    with_names,
)

# More levels than any scenario lies deep. At the root, further ones do nothing.
_CLIMB_TO_ROOT = "../" * 64
# SUMO puts the time of day in place of the first, and the environment in place of the others.
_PLACEHOLDER = re.compile(r"TIME|\$\{|~")
_SIGNS_OF_FILES = (b"file", b"output", b"dest")


def written_name(scenario: Scenario, name: str) -> Path | None:
    """Where SUMO writes the output `name`. None if that depends on the time or the environment."""
    prefix, suffix = (scenario.options.get(f"output-{end}", "") for end in ("prefix", "suffix"))
    if _PLACEHOLDER.search(prefix + suffix) or "${" in name or name.startswith("~"):
        return None
    folder, file = os.path.split(name)
    folder, file = os.path.split(folder + os.sep * bool(folder) + prefix + file)
    stem, dot, extension = file.partition(".")
    return Path(folder, stem + suffix + dot + extension)


def redirect_outputs(scenario: Scenario, folder: Path, scratch: Path) -> Scenario:
    """The scenario with every file that it writes, its detectors' too, in `folder`.

    SUMO puts the output prefix between a file's folder and its name, so a prefix that climbs
    to the root and down again moves all of them. That fails for two of one name, and from a
    folder that does not exist. Those get other names, in copies of the files that name them.
    """
    folder.mkdir(parents=True, exist_ok=True)
    target = folder.resolve()
    if _PLACEHOLDER.search(str(target)):
        (scratch / "redirected").symlink_to(target, target_is_directory=True)
        target = scratch.resolve() / "redirected"
    own_prefix = scenario.options.get("output-prefix", "").rpartition("/")[2]
    prefix = f"{_CLIMB_TO_ROOT}{'/'.join(target.parts[1:])}/{own_prefix}"
    return scenario.with_options({**_Renamer(scenario, scratch).options(), "output-prefix": prefix})


class _Renamer:
    def __init__(self, scenario: Scenario, scratch: Path) -> None:
        self._scenario = scenario
        self._copies = scratch.absolute() / "renamed"
        self._named: dict[Path, list[tuple[str, Role]]] = {}
        self._by_option = {
            name: value.split(",")
            for name, value in scenario.options.items()
            if is_output_option(name)
        }
        outputs = [
            located(Path(), one)
            for names in self._by_option.values()
            for one in names
            if is_file(one)
        ]
        files = [located(Path(), str(path)) for path in scenario.files(*REFERRING_OPTIONS)]
        for path in files:
            if path not in self._named:
                self._named[path] = named = _files_named_in(path)
                files += (located(path.parent, one) for one, role in named if role == "included")
                outputs += (located(path.parent, one) for one, role in named if role == "written")
        self._new_names = {
            path: name
            for path, name in _distinct_names(list(dict.fromkeys(outputs))).items()
            if name != path.name or not path.parent.is_dir()
        }

    def options(self) -> dict[str, str]:
        """The options that have to change."""
        if not self._new_names:
            return {}
        self._copies.mkdir()
        changes = {
            option: ",".join(self._rename(Path(), name, "written") for name in names)
            for option, names in self._by_option.items()
        }
        for option in filter(self._scenario.files, REFERRING_OPTIONS):
            files = map(str, self._scenario.files(option))
            changes[option] = ",".join(self._rename(Path(), name, "included") for name in files)
        for path in filter(self._named.get, self._named):
            text = with_names(path, partial(self._rename, path.parent))
            self._copy_of(path).write_bytes(text)
        return changes

    def _rename(self, folder: Path, name: str, role: Role) -> str:
        if not is_file(name):
            return name
        path = located(folder, name)
        if role == "written":
            return str(self._copies / self._new_names.get(path, path.name))
        return str(self._copy_of(path) if self._named.get(path) else path)

    def _copy_of(self, path: Path) -> Path:
        return self._copies / f"{list(self._named).index(path)}-{path.name.removesuffix('.gz')}"


def _files_named_in(path: Path) -> list[tuple[str, Role]]:
    # SUMO judges a missing or damaged file itself.
    with suppress(InputError):
        if mention([path], *_SIGNS_OF_FILES):
            return named_files(path)
    return []


def _distinct_names(paths: list[Path]) -> dict[Path, str]:
    """Each file's name, after those of as many of its folders as it takes to tell them apart."""
    depths = dict.fromkeys(paths, 1)
    while True:
        names = {path: "_".join(path.parts[1:][-depth:]) for path, depth in depths.items()}
        uses = Counter(names.values())
        deeper = [one for one in paths if uses[names[one]] > 1 and depths[one] < len(one.parts)]
        if not deeper:
            return {
                path: f"{index}_{name}" if uses[name] > 1 else name
                for index, (path, name) in enumerate(names.items())
            }
        depths.update((path, depths[path] + 1) for path in deeper)
