"""What a scenario can say of its lanes and its vehicles, beyond the usual."""

import numpy as np
from builders import COMPASS, Sketch, all_turns, flow, run_safely, tag

from cmat_sumo import Settings, read_graph, run


def test_a_stop_line_for_one_class_holds_only_that_class(tmp_path):
    line = '<stopOffset vClasses="truck" value="25"/>'
    sketch = Sketch().star(COMPASS, body=line)
    types = '<vType id="lorry" vClass="truck"/><vType id="bus" vClass="bus"/>'
    traffic = all_turns(COMPASS, 90, end=80), all_turns(COMPASS, 40, end=80, type="lorry")
    nearest = {}

    def watcher(live):
        def watch(frame):
            for name, (lane, position, speed, _) in frame.sightings.items():
                if not speed and lane.endswith("_c_0"):
                    kind, length = (
                        frame.vehicles[name].vehicle_class,
                        live.graph.network.lanes[lane].length,
                    )
                    nearest[kind] = min(nearest.get(kind, np.inf), length - position)

        return watch

    chosen = Settings().with_values(penetration=0.3, report=False)
    assert run(sketch.scenario(tmp_path, types, *traffic), chosen, watchers=[watcher]).audit.passed
    assert nearest["passenger"] < 2
    assert nearest["truck"] > 24.8


def test_a_trams_carriages_have_the_length_that_its_type_gives(tmp_path):
    tram = tag(
        "vType", tag("param", key="carriageLength", value=14.5), id="t", vClass="tram", length=30
    )
    scenario = (
        Sketch()
        .star(COMPASS, allow="all")
        .scenario(tmp_path, tram, flow("w_c", "c_n", 300, type="t"))
    )
    assert read_graph(scenario).largest_tram.cab == 14.5


def test_a_take_over_that_stops_all_speeding_up_is_driven_through(tmp_path):
    device = {
        "has.toc.device": "true",
        "device.toc.manualType": "man",
        "device.toc.automatedType": "auto",
    }
    types = tag("vType", id="man") + tag(
        "vType", "".join(tag("param", key=k, value=v) for k, v in device.items()), id="auto"
    )
    asked, accels = set(), set()

    def ask_for_take_overs(live):
        vehicle = live.connection.vehicle

        def watch(frame):
            for name in frame.sightings.keys() - asked:
                asked.add(name)
                vehicle.setParameter(name, "device.toc.requestToC", "8")
            accels.update(map(vehicle.getAccel, frame.sightings))

        return watch

    scenario = (
        Sketch()
        .star(COMPASS)
        .scenario(tmp_path, types, all_turns(COMPASS, 60, end=40, type="auto"))
    )
    run_safely(scenario, watchers=[ask_for_take_overs])
    assert 0 in accels


def test_heads_that_we_add_draw_no_warning_from_sumo(tmp_path):
    sketch = Sketch("--tls.group-signals", "--sidewalks.guess", "--crossings.guess").star(COMPASS)
    chosen = Settings().with_values(penetration=0.5, report=False)
    result = run(sketch.scenario(tmp_path, all_turns(COMPASS, 60), end=5), chosen)
    assert any("signal heads for humans" in notice for notice in result.summary["notices"])
    assert "rebuild" not in result.attachments["sumo.log"]


def test_a_battery_that_goes_flat_just_before_its_station_is_towed_once(tmp_path):
    def electric(name, charge):
        device = {
            "has.battery.device": "true",
            "has.stationfinder.device": "true",
            "device.battery.capacity": 400,
            "recuperationEfficiency": 0,
            "device.battery.chargeLevel": charge,
            "device.stationfinder.rescueAction": "tow",
            "device.stationfinder.rescueTime": 10,
        }
        keys = "".join(tag("param", key=key, value=value) for key, value in device.items())
        return tag("vType", keys, id=name, emissionClass="Energy/unknown", sigma=0, speedDev=0)

    charges = range(32, 39)
    types = "".join(electric(f"t{charge}", charge) for charge in charges)
    way = {"from_": "w_c", "to": "c_e", "departSpeed": "max"}
    trips = "".join(
        tag("trip", id=one, type=f"t{one}", depart=90 * (one - 32), **way) for one in charges
    )
    station = tag("chargingStation", id="s", lane="c_e_0", startPos=20, endPos=50, power=150000)
    most_rescues = set()

    def count_rescues(live):
        vehicle = live.connection.vehicle
        return lambda _: most_rescues.update(
            sum(not stop.stoppingPlaceID for stop in vehicle.getStops(name))
            for name in vehicle.getIDList()
        )

    scenario = (
        Sketch()
        .star(COMPASS)
        .scenario(tmp_path, types, trips, additional=station, **{"step-length": 0.25})
    )
    result = run(scenario, Settings().with_values(report=False), watchers=[count_rescues])
    assert (result.summary["ended"], max(most_rescues)) == ("empty", 1)
