"""A document in the reader's language and units, as plain data for the paged formats."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import Any
from xml.etree import ElementTree

from latex2mathml.converter import convert

from sismica.language import msg
from sismica.report import document as model
from sismica.report import workings
from sismica.report.figures.stills import animation_still, atlas_map
from sismica.report.figures.style import save
from sismica.trace import Calculation
from sismica.units import Display
from sismica.version import __version__

Plain = dict[str, Any]
Math = tuple[Any, ...]  # a MathML tag, and then its text or its children

SIGNS = {"good": "✓", "caution": "!", "bad": "✗", "open": "?"}
COLOURS = {"good": "0a6b4e", "caution": "8a5a00", "bad": "b3300c", "open": "4a5568"}
_ROWS_OF_AN_ATLAS = 200


@dataclass(frozen=True, slots=True)
class Cover:
    project: str = ""
    author: str = ""
    digest: str = ""  # of the input files


@lru_cache(maxsize=8192)
def math(tex: str) -> Math:
    def tree(node: ElementTree.Element) -> Math:
        tag = node.tag.rpartition("}")[2]
        if tag in ("mi", "mn", "mo", "mtext", "mspace"):
            italic = tag == "mi" and len(node.text or "") == 1 and "mathvariant" not in node.attrib
            return "mi" if italic else "mtext" if tag == "mi" else tag, node.text or ""
        return tag, *map(tree, node)

    return tree(ElementTree.fromstring(convert(workings.with_upright_primes(tex))))


def laid_out(document: model.Document, cover: Cover, display: Display, pictures: str) -> Plain:
    """`pictures` is the format of its figures."""
    layout = _Layout(display, pictures)
    fields = (
        (msg("Project"), cover.project),
        (msg("Author"), cover.author),
        (msg("Program"), f"Sísmica {__version__}"),
        (msg("Digest of the inputs (SHA-256)"), cover.digest or "–"),
    )
    return {
        "lang": display.lang,
        "title": display(document.title),
        "subject": display(document.subject),
        "facts": " · ".join(map(display, document.facts)),
        "author": display(cover.author),
        "fields": [(display(name), display(value)) for name, value in fields],
        "footer": f"Sísmica {__version__}" + (f" · {cover.digest[:12]}" if cover.digest else ""),
        "contents": display(msg("Contents")),
        "blocks": [
            {"kind": "heading", "level": 1, "text": display(msg("Summary"))},
            *(p for block in (*document.opening, *document.body) for p in layout.of(block)),
        ],
    }


def _share(title: str, cells: list[str]) -> float:
    """Of a table's width: room for the column's longest word, and some for its longest line."""
    word = max(4, *(len(each) for text in (title, *cells) for each in text.split(" ")))
    longer = max([word, *map(len, cells)]) - word
    return min(word, 24) + 2 + min(longer, 14) * 0.75 + min(longer, 260) * 0.25


class _Layout:
    def __init__(self, display: Display, pictures: str) -> None:
        self.say, self.pictures = display, pictures
        self.chapters, self.tables, self.figures = count(1), count(1), count(1)

    def of(self, block: model.Block) -> Iterator[Plain]:
        say = self.say
        if isinstance(block, model.Heading):
            number = f"{next(self.chapters)}  " if block.level == 1 else ""
            yield {"kind": "heading", "level": block.level, "text": number + say(block.text)}
        elif isinstance(block, model.Paragraph):
            yield {"kind": "paragraph", "text": say(block.text)}
        elif isinstance(block, model.Points):
            yield {"kind": "points", "title": say(block.title), "items": [*map(say, block.items)]}
        elif isinstance(block, model.Finding):
            yield {
                "kind": "finding",
                "question": say(block.question),
                "answer": f"{SIGNS[block.tone]} {say(block.answer)}",
                "colour": COLOURS[block.tone],
                "details": [*map(say, block.details)],
            }
        elif isinstance(block, model.Figure):
            yield {
                "kind": "figure",
                "label": f"{say(msg('Figure'))} {next(self.figures)}.",
                "caption": say(block.caption),
                "picture": save(block.draw, say, self.pictures, outlined=True),
            }
        elif isinstance(block, model.Animation):
            yield from self.of(animation_still(block))
        elif isinstance(block, model.Atlas):
            yield from self._atlas(block)
        elif isinstance(block, model.Table):
            yield self._table(block)
        else:
            yield self._working(block)

    def _atlas(self, atlas: model.Atlas) -> Iterator[Plain]:
        if any(atlas.places):
            yield from self.of(atlas_map(atlas))
        rows = [[row[i] for i in atlas.shown] for row in atlas.table.rows[:_ROWS_OF_AN_ATLAS]]
        caption = msg(
            "The first {count} rows of {total}. A workbook holds them all.",
            count=len(rows),
            total=len(atlas.table.rows),
        )
        yield self._table(model.Table(caption, [atlas.table.fields[i] for i in atlas.shown], rows))

    def _table(self, table: model.Table) -> Plain:
        def cell(text: str, own: model.Cell) -> tuple[str, str | None]:
            if isinstance(own, model.Marked):
                return f"{SIGNS[own.tone]}\u00a0{text}", COLOURS[own.tone]
            return text, None

        titles = [self.say(field.title) for field in table.fields]
        units = [field.kind.shown_in(self.say.system)[0] for field in table.fields]
        rows = [
            [*map(cell, texts, row)]
            for texts, row in zip(table.texts(self.say), table.rows, strict=True)
        ]
        return {
            "kind": "table",
            "label": f"{self.say(msg('Table'))} {next(self.tables)}.",
            "caption": self.say(table.caption),
            "numeric": table.numeric,
            "titles": [
                (title, math(field.symbol) if field.symbol else None, unit)
                for title, field, unit in zip(titles, table.fields, units, strict=True)
            ],
            "shares": [
                _share(f"{title} {unit}", [row[index][0] for row in rows])
                for index, (title, unit) in enumerate(zip(titles, units, strict=True))
            ],
            "rows": rows,
        }

    def _working(self, calculation: Calculation) -> Plain:
        say, working = self.say, workings.worked(calculation, self.say)
        return {
            "kind": "working",
            "title": say(calculation.title),
            "units": say(working.units),
            "since": say(msg("since")),
            "inputs": [
                (math(step.symbol), value, say(step.label) + (f" ({source})" if source else ""))
                for step, value, source in working.inputs
            ],
            "steps": [
                {
                    "label": say(step.label),
                    "source": source,
                    "sides": [*map(math, (step.symbol, *sides))],
                    "results": results,
                    "conditions": [*map(math, conditions)],
                }
                for step, sides, results, conditions, source in working.steps
            ],
        }
