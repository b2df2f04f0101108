"""A member as the schedule lists it, or else why its steel does not fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sismica.language import Message, msg
from sismica.members.reinforcing import EIGHTH_INCH
from sismica.members.sections import ConcreteSection
from sismica.methods.design.layout import Layout
from sismica.methods.design.results import DesignForces, MemberKind, Scheduled
from sismica.trace import Calculation
from sismica.units import CM

BEAMS: tuple[MemberKind, MemberKind] = ("x", "y")
NO_BARS = msg("its bars do not fit, or pass the greatest ratio")
NO_STIRRUPS = msg("no stirrups resist its shear")
_PREFIXES = {"interior": "CI", "perimeter": "CP", "x": "VX", "y": "VY"}


@dataclass(frozen=True, slots=True)
class Misfit:
    storey: int
    kind: MemberKind
    cause: Message


def name_of(storey: int, kind: MemberKind) -> str:
    return f"{_PREFIXES[kind]}{storey + 1}"


def _eighths(diameter: float) -> int:
    return round(diameter / EIGHTH_INCH)


def scheduled(
    layout: Layout,
    storey: int,
    kind: MemberKind,
    section: ConcreteSection,
    *,
    needs: Mapping[bool, tuple[float, ...]],
    confined: float,
    middle: float,
    forces: DesignForces,
    workings: tuple[Calculation, ...],
    bundled: bool = False,
) -> Scheduled:
    """`needs` holds the steel with the factors and without."""
    name, ties, rows = name_of(storey, kind), section.ties, [list(section.bars)]
    assert ties is not None
    if kind in BEAMS:
        rows = [[bar for bar in section.bars if side * bar.position[1] > 0] for side in (1, -1)]
    return Scheduled(
        name=name,
        kind=kind,
        storey=layout.building.storeys[storey].name,
        size=section.size,
        cover=section.cover,
        bars=tuple(f"{len(row)} #{_eighths(row[0].diameter)}" for row in rows),
        bundled=bundled,
        ties=f"#{_eighths(ties.diameter)} @ {ties.spacing / CM:g} cm",
        legs=ties.legs[1],
        confined_length=confined,
        middle_spacing=middle,
        steel=tuple(sum(bar.area for bar in row) for row in rows),
        factored_steel=needs.get(True, ()),
        unfactored_steel=needs.get(False, ()),
        section=replace(section, name=name),
        forces=forces,
        workings=workings,
    )
