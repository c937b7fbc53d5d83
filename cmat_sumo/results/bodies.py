"""Whether vehicles touch, from their reported positions and headings."""

from collections.abc import Container, Iterable, Iterator
from math import cos, radians, sin

from cmat_sumo.control.traffic import Vehicle
from cmat_sumo.simulation.sensors import Pose

# Centre, unit heading, half length and half width.
_Box = tuple[float, float, float, float, float, float]


def overlapping_pairs(
    names: list[str], poses: Iterable[Pose], vehicles: dict[str, Vehicle], watched: Container[str]
) -> Iterator[tuple[str, str]]:
    """Each pair of bodies that overlap and of which at least one is watched."""
    boxes = []
    for name, ((x, y), angle) in zip(names, poses, strict=True):
        length, width = vehicles[name].size
        east, north = sin(radians(angle)), cos(radians(angle))
        box = (x - east * length / 2, y - north * length / 2, east, north, length / 2, width / 2)
        reach_x = (abs(east) * length + abs(north) * width) / 2
        reach_y = (abs(north) * length + abs(east) * width) / 2
        boxes.append(
            (box[0] - reach_x, box[0] + reach_x, box[1] - reach_y, box[1] + reach_y, name, box)
        )
    boxes.sort()
    for index, (_, right, bottom, top, name, box) in enumerate(boxes):
        for left, _, other_bottom, other_top, other, other_box in boxes[index + 1 :]:
            if left >= right:
                break
            near = other_bottom < top and bottom < other_top
            if near and (name in watched or other in watched) and _overlap(box, other_box):
                yield (name, other) if name < other else (other, name)


def _overlap(one: _Box, other: _Box) -> bool:
    cosine = abs(one[2] * other[2] + one[3] * other[3])
    sine = abs(one[2] * other[3] - one[3] * other[2])
    dx, dy = other[0] - one[0], other[1] - one[1]
    for (_, _, east, north, length, width), (*_, foe_length, foe_width) in (
        (one, other),
        (other, one),
    ):
        if abs(dx * east + dy * north) >= length + foe_length * cosine + foe_width * sine:
            return False
        if abs(dy * east - dx * north) >= width + foe_length * sine + foe_width * cosine:
            return False
    return True
