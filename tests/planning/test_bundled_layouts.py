import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("name", "movements", "conflicts"),
    [
        ("crossing", 2, {"crossing": 1}),
        ("four_leg", 12, {"crossing": 36}),
        ("four_leg_shared", 16, {"crossing": 36, "merge": 4, "diverge": 4}),
    ],
)
def test_counts_are_the_papers(layout, name, movements, conflicts):
    (zone,) = layout(name).zones
    assert len(zone.movements) == movements
    assert Counter(conflict.kind for conflict in zone.conflicts) == conflicts
    assert {movement.speed for movement in zone.movements.values()} == {18}


def test_connected_has_two_junctions_500_m_apart(layout):
    major, minor = layout("connected").zones
    assert minor.centre[0] - major.centre[0] == 500
    (zone,) = layout("grouped").zones
    assert max(movement.length for movement in zone.movements.values()) > 500


def test_the_tool_rebuilds_the_bundled_networks(tmp_path):
    copy = tmp_path / "nets"
    shutil.copytree(ROOT / "sumo_nets", copy, ignore=shutil.ignore_patterns("*.net.xml"))
    subprocess.run([sys.executable, ROOT / "tools" / "build_nets.py", copy], check=True)
    built = sorted(copy.glob("*/*.net.xml"))
    assert len(built) == 6
    for network in built:
        assert network.read_text() == (ROOT / "sumo_nets" / network.relative_to(copy)).read_text()
