"""Finds a good order of the streams without a solver, by a depth-first search over the wraps."""

import time
from dataclasses import dataclass, replace

import numpy as np

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.problem import Ints, Problem
from cmat_sumo.planning.timing import ROUNDING, Schedule, tighten

_SCAN_STEP = 1.12
_LEAST_GAIN = 0.99
_LEAPS = (0.975, 0.96, 0.94, 0.92)


@dataclass(frozen=True)
class Search:
    """A search that gives up on a cycle after `dead_ends` failures, and on all at `deadline`.

    With `one_wrap`, every wrap is 0 or 1, as in the paper.
    """

    problem: Problem
    dead_ends: int
    deadline: float
    one_wrap: bool = False

    def shortest(self, sizes: Ints, known: Ints | None = None) -> Schedule:
        """The shortest cycle found for these sizes. `known` is an order worth trying."""
        problem = self.problem
        # The streams take turns by index, which fits any cycle that is long enough.
        best = tighten(problem, sizes, np.zeros_like(problem.first))
        assert best is not None
        if known is not None and (hinted := tighten(problem, sizes, known)):
            best = min(best, hinted, key=lambda schedule: schedule.cycle)
        # Where travel takes longer than a cycle, short cycles can fit though longer ones do not.
        cycle = problem.least_cycle(sizes)
        while (cycle := cycle * _SCAN_STEP) < best.cycle / _SCAN_STEP:
            best = self.fit(sizes, cycle, self.dead_ends // 8) or best
        while better := self._shorter(best):
            best = better
        return best

    def singles(self, max_cycle: float) -> Schedule:
        """One vehicle a stream. With no time left, one more try is made to fit `max_cycle`."""
        best = self.shortest(self.problem.singles)
        if best.cycle > max_cycle:
            return replace(self, deadline=np.inf).fit(best.sizes, max_cycle) or best
        return best

    def _shorter(self, schedule: Schedule) -> Schedule | None:
        found = self.fit(schedule.sizes, schedule.cycle * _LEAST_GAIN)
        for share in _LEAPS:
            found = found or self.fit(schedule.sizes, schedule.cycle * share, self.dead_ends // 4)
        return found

    def fit(self, sizes: Ints, cycle: float, dead_ends: int | None = None) -> Schedule | None:
        """A schedule whose order fits this cycle, tightened, if the search finds one."""
        problem = self.problem
        if cycle < problem.least_cycle(sizes) - ROUNDING or time.monotonic() > self.deadline:
            return None
        tree = _Tree(problem, sizes, cycle)
        wraps = tree.explore(self.one_wrap, self.dead_ends if dead_ends is None else dead_ends)
        return None if wraps is None else tighten(problem, sizes, wraps)


class _Tree:
    """The search for one cycle. A node is the longest paths under the wraps chosen so far."""

    def __init__(self, problem: Problem, sizes: Ints, cycle: float) -> None:
        self.problem = problem
        self.cycle = cycle
        after, before = problem.separations(sizes)
        self.low = after - ROUNDING / 2
        self.high = cycle - before + ROUNDING / 2
        # Clashes with little play are decided first, and so are those that have failed before.
        self.urgency = (after + before) / cycle

    def explore(self, one_wrap: bool, dead_ends: int) -> Ints | None:
        root = np.full((self.problem.size, self.problem.size), -np.inf)
        np.fill_diagonal(root, 0.0)
        undecided = np.ones(len(self.low), dtype=bool)
        if one_wrap:
            if not all(self._confine(root, clash, 0, 1) for clash in range(len(self.low))):
                return None
        else:
            for clash, _ in self.problem.tree:
                self._confine(root, clash, 0, 0)
        start = (root, undecided, np.zeros(len(self.low), dtype=np.int64), list[tuple[int, int]]())
        stack, failures, restart = [start], 0, 4
        while stack and failures <= dead_ends:
            paths, undecided, wraps, choices = stack.pop()
            paths, undecided, wraps = paths.copy(), undecided.copy(), wraps.copy()
            branches = self._settle(paths, undecided, wraps, choices)
            if not undecided.any() and branches is not None:
                return wraps
            stack += [(paths, undecided, wraps, [choice]) for choice in branches or ()]
            failures += branches is None
            if stack and failures >= restart:
                stack, restart = [start], 2 * restart + 4
        return None

    def _settle(
        self, paths: Floats, undecided: np.ndarray, wraps: Ints, choices: list[tuple[int, int]]
    ) -> list[tuple[int, int]] | None:
        """Makes these choices and all that they force. Gives the next ones, the best last."""
        first, second = self.problem.first, self.problem.second
        while True:
            for clash, wrap in choices:
                if not self._confine(paths, clash, wrap, wrap):
                    self.urgency[clash] += 1
                    return None
                undecided[clash], wraps[clash] = False, wrap
            if not undecided.any():
                return []
            least, most = paths[first, second], -paths[second, first]
            lowest = np.ceil((self.low - most) / self.cycle)
            spare = np.floor((self.high - least) / self.cycle) - lowest
            forced = np.flatnonzero(undecided & (spare <= 0))
            if not len(forced):
                break
            forced = forced[np.argsort(spare[forced], kind="stable")]
            choices = list(zip(forced.tolist(), lowest[forced].astype(int).tolist(), strict=True))
        clash = int(np.argmax(undecided * self.urgency / np.maximum(spare, 1)))

        def room(wrap: int) -> float:
            shift = wrap * self.cycle
            upper = min(self.high[clash] - shift, most[clash])
            return float(upper - max(self.low[clash] - shift, least[clash]))

        options = range(int(lowest[clash]), int(lowest[clash] + spare[clash]) + 1)
        return [(clash, wrap) for wrap in sorted(options, key=room)]

    def _confine(self, paths: Floats, clash: int, lowest: int, highest: int) -> bool:
        """Holds a clash to this range of wraps. False if the paths rule that out."""
        first, second = self.problem.clashes[clash][:2]
        for source, target, length in (
            (first, second, self.low[clash] - highest * self.cycle),
            (second, first, lowest * self.cycle - self.high[clash]),
        ):
            if length + paths[target, source] > 0:
                return False
            if length > paths[source, target]:
                np.maximum(paths, (paths[:, source] + length)[:, None] + paths[target], out=paths)
        return True
