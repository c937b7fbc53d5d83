"""Who is where in one step."""

from collections.abc import Iterator
from itertools import zip_longest
from math import inf
from operator import itemgetter

from cmat_sumo.control.kinematics import braking_distance, safe_speed
from cmat_sumo.control.track import Track

Ahead = tuple[Track, float]


class Scene:
    """The clock, and the vehicles of each lane from its start to its end."""

    def __init__(self, step: float) -> None:
        self.step = step
        self.now = 0.0
        self.tick = 0
        self.tracks: dict[str, Track] = {}
        self.lanes: dict[str, list[Track]] = {}
        self._queues: dict[str, tuple[str, ...]] = {}

    def line_up(self, queues: dict[str, tuple[str, ...]]) -> None:
        """Bring the lanes up to date. Most have the same vehicles as a step ago."""
        known, self._queues = self._queues, queues
        if queues == known:
            return
        for lane in known.keys() - queues.keys():
            del self.lanes[lane]
        for lane, names in queues.items():
            if names != known.get(lane):
                self.lanes[lane] = queue = [self.tracks[name] for name in names]
                for track, ahead in zip_longest(queue, queue[1:]):
                    track.ahead = ahead

    def leaders(self, track: Track) -> Iterator[Ahead]:
        """The vehicles ahead on the path, nearest first, each with its front's position."""
        tails = self._tails(track)
        if tails:
            return iter(sorted([*self._on_path(track), *tails], key=itemgetter(1)))
        return self._on_path(track)

    def first_leader(self, track: Track, reach: float) -> tuple[Track | None, float]:
        """The first of the leaders, looking no further than lanes that start within reach."""
        start, approach = track.lane_start, track.way
        if (leader := track.ahead) and not (approach.sides and track.lane[0] == ":"):
            return leader, start + leader.lane_position
        if leader or approach.movement.lane_changes or (approach.sides and self._tails(track)):
            return next(self.leaders(track), (None, inf))
        lanes = self.lanes
        for lane, offset in approach.path:
            if offset > reach:
                break
            if offset > start and lane.id in lanes:
                leader = lanes[lane.id][0]
                return leader, offset + leader.lane_position
        return None, inf

    def _on_path(self, track: Track) -> Iterator[Ahead]:
        start = track.lane_start
        leader = track.ahead
        while leader:
            yield leader, start + leader.lane_position
            leader = leader.ahead
        lanes = self.lanes
        for lane, offset in track.way.path:
            if offset >= start - 1e-6 and lane.id in lanes and lane.id != track.lane:
                for leader in lanes[lane.id]:
                    if offset + leader.lane_position > track.position:
                        yield leader, offset + leader.lane_position

    def _tails(self, track: Track) -> list[Ahead]:
        """Those who have turned off the path and are not yet clear of it."""
        tails = []
        for lane, offset, parted in track.way.sides:
            for other in self.lanes.get(lane, ()):
                front = offset + other.lane_position
                if front - other.vehicle.size.length > parted:
                    break
                if front > track.position:
                    tails.append((other, front))
        return tails

    def last_resort_speed(self, track: Track) -> float:
        """The highest speed that is safe behind the nearest leader, with no time to spare."""
        leader, front = self.first_leader(track, inf)
        return (
            self.following_speed(track, leader, front - track.position, self.step)
            if leader
            else inf
        )

    def following_speed(
        self, track: Track, leader: Track, distance: float, reaction: float
    ) -> float:
        """The safe speed behind a leader whose front is `distance` ahead of the track's."""
        follower = track.vehicle
        gap = distance - leader.vehicle.size.length - follower.min_gap
        decel = max(follower.decel, leader.vehicle.decel)
        room = gap + braking_distance(leader.speed, decel, self.step)
        return safe_speed(room, follower.decel, reaction, self.step)
