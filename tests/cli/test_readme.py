"""The README's examples work as they are written, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest
from scenario_kit import NETS, ROOT, command, read_json

README = (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(NETS, tmp_path / "sumo_nets")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_commands_run(checkout):
    lines = re.findall(r"(?m)^(?:cmat-sumo|python -m cmat_sumo) (.*)$", README)
    # The GUI, the example sweep and compiling have tests of their own.
    apart = ("batch", "compile")
    quick = [line for line in lines if "--gui" not in line and not line.startswith(apart)]
    assert {line.split()[0] for line in quick} == {"run", "graph", "plan", "compare"}
    for line in quick:
        words = shlex.split(line, comments=True)
        own = words[: words.index("--")] if "--" in words else words
        if words[0] == "compare":
            own += ["--seeds", "1"]
        assert command(*own, "--", "--end", "60").exit_code == 0, line
    assert read_json(checkout / "cmat_out/four_leg/summary.json")["audit"]["passed"]


def test_the_python_example_runs(checkout):
    (example,) = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    names = {}
    exec(example, names)
    assert names["result"].audit.passed
    assert len(names["result"].vehicles) > 100


@pytest.mark.parametrize(
    "page", ["README.md", *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md")))]
)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", (ROOT / page).read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)$", target.read_text(encoding="utf-8"))
            assert anchor in {re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings}
