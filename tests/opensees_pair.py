"""Two elastic plane frames and their gaps in OpenSeesPy, built from that program's own elements.

It is the quickest such model we know: closed-form beams, tags by level, a band solver, one call to
`analyze`, and envelope recorders. The damping must be proportional to the mass.
"""

import os
import tempfile
from dataclasses import replace
from itertools import count
from math import pi
from pathlib import Path

import numpy as np

from sismica.engine.nonlinear.structure import Damping


class Pair:
    def __init__(self, ops, structure):
        self.ops, self.structure, self.model = ops, structure, structure.model
        self.tags, self.nodes, self.bars = count(1), {}, {}

    def run(self, record, dt, substeps, bars=(), system="BandSPD"):
        """Peak forces of the contacts, and the peak moment and shear of each of `bars`."""
        ops = self.ops
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        self._joints()
        for index, bar in enumerate(self.model.bars):
            self._bar(index, bar)
        gaps = [
            self._spring(c.left, c.right, "ElasticPPGap", c.law.stiffness, -1e20, -c.gap)
            for c in self.structure.contacts
        ]
        ops.timeSeries("Path", 1, "-dt", dt, "-values", *record.tolist(), "-useLast")
        ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system(system)
        ops.test("NormUnbalance", 10.0, 50)  # N
        ops.algorithm("Newton")
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        watched = {"force": gaps, "basicForce": [self.bars[bar] for bar in bars]}
        with tempfile.TemporaryDirectory() as folder:
            files = {name: str(Path(folder, name)) for name, tags in watched.items() if tags}
            for name, file in files.items():
                ops.recorder("EnvelopeElement", "-file", file, "-ele", *watched[name], name)
            assert ops.analyze((len(record) - 1) * substeps, dt / substeps) == 0
            ops.wipe()
            peaks = {name: np.loadtxt(file)[2] for name, file in files.items()}
        moments = peaks.get("basicForce", np.zeros(0)).reshape(-1, 3)[:, 1:].max(axis=1)
        return peaks["force"][::6], moments

    def _joints(self):
        ops, joints = self.ops, self.model.joints
        used = {joint for bar in self.model.bars for joint in (bar.start, bar.end)}
        posts = {
            j for bar in self.model.bars if not bar.rigidity.axial for j in (bar.start, bar.end)
        }
        for index in sorted(used, key=lambda each: joints[each].position[2]):
            self.nodes[index] = tag = next(self.tags)
            ops.node(tag, *map(float, joints[index].position[::2]))
            held = [int(dof in joints[index].restrained) for dof in (0, 2, 4)]
            held[1] |= index in posts
            if any(held):
                ops.fix(tag, *held)
        for body in self.structure.bodies:
            masters = []
            for floor in (self.model.floors[index] for index in body.floors):
                master, *others = (self.nodes[joint] for joint in floor.joints)
                masters.append(master)
                ops.mass(master, floor.mass, 0.0, 0.0)
                for tag in others:
                    ops.equalDOF(master, tag, 1)
            (period,) = body.damping.periods
            alpha = 4 * pi * body.damping.ratio / period
            ops.region(next(self.tags), "-nodeOnly", *masters, "-rayleigh", alpha, 0.0, 0.0, 0.0)

    def _bar(self, index, bar):
        self.bars[index] = tag = next(self.tags)
        ends = self.nodes[bar.start], self.nodes[bar.end]
        start, end = (np.array(self.model.joints[j].position[::2]) for j in (bar.start, bar.end))
        length, r = np.linalg.norm(end - start), bar.rigidity
        along, clear = (end - start) / length, length - sum(bar.rigid)
        offsets = *(bar.rigid[0] * along), *(-bar.rigid[1] * along)
        self.ops.geomTransf("Linear", tag, "-jntOffset", *map(float, offsets))
        in_y = abs(bar.y_axis[1]) < 0.5
        bending, shear = (r.bending_y, r.shear_y) if in_y else (r.bending_z, r.shear_z)
        phi = 12 * bending / (shear * clear**2)
        near, far = (4 + phi) / (1 + phi), (2 - phi) / (1 + phi)
        # OpenSees stretches only the length between the offsets.
        constants = map(float, (r.axial * clear / length, 1, bending, near, near, far))
        self.ops.element("ModElasticBeam2d", tag, *ends, *constants, tag)
        if along[1] and (load := float(self.structure.compression[index])):
            self._spring(bar.start, bar.end, "Elastic", -load / length)

    def _spring(self, start, end, kind, *constants):
        tag = next(self.tags)
        self.ops.uniaxialMaterial(kind, tag, *map(float, constants))
        self.ops.element(
            "zeroLength", tag, self.nodes[start], self.nodes[end], "-mat", tag, "-dir", 1
        )
        return tag


def with_mass_damping(setup):
    """What OpenSees has without a dense matrix."""
    return replace(
        setup,
        parts=tuple(
            replace(part, bodies=(replace(part.bodies[0], damping=Damping(0.05, (period,))),))
            for part, period in zip(setup.parts, setup.periods, strict=True)
        ),
    )
