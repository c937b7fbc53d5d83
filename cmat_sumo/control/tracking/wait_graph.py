"""Who waits for whom. Vehicles are named by their ids, and pedestrians by their labels."""

from collections.abc import Iterable

# The cause of a wait that no command of ours could end, such as a train. No id has a blank.
SCENARIO = "the scenario"


class WaitGraph:
    """Whatever refuses a road user notes the cause here, and goes on noting it while it holds.

    `locked` are those who wait for themselves through others, as of the last look.
    """

    def __init__(self) -> None:
        self.locked: set[str] = set()
        self._noted: dict[str, dict[str, float]] = {}

    def note(self, waiter: str, causes: Iterable[str], now: float) -> None:
        noted = self._noted.setdefault(waiter, {})
        for cause in causes:
            if cause != waiter:
                noted[cause] = now

    def causes(self, waiter: str) -> list[str]:
        return list(self._noted.get(waiter, ()))

    def forget_before(self, time: float) -> None:
        self._noted = {
            waiter: kept
            for waiter, noted in self._noted.items()
            if (kept := {cause: at for cause, at in noted.items() if at >= time})
        }
