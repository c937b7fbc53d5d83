"""Takes the pedestrians of each step into the ledgers, and works the crossings' signals."""

from math import inf

from cmat_sumo.control.ledger.claims import Crossing, Reservation
from cmat_sumo.control.ledger.walks import Walk
from cmat_sumo.control.parameters import DISTANCES, SPEEDS, TIMES
from cmat_sumo.control.road_users.pedestrians.claimant import Claimant
from cmat_sumo.control.road_users.pedestrians.crossing_signal import CrossingSignal
from cmat_sumo.control.road_users.pedestrians.crowd import Crowd
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.roads import Crosswalk, Link
from cmat_sumo.observations import Person


class PedestrianSignals:
    """`signals` holds, by zone, one for each head that its crossings have."""

    def __init__(self, scene: Scene, longest_wait: float) -> None:
        self.signals = {
            zone: [CrossingSignal(scene, zone, linked, longest_wait) for linked in _by_head(zone)]
            for zone in scene.ledgers
        }
        self._scene = scene
        self._signal_of = {
            one: signal
            for signals in self.signals.values()
            for signal in signals
            for one in signal.crosswalks
        }
        self.crowd = Crowd(scene)
        self._claimant = Claimant(scene, self._red_for)
        self._next_review = -inf
        self._begin = inf

    def open_crosswalks(self) -> frozenset[Crosswalk]:
        return frozenset(one for one, signal in self._signal_of.items() if signal.is_open)

    def links_to_open(self) -> list[Link]:
        """Without pavements, pedestrians obey the vehicles' heads. These are awaited, and safe."""
        scene, links = self._scene, []
        for group in self._claimant.paused:
            link, walk = scene.geometry.network.link_over[group.lane.id], Walk((group,), scene.now)
            zone = scene.geometry.zone_at.get(link.junction)
            if zone and group.first > -DISTANCES.line_margin:
                claims = scene.ledgers[zone].crossings()
                if not any(self._may_run_into(claim, walk) for claim in claims):
                    links.append(link)
        return links

    def renew(self, persons: dict[str, Person]) -> list[Reservation]:
        """Returns the bookings that pedestrians displace."""
        scene = self._scene
        self._begin = min(self._begin, scene.now)
        if not (persons or self.crowd.pedestrians):
            return []
        self.crowd.update(persons)
        pedestrians = self.crowd.pedestrians.values()
        for ledger in scene.ledgers.values():
            ledger.pedestrians = []
        self._claimant.renew(pedestrians)
        signals = [signal for signals in self.signals.values() for signal in signals]
        for signal in signals:
            signal.waiting, signal.switching = [], []
        for one in pedestrians:
            if one.wants and one.wants[0] in self._signal_of:
                self._signal_of[one.wants[0]].add(one)
            for crosswalk in filter(self._signal_of.__contains__, one.may_switch_to):
                self._signal_of[crosswalk].switching.append((one, crosswalk))
        for signal in signals:
            signal.operate()
        displaced = [b for one in scene.ledgers.values() for b in one.in_way_of(one.pedestrians)]
        if scene.now >= self._next_review:
            self._next_review = scene.now + TIMES.retry
            displaced += (reservation for signal in signals for reservation in signal.review())
        return displaced

    def _may_run_into(self, claim: Crossing, walk: Walk) -> bool:
        motion = claim.motion
        if (
            self._scene.can_be_held(claim)
            or self._scene.tracks[claim.holder].speed < SPEEDS.creeping
        ):
            return False
        return any(claim.position < one.leave for one in walk.blocks(motion.movement, motion.size))

    def _red_for(self, crosswalk: Crosswalk) -> float:
        signal = self._signal_of.get(crosswalk)
        return self._scene.now - max(signal.last_open, self._begin) if signal else inf


def _by_head(zone: Zone) -> list[tuple[Crosswalk, ...]]:
    """Crossings that share a place in their signal's state can only be opened together."""
    linked: list[tuple[Crosswalk, ...]] = []
    for one in (crosswalk for crosswalk in zone.crossings if crosswalk.signal):
        sharing = [
            group
            for group in linked
            if any(one.signal == other.signal and one.heads & other.heads for other in group)
        ]
        linked = [group for group in linked if group not in sharing]
        linked.append((*(other for group in sharing for other in group), one))
    return linked
