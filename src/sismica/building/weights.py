"""The weight, centre of mass and rotational inertia of each floor."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.building.framing import Framing
from sismica.building.geometry import Point, Segment
from sismica.building.model import Building
from sismica.building.storey import Beam, Wall
from sismica.errors import InputError
from sismica.language import msg
from sismica.members.sections import ConcreteSection
from sismica.units import FORCE, G, Quantity


@dataclass(frozen=True, slots=True)
class FloorWeight:
    """A floor takes half of the columns and walls below it, and half of those above."""

    storey: str
    elevation: float
    area: float
    slab: float
    beams: float
    columns: float
    walls: float
    other: float
    live: float  # instantaneous
    adjustment: float  # what a supplied weight adds, spread on the slab
    weight: float
    mass_centre: Point
    inertia: float  # of the mass, about the vertical through its centre


def beam_weight(beam: Beam, framing: Framing) -> float:
    """Between the faces of the columns, and below the slab where its thickness is known."""
    span, section = beam.span, beam.section
    faces = sum(framing.columns[p].reach(span.direction) for p in span.ends if p in framing.columns)
    in_slab = framing.storey.slab.thickness if isinstance(section, ConcreteSection) else 0.0
    return section.weight * max(span.length - faces, 0) * max(1 - in_slab / section.size[1], 0)


def wall_weight(wall: Wall, framing: Framing) -> float:
    length, height = framing.panel(wall)
    return wall.section.weight * length * height * (1 - wall.openings)


def floor_weights(building: Building) -> tuple[FloorWeight, ...]:
    framings = [Framing(storey) for storey in building.storeys]
    supplied = building.supplied.floor_weights
    return tuple(
        _floor_weight(framings[i : i + 2], level, supplied[i] if supplied else None)
        for i, level in enumerate(building.levels)
    )


def _floor_weight(framings: list[Framing], level: float, supplied: float | None) -> FloorWeight:
    storey = framings[0].storey
    surface = storey.slab.surface
    items = list(_line_weights(framings))
    sums = {name: sum(w for kind, w, _ in items if kind == name) for name in _KINDS}
    slab, live = storey.dead * surface.area, storey.live.instantaneous * surface.area
    derived = slab + live + sum(sums.values())
    adjustment = 0.0 if supplied is None else supplied - derived
    if slab + adjustment < 0:
        raise InputError(
            msg(
                "supplied.floor_weights: {weight} for storey {name} is less than its members and "
                "live load alone, {least}.",
                weight=Quantity(derived + adjustment, FORCE),
                name=storey.name,
                least=Quantity(derived - slab, FORCE),
            )
        )

    weights = np.array([slab + live + adjustment, *(weight for _, weight, _ in items)])
    centres = np.array([surface.centroid.coords[0], *(span.at(0.5) for _, _, span in items)])
    gyrations = np.array([_gyration(surface), *(span.length**2 / 12 for _, _, span in items)])
    centre = weights @ centres / weights.sum()
    inertia = weights @ (gyrations + ((centres - centre) ** 2).sum(axis=1)) / G
    return FloorWeight(
        storey=storey.name,
        elevation=level,
        area=surface.area,
        slab=slab,
        beams=sums["beams"],
        columns=sums["columns"],
        walls=sums["walls"],
        other=sums["other"],
        live=live + sums["live"],
        adjustment=adjustment,
        weight=derived + adjustment,
        mass_centre=storey.mass_centre or (float(centre[0]), float(centre[1])),
        inertia=float(inertia),
    )


_KINDS = ("beams", "columns", "walls", "other", "live")


def _line_weights(framings: list[Framing]) -> Iterator[tuple[str, float, Segment]]:
    for beam in framings[0].storey.beams:
        yield "beams", beam_weight(beam, framings[0]), beam.span
    for load in framings[0].storey.loads:
        yield "other", load.dead, load.span
        yield "live", load.live, load.span
    for framing in framings:
        for column in framing.storey.columns:
            weight = column.section.weight * framing.storey.height
            yield "columns", weight / 2, Segment(column.at, column.at)
        for wall in framing.storey.walls:
            yield "walls", wall_weight(wall, framing) / 2, wall.span


def _gyration(surface: BaseGeometry) -> float:
    """The square of a surface's polar radius of gyration about its centroid."""
    polar = 0.0
    for ring in shapely.get_rings(shapely.orient_polygons(surface)):
        points = shapely.get_coordinates(ring) - surface.centroid.coords[0]
        a, b = points[:-1], points[1:]
        cross = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
        polar += float(cross @ (a * a + a * b + b * b).sum(axis=1)) / 12
    return polar / surface.area
