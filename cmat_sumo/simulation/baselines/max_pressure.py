"""Max-pressure signal control: green goes to the phase with the most to gain."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from cmat_sumo.observations import Frame
from cmat_sumo.simulation.baselines.programs import Phase, Program
from cmat_sumo.simulation.sumo.session import Connection

DECISION_INTERVAL = 1.0
SHORTEST_GREEN = 5.0
# Whoever has waited this long is served next, however weak their phase.
LONGEST_RED = 120.0
# Each change costs a yellow, so a rival needs this many times the pressure of the green.
SWITCH_FACTOR = 3.0
# A vehicle presses if it is queueing, or would reach the line within this many seconds.
HORIZON = 4.0
_QUEUE_SPEED = 5.0
_STANDING = 0.1
# A stream that must give way is worth less than one with priority.
YIELDING_WORTH = 0.5
_DEFAULT_YELLOW = 3.0
# As in netconvert's programs: a crossing turns red this long before the traffic beside it does.
CLEARANCE = 5.0


class MaxPressure:
    """Drives some signals through the green phases of their programs, in any order."""

    def __init__(
        self, sumo: Connection, programs: Mapping[str, Program], longest_wait: float
    ) -> None:
        self._sumo = sumo
        self._signals = {
            name: _Signal(sumo, name, program, longest_wait)
            for name, program in programs.items()
            if any(phase.is_green for phase in program)
        }
        self._next_decision = float("-inf")

    def step(self, frame: Frame) -> None:
        now = frame.time
        for signal in self._signals.values():
            signal.advance(now)
        if now < self._next_decision:
            return
        self._next_decision = now + DECISION_INTERVAL - 1e-6
        queues: dict[str, Counter[int]] = defaultdict(Counter)
        fronts: dict[str, dict[int, tuple[float, float]]] = defaultdict(dict)
        for vehicle, seen in frame.sightings.items():
            ahead = self._sumo.vehicle.getNextTLS(vehicle) if seen.lane else ()
            for name, link, distance, _ in ahead[:1]:
                if seen.speed < _QUEUE_SPEED or distance < seen.speed * HORIZON:
                    queues[name][link] += 1
                    here = (distance, seen.speed)
                    fronts[name][link] = min(here, fronts[name].get(link, here))
        for name, signal in self._signals.items():
            standing = {link for link, (_, speed) in fronts[name].items() if speed < _STANDING}
            signal.decide(now, queues[name], standing)


class _Signal:
    def __init__(self, sumo: Connection, name: str, program: Program, longest_wait: float) -> None:
        self._sumo, self._name = sumo, name
        self._greens = list(dict.fromkeys(phase.state for phase in program if phase.is_green))
        yellows = [phase.duration for phase in program if "y" in phase.state]
        self._yellow = max(yellows, default=_DEFAULT_YELLOW)
        all_red = [phase.duration for phase in program if set(phase.state) == {"r"}]
        self._all_red = max(all_red, default=0.0)
        self._exits: dict[int, str] = {}
        self._crossings: dict[int, str] = {}
        self._walking_areas: set[str] = set()
        for index, links in enumerate(sumo.trafficlight.getControlledLinks(name)):
            for source, target, _ in links:
                if target.startswith(":"):
                    self._crossings[index] = target.rpartition("_")[0]
                    far_side = (link[0] for link in sumo.lane.getLinks(target))
                    self._walking_areas |= {one.rpartition("_")[0] for one in (source, *far_side)}
                else:
                    self._exits[index] = target
        # A person may have to wait for a change that has just begun, and then for their own.
        change = CLEARANCE + self._yellow + self._all_red + SHORTEST_GREEN
        self._longest_red = dict.fromkeys(self._crossings, longest_wait - 2 * change)
        self._green = self._greens[0]
        self._to_show = [Phase(self._green, SHORTEST_GREEN)]
        self._busy_until = float("-inf")
        self._waiting_since: dict[int, float] = {}

    def advance(self, now: float) -> None:
        """Show the next part of a change of phase, if it is due."""
        if self._to_show and now >= self._busy_until:
            phase = self._to_show.pop(0)
            self._sumo.trafficlight.setRedYellowGreenState(self._name, phase.state)
            self._busy_until = now + phase.duration - 1e-6

    def decide(self, now: float, queues: Counter[int], standing: set[int]) -> None:
        """`standing` are the links whose first vehicle does not move."""
        queues = queues + self._pedestrians()
        self._waiting_since = {
            link: self._waiting_since.get(link, now) for link in queues if self._green[link] == "r"
        }
        if self._to_show or now < self._busy_until:
            return
        due = {
            link: since + self._longest_red.get(link, LONGEST_RED)
            for link, since in self._waiting_since.items()
        }
        overdue = sorted((link for link in due if due[link] < now), key=due.__getitem__)
        choices = [green for green in self._greens if overdue and green[overdue[0]] in "Gg"]
        net = {link: max(0.1, count - self._queue_beyond(link)) for link, count in queues.items()}
        worth = {"G": 1.0, "g": YIELDING_WORTH}
        pressure = {
            green: sum(
                count * worth.get(green[link], 0)
                for link, count in net.items()
                # More of the same light does nothing for a queue that it has not moved.
                if not (link in standing and green[link] == self._green[link])
            )
            for green in self._greens
        }
        best = max(choices or self._greens, key=lambda green: pressure[green])
        if choices or pressure[best] > SWITCH_FACTOR * pressure[self._green]:
            self._change_to(best)
            self.advance(now)

    def _queue_beyond(self, link: int) -> int:
        lane = self._exits.get(link)
        return self._sumo.lane.getLastStepHaltingNumber(lane) if lane else 0

    def _pedestrians(self) -> Counter[int]:
        wanted = Counter(
            self._sumo.person.getNextEdge(person)
            for area in self._walking_areas
            for person in self._sumo.edge.getLastStepPersonIDs(area)
        )
        return Counter({link: wanted[edge] for link, edge in self._crossings.items()})

    def _change_to(self, green: str) -> None:
        def between(link: int, old: str, new: str) -> str:
            if (old in "Gg" and new not in "Gg") or (old, new) == ("G", "g"):
                return "r" if link in self._crossings else "y"
            return old

        pairs = enumerate(zip(self._green, green, strict=True))
        yellow = "".join(between(link, old, new) for link, (old, new) in pairs)
        closed = [link for link in self._crossings if yellow[link] != self._green[link]]
        if any(self._sumo.edge.getLastStepPersonIDs(self._crossings[link]) for link in closed):
            clearing = "".join("r" if i in closed else old for i, old in enumerate(self._green))
            self._to_show.append(Phase(clearing, CLEARANCE))
        if yellow != self._green:
            self._to_show.append(Phase(yellow, self._yellow))
            if self._all_red:
                self._to_show.append(Phase(yellow.replace("y", "r"), self._all_red))
        self._to_show.append(Phase(green, SHORTEST_GREEN))
        self._green = green
