"""Linear static analysis, with constant P-Δ."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Flags, Floats
from sismica.engine.assembly import Assembly
from sismica.engine.bars import ROWS, SpanLoads
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg

# A pivot this small, on a matrix scaled to a unit diagonal, is round-off and not stiffness.
_SINGULAR = 1e-10


@dataclass(frozen=True, slots=True)
class Response:
    """The arrays may have a leading axis of load cases."""

    floors: Floats  # (..., floors, 3): ux, uy, rz
    joints: Floats  # (..., joints, 6)
    bars: Floats  # (..., bars, 2, 6): see `Bars.end_forces`


class LinearAnalysis:
    """One factorised stiffness matrix, for any number of loads.

    Args:
        compression: Axial force of each bar for P-Δ, compression positive.
        absent: Bars left out, such as infill struts under gravity.
    """

    def __init__(
        self, assembly: Assembly, *, compression: Floats | None = None, absent: Flags | None = None
    ) -> None:
        self.assembly = assembly
        count = len(assembly.model.bars)
        present = (np.ones(count) if absent is None else ~absent)[:, None, None]
        elastic = assembly.bars.stiffness(np.zeros(count)) * present
        diagonal = assembly.stiffness(elastic).diagonal()
        self._bar_stiffness = (
            elastic if compression is None else assembly.bars.stiffness(compression) * present
        )
        # No bar turns a joint that only struts or a wall's arm reach: its rotation is idle.
        self._active = diagonal > 0
        self._scale = 1 / np.sqrt(diagonal[self._active])

        factors = _factorise(self._scaled(self._bar_stiffness))
        if factors is None:
            if compression is None or _factorise(self._scaled(elastic)) is None:
                raise InputError(self._mechanism(self._softest(self._scaled(elastic))))
            raise AnalysisError(
                msg(
                    "The structure buckles under its own weight: P-Δ exceeds its lateral "
                    "stiffness. Check the loads, the sections and the stiffness factors."
                )
            )
        self._factors = factors

    def solve(self, *, joints: Floats | None = None, spans: SpanLoads | None = None) -> Response:
        """The response to (joints, 6) global loads and to loads along the bars."""
        assembly, bars = self.assembly, self.assembly.bars
        joint_loads = np.zeros((len(assembly.model.joints), 6))
        if joints is not None:
            joint_loads += joints
        initial, face_forces = (
            np.zeros((len(bars.length), ROWS)),
            np.zeros((len(bars.length), 2, 3)),
        )
        if spans is not None:
            loaded = bars.loaded(spans)
            initial, face_forces = loaded.deformation, loaded.face_forces
            np.add.at(joint_loads, bars.joints.ravel(), loaded.joint_loads.reshape(-1, 6))
        loads = np.concatenate([joint_loads.ravel(), np.zeros(3 * len(assembly.model.floors))])
        restraining = np.einsum("bij,bj->bi", self._bar_stiffness, initial).ravel()
        free = assembly.freedoms.expand.T @ loads + assembly.compatibility.T @ restraining
        response = self._response(self._displacements(free[:, None]), initial)
        response.bars[0, :, :, :3] += face_forces
        return Response(response.floors[0], response.joints[0], response.bars[0])

    def under_floor_loads(self, loads: Floats) -> Response:
        """The response to (cases, floors, 3) forces and torques at the centres of the floors."""
        return self._response(self._unit_floor_loads @ loads.reshape(len(loads), -1).T, 0.0)

    @cached_property
    def floor_flexibility(self) -> Floats:
        """(3 × floors) square matrix, with every massless displacement condensed exactly."""
        flexibility = self._floor_rows @ self._unit_floor_loads
        return np.asarray((flexibility + flexibility.T) / 2)

    @cached_property
    def _unit_floor_loads(self) -> Floats:
        return self._displacements(self._floor_rows.T.toarray())

    @property
    def _floor_rows(self) -> scipy.sparse.csr_array:
        return self.assembly.freedoms.expand[6 * len(self.assembly.model.joints) :]

    def _displacements(self, loads: Floats) -> Floats:
        idle = np.abs(loads[~self._active]).max(axis=1, initial=0) > 1e-9 * np.abs(loads).max()
        if idle.any():
            raise InputError(self._mechanism(int(np.flatnonzero(~self._active)[idle][0])))
        displacements, scale = np.zeros_like(loads), self._scale[:, None]
        displacements[self._active] = scale * self._factors.solve(scale * loads[self._active])
        return displacements

    def _response(self, free: Floats, initial: Floats | float) -> Response:
        assembly, cases = self.assembly, free.shape[1]
        every = (assembly.freedoms.expand @ free).T
        deformation = (assembly.compatibility @ free).T.reshape(cases, -1, ROWS) - initial
        basic = np.matmul(self._bar_stiffness, deformation.transpose(1, 2, 0)).transpose(2, 0, 1)
        split = 6 * len(assembly.model.joints)
        return Response(
            floors=every[:, split:].reshape(cases, len(assembly.model.floors), 3),
            joints=every[:, :split].reshape(cases, -1, 6),
            bars=assembly.bars.end_forces(basic),
        )

    def _scaled(self, bar_stiffness: Floats) -> scipy.sparse.csc_array:
        active, scale = np.flatnonzero(self._active), scipy.sparse.diags_array(self._scale)
        matrix = self.assembly.stiffness(bar_stiffness)[active][:, active]
        return scipy.sparse.csc_array(scale @ matrix @ scale)

    def _softest(self, matrix: scipy.sparse.csc_array) -> int:
        """The freedom that moves most in the mechanism, by inverse iteration."""
        size = matrix.shape[0]
        shifted = scipy.sparse.linalg.splu(
            scipy.sparse.csc_array(matrix + scipy.sparse.diags_array(np.full(size, _SINGULAR)))
        )
        shape = np.cos(np.arange(size, dtype=float))  # any vector with no pattern to it
        for _ in range(3):
            shape = shifted.solve(shape / np.abs(shape).max())
        movement = np.abs(shape) * self._scale
        # The lowest of the places that move together is where the support is missing.
        return int(np.flatnonzero(self._active)[np.argmax(movement > 0.999 * movement.max())])

    def _mechanism(self, freedom: int) -> Message:
        model = self.assembly.model
        dof = int(self.assembly.freedoms.kept[freedom])
        if dof < 6 * len(model.joints):
            place, movement = model.joints[dof // 6].name, _MOVEMENTS[dof % 6]
        else:
            floor, axis = divmod(dof - 6 * len(model.joints), 3)
            place, movement = model.floors[floor].name, _MOVEMENTS[(0, 1, 5)[axis]]
        return msg(
            "The structure is a mechanism: nothing keeps {place} from {movement}. "
            "Add the column, beam or wall that holds it, or check where its members end.",
            place=place,
            movement=movement,
        )


_MOVEMENTS = (
    msg("moving along X"),
    msg("moving along Y"),
    msg("moving vertically"),
    msg("turning about X"),
    msg("turning about Y"),
    msg("turning about the vertical"),
)


def _factorise(matrix: scipy.sparse.csc_array) -> scipy.sparse.linalg.SuperLU[np.float64] | None:
    """The factors of a positive definite matrix, or None if it is not one."""
    try:
        factors = scipy.sparse.linalg.splu(
            matrix,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
    except RuntimeError:
        return None
    on_diagonal = np.array_equal(factors.perm_r, factors.perm_c)
    definite = on_diagonal and (factors.U.diagonal() > _SINGULAR).all()
    # Reading U leaves a copy of both factors attached, which the solver never uses.
    for copy in (factors.L, factors.U):
        copy.data, copy.indices = copy.data[:0].copy(), copy.indices[:0].copy()
    return factors if definite else None
