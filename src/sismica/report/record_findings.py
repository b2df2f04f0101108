"""The summary and the tables of a record. It loads no plotting library."""

from collections.abc import Iterator, Sequence

from sismica.errors import at
from sismica.language import Message, msg
from sismica.motion.results import RecordMeasures
from sismica.report import findings
from sismica.report.document import Block, Field, Finding, Paragraph, Points, Table, Text
from sismica.units import ACCELERATION, PERCENT, SIZE, STRESS_DROP, TIME, VELOCITY, Quantity

CHANNEL = msg("Channel")
_NOT_RECORDED = msg("This motion was computed, not recorded in an earthquake.")
_USUAL_PERIODS = (0.1, 0.2, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0)
_MOST_ROWS = 21

_Column = tuple[Field, Sequence[float]]


def summary(result: RecordMeasures) -> list[Block]:
    """A long spectrum is shown at round periods only."""
    periods = result.periods
    rows = [i for i, period in enumerate(periods) if period in _USUAL_PERIODS]
    if len(periods) <= _MOST_ROWS or len(rows) < 3:
        rows = list(range(len(periods)))[:: -(-len(periods) // _MOST_ROWS)]
    return [*opening(result), *(_table(result, *each, rows) for each in _spectra(result))]


def opening(result: RecordMeasures) -> list[Block]:
    size = msg(
        "{samples} samples at {step} s, {duration} in all.",
        samples=result.record.samples,
        step=f"{result.dt:g}",
        duration=Quantity(result.duration, TIME),
    )
    blocks: list[Block] = [
        Finding(result.name, msg("Synthetic record"), "caution", (_NOT_RECORDED, size))
        if result.synthetic
        else Paragraph(at(result.name, size))
    ]
    if fit := result.fit:
        details = [
            msg(
                "{name}: mean {mean}, largest {largest}.",
                name=channel.name,
                mean=_percent(mean),
                largest=_percent(largest),
            )
            for channel, mean, largest in zip(
                result.channels, fit.mean_misfit, fit.largest_misfit, strict=True
            )
        ]
        answer = msg(
            "{misfit} from {low} to {high} s",
            misfit=_percent(max(fit.mean_misfit)),
            low=fit.shortest_period,
            high=fit.longest_period,
        )
        blocks.append(Finding(msg("Mean misfit"), answer, "good", details))
    if found := result.calibration:
        missed = sum(abs(ratio - 1) > 0.2 for ratio in found.ratios)
        answer = msg(
            "{small} in the seed, {large} in the larger one",
            small=Quantity(found.seed_stress_drop, STRESS_DROP),
            large=Quantity(found.stress_drop, STRESS_DROP),
        )
        ratios = [
            msg("{name}: simulated over observed peak, {ratio}.", name=name, ratio=f"{ratio:.2f}")
            for name, ratio in zip(found.stations, found.ratios, strict=True)
        ]
        blocks.append(
            Finding(msg("Calibrated stress drop"), answer, "caution" if missed else "good", ratios)
        )
    if result.notes:
        blocks.append(Points(msg("Origin and processing"), result.notes))
    return [*blocks, *findings.warnings(result.warnings), _peaks(result)]


def spectra(result: RecordMeasures) -> list[Table]:
    return [_table(result, *each, range(len(result.periods))) for each in _spectra(result)]


def all_spectra(result: RecordMeasures) -> Table:
    """Side by side, for a spreadsheet."""
    columns = [column for _, group in _spectra(result) for column in group]
    columns += ((Field(f"{c.name} Sd", SIZE), c.sd) for c in result.channels)
    return _table(result, msg("Ordinates"), columns, range(len(result.periods)))


def elastic_title(result: RecordMeasures) -> Message:
    damping = Quantity(result.damping, PERCENT)
    return msg("Elastic spectra, with {damping} damping", damping=damping)


def _percent(ratio: float) -> Quantity:
    return Quantity(round(ratio, 3), PERCENT)


def _peaks(result: RecordMeasures) -> Table:
    fields = (
        Field(CHANNEL),
        Field("PGA", ACCELERATION),
        Field("PGV", VELOCITY),
        Field("PGD", SIZE, decimals=2),
        Field("Arias", VELOCITY),
        Field(msg("Duration 5–95 %"), TIME, decimals=1),
    )
    rows = [(c.name, c.pga, c.pgv, c.pgd, c.arias, c.significant_duration) for c in result.channels]
    return Table(msg("Peaks, intensity and duration"), fields, rows)


def _spectra(result: RecordMeasures) -> Iterator[tuple[Text, list[_Column]]]:
    channels, hardening = result.channels, Quantity(result.hardening, PERCENT)
    elastic: list[_Column] = [(Field(f"{c.name} Sa", ACCELERATION), c.sa) for c in channels]
    if result.fit:
        elastic.append((Field(msg("Target"), ACCELERATION), result.fit.sa))
    yield elastic_title(result), elastic
    for index, by_ductility in enumerate(channels[0].constant_ductility):
        mu = f"{by_ductility.ductility:g}"
        caption = msg(
            "Yield strength for a ductility of {ductility}, with {hardening} hardening",
            ductility=mu,
            hardening=hardening,
        )
        fields = (Field(f"{c.name} Ry, μ = {mu}", ACCELERATION) for c in channels)
        values = (c.constant_ductility[index].strength for c in channels)
        yield caption, list(zip(fields, values, strict=True))
    for index, by_strength in enumerate(channels[0].constant_strength):
        strength = Quantity(by_strength.strength, ACCELERATION)
        caption = msg(
            "Ductility demand for a yield strength of {strength}, with {hardening} hardening",
            strength=strength,
            hardening=hardening,
        )
        fields = (Field(f"{c.name} μ, Ry = {strength}", decimals=2) for c in channels)
        values = (c.constant_strength[index].ductility for c in channels)
        yield caption, list(zip(fields, values, strict=True))


def _table(
    result: RecordMeasures, caption: Text, columns: Sequence[_Column], rows: Sequence[int]
) -> Table:
    is_round = all(round(result.periods[row], 2) == result.periods[row] for row in rows)
    period = Field("T", TIME, decimals=2 if is_round else 3), result.periods
    fields, values = zip(period, *columns, strict=True)
    return Table(caption, fields, [[column[row] for column in values] for row in rows])
