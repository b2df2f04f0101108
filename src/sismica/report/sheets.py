"""A report's tables as spreadsheets."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from sismica.formats.sheets import to_csv, to_sheets, to_workbook
from sismica.language import msg
from sismica.report.document import Atlas, Document, Marked, Table
from sismica.units import Display


def all_tables(document: Document, display: Display) -> bytes:
    """Numbered as in the report, behind a list of them."""
    blocks = (*document.opening, *document.body)
    named = [(display(msg("Ranking")), b.table) for b in blocks if isinstance(b, Atlas)]
    tables = (block for block in blocks if isinstance(block, Table))
    named += ((f"{display(msg('Table'))} {n}", table) for n, table in enumerate(tables, 1))
    contents: list[Sequence[str | float]] = [[display(document.title), display(document.subject)]]
    contents += ([name, display(table.caption)] for name, table in named)
    sheets = ((name, [[display(t.caption)], *_rows(t, display)], 1) for name, t in named)
    return to_sheets([(display(msg("Contents")), contents, 0), *sheets])


def one_table(table: Table, extension: str, display: Display) -> bytes:
    rows = _rows(table, display)
    return to_csv(rows) if extension == ".csv" else to_workbook(rows)


def _plain(tex: str) -> str:
    if not tex:
        return ""
    from sismica.report.layout import math

    def text(node: tuple[Any, ...]) -> str:
        joint = {"msub": "_", "msubsup": "_", "msup": "^", "mfrac": "/"}.get(node[0], "")
        return joint.join(each if isinstance(each, str) else text(each) for each in node[1:])

    return text(math(tex))


def _rows(table: Table, display: Display) -> list[Sequence[str | float]]:
    """Unrounded, with each unit in its title."""
    units = [field.kind.shown_in(display.system) for field in table.fields]
    titles = [
        " ".join(filter(None, (display(f.title), _plain(f.symbol))))
        + (f" ({unit})" if unit else "")
        for f, (unit, _) in zip(table.fields, units, strict=True)
    ]
    return [
        titles,
        *(
            [
                c / size
                if isinstance(c, float) and isfinite(c)
                else ""
                if c is None
                else display(c)
                for cell, (_, size) in zip(row, units, strict=True)
                for c in [cell.text if isinstance(cell, Marked) else cell]
            ]
            for row in table.rows
        ),
    ]
