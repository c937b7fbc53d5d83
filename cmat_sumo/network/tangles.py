"""Where bodies can touch well outside a junction, because roads are drawn over each other."""

from functools import lru_cache
from math import ceil
from typing import Literal

import shapely
from shapely.ops import substring

from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane

# Further out than this, two roads that cross are taken to do so on a bridge.
LONGEST_OVERLAP = 30.0
# Lanes can be this much too close with nobody in another's way.
_SLACK = 0.5
# Lengths are rounded up to this, so that few sweeps are needed.
_STEP = 10.0

# A lane, and whether the zone is at its end.
_End = tuple[Lane, bool]


def reach_outside(own: Movement, other: Movement, usual: float) -> tuple[float, float]:
    """How far before its line and past its exit a movement has to be swept to meet the other."""
    foes = (other.entry, True), (other.exit, False)
    reaches = []
    for end in (own.entry, True), (own.exit, False):
        more = max(_overlap(end, foe) for foe in foes)
        inner = (lane for lane in other.lanes if lane.internal and end[0].edge not in other.edges)
        more = max([more, *(_under_junction(end, lane) for lane in inner)])
        reaches.append(usual + ceil(more / _STEP) * _STEP)
    return reaches[0], reaches[1]


@lru_cache(maxsize=16384)
def _overlap(one: _End, other: _End) -> float:
    """How far from the zone the first lane still lies over the second."""
    # The two directions of a single-track road are kept apart by rules of their own.
    if one[0].edge == other[0].edge or one[0].shape == other[0].shape[::-1]:
        return 0.0
    return _reach_within(one, _from_zone(other), other[0].width, "round")


@lru_cache(maxsize=65536)
def _under_junction(one: _End, inner: Lane) -> float:
    """The same for a lane inside the junction. Every way is near the ends that it joins."""
    reach = _reach_within(one, shapely.LineString(inner.shape), inner.width, "flat")
    return reach if reach > inner.width else 0.0


def _reach_within(
    one: _End, foe: shapely.LineString, width: float, cap: Literal["round", "flat"]
) -> float:
    line, apart = _from_zone(one), (one[0].width + width) / 2 - _SLACK
    if not shapely.dwithin(line, foe, apart):
        return 0.0
    corners = shapely.get_coordinates(line.intersection(foe.buffer(apart, cap_style=cap)))
    return max((line.project(shapely.Point(corner)) for corner in corners), default=0.0)


@lru_cache(maxsize=4096)
def _from_zone(end: _End) -> shapely.LineString:
    lane, is_entry = end
    line = shapely.LineString(lane.shape[::-1] if is_entry else lane.shape)
    return shapely.LineString(substring(line, 0.0, LONGEST_OVERLAP).coords) if line.length else line
