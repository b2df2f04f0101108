"""The whole method: weak-storey test, collapse rating and 1976 check, in both directions."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from sismica.building.geometry import AXES, Axis
from sismica.building.settings import Profile, Variant
from sismica.language import Message, msg
from sismica.methods.soft_storey import rules as sources
from sismica.methods.soft_storey.cautions import rating_warnings
from sismica.methods.soft_storey.columns import UnratedError
from sismica.methods.soft_storey.design_1976 import Design1976, design_check
from sismica.methods.soft_storey.doubts import doubts
from sismica.methods.soft_storey.ductility import INDICATORS, ColumnDuctility, column_ductility
from sismica.methods.soft_storey.rating import Rating, VariantRating, rate_variant
from sismica.methods.soft_storey.rules import Rules
from sismica.methods.soft_storey.scores import Category, category_of
from sismica.methods.soft_storey.weak import WEAK_RULE, WeakStorey, weak_storey
from sismica.modelling.analysis import Analysis
from sismica.modelling.doubts import Doubt
from sismica.modelling.scope import Done, not_checked
from sismica.trace import INTERNAL, Assumption, Calculation, assumptions_behind
from sismica.unused import ListsUnused

VARIANTS: tuple[Variant, Variant] = ("fema", "fema-rcdf")
LAST_RCDF_YEAR = 1978
TALLEST = 49.0  # m

WHICH_VARIANT = Assumption(
    "choice",
    msg("The verdict is the worse of FEMA and, up to 1978 or with no year, FEMA-RCDF."),
    "soft_storey.variants",
)


@dataclass(frozen=True, slots=True, eq=False)
class DirectionVerdict:
    direction: Axis
    weak_storey: WeakStorey
    outcome: Literal["rated", "not-applicable", "data-needed"]
    reason: Message | None = None  # why it has no rating
    rating: float | None = None
    category: Category | None = None  # intense with no rating: presumed, for lack of data
    variants: tuple[VariantRating, ...] = ()
    ductility: tuple[ColumnDuctility, ...] = ()
    warnings: tuple[Message, ...] = ()

    @property
    def ratings(self) -> tuple[Rating, ...]:
        return tuple(rating for variant in self.variants for rating in variant.ratings)

    @property
    def governing(self) -> Rating | None:
        return max((r for r in self.ratings if r.decisive), key=lambda r: r.severity, default=None)


@dataclass(frozen=True, slots=True, eq=False)
class SoftStorey(ListsUnused):
    """`rating` and `category` are the worst of the directions that have one; see `unrated`."""

    name: str
    profile: Profile
    weak_ground_storey: bool | None
    rating: float | None
    category: Category | None
    unrated: tuple[Axis, ...]
    x: DirectionVerdict
    y: DirectionVerdict
    design_1976: Design1976
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    analysis: Analysis = field(metadata=INTERNAL)
    doubts: tuple[Doubt, ...] = ()
    not_checked: tuple[Message, ...] = ()

    @property
    def done(self) -> tuple[Done, ...]:
        """The checks that gave a result."""
        ran: dict[Done, bool] = {
            "rating": self.rating is not None,
            "members": bool(self.design_1976.members),
        }
        return tuple(name for name, has_run in ran.items() if has_run)

    @property
    def directions(self) -> tuple[DirectionVerdict, DirectionVerdict]:
        return self.x, self.y


def evaluate(analysis: Analysis) -> SoftStorey:
    building = analysis.building
    rules = Rules.of(building)
    both = x, y = _direction(analysis, rules, 0), _direction(analysis, rules, 1)
    design = design_check(analysis, rules)
    rating = max((d.rating for d in both if d.rating is not None), default=None)
    presumed = any(d.rating is None and d.category for d in both)
    outcomes = {d.weak_storey.outcome for d in both}

    warnings = list(analysis.warnings)
    for d in both:
        warnings += (
            msg("In {axis}: {warning}", axis=d.direction.upper(), warning=w) for w in d.warnings
        )
    if rules.thesis:
        warnings.append(msg("The thesis profile is for validation: it understates Sa and P-Δ."))
    if building.site.corner:
        warnings.append(
            msg("A corner building twists; see the rating with torsion.")
            if any(each.basis == "torsion" for d in both for each in d.ratings)
            else msg("A building on a corner tends to twist, because two of its sides are open.")
        )
    if building.height > TALLEST:
        warnings.append(
            msg("FEMA P-2018 is meant for buildings up to about 49 m (recalled, unconfirmed).")
        )
    assumptions = (*analysis.assumptions, *_assumptions(both, design))
    tests = [d.weak_storey for d in both]
    found = SoftStorey(
        name=building.name,
        profile=building.soft_storey.profile,
        weak_ground_storey=True
        if "weak" in outcomes
        else False
        if outcomes == {"not-weak"}
        else None,
        rating=rating,
        category="intense" if presumed else None if rating is None else category_of(rating),
        unrated=tuple(d.direction for d in both if d.outcome != "rated"),
        x=x,
        y=y,
        design_1976=design,
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(dict.fromkeys(assumptions)),
        analysis=analysis,
        doubts=tuple(doubts(analysis, rules, tests, design, is_rated=rating is not None)),
    )
    return replace(found, not_checked=not_checked(building, *found.done))


def _direction(analysis: Analysis, rules: Rules, axis: int) -> DirectionVerdict:
    weak = weak_storey(analysis, rules, axis)
    old = (analysis.building.year or 0) <= LAST_RCDF_YEAR
    decisive = rules.settings.variants or (VARIANTS if old else VARIANTS[:1])
    variants, refusals = [], {}
    for variant in VARIANTS:
        try:
            variants.append(
                rate_variant(analysis, rules, variant, axis, decisive=variant in decisive)
            )
        except UnratedError as error:
            refusals[variant] = error
    # One variant may find a weaker open storey above the walls where the other does not.
    above_walls = variants and variants[0].ratings[0].basis == "upper-storey"
    if not above_walls and (
        refusal := next((refusals[v] for v in decisive if v in refusals), None)
    ):
        category: Category | None = "intense" if refusal.presumed else None
        return DirectionVerdict(AXES[axis], weak, refusal.outcome, refusal.reason, None, category)

    warnings = [refusal.reason for refusal in refusals.values()]
    rating = max((r.rating for v in variants for r in v.ratings if r.decisive), default=None)
    warnings += (
        w for v in variants if v.variant in decisive for w in rating_warnings(v, rating or 0.0)
    )
    found = DirectionVerdict(
        AXES[axis], weak, "rated", variants=tuple(variants), warnings=tuple(dict.fromkeys(warnings))
    )
    if rating is None:
        reason = variants[0].notes[0]
        others = tuple(warning for warning in found.warnings if warning != reason)
        return replace(found, outcome="not-applicable", reason=reason, warnings=others)
    rcdf = [r for r in found.ratings if (r.variant, r.basis) == ("fema-rcdf", "governing")]
    ductility = column_ductility(rcdf[0], pinned=rules.pinned) if rcdf else ()
    return replace(found, rating=rating, category=category_of(rating), ductility=ductility)


def _assumptions(
    directions: tuple[DirectionVerdict, ...], design: Design1976
) -> Iterator[Assumption]:
    workings: list[Calculation] = [member.working for member in design.members]
    workings += (w for d in design.directions for w in (d.working, d.drift.working))
    for direction in directions:
        if direction.weak_storey.test:
            yield WEAK_RULE
        if direction.variants:
            yield from (sources.SECOND_HAND, WHICH_VARIANT, sources.SCREENS)
        for variant in direction.variants:
            workings += [variant.torsion.working] if variant.torsion else []
            if any(mechanism.index for mechanism in variant.mechanisms):
                yield sources.UPPER_MECHANISMS
        for rating in direction.ratings:
            workings += (
                rating.demand_working,
                rating.score_working,
                *(c.working for c in rating.columns),
            )
            if rating.basis == "forced":
                yield sources.FORCED_MECHANISM
        if direction.ductility:
            yield INDICATORS
        workings += (each.backbone.working for each in direction.ductility if each.backbone)
    yield from assumptions_behind(workings)
    yield from design.assumptions
