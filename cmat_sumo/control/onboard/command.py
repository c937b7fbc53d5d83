"""What a vehicle is told in one step."""

from cmat_sumo.control.traffic import Mode


class Command:
    """The speed of the coming step, or None to leave it to the driver.

    One is made for most vehicles in every step, and a named tuple would cost several times as much.
    """

    __slots__ = ("mode", "speed")

    def __init__(self, speed: float | None, mode: Mode) -> None:
        self.speed = speed
        self.mode = mode

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Command) and self.speed == other.speed and self.mode is other.mode

    def __repr__(self) -> str:
        return f"Command({self.speed}, {self.mode})"


LEFT_TO_DRIVER = Command(None, Mode.OWN)
