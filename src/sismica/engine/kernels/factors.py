"""L D Lᵀ of a band with a dense border: factorising, solving and rank-one updates."""

from numba import uint64 as unsigned

from sismica.arrays import Floats
from sismica.compiled import inner, inner_summing
from sismica.engine.kernels.records import Factors

_LOST_PIVOT = 1e-7  # an update that cuts a pivot by this much has cancelled too many digits


@inner
def add(factors: Factors, row: int, column: int, value: float) -> None:
    """To the matrix that is about to be factorised. Terms above the diagonal are ignored."""
    inside = len(factors.band)
    if row == column:
        factors.diagonal[row] += value
    elif row > column and row >= inside:
        factors.border[column, row - inside] += value
    elif row > column:
        factors.band[column, row - column - 1] += value


@inner_summing
def factorise(factors: Factors) -> None:
    diagonal, band, border = factors
    inside, width = band.shape
    size = border.shape[1]
    for j in range(len(diagonal)):
        if diagonal[j] == 0:
            diagonal[j] = 1.0  # an equation that nothing resists or loads
        scale = 1 / diagonal[j]
        reach = min(width, inside - j - 1)
        for i in range(reach):
            factor, target = band[j, i] * scale, unsigned(j + i + 1)
            if factor != 0:
                diagonal[target] -= factor * band[j, i]
                for k in range(reach - i - 1):
                    band[target, unsigned(k)] -= factor * band[j, unsigned(i + 1 + k)]
                for k in range(size):
                    border[target, unsigned(k)] -= factor * border[j, unsigned(k)]
        for i in range(max(j - inside + 1, 0), size):
            factor, target = border[j, i] * scale, unsigned(inside + i)
            if factor != 0:
                diagonal[target] -= factor * border[j, i]
                for k in range(i + 1, size):
                    border[target, unsigned(k)] -= factor * border[j, unsigned(k)]
        for i in range(reach):
            band[j, i] *= scale
        for i in range(size):
            border[j, i] *= scale


@inner_summing
def solve(factors: Factors, x: Floats) -> None:
    """In place. Pivots count by their size, so the answer leads downhill from a saddle too."""
    diagonal, band, border = factors
    inside, width = band.shape
    count, size = border.shape
    for j in range(count):
        value = x[j]
        if value != 0:
            for i in range(min(width, inside - j - 1)):
                x[unsigned(j + 1 + i)] -= value * band[unsigned(j), unsigned(i)]
            for i in range(size):
                x[unsigned(inside + i)] -= value * border[unsigned(j), unsigned(i)]
            x[j] = value / abs(diagonal[j])
    for j in range(count - 1, -1, -1):
        total = 0.0
        for i in range(size):
            total += border[unsigned(j), unsigned(i)] * x[unsigned(inside + i)]
        for i in range(min(width, inside - j - 1)):
            total += band[unsigned(j), unsigned(i)] * x[unsigned(j + 1 + i)]
        x[unsigned(j)] -= total


@inner_summing
def update(factors: Factors, w: Floats, scale: float) -> bool:
    """Add scale · w wᵀ, and clear w (Gill, Golub, Murray and Saunders, 1974, method C1)."""
    diagonal, band, border = factors
    inside, width = band.shape
    count, size = border.shape
    sound = True
    for j in range(count):
        value = w[j]
        if value == 0:
            continue
        w[j] = 0.0
        pivot = diagonal[j] + scale * value * value
        if not abs(pivot) > _LOST_PIVOT * abs(diagonal[j]):
            sound, pivot = False, diagonal[j]
        gain = value * scale / pivot
        scale *= diagonal[j] / pivot
        diagonal[j] = pivot
        for i in range(min(width, inside - j - 1)):
            left = w[unsigned(j + 1 + i)] - value * band[unsigned(j), unsigned(i)]
            w[unsigned(j + 1 + i)] = left
            band[unsigned(j), unsigned(i)] += gain * left
        for i in range(max(j - inside + 1, 0), size):
            left = w[unsigned(inside + i)] - value * border[unsigned(j), unsigned(i)]
            w[unsigned(inside + i)] = left
            border[unsigned(j), unsigned(i)] += gain * left
    return sound
