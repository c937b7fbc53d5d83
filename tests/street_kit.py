"""Junctions with persons on them, and a check of their distance that needs nothing of ours."""

from itertools import permutations

from builders import COMPASS, SIGNAL, Sketch, tag
from shapely import Point

FOOTWAYS = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess")
STEADY = tag("vType", id="steady", sigma=0, speedDev=0)
TRAM = tag("vType", id="tram", vClass="tram", sigma=0, speedDev=0)


def with_crossings(centre=SIGNAL, **more):
    return Sketch(*FOOTWAYS).star(COMPASS, length=120, centre=centre, **more)


def walk(source, target):
    return tag("walk", from_=source, to=target, arrivalPos=10)


def walker(name, source, target, depart=0, before=15, **more):
    return tag("person", walk(source, target), id=name, depart=depart, departPos=-before, **more)


def walkers(per_hour, end, **more):
    """Poisson arrivals from each leg to each other."""
    period = f"exp({per_hour / 12 / 3600:.5f})"
    timing = {"end": end, "period": period, "departPos": -15}
    return "".join(
        tag("personFlow", walk(f"{a}_c", f"c_{b}"), id=f"p{a}{b}", **timing, **more)
        for a, b in permutations(COMPASS, 2)
    )


def half_shared_street(folder):
    """A person and a tram on its own track use the first of two junctions, `a`."""
    sketch = Sketch(*FOOTWAYS).node("w", -120, 0).node("e", 320, 0)
    for name, x in (("a", 0), ("b", 200)):
        sketch.node(name, x, 0, **SIGNAL).node(f"n{name}", x, 120).road(f"n{name}", name)
    sketch.road("w", "a").road("a", "b").road("b", "e").node("p", 60, -100).node("q", -60, 100)
    sketch.one_way("p", "a", allow="tram").one_way("a", "q", allow="tram")
    cars = "".join(
        tag("flow", id=start, from_=start, to=end, end=30, period=6)
        for start, end in (("w_a", "b_e"), ("nb_b", "a_w"))
    )
    tram = tag("trip", id="t", type="tram", depart=0, from_="p_a", to="a_q")
    return sketch.scenario(folder, TRAM, cars, tram, walker("p", "w_a", "a_na"))


class Clearance:
    """A watcher: the least distance from a moving vehicle's front to a person on a crossing."""

    def __init__(self):
        self.least = float("inf")

    def __call__(self, live):
        self._sumo = live.connection
        return self._measure

    def _measure(self, frame):
        person, vehicle = self._sumo.person, self._sumo.vehicle
        crossing = [Point(person.getPosition(n)) for n in person.getIDList() if self._is_on(n)]
        for name, seen in frame.sightings.items() if crossing else ():
            if seen.speed and seen.lane.startswith(":"):
                front = Point(vehicle.getPosition(name))
                self.least = min(self.least, *map(front.distance, crossing))

    def _is_on(self, name):
        return self._sumo.person.getRoadID(name).startswith(":c_c")
