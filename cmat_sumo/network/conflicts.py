"""How two movements meet: where they cross, pass closely or share lanes."""

from functools import lru_cache
from itertools import combinations
from math import ceil

import numpy as np
import shapely

from cmat_sumo.network.body_sweep import Pair
from cmat_sumo.network.conflict_zone import Conflict, ConflictKind
from cmat_sumo.network.movement import Floats, Movement
from cmat_sumo.network.patches import Encounter, Patch
from cmat_sumo.network.swept_bodies import touching_patches
from cmat_sumo.observations import Size

# Lines that join or part are tangent there, so rounding makes them seem to cross nearby.
_TANGENT_REACH = 4.0
# Two that touch with less than this between them along their lanes are in one queue.
_BEND_REACH = 10.0
_LEAST_LOOK_BACK = 2.0
# On a shorter road, those who leave by it are in one queue with those who enter by it.
_LONGEST_INNER_ROAD = 60.0


@lru_cache(maxsize=1024, typed=True)
def size_class(size: Size) -> Size:
    """The size rounded up, so that a mixed fleet needs few sweeps."""
    length, width = ceil(size.length * 2 - 1e-6) / 2, ceil(size.width * 10 - 1e-6) / 10
    return type(size)(length, width, size.cab)


@lru_cache(maxsize=65536)
def encounters(
    first: Movement, second: Movement, sizes: tuple[Size, Size], *, for_plan: bool = False
) -> tuple[Encounter, ...]:
    """Every place where vehicles of these sizes on two movements meet.

    A plan knows only those at the junctions. Stored plans are checked against them, so what is
    found `for_plan` must never grow.
    """
    if (second.id, sizes[1]) < (first.id, sizes[0]):
        mirrored = encounters(second, first, (sizes[1], sizes[0]), for_plan=for_plan)
        return tuple(found.mirrored for found in mirrored)
    stretches = _shared_stretches(first, second, 0.0 if for_plan else _LONGEST_INNER_ROAD)
    shifts = [shift for _, _, shift in stretches]
    patches, far_behind = touching_patches(first, second, sizes, shifts, for_plan)
    crossings = [
        at
        for at in _line_crossings(first, second, for_plan)
        if not any(
            start - _TANGENT_REACH < at[0] < end + _TANGENT_REACH
            and abs(at[0] + shift - at[1]) < _TANGENT_REACH
            and (for_plan or start - _TANGENT_REACH < at[1] - shift < end + _TANGENT_REACH)
            for start, end, shift in stretches
        )
    ]
    found = []
    used: set[Patch] = set()
    for start, end, shift in stretches:
        inside = min(max(start, 0.0, -shift), end)
        patch = next(
            (patch for patch in patches if patch.holds((inside, inside + shift))),
            Patch.for_one_at_a_time((inside, inside + shift), (inside, inside + shift)),
        )
        used.add(patch)
        points: list[tuple[ConflictKind, Pair]] = []
        if start > -np.inf:
            points.append(("merge", (start, start + shift)))
        if end < np.inf:
            points.append(("diverge", (end, end + shift)))
        points += [("crossing", at) for at in crossings if patch.holds(at)]
        found.append(Encounter(tuple(points), patch, (start, end), shift))
    for patch in patches + far_behind:
        if patch not in used:
            points = [("crossing", at) for at in crossings if patch.holds(at)]
            points = [point for point in points if not any(point in e.points for e in found)]
            if not points and not stretches:
                lengths = (0.0, 0.0) if for_plan else (sizes[0].length, sizes[1].length)
                points = [("near", _closest_approach(first, second, lengths, patch))]
            reach = sizes[0].length + sizes[1].length + _BEND_REACH
            lead = patch.enter[0] - patch.enter[1]
            queues = (e for e in found if e.shared and abs(lead + e.shift) < reach)
            found.append(Encounter(tuple(points), patch, within=next(queues, None)))
    return tuple(found)


def doubling_back(first: Movement, second: Movement, sizes: tuple[Size, Size]) -> list[Patch]:
    """Where two that share a lane can touch although far apart, as when one turns round."""
    return [found.patch for found in encounters(first, second, sizes) if not found.shared]


def find_conflicts(movements: list[Movement], size: Size) -> tuple[Conflict, ...]:
    """The conflict points of every pair of movements, for vehicles of one size."""
    conflicts: list[Conflict] = []
    for first, second in combinations(movements, 2):
        for encounter in encounters(first, second, (size, size), for_plan=True):
            for kind, positions in encounter.points:
                name = f"n{len(conflicts) + 1}"
                point = first.point_at(positions[0])
                conflicts.append(Conflict(name, kind, (first.id, second.id), positions, point))
    return tuple(conflicts)


def _shared_stretches(
    first: Movement, second: Movement, longest_loop: float
) -> list[tuple[float, float, float]]:
    """Start, end and shift of each run of common lanes. An open end is infinite."""
    stretches: list[tuple[float, float, float]] = []
    for lane in first.lanes:
        if lane.id not in second.offsets:
            continue
        start = first.offsets[lane.id]
        end, shift = start + lane.length, second.offsets[lane.id] - start
        ends = (lane is first.entry, lane is first.exit, lane is second.entry, lane is second.exit)
        comes_back = ends in ((True, False, False, True), (False, True, True, False))
        if comes_back and lane.length > longest_loop:
            continue  # a road that leaves the zone and comes back is outside it
        if lane is first.entry or lane is second.entry:
            start = -np.inf
        if lane is first.exit or lane is second.exit:
            end = np.inf
        if stretches and start <= stretches[-1][1] + 1e-6 and abs(shift - stretches[-1][2]) < 1e-6:
            start = stretches.pop()[0]
        stretches.append((start, end, shift))
    return stretches


@lru_cache(maxsize=4096)
def _centre_line(movement: Movement, for_plan: bool) -> tuple[shapely.LineString, Floats, Floats]:
    """With the distance of each corner along it, and that corner's position."""
    positions, corners = movement.corners(with_jumps=not for_plan)
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
    line = shapely.LineString(corners if len(corners) > 1 else [*corners, *corners])
    return line, along, positions


def _position_of(movement: Movement, point: shapely.Point, for_plan: bool) -> float:
    line, along, positions = _centre_line(movement, for_plan)
    return float(np.interp(line.project(point), along, positions))


@lru_cache(maxsize=16384)
def _line_crossings(first: Movement, second: Movement, for_plan: bool) -> tuple[Pair, ...]:
    meeting = _centre_line(first, for_plan)[0].intersection(_centre_line(second, for_plan)[0])
    return tuple(
        sorted(
            (_position_of(first, part, for_plan), _position_of(second, part, for_plan))
            for part in shapely.get_parts(meeting)
            if isinstance(part, shapely.Point) and not part.is_empty
        )
    )


def _closest_approach(first: Movement, second: Movement, lengths: Pair, patch: Patch) -> Pair:
    # A body can touch with its rear.
    behind = [max(_LEAST_LOOK_BACK, length) for length in lengths]
    one, other = (
        np.linspace(patch.enter[side] - behind[side], patch.leave[side], 40).clip(
            0, movement.length
        )
        for side, movement in enumerate((first, second))
    )
    apart = first.points_at(one)[:, None] - second.points_at(other)[None, :]
    row, column = divmod(int(np.argmin((apart**2).sum(axis=2))), len(other))
    return float(one[row]), float(other[column])
