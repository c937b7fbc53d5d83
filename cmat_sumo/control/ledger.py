"""The promises made in one zone. Safety rests here alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from cmat_sumo.control.motion import Motion, Profile, Progress
from cmat_sumo.control.separation import Headways, exclusions, least_lag, meetings

# Tight plans leave exactly tau_c, so a booking may miss by the error of a sampled trajectory.
TOLERANCE = 0.02
# The forecast for a vehicle that crawls is worthless, so nothing is promised behind it.
_CRAWLING_SPEED = 2.0
# Once a vehicle is out, even the fastest follower needs no more time than this behind it.
_LONGEST_REACH = 20.0


@dataclass(eq=False, slots=True)
class Booking:
    """A vehicle's promise to be at its stop line at `time`, and to cross as `profile` says.

    `progress` is set once the vehicle is held up and cannot keep the promise. A `forced`
    booking is that of a vehicle that was let in without one.
    """

    vehicle: str
    profile: Profile
    time: float
    position: float
    hold_line: float = 0.0
    progress: Progress | None = None
    forced: bool = False
    goes_before: set[str] = field(default_factory=set)

    @property
    def motion(self) -> Motion:
        return self.progress or self.profile

    def time_at(self, position: float) -> float:
        if self.progress:
            return self.progress.time_at(position)
        return self.promised_time_at(position)

    def promised_time_at(self, position: float) -> float:
        return self.time + self.profile.time_at(position)


class Ledger:
    """The bookings of a zone, and the search for a time that breaks none of them."""

    def __init__(self, headways: Headways) -> None:
        self.headways = headways
        self.bookings: dict[str, Booking] = {}
        self._left: list[tuple[float, Booking]] = []

    def enter(self, booking: Booking) -> None:
        self.bookings[booking.vehicle] = booking

    def cancel(self, booking: Booking) -> None:
        del self.bookings[booking.vehicle]

    def retire(self, booking: Booking, now: float) -> None:
        """The vehicle is out. Its booking counts for as long as a foe could come too soon."""
        self.cancel(booking)
        booking.position = inf
        if booking.progress:
            booking.progress.speed = max(booking.progress.speed, _CRAWLING_SPEED)
        self._left = [(until, old) for until, old in self._left if until > now]
        self._left.append((now + self.headways.tau_c + 5.0, booking))

    def others(self, vehicle: str) -> list[Booking]:
        """Every booking that the vehicle has to respect."""
        present = [booking for name, booking in self.bookings.items() if name != vehicle]
        return present + [booking for _, booking in self._left]

    def taken(
        self, vehicle: str, position: float, profile: Profile, after: float, until: float
    ) -> list[tuple[float, float]]:
        """The times at the line that others rule out for a vehicle, in order.

        The list is complete from `after` to `until`.
        """
        horizon = until + profile.time_at(profile.clear) + self.headways.tau_c + _LONGEST_REACH
        entry = profile.movement.entry
        taken = []
        headways = self.headways
        for other in self.others(vehicle):
            if other.progress:
                taken += self._taken_by_late(position, profile, other, other.progress)
                continue
            if other.time > horizon and other.profile.stand <= other.hold_line:
                if other.profile.movement.entry is entry and other.position > position:
                    taken.append((-inf, other.time))
                continue
            for start, end, encounter in exclusions(profile, other.profile, headways):
                if encounter.same_queue:
                    if other.position - encounter.shift > position:
                        start = -inf
                    else:
                        end = inf
                elif other.position < encounter.patch.leave[1]:
                    # Whoever has to wait inside the patch goes first.
                    own_enter, other_enter = encounter.patch.enter
                    if profile.stand > own_enter and other.profile.stand <= other_enter:
                        end = inf
                    elif profile.stand <= own_enter and other.profile.stand > other_enter:
                        start = -inf
                if other.time + end > after:
                    taken.append((other.time + start, other.time + end))
        return sorted(taken)

    def _taken_by_late(
        self, position: float, profile: Profile, other: Booking, progress: Progress
    ) -> list[tuple[float, float]]:
        """A late vehicle may yet speed up, so nobody is booked ahead of it."""
        found = meetings(progress, profile)
        if any(one.same_queue and other.position + one.shift < position for one in found):
            return []
        taken = []
        for encounter in found:
            if progress.speed < _CRAWLING_SPEED and other.position < encounter.patch.leave[0]:
                return [(-inf, inf)]
            taken.append((-inf, least_lag(progress, profile, encounter, self.headways)))
        return taken


def first_free(
    taken: list[tuple[float, float]], not_before: float, opening: Callable[[float], float] | None
) -> float:
    """The first time outside `taken` that `opening` allows. Infinite if there is none."""
    time = max(not_before, opening(not_before)) if opening else not_before
    for start, end in taken:
        if start + TOLERANCE >= time:
            break
        if end - TOLERANCE > time:
            time = max(end, opening(end)) if opening and end < inf else end
    return time
