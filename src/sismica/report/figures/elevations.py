"""Elevations along the grid lines, to scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sismica.building.geometry import TOLERANCE, Point
from sismica.building.model import Building
from sismica.building.weights import FloorWeight
from sismica.language import msg, some
from sismica.report.figures.drafting import (
    Palette,
    grid_lines,
    plan_bounds,
    rectangle,
    sheet,
)
from sismica.report.figures.plans import distinct_storeys, draw_plan
from sismica.report.figures.style import GREY, INK
from sismica.units import Display, format_number


@dataclass(frozen=True, slots=True)
class Elevation:
    """What stands on one or more equal grid lines: for each kind, sections and their boxes."""

    lines: tuple[str, ...]
    axis: int  # along which it runs
    members: tuple[tuple[str, str, tuple[float, float, float, float]], ...]


def distinct_elevations(building: Building) -> list[Elevation]:
    """Without a grid, the whole building seen along each axis."""
    groups: dict[
        tuple[int, tuple[tuple[str, str, tuple[float, float, float, float]], ...]], list[str]
    ] = {}
    for axis, lines in ((0, building.grid.y), (1, building.grid.x)):
        named: list[tuple[str, float | None]] = list(lines.items())
        for name, place in named or [("XY"[axis], None)]:
            if members := tuple(_on_line(building, axis, place)):
                groups.setdefault((axis, members), []).append(name)
    return [Elevation(tuple(names), axis, members) for (axis, members), names in groups.items()]


def _on_line(
    building: Building, axis: int, place: float | None
) -> Iterable[tuple[str, str, tuple[float, float, float, float]]]:
    def on(*points: Point) -> bool:
        return place is None or all(abs(p[1 - axis] - place) < TOLERANCE for p in points)

    for storey, top in zip(building.storeys, building.levels, strict=True):
        foot = top - storey.height
        for wall in (w for w in storey.walls if on(*w.span.ends)):
            yield (
                "walls",
                wall.section.name,
                (wall.span.start[axis], wall.span.end[axis], foot, top),
            )
        for beam in (b for b in storey.beams if on(*b.span.ends)):
            yield (
                "beams",
                beam.section.name,
                (beam.span.start[axis], beam.span.end[axis], top - beam.section.size[1], top),
            )
        for column in (c for c in storey.columns if on(c.at)):
            half = column.reach((1 - axis, axis))
            yield (
                "columns",
                column.section.name,
                (column.at[axis] - half, column.at[axis] + half, foot, top),
            )


def elevations(building: Building, views: Sequence[Elevation], display: Display) -> Figure:
    (x0, y0, x1, y1), palette = plan_bounds(building), Palette(building)
    aspect = 0.9 * building.height / max(x1 - x0, y1 - y0) + 0.05
    columns = 2 if aspect < 0.7 else 4 if len(views) == 4 else 3
    figure, all_axes = sheet(
        len(views), aspect, columns, 2.2 if aspect < 1.2 else 3.9, legend_rows=palette.legend_rows
    )
    for axes, view in zip(all_axes, views, strict=True):
        draw_elevation(axes, building, view, palette, display)
    palette.legend(figure, display)
    return figure


def draw_elevation(
    axes: Axes, building: Building, view: Elevation, palette: Palette, display: Display
) -> None:
    bounds, height = plan_bounds(building), building.height
    widest = max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    gap = 0.07 * max(widest, 0.6 * height)
    for kind in ("walls", "beams", "columns"):
        palette.fill(
            axes,
            kind,
            ((name, rectangle(*box)) for each, name, box in view.members if each == kind),
        )
    low, high = bounds[view.axis], bounds[view.axis + 2]
    grid_lines(
        axes, dict((building.grid.x, building.grid.y)[view.axis]), (0, height), gap, vertical=True
    )
    axes.hlines(building.levels, low, high + gap / 2, colors=GREY, linewidths=0.4, zorder=1)
    axes.hlines(0, low - gap / 2, high + gap / 2, colors=INK, linewidths=1.2)
    for level in building.levels[:: -ceil(len(building.levels) / 12)]:
        axes.text(
            high + 0.7 * gap, level, f"+{format_number(level)}", fontsize=7, va="center", color=GREY
        )
    middle = (low + high) / 2
    axes.set(
        xlim=(middle - widest / 2 - gap, middle + widest / 2 + 3 * gap),
        ylim=(-2 * gap, height + gap / 2),
    )
    axes.set_title(display(msg("Line {names}", names=some(view.lines, 5))))


def overview(building: Building, floors: Sequence[FloorWeight], display: Display) -> Figure:
    """The first twelve plans and twelve elevations that differ, on one sheet."""
    groups, views, palette = (
        distinct_storeys(building)[:12],
        distinct_elevations(building)[:12],
        Palette(building),
    )
    figure, all_axes = sheet(len(groups) + len(views), 1.1, 3, 3.9, legend_rows=palette.legend_rows)
    for axes, group in zip(all_axes, groups, strict=False):
        draw_plan(axes, building, floors, group, palette, display)
    for axes, view in zip(all_axes[len(groups) :], views, strict=True):
        draw_elevation(axes, building, view, palette, display)
    palette.legend(figure, display)
    return figure
