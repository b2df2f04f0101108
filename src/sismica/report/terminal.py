"""The blocks of a summary, printed in a terminal."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from sismica.report.document import Block, Finding, Marked, Paragraph, Points, Table
from sismica.units import Display

_STYLES = {"good": "bold green", "caution": "bold yellow", "bad": "bold red", "open": "bold"}


def show(blocks: Iterable[Block], display: Display) -> None:
    console = Console(highlight=False, markup=False, emoji=False)

    def indented(text: object) -> None:
        console.print(Padding(Text(display(text)), (0, 0, 0, 2), expand=False))

    for block in blocks:
        if isinstance(block, Finding):
            console.print(
                Text.assemble(
                    (f"{display(block.question)}: ", "bold"),
                    (display(block.answer), _STYLES[block.tone]),
                )
            )
            for detail in block.details:
                indented(detail)
        elif isinstance(block, Points):
            console.print(Text(f"{display(block.title)}:", "bold"))
            for item in block.items:
                indented(item)
        elif isinstance(block, Paragraph):
            console.print(Text(display(block.text)), soft_wrap=True)
        elif isinstance(block, Table):
            grid = Grid(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
            for field, numeric in zip(block.fields, block.numeric, strict=True):
                unit = field.kind.shown_in(display.system)[0]
                grid.add_column(
                    Text(f"{display(field.title)}\n{unit}".strip()),
                    justify="right" if numeric else "left",
                    overflow="fold",
                )
            for row, cells in zip(block.texts(display), block.rows, strict=True):
                grid.add_row(
                    *(
                        Text(text, _STYLES[c.tone] if isinstance(c, Marked) else "")
                        for text, c in zip(row, cells, strict=True)
                    )
                )
            # A table too wide for the terminal runs on, and no number is cut.
            natural = console.measure(grid, options=console.options.update_width(1000)).maximum
            Console(width=max(console.width, natural), highlight=False).print(grid, "")
