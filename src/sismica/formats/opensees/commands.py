"""OpenSees commands for the parts of a structure. Joint j is node j + 1."""

from collections.abc import Iterator
from itertools import combinations, count
from math import sqrt

import numpy as np

from sismica.arrays import Floats
from sismica.engine.bars import Y_START, Bars, SpanLoads
from sismica.engine.model import RX, RZ, UX, UY
from sismica.engine.nonlinear.laws import BilinearImpact, ContactLaw, Hertz, Law, PeakOriented
from sismica.engine.nonlinear.structure import Hinges, Structure

_RIGID_ARM = 1e15  # E I, in N·m²
_SLIGHT = 10.0  # stands for a rigidity of zero
_GAUSS = (0.5 - 0.5 / sqrt(3), 0.5 + 0.5 / sqrt(3))
_THIRDS = np.array([1 / 3, 2 / 3])


def call(command: str, *arguments: object) -> str:
    plain = (value.item() if isinstance(value, np.generic) else value for value in arguments)
    shown = (repr(float(f"{v:.13g}")) if isinstance(v, float) else repr(v) for v in plain)
    return f"ops.{command}({', '.join(shown)})"


class Commands:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model = structure, structure.model
        self.bars = Bars.of(structure.model)
        self._tags = count(len(self.model.joints) + len(self.model.bars) + 1)
        self.masters = [next(self._tags) for _ in self.model.floors]
        self.contacts = [next(self._tags) for _ in structure.contacts]

    def frame(self) -> Iterator[str]:
        yield from self._nodes()
        for index in range(len(self.model.bars)):
            if index not in self.structure.struts:
                yield from self._bar(index)
        for arm in self.model.arms:
            yield from self._arm(arm.centre, arm.joints, arm.direction)
        for soil in (body.soil for body in self.structure.bodies if body.soil):
            ground = next(self._tags)
            yield call("node", ground, *map(float, self.model.joints[soil.joint].position))
            yield call("fix", ground, *[1] * 6)
            yield call("mass", soil.joint + 1, float(soil.mass), float(soil.mass), *[0.0] * 4)
            for dof, stiffness in enumerate(soil.springs):
                yield from (
                    self._spring(ground, soil.joint + 1, (dof,), stiffness) if stiffness else ()
                )

    def _nodes(self) -> Iterator[str]:
        model = self.model
        out_of_plane = {UY, RX, RZ} if model.plane else set()
        on_floors = {joint for floor in model.floors for joint in floor.joints}
        on_bases = {joint for base in model.bases for joint in base.joints}
        for index, joint in enumerate(model.joints):
            yield call("node", index + 1, *map(float, joint.position))
            fixed = {*joint.restrained, *out_of_plane} - (
                {UX, UY, RZ} if index in on_floors else set()
            )
            if fixed and index not in on_bases:
                yield call("fix", index + 1, *(int(dof in fixed) for dof in range(6)))
        for base in model.bases:
            yield from (
                call("rigidLink", "beam", base.centre + 1, joint + 1) for joint in base.joints
            )
        for tag, floor in zip(self.masters, model.floors, strict=True):
            yield call(
                "node", tag, *map(float, (*floor.centre, model.joints[floor.joints[0]].position[2]))
            )
            yield call("fix", tag, 0, int(model.plane), 1, 1, 1, int(model.plane))
            yield call("mass", tag, *map(float, (floor.mass, floor.mass, 0, 0, 0, floor.inertia)))
            yield call("rigidDiaphragm", 3, tag, *(joint + 1 for joint in floor.joints))

    def _bar(self, index: int) -> Iterator[str]:
        """Force-based, with two Gauss points for the elastic bar and one point for each spring."""
        bar, tag, clear = self.model.bars[index], index + 1, self.bars.clear[index]
        r, (x, _, z) = bar.rigidity, self.bars.axes[index]
        share = clear / self.bars.length[index]  # OpenSees stretches only the part between offsets
        area, section = r.axial * share, next(self._tags)
        yield f"# {str(bar.name)!a}"
        inertias = (float(r.bending_y or _SLIGHT), float(r.bending_z or _SLIGHT))
        shears = (min(r.shear_y, 1e18) / area, min(r.shear_z, 1e18) / area)
        yield call(
            "section",
            "Elastic",
            section,
            1.0,
            area,
            *inertias,
            1.0,
            r.torsion * share or _SLIGHT,
            *shears,
        )
        points = [(section, place, 0.5) for place in _GAUSS]
        planes = [self.structure.hinges.get((index, plane), Hinges()).laws for plane in (0, 1)]
        # A section's moment opposes the end moment at the start, and the x-z plane turns about −y.
        kinds = (
            (0.0, ("Mz", "My"), (True, False)),
            (1.0, ("Mz", "My"), (False, True)),
            (0.5, ("Vy", "Vz"), (False, True)),
        )
        for laws, (place, codes, flips) in zip(zip(*planes, strict=True), kinds, strict=True):
            parts: list[object] = []
            for law, code, flip in zip(laws, codes, flips, strict=True):
                if law:
                    parts += (material := next(self._tags), code)
                    yield from self._material(material, law, flip)
            if parts:
                points.append((spring := next(self._tags), place, 1 / clear))
                yield call("section", "Aggregator", spring, *parts)
        yield call(
            "beamIntegration",
            "UserDefined",
            tag,
            len(points),
            *(p[i] for i in range(3) for p in points),
        )
        yield call(
            "geomTransf", "Linear", tag, *z, "-jntOffset", *(bar.rigid[0] * x), *(-bar.rigid[1] * x)
        )
        yield call(
            "element",
            "forceBeamColumn",
            tag,
            bar.start + 1,
            bar.end + 1,
            tag,
            tag,
            "-iter",
            50,
            1e-12,
        )

    def _material(
        self, tag: int, law: Law, flip: bool = False, length: float = 1.0
    ) -> Iterator[str]:
        """`length` turns a deformation into a truss's strain."""
        order = -1 if flip else 1
        if isinstance(law, PeakOriented):
            sides = zip((1.0, -1.0), law.backbones[::order], strict=True)
            corners = (sign * v for sign, side in sides for x, y in side for v in (y, x / length))
            yield call(
                "uniaxialMaterial",
                "Hysteretic",
                tag,
                *corners,
                1.0,
                1.0,
                0.0,
                0.0,
                float(law.degradation),
            )
            return
        (positive, _), (negative, _) = law.yields[::order]
        plastic, elastic = next(self._tags), next(self._tags)
        yield call(
            "uniaxialMaterial",
            "ElasticPP",
            plastic,
            (law.stiffness - law.hardening) * length,
            positive / length,
            -negative / length,
        )
        yield call("uniaxialMaterial", "Elastic", elastic, law.hardening * length)
        yield call("uniaxialMaterial", "Parallel", tag, plastic, elastic)

    def _arm(
        self, centre: int, joints: tuple[int, ...], direction: tuple[float, float]
    ) -> Iterator[str]:
        """Beams that are stiff in the wall's plane alone."""
        for joint in joints:
            tag, ends = next(self._tags), (centre + 1, joint + 1)
            if np.allclose(
                self.model.joints[centre].position,
                self.model.joints[joint].position,
                rtol=0,
                atol=0.01,
            ):
                yield call("uniaxialMaterial", "Elastic", tag, _RIGID_ARM)
                axes = (*direction, 0.0, -direction[1], direction[0], 0.0)
                yield call(
                    "element",
                    "zeroLength",
                    tag,
                    *ends,
                    "-mat",
                    tag,
                    tag,
                    "-dir",
                    3,
                    5,
                    "-orient",
                    *axes,
                )
            else:
                yield call("geomTransf", "Linear", tag, 0.0, 0.0, 1.0)
                yield call(
                    "element",
                    "elasticBeamColumn",
                    tag,
                    *ends,
                    1.0,
                    1.0,
                    1.0,
                    _SLIGHT,
                    _RIGID_ARM,
                    _SLIGHT,
                    tag,
                )

    def _spring(
        self, start: int, end: int, dofs: tuple[int, ...], *constants: float
    ) -> Iterator[str]:
        tag = next(self._tags)
        yield call("uniaxialMaterial", "Elastic", tag, *map(float, constants))
        yield call(
            "element",
            "zeroLength",
            tag,
            start,
            end,
            "-mat",
            *[tag] * len(dofs),
            "-dir",
            *(dof + 1 for dof in dofs),
        )

    def gravity_loads(self) -> Iterator[str]:
        """Each beam's load is two point loads that turn its ends as the real one does."""
        structure, bars = self.structure, self.bars
        loads = np.zeros((len(self.model.joints), 6))
        if structure.joint_loads is not None:
            loads += structure.joint_loads
        if structure.span_loads is not None and len(structure.span_loads.bar):
            real, loaded = bars.loaded(structure.span_loads), np.unique(structure.span_loads.bar)
            forces = np.array(
                [
                    np.linalg.solve(self._rotations(i), real.deformation[i, Y_START : Y_START + 2])
                    for i in loaded
                ]
            )
            for index, pair in zip(loaded, forces, strict=True):
                for force, place in zip(pair, _THIRDS, strict=True):
                    yield call(
                        "eleLoad", "-ele", index + 1, "-type", "-beamPoint", force, 0.0, place
                    )
            distance = bars.rigid[loaded, :1] + bars.clear[loaded, None] * _THIRDS
            vectors = forces[..., None] * bars.axes[loaded, None, 1]
            stand_in = bars.loaded(
                SpanLoads(loaded.repeat(2), distance.ravel(), vectors.reshape(-1, 3))
            )
            np.add.at(
                loads, bars.joints.ravel(), (real.joint_loads - stand_in.joint_loads).reshape(-1, 6)
            )
        yield from _nodal(loads)

    def _rotations(self, index: int) -> Floats:
        """(end, load): of the simple span, as the element's own points integrate them."""
        clear, at, load = self.bars.clear[index], np.array(_GAUSS)[:, None], _THIRDS
        moments = -clear * np.minimum(at * (1 - load), load * (1 - at))
        bending = np.vstack([at.T - 1, at.T]) @ moments * clear / 2 / self.bars.bending[index, 0]
        shears = np.where(at < load, load - 1, load)
        return np.asarray(bending + shears.mean(axis=0) / self.bars.shear[index, 0])

    def after_gravity(self) -> Iterator[str]:
        structure = self.structure
        for index, law in structure.struts.items():
            bar, tag = self.model.bars[index], next(self._tags)
            yield f"# {str(bar.name)!a}"
            yield from self._material(tag, law, length=self.bars.length[index])
            yield call("element", "Truss", index + 1, bar.start + 1, bar.end + 1, 1.0, tag)
        if structure.compression is not None:
            yield "# P-Delta: a spring of -P/h on the drift of each column and wall"
            for index in np.flatnonzero(structure.compression).tolist():
                start, end = self.bars.joints[index] + 1
                yield from self._spring(
                    start, end, (UX, UY), -structure.compression[index] / self.bars.length[index]
                )
        for tag, contact in zip(self.contacts, structure.contacts, strict=True):
            yield call("uniaxialMaterial", *_contact(tag, contact.law, -float(contact.gap)))
            yield call(
                "element",
                "zeroLength",
                tag,
                contact.left + 1,
                contact.right + 1,
                "-mat",
                tag,
                "-dir",
                contact.axis + 1,
            )

    def tilt_loads(self) -> Iterator[str]:
        return _nodal(self.structure.tilt_loads())

    def dashpots(self, dofs: list[int], damping: Floats) -> Iterator[str]:
        """Any symmetric matrix, as dashpots between nodes that each copy one displacement."""
        first_floor = 6 * len(self.model.joints)
        ground, *copies = (next(self._tags) for _ in range(len(dofs) + 1))
        for tag in (ground, *copies):
            yield call("node", tag, 0.0, 0.0, 0.0)
            yield call("fix", tag, int(tag == ground), *[1] * 5)
        for tag, dof, row in zip(copies, dofs, damping, strict=True):
            floor, axis = divmod(dof - first_floor, 3)
            node, own = (
                (self.masters[floor], (UX, UY, RZ)[axis]) if floor >= 0 else (dof // 6 + 1, dof % 6)
            )
            yield call("equalDOF_Mixed", node, tag, 1, own + 1, 1)
            yield from self._spring(ground, tag, (UX,), 0.0, row.sum())
        for i, j in combinations(range(len(dofs)), 2):
            if abs(damping[i, j]) > 1e-12 * sqrt(damping[i, i] * damping[j, j]):
                yield from self._spring(copies[i], copies[j], (UX,), 0.0, -damping[i, j])


def _nodal(loads: Floats) -> Iterator[str]:
    return (call("load", index + 1, *loads[index]) for index in np.flatnonzero(loads.any(axis=1)))


def _contact(tag: int, law: ContactLaw, gap: float) -> tuple[object, ...]:
    if isinstance(law, BilinearImpact):
        return (
            "ImpactMaterial",
            tag,
            float(law.stiffness),
            float(law.second_stiffness),
            -float(law.yield_penetration),
            gap,
        )
    if isinstance(law, Hertz):
        return "Hertzdamp", tag, float(law.stiffness), float(law.damping), gap
    return "ViscoelasticGap", tag, float(law.stiffness), float(law.damping), gap
