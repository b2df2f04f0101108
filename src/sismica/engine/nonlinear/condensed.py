"""A structure taken as elastic, with every displacement that has no mass condensed exactly."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from sismica.arrays import Floats, Indices
from sismica.engine.assembly import Assembly
from sismica.engine.nonlinear.packing import constant_stiffness
from sismica.engine.nonlinear.structure import Body, Structure
from sismica.errors import AnalysisError
from sismica.language import msg


class Condensed:
    """With P-Δ and the soil's springs; without hinges, contacts or the foundation's mass."""

    def __init__(self, structure: Structure) -> None:
        self.model = model = structure.model
        self.assembly = Assembly.of(model)
        matrix = constant_stiffness(
            replace(structure, hinges={}, struts={}), self.assembly, p_delta=True
        )
        kept = self.assembly.freedoms.kept
        self._floors = np.flatnonzero(kept >= 6 * len(model.joints))
        self._rest = np.flatnonzero((kept < 6 * len(model.joints)) & (matrix.diagonal() > 0))
        self._floor_dofs = kept[self._floors] - 6 * len(model.joints)
        self._factors = splu(csc_array(matrix[self._rest][:, self._rest]))
        # The freedoms, for a unit displacement of each floor.
        self._following = np.zeros((len(kept), len(self._floors)))
        self._following[self._floors] = np.eye(len(self._floors))
        self._following -= self.with_floors_held(matrix[:, self._floors].toarray())
        self._stiffness = self._following.T @ (matrix @ self._following)

    def with_floors_held(self, loads: Floats) -> Floats:
        """The freedoms' displacements under (freedoms, cases) loads."""
        moved = np.zeros_like(loads)
        moved[self._rest] = self._factors.solve(loads[self._rest])
        return moved

    def _dofs(self, body: Body) -> Indices:
        return np.ravel(3 * np.array(body.floors)[:, None] + np.arange(3))

    def modes(self, body: Body) -> tuple[Floats, Floats]:
        """Circular frequencies, lowest first, and (3 × floors, modes) shapes of unit modal mass."""
        dofs = self._dofs(body)
        own, moving = np.isin(self._floor_dofs, dofs), np.isin(dofs, self._floor_dofs)
        masses = np.ravel([(f.mass, f.mass, f.inertia) for f in self.model.floors])
        root = np.sqrt(masses[dofs[moving]])
        values, vectors = np.linalg.eigh(self._stiffness[np.ix_(own, own)] / np.outer(root, root))
        if values[0] <= 0:
            raise AnalysisError(msg("A frame buckles under its own weight."))
        shapes = np.zeros((len(dofs), len(values)))
        shapes[moving] = vectors / root[:, None]
        return np.sqrt(values), shapes

    def freedoms(self, body: Body, shapes: Floats) -> Floats:
        """The freedoms' displacements when the body's floors take these shapes."""
        floors = np.zeros((3 * len(self.model.floors), shapes.shape[1]))
        floors[self._dofs(body)] = shapes
        return np.asarray(self._following @ floors[self._floor_dofs])
