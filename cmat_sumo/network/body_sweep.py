"""A vehicle's body at each position along a movement."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.movement import Floats, Movement, shifted_lines
from cmat_sumo.observations import Carriages, Size

SAMPLE_SPACING = 0.5
SIDE_MARGIN = 0.1
SAMPLES_A_BLOCK = 16

Pair = tuple[float, float]
Ints = NDArray[np.intp]
Points = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Sweep:
    fronts: Floats
    centres: Points
    headings: Points
    half_lengths: Floats
    half_width: float

    def part(self, kept: NDArray[np.bool_] | Ints) -> "Sweep":
        along = self.fronts[kept], self.centres[kept], self.headings[kept]
        return Sweep(*along, self.half_lengths[kept], self.half_width)

    @cached_property
    def blocks(self) -> tuple[Points, Floats]:
        """Centre and radius of a circle round each run of samples, to rule most pairs out."""
        starts = np.arange(0, len(self.fronts), SAMPLES_A_BLOCK)
        middles = self.centres[np.minimum(starts + SAMPLES_A_BLOCK // 2, len(self.fronts) - 1)]
        apart = np.abs(self.centres - np.repeat(middles, SAMPLES_A_BLOCK)[: len(self.fronts)])
        reach = apart + np.hypot(self.half_lengths, self.half_width)
        return middles, np.maximum.reduceat(reach, starts)


@lru_cache(maxsize=4096)
def sweep_of(movement: Movement, size: Size, outside: Pair, view: float) -> Sweep:
    """A vehicle's rectangle at each position, drawn as SUMO does: along the front-rear chord.

    SUMO reports the heading of an articulated vehicle's cab, so that rectangle is covered too,
    and so are a tram's carriages.
    Where the movement changes lane, the body is drawn on each lane that it may be on. The sweep
    reaches `outside` before the line and past the exit, and `view` into each road inside.
    """
    fronts = np.arange(-outside[0], movement.length + size.length + outside[1], SAMPLE_SPACING)
    kept = np.ones(len(fronts), dtype=bool)
    is_changing = ~kept
    for lane in movement.lanes[1:-1]:
        start = movement.offsets[lane.id]
        end = start + lane.length
        if lane.id in movement.lane_changes:
            is_changing |= (fronts > start - SAMPLE_SPACING) & (fronts < end + size.length)
        if not lane.internal:
            kept &= (fronts < start + size.length + view) | (fronts > end - view)
    parts = []
    for changes in range(movement.most_changes + 1):
        at = fronts[kept if changes == movement.most_changes else kept & is_changing]
        for setback, base, length in rectangles_of(size):
            _, noses, chords = poses_at(movement, at - setback, base, changes)
            parts.append((at, noses, chords, np.full(len(at), length)))
    for lane, (known, corners) in shifted_lines(movement):
        start, line = movement.offsets[lane.id], corners @ np.array([1, 1j])
        at = fronts[kept & (fronts > start - SAMPLE_SPACING) & (fronts < start + size.length)]
        for setback, base, length in rectangles_of(size):
            noses, rears = (np.interp(at - setback - back, known, line) for back in (0.0, base))
            parts.append((at, noses, noses - rears, np.full(len(at), length)))
    fronts, noses, chords, lengths = (np.concatenate(part) for part in zip(*parts, strict=True))
    headings = np.exp(1j * np.angle(chords))
    centres, half_lengths = noses - headings * lengths / 2, (lengths + SAMPLE_SPACING) / 2
    unsorted = Sweep(fronts, centres, headings, half_lengths, size.width / 2 + SIDE_MARGIN)
    return unsorted.part(np.argsort(fronts, kind="stable"))


def rectangles_of(size: Size) -> list[tuple[float, float, float]]:
    """How far behind the front each begins, the chord that gives its heading, and its length."""
    whole = [(0.0, size.length, size.length)]
    if isinstance(size, Carriages):
        each = size.length / size.parts
        return whole + [(part * each, each, each) for part in range(size.parts) if size.cab]
    return [*whole, (0.0, size.cab, size.length)] if size.cab else whole


def poses_at(
    movement: Movement, fronts: Floats, base: float, changes: int
) -> tuple[Floats, Points, Points]:
    """The fronts with their coordinates, and the line to each from a point `base` behind it."""
    as_complex = np.array([1, 1j])
    noses = movement.points_at(fronts, changes) @ as_complex
    return fronts, noses, noses - movement.points_at(fronts - base, changes) @ as_complex
