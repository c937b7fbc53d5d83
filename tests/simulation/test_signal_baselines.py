from itertools import groupby

import pytest
from builders import flow
from scenario_kit import ALL_RED, CAV, SOUTH_NORTH, WEST_EAST, random_flows, rebuilt, write_scenario
from street_kit import walker, with_crossings

from cmat_sumo import Settings, run

BASELINES = ["webster", "actuated", "delay_based", "max_pressure"]
SCHEDULE = (
    '<WAUT id="w" refTime="0" startProg="own"><wautSwitch time="20" to="own"/></WAUT>'
    '<wautJunction wautID="w" junctionID="centre"/>'
)


def run_and_watch(path, policy, signal="centre", **values):
    """The result, and each state that the signal showed with its duration."""
    shown = []

    def watcher(live):
        return lambda _: shown.append(live.connection.trafficlight.getRedYellowGreenState(signal))

    result = run(path, Settings().with_values(policy=policy, **values), watchers=[watcher])
    return result, [(state, len(list(steps)) / 4) for state, steps in groupby(shown)]


@pytest.mark.parametrize("policy", BASELINES)
def test_the_scenarios_own_programs_do_not_override_a_baseline(tmp_path, policy):
    path = write_scenario(tmp_path, random_flows(40), additional=ALL_RED + SCHEDULE)
    result, states = run_and_watch(path, policy)
    assert result.summary["ended"] == "empty"
    assert result.summary["delay"]["mean"] < 25
    assert {"Gr", "rG"} <= {state for state, _ in states}


@pytest.mark.parametrize("policy", ["actuated", "max_pressure"])
def test_a_junction_without_a_signal_gets_one(tmp_path, policy):
    (tmp_path / "n.xml").write_text('<nodes><node id="centre" type="priority"/></nodes>')
    network = rebuilt(tmp_path, "-n", str(tmp_path / "n.xml"))
    result, states = run_and_watch(
        write_scenario(tmp_path, random_flows(30), layout=network), policy
    )
    assert "netconvert gives a signal to centre." in result.summary["notices"]
    assert {"Gr", "rG"} <= {state for state, _ in states}


def test_webster_follows_his_formula(tmp_path):
    routes = (
        f'{CAV}<flow id="a" type="cav" {WEST_EAST} end="100" vehsPerHour="900"/>'
        f'<flow id="b" type="cav" {SOUTH_NORTH} end="100" vehsPerHour="450"/>'
    )
    _, states = run_and_watch(write_scenario(tmp_path, routes), "webster")
    cycle = [seconds for _, seconds in states[1:5]]
    yellow, headway = cycle[0], 0.85 + 7 / 9
    lost = 2 * (yellow + 1)
    assert sum(cycle) == pytest.approx((1.5 * lost + 5) / (1 - 1350 * headway / 3600), abs=1.5)
    short, long = sorted(cycle[1::2])
    assert (long - 1) / (short - 1) == pytest.approx(2, abs=0.2)


def test_max_pressure_rests_on_the_only_demand_and_never_skips_a_yellow(tmp_path):
    routes = (
        f'<flow id="a" {WEST_EAST} end="40" period="3"/>'
        f'<flow id="b" {SOUTH_NORTH} begin="60" end="120" period="3"/>'
    )
    result, states = run_and_watch(write_scenario(tmp_path, routes), "max_pressure")
    assert len(states) <= 5
    assert all(("y" in state) == (n % 2 == 1) for n, (state, _) in enumerate(states))
    assert all(seconds >= 3 for _, seconds in states)
    assert result.summary["delay"]["mean"] < 8


def test_max_pressure_starves_nobody(tmp_path):
    routes = (
        f'{CAV}<flow id="a" type="cav" {WEST_EAST} end="260" period="1.5"/>'
        f'<trip id="lone" depart="40" {SOUTH_NORTH}/>'
    )
    result, _ = run_and_watch(write_scenario(tmp_path, routes), "max_pressure")
    assert next(row.delay for row in result.rows if row.id == "lone") < 140


def test_signals_that_were_not_selected_keep_their_program(tmp_path):
    path = write_scenario(tmp_path, random_flows(20), layout="connected", options={"end": 100})
    shown = {
        (policy, signal): run_and_watch(path, policy, signal, junctions="major")[1]
        for policy in ("native", "actuated")
        for signal in ("major", "minor")
    }
    assert shown["actuated", "minor"] == shown["native", "minor"]
    assert shown["actuated", "major"] != shown["native", "major"]


def test_grouped_link_indices_still_get_a_program(tmp_path):
    network = rebuilt(tmp_path, "--tls.group-signals", layout="four_leg_shared")
    result, _ = run_and_watch(
        write_scenario(tmp_path, random_flows(30), layout=network), "actuated"
    )
    assert result.summary["ended"] == "empty"
    assert result.summary["delay"]["mean"] < 25


@pytest.mark.parametrize("policy", BASELINES)
def test_no_baseline_keeps_a_person_at_the_kerb_for_longer_than_allowed(tmp_path, policy):
    """The main road is never empty, so its green would last for as long as it may."""
    cars = flow("w_c", "c_e", 1800, end=90) + flow("e_c", "c_w", 1800, end=90)
    ends = (("w_c", "c_w"), ("c_w", "w_c"))
    people = "".join(
        walker(f"p{n}", *ends[n % 2], depart=14 * n, before=10 if n % 2 == 0 else -10)
        for n in range(5)
    )
    path = with_crossings().scenario(tmp_path, cars, people, end=110)
    result, _ = run_and_watch(path, policy, "c", max_walk_wait=30)
    assert 5 < result.summary["persons"]["longest_wait"] <= 30
