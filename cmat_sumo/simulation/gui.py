"""What sumo-gui shows of the control. Nothing here changes the traffic."""

from math import dist
from pathlib import Path

from cmat_sumo.control.traffic import State
from cmat_sumo.demand.flows import Demand
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.observations import Frame
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.controller import Controller
from cmat_sumo.simulation.gui_colours import STATE_COLOURS, Colour, rgba
from cmat_sumo.simulation.gui_shapes import TEXT_HEIGHT, Markings
from cmat_sumo.simulation.observer import Observer
from cmat_sumo.simulation.scenario import Scenario
from cmat_sumo.simulation.session import Connection

SPEED_UP = 2.0

# A wide window then shows the whole adjustment zone to the left and right.
_MARGIN = 48.0
_VIEW = "View #0"
# What SUMO reports for a vehicle that has no colour of its own.
_NO_COLOUR = (255, 255, 0, 255)
_VIEW_SETTINGS = """<viewsettings>
    <scheme name="cmat">
        <opengl dither="1"/>
        <background backgroundColor="244,246,248"/>
        <edges laneEdgeMode="0" laneShowBorders="1" showLinkRules="{signals}">
            <colorScheme name="uniform"><entry color="150,158,168" name="road"/></colorScheme>
        </edges>
        <vehicles vehicleQuality="2" vehicle_minSize="0" showBlinker="0"/>
        <persons personQuality="1" person_minSize="0" person_exaggeration="2">
            <colorScheme name="given person/type color"><entry color="0,60,200"/></colorScheme>
        </persons>
        <junctions>
            <colorScheme name="uniform"><entry color="150,158,168"/></colorScheme>
        </junctions>
        <pois poiTextParam="label" poiText_show="1" poiText_size="{text}" poiText_constantSize="0"
            poiText_color="31,41,51"/>
    </scheme>
</viewsettings>
"""


def watchable(scenario: Scenario, scratch: Path, *, signals: bool) -> Scenario:
    """The scenario with a speed and a look for sumo-gui, unless the user gave their own."""
    settings = scratch / "view.xml"
    # Text that grows with the zoom is measured in tenths of a metre.
    settings.write_text(
        _VIEW_SETTINGS.format(signals=int(signals), text=10 * TEXT_HEIGHT), encoding="utf-8"
    )
    defaults = {
        # Milliseconds for each simulated second, whatever the step.
        "delay": round(1000 / SPEED_UP),
        "gui-settings-file": settings,
        "window-size": "1200,800",
    }
    return scenario.with_options({k: v for k, v in defaults.items() if k not in scenario.options})


class Overlay:
    """Centres the view on the busiest zone and, under a controller, shows what that does."""

    def __init__(
        self,
        sumo: Connection,
        graph: Graph,
        demand: Demand,
        settings: Settings,
        observer: Observer,
        controller: Controller | None,
    ) -> None:
        self._sumo = sumo
        self._observer = observer
        self._has_humans = settings.simulation.has_humans
        self._seen: set[str] = set()
        self._controller = controller
        self._markings = Markings(sumo)
        self._shown: dict[str, State] = {}
        self._own_colours: dict[str, Colour] = {}
        if not graph.zones:
            return
        reach = settings.zoning.adjustment_length
        busiest = max(graph.zones, key=lambda zone: _flow(zone, demand))
        view = _surroundings(graph, busiest)
        sumo.gui.setBoundary(_VIEW, *view)
        if controller:
            for zone in graph.zones:
                self._markings.draw_zone(graph, zone, reach)
            has_crossings = any(one.crossings for one in graph.zones)
            self._markings.draw_key(view, has_crossings=has_crossings, has_humans=self._has_humans)

    def show(self, frame: Frame) -> None:
        if self._has_humans:
            self._mark_humans()
        if controller := self._controller:
            if self._has_humans:
                self._markings.set_heads(controller.signal_heads())
            else:
                self._markings.set_signals(controller.phantom_signals())
            self._markings.set_crossings(controller.open_crossings())
            states = controller.vehicle_states()
            self._colour_vehicles({n: states[n] for n in states if n not in frame.humans}, frame)

    def _mark_humans(self) -> None:
        present = set(self._sumo.vehicle.getIDList())
        for name in filter(self._observer.is_human, sorted(present - self._seen)):
            self._markings.mark_human(name)
        self._seen |= present

    def _colour_vehicles(self, states: dict[str, State], frame: Frame) -> None:
        vehicle = self._sumo.vehicle
        handed_back = self._shown.keys() - states.keys()
        gone = handed_back - frame.sightings.keys()
        if gone:
            gone.difference_update(vehicle.getLoadedIDList())
        for name in handed_back:
            colour = self._own_colours.pop(name)
            if name not in gone:
                vehicle.setColor(name, colour)
        for name, state in states.items():
            if name not in self._shown:
                self._own_colours[name] = self._own_colour(name)
            if self._shown.get(name) is not state:
                vehicle.setColor(name, rgba(STATE_COLOURS[state]))
        self._shown = states

    def _own_colour(self, name: str) -> Colour:
        """TraCI cannot unset a colour, so a vehicle without one is given that of its type."""
        colour: Colour = self._sumo.vehicle.getColor(name)
        if colour == _NO_COLOUR:
            colour = self._sumo.vehicletype.getColor(self._sumo.vehicle.getTypeID(name))
        return colour


def _flow(zone: Zone, demand: Demand) -> float:
    return sum(demand.flows.get(name, 0.0) for name in zone.movements)


def _surroundings(graph: Graph, zone: Zone) -> tuple[float, float, float, float]:
    """Of a zone too long for its vehicles to be seen, only those of its first junction."""
    junctions = [graph.network.junctions[name] for name in zone.junctions]
    near = (j for j in junctions if dist(j.position, junctions[0].position) < 2 * _MARGIN)
    xs, ys = zip(*(point for j in near for point in (j.position, *j.shape)), strict=True)
    return min(xs) - _MARGIN, min(ys) - _MARGIN, max(xs) + _MARGIN, max(ys) + _MARGIN
