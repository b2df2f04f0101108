"""Where a site's hazard comes from: a map of its sources, and their magnitudes and distances."""

from math import cos, radians

import numpy as np
from matplotlib.figure import Figure

from sismica.language import msg
from sismica.psha.results import Disaggregation
from sismica.psha.site import FromSources
from sismica.psha.sources import TECTONICS
from sismica.report.figures.style import BLUE, COLOURS, DASHES, INK, WIDTH, Margins, panels
from sismica.report.risk_findings import TECTONIC_NAMES
from sismica.units import Display


def origins(site: FromSources, found: Disaggregation, display: Display) -> Figure:
    figure, (plan, bubbles) = panels(1, 2, (WIDTH, 3.1), Margins(left=0.6, across=0.65))
    labels, (east, north) = (
        {kind: display(name) for kind, name in TECTONIC_NAMES.items()},
        site.place,
    )
    for index in np.unique(site.events.source).tolist():
        source = site.sources[index]
        x, y, _ = np.array([*source.vertices, source.vertices[0]]).T
        series = TECTONICS.index(source.tectonic)
        plan.plot(
            x,
            y,
            color=COLOURS[series],
            linestyle=DASHES[series],
            linewidth=0.9,
            marker="o" * (len(x) == 2),
            label=labels.pop(source.tectonic, None),
        )
    plan.plot(east, north, "*", color=INK, markersize=10)
    plan.set(
        xlim=(east - 6.5, east + 6.5),
        ylim=(north - 6, north + 5),
        aspect=1 / cos(radians(north)),
        xlabel=display(msg("Longitude")),
        ylabel=display(msg("Latitude")),
    )
    plan.legend(fontsize=7.5, loc="upper right")
    shown = [each for each in found.bins if each.share > 0.002]
    places = [((each.distance or 0) / 1e3, each.magnitude) for each in shown]
    bubbles.scatter(
        [x for x, _ in places],
        [y for _, y in places],
        s=[1500 * each.share for each in shown],
        c=BLUE,
        alpha=0.45,
        linewidths=0,
    )
    for place, each in zip(places, shown, strict=True):
        if each.share > 0.04:
            bubbles.text(*place, f"{100 * each.share:.0f}", ha="center", va="center", fontsize=7)
    bubbles.set(
        xlim=(0, 600),
        ylim=(4.5, 9),
        xlabel=f"{display(msg('Distance'))} (km)",
        ylabel=display(msg("Magnitude")),
    )
    return figure
