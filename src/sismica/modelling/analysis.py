"""The linear analysis of a building under its site's code: forces, drifts and regularity."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.building.geometry import AXES, Axis
from sismica.building.model import Building
from sismica.building.settings import Edition, SystemType
from sismica.building.weights import FloorWeight
from sismica.codes.edition import SEISMIC_LOAD_FACTOR, Behaviour, SeismicCode
from sismica.codes.editions import code_at
from sismica.codes.regularity import Regularity, eleven_conditions, thirteen_conditions
from sismica.codes.weak_storey import is_weak
from sismica.language import Message, msg, some
from sismica.modelling.behaviour import behaviour_assumptions, behaviour_of
from sismica.modelling.capacity import StoreyCapacity, storey_capacities
from sismica.modelling.demand import Demand, seismic_demand, static_shears, with_shears
from sismica.modelling.drifts import DriftCheck, drift_checks
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.modelling.foundation import Interaction, interactions
from sismica.modelling.measures import READINGS, measure, storey_response
from sismica.modelling.member_forces import MemberForces, member_forces
from sismica.trace import INTERNAL, Assumption, Calculation, assumptions_behind
from sismica.units import TIME, Quantity
from sismica.unused import ListsUnused

if TYPE_CHECKING:  # it loads Numba, which a linear analysis can do without
    from sismica.modelling.nonlinear_analysis import Nonlinear


@dataclass(frozen=True, slots=True)
class Mode:
    period: float
    mass_x: float  # effective mass, over the whole
    mass_y: float
    mass_rotation: float


@dataclass(frozen=True, slots=True, eq=False)
class DirectionAnalysis:
    direction: Axis
    system: SystemType
    q: float
    period: float
    irregularity: float
    base_shear: float
    storey_shears: tuple[float, ...]
    static_shears: tuple[float, ...]
    displacements: tuple[float, ...]  # of the centres of mass, under the design forces
    stiffnesses: tuple[float, ...]
    capacities: tuple[StoreyCapacity, ...]
    drift_checks: tuple[DriftCheck, ...]
    behaviour: Behaviour = field(metadata=INTERNAL)
    demand: Demand = field(metadata=INTERNAL)
    supplied_ratios: Floats = field(metadata=INTERNAL)  # supplied shears over our own

    @property
    def calculations(self) -> tuple[Calculation, ...]:
        demand, axis = self.demand, self.direction.upper()
        return (
            Calculation(
                msg("Design ordinate and least base shear in {axis}", axis=axis),
                (demand.at.design, demand.scale),
                "building",
            ),
            Calculation(
                msg("Static method in {axis}", axis=axis), (demand.static.base_shear,), "building"
            ),
        )


@dataclass(frozen=True, slots=True, eq=False)
class Analysis(ListsUnused):
    name: str
    code: Edition
    method: Literal["modal", "static"]
    weight: float
    floors: tuple[FloorWeight, ...]
    modes: tuple[Mode, ...]
    x: DirectionAnalysis
    y: DirectionAnalysis
    regularity: Regularity  # by the thirteen conditions of 2020, whatever the edition
    regularity_2004: Regularity | None  # for the editions that use the eleven
    members: tuple[MemberForces, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    model: ElasticModel = field(metadata=INTERNAL)
    rules: SeismicCode = field(metadata=INTERNAL)
    nonlinear: "Nonlinear | None" = None  # only on request
    interaction: tuple[Interaction, ...] = ()  # in X and in Y, if it has a foundation

    @property
    def directions(self) -> tuple[DirectionAnalysis, DirectionAnalysis]:
        return self.x, self.y

    @property
    def building(self) -> Building:
        return self.model.building


def analyse(building: Building) -> Analysis:
    """Static, modal and response-spectrum analysis under the code that the site names."""
    code = code_at(building.site)
    model = elastic_model(building)
    behaviours = [behaviour_of(building, code, axis) for axis in (0, 1)]
    capacities = [storey_capacities(model, axis) for axis in (0, 1)]
    totals = [[capacity.total for capacity in each] for each in capacities]

    # Regularity is judged on the forces of a regular building, and then corrects them.
    demands = [seismic_demand(model, code, behaviours[axis], axis) for axis in (0, 1)]
    shears = [_design_shears(building, demands[axis], axis) for axis in (0, 1)]
    responses = [storey_response(model, axis, demands[axis].eccentricities) for axis in (0, 1)]
    measures = measure(building, [f.weight for f in model.frame.weights], responses, totals, shears)
    thirteen = thirteen_conditions(
        measures, max(b.q for b in behaviours), building.declared.thirteen
    )
    eleven = (
        eleven_conditions(measures, building.declared.eleven)
        if code.conditions == "eleven"
        else None
    )
    factor = code.irregularity(eleven or thirteen, any(map(is_weak, totals, shears)))
    for axis, behaviour in enumerate(behaviours):
        behaviours[axis] = replace(behaviour, irregularity=behaviour.typed.irregularity or factor)
        if behaviours[axis].irregularity != 1:
            demands[axis] = seismic_demand(model, code, behaviours[axis], axis)

    ratios = [
        _design_shears(building, d, axis) / d.peak.shears[:, axis] for axis, d in enumerate(demands)
    ]
    demands = [with_shears(demand, axis, ratios[axis]) for axis, demand in enumerate(demands)]
    x, y = (
        DirectionAnalysis(
            direction=AXES[axis],
            system=behaviours[axis].type,
            q=behaviours[axis].q,
            period=demand.at.period.value,
            irregularity=behaviours[axis].irregularity,
            base_shear=_design_shears(building, demand, axis)[0],
            storey_shears=_design_shears(building, demand, axis),
            static_shears=tuple(static_shears(demand).tolist()),
            displacements=tuple(demand.peak.displacements[:, axis, 0].tolist()),
            stiffnesses=tuple(responses[axis].stiffnesses.tolist()),
            capacities=capacities[axis],
            drift_checks=drift_checks(building, code, behaviours, demands, axis),
            behaviour=behaviours[axis],
            demand=demand,
            supplied_ratios=ratios[axis],
        )
        for axis, demand in enumerate(demands)
    )
    modes = zip(model.modes.periods.tolist(), model.modes.mass_ratios.tolist(), strict=True)
    workings = [c for d in (x, y) for c in d.calculations]
    workings += [check.working for d in (x, y) for check in d.drift_checks]
    workings += [m.working for each in capacities for storey in each for m in storey.members]
    on_soil = interactions(model) if building.foundation else ()
    workings += [each.working for each in on_soil]
    assumptions = (
        *building.assumptions,
        *model.assumptions,
        *behaviour_assumptions(building),
        *code.assumed(),
        *assumptions_behind(workings),
        READINGS,
    )
    return Analysis(
        name=building.name,
        code=code.name,
        method=building.modelling.method,
        weight=sum(floor.weight for floor in model.frame.weights),
        floors=model.frame.weights,
        modes=tuple(Mode(period, *masses) for period, masses in modes),
        x=x,
        y=y,
        regularity=thirteen,
        regularity_2004=eleven,
        members=tuple(member_forces(model, [demand.peak.bars for demand in demands])),
        warnings=tuple(
            dict.fromkeys(
                (*_warnings(model, code, (x, y)), *(w for each in on_soil for w in each.warnings))
            )
        ),
        assumptions=tuple(dict.fromkeys(assumptions)),
        model=model,
        rules=code,
        interaction=on_soil,
    )


def _design_shears(building: Building, demand: Demand, axis: int) -> tuple[float, ...]:
    supplied = building.supplied.directions[axis].storey_shears
    return supplied or tuple(demand.peak.shears[:, axis].tolist())


def _warnings(
    model: ElasticModel, code: SeismicCode, directions: Sequence[DirectionAnalysis]
) -> Iterator[Message]:
    building = model.building
    yield from building.warnings
    if building.foundation:
        yield msg(
            "The foundation's springs act in pushovers, histories and pounding. The design forces "
            "and drifts are those of a fixed base."
        )
    if not all(storey.slab.rigid for storey in building.storeys):
        yield msg("A floor is declared flexible, but the model takes every floor as rigid.")
    for axis, direction in enumerate(directions):
        behaviour, name = direction.behaviour, direction.direction.upper()
        yield from code.warnings(building.height, behaviour)
        allowed = code.allows_static(building.height, behaviour.irregularity, building.group)
        if building.modelling.method == "static" and not allowed:
            yield msg(
                "The code does not allow the static method for this height, group or "
                'irregularity. Use method = "modal".'
            )
        yield from code.unused(behaviour.typed)
        own = model.modes.periods[model.modes.dominant(axis)]
        if (
            supplied := building.supplied.directions[axis].period
        ) and not 0.8 < supplied / own < 1.25:
            yield msg(
                "In {axis} the supplied period, {supplied}, is far from this model's, {own}. The "
                "forces and drifts follow the supplied one.",
                axis=name,
                supplied=Quantity(supplied, TIME),
                own=Quantity(own, TIME),
            )
        storeys = zip(building.storeys, direction.capacities, direction.storey_shears, strict=True)
        if short := [
            s.name
            for s, c, shear in storeys
            if c.total is not None and c.total < SEISMIC_LOAD_FACTOR * shear
        ]:
            yield msg(
                "In {axis} the factored shear exceeds the shear capacity of storey {names}.",
                axis=name,
                names=some(short),
            )
