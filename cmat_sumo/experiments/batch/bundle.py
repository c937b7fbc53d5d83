"""A snapshot of every file that a run reads.

Runs start from the snapshot. So a worker needs no shared file system, and a file that is edited
during a batch cannot leave results under the key of its earlier content.
"""

import hashlib
import os
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePath

from lxml import etree

from cmat_sumo.errors import InputError, unreadable
from cmat_sumo.files.xml import Element, root_name, top_level_elements
from cmat_sumo.simulation.install import call
from cmat_sumo.simulation.scenario import Scenario, load_scenario

MAX_BUNDLE_BYTES = 2 * 2**30

_REFERRING = ("route-files", "additional-files")
_INPUTS = (
    "net-file",
    *_REFERRING,
    "weight-files",
    "load-state",
    "fcd-output.filter-edges.input-file",
    "device.ssm.filter-edges.input-file",
    "device.fcd-replay.files",
    "astar.all-distances",
    "astar.landmark-distances",
    "phemlight-path",
)
_GUI_ONLY = ("gui-settings-file", "edgedata-files", "alternative-net-file", "selection-file")
# In these elements `file` is read. In all others it is written.
_FILE_READERS = ("variableSpeedSign", "rerouter", "calibrator")
_NOT_FILES = ("/dev/null", "NUL", "nul", "stdout", "stderr")


@dataclass(frozen=True)
class Bundle:
    """Compressed files by their places, which are their absolute paths without the root.

    `digest` stands for their contents, wherever they lie. `options` are for SUMO's command line.
    """

    files: Mapping[str, bytes]
    main: str
    digest: str
    options: tuple[str, ...] = ()

    def unpack(self, root: Path) -> Path:
        """Write the files below `root`, and return the main one."""
        for place, packed in self.files.items():
            (root / place).parent.mkdir(parents=True, exist_ok=True)
            (root / place).write_bytes(zlib.decompress(packed))
        return root / self.main


def bundle_file(path: Path) -> Bundle:
    """A file that names no other."""
    packer = _Packer(path)
    packer.add(path)
    return packer.bundle(path)


def bundle_scenario(path: Path, sumo_options: Sequence[str], folder: Path) -> Bundle:
    """A scenario under a configuration of its own. Paths in the options start from `folder`."""
    scenario = load_scenario(path.absolute(), sumo_options)
    packer = _Packer(path)
    packer.add(path)
    main = path if scenario.configuration else path.with_name(f"{path.name}.sumocfg")
    configuration = etree.Element("configuration")
    flags: list[str] = []
    for name, given in scenario.options.items():
        if name in _GUI_ONLY:
            continue
        if name in _INPUTS:
            files = [folder / file for file in scenario.files(name)]
            for file in files:
                packer.add(file, refers=name in _REFERRING)
            value = ",".join(_relative(file, main) for file in files)
        else:
            value = os.path.expandvars(given)
            if name in _file_options():
                value = ",".join(map(_output_name, value.split(",")))
            # The value may come from the environment, which no file shows.
            packer.note(f"{name}={value}".encode())
        if name in scenario.overrides and name not in _file_options():
            flags += Scenario(path, None, {name: value}, frozenset(), "").arguments()
        else:
            etree.SubElement(configuration, name, value=value)
    packer.put(main, etree.tostring(configuration, encoding="utf-8"))
    packer.note(scenario.sumo_version.encode())
    return packer.bundle(main, flags)


class _Packer:
    def __init__(self, source: Path) -> None:
        self._source = source
        self._files: dict[str, bytes] = {}
        self._digest = hashlib.sha256()
        self._size = 0

    def bundle(self, main: Path, options: Sequence[str] = ()) -> Bundle:
        return Bundle(self._files, _place(main), self._digest.hexdigest(), tuple(options))

    def note(self, content: bytes) -> None:
        self._digest.update(hashlib.sha256(content).digest())

    def put(self, path: Path, content: bytes) -> None:
        self._files[_place(path)] = zlib.compress(content, 1)

    def add(self, path: Path, *, refers: bool = False) -> None:
        """Add a file or a folder's files, and with `refers` those that its XML names."""
        if path.is_dir() and path != self._source and not refers:
            for inner in sorted(filter(Path.is_file, path.rglob("*"))):
                self.add(inner)
        elif _place(path) not in self._files:
            content = self._read(path)
            self.note(content)
            self.put(path, content)
            if refers:
                self._follow(path)

    def _read(self, path: Path) -> bytes:
        try:
            self._size += path.stat().st_size
            if self._size > MAX_BUNDLE_BYTES:
                cause = f"its files hold more than {MAX_BUNDLE_BYTES // 2**30} GiB"
                raise InputError(self._source, cause, "Gzip them, or cut out a smaller part.")
            return path.read_bytes()
        except OSError as error:
            raise unreadable(path, error) from None

    def _follow(self, path: Path) -> None:
        named: dict[Path, bool] = {}
        # SUMO judges damaged XML itself: it may never read as far as the damage.
        with suppress(InputError):
            changed = [_redirect(element, path, named) for element in top_level_elements(path)]
            if any(changed):
                self.put(path, b"".join(_redirected(path)))
        for file, refers in named.items():
            self.add(file, refers=refers)


def _redirect(top: Element, path: Path, named: dict[Path, bool]) -> bool:
    """Keep an element's paths inside the bundle, and say whether any had to change.

    The files that it reads go into `named`, each with whether it may name more.
    """
    changed = False
    for element in top.iter(tag=etree.Element):
        for key in ("href", "edgesFile", "file", "output", "dest"):
            if not (value := element.get(key)):
                continue
            if key in ("href", "edgesFile") or (key == "file" and element.tag in _FILE_READERS):
                named[path.parent / value] = key != "edgesFile"
                inside = _relative(path.parent / value, path)
            else:
                inside = _output_name(value)
            element.set(key, inside)
            changed |= inside != value
    return changed


def _redirected(path: Path) -> Iterator[bytes]:
    root = root_name(path).encode()
    yield b"<%s>\n" % root
    for element in top_level_elements(path):
        _redirect(element, path, {})
        yield etree.tostring(element, with_tail=False) + b"\n"
    yield b"</%s>\n" % root


def _place(path: Path) -> str:
    return "/".join(Path(os.path.abspath(path)).parts[1:])


def _relative(path: Path, referrer: Path) -> str:
    start = Path("/", _place(referrer)).parent
    return Path(os.path.relpath(f"/{_place(path)}", start)).as_posix()


def _output_name(value: str) -> str:
    """All outputs of a run go into one folder, and a worker lacks those that they name."""
    return value if value in _NOT_FILES else PurePath(value).name


@cache
def _file_options() -> frozenset[str]:
    text = call("sumo", ["--save-template", "stdout"], "SUMO")
    root = etree.fromstring(text[text.index("<?xml") :].encode(), etree.XMLParser(recover=True))
    typed = (str(option.tag) for option in root.iterfind(".//*[@type='FILE']"))
    return frozenset((*typed, "device.ssm.file", "device.toc.file"))
