"""Switches teleporting off, so that a long wait or a collision is counted and not cleared away."""

from functools import partial
from itertools import count
from pathlib import Path

from cmat_sumo.demand.written import TELEPORT_ATTRIBUTES
from cmat_sumo.files.xml import mention
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.scenario.file_names import REFERRING_OPTIONS, Role, located, with_names
from cmat_sumo.simulation.scenario.options import unless_given

_OPTION = "time-to-teleport"
_SPECIAL_OPTIONS = tuple(f"{_OPTION}.{kind}" for kind in ("highways", "disconnected", "bidi"))


def without_teleports(scenario: Scenario) -> Scenario:
    special = [name for name in _SPECIAL_OPTIONS if name in scenario.options]
    changes = dict.fromkeys((_OPTION, *special), -1)
    return unless_given(scenario, {**changes, "collision.action": "warn"})


def wants_teleports(scenario: Scenario) -> bool:
    return scenario.seconds(_OPTION, 0) > 0


def without_teleporting_types(scenario: Scenario, scratch: Path) -> Scenario:
    """No option overrules a type's own time to teleport, so SUMO gets copies without it."""
    numbers = count()

    def new_name(folder: Path, name: str, role: Role) -> str:
        path = located(folder, name)
        if role != "included" or not mention([path], TELEPORT_ATTRIBUTES[0].encode()):
            return str(path)
        copy = scratch.absolute() / f"types-{next(numbers)}.xml"
        copy.write_bytes(with_names(path, partial(new_name, path.parent), TELEPORT_ATTRIBUTES))
        return str(copy)

    changes = {
        option: ",".join(new_name(Path(), str(path), "included") for path in scenario.files(option))
        for option in filter(scenario.files, REFERRING_OPTIONS)
    }
    return scenario.with_options(changes)
