"""Reads the reply to our subscription round a junction, several times as fast as traci does."""

from struct import Struct
from typing import Any

from traci import constants

POSITION: int = constants.VAR_LANEPOSITION
SPEED: int = constants.VAR_SPEED
ALLOWED_SPEED: int = constants.VAR_ALLOWED_SPEED
ANGLE: int = constants.VAR_ANGLE
SIDEWAYS: int = constants.VAR_LANEPOSITION_LAT
FRONT: int = constants.VAR_POSITION
LANE: int = constants.VAR_LANE_ID
ROUTE: int = constants.VAR_ROUTE_ID
# The numbers come first, so that they can be read in one go.
SUBSCRIBED = (POSITION, SPEED, ALLOWED_SPEED, ANGLE, SIDEWAYS, FRONT, LANE, ROUTE)

_HEAD = Struct("!BiBi")
_COUNTS = Struct("!BBi")
_TEXT_LENGTH = Struct("!i")
# Each value has a label of three bytes: its variable, a status and its type.
_LABEL_SIZE = 3
_NUMBERS = Struct("!" + "3xd" * 5 + "3xdd3x")
_LABELS = Struct("!" + "3s8x" * 5 + "3s16x3s")
_KINDS = (*[constants.TYPE_DOUBLE] * 5, constants.POSITION_2D, *[constants.TYPE_STRING] * 2)
_EXPECTED = tuple(
    bytes((variable, constants.RTYPE_OK, kind))
    for variable, kind in zip(SUBSCRIBED, _KINDS, strict=True)
)
_FIRST_LABELS = _EXPECTED[:-1]

Values = dict[str, dict[int, Any]]


def vehicles_round_junction(reply: bytes, at: int) -> tuple[str, Values, int] | None:
    """The junction, each vehicle's values, and where the next reply begins.

    None for any other reply, and for one with other values than those of `SUBSCRIBED`.
    """
    short_length, _, response, size = _HEAD.unpack_from(reply, at)
    if short_length or response != constants.RESPONSE_SUBSCRIBE_JUNCTION_CONTEXT:
        return None
    at += _HEAD.size + size
    junction = reply[at - size : at].decode()
    domain, variables, vehicles = _COUNTS.unpack_from(reply, at)
    if domain != constants.CMD_GET_VEHICLE_VARIABLE or variables != len(SUBSCRIBED):
        return None
    at += _COUNTS.size
    found: Values = {}
    read_labels, read_numbers, numbers_size = (
        _LABELS.unpack_from,
        _NUMBERS.unpack_from,
        _NUMBERS.size,
    )
    for _ in range(vehicles):
        name, at = _text(reply, at)
        if at + numbers_size > len(reply) or read_labels(reply, at) != _FIRST_LABELS:
            return None
        position, speed, allowed, angle, sideways, x, y = read_numbers(reply, at)
        lane, at = _text(reply, at + numbers_size)
        if reply[at : at + _LABEL_SIZE] != _EXPECTED[-1]:
            return None
        route, at = _text(reply, at + _LABEL_SIZE)
        found[name] = {
            POSITION: position,
            SPEED: speed,
            ALLOWED_SPEED: allowed,
            ANGLE: angle,
            SIDEWAYS: sideways,
            FRONT: (x, y),
            LANE: lane,
            ROUTE: route,
        }
    return junction, found, at


def _text(reply: bytes, at: int) -> tuple[str, int]:
    start: int = at + _TEXT_LENGTH.size
    end: int = start + _TEXT_LENGTH.unpack_from(reply, at)[0]
    return reply[start:end].decode(), end
