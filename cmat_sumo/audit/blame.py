"""Whether a vehicle could have avoided a pedestrian by braking, from their reported positions."""

from collections import deque
from collections.abc import Container
from math import dist, hypot
from typing import NamedTuple

from cmat_sumo.audit.overlaps import Box, overlap
from cmat_sumo.audit.persons_hit import box_of
from cmat_sumo.observations import Frame

# So many seconds are looked back: enough to stop from any speed in a town.
_MEMORY = 6.0
_STANDING = 0.1


class _Moment(NamedTuple):
    frame: Frame
    bodies: list[tuple[str, Box]]

    def boxes(self, vehicle: str) -> list[Box]:
        return [box for name, box in self.bodies if name == vehicle]


class Blame:
    """Remembers the last seconds of the vehicles near pedestrians.

    `footways` are the lanes of the pavements and the walking areas.
    """

    def __init__(self, step: float, footways: Container[str]) -> None:
        self._step = step
        self._footways = footways
        self._moments: deque[_Moment] = deque(maxlen=round(_MEMORY / step))

    def record(self, frame: Frame, bodies: list[tuple[str, Box]]) -> None:
        self._moments.append(_Moment(frame, bodies))

    def excuse(self, vehicle: str, person: str) -> str:
        """Why a contact in the last step is not the vehicle's doing. Empty if it may be."""
        moments = self._moments_of(vehicle)
        if not moments:
            return ""
        speed = moments[-1].frame.sightings[vehicle].speed
        walker = moments[-1].frame.persons[person]
        # SUMO reports no speed for a step aside.
        before = moments[-2:][0].frame.persons.get(person, walker)
        if max(walker.speed, dist(walker.pose[0], before.pose[0]) / self._step) < _STANDING:
            return "under_lane" if walker.lane in self._footways else ""
        behind_front = _behind_front(moments[-1].boxes(vehicle)[0], box_of(walker))
        is_side = behind_front > speed * self._step + 2 * walker.build.size.width
        last_chance = self._last_chance(moments, vehicle, max(behind_front, 0.0))
        if (is_side and speed <= walker.speed) or not self._was_foreseeable(
            moments[last_chance:], vehicle, person
        ):
            return "into_side" if is_side else "too_close"
        return ""

    def _moments_of(self, vehicle: str) -> list[_Moment]:
        """The last steps with its body alone. Before that was watched, it drove straight on."""
        found: list[_Moment] = []
        for moment in reversed(self._moments):
            is_next = not found or found[0].frame.time - moment.frame.time < 1.5 * self._step
            boxes = moment.boxes(vehicle)
            if found and not boxes and vehicle in moment.frame.sightings:
                run = found[0].frame.sightings[vehicle].speed * self._step
                boxes = [_moved(box, -run) for box in found[0].boxes(vehicle)]
            if not (is_next and boxes):
                break
            found.insert(0, _Moment(moment.frame, [(vehicle, box) for box in boxes]))
        return found

    def _last_chance(self, moments: list[_Moment], vehicle: str, overshoot: float) -> int:
        """The last step in which its hardest braking would have stopped it short of the place."""
        room, decel = -overshoot, moments[-1].frame.vehicles[vehicle].emergency_decel
        for index in reversed(range(len(moments) - 1)):
            room += moments[index + 1].frame.sightings[vehicle].speed * self._step
            if moments[index].frame.sightings[vehicle].speed ** 2 / (2 * decel) < room:
                return index
        return 0

    def _was_foreseeable(self, moments: list[_Moment], vehicle: str, person: str) -> bool:
        """Whether at first they were in the road in the body's way, or were walking into it."""
        if (walker := moments[0].frame.persons.get(person)) is None:
            return False
        seen = filter(None, (moment.frame.persons.get(person) for moment in moments))
        if any(one.speed < _STANDING and one.lane in self._footways for one in seen):
            return False  # they waited off the road, and stepped out later
        standing = box_of(walker)
        for steps, moment in enumerate(moments):
            walking = _moved(standing, walker.speed * self._step * steps)
            boxes = moment.boxes(vehicle)
            if any(overlap(box, standing) or overlap(box, walking) for box in boxes):
                return True
        return False


def _behind_front(body: Box, person: Box) -> float:
    """How far the body's front is past the nearest point of the pedestrian."""
    x, y, east, north, half_length, _ = body
    ahead = (person[0] - x) * east + (person[1] - y) * north
    return half_length - ahead + hypot(person[4], person[5])


def _moved(box: Box, run: float) -> Box:
    x, y, east, north, length, width = box
    return x + east * run, y + north * run, east, north, length, width
