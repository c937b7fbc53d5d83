"""Whether vehicles touch, from their reported positions and headings."""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import pairwise
from math import atan2, cos, degrees, dist, hypot, radians, sin

from cmat_sumo.observations import Pose, Vehicle

# Centre, unit heading, half length and half width.
_Box = tuple[float, float, float, float, float, float]


class Trails:
    """Where the fronts of articulated vehicles have been, which is where their trailers are.

    SUMO reports only the heading of the cab.
    """

    def __init__(self) -> None:
        self._points: dict[str, list[tuple[float, float]]] = {}

    def keep(self, is_valid: Callable[[str], bool]) -> None:
        """Forget the other trails: after a lane change, one no longer shows the body."""
        if self._points:
            self._points = {name: trail for name, trail in self._points.items() if is_valid(name)}

    def chord(
        self, name: str, front: tuple[float, float], length: float
    ) -> tuple[float, float] | None:
        """Length and heading of the line from rear to front, once the trail is long enough."""
        trail = self._points.setdefault(name, [front])
        if front != trail[0]:
            trail.insert(0, front)
        left = length
        for index, (near, far) in enumerate(pairwise(trail)):
            if (piece := dist(near, far)) >= left:
                del trail[index + 2 :]
                east, north = (
                    front[i] - near[i] - (far[i] - near[i]) * left / piece for i in (0, 1)
                )
                return hypot(east, north), degrees(atan2(east, north))
            left -= piece
        return None


def overlapping_pairs(
    names: list[str],
    poses: Iterable[Pose],
    vehicles: dict[str, Vehicle],
    watched: Container[str],
    trails: Trails,
) -> Iterator[tuple[str, str]]:
    """Each pair of bodies that overlap and of which at least one is watched."""
    boxes = []
    for name, ((x, y), angle) in zip(names, poses, strict=True):
        length, width, cab = vehicles[name].size
        if cab:
            length, angle = trails.chord(name, (x, y), length) or (cab, angle)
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
