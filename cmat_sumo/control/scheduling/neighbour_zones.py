"""The vehicles that one zone has booked, as the next zone on their way can expect them."""

from typing import NamedTuple

from cmat_sumo.control.admission.slot_search import soonest_arrival
from cmat_sumo.control.geometry.course import Course
from cmat_sumo.control.ledger.claims import Crossing
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflict_zone import Zone


class Expected(NamedTuple):
    """A vehicle's course through its next zone, and how soon it can be at that one's line."""

    track: Track
    course: Course
    soonest: float


class NeighbourZones:
    """Each claim is followed on to the next zone once."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._known: dict[Crossing, Expected | None] = {}

    def expected(self) -> dict[Zone, list[Expected]]:
        """By the next zone, in the order in which they leave the last."""
        scene, known = self._scene, self._known
        claims = [claim for ledger in scene.ledgers.values() for claim in ledger.crossings()]
        claims = [claim for claim in claims if not claim.motion.is_spare]
        claims.sort(key=lambda claim: claim.planned_time_at(claim.motion.movement.length))
        self._known = {
            claim: known[claim] if claim in known else self._follow(claim) for claim in claims
        }
        by_zone: dict[Zone, list[Expected]] = {}
        for one in filter(None, self._known.values()):
            by_zone.setdefault(one.course.approach.zone, []).append(one)
        return by_zone

    def _follow(self, claim: Crossing) -> Expected | None:
        track, movement = self._scene.tracks[claim.holder], claim.motion.movement
        if not track.phase.claim or not track.approach.next_line_is_zone or track.stop:
            return None
        there = Track(track.id, track.vehicle, self._scene.now, track.step, movement.exit.id)
        there.is_human = track.is_human
        approach = self._scene.locator.approach_from(there, movement.exit)
        if approach is None or approach.ends_before_line:
            return None
        there.position, there.speed = approach.path[0].start, claim.motion.speed_at(movement.length)
        there.bound_for = course = self._scene.locator.course(there, approach, there.position)
        out = claim.planned_time_at(movement.length)
        return Expected(track, course, soonest_arrival(there, course.top_speed, out))
