"""Vehicles and profiles for tests that need no simulation."""

from dataclasses import replace

from hypothesis import strategies as st
from scenario_kit import network_file

from cmat_sumo.control.parameters import DISTANCES, DRIVING
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.zones import build_graph
from cmat_sumo.observations import Size, Vehicle

HOLD_LINE = -15.0
CAV = Vehicle(Size(4.5, 1.8), 2.5, 2.6, 4.5, 9.0, 0.85, 55.0, 1.0, "passenger")

vehicles = st.builds(
    lambda size, accel, decel: replace(CAV, size=size, accel=accel, decel=decel),
    st.sampled_from([Size(1.6, 0.65), Size(4.5, 1.8), Size(12.0, 2.5)]),
    st.floats(0.8, 3.0),
    st.floats(3.0, 5.0),
)


def zone_of(layout):
    return build_graph(read_network(network_file(layout))).zones[0]


def steady(movement, vehicle=CAV, speed=18.0):
    """The profile of a crossing at one speed, after a full run-up."""
    accel = vehicle.accel * DRIVING.accel
    stand = min(-(speed**2) / (2 * accel) - DISTANCES.settling, HOLD_LINE)
    return Profile(movement, vehicle, stand, accel, speed, speed)


def taken(ledger, name, position, profile, after):
    """The times at the line that the ledger rules out."""
    return [block.rules_out(profile) for block in ledger.blocks(name, position, profile, after)]
