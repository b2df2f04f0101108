"""The quickest OpenSeesPy model we know of a plain frame. The exported scripts are far slower.

It has component elements, tags that run floor by floor, a profile solver, mass-proportional
damping, one call to `analyze` and one binary recorder.
"""

import os
import tempfile
import time
from itertools import count
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from sismica.arrays import Floats
from sismica.engine.model import UZ
from sismica.engine.nonlinear.laws import Law, PeakOriented
from sismica.engine.nonlinear.structure import Structure

_TOLERANCE = 0.1  # N


class Twin:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model, self.plane = structure, structure.model, structure.model.plane
        self.tags, self.retries, self.retrying = count(1), 0, 0.0
        self.nodes: dict[int, int] = {}
        self.masters: dict[int, int] = {}

    def peak_drifts(self, record: Floats, dt: float, system: str) -> Floats:
        """(storeys of all bodies, directions)."""
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2 if self.plane else 3, "-ndf", 3 if self.plane else 6)
        self._joints()
        self._members()
        self._gravity(system)
        directions = (1,) if self.plane else (1, 2)
        for dof in directions:
            values = record[:, dof - 1].tolist()
            ops.timeSeries("Path", 1 + dof, "-dt", dt, "-values", *values, "-useLast")
            ops.pattern("UniformExcitation", 1 + dof, dof, "-accel", 1 + dof)
        self._solver(system, ("Newmark", 0.5, 0.25), "Transient")
        with tempfile.TemporaryDirectory() as folder:
            # There is no envelope recorder of drift, so the floors' histories are written.
            file, masters = (
                str(Path(folder, "floors")),
                [self.masters[f] for f in sorted(self.masters)],
            )
            rest = [ops.nodeDisp(tag, dof) for tag in masters for dof in self._floor_dofs]
            ops.recorder(
                "Node", "-binary", file, "-node", *masters, "-dof", *self._floor_dofs, "disp"
            )
            self._march(len(record) - 1, dt)
            ops.wipe()
            rows = np.fromfile(file, [("u", "f8", len(rest)), ("newline", "u1")])["u"]
        return self._drifts((rows - rest).reshape(len(rows), len(masters), -1))

    @property
    def _floor_dofs(self) -> tuple[int, ...]:
        return (1,) if self.plane else (1, 2, 6)

    def _march(self, steps: int, dt: float) -> None:
        """On a failed step change the algorithm, never the step."""
        while ops.analyze(steps - round(ops.getTime() / dt), dt):
            self.retries += 1
            start = time.process_time()
            ops.test("NormUnbalance", _TOLERANCE, 500)
            for algorithm in (
                ["KrylovNewton"],
                ["NewtonLineSearch"],
                ["ModifiedNewton", "-initial"],
            ):
                ops.algorithm(*algorithm)
                if not ops.analyze(1, dt):
                    break
            else:
                raise SystemExit("OpenSees did not reach the end of the record")
            ops.test("NormUnbalance", _TOLERANCE, 25)
            ops.algorithm("Newton")
            self.retrying += time.process_time() - start

    def _drifts(self, moves: Floats) -> Floats:
        peaks = []
        for body in self.structure.bodies:
            below, level, centre = np.zeros_like(moves[:, 0]), 0.0, (0.0, 0.0)
            for index in body.floors:
                floor, own = self.model.floors[index], moves[:, index]
                top = self.model.joints[floor.joints[0]].position[2]
                drift = (own - below)[:, :2]
                if not self.plane:
                    dx, dy = np.subtract(floor.centre, centre)
                    drift -= np.outer(below[:, 2], (-dy, dx))
                peaks.append(np.abs(drift).max(axis=0) / (top - level))
                below, level, centre = own, top, floor.centre
        return np.array(peaks)

    def _joints(self) -> None:
        joints, floors = self.model.joints, self.model.floors
        for level in sorted({joint.position[2] for joint in joints}):
            for index in (i for i, joint in enumerate(joints) if joint.position[2] == level):
                x, y, z = map(float, joints[index].position)
                self.nodes[index] = tag = next(self.tags)
                ops.node(tag, *((x, z) if self.plane else (x, y, z)))
                if joints[index].restrained:
                    ops.fix(tag, *[1] * (3 if self.plane else 6))
            for index in (
                i for i, f in enumerate(floors) if joints[f.joints[0]].position[2] == level
            ):
                self._floor(index, level)
        for body in self.structure.bodies:
            (period,) = body.damping.periods
            masters, alpha = [self.masters[f] for f in body.floors], 4 * np.pi / period
            ops.region(
                next(self.tags),
                "-nodeOnly",
                *masters,
                "-rayleigh",
                body.damping.ratio * alpha,
                0.0,
                0.0,
                0.0,
            )

    def _floor(self, index: int, level: float) -> None:
        floor = self.model.floors[index]
        *others, last = (self.nodes[joint] for joint in floor.joints)
        if self.plane:
            self.masters[index] = last
            ops.mass(last, floor.mass, 0.0, 0.0)
            for tag in others:
                ops.equalDOF(last, tag, 1)
            return
        self.masters[index] = master = next(self.tags)
        ops.node(
            master, *floor.centre, level, "-mass", floor.mass, floor.mass, 0, 0, 0, floor.inertia
        )
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *others, last)

    def _material(self, law: Law | None) -> int:
        tag = next(self.tags)
        if law is None:
            ops.uniaxialMaterial("Elastic", tag, 1e9)  # a beam in the plane of its rigid floor
        elif isinstance(law, PeakOriented):
            sides = zip((1, -1), law.backbones, strict=True)
            corners = (sign * v for sign, side in sides for x, y in side for v in (y, x))
            ops.uniaxialMaterial("Hysteretic", tag, *corners, 1.0, 1.0, 0.0, 0.0, law.degradation)
        else:
            ratio = law.hardening / law.stiffness
            ops.uniaxialMaterial("Steel01", tag, law.strengths[0], law.stiffness, ratio)
        return tag

    def _members(self) -> None:
        for index, bar in enumerate(self.model.bars):
            tag, r = next(self.tags), bar.rigidity
            start, end = (self.model.joints[joint].position for joint in (bar.start, bar.end))
            kind = "PDelta" if start[2] != end[2] else "Linear"
            ends = self.nodes[bar.start], self.nodes[bar.end]
            planes = [self.structure.hinges.get((index, i)) for i in range(1 if self.plane else 2)]
            springs = [
                self._material(law)
                for p in planes
                for law in ((p.start, p.end) if p else (None, None))
            ]
            if self.plane:
                ops.geomTransf(kind, tag)
                ops.element(
                    "componentElement2d", tag, *ends, r.axial, 1.0, r.bending_y, tag, *springs
                )
            else:
                ops.geomTransf(kind, tag, *np.cross(np.subtract(end, start), bar.y_axis).tolist())
                constants = (r.axial, 1.0, 1.0, r.torsion, r.bending_z, r.bending_y)
                ops.element("componentElement", tag, *ends, *constants, tag, *springs)
        floor_of = {joint: i for i, floor in enumerate(self.model.floors) for joint in floor.joints}
        for contact in self.structure.contacts:
            tag = next(self.tags)
            ends = (self.masters[floor_of[joint]] for joint in (contact.left, contact.right))
            ops.uniaxialMaterial("ElasticPPGap", tag, contact.law.stiffness, -1e20, -contact.gap)
            ops.element("zeroLength", tag, *ends, "-mat", tag, "-dir", 1)

    def _solver(self, system: str, integrator: tuple[str | float, ...], kind: str) -> None:
        ops.wipeAnalysis()
        ops.constraints("Plain" if self.plane else "Transformation")
        ops.numberer("Plain")
        ops.system(system)
        ops.test("NormUnbalance", _TOLERANCE, 25)
        ops.algorithm("Newton")
        ops.integrator(*integrator)
        ops.analysis(kind)

    def _gravity(self, system: str) -> None:
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for index, tag in self.nodes.items():
            if load := float(self.structure.joint_loads[index, UZ]):
                ops.load(
                    tag, *((0.0, load, 0.0) if self.plane else (0.0, 0.0, load, 0.0, 0.0, 0.0))
                )
        self._solver(system, ("LoadControl", 0.0), "Static")
        if ops.analyze(1):
            raise SystemExit("OpenSees found no equilibrium under gravity")
