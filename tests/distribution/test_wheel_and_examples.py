"""The wheel, and the scenarios that it carries."""

import os
import subprocess
import sys
import zipfile

from scenario_kit import NETS, ROOT, command


def test_the_wheel_holds_the_package_and_writes_the_scenarios(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, cwd=tmp_path)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["cmat_sumo"]
    assert (site / "cmat_sumo" / "py.typed").exists()
    assert list(site.glob("*.dist-info/licenses/LICENSE"))
    (site / "cmat_sumo" / "sumo_nets" / "only_here.toml").touch()
    subprocess.run(
        [sys.executable, "-m", "cmat_sumo", "examples", "here"],
        check=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
    )
    assert (tmp_path / "here" / "only_here.toml").exists()
    names = ["sweep.toml"] + [
        f"{layout}/{layout}.{kind}"
        for layout in ("crossing", "four_leg", "four_leg_shared", "connected", "roundabout")
        for kind in ("sumocfg", "net.xml", "rou.xml")
    ]
    for name in names:
        assert (tmp_path / "here" / name).read_bytes() == (NETS / name).read_bytes()


def test_a_changed_example_is_replaced_only_by_force(tmp_path):
    assert [command("examples", tmp_path).exit_code for _ in range(2)] == [0, 0]
    sweep = tmp_path / "sweep.toml"
    sweep.write_text("mine")
    refused = command("examples", tmp_path)
    assert (refused.exit_code, sweep.read_text()) == (2, "mine")
    assert "sweep.toml: it differs" in refused.stderr
    assert command("examples", tmp_path, "--force").exit_code == 0
    assert sweep.read_bytes() == (NETS / "sweep.toml").read_bytes()
