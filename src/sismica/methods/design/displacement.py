"""Design by displacements at three limit states (Barradas Hernández 2013, chapter 4)."""

from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.design import DesignSettings
from sismica.building.geometry import AXES
from sismica.errors import InputError
from sismica.language import msg
from sismica.methods.design.demands import MOST_DUCTILITY, Demand
from sismica.methods.design.frame import Damage, Forces, Plane, Ratios, Sized
from sismica.methods.design.results import (
    Behaviour,
    FrameDesign,
    LimitState,
    ModeDesign,
    StateResponse,
)
from sismica.trace import PI, Assumption, Calculation, Step
from sismica.units import ACCELERATION, LENGTH, RATIO, SIZE, TIME

SERVICE, CRACKED = Ratios(0.7), Ratios(0.5)
YIELD_DRIFT = Assumption(
    "inferred",
    msg(
        "The yield drift is 0.30 εy L/h unless given, which is the beams' bending alone. "
        "Priestley's coefficient is 0.5."
    ),
    "design.yield_coefficient, yield_drift",
)
HINGES = Assumption(
    "choice",
    msg(
        "A hinge is an end segment, half as long as it is deep and with 2 % of the stiffness "
        "unless given. The first mode's ductility is solved directly, and there is no P-Δ."
    ),
    "design.hinge_length, hinge_stiffness",
)
_SOURCE = "Barradas Hernández 2013, ({})"


@dataclass(frozen=True, slots=True, eq=False)
class Demands:
    service: Demand
    incipient: Demand | None
    collapse: Demand


def response(
    state: LimitState, demand: Demand, plane: Plane, ratios: Ratios, limit: float, forces: Forces
) -> StateResponse:
    return StateResponse(
        state,
        demand.name,
        float(plane.periods[0]),
        limit,
        forces.drifts,
        forces.displacements,
        float(forces.shears[0]),
        forces,
        ratios,
    )


def _elastic(
    state: LimitState, demand: Demand, plane: Plane, ratios: Ratios, limit: float, modes: int
) -> StateResponse:
    return response(
        state,
        demand,
        plane,
        ratios,
        limit,
        plane.peak(demand.elastic(plane.periods[: plane.count(modes)])),
    )


def _yield_drift(sized: Sized, storey: int, settings: DesignSettings) -> Step:
    label, steel = msg("Yield drift"), sized.layout.steel
    if settings.yield_drift:
        return Step(r"\gamma_y", settings.yield_drift, RATIO, label, msg("Given in the file"))
    strain = Step(r"\varepsilon_y", steel.strength / steel.modulus, RATIO, msg("Yield strain"))
    span = Step("L", float(sized.layout.bays(sized.axis).min()), LENGTH, msg("Shortest span"))
    depth = Step(
        "h_b",
        sized.sizes.depths[sized.axis][storey],
        SIZE,
        msg("Depth of the beams over the storey that drifts most"),
    )
    return Step(
        r"\gamma_y", settings.yield_coefficient * strain * span / depth, RATIO, label, YIELD_DRIFT
    )


def by_displacements(
    sized: Sized, demands: Demands, settings: DesignSettings
) -> FrameDesign | Floats:
    """While it is being sized, a frame that fails early gives only each storey's excess."""
    count, cracked = len(sized.weights), Plane(sized, CRACKED)
    if max(settings.hinged_storeys or (0,)) > count:
        raise InputError(msg("storeys: the building has only {count}.", count=count))
    shape = cracked.first_drifts / cracked.first_drifts.max()
    if settings.sizing and cracked.periods[0] > settings.longest_period:
        return np.asarray(shape * (cracked.periods[0] / settings.longest_period) ** 2)
    states = [
        _elastic(
            "service",
            demands.service,
            Plane(sized, SERVICE),
            SERVICE,
            settings.service_drift,
            settings.modes,
        )
    ]
    drift = _yield_drift(sized, int(shape.argmax()), settings)
    if demands.incipient:
        states.append(
            _elastic("incipient", demands.incipient, cracked, CRACKED, drift.value, settings.modes)
        )
    if (
        settings.sizing
        and (excess := np.max([each.drifts / each.limit for each in states], axis=0)).max() > 1
    ):
        return np.asarray(excess)

    limits = np.array([_yield_drift(sized, storey, settings).value for storey in range(count)])
    stages = _Stages(cracked, drift, limits, demands, settings)
    fixed = settings.hinged_storeys is not None
    hinged = (
        {number - 1 for number in settings.hinged_storeys or ()} if fixed else set(range(count))
    )
    kept: set[int] = set()  # hinged by their combined drift, for good, so that the loop ends
    while True:
        damaged = Plane(
            sized, CRACKED, Damage(hinged, settings.hinge_stiffness, settings.hinge_length)
        )
        if (ductility := stages.ductility(damaged)) > MOST_DUCTILITY:
            return np.asarray(1.1 * shape)
        scaled = ductility * stages.displacement.value * damaged.first_drifts
        if not fixed and (
            idle := {
                each for each in hinged - kept if ductility <= 1 or scaled[each] < limits[each]
            }
        ):
            hinged -= idle
            continue
        behaviour, maximum = stages.solved(damaged, hinged, ductility)
        if (
            fixed
            or ductility <= 1
            or not (more := set(np.flatnonzero(maximum.drifts > limits).tolist()) - hinged)
        ):
            break
        hinged, kept = hinged | more, kept | more

    axis, warnings, at_yield = AXES[sized.axis].upper(), [], behaviour.forces
    if ductility <= 1:
        warnings.append(
            msg(
                "In {axis} the frame stays elastic under the collapse demand, and is reinforced "
                "for that.",
                axis=axis,
            )
        )
    elif (early := stages.displacement.value * cracked.first_drifts / limits).max() > 1.01:
        name = sized.layout.building.storeys[int(early.argmax())].name
        warnings.append(
            msg(
                "In {axis}, storey {storey} yields before the one that drifts most.",
                axis=axis,
                storey=name,
            )
        )
    yields = np.isin(np.arange(count), list(hinged))[:, None, None]
    beams, columns = (
        np.where(yields, at_yield.beams, maximum.beams),
        np.maximum(at_yield.columns, maximum.columns),
    )
    columns[0, :, 0] = at_yield.columns[0, :, 0]
    serving = states[0].forces
    if (serving.beams > 1.05 * beams).any():
        warnings.append(
            msg(
                "In {axis} the service demand bends some beams more than yield does. They are "
                "reinforced for it, so that they stay elastic.",
                axis=axis,
            )
        )
    strengths = replace(
        at_yield,
        beams=np.maximum(beams, serving.beams),
        columns=np.maximum(columns, serving.columns),
        axial=np.maximum(at_yield.axial, serving.axial),
        column_shears=np.maximum(maximum.column_shears, serving.column_shears),
    )
    states.append(
        response("collapse", demands.collapse, cracked, CRACKED, settings.collapse_drift, maximum)
    )
    return FrameDesign(
        AXES[sized.axis],
        tuple(states),
        behaviour,
        (),
        tuple(warnings),
        (
            *demands.service.workings(states[0].period, 1.0),
            behaviour.working,
            *demands.collapse.workings(states[-1].period, max(ductility, 1.0)),
        ),
        sized,
        strengths,
    )


class _Stages:
    """The elastic stage up to yield, and the complementary one on the damaged frame."""

    def __init__(
        self,
        cracked: Plane,
        drift: Step,
        limits: Floats,
        demands: Demands,
        settings: DesignSettings,
    ) -> None:
        self.cracked, self.drift, self.limits, self.demands = cracked, drift, limits, demands
        self.periods = cracked.periods[: cracked.count(settings.modes)]
        self.period = Step("T_E", float(self.periods[0]), TIME, msg("Period at incipient yield"))
        reach = Step(
            "d_E",
            1 / float(cracked.first_drifts.max()),
            LENGTH,
            msg("First mode's spectral displacement for a unit of its largest drift"),
        )
        labels = msg("Spectral displacement at yield"), msg("Yield strength per unit mass")
        if demands.incipient:
            self.strength = Step(
                "R_y",
                float(demands.incipient.elastic(self.periods[:1])[0]),
                ACCELERATION,
                labels[1],
                demands.incipient.name,
            )
            self.displacement = Step(
                "S_{dy}", self.strength * (self.period / (2 * PI)) ** 2, LENGTH, labels[0]
            )
        else:
            self.displacement = Step(
                "S_{dy}", drift * reach, LENGTH, labels[0], _SOURCE.format("4.30")
            )
            self.strength = Step(
                "R_y",
                (2 * PI / self.period) ** 2 * self.displacement,
                ACCELERATION,
                labels[1],
                _SOURCE.format("4.31"),
            )

    def _hardenings(self, damaged: Plane) -> Floats:
        return np.asarray((self.periods / damaged.periods[: len(self.periods)]) ** 2)

    def ductility(self, damaged: Plane) -> float:
        return self.demands.collapse.ductility(
            self.period.value, self.strength.value, float(self._hardenings(damaged)[0])
        )

    def solved(self, damaged: Plane, hinged: set[int], first: float) -> tuple[Behaviour, Forces]:
        collapse, incipient, hardenings = (
            self.demands.collapse,
            self.demands.incipient,
            self._hardenings(damaged),
        )
        higher = self.periods[1:].tolist()
        if incipient:
            strengths = incipient.elastic(self.periods)
        elif first <= 1:
            strengths = collapse.elastic(self.periods)
        else:
            strengths = np.array(
                [
                    self.strength.value,
                    *(collapse.strength(period, first, float(hardenings[0])) for period in higher),
                ]
            )
        ductilities = np.full(len(self.periods), first)
        for index, period in enumerate(higher if first > 1 else (), 1):
            ductilities[index] = collapse.higher_ductility(
                period, float(strengths[index]), float(hardenings[index]), first
            )
        added = strengths * hardenings * np.maximum(ductilities - 1, 0)
        elastic = self.cracked.respond(strengths)
        whole = elastic + damaged.respond(added)
        at_yield, maximum = elastic.combined(self.periods), whole.combined(self.periods)

        longer = Step(
            "T_D", float(damaged.periods[0]), TIME, msg("Period of the damaged frame"), HINGES
        )
        alpha = Step(
            r"\alpha_1",
            (self.period / longer) ** 2,
            RATIO,
            msg("Slope after yield, over the first"),
            _SOURCE.format("4.32"),
        )
        mu = Step(
            r"\mu_1", first, RATIO, msg("Ductility at which the demand asks for the yield strength")
        )
        reach = Step(
            "d_D",
            1 / float(damaged.first_drifts.max()),
            LENGTH,
            msg("Spectral displacement for a unit of drift, in the damaged frame"),
        )
        target = Step(
            r"\gamma_1",
            mu * self.displacement / reach,
            RATIO,
            msg("First mode's drift at collapse prevention"),
            _SOURCE.format("4.33"),
        )
        results = [self.strength, alpha, target]
        if first > 1:
            results.append(
                Step(
                    "R_u",
                    self.strength * (1 + alpha * (mu - 1)),
                    ACCELERATION,
                    msg("Strength at that drift"),
                    _SOURCE.format("4.34"),
                )
            )
        columns = (
            self.periods,
            damaged.periods,
            self.cracked.participations,
            damaged.participations,
            hardenings,
            strengths,
            ductilities,
            added,
            np.abs(elastic.shears[:, 0]) / at_yield.shears[0],
            np.abs(whole.shears[:, 0]) / maximum.shears[0],
            self.cracked.effective_weights,
            damaged.effective_weights,
            np.abs(elastic.shears[:, 0]),
            np.abs(whole.shears[:, 0]),
        )
        ductility = float(maximum.displacements[-1] / at_yield.displacements[-1])
        return Behaviour(
            yield_drift=self.drift.value,
            yield_sd=self.displacement.value,
            target_drift=target.value,
            modes=tuple(ModeDesign(*map(float, row)) for row in zip(*columns, strict=False)),
            hinged_storeys=tuple(sorted(each + 1 for each in hinged)) if first > 1 else (),
            yield_drifts=at_yield.drifts,
            yield_displacement=float(at_yield.displacements[-1]),
            yield_shear=float(at_yield.shears[0]),
            ductility=ductility,
            hardening=float(maximum.shears[0] / at_yield.shears[0] - 1) / (ductility - 1)
            if ductility > 1 + 1e-9
            else None,
            working=Calculation(
                msg("Behaviour curve in {axis}", axis=AXES[self.cracked.sized.axis].upper()),
                tuple(results),
                "building",
            ),
            forces=at_yield,
            limits=self.limits,
        ), maximum
