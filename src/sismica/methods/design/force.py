"""Design by forces: modal analysis under a code's reduced spectrum, with P-Δ."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.design import DesignSettings
from sismica.building.geometry import AXES
from sismica.codes.edition import Behaviour, DriftRule, SeismicCode
from sismica.errors import AnalysisError, at
from sismica.language import msg
from sismica.methods.design.demands import ByCode, ByCodeService
from sismica.methods.design.displacement import response
from sismica.methods.design.frame import Forces, Plane, Ratios, Sized
from sismica.methods.design.results import STATES, FrameDesign
from sismica.trace import Calculation, Step, Term, greatest
from sismica.units import FORCE, RATIO

_LONGEST = 5.0  # s, where tabulated spectra end


def _drift_check(rule: DriftRule, drift: Term | None) -> Iterator[Step]:
    """Under symbols of its own limit state. With no `drift`, it has an analysis of its own."""
    letter, state = ("s", "service") if rule.state == "service" else ("c", "collapse")
    factor, limit = (
        Step(
            symbol,
            each.formula or each.value,
            RATIO,
            at(STATES[state], each.label or msg("Drift")),
            each.source,
        )
        for symbol, each in (
            (f"F_{letter}", rule.amplification),
            (rf"\gamma_{{{letter},max}}", rule.limit),
        )
    )
    if drift is not None:
        yield Step(
            rf"\gamma_{letter}", factor * drift, RATIO, at(STATES[state], msg("Largest drift"))
        )
    yield limit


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
    first, axis = code.ordinates(periods[0], behaviour), AXES[sized.axis].upper()
    least = code.with_lean(code.minimum_shear(first, behaviour), behaviour)
    weight = Step("W", float(sized.weights.sum()), FORCE, msg("Weight of one frame"))
    modal = Step("V_0", float(reduced.shears[0]), FORCE, msg("Base shear of the combined modes"))
    raised = Step(
        "f", greatest(least * weight / modal, 1), RATIO, msg("Factor for the least shear")
    )
    scale, steps = raised.value, [first.design, Step("V", raised * modal, FORCE, msg("Base shear"))]
    strengths = Forces(*(scale * part for part in reduced.parts))
    base, rules = (
        strengths if code.minimum_scales_displacements else reduced,
        code.drift_rules(first, behaviour),
    )
    states, warnings = [], list(code.warnings(sized.layout.building.height, behaviour))
    drift: Term = Step(
        r"\gamma_0", float(reduced.drifts.max()), RATIO, msg("Largest drift of the combined modes")
    )
    drift = raised * drift if code.minimum_scales_displacements else drift
    for rule in rules:
        steps += _drift_check(rule, drift if rule.state != "service" or serving is plane else None)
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
    working = Calculation(
        msg("{code} in {axis}, at the first period", code=code.title, axis=axis),
        tuple(steps),
        "building",
    )
    own = (
        ByCodeService(code, behaviour).workings(states[0].period, 1.0)
        if serving is not plane and states[0].state == "service"
        else ()
    )
    return FrameDesign(
        AXES[sized.axis],
        tuple(states),
        None,
        (),
        tuple(warnings),
        (working, *own),
        sized,
        strengths,
    )
