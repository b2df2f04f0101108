"""A structure loaded by gravity and ready to be pushed or shaken. Each run needs its own."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from sismica.arrays import Floats, Indices
from sismica.engine.assembly import Assembly
from sismica.engine.bars import ROWS
from sismica.engine.kernels import records as r
from sismica.engine.kernels.stepping import static_step, tangent_solve
from sismica.engine.nonlinear.packing import SpringPlace, constant_stiffness, pack
from sismica.engine.nonlinear.structure import Structure
from sismica.errors import AnalysisError
from sismica.language import msg

Outcome = Literal["finished", "collapsed", "not-converged"]

_GRAVITY_STEPS = 10
_TOLERANCE = 1e-9  # on the residual, as a share of about the weight, or of the largest strength


@dataclass(frozen=True, slots=True)
class SpringState:
    """`usage` is the largest deformation over the capacity; past 1 the spring has failed."""

    place: SpringPlace
    ductility: float
    usage: float


class State:
    """Displacements count from the position under gravity."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.assembly = structure, Assembly.of(structure.model)
        first_order = constant_stiffness(structure, self.assembly, p_delta=False)
        second_order = constant_stiffness(structure, self.assembly, p_delta=True)
        self.packed = packed = pack(
            structure, self.assembly, csr_array(abs(first_order) + abs(second_order))
        )
        self.elements = packed.elements
        count, border = len(packed.order), packed.border
        self.factors = r.Factors(
            np.zeros(count),
            np.zeros((count - border, packed.half_width)),
            np.zeros((count, border)),
        )
        # Every displacement of the model, from the equations.
        self.expand = csr_array(self.assembly.freedoms.expand[:, packed.order])
        sides = [
            (law.yields[0][0], law.yields[1][0], *law.capacities) for law in packed.laws.values()
        ]
        self._limits = np.array(sides).reshape(-1, 2, 2)
        self._indices = np.array(list(packed.places.values()), dtype=np.intp)

        self._use(first_order)
        self._apply_gravity()
        self._use(second_order)
        if (
            not self._ramp(self._joint_loads(structure.tilt_loads()))
            or self.system.status[r.NEGATIVE]
        ):
            raise AnalysisError(
                msg("The structure cannot stand: its hinges give way under P-Δ and its tilt.")
            )

    def _use(self, constant: csr_array) -> None:
        order, border = self.packed.order, self.packed.border
        self.constant = matrix = csr_array(constant[order][:, order])
        strengths = self.elements.laws[self._indices, 1]
        scale = max(
            strengths.max(initial=0), 10 * sum(floor.mass for floor in self.structure.model.floors)
        )
        self.system = r.System._make(
            (
                matrix.indptr.astype(np.uint32),
                matrix.indices.astype(np.uint32),
                matrix.data,
                np.zeros((border, border)),
                *(np.zeros(len(order)) for _ in range(7)),
                np.array([_TOLERANCE * scale, 0.0, 0.0, 0.0]),
            )
        )

    def solve(self, *, anew: bool = False) -> bool:
        return bool(static_step(self.elements, self.factors, self.system, anew))

    def _ramp(self, load: Floats, deformations: Floats | None = None) -> bool:
        """In equal steps. `deformations` are those that span loads give the hinged planes."""
        steps = _GRAVITY_STEPS if load.any() or deformations is not None else 1
        hinged = self.elements.members[: len(self.packed.basic_rows)]
        for step in range(1, steps + 1):
            self.system.load[:] = load * step / steps
            if deformations is not None:
                hinged["v1"] -= deformations[:, 0] / steps
                hinged["v2"] -= deformations[:, 1] / steps
            if not self.solve(anew=step == 1 or deformations is not None):
                return False
        return True

    def _apply_gravity(self) -> None:
        structure, bars, members = self.structure, self.assembly.bars, self.elements.members
        joints = np.zeros((len(structure.model.joints), 6))
        if structure.joint_loads is not None:
            joints += structure.joint_loads
        load, deformations = np.zeros(len(self.packed.order)), None
        if structure.span_loads is not None:
            loaded = bars.loaded(structure.span_loads)
            np.add.at(joints, bars.joints.ravel(), loaded.joint_loads.reshape(-1, 6))
            deformations = loaded.deformation.ravel()[self.packed.basic_rows]
            k = bars.stiffness(np.zeros(len(bars.length)))
            restraining = np.einsum("bij,bj->bi", k, loaded.deformation).reshape(len(k) * ROWS)
            restraining[self.packed.basic_rows] = 0
            load += (self.assembly.compatibility.T @ restraining)[self.packed.order]
        load += self._joint_loads(joints)

        # Struts and contacts wait until the frame carries its floors.
        later = slice(3 * len(self.packed.basic_rows), None)
        springs = self.elements.springs
        waiting = springs[later].copy()
        springs["kind"][later] = r.ABSENT
        if not self._ramp(load, deformations):
            raise AnalysisError(
                msg(
                    "The structure cannot carry its gravity load: it gives way at {place}.",
                    place=self.unbalanced(),
                )
            )
        springs[later] = waiting
        members["v1"][len(self.packed.basic_rows) :] = 0
        members["q1_gravity"], members["q2_gravity"] = members["q1"], members["q2"]

    def _joint_loads(self, loads: Floats) -> Floats:
        return np.asarray(self.expand[: loads.size].T @ loads.ravel())

    @property
    def border_dofs(self) -> Indices:
        """Which displacement of the model each equation of the border is."""
        return self.assembly.freedoms.kept[self.packed.order[-self.packed.border :]]

    def tangent_response(self, load: Floats) -> Floats:
        response = load.copy()
        tangent_solve(self.factors, response)
        return response

    def yield_rate(self, movement: Floats) -> float:
        """The largest share of its yield deformation that a movement gives a spring."""
        members, springs = self.elements.members, self.elements.springs[self._indices]
        owner = np.searchsorted(members["spring"], self._indices, side="right") - 1
        v1, v2 = (self.packed.rows @ movement).reshape(-1, 2)[owner].T
        rates = np.abs(springs["per_v1"] * v1 + springs["per_v2"] * v2) / self._limits[:, 0].min(
            axis=1
        )
        # One that has yielded under gravity says nothing of the structure's scale.
        return float(rates[self.ratios()[0] < 1].max(initial=0))

    def unbalanced(self) -> object:
        """The joint or the floor with the largest residual."""
        worst = np.argmax(np.nan_to_num(np.abs(self.system.residual), nan=np.inf))
        dof, model = (
            int(self.assembly.freedoms.kept[self.packed.order[worst]]),
            self.structure.model,
        )
        if dof < 6 * len(model.joints):
            return model.joints[dof // 6].name
        return model.floors[(dof - 6 * len(model.joints)) // 3].name

    def ratios(self) -> tuple[Floats, Floats]:
        """The ductility and the usage of each spring, in the order of `packed.places`."""
        springs = self.elements.springs[self._indices]
        reached = np.column_stack([springs["most"], -springs["least"]])
        ductility, usage = (reached[:, None] / self._limits).max(axis=2).T
        return ductility, usage

    def spring_states(self) -> tuple[SpringState, ...]:
        columns = self.ratios()
        return tuple(map(SpringState, self.packed.places, *(column.tolist() for column in columns)))

    def absorbed(self) -> tuple[float, float]:
        """The work done on the structure, less gravity's, and on its contacts, up to a constant."""
        members, springs, u = self.elements.members, self.elements.springs, self.system.last_u
        bars = members[members["single"] == 0]
        e11, e12, e22, q1, q2 = (bars[name] for name in ("e11", "e12", "e22", "q1", "q2"))
        bending = (e22 * q1**2 - 2 * e12 * q1 * q2 + e11 * q2**2) / (2 * (e11 * e22 - e12**2))
        gravity = members["q1_gravity"] @ members["v1"] + members["q2_gravity"] @ members["v2"]
        contact = springs["kind"] >= r.KELVIN_VOIGT
        structure = (
            u @ (self.constant @ u) / 2 + bending.sum() + springs["work"][~contact].sum() - gravity
        )
        return float(structure), float(springs["work"][contact].sum())
