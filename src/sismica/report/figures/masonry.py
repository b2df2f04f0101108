"""A masonry house: its walls by demand over capacity, and their shears by two methods."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import product
from math import atan2, degrees

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sismica.building.geometry import Segment
from sismica.language import msg
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.masonry.walls import WallResult
from sismica.report.figures.drafting import plan_bounds, sheet, strip
from sismica.report.figures.plans import footprint, plan_base
from sismica.report.figures.style import (
    BLUE,
    DASHES,
    GREY,
    INK,
    RED,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.report.masonry_findings import wall_labels
from sismica.units import FORCE, Display

_LIMITS = (0.5, 0.8, 1.0, 1.5)
# Blues pass and oranges fail; the failing ones are hatched too, for a monochrome printer.
_FILLS = ("#d4e6f4", "#8fc1e3", "#3d8bc2", "#f5a962", "#c8481a")
_MOST_LABELS = 80
_LABEL_SIZE = 6.5  # points
_CENTRES = {
    "mass_centre": ("+", 10, INK, msg("Centre of mass")),
    "shear_centre": ("o", 6, "#007a5a", msg("Centre of shear")),
    "torsion_centre": ("x", 8, "#8e3b8a", msg("Centre of torsion")),
}


def _usage(wall: WallResult) -> float | None:
    """None if the wall has no verdict in shear, since its ratio would look like a pass."""
    if wall.shear is None:
        return None
    axial = wall.axial if wall.axial and wall.axial.outcome != "data-needed" else None
    usage = max(wall.shear.demand_over_capacity, axial.demand_over_capacity if axial else 0)
    fails = "fails" in (wall.shear.outcome, axial and axial.outcome)
    return usage if wall.shear.passes or fails else None


def _style(band: int | None) -> dict[str, object]:
    return {
        "facecolor": "white" if band is None else _FILLS[band],
        "edgecolor": INK,
        "linewidth": 0.4,
        "hatch": "//////" if band is not None and band > 2 else None,
    }


def plans_in_a_row(result: MasonryEvaluation) -> int:
    """A wide or crowded plan takes the page's whole width."""
    x0, y0, x1, y1 = plan_bounds(result.building)
    crowded = max(len(level.walls) for level in result.house.levels) > 16
    return 1 if crowded or y1 - y0 < 0.6 * (x1 - x0) else 2


def rated_plans(result: MasonryEvaluation, indices: Sequence[int], display: Display) -> Figure:
    building = result.building
    x0, y0, x1, y1 = bounds = plan_bounds(building)
    aspect, size = (y1 - y0) / (x1 - x0), max(x1 - x0, y1 - y0)
    figure, all_axes = sheet(len(indices), aspect, plans_in_a_row(result), 6.5, legend_rows=2)
    labels = wall_labels(result)
    for axes, index in zip(all_axes, indices, strict=True):
        storey, found = building.storeys[index], result.storeys[index]
        plan_base(axes, building.grid, storey, bounds)
        walls = [wall for wall in result.walls if wall.storey == storey.name]
        least = size * (0.02 if len(walls) <= _MOST_LABELS else 0.006)
        shapes = [strip(Segment(w.start, w.end), max(w.thickness, least)) for w in walls]
        bands = [
            None if (usage := _usage(w)) is None else bisect_left(_LIMITS, usage) for w in walls
        ]
        for band in sorted(set(bands), key=lambda each: each or 0):
            drawn = PolyCollection(
                [s for s, own in zip(shapes, bands, strict=True) if own == band], zorder=2
            )
            drawn.update(_style(band))
            axes.add_collection(drawn)
        axes.add_collection(
            PolyCollection([footprint(c) for c in storey.columns], facecolors=GREY, zorder=3)
        )
        taken = [shapely.Polygon(shape) for shape in shapes]
        taken += (shapely.Point(text.get_position()).buffer(0.03 * size) for text in axes.texts)
        for name, (marker, points, colour, _) in _CENTRES.items():
            axes.plot(
                *getattr(found, name),
                marker,
                ms=points,
                color=colour,
                mfc="none",
                mew=1.4,
                zorder=5,
            )
            taken.append(shapely.Point(getattr(found, name)).buffer(0.025 * size))
        if len(walls) <= _MOST_LABELS:
            _label_walls(axes, [(wall, labels[wall]) for wall in walls], taken, least)
        axes.set_title(display(msg("Storey {names}", names=storey.name)))

    names = [f"≤ {limit:g}" for limit in _LIMITS] + [f"> {_LIMITS[-1]:g}"]
    handles: list[Patch | Line2D] = []
    for band in range(len(names)):
        handles.append(Patch())
        handles[-1].update(_style(band))
    figure.legend(
        handles,
        [f"D/C {name}" for name in names],
        loc="lower center",
        ncols=5,
        bbox_to_anchor=(0.5, 0.2 / figure.get_figheight()),
    )
    marks = [
        Line2D([], [], ls="", marker=m, ms=s, color=c, mfc="none", mew=1.4)
        for m, s, c, _ in _CENTRES.values()
    ]
    figure.legend(
        marks,
        [display(each[3]) for each in _CENTRES.values()],
        loc="lower center",
        ncols=3,
        borderaxespad=0,
    )
    return figure


def _label_walls(
    axes: Axes, walls: Sequence[tuple[WallResult, str]], taken: list[shapely.Polygon], least: float
) -> None:
    """Each label takes the place beside its wall that covers the least."""
    axes.apply_aspect()
    (left, _), (right, _) = axes.transData.transform([(0, 0), (1, 0)])
    height = 1.25 * _LABEL_SIZE * axes.figure.dpi / 72 / (right - left)
    for wall, name in sorted(walls, key=lambda pair: pair[0].length):
        span, usage = Segment(wall.start, wall.end), _usage(wall)
        text = name if usage is None else f"{name}: {usage:.2f}"
        way = np.array(span.direction)
        half, off = (
            0.25 * height * len(text) * way,
            (max(wall.thickness, least) + 1.2 * height) / 2 * np.array([-way[1], way[0]]),
        )
        centres = [
            span.at(share) + side * off
            for share, side in product((0.5, 0.3, 0.7, 0.15, 0.85, -0.1, 1.1), (1, -1))
        ]
        boxes = [
            shapely.Polygon(strip(Segment(tuple(c - half), tuple(c + half)), height))
            for c in centres
        ]
        best = int(
            np.argmin(
                [
                    round(float(shapely.area(shapely.intersection(box, taken)).sum()), 4)
                    for box in boxes
                ]
            )
        )
        taken.append(boxes[best])
        fails = (usage or 0) > 1
        axes.text(
            float(centres[best][0]),
            float(centres[best][1]),
            text,
            rotation=(degrees(atan2(way[1], way[0])) + 89) % 180 - 89,
            ha="center",
            va="center",
            fontsize=_LABEL_SIZE,
            fontweight="bold" if fails else "normal",
            color="#a3300c" if fails else INK,
            zorder=4,
        )


def shears_compared(result: MasonryEvaluation, display: Display) -> Figure:
    figure, (axes,) = panels(1, 1, (WIDTH, 3.2), Margins(left=2.0, right=2.0, top=0.1))
    title, size = axis_title(display, msg("Static method"), FORCE)
    for axis, colour, marker in (("x", BLUE, "o"), ("y", RED, "s")):
        pairs = [
            (w.shear.demand / size, w.simplified_shear / size)
            for w in result.walls
            if w.shear and w.direction == axis
        ]
        label = display(msg("Walls along {axis}", axis=axis.upper()))
        axes.plot(*np.reshape(pairs, (-1, 2)).T, marker, color=colour, mfc="none", label=label)
    most = max(axes.get_xlim()[1], axes.get_ylim()[1])
    axes.plot((0, most), (0, most), color=GREY, lw=0.8, ls=DASHES[1])
    axes.set(
        xlim=(0, most),
        ylim=(0, most),
        xlabel=title,
        ylabel=axis_title(display, msg("Simplified method"), FORCE)[0],
    )
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
