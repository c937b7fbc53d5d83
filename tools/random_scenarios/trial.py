"""One seed, run under our control and under plain SUMO, and judged."""

import signal
from pathlib import Path
from typing import NamedTuple

from lxml import etree

import cmat_sumo
from cmat_sumo.simulation.install import call
from cmat_sumo.wording import standstill_text
from random_scenarios.scenario import CONFIG, SCENARIO, write_scenario

# Twenty times as long as the demand lasts.
PLAIN_END = 3600
# Longer than any stop, closure or sign lasts.
STANDSTILL = 150.0
LOOK_INTERVAL = 10.0
# A delay over this share of plain SUMO's, and so many seconds more, is reported as a loss.
LOSS_SHARE, LOSS_SECONDS = 1.1, 1.0


class Trial(NamedTuple):
    """`fault` is empty if the seed passed. `counts` add up over seeds."""

    line: str
    fault: str
    counts: dict[str, int]


class Tally(NamedTuple):
    """SUMO's own count of a run."""

    left: int
    collisions: int
    delay: float
    walk_delay: float


def tally(statistics: Path) -> Tally:
    root = etree.parse(statistics)
    vehicles, trips = root.find("vehicles"), root.find("vehicleTripStatistics")
    walking = int(root.find("persons").get("running"))
    return Tally(
        int(vehicles.get("running")) + int(vehicles.get("waiting")) + walking,
        int(root.find("safety").get("collisions")),
        float(trips.get("timeLoss")) + float(trips.get("departDelay")),
        float(root.find("pedestrianStatistics").get("timeLoss")),
    )


def counting_into(statistics: Path) -> list[str]:
    return ["--statistic-output", str(statistics), "--duration-log.statistics"]


def stop_at_standstill(live):
    """A watcher that ends a locked run as Ctrl-C would, sooner than the run would give up."""
    vehicle, person = live.connection.vehicle, live.connection.person
    last = {"look": live.begin, "change": live.begin, "distances": {}}

    def watch(frame) -> None:
        if frame.time >= last["look"] + LOOK_INTERVAL:
            distances = {name: int(vehicle.getDistance(name)) for name in vehicle.getIDList()}
            distances |= {(name,): int(person.getLanePosition(name)) for name in person.getIDList()}
            if distances != last["distances"]:
                last["change"] = frame.time
            elif frame.time >= last["change"] + STANDSTILL:
                signal.raise_signal(signal.SIGINT)
            last.update(look=frame.time, distances=distances)

    return watch


def run_trial(seed: int, folder: Path, **content) -> Trial:
    """`content` is for `write_scenario`."""
    traits = write_scenario(seed, folder, **content)
    scenario, our_file, plain_file = folder / SCENARIO, folder / "ours.xml", folder / "plain.xml"
    call("sumo", ["-c", str(scenario), "--end", str(PLAIN_END), *counting_into(plain_file)], seed)
    settings = cmat_sumo.Settings.from_file(folder / CONFIG)
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        options = counting_into(our_file)
        result = cmat_sumo.run(
            scenario, settings, sumo_options=options, watchers=[stop_at_standstill]
        )
    except cmat_sumo.RunInterrupted as stopped:
        result = stopped.result
    result.write(folder / "result")
    ours, plain, audit = tally(our_file), tally(plain_file), result.summary["audit"]
    faults = audit["violations"][:1]
    if audit["unmatched_crossings"]:
        faults.append(f"{audit['unmatched_crossings']} crossings were not audited")
    if ours.collisions > plain.collisions:
        faults.append(
            f"SUMO counts {ours.collisions} collisions, and {plain.collisions} without us"
        )
    if ours.left and not plain.left:
        faults.append(f"{ours.left} have not arrived by {result.summary['end']:.0f} s")
    elif not plain.left and (standstill := standstill_text(result.summary)):
        faults.append(standstill)
    persons = result.summary["persons"] or {"total": 0, "longest_wait": 0.0}
    if (wait := persons["longest_wait"]) > settings.control.max_walk_wait:
        faults.append(f"a person waits {wait:.0f} s at a kerb")
    both_clear = not (ours.left or plain.left)
    loses = both_clear and ours.delay > LOSS_SHARE * plain.delay + LOSS_SECONDS
    line = (
        f"{result.summary['vehicles']['total']:>4} vehicles, left {ours.left}/{plain.left}, "
        f"collisions {ours.collisions}/{plain.collisions}, "
        f"delay {ours.delay:.1f}/{plain.delay:.1f} s (ours/plain){' LOSS' * loses}, "
        f"{f'on foot {ours.walk_delay:.0f}/{plain.walk_delay:.0f} s, ' * bool(persons['total'])}"
        f"{result.summary['wall_seconds']:.0f} s [{' '.join(traits)}]"
    )
    counts = {
        "vehicles": result.summary["vehicles"]["total"],
        "persons": persons["total"],
        "trams": (result.summary["trams"] or {"total": 0})["total"],
        "humans": (result.summary["human"] or {"total": 0})["total"],
        "crossings": audit["crossings"],
        "hard brakings": audit["hard_brakings"],
        "contacts not ours": len(audit["contacts_not_ours"]),
        "collisions in plain SUMO": plain.collisions,
        "seeds that both clear": int(both_clear),
        "sum of our delays in those": round(ours.delay * both_clear),
        "sum of plain SUMO's": round(plain.delay * both_clear),
        "seeds that we lose on delay": int(loses),
        "seeds we do not clear": int(ours.left > 0),
        "seeds plain SUMO does not clear": int(plain.left > 0),
    }
    return Trial(line, "; ".join(faults), counts)
