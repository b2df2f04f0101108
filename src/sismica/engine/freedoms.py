"""Supports, rigid floors and rigid arms, eliminated exactly from the joints' displacements."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Floats, Indices
from sismica.engine.model import RX, RY, RZ, UX, UY, UZ, Model

Combination = dict[int, float]

_ROUND_OFF = 1e-9


@dataclass(frozen=True, slots=True)
class Freedoms:
    """All displacements (six a joint, then three a floor) are `expand` times the free ones."""

    expand: scipy.sparse.csr_array
    kept: Indices  # which displacement each free one is; those of the floors come last


def find_freedoms(model: Model) -> Freedoms:
    count = 6 * len(model.joints) + 3 * len(model.floors)
    bound: dict[int, Combination] = {
        6 * index + dof: {} for index, joint in enumerate(model.joints) for dof in joint.restrained
    }
    if model.plane:
        bound |= {6 * joint + dof: {} for joint in range(len(model.joints)) for dof in (UY, RX, RZ)}
    for base in model.bases:
        for joint in base.joints:
            follows = rigid_motion(
                np.subtract(model.joints[joint].position, model.joints[base.centre].position)
            )
            for dof in model.joints[joint].restrained:
                bound[6 * joint + dof] = {
                    6 * base.centre + i: float(f) for i, f in enumerate(follows[dof]) if f
                }
    for number, floor in enumerate(model.floors):
        first = 6 * len(model.joints) + 3 * number
        if model.plane:
            bound |= {first + 1: {}, first + 2: {}}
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
    return Freedoms(
        scipy.sparse.csr_array((factors, (rows, columns)), shape=(count, len(kept))), kept
    )


def rigid_motion(offset: Floats) -> Floats:
    """(6, 6): the displacements of a point of a rigid body, from those `offset` behind it."""
    motion = np.eye(6)
    motion[:3, 3:] = np.cross(np.eye(3), offset).T
    return motion


def moved(floors: Floats, places: Floats, centres: Floats) -> Floats:
    """(..., floors, 2, places): how far places move along X and Y, from (..., floors, 3).

    `places` is (floors, 2, places): the X of those read along Y, and the Y of those along X.
    """
    arms = (places - centres[..., None])[:, ::-1] * np.array([[-1.0], [1.0]])
    return np.asarray(floors[..., :2, None] + floors[..., 2, None, None] * arms)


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
