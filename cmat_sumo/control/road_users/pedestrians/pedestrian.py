"""All that is known about one pedestrian near a zone."""

from dataclasses import dataclass
from math import inf

from cmat_sumo.control.parameters import DISTANCES, PEDESTRIANS, SPEEDS
from cmat_sumo.network.roads import Crosswalk, Lane, Point
from cmat_sumo.observations import Person, person_label


@dataclass(eq=False, slots=True)
class Pedestrian:
    """Next they pass `area`, on the way to the edge `goal`, and then one of `wants`.

    The first of those is the likeliest. `waited` is how long they have queued at this junction,
    and `unused_green` how long they have stood, hemmed in by others, at a green.
    """

    id: str
    seen: Person
    still_since: float
    top_speed: float = 0.0
    # SUMO gives no speed to one who steps aside, but turns them that way.
    sidestep_speed: float = 0.0
    walked: float = 0.0
    waited: float = 0.0
    has_queued: bool = False
    unused_green: float = 0.0
    jammed_until: float = -inf
    goal: str = ""
    area: str = ""
    # Where they come onto that area, and how far that is.
    entry: Point = (inf, inf)
    to_area: float = 0.0
    wants: tuple[Crosswalk, ...] = ()
    # From the kerb of the first, SUMO moves them onto one of these at once if that turns green.
    may_switch_to: tuple[Crosswalk, ...] = ()
    # The second half of the first, and its direction, if the island before that is no refuge.
    second_half: tuple[Crosswalk, bool] | None = None
    # Whether `area` is such an island.
    is_exposed: bool = False

    @property
    def label(self) -> str:
        return person_label(self.id)

    @property
    def point(self) -> Point:
        return self.seen.pose[0]

    @property
    def radius(self) -> float:
        """From their middle to a body that passes them."""
        return self.seen.build.size.width / 2 + DISTANCES.offset_tolerance

    @property
    def fastest(self) -> float:
        return max(self.top_speed, self.seen.build.max_speed, SPEEDS.standing)

    @property
    def usual(self) -> float:
        return PEDESTRIANS.mean_share * self._pace

    @property
    def slowest(self) -> float:
        return PEDESTRIANS.slow_share * self._pace

    @property
    def _pace(self) -> float:
        is_known = self.walked > DISTANCES.notice
        return max(self.top_speed, SPEEDS.standing) if is_known else self.fastest

    def is_backward_on(self, crosswalk: Crosswalk) -> bool:
        return self.area != crosswalk.areas[0]

    def to_kerb(self, crosswalk: Crosswalk) -> tuple[float, float]:
        """The least and the likely distance to a crossing that they want."""
        across, along = _from_kerb(crosswalk.lane, self.is_backward_on(crosswalk), self.entry)
        least = abs(complex(along, max(abs(across) - crosswalk.lane.width / 2, 0.0)))
        # One who stands at a kerb can change to another crossing in a single step.
        if self.has_queued:
            return 0.0, least
        is_turning_in = self.to_area > 0 or abs(across) > crosswalk.lane.width / 2
        likely = abs(complex(along, across)) if is_turning_in else least
        return self.to_area + least, self.to_area + likely


def _from_kerb(lane: Lane, is_backward: bool, point: Point) -> tuple[float, float]:
    end, inner = lane.shape[:-3:-1] if is_backward else lane.shape[:2]
    heading = complex(*inner) - complex(*end)
    seen = (complex(*point) - complex(*end)) * (heading / (abs(heading) or 1.0)).conjugate()
    return seen.imag, seen.real
