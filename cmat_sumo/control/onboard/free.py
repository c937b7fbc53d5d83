"""The speed of a vehicle that is bound for no zone, or is still far from it."""

from cmat_sumo.control.onboard.command import LEFT_TO_DRIVER, Command
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import Mode


def free_command(scene: Scene, track: Track, cap: float) -> Command:
    """Its driver's, unless it would run into a vehicle that swings out of the zone behind it."""
    if cap >= track.fastest:
        return LEFT_TO_DRIVER
    return Command(max(cap, track.slowest), Mode.OWN)
