"""A result as a file, in the format that its extension names."""

from collections.abc import Callable, Sequence
from hashlib import sha256
from importlib.util import find_spec
from math import isfinite
from pathlib import Path
from typing import Any

from sismica.city.results import Inventory
from sismica.codes.tabulation import Spectra
from sismica.errors import InputError, at, missing_extra
from sismica.formats.output import write_atomically
from sismica.formats.records import native
from sismica.formats.results import to_json
from sismica.formats.sheets import to_csv, to_sheets, to_workbook
from sismica.formats.text import digest_of
from sismica.formats.vulnerability import to_nrml
from sismica.language import msg
from sismica.methods.design.results import Design, UniformRate
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.pounding.results import Pounding
from sismica.methods.risk.results import Risk
from sismica.modelling.analysis import Analysis
from sismica.motion.results import RecordMeasures
from sismica.psha.results import Hazard
from sismica.report import (
    city_findings,
    design_findings,
    findings,
    masonry_findings,
    pounding_findings,
    risk_findings,
)
from sismica.report.document import Atlas, Document, Marked, Table
from sismica.report.summaries import Pictured, Result, building_of
from sismica.units import Display

REPORTS = (".html", ".pdf", ".docx", ".xlsx", ".json")
_EXTRAS = {".pdf": ("typst", "pdf"), ".docx": ("docx", "docx"), ".gpkg": ("pyogrio", "gis")}
PICTURES = (".png", ".svg")
SHEETS = (".csv", ".xlsx")
LAYERS = (".geojson", ".gpkg")
NRML, BUILDING = (".xml",), (".toml",)
# The table that stands for a result in a spreadsheet.
_TABLES: dict[type, Callable[[Any], Table]] = {
    Inventory: city_findings.ranked,
    Spectra: findings.ordinates,
    MasonryEvaluation: masonry_findings.all_walls,
    Pounding: pounding_findings.all_runs,
    Hazard: risk_findings.spectra,
    Risk: risk_findings.vulnerability,
    Design: design_findings.schedule,
    UniformRate: design_findings.strengths,
}


def require_format(path: Path, allowed: Sequence[str]) -> str:
    if (extension := path.suffix.lower()) not in allowed:
        problem = msg(
            "The extension picks the format. Use one of: {names}.",
            names=tuple(dict.fromkeys(allowed)),
        )
        raise InputError(at(path, problem))
    if extension in _EXTRAS and not find_spec(_EXTRAS[extension][0]):
        raise missing_extra(_EXTRAS[extension][1])
    return extension


def _has_main_table(result: Result) -> bool:
    return isinstance(result, RecordMeasures) or type(result) in _TABLES


def formats_of(result: Result) -> tuple[str, ...]:
    return (
        REPORTS
        + PICTURES * isinstance(result, Pictured)
        + NRML * isinstance(result, Risk)
        + SHEETS * _has_main_table(result)
        + LAYERS * isinstance(result, Inventory)
        + BUILDING * isinstance(result, Design)
    )


def to_bytes(
    result: Result, path: Path, display: Display, project: str = "", author: str = ""
) -> bytes:
    extension, tabular = require_format(path, formats_of(result)), _has_main_table(result)
    if path.name.lower().endswith(".tables.xlsx") or (extension == ".xlsx" and not tabular):
        from sismica.report.contents import document

        return _all_tables(document(result), display)
    if isinstance(result, Design) and extension in BUILDING:
        from sismica.formats.building_file.writer import designed_file

        return designed_file(result, path.parent)
    if isinstance(result, Inventory) and extension in LAYERS:
        from sismica.formats.inventory.features import to_geojson, to_geopackage

        return (to_geojson if extension == ".geojson" else to_geopackage)(result, display)
    if extension == ".json":
        return to_json(result, display.lang).encode()
    if isinstance(result, Risk) and extension in NRML:
        return to_nrml(risk_findings.functions(result), result.name or "Sísmica")
    if isinstance(result, RecordMeasures) and extension in SHEETS:
        return native.to_bytes(result.record, display, workbook=extension == ".xlsx")
    if extension in SHEETS:
        return _sheet(_TABLES[type(result)](result), extension, display)
    from sismica.report import contents, html
    from sismica.report.figures.style import save

    if isinstance(result, Pictured) and extension in PICTURES:
        return save(contents.main_figure(result).draw, display, extension[1:])
    if extension == ".html":
        return html.render(contents.document(result), display).encode()
    from sismica.report.layout import Cover

    cover = Cover(project, author, _digest(_inputs(result)))
    if extension == ".pdf":
        from sismica.report import pdf

        return pdf.render(contents.document(result), cover, display)
    from sismica.report import word

    return word.render(contents.document(result), cover, display)


def write(
    result: Result, path: Path, display: Display, project: str = "", author: str = ""
) -> None:
    write_atomically(path, to_bytes(result, path, display, project, author), _inputs(result))


def _digest(inputs: Sequence[str]) -> str:
    """Of the files as they were read, and so of what was calculated."""
    digests = sorted(map(digest_of, inputs))
    return sha256("".join(digests).encode()).hexdigest() if digests and all(digests) else ""


def _inputs(result: Result) -> tuple[str, ...]:
    building = building_of(result)
    inputs = (*(building.files if building else ()), *getattr(result, "files", ()))
    if isinstance(result, Analysis) and result.nonlinear:
        inputs += result.nonlinear.files
    if isinstance(result, RecordMeasures):
        inputs += result.record.files
    return tuple(dict.fromkeys(inputs))


def _all_tables(document: Document, display: Display) -> bytes:
    """Numbered as in the report, behind a list of them."""
    blocks = (*document.opening, *document.body)
    named = [(display(msg("Ranking")), b.table) for b in blocks if isinstance(b, Atlas)]
    tables = (block for block in blocks if isinstance(block, Table))
    named += ((f"{display(msg('Table'))} {n}", table) for n, table in enumerate(tables, 1))
    contents: list[Sequence[str | float]] = [[display(document.title), display(document.subject)]]
    contents += ([name, display(table.caption)] for name, table in named)
    sheets = ((name, [[display(t.caption)], *_rows(t, display)], 1) for name, t in named)
    return to_sheets([(display(msg("Contents")), contents, 0), *sheets])


def write_table(table: Table, path: Path, display: Display, inputs: Sequence[str]) -> None:
    write_atomically(path, _sheet(table, require_format(path, SHEETS), display), inputs)


def _sheet(table: Table, extension: str, display: Display) -> bytes:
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
