"""How long a head shows yellow."""

from math import ceil

from cmat_sumo.network.roads import Link

_SHORTEST_YELLOW = 3.0
# What a driver at the limit needs to get to the line from the last place to stop.
_REACTION, _GENTLE_BRAKING = 0.6, 3.0


def yellow_time(link: Link) -> float:
    """3 s up to 50 km/h, 4 s up to 70 km/h, and so on."""
    return max(_SHORTEST_YELLOW, ceil(_REACTION + link.source.speed / (2 * _GENTLE_BRAKING)))
