"""The vulnerability of a taxonomy that stands for several functions, each with its weight."""

from collections.abc import Sequence

import numpy as np

from sismica.arrays import Floats
from sismica.methods.risk.vulnerability import Tabulated, Vulnerability


class Mixture(Vulnerability):
    """A building follows one of the functions, and each weight is the chance that it is that one.

    The functions may be of different periods. The weights add up to one.
    """

    def __init__(self, parts: Sequence[tuple[Tabulated, float]]) -> None:
        self.parts = tuple(parts)
        self.periods = tuple(sorted({function.periods[0] for function, _ in parts}))

    def moments(self, logs: Sequence[Floats]) -> tuple[Floats, Floats]:
        means, squares = np.zeros((2, *logs[0].shape))
        for function, weight in self.parts:
            index = self.periods.index(function.periods[0])
            mean, variance = function.moments([logs[index % len(logs)]])
            means += weight * mean
            squares += weight * (variance + mean**2)
        means = np.minimum(means, 1)
        return means, np.clip(squares - means**2, 0, means * (1 - means))
