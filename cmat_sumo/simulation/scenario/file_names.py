"""Where a scenario names files, and whether SUMO reads or writes them."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Literal

from lxml import etree

from cmat_sumo.files.xml import Element, root_name, top_level_elements
from cmat_sumo.simulation.install import call
from cmat_sumo.simulation.scenario.configuration import expanded

# An `included` file may name further ones.
Role = Literal["included", "read", "written"]

REFERRING_OPTIONS = ("route-files", "additional-files")
INPUT_OPTIONS = (
    "net-file",
    *REFERRING_OPTIONS,
    "weight-files",
    "load-state",
    "fcd-output.filter-edges.input-file",
    "device.ssm.filter-edges.input-file",
    "device.fcd-replay.files",
    "astar.all-distances",
    "astar.landmark-distances",
    "phemlight-path",
)
GUI_OPTIONS = ("gui-settings-file", "edgedata-files", "alternative-net-file", "selection-file")

_OUTPUT_OPTION = re.compile(
    r"[-.]output$|-dump$|^(message-|error-)?log$|^save-state\.(prefix|files)$"
    r"|^device\.(ssm|toc)\.file$|^pedestrian\.jupedsim\.(wkt|py)$"
)
_DEVICE_OUTPUT = re.compile(r"^device\..*\.(file|output)$")
# In these elements `file` is read. In all others it is written.
_FILE_READERS = ("variableSpeedSign", "rerouter", "calibrator")
_NOT_A_FILE = re.compile(r"/dev/null|NUL|nul|stdout|stderr|-|[^/\\]{2,}:\d+")


def is_output_option(name: str) -> bool:
    return bool(_OUTPUT_OPTION.search(name))


def is_file(value: str) -> bool:
    """An output can also go to a stream or a socket, or nowhere."""
    return bool(value) and not _NOT_A_FILE.fullmatch(value)


def file_attributes(top: Element) -> Iterator[tuple[Element, str, Role]]:
    """Each attribute in or below an element that names a file."""
    for element in top.iter(tag=etree.Element):
        roles: dict[str, Role] = {"href": "included", "edgesFile": "read"}
        roles |= {"output": "written", "dest": "written"}
        roles["file"] = "included" if element.tag in _FILE_READERS else "written"
        name = element.get("key", "") if element.tag == "param" else ""
        if _DEVICE_OUTPUT.search(name) or (name == "file" and top.tag == "tlLogic"):
            roles["value"] = "written"
        for key, role in roles.items():
            if is_file(element.get(key, "")):
                yield element, key, role


def named_files(path: Path) -> list[tuple[str, Role]]:
    """The files that a route or additional file names, as it spells them."""
    found = (one for top in top_level_elements(path) for one in file_attributes(top))
    return list(dict.fromkeys((element.get(key, ""), role) for element, key, role in found))


def with_names(
    path: Path, rename: Callable[[str, Role], str], without: Sequence[str] = ()
) -> bytes:
    """The content of such a file with those names changed, and `without` some attributes."""
    root = root_name(path).encode()
    parts = [b"<%s>" % root]
    for top in top_level_elements(path):
        for element, key, role in file_attributes(top):
            element.set(key, rename(element.get(key, ""), role))
        etree.strip_attributes(top, *without)
        parts.append(etree.tostring(top, with_tail=False))
    return b"\n".join([*parts, b"</%s>\n" % root])


def located(folder: Path, name: str) -> Path:
    """The absolute path of a file that is named from this folder."""
    return Path(os.path.abspath(folder / os.path.expanduser(expanded(name))))


@cache
def sumo_flags() -> frozenset[str]:
    """Every spelling of each of SUMO's options, without its dashes."""
    text = call("sumo", ["--save-template", "stdout"], "SUMO")
    root = etree.fromstring(text[text.index("<?xml") :].encode(), etree.XMLParser(recover=True))
    options = root.iterfind(".//*[@type]")
    return frozenset(
        name for one in options for name in (str(one.tag), *one.get("synonymes", "").split())
    )
