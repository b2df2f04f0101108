"""The building: its drawings, sections and weights, and what was supplied from outside."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import partial

from sismica.building.model import Building
from sismica.building.weights import FloorWeight
from sismica.language import Message, msg, some
from sismica.members.materials import Masonry
from sismica.members.sections import ConcreteSection, FrameSection, WallSection
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Points, Table
from sismica.report.figures.elevations import distinct_elevations, elevations
from sismica.report.figures.plans import distinct_storeys, plans
from sismica.report.figures.sections import cross_sections
from sismica.units import AREA, AREA_LOAD, FORCE, LENGTH, LINE_LOAD, SECTION_AREA, SIZE, STRESS

_SUPPLIED = {
    "period": msg("period"),
    "storey_shears": msg("storey shears"),
    "storey_stiffnesses": msg("storey stiffnesses"),
    "storey_capacities": msg("storey capacities"),
    "wall_capacities": msg("wall capacities"),
    "sa": msg("Sa of the rating"),
}


def chapter(
    building: Building, floors: Sequence[FloorWeight], most_views: int = 60
) -> Iterator[Block]:
    yield Heading(msg("The building"), 1)
    groups, views = distinct_storeys(building), distinct_elevations(building)
    for start in range(0, min(len(groups), most_views), 4):
        caption = msg(
            "Plans, in metres. Each shows a storey's columns and walls, the beams and slab over "
            "them, and the centre of mass (+)."
        )
        yield Figure(caption, partial(plans, building, floors, groups[start : start + 4]))
    for start in range(0, min(len(views), most_views), 6):
        yield Figure(
            msg("Elevations, in metres."),
            partial(elevations, building, views[start : start + 6]),
        )
    if max(len(groups), len(views)) > most_views:
        yield Paragraph(msg("Only the first plans and elevations that differ are drawn here."))
    yield from sections(building)
    yield from _weights(building, floors)


def sections(building: Building) -> Iterator[Block]:
    yield Heading(msg("Sections and materials"))
    replaced = {
        name.rpartition("*")[0]
        for name, s in building.sections.items()
        if isinstance(s, ConcreteSection) and s.assumed
    }
    frames = [
        s
        for name, s in building.sections.items()
        if not isinstance(s, WallSection) and name not in replaced
    ]
    for start in range(0, min(len(frames), 40), 10):
        caption = msg("Sections. A column's width lies along X.")
        yield Figure(caption, partial(cross_sections, frames[start : start + 10]))
    if frames:
        columns = [
            Field(words.SECTION),
            Field(msg("Weight"), LINE_LOAD),
            Field("", STRESS, "f'_c"),
            Field("", STRESS, "E", 0),
            Field("", STRESS, "f_y"),
            Field(msg("Bars")),
            Field("", SECTION_AREA, "A_s"),
            Field(msg("Cover"), SIZE, decimals=1),
            Field(msg("Tie"), SECTION_AREA),
            Field(msg("Legs")),
            Field("", SIZE, "s", 1),
        ]
        yield Table(msg("Columns and beams"), columns, [_frame_row(section) for section in frames])
    if any(isinstance(section, ConcreteSection) and section.assumed for section in frames):
        yield Paragraph(msg("The reinforcement of the sections with an asterisk is assumed."))
    if walls := [s for s in building.sections.values() if isinstance(s, WallSection)]:
        columns = [
            Field(words.SECTION),
            Field(msg("Role")),
            Field("", SIZE, "t", 1),
            Field("", STRESS, "f'"),
            Field("", STRESS, "v'_m"),
            Field("", STRESS, "E"),
            Field("", STRESS, "G"),
            Field(msg("Weight"), AREA_LOAD),
        ]
        rows = [
            (
                wall.name,
                words.WALL_ROLES[wall.role],
                wall.thickness,
                wall.material.strength,
                wall.material.shear_strength if isinstance(wall.material, Masonry) else None,
                wall.material.modulus,
                wall.shear_modulus,
                wall.weight,
            )
            for wall in walls
        ]
        yield Table(msg("Walls"), columns, rows)


def _frame_row(section: FrameSection) -> Sequence[Cell]:
    if not isinstance(section, ConcreteSection):
        return (
            section.name,
            section.weight,
            None,
            section.steel.modulus,
            section.steel.strength,
            None,
            section.area,
            *[None] * 4,
        )
    bars, ties = section.all_bars, section.ties
    steel = (
        (bars[0].steel.strength, len(bars), sum(bar.area for bar in bars), section.cover)
        if bars
        else (None,) * 4
    )
    tied = (ties.area, f"{ties.legs[0]} × {ties.legs[1]}", ties.spacing) if ties else (None,) * 3
    concrete = section.concrete.strength, section.concrete.modulus
    return (section.name, section.weight, *concrete, *steel, *tied)


def _weights(building: Building, floors: Sequence[FloorWeight]) -> Iterator[Block]:
    yield Heading(msg("Weights"))
    yield Paragraph(
        msg(
            "A floor weighs its dead and instantaneous live load times its area, its beams, and "
            "half the columns and walls above and below it. Beams count between the columns' faces "
            "and below the slab; walls, clear of the frame. Loads reach the nearest beam or wall."
        )
    )
    pairs = list(zip(building.storeys, floors, strict=True))[::-1]
    yield Table(
        msg("Storeys and loads"),
        [
            Field(words.STOREY),
            Field(msg("Height"), LENGTH, decimals=2),
            Field(msg("Level"), LENGTH, decimals=2),
            Field(msg("Area"), AREA),
            Field(msg("Slab"), SIZE, decimals=1),
            Field(msg("Dead"), AREA_LOAD),
            Field(msg("Live, instantaneous"), AREA_LOAD),
            Field(msg("Live, maximum"), AREA_LOAD),
            Field("", LENGTH, "x_m", 2),
            Field("", LENGTH, "y_m", 2),
        ],
        [
            (
                s.name,
                s.height,
                f.elevation,
                f.area,
                s.slab.thickness or None,
                s.dead,
                s.live.instantaneous,
                s.live.maximum,
                *f.mass_centre,
            )
            for s, f in pairs
        ],
    )
    titles = {
        "slab": msg("Slab"),
        "beams": msg("Beams"),
        "columns": msg("Columns"),
        "walls": msg("Walls"),
        "other": msg("Other"),
        "live": msg("Live"),
        "adjustment": msg("To match the supplied"),
        "weight": msg("Weight"),
    }
    shown = {name: title for name, title in titles.items() if any(getattr(f, name) for f in floors)}
    rows: list[Sequence[Cell]] = [
        (f.storey, *(float(getattr(f, name)) for name in shown)) for _, f in pairs
    ]
    rows.append((msg("Total"), *(float(sum(getattr(f, name) for f in floors)) for name in shown)))
    yield Table(
        msg("Seismic weights"),
        [Field(words.STOREY), *(Field(t, FORCE, decimals=1) for t in shown.values())],
        rows,
    )


def supplied_values(building: Building) -> list[Block]:
    supplied = building.supplied
    items: list[Message] = [msg("Floor weights.")] if supplied.floor_weights else []
    for axis, direction in zip("xy", supplied.directions, strict=True):
        if names := tuple(
            _SUPPLIED[f.name] for f in fields(direction) if getattr(direction, f.name)
        ):
            items.append(
                words.in_direction(
                    axis,
                    msg(
                        "{names}. A period scales the modes; shears and stiffnesses scale the "
                        "drifts. Member forces come from this model.",
                        names=names,
                    ),
                )
            )
    if places := dict.fromkeys(building.grid.label(point) for _, point, _ in supplied.columns):
        items.append(
            msg("Loads or strengths of columns {names}, for the rating.", names=some(places))
        )
    if supplied.beam_moments:
        items.append(
            msg(
                "Flexural strength of beams {names}, for the rating.",
                names=tuple(supplied.beam_moments),
            )
        )
    if names_moved := [storey.name for storey in building.storeys if storey.mass_centre]:
        items.append(msg("Centre of mass of storey {names}.", names=some(names_moved)))
    return [Points(msg("Values supplied in place of those derived"), items)] if items else []
