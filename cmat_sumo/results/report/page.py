"""The frame and the parts that both pages are made of."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lxml import etree

from cmat_sumo.files.versions import PAGE_VERSION
from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.plots.drawing import Drawing
from cmat_sumo.results.plots.svg import svg

FULL_WIDTH, HALF_WIDTH = 1040, 508
MISSING = "–"

_STYLE = """
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1f2933; background: #fff;
  max-width: 1040px; margin: 0 auto; padding: 24px 20px 48px; overflow-wrap: anywhere; }
h1 { font-size: 26px; margin: 0; }
h3 { font-size: 15px; margin: 18px 0 0; }
h2 { font-size: 19px; margin: 28px 0 10px; }
p, ul { margin: 6px 0; }
small, .muted, figcaption { color: #5f6b76; }
.good { color: #00785a; }
.bad { color: #b3400b; }
.alert { background: #fdf0e8; border-left: 4px solid #d55e00; padding: 6px 14px; margin: 14px 0; }
.tiles { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; }
.tiles div { flex: 1 1 130px; background: #f3f5f7; border-radius: 6px; padding: 10px 14px; }
.tiles b { display: block; font-size: 22px; }
.pair { display: flex; flex-wrap: wrap; gap: 0 24px; align-items: flex-start; }
.pair > * { flex: 1 1 440px; min-width: 0; max-width: 508px; }
figure { margin: 10px 0 18px; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; }
figcaption { font-size: 13px; margin-bottom: 6px; }
figcaption b { color: #1f2933; font-size: 15px; display: block; }
.table { overflow-x: auto; margin: 10px 0; }
table { border-collapse: collapse; width: 100%; font-size: 14px; }
th, td { padding: 5px 8px; text-align: right; border-bottom: 1px solid #e4e7eb; }
th { border-bottom-color: #9aa5b1; vertical-align: bottom; overflow-wrap: normal; }
td { white-space: nowrap; font-variant-numeric: tabular-nums; }
th:first-child, td:first-child { text-align: left; }
td:first-child { white-space: normal; min-width: 7em; }
details { border-top: 1px solid #e4e7eb; padding: 8px 0; }
summary { cursor: pointer; font-weight: bold; }
summary small { font-weight: normal; margin-left: 8px; }
"""


def page(title: str, subtitle: str, *content: Content) -> str:
    """A document that runs no script and loads nothing."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="format_version", content=PAGE_VERSION),
        tag("title", title),
        tag("style", _STYLE),
    )
    body = tag("body", tag("h1", title), note(subtitle), content)
    document = tag("html", head, body, lang="en")
    return etree.tostring(document, method="html", encoding="unicode", doctype="<!DOCTYPE html>")


def note(text: str) -> Node:
    return tag("p", text, class_="muted")


def bullets(lines: Iterable[str]) -> Node:
    return tag("ul", (tag("li", line) for line in lines))


def alert(heading: str, lines: Iterable[str] = ()) -> Node:
    return tag("div", tag("p", tag("b", heading)), bullets(lines), class_="alert")


def figure(drawing: Drawing, title: str, caption: str) -> Node:
    return tag("figure", tag("figcaption", tag("b", title), caption), svg(drawing, title))


def pair(*content: Content) -> Node:
    """Side by side, where there is room."""
    return tag("div", content, class_="pair")


def folded(title: str, facts: str, *content: Content, is_open: bool = False) -> Node:
    summary = tag("summary", title, tag("small", facts))
    return tag("details", summary, content, open="" if is_open else None)


def table(columns: Sequence[Content], rows: Iterable[Iterable[Content]]) -> Node:
    head = tag("thead", tag("tr", (tag("th", name) for name in columns)))
    body = tag("tbody", (tag("tr", (tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body), class_="table")


def number(value: float | None, style: str, unit: str = "") -> str:
    return MISSING if value is None else format(value, style).replace("-", "−") + unit


def provenance(summary: Mapping[str, Any], varied: Iterable[str] = ()) -> Node:
    """What it takes to repeat a run, less the settings that were `varied`."""
    values = {name: value for name, value in summary["settings"].items() if name not in varied}
    values["SUMO options"] = " ".join(summary["sumo_options"])
    rows = [[name, str(value)] for name, value in values.items() if value not in (None, [], "")]
    versions = ", ".join(f"{name} {version}" for name, version in summary["versions"].items())
    half = (len(rows) + 1) // 2
    tables = (table(["setting", "value"], part) for part in (rows[:half], rows[half:]))
    return folded("Settings", versions, pair(tables))
