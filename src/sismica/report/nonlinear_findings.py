"""What the pushovers and time histories come to, in a few lines."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sismica.errors import at
from sismica.language import Message, msg
from sismica.modelling.analysis import Analysis
from sismica.report import words
from sismica.report.document import Block, Finding, Text, Tone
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
        blocks.append(_histories(found.histories, [floor.storey for floor in result.floors]))
    if found.pushovers:
        blocks.append(_pushovers(found.pushovers, result))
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


def peak_step(run: "Pushover") -> int:
    """That of the largest base shear up to the limit."""
    return int(run.base_shears[: run.limit.step + 1 if run.limit else None].argmax())


def strength(run: "Pushover") -> float:
    return float(run.base_shears[peak_step(run)])


def _pushovers(runs: Sequence["Pushover"], analysis: Analysis) -> Finding:
    details, weight, short = [], analysis.weight, False
    for run in runs:
        demand = analysis.directions["xy".index(run.direction)].base_shear
        if (limit := run.limit) is None:
            text = msg("It did not converge, in {place}.", place=run.place or "?")
        else:
            short |= strength(run) < demand
            text = msg(
                "strength {shear}, against a design shear of {demand}. {limit}, at a roof "
                "displacement of {roof}",
                shear=Quantity(strength(run), FORCE),
                demand=Quantity(demand, FORCE),
                limit=LIMITS[limit.cause],
                roof=Quantity(limit.roof_displacement, SIZE),
            )
            template = "{text}: {member}." if limit.member else "{text}."
            text = Message(template, (("text", text), ("member", limit.member)))
        details.append(words.in_direction(run.direction, text))
    shares = ", ".join(
        f"{run.direction.upper()} " + (f"{strength(run) / weight:.3f} W" if run.limit else "?")
        for run in runs
    )
    # Reaching the design shear is no pass: the code counts on overstrength and ductility too.
    return Finding(
        msg("Lateral strength, by pushover"), shares, "bad" if short else "open", details
    )
