"""Seeded random eccentric buildings, from their files, against OpenSeesPy: within 0.1 %."""

import numpy as np
import pytest
from opensees_twin import Twin
from support import random_building

import sismica
from sismica.engine.bars import SpanLoads

TOLERANCE = 1e-3


def compare_forces(compare, subject, ours, theirs):
    """Each force within 0.1 % of the largest force in its own bar, and each moment likewise."""
    ours, theirs = np.array([ours[bar] for bar in theirs]), np.array(list(theirs.values()))
    for part in (np.s_[..., :3], np.s_[..., 3:6]):
        largest = np.abs(theirs[part]).max(axis=(1, 2), keepdims=True)
        scale = np.maximum(largest, 1e-3 * largest.max())
        compare(subject, ours[part], theirs[part], rel=TOLERANCE, of=scale)


def under_gravity(ops, model):
    dead, live = model.gravity.dead, model.gravity.instantaneous
    spans = SpanLoads(dead.spans.bar, dead.spans.distance, dead.spans.force + live.spans.force)
    twin = Twin(ops, model.frame.model, struts=False, spans=spans)
    loads = [(i + 1, *load) for i, load in enumerate(dead.joints + live.joints) if load.any()]
    return twin, loads


def standing(model):
    return [bar for storey in model.frame.storeys for _, bar in (*storey.columns, *storey.walls)]


@pytest.mark.parametrize("seed", range(12))
def test_gravity_periods_and_spectral_forces(compare, ops, load, seed):
    description = random_building(seed)
    description["system"] |= {"accidental_eccentricity": 0, "minimum_shear": 0}
    description["analysis"]["combination"] = "cqc"
    analysis = sismica.analyse(load(description))
    model = analysis.model
    assert any(min(m.mass_rotation, max(m.mass_x, m.mass_y)) > 0.001 for m in analysis.modes)

    twin, loads = under_gravity(ops, model)
    gravity = twin.solve(loads)
    ours = model.gravity.dead.forces + model.gravity.instantaneous.forces
    compare_forces(compare, "opensees.gravity", ours, gravity)

    twin = Twin(ops, model.frame.model, struts=True)
    twin.add_p_delta_springs({bar: gravity[bar][0, 0] for bar in standing(model)})
    periods, shapes = twin.modes()
    compare("opensees.periods", [mode.period for mode in analysis.modes], periods, rel=TOLERANCE)

    inertial = shapes * [(f.mass, f.mass, f.inertia) for f in model.frame.model.floors]
    per_mode = [
        twin.solve(
            [
                (tag, fx, fy, 0, 0, 0, mz)
                for tag, (fx, fy, mz) in zip(twin.masters, each, strict=True)
            ]
        )
        for each in inertial
    ]
    r = periods[:, None] / periods
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r * r) ** 2 + 0.01 * r * (1 + r) ** 2)
    for axis, direction in enumerate(analysis.directions):
        sa = [analysis.rules.design_acceleration(t, direction.behaviour) for t in periods]
        scale = inertial[..., axis].sum(axis=1) / (inertial * shapes).sum(axis=(1, 2)) * sa

        def cqc(values, scale=scale):
            return np.sqrt(
                np.abs(
                    np.einsum("i,i...,ij,j,j...->...", scale, values, correlation, scale, values)
                )
            )

        theirs = {bar: cqc(np.array([forces[bar] for forces in per_mode])) for bar in gravity}
        compare_forces(compare, "opensees.spectral", direction.demand.peak.bars, theirs)
        shear = cqc(inertial[..., axis].sum(axis=1))
        compare("opensees.spectral", direction.base_shear, shear, rel=TOLERANCE)
        column, bar = model.frame.storeys[0].columns[0]
        member = next(m for m in analysis.members if (m.storey, m.name) == ("1", column.name))
        reported = (member.seismic_x, member.seismic_y)[axis]
        assert reported.moment_y == pytest.approx(theirs[bar][:, 4].max(), rel=TOLERANCE)


@pytest.mark.parametrize("seed", [0, 3, 6, 9])
def test_periods_with_the_p_delta_transformation(compare, ops, load, seed):
    """OpenSees's own P-Δ, after gravity. It leaves joint offsets out, so these have none."""
    description = random_building(seed) | {"analysis": {"rigid_joints": 0}}
    model = sismica.analyse(load(description)).model
    twin = Twin(ops, model.frame.model, struts=False, native_p_delta=set(standing(model)))
    # The same axial loads, put straight on the joints, keep the model small for its eigensolver.
    loads = []
    for bar in standing(model):
        ends, force = model.frame.model.bars[bar], model.gravity.sustained(bar)
        loads += [(ends.end + 1, 0, 0, -force, 0, 0, 0), (ends.start + 1, 0, 0, force, 0, 0, 0)]
    twin.solve(loads, keep=True)
    twin.add_struts()
    compare("opensees.p_delta", model.modes.periods, twin.modes()[0], rel=TOLERANCE)
    first_order = sismica.analyse(
        load(description | {"analysis": {"rigid_joints": 0, "p_delta": False}})
    )
    assert model.modes.periods[0] > first_order.modes[0].period * (1 + 5 * TOLERANCE)
