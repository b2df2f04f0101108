"""The names and units that stand above columns of samples."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sismica.formats.headings import bare_unit, name_and_unit
from sismica.formats.records.quantities import (
    ASIDE,
    GROUND_DISPLACEMENT,
    leads_with_acceleration,
    names_another_quantity,
    names_velocity_or_displacement,
    plain,
    units_in,
)
from sismica.formats.records.reading import COUNTS
from sismica.formats.scales import has_scale, scale_ending
from sismica.motion.record import Channel
from sismica.spelling import fold
from sismica.units import ACCELERATION, LENGTH, TIME, VELOCITY, is_unit

_TIME_TITLES = ("t", "tiempo", "time", "seg", "segundos", "seconds")
_SPECTRAL = re.compile(r"(periodo?s?|frecuencias?|frequency|freq|frec)\b(?! de muestreo)")
_NUMBERED = re.compile(r"\bcol(?:umna?)?\.? ?#?(\d{1,2}) ?[:=.)-]? ?(.+?)(?=[,;]? col|$)", re.I)
_SPLITS = (
    r"\s*[\t;|]\s*",
    r"\s*,\s*",
    r",? (?:and|y) |, ",
    r"\s{2,}",
    r"\s+(?![(\[])",
    r"(?<=[)\]])[\s;,]+",
)
_LINES_SEARCHED = 8


@dataclass(frozen=True, slots=True)
class Title:
    name: str = ""
    unit: str = ""
    under_another_quantity: bool = False  # by the title above it, or by those beside it

    @property
    def is_time(self) -> bool:
        return fold(self.name) in _TIME_TITLES and not is_unit(self.unit, ACCELERATION)

    @property
    def is_spectral(self) -> bool:
        return bool(_SPECTRAL.match(fold(self.name))) and not is_unit(self.unit, ACCELERATION)

    @property
    def is_another_quantity(self) -> bool:
        if self.under_another_quantity or is_unit(self.unit, VELOCITY, LENGTH):
            return True
        if leads_with_acceleration(self.name):
            return False
        if names_velocity_or_displacement(self.name):
            return not re.search("muestreo|wave|onda", fold(self.name))
        return names_another_quantity(self.name) and not is_unit(self.unit, ACCELERATION)

    @property
    def is_acceleration(self) -> bool:
        return is_unit(self.unit, ACCELERATION) or leads_with_acceleration(self.name)

    @property
    def has_direction(self) -> bool:
        channel = Channel.named(self.name, np.zeros(2))
        return channel.vertical or channel.azimuth is not None

    @property
    def is_understood(self) -> bool:
        return (
            self.is_time or self.is_acceleration or self.is_another_quantity or self.has_direction
        )


def column_titles(
    heading: Sequence[Sequence[str]], count: int, lines: Sequence[str] = ()
) -> list[Title]:
    """From the last row before the samples, or from that and a row of units under it.

    Failing those, from `lines`: a comment, a list of the columns, or titles of several words.
    """
    rows = [row for row in heading if re.search(r"\w", "".join(row))]  # without rulers
    units = [""] * count
    if rows and len(stated := _units(rows[-1])) == count:
        units = stated
        rows.pop()
    cells = _grouped(rows[-1], count) if rows else []
    titles = [_title(cell) for cell in cells] if len(cells) == count else [Title()] * count
    if len(rows) > 1 and len(cells) == count:
        titles = _under_groups(rows[-2], titles)
    if count > 1 and not any(title.is_understood for title in titles):
        found = (_with_time_unsaid(each, count) for each in _candidates(lines))
        titles = next((each for each in found if len(each) == count and _convince(each)), titles)
    pairs = zip(titles, units, strict=True)
    return _with_symbols([replace(title, unit=title.unit or unit) for title, unit in pairs])


def _units(row: Sequence[str]) -> list[str]:
    units = [bare_unit(unit) for cell in row for unit in re.split(r"(?<=[)\]]) ", cell)]
    if GROUND_DISPLACEMENT in map(fold, units):
        return []
    kinds = (ACCELERATION, TIME, VELOCITY, LENGTH)
    return units if all(is_unit(unit, *kinds) for unit in units if unit) else []


def _grouped(cells: Sequence[str], count: int) -> Sequence[str]:
    """Between aligned columns, a title of several words ends at its unit."""
    if len(cells) == count:
        return cells
    parts = [part.strip() for part in re.split(r"(?<=[)\]])", " ".join(cells))]
    if re.match(r"[:=]", parts[-1]):  # a label and its value, as in "Full scale (g): 2"
        return []
    return [part for part in parts if name_and_unit(part, ())[1]]


def _title(cell: str) -> Title:
    cell = cell.removeprefix("'")  # which keeps a spreadsheet from taking +V for a formula
    name, unit = name_and_unit(cell, (ACCELERATION, TIME))
    if fold(unit) in (COUNTS, "count", "cuentas"):
        return Title(name, COUNTS)
    text = plain(cell)
    for mention in units_in(text) if has_scale(text) else ():
        if mention.kind is ACCELERATION and scale_ending(text[: mention.start])[0] != 1:
            # The row of titles is also a line of the header, which gives the unit with its factor.
            return Title("" if has_scale(plain(name)) or name == cell else name)
    if is_unit(unit, ACCELERATION, TIME, VELOCITY, LENGTH):
        return Title(name, unit)
    for mention in units_in(text) if not ASIDE.search(text) else ():
        is_bracketed = text[: mention.start].endswith(("(", "["))
        is_last = mention.start > 0 and text[mention.end :] in ("", ")", "]")
        is_clear = mention.kind is not LENGTH or mention.unit in ("cm", "mm")
        is_scaled = (unit and re.search(r"\d ?[(\[]?$", text[: mention.start])) or re.match(
            r"[)\]]? ?[x*×/] ?\d", text[mention.end :]
        )
        if (is_bracketed or is_last) and is_clear and not is_scaled:
            return Title(name, mention.unit)
    # What stands in brackets may be the direction or a remark, and no unit.
    if Title(unit).has_direction or names_velocity_or_displacement(unit):
        return Title(f"{name} {unit}")
    return Title(name, "" if unit in ("+", "-", "t") else unit)


def _under_groups(above: Sequence[str], titles: Sequence[Title]) -> list[Title]:
    """A row such as "Aceleración, , , Velocidad" names the quantity of several columns each."""
    groups = [_title(cell) for cell in above]
    if len(groups) > len(titles) or not any(group.is_acceleration for group in groups):
        return list(titles)
    if all(above) and len(groups) < len(titles):  # aligned text, or prose
        return list(titles)
    found, group = [], Title()
    for index, title in enumerate(titles):
        group = groups[index] if above[index:] and above[index] else group
        is_other = group.is_another_quantity and not (title.is_acceleration or title.is_time)
        unit = group.unit if group.is_acceleration and not title.is_time else ""
        found.append(Title(title.name, title.unit or unit, is_other))
    return found


def _with_symbols(titles: Sequence[Title]) -> list[Title]:
    """Beside "a" or "ax", the titles "v" and "d" or "vx" and "dx" are no directions."""
    symbols = [re.sub(r"\(t\)|[\s.]", "", fold(title.name)) for title in titles]
    matches = [re.fullmatch(r"a(?:c+el[a-z]*?|cc)?(g?|[xyz\d]|ns|ew|eo)", each) for each in symbols]
    axes = {match[1] for match in matches if match and f"v{match[1]}" in symbols}
    others = {letter + axis for axis in axes for letter in "vdusx"}
    return [
        replace(title, under_another_quantity=True)
        if symbol in others and not title.is_acceleration
        else title
        for symbol, title in zip(symbols, titles, strict=True)
    ]


def _candidates(lines: Sequence[str]) -> Iterator[list[Title]]:
    numbered = {int(n): text for line in lines for n, text in _NUMBERED.findall(line)}
    if sorted(numbered) == list(range(1, len(numbered) + 1)):
        yield [_title(numbered[n].strip(" ,;.")) for n in sorted(numbered)]
    for line in reversed(lines[-_LINES_SEARCHED:]):
        whole = line.strip(' \t#%!*/",;')
        for text in dict.fromkeys((re.sub(r"^[^:=(]*[:=]\s*", "", whole), whole)):
            for pattern in _SPLITS:
                yield [_title(cell.strip(' ";,')) for cell in re.split(pattern, text)]


def _with_time_unsaid(titles: list[Title], count: int) -> list[Title]:
    """A list such as "Acceleration, velocity and displacement" leaves out the first column."""
    is_short = len(titles) == count - 1 > 1 and titles[0].is_acceleration
    if is_short and all(title.is_another_quantity for title in titles[1:]):
        return [Title(), *titles]
    return titles


def _convince(titles: Sequence[Title]) -> bool:
    """Prose may happen to have as many words as there are columns."""
    marked = _with_symbols(titles)
    understood = sum(title.is_understood for title in marked)
    return understood >= max(2, len(titles) - 1) or (marked[0].is_time and len(titles) == 2)
