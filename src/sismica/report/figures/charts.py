"""Plain charts of lines and bars, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from numpy.typing import ArrayLike

from sismica.arrays import Floats
from sismica.report.document import Text
from sismica.report.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.units import RATIO, Display, Kind


@dataclass(frozen=True, slots=True)
class Scale:
    title: Text
    kind: Kind = RATIO
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)  # a plain one starts at zero


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    label: Text | None
    x: ArrayLike
    y: ArrayLike
    series: int = 0  # it picks the colour and the dashes
    style: Literal["line", "faint", "thin", "points"] = "line"
    band: tuple[ArrayLike, ArrayLike] | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Chart:
    x: Scale
    y: Scale
    lines: Sequence[Line]
    title: Text = ""


def stepped(values: ArrayLike, levels: Sequence[float]) -> tuple[Floats, Floats]:
    """The points of a line that holds each storey's value over its height."""
    return np.repeat(values, 2), np.repeat([0, *levels], 2)[1:-1]


def charts(listed: Sequence[Chart], display: Display, height: float = 2.9) -> Figure:
    figure, axes = panels(1, len(listed), (WIDTH, height), Margins())
    for chart, each in zip(listed, axes, strict=True):
        draw_chart(each, chart, display)
    return figure


def draw_chart(axes: Axes, chart: Chart, display: Display) -> None:
    (across, dx), (up, dy) = (
        axis_title(display, scale.title, scale.kind) for scale in (chart.x, chart.y)
    )
    for line in chart.lines:
        x, y = np.array(line.x, dtype=float) / dx, np.array(line.y, dtype=float) / dy
        colour, dashes = COLOURS[line.series % len(COLOURS)], DASHES[line.series % len(DASHES)]
        (drawn,) = axes.plot(
            x, y, color=colour, linestyle=dashes, label=line.label and display(line.label)
        )
        if line.style == "faint":
            drawn.set(color=GREY, linestyle="-", linewidth=0.6)
        elif line.style == "thin":
            drawn.set(linewidth=0.8, marker="o", markersize=2.5)
        elif line.style == "points" or x.size == 1:
            drawn.set(linestyle="", marker="os^Dv"[line.series % 5])
        if line.band:
            low, high = (np.array(each, dtype=float) / dy for each in line.band)
            axes.fill_between(x, low, high, color=colour, alpha=0.13, linewidth=0)
    axes.set(xlabel=across, ylabel=up, title=display(chart.title))
    for name, axis, scale, size in (("x", axes.xaxis, chart.x, dx), ("y", axes.yaxis, chart.y, dy)):
        if scale.log:
            axes.set(**{f"{name}scale": "log"})
            axis.set_major_formatter(
                FuncFormatter(lambda value, _: f"{value:.10f}".rstrip("0").rstrip("."))
            )
            axis.set_minor_formatter(NullFormatter())
        low, high = (None if limit is None else limit / size for limit in scale.limits)
        axes.set(**{f"{name}lim": (low if scale.log else low or 0, high)})
    if any(line.label for line in chart.lines):
        axes.legend(fontsize=7.5, frameon=True, edgecolor="none", framealpha=0.85)


def bars(
    rows: Sequence[tuple[Text, float]], scale: Scale, display: Display, mark: float | None = None
) -> Figure:
    """Horizontal, from the top, each with its value; and a line at `mark`."""
    labels = [display(label)[:56] for label, _ in rows]
    margins = Margins(left=min(0.3 + 0.063 * max(map(len, labels)), 3.8), right=0.5, top=0.1)
    figure, (axes,) = panels(1, 1, (WIDTH, 0.7 + 0.22 * len(rows)), margins)
    title, size = axis_title(display, scale.title, scale.kind)
    values = [value / size for _, value in rows]
    axes.bar_label(
        axes.barh(range(len(rows)), values, 0.62, color=BLUE),
        [f"{v:.3g}" for v in values],
        padding=3,
        bbox={"color": "white", "pad": 0},
    )
    axes.set_yticks(range(len(rows)), labels)
    axes.set(xlabel=title, ylim=(len(rows) - 0.5, -0.5), axisbelow=True)
    axes.grid(axis="y", visible=False)
    if mark is not None:
        axes.axvline(mark / size, color=INK, linestyle="--", linewidth=0.9)
    return figure
