"""What a run's report needs from each step, in memory that does not grow with the duration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from cmat_sumo.control.traffic import State
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.upstream import feeders
from cmat_sumo.observations import Frame, Sighting
from cmat_sumo.results.zone_losses import ZoneLosses
from cmat_sumo.simulation.records.camera import Camera, Photo

QUEUE_SPEED = 5 / 3.6
QUEUE_REACH = 250.0
MOST_QUEUE_BINS = 240
EXCERPT_SECONDS = 150.0

_QUEUE_INTERVAL = 2.0
_SNAPSHOT_INTERVAL = 0.5
# A vehicle is taken to come into view this long after it is due.
_WAY_TO_VIEW = 45.0
_SAME_TIME = 1e-6


class Snapshot(NamedTuple):
    """One instant. Under signals there are no `states` and no `open_lanes`.

    The first release took no `photo`.
    """

    time: float
    sightings: dict[str, Sighting]
    states: dict[str, State]
    open_lanes: dict[str, bool]
    photo: Photo | None = None


@dataclass(frozen=True)
class Recording:
    """`queues` has, by entry edge, the mean number of waiting vehicles around each `queue_times`.

    `excerpt` is one busy stretch of the run. `zone_losses` has the seconds lost at each zone, which
    the first release did not record.
    """

    queue_times: Sequence[float]
    queues: dict[str, Sequence[float]]
    excerpt: Sequence[Snapshot]
    zone_losses: Mapping[str, float] | None = None


def shown_between(earlier: Snapshot, later: Snapshot) -> Snapshot:
    """Whose lights hold. A controller tells who may go next, and SUMO what it has just shown."""
    return earlier if earlier.states else later


def busiest_start(due_times: Sequence[float], since: float, end: float | None) -> float:
    """When the excerpt begins. It follows from the demand alone, so all policies have the same."""
    due = np.array(due_times)
    last = max(since, min(max(due_times, default=since), (end or inf) - EXCERPT_SECONDS - 1))
    starts = np.unique(np.ceil(np.clip([since, *due + _WAY_TO_VIEW], since, last)))
    first, after = (
        np.searchsorted(due, starts - _WAY_TO_VIEW + shift) for shift in (0, EXCERPT_SECONDS)
    )
    return float(starts[np.argmax(after - first)])


class Recorder:
    """Watches every step from the time `since`, and acts on few."""

    def __init__(self, graph: Graph, camera: Camera, since: float, excerpt_start: float) -> None:
        self._camera = camera
        nearest: dict[str, tuple[float, str, str]] = {}
        for zone in graph.zones:
            for lane, (edge, distance) in feeders(graph, zone, QUEUE_REACH).items():
                nearest[lane] = min((distance, edge, zone.id), nearest.get(lane, (inf, "", "")))
        self._edges = sorted({edge for _, edge, _ in nearest.values()})
        columns = {edge: column for column, edge in enumerate(self._edges, 1)}
        self._columns = {lane: columns[edge] for lane, (_, edge, _) in nearest.items()}
        zones = {lane: zone for lane, (*_, zone) in nearest.items()}
        self._losses = ZoneLosses(graph, zones, camera, since)
        # Sums over the samples of each bin: first of their times, then of each edge's queue.
        self._sums = np.zeros((MOST_QUEUE_BINS, 1 + len(self._edges)))
        self._samples, self._samples_a_bin = 0, 1
        self._next_count = self._next_snapshot = since - _SAME_TIME
        self._excerpt_start = excerpt_start - _SAME_TIME
        self._excerpt: list[Snapshot] = []
        # The first traffic serves if the run ends early, or has none at the chosen time.
        self._reserve: list[Snapshot] = []

    def observe(self, frame: Frame) -> None:
        if frame.time >= self._next_count:
            self._next_count = frame.time + _QUEUE_INTERVAL - _SAME_TIME
            self._count_queues(frame)
            self._losses.observe(frame)
        if frame.time >= self._excerpt_start:
            self._excerpt_start, self._next_snapshot = inf, frame.time
            self._reserve, self._excerpt = self._excerpt, []
        if frame.time >= self._next_snapshot and (self._excerpt or frame.sightings):
            self._take_snapshot(frame)

    def recording(self) -> Recording:
        starts = np.arange(0, self._samples, self._samples_a_bin)
        counts = np.minimum(self._samples - starts, self._samples_a_bin)
        times, *queues = (self._sums[: len(starts)] / counts[:, None]).T.tolist()
        excerpt = self._reserve if 2 * len(self._excerpt) < len(self._reserve) else self._excerpt
        by_edge = dict(zip(self._edges, queues, strict=True))
        return Recording(times, by_edge, excerpt, self._losses.seconds)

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
        camera = self._camera
        seen = dict(frame.sightings), camera.states(), camera.open_lanes(), camera.photo(frame)
        self._excerpt.append(Snapshot(frame.time, *seen))
        is_whole = frame.time - self._excerpt[0].time >= EXCERPT_SECONDS - _SAME_TIME
        self._next_snapshot = inf if is_whole else frame.time + _SNAPSHOT_INTERVAL - _SAME_TIME
