"""Measures the time between foes at the points where their ways meet."""

from array import array
from collections import defaultdict, deque
from collections.abc import Iterator

from cmat_sumo.audit.meeting_points import Meeting, meetings_of
from cmat_sumo.audit.passages import Trace

# A gap is short if it is this much under tau_c.
GAP_TOLERANCE = 0.2
_LONGEST_GAP_KEPT = 10.0


class GapMeter:
    """`gaps` holds, for each crossing, the smallest gap to the foes of each other way.

    Gaps between two human drivers are only counted, and only if they are short.
    """

    def __init__(self, tau_c: float) -> None:
        self.gaps = array("f")
        self.smallest: float | None = None
        self.short_among_humans = 0
        self._least = tau_c - GAP_TOLERANCE
        self._recent: dict[str, deque[Trace]] = defaultdict(deque)

    def short_gaps(self, trace: Trace) -> list[tuple[str, float]]:
        """Record a finished crossing, and name the earlier ones that were too close to it."""
        recent = self._recent[trace.zone]
        nearest: dict[str, float] = {}
        short = []
        for other in reversed(recent):
            if other.times[-1] < trace.times[0] - _LONGEST_GAP_KEPT:
                break
            assert trace.way is not None
            assert other.way is not None
            meetings = meetings_of(trace.way, other.way, trace.size, other.size)
            if other.vehicle == trace.vehicle or not meetings or _follows(trace, other):
                continue
            gap = min(_gaps(trace, other, meetings), default=None)
            if gap is not None and trace.is_human and other.is_human:
                self.short_among_humans += gap < self._least
            elif gap is not None:
                nearest[other.way.id] = min(gap, nearest.get(other.way.id, gap))
                self.smallest = gap if self.smallest is None else min(gap, self.smallest)
                if gap < self._least:
                    short.append((other.vehicle, gap))
        self.gaps.extend(gap for gap in nearest.values() if gap < _LONGEST_GAP_KEPT)
        recent.append(trace)
        return short

    def forget(self, zone: str, oldest_open: float) -> None:
        """Drop the crossings that no open or later one can come close to."""
        recent = self._recent[zone]
        while recent and recent[0].times[-1] < oldest_open - _LONGEST_GAP_KEPT:
            recent.popleft()


def _gaps(one: Trace, other: Trace, meetings: tuple[Meeting, ...]) -> Iterator[float]:
    for spots, lanes in meetings:
        gaps = []
        for here, there in spots:
            if lanes and (
                one.passed_beside(lanes[0], here) or other.passed_beside(lanes[1], there)
            ):
                continue
            own, theirs = one.time_at(here), other.time_at(there)
            if own is not None and theirs is not None:
                first, at = (one, here) if own < theirs else (other, there)
                rear = first.time_at(at + first.size.length)
                gaps.append(max(own, theirs) - (first.times[-1] if rear is None else rear))
        if gaps:
            yield max(gaps)


def _follows(one: Trace, other: Trace) -> bool:
    """Two who came in one file and leave in one are no foes, whatever lane one takes between."""
    ends = [(trace.strips[0], trace.strips[-1]) for trace in (one, other)]
    roads = [{strip.edge for strip in trace.strips if not strip.internal} for trace in (one, other)]
    return ends[0] == ends[1] and roads[0] == roads[1]
