"""One member in equilibrium with its springs, which are condensed out of its tangent."""

from sismica.arrays import Floats
from sismica.compiled import inner
from sismica.engine.kernels.laws import evaluate, evaluate_contact
from sismica.engine.kernels.records import ABSENT, KELVIN_VOIGT, Record, Records

_MOST_EVENTS = 60
_PAST = 1e-11  # how far a spring steps past a corner, relative to its deformation

_Symmetric = tuple[float, float, float, float, float, float]  # 11, 12, 13, 22, 23, 33


@inner
def _inverse(a: float, b: float, c: float, d: float, e: float, f: float) -> tuple[_Symmetric, bool]:
    """Of a symmetric 3 × 3 matrix, and whether that is positive definite."""
    minor, i11, i12, i13 = a * d - b * b, d * f - e * e, c * e - b * f, b * e - c * d
    determinant = a * i11 + b * i12 + c * i13
    if not (a > 0 and minor > 0 and determinant > 0):
        return (0.0, 0.0, 0.0, 0.0, 0.0, 0.0), False
    s = 1 / determinant
    return (i11 * s, i12 * s, i13 * s, (a * f - c * c) * s, (b * c - a * e) * s, minor * s), True


@inner
def _times(m: _Symmetric, x: float, y: float, z: float) -> tuple[float, float, float]:
    return (
        m[0] * x + m[1] * y + m[2] * z,
        m[1] * x + m[3] * y + m[4] * z,
        m[2] * x + m[4] * y + m[5] * z,
    )


@inner
def _room(spring: Record, move: float, slack: float) -> float:
    """The share of `move` that keeps a spring on its line."""
    target, margin = spring.deformation + move, slack * abs(spring.deformation)
    if target > spring.high + margin and move > 0:
        return max(spring.high - spring.deformation, 0.0) / move
    if target < spring.low - margin and move < 0:
        return min(spring.low - spring.deformation, 0.0) / move
    return 1.0


@inner
def _advance(
    springs: Records, laws: Floats, index: int, move: float, share: float, limits: bool
) -> None:
    spring = springs[index]
    if spring.kind == ABSENT:
        return
    spring.deformation += share * move
    if limits:
        past = _PAST * (abs(spring.deformation) + laws[index, 0])
        spring.deformation += past if move > 0 else -past
        evaluate(spring, laws, index)
    else:
        spring.force += spring.slope * share * move


@inner
def settle(member: Record, springs: Records, laws: Floats, rate_factor: float) -> bool:
    """Bring the springs to the member's deformation, from one corner of their laws to the next."""
    first = member.spring
    a = springs[first]
    if member.single:
        a.deformation = member.v1
        if a.kind >= KELVIN_VOIGT:
            evaluate_contact(a, laws, first, rate_factor)
        elif a.kind != ABSENT:
            evaluate(a, laws, first)
        member.q1, member.k11 = a.force, a.slope
        return True

    b, c = springs[first + 1], springs[first + 2]
    e11, e12, e22, slip = member.e11, member.e12, member.e22, member.inverse_length
    # An absent spring is cut out of the equations, and never moves.
    has_a, has_b, has_c = (
        1.0 * (a.kind != ABSENT),
        1.0 * (b.kind != ABSENT),
        1.0 * (c.kind != ABSENT),
    )
    c1, c2 = has_c * slip * (e11 + e12), has_c * slip * (e12 + e22)
    j11, j22, j33 = has_a * e11 + 1 - has_a, has_b * e22 + 1 - has_b, slip * (c1 + c2) + 1 - has_c
    j12, j13, j23 = has_a * has_b * e12, has_a * c1, has_b * c2
    for event in range(_MOST_EVENTS):
        x1 = member.v1 - a.deformation - slip * c.deformation
        x2 = member.v2 - b.deformation - slip * c.deformation
        q1, q2 = e11 * x1 + e12 * x2, e12 * x1 + e22 * x2
        inverse, stable = _inverse(j11 + a.slope, j12, j13, j22 + b.slope, j23, j33 + c.slope)
        if not stable:
            # Three springs cannot all soften: go downhill until one of them unloads.
            inverse, _ = _inverse(
                j11 * (1 + 1e-7) + max(a.slope, 0.0),
                j12,
                j13,
                j22 * (1 + 1e-7) + max(b.slope, 0.0),
                j23,
                j33 + max(c.slope, 0.0),
            )
        da, db, dc = _times(
            inverse,
            has_a * (q1 - a.force),
            has_b * (q2 - b.force),
            has_c * (slip * (q1 + q2) - c.force),
        )
        # A spring whose answer is its very corner would cross it back and forth, by round-off.
        slack = _PAST if 2 * event > _MOST_EVENTS else 0.0
        room_a, room_b, room_c = _room(a, da, slack), _room(b, db, slack), _room(c, dc, slack)
        share = min(room_a, room_b, room_c)
        _advance(springs, laws, first, da, share, room_a == share < 1)
        _advance(springs, laws, first + 1, db, share, room_b == share < 1)
        _advance(springs, laws, first + 2, dc, share, room_c == share < 1)
        if share == 1 and stable:
            member.q1 = q1 - e11 * da - e12 * db - c1 * dc
            member.q2 = q2 - e12 * da - e22 * db - c2 * dc
            a.per_v1, b.per_v1, c.per_v1 = _times(inverse, has_a * e11, has_b * e12, c1)
            a.per_v2, b.per_v2, c.per_v2 = _times(inverse, has_a * e12, has_b * e22, c2)
            member.k11 = e11 - e11 * a.per_v1 - e12 * b.per_v1 - c1 * c.per_v1
            member.k12 = e12 - e11 * a.per_v2 - e12 * b.per_v2 - c1 * c.per_v2
            member.k22 = e22 - e12 * a.per_v2 - e22 * b.per_v2 - c2 * c.per_v2
            return True
    return False
