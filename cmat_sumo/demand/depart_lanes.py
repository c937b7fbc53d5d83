"""Reads which vehicles start in a fixed lane. TraCI does not tell a fixed lane from a free one."""

from collections.abc import Iterable
from pathlib import Path

from cmat_sumo.files.xml import top_level_elements


class DepartLanes:
    """The `departLane` of each vehicle, trip and flow in some route or additional files."""

    def __init__(self, paths: Iterable[Path], default: str = "") -> None:
        self._lanes: dict[str, str] = {}
        files = [path.resolve() for path in paths]
        for path in files:
            for top in top_level_elements(path):
                for element in top.iter("vehicle", "trip", "flow", "include"):
                    if element.tag != "include":
                        self._lanes[element.get("id", "")] = element.get("departLane", default)
                    elif (other := (path.parent / element.get("href", "")).resolve()) not in files:
                        files.append(other)

    def of(self, vehicle: str) -> int | None:
        """The lane's index, if it is fixed."""
        # Flows and --scale both add a dot and a number to the id in the file.
        while vehicle and vehicle not in self._lanes:
            vehicle = vehicle.rpartition(".")[0]
        lane = self._lanes.get(vehicle, "")
        return int(lane) if lane.isdecimal() else None
