"""What an audit gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple


class Passage(NamedTuple):
    """One crossing of a zone.

    Attributes:
        vehicle: Its id.
        zone: The zone's id.
        movement: The movement's id.
        entry_time: When its front passed the stop line.
        entry_speed: Its speed then, in m/s.
        speed_range: Its highest less its lowest speed inside.
    """

    vehicle: str
    zone: str
    movement: str
    entry_time: float
    entry_speed: float
    speed_range: float


class Contact(NamedTuple):
    """An `overlap` or a `collision` that is not ours.

    The reason is `inserted`, `elsewhere`, or `human` if no automated vehicle is in it. With a
    pedestrian it may be `standing`, `into_side`, `too_close` or `under_lane`.
    """

    time: float
    kind: str
    vehicles: tuple[str, str]
    lane: str
    reason: str


@dataclass(frozen=True)
class AuditReport:
    """What the audit found. Gaps are rear to front at a conflict point, in seconds.

    The last six fields are None in a result of a release that did not record them.

    Attributes:
        passed: The verdict. Under signals it is always true.
        violations: The first few, in words.
        overlaps: Pairs whose bodies overlapped in a zone.
        collisions: Pairs that SUMO saw collide, of those that are ours.
        collisions_elsewhere: The other such pairs.
        teleports: Teleported vehicles that were near a zone or are routed through one.
        teleports_elsewhere: The other teleported vehicles.
        short_gaps: Gaps that fell short of `tau_c` by more than the tolerance.
        hard_brakings: Brakings beyond a vehicle's own `decel`, at a zone.
        min_gap: The smallest gap.
        constant_speed_share: The share of the crossings that were made at one speed.
        max_timing_error: The largest difference between a booked and an observed entry time.
        gaps: Every gap under 10 s.
        passages: Every crossing of a zone.
        unmatched_crossings: Crossings whose lanes did not join up, so that their gaps were not
            checked.
        contacts_not_ours: Overlaps and collisions that are no violation, each with its `reason`.
        over_limit: Vehicles that were driven faster than SUMO allows them.
        person_contacts: Of the overlaps and collisions, those with a person in them.
        kerb_overlaps: Pairs of a turning body and a person behind the kerb.
        short_gaps_of_humans: Short gaps between two humans, which are no violation.
    """

    passed: bool
    violations: tuple[str, ...]
    overlaps: int
    collisions: int
    collisions_elsewhere: int
    teleports: int
    teleports_elsewhere: int
    short_gaps: int
    hard_brakings: int
    min_gap: float | None
    constant_speed_share: float | None
    max_timing_error: float | None
    gaps: Sequence[float]
    passages: Sequence[Passage]
    unmatched_crossings: int | None = None
    contacts_not_ours: tuple[Contact, ...] | None = None
    over_limit: int | None = None
    person_contacts: int | None = None
    kerb_overlaps: int | None = None
    short_gaps_of_humans: int | None = None

    def as_dict(self) -> dict[str, Any]:
        """The `audit` of `summary.json`."""
        figures = {field.name: getattr(self, field.name) for field in fields(self)}
        figures["violations"] = list(self.violations)
        figures["crossings"] = len(figures.pop("passages"))
        if self.contacts_not_ours is not None:
            figures["contacts_not_ours"] = [one._asdict() for one in self.contacts_not_ours]
        del figures["gaps"]
        return figures
