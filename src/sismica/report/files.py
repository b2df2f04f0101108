"""A result as a file, in the format that its extension names."""

from collections.abc import Callable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

from sismica.city.results import Inventory
from sismica.codes.tabulation import Spectra
from sismica.formats.output import (
    BUILDING,
    LAYERS,
    NRML,
    PICTURES,
    REPORTS,
    SHEETS,
    require_format,
    write_atomically,
)
from sismica.formats.records import native
from sismica.formats.results import to_json
from sismica.formats.text import digest_of
from sismica.formats.vulnerability import to_nrml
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
    pounding_tables,
    risk_findings,
    sheets,
)
from sismica.report.document import Table
from sismica.report.summaries import Pictured, Result, building_of
from sismica.units import Display

# The table that stands for a result in a spreadsheet.
_TABLES: dict[type, Callable[[Any], Table]] = {
    Inventory: city_findings.ranked,
    Spectra: findings.ordinates,
    MasonryEvaluation: masonry_findings.all_walls,
    Pounding: pounding_tables.all_runs,
    Hazard: risk_findings.spectra,
    Risk: risk_findings.vulnerability,
    Design: design_findings.schedule,
    UniformRate: design_findings.strengths,
}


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

        return sheets.all_tables(document(result), display)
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
        return sheets.one_table(_TABLES[type(result)](result), extension, display)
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


def write_table(table: Table, path: Path, display: Display, inputs: Sequence[str]) -> None:
    write_atomically(path, sheets.one_table(table, require_format(path, SHEETS), display), inputs)
