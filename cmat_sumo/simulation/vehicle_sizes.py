"""The size of a vehicle type, as SUMO draws and reports it."""

from typing import Any

from cmat_sumo.observations import Size

_CABS = {"truck/semitrailer": 2.5, "truck/trailer": 9.25, "bus/flexible": 8.25}


def size_of_type(connection: Any, name: str) -> Size:
    types = connection.vehicletype
    length = types.getLength(name)
    given = types.getParameter(name, "locomotiveLength")
    cab = float(given) if given else _CABS.get(types.getShapeClass(name), 0.0)
    return Size(length, types.getWidth(name), cab if 0 < cab < length else 0.0)
