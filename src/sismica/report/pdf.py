"""A document as PDF. Its text reaches Typst as data, and never as markup."""

import json
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib as mpl
import typst

from sismica.report.document import Document
from sismica.report.layout import Cover, laid_out
from sismica.units import Display


def render(document: Document, cover: Cover, display: Display) -> bytes:
    data = laid_out(document, cover, display, "svg")
    with TemporaryDirectory() as name:
        folder = Path(name)
        for number, block in enumerate(data["blocks"]):
            if "picture" in block:
                (folder / f"{number}.svg").write_bytes(block["picture"])
                block["picture"] = f"{number}.svg"
        (folder / "report.json").write_text(json.dumps(data), encoding="ascii")
        template = files("sismica.report") / "templates" / "report.typ"
        (folder / "report.typ").write_bytes(template.read_bytes())
        # Only fonts that every installation has, so that the pages break alike everywhere.
        fonts = Path(mpl.get_data_path(), "fonts", "ttf")
        return typst.compile(
            str(folder / "report.typ"), font_paths=[str(fonts)], ignore_system_fonts=True
        )
