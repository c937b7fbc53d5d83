"""The size of a vehicle type, as SUMO draws and reports it."""

from typing import Any

from traci import constants

from cmat_sumo.network.roads import TRAM
from cmat_sumo.observations import Carriages, Size
from cmat_sumo.simulation.sumo.pipelining import ask_ahead

_CABS = {"truck/semitrailer": 2.5, "truck/trailer": 9.25, "bus/flexible": 8.25}
_TRAM_CARRIAGE = 5.71
# SUMO takes the first that is given for the part in front.
_PART_LENGTHS = ("locomotiveLength", "carriageLength")
_ASKED = (
    *(constants.VAR_LENGTH, constants.VAR_WIDTH),
    *(constants.VAR_VEHICLECLASS, constants.VAR_SHAPECLASS),
    *((constants.VAR_PARAMETER, "s", key) for key in _PART_LENGTHS),
)


def size_of_type(connection: Any, name: str) -> Size:
    ask_ahead(connection, constants.CMD_GET_VEHICLETYPE_VARIABLE, _ASKED, [name])
    types = connection.vehicletype
    length = types.getLength(name)
    given = [float(text) for key in _PART_LENGTHS if (text := types.getParameter(name, key))]
    is_tram = types.getVehicleClass(name) == TRAM
    usual = _TRAM_CARRIAGE if is_tram else _CABS.get(types.getShapeClass(name), 0.0)
    # The longest carriage cuts a bend most.
    cab = (max(given) if is_tram else given[0]) if given else usual
    return (Carriages if is_tram else Size)(
        length, types.getWidth(name), cab if 0 < cab < length else 0.0
    )
