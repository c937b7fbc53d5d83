"""The speed of a vehicle that is on its trajectory."""

from cmat_sumo.control.onboard.command import Command
from cmat_sumo.control.tracking.phase import Booked
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import Mode

_WATCHFUL, _EXACT = Mode.WATCHFUL, Mode.EXACT


def booked_command(scene: Scene, track: Track, phase: Booked) -> Command:
    """Before an uncontrolled junction, the driver may still brake for those who are in it."""
    mode = _WATCHFUL if track.position < track.approach.drivers_until else _EXACT
    return Command(phase.trajectory.speeds[scene.tick - phase.first_tick + 1], mode)
