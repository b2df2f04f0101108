"""Two neighbours in elevation: at rest with their contacts, and in motion."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sismica.arrays import Floats
from sismica.language import msg
from sismica.methods.pounding.meeting import Facade
from sismica.methods.pounding.results import Curves, Pounding, RecordRun
from sismica.report.document import Animation
from sismica.report.figures.drafting import blank
from sismica.report.figures.style import COLOURS, GREY, INK, WIDTH, Margins, panels
from sismica.report.pounding_words import run_name
from sismica.units import FORCE, SIZE, TIME, Display, Quantity, format_number

_FRAME, _WINDOW = 0.06, 12.0  # seconds
_STRUCK = "#f0b400"


@dataclass(frozen=True, slots=True, eq=False)
class _Sketch:
    """A building's lines, with its facade at zero. Each point is an X and the index of a level."""

    lines: list[Floats]
    levels: Floats
    towards: int

    @classmethod
    def of(cls, facade: Facade) -> "_Sketch":
        building, lines = facade.building, []
        origin = facade.towards * facade.front
        for index, storey in enumerate(building.storeys):
            x0, _, x1, _ = storey.slab.outline.bounds
            standing = {round(column.at[0], 2) for column in storey.columns}
            standing |= {
                round(x, 2) for w in storey.walls_that_are("bearing") for x, _ in w.span.ends
            }
            ordered = sorted(standing)
            shown = ordered if len(ordered) <= 12 else [ordered[0], ordered[-1]]
            front = facade.fronts[index] if index < len(facade.fronts) else None
            edges = [x0, x1] if front is None else [x0, x1, facade.towards * front]
            lines.append([(min(edges), index + 1), (max(edges), index + 1)])
            lines += ([(x, index), (x, index + 1)] for x in shown)
        return cls(
            [np.subtract(line, (origin, 0)) for line in lines],
            np.array([0, *building.levels]),
            facade.towards,
        )

    def placed(self, gap: float, moved: Floats) -> list[Floats]:
        """(frames, points, 2) lines, for (frames, levels) displacements."""
        placed = []
        for line in self.lines:
            level = line[:, 1].astype(int)
            x = line[:, 0] - self.towards * gap / 2 + moved[:, level]
            placed.append(np.stack([x, np.broadcast_to(self.levels[level], x.shape)], axis=-1))
        return placed


def elevation(result: Pounding, run: RecordRun | None, display: Display) -> Figure:
    sketches = [_Sketch.of(facade) for facade in result.meeting.facades]
    widths = [float(np.ptp(np.concatenate(sketch.lines)[:, 0])) for sketch in sketches]
    gap, tallest = 0.2 * sum(widths), max(sketch.levels[-1] for sketch in sketches)
    size = (WIDTH, min(max(WIDTH * tallest / (1.3 * sum(widths)), 1.8), 5.5) + 0.8)
    figure, (axes,) = panels(1, 1, size, Margins(0.05, 0.05, 0.55, 0.05))
    blank(axes)
    for sketch, building, colour, width in zip(
        sketches, result.meeting.buildings, COLOURS, widths, strict=False
    ):
        for line in sketch.placed(gap, np.zeros((1, len(sketch.levels)))):
            axes.plot(
                *line[0].T,
                color=colour,
                lw=2.4 if line[0, 0, 1] == line[0, 1, 1] else 1.2,
                solid_capstyle="butt",
            )
        axes.annotate(
            building.name,
            (-sketch.towards * (gap + width) / 2, 0),
            (0, -12),
            textcoords="offset points",
            ha="center",
            color=colour,
        )
        for level in sketch.levels[1:][:: -(-len(sketch.levels) // 14)]:
            place = -sketch.towards * (gap / 2 + width + 0.01 * sum(widths))
            axes.text(
                place,
                level,
                f"+{format_number(level)}",
                ha="right" if sketch.towards > 0 else "left",
                va="center",
                color=GREY,
                fontsize=6.5,
            )
    axes.axhline(0, color=INK, lw=1.2)
    forces: dict[float, float] = {}
    for index, link in enumerate(result.links):
        forces[link.height] = forces.get(link.height, 0.0) + (
            run.together.links[index].force if run and run.together else 0.0
        )
    for link in {link.height: link for link in result.links}.values():
        axes.plot((-gap / 2, gap / 2), (link.height,) * 2, color=GREY, lw=0.6, ls=":")
        both = link.parts == ("slab", "slab")
        place = 0.0 if both else -sketches[link.struck].towards * gap / 2
        force = forces[link.height]
        axes.plot(
            place,
            link.height,
            "s" if both else "o",
            mfc=_STRUCK if force else "white",
            mec=INK,
            ms=5.5,
            zorder=4,
        )
        if force:
            # Two links are often a few centimetres apart, so each label keeps to its own side.
            axes.annotate(
                display(Quantity(force, FORCE)),
                (place, link.height),
                (-6 * np.sign(place), 5),
                textcoords="offset points",
                ha=("left", "center", "right")[int(np.sign(place)) + 1],
                fontsize=6.5,
            )
    if result.gap is not None:
        axes.annotate(
            display(Quantity(result.gap, SIZE)),
            (0, 0),
            (0, -12),
            textcoords="offset points",
            ha="center",
        )
    axes.margins(x=0.07)
    marks = (
        ("s", "white", msg("Slab against slab")),
        ("o", "white", msg("Slab against column or wall")),
        ("o", _STRUCK, msg("Struck, with its peak force")),
    )
    if result.links:
        handles = [
            Line2D([], [], ls="", marker=marker, mfc=fill, mec=INK, ms=5.5)
            for marker, fill, _ in marks
        ]
        figure.legend(handles, [display(label) for *_, label in marks], loc="lower center", ncols=3)
    return figure


def by_building(result: Pounding, values: Floats) -> list[Floats]:
    """Split an array whose last axis holds the storeys of both."""
    return np.split(values, [len(result.meeting.buildings[0].storeys)], axis=-1)


def motion(result: Pounding, run: RecordRun, curves: Curves) -> Animation:
    meeting, gap = result.meeting, result.gap if result.gap is not None else run.required_gap or 0.0
    strongest = (
        curves.forces.max(axis=1)
        if curves.forces.any()
        else np.abs(curves.displacements).max(axis=1)
    )
    peak, stride = int(strongest.argmax()), max(1, round(_FRAME / curves.dt))
    reach = round(_WINDOW / 2 / curves.dt / stride)
    samples = np.arange(peak - reach * stride, peak + reach * stride, stride)
    samples = samples[(samples >= 0) & (samples < len(strongest))]
    room = (
        0.1
        * max(each.height for each in meeting.buildings)
        / max(np.abs(curves.displacements[samples]).max(), gap / 4, 1e-9)
    )
    factor = max((f for f in (2, 5, 10, 20, 50, 100) if f <= room), default=1)

    drawings, flashes = [], np.zeros((len(samples), len(result.links), 3))
    for facade, own in zip(
        meeting.facades, by_building(result, curves.displacements[samples]), strict=True
    ):
        sketch = _Sketch.of(facade)
        moved = factor * (np.pad(own, ((0, 0), (1, 0))) + facade.tilt * sketch.levels)
        drawings.append((facade.building.name, sketch.placed(factor * gap, moved)))
        heights = [link.height for link in result.links]
        flashes[..., 0] += np.array([np.interp(heights, sketch.levels, each) for each in moved]) / 2
        flashes[..., 1] = heights
    flashes[..., 2] = [
        curves.forces[max(sample - stride + 1, 0) : sample + 1].any(axis=0) for sample in samples
    ]
    caption = msg(
        "{run}, from {start} to {end} in real time. Displacements and the gap are drawn {factor} "
        "times their size, and each impact flashes. In print it stands at {peak}.",
        run=run_name(run),
        factor=factor,
        **{
            name: Quantity(int(sample) * curves.dt, TIME)
            for name, sample in (("start", samples[0]), ("end", samples[-1]), ("peak", peak))
        },
    )
    return Animation(
        caption, stride * curves.dt, int(np.searchsorted(samples, peak)), drawings, flashes
    )
