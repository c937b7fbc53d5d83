"""Keeps the claims of human drivers, and of the vehicles behind them, true to what they do."""

from math import inf

from cmat_sumo.control.admission.intrusion import order_by_strain
from cmat_sumo.control.admission.transitions import Transitions
from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.ledger.order import put_before
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.parameters import AGEING, DISTANCES, HUMANS, SPEEDS, TIMES
from cmat_sumo.control.physics.kinematics import run_up
from cmat_sumo.control.road_users.humans.arrivals import arrival_behind_leader, note_pace, put_off
from cmat_sumo.control.road_users.humans.clearance import barring, is_clear
from cmat_sumo.control.road_users.humans.wide_claims import (
    arrival_unasked,
    has_way_out,
    is_behind_unclaimed,
    wide_claim,
)
from cmat_sumo.control.tracking.phase import HumanLed
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


class HumanLedClaims:
    """For each human, and all who follow one so closely that they can have no trajectory."""

    def __init__(self, scene: Scene, transitions: Transitions) -> None:
        self._scene = scene
        self._transitions = transitions

    def renew(self, tracks: list[Track]) -> None:
        """The tracks come front first."""
        for track in tracks:
            if track.bound_for is None or track.approach.ends_before_line:
                track.follows_human = False
                continue
            if track.is_human:
                note_pace(track)
                if not (track.phase.claim or track.can_hold or _waits_for_lane(track)):
                    self._take_in(track)
            elif not track.phase.claim:
                track.follows_human = self._follows_human(track)
            if isinstance(phase := track.phase, HumanLed):
                self._forecast(track, phase)

    def review(self, tracks: list[Track]) -> None:
        """Clear them or hold them, once all other claims are up to date."""
        for track in tracks:
            if isinstance(phase := track.phase, HumanLed):
                self._review(track, phase)

    def _follows_human(self, track: Track) -> bool:
        """The same leaders as those that no trajectory is planned behind."""
        length = track.movement.length
        leader, front = self._scene.first_leader(track, length)
        if leader is None or front >= length or leader.phase.trajectory:
            return False
        is_slow = leader.speed < track.course.top_speed * SPEEDS.slow_share
        return leader.goes_at_drivers_pace and (front < 0 or is_slow)

    def _take_in(self, human: Track) -> None:
        """One who is past stopping, and has no claim."""
        claim = wide_claim(self._scene, human, arrival_unasked(self._scene, human))
        for one in claim.with_spares:
            order_by_strain(self._scene, human, one)
        self._transitions.claim_at_drivers_pace(human, claim, is_unasked=True)

    def _forecast(self, track: Track, phase: HumanLed) -> None:
        scene, claim = self._scene, phase.claim
        for spare in claim.spares:
            spare.position = track.position
            spare.motion.record(scene.now, track.position, track.speed)
        if track.position > 0:
            return
        arrival, planned = arrival_behind_leader(scene, track), claim.motion.line_time
        is_waiting = not phase.is_cleared and track.can_hold
        phase.is_early = is_waiting and arrival.time < planned - HUMANS.haste
        if is_waiting:
            arrival = put_off(scene, track, arrival, planned)
        for motion in (one.outlook for one in claim.with_spares):
            # Whoever is booked behind the forecast has to be behind it in the order too.
            motion.line_time = min(planned, arrival.time)
            speed = min(arrival.speed, motion.profile.speed) if motion.is_spare else arrival.speed
            motion.expect(arrival.time, 0.0, speed)

    def _review(self, track: Track, phase: HumanLed) -> None:
        scene = self._scene
        has_long_stood = track.position < 0 and track.still_since < scene.now - AGEING.senior
        if track.is_human and has_long_stood and phase.is_cleared and not track.let_green_go_by:
            # It waits for something of its own, such as room on a road that we did not expect.
            track.unused_greens = 1
        can_hold = track.can_hold
        if _waits_for_lane(track) or (can_hold and self._has_lapsed(track, phase)):
            self._withdraw(track, phase)
            return
        if not can_hold and track.is_human:
            self._put_ahead_of_late(track, phase)
        if can_hold or track.is_human:
            tolerance = TIMES.allowance if phase.is_cleared else 0.0
            phase.is_cleared = is_clear(scene, track, phase.claim, tolerance)

    def _has_lapsed(self, track: Track, phase: HumanLed) -> bool:
        scene, claim = self._scene, phase.claim
        if is_behind_unclaimed(scene, track) or not track.course.is_open:
            return True
        time = claim.time_at(0.0)
        is_under_way = phase.is_cleared and track.speed > max(track.last_speed, SPEEDS.standing)
        slip = AGEING.patience + _extra_time(track)
        if time > claim.motion.line_time + slip and not is_under_way:
            return True
        if scene.now < phase.next_exit_check:
            return False
        phase.next_exit_check = scene.now + TIMES.retry
        return not has_way_out(scene, track, time)

    def _withdraw(self, track: Track, phase: HumanLed) -> None:
        scene = self._scene
        leader, front = scene.first_leader(track, 0.0)
        is_first = leader is None or front - leader.space > 0
        is_idle = track.still_since < scene.now - AGEING.patience
        if track.is_human and phase.is_cleared and is_first and is_idle:
            track.unused_greens += 1
            track.passed_over_until = scene.now + _extra_time(track)
        self._transitions.withdraw(track)

    def _put_ahead_of_late(self, human: Track, phase: HumanLed) -> None:
        scene = self._scene
        for claim in phase.claim.with_spares:
            blocks = barring(scene, human, claim, HUMANS.haste)
            late = {name for block in blocks for name in block.holders}
            for other in (one for one in scene.ledger_of(human).crossings() if one.holder in late):
                foe = scene.tracks[other.holder]
                stop = other.position + run_up(foe.speed, foe.vehicle.decel)
                enters = (one.patch.enter[0] for one in meetings(other.motion, claim.motion))
                if stop < min(enters, default=-inf) and (
                    not foe.is_human or scene.can_be_held(other)
                ):
                    put_before(claim, other)
                    if human.speed and isinstance(other, LateCrossing):
                        other.passes.pop(claim, None)


def _extra_time(human: Track) -> float:
    """After each green that is let go by, the next comes later and lasts longer."""
    return min(AGEING.patience * human.unused_greens, AGEING.senior)


def _waits_for_lane(track: Track) -> bool:
    """Whether it is a human who stands before the line, on a lane that does not lead on."""
    is_before_line = track.position <= DISTANCES.line_tolerance and not track.speed
    return track.is_human and is_before_line and track.course.wanted_lane is not None
