"""Slips of geometry: members that overlap, float or miss their supports."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from sismica.building.framing import Framing
from sismica.building.geometry import TOLERANCE, lines_of, points_on
from sismica.building.storey import Storey, Wall
from sismica.errors import at, suggestion
from sismica.language import Message, msg, some
from sismica.units import LENGTH, Quantity

_NEAR_MISS = 0.5  # m
_LONG_REACH = 3.0  # m of slab from the nearest support


def storey_place(storey: Storey) -> Message:
    return msg("storey {name}", name=storey.name)


def find_errors(storeys: Sequence[Storey]) -> Iterator[Message]:
    for index, storey in enumerate(storeys):
        above = storeys[index + 1] if index + 1 < len(storeys) else None
        framing = Framing(storey)
        problems = [*_slab(storey), *_columns(framing, above), *_walls(framing)]
        if not storey.columns:
            problems += one_way_walls(storey)
        if index:
            problems += _unsupported(storey, storeys[index - 1])
        problems += _unknown_bearings(storey, storeys[index - 1] if index else None)
        yield from (at(storey_place(storey), problem) for problem in problems)


def find_warnings(storeys: Sequence[Storey]) -> Iterator[Message]:
    found: dict[Message, list[str]] = {}
    for storey in storeys:
        framing = Framing(storey)
        for warning in (*_near_misses(framing), *_unframed(framing), *_long_reach(storey)):
            found.setdefault(warning, []).append(storey.name)
    for warning, names in found.items():
        yield at(msg("storey {name}", name=some(names)), warning)


def _slab(storey: Storey) -> Iterator[Message]:
    slab = storey.slab
    if any(opening.difference(slab.outline).area > TOLERANCE for opening in slab.openings):
        yield msg("An opening lies outside the slab. Check its corners and the outline.")
    elif not isinstance(slab.surface, shapely.Polygon) or slab.surface.is_empty:
        yield msg("The openings cut the slab into separate parts. Model each body on its own.")


def _columns(framing: Framing, above: Storey | None) -> Iterator[Message]:
    storey = framing.storey
    if not storey.columns and not storey.walls_that_are("bearing"):
        yield msg(
            "Nothing holds up its floor, so the structure is a mechanism. "
            "Give it columns or bearing walls."
        )
    continued = {column.at for column in above.columns} if above else set()
    if loose := [
        column.name
        for column in storey.columns
        if not (framing.on_slab(column.at) or framing.beams_at(column.at) or column.at in continued)
    ]:
        yield msg(
            "Column {names} stands outside the slab and carries nothing. "
            "Check its place and the outline.",
            names=some(loose),
        )
    if squat := [
        column.name
        for column in storey.columns
        if framing.joint_depth(column.at) >= storey.height
        or (column.clear_height or 0) > storey.height
    ]:
        yield msg(
            "The beams or the clear height of column {names} do not fit in the storey's height.",
            names=some(squat),
        )


def _walls(framing: Framing) -> Iterator[Message]:
    walls, outline = framing.storey.walls, framing.storey.slab.outline
    grown = {t: outline.buffer(t, join_style="mitre") for t in {w.section.thickness for w in walls}}
    for wall in walls:
        if not grown[wall.section.thickness].covers(wall.span.line):
            yield msg("Wall {name} lies outside the slab. Check its ends.", name=wall.name)
        elif wall.section.role == "infill" and not all(
            p in framing.columns for p in wall.span.ends
        ):
            yield msg(
                "Infill wall {name} needs a column at each end. Otherwise give its section "
                'role = "bearing" or "partition".',
                name=wall.name,
            )
    yield from overlapping_walls(walls, TOLERANCE)


def overlapping_walls(walls: Sequence[Wall], reach: float | Sequence[float]) -> Iterator[Message]:
    """`reach` is how near each wall's centre line another must come."""
    lines = lines_of([wall.span for wall in walls])
    pairs = shapely.STRtree(lines).query(lines, "dwithin", reach).T.tolist() if walls else ()
    for i, j in sorted({(min(pair), max(pair)) for pair in pairs}):
        if i < j and walls[i].span.shared_length(walls[j].span) > 2 * TOLERANCE:
            yield msg(
                "Walls {first} and {second} overlap. Remove one or shorten it.",
                first=walls[i].name,
                second=walls[j].name,
            )


def one_way_walls(storey: Storey, within: float = 1e-3) -> Iterator[Message]:
    """`within` is the sine of the angle up to which walls count as parallel."""
    if not (walls := storey.walls_that_are("infill", "bearing")):
        return
    dx, dy = max(walls, key=lambda wall: wall.span.length).span.direction
    if all(abs(dx * y - dy * x) < within for x, y in (wall.span.direction for wall in walls)):
        yield msg(
            "No wall resists along {axis}: walls {names} all run the other way. Add the walls that "
            "are missing.",
            axis="Y" if abs(dx) > abs(dy) else "X",
            names=some(wall.name for wall in walls),
        )


def _unknown_bearings(storey: Storey, below: Storey | None) -> Iterator[Message]:
    names = Counter(wall.name for wall in below.walls_that_are("bearing")) if below else Counter()
    for wall in storey.walls:
        for name in (name for name in wall.bears_on or () if names[name] != 1):
            yield msg(
                'Wall {wall} bears on "{name}", but the storey below has {count} bearing walls of '
                "that name. {mend}",
                wall=wall.name,
                name=name,
                count=names[name],
                mend=msg("Name each one apart.")
                if names[name]
                else suggestion(name, list(names)[:40]),
            )


def _unsupported(storey: Storey, below: Storey) -> Iterator[Message]:
    spans = [beam.span for beam in below.beams] + [w.span for w in below.walls_that_are("bearing")]
    carried = {column.at for column in below.columns}
    carried.update(*points_on(spans, (column.at for column in storey.columns)))
    if floating := [column.name for column in storey.columns if column.at not in carried]:
        yield msg(
            "Column {names} stands on no column, beam or bearing wall, so the structure is a "
            "mechanism. Move it, or add its support to storey {below}.",
            names=some(floating),
            below=below.name,
        )
    floor = below.slab.outline.buffer(_NEAR_MISS, join_style="mitre")
    for wall in storey.walls:
        if wall.section.role != "infill" and not floor.covers(wall.span.line):
            yield msg("Wall {name} stands outside the floor below. Check its ends.", name=wall.name)


def _near_misses(framing: Framing) -> Iterator[Message]:
    storey = framing.storey
    columns, beams = storey.columns, storey.beams
    centres = shapely.points(np.array([column.at for column in columns]).reshape(-1, 2))
    reaches = [max(column.section.size) / 2 for column in columns]
    near = shapely.STRtree(lines_of([beam.span for beam in beams])).query(
        centres, "dwithin", reaches
    )
    beside = {c for c, b in near.T.tolist() if columns[c].at not in beams[b].span.ends}
    if missed := [columns[number].name for number in sorted(beside)]:
        yield msg(
            "A beam passes beside column {names} without meeting its centre, so the two are "
            "not joined.",
            names=some(missed),
        )


def _unframed(framing: Framing) -> Iterator[Message]:
    storey = framing.storey
    for axis, name in enumerate("XY"):
        ends = (end for point in framing.columns for end in framing.frame_beams(point))
        walls = storey.walls_that_are("infill", "bearing")
        if not any(abs(e.outward[axis]) > 0.25 for e in ends) and not any(
            abs(w.span.direction[axis]) > 0.25 for w in walls
        ):
            yield msg(
                "No beam joins its columns along {axis}, and the model's slab does not bend. For "
                "a flat slab, draw its strips as beams with slab_strip = true.",
                axis=name,
            )


def _long_reach(storey: Storey) -> Iterator[Message]:
    supports = shapely.GeometryCollection(
        [shapely.Point(column.at) for column in storey.columns]
        + [beam.span.line for beam in storey.beams]
        + [wall.span.line for wall in storey.walls_that_are("bearing")]
    )
    corners = shapely.points(shapely.get_coordinates(storey.slab.outline))
    if (reach := float(shapely.distance(corners, supports).max())) > _LONG_REACH:
        yield msg(
            "The slab reaches {reach} beyond its nearest support. Check its outline.",
            reach=Quantity(reach, LENGTH),
        )
