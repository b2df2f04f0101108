"""The short answers on a pair of neighbours."""

from collections.abc import Iterator, Sequence

from sismica.language import Message, msg
from sismica.methods.pounding.pair import Link
from sismica.methods.pounding.results import (
    BuildingPeaks,
    LinkPeaks,
    Pounding,
    RecordRun,
    Response,
)
from sismica.methods.pounding.separation import Separation
from sismica.report import words
from sismica.report.document import Block, Finding, Tone
from sismica.report.nonlinear_findings import ENDINGS, failures
from sismica.report.pounding_tables import forensic_table, gaps_table, rules_table
from sismica.report.pounding_words import (
    LAWS,
    YIELDS,
    run_name,
    stiffness_kind,
)
from sismica.units import FORCE, LENGTH, SIZE, TIME, Quantity

_ANSWERS: dict[str, tuple[Message, Tone]] = {
    "pounds": (msg("They pound"), "bad"),
    "clear": (msg("No contact under these records"), "good"),
    "collapsed": (msg("One collapses without touching the other"), "bad"),
    "not-converged": (ENDINGS["not-converged"], "open"),
    "data-needed": (words.OUTCOMES["data-needed"], "open"),
}


def worst_first(runs: Sequence[RecordRun]) -> list[RecordRun]:
    return sorted(
        runs,
        key=lambda run: (-(run.together.force if run.together else 0), -(run.required_gap or 0)),
    )


def separation(found: Separation) -> Finding:
    rules = found.rules
    details = [
        msg(
            "Displacements: {first} and {second}. Correlation: {rho}.",
            first=Quantity(rules.displacements[0], SIZE),
            second=Quantity(rules.displacements[1], SIZE),
            rho=f"{rules.correlation:.3f}",
        ),
        msg("The design gap is {gap}.", gap=Quantity(rules.design, SIZE)),
    ]
    details += (
        msg(
            "The code of {edition} asks for {gap}.",
            edition=each.edition,
            gap=Quantity(each.gap, SIZE),
        )
        for each in found.setbacks
        if each.edition == found.edition and each.gap is not None
    )
    if found.height:
        details.append(
            msg("The height of contact is {height}.", height=Quantity(found.height, LENGTH))
        )
    required = Quantity(found.required_gap, SIZE)
    if found.gap is None or found.outcome == "data-needed":
        return Finding(
            msg("Gap by the rules"), msg("At least {required}", required=required), "open", details
        )
    answer = msg(
        "{outcome}: it has {gap}, and needs {required}",
        outcome=words.OUTCOMES[found.outcome],
        gap=Quantity(found.gap, SIZE),
        required=required,
    )
    return Finding(msg("Gap by the rules"), answer, words.outcome(found.outcome).tone, details)


def summary(result: Pounding, *, tables: bool = True) -> list[Block]:
    blocks: list[Block] = [
        _pounding(result),
        *([separation(result.separation)] if result.separation else ()),
    ]
    if tables and result.runs:
        blocks.append(gaps_table(result.runs))
    if result.forensic:
        blocks.append(forensic_table(result))
    if result.study:
        blocks.append(rules_table(result.study))
    return blocks + failures(result.failures)


def _pounding(result: Pounding) -> Finding:
    (answer, tone), details = _ANSWERS[result.outcome], []
    if not result.runs and not result.failures:
        details.append(msg("Give a record, for the exact gap and the impacts."))
    if result.required_gap is not None:
        required = Quantity(result.required_gap, SIZE)
        if result.gap is None:
            details.append(
                msg(
                    "The records need a gap of {required}. Give the present one, for the impacts.",
                    required=required,
                )
            )
        else:
            details.append(
                msg(
                    "The records need a gap of {required}, and it is {gap}.",
                    required=required,
                    gap=Quantity(result.gap, SIZE),
                )
            )
    if result.outcome == "pounds":
        details += _impacts(result, worst_first(result.runs)[0])
    for index, name in enumerate((result.name, result.neighbour) if result.runs else ()):
        alone = _worst([run.apart.buildings[index] for run in result.runs])
        if beside := [run.together.buildings[index] for run in result.runs if run.together]:
            details.append(
                msg(
                    "{name}, alone: {alone}. With its neighbour: {together}.",
                    name=name,
                    alone=alone,
                    together=_worst(beside),
                )
            )
        else:
            details.append(msg("{name}, alone: {alone}.", name=name, alone=alone))
    return Finding(msg("Pounding with {name}", name=result.neighbour), answer, tone, details)


def _worst(runs: Sequence[BuildingPeaks]) -> Message:
    order = ("finished", "stopped", "not-converged", "collapsed")
    worst = max(runs, key=lambda each: (order.index(each.outcome), max(each.drifts)))
    drift = f"{max(max(each.drifts) for each in runs):.4f}"
    if worst.outcome == "stopped":
        return msg("drift {drift} until the other collapses", drift=drift)
    if worst.outcome == "finished":
        return msg("drift {drift}", drift=drift)
    return msg(
        "{ending} at {time}, in {place}",
        ending=ENDINGS[worst.outcome],
        time=Quantity(worst.time, TIME),
        place=worst.place or "?",
    )


def column_usage(result: Pounding, index: int, peaks: LinkPeaks) -> float | None:
    """The larger of a struck column's moment and shear, over its nominal strength."""
    link = result.links[index]
    if not (
        link.moment_strength and link.shear_strength and peaks.column_moment and peaks.column_shear
    ):
        return None
    return max(peaks.column_moment / link.moment_strength, peaks.column_shear / link.shear_strength)


def column_yields(link: Link, response: Response) -> bool:
    """Its forces then stay at its strength, however hard the blow."""
    return any(
        (hinge.kind, hinge.storey, hinge.name) == ("column", link.storeys[link.struck], link.column)
        for hinge in response.buildings[link.struck].hinges
    )


def _impacts(result: Pounding, run: RecordRun) -> Iterator[Message]:
    assert run.together is not None
    link, peaks = max(
        zip(result.links, run.together.links, strict=True), key=lambda pair: pair[1].force
    )
    yield msg(
        "{run}: {count} impacts, {time} in contact. Peak force {force} at {height}, with a {law} "
        "link of {stiffness}.",
        run=run_name(run),
        count=run.together.impacts,
        time=Quantity(sum(each.contact_time for each in run.together.links), TIME),
        force=Quantity(peaks.force, FORCE),
        height=Quantity(link.height, LENGTH),
        law=LAWS[run.law],
        stiffness=Quantity(peaks.stiffness, stiffness_kind(run.law)),
    )
    struck = [
        (column_yields(result.links[index], each.together), usage, index)
        for each in result.runs
        if each.together
        for index, peaks in enumerate(each.together.links)
        if peaks.impacts and (usage := column_usage(result, index, peaks))
    ]
    if struck:
        yields, usage, index = max(struck)
        link = result.links[index]
        yield msg(
            "Struck column {column}, in storey {storey} of {name}: {state}.",
            column=link.column,
            storey=link.storeys[link.struck],
            name=(result.name, result.neighbour)[link.struck],
            state=YIELDS if yields else msg("demand/capacity {ratio}", ratio=f"{usage:.2f}"),
        )
