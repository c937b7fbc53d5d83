"""Which links of a junction conflict, and which of those may be green together."""

from functools import lru_cache
from math import atan2, cos

import shapely

from cmat_sumo.network.roads import STRAIGHT, Link

# The cosine of the angle beyond which two roads face each other.
_FACING = -0.8


@lru_cache(maxsize=16384)
def cross_or_merge(one: Link, other: Link) -> bool:
    """Whether the lines of links from two lanes meet, also if the lanes are of one road."""
    if one.source is other.source or not (one.via and other.via):
        return False
    lines = (
        shapely.LineString([point for lane in link.via for point in lane.shape])
        for link in (one, other)
    )
    return one.target is other.target or bool(shapely.crosses(*lines))


@lru_cache(maxsize=16384)
def turning_across(one: Link, other: Link) -> Link | None:
    """Of two links that conflict, the one that turns across the other's oncoming traffic."""
    if one.side == other.side or cos(_heading(one) - _heading(other)) > _FACING:
        return None
    return max(one, other, key=lambda link: (link.side != STRAIGHT, link.length))


def _heading(link: Link) -> float:
    (x, y), (end_x, end_y) = link.source.shape[-2:]
    return atan2(end_y - y, end_x - x)
