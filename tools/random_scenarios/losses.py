"""What plain SUMO's drivers do that we may not, on a seed that we lose on delay."""

from pathlib import Path
from typing import NamedTuple

from lxml import etree

import cmat_sumo
from random_scenarios.scenario import SCENARIO


class Liberties(NamedTuple):
    """By our audit of plain SUMO's run. `bodies` and `pedestrians` count contacts."""

    bodies: int
    pedestrians: int
    short_gaps: int


def liberties_of_plain_sumo(folder: Path, settings: cmat_sumo.Settings, end: int) -> Liberties:
    native = settings.with_values(policy="native")
    audit = cmat_sumo.run(folder / SCENARIO, native, sumo_options=["--end", str(end)]).audit
    bodies = audit.overlaps + audit.collisions - audit.person_contacts
    return Liberties(bodies, audit.person_contacts, audit.short_gaps)


def with_wary_drivers(folder: Path, tau_c: float) -> list[str]:
    """SUMO's options for the same demand, with drivers who give way to all within `tau_c`."""
    copies = []
    for routes in sorted(folder.glob("*.rou.xml")):
        tree = etree.parse(routes)
        for kind in tree.iter("vType"):
            kind.set("jmTimegapMinor", str(tau_c))
        copies.append(routes.with_name(routes.name.replace(".rou.", ".wary.")))
        tree.write(copies[-1])
    return ["--route-files", ",".join(map(str, copies))]
