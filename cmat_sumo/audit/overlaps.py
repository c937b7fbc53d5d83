"""Whether vehicles touch, from their reported positions and headings."""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import pairwise
from math import atan2, cos, degrees, dist, radians, sin

from cmat_sumo.observations import Carriages, Pose, Vehicle

# Centre, unit heading, half length and half width.
Box = tuple[float, float, float, float, float, float]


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

    def joints(
        self, name: str, front: tuple[float, float], length: float, parts: int
    ) -> list[tuple[float, float]] | None:
        """The front, the rear and the joints between equal parts, once the trail is that long."""
        trail = self._points.setdefault(name, [front])
        if front != trail[0]:
            trail.insert(0, front)
        found, left = [front], length / parts
        for index, (near, far) in enumerate(pairwise(trail)):
            while (piece := dist(near, far)) >= left:
                x, y = (near[i] + (far[i] - near[i]) * left / piece for i in (0, 1))
                found.append((x, y))
                left += length / parts
                if len(found) > parts:
                    del trail[index + 2 :]
                    return found
            left -= piece
        return None


def box_behind(front: tuple[float, float], angle: float, length: float, width: float) -> Box:
    east, north = sin(radians(angle)), cos(radians(angle))
    x, y = front[0] - east * length / 2, front[1] - north * length / 2
    return x, y, east, north, length / 2, width / 2


def bodies_of(
    names: list[str], poses: Iterable[Pose], vehicles: dict[str, Vehicle], trails: Trails
) -> Iterator[tuple[str, Box]]:
    """A tram has one for each of its carriages, which follow the track."""
    for name, (front, angle) in zip(names, poses, strict=True):
        length, width, cab = size = vehicles[name].size
        parts = size.parts if isinstance(size, Carriages) else 1
        if joints := cab and trails.joints(name, front, length, parts):
            for one, other in pairwise(joints):
                heading = degrees(atan2(one[0] - other[0], one[1] - other[1]))
                yield name, box_behind(one, heading, dist(one, other), width)
        else:
            yield name, box_behind(front, angle, cab or length, width)


def overlapping_pairs(
    bodies: list[tuple[str, Box]], watched: Container[str]
) -> Iterator[tuple[str, str]]:
    """Each pair of vehicles that overlap and of which at least one is watched."""
    boxes = []
    for name, box in bodies:
        _, _, east, north, length, width = box
        reach_x = abs(east) * length + abs(north) * width
        reach_y = abs(north) * length + abs(east) * width
        boxes.append(
            (box[0] - reach_x, box[0] + reach_x, box[1] - reach_y, box[1] + reach_y, name, box)
        )
    boxes.sort()
    for index, (_, right, bottom, top, name, box) in enumerate(boxes):
        for left, _, other_bottom, other_top, other, other_box in boxes[index + 1 :]:
            if left >= right:
                break
            near = other_bottom < top and bottom < other_top and name != other
            if near and (name in watched or other in watched) and overlap(box, other_box):
                yield (name, other) if name < other else (other, name)


def overlap(one: Box, other: Box) -> bool:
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
