"""Compiled loops over time, each advancing a block of unit-mass oscillators side by side.

A block is one flat buffer of rows, each `LANES` long. With every offset a constant, the
compiler can prove that the rows do not overlap, and vectorises across the oscillators.
Each pass takes two steps, which halves the traffic to memory.

The ground is at rest one step before the first sample, and is linear between samples.
"""

import numpy as np

from sismica.arrays import Floats
from sismica.compiled import kernel, vector_kernel

LANES = 32


@vector_kernel
def _ground_at(padded: Floats, position: float) -> float:
    """`padded` has two zeros before the samples, and any value after them."""
    index = int(position + 1)
    return float(padded[index] + (position + 1 - index) * (padded[index + 1] - padded[index]))


@vector_kernel
def elastic_block(padded: Floats, substeps: int, coefficients: Floats) -> Floats:
    """Peak displacements. `coefficients` has the eight rows of `exact_step`."""
    block = np.zeros(11 * LANES)
    for i in range(8 * LANES):
        block[i] = coefficients[i]
    steps, share, last = (len(padded) - 3) * substeps, 1 / substeps, 0.0
    for step in range(2 - steps % 2, steps + 1, 2):
        first, middle = last, _ground_at(padded, (step - 1) * share)
        last = _ground_at(padded, step * share)
        for i in range(LANES):
            a11, a12 = block[i], block[LANES + i]
            a21, a22 = block[2 * LANES + i], block[3 * LANES + i]
            b11, b12 = block[4 * LANES + i], block[5 * LANES + i]
            b21, b22 = block[6 * LANES + i], block[7 * LANES + i]
            u0, v0 = block[8 * LANES + i], block[9 * LANES + i]
            u1 = b11 * first + b12 * middle + a11 * u0 + a12 * v0
            v1 = b21 * first + b22 * middle + a21 * u0 + a22 * v0
            u2 = b11 * middle + b12 * last + a11 * u1 + a12 * v1
            block[8 * LANES + i] = u2
            block[9 * LANES + i] = b21 * middle + b22 * last + a21 * u1 + a22 * v1
            block[10 * LANES + i] = max(block[10 * LANES + i], abs(u1), abs(u2))
    return block[10 * LANES :]


@vector_kernel
def _bilinear_step(
    u: float, w: float, q: float, load: float, law: tuple[float, float, float, float, float]
) -> tuple[float, float, float]:
    """Average acceleration with no iteration: w is 4 v / dt, and q the hysteretic force."""
    hardening, share, limit, flexibility, inertia = law
    rest = load + w - q - hardening * u
    q = min(max(q + (rest - q) * share, -limit), limit)
    move = (rest - q) * flexibility
    return u + move, inertia * move - w, q


@vector_kernel
def bilinear_block(padded: Floats, substeps: int, coefficients: Floats) -> Floats:
    """Peak and then last displacements. `coefficients` has a row for each term of the law."""
    block = np.zeros(9 * LANES)
    for i in range(5 * LANES):
        block[i] = coefficients[i]
    steps, share, last = (len(padded) - 3) * substeps, 1 / substeps, 0.0
    for step in range(2 - steps % 2, steps + 1, 2):
        first, middle = last, _ground_at(padded, (step - 1) * share)
        last = _ground_at(padded, step * share)
        for i in range(LANES):
            law = (
                block[i],
                block[LANES + i],
                block[2 * LANES + i],
                block[3 * LANES + i],
                block[4 * LANES + i],
            )
            w, q, u0 = block[5 * LANES + i], block[6 * LANES + i], block[8 * LANES + i]
            u1, w, q = _bilinear_step(u0, w, q, -(first + middle), law)
            u2, w, q = _bilinear_step(u1, w, q, -(middle + last), law)
            block[5 * LANES + i], block[6 * LANES + i], block[8 * LANES + i] = w, q, u2
            block[7 * LANES + i] = max(block[7 * LANES + i], abs(u1), abs(u2))
    return block[7 * LANES :]


@kernel
def elastic_history(ground: Floats, coefficients: Floats) -> Floats:
    """The displacement of one oscillator at each sample."""
    c, history = coefficients, np.empty(len(ground))
    u = v = before = 0.0
    for sample in range(len(ground)):
        after = ground[sample]
        u, v = (
            c[4] * before + c[5] * after + c[0] * u + c[1] * v,
            c[6] * before + c[7] * after + c[2] * u + c[3] * v,
        )
        history[sample], before = u, after
    return history
