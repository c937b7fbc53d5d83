"""Whether a run's delay says more about its duration than about its control."""

from collections.abc import Sequence

from cmat_sumo.results.vehicles import VehicleRow

# Overload shows as vehicles that wait this long to get onto the network, and enough of them,
_LONG_WAIT, _FEWEST_KEPT_OUT, _LEAST_SHARE_KEPT_OUT = 60.0, 10, 0.02
# or as a queue that grows by this factor for each vehicle that moves, to at least this many for
# each. A network that only fills up keeps that ratio.
_GROWTH, _LEAST_QUEUED = 1.3, 0.5


def is_overloaded(rows: Sequence[VehicleRow], end: float) -> bool:
    """Whether queues reached the network's edge, or grew for as long as vehicles came."""
    many = max(_FEWEST_KEPT_OUT, _LEAST_SHARE_KEPT_OUT * len(rows))
    if sum(row.depart_delay > _LONG_WAIT for row in rows) >= many:
        return True
    due = [row.due for row in rows if row.due is not None]
    first = min(due, default=0.0)
    if not (third := (max(due, default=0.0) - first) / 3):
        return False
    loads = [_load(rows, first + part * third, third, end) for part in range(3)]
    early, middle, late = (queued / max(moving, 1.0) for queued, moving in loads)
    has_grown = loads[2][0] - loads[1][0] >= max(_FEWEST_KEPT_OUT, many / 3)
    # The end hides much of a long queue's growth, so there the first third is the measure.
    before = early if late >= 2 * _LEAST_QUEUED else middle
    return has_grown and early < middle and late >= max(_GROWTH * before, _LEAST_QUEUED)


def _load(rows: Sequence[VehicleRow], since: float, span: float, end: float) -> tuple[float, float]:
    """The mean numbers of vehicles that queue and that move.

    It goes by when time is lost and not by who loses it, since the end cuts the last trips short.
    A trip's delay is taken to be spread evenly over it.
    """
    lost = spent = 0.0
    for row in rows:
        left = end if row.arrival is None else row.arrival
        if row.due is not None and (shared := min(left, since + span) - max(row.due, since)) > 0:
            lost, spent = lost + row.delay * shared / (left - row.due), spent + shared
    return lost / span, (spent - lost) / span
