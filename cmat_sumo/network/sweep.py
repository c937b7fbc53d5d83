"""Where the bodies of vehicles on two movements can touch."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.graph import Size
from cmat_sumo.network.movement import Floats, Movement

SAMPLE_SPACING = 0.5
SIDE_MARGIN = 0.1
# A turning body sweeps over the ends of the neighbouring lanes too.
REACH = 8.0

Pair = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Patch:
    """Two bodies can touch only while both fronts are between `enter` and `leave`."""

    enter: Pair
    leave: Pair

    def holds(self, positions: Pair) -> bool:
        return all(self.enter[side] <= positions[side] <= self.leave[side] for side in (0, 1))


@dataclass(frozen=True, slots=True)
class _Sweep:
    fronts: Floats
    centres: NDArray[np.complex128]
    headings: NDArray[np.complex128]
    half_length: float
    half_widths: Floats


@lru_cache(maxsize=4096)
def _sweep(movement: Movement, size: Size) -> _Sweep:
    """A vehicle's rectangle at each position, drawn as SUMO does: along the front-rear chord."""
    fronts = np.arange(-REACH, movement.length + size.length + REACH, SAMPLE_SPACING)
    half_widths = np.full(len(fronts), size.width / 2 + SIDE_MARGIN)
    kept = np.ones(len(fronts), dtype=bool)
    for lane in movement.lanes[1:-1]:
        start = movement.offsets[lane.id]
        end = start + lane.length
        if lane.id in movement.lane_changes:
            lanes_crossed = abs(movement.lane_changes[lane.id] - lane.index)
            half_widths[(fronts > start) & (fronts < end + size.length)] += (
                lanes_crossed * lane.width
            )
        if not lane.internal:
            kept &= (fronts < start + size.length + REACH) | (fronts > end - REACH)
    fronts, half_widths = fronts[kept], half_widths[kept]
    as_complex = np.array([1, 1j])
    noses = movement.points_at(fronts) @ as_complex
    chords = noses - movement.points_at(fronts - size.length) @ as_complex
    headings = np.exp(1j * np.angle(chords))
    centres = noses - headings * size.length / 2
    return _Sweep(fronts, centres, headings, (size.length + SAMPLE_SPACING) / 2, half_widths)


def touching_patches(first: Movement, second: Movement, sizes: tuple[Size, Size]) -> list[Patch]:
    """Each separate stretch over which bodies of these sizes can touch."""
    one, other = _sweep(first, sizes[0]), _sweep(second, sizes[1])
    reach = sum(np.hypot(sweep.half_length, sweep.half_widths.max()) for sweep in (one, other))
    between = other.centres[None, :] - one.centres[:, None]
    rows, columns = np.nonzero(between.real**2 + between.imag**2 < reach**2)
    between = between[rows, columns]
    turn = other.headings[columns] * one.headings[rows].conj()
    cosine, sine = np.abs(turn.real), np.abs(turn.imag)
    touching = np.ones(len(rows), dtype=bool)
    # Two rectangles are apart exactly when one of their four axes separates them.
    for own, mine, foe, theirs in ((one, rows, other, columns), (other, columns, one, rows)):
        seen = between * own.headings[mine].conj()
        foe_width = foe.half_widths[theirs]
        along = own.half_length + foe.half_length * cosine + foe_width * sine
        across = own.half_widths[mine] + foe.half_length * sine + foe_width * cosine
        touching &= (np.abs(seen.real) < along) & (np.abs(seen.imag) < across)
    rows, columns = rows[touching], columns[touching]
    if not len(rows):
        return []
    breaks = np.nonzero(np.diff(rows) > 2)[0] + 1
    pad = SAMPLE_SPACING / 2
    return [
        Patch(
            (float(one.fronts[mine[0]]) - pad, float(other.fronts[theirs.min()]) - pad),
            (float(one.fronts[mine[-1]]) + pad, float(other.fronts[theirs.max()]) + pad),
        )
        for mine, theirs in zip(np.split(rows, breaks), np.split(columns, breaks), strict=True)
    ]
