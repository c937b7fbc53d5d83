"""A TraCI connection that puts many commands into one message, as the protocol allows.

A round trip costs more than SUMO's answer. The traci package makes one for each call.
"""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from traci import constants
from traci.connection import Connection
from traci.storage import Storage

from cmat_sumo.simulation.context_replies import vehicles_round_junction

# The command, the variable and the object's id.
Question = tuple[int, int, str]

_GETTERS = {
    value
    for name, value in vars(constants).items()
    if name.startswith("CMD_GET_") and "VAR" in name
}
_AFTER_EACH_STEP: list[Question] = [
    (constants.CMD_GET_PERSON_VARIABLE, constants.ID_COUNT, ""),
    *(
        (constants.CMD_GET_SIM_VARIABLE, variable, "")
        for variable in (
            constants.VAR_TIME,
            constants.VAR_LOADED_VEHICLES_IDS,
            constants.VAR_DEPARTED_VEHICLES_IDS,
            constants.VAR_TELEPORT_STARTING_VEHICLES_IDS,
            constants.VAR_TELEPORT_ENDING_VEHICLES_IDS,
            constants.VAR_COLLIDING_VEHICLES_NUMBER,
        )
    ),
]


class PipelinedConnection(Connection):  # type: ignore[misc]
    """It answers as a plain connection does, and with fewer round trips where it is told how."""

    def __init__(self, host: str, port: int) -> None:
        self._answers: dict[Question, bytes] = {}
        self._is_steering = self._is_collecting = False
        super().__init__(host, port, None, None, False)

    def simulationStep(self, step: float = 0.0) -> Any:  # noqa: N802
        responses = super().simulationStep(step)
        self.ask_ahead(_AFTER_EACH_STEP)
        return responses

    def ask_ahead(self, questions: Iterable[Question]) -> None:
        """Keep the answers until the next command that could change them."""
        if not (new := [one for one in questions if one not in self._answers]):
            return
        waiting = list(self._queue)
        for question in new:
            self._collect(*question)
        # The base class reads one status for each entry, and knows of no answers between them.
        self._queue: list[int] = waiting
        reply = super()._sendExact()
        for question in new:
            status = Storage(_next_part(reply))
            status.readLength()
            if status.read("!BB")[1] == constants.RTYPE_OK:
                self._answers[question] = _next_part(reply)

    @contextmanager
    def steering(self) -> Iterator[None]:
        """Commands to vehicles go with the next message, and raise their errors there.

        They must change nothing that has been asked ahead.
        """
        self._is_steering = True
        try:
            yield
        finally:
            self._is_steering = False

    def _sendCmd(self, command: int, variable: Any, name: Any, *values: Any) -> Any:  # noqa: N802
        if command in _GETTERS:
            if (answer := self._answers.get((command, variable, name))) is not None:
                return Storage(answer)
        elif self._is_steering and command == constants.CMD_SET_VEHICLE_VARIABLE:
            return self._collect(command, variable, name, *values)
        else:
            self._answers.clear()
        return super()._sendCmd(command, variable, name, *values)

    def _readSubscription(self, reply: Any) -> Any:  # noqa: N802
        if (found := vehicles_round_junction(reply._content, reply._pos)) is None:
            return super()._readSubscription(reply)
        junction, vehicles, reply._pos = found
        # Another subscription round the same junction may have left values of its own.
        known = self.junction.getAllContextSubscriptionResults().setdefault(junction, {})
        for name, values in vehicles.items():
            known[name] = known[name] | values if name in known else values
        return junction, constants.RESPONSE_SUBSCRIBE_JUNCTION_CONTEXT

    def _collect(self, *command: Any) -> None:
        self._is_collecting = True
        try:
            super()._sendCmd(*command)
        finally:
            self._is_collecting = False

    def _sendExact(self) -> Any:  # noqa: N802
        return None if self._is_collecting else super()._sendExact()


def ask_ahead(
    connection: Any, command: int, variables: Iterable[int], names: Iterable[str]
) -> None:
    """A hint, which any other kind of connection does without."""
    if isinstance(connection, PipelinedConnection):
        connection.ask_ahead((command, variable, name) for name in names for variable in variables)


def steering(connection: Any) -> AbstractContextManager[None]:
    return connection.steering() if isinstance(connection, PipelinedConnection) else nullcontext()


def _next_part(reply: Any) -> bytes:
    """A status or an answer, with the length that it begins with."""
    start = reply._pos
    reply._pos = end = start + reply.readLength()
    return bytes(reply._content[start:end])
