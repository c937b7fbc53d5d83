"""Random road networks."""

from math import cos, pi, sin
from pathlib import Path
from random import Random

import sumolib
from lxml import etree

from cmat_sumo.simulation.install import call

SPEEDS = (8.33, 11.11, 13.89, 13.89, 16.67)


def draw_kind(rng: Random) -> str:
    """The first draw of a seed."""
    return rng.choice(["grid", "grid", "spider", "random", "random", "roundabout"])


def write_network(
    rng: Random, path: Path, traits: list[str], *, signals: bool, widest_ring: int
) -> None:
    """Write a network, and add what marks it to `traits`."""
    kind = draw_kind(rng)
    lanes = rng.choice([1, 1, 2, 2, 3])
    options = ["-o", path]
    traits.append(kind)
    if rng.random() < 0.2:
        traits.append("left-hand")
        options.append("--lefthand")
    if kind == "roundabout":
        _roundabout(rng, path, min(lanes, widest_ring), options, traits)
        return
    short = rng.random() < 0.3
    traits += [f"lanes={lanes}", *(["short"] if short else [])]
    options += {"grid": _grid, "spider": _spider, "random": _random}[kind](rng, short)
    options += ["--seed", rng.randrange(10**6), "-L", lanes, "-S", rng.choice(SPEEDS)]
    if lanes > 1 and rng.random() < 0.4:
        options.append("--random-lanenumber")
    if not short and rng.random() < 0.3:
        traits.append("pockets")
        options += ["--turn-lanes", 1, "--turn-lanes.length", rng.choice([20, 35])]
    if rng.random() < 0.6:
        options.append("--no-turnarounds.except-deadend")
    _call("netgenerate", options)
    nodes = sumolib.net.readNet(str(path)).getNodes()
    crossroads = [node.getID() for node in nodes if len(node.getIncoming()) > 2]
    if signals and rng.random() < 0.4 and len(crossroads) > 1:
        traits.append("some-signals")
        crossroads = rng.sample(crossroads, (len(crossroads) + 1) // 2)
    elif not signals or rng.random() < 0.2 or not crossroads:
        traits.append("no-signals")
        return
    _call("netgenerate", [*options, "--tls.set", ",".join(crossroads)])


def _call(program: str, options: list[object]) -> None:
    call(program, [str(option) for option in options], program)


def _grid(rng: Random, short: bool) -> list[object]:
    return [
        *("--grid", "--grid.x-number", rng.randint(2, 3), "--grid.y-number", rng.randint(1, 3)),
        *("--grid.x-length", rng.randint(30, 70) if short else rng.randint(80, 200)),
        *("--grid.y-length", rng.randint(80, 160), "--grid.attach-length", rng.randint(60, 200)),
        *(("--perturb-x", "norm(0,5)", "--perturb-y", "norm(0,5)") if rng.random() < 0.4 else ()),
    ]


def _spider(rng: Random, short: bool) -> list[object]:
    return [
        *("--spider", "--spider.arm-number", rng.randint(3, 5)),
        *("--spider.circle-number", rng.randint(1, 2)),
        *("--spider.space-radius", rng.randint(45, 70) if short else rng.randint(80, 150)),
        *("--spider.attach-length", rng.choice([0, 120])),
    ]


def _random(rng: Random, short: bool) -> list[object]:
    return [
        *("--rand", "--rand.iterations", rng.randint(8, 16)),
        *("--rand.min-distance", 30 if short else 80, "--rand.max-distance", 120 if short else 200),
    ]


def _roundabout(
    rng: Random, path: Path, lanes: int, options: list[object], traits: list[str]
) -> None:
    radius, legs = rng.randint(10 + 8 * lanes, 50), rng.randint(3, 5)
    traits += [f"lanes={lanes}", f"radius={radius}"]
    turn = (-2 if "--lefthand" in options else 2) * pi / legs
    nodes, edges = etree.Element("nodes"), etree.Element("edges")

    def point(distance: float, leg: float) -> dict[str, str]:
        return {"x": f"{distance * cos(leg * turn):.2f}", "y": f"{distance * sin(leg * turn):.2f}"}

    def edge(source: str, target: str, **more: str) -> None:
        ends = {"id": f"{source}_{target}", "from": source, "to": target, "numLanes": str(lanes)}
        etree.SubElement(edges, "edge", ends | more)

    for leg in range(legs):
        etree.SubElement(nodes, "node", id=f"r{leg}", **point(radius, leg))
        etree.SubElement(nodes, "node", id=f"o{leg}", **point(radius + 150, leg))
        edge(f"o{leg}", f"r{leg}")
        edge(f"r{leg}", f"o{leg}")
        arc = " ".join(",".join(point(radius, leg + part / 8).values()) for part in range(9))
        edge(f"r{leg}", f"r{(leg + 1) % legs}", speed="8.33", priority="5", shape=arc)
    for flag, root in (("-n", nodes), ("-e", edges)):
        plain = path.with_name(f"{root.tag}.xml")
        etree.ElementTree(root).write(plain)
        options += [flag, plain]
    _call("netconvert", [*options, "--no-turnarounds"])
