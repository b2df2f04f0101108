"""Equilibrium under a fixed load, by Newton's method with a line search on the energy."""

from math import isfinite, sqrt

from sismica.arrays import Floats
from sismica.compiled import inner
from sismica.engine.kernels.factors import add, factorise, solve, update
from sismica.engine.kernels.laws import evaluate
from sismica.engine.kernels.members import settle
from sismica.engine.kernels.records import (
    ABSENT,
    NEGATIVE,
    RATE_FACTOR,
    TOLERANCE,
    UPDATES,
    Elements,
    Factors,
    System,
)

_MOST_ITERATIONS = 80
_MOST_SEARCHES = 30
_OVERSHOOT = 0.3
_UPDATES_BETWEEN_FACTORINGS = 400


@inner
def refresh(elements: Elements, system: System) -> None:
    """The residual from scratch, which also clears the round-off of its running updates."""
    residual, u, size = system.residual, system.u, len(system.inertia)
    inside = len(u) - size
    for row in range(len(u)):
        total = system.load[row]
        for at in range(system.starts[row], system.starts[row + 1]):
            total -= system.values[at] * u[system.columns[at]]
        residual[row] = total
    for row in range(size):
        for column in range(size):
            residual[inside + row] -= system.inertia[row, column] * u[inside + column]
    for index in range(len(elements.members)):
        member = elements.members[index]
        q1, q2 = member.q1 - member.q1_gravity, member.q2 - member.q2_gravity
        for at in range(member.first, member.stop):
            residual[elements.equations[at]] -= (
                elements.rows[at, 0] * q1 + elements.rows[at, 1] * q2
            )


@inner
def _count_negative(factors: Factors, system: System) -> None:
    negative = 0
    for j in range(len(factors.diagonal)):
        negative += factors.diagonal[j] < 0
    system.status[NEGATIVE] = negative


@inner
def refactor(elements: Elements, factors: Factors, system: System) -> None:
    for j in range(len(factors.diagonal)):
        factors.diagonal[j] = 0.0
        for i in range(factors.border.shape[1]):
            factors.border[j, i] = 0.0
    for j in range(len(factors.band)):
        for i in range(factors.band.shape[1]):
            factors.band[j, i] = 0.0
    for row in range(len(system.u)):
        for at in range(system.starts[row], system.starts[row + 1]):
            add(factors, row, int(system.columns[at]), system.values[at])
    inside, equations, rows = len(factors.band), elements.equations, elements.rows
    for row in range(len(system.inertia)):
        for column in range(row + 1):
            add(factors, inside + row, inside + column, system.inertia[row, column])
    for index in range(len(elements.members)):
        m = elements.members[index]
        m.f11, m.f12, m.f22, m.stale = m.k11, m.k12, m.k22, 0
        for i in range(m.first, m.stop):
            q1, q2 = (
                m.k11 * rows[i, 0] + m.k12 * rows[i, 1],
                m.k12 * rows[i, 0] + m.k22 * rows[i, 1],
            )
            for j in range(m.first, m.stop):
                add(
                    factors, int(equations[i]), int(equations[j]), q1 * rows[j, 0] + q2 * rows[j, 1]
                )
    factorise(factors)
    system.status[UPDATES] = 0
    _count_negative(factors, system)


@inner
def _update_factors(elements: Elements, factors: Factors, system: System, stale: int) -> None:
    # An update costs about as much as 4 / width of a factorisation.
    width = factors.band.shape[1] + factors.border.shape[1]
    system.status[UPDATES] += stale
    sound = 3 * stale < width + 6 and system.status[UPDATES] < _UPDATES_BETWEEN_FACTORINGS
    for number in range(stale if sound else 0):
        m = elements.members[elements.changed[number]]
        d11, d12, d22 = m.k11 - m.f11, m.k12 - m.f12, m.k22 - m.f22
        m.f11, m.f12, m.f22, m.stale = m.k11, m.k12, m.k22, 0
        mean, spread = (d11 + d22) / 2, sqrt((d11 - d22) ** 2 / 4 + d12**2)
        # The eigenvector of the larger eigenvalue, and then the one across it.
        x, y = (mean + spread - d22, d12) if d11 >= d22 else (d12, mean + spread - d11)
        x = x if spread > 0 else 1.0
        for value in (mean + spread, mean - spread):
            if abs(value) > 1e-12 * (abs(mean) + spread):
                for at in range(m.first, m.stop):
                    system.scratch[elements.equations[at]] = (
                        x * elements.rows[at, 0] + y * elements.rows[at, 1]
                    )
                sound &= update(factors, system.scratch, value / (x * x + y * y))
            x, y = -y, x
    if sound:
        _count_negative(factors, system)
    else:
        refactor(elements, factors, system)
        refresh(elements, system)


@inner
def _move(elements: Elements, system: System, share: float) -> tuple[int, int]:
    """By a share of the step. Returns the members that left their lines, and those now stale.

    The first is −1 if one of them found no equilibrium.
    """
    members, springs, laws, equations, rows, changed = elements
    step, residual = system.step, system.residual
    for j in range(len(step)):
        system.u[j] += share * step[j]
        residual[j] -= share * system.applied[j]
    left = stale = 0
    for index in range(len(members)):
        m = members[index]
        v1 = v2 = 0.0
        for at in range(m.first, m.stop):
            moved = step[equations[at]]
            v1 += rows[at, 0] * moved
            v2 += rows[at, 1] * moved
        v1, v2 = share * v1, share * v2
        m.v1 += v1
        m.v2 += v2
        expected1, expected2 = m.q1 + m.f11 * v1 + m.f12 * v2, m.q2 + m.f12 * v1 + m.f22 * v2
        on_line = not m.stale
        for at in range(m.spring, m.spring + m.springs):
            s = springs[at]
            on_line &= s.low <= s.deformation + s.per_v1 * v1 + s.per_v2 * v2 <= s.high
        if on_line:
            m.q1, m.q2 = expected1, expected2
            for at in range(m.spring, m.spring + m.springs):
                s = springs[at]
                moved = s.per_v1 * v1 + s.per_v2 * v2
                s.deformation += moved
                s.force += s.slope * moved
            continue
        if not settle(m, springs, laws, system.status[RATE_FACTOR]):
            left = -len(members) - 1
        left += 1
        for at in range(m.first, m.stop):
            residual[equations[at]] -= rows[at, 0] * (m.q1 - expected1) + rows[at, 1] * (
                m.q2 - expected2
            )
        m.stale = m.k11 != m.f11 or m.k12 != m.f12 or m.k22 != m.f22
        if m.stale:
            changed[stale] = index
            stale += 1
    if system.status[NEGATIVE]:
        refresh(elements, system)  # the step did not answer the true matrix
    return max(left, -1), stale


@inner
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@inner
def _balanced(system: System) -> bool:
    # Written so that NaN fails.
    good = 0
    for j in range(len(system.residual)):
        good += abs(system.residual[j]) <= system.status[TOLERANCE]
    return good == len(system.residual)


@inner
def equilibrate(elements: Elements, factors: Factors, system: System) -> bool:
    step, applied, residual = system.step, system.applied, system.residual
    for _ in range(_MOST_ITERATIONS):
        for j in range(len(step)):
            step[j] = applied[j] = residual[j]
        solve(factors, step)
        start = _dot(step, applied)
        if not isfinite(start):
            return False
        left, stale = _move(elements, system, 1.0)
        if left == 0 and not system.status[NEGATIVE]:
            return True

        slope = _dot(step, residual)
        near, near_slope, far, far_slope, at = 0.0, start, 1.0, slope, 1.0
        for _ in range(_MOST_SEARCHES if slope < -_OVERSHOOT * start else 0):
            guess = near + (far - near) * min(max(near_slope / (near_slope - far_slope), 0.05), 0.9)
            left, stale = _move(elements, system, guess - at)
            at, slope = guess, _dot(step, residual)
            if abs(slope) <= _OVERSHOOT * start:
                break
            if slope > 0:
                near, near_slope, far_slope = at, slope, far_slope / 2
            else:
                far, far_slope = at, slope
        if left < 0:
            return False
        if stale:
            _update_factors(elements, factors, system, stale)
        if _balanced(system):
            return True
    return False


@inner
def restart(elements: Elements, factors: Factors, system: System) -> None:
    """Go back to the committed state, and build the factors and the residual for it."""
    springs = elements.springs
    for index in range(len(elements.members)):
        m = elements.members[index]
        for at in range(m.first, m.stop):
            back = system.last_u[elements.equations[at]] - system.u[elements.equations[at]]
            m.v1 += elements.rows[at, 0] * back
            m.v2 += elements.rows[at, 1] * back
        for at in range(m.spring, m.spring + (0 if m.single else m.springs)):
            if springs[at].kind != ABSENT:
                springs[at].deformation = springs[at].last_deformation
                evaluate(springs[at], elements.laws, at)
        settle(m, springs, elements.laws, system.status[RATE_FACTOR])
    for j in range(len(system.u)):
        system.u[j] = system.last_u[j]
    refactor(elements, factors, system)
    refresh(elements, system)
