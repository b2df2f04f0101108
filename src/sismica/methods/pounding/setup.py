"""A pair as one structure for the engine: on a base, plumb or leaning, elastic or with hinges."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import inf, tau

import numpy as np

from sismica.arrays import Floats
from sismica.building.settings import FIXED_BASE, Box, PoundingSettings, SoilLayer
from sismica.engine.nonlinear.condensed import Condensed
from sismica.engine.nonlinear.joining import on_soil, side_by_side
from sismica.engine.nonlinear.laws import ContactLaw
from sismica.engine.nonlinear.structure import Body, Contact, Damping, Structure
from sismica.errors import InputError, located, suggestion
from sismica.language import msg
from sismica.methods.pounding.pair import Link, Pair
from sismica.methods.pounding.rules import Both
from sismica.modelling.foundation import Interaction, interaction
from sismica.modelling.nonlinear import NonlinearModel, damping_of, nonlinear_model
from sismica.modelling.plane import PlaneFrame, scaled
from sismica.modelling.response import Members
from sismica.units import G

SPRINGS = "springs"  # the name of a base whose springs are all typed


@dataclass(frozen=True, slots=True, eq=False)
class Setup:
    """All that a run needs, in a form that can go to another process."""

    base: str
    parts: tuple[Structure, ...]  # each building alone
    links: tuple[Link, ...]
    towards: int
    room: Floats  # at each link, beyond the gap: its clearance, less what the tilts take
    tilted: bool
    lean: float  # what the tilts take at the lower roof
    inelastic: bool
    levels: tuple[tuple[float, ...], ...]
    height: float
    periods: Both  # effective
    dampings: Both
    interactions: tuple[Interaction | None, ...]
    members: tuple[Members, ...]
    settings: PoundingSettings

    @property
    def weights(self) -> Both:
        first, second = (G * sum(floor.mass for floor in part.model.floors) for part in self.parts)
        return first, second

    def joints(self, link: Link) -> tuple[int, int]:
        return link.joints[0], len(self.parts[0].model.joints) + link.joints[1]

    def bars(self, link: Link) -> list[int]:
        return [bar + link.struck * len(self.parts[0].model.bars) for bar in link.bars]

    def structure(self, gap: float, laws: list[ContactLaw]) -> Structure:
        contacts = (
            Contact(left, right, gap + float(room), law)
            for link, room, law in zip(self.links, self.room, laws, strict=True)
            for left, right in [self.joints(link)[:: self.towards]]
        )
        return replace(side_by_side(*self.parts), contacts=tuple(contacts))


class Setups:
    """Builds those of one pair, deriving its hinges only once."""

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        first, second = pair.meeting.buildings
        self.bases: dict[str, SoilLayer | None] = {FIXED_BASE: None}
        if supports := [each.foundation.support for each in (first, second) if each.foundation]:
            derived = any(isinstance(support, Box) for support in supports)
            self.bases |= (
                {s.name: s for s in first.soils or second.soils} if derived else {SPRINGS: None}
            )

    def base(self, typed: str | None) -> str:
        """By default the site's soil, if a foundation is described."""
        if typed is not None and typed not in self.bases:
            raise InputError(
                msg(
                    'There is no base "{name}". {mend}',
                    name=typed,
                    mend=suggestion(typed, self.bases),
                )
            )
        return typed or list(self.bases)[:2][-1]

    @cached_property
    def hinged(self) -> tuple[NonlinearModel, ...]:
        found = []
        for frame in self.pair.frames:
            with located(frame.elastic.building.name):
                found.append(nonlinear_model(frame.elastic))
        return tuple(found)

    def build(
        self, base: str, tilts: Both, *, inelastic: bool = False, factors: Both = (1.0, 1.0)
    ) -> Setup:
        pair, meeting = self.pair, self.pair.meeting
        parts, soils, periods, dampings = zip(
            *(self._part(i, base, tilts[i], inelastic, factors[i]) for i in (0, 1)), strict=True
        )
        lean = meeting.closing(tilts)
        return Setup(
            base=base,
            parts=parts,
            links=pair.links,
            towards=meeting.facades[0].towards,
            room=np.array([link.clearance - lean * link.height for link in pair.links]),
            tilted=any(tilts),
            lean=lean * meeting.height,
            inelastic=inelastic,
            levels=tuple(each.levels for each in meeting.buildings),
            height=meeting.height,
            periods=periods,
            dampings=dampings,
            interactions=soils,
            members=tuple(Members(frame.elastic) for frame in pair.frames),
            settings=pair.settings,
        )

    def _part(
        self, index: int, base: str, tilt: float, inelastic: bool, factor: float
    ) -> tuple[Structure, Interaction | None, float, float]:
        frame, whole = self.pair.frames[index], self.pair.wholes[index]
        elastic, building = frame.elastic, whole.building
        if tilt and elastic.compression is None:
            raise InputError(msg("nonlinear.tilt acts through P-Δ. Set analysis.p_delta = true."))
        if inelastic:
            structure = _without_double_hinges(self.hinged[index].structure, frame)
        else:
            body = Body(tuple(range(len(building.storeys))), collapse_drifts=inf)
            structure = Structure(
                scaled(elastic.frame.model, factor), (body,), compression=elastic.compression
            )
        period = frame.periods[0] if factor == 1 else first_period(structure)
        damping, soil = damping_of(building, period), None
        if base != FIXED_BASE and building.foundation:
            soil = interaction(whole, 0, period, self.bases[base], self.pair.meeting.direction)
            sway, rocking = frame.share * soil.sway_stiffness, frame.share * soil.rocking_stiffness
            centre = (*elastic.frame.weights[0].mass_centre, -building.foundation.depth)
            structure = on_soil(structure, centre, ((sway, sway), (rocking, rocking)))
            period = soil.period
            damping = Damping(soil.damping, damping_of(building, period).periods, on_soil=True)
        structure = replace(
            structure,
            bodies=(replace(structure.bodies[0], damping=damping, extents=()),),
            tilt=np.tile((tilt, 0.0), (len(structure.model.bars), 1)),
        )
        return structure, soil, period, damping.ratio


def first_period(structure: Structure) -> float:
    return tau / float(Condensed(structure).modes(structure.bodies[0])[0][0])


def _without_double_hinges(structure: Structure, frame: PlaneFrame) -> Structure:
    """Where a blow splits a column, the longer piece keeps the one hinge of that place."""
    hinges, lengths = dict(structure.hinges), frame.elastic.lateral.assembly.bars.clear
    for lower, upper in {pair for bars in frame.pieces.values() for pair in pairwise(bars)}:
        bar = lower if lengths[lower] < lengths[upper] else upper
        for key in hinges.keys() & {(bar, 0), (bar, 1)}:
            hinges[key] = (
                replace(hinges[key], end=None) if bar == lower else replace(hinges[key], start=None)
            )
    return replace(structure, hinges=hinges)
