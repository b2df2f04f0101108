"""Writing one table as CSV or as a workbook. Text stays text: it never becomes a formula."""

import csv
import io
from collections.abc import Sequence

Rows = Sequence[Sequence[str | float]]


def to_csv(rows: Rows) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")  # Excel needs the mark to read accents


def _csv_cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
    return f"{cell:.7g}"


def to_workbook(rows: Rows) -> bytes:
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(stream, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, rows[0], book.add_format({"bold": True, "text_wrap": True}))
        for number, row in enumerate(rows[1:], 1):
            sheet.write_row(number, 0, row)
        sheet.set_column(0, len(rows[0]) - 1, 14)
        sheet.freeze_panes(1, 0)
    return stream.getvalue()
