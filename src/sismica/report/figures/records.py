"""Time histories and response spectra of a record."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sismica.arrays import Floats, Indices
from sismica.language import msg
from sismica.motion.integration import arias_history, integrate, strong_phase
from sismica.motion.record import Channel, Record
from sismica.motion.results import RecordMeasures
from sismica.report.document import Text
from sismica.report.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    INK,
    PALE,
    WIDTH,
    Margins,
    axis_title,
    panels,
)
from sismica.report.record_findings import elastic_title
from sismica.units import ACCELERATION, RATIO, SIZE, TIME, VELOCITY, Display, Kind, Quantity

_COLUMNS = 1000  # of a drawn history: about one for each dot across the page
_STRIP, _GAP = 0.95, 0.15  # inches


def extremes(values: Floats) -> Indices:
    """The samples to draw: the lowest and highest of each stretch, so that no peak is lost."""
    width = len(values) // _COLUMNS + 1
    stretches = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    starts = np.arange(len(stretches)) * width
    ends = np.array([0, len(values) - 1])
    return np.unique(np.r_[ends, starts + stretches.argmin(1), starts + stretches.argmax(1)])


def _strips(all_axes: Sequence[Axes], record: Record, display: Display) -> None:
    for axes in all_axes:
        axes.set_xlim(0, record.duration)
        axes.locator_params(axis="y", nbins=4)
        axes.tick_params(labelbottom=axes is all_axes[-1])
    all_axes[-1].set_xlabel(axis_title(display, msg("Time"), TIME)[0])


def _history(
    axes: Axes, record: Record, values: Floats, axis: tuple[str, float], colour: str
) -> None:
    (title, size), drawn = axis, extremes(values)
    axes.plot(drawn * record.dt, values[drawn] / size, color=colour, lw=0.6)
    axes.set_ylabel(title)


def histories(record: Record, channel: Channel, display: Display) -> Figure:
    figure, all_axes = panels(3, 1, (WIDTH, 3.7), Margins(left=0.8, top=0.1, down=_GAP))
    ground = channel.accelerations
    phase = strong_phase(arias_history(ground, record.dt), record.dt)
    for axes, values, symbol, kind in zip(
        all_axes,
        (ground, *integrate(ground, record.dt)),
        "avd",
        (ACCELERATION, VELOCITY, SIZE),
        strict=True,
    ):
        axes.axvspan(*phase, color=PALE, zorder=0)
        _history(axes, record, values, axis_title(display, symbol, kind), BLUE)
    _strips(all_axes, record, display)
    return figure


def _line(axes: Axes, x: Floats, y: Floats, style: int, label: str) -> None:
    colour, dashes = COLOURS[style % len(COLOURS)], DASHES[style % len(DASHES)]
    axes.plot(x, y, color=colour, ls=dashes, marker="o" * (len(x) < 15), label=label)


def arias(record: Record, display: Display) -> Figure:
    figure, (axes,) = panels(1, 1, (WIDTH, 2.2), Margins(left=0.8, top=0.1))
    title, size = axis_title(display, "Arias", VELOCITY)
    for style, channel in enumerate(record.channels):
        intensity = arias_history(channel.accelerations, record.dt)
        drawn = extremes(intensity)
        _line(axes, record.times[drawn], intensity[drawn] / size, style, channel.name)
    axes.set(ylabel=title, ylim=(0, None))
    axes.legend(loc="lower right")
    _strips([axes], record, display)
    return figure


def _spectra(
    axes: Axes,
    result: RecordMeasures,
    curves: Sequence[tuple[str, Sequence[float]]],
    ordinate: tuple[Text, Kind],
    display: Display,
    target: Sequence[float] | None = None,
) -> None:
    order = np.argsort(result.periods)
    periods = np.array(result.periods)[order]
    title, size = axis_title(display, *ordinate)
    for style, (label, values) in enumerate(curves):
        _line(axes, periods, np.array(values)[order] / size, style, label)
    if target:
        label = display(msg("Target"))
        axes.plot(periods, np.array(target)[order] / size, color=INK, lw=0.8, label=label)
    axes.set(xlabel=axis_title(display, msg("Period"), TIME)[0], ylabel=title, ylim=(0, None))
    axes.set_xlim(left=0)
    axes.legend()


def _elastic(pair: Sequence[Axes], result: RecordMeasures, display: Display) -> None:
    sa = [(channel.name, channel.sa) for channel in result.channels]
    sd = [(channel.name, channel.sd) for channel in result.channels]
    target = result.fit.sa if result.fit else None
    _spectra(pair[0], result, sa, ("Sa", ACCELERATION), display, target)
    _spectra(pair[1], result, sd, ("Sd", SIZE), display)


def elastic(result: RecordMeasures, display: Display) -> Figure:
    figure, pair = panels(1, 2, (WIDTH, 2.7), Margins(top=0.1))
    _elastic(pair, result, display)
    return figure


def _bilinear(pair: Sequence[Axes], result: RecordMeasures, index: int, display: Display) -> None:
    channel, free = result.channels[index], list(pair)
    if channel.constant_ductility:
        curves = [(display(msg("Elastic")), channel.sa)]
        curves += ((f"μ = {s.ductility:g}", s.strength) for s in channel.constant_ductility)
        _spectra(free.pop(0), result, curves, (f"{channel.name}: Ry", ACCELERATION), display)
    if channel.constant_strength:
        curves = [
            (f"Ry = {display(Quantity(s.strength, ACCELERATION))}", s.ductility)
            for s in channel.constant_strength
        ]
        axes = free.pop(0)
        _spectra(axes, result, curves, (f"{channel.name}: μ", RATIO), display)
        # The demand grows without bound as the period falls.
        axes.set_ylim(top=min(axes.get_ylim()[1], 20))


def _bilinear_panels(result: RecordMeasures) -> int:
    first = result.channels[0]
    return bool(first.constant_ductility) + bool(first.constant_strength)


def bilinear(result: RecordMeasures, index: int, display: Display) -> Figure:
    figure, row = panels(1, _bilinear_panels(result), (WIDTH, 2.7), Margins(top=0.1))
    _bilinear(row, result, index, display)
    return figure


def overview(result: RecordMeasures, display: Display) -> Figure:
    """Every channel's acceleration, to one scale, above the spectra."""
    record, count, across = result.record, len(result.channels), _bilinear_panels(result)
    row = 2.8
    below = row * count * bool(across)
    size = (WIDTH, count * (_STRIP + _GAP) + 0.95 + row + below)
    margins = Margins(left=0.8, bottom=below + row + 0.6, top=0.4, down=_GAP)
    figure, strips = panels(count, 1, size, margins)
    limit = 1.05 * max(channel.peak for channel in record.channels) or 1.0
    for style, (axes, channel) in enumerate(zip(strips, record.channels, strict=True)):
        title, unit = axis_title(display, channel.name, ACCELERATION)
        _history(axes, record, channel.accelerations, (title, unit), COLOURS[style % len(COLOURS)])
        axes.set_ylim(-limit / unit, limit / unit)
    _strips(strips, record, display)
    label = f"{display(msg('Synthetic record'))}: " if result.synthetic else ""
    strips[0].set_title(label + result.name)

    def add_row(columns: int, bottom: float) -> list[Axes]:
        margins = Margins(left=0.8, bottom=bottom + 0.5, top=size[1] - bottom - row + 0.2)
        return panels(1, columns, size, margins, figure)[1]

    pair = add_row(2, below)
    _elastic(pair, result, display)
    pair[0].set_title(display(elastic_title(result)), loc="left")
    for index in range(count if across else 0):
        _bilinear(add_row(across, below - row * (index + 1)), result, index, display)
    return figure
