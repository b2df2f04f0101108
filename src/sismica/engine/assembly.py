"""From a model to its matrices: bar deformations are `compatibility` times the freedoms."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Floats
from sismica.engine.bars import ROWS, Bars
from sismica.engine.freedoms import Freedoms, find_freedoms
from sismica.engine.model import Model


@dataclass(frozen=True, slots=True)
class Assembly:
    model: Model
    bars: Bars
    freedoms: Freedoms
    compatibility: scipy.sparse.csr_array  # (bars × ROWS, freedoms)

    @classmethod
    def of(cls, model: Model) -> Self:
        bars, freedoms = Bars.of(model), find_freedoms(model)
        local = bars.compatibility()
        bar, row, column = np.nonzero(local)
        dof = 6 * bars.joints[bar, column // 6] + column % 6
        shape = (len(local) * ROWS, freedoms.expand.shape[0])
        unconstrained = scipy.sparse.csr_array(
            (local[bar, row, column], (bar * ROWS + row, dof)), shape=shape
        )
        compatibility = scipy.sparse.csr_array(unconstrained @ freedoms.expand)
        # Round-off left by skew members would pass for stiffness and hide a mechanism.
        compatibility.data[np.abs(compatibility.data) < 1e-11] = 0
        compatibility.eliminate_zeros()
        return cls(model, bars, freedoms, compatibility)

    def stiffness(self, bar_stiffness: Floats) -> scipy.sparse.csr_array:
        """The global matrix for (bars, ROWS, ROWS) basic stiffnesses."""
        bar, row, column = np.nonzero(bar_stiffness)
        size = len(bar_stiffness) * ROWS
        blocks = scipy.sparse.csr_array(
            (bar_stiffness[bar, row, column], (bar * ROWS + row, bar * ROWS + column)),
            shape=(size, size),
        )
        return scipy.sparse.csr_array(self.compatibility.T @ blocks @ self.compatibility)
