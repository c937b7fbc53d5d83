"""The points at which two ways through a zone meet, found from their lanes' shapes."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from cmat_sumo.audit.lanes import Strip
from cmat_sumo.audit.way_finder import Way
from cmat_sumo.observations import Size

# Positions on one way and on the other.
Spot = tuple[float, float]

# Lanes that join or part are tangent there, and their rounded shapes seem to cross nearby.
_TANGENT = 4.0
_SAMPLING = 0.5
_EQUALLY_NEAR = 0.3


class Meeting(NamedTuple):
    """Where lanes run side by side, no single spot is the meeting. The widest gap then counts.

    `lanes` are the two that cross there. One who changes lane may pass the spot on another.
    """

    spots: tuple[Spot, ...]
    lanes: tuple[Strip, Strip] | None = None


@lru_cache(maxsize=16384)
def meetings_of(one: Way, other: Way, size: Size, other_size: Size) -> tuple[Meeting, ...]:
    """Those who part after sharing a lane are followers, and do not meet."""
    meetings = _crossings_and_merges(one, other)
    if meetings or not _lanes_followed(one).isdisjoint(_lanes_followed(other)):
        return meetings
    between = shapely.shortest_line(_chords(one, size.length), _chords(other, other_size.length))
    if between.length >= (size.width + other_size.width) / 2:
        return ()
    return (_nearest_spots(one, other, between.coords[0]),)


def _lanes_followed(way: Way) -> set[Strip]:
    """One who changes lane inside a junction joins the file from the lane before the new one."""
    changed_to = (strip for strip in way.strips if strip.internal and strip not in way.joined)
    return {*way.strips, *(before for strip in changed_to for before in strip.before)}


@lru_cache(maxsize=16384)
def _crossings_and_merges(one: Way, other: Way) -> tuple[Meeting, ...]:
    common = _lanes_followed(one) & _lanes_followed(other)
    ends = [
        (one.starts[strip.edge] + along, other.starts[strip.edge] + along)
        for strip in common
        if strip.edge in one.starts and strip.edge in other.starts
        for along in (0.0, strip.length)
    ]
    meetings = [
        Meeting(((one.starts[strip.edge], other.starts[strip.edge]),))
        for strip, before in one.joined.items()
        if other.joined.get(strip, before) is not before
    ]
    for strip, foe in product(one.inside, other.inside):
        if strip in other.strips or foe in one.strips:
            continue
        for along, foe_along in _intersections(strip, foe):
            here, there = one.starts[strip.edge] + along, other.starts[foe.edge] + foe_along
            if all(max(abs(here - a), abs(there - b)) > _TANGENT for a, b in ends):
                meetings.append(Meeting(((here, there),), (strip, foe)))
    return tuple(meetings)


@lru_cache(maxsize=65536)
def _intersections(one: Strip, other: Strip) -> tuple[Spot, ...]:
    parts = shapely.get_parts(one.line.intersection(other.line))
    points = (part for part in parts if isinstance(part, shapely.Point) and not part.is_empty)
    return tuple((one.position_of(point), other.position_of(point)) for point in points)


@lru_cache(maxsize=2048)
def _chords(way: Way, length: float) -> shapely.MultiLineString:
    """The lines from rear to front, which cut the corner of a turn as a body does."""
    fronts = np.arange(0.0, way.length + length, length / 4)
    noses = way.points(fronts)
    back = way.points(fronts - length) - noses
    # A lane may be drawn longer than it is, and a body is not.
    back *= length / np.maximum(np.linalg.norm(back, axis=1, keepdims=True), length)
    return shapely.MultiLineString(list(np.stack([noses + back, noses], axis=1)))


def _nearest_spots(one: Way, other: Way, touch: tuple[float, ...]) -> Meeting:
    """Where the two ways are as near to each other as they are at the place of a touch."""
    here, there = (np.arange(0.0, way.length + _SAMPLING, _SAMPLING) for way in (one, other))
    apart = np.linalg.norm(one.points(here)[:, None] - other.points(there)[None, :], axis=2)
    nearest = apart.min(axis=1)
    at_touch = nearest[np.linalg.norm(one.points(here) - touch, axis=1).argmin()]
    rows = np.nonzero(nearest <= at_touch + _EQUALLY_NEAR)[0]
    return Meeting(tuple((float(here[row]), float(there[apart[row].argmin()])) for row in rows))
