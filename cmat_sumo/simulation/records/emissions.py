"""Adds up what each vehicle burns and emits, by SUMO's own model."""

from collections.abc import Container

from traci import constants

from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.sumo.pipelining import ask_ahead
from cmat_sumo.simulation.sumo.session import Connection

_MILLIGRAMS_A_GRAM = 1000
_RATES = (constants.VAR_FUELCONSUMPTION, constants.VAR_CO2EMISSION)


class EmissionMeter:
    """It counts the steps that SUMO's emission device counts."""

    def __init__(self, sumo: Connection, scenario: Scenario) -> None:
        self._sumo = sumo
        self._to_grams = scenario.step_length / _MILLIGRAMS_A_GRAM
        self._is_fuel_by_volume = scenario.is_on("emissions.volumetric-fuel")
        # Fuel and CO2 in mg/s: of the last step, and summed over all.
        self._rates: dict[str, tuple[float, float]] = {}
        self._sums: dict[str, tuple[float, float]] = {}

    def step(self, departed: Container[str]) -> None:
        """Those that have just `departed` have not moved yet."""
        vehicle = self._sumo.vehicle
        names = vehicle.getIDList()
        ask_ahead(self._sumo, constants.CMD_GET_VEHICLE_VARIABLE, _RATES, names)
        for name in names:
            fuel, co2 = vehicle.getFuelConsumption(name), vehicle.getCO2Emission(name)
            # SUMO gives a negative value for one that is off the road.
            self._rates[name] = max(fuel, 0.0), max(co2, 0.0)
            if name not in departed:
                self._add(name)

    def add_last_step(self, name: str) -> None:
        """SUMO does not tell the step of an arrival, so the one before it counts twice."""
        if name in self._rates:
            self._add(name)
            del self._rates[name]

    def grams(self, name: str) -> tuple[float | None, float]:
        """Fuel and CO2 so far. A volume of fuel cannot be turned into its mass."""
        fuel, co2 = (round(one * self._to_grams, 3) for one in self._sums.get(name, (0.0, 0.0)))
        return None if self._is_fuel_by_volume else fuel, co2

    def _add(self, name: str) -> None:
        (fuel, co2), rates = self._sums.get(name, (0.0, 0.0)), self._rates[name]
        self._sums[name] = fuel + rates[0], co2 + rates[1]
