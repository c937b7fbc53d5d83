"""Opens a page in headless Chromium, and reports what the browser made of it."""

import json
import os
import re
import shutil
import subprocess

import pytest
from lxml import html

HOSTILE = "<img/src=x/onerror=alert(1)>$\\frac$&amp"

_CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not _CHROMIUM, reason="chromium is not installed")

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1120,900"
)
_PROBE = """<script id="probe">
document.querySelectorAll("details").forEach(part => part.open = true);
const all = query => [...document.querySelectorAll(query)];
const isCut = text => {
  const own = text.getBoundingClientRect();
  const frame = text.closest("figure > svg").getBoundingClientRect();
  return own.left < frame.left - 1 || own.right > frame.right + 1 || own.top < frame.top - 1;
};
document.documentElement.dataset.seen = JSON.stringify({
  tags: [...new Set(all("body *:not(#probe)").map(node => node.localName))],
  text: document.body.innerText,
  labels: all("svg text").map(node => node.textContent),
  cut_labels: all("svg text").filter(isCut).map(node => node.textContent),
  charts: all("figure > svg").filter(node => node.getBBox().width > 100).map(n => n.ariaLabel),
  scrolls_sideways: document.documentElement.scrollWidth > window.innerWidth,
  links: all("[src], [href]").length,
});
</script>"""


def seen_in_browser(page, folder):
    """The page's own ban on scripts is lifted: escaping must hold without it."""
    text, bans = re.subn(r"<meta http-equiv=[^>]*>", "", page.read_text(encoding="utf-8"))
    assert bans == 1
    probed = folder / "probed.html"
    probed.write_text(text.replace("</body>", _PROBE + "</body>"), encoding="utf-8")
    flags = [*_FLAGS.split(), f"--user-data-dir={folder / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    done = subprocess.run(
        [_CHROMIUM, *flags, "--dump-dom", probed.as_uri()], capture_output=True, check=True
    )
    return json.loads(html.fromstring(done.stdout.decode()).get("data-seen"))


def assert_sound(seen):
    assert not {"img", "script"} & set(seen["tags"])
    assert seen["links"] == 0
    assert seen["cut_labels"] == [], seen["cut_labels"]
    assert not seen["scrolls_sideways"]
