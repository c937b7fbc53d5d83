"""Whether a vehicle touches a person, from their reported positions and headings."""

from collections.abc import Iterator
from math import hypot

import numpy as np

from cmat_sumo.audit.lanes import LaneMap
from cmat_sumo.audit.overlaps import Box, box_behind, overlap
from cmat_sumo.observations import Frame, Person


def touching(
    bodies: list[tuple[str, Box]], persons: dict[str, Person]
) -> Iterator[tuple[str, str]]:
    """Each vehicle with a person whose body overlaps its own."""
    names, boxes = list(persons), [box_of(one) for one in persons.values()]
    circles = (
        np.array([(box[0], box[1], hypot(box[4], box[5])) for box in group])
        for group in ([box for _, box in bodies], boxes)
    )
    one, other = next(circles)[:, None], next(circles)[None, :]
    apart = np.hypot(one[..., 0] - other[..., 0], one[..., 1] - other[..., 1])
    for row, column in np.argwhere(apart < one[..., 2] + other[..., 2]).tolist():
        if overlap(bodies[row][1], boxes[column]):
            yield bodies[row][0], names[column]


def is_behind_kerb(lanes: LaneMap, frame: Frame, vehicle: str, person: str) -> bool:
    """Whether the person is on a pavement or a walking area that the vehicle's lanes keep off.

    SUMO draws the bodies of turning vehicles across the corner, and those who wait beyond it.
    """
    ground = lanes.behind_kerb.get(frame.persons[person].lane)
    if ground is None:
        return False
    strips = [lanes.strips[frame.sightings[vehicle].lane]]
    while len(before := strips[-1].before) == 1 and before[0].internal and before[0] not in strips:
        strips.append(before[0])
    half_width = frame.vehicles[vehicle].size.width / 2
    return all(strip.line.distance(ground) >= half_width for strip in strips)


def box_of(person: Person) -> Box:
    length, width, _ = person.build.size
    return box_behind(*person.pose, length, width)
