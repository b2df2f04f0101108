"""Every method on one house, and their verdicts side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Literal

from sismica.building.geometry import Axis, Point
from sismica.building.model import Building
from sismica.building.orientation import turn
from sismica.building.settings import Edition, SoilType
from sismica.building.unknowns import has_concrete_walls, unconfined_sections
from sismica.codes.cfe2015 import ECCENTRICITY, soil_of, zone_of
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.editions import code_at
from sismica.codes.regularity import Regularity
from sismica.errors import Problems
from sismica.language import Message, msg
from sismica.methods.masonry import survey
from sismica.methods.masonry.cautions import cautions
from sismica.methods.masonry.checklist import Checklist, checklist
from sismica.methods.masonry.checks import (
    CONFINED,
    Outcome,
    Requirement,
    StoreyCheck,
    all_pass,
    outcome_of,
)
from sismica.methods.masonry.coefficient import (
    CoefficientCheck,
    ResistingCoefficient,
    resisting_coefficient,
)
from sismica.methods.masonry.descent import DESCENT
from sismica.methods.masonry.house import House, Level, house_of
from sismica.methods.masonry.remedies import CATALOGUE
from sismica.methods.masonry.shape import proportions
from sismica.methods.masonry.simplified import SHARES, Simplified, SimplifiedRun, simplified
from sismica.methods.masonry.static import Static, static
from sismica.methods.masonry.walls import WallResult, strength_working, wall_results
from sismica.modelling.behaviour import behaviour_assumptions, behaviour_of, with_irregularity
from sismica.modelling.doubts import (
    Doubt,
    code_doubts,
    damage_doubts,
    wall_rule_doubt,
    wall_steel_doubts,
)
from sismica.modelling.scope import not_checked
from sismica.trace import INTERNAL, Assumption, Calculation, assumptions_behind
from sismica.unused import ListsUnused

Method = Literal[
    "level-1",
    "level-2",
    "simplified-constant",
    "simplified-regional",
    "static-storeys",
    "static-walls",
    "axial",
]

EARLIER_EDITIONS = Assumption(
    "recalled",
    msg("The masonry rules of 2017 and 2020 have the formulas of 2023."),
    "masonry.edition",
)
WALL_DETAILS = Assumption(
    "choice",
    msg(
        "A wall is exterior where the slab ends within 1 m of it. A confined wall has tie-columns "
        "at its ends and at most 4 m apart. Only the steel of the two end ones counts, and none "
        "if it is not given."
    ),
    "walls.position, tie_column_steel",
)


STOREY_SUMS = Assumption(
    "choice",
    msg(
        "For regularity, a storey's stiffness and strength are the sums over all its walls. For "
        "the centre of mass, walls weigh at their midpoints and the slab at its centroid."
    ),
    "regularity_cfe, storeys.mass_centre",
)
WITHOUT_PERIOD = Assumption(
    "inferred",
    msg("Without the period, the static method takes the coefficient at Ta."),
    "masonry.use_period",
)


@dataclass(frozen=True, slots=True)
class Verdict:
    """Of one method, with the place where it is worst."""

    method: Method
    screening: bool  # such a method supports no decision on the house or on a wall
    outcome: Outcome
    demand_over_capacity: float | None = None
    storey: str | None = None
    direction: Axis | None = None
    wall: str | None = None
    reasons: tuple[Message, ...] = ()  # what is not met, or not known


@dataclass(frozen=True, slots=True)
class StoreyDirection:
    stiffness: float
    eccentricity: float  # the centre of shear less that of torsion, across the direction
    strength: float  # of all its walls


@dataclass(frozen=True, slots=True)
class StoreyResult:
    """Centres are in the file's coordinates."""

    storey: str
    weight: float
    mass_centre: Point
    shear_centre: Point
    torsion_centre: Point
    torsional_stiffness: float
    x: StoreyDirection
    y: StoreyDirection


@dataclass(frozen=True, slots=True)
class Comparison:
    """The simplified over the static shear, among the walls of a storey."""

    storey: str
    least: float
    mean: float
    greatest: float


@dataclass(frozen=True, slots=True, eq=False)
class MasonryEvaluation(ListsUnused):
    """`outcome` is that of the methods that are not for screening."""

    name: str
    code: Edition
    zone: str | None  # these two are of the CFE manual
    soil: SoilType | None
    outcome: Outcome
    verdicts: tuple[Verdict, ...]
    angle: float
    weight: float
    storeys: tuple[StoreyResult, ...]
    regularity: Regularity
    level_1: Checklist
    level_2: ResistingCoefficient
    simplified: Simplified
    static: Static
    walls: tuple[WallResult, ...]
    comparison: tuple[Comparison, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    building: Building = field(metadata=INTERNAL)
    house: House = field(metadata=INTERNAL)
    rules: SeismicCode = field(metadata=INTERNAL)
    behaviours: tuple[Behaviour, ...] = field(metadata=INTERNAL)
    doubts: tuple[Doubt, ...] = ()
    not_checked: tuple[Message, ...] = ()


def evaluate(building: Building) -> MasonryEvaluation:
    found = _evaluate(building)
    applies = found.outcome != "not-applicable"
    gaps = not_checked(building, "masonry") if applies else not_checked(building)
    return replace(found, doubts=tuple(dict.fromkeys(_doubts(found))), not_checked=gaps)


def _doubts(found: MasonryEvaluation) -> Iterator[Doubt]:
    building = found.building
    yield from wall_steel_doubts(building, "masonry")
    if found.outcome != "fails":
        yield from damage_doubts(building, "masonry")
        yield from code_doubts(found.rules, found.behaviours, "masonry")
    if found.outcome != "fails" and has_concrete_walls(building):
        cautious = _evaluate(building.with_cautious_rules())
        if cautious.outcome == "fails":
            ratio = max(v.demand_over_capacity or 0 for v in cautious.verdicts if not v.screening)
            result = msg("it fails, with a demand over capacity of {ratio}.", ratio=f"{ratio:.2f}")
            yield wall_rule_doubt("masonry", result)


def _evaluate(building: Building) -> MasonryEvaluation:
    problems = Problems()
    with problems.gather():
        code = code_at(building.site)
    with problems.gather():
        house = house_of(building)
    problems.raise_any()

    behaviours = [behaviour_of(house.building, code, axis) for axis in (0, 1)]
    shape = proportions(house, code, behaviours)
    regularity = shape.regularity
    behaviours = [with_irregularity(b, code, regularity, regularity.factor) for b in behaviours]
    confined = Requirement(CONFINED, None if unconfined_sections(building) else True)
    if any(b.type in ("unreinforced-masonry", "reinforced-hollow-masonry") for b in behaviours):
        confined = Requirement(CONFINED, False)
    first = checklist(house.building, shape)
    second = resisting_coefficient(house, shape, code, behaviours)
    quick = simplified(house, shape, code, behaviours, confined)
    full = static(house, code, behaviours, confined, regular=shape.regularity.category == "regular")
    if confined.met is False:  # every strength here is that of confined masonry
        full = replace(full, storeys=tuple(map(_set_aside, full.storeys)))
    walls = tuple(wall_results(house, quick, full, applies=confined.met is not False))
    verdicts = (
        _level_1(first),
        _level_2(second),
        _simplified("simplified-constant", quick.constant, quick, "site.spectrum.a0r"),
        _simplified("simplified-regional", quick.regional, quick, "site.spectrum.soil"),
        _by_storey(
            "static-storeys",
            outcome_of(all_pass(c.outcome for c in full.storeys), full.requirements),
            full.storeys,
            _unmet(full.requirements),
        ),
        _in_shear(walls, full.requirements),
        _axial(walls, confined),
    )
    decisive = {verdict.outcome for verdict in verdicts if not verdict.screening}
    order: tuple[Outcome, ...] = ("fails", "not-applicable", "data-needed", "passes")
    return MasonryEvaluation(
        name=building.name,
        code=code.name,
        zone=zone_of(code.spectrum.a0r) if code.spectrum.a0r else None,
        soil=soil_of(code.site, code.spectrum) if code.spectrum.a0r else None,
        outcome=next(outcome for outcome in order if outcome in decisive),
        verdicts=verdicts,
        angle=house.angle,
        weight=house.weight.value,
        storeys=tuple(_storey(level, house.angle) for level in house.levels),
        regularity=shape.regularity,
        level_1=first,
        level_2=second,
        simplified=quick,
        static=full,
        walls=walls,
        comparison=tuple(_comparison(walls)),
        warnings=tuple(dict.fromkeys(cautions(house, shape, code, behaviours))),
        assumptions=tuple(
            dict.fromkeys(_assumptions(building, code, behaviours, quick, full, walls))
        ),
        building=building,
        house=house,
        rules=code,
        behaviours=tuple(behaviours),
    )


def _set_aside(check: StoreyCheck) -> StoreyCheck:
    return replace(check, passes=False, outcome="not-applicable")


def _unmet(requirements: Sequence[Requirement]) -> tuple[Message, ...]:
    return tuple(_why_unmet(each) for each in requirements if not each.met)


def _why_unmet(requirement: Requirement) -> Message:
    if requirement.met is False:
        return msg("This building does not meet the condition “{what}”.", what=requirement.text)
    if requirement.text == CONFINED:
        return msg("Some walls lack tie-columns, or are not known to have them.")
    return msg("The file does not settle the condition “{what}”.", what=requirement.text)


def _missing(*keys: str) -> tuple[Message, ...]:
    return (msg("The file lacks {keys}.", keys=keys),) if keys else ()


def _level_1(result: Checklist) -> Verdict:
    return Verdict(
        "level-1",
        True,
        result.outcome,
        reasons=_missing("inspection") if result.outcome == "data-needed" else (),
    )


def _level_2(result: ResistingCoefficient) -> Verdict:
    reasons = _unmet(result.requirements)
    if result.outcome == "data-needed":
        reasons += _missing("inspection" if result.storeys[0].required else "masonry.level_2.C")
    return _by_storey("level-2", result.outcome, result.storeys, reasons)


def _simplified(method: Method, run: SimplifiedRun | None, whole: Simplified, key: str) -> Verdict:
    if run is None:
        outcome = outcome_of(None, whole.requirements)
        return Verdict(
            method,
            True,
            outcome,
            reasons=_missing(key) if outcome == "data-needed" else _unmet(whole.requirements),
        )
    return _by_storey(
        method,
        run.outcome,
        run.storeys,
        () if run.outcome == "fails" else _unmet(whole.requirements),
    )


def _by_storey(
    method: Method,
    outcome: Outcome,
    checks: Sequence[StoreyCheck | CoefficientCheck],
    reasons: tuple[Message, ...],
) -> Verdict:
    verdict = Verdict(method, method != "static-storeys", outcome, reasons=reasons)
    if not (known := [check for check in checks if check.demand_over_capacity is not None]):
        return verdict
    worst = max(known, key=lambda check: round(check.demand_over_capacity or 0, 6))
    return replace(
        verdict,
        demand_over_capacity=worst.demand_over_capacity,
        storey=worst.storey,
        direction=worst.direction,
    )


def _by_wall(
    method: Method,
    outcome: Outcome,
    ratios: Sequence[tuple[float, WallResult]],
    reasons: tuple[Message, ...],
) -> Verdict:
    if not ratios:
        return Verdict(method, False, outcome, reasons=reasons)
    ratio, wall = max(ratios, key=lambda pair: round(pair[0], 6))
    return Verdict(method, False, outcome, ratio, wall.storey, wall.direction, wall.name, reasons)


def _in_shear(walls: Sequence[WallResult], requirements: Sequence[Requirement]) -> Verdict:
    ratios = [(wall.shear.demand_over_capacity, wall) for wall in walls if wall.shear]
    outcome = outcome_of(all_pass(w.shear.outcome for w in walls if w.shear), requirements)
    return _by_wall("static-walls", outcome, ratios, _unmet(requirements))


def _axial(walls: Sequence[WallResult], confined: Requirement) -> Verdict:
    passes = all_pass(wall.axial.outcome for wall in walls if wall.axial)
    ratios = [(wall.axial.demand_over_capacity, wall) for wall in walls if wall.axial]
    open_walls = (w for w in walls if w.confined and w.axial and w.axial.outcome == "data-needed")
    keys = dict.fromkeys(f"sections.{w.source.panel.section.name}.tie_columns" for w in open_walls)
    reasons = _unmet([confined]) + _missing(*keys)
    return _by_wall("axial", outcome_of(passes, [confined]), ratios, reasons)


def _storey(level: Level, angle: float) -> StoreyResult:
    x, y = (
        StoreyDirection(level.stiffnesses[a], level.eccentricity(a), level.strength(a))
        for a in (0, 1)
    )
    mass, shear, torsion = (
        turn(p, angle) for p in (level.loads.centre, level.shear_centre, level.torsion_centre)
    )
    return StoreyResult(
        level.name, level.weight, mass, shear, torsion, level.torsional_stiffness, x, y
    )


def _comparison(walls: Sequence[WallResult]) -> Iterator[Comparison]:
    ratios: dict[str, list[float]] = {}
    for wall in walls:
        if wall.simplified_over_static is not None:
            ratios.setdefault(wall.storey, []).append(wall.simplified_over_static)
    return (Comparison(name, min(each), fmean(each), max(each)) for name, each in ratios.items())


def _assumptions(
    building: Building,
    code: SeismicCode,
    behaviours: Sequence[Behaviour],
    quick: Simplified,
    full: Static,
    walls: Sequence[WallResult],
) -> Iterator[Assumption]:
    settings = building.masonry
    yield from (*building.assumptions, *behaviour_assumptions(building, code, behaviours))
    yield from (each for each in code.assumed() if each is not ECCENTRICITY)
    workings: list[Calculation] = [run.working for run in (quick.constant, quick.regional) if run]
    workings += (full.x.working, full.y.working, *(each.working for each in full.forces[:2]))
    # Walls of one section rest on the same assumptions.
    for wall in {wall.source.panel.section.name: wall for wall in walls}.values():
        workings += (
            strength_working(building, wall),
            *([wall.shear.explain()] if wall.shear else ()),
        )
    yield from assumptions_behind(workings)
    yield from (DESCENT, WALL_DETAILS, STOREY_SUMS, SHARES, survey.READINGS)
    if not settings.use_period:
        yield WITHOUT_PERIOD
    if settings.edition != "ntc-2023":
        yield EARLIER_EDITIONS
    if any(wall.shear and wall.shear.remedies for wall in walls):
        yield CATALOGUE
