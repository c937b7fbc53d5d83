"""Writes a scenario again, with its vehicles and persons at other rates or its persons slower.

    python tools/redraw_demand.py SCENARIO NEW.sumocfg [--vehicles 1800] [--persons 6000]

The scenario must list each vehicle and person. New ones are seeded Poisson arrivals over the same
time, each a copy of a listed one.
"""

from copy import deepcopy
from pathlib import Path
from random import Random

import click
from lxml import etree


def depart_of(element) -> float:
    return float(element.get("depart"))


def redrawn(listed: list, per_hour: float | None, draws: Random) -> list:
    if per_hour is None or not listed:
        return listed
    time, last, drawn = 0.0, max(map(depart_of, listed)), []
    while (time := time + draws.expovariate(per_hour / 3600)) < last:
        drawn.append(copy := deepcopy(draws.choice(listed)))
        copy.attrib.update({"id": f"{copy.tag}{len(drawn)}", "depart": f"{time:.2f}"})
    return drawn


@click.command(help=__doc__)
@click.argument("scenario", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("new", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--vehicles", type=float, help="Vehicles an hour, on all roads together.")
@click.option("--persons", type=float, help="Persons an hour.")
@click.option("--walking-speed", type=float, help="Of SUMO's default person type, in m/s.")
def main(scenario, new, vehicles, persons, walking_speed) -> None:
    configuration, draws = etree.parse(scenario), Random(1)
    net, route_file = (configuration.find(f".//{name}") for name in ("net-file", "route-files"))
    routes = etree.parse(scenario.parent / route_file.get("value")).getroot()
    rates = {"vehicle": vehicles, "person": persons}
    users = [one for tag in rates for one in redrawn(routes.findall(tag), rates[tag], draws)]
    kept = [one for one in routes if one.tag not in rates]
    if walking_speed:
        person_type = {"id": "DEFAULT_PEDTYPE", "vClass": "pedestrian"}
        kept.insert(0, etree.Element("vType", person_type, desiredMaxSpeed=str(walking_speed)))
    routes[:] = [*kept, *sorted(users, key=depart_of)]
    new.parent.mkdir(parents=True, exist_ok=True)
    etree.ElementTree(routes).write(new.with_suffix(".rou.xml"))
    net.set("value", str((scenario.parent / net.get("value")).resolve()))
    route_file.set("value", new.with_suffix(".rou.xml").name)
    configuration.write(new)


if __name__ == "__main__":
    main()
