"""Kinematics, stiffness and span loads of every bar at once.

A bar has six basic deformations: stretch, twist, and the two end rotations relative to the
chord in its x-y plane and then in its x-z plane. Two more rows give its sway along y and z,
on which P-Δ acts.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sismica.arrays import Floats, Indices
from sismica.engine.model import Model
from sismica.errors import InputError
from sismica.language import msg, some

STRETCH, TWIST, Y_START, Y_END, Z_START, Z_END, SWAY_Y, SWAY_Z = range(8)
ROWS = 8

AT_FACE = 1e-6  # a load this near a joint's face is on the joint, whatever the round-off
_LOADS_AT_ONCE = 20_000  # a large building has millions, and each takes 300 bytes to work on

# Columns of an array of end forces, which holds one row for each end of a bar.
AXIAL, SHEAR_Y, SHEAR_Z, TORQUE, MOMENT_Y, MOMENT_Z = range(6)


@dataclass(frozen=True, slots=True)
class SpanLoads:
    """Point loads on bars: the bar, the distance from its start joint and the global force."""

    bar: Indices
    distance: Floats
    force: Floats


@dataclass(frozen=True, slots=True)
class LoadedSpans:
    """What span loads do to bars that are simply supported at the faces of their joints."""

    deformation: Floats  # (bars, ROWS)
    face_forces: Floats  # (bars, 2, 3): the local forces that hold each end
    joint_loads: Floats  # (bars, 12): global


@dataclass(frozen=True)
class Bars:
    joints: Indices  # (bars, 2)
    axes: Floats  # (bars, 3, 3): local x, y and z as rows
    length: Floats
    rigid: Floats  # (bars, 2)
    axial: Floats
    torsion: Floats
    bending: Floats  # (bars, 2): the x-y plane, then the x-z plane
    shear: Floats

    @classmethod
    def of(cls, model: Model) -> Self:
        bars = model.bars
        joints = np.array([(bar.start, bar.end) for bar in bars], dtype=np.intp).reshape(-1, 2)
        positions = np.array([joint.position for joint in model.joints], dtype=float)
        chord = positions[joints[:, 1]] - positions[joints[:, 0]]
        length = np.linalg.norm(chord, axis=1)
        rigid = np.array([bar.rigid for bar in bars], dtype=float).reshape(-1, 2)
        z = np.cross(chord, np.array([bar.y_axis for bar in bars], dtype=float).reshape(-1, 3))
        z_size = np.linalg.norm(z, axis=1)
        if (bad := np.flatnonzero(~((length > rigid.sum(axis=1)) & (z_size > 0)))).size:
            raise InputError(
                msg(
                    "No flexible length is left in: {names}. Check its ends and its size.",
                    names=some(bars[i].name for i in bad),
                )
            )
        x, z = chord / length[:, None], z / z_size[:, None]
        table = np.array(
            [
                (r.axial, r.torsion, r.bending_y, r.bending_z, r.shear_y, r.shear_z)
                for r in (bar.rigidity for bar in bars)
            ],
            dtype=float,
        ).reshape(-1, 6)
        axes = np.stack([x, np.cross(z, x), z], axis=1)
        return cls(
            joints, axes, length, rigid, table[:, 0], table[:, 1], table[:, 2:4], table[:, 4:]
        )

    @cached_property
    def clear(self) -> Floats:
        """The flexible length, between the faces of the joints."""
        return np.asarray(self.length - self.rigid.sum(axis=1))

    def _planes(self) -> tuple[tuple[Floats, Floats], ...]:
        """For each bending plane, the axis of deflection and the axis its slope turns about."""
        y, z = self.axes[:, 1], self.axes[:, 2]
        return (y, z), (z, -y)

    def compatibility(self) -> Floats:
        """(bars, ROWS, 12): deformations from the global displacements of both joints."""
        a = np.zeros((len(self.length), ROWS, 4, 3))
        x = self.axes[:, 0]
        a[:, STRETCH, 0], a[:, STRETCH, 2] = -x, x
        a[:, TWIST, 1], a[:, TWIST, 3] = -x, x
        clear = self.clear[:, None]
        for plane, (along, about) in enumerate(self._planes()):
            a[:, SWAY_Y + plane, 0], a[:, SWAY_Y + plane, 2] = -along, along
            for end in (0, 1):
                row = a[:, Y_START + 2 * plane + end]
                row[:, 0], row[:, 2] = along / clear, -along / clear
                row[:, 1] = about * self.rigid[:, :1] / clear
                row[:, 3] = about * self.rigid[:, 1:] / clear
                row[:, 1 + 2 * end] += about
        return a.reshape(-1, ROWS, 12)

    def stiffness(self, compression: Floats) -> Floats:
        """(bars, ROWS, ROWS), with the P-Δ softening of a constant `compression`."""
        k = np.zeros((len(self.length), ROWS, ROWS))
        k[:, STRETCH, STRETCH] = self.axial / self.length
        k[:, TWIST, TWIST] = self.torsion / self.length
        clear = self.clear
        for plane in (0, 1):
            bending = self.bending[:, plane]
            phi = 12 * bending / (self.shear[:, plane] * clear**2)
            scale = bending / (clear * (1 + phi))
            i = Y_START + 2 * plane
            k[:, i, i] = k[:, i + 1, i + 1] = scale * (4 + phi)
            k[:, i, i + 1] = k[:, i + 1, i] = scale * (2 - phi)
            k[:, SWAY_Y + plane, SWAY_Y + plane] = -compression / self.length
        return k

    def loaded(self, loads: SpanLoads) -> LoadedSpans:
        count = len(self.length)
        sums = LoadedSpans(np.zeros((count, ROWS)), np.zeros((count, 2, 3)), np.zeros((count, 12)))
        for start in range(0, len(loads.bar), _LOADS_AT_ONCE):
            part = slice(start, start + _LOADS_AT_ONCE)
            self._add_loads(
                SpanLoads(loads.bar[part], loads.distance[part], loads.force[part]), sums
            )
        return sums

    def _add_loads(self, loads: SpanLoads, sums: LoadedSpans) -> None:
        bar, deformation, face_forces = loads.bar, sums.deformation, sums.face_forces
        joint_loads = sums.joint_loads.reshape(-1, 2, 2, 3)
        clear = self.clear[bar]
        from_face = loads.distance - self.rigid[bar, 0]
        a = np.clip(from_face, 0, clear)
        b = clear - a
        local = np.einsum("nij,nj->ni", self.axes[bar], loads.force)

        for plane in (0, 1):
            # Shear strain moves no end rotation of a simply supported span.
            bending = self.bending[bar, plane]
            slope = np.zeros_like(a)
            np.divide(local[:, 1 + plane] * a * b, 6 * bending * clear, slope, where=bending > 0)
            np.add.at(deformation[:, Y_START + 2 * plane], bar, slope * (clear + b))
            np.add.at(deformation[:, Y_END + 2 * plane], bar, -slope * (clear + a))

        # A load on a rigid zone goes straight to its joint, and no face feels it.
        on_span = (from_face > AT_FACE) & (from_face < clear - AT_FACE)
        arms = (
            np.minimum(loads.distance, self.rigid[bar, 0]),
            -np.minimum(self.length[bar] - loads.distance, self.rigid[bar, 1]),
        )
        for end, share in enumerate((b / clear, a / clear)):
            force = loads.force * share[:, None]
            moment = np.cross(self.axes[bar, 0] * arms[end][:, None], force)
            np.add.at(face_forces[:, end], bar, -local * (share * on_span)[:, None])
            np.add.at(joint_loads[:, end], bar, np.stack([force, moment], axis=1))

    def end_forces(self, basic: Floats) -> Floats:
        """(..., bars, 2, 6) local forces on each bar at its two faces, from (..., bars, ROWS).

        MOMENT_Y goes with SHEAR_Y: it bends the bar in its x-y plane, and is positive when it
        turns x towards y. Shears include the P-Δ couple.
        """
        forces = np.zeros((*basic.shape[:-1], 2, 6))
        signs = np.array([-1.0, 1.0])
        forces[..., AXIAL] = basic[..., STRETCH, None] * signs
        forces[..., TORQUE] = basic[..., TWIST, None] * signs
        for plane in (0, 1):
            moments = basic[..., Y_START + 2 * plane : Y_START + 2 * plane + 2]
            shear = basic[..., SWAY_Y + plane] - moments.sum(axis=-1) / self.clear
            forces[..., SHEAR_Y + plane] = shear[..., None] * signs
            forces[..., MOMENT_Y + plane] = moments
        return forces
