"""The two equivalent frames of a pair of buildings, and the links between them."""

from dataclasses import dataclass, field, replace
from typing import Literal

from sismica.building.geometry import TOLERANCE
from sismica.building.settings import PoundingSettings
from sismica.engine.bars import MOMENT_Y, SHEAR_Y
from sismica.errors import AnalysisError, InputError, located
from sismica.language import msg
from sismica.methods.pounding import links
from sismica.methods.pounding.links import Spot
from sismica.methods.pounding.meeting import Facade, Meeting
from sismica.modelling.behaviour import resisting_walls
from sismica.modelling.capacity import nominal_strengths
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.modelling.plane import PlaneFrame, Target, plane_frame
from sismica.trace import INTERNAL, Calculation, Step
from sismica.units import LENGTH, LINK_STIFFNESS, RATIO, G, Quantity

MATCH = 0.05  # on each of the first three periods
_WHOLE_FRONT = 0.8  # of a building's width, for one of its frames to stand for all

Part = Literal["slab", "column", "joint", "wall"]


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """Each pair runs over the building and its neighbour. The strengths are nominal."""

    height: float
    parts: tuple[Part, Part]
    storeys: tuple[str, str]
    column: str | None
    clearance: float
    stiffness: float
    moment_strength: float | None
    shear_strength: float | None
    working: Calculation
    joints: tuple[int, int] = field(metadata=INTERNAL)
    reduced_mass: float = field(metadata=INTERNAL)
    # Of a struck column: its building, its bars, their plane along X, and its forces under gravity.
    struck: int = field(default=0, metadata=INTERNAL)
    bars: tuple[int, ...] = field(default=(), metadata=INTERNAL)
    plane: int = field(default=0, metadata=INTERNAL)
    at_rest: tuple[float, float] = field(default=(0.0, 0.0), metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Pair:
    meeting: Meeting
    settings: PoundingSettings
    wholes: tuple[ElasticModel, ...]
    lines: tuple[float | None, ...]
    frames: tuple[PlaneFrame, ...]
    links: tuple[Link, ...]


def pair_of(meeting: Meeting, settings: PoundingSettings) -> Pair:
    wholes = []
    for building in meeting.buildings:
        with located(building.name):
            wholes.append(elastic_model(building))
    lines = _lines(meeting, wholes, settings)
    if not (spots := links.spots(meeting, lines)):
        raise InputError(msg("No slab of either building faces the other. Check side and offset."))
    frames = tuple(
        plane_frame(
            whole, line, (part for spot in spots if isinstance(part := spot.parts[index], Target))
        )
        for index, (whole, line) in enumerate(zip(wholes, lines, strict=True))
    )
    found = tuple(_link(meeting, settings, frames, spot) for spot in spots)
    return Pair(meeting, settings, tuple(wholes), lines, frames, found)


def _lines(
    meeting: Meeting, wholes: list[ElasticModel], settings: PoundingSettings
) -> tuple[float | None, ...]:
    """One frame of each, if both stand for their buildings; and otherwise all of both."""
    if settings.frames == "all":
        return None, None
    lines = []
    for facade, whole in zip(meeting.facades, wholes, strict=True):
        line, building = _typical_line(facade), facade.building
        try:
            mismatch = None if line is None else plane_frame(whole, line).mismatch
        except (InputError, AnalysisError):  # on its own, that line is a mechanism
            mismatch = None
        if mismatch is None and settings.frames == "one":
            raise InputError(
                msg(
                    "pounding.frames: {name} has no line of columns that stands on its own. Use "
                    '"all".',
                    name=building.name,
                )
            )
        plain = not any(
            resisting_walls(s, 0) or s.walls_that_are("bearing") for s in building.storeys
        )
        covered = (
            facade.frontage[1] - facade.frontage[0]
            >= _WHOLE_FRONT * building.storeys[0].slab.plan_size[1]
        )
        if mismatch is None or (
            settings.frames == "auto" and not (plain and covered and mismatch <= MATCH)
        ):
            return None, None
        lines.append(line)
    return tuple(lines)


def _typical_line(facade: Facade) -> float | None:
    """Of those that reach the roof, the one with most columns; and then the most central."""
    low, high = facade.frontage
    counts = {
        y: [
            sum(abs(column.at[1] - y) < TOLERANCE for column in s.columns)
            for s in facade.building.storeys
        ]
        for y in links.frame_lines(facade)
        if low - TOLERANCE <= y <= high + TOLERANCE
    }
    whole = [y for y, each in counts.items() if all(each)]
    return max(
        whole, key=lambda y: (sum(counts[y]), -round(abs(y - (low + high) / 2), 6)), default=None
    )


def _link(
    meeting: Meeting, settings: PoundingSettings, frames: tuple[PlaneFrame, ...], spot: Spot
) -> Link:
    floors = [part.storey if isinstance(part, Target) else part for part in spot.parts]
    masses = [
        frame.elastic.frame.model.floors[floor].mass
        for frame, floor in zip(frames, floors, strict=True)
    ]
    struck = next(
        (index for index, part in enumerate(spot.parts) if isinstance(part, Target)), None
    )
    # Slab against slab, the panel is that of the building with the shorter period.
    own = int(frames[1].periods[0] < frames[0].periods[0]) if struck is None else 1 - struck
    stiffness = links.panel_stiffness(meeting.facades[own], floors[own], spot.widths[own])
    if struck is None:
        stiffness = links.slab_to_slab(
            stiffness, G * masses[own], G * masses[1 - own], settings.restitution
        )
    label = msg("Stiffness of the link")
    if settings.stiffness:
        stiffness = Step("k", settings.stiffness, LINK_STIFFNESS, label, msg("Given in the file"))
    if settings.stiffness_factor != 1:
        factor = Step(r"\alpha", settings.stiffness_factor, RATIO, msg("Factor on the stiffness"))
        stiffness = Step("k_c", factor * stiffness, LINK_STIFFNESS, label)
    first, second = (
        frame.joints[part]
        if isinstance(part, Target)
        else frame.elastic.frame.model.floors[part].joints[0]
        for frame, part in zip(frames, spot.parts, strict=True)
    )
    one, other = (
        each.storeys[floor].name for each, floor in zip(meeting.buildings, floors, strict=True)
    )
    title = msg("Stiffness of the link at {height}", height=Quantity(spot.height, LENGTH))
    link = Link(
        height=spot.height,
        parts=("slab", "slab"),
        storeys=(one, other),
        column=None,
        clearance=spot.clearance,
        stiffness=stiffness.value,
        moment_strength=None,
        shear_strength=None,
        working=Calculation(title, (stiffness,)),
        joints=(first, second),
        reduced_mass=masses[0] * masses[1] / sum(masses),
    )
    target = spot.parts[struck or 0]
    return (
        _on_target(link, struck or 0, target, frames[struck or 0])
        if isinstance(target, Target)
        else link
    )


def _on_target(link: Link, struck: int, target: Target, frame: PlaneFrame) -> Link:
    column, bars = target.column, frame.pieces.get(target, ())
    part: Part = "column" if bars else "joint" if column else "wall"
    link = replace(
        link,
        parts=("slab", part) if struck else (part, "slab"),
        column=column.name if column else None,
        struck=struck,
    )
    if column is None or not bars:
        return link
    plane, gravity = column.section_axis((1.0, 0.0)), frame.elastic.gravity
    moment, shear = nominal_strengths(column.section, plane, gravity.sustained(bars[0])) or (
        None,
        None,
    )
    still = abs(gravity.dead.forces[bars[0]] + gravity.instantaneous.forces[bars[0]]).max(axis=0)
    at_rest = float(still[MOMENT_Y + plane]), float(still[SHEAR_Y + plane])
    return replace(
        link, moment_strength=moment, shear_strength=shear, bars=bars, plane=plane, at_rest=at_rest
    )
