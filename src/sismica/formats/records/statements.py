"""What one line of a free-form header states about the samples, in Spanish or English."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sismica.formats.records.qualifiers import (
    after_resampling,
    has_strange_words,
    has_unread_scale,
    names_seismometer,
)
from sismica.formats.records.quantities import (
    ASIDE,
    Mention,
    names_acceleration,
    names_velocity_or_displacement,
    plain,
    units_in,
)
from sismica.formats.records.reading import COUNTS, LONGEST_STEP, SHORTEST_STEP, in_gal
from sismica.formats.scales import scale_ending
from sismica.motion.record import Channel
from sismica.units import ACCELERATION, LENGTH, TIME, VELOCITY, is_unit

Subject = Literal[
    "step",
    "count",
    "unit",
    "acceleration",
    "other quantity",
    "peak",
    "component",
    "unclear",
    "qualified unit",
    "resampling",
    "duration",
]


@dataclass(frozen=True, slots=True)
class Statement:
    subject: Subject
    line: str  # as it was written
    number: float = 1.0  # a time in s, a count, a peak in cm/s², or the multiple of a unit
    text: str = ""  # a unit, or the name of a component
    labelled: bool = True  # and not just mentioned in passing


USUAL_STEPS = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.008, 0.01, 0.02, 0.025, 0.04, 0.05, 0.1)

_NUMBER = r"(?:0,\d+|\d{1,9},0+\b|\d{1,9}(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d{1,2}\b)?"
_VALUE = rf"(?P<value>{_NUMBER})(?: ?/ ?(?P<divisor>[1-9]\d{{0,5}})(?![\d/.]))?(?![\d/]|:\d)"
_WHOLE = r"(?P<value>\d{1,3}(?:[,.]\d{3})+|\d{1,9})(?:\.0*)?(?![\d/]|[.:]\d|e[-+]?\d| ?[fei]\d)"
_SECONDS = r"(?:m ?s(?:e[cg])?|mil+ise\w+|s|se[cg]s?|seconds?|segundos?)\b"
_HERTZ = (
    r"(?:k?hz|hertz|[sm]ps|(?:samples?|muestras?|points|puntos|pts|datos|lecturas|1) ?"
    r"(?:/|per|por) ?(?:s|se[cg]|second|segundo))\b"
)
_OF = r"(?:of |del? )?(?:the |las? |los )?"
# What may stand between a label and its value: marks, a unit, a symbol and a few small words.
_GAP = (
    rf"(?P<gap>(?:[\s:=,;|.()\[\]>*]|-(?= )|{_HERTZ}|{_SECONDS}|\b(?:of|del?|is|es|was|fue|in|en|"
    r"at|a|to|the|el|la|los|las|dt|fs|n|npts|data|datos|record|registro|constante?|total|"
    r"per channel|por canal)\b){0,40}?)"
)
_AFTER = rf"(?: ?[(\[,;]? ?(?P<unit>{_HERTZ}|{_SECONDS}))?"
_STEP_LABEL = (
    r"[dδ∆] ?t|delta[ .-]?[tx]|resolucion temporal|(?:time|temporal) resolution|"
    r"t ?step|ts(?= ?=)|time[ -]?(?:step|interval|increment|delta|spacing)"
    r"(?: size)?|step size|(?:sampl\w+|digiti\w+) ?(?:interval|period|time|step|spacing)|"
    rf"(?:intervalo|periodo|paso|tiempo|incremento) {_OF}(?:muestreo|digitalizacion|integracion)|"
    rf"(?:intervalo|paso|incremento|delta|inc\.?) (?:de |del |en el )?(?:tiempo|temporal)|"
    r"(?:intervalo|tiempo|separacion) entre (?:muestras|datos|puntos)|"
    r"(?:interval|time) between (?:samples|points)|spaced(?: intervals)?"
)
_RATE_LABEL = (
    r"samp\w*[ .-]*(?:rate|freq\w*)|s ?rate|f ?s|sr|sampling|(?:re)?sampled|"
    rf"(?:frec\w*|tasa|vel\w*|razon)\.? {_OF}(?:muestreo|adquisicion)|"
    r"muestreo|(?:re)?muestread[oa]s?|"
    rf"(?:data|output|scan|acquisition|recording) rate|(?<![\d.] )(?<!\d){_HERTZ}(?<!hz)"
)
_STEP_OR_RATE = re.compile(
    rf"(?<!\w)(?:(?P<step>{_STEP_LABEL})|(?P<rate>{_RATE_LABEL})|"
    r"(?P<loose>step|paso|delta|intervalo?s?|incremento?|cada|every|"
    r"rate|(?<![\d.] )hz|freq\w*|frec\w*))"
    rf"(?![a-z]){_GAP}{_VALUE}{_AFTER}"
)
# As in "Sampling rate of channel 1: 50 Hz". Only a label of several words is sure enough.
_FAR_FROM_ITS_LABEL = re.compile(
    rf"(?<!\w)(?=\w+\.? \w)(?:(?P<step>{_STEP_LABEL})|(?P<rate>{_RATE_LABEL}))(?<!sampling)"
    rf"(?P<gap>[^:=;]{{1,60}}[:=][ /]*|[^\d:=;,]{{1,60}}(?={_NUMBER} ?(?:{_HERTZ}|{_SECONDS})))"
    rf"{_VALUE}{_AFTER}"
)
_OTHER_TIMES = re.compile(r"\b(?:periodos?|periods?|pg[avd]|start\w*|ini[ct]\w*|dura\w*|delay)\b")
_VALUE_FIRST = re.compile(
    rf"(?<![\w.,/:-]){_VALUE}(?: ?(?P<unit>{_HERTZ}|{_SECONDS}))?"
    rf"(?P<label>[\s=:,;!#%/(-]+(?:de )?(?:{_STEP_LABEL}|{_RATE_LABEL})(?![a-z]))?"
)
_THINGS = r"(?:data ?points|samples|points|values|muestras|puntos|valores|datos|lecturas|pts)"
_COUNT_LABEL = (
    r"n ?pts|n ?data|n ?dat|n ?points|n ?samp\w*|n ?puntos|n ?datos|n ?muestras|np|nt|"
    r"(?:sample|point|data) count|(?:number|num|numero|nro|no|n°?|total|cantidad|#)\.? ?(?:total )?"
    rf"{_OF}(?:{_THINGS}|data|steps|time steps|pasos|rows|renglones|filas)"
)
_NOT_A_TOTAL = (
    r"(?! ?(?:/|(?:per|por|a|each|cada|en cada|in each|to a) (?!channel|canal))|"
    r"(?: de| of) (?!ac|da|la |the ))"
)
_COUNTS = (
    re.compile(rf"(?<!\w)(?:{_COUNT_LABEL})(?![a-z]){_GAP}{_WHOLE}"),
    re.compile(rf"(?:^\W*|[,;|] ?)(?:{_THINGS}|count|n(?= ?[=:,;]))(?![a-z]){_GAP}{_WHOLE}"),
    re.compile(
        rf"(?<![\w./:-]){_WHOLE}(?: {_THINGS}|[\s=:,;!#%/(-]+(?:{_COUNT_LABEL}))\b"
        rf"{_NOT_A_TOTAL}(?![\s:=]*[\d.]*\d(?<![a-z]\d) ?(?:$|[,;]))"
    ),
)
_NOT_THE_SAMPLES = re.compile(
    r"\b(?:original\w*|raw|pre|post|pre-?event\w*|pad\w*|taper\w*|window|ventana|fft|spectr\w*|"
    r"espectr\w*|filt\w*|corner|cut\w*|corte|[a-z]*pass|pasa\w*|band\w*|natural|instr\w*|sensor|"
    r"nyquist|domina\w*|predomin\w*|fundamental|resonan\w*|peak|pico|max\w*|first|last|primer\w*|"
    r"ultim\w*|high|low|alt[oa]s?|baj[oa]s?|suaviz\w*|smooth\w*|butterworth|ormsby)\b"
)
_UNIT_LABEL = re.compile(r"\b(?:units?|unidad(?:es)?|unid|uds?)\b\.?")
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:time|tiempo|x|serial|serie|id|model\w*|depth|profundidad|elev\w*|altitude?|dist\w*|"
    r"length|longitud|coord\w*|original\w*|input|entrada|sensor|geolog\w*)\b"
)
_IN_COUNTS = re.compile(r"\b(?:counts|cuentas|conteos)\b(?! ?(?:/|per|por|to|a)\b| ?/)")
_QUANTITY_LABEL = re.compile(
    r"\b(?:type|tipo|quantity|magnitud|variable|content|contenido|signal|senal|data|datos?|"
    r"series?|trace|traza|output|salida|parameter|parametro|measurement|medicion)\b[^:=,;]{0,20}[:=,;]"
)
_HAS_VALUE = re.compile(r"[:=] ?[-+]?\.?\d")
# A number before a unit that is no amount of it: a year, or a step after a count.
_NO_AMOUNT = re.compile(r"[,;] $|\b(?:19|20)\d\d $|\b[1-9]\d+ 0?\.0\d+ $")
_PLACE = re.compile(r"\b(?:station|estacion|site|sitio|name|nombre|code|clave)\W*$")
_PEAK = re.compile(r"\b(?:pga|amax|(?:peak|max\w*)\W+(?:ground )?ac\w+|ac\w+\W+(?:max\w*|pico))\b")
_SCALE = re.compile(
    rf"\b(?:(?:scale|scaling|conversion|calibration) factor|factor de (?:escala|conversion)|"
    rf"multipl\w+ (?:by|por)|divid\w+ (?:by|por|entre)|(?:scaled|amplified) by|"
    r"(?:escalad|amplificad)[oa]s? por|multipli(?:er|cador)|"
    r"^\W*(?:factor|escala|scale)(?= ?[:=,;]? ?[\d.,e+-]+(?: ?: ?\d+)?$))"
    rf"[^\d,;]{{0,20}}[,; ]*(?P<value>{_NUMBER})"
)
_FACTOR_BEFORE = re.compile(rf"(?:10 ?(?:\^|\*\*)\(?-?\d\)?|{_NUMBER}) ?[*x]? ?$")
_OF_THE_VALUES = re.compile(r"\b(?:val(?:ues?|or(?:es)?)|dat(?:a|os?)|amplitud\w*|ordenadas)\b")
_DURATION = re.compile(
    r"(?:^\W*|[,;|] ?|(?<=\d) |(?<=\d s) )(?:(?:total|record|signal) )?"
    r"(?:dura[ct]ion|(?<=record )length|longitud(?= del registro)|tiempo total|(?<=total )time)"
    rf"{_GAP}{_VALUE} ?(?P<unit>{_SECONDS}|min\w*)?(?! ?[a-z%]+\b(?! ?[:=]))(?![.,]?\d)"
)
_COMPONENT = re.compile(
    r"\b(?:component[e]?|comp|channel|canal|direction|direccion|orienta[tc]ion|stream)\b"
    r"[\s:=,;.]+([^\s,;]+)"
)


def statements_in(line: str) -> list[Statement]:
    line = " ".join(line[:500].replace("\t", " ; ").split()).strip(" ,;")
    text = plain(re.sub(r"<(\w+)>([^<>]*)</\1>", r"\1: \2; ", line))
    units = list(_units(line, text))
    found = [*_steps(line, text), *_counts(line, text), *units, *_quantities(line, text)]
    found += (*_resampling(line, text), *_durations(line, text))
    match = _SCALE.search(text)
    is_scaled = match and (_float(match["value"]) != 1 or re.match(r":\d", text[match.end() :]))
    if is_scaled or (not units and _scales_the_values(text)):
        found.append(Statement("unclear", line))
    if match := _COMPONENT.search(text):
        channel = Channel.named(name := match[1].upper().strip("().'"), np.zeros(2))
        if channel.vertical or (channel.azimuth is not None and not name.isdecimal()):
            found.append(Statement("component", line, text=name))
    return found


def _scales_the_values(text: str) -> bool:
    is_of_them = _OF_THE_VALUES.search(text) or names_acceleration(text)
    return bool(is_of_them) and not ASIDE.search(text) and has_unread_scale(text, ())


def _resampling(line: str, text: str) -> Iterator[Statement]:
    """With the step that it led to, or zero if the line does not give that."""
    if (after := after_resampling(text)) is not None:
        target = re.search(rf"(?:\b(?:to|at?)|^ ?[:=])\b[^\d]{{0,20}}?{_VALUE}{_AFTER}", after)
        step = _step(target, target["unit"] or "", is_rate=True) if target else None
        yield Statement("resampling", line, step or 0.0)


def _durations(line: str, text: str) -> Iterator[Statement]:
    if match := _DURATION.search(text):
        unit = match["unit"] or "".join(re.findall(r"\bms\b", match["gap"]))
        size = 60 if unit.startswith("min") else 1e-3 if unit.startswith("m") else 1
        yield Statement("duration", line, size * _float(match["value"]))


def _float(text: str) -> float:
    return float(text.replace(",", ".").replace("d", "e"))


def _clause_before(text: str, position: int) -> str:
    """Back to the last separator that follows a value, since one may also follow a label."""
    return re.split(r"\d[^,;|]*[,;|]", text[:position])[-1]


def _label_before(text: str, position: int) -> str:
    return re.split(r"[,;|]|\d", text[:position])[-1]


def _steps(line: str, text: str) -> Iterator[Statement]:
    """By the surest of the ways to state one that the line has."""
    found = list(_steps_after_labels(line, text, _STEP_OR_RATE))
    found += (each for each in _steps_before_labels(line, text) if each.labelled or not found)
    yield from found or _steps_after_labels(line, text, _FAR_FROM_ITS_LABEL)


def _steps_after_labels(line: str, text: str, pattern: re.Pattern[str]) -> Iterator[Statement]:
    for match in pattern.finditer(text):
        before, loose = _label_before(text, match.start()), match.groupdict().get("loose")
        is_rate = loose.startswith(("rate", "fre", "hz")) if loose else bool(match["rate"])
        inside = re.search(rf"{_HERTZ}|\b{_SECONDS}", match["gap"])
        unit = match["unit"] or (inside[0] if inside else "")
        if re.search(r"\b(?:original\w*|raw)\W*$", before) or "original" in match["gap"]:
            continue
        if loose and (
            _NOT_THE_SAMPLES.search(before)
            or re.search("[a-z]" if is_rate else "fre[cq]", before)  # of something else
            or (unit and is_rate != bool(re.match(_HERTZ, unit)))
        ):
            continue
        if (step := _step(match, unit, is_rate=is_rate)) is not None:
            yield Statement("step", line, step, labelled=not (loose and is_rate))
        elif not loose:
            yield Statement("unclear", line)


def _steps_before_labels(line: str, text: str) -> Iterator[Statement]:
    """Such as "50 samples/s" and "0.02 = dt"; or a bare "50 Hz", "at 0.02 s" or "400 0.02"."""
    taken = {
        match.start("value")
        for pattern in (_STEP_OR_RATE, _FAR_FROM_ITS_LABEL)
        for match in pattern.finditer(text)
    }
    for match in _VALUE_FIRST.finditer(text):
        unit, label = match["unit"] or "", match["label"] or ""
        before = text[: match.start()]
        if match.start("value") in taken or (label and taken):
            continue
        is_rate = not re.search(_STEP_LABEL, label) if label else bool(re.match(_HERTZ, unit))
        if (step := _step(match, unit, is_rate=is_rate)) is None:
            continue
        if label or (is_rate and not re.match("k?hz|hertz", unit)):
            if "original" not in _label_before(text, match.start()):
                yield Statement("step", line, step)
        elif not (_NOT_THE_SAMPLES.search(text) or _OTHER_TIMES.search(text)):
            is_alone = is_rate and not re.search(r"[:=] ?$|\d ?(?:to|a|-) $", before)
            follows_a_count = re.search(r"(?:^|[ ,;])[1-9]\d{1,6}[ ,;]+$", before)
            is_spacing = unit and re.search(r"(?:\bat|\ba|@|\bh ?=|[,;]) ?$", before)
            if step in USUAL_STEPS and (
                is_alone or (not is_rate and (follows_a_count or is_spacing))
            ):
                yield Statement("step", line, step, labelled=False)


def _step(match: re.Match[str], unit: str, *, is_rate: bool) -> float | None:
    """The unit decides, since many a "sampling rate" is given in seconds."""
    value = _float(match["value"]) / float(match["divisor"] or 1)
    if re.match(_HERTZ, unit) or (is_rate and not unit and value >= 1):
        value = 1 / (value * (1000 if unit == "khz" else 1)) if value else 0
    elif unit.startswith("m"):
        value /= 1000
    return float(f"{value:.10g}") if SHORTEST_STEP <= value <= LONGEST_STEP else None


def _counts(line: str, text: str) -> Iterator[Statement]:
    for pattern in _COUNTS:
        for match in pattern.finditer(text):
            is_rate = re.search(_SECONDS, match.groupdict().get("gap", ""))
            is_part = _NOT_THE_SAMPLES.search(_label_before(text, match.start()))
            count = int(re.sub(r"\D", "", match["value"]))
            if count > 1 and not (is_rate or is_part):
                yield Statement("count", line, count)
                return


def _units(line: str, text: str) -> Iterator[Statement]:
    label = next((m for m in _UNIT_LABEL.finditer(text) if _is_of_the_samples(text, m)), None)
    mentions, understood = list(units_in(text)), False
    for mention in mentions:
        is_labelled = label is not None and label.start() <= mention.start
        for statement in _unit_statements(line, text, mention, label if is_labelled else None):
            understood = True
            yield statement
            if statement.subject == "unit" and _is_qualified(
                text, statement, mention, mentions, label if is_labelled else None
            ):
                yield Statement("qualified unit", line)
    if (match := _IN_COUNTS.search(text)) and not any(m.kind is ACCELERATION for m in mentions):
        clause = _clause_before(text, match.start())
        if not ASIDE.search(clause) and not re.search(r"\d ?$|from $", clause):
            yield Statement("unit", line, text=COUNTS, labelled=label is not None)
    elif label and not understood:
        value = re.fullmatch(r"[^:=,;]{0,25}[:=,;][\s:=,;]*(.+)", text[label.end() :])
        part = re.fullmatch(r"(.+?) ?/ ?(10{1,6})\.?", value[1]) if value else None
        if part and is_unit(part[1], ACCELERATION):
            yield Statement("unit", line, 1 / float(part[2]), part[1])
        elif value and is_unit(value[1], ACCELERATION):
            yield Statement("unit", line, text=value[1])
        elif value and not is_unit(value[1], TIME):
            yield Statement("unclear", line)


def _is_qualified(
    text: str,
    statement: Statement,
    mention: Mention,
    mentions: list[Mention],
    label: re.Match[str] | None,
) -> bool:
    """Whether something that is not understood may change the size of the unit."""
    if statement.number != 1 and (factor := _FACTOR_BEFORE.search(text[: mention.start])):
        text = text[: factor.start()] + " " * len(factor[0]) + text[mention.start :]
    has_operator = re.match(r"[)\]]? ?[(\[]?(?:[x*×/÷]|por|times|entre) ?\d", text[mention.end :])
    return (
        bool(has_operator)
        or has_unread_scale(text, mentions)
        or has_strange_words(text, mention, mentions, label and label.end())
    )


def _is_of_the_samples(text: str, label: re.Match[str]) -> bool:
    after = re.match(r"[^:=,;(]{0,25}(?=[:=,;])", text[label.end() :])
    around = f"{_label_before(text, label.start())[-25:]} {after[0] if after else ''}"
    return names_acceleration(around) or not _OF_SOMETHING_ELSE.search(around)


def _unit_statements(
    line: str, text: str, mention: Mention, label: re.Match[str] | None
) -> Iterator[Statement]:
    before, after = text[: mention.start], text[mention.end :]
    clause = _clause_before(text, mention.start)
    if len((since := re.split(r"\d", clause)[-1]).split()) > 3:  # the sentence has moved on
        clause = since
    if label:
        clause = clause[max(0, len(clause) - (mention.start - label.end())) :]
    amount = re.search(rf"(?<![\w.^-])[-+]?({_NUMBER})[ ,;]*$", before)
    is_bracketed = before.endswith(("(", "[")) and after.startswith((")", "]"))
    if ASIDE.search(clause):
        amount = amount or re.match(rf"[)\]]?[\s:=,;]+[-+]?({_NUMBER})", after)
        is_peak = _PEAK.search(clause) and not re.search("rang|scale|escala|original", clause)
        if amount and is_peak and mention.kind is ACCELERATION:
            yield Statement("peak", line, in_gal(_float(amount[1]), mention.unit))
        return
    size, start = scale_ending(before)
    if size != 1 and mention.kind is ACCELERATION:
        if re.search(r"\d $", before[:start]):  # some value, or a factor on a factor
            yield Statement("unclear", line)
        else:
            yield Statement("unit", line, size, mention.unit, labelled=label is not None)
        return
    if label and mention.kind is ACCELERATION:
        between = text[label.end() : mention.start]
        multiple = re.fullmatch(
            rf"[^\d]*?(?:10 ?(?:\^|\*\*)\(?(-?\d)\)?|({_NUMBER})) ?[*x]? ?", between
        )
        if multiple:
            factor = 10.0 ** int(multiple[1]) if multiple[1] else _float(multiple[2])
            # "x 100 g" and "100 x g" may tell what the samples were multiplied by.
            is_product = factor > 1 and re.search(r"[*x] ?$", between)
            if is_product or re.search(r"(?<![a-z*])[x*×] ?[\d.]", between):
                yield Statement("unclear", line)
            elif factor and np.log10(factor).is_integer():
                yield Statement("unit", line, factor, mention.unit)
            return
    if amount and before[-1] == " " and not _NO_AMOUNT.search(before):
        if mention.kind is ACCELERATION and re.search(
            r"(?:\b(?:en|in)|[(\[]) ?x? ?$", before[: amount.start()]
        ):
            yield Statement("unclear", line)  # "in 0.01 g"
        return  # some value, with its unit
    if _PLACE.search(before) or re.search(r"\b(?:from|desde)\W*$", before):
        return
    if mention.kind is ACCELERATION and re.match(r"[)\]]? ?[x*×/] ?\d", after):
        yield Statement("unclear", line)
        return
    is_marked = bool(
        label
        or is_bracketed
        or re.search(r"\b(?:in|en) $", before)
        or (names_acceleration(before[-20:]) and not re.match(r"\W*=", after))
        or (re.search(r"(?:^\W*|[,;] ?)$", before) and re.match(r" ?(?:$|[,;])", after))
    )
    if mention.kind is ACCELERATION:
        is_valued = re.match(r"[)\]]? ?[:=] ?[-+]?\.?\d", after) and not label
        if (is_marked or len(mention.unit) > 2) and not (
            is_valued and not names_acceleration(before)
        ):
            yield Statement("unit", line, text=mention.unit, labelled=label is not None)
    elif is_marked and not re.match(r"[)\]]? ?[:=,;]? ?[-+]?\.?\d", after):
        # "Units: cm, s" names a system, in which accelerations are in cm/s².
        is_alone = label and not re.search(r"\w", after) and re.search(r"[:=,;] ?$", before)
        if mention.kind is VELOCITY or (mention.kind is LENGTH and is_alone):
            yield Statement("other quantity", line, text=mention.unit, labelled=label is not None)


def _quantities(line: str, text: str) -> Iterator[Statement]:
    for clause in re.split(rf"(?<=\d)[^,;|]{{0,12}}[,;|]|, (?={ASIDE.pattern})", text):
        if ASIDE.search(clause) or re.search(r"\b(?:station|estacion|sensor)\b\W*[:=]", clause):
            continue
        # In "velocity, integrated from the acceleration" the second only tells the origin.
        own = re.split(r"\b(?:from|a partir|obtenid|derivad|integra[a-z]* (?:de|of))", clause)[0]
        is_labelled = bool(_QUANTITY_LABEL.search(own))
        if re.search(r"\b(?:response spectr|espectros? de|fourier (?:amp|spec))", own[:30]):
            if not re.search(
                r"match|compatib|ajust|target|objetivo|scal|escal|design|diseno", text
            ):
                yield Statement("other quantity", line, labelled=False)
        elif names_acceleration(re.sub(r"\bac+elero(?:met|graf|graph)\w*", "", own)):
            yield Statement("acceleration", line, labelled=is_labelled)
        elif names_velocity_or_displacement(own, in_full=True) and not _HAS_VALUE.search(own):
            yield Statement("other quantity", line, labelled=is_labelled)
    if names_seismometer(line, text) and not names_acceleration(text):
        yield Statement("other quantity", line, labelled=False)
