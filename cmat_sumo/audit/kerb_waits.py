"""How long persons wait at the crossings, from where SUMO reports them."""

from collections.abc import Container

from cmat_sumo.observations import Person

_STANDING = 0.1


class KerbWaits:
    """`longest` holds each person's longest wait: from the first halt to stepping off the kerb."""

    def __init__(self, crossings: Container[str]) -> None:
        self.longest: dict[str, float] = {}
        self._crossings = crossings
        self._since: dict[tuple[str, str], float] = {}

    def observe(self, time: float, step: float, persons: dict[str, Person]) -> None:
        known, self._since = self._since, {}
        for name, seen in persons.items():
            key = name, seen.lane
            if key in known or (seen.speed < _STANDING and f"{seen.onward}_0" in self._crossings):
                self._since[key] = since = known.get(key, time - step)
                self.longest[name] = max(self.longest.get(name, 0.0), time - since)
