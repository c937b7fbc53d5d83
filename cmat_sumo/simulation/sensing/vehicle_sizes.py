"""The size of a vehicle type, as SUMO draws and reports it."""

from typing import Any

from traci import constants

from cmat_sumo.network.roads import TRAM
from cmat_sumo.observations import Carriages, Size
from cmat_sumo.simulation.sumo.pipelining import ask_ahead

_CABS = {"truck/semitrailer": 2.5, "truck/trailer": 9.25, "bus/flexible": 8.25}
_TRAM_CARRIAGE = 5.71
_CAB_LENGTH = "locomotiveLength"
_ASKED = (
    *(constants.VAR_LENGTH, constants.VAR_WIDTH),
    *(constants.VAR_VEHICLECLASS, constants.VAR_SHAPECLASS),
    (constants.VAR_PARAMETER, "s", _CAB_LENGTH),
)


def size_of_type(connection: Any, name: str) -> Size:
    ask_ahead(connection, constants.CMD_GET_VEHICLETYPE_VARIABLE, _ASKED, [name])
    types = connection.vehicletype
    length = types.getLength(name)
    given = types.getParameter(name, _CAB_LENGTH)
    is_tram = types.getVehicleClass(name) == TRAM
    usual = _TRAM_CARRIAGE if is_tram else _CABS.get(types.getShapeClass(name), 0.0)
    cab = float(given) if given else usual
    return (Carriages if is_tram else Size)(
        length, types.getWidth(name), cab if 0 < cab < length else 0.0
    )
