"""Keeps claims on the swept ground that vehicles stand on, or are about to be inserted on."""

from heapq import heappop, heappush
from math import inf

from cmat_sumo.control.booking.entry_ground import entry_occupation
from cmat_sumo.control.booking.exit_ground import exit_occupations, room_on_exit
from cmat_sumo.control.booking.foreseen_ground import expected_occupations, must_keep_lane
from cmat_sumo.control.ledger.claims import Booking, Occupation
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.physics.kinematics import exact_safe_speed
from cmat_sumo.control.traffic import Insertion
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track
from cmat_sumo.network.conflicts import size_class

# An insertion is claimed for this long before it is due, when those in its way can still wait.
_FORESIGHT = 30.0


class Occupations:
    """`reaches` says how far a vehicle may go past its hold line, `caps` how fast past a zone.

    Those in `keeping_lane` would change lane into the way of a crossing.
    """

    def __init__(self, scene: Scene) -> None:
        self.reaches: dict[Track, float] = {}
        self.caps: dict[Track, float] = {}
        self.keeping_lane: set[Track] = set()
        self._scene = scene
        self._present: list[tuple[Ledger, Occupation]] = []
        self._coming: list[Insertion] = []

    def renew(self, tracks: list[Track]) -> list[Booking]:
        """Replace the last step's claims. Returns the bookings that the new ones displace."""
        scene = self._scene
        for ledger, occupation in self._present:
            ledger.withdraw(occupation)
        self._present, self.reaches, self.caps, self.keeping_lane = [], {}, {}, set()
        for track in tracks:
            if track.course and not track.phase.claim and (found := entry_occupation(scene, track)):
                self.reaches[track] = found.reach
                self._present.append((scene.ledger_of(track), found))
            is_near_exit = track.lane_position < scene.ground.longest_sweep
            if is_near_exit and not track.leaving:
                self._occupy_exit(track)
            is_near = is_near_exit or (track.course and _is_near_line(scene, track))
            if track.keeps_lane or (
                is_near and not track.phase.claim and must_keep_lane(scene, track)
            ):
                self.keeping_lane.add(track)
        displaced = [one for ledger, claim in self._present for one in ledger.impose(claim)]
        return displaced + self._expect_insertions()

    def _occupy_exit(self, track: Track) -> None:
        scene = self._scene
        swept = scene.ground.swept_exit(track.lane, size_class(track.vehicle.size))
        if swept is None or (track.phase.claim and track.position > 0):
            return
        if found := exit_occupations(scene, track, swept):
            self._present += ((scene.ledgers[swept.zone], one) for one in found)
            if (room := room_on_exit(scene, track, swept)) < inf:
                self.caps[track] = exact_safe_speed(room, track.vehicle.decel, scene.step)

    def _expect_insertions(self) -> list[Booking]:
        scene = self._scene
        displaced: list[Booking] = []
        for insertion in scene.world.new_insertions():
            heappush(self._coming, insertion)
        while self._coming and self._coming[0].time < scene.now + _FORESIGHT:
            for zone, occupation in expected_occupations(scene, heappop(self._coming)):
                found = scene.ledgers[zone].expect(occupation, scene.now)
                displaced += (booking for booking in found if not booking.is_firm(scene.now))
        return displaced


def _is_near_line(scene: Scene, track: Track) -> bool:
    return track.stopping_point(scene.step) + 2 * track.speed * scene.step > track.bound.change_line
