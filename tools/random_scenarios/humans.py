"""Random shares and kinds of human drivers."""

from random import Random

from lxml import etree

_SHARES = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)
DRIVERS = {
    "usual": {},
    "slow": {"speedFactor": "normc(0.7,0.15,0.4,1)", "accel": "1.2"},
    "dawdling": {"sigma": "0.95", "startupDelay": "1"},
    "impatient": {"speedFactor": "normc(1.15,0.1,1,1.4)", "impatience": "1", "lcAssertive": "2"},
    "idm": {"carFollowModel": "IDM"},
}


def mix_in_humans(rng: Random, routes: etree._Element, traits: list[str]) -> dict[str, object]:
    """Half of the humans in cars are of one kind, and the rest as usual. Returns the settings."""
    share, kind = rng.choice(_SHARES), rng.choice(list(DRIVERS))
    traits += [f"automated-{share:g}", f"{kind}-humans"]
    routes.insert(0, etree.Element("vType", DRIVERS[kind], id="human"))
    for vehicle in routes.iter("vehicle"):
        if vehicle.get("type") == "car" and rng.random() < (1 - share) / 2:
            vehicle.set("type", "human")
    return {"penetration": round(2 * share / (1 + share), 3), "human_types": ["human", "bicycle"]}
