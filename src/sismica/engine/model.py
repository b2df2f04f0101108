"""The structural model: joints, bars, rigid floors and rigid arms, in any consistent units.

Z points up. A joint has six displacements (ux, uy, uz, rx, ry, rz); a floor has three
(ux, uy, rz) at its centre of mass, and floors carry all the mass.
"""

from dataclasses import dataclass
from math import inf

Vector = tuple[float, float, float]

UX, UY, UZ, RX, RY, RZ = range(6)
FIXED = (UX, UY, UZ, RX, RY, RZ)
PINNED = (UX, UY, UZ, RZ)


@dataclass(frozen=True, slots=True)
class Joint:
    position: Vector
    name: object = ""  # for messages
    restrained: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Rigidity:
    """Section rigidities. A zero removes that action: a strut has only `axial`.

    `bending_y` and `shear_y` resist deflection along the bar's local y, and likewise for z.
    """

    axial: float  # E A
    torsion: float = 0.0  # G J
    bending_y: float = 0.0  # E I
    bending_z: float = 0.0
    shear_y: float = inf  # G times the shear area
    shear_z: float = inf


@dataclass(frozen=True, slots=True)
class Bar:
    """A Timoshenko member. Local x runs from `start` to `end`, and z = x × y.

    The `rigid` end zones neither bend nor shear; stretch and twist use the whole length.
    """

    start: int
    end: int
    rigidity: Rigidity
    y_axis: Vector  # any vector in the local x-y plane
    rigid: tuple[float, float] = (0.0, 0.0)
    name: object = ""


@dataclass(frozen=True, slots=True)
class Floor:
    """A diaphragm, rigid in its own plane, that carries its joints along."""

    joints: tuple[int, ...]
    centre: tuple[float, float]
    mass: float
    inertia: float  # about the vertical through `centre`
    name: object = ""


@dataclass(frozen=True, slots=True)
class RigidArm:
    """A horizontal line of joints that stays straight in its own vertical plane.

    It is the edge of a wide-column wall. The `centre` joint turns in the wall's plane alone;
    the other `joints` turn freely out of it.
    """

    centre: int
    joints: tuple[int, ...]
    direction: tuple[float, float]  # unit vector along the line


@dataclass(frozen=True, slots=True)
class RigidBase:
    """A foundation: what the `joints` have restrained moves with the `centre` joint instead."""

    centre: int
    joints: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Model:
    joints: tuple[Joint, ...]
    bars: tuple[Bar, ...]
    floors: tuple[Floor, ...] = ()
    arms: tuple[RigidArm, ...] = ()
    bases: tuple[RigidBase, ...] = ()
    plane: bool = False  # nothing leaves the X-Z plane
