"""Closed forms for a vehicle that moves `speed * step` in each step."""

from math import inf, sqrt


def braking_distance(speed: float, decel: float, step: float) -> float:
    """How far a vehicle still moves if it brakes from the next step on."""
    return speed * (speed / decel - step) / 2 if speed > decel * step else 0.0


def safe_speed(room: float, decel: float, reaction: float, step: float) -> float:
    """The highest speed that can be kept for `reaction` seconds and still be shed in `room`."""
    if room <= 0:
        return 0.0
    lag = decel * (reaction - step / 2)
    speed = sqrt(lag * lag + 2 * decel * room) - lag
    return speed if speed * reaction <= room else room / reaction


def exact_braking_distance(speed: float, decel: float, step: float) -> float:
    """The same, step by step. It is longer by at most `decel * step**2 / 8`."""
    steps = speed // (decel * step)
    return step * steps * (speed - decel * step * (steps + 1) / 2)


def exact_safe_speed(room: float, decel: float, step: float) -> float:
    """The highest speed of the next step from which braking, step by step, ends within `room`."""
    if not 0 < room < inf:
        return max(room, 0.0)
    steps = (sqrt(1 + 8 * room / (decel * step * step)) - 1) // 2
    return room / ((steps + 1) * step) + steps * decel * step / 2


def run_up(speed: float, accel: float) -> float:
    """The distance that it takes to reach a speed from rest."""
    return speed * speed / (2 * accel)


def shortest_time(
    distance: float, speed: float, top_speed: float, end_speed: float, accel: float, decel: float
) -> float:
    """The least time for a distance, ending at `end_speed` or below."""
    if distance <= 0:
        return 0.0
    top_speed = max(top_speed, end_speed)
    flat_out = speed * speed + 2 * accel * distance
    if flat_out <= end_speed * end_speed:
        return (sqrt(flat_out) - speed) / accel
    peak = min(top_speed, sqrt((decel * flat_out + accel * end_speed**2) / (accel + decel)))
    if peak <= speed:
        braking = (speed * speed - end_speed * end_speed) / (2 * decel)
        if braking >= distance:
            return (speed - sqrt(speed * speed - 2 * decel * distance)) / decel
        return (distance - braking) / speed + (speed - end_speed) / decel
    ramps = (peak * peak - speed * speed) / (2 * accel) + (peak * peak - end_speed**2) / (2 * decel)
    return (peak - speed) / accel + (peak - end_speed) / decel + (distance - ramps) / peak


def highest_arrival_speed(
    distance: float, speed: float, duration: float, accel: float, decel: float
) -> float | None:
    """The highest speed at the end of a distance that must take `duration`.

    The vehicle brakes at once, waits if it has to, and then accelerates all the way. None if it
    cannot take that long.
    """
    if distance <= speed * duration + accel * duration * duration / 2:
        spare = distance - speed * duration + decel * duration * duration / 2
        accelerating = sqrt(2 * max(spare, 0.0) / (accel + decel))
        lowest = speed - decel * (duration - accelerating)
        if lowest >= 0:
            return lowest + accel * accelerating if spare >= 0 else None
        run_up = distance - speed * speed / (2 * decel)
        return sqrt(2 * accel * run_up) if run_up >= 0 else None
    return sqrt(speed * speed + 2 * accel * distance)
