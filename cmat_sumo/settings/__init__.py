"""Every setting of a run. Pickled results name the groups by this package."""

from cmat_sumo.settings.groups import (
    KEYS,
    LEDGER_POLICIES,
    PLANNED_POLICIES,
    POLICIES,
    SIGNALS_KEPT_FOR,
    Control,
    Key,
    Parameters,
    Planning,
    Settings,
    Simulation,
    Zoning,
    flat_name,
    read_config,
)

__all__ = [
    "KEYS",
    "LEDGER_POLICIES",
    "PLANNED_POLICIES",
    "POLICIES",
    "SIGNALS_KEPT_FOR",
    "Control",
    "Key",
    "Parameters",
    "Planning",
    "Settings",
    "Simulation",
    "Zoning",
    "flat_name",
    "read_config",
]
