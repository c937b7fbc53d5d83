"""How long a head shows yellow, and what that costs when the green goes to a foe."""

from math import ceil, inf

from cmat_sumo.control.geometry.link_conflicts import turning_across
from cmat_sumo.control.parameters import HUMANS, TIMES
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.network.roads import Link


def yellow_time(link: Link) -> float:
    """3 s up to 50 km/h, 4 s up to 70 km/h, and so on."""
    return max(
        HUMANS.shortest_yellow,
        ceil(TIMES.reaction + link.source.speed / (2 * HUMANS.yellow_braking)),
    )


def change_time(first: Profile, second: Profile) -> float:
    """From one human at the line to the next, who is a foe.

    The yellow begins when the first is past stopping, and the second's green when it ends.
    """
    link = first.movement.links[0]
    if turning_across(link, second.movement.links[0]):
        return -inf
    yellow = yellow_time(link)
    return yellow - _braking_lead(first) + max(_braking_lead(second), HUMANS.starting_time)


def _braking_lead(profile: Profile) -> float:
    return profile.speed_at(0.0) / (2 * profile.vehicle.decel)
