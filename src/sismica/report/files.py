"""A result as a file, in the format that its extension names."""

from collections.abc import Callable, Sequence
from math import isfinite
from pathlib import Path
from typing import Any

from sismica.city.results import Inventory
from sismica.codes.tabulation import Spectra
from sismica.errors import InputError, at
from sismica.formats.output import write_atomically
from sismica.formats.records import native
from sismica.formats.results import to_json
from sismica.formats.sheets import to_csv, to_workbook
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
from sismica.report.document import Table
from sismica.report.summaries import Pictured, Result, building_of
from sismica.units import Display

REPORTS = (".html", ".json")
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
        problem = msg("The extension picks the format. Use one of: {names}.", names=tuple(allowed))
        raise InputError(at(path, problem))
    return extension


def formats_of(result: Result) -> tuple[str, ...]:
    tabular = isinstance(result, RecordMeasures) or type(result) in _TABLES
    return (
        REPORTS
        + PICTURES * isinstance(result, Pictured)
        + NRML * isinstance(result, Risk)
        + SHEETS * tabular
        + LAYERS * isinstance(result, Inventory)
        + BUILDING * isinstance(result, Design)
    )


def to_bytes(result: Result, path: Path, display: Display) -> bytes:
    extension = require_format(path, formats_of(result))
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
    return html.render(contents.document(result), display).encode()


def write(result: Result, path: Path, display: Display) -> None:
    content = to_bytes(result, path, display)
    building = building_of(result)
    inputs = (*(building.files if building else ()), *getattr(result, "files", ()))
    if isinstance(result, Analysis) and result.nonlinear:
        inputs += result.nonlinear.files
    write_atomically(path, content, inputs)


def write_table(table: Table, path: Path, display: Display, inputs: Sequence[str]) -> None:
    write_atomically(path, _sheet(table, require_format(path, SHEETS), display), inputs)


def _sheet(table: Table, extension: str, display: Display) -> bytes:
    rows = _rows(table, display)
    return to_csv(rows) if extension == ".csv" else to_workbook(rows)


def _rows(table: Table, display: Display) -> list[Sequence[str | float]]:
    """Unrounded, with each unit in its title."""
    units = [field.kind.shown_in(display.system) for field in table.fields]
    titles = [
        display(f.title) + (f" ({unit})" if unit else "")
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
                for c, (_, size) in zip(row, units, strict=True)
            ]
            for row in table.rows
        ),
    ]
