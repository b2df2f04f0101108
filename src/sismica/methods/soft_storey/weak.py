"""Whether the ground storey is weak in one direction, and what the code then asks of it."""

from dataclasses import dataclass, replace
from typing import Literal

from sismica.building.geometry import AXES
from sismica.codes.edition import SEISMIC_LOAD_FACTOR
from sismica.codes.weak_storey import WEAK_DRIFT_LIMIT, WeakStoreyTest, weak_storey_test
from sismica.language import msg
from sismica.methods.soft_storey.rules import Rules
from sismica.modelling.analysis import Analysis
from sismica.modelling.demand import seismic_demand, with_shears
from sismica.modelling.drifts import amplified_drifts
from sismica.trace import Assumption, Calculation

WEAK_RULE = Assumption(
    "choice",
    msg(
        "The lenient weak-storey rule is worked back from the thesis's verdicts. With two storeys, "
        "the second decides. A weak storey's drift is that of Q = 1."
    ),
    "soft_storey.weak_storey_rule",
)


@dataclass(frozen=True, slots=True)
class Requirements:
    """The ground storey takes Q' = 1; the others, Q' with no irregularity factor."""

    storey_shears: tuple[float, ...]
    strong_enough: bool  # for the first of them, times the load factor
    drift: float
    drift_limit: float
    stiff_enough: bool
    working: Calculation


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
    elastic = replace(regular, unreduced=True)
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
    _, (drift, *_) = next(amplified_drifts(code, behaviours, demands, axis))
    title = msg("Weak ground storey in {axis}, with Q' = 1", axis=AXES[axis].upper())
    return Requirements(
        tuple(shears.tolist()),
        bool(capacity >= SEISMIC_LOAD_FACTOR * shears[0]),
        drift.value,
        WEAK_DRIFT_LIMIT,
        drift.value <= WEAK_DRIFT_LIMIT,
        Calculation(title, (ground.at.design, drift), "building"),
    )
