"""Small scenarios on the bundled networks, and ways to run them."""

import json
import shutil
from pathlib import Path

from click.testing import CliRunner
from lxml import etree

from cmat_sumo.cli import main
from cmat_sumo.simulation.install import call

ROOT = Path(__file__).parent.parent
NETS = ROOT / "sumo_nets"

CAV = '<vType id="cav" length="4.5" tau="0.85" sigma="0" speedDev="0"/>'
WEST_EAST = 'from="west_in" to="east_out" departSpeed="max"'
SOUTH_NORTH = 'from="south_in" to="north_out" departSpeed="max"'
ALL_RED = (
    '<tlLogic id="centre" programID="own" type="static">'
    '<phase duration="999" state="rr"/></tlLogic>'
)


def network_file(layout):
    return NETS / layout / f"{layout}.net.xml"


def random_flows(end=60, west=0.2, south=0.2):
    """SUMO's default drivers, at random, on both roads. Rates are vehicles a second."""
    return (
        f'<flow id="west" {WEST_EAST} end="{end}" period="exp({west})"/>'
        f'<flow id="south" {SOUTH_NORTH} end="{end}" period="exp({south})"/>'
    )


def write_scenario(folder, routes=None, *, layout="crossing", additional=None, options=None):
    """A `.sumocfg` with its own copy of a network. `layout` may be the path of another one."""
    folder.mkdir(parents=True, exist_ok=True)
    source = layout if isinstance(layout, Path) else network_file(layout)
    shutil.copy(source, folder / "city.net.xml")
    routes = random_flows() if routes is None else routes
    (folder / "city.rou.xml").write_text(f"<routes>{routes}</routes>", encoding="utf-8")
    values = {"net-file": "city.net.xml", "route-files": "city.rou.xml", "step-length": 0.25}
    if additional:
        text = f"<additional>{additional}</additional>"
        (folder / "city.add.xml").write_text(text, encoding="utf-8")
        values["additional-files"] = "city.add.xml"
    values |= options or {}
    lines = "".join(f'<{k} value="{v}"/>\n' for k, v in values.items() if v is not None)
    path = folder / "city.sumocfg"
    path.write_text(f"<configuration>\n{lines}</configuration>\n", encoding="utf-8")
    return path


def rebuilt(folder, *options, layout="crossing"):
    """A bundled network, changed by netconvert."""
    target = folder / "changed.net.xml"
    call("netconvert", ["-s", str(network_file(layout)), "-o", str(target), *options], layout)
    return target


def plain_sumo(scenario, *options):
    call("sumo", ["-c", str(scenario), *map(str, options)], scenario)


def records(path, tag):
    """The attributes of each such element in one of SUMO's outputs."""
    return [dict(element.attrib) for element in etree.parse(path).iter(tag)]


def command(*words):
    """Run the command line in this process. A traceback fails the test."""
    return CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))
