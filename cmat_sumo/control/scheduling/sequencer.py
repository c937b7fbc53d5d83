"""Keeps the order of one zone's unbooked vehicles, and says when each should be booked."""

from collections.abc import Sequence
from math import floor, inf
from operator import attrgetter
from random import Random

from cmat_sumo.control.admission.slot_search import soonest_arrival
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.policies import Policy, is_searched
from cmat_sumo.control.road_users.pedestrians.crossing_signal import CrossingSignal
from cmat_sumo.control.scheduling.candidate_queues import CandidateQueues
from cmat_sumo.control.scheduling.contenders import (
    LAST_SLACK,
    exact_forecast,
    is_contender,
    is_due_in_run,
    may_cruise_on,
)
from cmat_sumo.control.scheduling.neighbour_zones import Expected
from cmat_sumo.control.scheduling.order_search import OrderSearch
from cmat_sumo.control.scheduling.plan_order import order_of_windows, with_newcomers
from cmat_sumo.control.scheduling.timetable import ScheduleEntry, VehicleEntry, WalkEntry
from cmat_sumo.control.scheduling.walk_turns import WalkEntries
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import CREEPING_SPEED, Track

_MOST_MOVES = 32
# One that has missed its turn holds nobody back for this long.
_PAUSE = 2.0
# One that has stood this long is booked at once, so that no order can put it off for ever.
_LONGEST_UNBOOKED = 75.0
# A party gets its time this long ahead: at the review before its crossing has to open.
_WALK_NOTICE = 2.0

_by_time = attrgetter("time")


class Sequencer:
    """The policy's windows give the order to start from, and each second a search improves it.

    The order binds nobody: it is turned into bookings from its front, as late as can be.
    """

    def __init__(
        self, scene: Scene, ledger: Ledger, policy: Policy, gates: list[CrossingSignal]
    ) -> None:
        self.next_review = -inf
        self._scene = scene
        self._headways = ledger.headways
        self._policy = policy
        self._line_up = CandidateQueues(scene, ledger)
        self._walks = WalkEntries(ledger, gates)
        # Seeded, so that a run can be repeated.
        self._chance = Random(0)
        self._order: list[ScheduleEntry] = []
        self._paused: dict[Track, float] = {}

    def review(self, tracks: list[Track], expected: list[Expected]) -> None:
        """Order the zone's vehicles anew. They come front first."""
        now = self._scene.now
        self.next_review = floor(now) + 1.0
        self._paused = {track: until for track, until in self._paused.items() if until > now}
        self._line_up.renew(tracks, expected, self._paused)
        self._walks.renew(self._line_up.turns.values())
        queues: list[Sequence[ScheduleEntry]] = [*self._line_up.queues.values()]
        queues += self._walks.queues.values()
        self._order = self._ordered(queues)
        for turn in self._order:
            if isinstance(turn, WalkEntry) and turn.time <= now + _WALK_NOTICE:
                self._walks.reserve(turn)

    def _ordered(self, queues: list[Sequence[ScheduleEntry]]) -> list[ScheduleEntry]:
        if not is_searched(self._policy):
            order = order_of_windows(queues, self._policy, self._headways, as_come=True)
            return OrderSearch(order).order
        search = OrderSearch(with_newcomers(self._order, queues, self._policy))
        if len(queues) > 1 and (late := sum(turn.time > turn.soonest for turn in search.order)):
            search.consider(order_of_windows(queues, self._policy, self._headways))
            search.consider(sorted(search.order, key=_by_time))
            search.try_moves(min(2 * late, _MOST_MOVES), self._chance)
        return search.order

    def is_blocked(self, track: Track) -> bool:
        """Whether something other than its turn keeps it from a booking."""
        if track not in self._line_up.blocked:
            return False
        if track in self._paused or track.goes_at_drivers_pace:
            return True
        if is_contender(track) and exact_forecast(self._scene, track):
            self.next_review = -inf
        return True

    def due_with(self, track: Track) -> list[tuple[Track, float]]:
        """Nobody unless it has to be booked now. Else those who come before it, and then itself.

        Each has the time to ask for. Booked later, they could find that their gap has closed.
        Persons get no time this early, since who will be in a party is not known yet.
        """
        scene, turns = self._scene, self._line_up.turns
        turn = turns.get(track)
        # One that waits far behind a human has to move off before the human does.
        may_be_first = turn and track.follows_human and not turn.is_booked
        if track.ahead and not track.ahead.phase.claim and not may_be_first:
            return []
        if turn is None or turn.is_booked or turn.profile.movement is not track.approach.movement:
            self.next_review = -inf
            if turn and turn.is_booked and track.speed < CREEPING_SPEED:
                # It lost its booking before it got going, and could do so in every turn.
                self.note_miss(track)
            return []
        if not self._is_due(track, turn):
            return []
        owners: dict[ScheduleEntry, Track] = {one: owner for owner, one in turns.items()}
        due: list[ScheduleEntry] = [turn]
        for later in due:
            foes = dict.fromkeys(one for one, _, _ in later.clashes if one.time < later.time)
            due += [one for one in foes if one in owners and not one.is_booked and one not in due]
        return [
            (owners[one], one.time if one.time > one.soonest else scene.now)
            for one in sorted(due, key=_by_time)
        ]

    def _is_due(self, track: Track, turn: VehicleEntry) -> bool:
        scene = self._scene
        is_first = turn.leader is None or turn.leader.is_booked
        is_overdue = is_first and track.still_since < scene.now - _LONGEST_UNBOOKED
        if track.goes_at_drivers_pace:
            return is_overdue or is_due_in_run(scene, track, turn.time)
        soonest = soonest_arrival(track, turn.profile.speed, scene.now)
        return (is_overdue or turn.time <= soonest + LAST_SLACK) and not may_cruise_on(scene, track)

    def note_booking(self, track: Track) -> None:
        self._line_up.turns[track].is_booked = True

    def note_miss(self, track: Track) -> None:
        """It got no booking when its turn had come."""
        self._paused[track] = self._scene.now + _PAUSE
        self.next_review = -inf
