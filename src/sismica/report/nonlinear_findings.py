"""What the pushovers and time histories come to, in a few lines."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sismica.errors import at
from sismica.language import Message, msg, some
from sismica.modelling.analysis import Analysis
from sismica.report import words
from sismica.report.document import Block, Finding, Text, Tone
from sismica.report.findings import qualified
from sismica.units import FORCE, SIZE, TIME, Quantity

if TYPE_CHECKING:  # it loads Numba
    from sismica.modelling.nonlinear_analysis import Failure
    from sismica.modelling.response import History, Pushover

_MOST_LINES = 8

LIMITS = {
    "yield": msg("First yield"),
    "column-failure": msg("First failure of a column"),
    "wall-failure": msg("First failure of a wall"),
    "strength-loss": msg("Loss of 20 % of the strength"),
    "end": msg("Drift of collapse"),
}
ENDINGS = {
    "finished": msg("Finished"),
    "collapsed": msg("Collapsed"),
    "not-converged": msg("Did not converge"),
}


def summary(result: Analysis) -> list[Block]:
    if (found := result.nonlinear) is None:
        return []
    blocks: list[Block] = []
    if found.histories:
        shaken = _histories(found.histories, [floor.storey for floor in result.floors])
        blocks.append(qualified(shaken, found.doubts, "history"))
    if found.pushovers:
        pushed = _pushovers(found.pushovers, found.opposite_pushovers, result)
        blocks.append(qualified(pushed, found.doubts, "pushover"))
    return blocks + failures(found.failures)


def failures(found: Sequence["Failure"]) -> list[Block]:
    reasons = [at(each.run, each.reason) for each in found]
    return [Finding(msg("Runs that failed"), str(len(reasons)), "open", reasons)] if found else []


def title(run: "History") -> Text:
    return words.record_name(f"{run.record} × {run.scale:g}", synthetic=run.synthetic)


def tone_of(run: "History") -> Tone:
    if run.outcome != "finished":
        return "bad" if run.outcome == "collapsed" else "open"
    return "bad" if failed(run) else "caution" if run.hinges else "good"


def failed(run: "History | Pushover") -> int:
    """How many members have passed their capacity."""
    return len({(each.kind, each.storey, each.name) for each in run.hinges if each.usage > 1})


def _histories(runs: Sequence["History"], storeys: Sequence[str]) -> Finding:
    order: list[Tone] = ["bad", "open", "caution", "good"]
    worst_first = sorted(
        runs,
        key=lambda run: (
            run.outcome != "collapsed",
            order.index(tone_of(run)),
            -max(*run.x.drifts, *run.y.drifts),
        ),
    )
    details = [_history(run, storeys) for run in worst_first[:_MOST_LINES]]
    if len(runs) > _MOST_LINES:
        details.append(msg("The report and the JSON list all {count} runs.", count=len(runs)))
    collapsed, lost = (
        sum(run.outcome == outcome for run in runs) for outcome in ("collapsed", "not-converged")
    )
    if collapsed:
        answer = msg("Collapse in {count} of {all} runs", count=collapsed, all=len(runs))
    elif lost:
        answer = msg("No answer in {count} of {all} runs", count=lost, all=len(runs))
    elif any(map(failed, runs)):
        answer = msg("Members fail, short of the drift of collapse")
    elif any(run.hinges for run in runs):
        answer = msg("Members yield, and none fails")
    else:
        answer = msg("It stays elastic")
    return Finding(msg("Time histories"), answer, tone_of(worst_first[0]), details)


def _history(run: "History", storeys: Sequence[str]) -> Message:
    if run.outcome != "finished":
        return msg(
            "{run}: {ending} at {time}, in {place}.",
            run=title(run),
            ending=ENDINGS[run.outcome],
            time=Quantity(run.time, TIME),
            place=run.place or "?",
        )
    drift, axis, storey = max(
        (value, axis, name)
        for axis, peaks in (("X", run.x), ("Y", run.y))
        for value, name in zip(peaks.drifts, storeys, strict=True)
    )
    return msg(
        "{run}: largest drift {drift}, in {axis} in storey {storey}. Members that fail: {count}.",
        run=title(run),
        drift=f"{drift:.4f}",
        axis=axis,
        storey=storey,
        count=failed(run),
    )


def _pushovers(
    runs: Sequence["Pushover"], opposites: Sequence["Pushover"], analysis: Analysis
) -> Finding:
    question = msg("Lateral strength, by pushover")
    if broken := next((r for r in runs if r.limit and not r.limit.step), None):
        reason = msg(
            "These members fail under gravity alone, before any push: {members}. Check their "
            "sections and their loads.",
            members=some(broken.fail_under_gravity),
        )
        return Finding(question, msg("It fails under gravity"), "bad", [reason])
    details, weight, short = [], analysis.weight, False
    for run, opposite in zip(runs, opposites, strict=True):
        demand = analysis.directions["xy".index(run.direction)].base_shear
        if (limit := run.limit) is None:
            text = msg("It did not converge, in {place}.", place=run.place or "?")
        else:
            short |= run.strength < demand
            text = msg(
                "strength {shear}, against a design shear of {demand}. {limit}, at a roof "
                "displacement of {roof}",
                shear=Quantity(run.strength, FORCE),
                demand=Quantity(demand, FORCE),
                limit=LIMITS[limit.cause],
                roof=Quantity(limit.roof_displacement, SIZE),
            )
            template = "{text}: {member}." if limit.member else "{text}."
            text = Message(template, (("text", text), ("member", limit.member)))
        if opposite.limit and abs(opposite.strength - run.strength) > 0.005 * opposite.strength:
            text = msg(
                "{text} That is towards {worse}; towards {other} it resists {shear}.",
                text=text,
                worse=run.name,
                other=opposite.name,
                shear=Quantity(opposite.strength, FORCE),
            )
        details.append(words.in_direction(run.direction, text))
    if yielded := runs[0].fail_under_gravity:
        details.append(
            msg("These members fail under gravity alone: {members}.", members=some(yielded))
        )
    shares = ", ".join(
        f"{run.direction.upper()} " + (f"{run.strength / weight:.3f} W" if run.limit else "?")
        for run in runs
    )
    # Reaching the design shear is no pass: the code counts on overstrength and ductility too.
    return Finding(question, shares, "bad" if short or yielded else "open", details)
