"""The stretches of two movements on which their vehicles meet."""

from dataclasses import dataclass, field
from math import inf

from cmat_sumo.network.body_sweep import Pair
from cmat_sumo.network.conflict_zone import ConflictKind

Stairs = tuple[Pair, ...]


@dataclass(frozen=True, slots=True)
class Patch:
    """Two bodies can touch only while both fronts are between `enter` and `leave`.

    Where their ways run side by side, one may follow the other through. `stairs` says how, for
    either going first: until its front has passed one place, the other's stays short of another.
    """

    enter: Pair
    leave: Pair
    stairs: tuple[Stairs, Stairs]

    @classmethod
    def for_one_at_a_time(cls, enter: Pair, leave: Pair) -> "Patch":
        return cls(enter, leave, (((leave[0], enter[1]),), ((leave[1], enter[0]),)))

    def limit(self, first: int, position: float) -> float:
        """How far the other may come while the side that goes `first` is at this position."""
        for until, limit in self.stairs[first]:
            if position < until:
                return limit
        return inf

    def holds(self, positions: Pair) -> bool:
        return all(self.enter[side] <= positions[side] <= self.leave[side] for side in (0, 1))


@dataclass
class Encounter:
    """One place where two movements meet, and which one of two vehicles must pass first.

    `points` are its conflict points. `shared` is the stretch of common lanes, as positions on
    the first movement; adding `shift` gives those on the second. Where a long body on a
    bend reaches one that is a little further along common lanes, `within` is their encounter.
    """

    points: tuple[tuple[ConflictKind, Pair], ...]
    patch: Patch
    shared: Pair | None = None
    shift: float = 0.0
    within: "Encounter | None" = None
    # Whether both movements come from one lane, which fixes the order.
    same_queue: bool = field(init=False, default=False)
    _mirrored: "Encounter | None" = field(init=False, default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        self.same_queue = self.shared is not None and bool(self.shared[0] == -inf)
        # Compiled, a field that `__init__` does not take is left without its default.
        self._mirrored = None

    @property
    def is_near_pass(self) -> bool:
        """Whether bodies can touch here although the ways neither cross nor join."""
        return self.shared is None and all(kind == "near" for kind, _ in self.points)

    def is_ahead_of(self, positions: Pair) -> bool:
        """Whether neither of two vehicles at these positions is through yet."""
        return positions[0] < self.patch.leave[0] and positions[1] < self.patch.leave[1]

    @property
    def mirrored(self) -> "Encounter":
        """The same place as the second movement sees it."""
        if self._mirrored is None:
            patch, shared = self.patch, self.shared
            self._mirrored = Encounter(
                tuple((kind, (at[1], at[0])) for kind, at in self.points),
                Patch(patch.enter[::-1], patch.leave[::-1], patch.stairs[::-1]),
                shared and (shared[0] + self.shift, shared[1] + self.shift),
                -self.shift,
                self.within and self.within.mirrored,
            )
        return self._mirrored
