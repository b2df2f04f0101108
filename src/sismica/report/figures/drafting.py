"""What plans, elevations and sections share: outlines, colours, grid lines and sheets."""

from collections.abc import Iterable
from itertools import pairwise
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sismica.arrays import Floats
from sismica.building.geometry import Segment
from sismica.building.model import Building
from sismica.language import msg
from sismica.members.sections import WallSection
from sismica.members.shapes import Shape
from sismica.report import words
from sismica.report.figures.style import COLOURS, GREY, INK, WIDTH, Margins, panels
from sismica.units import Display, format_number

_HATCHES = {"infill": "////", "bearing": None, "partition": "...."}
_BUBBLE = {"boxstyle": "circle,pad=0.25", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.6}
WALL_COLOURS = ("#e9a76b", "#d98cb3", "#a3c98f", "#d9cf6e")
_BEAM_COLOURS = ("#8fb8d8", "#7fcdb8", "#b9a5d9", "#b0b7bf")
_COLUMN_COLOURS = (INK, *COLOURS[:5])


def shape_outline(shape: Shape) -> Floats:
    if shape.circular:
        turns = np.linspace(0, 2 * np.pi, 48, endpoint=False)
        return np.asarray(np.column_stack([np.cos(turns), np.sin(turns)]) * shape.size[0] / 2)
    u, v = shape.size[0] / 2, shape.size[1] / 2
    return rectangle(-u, u, shape.rise - v, shape.rise + v)


def strip(span: Segment, width: float) -> Floats:
    side = np.array([-span.direction[1], span.direction[0]]) * width / 2
    return np.array([span.start - side, span.end - side, span.end + side, span.start + side])


def rectangle(x0: float, x1: float, y0: float, y1: float) -> Floats:
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])


class Palette:
    """One colour for each section, the same in every drawing of a building."""

    def __init__(self, building: Building) -> None:
        self.colours: dict[tuple[str, str], str] = {}
        self.sections, self.used = building.sections, dict[tuple[str, str], None]()
        for kind, colours in (
            ("walls", WALL_COLOURS),
            ("beams", _BEAM_COLOURS),
            ("columns", _COLUMN_COLOURS),
        ):
            names = dict.fromkeys(
                m.section.name for s in building.storeys for m in getattr(s, kind)
            )
            self.colours |= {
                (kind, name): colours[i % len(colours)] for i, name in enumerate(names)
            }

    def _style(self, kind: str, name: str) -> dict[str, object]:
        section = self.sections[name]
        hatch = _HATCHES[section.role] if isinstance(section, WallSection) else None
        edge = "#8a5a2b" if kind == "walls" else "none"
        return {
            "facecolor": self.colours[kind, name],
            "hatch": hatch,
            "edgecolor": edge,
            "linewidth": 0.3,
        }

    def fill(self, axes: Axes, kind: str, shapes: Iterable[tuple[str, Floats]]) -> None:
        by_section: dict[str, list[Floats]] = {}
        for name, shape in shapes:
            by_section.setdefault(name, []).append(shape)
        for name, polygons in by_section.items():
            self.used[kind, name] = None
            collection = PolyCollection(polygons, zorder=2)
            collection.update(self._style(kind, name))
            axes.add_collection(collection)

    @property
    def legend_rows(self) -> int:
        return ceil(len(self.colours) / 4)

    def legend(self, figure: Figure, display: Display) -> None:
        handles, labels = [], []
        for kind, name in sorted(self.used, key=lambda key: key[0] != "columns"):
            section = self.sections[name]
            role = msg("column") if kind == "columns" else msg("beam")
            if isinstance(section, WallSection):
                role = words.WALL_ROLES[section.role]
            handles.append(Patch())
            handles[-1].update(self._style(kind, name))
            labels.append(f"{display(role)} {name}")
        figure.legend(handles, labels, loc="lower center", ncols=min(len(labels), 4) or 1)


def blank(axes: Axes) -> None:
    axes.set_aspect("equal")
    axes.set_axis_off()


def grid_lines(
    axes: Axes,
    lines: dict[str, float],
    reach: tuple[float, float],
    gap: float,
    *,
    vertical: bool,
    named: bool = True,
) -> None:
    """With a bubble at one end of each line, and the bays' widths between the bubbles."""
    (axes.vlines if vertical else axes.hlines)(
        list(lines.values()),
        reach[0] - gap,
        reach[1],
        colors=GREY,
        linewidths=0.4,
        linestyles="-.",
        zorder=1,
    )
    size = 7.5 if len(lines) < 9 else 5.5

    def write(along: float, off: float, text: str, **style: object) -> None:
        x, y = (along, reach[0] - off) if vertical else (reach[0] - off, along)
        axes.text(x, y, text, ha="center", va="center", fontsize=size).update(style)

    for name, place in lines.items() if named else ():
        write(place, 1.3 * gap, name, bbox=_BUBBLE)
    places = sorted(lines.values())
    for low, high in pairwise(places):
        write(
            (low + high) / 2,
            0.6 * gap,
            format_number(high - low),
            color=GREY,
            rotation=0 if vertical else 90,
        )


def plan_bounds(building: Building) -> tuple[float, float, float, float]:
    grid = building.grid
    points = [
        p
        for s in building.storeys
        for p in (*s.slab.outline.exterior.coords, *(c.at for c in s.columns))
    ]
    xs, ys = (
        [p[0] for p in points] + [*grid.x.values()],
        [p[1] for p in points] + [*grid.y.values()],
    )
    return min(xs), min(ys), max(xs), max(ys)


def sheet(
    count: int,
    aspect: float,
    columns: int,
    tallest: float,
    *,
    legend_rows: int = 0,
    title: float = 0.25,
) -> tuple[Figure, list[Axes]]:
    """Panels of a given height over width, with room for their titles and one legend."""
    columns = min(columns, count)
    rows = ceil(count / columns)
    margins = Margins(0.05, 0.05, 0.1 + 0.22 * legend_rows, title, 0.1, title + 0.1)
    tall = min(WIDTH / columns * aspect, tallest)
    figure, all_axes = panels(
        rows, columns, (WIDTH, rows * (tall + margins.down) + margins.bottom), margins
    )
    for axes in all_axes:
        blank(axes)
    return figure, all_axes[:count]
