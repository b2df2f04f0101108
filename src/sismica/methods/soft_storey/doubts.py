"""Why a storey that is not weak, a rating or a pass under the 1976 code may mislead."""

from collections.abc import Iterator, Sequence

from sismica.building.unknowns import has_concrete_walls, starts_with_basement
from sismica.language import msg, some
from sismica.methods.soft_storey.design_1976 import Design1976, design_check
from sismica.methods.soft_storey.rules import Rules
from sismica.methods.soft_storey.weak import WeakStorey, weak_storey
from sismica.modelling.analysis import Analysis
from sismica.modelling.doubts import (
    Doubt,
    assumed_steel_doubts,
    confinement_doubts,
    damage_doubts,
    lean_doubts,
    wall_rule_doubt,
    wall_steel_doubts,
)


def doubts(
    analysis: Analysis,
    rules: Rules,
    weak: Sequence[WeakStorey],
    design: Design1976,
    *,
    is_rated: bool,
) -> Iterator[Doubt]:
    building, cautious = analysis.building, analysis.cautious
    if starts_with_basement(building):
        text = msg(
            "The storey tested is {name}, which looks like a basement. Storey {above} is not "
            "tested as a ground storey.",
            name=building.storeys[0].name,
            above=building.storeys[1].name,
        )
        yield from (Doubt("weak-storey", "data-needed", text), Doubt("rating", "data-needed", text))
    if all(each.outcome == "not-weak" for each in weak):
        yield from wall_steel_doubts(building, "weak-storey")
        yield from confinement_doubts(building, "weak-storey")
        yield from damage_doubts(building, "weak-storey")
        yield from assumed_steel_doubts(building, "weak-storey")
    if is_rated:
        yield from damage_doubts(building, "rating")
        yield from assumed_steel_doubts(building, "rating")
        yield from lean_doubts(building, "rating")
    if design.members:
        yield from wall_steel_doubts(building, "check-1976")
        yield from confinement_doubts(building, "check-1976")
    if design.outcome == "passes":
        yield from damage_doubts(building, "check-1976")
        yield from assumed_steel_doubts(building, "check-1976")
    if cautious is None or not has_concrete_walls(building):
        return
    for axis, own in enumerate(weak):
        if own.outcome == "not-weak" and weak_storey(cautious, rules, axis).outcome == "weak":
            result = msg("the ground storey is weak in {axis}.", axis="XY"[axis])
            yield wall_rule_doubt("weak-storey", result)
    if (
        design.members
        and design.outcome != "fails"
        and (
            walls := sorted(_failing_walls(design_check(cautious, rules)) - _failing_walls(design))
        )
    ):
        places = (msg("{name} of storey {storey}", storey=s, name=name) for s, name in walls)
        result = msg("these walls fail in shear: {names}.", names=some(places, 4))
        yield wall_rule_doubt("check-1976", result)


def _failing_walls(design: Design1976) -> set[tuple[str, str]]:
    checks = (each for each in design.members if each.check == "wall-shear")
    return {(each.storey, name) for each in checks for name in each.failing}
