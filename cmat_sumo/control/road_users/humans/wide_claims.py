"""Finds a time for a vehicle that goes at a driver's pace, and makes its claim."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.admission.exit_room import free_exit_speed
from cmat_sumo.control.admission.right_of_way import drivers_resolve_conflict
from cmat_sumo.control.ledger.blocks import Block, Interval, first_free, lasting_holders
from cmat_sumo.control.ledger.claims import Claim, Occupation, WideCrossing
from cmat_sumo.control.ledger.separation import Headways, least_lag, meetings
from cmat_sumo.control.parameters import AGEING, DISTANCES, HUMANS, SPEEDS
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.physics.progress import Outlook
from cmat_sumo.control.road_users.humans.arrivals import (
    Arrival,
    arrival_behind_leader,
    free_arrival,
    put_off,
    usual_profile,
)
from cmat_sumo.control.road_users.humans.yellow import change_time
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.movement import Movement


def ways_of(track: Track) -> tuple[Movement, ...]:
    return track.movement, *track.course.spare_ways


def wants_green(scene: Scene, human: Track) -> bool:
    """Whether a human would go if the head were green."""
    if (
        human.approach.ends_before_line
        or not human.course.is_open
        or scene.now < human.passed_over_until
    ):
        return False
    if human.speed >= SPEEDS.creeping:
        return True
    if human.course.wanted_lane:
        return False
    leader, front = scene.first_leader(human, 0.0)
    if leader and front - leader.space < 0:
        return True
    short = min(human.course.hold_line, -HUMANS.line_gap) - human.position
    has_stood = human.still_since < scene.now - AGEING.patience
    return short < (DISTANCES.near if has_stood or human.speed else DISTANCES.notice)


def has_way_out(scene: Scene, track: Track, time: float) -> bool:
    return not scene.is_barred(track) and free_exit_speed(scene, track, time) >= SPEEDS.walking


def is_behind_unclaimed(scene: Scene, track: Track) -> bool:
    leader, front = scene.first_leader(track, 0.0)
    if leader is None or front > 0:
        return False
    return not (leader.phase.claim and leader.approach.zone is track.approach.zone)


def first_free_arrival(scene: Scene, track: Track, earliest: float = -inf) -> Arrival | None:
    """The first from this time on that the claims of others allow, on each of its ways."""
    soonest = arrival_behind_leader(scene, track)
    if is_behind_unclaimed(scene, track) or not has_way_out(
        scene, track, free_arrival(scene, track).time
    ):
        return None
    time = max(soonest.time, earliest)
    # Waiting costs speed, and a slower crossing needs a longer gap.
    for _ in range(2):
        if time == inf:
            return None
        speed = put_off(scene, track, soonest, time).speed
        profiles = (usual_profile(track, way, speed) for way in ways_of(track))
        taken = [interval for one in profiles for interval in _taken(scene, track, one)]
        tried, time = time, first_free(taken, max(soonest.time, earliest))
        if time == tried:
            break
    return put_off(scene, track, soonest, time) if time < inf else None


def wide_claim(scene: Scene, track: Track, arrival: Arrival) -> WideCrossing:
    claims = []
    for way in ways_of(track):
        profile = usual_profile(track, way, arrival.speed)
        outlook = Outlook(profile, arrival.time, is_spare=way is not track.movement)
        if track.is_human and (via := way.links[0].via)[1:]:
            outlook.gives_way_at = via[0].length
        outlook.expect(arrival.time, 0.0, min(arrival.speed, profile.speed))
        outlook.record(scene.now, track.position, track.speed)
        claims.append(WideCrossing(track.id, outlook, track.position))
    claims[0].spares = tuple(claims[1:])
    return claims[0]


def arrival_unasked(scene: Scene, track: Track) -> Arrival:
    """Of a human who goes without a turn, and may be past the line already."""
    if track.position <= 0:
        return free_arrival(scene, track)
    profile = usual_profile(track, track.movement, track.speed)
    return Arrival(scene.now - profile.time_at(track.position), track.speed)


def _taken(scene: Scene, track: Track, profile: Profile) -> Iterator[Interval]:
    ledger, haste = scene.ledger_of(track), HUMANS.haste if track.is_human else 0.0
    entry, is_spare = profile.movement.entry, profile.movement is not track.movement
    among_humans: list[WideCrossing] = []

    def needs_no_gap(other: Claim) -> bool:
        if drivers_resolve_conflict(scene, track, other):
            return True
        if isinstance(other, Occupation):
            return False
        # The gap to those in its own queue is the one that its driver keeps.
        theirs = other.motion.movement.entry
        if theirs is entry or (is_spare and theirs.edge == entry.edge):
            return True
        return other in among_humans

    if track.is_human:
        wide = (one for one in ledger.others(track.id) if isinstance(one, WideCrossing))
        among_humans += (one for one in wide if scene.is_human(one.holder))
    blocks = ledger.blocks(track.id, track.position, profile, scene.now, needs_no_gap)
    for other in among_humans:
        is_beside = is_spare and other.motion.movement.entry.edge == entry.edge
        if not (is_beside or drivers_resolve_conflict(scene, track, other)):
            latest = _time_behind_human(other, profile, ledger.headways.among_humans) - haste
            blocks.append(Block(0.0, 0.0, -inf, latest, (other.holder,), 0.0))
    scene.refuse(track, lasting_holders(blocks))
    for start, end in (block.rules_out(profile) for block in blocks):
        yield start, end + haste


def _time_behind_human(other: WideCrossing, profile: Profile, headways: Headways) -> float:
    motion = other.motion
    lags = [least_lag(motion, profile, one, headways) for one in meetings(motion, profile)]
    if not lags:
        return -inf
    after_yellow = motion.time_at(0.0) + change_time(motion.profile, profile)
    return max(max(lags) + HUMANS.slack + HUMANS.haste, after_yellow)
