"""Two structures as one, so that contacts can join them; and a structure set on soil."""

from dataclasses import replace

import numpy as np

from sismica.arrays import Floats
from sismica.engine.bars import SpanLoads
from sismica.engine.model import RZ, UZ, Joint, Model, RigidArm, RigidBase, Vector
from sismica.engine.nonlinear.structure import Soil, Structure
from sismica.language import msg

Pair = tuple[float, float]  # for sway along X, and along Y


def on_soil(
    structure: Structure,
    centre: Vector,
    springs: tuple[Pair, Pair],
    dashpots: tuple[Pair, Pair] = ((0.0, 0.0), (0.0, 0.0)),
    mass: float = 0.0,
) -> Structure:
    """Its one body, on a rigid base. `springs` and `dashpots` hold sway, and then rocking."""
    model, (body,) = structure.model, structure.bodies
    base = RigidBase(
        len(model.joints), tuple(i for i, joint in enumerate(model.joints) if joint.restrained)
    )

    def by_freedom(sway: Pair, rocking: Pair) -> tuple[float, ...]:
        return *sway, 0.0, rocking[1], rocking[0], 0.0  # sway along X rocks about Y

    loads = structure.joint_loads
    return replace(
        structure,
        model=replace(
            model,
            joints=(*model.joints, Joint(centre, msg("the foundation"), (UZ, RZ))),
            bases=(base,),
        ),
        bodies=(
            replace(
                body, soil=Soil(base.centre, by_freedom(*springs), by_freedom(*dashpots), mass)
            ),
        ),
        joint_loads=None if loads is None else np.pad(loads, ((0, 1), (0, 0))),
    )


def side_by_side(first: Structure, second: Structure) -> Structure:
    """The second's joints, bars and floors are numbered after the first's. It has no contacts."""
    one, other = first.model, second.model
    joints, bars = len(one.joints), len(one.bars)

    def moved(indices: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(joints + index for index in indices)

    model = Model(
        one.joints + other.joints,
        one.bars
        + tuple(replace(bar, start=joints + bar.start, end=joints + bar.end) for bar in other.bars),
        one.floors + tuple(replace(floor, joints=moved(floor.joints)) for floor in other.floors),
        one.arms
        + tuple(
            RigidArm(joints + arm.centre, moved(arm.joints), arm.direction) for arm in other.arms
        ),
        one.bases
        + tuple(RigidBase(joints + base.centre, moved(base.joints)) for base in other.bases),
        one.plane,
    )
    bodies = tuple(
        replace(
            body,
            floors=tuple(len(one.floors) + floor for floor in body.floors),
            soil=body.soil and replace(body.soil, joint=joints + body.soil.joint),
        )
        for body in second.bodies
    )

    def stacked(name: str, counted: str, *shape: int) -> Floats:
        parts = [
            (getattr(each, name), len(getattr(each.model, counted))) for each in (first, second)
        ]
        return np.concatenate(
            [np.zeros((count, *shape)) if part is None else part for part, count in parts]
        )

    spans = [
        (each.span_loads, shift) for each, shift in ((first, 0), (second, bars)) if each.span_loads
    ]
    return Structure(
        model,
        first.bodies + bodies,
        {
            **first.hinges,
            **{(bars + bar, plane): each for (bar, plane), each in second.hinges.items()},
        },
        {**first.struts, **{bars + bar: law for bar, law in second.struts.items()}},
        joint_loads=stacked("joint_loads", "joints", 6),
        span_loads=SpanLoads(
            np.concatenate([loads.bar + shift for loads, shift in spans]),
            np.concatenate([loads.distance for loads, _ in spans]),
            np.concatenate([loads.force for loads, _ in spans]),
        )
        if spans
        else None,
        compression=stacked("compression", "bars"),
        tilt=stacked("tilt", "bars", 2),
    )
