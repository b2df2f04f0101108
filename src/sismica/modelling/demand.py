"""The design earthquake in one direction, by the static or the modal method of a code."""

from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.model import Building
from sismica.codes.edition import Behaviour, Ordinates, SeismicCode
from sismica.engine.modal import Combination, combination_for, combine, correlation
from sismica.language import msg
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.sway import (
    Sway,
    accidental_torques,
    along,
    from_the_top,
    restraining_torques,
    storey_stiffnesses,
    sway_under,
    triangular_shares,
)
from sismica.trace import GRAVITY, PI, Step, greatest, sqrt
from sismica.units import FORCE, MOMENT, RATIO, TIME, Kind

SUPPLIED = msg("Supplied from another model")
FRAME = msg("From the frame model")


@dataclass(frozen=True, slots=True, eq=False)
class StaticForces:
    at: Ordinates
    forces: Floats
    base_shear: Step


@dataclass(frozen=True, slots=True, eq=False)
class Demand:
    """Unsigned peaks, accidental torsion included, without load factors."""

    at: Ordinates  # at the fundamental period
    peak: Sway
    static: StaticForces
    accelerations: Floats  # design ordinate of each mode
    modal_shears: Floats  # base shear of each mode
    combination: Combination
    minimum: Step  # least base shear over the weight
    scale: Step  # on the forces, to reach the least base shear
    eccentricities: Floats  # accidental, over the plan's width


def total_weight(model: ElasticModel) -> Step:
    weight = sum(floor.weight for floor in model.frame.weights)
    return Step("W", weight, FORCE, msg("Weight of the building"))


def eccentricity_ratios(code: SeismicCode, behaviour: Behaviour, storeys: int) -> Floats:
    if (typed := behaviour.typed.accidental_eccentricity) is not None:
        return np.full(storeys, typed)
    return np.array([code.accidental_eccentricity(index, storeys) for index in range(storeys)])


def static_forces(
    model: ElasticModel, code: SeismicCode, behaviour: Behaviour, axis: int
) -> StaticForces:
    weights = np.array([floor.weight for floor in model.frame.weights])
    levels, weight = np.array(model.building.levels), total_weight(model)
    flexibility = model.lateral.floor_flexibility[axis::3, axis::3]
    at = code.ordinates(static_period(model.building, axis, weights, flexibility), behaviour)
    rule = code.static_rule(at)
    shares = sum(
        share.value * weights * levels**power / (weights @ levels**power)
        for power, share in ((1, rule.linear), (2, rule.quadratic))
    )
    coefficient = code.with_lean(rule.coefficient, behaviour)
    shear = coefficient * weight
    if rule.quadratic.value:
        shear *= rule.linear + rule.quadratic
    return StaticForces(
        at,
        coefficient.value * weight.value * np.asarray(shares),
        Step("V_0", shear, FORCE, msg("Static base shear")),
    )


def static_period(building: Building, axis: int, weights: Floats, flexibility: Floats) -> Step:
    """`flexibility` gives the floors' displacements along `axis` from the forces on them."""
    if supplied := building.supplied.directions[axis].period:
        return Step("T", supplied, TIME, msg("Fundamental period"), SUPPLIED)
    forces = 0.1 * weights.sum() * triangular_shares(weights.tolist(), building.levels)
    x = flexibility @ forces
    label = msg("Weights times the square of their sway x, under trial forces F")
    inertia = Step(r"\Sigma W x^2", weights @ x**2, Kind(1, 2), label)
    label = msg("Work of those forces, which add up to 0.1 W and vary as W h")
    work = Step(r"\Sigma F x", forces @ x, MOMENT, label)
    period = 2 * PI * sqrt(inertia / (GRAVITY * work))
    return Step("T", period, TIME, msg("Period by Rayleigh's quotient"), "NTC-2004, (8.2)")


def seismic_demand(
    model: ElasticModel, code: SeismicCode, behaviour: Behaviour, axis: int
) -> Demand:
    """A supplied period stretches every mode, as a uniform change of stiffness would.

    Supplied storey stiffnesses take its place in scaling the drifts.
    """
    building, modes = model.building, model.modes
    own, supplied = modes.periods[modes.dominant(axis)], building.supplied.directions[axis].period
    period = Step(
        "T", supplied or own, TIME, msg("Fundamental period"), SUPPLIED if supplied else FRAME
    )
    stretch = period.value / own
    at = code.ordinates(period, behaviour)

    accelerations = np.array(
        [code.design_acceleration(stretch * t, behaviour) for t in modes.periods]
    )
    per_mode = sway_under(model, modes.floor_loads(axis, accelerations))
    rule = building.modelling.combination
    combination = combination_for(modes.periods) if rule == "auto" else rule
    correlations = correlation(modes.periods, code.spectrum.damping, combination)
    peak = Sway(*(combine(part, correlations) for part in per_mode.parts()))

    shear = Step("V_m", peak.shears[0, axis], FORCE, msg("Modal base shear"), FRAME)
    static = static_forces(model, code, behaviour, axis)
    if building.modelling.method == "static":
        peak = _static_envelope(model, along(axis, static.forces))
        at, shear = static.at, static.base_shear.quoted()
    minimum = code.with_lean(code.minimum_shear(at, behaviour), behaviour)
    shortfall = greatest(1, minimum * total_weight(model) / shear)
    scale = Step("F_V", shortfall, RATIO, msg("Scale on the forces"))
    on_forces = scale.value
    on_movement = stretch**2 * (on_forces if code.minimum_scales_displacements else 1.0)

    ratios = eccentricity_ratios(code, behaviour, len(building.storeys))
    torques = accidental_torques(model, axis, peak.shears[:, axis], ratios)
    twist = sway_under(model, along(2, torques)[None])
    on_drifts = np.full((len(building.storeys), 1, 1), on_movement)
    if stiffnesses := building.supplied.directions[axis].storey_stiffnesses:
        on_drifts[:, 0, 0] *= storey_stiffnesses(model, axis) / stiffnesses / stretch**2
    factors = (on_forces, on_movement, on_drifts, on_forces)
    parts = zip(factors, peak.parts(), twist.parts(), strict=True)
    return Demand(
        at=at,
        peak=Sway(*(factor * (part + np.abs(extra[0])) for factor, part, extra in parts)),
        static=static,
        accelerations=accelerations,
        modal_shears=per_mode.shears[:, 0, axis],
        combination=combination,
        minimum=minimum,
        scale=scale,
        eccentricities=ratios,
    )


def _static_envelope(model: ElasticModel, loads: Floats) -> Sway:
    """The worse of the static eccentricity es and 1.5 es, after Goel and Chopra (1993)."""
    half_again = loads - 0.5 * along(2, restraining_torques(model, loads))
    both = sway_under(model, np.stack([loads, half_again]))
    return Sway(*(np.abs(part).max(axis=0) for part in both.parts()))


def with_shears(demand: Demand, axis: int, ratios: Floats) -> Demand:
    """With each storey's shear along `axis`, and its drift, multiplied by a ratio."""
    shears, drifts = demand.peak.shears.copy(), demand.peak.drifts * ratios[:, None, None]
    shears[:, axis] *= ratios
    return replace(demand, peak=replace(demand.peak, shears=shears, drifts=drifts))


def static_shears(demand: Demand) -> Floats:
    return from_the_top(demand.static.forces)
