"""What the cyclic plan says about the order."""

from collections import Counter
from collections.abc import Sequence
from math import inf

from cmat_sumo.control.ledger.separation import Headways
from cmat_sumo.control.policies import Cyclic, Policy
from cmat_sumo.control.scheduling.timetable import ScheduleEntry, VehicleEntry, WalkEntry
from cmat_sumo.network.graph import Zone
from cmat_sumo.planning.plan import ZonePlan

# So many vehicles of each queue are put in order.
QUEUE_DEPTH = 8
_MOST_TURNS = 60
_TIGHT_SHARE = 0.75


def is_beyond_search(plan: ZonePlan, zone: Zone, *, has_short_road: bool) -> bool:
    """Whether a cycle holds more vehicles than the search orders well, in windows that fit them.

    The search knows nothing of those out of sight, and would cut such platoons too short. A short
    road holds no long platoon anyway.
    """
    if plan.walks:
        return False  # persons leave gaps that no window knows of
    sizes = [stream.platoon_size for stream in plan.streams]
    is_long = max(sizes, default=0) > QUEUE_DEPTH and not has_short_road
    is_crowded = sum(min(size, QUEUE_DEPTH) for size in sizes) > _MOST_TURNS
    return (is_long or is_crowded) and _tightness(plan, zone) > _TIGHT_SHARE


def _tightness(plan: ZonePlan, zone: Zone) -> float:
    """Of the pairs of movements that the windows keep apart, the share that really conflict."""
    stream_of = {name: stream for stream in plan.streams for name in stream.movements}
    pairs = {frozenset(conflict.movements) for conflict in zone.conflicts}
    streams = (frozenset(map(stream_of.get, pair)) for pair in pairs)
    shares = [
        count / (len(one.movements) * len(other.movements))
        for (one, other), count in Counter(pair for pair in streams if len(pair) == 2).items()
        if one and other
    ]
    return sum(shares) / len(shares) if shares else 1.0


def order_of_windows(
    queues: Sequence[Sequence[ScheduleEntry]],
    policy: Policy,
    headways: Headways,
    *,
    as_come: bool = False,
) -> list[ScheduleEntry]:
    """The order in which the windows alone would serve these queues, from now or as they came."""
    times: dict[ScheduleEntry, float] = {}
    for queue in queues:
        time = -inf
        for turn in queue:
            if isinstance(turn, VehicleEntry):
                profile = turn.profile
                time += headways.behind(profile.size.length, profile.vehicle, profile.speed)
            earliest = turn.unhindered if as_come else turn.soonest
            times[turn] = time = _opening(turn, policy, max(time, earliest))
    return sorted(times, key=times.__getitem__)


def with_newcomers(
    last: list[ScheduleEntry], queues: Sequence[Sequence[ScheduleEntry]], policy: Policy
) -> list[ScheduleEntry]:
    """The last order of these queues, with each newcomer where its window would put it."""
    waiting = {turn for queue in queues for turn in queue}
    order = [turn for turn in last if turn in waiting]
    known = set(order)
    for turn in (turn for queue in queues for turn in queue if turn not in known):
        after = max(turn.soonest, turn.leader.time if turn.leader else -inf)
        turn.time = _opening(turn, policy, after)
        place = len(order)
        while place and order[place - 1].time > turn.time:
            place -= 1
        order.insert(place, turn)
    # Vehicles overtake and change lanes, so only the sequence of the queues is kept.
    next_of = {queue[0].queue: iter(queue) for queue in queues}
    return [next(next_of[turn.queue]) for turn in order]


def _opening(turn: ScheduleEntry, policy: Policy, earliest: float) -> float:
    if isinstance(turn, VehicleEntry):
        return policy.opening(turn.profile.movement, earliest)
    if isinstance(turn, WalkEntry) and isinstance(policy, Cyclic):
        return policy.walk_opening(turn.crossing, earliest)
    return earliest
