"""The markup and the data that `replay.js` brings to life."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from cmat_sumo.plotting import colours
from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.replay.footage import Footage
from cmat_sumo.results.replay.scenery import UNITS_A_METRE
from cmat_sumo.simulation.gui.colours import LEFT_TO_DRIVER, STATE_COLOURS
from cmat_sumo.wording import LIGHT_NAMES

HOW_TO_MOVE = "Drag or use the arrow keys to move the view. Zoom with + and −, or Ctrl + wheel."

_SPEEDS, _FIRST_SPEED = (0.5, 1, 2, 4, 8, 16), 2
_BODY_COLOURS = {state.value: colour for state, colour in STATE_COLOURS.items()}
_BODY_COLOURS[""] = colours.MUTED
_PERSON_COLOUR = "#1b1464"


def player(films: Mapping[str, Footage], shown: tuple[str, ...]) -> Node:
    """One screen for each of those `shown` at first. The films must begin with the same zones."""
    grounds = min((film.grounds for film in films.values()), key=len)
    screens = (
        tag(
            "div",
            _choice("film", "Policy", {name: name for name in films}, first)
            if len(films) > 1
            else None,
            tag("canvas", role="img", tabindex=0, aria_label="The zone from above"),
            class_="screen",
        )
        for first in shown
    )
    titles = {str(index): one["title"] for index, one in enumerate(grounds)}
    speeds = {f"{speed:g}": f"{speed:g} ×" for speed in _SPEEDS}
    controls = [
        tag("button", "Play", name="play", type="button"),
        _choice("speed", "Speed", speeds, f"{_FIRST_SPEED:g}"),
        tag("input", name="time", type="range", step="any", autocomplete="off", aria_label="Time"),
        tag("output", name="clock"),
        tag("button", "−", name="out", type="button", aria_label="Zoom out"),
        tag("button", "+", name="in", type="button", aria_label="Zoom in"),
        _choice("zone", "Zone", titles, "0", hidden=len(titles) == 1),
    ]
    return tag(
        "div",
        tag("noscript", "The replay needs JavaScript."),
        tag("div", screens, class_="screens"),
        tag("div", controls, class_="controls"),
        tag("div", _legend(films), class_="key"),
        tag("script", _data(films, grounds), type="application/json"),
        class_="replay",
    )


def _choice(
    name: str, label: str, options: Mapping[str, str], first: str, hidden: bool = False
) -> Node:
    items = (
        tag("option", text, value=value, selected="" if value == first else None)
        for value, text in options.items()
    )
    # After Back, a browser would else restore the choice and tell the script nothing of it.
    shown = {"aria_label": label, "hidden": "" if hidden else None}
    return tag("select", items, name=name, autocomplete="off", **shown)


def _legend(films: Mapping[str, Footage]) -> Iterator[Content]:
    tracks = [track for film in films.values() for track in film.tracks]
    kinds = {track["kind"] for track in tracks}
    states = {state for one in tracks if one["kind"] != "person" for _, state in one["states"]}
    lights = (changes for film in films.values() for changes in film.lights.values())
    aspects = {aspect for changes in lights for _, aspect in changes}
    entries = [
        ("body", colour, state or LEFT_TO_DRIVER)
        for state, colour in _BODY_COLOURS.items()
        if state in states
    ]
    if "human" in kinds:
        entries += [("body", colours.MUTED, "automated: no mark")] * ("vehicle" in kinds)
        entries += [("body human", colours.MUTED, "human")]
    entries += [("body tram", colours.MUTED, "tram")] * any(one.get("tram") for one in tracks)
    entries += [("dot", _PERSON_COLOUR, "person")] * ("person" in kinds)
    entries += [
        ("bar", colour, LIGHT_NAMES[aspect])
        for aspect, colour in colours.LIGHT_COLOURS.items()
        if aspect in aspects
    ]
    for shape, colour, text in entries:
        yield tag("span", tag("i", class_=shape, style=f"background-color: {colour}"), text)


def _data(films: Mapping[str, Footage], grounds: list[dict[str, Any]]) -> str:
    data = {
        "unitsAMetre": UNITS_A_METRE,
        "colours": {
            "ground": colours.GROUND,
            "surfaces": [colours.ROAD, colours.ZONE, colours.FOOTWAY],
            "bodies": _BODY_COLOURS,
            "person": _PERSON_COLOUR,
            "lights": colours.LIGHT_COLOURS,
            "ink": colours.INK,
        },
        "grounds": grounds,
        "films": [
            {"times": film.times, "tracks": film.tracks, "lights": film.lights}
            for film in films.values()
        ],
    }
    # An id could else end the element.
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
