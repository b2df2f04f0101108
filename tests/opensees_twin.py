"""The same linear model in OpenSeesPy, built from that program's own elements.

Bars are force-based elements with shear and joint offsets, rigid arms are very stiff beams,
and span loads are nodal loads on beams cut at every load.
"""

from itertools import count, pairwise

import numpy as np

STIFF = 1e16  # EI of an arm, in N·m²; the difference from a rigid one falls in proportion
SLIGHT = 10.0  # stands for a rigidity of zero


class Twin:
    def __init__(self, ops, model, *, struts, native_p_delta=(), spans=None):
        self.ops, self.model = ops, model
        self.tags = count(len(model.joints) + 1)
        self.positions = np.array([joint.position for joint in model.joints], dtype=float)
        self.elements, self.springs, self.loads = {}, {}, []
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for index, joint in enumerate(model.joints):
            ops.node(index + 1, *map(float, joint.position))
            if joint.restrained:
                ops.fix(index + 1, *(int(dof in joint.restrained) for dof in range(6)))
        self.masters = [self._floor(floor) for floor in model.floors]
        for index, bar in enumerate(model.bars):
            if bar.rigidity.bending_y:
                self._bar(index, bar, "PDelta" if index in native_p_delta else "Linear", spans)
        if struts:
            self.add_struts()
        for arm in model.arms:
            for joint in arm.joints:
                tag = self._transformation("Linear", (0, 0, 1))
                ops.element(
                    "elasticBeamColumn",
                    tag,
                    arm.centre + 1,
                    joint + 1,
                    1,
                    1,
                    1,
                    SLIGHT,
                    STIFF,
                    SLIGHT,
                    tag,
                )
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormDispIncr", 1e-11, 20)
        ops.algorithm("Newton" if native_p_delta else "Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def _floor(self, floor):
        tag = next(self.tags)
        self.ops.node(tag, *floor.centre, float(self.positions[floor.joints[0], 2]))
        self.ops.fix(tag, 0, 0, 1, 1, 1, 0)
        self.ops.mass(tag, floor.mass, floor.mass, 0, 0, 0, floor.inertia)
        self.ops.rigidDiaphragm(3, tag, *(joint + 1 for joint in floor.joints))
        return tag

    def _transformation(self, kind, z, *offsets):
        tag = next(self.tags)
        self.ops.geomTransf(kind, tag, *map(float, z), *offsets)
        return tag

    def add_struts(self):
        for bar in self.model.bars:
            if not bar.rigidity.bending_y:
                tag = next(self.tags)
                self.ops.uniaxialMaterial("Elastic", tag, bar.rigidity.axial)
                self.ops.element("Truss", tag, bar.start + 1, bar.end + 1, 1.0, tag)

    def _bar(self, index, bar, kind, spans):
        ops, r, start = self.ops, bar.rigidity, self.positions[bar.start]
        length = np.linalg.norm(self.positions[bar.end] - start)
        x = (self.positions[bar.end] - start) / length
        faces = bar.rigid[0], length - bar.rigid[1]
        # OpenSees stretches and twists only the length between the offsets.
        share = (faces[1] - faces[0]) / length
        area, section = r.axial * share, next(self.tags)
        shear = (min(r.shear_y, 1e18) / area, min(r.shear_z, 1e18) / area)
        ops.section(
            "Elastic",
            section,
            1.0,
            area,
            r.bending_y,
            r.bending_z or SLIGHT,
            1.0,
            r.torsion * share or SLIGHT,
            *shear,
        )
        ops.beamIntegration("Lobatto", section, section, 3)

        nodes = {0.0: bar.start + 1, length: bar.end + 1}
        for at, force in (
            zip(spans.distance[spans.bar == index], spans.force[spans.bar == index], strict=True)
            if spans
            else ()
        ):
            place = 0.0 if at <= faces[0] + 1e-6 else length if at >= faces[1] - 1e-6 else at
            place = next((known for known in nodes if abs(known - place) < 1e-3), place)
            if place not in nodes:
                nodes[place] = next(self.tags)
                ops.node(nodes[place], *map(float, start + place * x))
            self.loads.append((nodes[place], *force, *np.cross((at - place) * x, force)))
        self.elements[index] = []
        for a, b in pairwise(sorted(nodes)):
            offsets = (*(bar.rigid[0] * x * (a == 0)), *(-bar.rigid[1] * x * (b == length)))
            tag = self._transformation(
                kind, np.cross(x, bar.y_axis), "-jntOffset", *map(float, offsets)
            )
            ops.element("forceBeamColumn", tag, nodes[a], nodes[b], tag, section)
            self.elements[index].append(tag)

    def add_p_delta_springs(self, compression):
        """A spring of −P/L on the drift of each bar, which also works with joint offsets."""
        for index, load in compression.items():
            bar, tag = self.model.bars[index], next(self.tags)
            rise = self.positions[bar.end, 2] - self.positions[bar.start, 2]
            self.ops.uniaxialMaterial("Elastic", tag, -load / rise)
            self.ops.element(
                "zeroLength", tag, bar.start + 1, bar.end + 1, "-mat", tag, tag, "-dir", 1, 2
            )
            self.springs[index] = -load / rise

    def solve(self, loads, *, keep=False):
        """The end forces, in our columns, of the bars that bend."""
        ops, tag = self.ops, next(self.tags)
        ops.timeSeries("Constant", tag)
        ops.pattern("Plain", tag, tag)
        for node, *load in [*loads, *self.loads]:
            ops.load(node, *map(float, load))
        assert ops.analyze(1) == 0
        forces = {index: self._end_forces(index) for index in self.elements}
        if not keep:
            ops.remove("loadPattern", tag)
        return forces

    def _end_forces(self, index):
        bar, found = self.model.bars[index], []
        for end, tag in enumerate((self.elements[index][0], self.elements[index][-1])):
            n, vy, vz, t, my, mz = self.ops.eleResponse(tag, "localForce")[6 * end : 6 * end + 6]
            found.append([n, vy, vz, t, mz, -my])
        if index in self.springs:
            drift = np.subtract(
                *(self.ops.nodeDisp(joint + 1)[:3] for joint in (bar.end, bar.start))
            )
            couple = self.springs[index] * np.array(
                [drift @ bar.y_axis, drift @ np.cross((0, 0, 1), bar.y_axis)]
            )
            return np.array(found) + np.outer([-1, 1], [0, *couple, 0, 0, 0])
        return np.array(found)

    def modes(self):
        """Periods, and (modes, floors, 3) shapes."""
        number = 3 * len(self.masters)
        if self.model.arms:
            return self._modes_from_flexibility()
        periods = 2 * np.pi / np.sqrt(self.ops.eigen("-fullGenLapack", number))
        shapes = [
            [self.ops.nodeEigenvector(tag, mode + 1) for tag in self.masters]
            for mode in range(number)
        ]
        return periods, np.array(shapes)[..., [0, 1, 5]]

    def _modes_from_flexibility(self):
        """The stiff arms spoil OpenSees's dense eigensolver, but not its static solutions."""
        columns = []
        for tag in self.masters:
            for dof in (0, 1, 5):
                self.solve([(tag, *np.eye(6)[dof])])
                columns.append(
                    np.array([self.ops.nodeDisp(m) for m in self.masters])[:, [0, 1, 5]].ravel()
                )
        masses = np.ravel([(floor.mass, floor.mass, floor.inertia) for floor in self.model.floors])
        values, vectors = np.linalg.eig(np.array(columns).T * masses)
        order = np.argsort(-values)
        return 2 * np.pi * np.sqrt(values[order]), vectors.T[order].reshape(len(order), -1, 3)
