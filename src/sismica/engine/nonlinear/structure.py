"""A nonlinear structure: the linear model, and what yields, leans, damps and strikes in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sismica.arrays import Floats
from sismica.engine.bars import SpanLoads
from sismica.engine.model import Model
from sismica.engine.nonlinear.laws import ContactLaw, Law


@dataclass(frozen=True, slots=True)
class Hinges:
    """Springs in series with a bar, in one bending plane, at the faces of its joints.

    The end springs relate the end moments of `Bars.end_forces` to rotations, so a beam hogs
    under a positive moment at its start and a negative one at its end. The `shear` spring
    relates the bar's shear to a slip.
    """

    start: Law | None = None
    end: Law | None = None
    shear: Law | None = None

    @property
    def laws(self) -> tuple[Law | None, Law | None, Law | None]:
        return self.start, self.end, self.shear


@dataclass(frozen=True, slots=True)
class Contact:
    """Closes when the `left` joint moves `gap` more than the `right` one along `axis`."""

    left: int
    right: int
    gap: float
    law: ContactLaw
    axis: int = 0


@dataclass(frozen=True, slots=True)
class Damping:
    """On a body's floors and its elastic fixed-base modes, and so never on a hinge.

    With no `periods` every mode has the ratio. With two, it is Rayleigh damping that has the
    ratio at both; with one, it is proportional to the mass. `on_soil` takes the modes of the
    body on its springs, and acts on the floors' whole movement, in place of the soil's dashpots.
    """

    ratio: float = 0.05
    periods: tuple[float, ...] = ()
    on_soil: bool = False

    def dashpots(self, frequencies: Floats) -> Floats:
        """2 ζ ω of each mode."""
        if not self.periods:
            return 2 * self.ratio * frequencies
        if len(self.periods) == 1:
            return np.full_like(frequencies, 4 * np.pi * self.ratio / self.periods[0])
        first, second = (2 * np.pi / period for period in self.periods)
        return np.asarray(2 * self.ratio * (first * second + frequencies**2) / (first + second))


@dataclass(frozen=True, slots=True)
class Soil:
    """Under the centre joint of a `RigidBase`. Each tuple runs over that joint's six freedoms."""

    joint: int
    springs: tuple[float, ...]
    dashpots: tuple[float, ...] = (0.0,) * 6
    mass: float = 0.0


@dataclass(frozen=True, slots=True)
class Body:
    """One building. Drifts are measured at its floors' centres and at their `extents`."""

    floors: tuple[int, ...]  # from the ground up
    base_level: float = 0.0
    damping: Damping = field(default_factory=Damping)
    soil: Soil | None = None
    extents: tuple[tuple[float, float, float, float], ...] = ()  # x0, y0, x1, y1 of each floor
    collapse_drifts: tuple[float, ...] | float = 0.1


@dataclass(frozen=True, slots=True, eq=False)
class Structure:
    """Gravity acts first, without P-Δ or struts; both then join, and the tilt adds its shear."""

    model: Model
    bodies: tuple[Body, ...]
    hinges: Mapping[tuple[int, int], Hinges] = field(default_factory=dict)  # by bar and plane
    struts: Mapping[int, Law] = field(default_factory=dict)  # replaces the bar's own stiffness
    contacts: tuple[Contact, ...] = ()
    joint_loads: Floats | None = None  # (joints, 6)
    span_loads: SpanLoads | None = None
    compression: Floats | None = None  # of each bar, for P-Δ
    tilt: Floats | None = None  # (bars, 2): the lean of each, towards X and Y

    def tilt_loads(self) -> Floats:
        """(joints, 6): the couple that each leaning bar's compression exerts."""
        loads = np.zeros((len(self.model.joints), 6))
        if self.tilt is not None and self.compression is not None:
            shears = self.compression[:, None] * self.tilt
            np.add.at(loads[:, :2], [bar.end for bar in self.model.bars], shears)
            np.add.at(loads[:, :2], [bar.start for bar in self.model.bars], -shears)
        return loads
