"""Design by forces: modal analysis under a code's reduced spectrum, with P-Δ."""

from dataclasses import replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.design import DesignSettings
from sismica.building.geometry import AXES
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.errors import AnalysisError
from sismica.language import msg
from sismica.methods.design.demands import ByCode, ByCodeService
from sismica.methods.design.displacement import response
from sismica.methods.design.frame import Forces, Plane, Ratios, Sized
from sismica.methods.design.results import FrameDesign
from sismica.trace import Calculation

_LONGEST = 5.0  # s, where tabulated spectra end


def by_forces(
    sized: Sized,
    code: SeismicCode,
    behaviour: Behaviour,
    ratios: tuple[Ratios, Ratios],
    settings: DesignSettings,
) -> FrameDesign | Floats:
    """`ratios` are for collapse and for service. A frame far too soft gives only an excess."""
    try:
        plane = Plane(sized, ratios[0], p_delta=True)
        serving = plane if ratios[1] is ratios[0] else Plane(sized, ratios[1], p_delta=True)
    except AnalysisError:
        if not settings.sizing:
            raise
        return np.full(len(sized.weights), 2.0)
    if settings.sizing and plane.periods[0] > _LONGEST:
        return np.asarray(2 * plane.first_drifts / plane.first_drifts.max())
    periods = plane.periods[: plane.count(settings.modes)].tolist()
    reduced = plane.peak(
        np.array([code.design_acceleration(period, behaviour) for period in periods])
    )
    at, axis = code.ordinates(periods[0], behaviour), AXES[sized.axis].upper()
    least = code.minimum_shear(at, behaviour)
    scale = max(least.value * float(sized.weights.sum() / reduced.shears[0]), 1.0)
    strengths = Forces(*(scale * part for part in reduced.parts))
    base, rules = (
        strengths if code.minimum_scales_displacements else reduced,
        code.drift_rules(at, behaviour),
    )
    states, warnings = [], list(code.warnings(sized.layout.building.height, behaviour))
    for rule in rules:
        if rule.state != "service":
            factor = rule.amplification.value
            forces = replace(
                strengths, drifts=factor * base.drifts, displacements=factor * base.displacements
            )
            states.append(
                response(
                    "collapse", ByCode(code, behaviour), plane, ratios[0], rule.limit.value, forces
                )
            )
            continue
        demand = ByCodeService(code, behaviour)
        if serving is plane:
            forces = Forces(*(rule.amplification.value * part for part in base.parts))
        else:
            forces = serving.peak(demand.elastic(serving.periods[: serving.count(settings.modes)]))
        states.insert(0, response("service", demand, serving, ratios[1], rule.limit.value, forces))
        if rule.amplification.value > scale:
            warnings.append(
                msg(
                    "In {axis} the reduced spectrum is under that of service, so the frame may "
                    "yield in a frequent earthquake. A lower Q avoids it.",
                    axis=axis,
                )
            )
    steps = (
        at.design,
        least,
        *(step for rule in rules for step in (rule.amplification, rule.limit)),
    )
    working = Calculation(
        msg("{code} in {axis}, at the first period", code=code.title, axis=axis), steps, "building"
    )
    return FrameDesign(
        AXES[sized.axis], tuple(states), None, (), tuple(warnings), (working,), sized, strengths
    )
