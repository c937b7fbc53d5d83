"""The few SUMO options that a run changes."""

from pathlib import Path

from cmat_sumo.errors import InputError
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.scenario import Scenario

FINE_STEP = 0.25
COARSEST_STEP = 0.5

# More levels than any scenario lies deep. At the root, further ones do nothing.
_CLIMB_TO_ROOT = "../" * 64


def without_teleports(scenario: Scenario) -> Scenario:
    """A long wait or a collision is then counted, and not cleared away."""
    return _unless_given(scenario, {"time-to-teleport": -1, "collision.action": "warn"})


def _unless_given(scenario: Scenario, changes: dict[str, object]) -> Scenario:
    return scenario.with_options(
        {
            name: value
            for name, value in changes.items()
            if value is not None and name not in scenario.overrides
        }
    )


def apply_settings(scenario: Scenario, settings: Settings) -> tuple[Scenario, list[str]]:
    """The scenario with these settings, and notices of what was changed unasked.

    Options that the user gave for SUMO itself win over the settings.
    """
    chosen = settings.simulation
    changes: dict[str, object] = {
        "seed": chosen.seed,
        "random": None if chosen.seed is None or not scenario.is_on("random") else False,
        "step-length": chosen.step_length,
        "scale": chosen.scale,
        "no-step-log": True,
    }
    scenario = _unless_given(scenario, changes)
    if scenario.end is not None and scenario.end <= scenario.begin:
        cause = f"it ends at {scenario.end:g} s, and begins at {scenario.begin:g} s"
        raise InputError(scenario.path, cause, "The end is a time of day: give a later one.")
    if scenario.step_length <= COARSEST_STEP:
        return scenario, []
    notice = (
        f"The step of {scenario.step_length:g} s is refined to {FINE_STEP} s for every policy: "
        f"above {COARSEST_STEP} s vehicles cannot keep their times."
    )
    return scenario.with_options({"step-length": FINE_STEP}), [notice]


def redirect_outputs(scenario: Scenario, folder: Path) -> Scenario:
    """The scenario with every file that it writes, its detectors' too, in `folder`.

    SUMO puts the output prefix between a file's folder and its name, so a prefix that climbs
    to the root and down again moves all of them.
    """
    folder.mkdir(parents=True, exist_ok=True)
    below_root = "/".join(folder.resolve().parts[1:])
    own_prefix = scenario.options.get("output-prefix", "").rpartition("/")[2]
    return scenario.with_options({"output-prefix": f"{_CLIMB_TO_ROOT}{below_root}/{own_prefix}"})
