"""Draws docs/axes.png, the figure of docs/conventions.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Polygon, Rectangle

from sismica.report.figures.style import BLUE, GREY, INK, PALE, RED, save
from sismica.units import Display


def arrow(axes, start, end, text="", colour=INK, style="->", shift=(3, 3)):
    axes.annotate(
        "",
        end,
        start,
        arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0},
    )
    place = end if style == "->" else np.mean([start, end], axis=0)
    axes.annotate(text, place, shift, textcoords="offset points", color=colour)


def plan(axes):
    axes.add_patch(Rectangle((0, 0), 8, 6, color=PALE))
    for name, x in zip("ABC", (0, 4, 8), strict=True):
        axes.plot([x, x], [0, 6.8], ":", color=GREY, lw=0.8)
        axes.text(x, 7, name, ha="center")
    for name, y in zip("12", (0, 6), strict=True):
        axes.plot([-0.8, 8], [y, y], ":", color=GREY, lw=0.8)
        axes.text(-1.3, y, name, va="center")
    arrow(axes, (0, 0), (2.4, 0), "X")
    arrow(axes, (0, 0), (0, 2.4), "Y")
    along, across = np.array([[0.866, 0.5], [-0.5, 0.866]])
    corners = [
        (4, 3) + 0.4 * u * along + 0.8 * v * across for u, v in ((1, 1), (1, -1), (-1, -1), (-1, 1))
    ]
    axes.add_patch(Polygon(corners, color=BLUE, alpha=0.35))
    arrow(axes, (4, 3), (4, 3) + 2.3 * along, "width, y", BLUE, shift=(-8, 4))
    arrow(axes, (4, 3), (4, 3) + 2 * across, "depth, z", BLUE, shift=(-25, 3))
    axes.plot([4, 6.3], [3, 3], color=GREY, lw=0.8)
    axes.add_patch(Arc((4, 3), 3, 3, theta2=30, color=INK))
    axes.text(5.7, 3.2, "angle")
    axes.add_patch(Rectangle((9.5, 2), 3.6, 5, fill=False, color=RED))
    axes.text(11.3, 4.5, 'side\n"+x"', color=RED, ha="center", va="center")
    arrow(axes, (8, 4), (9.5, 4), "gap", RED, "<->", (-8, 5))
    arrow(axes, (9.5, 0), (9.5, 2), "offset", RED, shift=(4, -16))
    axes.set(title="Plan, from above", xlim=(-1.6, 13.4), ylim=(-2.4, 8))


def elevation(axes):
    sway = (0, 1.1, 1.6)
    for x in (0, 4.5):
        axes.plot([x, x], [0, 6], ":", color=GREY, lw=0.8)
        axes.plot(np.add(sway, x), (0, 3, 6), color=INK)
    for number, (shift, z) in enumerate(zip(sway[1:], (3, 6), strict=True), 1):
        axes.plot([shift, shift + 4.5], [z, z], color=INK, lw=2.5)
        axes.text(shift + 2, z - 1.3, f"storey {number}", ha="center")
    axes.plot([-0.8, 7], [0, 0], color=GREY)
    arrow(axes, (0, 0), (0, 7.2), "Z")
    arrow(axes, (0, 0), (7, 0), "X")
    arrow(axes, (4.5, 3.4), (5.6, 3.4), "Δ", BLUE, "<->", (-3, 4))
    arrow(axes, (6.4, 0), (6.4, 3), "h", BLUE, "<->")
    axes.text(6.3, 4.2, "drift = Δ/h", color=BLUE)
    arrow(axes, (6.1, 7.5), (6.1, 6.1), "P > 0", RED, shift=(4, 10))
    arrow(axes, (0.3, -0.8), (2.3, -0.8), "ground > 0", RED, shift=(3, -3))
    axes.set(title="Elevation, in X", xlim=(-1, 9.6), ylim=(-2.4, 8))


def section(axes):
    axes.add_patch(Rectangle((0, 0), 3, 5, facecolor=PALE, edgecolor=INK))
    axes.add_patch(Rectangle((0, 3.7), 3, 1.3, color=RED, alpha=0.25, lw=0))
    axes.plot([0.5, 2.5, 0.5, 1.5, 2.5], [4.5, 4.5, 0.5, 0.5, 0.5], "o", color=INK)
    axes.text(0, 5.4, "compressed by\naxis=1, sense=1", color=RED)
    arrow(axes, (0, -0.5), (3, -0.5), "width, z", BLUE, "<->", (-17, -12))
    arrow(axes, (3.5, 0), (3.5, 5), "depth, y", BLUE, "<->")
    axes.set(title="A beam's section", xlim=(-0.6, 6.4), ylim=(-2.4, 8))


def draw(_):
    figure = Figure(figsize=(9, 2.9))
    for axes, part in zip(
        figure.subplots(1, 3, width_ratios=(15, 10.6, 7)), (plan, elevation, section), strict=True
    ):
        part(axes)
        axes.set_aspect("equal")
        axes.set_axis_off()
    figure.subplots_adjust(0.01, 0, 0.99, 0.9, 0.04)
    return figure


if __name__ == "__main__":
    (Path(__file__).parents[1] / "docs" / "axes.png").write_bytes(save(draw, Display(), "png"))
