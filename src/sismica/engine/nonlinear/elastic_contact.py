"""The fast path for elastic bodies that meet through linear gaps along X.

It solves the same discrete problem as `time_history`, in the bodies' modes.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from sismica.arrays import Floats
from sismica.engine.bars import ROWS
from sismica.engine.kernels import contact as kernel
from sismica.engine.model import UX
from sismica.engine.nonlinear.bodies import readings_from
from sismica.engine.nonlinear.condensed import Condensed
from sismica.engine.nonlinear.laws import KelvinVoigt
from sismica.engine.nonlinear.structure import Structure


@dataclass(frozen=True, slots=True, eq=False)
class ContactRun:
    """The first four arrays run over the contacts, and the next two over the readings."""

    failed_at: float | None
    closings: Floats  # the largest that each reaches, if none touches
    forces: Floats
    impacts: Floats
    contact_times: Floats
    peaks: Floats
    at_peak: Floats
    history: Floats  # (samples, readings + contacts); empty unless asked for


def has_fast_path(structure: Structure) -> bool:
    return (
        structure.model.plane
        and not (structure.hinges or structure.struts)
        and all(isinstance(c.law, KelvinVoigt) and not c.law.damping for c in structure.contacts)
        and all(body.soil is None or body.damping.on_soil for body in structure.bodies)
    )


class ElasticContact:
    """A reading is a row over the coordinates: the modes, the contact forces, and a constant 1."""

    def __init__(self, structure: Structure) -> None:
        assert has_fast_path(structure)
        self.structure, condensed = structure, Condensed(structure)
        self._assembly = condensed.assembly
        expand, contacts = self._assembly.freedoms.expand, structure.contacts
        closing = (
            expand[[6 * c.left for c in contacts]] - expand[[6 * c.right for c in contacts]]
        ).toarray()
        tilt = structure.tilt_loads()
        steady = expand[: tilt.size].T @ tilt.ravel()

        columns, self.frequencies, dashpots, drives = [], [], [], []
        for body in structure.bodies:
            frequencies, shapes = condensed.modes(body)
            self.frequencies.append(frequencies)
            columns.append(condensed.freedoms(body, shapes))
            dashpots.append(body.damping.dashpots(frequencies))
            drives.append([structure.model.floors[i].mass for i in body.floors] @ shapes[UX::3])
        shapes = np.hstack(columns)
        local = condensed.with_floors_held(np.column_stack([-closing.T, steady]))
        self._freedoms = np.hstack([shapes, local])
        self._all = csr_array(expand @ self._freedoms)
        self._modes = kernel.Modes(
            np.concatenate(self.frequencies) ** 2,
            np.concatenate(dashpots),
            np.concatenate(drives),
            steady @ shapes,
            np.ascontiguousarray((closing @ shapes).T),
        )
        self._local = np.diag([1 / c.law.stiffness for c in contacts]) - closing @ local[:, :-1]
        self._standing = closing @ local[:, -1]

    def floors(self, body: int) -> tuple[Floats, Floats]:
        """The readings of a body's drifts, and of its floors' displacements."""
        found = readings_from(self.structure.model, self._all, self.structure.bodies[body])
        return found.drifts[:, UX, 0], found.floors[:, UX]

    def joint(self, index: int) -> Floats:
        return np.asarray(self._all[[6 * index + UX]].toarray()[0])

    def end_forces(self, bars: list[int]) -> Floats:
        """(bars, 2, 6, coordinates), without those of gravity. Shears are normal to the chord."""
        every = self._assembly.bars
        stiffness = every.stiffness(np.zeros(len(every.length)))
        deformation = (self._assembly.compatibility @ self._freedoms).reshape(
            len(stiffness), ROWS, -1
        )
        forces = every.end_forces(np.moveaxis(stiffness @ deformation, -1, 0))
        return np.moveaxis(forces[:, bars], 0, -1)

    def run(
        self,
        record: Floats,
        dt: float,
        substeps: int,
        gaps: Floats,
        readings: Floats,
        *,
        traces: bool = False,
    ) -> ContactRun:
        """`gaps` replace those of the structure's contacts."""
        modes, count, rate = self._modes, len(gaps), 2 * substeps / dt
        at_rest, in_a_step = (
            self._local + modes.closing.T / stiffness @ modes.closing
            for stiffness in (modes.stiffness, modes.stiffness + rate * (modes.dashpot + rate))
        )
        links = kernel.Links(
            gaps - self._standing,
            at_rest,
            in_a_step,
            np.zeros(count),
            np.zeros(count),
            np.zeros((5, count)),
        )
        gauges = kernel.Readings(
            np.ascontiguousarray(readings.T),
            np.zeros(len(readings)),
            np.zeros(len(readings)),
            np.zeros(len(readings)),
            np.zeros((len(record) if traces else 0, len(readings) + count)),
        )
        work, ground = np.zeros((5, len(modes.drive))), np.array(record, dtype=float)
        failed = kernel.march_modes(modes, links, gauges, work, ground, float(dt), int(substeps))
        return ContactRun(
            failed if failed >= 0 else None,
            links.tally[kernel.CLOSEST] + self._standing,
            links.tally[kernel.FORCE],
            links.tally[kernel.IMPACTS],
            links.tally[kernel.DURATION],
            gauges.peaks,
            gauges.at_peak,
            gauges.history,
        )
