"""Shows human drivers and persons the aspects that the controller has chosen."""

from collections import Counter
from collections.abc import Container, Mapping
from typing import Any

from cmat_sumo.control.traffic import Aspect
from cmat_sumo.errors import InputError
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Crosswalk, Link

# Capitals give priority, so that a driver does not wait for those who stand at red.
_LETTERS = {Aspect.GREEN: "G", Aspect.YELLOW: "Y"}
_RED, _OFF = "r", "o"


class SignalHeads:
    """Every way over a zone's junction needs a head of its own, which is red unless told."""

    def __init__(self, connection: Any, graph: Graph) -> None:
        self._lights = lights = connection.trafficlight
        places = {
            (source, target): (signal, index)
            for signal in lights.getIDList()
            for index, links in enumerate(lights.getControlledLinks(signal))
            for source, target, _ in links
        }
        users = Counter(places.values())
        self._places: dict[Link | Crosswalk, list[tuple[str, int]]] = {
            one: [(one.signal, index) for index in one.heads]
            for zone in graph.zones
            for one in zone.crossings
            if one.signal
        }
        for link in graph.road_links:
            place = places.get((link.source.id, link.target.id))
            if place is None or users[place] > 1:
                raise _no_head(graph, link)
            self._places[link] = [place]
        ours = {place for found in self._places.values() for place in found}
        self._programs = {signal: lights.getProgram(signal) for signal, _ in sorted(ours)}
        self._at_rest = {
            signal: [_OFF] * len(lights.getRedYellowGreenState(signal)) for signal in self._programs
        }
        for (source, _), (signal, index) in places.items():
            # A second head inside a junction would only keep a driver from clearing it.
            if signal in self._at_rest and source in graph.network.link_over:
                self._at_rest[signal][index] = _LETTERS[Aspect.GREEN]
        for signal, index in ours:
            self._at_rest[signal][index] = _RED
        self._lit: dict[tuple[str, int], str] = {}
        for signal in self._programs:
            self._send(signal)

    def show(
        self,
        aspects: Mapping[Link, Aspect],
        giving_way: Container[object],
        open_crosswalks: frozenset[Crosswalk],
    ) -> None:
        """For the coming step."""
        shown: list[tuple[Link | Crosswalk, Aspect]] = [*aspects.items()]
        shown += ((one, Aspect.GREEN) for one in open_crosswalks)
        lit = {
            place: _LETTERS[aspect].lower() if one in giving_way else _LETTERS[aspect]
            for one, aspect in shown
            for place in self._places[one]
        }
        changed, self._lit = lit.items() ^ self._lit.items(), lit
        for signal in sorted({signal for (signal, _), _ in changed}):
            self._send(signal)

    def restore(self) -> None:
        for signal, program in self._programs.items():
            self._lights.setProgram(signal, program)

    def _send(self, signal: str) -> None:
        at_rest = enumerate(self._at_rest[signal])
        state = "".join(self._lit.get((signal, index), letter) for index, letter in at_rest)
        self._lights.setRedYellowGreenState(signal, state)


def _no_head(graph: Graph, link: Link) -> InputError:
    return InputError(
        graph.network.path,
        f"human drivers have no signal head of their own from {link.source.id} to {link.target.id}",
        f"Add one with `netconvert --tls.set {link.junction} --tls.ungroup-signals`, or use "
        "cmat_sumo.run, which adds heads to a copy of the network.",
    )
