"""The frame of a chart: scales, ticks, grid and labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from cmat_sumo.network.roads import Point
from cmat_sumo.results.plots.drawing import (
    GREY,
    GRID,
    MUTED,
    Drawing,
    Inset,
    Lines,
    Text,
    box,
    text_width,
)

_TOP, _BOTTOM, _RIGHT = 8, 40, 22
_PIXELS_A_TICK = (75, 45)


@dataclass(frozen=True)
class Axis:
    """`names` label the middle of each unit from 0 on, in place of numbers."""

    label: str
    low: float
    high: float
    names: Sequence[str] | None = None

    def ticks(self, count: float) -> list[tuple[float, str]]:
        if self.names is not None:
            return [(index + 0.5, name) for index, name in enumerate(self.names)]
        step = round_step((self.high - self.low) / max(count, 2))
        first, last = ceil(self.low / step - 1e-9), floor(self.high / step + 1e-9)
        values = (index * step for index in range(first, last + 1))
        return [(value, f"{value:,.10g}".replace("-", "−")) for value in values]


def rows(names: Sequence[str]) -> Axis:
    """A row for each name, from the top down."""
    return Axis("", max(len(names), 1), 0, names)


def from_zero(label: str, values: Iterable[float], least: float = 1.0) -> Axis:
    return Axis(label, 0, 1.06 * max([least, *values]))


def round_step(rough: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on that is not below `rough`."""
    power = 10.0 ** floor(log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * (1 - 1e-9))


class Chart:
    """Add shapes to `plot` at the pixels that `at` gives. What lies outside it is cut off."""

    def __init__(
        self, width: float, plot_height: float, x: Axis, y: Axis, *, right: float = _RIGHT
    ) -> None:
        self._x, self._y = x, y
        y_ticks = y.ticks(plot_height / _PIXELS_A_TICK[1])
        left = 62.0 if y.names is None else 10 + max(map(text_width, [" ", *y.names]))
        self.plot = Drawing(width - left - right, plot_height)
        self.drawing = Drawing(width, _TOP + plot_height + _BOTTOM)
        self.origin = (left, _TOP)
        bottom = _TOP + plot_height
        grid = []
        for value, text in x.ticks(self.plot.width / _PIXELS_A_TICK[0]):
            across = left + self.at(value, 0)[0]
            grid.append([(across, _TOP), (across, bottom + 4)])
            self.drawing.add(Text((across, bottom + 13), text, "middle", MUTED, 11))
        for value, text in y_ticks:
            down = _TOP + self.at(0, value)[1]
            if y.names is None:
                grid.append([(left - 4, down), (width - right, down)])
                self.drawing.add(Text((left - 7, down), text, "end", MUTED, 11))
            else:
                self.drawing.add(Text((left - 7, down), text, "end"))
        self.drawing.add(
            Lines(grid, GRID),
            Inset(self.origin, self.plot),
            Lines([[(left, _TOP), (left, bottom), (width - right, bottom)]], GREY),
            Text((left + self.plot.width / 2, bottom + 31), x.label, "middle"),
        )
        if y.label:
            self.drawing.add(Text((9, _TOP + plot_height / 2), y.label, "middle", angle=90))

    def at(self, x: float, y: float) -> Point:
        across, up = self._x, self._y
        return (
            (x - across.low) / (across.high - across.low) * self.plot.width,
            (up.high - y) / (up.high - up.low) * self.plot.height,
        )

    def path(self, points: Iterable[Point]) -> list[Point]:
        return [self.at(x, y) for x, y in points]

    def box(self, x0: float, y0: float, x1: float, y1: float) -> list[Point]:
        return self.path(box(x0, y0, x1, y1))

    def note_beside(self, y: float, text: str) -> None:
        """Text in the right margin."""
        left, top = self.origin
        at = (left + self.plot.width + 8, top + self.at(0, y)[1])
        self.drawing.add(Text(at, text, colour=MUTED, size=11))
