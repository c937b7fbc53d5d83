"""Rebuilds each `.net.xml` in `sumo_nets/` from its plain-XML sources."""

import argparse
import os
import re
import subprocess
from pathlib import Path

import sumo

BUNDLED = Path(__file__).resolve().parent.parent / "sumo_nets"

OPTIONS = {
    "no-turnarounds": "true",
    # The paper's vehicles turn at full speed.
    "junctions.limit-turn-speed": "-1",
    # Left turns get a phase of their own and never share one with oncoming traffic.
    "tls.minor-left.max-speed": "0",
    "tls.left-green.time": "14",
    "tls.cycle.time": "76",
    "offset.disable-normalization": "true",
}


def build(folder: Path) -> Path:
    """Builds the network whose sources are in this folder."""
    name = folder.name
    files = {
        "node-files": f"{name}.nod.xml",
        "edge-files": f"{name}.edg.xml",
        "connection-files": f"{name}.con.xml",
        "output-file": f"{name}.net.xml",
    }
    subprocess.run(
        [
            str(Path(sumo.SUMO_HOME, "bin", "netconvert")),
            *(f"--{option}={value}" for option, value in (files | OPTIONS).items()),
        ],
        cwd=folder,
        env=os.environ | {"SUMO_HOME": sumo.SUMO_HOME},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    network = folder / files["output-file"]
    # The header comment holds the time of the build, so every build would differ.
    text = re.sub(r"<!--.*?-->\s*", "", network.read_text("utf-8"), count=1, flags=re.DOTALL)
    network.write_text(text, "utf-8", newline="\n")
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=BUNDLED, help="default: sumo_nets/")
    for nodes in sorted(parser.parse_args().root.glob("*/*.nod.xml")):
        print(build(nodes.parent))


if __name__ == "__main__":
    main()
