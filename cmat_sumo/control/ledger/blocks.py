"""The block of road that every kind of claim comes down to, and the one test against it."""

from collections.abc import Callable, Iterable, Iterator
from math import inf
from operator import itemgetter
from typing import NamedTuple

from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.physics.progress import Motion

Interval = tuple[float, float]


class Block(NamedTuple):
    """From `earliest` to `latest`, no front may be between `enter` and `leave` on its path.

    One who may not pass waits at `wait_at`, and brakes as hard as it takes to stay short of
    `halt_at`. `holders` are the road users whom it then waits for.
    """

    enter: float
    leave: float
    earliest: float
    latest: float
    holders: tuple[str, ...]
    wait_at: float
    halt_at: float = inf

    def rules_out(self, motion: Motion) -> Interval:
        """The shifts in time at which a motion would be in the block."""
        start = self.earliest - motion.time_at(self.leave) if self.earliest > -inf else -inf
        return start, self.latest - motion.time_at(self.enter) if self.latest < inf else inf

    def bars(self, motion: Motion, first: float, last: float) -> bool:
        """Whether a motion may not pass, if it is shifted by anything from `first` to `last`."""
        start, end = self.rules_out(motion)
        return start < last and first < end


def shut(place: float, holder: str, halt_at: float = inf) -> Block:
    """A block from a place on, which lasts for as long as its holder is where it is."""
    return Block(place, inf, -inf, inf, (holder,), place, halt_at)


def lasting_holders(blocks: Iterable[Block]) -> Iterator[str]:
    """Those who rule out every time, for as long as they stay where they are."""
    return (name for block in blocks if block.latest == inf for name in block.holders)


def first_free(
    taken: Iterable[Interval], not_before: float, opening: Callable[[float], float] | None = None
) -> float:
    """The first time outside `taken` that `opening` allows. Infinite if there is none."""
    time = max(not_before, opening(not_before)) if opening else not_before
    for start, end in sorted(taken, key=itemgetter(0)):
        if start + TIMES.tolerance >= time:
            break
        if end - TIMES.tolerance > time:
            time = max(end, opening(end)) if opening and end < inf else end
    return time
