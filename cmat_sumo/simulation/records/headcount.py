"""SUMO's own count of a run's vehicles, and where the trips that we hold differ from it."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from cmat_sumo.simulation.records.trips import Trip
from cmat_sumo.simulation.sumo.session import Connection
from cmat_sumo.wording import counted


class Headcount(NamedTuple):
    """`ended` are those that arrived or were removed, and `waiting` are overdue for insertion.

    The others that were loaded are `not_due` yet, `not_triggered` by their riders, or `discarded`.
    """

    loaded: int
    inserted: int
    running: int
    ended: int
    waiting: int
    not_due: int
    not_triggered: int
    discarded: int


def count_heads(
    sumo: Connection, triggered: Container[str], start: Headcount | None = None
) -> Headcount:
    """A saved state brings the counts of an earlier run, which are left out given its `start`."""
    loaded, inserted, running, waiting = (
        int(sumo.simulation.getParameter("", f"stats.vehicles.{key}"))
        for key in ("loaded", "inserted", "running", "waiting")
    )
    vehicle, pending = sumo.vehicle, set(sumo.simulation.getPendingVehicles())
    loaded_now = (name for name in vehicle.getLoadedIDList() if name not in pending)
    others = [name for name in loaded_now if vehicle.getDeparture(name) < 0]
    not_due = sum(name not in triggered for name in others)
    discarded = loaded - inserted - waiting - len(others)
    if start:
        loaded -= start.ended + start.discarded
        inserted -= start.ended
        discarded -= start.discarded
    ended, not_triggered = inserted - running, len(others) - not_due
    return Headcount(loaded, inserted, running, ended, waiting, not_due, not_triggered, discarded)


def differences(count: Headcount, trips: Sequence[Trip], *, is_scaled_down: bool) -> Iterator[str]:
    """A sentence for each group of vehicles that the figures leave out or count apart."""
    inserted = sum(trip.depart is not None for trip in trips)
    ended = sum(trip.arrival is not None for trip in trips)
    if (inserted, ended) != (count.inserted, count.ended):
        yield (
            f"SUMO inserted {counted(count.inserted, 'vehicle')} and {count.ended:,} left again, "
            f"but we saw {inserted:,} and {ended:,}. The figures cover only those."
        )
    if removed := sum(trip.is_removed for trip in trips):
        yield (
            f"SUMO took {counted(removed, 'vehicle')} off the road before the route's end, for a "
            "calibrator, a collision, a teleport or a command. They count in delay, not throughput."
        )
    given_up = min(len(trips) - inserted - count.waiting, count.discarded)
    if given_up > 0:
        yield (
            f"SUMO gave up on inserting {counted(given_up, 'vehicle')}. Each counts as never "
            "inserted, with its wait until then."
        )
    if (unseen := count.discarded - max(given_up, 0)) > 0 and not is_scaled_down:
        yield (
            f"SUMO loaded and discarded {counted(unseen, 'vehicle')}, for an invalid route or "
            "departure or by a type's scale. They are in no figure."
        )
    if count.not_triggered:
        yield (
            f"No rider or load came for {counted(count.not_triggered, 'vehicle')} with a triggered "
            "departure. They are in no figure."
        )
