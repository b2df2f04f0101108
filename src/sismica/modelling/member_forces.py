"""The forces in each member, by the names of the building file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.building.storey import Beam, Column, Wall
from sismica.engine.bars import AXIAL
from sismica.modelling.elastic import ElasticModel

MemberKind = Literal["column", "beam", "wall"]


@dataclass(frozen=True, slots=True)
class Forces:
    """The largest at any joint face, unsigned; only gravity's `axial` has a sign: compression.

    y is a column's width, a beam's depth or a wall's length; `moment_y` goes with `shear_y`.
    """

    axial: float
    shear_y: float
    shear_z: float
    torque: float
    moment_y: float
    moment_z: float


@dataclass(frozen=True, slots=True)
class MemberForces:
    """Without load factors. Gravity is dead plus instantaneous live load."""

    kind: MemberKind
    storey: str
    name: str
    gravity: Forces
    seismic_x: Forces
    seismic_y: Forces


def member_forces(model: ElasticModel, seismic: Sequence[Floats]) -> Iterator[MemberForces]:
    """`seismic` holds the end forces under the earthquakes along X and along Y."""
    gravity = model.gravity.dead.forces + model.gravity.instantaneous.forces
    peaks = np.abs(np.stack([gravity, *seismic], axis=1)).max(axis=2)
    peaks[:, 0, AXIAL] = gravity[:, 0, AXIAL]
    for storey, own in zip(model.building.storeys, model.frame.storeys, strict=True):
        bars: dict[tuple[MemberKind, str], list[int]] = {}
        kinds: dict[MemberKind, Sequence[tuple[Column | Wall | Beam, int]]] = {
            "column": own.columns,
            "wall": own.walls,
            "beam": own.beams,
        }
        for kind, members in kinds.items():
            for member, bar in members:
                bars.setdefault((kind, member.name), []).append(bar)
        for (kind, name), numbers in bars.items():
            cases = peaks[numbers].max(axis=0).tolist()
            yield MemberForces(kind, storey.name, name, *(Forces(*case) for case in cases))
