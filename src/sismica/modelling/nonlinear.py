"""The nonlinear model of a building: its elastic frame, with hinges from its own sections."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import hypot
from typing import Literal

import numpy as np

from sismica.building.model import Building
from sismica.building.settings import Supplied
from sismica.building.storey import Wall
from sismica.building.unknowns import unconfined_sections
from sismica.codes import concrete
from sismica.codes.regularity import SLACK
from sismica.engine.bars import SpanLoads
from sismica.engine.nonlinear.joining import on_soil
from sismica.engine.nonlinear.laws import Law
from sismica.engine.nonlinear.packing import steepest_softening
from sismica.engine.nonlinear.structure import Body, Damping, Hinges, Structure
from sismica.errors import InputError, located
from sismica.language import Message, msg, some
from sismica.members.backbone import axial_failure
from sismica.members.hinges import (
    PLAIN_MASONRY,
    REINFORCED_MASONRY,
    Flexure,
    HingeRules,
    as_slip,
    as_strut,
    flexures,
    hinge_length,
)
from sismica.members.materials import Masonry
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox
from sismica.members.web import Web
from sismica.modelling.capacity import wall_strengths
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.foundation import interactions
from sismica.trace import Assumption, Step

HINGES = Assumption(
    "choice",
    msg(
        "Hinges are rigid until they reach the equal-area moment of the section under its gravity "
        "load, or its peak if less, and fail at a concrete strain of 0.003. The two planes of a "
        "column are uncoupled, "
        "and its strength does not follow the overturning load."
    ),
    "nonlinear.hinges",
)
SOFTENING = Assumption(
    "recalled",
    msg(
        "Past failure a hinge softens as in Haselton and others (2008), down to its residual "
        "strength."
    ),
    "nonlinear.hinges, residual_strength",
)
SHEAR_FAILURE = Assumption(
    "choice",
    msg(
        "A column or concrete wall fails on reaching its nominal shear strength, which then falls "
        "to the residual at the drift of axial failure. Beams and joints never fail in shear."
    ),
    "nonlinear.shear_failure",
)
MASONRY = Assumption(
    "recalled",
    msg(
        "Masonry cracks at its nominal shear strength, peaks at 1.25 times it at a drift of 0.003 "
        "and fails at 0.005; with horizontal steel, 1.5 times at 0.006, and 0.010 (Flores and "
        "Alcocer, 1995)."
    ),
    "nonlinear.residual_strength, walls.cracking_shear",
)
COLLAPSE = Assumption(
    "choice",
    msg(
        "Collapse is, unless given, a storey drift of 0.10, or 0.01 where only walls carry the "
        "floor. Members that fail go on carrying gravity."
    ),
    "nonlinear.collapse_drift",
)

Bending = Literal["width", "depth", "sagging", "hogging"]

_PIER = 2  # height over length
_WALL_SHEAR_DRIFT = 0.01  # at which a concrete wall that failed in shear is spent


@dataclass(frozen=True, slots=True)
class SectionHinge:
    """What a section gives one of its members, for the report."""

    section: str
    bending: Bending
    axial: float
    moment: float
    plastic_rotation: float | None  # up to failure; steel does not fail


@dataclass(frozen=True, slots=True, eq=False)
class NonlinearModel:
    structure: Structure
    sections: tuple[SectionHinge, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]


def nonlinear_model(elastic: ElasticModel) -> NonlinearModel:
    building, gravity, frame = elastic.building, elastic.gravity, elastic.frame
    options, builder = building.nonlinear, _Hinger(elastic)
    builder.frames()
    builder.walls()
    model = frame.model

    first = max(elastic.modes.periods[elastic.modes.dominant(axis)] for axis in (0, 1))
    body = Body(
        tuple(range(len(building.storeys))),
        damping=damping_of(building, float(first)),
        extents=tuple(storey.slab.outline.bounds for storey in building.storeys),
        collapse_drifts=tuple(
            options.collapse_drift or (0.10 if s.columns else 0.01) for s in building.storeys
        ),
    )
    dead, live = gravity.dead, gravity.instantaneous
    structure = Structure(
        model,
        (body,),
        builder.hinges,
        builder.struts,
        joint_loads=dead.joints + live.joints,
        span_loads=SpanLoads(
            dead.spans.bar, dead.spans.distance, dead.spans.force + live.spans.force
        ),
        compression=elastic.compression,
        tilt=np.tile(options.tilt, (len(model.bars), 1)),
    )
    if any(options.tilt) and elastic.compression is None:
        raise InputError(msg("nonlinear.tilt acts through P-Δ. Set analysis.p_delta = true."))
    used = {
        HINGES: True,
        SOFTENING: options.hinges == "softening",
        SHEAR_FAILURE: options.shear_failure,
        MASONRY: any(
            isinstance(w.section.material, Masonry)
            for s in frame.storeys
            for w, _ in (*s.walls, *s.struts)
        ),
        COLLAPSE: True,
    }
    return NonlinearModel(
        _founded(structure, elastic),
        tuple(dict.fromkeys(builder.sections)),
        tuple(builder.warnings()),
        tuple(a for a, applies in used.items() if applies),
    )


def damping_of(building: Building, period: float) -> Damping:
    options = building.nonlinear
    return Damping(
        options.damping, (period, 0.2 * period) if options.damping_model == "rayleigh" else ()
    )


def _founded(structure: Structure, elastic: ElasticModel) -> Structure:
    if (foundation := elastic.building.foundation) is None:
        return structure
    x, y = interactions(elastic)
    return on_soil(
        structure,
        (*elastic.frame.weights[0].mass_centre, -foundation.depth),
        ((x.sway_stiffness, y.sway_stiffness), (x.rocking_stiffness, y.rocking_stiffness)),
        ((x.sway_damping, y.sway_damping), (x.rocking_damping, y.rocking_damping)),
        foundation.mass,
    )


class _Hinger:
    def __init__(self, elastic: ElasticModel) -> None:
        self.elastic, self.options = elastic, elastic.building.nonlinear
        self.rules = HingeRules(
            self.options.hinges, self.options.hardening, self.options.residual_strength
        )
        self.bars = elastic.lateral.assembly.bars
        self.stiffness = self.bars.stiffness(np.zeros(len(self.bars.length)))
        self.hinges: dict[tuple[int, int], Hinges] = {}
        self.struts: dict[int, Law] = {}
        self.sections: list[SectionHinge] = []
        self._elastic_walls: dict[str, None] = {}
        self._piers: dict[str, None] = {}
        self._hanging: list[object] = []

    def warnings(self) -> Iterator[Message]:
        building = self.elastic.building
        if (building.inspection.tilt or 0) > hypot(*building.nonlinear.tilt) + SLACK:
            yield msg(
                "The lean of the inspection has no direction, so pushovers and histories leave it "
                "out. To model it, give nonlinear.tilt."
            )
        if names := unconfined_sections(building):
            yield msg(
                "The walls of section {names} are not known to be confined. The nonlinear model "
                "takes them as confined, which overstates their strength and their ductility.",
                names=some(names),
            )
        if replace(building.supplied, floor_weights=None) != Supplied():
            yield msg("Of the supplied values, pushovers and histories use only the floor weights.")
        if self._hanging:
            yield msg(
                "The rigid edges of the walls leave some in tension under gravity ({names}). They "
                "take the strength of an unloaded wall.",
                names=some(self._hanging),
            )
        if self._piers:
            yield msg(
                "Slender walls ({names}) cannot reach their shear strength by the peak drift, so "
                "they peak at the shear that they have there.",
                names=some(self._piers),
            )
        if self._elastic_walls:
            yield msg(
                "The vertical steel of wall section {names} is unknown, so the wall never yields "
                "in bending, which overstates its strength. Give the bars in vertical_steel.",
                names=some(self._elastic_walls),
            )

    def _plane(self, bar: int, plane: int) -> tuple[float, float, float]:
        """6 EI/L with shear, the steepest softening of its ends, and its stiffness in sway."""
        e11, e12 = self.stiffness[bar, 2 + 2 * plane, 2 + 2 * plane : 4 + 2 * plane]
        ends, shear = steepest_softening(e11, e12, self.bars.clear[bar])
        return e11 + e12, ends, -shear

    def frames(self) -> None:
        groups: dict[tuple[str, bool], list[int]] = {}
        sections: dict[str, FrameSection] = {}
        for storey in self.elastic.frame.storeys:
            for is_column, members in ((True, storey.columns), (False, storey.beams)):
                for member, bar in members:
                    groups.setdefault((member.section.name, is_column), []).append(bar)
                    sections[member.section.name] = member.section
        if unknown := [
            n for n, s in sections.items() if isinstance(s, ConcreteSection) and not s.reinforced
        ]:
            raise InputError(
                msg(
                    "A nonlinear analysis needs the bars and ties of section {names}.",
                    names=some(unknown),
                )
            )
        for (name, is_column), group in groups.items():
            section = self._strengthened(sections[name])
            # A column's planes follow its section's axes; a beam bends across its depth.
            for plane, axis in ((0, 0), (1, 1)) if is_column else ((0, 1),):
                if not (bars := self._swaying(group, plane if is_column else -1)):
                    continue
                self._flexure(section, bars, plane, axis, loaded=is_column)
                if (
                    is_column
                    and self.options.shear_failure
                    and isinstance(section, ConcreteSection)
                ):
                    self._column_shear(section, bars, plane)

    def _swaying(self, bars: list[int], plane: int) -> list[int]:
        """In a plane frame, those whose plane of bending (or for −1, whose own axis) holds X."""
        if not self.elastic.frame.model.plane:
            return bars
        return [bar for bar in bars if abs(self.bars.axes[bar, 1 + plane, 0]) > 1e-6]

    def _strengthened(self, section: FrameSection) -> FrameSection:
        concrete_factor, steel_factor = self.options.concrete_factor, self.options.steel_factor
        if isinstance(section, SteelBox):
            return replace(
                section,
                steel=replace(section.steel, strength=steel_factor * section.steel.strength),
            )
        return section.with_strengths(concrete_factor, steel_factor)

    def _flexure(
        self, section: FrameSection, bars: list[int], plane: int, axis: int, *, loaded: bool
    ) -> None:
        loads = [self.elastic.gravity.sustained(bar) if loaded else 0.0 for bar in bars]
        with located(self.elastic.frame.model.bars[bars[int(np.argmax(loads))]].name):
            sagging = flexures(section, axis, 1, loads)
            symmetric = isinstance(section, SteelBox) or section.symmetric(axis)
            hogging = sagging if symmetric else flexures(section, axis, -1, loads)
        shown = {bars[int(np.argmin(loads))], bars[int(np.argmax(loads))]}
        for bar, load, sags, hogs in zip(bars, loads, sagging, hogging, strict=True):
            sway, steepest, _ = self._plane(bar, plane)
            length = (
                None
                if isinstance(section, SteelBox)
                else hinge_length(section, self.bars.clear[bar] / 2)
            )
            start, end = (
                self.rules.flexural(sides, length, sway, steepest)
                for sides in ((hogs, sags), (sags, hogs))
            )
            self.hinges[bar, plane] = Hinges(start, end)
            if bar in shown:
                senses: dict[Bending, Flexure] = (
                    {"depth" if axis else "width": sags}
                    if loaded
                    else {"sagging": sags, "hogging": hogs}
                )
                self.sections += (
                    SectionHinge(
                        section.name,
                        sense,
                        load,
                        side.moment,
                        length and length * side.plastic_curvature,
                    )
                    for sense, side in senses.items()
                )

    def _column_shear(self, section: ConcreteSection, bars: list[int], plane: int) -> None:
        web = Web.of(Profile.of(section, plane))
        for bar in bars:
            axial, length = (
                Step("P", self.elastic.gravity.sustained(bar)),
                Step("L", self.bars.clear[bar]),
            )
            strength = concrete.shear_strength(web, axial, factor=1.0).total.value
            hinges = self.hinges[bar, plane]
            # Hinges that do not harden cap the shear; a spring past the cap would only cost time.
            most = (
                sum(max(force for _, force in law.yields) for law in hinges.laws if law)
                / length.value
            )
            if strength < 1.05 * most or self.options.hardening:
                spent = axial_failure(section, web, length=length, axial=axial).value
                law = self.rules.shear_failure(strength, spent, self._plane(bar, plane)[2])
                self.hinges[bar, plane] = replace(hinges, shear=law)

    def walls(self) -> None:
        for index, own in enumerate(self.elastic.frame.storeys):
            height = self.elastic.building.storeys[index].height
            for wall, strength in wall_strengths(self.elastic, index, nominal=True, least_load=0):
                bars = [bar for each, bar in (*own.walls, *own.struts) if each is wall]
                if self.elastic.frame.model.plane and not (
                    bars and abs(wall.span.direction[0]) > 1e-6
                ):
                    continue
                name = self.elastic.frame.model.bars[bars[0]].name
                cracking = wall.cracking_shear or strength.masonry.value
                if not isinstance(wall.section.material, Masonry):
                    self._concrete_wall(wall, bars[0], cracking, height)
                elif wall.section.role == "infill":
                    cosine = wall.span.length / self.bars.length[bars[0]]
                    stiffness = 2 * self.stiffness[bars[0], 0, 0] * cosine**2
                    backbone = PLAIN_MASONRY.backbone(
                        cracking, stiffness, height, self.rules.residual, name
                    )
                    self.struts |= dict.fromkeys(bars, as_strut(*backbone, cosine))
                else:
                    self._bearing_masonry(wall, bars[0], cracking, height)

    def _bearing_masonry(self, wall: Wall, bar: int, cracking: float, height: float) -> None:
        curve = REINFORCED_MASONRY if wall.section.masonry_steel else PLAIN_MASONRY
        stiffness, name = self._plane(bar, 0)[2], self.elastic.frame.model.bars[bar].name
        if self.elastic.gravity.sustained(bar) < 0:
            self._hanging.append(name)
        # A pier bends so much that it could not reach its shear strength at the curve's drifts.
        most = stiffness * curve.peak_drift * height / curve.peak
        if height > _PIER * wall.span.length and cracking > most and not wall.cracking_shear:
            cracking = most
            self._piers[wall.name] = None
        backbone = curve.backbone(cracking, stiffness, height, self.rules.residual, name)
        self.hinges[bar, 0] = Hinges(shear=as_slip(*backbone, stiffness))

    def _concrete_wall(self, wall: Wall, bar: int, strength: float, height: float) -> None:
        if section := wall.section.in_plane(wall.span.length * (1 - wall.openings)):
            self._flexure(self._strengthened(section), [bar], 0, 0, loaded=True)
        else:
            self._elastic_walls[wall.section.name] = None
        if self.options.shear_failure:
            law = self.rules.shear_failure(
                strength, _WALL_SHEAR_DRIFT * height, self._plane(bar, 0)[2]
            )
            self.hinges[bar, 0] = replace(self.hinges.get((bar, 0), Hinges()), shear=law)
