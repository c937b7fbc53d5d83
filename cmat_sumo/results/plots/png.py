"""A drawing as PNG, through matplotlib's rasteriser."""

import io
import warnings
from collections.abc import Iterable, Sequence
from math import radians, sqrt

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.image import imsave
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox

from cmat_sumo.files.versions import PICTURE_VERSION
from cmat_sumo.network.roads import Point
from cmat_sumo.results.markup import writable
from cmat_sumo.results.plots.drawing import (
    PAPER,
    Areas,
    Dots,
    Drawing,
    Inset,
    Lines,
    Shape,
    Text,
    box,
    marker_outlines,
)

_MARGIN = 16
_SCALE = 2.0
_MOST_PIXELS = 40e6


def png(drawing: Drawing) -> bytes:
    """At twice the drawing's size, or less where that would be too large to open."""
    width, height = drawing.width + 2 * _MARGIN, drawing.height + 2 * _MARGIN
    scale = min(_SCALE, sqrt(_MOST_PIXELS / (width * height)))
    pixels = int(width * scale), int(height * scale)
    # At this resolution a point of line width is a pixel of the drawing.
    renderer = RendererAgg(*pixels, dpi=72 * scale)  # type: ignore[no-untyped-call]
    place = Affine2D().scale(scale, -scale).translate(0, pixels[1])
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        paper = Areas([box(-1, -1, width + 1, height + 1)], PAPER)
        for shape in (paper, Inset((_MARGIN, _MARGIN), drawing)):
            _paint(renderer, shape, place, Bbox.from_bounds(0, 0, *pixels))
    file = io.BytesIO()
    image = np.asarray(renderer.buffer_rgba())  # type: ignore[no-untyped-call]
    imsave(file, image, format="png", metadata={"format_version": str(PICTURE_VERSION)})
    return file.getvalue()


def _paint(renderer: RendererBase, shape: Shape, place: Affine2D, clip: Bbox) -> None:
    if isinstance(shape, Inset):
        place = Affine2D((Affine2D().translate(*shape.at) + place).get_matrix())
        corners = place.transform([(0, shape.drawing.height), (shape.drawing.width, 0)])
        if visible := Bbox.intersection(clip, Bbox(corners)):
            for inner in shape.drawing.shapes:
                _paint(renderer, inner, place, visible)
        return
    pen = renderer.new_gc()
    pen.set_clip_rectangle(clip)
    pen.set_snap(False)
    pen.set_foreground(shape.colour)
    if isinstance(shape, Lines):
        pen.set_linewidth(shape.width)
        pen.set_dashes(0, [5, 4] if shape.dashed else None)
        renderer.draw_path(pen, _joined(shape.paths), place)
    else:
        pen.set_linewidth(0)
        renderer.draw_path(pen, _outline(shape), place, to_rgb(shape.colour))


def _outline(shape: Areas | Dots | Text) -> Path:
    if isinstance(shape, Areas):
        return _joined(shape.outlines)
    if isinstance(shape, Dots):
        if shape.marker != "circle":
            return _joined(marker_outlines(shape))
        return Path.make_compound_path(*(Path.circle(at, shape.radius) for at in shape.centres))
    font = FontProperties(family=["DejaVu Sans"], weight="bold" if shape.bold else "normal")
    # Glyph by glyph, so that a `$` in an id starts no formula.
    corners, codes = text_to_path.get_text_path(font, writable(shape.text), ismath=False)
    if not len(corners):
        return Path.make_compound_path()
    letters = np.array(corners) * shape.size / text_to_path.FONT_SCALE
    shift = {"start": 0.0, "middle": 0.5, "end": 1.0}[shape.anchor] * letters[:, 0].max()
    turn = Affine2D().translate(-shift, -shape.baseline_drop).rotate(radians(shape.angle))
    return Path(letters, codes).transformed(turn.scale(1, -1).translate(*shape.at))


def _joined(paths: Iterable[Sequence[Point]]) -> Path:
    return Path.make_compound_path(*(Path(path) for path in paths if path))
