"""One whole scenario from a seed."""

import json
from pathlib import Path
from random import Random

import sumolib
from lxml import etree

from random_scenarios.demand import random_vehicles
from random_scenarios.events import random_events
from random_scenarios.networks import write_network

SCENARIO, CONFIG = "stress.sumocfg", "cmat.toml"


def write_scenario(seed: int, folder: Path) -> list[str]:
    """Write `SCENARIO` and the `CONFIG` to run it with. Returns what marks the scenario."""
    rng, traits = Random(seed), []
    folder.mkdir(parents=True, exist_ok=True)
    settings = write_network(rng, folder / "stress.net.xml", traits)
    net = sumolib.net.readNet(str(folder / "stress.net.xml"))
    routes = random_vehicles(rng, net, traits)
    additional = random_events(rng, net, routes, traits)
    options = {
        "net-file": "stress.net.xml",
        "route-files": "stress.rou.xml",
        "additional-files": "stress.add.xml",
        "seed": seed,
        "step-length": 0.25,
        "time-to-teleport": -1,
        "collision.action": "warn",
        "collision.check-junctions": True,
        # A closure can cut a route for a while.
        "ignore-route-errors": True,
    }
    for name, share, more in (
        ("sublanes", 0.15, {"lateral-resolution": 0.8}),
        ("rerouting", 0.2, {"device.rerouting.probability": 0.5, "device.rerouting.period": 15}),
        ("ballistic", 0.1, {"step-method.ballistic": True}),
    ):
        if rng.random() < share:
            traits.append(name)
            options |= more
    configuration = etree.Element("configuration")
    for option, value in options.items():
        etree.SubElement(configuration, option, value=str(value))
    for name, root in (
        ("stress.rou.xml", routes),
        ("stress.add.xml", additional),
        (SCENARIO, configuration),
    ):
        etree.ElementTree(root).write(folder / name, pretty_print=True)
    settings["report"] = False
    lines = (f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
    (folder / CONFIG).write_text("".join(lines))
    return traits
