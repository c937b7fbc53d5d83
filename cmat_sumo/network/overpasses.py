"""Where vehicles pass over the ground that persons walk on."""

from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from cmat_sumo.network.body_sweep import SAMPLE_SPACING, Pair, Sweep, sweep_of
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane, Point, WalkingArea
from cmat_sumo.observations import Size

# From a body's side to the middle of a person whom it may pass.
PERSON_CLEARANCE = 0.5
# From a swept body, which has a margin of its own, to the middle of a person whom it would touch.
_PERSON_RADIUS = 0.22
# SUMO spreads persons this far beyond the outline of a walking area.
_SPILL = 1.0


class Overpass(NamedTuple):
    """With its front from `enter` to `leave`, a vehicle is over a lane from `near` to `far`."""

    enter: float
    leave: float
    near: float
    far: float


class SharedGround(NamedTuple):
    """With its front from `enter` to `leave`, a vehicle is on this `part` of a walking area."""

    enter: float
    leave: float
    part: shapely.Geometry


@lru_cache(maxsize=16384)
def overpass(movement: Movement, size: Size, lane: Lane) -> Overpass | None:
    """Of a crossing, or of another lane in a junction that somebody walks along."""
    line = shapely.LineString(lane.shape)
    found = _over(movement, size, _surface(lane))
    if found is None:
        return None
    along = shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(found.part)))
    along *= lane.length / line.length
    near, far = float(along.min()) - PERSON_CLEARANCE, float(along.max()) + PERSON_CLEARANCE
    return Overpass(found.enter, found.leave, max(near, 0.0), min(far, lane.length))


@lru_cache(maxsize=16384)
def graze(movement: Movement, size: Size, lane: Lane) -> float:
    """How far to the left of a crossing's middle a body stays that cuts only its edge.

    It is negative on the right, and zero for a body that passes over the middle, or nowhere.
    """
    found = _over(movement, size, _surface(lane))
    if found is None or shapely.intersects(found.part, shapely.LineString(lane.shape)):
        return 0.0
    offsets = [left_of_middle(lane, (x, y)) for x, y in shapely.get_coordinates(found.part)]
    return min(offsets, key=abs) if min(offsets) * max(offsets) > 0 else 0.0


def left_of_middle(crossing: Lane, point: Point) -> float:
    start, end = complex(*crossing.shape[0]), complex(*crossing.shape[-1])
    return ((complex(*point) - start) * (end - start).conjugate()).imag / (abs(end - start) or 1.0)


@lru_cache(maxsize=16384)
def shared_ground(
    movement: Movement, size: Size, area: WalkingArea, without: tuple[Lane, ...] = ()
) -> SharedGround | None:
    """None if a kerb lies between the two, as it does unless a lane leads over the area.

    An area's outline may overlap its crossings, and `without` are those that do not count.
    """
    outline = outline_of(area)
    line = shapely.LineString([movement.shape[0], *movement.shape])
    is_crossed = line.distance(outline) < size.width / 2
    if not is_crossed and set(area.pavements).isdisjoint(movement.lanes):
        return None
    crossings = shapely.union_all([_surface(lane) for lane in without])
    return _over(movement, size, shapely.buffer(outline, _SPILL).difference(crossings))


def outline_of(area: WalkingArea) -> shapely.Geometry:
    if len(area.outline) > 2:
        return shapely.make_valid(shapely.Polygon(area.outline))
    return shapely.MultiPoint(area.outline).convex_hull


def first_touch_of(movement: Movement, size: Size, position: float, point: Point) -> float:
    """Where a vehicle that goes on would touch a person. One whom it touches now has to part."""
    span = span_over(movement, size, point)
    return span[0] if span and position <= span[0] + SAMPLE_SPACING else inf


def span_over(movement: Movement, size: Size, point: Point) -> Pair | None:
    """From where to where a vehicle would touch a person, from its line until its rear is out."""
    return _span_over(movement, size, (round(point[0] * 20) / 20, round(point[1] * 20) / 20))


@lru_cache(maxsize=4096)
def _span_over(movement: Movement, size: Size, point: Point) -> Pair | None:
    sweep = _sweep(movement, size)
    seen = (complex(*point) - sweep.centres) * sweep.headings.conj()
    is_under = np.abs(seen.real) < sweep.half_lengths + _PERSON_RADIUS
    is_under &= np.abs(seen.imag) < sweep.half_width + _PERSON_RADIUS
    fronts = sweep.fronts[is_under]
    return (float(fronts[0]) - SAMPLE_SPACING, float(fronts[-1])) if len(fronts) else None


def _surface(lane: Lane) -> shapely.Geometry:
    return shapely.LineString(lane.shape).buffer(lane.width / 2, cap_style="flat")


def _over(movement: Movement, size: Size, ground: shapely.Geometry) -> SharedGround | None:
    fronts, bodies = _outlines(movement, size)
    is_over = shapely.intersects(bodies, ground)
    if not is_over.any():
        return None
    part = shapely.union_all(bodies[is_over]).intersection(ground)
    first, last = fronts[is_over][[0, -1]].tolist()
    # One that waits at the line is short of a crossing that begins there.
    enter = max(first - SAMPLE_SPACING / 2, 0.0)
    return None if part.is_empty else SharedGround(enter, last + SAMPLE_SPACING / 2, part)


def _sweep(movement: Movement, size: Size) -> Sweep:
    return sweep_of(movement, size, (0.0, SAMPLE_SPACING), size.length)


@lru_cache(maxsize=256)
def _outlines(movement: Movement, size: Size) -> tuple[NDArray[np.float64], NDArray[np.object_]]:
    sweep = _sweep(movement, size)
    along = sweep.half_lengths[:, None] * np.array([1, 1, -1, -1])
    across = sweep.half_width * np.array([1j, -1j, -1j, 1j])
    corners = sweep.centres[:, None] + sweep.headings[:, None] * (along + across)
    outlines = shapely.polygons(np.stack([corners.real, corners.imag], axis=2))
    return sweep.fronts, np.asarray(outlines)
