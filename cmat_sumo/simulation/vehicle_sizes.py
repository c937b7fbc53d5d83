"""The size of a vehicle type, as SUMO draws and reports it."""

from typing import Any

from cmat_sumo.network.roads import TRAM
from cmat_sumo.observations import Carriages, Size

_CABS = {"truck/semitrailer": 2.5, "truck/trailer": 9.25, "bus/flexible": 8.25}
_TRAM_CARRIAGE = 5.71


def size_of_type(connection: Any, name: str) -> Size:
    types = connection.vehicletype
    length = types.getLength(name)
    given = types.getParameter(name, "locomotiveLength")
    is_tram = types.getVehicleClass(name) == TRAM
    usual = _TRAM_CARRIAGE if is_tram else _CABS.get(types.getShapeClass(name), 0.0)
    cab = float(given) if given else usual
    return (Carriages if is_tram else Size)(
        length, types.getWidth(name), cab if 0 < cab < length else 0.0
    )
