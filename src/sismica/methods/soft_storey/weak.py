"""Whether the ground storey is weak in one direction, and what the code then asks of it."""

from dataclasses import dataclass, replace
from typing import Literal

from sismica.codes.weak_storey import WEAK_DRIFT_LIMIT, WeakStoreyTest, weak_storey_test
from sismica.methods.soft_storey.rules import Rules
from sismica.modelling.analysis import Analysis, drift_checks
from sismica.modelling.demand import seismic_demand, with_shears


@dataclass(frozen=True, slots=True)
class Requirements:
    """The ground storey takes Q' = 1; the others, Q' with no irregularity factor."""

    storey_shears: tuple[float, ...]
    strong_enough: bool
    drift: float
    drift_limit: float
    stiff_enough: bool


@dataclass(frozen=True, slots=True)
class WeakStorey:
    outcome: Literal["weak", "not-weak", "not-applicable", "data-needed"]
    rule: Literal["literal", "lenient"]
    test: WeakStoreyTest | None = None
    requirements: Requirements | None = None


def weak_storey(analysis: Analysis, rules: Rules, axis: int) -> WeakStorey:
    direction, rule = analysis.directions[axis], rules.weak_storey_rule
    capacities = [storey.total for storey in direction.capacities if storey.total is not None]
    if len(direction.capacities) == 1:
        return WeakStorey("not-applicable", rule)
    if len(capacities) < len(direction.capacities):
        return WeakStorey("data-needed", rule)
    test = weak_storey_test(capacities, direction.storey_shears)
    assert test is not None
    if not (test.literal if rule == "literal" else test.lenient):
        return WeakStorey("not-weak", rule, test)
    return WeakStorey("weak", rule, test, _requirements(analysis, axis, capacities[0]))


def _requirements(analysis: Analysis, axis: int, capacity: float) -> Requirements:
    direction, code = analysis.directions[axis], analysis.rules
    regular = replace(direction.behaviour, irregularity=1.0)
    elastic = replace(regular, q=1.0)
    upper, ground = (
        with_shears(
            seismic_demand(analysis.model, code, each, axis), axis, direction.supplied_ratios
        )
        for each in (regular, elastic)
    )
    shears = upper.peak.shears[:, axis]
    shears[0] = ground.peak.shears[0, axis]

    behaviours = [each.behaviour for each in analysis.directions]
    demands = [each.demand for each in analysis.directions]
    behaviours[axis], demands[axis] = elastic, ground
    drift = drift_checks(analysis.building, code, behaviours, demands, axis)[0].drifts[0]
    return Requirements(
        tuple(shears.tolist()),
        bool(capacity >= shears[0]),
        drift,
        WEAK_DRIFT_LIMIT,
        drift <= WEAK_DRIFT_LIMIT,
    )
