"""Turns departure times into vehicles an hour."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from cmat_sumo.demand.departures import Departure

_Key = TypeVar("_Key", bound=Hashable)
_Period = tuple[float, float]

# Route files usually give times to a hundredth of a second.
_EVEN_WITHIN = 0.011
# Fewer random departures than this do not show when their flow starts and ends.
_FEWEST_RANDOM = 10
# A burst is spread over this many seconds: a plan is for minutes, and a queue absorbs the rest.
_SHORTEST_PEAK = 300.0
_SHORTEST_RANDOM_PERIOD = 60.0


class _Source(NamedTuple):
    """Departures at a steady rate."""

    rate: float
    start: float
    end: float


def hourly_rates(groups: Mapping[_Key, Sequence[Departure]]) -> dict[_Key, float]:
    """Each group's rate while its traffic lasts.

    An evenly spaced flow counts at its exact rate, and a random one at the rate that it states,
    or else at its mean. Single vehicles count over the period in which the scenario sends any.
    """
    if not groups:
        return {}
    everyone = [departure for group in groups.values() for departure in group]
    whole = _period(departure.time for departure in everyone)
    listed = [times[0] for times in _by_flow(everyone).values() if len(times) == 1]
    scattered = _period(listed) if len(listed) >= 3 * _FEWEST_RANDOM else whole
    shortest = min(_SHORTEST_PEAK, whole[1] - whole[0])
    # A vehicle is in one group for each zone that it crosses.
    sent = Counter({one.vehicle: one.stated for one in everyone}.values())
    rates = {}
    for key, group in groups.items():
        sources = _sources([one for one in group if not one.stated], whole, scattered)
        for stated, count in Counter(one.stated for one in group if one.stated).items():
            sources.append(_Source(stated.rate * count / sent[stated], stated.start, stated.end))
        rates[key] = _combined(sources, shortest)
    return rates


def _period(times: Iterable[float]) -> _Period:
    ordered = sorted(times)
    return ordered[0], ordered[-1]


def _by_flow(departures: Iterable[Departure]) -> dict[str, list[float]]:
    """Sorted times by flow. SUMO names a flow's vehicles `flow.0`, `flow.1` and so on."""
    flows = defaultdict(set)
    for departure in departures:
        flow, _, number = departure.vehicle.rpartition(".")
        name = flow if flow and number.isdigit() else departure.vehicle
        flows[name].add((departure.time, departure.vehicle))
    return {name: [time for time, _ in sorted(members)] for name, members in flows.items()}


def _sources(departures: Sequence[Departure], whole: _Period, scattered: _Period) -> list[_Source]:
    sources, singles = [], []
    for times in _by_flow(departures).values():
        if even := _evenly_spaced(times):
            sources.append(even)
        elif len(times) >= _FEWEST_RANDOM:
            # Random flows go unseen for a few headways at either end.
            headway = (times[-1] - times[0]) / (len(times) - 1)
            start = whole[0] if times[0] - whole[0] < 5 * headway else times[0] - headway
            end = whole[1] if whole[1] - times[-1] < 5 * headway else times[-1] + headway
            sources.append(_spread(len(times), start, end))
        else:
            singles += times
    if singles:
        even = _evenly_spaced(sorted(singles))
        sources.append(even or _spread(len(singles), *_period([*scattered, *singles])))
    return sources


def _spread(count: int, start: float, end: float) -> _Source:
    duration = max(end - start, _SHORTEST_RANDOM_PERIOD)
    return _Source(count * 3600 / duration, start, start + duration)


def _evenly_spaced(times: Sequence[float]) -> _Source | None:
    headways = [later - earlier for earlier, later in pairwise(times)]
    if len(headways) < 2 or min(headways) <= 0 or max(headways) - min(headways) > _EVEN_WITHIN:
        return None
    headway = (times[-1] - times[0]) / len(headways)
    # SUMO keeps whole milliseconds, so 1400 an hour runs at 1400.23. Take the roundest rate
    # that gives this headway.
    rates = (round(3600 / headway, digits) for digits in range(-2, 4))
    rate = next(
        (rate for rate in rates if rate and abs(3600 / rate - headway) < 0.000999), 3600 / headway
    )
    return _Source(rate, times[0], times[-1] + headway)


def _combined(sources: list[_Source], shortest: float) -> float:
    """The mean rate over the time in which any source runs."""
    active, covered_until = 0.0, float("-inf")
    for source in sorted(sources, key=lambda source: source.start):
        active += max(0.0, source.end - max(source.start, covered_until))
        covered_until = max(covered_until, source.end)
    active = max(active, shortest)
    # Flows that run side by side end up to a headway apart, and still count in full.
    slack = min(max(3600 / source.rate for source in sources), active / 10)
    return sum(
        rate if end - start >= active - slack else rate * (end - start) / active
        for rate, start, end in sources
    )
