"""The document model. Its text is still untranslated, and its numbers still in SI."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import floor, isfinite, log10
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.language import Message
from sismica.trace import Calculation
from sismica.units import RATIO, Display, Kind, format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

Text = Message | str
Tone = Literal["good", "caution", "bad", "open"]  # "open": no answer, which is not a pass


@dataclass(frozen=True, slots=True)
class Marked:
    text: Text | float
    tone: Tone


Cell = Text | Marked | float | None


@dataclass(frozen=True, slots=True)
class Heading:
    text: Text
    level: Literal[1, 2] = 2


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Text


@dataclass(frozen=True, slots=True)
class Points:
    title: Text
    items: Sequence[Text]


@dataclass(frozen=True, slots=True)
class Finding:
    question: Text
    answer: Text
    tone: Tone
    details: Sequence[Text] = ()


@dataclass(frozen=True, slots=True)
class Field:
    """A column of a table. A `symbol`, in TeX, stands with the title or in its place."""

    title: Text = ""
    kind: Kind = RATIO
    symbol: str = ""
    decimals: int | None = None


@dataclass(frozen=True, slots=True)
class Table:
    caption: Text
    fields: Sequence[Field]
    rows: Sequence[Sequence[Cell]]

    @property
    def numeric(self) -> list[bool]:
        """Whether each column holds numbers."""
        return [
            any(
                isinstance(cell.text if isinstance(cell, Marked) else cell, float)
                for cell in column
            )
            for column in zip(*self.rows, strict=True)
        ] or [False] * len(self.fields)

    def texts(self, display: Display) -> list[list[str]]:
        """The cells in the reader's units, with the same decimals down each column."""
        columns = []
        for index, field in enumerate(self.fields):
            cells = [c.text if isinstance(c := row[index], Marked) else c for row in self.rows]
            size = field.kind.shown_in(display.system)[1]
            largest = max(
                (abs(c) / size for c in cells if isinstance(c, float) and isfinite(c)), default=0
            )
            decimals = field.decimals
            if decimals is None:
                decimals = min(max(3 - floor(log10(largest)), 0), 4) if largest > 1e-9 else 0
            columns.append([_cell_text(cell, size, decimals, display) for cell in cells])
        return [list(row) for row in zip(*columns, strict=True)]


def _cell_text(cell: Text | float | None, size: float, decimals: int, display: Display) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, float):
        return f"{cell / size:z.{decimals}f}" if isfinite(cell) else format_number(cell)
    return display(cell)


@dataclass(frozen=True, slots=True)
class Figure:
    caption: Text
    draw: Callable[[Display], "Canvas"]


@dataclass(frozen=True, slots=True, eq=False)
class Animation:
    """Line drawings that loop in real time. Print shows the frame `still`. Y points up."""

    caption: Text
    interval: float  # between frames
    still: int
    drawings: Sequence[
        tuple[Text, Sequence[Floats]]
    ]  # each name, and its (frames, points, 2) lines
    flashes: Floats  # (frames, places, 3): where each is, and whether it shows


@dataclass(frozen=True, slots=True, eq=False)
class Atlas:
    """A map with a table that sorts and filters. The other sequences follow its rows."""

    table: Table
    shown: Sequence[int]  # the columns in the table; the rest appear for one chosen row
    filters: Sequence[int]
    legend: Sequence[tuple[Text, Tone]]
    kinds: Sequence[int]  # in the legend
    places: Sequence[tuple[float, float] | None]
    outlines: Sequence[Floats | None]  # in degrees


Block = Heading | Paragraph | Points | Finding | Table | Figure | Animation | Atlas | Calculation


@dataclass(frozen=True, slots=True)
class Document:
    title: Text
    subject: Text
    facts: Sequence[Text]
    opening: Sequence[Block]  # the first page
    body: Sequence[Block]
