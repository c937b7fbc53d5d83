"""Finds the vehicles that a controller drives faster than SUMO would let their drivers."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple, Protocol

from cmat_sumo.observations import Frame

_TOLERANCE = 0.1
_LOOK_INTERVAL = 2.0
# A limit that falls under a vehicle has to be noticed, and then braked for.
_TIME_TO_NOTICE = 2.5
_LEAST_BRAKING = 1.0


class SpeedWitness(Protocol):
    step_length: float

    def allowed_speed(self, name: str) -> float: ...

    def drivers_speed(self, name: str) -> float | None: ...


class _Limit(NamedTuple):
    lane: str
    speed: float
    read_at: float
    fell_at: float


class SpeedTrap:
    """`caught` holds the vehicles that were over their limit without braking for it."""

    def __init__(self, witness: SpeedWitness) -> None:
        self.caught: set[str] = set()
        self._witness = witness
        self._suspects: set[str] = set()
        self._limits: dict[str, _Limit] = {}

    def check(self, frame: Frame, before: Frame, commanded: frozenset[str]) -> Iterator[str]:
        """A sentence for each vehicle that is caught for the first time."""
        self._renew_limits(frame, commanded)
        # A limit can fall in the very step, so it takes two in a row.
        suspects, self._suspects = self._suspects, set()
        for name, limit in self._limits.items():
            is_over = frame.sightings[name].speed > limit.speed + _TOLERANCE
            if is_over and self._is_at_fault(name, frame, before):
                self._suspects.add(name)
        for name in self._suspects & suspects:
            self.caught.add(name)
            (lane, _, speed, _), allowed = frame.sightings[name], self._limits[name].speed
            yield f"{name} is driven at {speed:.1f} m/s on {lane}, over {allowed:.1f} m/s"

    def _renew_limits(self, frame: Frame, commanded: frozenset[str]) -> None:
        known, self._limits = self._limits, {}
        time = frame.time
        for name in commanded:
            lane, _, speed, _ = frame.sightings[name]
            last = known.get(name)
            is_fresh = last and last.lane == lane and last.read_at >= time - _LOOK_INTERVAL
            if last and is_fresh and speed <= last.speed:
                self._limits[name] = last
                continue
            allowed = self._witness.allowed_speed(name)
            has_fallen = last and last.lane == lane and allowed < last.speed
            fell_at = time if has_fallen else last.fell_at if last else -inf
            self._limits[name] = _Limit(lane, allowed, time, fell_at)

    def _is_at_fault(self, name: str, frame: Frame, before: Frame) -> bool:
        if name in self.caught or name not in before.sightings:
            return False
        speed = frame.sightings[name].speed
        lost = before.sightings[name].speed - speed
        own = self._witness.drivers_speed(name)
        return (
            lost < _LEAST_BRAKING * self._witness.step_length
            and self._limits[name].fell_at < frame.time - _TIME_TO_NOTICE
            # Some car-following models overshoot by themselves.
            and (own is None or own < speed - _TOLERANCE / 2)
        )
