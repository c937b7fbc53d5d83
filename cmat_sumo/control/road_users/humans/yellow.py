"""How long a head shows yellow, and what that costs when the green goes to a foe."""

from math import ceil, inf

from cmat_sumo.control.geometry.link_conflicts import turning_across
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.network.roads import Link

_SHORTEST_YELLOW = 3.0
# What a driver at the limit needs to get to the line from the last place to stop.
_REACTION, _GENTLE_BRAKING = 0.6, 3.0
# A driver who stands needs this long from the green to the line.
_STARTING_TIME = 1.0


def yellow_time(link: Link) -> float:
    """3 s up to 50 km/h, 4 s up to 70 km/h, and so on."""
    return max(_SHORTEST_YELLOW, ceil(_REACTION + link.source.speed / (2 * _GENTLE_BRAKING)))


def change_time(first: Profile, second: Profile) -> float:
    """From one human at the line to the next, who is a foe.

    The yellow begins when the first is past stopping, and the second's green when it ends.
    """
    link = first.movement.links[0]
    if turning_across(link, second.movement.links[0]):
        return -inf
    yellow = yellow_time(link)
    return yellow - _braking_lead(first) + max(_braking_lead(second), _STARTING_TIME)


def _braking_lead(profile: Profile) -> float:
    return profile.speed_at(0.0) / (2 * profile.vehicle.decel)
