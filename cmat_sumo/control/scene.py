"""Who is where in one step."""

from collections.abc import Iterator
from math import inf
from operator import attrgetter

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.kinematics import braking_distance, safe_speed
from cmat_sumo.control.track import Track

_by_lane_position = attrgetter("lane_position")


class Scene:
    """The clock, and the vehicles of each lane from its start to its end."""

    def __init__(self, step: float) -> None:
        self.step = step
        self.now = 0.0
        self.tracks: dict[str, Track] = {}
        self.lanes: dict[str, list[Track]] = {}

    def sort_into_lanes(self) -> None:
        self.lanes = lanes = {}
        for track in sorted(self.tracks.values(), key=_by_lane_position, reverse=True):
            if queue := lanes.get(track.lane):
                track.ahead = queue[-1]
                queue.append(track)
            else:
                track.ahead = None
                lanes[track.lane] = [track]
        for queue in lanes.values():
            queue.reverse()

    def leaders(self, track: Track, approach: Approach) -> Iterator[tuple[Track, float]]:
        """The vehicles ahead on the path, nearest first, each with its front's position."""
        start = track.position - track.lane_position
        leader = track.ahead
        while leader:
            yield leader, start + leader.lane_position
            leader = leader.ahead
        lanes = self.lanes
        for lane, offset in approach.path:
            if offset >= start - 1e-6 and lane.id in lanes and lane.id != track.lane:
                for leader in lanes[lane.id]:
                    if offset + leader.lane_position > track.position:
                        yield leader, offset + leader.lane_position

    def last_resort_speed(self, track: Track, approach: Approach) -> float:
        """The highest speed that is safe behind the nearest leader, with no time to spare."""
        for leader, front in self.leaders(track, approach):
            return self.following_speed(track, leader, front - track.position, self.step)
        return inf

    def following_speed(self, track: Track, leader: Track, distance: float, reaction: float) -> float:
        """The safe speed behind a leader whose front is `distance` ahead of the track's."""
        follower = track.vehicle
        gap = distance - leader.vehicle.size.length - follower.min_gap
        decel = max(follower.decel, leader.vehicle.decel)
        room = gap + braking_distance(leader.speed, decel, self.step)
        return safe_speed(room, follower.decel, reaction, self.step)
