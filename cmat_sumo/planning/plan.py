"""The cyclic plans of a network's zones."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cmat_sumo.errors import unknown_zone

# Pickled results name these classes by this module.
from cmat_sumo.planning.zone_plan import Status as Status
from cmat_sumo.planning.zone_plan import Stream as Stream
from cmat_sumo.planning.zone_plan import WalkWindow as WalkWindow
from cmat_sumo.planning.zone_plan import ZonePlan

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The plans of all zones of a network.

    Attributes:
        zones: One for each zone.
        is_loaded: Whether it was read from a file.
    """

    zones: tuple[ZonePlan, ...]
    is_loaded: bool = field(default=False, compare=False, repr=False)

    @property
    def notices(self) -> tuple[str, ...]:
        """What the user should be told, each sentence once."""
        return tuple(dict.fromkeys(notice for zone in self.zones for notice in zone.notices))

    def plot(self, zone: str | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw a zone's timing diagram.

        Args:
            zone: The zone's id. By default, the zone with the most traffic.
            ax: Where to draw. By default, on a new figure of pyplot's.

        Returns:
            The axes, with seconds across and a row for each window.
        """
        from cmat_sumo.planning.timing_diagram import timing_chart

        if not (chosen := [one for one in self.zones if zone in (None, one.zone)]):
            raise unknown_zone("plan", zone or "", [one.zone for one in self.zones])
        return timing_chart(max(chosen, key=lambda one: one.flow)).plot(ax)
