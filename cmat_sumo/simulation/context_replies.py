"""Reads the reply to a subscription round a junction, several times as fast as traci does."""

from struct import Struct
from typing import Any

from traci import constants

_HEAD = Struct("!BiBi")
_COUNTS = Struct("!BBi")
_LENGTH, _DOUBLE, _POINT = Struct("!i"), Struct("!d"), Struct("!dd")

Values = dict[str, dict[int, Any]]


def vehicles_round_junction(reply: bytes, at: int) -> tuple[str, Values, int] | None:
    """The junction, each vehicle's values, and where the next reply begins.

    None for any other reply, and for one with other values than numbers, points and texts.
    """
    short_length, _, response, size = _HEAD.unpack_from(reply, at)
    if short_length or response != constants.RESPONSE_SUBSCRIBE_JUNCTION_CONTEXT:
        return None
    at += _HEAD.size + size
    junction = reply[at - size : at].decode()
    domain, variables, vehicles = _COUNTS.unpack_from(reply, at)
    if domain != constants.CMD_GET_VEHICLE_VARIABLE:
        return None
    at += _COUNTS.size
    found: Values = {}
    for _ in range(vehicles):
        name, at = _text(reply, at)
        values = found[name] = {}
        for _ in range(variables):
            variable, has_failed, kind = reply[at : at + 3]
            if has_failed:
                return None
            if kind == constants.TYPE_DOUBLE:
                values[variable], at = _DOUBLE.unpack_from(reply, at + 3)[0], at + 3 + _DOUBLE.size
            elif kind == constants.TYPE_STRING:
                values[variable], at = _text(reply, at + 3)
            elif kind == constants.POSITION_2D:
                values[variable], at = _POINT.unpack_from(reply, at + 3), at + 3 + _POINT.size
            else:
                return None
    return junction, found, at


def _text(reply: bytes, at: int) -> tuple[str, int]:
    start = at + _LENGTH.size
    end = start + _LENGTH.unpack_from(reply, at)[0]
    return reply[start:end].decode(), end
