"""Cross-sections with their bars and ties."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from sismica.language import Message
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox
from sismica.members.shapes import Shape
from sismica.report.figures.drafting import (
    shape_outline,
    sheet,
)
from sismica.report.figures.style import INK, RED
from sismica.units import SIZE, Display, Quantity


def cross_sections(
    sections: Sequence[FrameSection], display: Display, notes: Sequence[str] = ()
) -> Figure:
    figure, all_axes = sheet(len(sections), 0.9, 5, 1.1, title=0.55 if notes else 0.4)
    for index, (axes, section) in enumerate(zip(all_axes, sections, strict=True)):
        if isinstance(section, SteelBox):
            axes.fill(*shape_outline(section.shape).T, color=INK)
            axes.fill(*shape_outline(section.hollow).T, color="white")
        else:
            _concrete_section(axes, section)
        width, depth = (Quantity(side, SIZE) for side in section.size)
        size = Message(
            "Ø {a}" if section.shape.circular else "{a} × {b}", (("a", width), ("b", depth))
        )
        axes.set_title(
            "\n".join((section.name, display(size), *notes[index : index + 1])), fontsize=8
        )
    return figure


def _concrete_section(axes: Axes, section: ConcreteSection) -> None:
    for part in (part for part in section.parts() if part.sign > 0):
        axes.fill(*shape_outline(part.shape).T, color="#dfe3e8", ec=INK, lw=0.7)
    if section.ties:
        axes.fill(*shape_outline(section.core).T, fill=False, ec=RED, lw=0.8)
    discs = [
        shape_outline(Shape((bar.diameter,) * 2, circular=True)) + bar.position
        for bar in section.all_bars
    ]
    axes.add_collection(PolyCollection(discs, facecolors=INK, zorder=3))
