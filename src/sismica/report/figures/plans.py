"""Floor plans, to scale."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from sismica.arrays import Floats
from sismica.building.geometry import Grid
from sismica.building.model import Building
from sismica.building.storey import Column, Storey
from sismica.building.weights import FloorWeight
from sismica.language import msg, some
from sismica.methods.soft_storey.rating import Rating
from sismica.report.figures.drafting import (
    WALL_COLOURS,
    Palette,
    blank,
    grid_lines,
    plan_bounds,
    shape_outline,
    sheet,
    strip,
)
from sismica.report.figures.style import GREY, INK, PALE, RED
from sismica.units import Display


def footprint(column: Column) -> Floats:
    c, s = column.width_axis
    return np.asarray(shape_outline(column.section.shape) @ np.array([[c, s], [-s, c]]) + column.at)


def plan_base(
    axes: Axes, grid: Grid, storey: Storey, bounds: tuple[float, float, float, float]
) -> None:
    x0, y0, x1, y1 = bounds
    gap = 0.075 * max(x1 - x0, y1 - y0)
    blank(axes)
    axes.fill(
        *shapely.get_coordinates(storey.slab.outline).T, color=PALE, ec=GREY, lw=0.6, zorder=0
    )
    for opening in storey.slab.openings:
        axes.fill(
            *shapely.get_coordinates(opening).T, color="white", ec=GREY, lw=0.6, hatch="x", zorder=0
        )
    # Without a grid, the plan's edges give it a scale.
    grid_lines(
        axes, dict(grid.x) or _edges(x0, x1), (y0, y1), gap, vertical=True, named=bool(grid.x)
    )
    grid_lines(
        axes, dict(grid.y) or _edges(y0, y1), (x0, x1), gap, vertical=False, named=bool(grid.y)
    )
    axes.set(xlim=(x0 - 2 * gap, x1 + 1.6 * gap), ylim=(y0 - 2 * gap, y1 + 1.4 * gap))
    axes.text(x1 + 0.4 * gap, y0, "X→", va="center", color=GREY, fontsize=7)
    axes.text(x0, y1 + 0.4 * gap, "Y↑", ha="center", color=GREY, fontsize=7)


def _edges(low: float, high: float) -> dict[str, float]:
    return {"low": low, "high": high}


def distinct_storeys(building: Building) -> list[list[int]]:
    """The indices of the storeys, gathered by equal plans."""
    groups: dict[object, list[int]] = {}
    for index, s in enumerate(building.storeys):
        groups.setdefault((s.slab, s.columns, s.beams, s.walls, s.loads), []).append(index)
    return list(groups.values())


def plans(
    building: Building,
    floors: Sequence[FloorWeight],
    groups: Sequence[Sequence[int]],
    display: Display,
) -> Figure:
    (x0, y0, x1, y1), palette = plan_bounds(building), Palette(building)
    aspect = (y1 - y0) / (x1 - x0)
    columns = 1 if aspect < 0.45 else 3 if aspect > 1.15 and len(groups) == 3 else 2
    figure, all_axes = sheet(len(groups), aspect, columns, 3.9, legend_rows=palette.legend_rows)
    for axes, group in zip(all_axes, groups, strict=True):
        draw_plan(axes, building, floors, group, palette, display)
    palette.legend(figure, display)
    return figure


def draw_plan(
    axes: Axes,
    building: Building,
    floors: Sequence[FloorWeight],
    group: Sequence[int],
    palette: Palette,
    display: Display,
) -> None:
    storey, bounds = building.storeys[group[0]], plan_bounds(building)
    plan_base(axes, building.grid, storey, bounds)
    palette.fill(
        axes, "beams", ((b.section.name, strip(b.span, b.section.size[0])) for b in storey.beams)
    )
    visible = 0.018 * (bounds[2] - bounds[0])
    palette.fill(
        axes,
        "walls",
        ((w.section.name, strip(w.span, max(w.section.thickness, visible))) for w in storey.walls),
    )
    palette.fill(axes, "columns", ((c.section.name, footprint(c)) for c in storey.columns))
    for load in storey.loads:
        axes.plot(*zip(load.span.start, load.span.end, strict=True), "v:", color=INK, lw=0.8)
    axes.plot(*floors[group[0]].mass_centre, "+", color=RED, markersize=9, zorder=4)
    names = [building.storeys[index].name for index in group]
    in_a_run = len(group) > 2 and group[-1] - group[0] == len(group) - 1
    shown = f"{names[0]} – {names[-1]}" if in_a_run else some(names, 5)
    axes.set_title(display(msg("Storey {names}", names=shown)))


def rated_plan(building: Building, rating: Rating, display: Display) -> Figure:
    bounds, storey = plan_bounds(building), building.storeys[rating.source.index]
    figure, (axes,) = sheet(1, (bounds[3] - bounds[1]) / (bounds[2] - bounds[0]), 1, 3.9)
    axes.set_position((0.02, 0.02, 0.8, 0.96))
    plan_base(axes, building.grid, storey, bounds)
    axes.add_collection(
        PolyCollection(
            [strip(b.span, b.section.size[0]) for b in storey.beams], facecolors="#c5ccd3"
        )
    )
    axes.add_collection(
        PolyCollection([strip(w.span, 0.25) for w in storey.walls], facecolors=WALL_COLOURS[0])
    )
    rated = [(column.at, each.rating) for each in rating.columns for column in each.members]
    size = min(430, 19000 / len(rated))
    dots = axes.scatter(
        [x for (x, _), _ in rated],
        [y for (_, y), _ in rated],
        c=[value for _, value in rated],
        s=size,
        marker="s",
        cmap=colormaps["YlOrRd"].resampled(10),
        vmin=-0.05,
        vmax=0.95,
        edgecolors=INK,
        linewidths=0.6,
        zorder=3,
    )
    for place, value in rated:
        colour = "white" if value > 0.65 else INK
        axes.text(
            *place,
            f"{value:g}",
            ha="center",
            va="center",
            color=colour,
            fontsize=0.36 * size**0.5,
            zorder=4,
        )
    bar = figure.colorbar(
        dots,
        cax=figure.add_axes((0.86, 0.15, 0.02, 0.7)),
        ticks=np.arange(10) / 10,
        label=display(msg("Column rating")),
    )
    bar.ax.grid(False)
    return figure
