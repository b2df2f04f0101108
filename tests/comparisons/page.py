"""The verification page, from its template, its subjects and what the tests recorded."""

import re
import tomllib
from math import floor, log10

import jinja2

from comparisons.figures import error_figure, figure
from comparisons.recorder import EXACT, LAST_DIGIT, PERCENT, decimals


def read_subjects(folder):
    origins = tomllib.loads((folder / "subjects.toml").read_text(encoding="utf-8"))
    return {
        f"{origin}.{name}": {"origin": origin, "listed": origin == "published"} | subject
        for origin, subjects in origins.items()
        for name, subject in subjects.items()
    }


def render(folder, records):
    """With its measured numbers marked as figures."""
    by_subject, origins = _grouped(records, "subject"), {}
    for key, subject in read_subjects(folder).items():
        if key not in by_subject:
            raise LookupError(f"no test compared anything under {key}")
        origins.setdefault(subject["origin"], []).append(_described(subject, by_subject[key]))
    template = jinja2.Template(
        (folder / "page.md.jinja").read_text(encoding="utf-8"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return template.render(origins)


def _described(subject, records):
    agreeing = [record for record in records if "why" not in record]
    differing = [record for record in records if "why" in record]
    spreads = _grouped([each for record in agreeing for each in record["spreads"]], "measure")
    spreads = dict(sorted(spreads.items(), key=lambda item: (item[0] != PERCENT, item[0] == EXACT)))
    tables = _grouped(agreeing, "table").items() if subject["listed"] else ()
    count = sum(each["count"] for own in spreads.values() for each in own)
    if subject["origin"] == "opensees":  # a pushover's steps are themselves a result
        count = figure(count, 0, noise=count / 100)
    return subject | {
        "anchor": re.sub(r"[^\w -]", "", subject["title"].lower()).replace(" ", "-"),
        "count": count,
        "error": "<br>".join(_largest(*item) for item in spreads.items()) or "–",
        "tolerance": "<br>".join(_tolerance(own) for own in spreads.values()) or "–",
        "tables": [(_grid if own[0]["row"] else _list)(name, own) for name, own in tables],
        "differing": sum(len(record["expected"]) for record in differing),
        "differences": _differences(differing, subject.get("reasons", {})),
    }


def _grouped(records, key):
    groups = {}
    for record in records:
        groups.setdefault(record[key], []).append(record)
    return groups


def _with_unit(text, unit):
    return f"{text}\N{NO-BREAK SPACE}{unit}" if unit else text


def _largest(measure, spreads):
    if measure == EXACT:
        return "none"
    error, limit = (max(each[key] for each in spreads) for key in ("error", "limit"))
    return _with_unit(error_figure(error, limit), measure)


def _tolerance(spreads):
    """Of spreads in one measure."""
    if spreads[0]["measure"] == EXACT:
        return EXACT
    limits = sorted(each["limit"] for each in spreads)
    ends = dict.fromkeys(f"{each:.2g}".replace("e-0", "e−") for each in (limits[0], limits[-1]))
    return _with_unit(" to ".join(ends), spreads[0]["measure"])


def _tolerances(records):
    spreads = _grouped([each for record in records for each in record["spreads"]], "measure")
    return " or ".join(map(_tolerance, spreads.values()))


def _cells(record, places=0):
    """(published, ours, error) for each value. Ours has three figures or more."""
    for printed, ours in zip(record["expected"], record["ours"], strict=True):
        shown = printed.replace("-", "−", printed.startswith("-"))
        if ours is None or isinstance(ours, str):
            yield shown, ours or "–", "–"
        else:
            order = floor(log10(abs(float(printed)) or 1))
            own = max(places, decimals(record["expected"]), 2 - order)
            # An iteration may stop a step sooner on another machine.
            found = figure(ours, own, noise=1e-6 * abs(ours))
            yield shown, found, _error(record, ours, float(printed))


def _error(record, ours, theirs):
    """In the unit of an absolute tolerance, and else in per cent."""
    for spread in record["spreads"]:
        measure, limit = spread["measure"], spread["limit"]
        if measure == PERCENT and theirs:
            percent = 100 * (ours / theirs - 1)
            return _with_unit(error_figure(percent, limit, signed=True), PERCENT)
        if measure not in (PERCENT, LAST_DIGIT, EXACT):
            return _with_unit(error_figure(ours - theirs, limit, signed=True), measure)
    if not theirs:
        return "–"
    percent = 100 * (ours / theirs - 1)
    places = max(0, 1 - floor(log10(max(abs(percent), 0.01))))
    return _with_unit(figure(percent, places, signed=True), PERCENT)


def _table(headings, rows, numbers):
    rules = ["--:" if index in numbers else "---" for index in range(len(headings))]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, rules, *rows))


def _name(record):
    unit = f" ({record['unit']})" if record["unit"] else ""
    return record["quantity"] + unit


def _line(record, name):
    stacked = ("<br>".join(column) for column in zip(*_cells(record), strict=True))
    return [name, record["where"], *stacked]


def _list(name, records):
    headings = [name or "Quantity", "Source", "Published", "Ours", "Error", "Tolerance"]
    rows = [[*_line(record, _name(record)), _tolerances([record])] for record in records]
    return _table(headings, rows, range(2, 5))


def _grid(name, records):
    columns = _grouped(records, "quantity")
    headings = [
        f"{_name(own[0])}<br>{', '.join(sorted(_grouped(own, 'where')))}<br>± {_tolerances(own)}"
        for own in columns.values()
    ]

    def cell(quantity, own):
        places = decimals([each for record in columns[quantity] for each in record["expected"]])
        return "<br>".join(
            f"{printed}<br>**{ours}** ({error})"
            for record in own
            if record["quantity"] == quantity
            for printed, ours, error in _cells(record, places)
        )

    rows = [
        [row, *(cell(quantity, own) for quantity in columns)]
        for row, own in _grouped(records, "row").items()
    ]
    return _table([name, *headings], rows, ())


def _differences(records, reasons):
    rows = []
    for why, own in _grouped(records, "why").items():
        for index, record in enumerate(own):
            name = ": ".join(filter(None, (record["row"] or record["table"], _name(record))))
            # A new case may name an erratum before its reason is written.
            reason = "As above" if index else reasons.get(why, "An erratum of the source")
            rows.append([*_line(record, name), reason])
    return _table(["Quantity", "Source", "Published", "Ours", "Error", "Why"], rows, range(2, 5))
