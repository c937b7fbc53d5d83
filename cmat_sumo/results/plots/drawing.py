"""A picture as a list of shapes, in pixels from its top left corner.

Importing matplotlib takes longer than the whole of a run's report may, so charts are made of
these shapes, and matplotlib only turns them into PNG.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import Literal, NamedTuple

from cmat_sumo.network.roads import Point

INK, MUTED, GRID, PAPER = "#1f2933", "#5f6b76", "#e4e7eb", "#ffffff"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
SKY, PINK, GREY = "#56b4e9", "#cc79a7", "#9aa5b1"
SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, GREY)

FONT_SIZE = 12.0
# Of DejaVu Sans, the widest font that may be used, as shares of its size.
_USUAL_WIDTH = 0.64
_WIDTHS = {
    **dict.fromkeys(" ,.:/()-fijlrt", 0.38),
    **dict.fromkeys(ascii_uppercase + "#+<=>&", 0.8),
    **dict.fromkeys("mwMW@%…", 1.0),
}

Anchor = Literal["start", "middle", "end"]


class Lines(NamedTuple):
    paths: Sequence[Sequence[Point]]
    colour: str
    width: float = 1.0
    dashed: bool = False


class Areas(NamedTuple):
    outlines: Sequence[Sequence[Point]]
    colour: str


class Dots(NamedTuple):
    centres: Sequence[Point]
    colour: str
    radius: float = 3.0
    marker: Literal["circle", "square", "diamond", "triangle"] = "circle"


class Text(NamedTuple):
    """`at` is level with the middle of the letters. `angle` is degrees counter-clockwise."""

    at: Point
    text: str
    anchor: Anchor = "start"
    colour: str = INK
    size: float = FONT_SIZE
    bold: bool = False
    angle: float = 0.0

    @property
    def baseline_drop(self) -> float:
        return 0.35 * self.size


class Inset(NamedTuple):
    """Another drawing, cut off at its own edges."""

    at: Point
    drawing: "Drawing"


Shape = Lines | Areas | Dots | Text | Inset


@dataclass
class Drawing:
    """Later shapes cover earlier ones."""

    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes


def box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def marker_outlines(dots: Dots) -> list[list[Point]]:
    """The corners of each marker that is not a circle."""
    corners = {
        "square": box(-0.9, -0.9, 0.9, 0.9),
        "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
        "triangle": [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    }[dots.marker]
    size = dots.radius
    return [[(x + dx * size, y + dy * size) for dx, dy in corners] for x, y in dots.centres]


def text_width(text: str, size: float = FONT_SIZE) -> float:
    return size * sum(_WIDTHS.get(letter, _USUAL_WIDTH) for letter in text)


def shortened(text: str, limit: int = 26) -> str:
    """Ids differ at either end, so the middle goes."""
    if len(text) <= limit:
        return text
    return f"{text[: limit // 2]}…{text[-((limit - 1) // 2) :]}"


def legend(entries: Iterable[tuple[str, Dots]], width: float) -> Drawing:
    """Each label after a sample of its dots, in as many rows as it takes."""
    drawing = Drawing(width, 0)
    x, y = 0.0, 10.0
    for label, dots in entries:
        needed = 16 + text_width(label)
        if x and x + needed > width:
            x, y = 0.0, y + 18
        drawing.add(dots._replace(centres=[(x + 6, y)], radius=4.5), Text((x + 16, y), label))
        x += needed + 12
        drawing.height = y + 10
    return drawing


def swatch(colour: str) -> Dots:
    return Dots((), colour, marker="square")


def grid(drawings: Sequence[Drawing], columns: int = 1, gap: float = 0.0) -> Drawing:
    """Drawings in rows, each row as high as its highest."""
    cell = max(drawing.width for drawing in drawings) + gap
    whole = Drawing(cell * min(columns, len(drawings)) - gap, -gap)
    for start in range(0, len(drawings), columns):
        row, top = drawings[start : start + columns], whole.height + gap
        whole.add(*(Inset((index * cell, top), drawing) for index, drawing in enumerate(row)))
        whole.height = top + max(drawing.height for drawing in row)
    return whole


def titled(drawing: Drawing, title: str, subtitle: str) -> Drawing:
    head = [Text((0, 10), title, size=14, bold=True), Text((0, 29), subtitle, colour=MUTED)]
    return grid([Drawing(drawing.width, 42, [*head]), drawing])
