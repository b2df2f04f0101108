"""The arrays that the kernels share."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sismica.arrays import Floats

Record = Any  # one element of a structured array
Records = NDArray[Any]
Positions = NDArray[np.uint32]  # unsigned, so that indexing needs no test for wrap-around

# Kinds of spring. Contacts come last.
ABSENT, BILINEAR, PEAK_ORIENTED, KELVIN_VOIGT, HERTZ, IMPACT = range(6)


def _record(floats: str, integers: str) -> np.dtype[Any]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i4") for name in integers.split()]
    return np.dtype(fields, align=True)


SPRING = _record(
    "deformation force slope low high "  # the trial point, and the range of its line
    "per_v1 per_v2 "  # its deformation, per unit of the member's
    "last_deformation last_force work most least "  # as committed, with the extremes so far
    "origin last_origin "  # where the force last crossed zero; for a contact, its first speed
    "rate",  # a contact's committed speed
    "kind heading",  # heading: ±1 on a line that holds only while it keeps loading that way
)

# A member is one bending plane of a bar, with three springs; or one row, with one.
MEMBER = _record(
    "v1 v2 q1 q2 "  # end rotations and moments; or, for one row, its deformation and force
    "k11 k12 k22 "  # tangent
    "f11 f12 f22 "  # the tangent that the factors hold
    "e11 e12 e22 inverse_length "  # the elastic bar
    "q1_gravity q2_gravity",
    "first stop spring springs stale single",  # stale: the two tangents differ
)

# A law's row holds, for the positive side and then the negative, three corners; then one more.
LAW_SIZE, SIDE, EXTRA = 13, 6, 12
MASSLESS = 4  # in a contact's row: whether one of its joints has no mass


class Elements(NamedTuple):
    members: Records
    springs: Records
    laws: Floats  # (springs, LAW_SIZE)
    equations: Positions  # of each member, from `first` to `stop`
    rows: Floats  # (len(equations), 2): their factors in v1 and v2
    changed: Positions  # scratch: the stale members


class Factors(NamedTuple):
    """L D Lᵀ of a band with a dense border. Row j holds column j of L, below the diagonal.

    The border holds every equation with mass, damping or soil, and comes last.
    """

    diagonal: Floats
    band: Floats  # (equations before the border, half-width)
    border: Floats  # (equations, border's size)


class System(NamedTuple):
    """load = (constant + inertia) u + the members' forces beyond those of gravity."""

    starts: Positions  # of the rows of the constant matrix
    columns: Positions
    values: Floats
    inertia: Floats  # on the border
    load: Floats
    u: Floats
    last_u: Floats
    residual: Floats
    step: Floats
    applied: Floats  # scratch: the residual that `step` answers
    scratch: Floats
    status: Floats  # see below


TOLERANCE, RATE_FACTOR, UPDATES, NEGATIVE = range(4)
