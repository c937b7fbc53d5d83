"""How busy each zone was, and how much delay falls to it."""

from collections import Counter
from typing import NamedTuple

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.results.run_data import RunData


class ZoneDelay(NamedTuple):
    """`delay` is the time lost at the zone for each crossing, if that was recorded."""

    number: int
    zone: Zone
    crossings: int
    delay: float | None


def zone_delays(result: RunData) -> list[ZoneDelay]:
    """In the order of the graph. Vehicles of the warm-up do not count."""
    counted = {row.id for row in result.rows}
    crossings = Counter(one.zone for one in result.audit.passages if one.vehicle in counted)
    losses = result.recording.zone_losses if result.recording else None
    found = []
    for number, zone in enumerate(result.graph.zones, 1):
        count = crossings[zone.id]
        delay = losses[zone.id] / count if losses and count else None
        found.append(ZoneDelay(number, zone, count, delay))
    return found


def busiest_first(zones: list[ZoneDelay]) -> list[ZoneDelay]:
    return sorted(zones, key=lambda one: -one.crossings)
