"""Each building's mass, damping, drifts and storey shears, on the border's equations."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from sismica.arrays import Floats
from sismica.engine.assembly import Assembly
from sismica.engine.freedoms import moved, rigid_motion
from sismica.engine.linear import LinearAnalysis
from sismica.engine.model import RZ, UX, UY, Model
from sismica.engine.nonlinear.condensed import Condensed
from sismica.engine.nonlinear.state import State
from sismica.engine.nonlinear.structure import Body, Structure


@dataclass(frozen=True, slots=True, eq=False)
class Readings:
    """Rows that read one body from the border. The axes are storeys, then X and Y."""

    floors: Floats  # (storeys, 3, border): relative to the ground
    deformation: Floats  # the same, less the foundation's movement
    drifts: Floats  # (storeys, 2, places, border): at the centre, then at the plan's two ends
    shears: Floats  # (storeys, 2, border): from the forces on the border


def readings(state: State, body: Body) -> Readings:
    return readings_from(state.structure.model, state.expand[:, -state.packed.border :], body)


def readings_from(model: Model, border: csr_array, body: Body) -> Readings:
    """`border` gives every displacement of the model from the coordinates to be read."""
    first = 6 * len(model.joints) + 3 * np.array(body.floors)
    floors = border[(first[:, None] + np.arange(3)).ravel()].toarray().reshape(len(first), 3, -1)
    centres = np.array([model.floors[floor].centre for floor in body.floors], dtype=float)
    levels = np.array(
        [model.joints[model.floors[floor].joints[0]].position[2] for floor in body.floors]
    )

    deformation = floors.copy()
    if body.soil:
        base = border[6 * body.soil.joint : 6 * body.soil.joint + 6].toarray()
        offsets = np.column_stack([centres, levels]) - model.joints[body.soil.joint].position
        deformation -= [rigid_motion(offset)[[UX, UY, RZ]] @ base for offset in offsets]

    places = centres[..., None]
    if body.extents:
        extents = np.array(body.extents)
        places = np.stack([centres, extents[:, :2], extents[:, 2:]], axis=-1)
    below = np.concatenate([np.zeros_like(deformation[:1]), deformation[:-1]])
    drifts = moved(deformation.transpose(2, 0, 1), places, centres)
    drifts -= moved(below.transpose(2, 0, 1), places, np.roll(centres, 1, axis=0))
    drifts /= np.diff(levels, prepend=body.base_level)[:, None, None]
    shears = np.cumsum(floors[::-1, :2], axis=0)[::-1]
    return Readings(floors, deformation, np.moveaxis(drifts, 0, -1), shears)


def masses(state: State) -> tuple[Floats, Floats]:
    """The border's lumped masses, and (2, border) those that move along X and along Y."""
    structure = state.structure
    model = structure.model
    joints = np.zeros((len(model.joints), 6))
    for soil in (body.soil for body in structure.bodies if body.soil):
        joints[soil.joint, :2] = soil.mass
    lumped = np.concatenate(
        [joints.ravel(), np.ravel([(f.mass, f.mass, f.inertia) for f in model.floors])]
    )
    axes = np.concatenate(
        [np.tile(np.arange(6), len(joints)), np.tile([UX, UY, RZ], len(model.floors))]
    )
    dofs = state.border_dofs
    return lumped[dofs], lumped[dofs] * (axes[dofs] == [[UX], [UY]])


def _floor_damping(structure: Structure, assembly: Assembly) -> list[Floats]:
    """Of each body, on its floors' displacements relative to the foundation."""
    model, flexibility = structure.model, None
    if any(
        len(body.damping.periods) != 1 and not body.damping.on_soil for body in structure.bodies
    ):
        fixed = Assembly.of(replace(model, bases=())) if model.bases else assembly
        flexibility = LinearAnalysis(fixed, compression=structure.compression).floor_flexibility
    matrices = []
    for body in structure.bodies:
        mass = np.ravel(
            [(f.mass, f.mass, f.inertia) for f in (model.floors[i] for i in body.floors)]
        )
        if body.damping.on_soil:
            frequencies, shapes = Condensed(structure).modes(body)
            shapes = shapes * mass[:, None]
            matrices.append(shapes * body.damping.dashpots(frequencies) @ shapes.T)
            continue
        if flexibility is None or len(body.damping.periods) == 1:
            matrices.append(
                np.diag(4 * np.pi * body.damping.ratio / body.damping.periods[0] * mass)
            )
            continue
        own = (3 * np.array(body.floors)[:, None] + np.arange(3)).ravel()
        root, block = np.sqrt(mass), flexibility[np.ix_(own, own)]
        values, vectors = np.linalg.eigh(block * np.outer(root, root))
        moving = slice(len(own) - np.count_nonzero(block.diagonal()), None)
        shapes = vectors[:, moving] * root[:, None]
        matrices.append(shapes * body.damping.dashpots(values[moving] ** -0.5) @ shapes.T)
    return matrices


def damping_matrix(state: State, each: list[Readings]) -> Floats:
    structure, size = state.structure, state.packed.border
    total = np.zeros((size, size))
    for body, own, matrix in zip(
        structure.bodies, each, _floor_damping(structure, state.assembly), strict=True
    ):
        rows = (own.floors if body.damping.on_soil else own.deformation).reshape(-1, size)
        total += rows.T @ matrix @ rows
        if body.soil:
            base = state.expand[6 * body.soil.joint : 6 * body.soil.joint + 6][:, -size:].toarray()
            total += base.T * body.soil.dashpots @ base
    return total
