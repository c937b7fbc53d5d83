"""What a run's report needs from each step, in memory that does not grow with the duration."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from cmat_sumo.control.traffic import State
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.upstream import feeders
from cmat_sumo.observations import Frame, Sighting
from cmat_sumo.simulation.controller import Controller

QUEUE_SPEED = 5 / 3.6
QUEUE_REACH = 250.0
MOST_QUEUE_BINS = 240
EXCERPT_SECONDS = 150.0

_QUEUE_INTERVAL = 2.0
_SNAPSHOT_INTERVAL = 0.5
_FIRST_PAUSE = 100.0


class Snapshot(NamedTuple):
    """One instant. Under signals there are no `states` and no `open_lanes`."""

    time: float
    sightings: dict[str, Sighting]
    states: dict[str, State]
    open_lanes: dict[str, bool]


@dataclass(frozen=True)
class Recording:
    """`queues` has, by entry edge, the mean number of waiting vehicles around each `queue_times`.

    `excerpt` is the busiest of a few stretches of the run, which lie ever further apart.
    """

    queue_times: Sequence[float]
    queues: dict[str, Sequence[float]]
    excerpt: Sequence[Snapshot]


class Recorder:
    """Watches every step, and acts on few."""

    def __init__(self, graph: Graph, controller: Controller | None = None) -> None:
        self._controller = controller
        nearest: dict[str, tuple[float, str]] = {}
        for zone in graph.zones:
            for lane, (edge, distance) in feeders(graph, zone, QUEUE_REACH).items():
                nearest[lane] = min((distance, edge), nearest.get(lane, (inf, "")))
        self._edges = sorted({edge for _, edge in nearest.values()})
        columns = {edge: column for column, edge in enumerate(self._edges, 1)}
        self._columns = {lane: columns[edge] for lane, (_, edge) in nearest.items()}
        # Sums over the samples of each bin: first of their times, then of each edge's queue.
        self._sums = np.zeros((MOST_QUEUE_BINS, 1 + len(self._edges)))
        self._samples, self._samples_a_bin = 0, 1
        self._next_count = self._next_snapshot = -inf
        self._pause = _FIRST_PAUSE
        self._best: list[Snapshot] = []
        self._current: list[Snapshot] = []

    def observe(self, frame: Frame) -> None:
        if frame.time >= self._next_count:
            self._next_count = frame.time + _QUEUE_INTERVAL - 1e-6
            self._count_queues(frame)
        if frame.time >= self._next_snapshot and (self._current or frame.sightings):
            self._next_snapshot = frame.time + _SNAPSHOT_INTERVAL - 1e-6
            self._take_snapshot(frame)

    def recording(self) -> Recording:
        starts = np.arange(0, self._samples, self._samples_a_bin)
        counts = np.minimum(self._samples - starts, self._samples_a_bin)
        times, *queues = (self._sums[: len(starts)] / counts[:, None]).T.tolist()
        excerpt = max(self._best, self._current, key=_traffic)
        return Recording(times, dict(zip(self._edges, queues, strict=True)), excerpt)

    def _count_queues(self, frame: Frame) -> None:
        if self._samples == MOST_QUEUE_BINS * self._samples_a_bin:
            halved = self._sums[0::2] + self._sums[1::2]
            self._sums = np.vstack([halved, np.zeros_like(halved)])
            self._samples_a_bin *= 2
        row = [frame.time] + [0] * len(self._edges)
        for lane, _, speed, _ in frame.sightings.values():
            if speed < QUEUE_SPEED and lane in self._columns:
                row[self._columns[lane]] += 1
        self._sums[self._samples // self._samples_a_bin] += row
        self._samples += 1

    def _take_snapshot(self, frame: Frame) -> None:
        controller = self._controller
        states = controller.vehicle_states() if controller else {}
        open_lanes = controller.phantom_signals() if controller else {}
        self._current.append(Snapshot(frame.time, dict(frame.sightings), states, open_lanes))
        if frame.time - self._current[0].time >= EXCERPT_SECONDS:
            self._best, self._current = max(self._best, self._current, key=_traffic), []
            self._next_snapshot = frame.time + self._pause
            self._pause *= 3


def _traffic(excerpt: Sequence[Snapshot]) -> int:
    return sum(len(snapshot.sightings) for snapshot in excerpt)
