import subprocess
import sys
from dataclasses import replace
from xml.sax.saxutils import escape

import pytest
from browser_kit import HOSTILE, assert_sound, needs_chromium, seen_in_browser
from lxml import html
from scenario_kit import command, random_flows, read_json, write_scenario

from cmat_sumo import Settings, run
from cmat_sumo.simulation.install import call

ODD_LANE = "</text><img/>$a$"


def text_of(page):
    return html.parse(page).getroot().text_content()


@needs_chromium
def test_the_report_in_a_browser_with_markup_in_every_name(tmp_path):
    path = write_scenario(tmp_path / "in", random_flows(40, 0.3, 0.3), layout="four_leg")
    for file in path.parent.glob("*.xml"):
        text = file.read_text().replace("centre", escape(HOSTILE))
        # An unused road: SUMO does not escape the lanes that it names in its own outputs.
        file.write_text(text.replace("north_in", escape(ODD_LANE)))
    path = path.rename(path.with_name("<script>alert(1)<x>.sumocfg"))
    done = command("run", path, "--out", tmp_path)
    assert done.exit_code == 0, done.output
    seen = seen_in_browser(tmp_path / "report.html", tmp_path)
    assert_sound(seen)
    assert f"Zone {HOSTILE}" in seen["text"]
    assert path.name in seen["text"]
    assert f"{ODD_LANE}_0" in seen["labels"]
    assert "τc = 2 s" in seen["labels"]
    assert f"{read_json(tmp_path / 'summary.json')['delay']['mean']:.1f} s" in seen["text"]
    kinds = " ".join(chart.split()[0] for chart in seen["charts"])
    assert kinds == "Conflict Timing Time Time Queues Gaps"


@needs_chromium
def test_a_city_of_twelve_zones_opens_at_the_busiest(tmp_path):
    options = "--grid --grid.x-number=4 --grid.y-number=3 --grid.length=150 "
    options += "--grid.attach-length=150 --no-turnarounds"
    call("netgenerate", [*options.split(), "-o", str(tmp_path / "grid.net.xml")], "grid")
    flow = '<flow id="f" from="B1C1" to="C1D1" end="20" period="4"/>'
    path = write_scenario(tmp_path / "in", flow, layout=tmp_path / "grid.net.xml")
    run(path, Settings().with_values(policy="fcfs")).write(tmp_path)
    (unfolded,) = html.parse(tmp_path / "report.html").xpath("//details[@open]/summary/text()")
    assert unfolded.endswith("Zone C1")
    seen = seen_in_browser(tmp_path / "report.html", tmp_path)
    assert_sound(seen)
    assert seen["charts"].count("Conflict graph") == 12


@pytest.mark.parametrize("policy", ["cmat", "native"])
def test_a_scenario_without_vehicles_says_so(tmp_path, policy):
    done = command(
        "run", write_scenario(tmp_path / "in", ""), "--out", tmp_path, "--policy", policy
    )
    text = text_of(tmp_path / "report.html")
    assert done.exit_code == 0
    assert "has no vehicles" in text
    assert "Conflict graph" in text
    assert "None" not in text


def test_a_violation_and_an_early_end_head_the_page(tmp_path):
    result = run(write_scenario(tmp_path / "in", random_flows(10)))
    audit = replace(result.audit, passed=False, violations=("a and b overlap",))
    summary = result.summary | {"partial": True, "ended": "gridlock", "audit": audit.as_dict()}
    replace(result, audit=audit, summary=summary).write(tmp_path)
    first, second = html.parse(tmp_path / "report.html").xpath("//*[@class='alert']")
    assert "a and b overlap" in first.text_content()
    assert "gridlock" in second.text_content()
    assert "passed" not in html.parse(tmp_path / "report.html").xpath("//b//text()")


def test_the_report_needs_no_matplotlib_and_can_be_left_out(tmp_path):
    path = write_scenario(tmp_path / "in", random_flows(20))
    words = [sys.executable, "-X", "importtime", "-m", "cmat_sumo", "run", path, "--out", tmp_path]
    assert "matplotlib" not in subprocess.run(words, capture_output=True, text=True).stderr
    assert (tmp_path / "report.html").exists()
    vehicles = (tmp_path / "vehicles.csv").read_text()
    assert command("run", path, "--out", tmp_path, "--no-report").exit_code == 0
    assert not (tmp_path / "report.html").exists()
    assert (tmp_path / "vehicles.csv").read_text() == vehicles
