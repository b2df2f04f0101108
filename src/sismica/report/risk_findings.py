"""The short answers on hazard and on risk, and the tables that stand for them."""

from collections.abc import Iterator, Sequence
from math import expm1

from sismica.building.risk import LossTable
from sismica.language import Message, msg
from sismica.methods.risk.credibility import NOT_CREDIBLE, UNVERIFIED, WHY_NOT_CREDIBLE, is_credible
from sismica.methods.risk.results import Dynamic, Retrofit, Risk
from sismica.psha.results import Hazard
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Finding, Table, Text, Tone
from sismica.report.nonlinear_findings import failures
from sismica.units import ACCELERATION, DISTANCE, PERCENT, TIME, Quantity, format_number

TECTONIC_NAMES = {
    "interface": msg("interface"),
    "intraslab": msg("intraslab"),
    "crustal": msg("crustal"),
}
ANNUAL_LOSS, STATES = msg("Average annual loss"), (msg("As it is"), msg("Retrofitted"))
_NOT_SHOWN = msg("not credible")
BEYOND_HAZARD = msg("unknown, as the hazard does not reach it")
DAMAGE = {
    "repairable": msg("repairable"),
    "beyond-repair": msg("beyond repair"),
    "collapse": msg("collapse"),
}


def years(count: float) -> Message:
    return msg("{count} years", count=format_number(count))


def percent(ratio: float) -> str:
    return f"{format_number(100 * ratio, 3) if ratio >= 1e-6 else '0'}\u00a0%"


def money(amount: float, currency: str) -> str:
    """To three figures, which is more than the method knows."""
    return f"{float(f'{amount:.3g}'):,.0f}\u00a0{currency}"


def hazard(result: Hazard) -> list[Block]:
    first, details = result.spectra[0], [result.model]
    peak, period = max(
        (sa or 0, period) for sa, period in zip(first.sa, result.periods, strict=True)
    )
    if found := result.disaggregation:
        details.append(
            msg(
                "At {period} the main source is {source}, with {share}. The mean magnitude is "
                "{magnitude}.",
                period=Quantity(found.period, TIME),
                source=found.sources[0].name,
                share=percent(found.sources[0].share),
                magnitude=f"{found.magnitude:.1f}",
            )
        )
    if peak and None in first.sa:
        details.append(
            msg("At some periods the curves do not reach this return period, so Sa may peak there.")
        )
    answer = (
        msg(
            "Sa peaks at {sa}, at {period}",
            sa=Quantity(peak, ACCELERATION),
            period=Quantity(period, TIME),
        )
        if peak
        else words.OUTCOMES["data-needed"]
    )
    return [
        Finding(
            msg("Hazard in {years}", years=years(first.return_period)), answer, "open", details
        ),
        spectra(result),
    ]


def spectra(result: Hazard) -> Table:
    listed = sorted(result.spectra, key=lambda each: each.return_period)
    fields = [
        Field(msg("Period"), TIME, decimals=2),
        *(Field(years(each.return_period), ACCELERATION, decimals=3) for each in listed),
    ]
    columns: list[Sequence[Cell]] = [result.periods, *(each.sa for each in listed)]
    if result.site_ratios:
        fields.append(Field(msg("Site's ratio"), decimals=2))
        columns.append(result.site_ratios)
    return Table(
        msg("Uniform-hazard spectra, at 5 % damping"), fields, list(zip(*columns, strict=True))
    )


def scenario_table(result: Hazard) -> Table:
    fields = [
        Field(msg("Scenario")),
        Field(msg("Magnitude"), decimals=2),
        Field(msg("Distance"), DISTANCE, decimals=0),
        Field(msg("Peak Sa"), ACCELERATION, decimals=3),
    ]
    return Table(
        msg("Scenarios, with their median motion"),
        fields,
        [(s.name, s.magnitude, s.distance, max(s.sa)) for s in result.scenarios],
    )


def summary(result: Risk, *, tables: bool = True) -> list[Block]:
    loss, details = result.loss.annual_loss, list[Text]()
    if result.sensitivity:
        others = [loss, *(each.annual_loss for each in result.sensitivity)]
        details.append(
            msg(
                "Other reasonable choices give from {low} to {high}. Take it as an estimate.",
                low=percent(min(others)),
                high=percent(max(others)),
            )
        )
    details += (
        msg(
            "Probable maximum loss in {years}: {loss}.",
            years=years(each.return_period),
            loss=BEYOND_HAZARD if each.beyond_hazard else percent(each.loss),
        )
        for each in result.loss.probable_maximum
    )
    answer = msg("{share} of its value", share=percent(loss))
    if result.value:
        answer = msg(
            "{share}, or {amount}", share=answer, amount=money(loss * result.value, result.currency)
        )
    if reason := result.loss.data_needed:
        answer, details = words.OUTCOMES["data-needed"], [reason]
    elif not result.loss.credible:
        answer, details = NOT_CREDIBLE, [WHY_NOT_CREDIBLE]
    details += (UNVERIFIED, result.hazard_model)
    blocks: list[Block] = [Finding(ANNUAL_LOSS, answer, "open", details)]
    if result.retrofit:
        blocks.append(_retrofit(result, result.retrofit))
    if result.dynamic:
        blocks += (_dynamic(result, result.dynamic), *failures(result.dynamic.failures))
    if tables and is_shown(result):
        blocks += (losses(result), *sensitivity(result))
    return blocks


def is_shown(result: Risk) -> bool:
    """Say whether the losses are credible enough to stand on the first page."""
    return all(each.credible for each in result.states)


def warnings(result: Risk) -> list[Message]:
    """Return those that the findings do not give already."""
    return [each for each in result.warnings if each not in (UNVERIFIED, WHY_NOT_CREDIBLE)]


def _retrofit(result: Risk, found: Retrofit) -> Finding:
    if missing := result.loss.data_needed or found.loss.data_needed:
        return Finding(msg("Retrofit"), words.OUTCOMES["data-needed"], "open", [missing])
    if found.outcome == "not-credible":
        reason = msg(
            "The annual loss before or after the retrofit is over 5 % of the value, which is not "
            "credible. So the loss that the retrofit avoids is unknown."
        )
        return Finding(msg("Retrofit"), msg("Whether it pays is unknown"), "open", [reason])
    details: list[Text] = [
        msg(
            "The annual loss goes from {before} to {after}.",
            before=percent(result.loss.annual_loss),
            after=percent(found.loss.annual_loss),
        )
    ]
    if found.benefit is None or found.cost is None or found.benefit_cost is None:
        details.append(msg("Give the retrofit's cost, and risk.value, discount_rate and life."))
        return Finding(msg("Retrofit"), words.OUTCOMES["data-needed"], "open", details)
    details.append(
        msg(
            "It avoids {benefit} of losses at present worth, and costs {cost}.",
            benefit=money(found.benefit, result.currency),
            cost=money(found.cost, result.currency),
        )
    )
    ratios = [
        found.benefit_cost,
        *(each.benefit_cost for each in result.sensitivity if each.benefit_cost is not None),
    ]
    # It rests on losses that are not verified, so it is never shown as a plain pass.
    tone: Tone = "bad" if max(ratios) < 1 else "caution"
    if ratios[1:]:
        details.append(
            msg(
                "Other reasonable choices give from {low} to {high}. Take it as an estimate.",
                low=f"{min(ratios):.2f}",
                high=f"{max(ratios):.2f}",
            )
        )
    details.append(msg("Lives, contents and lost use are left out."))
    ratio = f"{found.benefit_cost:.2f}"
    answer = (
        msg("It pays: benefit/cost {ratio}", ratio=ratio)
        if found.outcome == "pays"
        else msg("It does not pay: benefit/cost {ratio}", ratio=ratio)
    )
    return Finding(msg("Retrofit"), answer, tone, details)


def _dynamic(result: Risk, found: Dynamic) -> Finding:
    shown = is_credible(found.annual_loss) and not result.loss.data_needed
    details: list[Text] = [
        msg(
            "Under {count} records it collapses at a median Sa({period}) of {sa}, with β = {beta}.",
            count=sum(each.converged for each in found.records),
            period=Quantity(found.period, TIME),
            sa=Quantity(found.median, ACCELERATION),
            beta=f"{found.dispersion:.2f}",
        ),
        msg(
            "Annual loss: {dynamic} by this route, and {static} by the pushover.",
            dynamic=percent(found.annual_loss) if shown else _NOT_SHOWN,
            static=percent(result.loss.annual_loss) if result.loss.credible else _NOT_SHOWN,
        ),
    ]
    details += (
        msg(
            "Under the motion of {years}: chance of collapse {chance}; damage by Park-Ang: "
            "{damage}.",
            years=years(each.return_period),
            chance=percent(each.collapse_probability),
            damage=DAMAGE[each.damage],
        )
        for each in found.levels
    )
    details.append(
        msg("There is no FEMA rating to compare.")
        if found.rating is None
        else msg("The FEMA rating is {rating}.", rating=f"{found.rating:.2f}")
    )
    answer = msg(
        "Annual chance of collapse: {chance}", chance=percent(-expm1(-found.collapse_rate))
    )
    return Finding(
        msg("Dynamic analysis"),
        answer,
        "caution" if found.disagreements else "open",
        [*details, *found.disagreements],
    )


def losses(result: Risk) -> Table:
    states = result.states
    rows: list[Sequence[Cell]] = [(ANNUAL_LOSS, *(each.annual_loss for each in states))]
    rows += (
        (
            msg("Probable maximum, {years}", years=years(each[0].return_period)),
            *(e.known for e in each),
        )
        for each in zip(*(s.probable_maximum for s in states), strict=True)
    )
    rows += (
        (each[0].name, *(e.loss for e in each))
        for each in zip(*(s.scenarios for s in states), strict=True)
    )
    fields = [Field(""), *(Field(name, PERCENT, decimals=2) for name in STATES[: len(states)])]
    return Table(msg("Losses over the value. That of a scenario is its mean."), fields, rows)


def sensitivity(result: Risk) -> Iterator[Table]:
    if not result.sensitivity:
        return
    retrofit = result.retrofit
    rows: list[Sequence[Cell]] = [
        (
            msg("As chosen"),
            result.loss.annual_loss,
            retrofit.loss.annual_loss if retrofit else None,
            retrofit.benefit_cost if retrofit else None,
        )
    ]
    rows += (
        (each.choice, each.annual_loss, each.retrofitted_annual_loss, each.benefit_cost)
        for each in result.sensitivity
    )
    fields = [
        Field(""),
        *(Field(name, PERCENT, decimals=3) for name in STATES),
        Field(msg("Benefit over cost"), decimals=2),
    ]
    width = sum(cell is not None for cell in rows[0])
    yield Table(
        msg("The annual loss under other reasonable choices, one at a time."),
        fields[:width],
        [row[:width] for row in rows],
    )


def functions(result: Risk) -> list[LossTable]:
    return [
        *(each.vulnerability for each in result.states),
        *([result.dynamic.vulnerability] if result.dynamic else ()),
    ]


def vulnerability(result: Risk) -> Table:
    """What a user of CAPRA types in."""
    fields = [
        Field(msg("Function")),
        Field(msg("Period"), TIME),
        Field(msg("Intensity"), ACCELERATION),
        Field(msg("Mean loss")),
        Field(msg("Variance")),
        Field(msg("Standard deviation")),
    ]
    rows = [
        (each.name, each.period, level, mean, deviation**2, deviation)
        for each in functions(result)
        for level, mean, deviation in zip(
            each.levels.tolist(), each.means.tolist(), each.deviations.tolist(), strict=True
        )
    ]
    return Table(msg("Vulnerability"), fields, rows)
