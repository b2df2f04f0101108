"""The look of every figure: colours that survive colour blindness, and lines that survive grey."""

import io
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text as Label

from sismica.printable import printable, shortened
from sismica.report.document import Text
from sismica.units import Display, Kind

INK, GREY, PALE = "#1f2933", "#7b8794", "#eef1f4"
# Okabe and Ito (2008).
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
BLUE, RED = COLOURS[:2]
DASHES = ("-", "--", "-.", ":")
WIDTH = 7.0  # inches: the text block of a letter page
_LONGEST_TEXT = 300  # characters: more than fit across a figure
_INVISIBLE = "\N{ZERO WIDTH SPACE}"

_STYLE: dict[Any, object] = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e1e5ea",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "legend.frameon": False,
    "text.color": INK,
    "text.parse_math": False,  # a name with dollar signs is still a name
    "svg.fonttype": "none",
    "svg.hashsalt": "sismica",
}


class Margins(NamedTuple):
    """Inches round the panels and between them. Automatic layout would draw everything twice."""

    left: float = 0.7
    right: float = 0.15
    bottom: float = 0.5
    top: float = 0.28
    across: float = 0.75
    down: float = 0.0


class _Panel(Axes):
    """Matplotlib would leave out of the legend a name that starts with an underscore."""

    def add_line(self, line: Line2D) -> Line2D:
        _keep_in_legend(line)
        return super().add_line(line)

    def add_collection(self, collection: Collection, autolim: Any = True) -> Collection:
        _keep_in_legend(collection)
        return super().add_collection(collection, autolim)


def _keep_in_legend(drawn: Artist) -> None:
    if (name := str(drawn.get_label())).startswith("_") and name != "_nolegend_":
        drawn.set_label(_INVISIBLE + name)


def panels(
    rows: int, columns: int, size: tuple[float, float], margins: Margins, on: Figure | None = None
) -> tuple[Figure, list[Axes]]:
    (width, height), figure = size, on or Figure(figsize=size)
    wide = (width - margins.left - margins.right - (columns - 1) * margins.across) / columns
    tall = (height - margins.bottom - margins.top - (rows - 1) * margins.down) / rows
    return figure, [
        figure.add_axes(
            (
                (margins.left + column * (wide + margins.across)) / width,
                (margins.bottom + row * (tall + margins.down)) / height,
                wide / width,
                tall / height,
            ),
            axes_class=_Panel,
        )
        for row in reversed(range(rows))
        for column in range(columns)
    ]


def axis_title(display: Display, title: Text, kind: Kind) -> tuple[str, float]:
    """The title with its unit, and that unit's size."""
    unit, size = kind.shown_in(display.system)
    return f"{display(title)} ({unit})" if unit else display(title), size


def save(
    draw: Callable[[Display], Figure], display: Display, extension: str, *, outlined: bool = False
) -> bytes:
    """`outlined` letters need no font where the picture is shown."""
    stream = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None, "Format": None, "Type": None}}.get(extension)
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        if outlined:
            mpl.rcParams["svg.fonttype"] = "path"
        # The reader's browser finds a font for any name.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = draw(display)
        for label in figure.findobj(Label):
            label.set_text(_fit_to_draw(label.get_text()))
        figure.savefig(stream, format=extension, dpi=170, metadata=undated)
    return stream.getvalue()


def _fit_to_draw(text: str) -> str:
    lines = printable(text).removeprefix(_INVISIBLE).replace("\t", " ").splitlines()
    return shortened("\n".join(lines), _LONGEST_TEXT)
