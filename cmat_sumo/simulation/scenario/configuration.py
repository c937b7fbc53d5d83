"""A SUMO configuration with the user's further options, as SUMO itself understands them."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Self
from urllib.parse import unquote

from lxml import etree

from cmat_sumo.errors import InputError
from cmat_sumo.files.times import parse_time
from cmat_sumo.files.xml import root_name
from cmat_sumo.simulation.install import call, checked_version

_FILE_OPTION = re.compile(r"-files?$|^tripinfo-output$|^load-state$")


def means_yes(text: str) -> bool:
    """SUMO keeps a switch as it was typed, and takes all of these for true."""
    return text.lower() in ("true", "1", "yes", "on", "x", "t")


@dataclass(frozen=True)
class Scenario:
    """SUMO's options by their long names.

    `path` is the user's file. `overrides` names the options that take the place of those in
    `configuration`, which is None for a bare network.
    """

    path: Path
    configuration: Path | None
    options: Mapping[str, str]
    overrides: frozenset[str]
    sumo_version: str

    @property
    def network_file(self) -> Path:
        return self.files("net-file")[0]

    @property
    def begin(self) -> float:
        return self.seconds("begin", 0.0)

    @property
    def end(self) -> float | None:
        end = self.seconds("end", -1.0)
        return None if end < 0 else end

    @property
    def step_length(self) -> float:
        return self.seconds("step-length", 1.0)

    @property
    def scale(self) -> float:
        return float(expanded(self.options.get("scale", "1")))

    def files(self, *options: str) -> list[Path]:
        """The files that these options list."""
        names = (name.strip() for key in options for name in self.options.get(key, "").split(","))
        return [Path(os.path.expanduser(expanded(name))) for name in names if name]

    def is_on(self, option: str) -> bool:
        return means_yes(self.options.get(option, ""))

    def seconds(self, option: str, default: float) -> float:
        text = expanded(self.options.get(option, str(default)))
        try:
            return parse_time(text)
        except ValueError:
            cause = f"its option {option} is {text!r}, which is not a time"
            raise InputError(self.path, cause, "Give seconds, or H:M:S.") from None

    def with_options(self, changes: Mapping[str, object]) -> Self:
        texts = {name: str(value) for name, value in changes.items()}
        return replace(self, options={**self.options, **texts}, overrides=self.overrides | {*texts})

    def arguments(self) -> list[str]:
        """SUMO's command line."""
        words = ["--configuration-file", str(self.configuration)] if self.configuration else []
        for name, value in self.options.items():
            if name in self.overrides or self.configuration is None:
                words += [f"--{name}={value}"] if value else [f"--{name}", ""]
        return words


def option_words(sumo_options: str | Sequence[str]) -> list[str]:
    """SUMO's options as words, also from one line as it would be typed."""
    if not isinstance(sumo_options, str):
        return [str(option) for option in sumo_options]
    try:
        return shlex.split(sumo_options)
    except ValueError as error:
        cure = 'Give a list of words, as in ["--end", "600"].'
        raise InputError("sumo_options", f"they cannot be split ({error})", cure) from None


def load_scenario(path: str | PathLike[str], sumo_options: Sequence[str] = ()) -> Scenario:
    """Read a `.sumocfg`, or a bare network, with options that override it."""
    path = Path(path)
    if path.is_dir():
        inside = sorted(path.glob("*.sumocfg"))
        cure = f"Name the file, such as {inside[0]}." if inside else "Name a .sumocfg file."
        raise InputError(path, "it is a folder", cure)
    root = root_name(path)
    if root in ("routes", "additional"):
        cure = "Name the .sumocfg, or the network with these files after --, as in -- -r FILE."
        raise InputError(path, f"it holds <{root}>, not a configuration or a network", cure)
    extra = option_words(sumo_options)
    configuration = None if root == "net" else path
    first = "--configuration-file" if configuration else "--net-file"
    options, version = _normalised([f"{first}={path}", *extra], path)
    overrides = frozenset(_normalised(extra, path)[0] if extra else ())
    for name in filter(_FILE_OPTION.search, options):
        options[name] = _file_list(options[name], path, decode=name not in overrides)
    scenario = Scenario(path, configuration, options, overrides, version)
    if not scenario.files("net-file"):
        raise InputError(path, "it names no network", 'Add <net-file value="..."/> to it.')
    if scenario.is_on("mesosim"):
        cause = "it asks for mesoscopic simulation, in which vehicles have no positions to control"
        raise InputError(path, cause, "Add -- --mesosim false to the command.")
    return scenario


def expanded(text: str) -> str:
    """The text with each ${NAME} replaced as SUMO does, by nothing if it is not set."""
    return re.sub(r"\$\{(.+?)\}", lambda match: os.getenv(match[1], ""), text)


def _file_list(saved: str, configuration: Path, *, decode: bool) -> str:
    """The files that SUMO opens. It saves them with their blanks and their %20 left in."""
    folder = str(configuration).removesuffix(configuration.name)
    names = []
    for item in saved.split(","):
        typed = item.removeprefix(folder)
        if name := typed.strip():
            name = name if typed == item else os.path.join(folder, name)
            names.append(unquote(name) if decode or os.path.exists(unquote(name)) else name)
    return ",".join(names)


def _normalised(arguments: list[str], source: Path) -> tuple[dict[str, str], str]:
    """The options that these arguments set, and SUMO's version."""
    text = call("sumo", [*arguments, "--save-configuration", "stdout"], source)
    if "<?xml" not in text:
        cause = "with these options SUMO does not simulate"
        raise InputError(source, cause, "Leave out --help, --version and the --save-* options.")
    version = checked_version(text)
    root = etree.fromstring(text[text.index("<?xml") :].encode(), etree.XMLParser(recover=True))
    options = {str(item.tag): item.get("value", "") for item in root.iterfind(".//*[@value]")}
    return options, version
