"""Step 1: what the rating needs to know of each column, and the types that columns fall into."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from sismica.building.framing import UNIT_VECTORS
from sismica.building.geometry import Point
from sismica.building.settings import SuppliedColumn
from sismica.building.storey import Column, Position
from sismica.language import Message, msg
from sismica.members.interaction import StressBlock
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox
from sismica.methods.soft_storey.rules import EXPECTED_CONCRETE, EXPECTED_STEEL, Rules
from sismica.modelling.elastic import ElasticModel


class UnratedError(Exception):
    """Why a direction or a storey gets no rating. `presumed` classes it as intense."""

    def __init__(
        self,
        outcome: Literal["not-applicable", "data-needed"],
        reason: Message,
        *,
        presumed: bool = False,
    ) -> None:
        super().__init__(reason)
        self.outcome, self.reason, self.presumed = outcome, reason, presumed


@dataclass(frozen=True, slots=True)
class Facts:
    """Columns with equal facts are one type. Loads are rounded to a newton to let them be."""

    section: str
    side: int  # the axis of the section along the direction
    position: Position
    dead: float
    live: float
    length: float
    height: float
    beam_moments: tuple[float, ...]  # along the direction, for one sense of sway
    on_slab: bool  # the slab, and not a beam, takes its moment
    above: tuple[str, int, float, float] | Literal["same"] | None  # section, side and loads
    supplied: SuppliedColumn


@dataclass(frozen=True, slots=True, eq=False)
class ColumnType:
    facts: Facts
    columns: list[Column] = field(default_factory=list)


@lru_cache(maxsize=256)
def expected_block(section: ConcreteSection, side: int, sense: int = 1) -> StressBlock:
    return StressBlock(
        Profile.of(section.with_strengths(EXPECTED_CONCRETE, EXPECTED_STEEL), side, sense)
    )


@lru_cache(maxsize=4096)
def expected_moment(section: ConcreteSection, side: int, sense: int, axial: float) -> float:
    return expected_block(section, side, sense).moment(axial)


def reinforced(section: FrameSection, *, needs_ties: bool = True) -> ConcreteSection:
    if not isinstance(section, ConcreteSection):
        reason = msg(
            "Section {name} is of steel; the rating is for concrete frames.", name=section.name
        )
        raise UnratedError("not-applicable", reason)
    if not section.bars or (needs_ties and section.ties is None):
        reason = msg("The reinforcement of section {name} is unknown.", name=section.name)
        raise UnratedError("data-needed", reason, presumed=True)
    return section


def beam_moments(
    model: ElasticModel, index: int, point: Point, axis: int, sense: int
) -> tuple[float, ...]:
    """Strengths of the beams at a joint, as they resist sway in one sense of a direction."""
    moments = []
    for end in model.frame.framings[index].frame_beams(point):
        if abs(cosine := end.outward[axis]) < 0.05:
            continue
        moment = model.building.supplied.beam_moments.get(end.beam.section.name)
        if moment is None and isinstance(end.beam.section, SteelBox):
            moment = EXPECTED_STEEL * end.beam.section.plastic_moment(1)
        elif moment is None:
            # The beam ahead of a swaying column sags at the joint; the one behind hogs.
            bending = 1 if cosine * sense > 0 else -1
            moment = expected_moment(
                reinforced(end.beam.section, needs_ties=False), 1, bending, 0.0
            )
        moments.append(round(abs(cosine) * moment, 3))
    return tuple(sorted(moments))


def column_types(
    model: ElasticModel, rules: Rules, index: int, axis: int, sense: int
) -> list[ColumnType]:
    frame, way = model.frame, UNIT_VECTORS[axis]
    framing = frame.framings[index]
    upper = {
        c.at: (c, bar) for own in frame.storeys[index + 1 : index + 2] for c, bar in own.columns
    }

    def loads(bar: int) -> tuple[float, float]:
        gravity = model.gravity
        return round(gravity.dead.compression(bar), 0), round(
            gravity.instantaneous.compression(bar), 0
        )

    types: dict[Facts, ColumnType] = {}
    for column, bar in frame.storeys[index].columns:
        supplied = model.building.supplied.columns.get((index, column.at, axis), SuppliedColumn())
        dead, live = loads(bar)
        side = column.section_axis(way)
        ends = [end for end in framing.frame_beams(column.at) if abs(end.outward[axis]) > 0.25]
        above: tuple[str, int, float, float] | Literal["same"] | None = None
        if column.at in upper:
            other, other_bar = upper[column.at]
            kind = other.section.name, other.section_axis(way)
            above = "same" if kind == (column.section.name, side) else (*kind, *loads(other_bar))
        facts = Facts(
            section=column.section.name,
            side=side,
            position=framing.position(column),
            dead=dead if supplied.dead is None else supplied.dead,
            live=live if supplied.live is None else supplied.live,
            length=framing.storey.height if rules.thesis else framing.clear_height(column, axis),
            height=framing.storey.height,
            beam_moments=beam_moments(model, index, column.at, axis, sense),
            on_slab=not ends or any(end.is_slab for end in ends),
            above=above,
            supplied=supplied,
        )
        types.setdefault(facts, ColumnType(facts)).columns.append(column)
    return list(types.values())
