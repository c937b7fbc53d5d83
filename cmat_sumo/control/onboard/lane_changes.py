"""Makes gaps for those who must change lane before they can be booked."""

from math import inf

from cmat_sumo.control.admission.passing import must_be_passed
from cmat_sumo.control.parameters import AGEING, DISTANCES, SPEEDS
from cmat_sumo.control.tracking.phase import Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


class LaneChanges:
    """The lane changes that are due in one step."""

    def __init__(self, scene: Scene, changers: list[Track]) -> None:
        self._scene = scene
        self._wanting: dict[str, list[Track]] = {}
        for changer in changers:
            if wanted := changer.course.wanted_lane:
                self._wanting.setdefault(wanted.id, []).append(changer)

    def courtesy_speed(self, track: Track) -> float:
        """The speed that leaves a gap for those who must change into the track's lane.

        Infinite if there is nobody, or if the track is too near to stay behind them.
        """
        if not self._wanting or track.is_human:
            return inf
        scene = self._scene
        speed, is_late = inf, isinstance(track.phase, Late)
        slowest = track.slowest - SPEEDS.creeping
        offsets = track.approach.offsets
        for lane in offsets if len(offsets) < len(self._wanting) else self._wanting:
            if (offset := offsets.get(lane)) is None or (offset > 0 and not is_late):
                continue
            for changer in self._wanting.get(lane, ()):
                distance = offset + changer.lane_position - track.position
                if (distance, changer.id) <= (0, track.id):
                    continue
                if track.phase.trajectory and changer.still_since > scene.now - AGEING.patience:
                    continue
                behind = scene.following_speed(
                    track, changer, distance - DISTANCES.spare, track.vehicle.tau
                )
                alongside = distance < changer.vehicle.size.length + track.vehicle.min_gap
                # Of two who want each other's lane, the rear one drops back.
                drops_back = _swaps(track, changer) and not must_be_passed(changer, track)
                if drops_back or (behind >= slowest and not alongside):
                    speed = min(speed, behind)
        return speed

    def in_the_way(self) -> list[Track]:
        """The booked vehicles that could make a gap for one who has long waited for it."""
        scene = self._scene
        return [
            track
            for lane, changers in self._wanting.items()
            if any(changer.still_since <= scene.now - AGEING.patience for changer in changers)
            for track in scene.lanes.get(lane, ())
            if track.phase.trajectory and track.can_hold
            if self.courtesy_speed(track) < inf
        ]


def _swaps(track: Track, changer: Track) -> bool:
    wanted = track.course.wanted_lane
    return wanted is not None and wanted.id == changer.lane
