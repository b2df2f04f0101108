"""Spectra, mode shapes, profiles up the height, and section curves."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sismica.codes.tabulation import Spectra
from sismica.language import msg
from sismica.members.curvature import MomentCurvature
from sismica.members.interaction import InteractionDiagram
from sismica.methods.soft_storey.ductility import Backbone
from sismica.modelling.analysis import Analysis
from sismica.modelling.drifts import DRIFT_STATES, DriftCheck
from sismica.report.document import Text
from sismica.report.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    PALE,
    RED,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.units import (
    ACCELERATION,
    CURVATURE,
    FORCE,
    LENGTH,
    MOMENT,
    SIZE,
    STIFFNESS,
    TIME,
    Display,
    G,
    Kind,
    Quantity,
)

_SIDE_BY_SIDE = Margins(across=0.3, bottom=0.75)


def _spectrum_axes(axes: Axes, display: Display) -> None:
    axes.set_xlabel(axis_title(display, msg("Period"), TIME)[0])
    axes.set_ylabel(axis_title(display, "Sa", ACCELERATION)[0])
    axes.set_ylim(bottom=0)
    axes.margins(x=0)


def compared_spectra(result: Spectra, display: Display) -> Figure:
    figure, (left, right) = panels(1, 2, (WIDTH, 3.6), Margins(bottom=1.1))
    order = np.argsort(result.periods)
    periods = np.array(result.periods)[order]
    for index, each in enumerate(result.spectra):
        colour, dashes = COLOURS[index % len(COLOURS)], DASHES[index % len(DASHES)]
        name = (
            each.title
            if each.elastic
            else display(msg("{code} (already reduced)", code=each.title))
        )
        left.plot(periods, np.array(each.sa)[order] / G, color=colour, ls=dashes, label=name)
        right.plot(periods, np.array(each.design)[order] / G, color=colour, ls=dashes)
    left.set_title(display(msg("Spectrum of the code")))
    right.set_title(display(msg("Design spectrum")))
    for axes in (left, right):
        _spectrum_axes(axes, display)
    figure.legend(loc="lower center", ncols=3)
    return figure


def site_spectrum(result: Spectra, periods: Sequence[float], display: Display) -> Figure:
    """`result` holds the spectra of X and Y, and `periods` their fundamental periods."""
    figure, (axes,) = panels(1, 1, (WIDTH, 2.6), Margins(top=0.1))
    first = result.spectra[0]
    name = msg("Elastic") if first.elastic else msg("Spectrum of the code")
    axes.plot(result.periods, np.array(first.sa) / G, color=INK, label=display(name))
    for axis, (each, period) in enumerate(zip(result.spectra, periods, strict=True)):
        label = msg(
            "Design in {axis}; T = {period}", axis="XY"[axis], period=Quantity(period, TIME)
        )
        axes.plot(
            result.periods,
            np.array(each.design) / G,
            color=COLOURS[axis],
            ls=DASHES[axis],
            label=display(label),
        )
        axes.axvline(period, color=COLOURS[axis], lw=0.8, ls=":")
    _spectrum_axes(axes, display)
    axes.legend()
    return figure


def height_axes(all_axes: Sequence[Axes], analysis: Analysis, display: Display) -> list[float]:
    levels = [0.0, *analysis.building.levels]
    all_axes[0].set_ylabel(axis_title(display, msg("Height"), LENGTH)[0])
    ticks = levels[:: -ceil(len(levels) / 12)]
    all_axes[0].set(ylim=(0, 1.03 * levels[-1]), yticks=ticks)
    all_axes[0].grid(False, axis="y")
    for index, axes in enumerate(all_axes):
        # Plain lines draw several times faster than a set of ticks in each panel.
        axes.hlines(
            ticks, 0, 1, PALE, linewidth=0.8, zorder=0, transform=axes.get_yaxis_transform()
        )
        if index:
            axes.set(ylim=all_axes[0].get_ylim(), yticks=[])
    return levels


def mode_shapes(analysis: Analysis, display: Display) -> Figure:
    modes = analysis.model.modes
    count = min(6, len(modes.periods))
    figure, all_axes = panels(1, count, (WIDTH, 2.7), Margins(bottom=0.35, top=0.45, across=0.12))
    levels = height_axes(all_axes, analysis, display)
    gyration = np.sqrt(modes.masses / modes.masses[:, :1])
    for number, axes in enumerate(all_axes):
        shape = modes.shapes[number] * gyration
        shape = np.vstack([np.zeros(3), shape / np.abs(shape).max()])
        for i, name in enumerate(("X", "Y", display(msg("Rotation × radius of gyration")))):
            axes.plot(
                shape[:, i],
                levels,
                color=COLOURS[i],
                ls=DASHES[i],
                marker="os^"[i],
                ms=3,
                label=None if number else name,
            )
        axes.set(xlim=(-1.15, 1.15), xticks=[0], xticklabels=[])
        title = msg("Mode {number}", number=number + 1)
        axes.set_title(f"{display(title)}\n{modes.periods[number]:.3f} s")
    figure.legend(loc="lower center", ncols=3)
    return figure


def profile(
    axes: Axes,
    values: Sequence[float],
    levels: Sequence[float],
    size: float,
    style: int,
    label: str,
) -> None:
    steps, heights = np.repeat(values, 2) / size, np.repeat(levels, 2)[1:-1]
    axes.plot(steps, heights, color=COLOURS[style], ls=DASHES[style], label=label)


def legend_below(figure: Figure, axes: Axes, columns: int = 3) -> Figure:
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=columns)
    return figure


def finish_profile(axes: Axes, title: str) -> None:
    axes.set_xlabel(title)
    axes.set_xlim(left=0)
    axes.locator_params(axis="x", nbins=4)


def drift_profiles(
    analysis: Analysis, checks: Sequence[Sequence[DriftCheck]], display: Display
) -> Figure:
    """`checks` holds those of X and those of Y. The storeys' stiffness stands beside them."""
    figure, all_axes = panels(1, len(checks[0]) + 1, (WIDTH, 2.8), _SIDE_BY_SIDE)
    levels = height_axes(all_axes, analysis, display)
    for axes, pair in zip(all_axes, zip(*checks, strict=True), strict=False):
        for axis, check in enumerate(pair):
            profile(axes, check.drifts, levels, 1.0, axis, "XY"[axis])
        for index, limit in enumerate(dict.fromkeys(check.limit for check in pair)):
            axes.axvline(
                limit, color=INK, lw=1, ls=":", label=None if index else display(msg("Limit"))
            )
        axes.set_title(display(DRIFT_STATES[pair[0].state]))
        finish_profile(axes, display(msg("Drift")))
    title, size = axis_title(display, msg("Stiffness"), STIFFNESS)
    for axis, direction in enumerate(analysis.directions):
        profile(all_axes[-1], direction.stiffnesses, levels, size, axis, "XY"[axis])
    finish_profile(all_axes[-1], title)
    return legend_below(figure, all_axes[0])


def capacity_profiles(analysis: Analysis, display: Display) -> Figure:
    figure, all_axes = panels(1, 2, (WIDTH, 2.6), _SIDE_BY_SIDE)
    levels = height_axes(all_axes, analysis, display)
    title, size = axis_title(display, msg("Storey shear"), FORCE)
    for axes, direction in zip(all_axes, analysis.directions, strict=True):
        capacities = [np.nan if c.total is None else c.total for c in direction.capacities]
        profile(axes, capacities, levels, size, 0, display(msg("Capacity")))
        profile(axes, direction.storey_shears, levels, size, 1, display(msg("Demand")))
        axes.set_title(direction.direction.upper())
        finish_profile(axes, title)
    return legend_below(figure, all_axes[0])


def labelled(
    axes: Axes, display: Display, x: tuple[Text, Kind], y: tuple[Text, Kind]
) -> tuple[float, float]:
    (x_title, x_size), (y_title, y_size) = axis_title(display, *x), axis_title(display, *y)
    axes.set(xlabel=x_title, ylabel=y_title)
    axes.locator_params(axis="x", nbins=4)
    return x_size, y_size


def interaction(
    diagram: InteractionDiagram, points: Sequence[tuple[float, float]], display: Display
) -> Figure:
    """`points` are the moment and the axial load of each type of column."""
    figure, (axes,) = panels(1, 1, (4.2, 2.5), Margins(top=0.1))
    moment, force = labelled(axes, display, (msg("Moment"), MOMENT), (msg("Axial load"), FORCE))
    axes.plot(diagram.moment / moment, diagram.axial / force, color=BLUE)
    axes.plot(*(np.array(points) / (moment, force)).T, "o", color=RED)
    axes.axhline(0, color=GREY, lw=0.7)
    axes.set_xlim(left=0)
    return figure


def column_curves(curve: MomentCurvature, backbone: Backbone, display: Display) -> Figure:
    figure, (left, right) = panels(1, 2, (WIDTH, 2.8), Margins(top=0.1, bottom=0.95))
    curvature, moment = labelled(
        left, display, (msg("Curvature"), CURVATURE), (msg("Moment"), MOMENT)
    )
    left.plot(curve.curvature / curvature, curve.moment / moment, color=BLUE)
    for point, marker, colour in zip(
        (curve.first_yield, curve.ultimate), "os", COLOURS[1:], strict=False
    ):
        left.plot(point.curvature / curvature, point.moment / moment, marker, color=colour, ms=5)

    length, force = labelled(right, display, (msg("Displacement"), SIZE), (msg("Shear"), FORCE))
    top, end = backbone.force / force, backbone.capacity / length
    knee = min(backbone.yielding / length, end)
    reached = top * knee * length / backbone.yielding
    right.plot([0, knee, end, end], [0, reached, reached, 0], color=BLUE)
    limits = (
        (backbone.yielding, "o", msg("At yield")),
        (backbone.crushing, "s", msg("At crushing")),
        (backbone.shear_failure, "v", msg("At shear failure")),
        (backbone.axial_failure, "x", msg("At axial failure")),
        (backbone.bar_buckling, "D", msg("At bar buckling")),
    )
    for (place, marker, name), colour in zip(limits, COLOURS[1:], strict=False):
        right.plot(place / length, top, marker, color=colour, ms=5, label=display(name))
    for axes in (left, right):
        axes.set(xlim=(0, None), ylim=(0, None))
    return legend_below(figure, right)
