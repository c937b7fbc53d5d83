"""The few SUMO options that a run changes."""

from cmat_sumo.errors import InputError
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.scenario.configuration import Scenario

FINE_STEP = 0.25
COARSEST_STEP = 0.5


def unless_given(scenario: Scenario, changes: dict[str, object]) -> Scenario:
    """With these options, but for those that the user gave to SUMO itself."""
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
    scenario = unless_given(scenario, changes)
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
