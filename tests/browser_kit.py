"""Opens a page in headless Chromium, and reports what the browser made of it."""

import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

HOSTILE = "<img/src=x/onerror=alert(1)>$\\frac$&amp"

_CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not _CHROMIUM, reason="chromium is not installed")

_PROBE = """() => {
  document.querySelectorAll("details").forEach(part => part.open = true);
  const all = query => [...document.querySelectorAll(query)];
  const isCut = text => {
    const own = text.getBoundingClientRect();
    const frame = text.closest("figure > svg").getBoundingClientRect();
    return own.left < frame.left - 1 || own.right > frame.right + 1 || own.top < frame.top - 1;
  };
  return {
    images: all("img, image").length,
    scripts: all("script:not([type])").length,
    text: document.body.innerText,
    labels: all("svg text").map(node => node.textContent),
    cut_labels: all("svg text").filter(isCut).map(node => node.textContent),
    charts: all("figure > svg").filter(node => node.getBBox().width > 100).map(n => n.ariaLabel),
    scrolls_sideways: document.documentElement.scrollWidth > window.innerWidth,
    links: all("a").map(node => node.href),
    ids: all("[id]").map(node => node.id),
  };
}"""


@contextmanager
def opened(path, visits=1):
    """The page, offline. It must raise no error and ask for no other file."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=_CHROMIUM)
        page = browser.new_page(viewport={"width": 1120, "height": 900}, offline=True)
        errors, requests = [], []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
        page.on("dialog", lambda dialog: (errors.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        yield page
        assert errors == []
        assert 1 <= len(requests) <= visits


def seen_in_browser(path):
    """The page's own ban on other scripts is lifted: escaping must hold without it."""
    text, bans = re.subn(r"<meta http-equiv=[^>]*>", "", path.read_text(encoding="utf-8"))
    assert bans == 1
    (probed := path.with_name("probed.html")).write_text(text, encoding="utf-8")
    with opened(probed) as page:
        return page.evaluate(_PROBE)


def assert_sound(seen):
    assert (seen["images"], seen["scripts"]) == (0, 2)
    assert all(link.startswith("file:") for link in seen["links"])
    assert len(set(seen["ids"])) == len(seen["ids"])
    assert seen["cut_labels"] == [], seen["cut_labels"]
    assert not seen["scrolls_sideways"]
