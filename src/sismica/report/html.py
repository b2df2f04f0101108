"""A document as one HTML file that needs no network and prints well."""

import re
from functools import lru_cache
from itertools import count

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from sismica.language import msg
from sismica.report.animation import to_svg
from sismica.report.atlas import packed
from sismica.report.document import Animation, Atlas, Document, Figure, Heading, Marked, Table
from sismica.report.figures.style import save
from sismica.report.workings import Working, with_upright_primes, worked
from sismica.trace import Calculation
from sismica.units import Display
from sismica.version import __version__

_WORDS = {
    "contents": msg("Contents"),
    "table": msg("Table"),
    "figure": msg("Figure"),
    "since": msg("since"),
}


@lru_cache(maxsize=4096)
def _math(tex: str) -> Markup:
    """Only the program's own TeX comes here, never a user's text."""
    markup = convert(with_upright_primes(tex))
    return Markup(markup.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def render(document: Document, display: Display) -> str:
    environment = Environment(
        loader=PackageLoader("sismica.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(say=display, math=_math, kind=lambda block: type(block).__name__)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = _Page(display)
    return environment.get_template("report.html").render(
        document=document,
        chapters=[b for b in document.body if isinstance(b, Heading) and b.level == 1],
        page=page,
        lang=display.lang,
        system=display.system,
        words=_WORDS,
        version=__version__,
    )


class _Page:
    """What the template asks of the blocks, and its counters."""

    def __init__(self, display: Display) -> None:
        self.display = display
        self._counters = {name: count(1) for name in ("chapter", "table", "figure", "svg")}

    def number(self, counter: str) -> int:
        return next(self._counters[counter])

    def atlas(self, atlas: Atlas) -> dict[str, object]:
        return packed(atlas, self.display)

    def svg(self, figure: Figure | Animation) -> Markup:
        if isinstance(figure, Animation):
            return to_svg(figure, self.display)
        drawn = save(figure.draw, self.display, "svg").decode()
        prefix = f"f{self.number('svg')}-"

        # Identifiers must be unique in the whole page; the text between tags is left alone.
        def within_tag(tag: re.Match[str]) -> str:
            renamed = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", tag[0])
            return re.sub(r' xmlns(:xlink)?="[^"]*"', "", renamed)

        return Markup(re.sub(r"<[^>]+>", within_tag, drawn[drawn.index("<svg") :]))

    def cells(self, table: Table) -> list[list[tuple[str, str]]]:
        """Each cell's text and class."""
        numeric = table.numeric
        return [
            [
                (
                    text,
                    " ".join(
                        ["number"] * is_number + ([cell.tone] if isinstance(cell, Marked) else [])
                    ),
                )
                for text, cell, is_number in zip(texts, row, numeric, strict=True)
            ]
            for texts, row in zip(table.texts(self.display), table.rows, strict=True)
        ]

    def working(self, calculation: Calculation) -> Working:
        return worked(calculation, self.display)
