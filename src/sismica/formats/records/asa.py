"""Archivo Estándar de Aceleración 2.0, the format of the Mexican strong-motion networks."""

import re
from collections.abc import Iterator, Sequence
from math import isclose
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.records import fields
from sismica.formats.records.qualifiers import unread_qualifier
from sismica.formats.records.reading import NO_SAMPLES, Reading, in_gal
from sismica.formats.scales import has_scale
from sismica.formats.tables import RowProblems
from sismica.formats.text import fold, line_of
from sismica.language import Message, msg
from sismica.motion.record import Channel

_TOP = 60  # lines within which the file names its format
_LONGEST_HEADER, _MOST_TITLE_LINES = 2000, 8
_MOST_CHANNELS = 12
_UNKNOWN = (False, None)  # neither vertical nor of a known azimuth


def recognises(lines: Sequence[str]) -> bool:
    return any("archivoestandardeaceleracion" in _key(line[:200]) for line in lines[:_TOP])


def read(lines: Sequence[str], path: Path) -> Reading:
    marks = (
        i
        for i, line in enumerate(lines[:_LONGEST_HEADER])
        if _key(line[:200]) == "datosdeaceleracion"
    )
    if (mark := next(marks, None)) is None:
        raise InputError(at(path, msg('The line "DATOS DE ACELERACION:" is missing.')))
    header = _Header(lines[:mark])
    if (start := _first_row(lines, mark)) is None:
        raise InputError(at(path, NO_SAMPLES))
    layout = re.search(r"[FEG](\d{1,2})\.\d", header.text("formatodatos").upper())
    names = header.by_channel("orientacion")
    declared = header.text("numerodecanales")
    count = len(names) or (
        int(declared) if re.fullmatch(r"[1-9]\d?", declared) else len(fields.split(lines[start]))
    )
    ends = [int(layout[1]) * (i + 1) for i in range(min(count, _MOST_CHANNELS))] if layout else []
    values, warnings = _samples(lines, start, count, ends, path)
    stated_unit = header.text("unidadesdelosdatos")
    unit = stated_unit.partition("(")[0].strip()
    with located(path):
        reading = Reading(values, names or [""] * count, [unit] * count, _step(header))
        reading.notes += _notes(header)
        reading.warnings += (*warnings, *_quality(header), *_titles(names, lines[mark:start]))
        if has_scale(fold(stated_unit)):
            reading.warnings.append(unread_qualifier(stated_unit))
        if declared_rows := max(header.numbers("numtotaldemuestras"), default=0):
            reading.compare_count(declared_rows, len(values))
        peaks = (in_gal(peak, unit or "gal") for peak in np.abs(values).max(axis=0).tolist())
        stated = zip(reading.names, peaks, header.numbers("acelmax"), strict=False)
        for number, (name, peak, declared_peak) in enumerate(stated, 1):
            reading.compare_peak(name or number, peak, declared_peak)
    return reading


def _key(label: str) -> str:
    """Labels vary in case, accents, spacing and punctuation."""
    return re.sub(r"[^a-z0-9]", "", fold(label))


class _Header:
    def __init__(self, lines: Sequence[str]) -> None:
        self.entries: list[tuple[str, list[str]]] = []
        in_prose = False
        for line in lines:
            label, colon, value = line.partition(":")
            if line.lstrip().startswith("==="):
                in_prose = False
            elif in_prose:
                self.entries[-1][1].append(line)
            elif colon and label.strip():
                self.entries.append((_key(label), [value]))
                in_prose = _key(label) in ("calidaddelacelerograma", "comentarios")
            elif colon and self.entries:
                self.entries[-1][1].append(value)

    def text(self, beginning: str) -> str:
        found = (parts for key, parts in self.entries if key.startswith(beginning))
        return " ".join(" ".join(next(found, [])).split())

    def by_channel(self, beginning: str) -> list[str]:
        """The values /a/b/c of the line for channels 1 to 6, and of that for 7 to 12."""
        lines = (
            "".join(parts).strip().strip("/")
            for key, parts in self.entries
            if key.startswith(beginning) and "enlamuestra" not in key
        )
        return [value.strip() for line in lines if line for value in line.split("/")]

    def numbers(self, beginning: str) -> list[float]:
        """Nothing, unless every one can be read."""
        texts = [text.replace(",", ".") for text in self.by_channel(beginning)]
        return list(map(fields.to_float, texts)) if all(map(fields.is_real, texts)) else []


def _first_row(lines: Sequence[str], mark: int) -> int | None:
    """Past the last ruler and any titles. A damaged first row must not pass for a title."""
    near = range(mark, min(mark + _MOST_TITLE_LINES, len(lines)))
    ruler = max(i for i in near if i == mark or lines[i].lstrip().startswith("-----"))
    after = range(ruler + 1, min(ruler + _LONGEST_HEADER, len(lines)))
    return next((i for i in after if not _is_title(lines[i][:200])), None)


def _is_title(line: str) -> bool:
    words = line.split()
    if any(map(fields.is_real, words)):
        return False
    return "canal" in fold(line) or _UNKNOWN not in _directions(words)


def _directions(titles: Sequence[str]) -> list[tuple[bool, float | None]]:
    channels = (Channel.named(title, np.zeros(2)) for title in titles)
    return [(channel.vertical, channel.azimuth) for channel in channels]


def _samples(
    lines: Sequence[str], start: int, count: int, ends: Sequence[int], path: Path
) -> tuple[Floats, list[Message]]:
    end = next(i for i in range(len(lines), 0, -1) if lines[i - 1].strip())
    rows, empty, problems = [], [], RowProblems()
    for number, line in enumerate(lines[start:end], start + 1):
        if not (texts := fields.split(line, ends)):
            empty.append(number)
            continue
        try:
            row = [fields.to_float(text) for text in texts]
            if len(row) != count:
                raise fields.wrong_count(len(row), count)
            rows.append(row)
        except InputError as error:
            problems.add(line_of(path, number), error.problems[0])
    problems.raise_any()
    return np.array(rows), [at(line_of(path, n), fields.empty_line()) for n in empty[:1]]


def _step(header: _Header) -> float | None:
    steps = header.numbers("intervalodemuestreo")
    steps = [1 / rate for rate in header.numbers("veldemuestreo") if rate > 0] + steps
    # The rate goes first: a step of 1/128 s is printed rounded.
    if any(not isclose(step, steps[0], rel_tol=0.005) for step in steps):
        raise InputError(
            msg(
                "The header gives different time steps ({steps} s). Mend the one that is wrong.",
                steps=tuple(dict.fromkeys(f"{step:g}" for step in steps)),
            )
        )
    return steps[0] if steps else None


def _notes(header: _Header) -> Iterator[Message]:
    """Dates and coordinates are shown as written, so that no spelling of them stops a reading."""
    for title, labels in (
        (msg("Station"), ("clavedelaestacion", "nombredelaestacion", "coordenadasdelaestacion")),
        (msg("Soil"), ("tipodesuelo",)),
        (msg("Earthquake"), ("fechadelsismo", "horaepicentro", "magnitud")),
        (msg("Epicentre"), ("coordenadasdelepicentro",)),
        (msg("Focal depth (km)"), ("profundidadfocal",)),
        (msg("First sample"), ("horadelaprimeramuestra",)),
        (msg("Quality"), ("calidaddelacelerograma",)),
        (msg("Comments"), ("comentarios",)),
    ):
        if texts := tuple(filter(None, (header.text(label).strip("/") for label in labels))):
            yield at(title, Message("{texts}", (("texts", texts),)))


def _quality(header: _Header) -> Iterator[Message]:
    if re.search("no confiable|dudoso|incompleto", fold(header.text("calidaddelacelerograma"))):
        yield msg("The header calls this record incomplete or unreliable. Read its quality note.")


def _titles(names: Sequence[str], lines: Sequence[str]) -> Iterator[Message]:
    for titles in (line.split() for line in lines):
        found = _directions(titles)
        if len(titles) == len(names) and _UNKNOWN not in found and found != _directions(names):
            yield msg(
                "The columns are titled {titles}, but the header, which is followed, says {names}.",
                titles=tuple(titles),
                names=tuple(names),
            )
