"""What an audit gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple


class Passage(NamedTuple):
    """One crossing of a zone. `speed_range` is the highest less the lowest speed inside."""

    vehicle: str
    zone: str
    movement: str
    entry_time: float
    entry_speed: float
    speed_range: float


class Contact(NamedTuple):
    """An `overlap` or a `collision` that is not ours.

    The reason is `inserted`, `standing`, `elsewhere`, or `human` if no automated vehicle is in it.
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
        figures = {field.name: getattr(self, field.name) for field in fields(self)}
        figures["violations"] = list(self.violations)
        figures["crossings"] = len(figures.pop("passages"))
        if self.contacts_not_ours is not None:
            figures["contacts_not_ours"] = [one._asdict() for one in self.contacts_not_ours]
        del figures["gaps"]
        return figures
