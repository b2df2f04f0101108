"""Writing one table as CSV or as a workbook. Text stays text: it never becomes a formula."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from sismica.errors import InputError
from sismica.language import msg
from sismica.printable import printable, shortened

Rows = Sequence[Sequence[str | float]]

_MOST_ROWS = 2**20
_LONGEST_CELL = 32_767  # characters


def to_csv(rows: Rows, *, exact: bool = False) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_csv_cell(cell, exact) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")  # Excel needs the mark to read accents


def _csv_cell(cell: str | float, exact: bool) -> str:
    if isinstance(cell, str):
        text = printable(cell)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return repr(cell) if exact else f"{cell:.7g}"


def _write_text(sheet: Any, row: int, column: int, text: str, style: object = None) -> object:
    """Some releases of XlsxWriter take "{=1+1}" for a formula, whatever their options say."""
    # It would drop the rest of the row after a text that is too long for a cell.
    text = shortened(printable(text), _LONGEST_CELL)
    if text.startswith("<r>") and text.endswith("</r>"):  # it would take this for its own XML
        pieces = text[:1], text[1:2], text[2:]
        return sheet.write_rich_string(row, column, *pieces, *([style] if style else []))
    return sheet.write_string(row, column, text, style) if text else None


def to_workbook(rows: Rows, *, titles: int = 0) -> bytes:
    """`titles` is the index of the row that holds them."""
    return to_sheets([(None, rows, titles)])


def to_sheets(sheets: Sequence[tuple[str | None, Rows, int]]) -> bytes:
    """Each with its name, and the index of its row of titles."""
    from xlsxwriter import Workbook

    if any(len(rows) > _MOST_ROWS for _, rows, _ in sheets):
        raise InputError(msg("A workbook holds {count} rows at most. Use .csv.", count=_MOST_ROWS))
    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(stream, options) as book:
        bold = book.add_format({"bold": True, "text_wrap": True})
        for name, rows, titles in sheets:
            sheet = book.add_worksheet(name)
            sheet.add_write_handler(str, _write_text)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, bold if number == titles else None)
            sheet.set_column(0, len(rows[titles]) - 1, 14)
            if not titles:
                sheet.freeze_panes(1, 0)
    return stream.getvalue()
