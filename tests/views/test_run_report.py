import subprocess
import sys
from dataclasses import replace
from xml.sax.saxutils import escape

import pytest
from browser_kit import HOSTILE, assert_sound, needs_chromium, opened, seen_in_browser
from lxml import etree, html
from scenario_kit import command, random_flows, read_json, write_scenario

from cmat_sumo import Settings, run
from cmat_sumo.results.report import zone_sections
from cmat_sumo.simulation.install import call

ODD_LANE = "</text><img/>$a$"
SVG_TEXT = "{http://www.w3.org/2000/svg}text"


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
    seen = seen_in_browser(tmp_path / "report.html")
    assert_sound(seen)
    assert f"Zone {HOSTILE}" in seen["text"]
    assert path.name in seen["text"]
    assert f"{ODD_LANE}_0" in seen["labels"]
    assert "τc = 2 s" in seen["labels"]
    assert f"{read_json(tmp_path / 'summary.json')['delay']['mean']:.1f} s" in seen["text"]
    kinds = " ".join(chart.split()[0] for chart in seen["charts"])
    assert kinds == "Delay Conflict Timing Time Time Queues Gaps"


@needs_chromium
def test_a_city_opens_at_the_busiest_zone_and_lists_the_quiet_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(zone_sections, "MOST_ZONES_DRAWN", 3)
    options = "--grid --grid.x-number=4 --grid.y-number=3 --grid.length=150 "
    options += "--grid.attach-length=150 --no-turnarounds"
    call("netgenerate", [*options.split(), "-o", str(tmp_path / "grid.net.xml")], "grid")
    flow = '<flow id="f" from="B1C1" to="C1D1" end="20" period="4"/>'
    path = write_scenario(tmp_path / "in", flow, layout=tmp_path / "grid.net.xml")
    result = run(path, Settings().with_values(policy="fcfs"))
    result.write(tmp_path)
    (unfolded,) = html.parse(tmp_path / "report.html").xpath("//details[@open]/summary/text()")
    assert unfolded.endswith("Zone C1")
    seen = seen_in_browser(tmp_path / "report.html")
    assert_sound(seen)
    assert seen["charts"].count("Conflict graph") == 3
    assert all(f"Zone {zone.id}" in seen["text"] for zone in result.graph.zones)
    assert sum(name.endswith("-conflicts") for name in result.charts) == 12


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


def test_without_the_report_a_run_is_the_same_and_needs_no_matplotlib(tmp_path):
    path = write_scenario(tmp_path / "in", random_flows(20))
    assert command("run", path, "--out", tmp_path).exit_code == 0
    assert (tmp_path / "report.html").exists()
    vehicles = (tmp_path / "vehicles.csv").read_text()
    words = [sys.executable, "-X", "importtime", "-m", "cmat_sumo", "run", path, "--no-report"]
    done = subprocess.run([*words, "--out", tmp_path], capture_output=True, text=True, check=True)
    assert "matplotlib" not in done.stderr
    assert not (tmp_path / "report.html").exists()
    assert (tmp_path / "vehicles.csv").read_text() == vehicles


@needs_chromium
def test_the_buttons_save_what_the_flag_saves(tmp_path):
    path = write_scenario(tmp_path / "in", random_flows(20, 0.3, 0.3))
    assert command("run", path, "--out", tmp_path, "--figures", "svg").exit_code == 0
    with opened(tmp_path / "report.html") as page:
        names = page.locator("figure").evaluate_all("all => all.map(one => one.dataset.name)")
        for button in page.locator("[data-name=gaps] button").all():
            with page.expect_download() as saved:
                button.click()
            saved.value.save_as(tmp_path / saved.value.suggested_filename)
    assert set(names) == {file.stem for file in tmp_path.glob("figures/*.svg")}
    places = tmp_path, tmp_path / "figures"
    assert len({(place / "gaps.data.csv").read_text() for place in places}) == 1
    pictures = (etree.parse(place / "gaps.svg") for place in places)
    ours, flags = ([one.text for one in picture.iter(SVG_TEXT)] for picture in pictures)
    assert ours == flags != []


def test_a_notebook_shows_the_headline_as_text(tmp_path):
    path = write_scenario(tmp_path, random_flows(10))
    result = run(path.rename(path.with_name("<img src=x>.sumocfg")))
    shown = html.fromstring(result._repr_html_())
    assert "<img src=x>.sumocfg under cmat" in shown.text_content()
    assert f"mean delay{result.summary['delay']['mean']:.1f} s" in shown.text_content()
