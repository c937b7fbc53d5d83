"""Sorts contacts into those that we answer for and the kinds that we do not."""

from collections.abc import Collection
from math import inf
from typing import Literal

from cmat_sumo.audit.findings import Contact

Kind = Literal["overlap", "collision"]

# A vehicle is "just handed back" for this long: enough to stop from any speed in a town.
HAND_BACK_TIME = 5.0
# Two vehicles that have been apart for longer touch anew, and are judged anew.
_SAME_CONTACT = 1.0
# These reasons hold for as long as the contact does.
_LASTING = ("inserted", "standing", "into_side", "too_close", "under_lane")


class ContactLog:
    """`ours` holds the pairs that we answer for, by kind, and `others` the rest."""

    def __init__(self) -> None:
        self.ours: dict[Kind, set[tuple[str, str]]] = {"overlap": set(), "collision": set()}
        self.others: dict[tuple[Kind, tuple[str, str]], Contact] = {}
        self._excused: dict[tuple[str, str], tuple[float, str]] = {}
        self._commanded: frozenset[str] = frozenset()
        self._handed_back: dict[str, float] = {}

    def note_commanded(self, time: float, vehicles: frozenset[str]) -> None:
        if vehicles is not self._commanded:
            recent = time - HAND_BACK_TIME
            self._handed_back = {n: at for n, at in self._handed_back.items() if at >= recent}
            self._handed_back |= dict.fromkeys(self._commanded - vehicles, time)
            self._commanded = vehicles

    def answered_for(self) -> frozenset[str]:
        """Those under our command, and at least those that have just been handed back."""
        return self._commanded.union(self._handed_back)

    def still_touching(self, time: float) -> set[str]:
        """The vehicles whose contact from an insertion may go on in this step."""
        self._excused = {p: at for p, at in self._excused.items() if at[0] >= time - _SAME_CONTACT}
        return {
            name for pair, (_, why) in self._excused.items() if why in _LASTING for name in pair
        }

    def add(
        self,
        time: float,
        kind: Kind,
        pair: tuple[str, str],
        lane: str,
        *,
        inserted: Collection[str],
        in_zone: Collection[str],
        excuse: str = "",
        is_among_humans: bool = False,
    ) -> bool:
        """Record a contact in this step. True if it is ours, and new.

        `excuse` is the reason, if any, why the vehicle could not have avoided a pedestrian.
        """
        if pair in self.ours[kind]:
            return False
        last, reason = self._excused.get(pair, (-inf, ""))
        if any(name in inserted for name in pair):
            reason = "inserted"
        elif reason not in _LASTING or last < time - _SAME_CONTACT:
            is_ours = any(self._is_ours(name, time, in_zone) for name in pair)
            reason = excuse or ("elsewhere" if not is_ours else "human" if is_among_humans else "")
        if not reason:
            self.ours[kind].add(pair)
            self.others.pop((kind, pair), None)
            return True
        self._excused[pair] = time, reason
        self.others.setdefault((kind, pair), Contact(time, kind, pair, lane, reason))
        return False

    def _is_ours(self, name: str, time: float, in_zone: Collection[str]) -> bool:
        just_left = self._handed_back.get(name, -inf) >= time - HAND_BACK_TIME
        return name in in_zone or name in self._commanded or just_left
