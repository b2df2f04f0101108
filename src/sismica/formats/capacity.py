"""Capacity curves: from a table of displacement and shear, or from the tables of ETABS."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sismica.building.geometry import Axis
from sismica.building.risk import CapacityCurve
from sismica.errors import InputError, at, suggestion
from sismica.formats.limits import LARGE_TABLE
from sismica.formats.preamble import text_of, with_whole_titles
from sismica.formats.pushover.etabs import etabs_tables, read_export
from sismica.formats.pushover.table import curve_titles, read_curves
from sismica.formats.pushover.titles import direction_in
from sismica.formats.tables import MOST_TITLE_ROWS, Table, read_sheets
from sismica.formats.text import read_bytes
from sismica.formats.workbook import sheets_of
from sismica.language import Message, msg
from sismica.spelling import find_word


def read_capacity(path: Path) -> tuple[CapacityCurve, ...]:
    """Every curve in the file, each named by its case, its sheet or the file."""
    sheets = [with_whole_titles(s, path, LARGE_TABLE.bytes) for s in read_sheets(path, LARGE_TABLE)]
    forces, joints = etabs_tables(sheets)
    if forces and joints:
        return tuple(read_export(forces, joints))
    titles = [None if each in (forces, joints) else curve_titles(each) for each in sheets]
    if not any(titles):
        raise InputError(at(path, _what_it_is(sheets, is_half_an_export=bool(forces or joints))))
    if sum(map(bool, titles)) == 1:
        names = [path.name] * len(sheets)
    else:
        names = list(sheets_of(read_bytes(path, LARGE_TABLE.bytes), path, LARGE_TABLE.cells))
    found: list[CapacityCurve] = []
    for sheet, header, name in zip(sheets, titles, names, strict=True):
        for curve in read_curves(sheet, header, name) if header else ():
            direction = curve.direction or (None if name == path.name else direction_in(name))
            is_taken = any((each.name, each.direction) == (curve.name, direction) for each in found)
            unique = f"{name}: {curve.name}" if is_taken else curve.name
            found.append(replace(curve, name=unique, direction=direction))
    return tuple(found)


def curve_along(curves: Sequence[CapacityCurve], axis: Axis, case: str | None) -> CapacityCurve:
    """The only curve that may be along `axis`, or the one of that `case`."""
    along = {each.name: each for each in curves if each.direction in (None, axis)}
    if not along:
        raise InputError(
            msg(
                "The file states that it pushes along {other}, and has no curve along {axis}.",
                other=str(curves[0].direction).upper(),
                axis=axis.upper(),
            )
        )
    if case is None and len(along) == 1:
        return next(iter(along.values()))
    if name := find_word(case or "", along):
        return along[name]
    raise InputError(
        msg(
            "Name one case that pushes along {axis}. {mend}",
            axis=axis.upper(),
            mend=suggestion(case or "", along),
        )
    )


def _what_it_is(sheets: list[Table], *, is_half_an_export: bool) -> Message:
    """Why a file that has no curve is refused."""
    if is_half_an_export:
        return msg(
            "An export of ETABS needs both Story Forces and Joint Displacements, as two sheets of "
            "one workbook."
        )
    top = "\n".join(text_of(row) for each in sheets for row in each.rows[:MOST_TITLE_ROWS])
    if re.search(r"\w=\S+ +\w+=", top) and "TABLE:" in top:
        return msg(
            "This is a text file of SAP2000 (.s2k), which is not read here. Export the table "
            "Pushover Capacity Curve to Excel."
        )
    if re.search(r"\bsd(capacity)?\b|spectral displ|desplazamiento espectral", top, re.IGNORECASE):
        return msg(
            "This is a capacity spectrum, of Sa against Sd. Give the base shear against the roof "
            "displacement."
        )
    return msg(
        "Expected one table titled displacement and shear, or ETABS's Story Forces and "
        "Joint Displacements."
    )
