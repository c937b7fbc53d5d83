"""Turns charts into files, whatever the user's own matplotlib settings are."""

import io
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from math import sqrt
from typing import Any, Protocol

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from cmat_sumo.files.versions import PICTURE_VERSION
from cmat_sumo.plotting.colours import INK, MUTED, PAPER
from cmat_sumo.plotting.parts import literal
from cmat_sumo.processes.sharing import call_all

PIXELS_AN_INCH = 96

_STYLE = {
    "font.size": 9,
    # The first comes with matplotlib. A viewer that lacks it finds the second about as wide.
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), MUTED),
    # Text stays text, which can be searched and edited, and which publishers ask for.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}
# Without a date, equal charts give equal files.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {"format_version": str(PICTURE_VERSION)},
}
_PNG_SCALE = 2.0
_MOST_PIXELS = 40e6
_TITLE_HEIGHT, _SHEET_GAP = 44, 24


class Drawing(Protocol):
    """What a picture needs of a chart."""

    title: str
    caption: str
    size: tuple[float, float]

    def plot(self, ax: Axes) -> Axes: ...


@contextmanager
def own_style(name: str = "") -> Iterator[None]:
    """Pictures of different names have different ids in their SVG, and can share a page."""
    defaults: Any = matplotlib.rcParamsDefault
    style: Any = {key: defaults[key] for key in defaults if not key.startswith("backend")}
    with matplotlib.rc_context(style | _STYLE | {"svg.hashsalt": name}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def new_figure(size: tuple[float, float]) -> Figure:
    figure = Figure(figsize=_inches(size), dpi=PIXELS_AN_INCH, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def pyplot_axes(size: tuple[float, float]) -> Axes:
    from matplotlib import pyplot

    return pyplot.figure(figsize=_inches(size), layout="constrained").add_subplot()


def picture(chart: Drawing, file_format: str, name: str = "") -> bytes:
    with own_style(name):
        figure = new_figure(chart.size)
        chart.plot(figure.add_subplot())
        return figure_file(figure, file_format)


def pictures(
    charts: Mapping[str, Drawing], file_format: str, *, for_one_page: bool = False
) -> dict[str, bytes]:
    """By name, drawn side by side."""
    jobs = [
        partial(picture, chart, file_format, name if for_one_page else "")
        for name, chart in charts.items()
    ]
    return dict(zip(charts, call_all(jobs), strict=True))


def figure_file(figure: Figure, file_format: str, scale: float = _PNG_SCALE) -> bytes:
    # Left to `savefig`, the layout would cost a second drawing of everything.
    if figure.axes and (engine := figure.get_layout_engine()):
        engine.execute(figure)
        figure.set_layout_engine(None)
    file, dpi = io.BytesIO(), scale * PIXELS_AN_INCH
    figure.savefig(file, format=file_format, dpi=dpi, metadata=_METADATA[file_format])
    return file.getvalue()


def sheet(charts: Sequence[Drawing], columns: int) -> bytes:
    """A PNG of charts in rows, each under its title and caption."""
    width = max(chart.size[0] for chart in charts) + _SHEET_GAP
    rows = [charts[start : start + columns] for start in range(0, len(charts), columns)]
    heights = [max(one.size[1] for one in row) + _TITLE_HEIGHT + _SHEET_GAP for row in rows]
    size = width * len(rows[0]) + _SHEET_GAP, sum(heights) + _SHEET_GAP
    scale = min(_PNG_SCALE, sqrt(_MOST_PIXELS / (size[0] * size[1])))
    whole = Image.new("RGB", (int(size[0] * scale), int(size[1] * scale)), PAPER)
    for index, drawn in enumerate(call_all([partial(_titled, one, scale) for one in charts])):
        row, column = divmod(index, columns)
        corner = _SHEET_GAP + column * width, _SHEET_GAP + sum(heights[:row])
        part = Image.open(io.BytesIO(drawn))
        whole.paste(part, (int(corner[0] * scale), int(corner[1] * scale)))
    file, notes = io.BytesIO(), PngImagePlugin.PngInfo()
    notes.add_text("format_version", str(PICTURE_VERSION))
    whole.save(file, "png", pnginfo=notes)
    return file.getvalue()


def _titled(chart: Drawing, scale: float) -> bytes:
    width, height = chart.size[0], chart.size[1] + _TITLE_HEIGHT
    with own_style():
        figure = new_figure((width, height))
        figure.set_layout_engine("constrained", rect=(0, 0, 1, chart.size[1] / height))
        chart.plot(figure.add_subplot())
        figure.text(0.005, 1 - 16 / height, literal(chart.title), size="large", weight="bold")
        figure.text(0.005, 1 - 34 / height, literal(chart.caption), color=MUTED)
        return figure_file(figure, "png", scale)


def _inches(size: tuple[float, float]) -> tuple[float, float]:
    return size[0] / PIXELS_AN_INCH, size[1] / PIXELS_AN_INCH
