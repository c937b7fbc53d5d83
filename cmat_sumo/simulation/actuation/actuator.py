"""Sends the controller's commands to SUMO, and restores what they changed."""

from typing import Any

from cmat_sumo.control.traffic import Mode
from cmat_sumo.simulation.sumo.unwrapped import unwrapped

# Bits of the speed mode. The first five switch a check on, the last two switch one off.
_SAFE_SPEED, _ACCEL_LIMIT, _DECEL_LIMIT = 1, 2, 4
_IGNORE_FOES_INSIDE, IGNORE_SPEED_LIMIT = 32, 64
_SPEED_MODES = {
    Mode.WATCHFUL: _SAFE_SPEED | _ACCEL_LIMIT | _DECEL_LIMIT,
    Mode.FOLLOWING: _SAFE_SPEED | _ACCEL_LIMIT | _DECEL_LIMIT | _IGNORE_FOES_INSIDE,
    Mode.EXACT: _DECEL_LIMIT | _IGNORE_FOES_INSIDE | IGNORE_SPEED_LIMIT,
    Mode.EMERGENCY: _IGNORE_FOES_INSIDE,
}
# No lane changes but those that we ask for: made when the gaps allow, or whatever they are.
_ASKED_CHANGES, _FORCED_CHANGES = 512, 0
_RELEASE_SPEED = -1.0
_ASTRIDE = 0.01  # m, so that one who keeps to the very edge of its lane does not count


class Actuator:
    """The `Controls` of a running simulation."""

    def __init__(self, connection: Any) -> None:
        self._vehicle = connection.vehicle
        self._lane = connection.lane
        self._set_speed = unwrapped(connection, "vehicle", "setSpeed")
        self._has_sublanes = float(connection.simulation.getOption("lateral-resolution")) > 0
        self._own_modes: dict[str, tuple[int, int]] = {}

    def set_speed(self, vehicle: str, speed: float | None) -> None:
        self._set_speed(vehicle, _RELEASE_SPEED if speed is None else speed)

    def set_mode(self, vehicle: str, mode: Mode) -> None:
        if mode is Mode.OWN:
            speed_mode, lane_change_mode = self._own_modes.pop(vehicle)
            self._vehicle.setSpeedMode(vehicle, speed_mode)
            self._vehicle.setLaneChangeMode(vehicle, lane_change_mode)
        else:
            if vehicle not in self._own_modes:
                self._own_modes[vehicle] = (
                    self._vehicle.getSpeedMode(vehicle),
                    self._vehicle.getLaneChangeMode(vehicle),
                )
                self._vehicle.setLaneChangeMode(vehicle, _ASKED_CHANGES)
                if self._has_sublanes and self._is_astride(vehicle):
                    # Its driver's change ends here, and SUMO lets no half into a lane that ends.
                    self.change_lane(vehicle, self._vehicle.getLaneIndex(vehicle), forced=False)
            self._vehicle.setSpeedMode(vehicle, _SPEED_MODES.get(mode, self._own_modes[vehicle][0]))

    def forget(self, vehicle: str) -> None:
        # A vehicle that has arrived takes no more commands; one that is parked does.
        if vehicle in self._vehicle.getLoadedIDList():
            self.set_speed(vehicle, None)
            if vehicle in self._own_modes:
                self.set_mode(vehicle, Mode.OWN)
        self._own_modes.pop(vehicle, None)

    def change_lane(self, vehicle: str, index: int, *, forced: bool) -> None:
        if vehicle in self._own_modes:
            self._vehicle.setLaneChangeMode(vehicle, _FORCED_CHANGES if forced else _ASKED_CHANGES)
        if self._has_sublanes and (
            vehicle in self._own_modes or index == self._vehicle.getLaneIndex(vehicle)
        ):
            # What is left of an earlier move would overrule a request for a lane.
            self._vehicle.changeSublane(vehicle, self._way_across(vehicle, index))
            return
        # A request outlives the edge it was meant for, so it lasts one step and is repeated.
        self._vehicle.changeLane(vehicle, index, 0.0)

    def set_route(self, vehicle: str, route: tuple[str, ...]) -> None:
        self._vehicle.setRoute(vehicle, route)

    def _is_astride(self, vehicle: str) -> bool:
        """Whether its body reaches over a marking of its lane."""
        width = self._lane.getWidth(self._vehicle.getLaneID(vehicle))
        room = max(width - self._vehicle.getWidth(vehicle), 0.0) / 2
        return bool(abs(self._vehicle.getLateralLanePosition(vehicle)) > room + _ASTRIDE)

    def _way_across(self, vehicle: str, index: int) -> float:
        """To the middle of the next lane towards this one, or of its own."""
        lane = self._vehicle.getLaneID(vehicle)
        edge, _, own = lane.rpartition("_")
        step = (index > int(own)) - (index < int(own))
        widths = self._lane.getWidth(lane) + self._lane.getWidth(f"{edge}_{int(own) + step}")
        return float(step * widths / 2 - self._vehicle.getLateralLanePosition(vehicle))
