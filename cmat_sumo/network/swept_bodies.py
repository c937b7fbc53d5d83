"""Where the bodies of vehicles on two movements can touch."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.movement import Floats, Movement
from cmat_sumo.observations import Size

SAMPLE_SPACING = 0.5
SIDE_MARGIN = 0.1
# A turning body sweeps over the neighbouring lanes too, by up to this much more than its length.
_OVERHANG = 2.0

Pair = tuple[float, float]
Ints = NDArray[np.intp]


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
def _sweep(movement: Movement, size: Size, reach: float) -> _Sweep:
    """A vehicle's rectangle at each position, drawn as SUMO does: along the front-rear chord.

    SUMO reports the heading of an articulated vehicle's cab, so that rectangle is covered too.
    """
    fronts = np.arange(-reach, movement.length + size.length + reach, SAMPLE_SPACING)
    half_widths = np.full(len(fronts), size.width / 2 + SIDE_MARGIN)
    kept = np.ones(len(fronts), dtype=bool)
    for lane in movement.lanes[1:-1]:
        start = movement.offsets[lane.id]
        end = start + lane.length
        if lane.id in movement.lane_changes:
            lanes_crossed = abs(movement.lane_changes[lane.id] - lane.index)
            changing = (fronts > start) & (fronts < end + size.length)
            widened = size.width / 2 + SIDE_MARGIN + lanes_crossed * lane.width
            half_widths[changing] = np.maximum(half_widths[changing], widened)
        if not lane.internal:
            kept &= (fronts < start + size.length + reach) | (fronts > end - reach)
    fronts, half_widths = fronts[kept], half_widths[kept]
    bases = np.array([size.length, size.cab] if size.cab else [size.length])
    fronts, half_widths = np.repeat(fronts, len(bases)), np.repeat(half_widths, len(bases))
    as_complex = np.array([1, 1j])
    noses = movement.points_at(fronts) @ as_complex
    chords = noses - movement.points_at(fronts - np.resize(bases, len(fronts))) @ as_complex
    headings = np.exp(1j * np.angle(chords))
    centres = noses - headings * size.length / 2
    return _Sweep(fronts, centres, headings, (size.length + SAMPLE_SPACING) / 2, half_widths)


def touching_patches(
    first: Movement, second: Movement, sizes: tuple[Size, Size], shifts: list[float]
) -> tuple[list[Patch], list[Patch]]:
    """Each separate stretch over which bodies of these sizes can touch.

    `shifts` turn positions on the first movement into those on the second, where they share
    lanes. The second list holds the patches in which one is far behind the other on such lanes,
    as happens where a path doubles back.
    """
    beyond = max(sizes[0].length, sizes[1].length) + _OVERHANG
    one, other = _sweep(first, sizes[0], beyond), _sweep(second, sizes[1], beyond)
    rows, columns = _touching(one, other)
    aside = np.zeros(len(rows), dtype=bool)
    for shift in shifts:
        lead = one.fronts[rows] + shift - other.fronts[columns]
        aside |= (lead > -sizes[1].length - _OVERHANG) & (lead < sizes[0].length + _OVERHANG)
    if shifts:
        aside = ~aside
    return (
        _patches(one, other, rows[~aside], columns[~aside]),
        _patches(one, other, rows[aside], columns[aside]),
    )


def first_swept_position(
    movement: Movement, others: Iterable[Movement], sizes: tuple[Size, Size]
) -> float:
    """The first place before the stop line at which traffic on the others can touch a vehicle."""
    beyond = max(sizes[0].length, sizes[1].length) + _OVERHANG
    whole = _sweep(movement, sizes[0], beyond)
    waiting = whole.fronts < SAMPLE_SPACING
    own = _Sweep(
        whole.fronts[waiting],
        whole.centres[waiting],
        whole.headings[waiting],
        whole.half_length,
        whole.half_widths[waiting],
    )
    swept = (_touching(own, _sweep(other, sizes[1], beyond))[0] for other in others)
    firsts = (float(own.fronts[rows[0]]) - SAMPLE_SPACING / 2 for rows in swept if len(rows))
    return min(firsts, default=0.0)


def _touching(one: _Sweep, other: _Sweep) -> tuple[Ints, Ints]:
    """The pairs of samples whose rectangles overlap, in the order of the first."""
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
    return rows[touching], columns[touching]


def _patches(one: _Sweep, other: _Sweep, rows: Ints, columns: Ints) -> list[Patch]:
    if not len(rows):
        return []
    breaks = np.nonzero(np.diff(rows) > 4)[0] + 1
    pad = SAMPLE_SPACING / 2
    return [
        Patch(
            (float(one.fronts[mine[0]]) - pad, float(other.fronts[theirs.min()]) - pad),
            (float(one.fronts[mine[-1]]) + pad, float(other.fronts[theirs.max()]) + pad),
        )
        for mine, theirs in zip(np.split(rows, breaks), np.split(columns, breaks), strict=True)
    ]
