"""Small networks and scenarios for tests, built by SUMO's own netconvert."""

from itertools import permutations
from math import cos, radians, sin
from pathlib import Path

from lxml import etree

import cmat_sumo
from cmat_sumo.simulation.install import call

SIGNAL = {"type": "traffic_light"}


def tag(name, body="", **attributes):
    text = " ".join(f'{key.rstrip("_")}="{value}"' for key, value in attributes.items())
    return f"<{name} {text}>{body}</{name}>"


class Sketch:
    """Nodes and roads. The edge from node `a` to node `b` is `a_b`."""

    def __init__(self, *options, turnarounds=False):
        self.options = [*options, *([] if turnarounds else ["--no-turnarounds"])]
        self.nodes, self.edges, self.connections = [], [], []

    def node(self, name, x, y, **more):
        self.nodes.append(tag("node", id=name, x=round(x, 2), y=round(y, 2), **more))
        return self

    def one_way(self, a, b, lanes=1, speed=13.89, body="", **more):
        attributes = {"id": f"{a}_{b}", "from_": a, "to": b, "numLanes": lanes, "speed": speed}
        self.edges.append(tag("edge", body, **attributes, **more))
        return self

    def road(self, a, b, **more):
        return self.one_way(a, b, **more).one_way(b, a, **more)

    def connect(self, source, target, from_lane=0, to_lane=0, **more):
        lanes = {"fromLane": from_lane, "toLane": to_lane}
        self.connections.append(tag("connection", from_=source, to=target, **lanes, **more))
        return self

    def star(self, legs, length=200, centre=SIGNAL, **more):
        """Two-way legs, given as name and angle, round the node `c`."""
        self.node("c", 0, 0, **centre)
        for name, angle in legs.items():
            self.node(name, length * cos(radians(angle)), length * sin(radians(angle)))
            self.road(name, "c", **more)
        return self

    def build(self, folder):
        folder = Path(folder)
        arguments = ["-o", str(folder / "test.net.xml"), *self.options]
        for flag, root, parts in (
            ("-n", "nodes", self.nodes),
            ("-e", "edges", self.edges),
            ("-x", "connections", self.connections),
        ):
            path = folder / f"{root}.xml"
            path.write_text(tag(root, "".join(parts)))
            arguments += [flag, str(path)]
        call("netconvert", arguments, folder)
        return folder / "test.net.xml"

    def scenario(self, folder, *traffic, additional="", **options):
        self.build(folder)
        folder = Path(folder)
        (folder / "test.rou.xml").write_text(tag("routes", "".join(traffic)))
        (folder / "test.add.xml").write_text(tag("additional", additional))
        files = {"net-file": "net", "route-files": "rou", "additional-files": "add"}
        options = {key: f"test.{kind}.xml" for key, kind in files.items()} | options
        entries = "".join(tag(key, value=value) for key, value in options.items())
        (folder / "test.sumocfg").write_text(tag("configuration", entries))
        return folder / "test.sumocfg"


COMPASS = {"e": 0, "n": 90, "w": 180, "s": 270}


def flow(source, target, per_hour, body="", end=150, name=None, **more):
    """Poisson arrivals from one edge to another."""
    name = name or f"{source}.{target}.{more.get('type', '')}"
    period = f"exp({per_hour / 3600:.5f})"
    return tag("flow", body, id=name, from_=source, to=target, end=end, period=period, **more)


def all_turns(legs, per_hour, **more):
    return "".join(flow(f"{a}_c", f"c_{b}", per_hour, **more) for a, b in permutations(legs, 2))


def run_safely(scenario, *sumo_options, watchers=(), **settings):
    """Run to the end, and require that neither our audit nor SUMO's own count finds a fault."""
    statistics = Path(scenario).with_name("statistics.xml")
    result = cmat_sumo.run(
        scenario,
        cmat_sumo.Settings.from_mapping({"seed": 1, **settings}),
        sumo_options=[
            *("--collision.check-junctions", "--statistic-output", str(statistics)),
            *sumo_options,
        ],
        watchers=watchers,
    )
    assert result.audit.violations == (), result.audit.violations
    assert result.audit.passages
    assert result.summary["ended"] == "empty"
    counted = etree.parse(statistics)
    assert counted.find("safety").get("collisions") == "0"
    assert counted.find("safety").get("emergencyStops") == "0"
    assert counted.find("teleports").get("total") == "0"
    assert counted.find("vehicles").get("inserted") == counted.find("vehicles").get("loaded")
    return result
