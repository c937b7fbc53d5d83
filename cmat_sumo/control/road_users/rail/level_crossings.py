"""What trams and level crossings ask of the zones."""

from math import inf

from cmat_sumo.control.admission.slot_search import full_speed_profile, open_search
from cmat_sumo.control.ledger.claims import Reservation
from cmat_sumo.control.ledger.separation import exclusions
from cmat_sumo.control.scheduling.contenders import is_contender
from cmat_sumo.control.tracking.obstacles import Obstacle
from cmat_sumo.control.tracking.phase import Held
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track

# A tram that would lose less than this waits its turn.
_BEARABLE_WAIT = 1.0


class LevelCrossings:
    """SUMO works them. A vehicle that we drive sees no signal, so a shut one is an obstacle."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        junctions = scene.geometry.network.junctions.values()
        self._barred = {
            junction.id: [link.source for link in junction.links if link.state != "M"]
            for junction in junctions
            if junction.is_level_crossing
        }

    def mark(self) -> None:
        scene = self._scene
        for name, lanes in self._barred.items():
            if scene.tracks and scene.world.is_barrier_down(name):
                for lane in lanes:
                    barrier = Obstacle(lane.length, is_warning=True)
                    scene.obstacles.setdefault(lane.id, []).append(barrier)


def in_way_of_tram(scene: Scene, tram: Track) -> list[Reservation]:
    """The bookings that would delay a tram which is ready for one, and can still be withdrawn."""
    phase = tram.phase
    if not isinstance(phase, Held) or scene.now < phase.next_try or not is_contender(tram):
        return []
    request = None if tram.approach.change_within else open_search(scene, tram)
    if request is None or not request.respect_exit():
        return []
    ledger, soonest = scene.ledger_of(tram), request.soonest
    free = request.first_free_time(inf)
    if not soonest + _BEARABLE_WAIT < free < inf:
        return []
    profile = request.profile_for(soonest) or full_speed_profile(tram.course)
    return [
        one
        for one in ledger.reservations.values()
        if not one.is_firm(scene.now) and not scene.tracks[one.holder].is_tram
        if any(
            not meeting.same_queue and one.time + start < free and soonest < one.time + end
            for start, end, meeting in exclusions(profile, one.motion, ledger.headways)
        )
    ]
