"""Supports, rigid floors and rigid arms, eliminated exactly from the joints' displacements."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from sismica.arrays import Indices
from sismica.engine.model import RX, RY, RZ, UX, UY, UZ, Model

Combination = dict[int, float]

_ROUND_OFF = 1e-9


@dataclass(frozen=True, slots=True)
class Freedoms:
    """All displacements (six a joint, then three a floor) are `expand` times the free ones."""

    expand: csr_array
    kept: Indices  # which displacement each free one is; those of the floors come last


def find_freedoms(model: Model) -> Freedoms:
    count = 6 * len(model.joints) + 3 * len(model.floors)
    bound: dict[int, Combination] = {
        6 * index + dof: {} for index, joint in enumerate(model.joints) for dof in joint.restrained
    }
    for number, floor in enumerate(model.floors):
        first = 6 * len(model.joints) + 3 * number
        for joint in floor.joints:
            x, y, _ = model.joints[joint].position
            bound[6 * joint + UX] = {first: 1.0, first + 2: floor.centre[1] - y}
            bound[6 * joint + UY] = {first + 1: 1.0, first + 2: x - floor.centre[0]}
            bound[6 * joint + RZ] = {first + 2: 1.0}

    # Walls that meet or close a box repeat one another's constraints, so each is first
    # written in the displacements still free, and dropped if nothing is left of it.
    for constraint, own in _arm_constraints(model):
        if free := _substitute(constraint, bound):
            # Removing the joint's own displacement leaves a bare joint wholly idle.
            choices = [dof for dof in own if abs(free.get(dof, 0)) > 1e-3] or free
            pivot = max(choices, key=lambda dof: abs(free[dof]))
            size = free.pop(pivot)
            bound[pivot] = {dof: -factor / size for dof, factor in free.items()}

    kept = np.array([dof for dof in range(count) if dof not in bound], dtype=np.intp)
    column = {int(dof): index for index, dof in enumerate(kept)}
    rows, columns, factors = list(column), list(column.values()), [1.0] * len(kept)
    for dof in list(bound):
        for other, factor in _substitute({dof: 1.0}, bound).items():
            rows.append(dof)
            columns.append(column[other])
            factors.append(factor)
    return Freedoms(csr_array((factors, (rows, columns)), shape=(count, len(kept))), kept)


def _arm_constraints(model: Model) -> Iterator[tuple[Combination, tuple[int, ...]]]:
    """Combinations of displacements that must vanish, each with those it is meant to remove."""
    for arm in model.arms:
        (dx, dy), centre = arm.direction, 6 * arm.centre
        x0, y0, _ = model.joints[arm.centre].position
        yield {centre + RX: dx, centre + RY: dy}, (centre + RX, centre + RY)
        for joint in arm.joints:
            x, y, _ = model.joints[joint].position
            along, own = (x - x0) * dx + (y - y0) * dy, 6 * joint
            # The arm's slope is dy rx − dx ry.
            turn = {own + RX: dy, own + RY: -dx, centre + RX: -dy, centre + RY: dx}
            rise = {own + UZ: 1, centre + UZ: -1, centre + RX: -along * dy, centre + RY: along * dx}
            yield turn, (own + RX, own + RY)
            yield rise, (own + UZ,)


def _substitute(combination: Combination, bound: dict[int, Combination]) -> Combination:
    """Rewrite in free displacements, shortening the chains of `bound` on the way."""
    pending = [dof for dof in combination if dof in bound]
    while pending:
        if deeper := [
            dof
            for dof in bound[pending[-1]]
            if dof in bound and any(other in bound for other in bound[dof])
        ]:
            pending += deeper
        else:
            dof = pending.pop()
            bound[dof] = _expand_once(bound[dof], bound)
    return _expand_once(combination, bound)


def _expand_once(combination: Combination, bound: dict[int, Combination]) -> Combination:
    result: Combination = {}
    for dof, factor in combination.items():
        for other, share in bound.get(dof, {dof: 1.0}).items():
            result[other] = result.get(other, 0.0) + factor * share
    return {dof: factor for dof, factor in result.items() if abs(factor) > _ROUND_OFF}
