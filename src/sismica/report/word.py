"""A document for Word, whose text, tables and equations can all be edited."""

import io
from collections.abc import Sequence
from typing import Any

from docx import Document as new_document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor
from docx.table import Table, _Cell
from docx.text.paragraph import Paragraph

from sismica.printable import printable
from sismica.report.document import Document
from sismica.report.layout import Cover, Math, Plain, laid_out
from sismica.units import Display

_WIDTH = 7.0  # inches
_GREY, _BLUE = "5f6c7b", "0b4f7c"
# Office's name for each of MathML's, and then for its parts.
_EQUATIONS = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "mover": ("bar", "e"),
}


def _element(tag: str, *children: Any, **attributes: str) -> Any:
    prefix = tag.partition(":")[0]
    element = OxmlElement(tag, {qn(f"{prefix}:{key}"): value for key, value in attributes.items()})
    element.extend(children)
    return element


def _equation(node: Math) -> list[Any]:
    tag, *parts = node
    if tag in ("mi", "mn", "mo", "mtext", "mspace"):
        text = _element("m:t")
        text.text = parts[0] or "\u2009"
        upright = [_element("m:rPr", _element("m:sty", val="p"))] if tag == "mtext" else []
        return [_element("m:r", *upright, text)]
    if tag in _EQUATIONS:
        name, *names = _EQUATIONS[tag]
        slots = (_element(f"m:{n}", *_equation(p)) for n, p in zip(names, parts, strict=False))
        over = [_element("m:barPr", _element("m:pos", val="top"))] if tag == "mover" else []
        return [_element(f"m:{name}", *over, *slots)]
    inner = [element for part in parts for element in _equation(part)]
    if tag == "msqrt":
        hidden = _element("m:radPr", _element("m:degHide", val="1"))
        return [_element("m:rad", hidden, _element("m:deg"), _element("m:e", *inner))]
    brackets = [part for part in parts if part in (("mo", "("), ("mo", ")"))]
    if brackets == [("mo", "("), ("mo", ")")] == [*parts[:1], *parts[-1:]]:
        return [_element("m:d", _element("m:e", *inner[1:-1]))]
    return inner


def _write(
    paragraph: Paragraph,
    *parts: str | Math,
    bold: bool = False,
    colour: str | None = None,
    size: float | None = None,
) -> Paragraph:
    for part in parts:
        if not isinstance(part, str):
            paragraph._p.append(_element("m:oMath", *_equation(part)))
            continue
        run = paragraph.add_run(printable(part))
        if bold:
            run.bold = True
        if colour:
            run.font.color.rgb = RGBColor.from_string(colour)
        if size:
            run.font.size = Pt(size)
    return paragraph


def _field(paragraph: Paragraph, mark: str, code: str = "") -> None:
    paragraph.add_run()._r.append(_element("w:fldChar", fldCharType=mark))
    if code:
        instruction = _element("w:instrText")
        instruction.text = code
        paragraph.add_run()._r.append(instruction)
        _field(paragraph, "separate")


class _Writer:
    def __init__(self, data: Plain) -> None:
        self.file = new_document()
        section, styles = self.file.sections[0], self.file.styles
        section.left_margin = section.right_margin = Inches((8.5 - _WIDTH) / 2)
        section.top_margin = section.bottom_margin = Inches(0.8)
        section.different_first_page_header_footer = True
        styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10)
        styles["Normal"].paragraph_format.space_after = Pt(3)
        styles["Normal"].paragraph_format.line_spacing = 1
        language = "es-MX" if data["lang"] == "es" else "en-GB"
        styles["Normal"].element.get_or_add_rPr().append(_element("w:lang", val=language))
        for name in ("Heading 1", "Heading 2", "Caption"):
            styles[name].font.color.rgb = RGBColor.from_string(_BLUE)
        about = self.file.core_properties
        about.title, about.author = (data[k][:255] for k in ("subject", "author"))
        about.comments = ""
        footer = _write(section.footer.paragraphs[0], f"{data['footer']} · ", colour=_GREY, size=8)
        _field(footer, "begin", "PAGE")
        _field(footer, "end")

    def text(self, *parts: str | Math, style: str | None = None, **look: Any) -> Paragraph:
        return _write(self.file.add_paragraph(style=style), *parts, **look)

    def grid(self, rows: int, shares: Sequence[float]) -> tuple[Table, list[list[_Cell]]]:
        table = self.file.add_table(0, len(shares))
        table.autofit = False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Inches(_WIDTH * share / sum(shares))
        lines = (
            _element(f"w:{side}", val="single", sz="4", color="d5dae0")
            for side in ("top", "bottom", "insideH")
        )
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(_element("w:tblBorders", *lines))
        added = [table.add_row() for _ in range(rows)]
        for row in added:
            row._tr.get_or_add_trPr().append(_element("w:cantSplit"))
        self.text().paragraph_format.line_spacing = Pt(6)
        return table, [list(row.cells) for row in added]

    def cover(self, data: Plain) -> None:
        self.text(
            data["title"], bold=True, colour=_BLUE, size=14
        ).paragraph_format.space_before = Pt(140)
        self.text(data["subject"], style="Title")
        self.text(data["facts"], colour=_GREY).paragraph_format.space_after = Pt(180)
        for (left, right), (name, value) in zip(
            self.grid(4, (1, 2.6))[1], data["fields"], strict=True
        ):
            _write(left.paragraphs[0], name, colour=_GREY)
            _write(right.paragraphs[0], value)
        self.text(
            data["contents"], bold=True, colour=_BLUE, size=14
        ).paragraph_format.page_break_before = True
        # Only Word knows the pages: it adds them when the reader updates this field.
        line = self.text()
        _field(line, "begin", r'TOC \o "1-2" \h')
        for block in data["blocks"]:
            if block["kind"] == "heading" and block["level"] == 1:
                _write(line, block["text"])
                line = self.text()
        _field(line, "end")
        self.file.add_page_break()  # type: ignore[no-untyped-call]

    def heading(self, block: Plain) -> None:
        self.text(block["text"], style=f"Heading {block['level']}")

    def paragraph(self, block: Plain) -> None:
        self.text(block["text"])

    def points(self, block: Plain) -> None:
        self.text(block["title"], bold=True).paragraph_format.keep_with_next = True
        for item in block["items"]:
            self.text(item, style="List Bullet")

    def finding(self, block: Plain) -> None:
        ((left, right),) = self.grid(1, (1, 3.2))[1]
        _write(left.paragraphs[0], block["question"], bold=True)
        _write(right.paragraphs[0], block["answer"], bold=True, colour=block["colour"], size=11)
        for detail in block["details"]:
            _write(right.add_paragraph(), detail)

    def figure(self, block: Plain) -> None:
        line = self.text()
        line.alignment, line.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        line.add_run().add_picture(io.BytesIO(block["picture"]))
        self.text(f"{block['label']} {block['caption']}", style="Caption")

    def table(self, block: Plain) -> None:
        caption = self.text(f"{block['label']} {block['caption']}", style="Caption")
        caption.paragraph_format.keep_with_next = True
        table, (top, *rest) = self.grid(len(block["rows"]) + 1, block["shares"])
        table.rows[0]._tr.get_or_add_trPr().append(_element("w:tblHeader"))
        size = 7.5 if len(top) > 8 else 9
        for cell, (title, symbol, unit) in zip(top, block["titles"], strict=True):
            _write(cell.paragraphs[0], title, *([symbol] if symbol else []), bold=True, size=size)
            _write(cell.paragraphs[0], f"\n{unit}" if unit else "", colour=_GREY, size=size)
            cell.paragraphs[0].paragraph_format.keep_with_next = True
        for cells, row in zip(rest, block["rows"], strict=True):
            for cell, (text, colour) in zip(cells, row, strict=True):
                _write(cell.paragraphs[0], text, colour=colour, size=size)
        for cells in (top, *rest):
            for cell in (c for c, numeric in zip(cells, block["numeric"], strict=True) if numeric):
                cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT

    def working(self, block: Plain) -> None:
        title = _write(self.text(block["title"], bold=True), f" {block['units']}", colour=_GREY)
        title.paragraph_format.keep_with_next = True
        inputs, steps = block["inputs"], block["steps"]
        rows = self.grid(len(inputs) + len(steps), (1, 2.6))[1]
        for (left, right), (symbol, value, label) in zip(rows, inputs, strict=False):
            _write(left.paragraphs[0], label, colour=_GREY, size=8)
            _write(right.paragraphs[0], symbol, f" = {value}")
        for (left, right), step in zip(rows[len(inputs) :], steps, strict=True):
            source = f" ({step['source']})" if step["source"] else ""
            _write(left.paragraphs[0], step["label"] + source, colour=_GREY, size=8)
            line = _write(right.paragraphs[0], *[p for s in step["sides"] for p in (s, " = ")])
            _write(line, " = ".join(step["results"]), bold=True)
            for number, condition in enumerate(step["conditions"]):
                _write(line, "; " if number else f"   {block['since']} ", condition, colour=_GREY)


def render(document: Document, cover: Cover, display: Display) -> bytes:
    data, stream = laid_out(document, cover, display, "png"), io.BytesIO()
    writer = _Writer(data)
    writer.cover(data)
    for block in data["blocks"]:
        getattr(writer, block["kind"])(block)
    writer.file.save(stream)
    return stream.getvalue()
