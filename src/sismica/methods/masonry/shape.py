"""The ratios of plan and elevation that regularity and the screening methods judge."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from sismica.building.framing import UNIT_VECTORS, Framing
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.regularity import SLACK, Regularity, eleven_conditions, thirteen_conditions
from sismica.codes.weak_storey import is_weak
from sismica.methods.masonry.house import House, Level
from sismica.modelling.behaviour import irregularity_factor
from sismica.modelling.demand import eccentricity_ratios
from sismica.modelling.measures import StoreyResponse, measure

SHORT_COLUMN = 2  # clear height over depth


@dataclass(frozen=True, slots=True, eq=False)
class Proportions:
    regularity: Regularity  # its `factor` is the site's code's
    weak_ground_storey: bool
    eccentricity: float  # over the plan's size
    slenderness: float
    aspect: float
    notches: float  # their area over the floor's
    floor_change: float
    section_change: float  # in the area of walls and columns
    unsupported: float  # share of a storey's wall area that stands on no wall
    soft_storeys: tuple[int, ...]  # those under one over twice as stiff
    short_columns: float  # share of the columns


def column_slenderness(level: Level) -> list[tuple[float, ...]]:
    """Clear height over depth of each column, along X and along Y."""
    framing = Framing(level.storey)
    return [
        tuple(
            framing.clear_height(c, axis) / c.section.size[c.section_axis(way)]
            for axis, way in enumerate(UNIT_VECTORS)
        )
        for c in level.storey.columns
    ]


def proportions(house: House, code: SeismicCode, behaviours: list[Behaviour]) -> Proportions:
    building, levels = house.building, house.levels
    strengths = [[level.strength(axis) for level in levels] for axis in (0, 1)]
    shears = [level.shear_share for level in levels]
    responses = [_response(house, axis, code, behaviours[axis]) for axis in (0, 1)]
    measures = measure(
        building, [level.weight for level in levels], responses, strengths, [shears] * 2
    )
    if code.conditions == "eleven":
        regularity = eleven_conditions(measures, building.declared.eleven)
    else:
        regularity = thirteen_conditions(
            measures, max(b.q for b in behaviours), building.declared.thirteen
        )
    weak = any(is_weak(each, shears) for each in strengths)

    outlines = [level.storey.slab.outline for level in levels]
    sections = [
        sum(wall.panel.area for wall in level.walls)
        + sum(c.section.area for c in level.storey.columns)
        for level in levels
    ]
    short = [
        min(both) <= SHORT_COLUMN + SLACK for level in levels for both in column_slenderness(level)
    ]
    return Proportions(
        regularity=replace(
            regularity, factor=irregularity_factor(building, code, regularity, weak)
        ),
        weak_ground_storey=weak,
        eccentricity=measures.eccentricity.value or 0.0,
        slenderness=measures.slenderness.value or 0.0,
        aspect=measures.aspect.value or 0.0,
        notches=max(outline.envelope.area / outline.area - 1 for outline in outlines),
        floor_change=_largest_change([outline.area for outline in outlines]),
        section_change=_largest_change(sections),
        unsupported=max(map(_unsupported, levels[1:]), default=0.0),
        soft_storeys=tuple(
            index
            for index, (lower, upper) in enumerate(pairwise(levels))
            if max(np.divide(upper.stiffnesses, lower.stiffnesses)) > 2 + SLACK
        ),
        short_columns=sum(short) / max(len(short), 1),
    )


def _largest_change(values: list[float]) -> float:
    return max((abs(upper / lower - 1) for lower, upper in pairwise(values)), default=0.0)


def _unsupported(level: Level) -> float:
    adrift = sum(w.panel.area * (1 - w.seat.held) for w in level.walls if w.panel.is_bearing)
    return adrift / sum(wall.panel.area for wall in level.walls)


def _response(house: House, axis: int, code: SeismicCode, behaviour: Behaviour) -> StoreyResponse:
    levels = house.levels
    shears, stiffnesses, turning, centres, eccentricities, widths = np.array(
        [
            (
                level.shear_share,
                level.stiffnesses[axis],
                level.torsional_stiffness,
                level.torsion_centre[1 - axis],
                level.eccentricity(axis),
                level.width(axis),
            )
            for level in levels
        ]
    ).T
    accidental = eccentricity_ratios(code, behaviour, len(levels)) * widths
    edges = np.array([level.storey.slab.outline.bounds[1 - axis :: 2] for level in levels])
    twists = []
    for sign in (1, -1):
        turns = shears * (eccentricities + sign * accidental) / turning
        ends = (
            np.cumsum(shears / stiffnesses - turns * centres)[:, None]
            + np.cumsum(turns)[:, None] * edges
        )
        twists.append(np.abs(ends).max(axis=1) / np.abs(ends.mean(axis=1)))
    return StoreyResponse(stiffnesses, np.max(twists, axis=0), np.abs(eccentricities) / widths)
