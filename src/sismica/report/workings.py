"""A calculation as every format prints it: its inputs, and then its steps."""

import re
from dataclasses import dataclass

from sismica.language import Message, msg
from sismica.report import words
from sismica.report.formulas import Notation, inputs_and_working
from sismica.trace import Assumption, Calculation, Step
from sismica.units import Display


@dataclass(frozen=True, slots=True)
class Working:
    units: Message | str
    inputs: list[tuple[Step, str, str]]  # with its value and its source
    # With its sides in TeX, its results, its conditions in TeX and its source.
    steps: list[tuple[Step, list[str], list[str], list[str], str]]


def with_upright_primes(tex: str) -> str:
    """A raised prime shrinks out of sight, and f′c is written on the line anyway."""
    return re.sub(r"'+", lambda primes: rf"\text{{{'′' * len(primes[0])}}}", tex)


def worked(calculation: Calculation, display: Display) -> Working:
    notation = Notation(display.system, calculation.scale)
    inputs, steps = inputs_and_working(calculation)
    force, length = notation.base_units

    dimensional = any(step.kind.force or step.kind.length for step in (*inputs, *steps))

    def source(step: Step) -> str:
        own = step.source
        return display(words.STATUS[own.status] if isinstance(own, Assumption) else own or "")

    return Working(
        msg("in {force} and {length}", force=force, length=length) if dimensional else "",
        [(step, notation.results(step)[0], source(step)) for step in inputs],
        [
            (
                step,
                _sides(step, notation),
                notation.results(step),
                [notation.condition(test) for test in step.when],
                source(step),
            )
            for step in steps
        ],
    )


def _sides(step: Step, notation: Notation) -> list[str]:
    if step.formula is None:
        return []
    sides = [notation.symbolic(step.formula)]
    if step.formula.args:
        sides.append(notation.substituted(step.formula))
    return [rf"\displaystyle {side}" for side in dict.fromkeys(sides) if side != step.symbol]
