"""The gaps, the responses and the parametric study of a pair of buildings."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from sismica.language import msg
from sismica.methods.pounding.results import Curves, Pounding, RecordRun, Series
from sismica.methods.pounding.separation import Separation
from sismica.report.figures.charts import stepped
from sismica.report.figures.pair import by_building
from sismica.report.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    RED,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.report.pounding_words import APART, GAP, PUBLISHED_RULES, RULES, TOGETHER, base_name
from sismica.units import FORCE, LENGTH, SIZE, TIME, Display

_MARKERS = "os^Dv"
_RATIO = msg("Period of the neighbour over that of the building")


def gap_bars(found: Separation, display: Display) -> Figure:
    rows = [
        (display(name), getattr(found.rules, key), BLUE if key == "design" else "#9cc3de")
        for key, name in RULES.items()
    ]
    rows += (
        (
            display(msg("Code of {edition}", edition=each.edition)),
            each.gap,
            RED if each.edition == found.edition else "#efb98f",
        )
        for each in found.setbacks
        if each.gap is not None
    )
    figure, (axes,) = panels(
        1, 1, (WIDTH, 0.8 + 0.2 * len(rows)), Margins(left=1.5, right=0.5, top=0.25)
    )
    title, size = axis_title(display, GAP, SIZE)
    bars = axes.barh(
        [name for name, _, _ in rows],
        [gap / size for _, gap, _ in rows],
        color=[colour for *_, colour in rows],
        zorder=2,
    )
    axes.bar_label(bars, fmt="%.1f", padding=3)
    if found.gap is not None:
        axes.axvline(found.gap / size, color=INK, ls="--", lw=1.2, zorder=3)
        axes.annotate(
            display(msg("Present gap")),
            (found.gap / size, 1.01),
            xycoords=("data", "axes fraction"),
        )
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.set_xlabel(title)
    return figure


def histories(result: Pounding, run: RecordRun, display: Display) -> Figure:
    """Of a run that kept its curves."""
    meeting, shown = result.meeting, [(APART, run.apart.curves, GREY)]
    shown += [(TOGETHER, run.together.curves, INK)] if run.together else []
    figure, (top, bottom) = panels(2, 1, (WIDTH, 3.9), Margins(down=0.3, top=0.3))
    (title, size), (force_title, force_size) = (
        axis_title(display, msg("Approach"), SIZE),
        axis_title(display, msg("Contact force"), FORCE),
    )
    for name, curves, colour in shown:
        assert curves is not None
        times, closing = curves.dt * np.arange(len(curves.forces)), np.zeros(len(curves.forces))
        for facade, own in zip(
            meeting.facades, by_building(result, curves.displacements), strict=True
        ):
            levels = [0, *facade.building.levels]
            weights = [np.interp(meeting.height, levels, unit) for unit in np.eye(len(levels))[1:]]
            closing += facade.towards * (own @ weights + run.tilted * facade.tilt * meeting.height)
        top.plot(times, closing / size, color=colour, lw=0.7, label=display(name))
    assert curves is not None
    strongest = curves.forces.max(axis=1)
    bottom.vlines(times[strongest > 0], 0, strongest[strongest > 0] / force_size, color=RED, lw=0.9)
    if result.gap is not None:
        top.axhline(result.gap / size, color=RED, ls="--", lw=0.9, label=display(GAP))
    top.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.98))
    top.margins(x=0)
    top.set_ylabel(title)
    bottom.set(
        xlim=top.get_xlim(), xlabel=axis_title(display, msg("Time"), TIME)[0], ylabel=force_title
    )
    bottom.set_ylim(bottom=0)
    return figure


def drift_profiles(result: Pounding, display: Display) -> Figure:
    """The envelope of all the runs."""
    figure, all_axes = panels(1, 2, (WIDTH, 2.9), Margins(bottom=0.75))
    for index, (axes, building) in enumerate(zip(all_axes, result.meeting.buildings, strict=True)):
        for name, responses, colour, dashes in (
            (APART, [run.apart for run in result.runs], GREY, "--"),
            (TOGETHER, [run.together for run in result.runs if run.together], COLOURS[index], "-"),
        ):
            if responses:
                drifts = np.max([each.buildings[index].drifts for each in responses], axis=0)
                axes.plot(
                    *stepped(drifts, building.levels),
                    color=colour,
                    ls=dashes,
                    label=display(name),
                )
        axes.set(
            title=building.name,
            xlabel=display(msg("Drift")),
            ylabel=axis_title(display, msg("Height"), LENGTH)[0],
        )
        axes.set_xlim(left=0)
        axes.set_ylim(0, 1.03 * max(each.height for each in result.meeting.buildings))
        axes.locator_params("x", nbins=5)
        axes.legend(ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.2))
    return figure


def storey_loops(result: Pounding, run: RecordRun, display: Display) -> Figure:
    """Of the storey of each building that drifts most."""
    figure, all_axes = panels(2, 2, (WIDTH, 4.6), Margins(down=0.55, bottom=0.75))
    for index, (building, frame) in enumerate(
        zip(result.meeting.buildings, result.frames, strict=True)
    ):
        storey = int(np.argmax((run.together or run.apart).buildings[index].drifts))
        loop, history = all_axes[index], all_axes[2 + index]
        for name, response, colour in (
            (APART, run.apart, GREY),
            (TOGETHER, run.together, COLOURS[index]),
        ):
            curves: Curves | None = response.curves if response else None
            if curves and curves.shears is not None:
                drifts, shears = (
                    by_building(result, each)[index][:, storey]
                    for each in (curves.drifts, curves.shears)
                )
                loop.plot(drifts, shears / frame.weight, color=colour, lw=0.7)
                history.plot(
                    curves.dt * np.arange(len(drifts)),
                    drifts,
                    color=colour,
                    lw=0.7,
                    label=display(name),
                )
        title = msg(
            "storey {storey} of {name}", storey=building.storeys[storey].name, name=building.name
        )
        loop.set(title=display(title), xlabel=display(msg("Drift")), ylabel="V/W")
        loop.locator_params("x", nbins=5)
        history.set(xlabel=axis_title(display, msg("Time"), TIME)[0], ylabel=display(msg("Drift")))
        history.legend(ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.27))
    return figure


def _by_base(series: Sequence[Series]) -> dict[str, list[Series]]:
    return {
        base: [each for each in series if each.base == base]
        for base in dict.fromkeys(each.base for each in series)
    }


def _ratio_axis(axes: Axes, display: Display) -> None:
    axes.axvline(1, color=GREY, lw=0.8)
    axes.set_xlabel(display(_RATIO))


def required_gaps(series: Sequence[Series], display: Display) -> Figure:
    """Under one record."""
    figure, (axes,) = panels(1, 1, (WIDTH, 2.8), Margins(top=0.1))
    title, size = axis_title(display, msg("Required gap"), SIZE)
    for number, (base, own) in enumerate(_by_base(series).items()):
        style = {
            "color": COLOURS[number % 7],
            "marker": _MARKERS[number % 5],
            "ls": DASHES[number % 4],
            "mfc": "none",
            "lw": 0.8,
        }
        for index in (0, 1):  # one line for each building that changes
            points = sorted(
                (each.period_ratio, each.required_gap / size)
                for each in own
                if each.factors[1 - index] == 1
            )
            axes.plot(
                *np.reshape(points, (-1, 2)).T, label=None if index else display(base_name(base))
            )[0].update(style)
    _ratio_axis(axes, display)
    axes.set(ylabel=title, ylim=(0, None))
    axes.legend()
    return figure


def rule_ratios(series: Sequence[Series], display: Display) -> Figure:
    figure, all_axes = panels(2, 2, (WIDTH, 4.4), Margins(down=0.45, across=0.6, bottom=0.8))
    for axes, key in zip(all_axes, PUBLISHED_RULES, strict=True):
        for number, (base, own) in enumerate(_by_base(series).items()):
            points = [
                (each.period_ratio, getattr(each.rules, key) / each.required_gap)
                for each in own
                if each.required_gap
            ]
            axes.plot(
                *np.reshape(points, (-1, 2)).T,
                _MARKERS[number % 5],
                color=COLOURS[number % 7],
                mfc="none",
                ms=3.5,
                label=display(base_name(base)),
            )
        axes.axhspan(0, 1, color=RED, alpha=0.08, lw=0)
        axes.axhline(1, color=INK, lw=0.8)
        axes.set(title=display(RULES[key]), ylim=(0, 4))
    for axes in all_axes[2:]:
        _ratio_axis(axes, display)
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="lower center", ncols=4)
    return figure


def sweeps(series: Sequence[Series], display: Display) -> Figure:
    """Under one record and on one base."""
    figure, (left, right) = panels(1, 2, (WIDTH, 2.8), Margins(top=0.1, right=0.95))
    (gap_title, size), (force_title, force_size) = (
        axis_title(display, GAP, SIZE),
        axis_title(display, msg("Peak force"), FORCE),
    )
    ratios = [each.period_ratio for each in series]
    colours = ScalarMappable(Normalize(min(ratios), max(ratios) + 1e-9), "viridis")
    for each in series:
        gaps, colour = (
            [run.gap / size for run in each.runs],
            colours.to_rgba(np.array([each.period_ratio]))[0],
        )
        left.plot(
            gaps, [run.force / force_size for run in each.runs], ".-", color=colour, lw=0.7, ms=2.5
        )
        right.plot(gaps, [run.impacts for run in each.runs], ".-", color=colour, lw=0.7, ms=2.5)
    left.set(xlabel=gap_title, ylabel=force_title, xlim=(0, None), ylim=(0, None))
    right.set(xlabel=gap_title, ylabel=display(msg("Impacts")), xlim=(0, None), ylim=(0, None))
    figure.colorbar(
        colours,
        cax=figure.add_axes((0.89, 0.18, 0.015, 0.78)),
        label=display(msg("Ratio of the periods")),
    ).ax.grid(False)
    return figure
