"""One seed, run under our control and under plain SUMO, and judged."""

from pathlib import Path
from typing import NamedTuple

from lxml import etree

import cmat_sumo
from cmat_sumo.simulation.install import call
from random_scenarios.scenario import CONFIG, SCENARIO, write_scenario

# Twenty times as long as the demand lasts.
PLAIN_END = 3600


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


def tally(statistics: Path) -> Tally:
    root = etree.parse(statistics)
    vehicles, trips = root.find("vehicles"), root.find("vehicleTripStatistics")
    return Tally(
        int(vehicles.get("running")) + int(vehicles.get("waiting")),
        int(root.find("safety").get("collisions")),
        float(trips.get("timeLoss")) + float(trips.get("departDelay")),
    )


def counting_into(statistics: Path) -> list[str]:
    return ["--statistic-output", str(statistics), "--duration-log.statistics"]


def run_trial(seed: int, folder: Path) -> Trial:
    traits = write_scenario(seed, folder)
    scenario, our_file, plain_file = folder / SCENARIO, folder / "ours.xml", folder / "plain.xml"
    call("sumo", ["-c", str(scenario), "--end", str(PLAIN_END), *counting_into(plain_file)], seed)
    settings = cmat_sumo.Settings.from_file(folder / CONFIG)
    result = cmat_sumo.run(scenario, settings, sumo_options=counting_into(our_file))
    result.write(folder / "result")
    ours, plain, audit = tally(our_file), tally(plain_file), result.summary["audit"]
    faults = audit["violations"][:1]
    if audit["unmatched_crossings"]:
        faults.append(f"{audit['unmatched_crossings']} crossings were not audited")
    if ours.left and not plain.left:
        faults.append(f"{ours.left} vehicles never arrive")
    line = (
        f"{result.summary['vehicles']['total']:>4} vehicles, left {ours.left}/{plain.left}, "
        f"collisions {ours.collisions}/{plain.collisions}, "
        f"delay {ours.delay:.0f}/{plain.delay:.0f} s (ours/plain), "
        f"{result.summary['wall_seconds']:.0f} s [{' '.join(traits)}]"
    )
    counts = {
        "vehicles": result.summary["vehicles"]["total"],
        "crossings": audit["crossings"],
        "hard brakings": audit["hard_brakings"],
        "contacts not ours": len(audit["contacts_not_ours"]),
        "collisions in plain SUMO": plain.collisions,
        "seeds we do not clear": int(ours.left > 0),
        "seeds plain SUMO does not clear": int(plain.left > 0),
    }
    return Trial(line, "; ".join(faults), counts)
