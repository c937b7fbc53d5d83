"""Claims on the space in a zone: a path, and the earliest and the latest time on it."""

from dataclasses import dataclass, field
from math import inf

from cmat_sumo.control.ledger.blocks import Block
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.physics.progress import Outlook, Progress
from cmat_sumo.network.body_sweep import Pair
from cmat_sumo.network.conflicts import doubling_back, encounters
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import TURNING_ROUND
from cmat_sumo.network.swept_bodies import Stance, bare_span, touching_span
from cmat_sumo.observations import Size


@dataclass(eq=False, slots=True)
class Reservation:
    """The narrow claim: at the stop line at `time`, and across as the profile `motion` says.

    It can be withdrawn until `firm_from`. `position` is where the holder's front is now.
    """

    holder: str
    motion: Profile
    time: float
    position: float
    hold_line: float = 0.0
    firm_from: float = inf

    def time_at(self, position: float) -> float:
        return self.time + self.motion.time_at(position)

    def planned_time_at(self, position: float) -> float:
        return self.time_at(position)

    def is_firm(self, now: float) -> bool:
        return self.firm_from <= now


@dataclass(eq=False, slots=True)
class LateCrossing:
    """A crossing that lasts from now until its holder is seen to be out.

    It keeps the place in the order that its planned times gave it, but for the claims that it
    `goes_before` or `goes_after`. To end a standstill, one that `ignores_margins` passes standing
    bodies without the usual margins.
    """

    holder: str
    motion: Progress
    position: float
    goes_before: set["Crossing"] = field(default_factory=set)
    goes_after: set["Crossing"] = field(default_factory=set)
    # These stand, perhaps within a patch, and wait for it in each that it enters by this position.
    passes: dict["Crossing", float] = field(default_factory=dict)
    ignores_margins: bool = False

    def time_at(self, position: float) -> float:
        return self.motion.time_at(position)

    def planned_time_at(self, position: float) -> float:
        return self.motion.line_time + self.motion.profile.time_at(position)

    def is_firm(self, now: float) -> bool:
        return True


@dataclass(eq=False, slots=True)
class WideCrossing(LateCrossing):
    """A crossing at a driver's pace: a human's, or that of an automated vehicle behind one.

    It is made a few seconds ahead. `spares` are those of the other ways that a human might take.
    """

    spares: tuple["WideCrossing", ...] = ()

    @property
    def outlook(self) -> Outlook:
        """Its `motion`. mypyc lets no subclass narrow the type of an attribute."""
        assert isinstance(self.motion, Outlook)
        return self.motion

    @property
    def with_spares(self) -> tuple["WideCrossing", ...]:
        return self, *self.spares


@dataclass(eq=False, slots=True)
class Occupation:
    """Ground that a body takes without crossing, with its front from `position` to `reach`.

    Those who use its `lane` queue behind it. For all others it is shut from `earliest` to `latest`.
    A body that stands there has a `stance`, and may have to leave by one of the `ways_on`.
    """

    holder: str
    path: Movement
    size: Size
    lane: str
    position: float
    reach: float
    earliest: float
    latest: float
    ways_on: tuple[Movement, ...] = ()
    stance: Stance | None = None

    def in_way_of(
        self, movement: Movement, size: Size, position: float, *, ignores_margins: bool = False
    ) -> Pair | None:
        """The stretch ahead of a vehicle at this position on which it would touch the body."""
        sizes = size, self.size
        if movement.keeps_to(self.lane):
            span = self._in_way_of_turn(movement, sizes)
        elif ignores_margins and self.stance:
            # It will look before it moves, so only its body counts.
            span = bare_span(movement, size, position, self.stance)
        else:
            span = touching_span(movement, self.path, sizes, self.position, self.reach)
        return span if span and position < span[1] else None

    def blocks(self, own: Profile, position: float, ignores_margins: bool = False) -> list[Block]:
        """The same as a block, in which a vehicle leaves the body a way out."""
        span = self.in_way_of(own.movement, own.size, position, ignores_margins=ignores_margins)
        if span is None:
            return []
        place = self.place_to_let_out(own.movement, own.size, span[0])
        times = self.earliest - TIMES.body_margin, self.latest + TIMES.body_margin
        return [Block(place, span[1], *times, (self.holder,), place, span[0])]

    def place_to_let_out(self, movement: Movement, size: Size, touch: float) -> float:
        """Where a vehicle that would touch the body at `touch` can wait and leave it a way out."""
        if movement.keeps_to(self.lane):
            return touch
        patches = (
            meeting.patch
            for way in self.ways_on
            for meeting in encounters(movement, way, (size, self.size))
        )
        return min([touch, *(p.limit(1, self.position) for p in patches if touch < p.leave[0])])

    def _in_way_of_turn(self, movement: Movement, sizes: tuple[Size, Size]) -> Pair | None:
        """A long vehicle that turns round swings over the lane that it turns into."""
        if self.lane != self.path.exit.id or movement.direction[-1] not in TURNING_ROUND:
            return None
        for patch in doubling_back(movement, self.path, sizes):
            if patch.enter[1] < self.reach and self.position < patch.leave[1]:
                return patch.enter[0], patch.leave[0]
        return None


Crossing = Reservation | LateCrossing
Claim = Crossing | Occupation
