"""Keeps vehicles without a booking out of the zone, and helps them into the right lane."""

from math import inf

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.kinematics import DECEL_SHARE, safe_speed
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import Mode

# After this long without a gap, booked vehicles make one too.
_PATIENCE = 3.0
_MERGING_ROOM = 1.0


class Holding:
    """The speeds of unbooked vehicles in one step."""

    def __init__(self, scene: Scene, changers: list[Track]) -> None:
        self._scene = scene
        self._claims: dict[str, list[Track]] = {}
        for changer in changers:
            if wanted := changer.way.wanted_lane:
                self._claims.setdefault(wanted.id, []).append(changer)

    def courtesy_speed(self, track: Track) -> float:
        """The speed that leaves a gap for those who must change into the track's lane.

        Infinite if there is nobody, or if the track is too near to stay behind them.
        """
        if not self._claims:
            return inf
        scene = self._scene
        speed = inf
        slowest = track.speed - track.vehicle.decel * scene.step
        for lane, changers in self._claims.items():
            if (offset := track.way.offsets.get(lane)) is None or offset > 0:
                continue
            for changer in changers:
                distance = offset + changer.lane_position - track.position
                if (distance, changer.id) <= (0, track.id):
                    continue
                if track.booking and changer.still_since > scene.now - _PATIENCE:
                    continue
                behind = scene.following_speed(
                    track, changer, distance - _MERGING_ROOM, track.vehicle.tau
                )
                alongside = distance < changer.vehicle.size.length + track.vehicle.min_gap
                # Of two who want each other's lane, the rear one always drops back.
                if self._swaps(track, changer) or (behind >= slowest - 0.5 and not alongside):
                    speed = min(speed, behind)
        return speed

    def in_the_way(self) -> list[Track]:
        """The booked vehicles that could make a gap for one who has long waited for it."""
        scene = self._scene
        return [
            track
            for lane, changers in self._claims.items()
            if any(changer.still_since <= scene.now - _PATIENCE for changer in changers)
            for track in scene.lanes.get(lane, ())
            if track.trajectory and track.can_hold(scene.step) and self.courtesy_speed(track) < inf
        ]

    def hold(self, track: Track, courtesy: float) -> None:
        """Let the driver drive, but no faster than it can stop at its place."""
        vehicle, step = track.vehicle, self._scene.step
        room = self._place(track, track.way) - track.position
        speed = min(courtesy, safe_speed(room, vehicle.decel * DECEL_SHARE, step, step))
        slowest = max(track.speed - vehicle.decel * step, 0.0)
        # A set speed would keep the driver from braking harder than usual for a leader.
        if speed >= track.speed + vehicle.accel * step or (
            self._scene.last_resort_speed(track) < slowest
        ):
            track.command(None, Mode.OWN)
        elif track.stopping_point(step) <= track.hold_line + 0.6 or track.stop_position <= 0:
            track.command(max(speed, slowest), Mode.OWN)
        else:
            room = max(track.hold_line - track.position, -track.position / 2)
            needed = track.speed**2 / max(2 * room + track.speed * step, 1e-6)
            braking = min(max(needed, vehicle.decel), vehicle.emergency_decel)
            track.command(max(track.speed - braking * step, 0.0), Mode.EMERGENCY)

    def _place(self, track: Track, approach: Approach) -> float:
        """Where the vehicle waits: with a full run-up if nothing speaks against it."""
        if track.stop_position <= 0:
            return max(track.hold_line, track.stop_position)
        length = track.vehicle.size.length
        place = max(track.launch_point, approach.bookable_from + length + 0.5)
        for begin, end in approach.keep_clear:
            if begin < place < end + length:
                place = end + length + 0.5
        if approach.change_within:
            begin, end = approach.change_within
            end = min(end - 0.5, track.hold_line)
            if approach.wanted_lane is None:
                place = max(place, begin + length + 2.0)
            # Stop short of the end, to be able to pull ahead of one who wants this lane.
            place = min(place, max(end - 3 * length, (begin + end) / 2))
            if any(self._is_beside(track, other) for other in self._claims.get(track.lane, ())):
                place = end
        return min(place, track.hold_line)

    @staticmethod
    def _swaps(track: Track, changer: Track) -> bool:
        wanted = track.way.wanted_lane
        return wanted is not None and wanted.id == changer.lane

    def _is_beside(self, track: Track, other: Track) -> bool:
        room = track.vehicle.size.length + other.vehicle.min_gap + _MERGING_ROOM
        return self._swaps(track, other) and 0 <= track.lane_position - other.lane_position < room
