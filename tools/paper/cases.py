"""The paper's layouts, demands and methods, as scenarios and settings."""

from pathlib import Path
from typing import NamedTuple

from lxml import etree
from studies import NETS, with_demand

PATTERNS = ("balanced", "imbalanced")
# Vehicles an hour at β = 1, for each pattern.
DEMANDS = {
    "crossing": {"eastbound": (1000, 1800), "northbound": (1000, 100)},
    "four_leg": {"through": (1000, 1100), "left": (1000, 500)},
    "four_leg_shared": {"right": (500, 450), "through": (1000, 1800), "left": (500, 900)},
    "connected": {"right": (500, 450), "through": (1000, 1800), "left": (500, 900)},
}
# For each pattern, a β that no method can serve.
OVERLOADS = {
    "crossing": (2.0, 2.0),
    "four_leg": (1.0, 1.2),
    "four_leg_shared": (1.0, 0.6),
    "connected": (1.0, 0.6),
}
# A trip through both junctions counts as its turn at the major one. Each turn there has one
# route, so that it carries the paper's flow; the other bundled routes stay empty.
_CONNECTED_TURNS = {
    "right": "north_to_west south_to_east west_to_south east_to_north side_to_east",
    "through": "north_to_south south_to_north west_to_east east_to_west",
    "left": "north_to_east south_to_west west_to_north east_to_south east_to_side",
}
_GOLDEN_RATIO = (5**0.5 - 1) / 2
_HUMAN_DRIVER = {"tau": "1", "sigma": "0.5", "speedDev": "0.1"}


class Method(NamedTuple):
    label: str
    settings: dict[str, object]
    human: bool = False


METHODS = {
    "paper": Method("CMAT, --model paper", {"model": "paper"}),
    "default": Method("CMAT, default", {}),
    "rhythmic": Method("rhythmic", {"policy": "rhythmic"}),
    "webster_human": Method("Webster, human", {"policy": "webster"}, human=True),
    "webster": Method("Webster, automated", {"policy": "webster"}),
    "max_pressure": Method("max pressure, automated", {"policy": "max_pressure"}),
}


class Flow(NamedTuple):
    attributes: dict[str, str]
    begin: float
    headway: float


class Series(NamedTuple):
    """One line of a plot: the runs that differ only in β."""

    layout: str
    pattern: str
    method: str

    def settings(self) -> dict[str, object]:
        settings = {"seed": 1, "solver": "highs", "report": False} | METHODS[self.method].settings
        if (self.layout, self.method) == ("connected", "paper"):
            settings |= {"tau_star": 30, "groups": [["major", "minor"]]}
        return settings

    def flows(self, beta: float) -> dict[str, Flow]:
        """Evenly spaced arrivals by movement, out of step with each other."""
        flows = {}
        for index, flow in enumerate(self._bundled().iter("flow")):
            if turn := _turn(self.layout, flow.attrib["id"]):
                headway = 3600 / (beta * DEMANDS[self.layout][turn][PATTERNS.index(self.pattern)])
                kept = {k: v for k, v in flow.items() if k not in ("vehsPerHour", "period", "end")}
                begin = index * _GOLDEN_RATIO % 1 * headway
                flows[kept["id"]] = Flow(kept, round(begin, 3), round(headway, 3))
        return flows

    def write(self, path: Path, beta: float, end: float) -> Path:
        (vehicle,) = self._bundled().iter("vType")
        if METHODS[self.method].human:
            vehicle.attrib.update(_HUMAN_DRIVER)
        flows = [
            etree.Element("flow", kept, begin=str(begin), end=str(end), period=str(headway))
            for kept, begin, headway in self.flows(beta).values()
        ]
        # This writes the configuration, and a route file that is then replaced.
        with_demand(self.layout, path, lambda flow: [])
        routes = etree.Element("routes")
        routes.extend([vehicle, *sorted(flows, key=lambda flow: float(flow.attrib["begin"]))])
        etree.ElementTree(routes).write(path.with_suffix(".rou.xml"))
        return path

    def _bundled(self) -> etree._Element:
        return etree.parse(NETS / self.layout / f"{self.layout}.rou.xml").getroot()


def methods_on(layout: str) -> list[str]:
    signals = ["webster_human", "webster", "max_pressure"]
    return ["paper", "default", *(["rhythmic"] if layout == "crossing" else signals)]


def _turn(layout: str, flow: str) -> str | None:
    if layout == "crossing":
        return "eastbound" if flow == "west_through" else "northbound"
    if layout == "connected":
        return next((turn for turn, ids in _CONNECTED_TURNS.items() if flow in ids.split()), None)
    return flow.split("_")[1]
