"""What stands on paper for a page's moving parts."""

import numpy as np
from matplotlib.figure import Figure as Canvas

from sismica.language import msg
from sismica.report.document import Animation, Atlas, Figure
from sismica.report.figures.style import COLOURS, GREY, INK, WIDTH, Margins, panels
from sismica.units import Display

_MARKS = {"bad": ("^", "#b3300c"), "caution": ("D", COLOURS[4]), "good": ("s", COLOURS[0])}
_CROWD = 3000  # buildings


def animation_still(animation: Animation) -> Figure:
    def draw(display: Display) -> Canvas:
        figure, (axes,) = panels(1, 1, (WIDTH, 3.4), Margins())
        for (name, lines), colour in zip(animation.drawings, COLOURS, strict=False):
            for number, line in enumerate(lines):
                label = None if number else display(name)
                axes.plot(*line[animation.still].T, color=colour, linewidth=1, label=label)
        flashes = animation.flashes[animation.still]
        axes.plot(*flashes[flashes[:, 2] > 0, :2].T, "*", color=INK, markersize=9)
        axes.set_aspect("equal")
        axes.axis("off")
        figure.legend(loc="lower center", ncols=2)
        return figure

    return Figure(msg("One instant of the motion, exaggerated. The HTML report animates it."), draw)


def atlas_map(atlas: Atlas) -> Figure:
    def draw(display: Display) -> Canvas:
        figure, (axes,) = panels(1, 1, (WIDTH, 4.6), Margins(left=0.95))
        placed = [(*p, kind) for p, kind in zip(atlas.places, atlas.kinds, strict=True) if p]
        x, y, kinds = np.array(placed).T
        crowded = len(x) > _CROWD
        for kind, (name, tone) in enumerate(atlas.legend):
            marker, colour = _MARKS.get(tone, ("_", GREY))
            (drawn,) = axes.plot(x[kinds == kind], y[kinds == kind], marker, color=colour)
            drawn.set(label=display(name), zorder=9 - kind, rasterized=crowded)
            drawn.set_markersize(1 if crowded else 5)
        axes.set_aspect(1 / np.cos(np.radians(y.mean())), adjustable="datalim")
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(nbins=5)
        axes.set(xlabel=display(msg("Longitude")), ylabel=display(msg("Latitude")))
        axes.legend(
            markerscale=5 if crowded else 1, ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1)
        )
        return figure

    return Figure(msg("The buildings, by their priority."), draw)
