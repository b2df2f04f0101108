"""The linear analysis of a building under its site's code: forces, drifts and regularity."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.building.geometry import AXES, Axis
from sismica.building.model import Building
from sismica.building.settings import Edition, SystemType
from sismica.building.unknowns import has_concrete_walls
from sismica.building.weights import FloorWeight
from sismica.codes.edition import SEISMIC_LOAD_FACTOR, Behaviour, SeismicCode
from sismica.codes.editions import code_at
from sismica.codes.regularity import Regularity, eleven_conditions, thirteen_conditions
from sismica.codes.weak_storey import is_weak
from sismica.language import Message, msg, some
from sismica.modelling.behaviour import (
    behaviour_assumptions,
    behaviour_of,
    code_warnings,
    irregularity_factor,
    with_irregularity,
)
from sismica.modelling.capacity import StoreyCapacity, storey_capacities
from sismica.modelling.demand import Demand, seismic_demand, static_shears, with_shears
from sismica.modelling.doubts import (
    Doubt,
    code_doubts,
    confinement_doubts,
    damage_doubts,
    wall_rule_doubt,
    wall_steel_doubts,
)
from sismica.modelling.drifts import DriftCheck, drift_checks, worst_drift
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.modelling.foundation import Interaction, interactions
from sismica.modelling.measures import READINGS, measure, storey_response
from sismica.modelling.member_forces import MemberForces, member_forces
from sismica.modelling.scope import not_checked
from sismica.trace import INTERNAL, Assumption, Calculation, assumptions_behind
from sismica.units import TIME, Quantity
from sismica.unused import ListsUnused

if TYPE_CHECKING:  # it loads Numba, which a linear analysis can do without
    from sismica.modelling.nonlinear_analysis import Nonlinear

SHORT_OF_STRENGTH = msg(
    "In {axis} the factored shear exceeds the shear capacity of storey {names}."
)
_SHORTER_PERIOD = 0.95  # of the model's; the drifts then fall by a tenth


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
    lean_factor: float = 1.0  # on the seismic forces

    @property
    def worst_drift(self) -> DriftCheck:
        return max(self.drift_checks, key=lambda check: max(check.drifts) / check.limit)

    @property
    def strength_ratios(self) -> tuple[float | None, ...]:
        """Each storey's shear capacity over its factored shear; None if that is unknown."""
        return tuple(
            None if capacity.total is None else capacity.total / (SEISMIC_LOAD_FACTOR * shear)
            for capacity, shear in zip(self.capacities, self.storey_shears, strict=True)
        )

    @property
    def short_storeys(self) -> tuple[int, ...]:
        """The storeys whose shear capacity is under their factored shear, the worst first."""
        known = ((r, i) for i, r in enumerate(self.strength_ratios) if r is not None)
        return tuple(index for ratio, index in sorted(known) if ratio < 1)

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
    doubts: tuple[Doubt, ...] = ()
    not_checked: tuple[Message, ...] = ()
    # The same analysis under the cautious rules, if they change anything in it.
    cautious: "Analysis | None" = field(default=None, metadata=INTERNAL)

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
    found = _analyse(model, code)
    cautious = None
    if _is_relaxed(found):
        cautious = _analyse(model.of(building.with_cautious_rules()), code)
    found = replace(found, cautious=cautious, not_checked=not_checked(building))
    return replace(found, doubts=tuple(dict.fromkeys(_doubts(found))))


def _is_relaxed(analysis: Analysis) -> bool:
    """Say whether a rule known from one unofficial source may have eased a check."""
    if analysis.building.modelling.cautious_rules:
        return False
    regularity, code = analysis.regularity_2004 or analysis.regularity, analysis.rules
    cut = code.cautious_irregularity(regularity, False) < code.irregularity(regularity, False)
    return cut or has_concrete_walls(analysis.building)


def _doubts(analysis: Analysis) -> Iterator[Doubt]:
    building, storeys = analysis.building, [floor.storey for floor in analysis.floors]
    behaviours = [each.behaviour for each in analysis.directions]
    if not any(each.short_storeys for each in analysis.directions):
        yield from code_doubts(analysis.rules, behaviours, "storey-strength")
    if all(each.worst_drift.passes for each in analysis.directions):
        yield from _drift_doubts(analysis, storeys)
        yield from code_doubts(analysis.rules, behaviours, "drift")
        if any(each.type.startswith("confined") for each in behaviours) or not all(
            each.is_masonry for each in behaviours
        ):
            yield from confinement_doubts(building, "drift")
        yield from damage_doubts(building, "drift")
    yield from confinement_doubts(building, "storey-strength")
    yield from wall_steel_doubts(building, "storey-strength")
    others = analysis.cautious.directions if analysis.cautious else ()
    for own, other in zip(analysis.directions, others, strict=False):
        if short := [storeys[i] for i in sorted({*other.short_storeys} - {*own.short_storeys})]:
            yield wall_rule_doubt("storey-strength", _short_of_strength(own.direction, short))


def _drift_doubts(analysis: Analysis, storeys: Sequence[str]) -> Iterator[Doubt]:
    """Yield each other way of calculating under which drifts that pass would fail."""
    for other in _over_the_limit(analysis.cautious):
        own = analysis.directions[AXES.index(other.direction)].drift_checks[0]
        text = msg(
            "In {axis} the drift passes ({own}) only by rules of 2023 that are known from one "
            "unofficial program. By the cautious rules it is over the limit ({drift}).",
            axis=other.direction.upper(),
            own=worst_drift(own, storeys),
            drift=worst_drift(other.worst_drift, storeys),
        )
        yield Doubt("drift", "unconfirmed-rule", text)
    for other in _over_the_limit(_with_own_periods(analysis)):
        text = msg(
            "In {axis} the drift passes only with the supplied period. With the model's own it is "
            "over the limit: {drift}.",
            axis=other.direction.upper(),
            drift=worst_drift(other.worst_drift, storeys),
        )
        yield Doubt("drift", "assumption", text)
    code, regularity = analysis.rules, analysis.regularity_2004 or analysis.regularity
    if None in analysis.x.strength_ratios and len(storeys) > 1:
        cut = code.irregularity(regularity, True) / code.irregularity(regularity, False)
        checks = (d.drift_checks[0] for d in analysis.directions)
        if any(max(check.drifts) > cut * check.limit for check in checks):
            text = msg(
                "The bars of the columns are unknown, so the ground storey may be weak. The drift "
                "would then be over its limit."
            )
            yield Doubt("drift", "assumption", text)


def _over_the_limit(analysis: Analysis | None) -> list[DirectionAnalysis]:
    return [d for d in analysis.directions if not d.worst_drift.passes] if analysis else []


def _with_own_periods(analysis: Analysis) -> Analysis | None:
    building = analysis.building
    if not any(each.period for each in building.supplied.directions):
        return None
    x, y = (replace(each, period=None) for each in building.supplied.directions)
    own = replace(building, supplied=replace(building.supplied, directions=(x, y)))
    return _analyse(analysis.model.of(own), analysis.rules)


def _short_of_strength(direction: Axis, storeys: Sequence[str]) -> Message:
    return replace(
        SHORT_OF_STRENGTH, values=(("axis", direction.upper()), ("names", some(storeys)))
    )


def _analyse(model: ElasticModel, code: SeismicCode) -> Analysis:
    building = model.building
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
    regularity = eleven or thirteen
    factor = irregularity_factor(building, code, regularity, any(map(is_weak, totals, shears)))
    for axis, behaviour in enumerate(behaviours):
        behaviours[axis] = with_irregularity(behaviour, code, regularity, factor)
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
            lean_factor=code.lean_factor(behaviours[axis]).value,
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
        *behaviour_assumptions(building, code, behaviours),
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
    yield from code_warnings(building, code, [each.behaviour for each in directions])
    for axis, direction in enumerate(directions):
        name = direction.direction.upper()
        allowed = code.allows_static(building.height, direction.behaviour)
        if building.modelling.method == "static" and not allowed:
            yield msg(
                "The code does not allow the static method for this height, group or "
                'irregularity. Use method = "modal".'
            )
        own = float(model.modes.periods[model.modes.dominant(axis)])
        supplied = building.supplied.directions[axis].period or own
        periods = {"supplied": Quantity(supplied, TIME), "own": Quantity(own, TIME)}
        if not 0.8 < supplied / own < 1.25:
            yield msg(
                "In {axis} the supplied period, {supplied}, is far from this model's, {own}. The "
                "forces and drifts follow the supplied one.",
                axis=name,
                **periods,
            )
        if supplied < _SHORTER_PERIOD * own:
            yield msg(
                "In {axis} the supplied period, {supplied}, is shorter than this model's, {own}, "
                "which lowers the drifts. If it was measured on site, it is that of the uncracked "
                "building, and should be left out.",
                axis=name,
                **periods,
            )
        if short := sorted(direction.short_storeys):
            yield _short_of_strength(direction.direction, [building.storeys[i].name for i in short])
