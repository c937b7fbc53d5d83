"""Changed copies of a network. The user's own file is never touched."""

from collections.abc import Collection
from pathlib import Path

from lxml import etree

from cmat_sumo.simulation.install import call

# Keep the coordinates, so that the scenario's shapes and detectors still fit.
_SAME_PLACE = ("--offset.disable-normalization", "true")


def convert(network: Path, target: Path, *options: str) -> Path:
    arguments = [f"--sumo-net-file={network}", f"--output-file={target}", *_SAME_PLACE, *options]
    call("netconvert", arguments, network)
    return target


def with_internal_lanes(network: Path, target: Path) -> Path:
    return convert(network, target, "--no-internal-links", "false")


def with_signals(network: Path, target: Path, junctions: Collection[str]) -> Path:
    nodes = etree.Element("nodes")
    for name in junctions:
        etree.SubElement(nodes, "node", id=name, type="traffic_light")
    patch = target.with_name("signals.nod.xml")
    patch.write_bytes(etree.tostring(nodes, encoding="utf-8"))
    return convert(network, target, f"--node-files={patch}")
