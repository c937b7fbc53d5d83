"""Improves an order of turns by moving part of one queue forward or back."""

from random import Random

from cmat_sumo.control.scheduling.timetable import ScheduleEntry, give_times

# A move spans this share of the order on average, and at least this many turns.
_SPAN_SHARE, _LEAST_SPAN = 0.25, 2.0
_ROUNDING = 1e-6


class OrderSearch:
    """`order` is the best so far, and its turns have their times. Each queue keeps its order."""

    def __init__(self, order: list[ScheduleEntry]) -> None:
        self.order = order
        self._costs = [0.0]
        give_times(order, self._costs)

    @property
    def cost(self) -> float:
        return self._costs[-1]

    def consider(self, order: list[ScheduleEntry], same: int = 0) -> None:
        """Adopt an order unless it costs more. Its first `same` turns are the present one's."""
        rest = self.order[same:]
        times, costs = [turn.time for turn in rest], self._costs[: same + 1]
        if give_times(order, costs, self.cost + _ROUNDING):
            self.order, self._costs = order, costs
        else:
            for turn, time in zip(rest, times, strict=True):
                turn.time = time

    def try_moves(self, count: int, chance: Random) -> None:
        size = len(self.order)
        rate = 1 / max(_LEAST_SPAN, _SPAN_SHARE * size)
        for _ in range(count if size > 1 else 0):
            first = chance.randrange(size - 1)
            end = first + 2 + int(chance.expovariate(rate))
            part = self.order[first:end]
            if part[0].queue == part[-1].queue:
                continue
            is_forward = chance.random() < 1 / 2
            moved = part[-1 if is_forward else 0].queue
            part.sort(key=lambda turn: (turn.queue == moved) != is_forward)
            self.consider([*self.order[:first], *part, *self.order[end:]], first)
