"""A drawing as SVG."""

from collections.abc import Iterable, Sequence

from cmat_sumo.network.roads import Point
from cmat_sumo.results.markup import Node, tag
from cmat_sumo.results.plots.drawing import (
    Areas,
    Dots,
    Drawing,
    Inset,
    Lines,
    Shape,
    Text,
    marker_outlines,
)


def svg(drawing: Drawing, description: str) -> Node:
    """An element that still works when it is cut out of its page and saved."""
    return tag(
        "svg",
        map(_node, drawing.shapes),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {drawing.width:.0f} {drawing.height:.0f}",
        width=f"{drawing.width:.0f}",
        height=f"{drawing.height:.0f}",
        role="img",
        aria_label=description,
        font_family="Helvetica, Arial, sans-serif",
        stroke_linejoin="round",
    )


def _node(shape: Shape) -> Node:
    match shape:
        case Lines(paths, colour, width, dashed):
            return tag(
                "path",
                d=_path(paths),
                fill="none",
                stroke=colour,
                stroke_width=f"{width:.2f}",
                stroke_dasharray="5 4" if dashed else None,
            )
        case Areas(outlines, colour):
            return tag("path", d=_path(outlines, "Z"), fill=colour)
        case Dots(centres, colour, radius, "circle"):
            # A line of no length with round ends is the shortest way to write a disc.
            path = _path([[centre] for centre in centres], "h0")
            width = round(2 * radius, 2)
            return tag("path", d=path, stroke=colour, stroke_width=width, stroke_linecap="round")
        case Dots():
            return _node(Areas(marker_outlines(shape), shape.colour))
        case Text((x, y), text, anchor, colour, size, bold, angle):
            return tag(
                "text",
                text,
                x=f"{x:.1f}",
                y=f"{y + shape.baseline_drop:.1f}",
                fill=colour,
                font_size=f"{size:g}",
                font_weight="bold" if bold else None,
                text_anchor=anchor,
                transform=f"rotate({-angle:.1f} {x:.1f} {y:.1f})" if angle else None,
            )
        case Inset((x, y), inner):
            place = {"x": x, "y": y, "width": inner.width, "height": inner.height}
            rounded = {name: f"{value:.1f}" for name, value in place.items()}
            return tag("svg", map(_node, inner.shapes), **rounded)


def _path(paths: Iterable[Sequence[Point]], end: str = "") -> str:
    return "".join(
        "M" + " ".join([f"{x:.1f} {y:.1f}" for x, y in path]) + end for path in paths if path
    )
