"""A concrete section as it bends one way: what lies at each depth from its compressed face."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.members.sections import ConcreteSection, Part
from sismica.members.shapes import Shape
from sismica.units import FORCE, Quantity


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """Bars of one depth and steel form a layer; the deepest layer is last."""

    section: ConcreteSection
    axis: int
    sense: int  # 1 compresses the face on the positive side of `axis`: sagging, in a beam
    parts: tuple[Part, ...]
    depth: float
    layer_depth: Floats
    layer_area: Floats
    layer_strength: Floats
    layer_modulus: Floats

    @classmethod
    def of(cls, section: ConcreteSection, axis: int, sense: int = 1) -> Self:
        if axis not in (0, 1) or sense not in (1, -1):
            raise InputError(msg("The axis must be 0 or 1, and the sense 1 or -1."))
        if not section.bars:
            raise InputError(msg('Section "{name}" has no bars to analyse.', name=section.name))
        parts = tuple(section.parts())
        depth = max(part.shape.size[axis] for part in parts)
        layers: dict[tuple[float, float, float], float] = {}
        for bar in section.all_bars:
            below = round(depth / 2 - sense * bar.position[axis], 9)
            key = (below, bar.steel.strength, bar.steel.modulus)
            layers[key] = layers.get(key, 0.0) + bar.area
        table = np.array([(*key, area) for key, area in sorted(layers.items())])
        return cls(section, axis, sense, parts, depth, *table.T[[0, 3, 1, 2]])

    def above(self, shape: Shape, depth: Floats) -> tuple[Floats, Floats]:
        """Area of `shape` down to each `depth`, and its first moment about mid-depth."""
        centre = self.sense * shape.centre(self.axis)
        area, moment = shape.beyond(self.axis, self.depth / 2 - depth - centre)
        return area, moment + area * centre

    def steel_forces(self, top_strain: float | Floats, curvature: float | Floats) -> Floats:
        """Of each layer, along the last axis; compression positive. Bars displace no concrete."""
        stress = self.layer_modulus * (top_strain - curvature * self.layer_depth)
        limit = self.layer_strength
        return self.layer_area * np.minimum(np.maximum(stress, -limit), limit)

    def steel_moment(self, forces: Floats) -> float:
        return float(forces @ (self.depth / 2 - self.layer_depth))

    @property
    def tension_capacity(self) -> float:
        return float(self.layer_area @ self.layer_strength)

    def require_axial(self, axial: float, compression_capacity: float) -> None:
        if not -self.tension_capacity < axial < compression_capacity:
            raise InputError(
                msg(
                    'Section "{name}" cannot carry an axial load of {load}: its capacity runs '
                    "from {tension} to {compression}.",
                    name=self.section.name,
                    load=Quantity(axial, FORCE),
                    tension=Quantity(-self.tension_capacity, FORCE),
                    compression=Quantity(compression_capacity, FORCE),
                )
            )
