"""A TraCI connection that puts many commands into one message, as the protocol allows.

A round trip costs more than SUMO's answer. The traci package makes one for each call.
"""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from struct import Struct, pack
from typing import Any

from traci import constants
from traci.connection import Connection
from traci.storage import Storage

from cmat_sumo.simulation.sumo.context_replies import vehicles_round_junction

# The command, the variable and the object's id, and then any argument after its traci format.
Question = tuple[int, int, str, *tuple[object, ...]]
# Alone, or with such an argument.
Variable = int | tuple[int, str, object]

_HEAD = Struct("!BBBi")
_LONGEST_SHORT_COMMAND = 255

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
        self._is_steering = False
        super().__init__(host, port, None, None, False)

    def simulationStep(self, step: float = 0.0) -> Any:  # noqa: N802
        responses = super().simulationStep(step)
        self.ask_ahead(_AFTER_EACH_STEP)
        return responses

    def ask_ahead(self, questions: Iterable[Question]) -> None:
        """Keep the answers until the next command that could change them."""
        if not (new := [one for one in questions if one not in self._answers]):
            return
        # They are left out of the base class's queue, which knows of no answers between statuses.
        self._string += b"".join([self._encoded(*one) for one in new])
        reply = self._sendExact()
        content, at = reply._content, reply._pos
        for question in new:
            status, at = _bounds(content, at)
            if content[status + 1] == constants.RTYPE_OK:
                start, at = at, _bounds(content, at)[1]
                self._answers[question] = content[start:at]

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
            if (
                answer := self._answers.get(_question(command, variable, name, *values))
            ) is not None:
                return Storage(answer)
        elif self._is_steering and command == constants.CMD_SET_VEHICLE_VARIABLE:
            self._string += self._encoded(command, variable, name, *values)
            self._queue.append(command)
            return None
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

    def _encoded(self, command: int, variable: int, name: str, *values: Any) -> bytes:
        label = name.encode()
        rest = label + self._pack(*values) if values else label
        if (length := _HEAD.size + len(rest)) <= _LONGEST_SHORT_COMMAND:
            return _HEAD.pack(length, command, variable, len(label)) + rest
        return pack("!BiBBi", 0, length + 4, command, variable, len(label)) + rest


def ask_ahead(
    connection: Any, command: int, variables: Iterable[Variable], names: Iterable[str]
) -> None:
    """A hint, which any other kind of connection does without."""
    if isinstance(connection, PipelinedConnection):
        connection.ask_ahead(
            (command, one, name) if isinstance(one, int) else (command, one[0], name, *one[1:])
            for name in names
            for one in variables
        )


def steering(connection: Any) -> AbstractContextManager[None]:
    return connection.steering() if isinstance(connection, PipelinedConnection) else nullcontext()


def _question(command: int, variable: int, name: str, kinds: str = "", *values: Any) -> Question:
    """Only those with one plain argument, or none, are ever asked ahead."""
    argument = (kinds, *values) if kinds in ("i", "s") else (kinds,) if kinds else ()
    return command, variable, name, *argument


def _bounds(reply: bytes, at: int) -> tuple[int, int]:
    """Where a status or an answer goes on after its length, and where it ends."""
    if reply[at]:
        return at + 1, at + reply[at]
    return at + 5, at + int.from_bytes(reply[at + 1 : at + 5])
