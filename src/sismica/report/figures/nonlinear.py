"""Capacity curves, histories, loops and maps of hinges."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sismica.language import msg
from sismica.modelling.analysis import Analysis
from sismica.report import nonlinear_findings
from sismica.report.figures.drafting import sheet
from sismica.report.figures.plots import (
    finish_profile,
    height_axes,
    labelled,
    legend_below,
    profile,
)
from sismica.report.figures.records import extremes
from sismica.report.figures.style import (
    COLOURS,
    DASHES,
    GREY,
    INK,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.units import ACCELERATION, FORCE, RATIO, SIZE, TIME, Display

if TYPE_CHECKING:  # it loads Numba
    from sismica.modelling.response import Curves, HingeState, History, Pushover

_MOST_LOOP_POINTS = 4000
_STATES = ((msg("Yielded"), COLOURS[4]), (msg("Failed"), "#a4133c"))
_MARKERS = {"start": "o", "end": "o", "shear": "s", "axial": "D"}
_ALONG = {"start": 0.14, "end": 0.86, "shear": 0.5, "axial": 0.5}


def capacity_curves(analysis: Analysis, runs: Sequence["Pushover"], display: Display) -> Figure:
    figure, (curves, drifts) = panels(1, 2, (WIDTH, 3.2), Margins(top=0.1, bottom=0.8))
    length, force = labelled(
        curves, display, (msg("Roof displacement"), SIZE), (msg("Base shear"), FORCE)
    )
    levels = height_axes([drifts], analysis, display)
    for run in runs:
        axis, name = "xy".index(run.direction), run.name
        x, y = run.roof_displacements / length, run.base_shears / force
        end = run.limit.step + 1 if run.limit else len(x)
        curves.plot(x[:end], y[:end], color=COLOURS[axis], ls=DASHES[axis], label=name)
        curves.plot(x[end - 1 :], y[end - 1 :], color=COLOURS[axis], ls=DASHES[axis], lw=0.6)
        for point, marker in ((run.first_yield, "o"), (run.limit, "X")):
            if point:
                curves.plot(x[point.step], y[point.step], marker, color=INK, ms=5)
        profile(drifts, run.drifts, levels, 1.0, axis, name)
    for event, marker in ((nonlinear_findings.LIMITS["yield"], "o"), (msg("Limit"), "X")):
        curves.plot([], [], marker, color=INK, ms=5, label=display(event))
    # Past a few times the limit the curve says little, and would squeeze the rest.
    reach = max(run.limit.roof_displacement if run.limit else np.inf for run in runs) or np.inf
    curves.set(xlim=(0, min(curves.get_xlim()[1], 4 * reach / length)), ylim=(0, None))
    finish_profile(drifts, display(msg("Drift at the limit")))
    return legend_below(figure, curves, 4)


def _driven(run: "History") -> list[int]:
    return [axis for axis, peaks in enumerate((run.x, run.y)) if peaks.channel]


def worst_storey(run: "History") -> int:
    return int(np.maximum(run.x.drifts, run.y.drifts).argmax())


def histories(run: "History", curves: "Curves", display: Display) -> Figure:
    figure, strips = panels(3, 1, (WIDTH, 3.9), Margins(left=0.85, top=0.1, bottom=0.7, down=0.15))
    series = (
        (curves.ground, msg("Ground"), ACCELERATION),
        (curves.roof, msg("Roof"), SIZE),
        (curves.drifts[:, worst_storey(run)], msg("Drift"), RATIO),
    )
    for axes, (values, name, kind) in zip(strips, series, strict=True):
        title, size = axis_title(display, name, kind)
        for axis in _driven(run):
            drawn = extremes(values[:, axis])
            axes.plot(
                drawn * curves.dt,
                values[drawn, axis] / size,
                color=COLOURS[axis],
                lw=0.7,
                label="XY"[axis],
            )
        if run.outcome != "finished":
            ending = display(nonlinear_findings.ENDINGS[run.outcome])
            axes.axvline(run.time, color=INK, lw=1, ls=":", label=ending)
        axes.set(ylabel=title, xlim=(0, 1.01 * run.time or 1))
        axes.locator_params(axis="y", nbins=4)
        axes.tick_params(labelbottom=axes is strips[-1])
    strips[-1].set_xlabel(axis_title(display, msg("Time"), TIME)[0])
    return legend_below(figure, strips[0])


def loops(analysis: Analysis, run: "History", curves: "Curves", display: Display) -> Figure:
    """The storey that drifts most, beside the peak drift of every storey."""
    driven, storey = _driven(run), worst_storey(run)
    figure, (*all_axes, peaks) = panels(1, len(driven) + 1, (WIDTH, 2.6), Margins(across=0.7))
    every = slice(None, None, len(curves.drifts) // _MOST_LOOP_POINTS + 1)
    for axes, axis in zip(all_axes, driven, strict=True):
        _, force = labelled(axes, display, (msg("Drift"), RATIO), (msg("Storey shear"), FORCE))
        x, y = curves.drifts[every, storey, axis], curves.shears[every, storey, axis] / force
        axes.plot(x, y, color=COLOURS[axis], lw=0.6)
        axes.locator_params(axis="x", nbins=3)
        axes.set_title("XY"[axis])
    levels = height_axes([peaks], analysis, display)
    for axis, own in enumerate((run.x, run.y)):
        profile(peaks, own.drifts, levels, 1.0, axis, "XY"[axis])
    finish_profile(peaks, display(msg("Largest drift")))
    peaks.locator_params(axis="x", nbins=3)
    peaks.legend()
    return figure


def hinge_map(
    analysis: Analysis, views: Sequence[tuple[int, Sequence["HingeState"]]], display: Display
) -> Figure:
    """Each view runs along an axis and looks through every frame, the worst state in front."""
    model = analysis.model.frame.model
    positions = np.array([joint.position for joint in model.joints])
    ends = positions[[(bar.start, bar.end) for bar in model.bars]]
    extent = np.array([positions.min(axis=0), positions.max(axis=0)])
    size = extent[1] - extent[0]
    aspect = size[2] / max(*size[:2], 1) + 0.1
    figure, all_axes = sheet(len(views), aspect, 2, 3.3, legend_rows=1)
    for axes, (axis, hinges) in zip(all_axes, views, strict=True):
        seen = ends[..., [axis, 2]]
        lines = np.unique(seen.round(2), axis=0)
        axes.add_collection(LineCollection(list(lines), colors=GREY, linewidths=0.6))
        low, high = extent[:, axis]
        axes.hlines([0, *analysis.building.levels], low, high, colors=GREY, linewidths=0.3)
        # What lies across the view works in the other direction.
        own = [each for each in hinges if _acts_along(analysis, each) == axis]
        _mark(axes, own, seen.tolist(), min(5.0, 60 / len(analysis.floors)))
        axes.autoscale()
        axes.set_title("XY"[axis])
    kinds = (("o", msg("Bending")), ("s", msg("Shear")), ("D", msg("Infill")))
    handles = [Line2D([], [], color=colour, lw=5, label=display(name)) for name, colour in _STATES]
    handles += (
        Line2D([], [], color=INK, marker=marker, mfc="none", ls="", label=display(name))
        for marker, name in kinds
    )
    figure.legend(handles=handles, loc="lower center", ncols=5)
    return figure


def _acts_along(analysis: Analysis, hinge: "HingeState") -> int:
    along, *across = analysis.model.lateral.assembly.bars.axes[hinge.place.bar]
    upright = abs(along[2]) > 0.999
    return int(np.abs((across[hinge.place.plane] if upright else along)[:2]).argmax())


def _mark(
    axes: Axes, hinges: Sequence["HingeState"], ends: list[list[list[float]]], size: float
) -> None:
    groups: dict[tuple[bool, str], set[tuple[float, ...]]] = {}
    for hinge in hinges:
        share = _ALONG[hinge.where]
        point = tuple(
            round(a + share * (b - a), 2) for a, b in zip(*ends[hinge.place.bar], strict=True)
        )
        groups.setdefault((hinge.usage > 1, _MARKERS[hinge.where]), set()).add(point)
    for (failed, marker), points in sorted(groups.items()):
        x, y = np.array(sorted(points)).T
        axes.plot(x, y, marker, color=_STATES[failed][1], ms=size + failed, mec="white", mew=0.4)
