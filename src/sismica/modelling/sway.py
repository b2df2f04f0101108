"""What floor loads do to the storeys: shears, displacements and drifts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.engine.freedoms import moved
from sismica.modelling.elastic import ElasticModel


def from_the_top(per_floor: Floats, axis: int = -1) -> Floats:
    """For each storey, the sum over its own floor and those above."""
    return np.flip(np.cumsum(np.flip(per_floor, axis), axis), axis)


@dataclass(frozen=True, slots=True, eq=False)
class Sway:
    """The axes run over load cases (if any), storeys, X and Y, and places in the plan.

    The three places are the centre of mass, and the plan's two ends across the movement.
    """

    shears: Floats  # (..., storeys, 2)
    displacements: Floats  # (..., storeys, 2, 3)
    drifts: Floats  # (..., storeys, 2, 3): over the storey's height
    bars: Floats  # (..., bars, 2, 6)

    def parts(self) -> tuple[Floats, Floats, Floats, Floats]:
        return self.shears, self.displacements, self.drifts, self.bars


def sway_under(model: ElasticModel, loads: Floats) -> Sway:
    """For (cases, floors, 3) loads at the centres of mass."""
    response = model.lateral.under_floor_loads(loads)
    frame = model.frame
    centres = np.array([weight.mass_centre for weight in frame.weights])
    bounds = np.array([storey.slab.outline.bounds for storey in model.building.storeys])
    places = np.stack([centres, bounds[:, :2], bounds[:, 2:]], axis=-1)
    below = np.concatenate([np.zeros_like(response.floors[:, :1]), response.floors[:, :-1]], axis=1)
    top = moved(response.floors, places, centres)
    drifts = (top - moved(below, places, np.roll(centres, 1, axis=0))) / frame.heights[
        :, None, None
    ]
    return Sway(from_the_top(loads[..., :2], axis=-2), top, drifts, response.bars)


def along(axis: int, forces: Floats) -> Floats:
    """(floors, 3) loads for forces along X (0) or Y (1), or for torques (2)."""
    return np.outer(forces, np.eye(3)[axis])


def restraining_torques(model: ElasticModel, loads: Floats) -> Floats:
    """The torques that, added to (floors, 3) loads, keep every floor from turning."""
    turning = model.lateral.floor_flexibility[2::3]
    return np.asarray(-np.linalg.solve(turning[:, 2::3], turning @ loads.ravel()), dtype=float)


def triangular_shares(weights: Sequence[float], levels: Sequence[float]) -> Floats:
    """In proportion to weight times height, adding up to 1."""
    moments = np.multiply(weights, levels)
    return np.asarray(moments / moments.sum())


def triangular_forces(model: ElasticModel) -> Floats:
    return triangular_shares([floor.weight for floor in model.frame.weights], model.building.levels)


def storey_stiffnesses(model: ElasticModel, axis: int) -> Floats:
    """Shear over drift at the centre of mass, under triangular forces."""
    forces = triangular_forces(model)
    drifts = sway_under(model, along(axis, forces)[None]).drifts[0, :, axis, 0]
    return np.asarray(from_the_top(forces) / (np.abs(drifts) * model.frame.heights))


def plan_widths(model: ElasticModel, axis: int) -> Floats:
    """Of each floor, across the direction `axis`."""
    return np.array([storey.slab.plan_size[1 - axis] for storey in model.building.storeys])


def accidental_torques(model: ElasticModel, axis: int, shears: Floats, ratios: Floats) -> Floats:
    """Floor torques that give each storey its shear times its accidental eccentricity."""
    storey_torques = shears * ratios * plan_widths(model, axis)
    return np.asarray(-np.diff(storey_torques, append=0.0))
