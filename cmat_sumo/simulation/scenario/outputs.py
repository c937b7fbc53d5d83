"""Gathers all that a scenario writes in one folder."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePath, PureWindowsPath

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

# SUMO puts the time of day in place of the first, and the environment in place of the others.
_PLACEHOLDER = re.compile(r"TIME|\$\{|~")
_LONGEST_WINDOWS_PATH = 259
_SIGNS_OF_FILES = (b"file", b"output", b"dest")


def redirect_outputs(scenario: Scenario, folder: Path, scratch: Path) -> Scenario:
    """The scenario with every file that it writes, its detectors' too, in `folder`.

    SUMO puts the output prefix between a file's folder and its name, so a prefix that climbs to
    the root and down again moves all of them, also those that SUMO names itself. That fails for two
    of one name, and from a folder that does not exist. Those get other names, in copies of the
    files that name them. Where no prefix leads to `folder`, every output is named anew.
    """
    folder.mkdir(parents=True, exist_ok=True)
    target = folder.resolve()
    if _PLACEHOLDER.search(str(target)):
        with suppress(OSError):
            (link := scratch.resolve() / "redirected").symlink_to(target, target_is_directory=True)
            target = link
    own_prefix = re.split(r"[/\\]", scenario.options.get("output-prefix", ""))[-1]
    renamer = _Renamer(scenario, scratch)
    climb = climbing_prefix(target, [one.resolve() for one in renamer.possible_outputs])
    changes = renamer.options(None if climb else target)
    return scenario.with_options({**changes, "output-prefix": (climb or "") + own_prefix})


def climbing_prefix(target: PurePath, outputs: Sequence[PurePath]) -> str | None:
    """What leads from the folder of each of these files to `target`, if anything does."""
    if _PLACEHOLDER.search(str(target)) or any(one.anchor != target.anchor for one in outputs):
        return None
    # At the root, further steps up do nothing.
    steps = [".."] * max(len(one.parents) - 1 for one in outputs)
    prefix = "".join(f"{step}/" for step in (*steps, *target.parts[1:]))
    longest = max(len(str(one)) for one in outputs) + len(prefix)
    is_too_long = isinstance(target, PureWindowsPath) and longest > _LONGEST_WINDOWS_PATH
    return None if is_too_long else prefix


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
        self._new_names = _distinct_names(list(dict.fromkeys(outputs)))
        self._folder = self._copies
        # SUMO names some files itself, beside one that it reads or in the working folder.
        beside = scenario.path, *files, Path("any"), self._copies / "any"
        self.possible_outputs = [*outputs, *beside]

    def options(self, folder: Path | None) -> dict[str, str]:
        """The options to change, so that a prefix can move all, or so that all are in `folder`."""
        names = self._new_names.items()
        if not any(folder or name != one.name or not one.parent.is_dir() for one, name in names):
            return {}
        self._folder = folder or self._copies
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
            return str(self._folder / self._new_names.get(path, path.name))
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
