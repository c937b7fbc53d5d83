"""Fewer round trips change no answer."""

import pytest
from scenario_kit import random_flows, write_scenario
from traci import constants

# Importing libsumo replaces the one in traci.exceptions.
from traci.connection import TraCIException

from cmat_sumo.simulation.scenario.configuration import load_scenario
from cmat_sumo.simulation.sumo.context_replies import SUBSCRIBED
from cmat_sumo.simulation.sumo.pipelining import ask_ahead, steering
from cmat_sumo.simulation.sumo.session import session

LANE = "west_in_0"
LIMITS = constants.CMD_GET_LANE_VARIABLE, [constants.VAR_MAXSPEED]


@pytest.fixture
def sumo(tmp_path):
    scenario = load_scenario(write_scenario(tmp_path, random_flows(60)), ())
    with session(scenario, tmp_path / "log", backend="traci", gui=False, quiet=True) as connection:
        while not connection.vehicle.getIDCount():
            connection.simulationStep()
        yield connection


def test_an_answer_is_kept_until_a_command_could_change_it(sumo, monkeypatch):
    limit = sumo.lane.getMaxSpeed(LANE)
    ask_ahead(sumo, *LIMITS, ["no such lane", LANE])
    with monkeypatch.context() as cut_off:
        cut_off.setattr(sumo, "_socket", None)
        assert sumo.lane.getMaxSpeed(LANE) == limit
    with pytest.raises(TraCIException):
        sumo.lane.getMaxSpeed("no such lane")
    sumo.lane.setMaxSpeed(LANE, 3.0)
    assert sumo.lane.getMaxSpeed(LANE) == 3.0


def test_commands_that_wait_are_carried_out_before_the_next_question_or_step(sumo):
    name, begin = sumo.vehicle.getIDList()[0], sumo.simulation.getTime()
    with steering(sumo):
        sumo.vehicle.setSpeedMode(name, 0)
        ask_ahead(sumo, *LIMITS, [LANE])
        assert sumo.vehicle.getSpeedMode(name) == 0
        sumo.vehicle.setSpeed(name, 1.25)
    sumo.simulationStep()
    assert sumo.vehicle.getSpeed(name) == 1.25
    assert sumo.simulation.getTime() == begin + sumo.simulation.getDeltaT()


def test_a_users_own_command_raises_its_error_at_once(sumo):
    with pytest.raises(TraCIException):
        sumo.vehicle.setSpeed("nobody", 1.0)


@pytest.mark.parametrize("key", ["short", "long" * 100])
def test_an_answer_is_kept_for_its_own_argument_alone(sumo, monkeypatch, key):
    sumo.lane.setParameter(LANE, key, key.upper())
    sumo.lane.setParameter(LANE, "other", "1")
    ask_ahead(sumo, constants.CMD_GET_LANE_VARIABLE, [(constants.VAR_PARAMETER, "s", key)], [LANE])
    with monkeypatch.context() as cut_off:
        cut_off.setattr(sumo, "_socket", None)
        assert sumo.lane.getParameter(LANE, key) == key.upper()
    assert sumo.lane.getParameter(LANE, "other") == "1"


@pytest.mark.parametrize(
    "variables", [SUBSCRIBED, SUBSCRIBED[::-1], (*SUBSCRIBED, constants.VAR_SIGNALS)]
)
def test_a_subscription_gives_what_single_questions_give(sumo, variables):
    questions = {
        constants.VAR_LANE_ID: sumo.vehicle.getLaneID,
        constants.VAR_LANEPOSITION: sumo.vehicle.getLanePosition,
        constants.VAR_LANEPOSITION_LAT: sumo.vehicle.getLateralLanePosition,
        constants.VAR_SPEED: sumo.vehicle.getSpeed,
        constants.VAR_ALLOWED_SPEED: sumo.vehicle.getAllowedSpeed,
        constants.VAR_POSITION: sumo.vehicle.getPosition,
        constants.VAR_ANGLE: sumo.vehicle.getAngle,
        constants.VAR_ROUTE_ID: sumo.vehicle.getRouteID,
        constants.VAR_SIGNALS: sumo.vehicle.getSignals,
    }
    asked = {variable: questions[variable] for variable in variables}
    sumo.junction.subscribeContext("centre", constants.CMD_GET_VEHICLE_VARIABLE, 1000, list(asked))
    sumo.simulationStep(20.0)
    assert sumo.junction.getContextSubscriptionResults("centre") == {
        name: {variable: ask(name) for variable, ask in asked.items()}
        for name in sumo.vehicle.getIDList()
    }
    assert sumo.vehicle.getIDCount() > 1
