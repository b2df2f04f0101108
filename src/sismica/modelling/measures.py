"""The ratios on which regularity is judged, from the geometry and the analysis."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import atan2, degrees

import numpy as np
import shapely

from sismica.arrays import Floats
from sismica.building.framing import Framing
from sismica.building.geometry import AXES, TOLERANCE
from sismica.building.model import Building
from sismica.building.storey import Slab, Storey
from sismica.building.validation import storey_place
from sismica.codes.regularity import Measure, Measures
from sismica.language import Message, msg
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.sway import (
    accidental_torques,
    along,
    from_the_top,
    plan_widths,
    restraining_torques,
    storey_stiffnesses,
    sway_under,
    triangular_forces,
)
from sismica.trace import Assumption

READINGS = Assumption(
    "choice",
    msg(
        "Storey stiffness and twist are measured under static forces, twist with accidental "
        "torsion. Condition 13 leaves the top storey out of its mean. A condition without data "
        "counts as not met."
    ),
    "regularity",
)


@dataclass(frozen=True, slots=True, eq=False)
class StoreyResponse:
    """In one direction, under static forces; each array runs from the ground up."""

    stiffnesses: Floats
    twists: Floats  # largest displacement over the mean of the plan's ends
    eccentricities: Floats  # static, over the plan's width


def storey_response(model: ElasticModel, axis: int, accidental: Floats) -> StoreyResponse:
    forces = triangular_forces(model)
    shears, loads = from_the_top(forces), along(axis, forces)
    twist = along(2, accidental_torques(model, axis, shears, accidental))
    sway = sway_under(model, np.stack([loads + twist, loads - twist]))
    ends = sway.displacements[:, :, axis, 1:]
    supplied = model.building.supplied.directions[axis].storey_stiffnesses
    torques = from_the_top(restraining_torques(model, loads))
    return StoreyResponse(
        np.array(supplied) if supplied else storey_stiffnesses(model, axis),
        (np.abs(ends).max(axis=-1) / np.abs(ends.mean(axis=-1))).max(axis=0),
        np.abs(torques) / shears / plan_widths(model, axis),
    )


def measure(
    building: Building,
    floor_weights: Sequence[float],
    responses: Sequence[StoreyResponse],
    capacities: Sequence[Sequence[float | None]],
    shears: Sequence[Sequence[float]],
) -> Measures:
    """The last three sequences run over X and Y."""
    framings = [Framing(storey) for storey in building.storeys]
    storeys, slabs = building.storeys, [storey.slab for storey in building.storeys]

    def worst(values: Iterable[float], first: int = 0) -> Measure:
        return _worst((v, _where(s)) for v, s in zip(values, storeys[first:], strict=False))

    def worst_way(values: Iterable[Iterable[float] | None], first: int = 0) -> Measure:
        known = [(axis, each) for axis, each in enumerate(values) if each is not None]
        found = _worst(
            (value, _where(storey, axis))
            for axis, each in known
            for value, storey in zip(each, storeys[first:], strict=False)
        )
        return found if len(known) == 2 else Measure(None)

    corners = shapely.get_coordinates(slabs[0].outline.oriented_envelope)
    base = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1).tolist()
    weights = _changes(floor_weights)
    areas = [slab.outline.area for slab in slabs]
    sizes = [[slab.plan_size[axis] for slab in slabs] for axis in (0, 1)]
    stiffness = [_changes(response.stiffnesses.tolist()) for response in responses]
    known = [None if None in c else np.array(c, dtype=float) for c in capacities]
    strength = [None if c is None else _changes(c.tolist()) for c in known]
    ratios = [None if c is None else (c / v)[:-1] for c, v in zip(known, shears, strict=True)]
    return Measures(
        skew=worst(map(_skew, framings)),
        slenderness=Measure(building.height / min(base)),
        aspect=Measure(max(base) / min(base)),
        recess=worst(map(_recess, slabs)),
        flexible_floors=Measure(sum(not slab.rigid for slab in slabs)),
        opening_area=worst(1 - slab.surface.area / slab.outline.area for slab in slabs[:-1]),
        opening_size=worst(map(_opening_size, slabs)),
        opening_shift=worst((_opening_shift(a, b) for a, b in pairwise(slabs[:-1])), 1),
        weight_gain=worst(weights, 1),
        weight_loss=worst(-weights[:-1], 1),
        size_gain=worst_way(map(_changes, sizes), 1),
        size_over_least=worst_way(map(_over_least, sizes), 1),
        area_gain=worst(_changes(areas), 1),
        area_loss=worst(-_changes(areas)[:-1], 1),
        area_over_least=worst(_over_least(areas), 1),
        unrestrained=worst(map(_unrestrained, framings)),
        height_spread=worst(_height_spreads(framings)),
        stiffness_change=worst_way((np.abs(change[:-1]) for change in stiffness), 1),
        strength_change=worst_way((None if c is None else np.abs(c[:-1]) for c in strength), 1),
        stiffness_gain=worst_way(stiffness, 1),
        strength_gain=worst_way(strength, 1),
        twist=worst_way(response.twists for response in responses),
        eccentricity=worst_way(response.eccentricities for response in responses),
        capacity_shortfall=worst_way(
            None if r is None else 1 - r / r.sum() * len(r) for r in ratios
        ),
        stiffness_shortfall=worst_way(_shortfalls(each.stiffnesses) for each in responses),
    )


def _where(storey: Storey, axis: int | None = None) -> Message:
    if axis is None:
        return storey_place(storey)
    return msg("storey {name}, {axis}", name=storey.name, axis=AXES[axis].upper())


def _worst(found: Iterable[tuple[float, Message]]) -> Measure:
    value, where = max(found, key=lambda pair: round(pair[0], 9), default=(0.0, None))
    return Measure(float(value), where) if value > 1e-9 else Measure(0.0)


def _changes(values: Sequence[float]) -> Floats:
    return np.array([upper / lower - 1 for lower, upper in pairwise(values)])


def _shortfalls(stiffnesses: Floats) -> Floats:
    """How far each storey but the top falls short of the one above, or of its neighbours' mean."""
    stiffer = stiffnesses[1:].copy()
    stiffer[1:] = np.maximum(stiffer[1:], (stiffnesses[2:] + stiffnesses[:-2]) / 2)
    return np.asarray(1 - stiffnesses[:-1] / stiffer)


def _over_least(values: Sequence[float]) -> list[float]:
    return [
        value / least - 1 for value, least in zip(values[1:], accumulate(values, min), strict=False)
    ]


def _skew(framing: Framing) -> float:
    storey = framing.storey
    ways = [wall.span.direction for wall in storey.walls_that_are("infill", "bearing")]
    ways += [end.outward for point in framing.columns for end in framing.frame_beams(point)]
    return max((abs((degrees(atan2(dy, dx)) + 45) % 90 - 45) for dx, dy in ways), default=0.0)


def _recess(slab: Slab) -> float:
    """The depth of each notch in the plan's bounding box, from the side on which it opens."""
    outline, size = slab.outline, slab.plan_size
    box, deepest = outline.bounds, 0.0
    # Shrinking and growing back drops the slivers that round-off leaves along an edge.
    notches = outline.envelope.difference(outline).buffer(-1e-7, join_style="mitre")
    for notch in shapely.get_parts(notches.buffer(1e-7, join_style="mitre")):
        # A corner that is only cut off on a slant leaves the plan convex.
        if notch.intersection(outline.convex_hull).area > TOLERANCE:
            own = notch.bounds
            depths = [
                (own[side % 2 + 2] - own[side % 2]) / size[side % 2]
                for side in range(4)
                if abs(own[side] - box[side]) < TOLERANCE
            ]
            deepest = max(deepest, min(depths))
    return deepest


def _opening_size(slab: Slab) -> float:
    sizes = [
        (o.bounds[i + 2] - o.bounds[i]) / slab.plan_size[i] for o in slab.openings for i in (0, 1)
    ]
    return max(sizes, default=0.0)


def _opening_shift(lower: Slab, upper: Slab) -> float:
    shared = lower.outline.intersection(upper.outline)
    first, second = (
        shapely.union_all(slab.openings).intersection(shared) for slab in (lower, upper)
    )
    either = first.union(second).area
    return 1 - first.intersection(second).area / either if either else 0.0


def _unrestrained(framing: Framing) -> float:
    columns = framing.storey.columns
    return sum(not framing.restrained(column) for column in columns) / max(len(columns), 1)


def _height_spreads(framings: Sequence[Framing]) -> Iterator[float]:
    """Tallest over shortest free length, less 1, for every storey but the top one."""
    for index, framing in enumerate(framings[:-1]):
        lengths = []
        for column in framing.storey.columns:
            length = framing.storey.height
            if column.clear_height is not None:
                length = column.clear_height + framing.joint_depth(column.at)
            if not framing.restrained(column):
                length += framings[index + 1].storey.height
            below = framings[index - 1] if index else None
            if (
                below
                and column.at in below.columns
                and not below.restrained(below.columns[column.at])
            ):
                length += below.storey.height
            lengths.append(length)
        yield max(lengths) / min(lengths) - 1 if lengths else 0.0
