"""Reasons why the result of a check is less firm than it looks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from sismica.building.model import Building
from sismica.building.unknowns import (
    has_assumed_steel,
    has_structural_damage,
    unconfined_sections,
    walls_of_unknown_steel,
)
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.lean import raises_forces
from sismica.language import Message, msg, some

Check = Literal[
    "drift",
    "storey-strength",
    "weak-storey",
    "rating",
    "check-1976",
    "masonry",
    "pushover",
    "history",
]


@dataclass(frozen=True, slots=True)
class Doubt:
    """A check that has a doubt is never shown as a plain pass."""

    check: Check
    cause: Literal["data-needed", "unconfirmed-rule", "assumption", "damage", "lean"]
    text: Message


def damage_doubts(building: Building, *checks: Check) -> Iterator[Doubt]:
    if has_structural_damage(building):
        text = msg("This result ignores the damage that the inspection found.")
        yield from (Doubt(check, "damage", text) for check in checks)


def lean_doubts(building: Building, check: Check, modelled: float = 0.0) -> Iterator[Doubt]:
    """`modelled` is the lean that the check does take into account."""
    if raises_forces(lean := building.lean or 0) and lean > modelled:
        yield Doubt(check, "lean", msg("This result leaves out the lean of the building."))


def code_doubts(
    code: SeismicCode, behaviours: Sequence[Behaviour], *checks: Check
) -> Iterator[Doubt]:
    """Yield the ways in which the seismic forces may be under those that the code asks for."""
    for check, behaviour in product(checks, behaviours):
        if text := code.missing_analysis(behaviour):
            yield Doubt(check, "data-needed", text)
        if text := code.excessive_q(behaviour):
            yield Doubt(check, "assumption", text)


def assumed_steel_doubts(building: Building, *checks: Check) -> Iterator[Doubt]:
    if has_assumed_steel(building):
        text = msg("This result rests on reinforcement that is assumed, and not known.")
        yield from (Doubt(check, "assumption", text) for check in checks)


def confinement_doubts(building: Building, *checks: Check) -> Iterator[Doubt]:
    if names := unconfined_sections(building):
        text = msg(
            "This result takes the walls of section {names} as confined, and they are not known "
            "to be.",
            names=some(names),
        )
        yield from (Doubt(check, "data-needed", text) for check in checks)


def wall_steel_doubts(building: Building, *checks: Check) -> Iterator[Doubt]:
    if names := walls_of_unknown_steel(building):
        text = msg(
            "The walls of section {names} count with their concrete alone, because their steel is "
            "unknown.",
            names=some(names),
        )
        yield from (Doubt(check, "data-needed", text) for check in checks)


def wall_rule_doubt(check: Check, cautious_result: Message) -> Doubt:
    """Return the doubt of a check that passes only by the unconfirmed formula for walls."""
    text = msg(
        "This rests on the 2023 formula for the shear strength of concrete walls, which is known "
        "from one unofficial program. With the walls taken as beams, which is more cautious: "
        "{result}",
        result=cautious_result,
    )
    return Doubt(check, "unconfirmed-rule", text)
