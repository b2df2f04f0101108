"""Steps 3 to 10 together: the collapse rating of one direction."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from sismica.building.framing import ALIGNED
from sismica.building.settings import Variant
from sismica.building.storey import Column
from sismica.language import Message, msg, some
from sismica.methods.soft_storey.columns import UnratedError, beam_moments
from sismica.methods.soft_storey.components import ColumnRating, rate_columns
from sismica.methods.soft_storey.displacement import drift_factor, storey_displacement
from sismica.methods.soft_storey.mechanisms import Mechanism, Sidesway, Torsion, storey_torsion
from sismica.methods.soft_storey.rules import Rules
from sismica.methods.soft_storey.scores import Category, category_of, storey_score
from sismica.modelling.analysis import Analysis
from sismica.modelling.behaviour import resisting_walls
from sismica.modelling.elastic import ElasticModel
from sismica.trace import INTERNAL, Calculation
from sismica.units import G

Basis = Literal["governing", "forced", "upper-storey", "torsion"]


@dataclass(frozen=True, slots=True, eq=False)
class Rating:
    """One storey under one mechanism. Its `basis` says why it was rated.

    governing: the ground storey's weakest mechanism. forced: its sway, in case infill keeps the
    beams from yielding. upper-storey: a weaker mechanism higher up. torsion: the worst of the
    ground storey's ratings, with the drifts of its weak side amplified.
    """

    variant: Variant
    basis: Basis
    decisive: bool  # whether it counts towards the verdict
    storey: str
    mechanism: int
    yield_force: float
    period: float
    sa: float
    mass_factor: float
    strength_ratio: float
    c1: float
    c2: float
    displacement: float
    alpha: float
    drift: float
    stability: float
    unstable: bool
    amplified_drift: float | None
    storey_drifts: tuple[float, ...]  # ratios for every storey, before P-Δ
    average: float
    variation: float
    adjusted: float
    unbounded: float
    rating: float
    category: Category
    columns: tuple[ColumnRating, ...]
    demand_working: Calculation
    score_working: Calculation
    source: Mechanism = field(metadata=INTERNAL)

    @property
    def worst_column(self) -> ColumnRating:
        return max(self.columns, key=lambda c: (c.demand_over_capacity, c.axial_load))

    @property
    def severity(self) -> tuple[float, float]:
        return round(self.unbounded, 9), self.worst_column.demand_over_capacity


@dataclass(frozen=True, slots=True, eq=False)
class VariantRating:
    """In the worse sense of sway. With walls in the ground storey, only an upper one is rated."""

    variant: Variant
    mechanisms: tuple[Mechanism, ...]
    torsion: Torsion | None
    ratings: tuple[Rating, ...]
    notes: tuple[Message, ...]  # on the parts of FEMA P-2018 that could not be applied


def rate_variant(
    analysis: Analysis, rules: Rules, variant: Variant, axis: int, *, decisive: bool
) -> VariantRating:
    model = analysis.model
    senses = (1,) if _same_both_ways(model, axis) else (1, -1)
    each = [
        _Rater(analysis, Sidesway(model, rules, variant, axis, s), decisive).run() for s in senses
    ]
    return max(each, key=lambda v: max((r.decisive, r.severity) for r in v.ratings))


def _same_both_ways(model: ElasticModel, axis: int) -> bool:
    try:
        return all(
            beam_moments(model, index, point, axis, 1)
            == beam_moments(model, index, point, axis, -1)
            for index, framing in enumerate(model.frame.framings)
            for point in framing.columns
        )
    except UnratedError:  # the rating itself will say so, if it needs those beams
        return False


def _require_bare_frame(model: ElasticModel, index: int, axis: int) -> None:
    framing = model.frame.framings[index]
    storey, reason = framing.storey, None
    if walls := resisting_walls(storey, axis):
        reason = msg(
            "Walls resist this direction in storey {storey} ({names}), and the rating is for bare "
            "frames.",
            storey=storey.name,
            names=some((wall.name for wall in walls), 3),
        )
    elif not storey.columns:
        reason = msg("Storey {storey} has no columns to rate.", storey=storey.name)
    elif not all(each.slab.rigid for each in model.building.storeys):
        reason = msg("The rating needs rigid floors.")
    elif odd := [
        column.name
        for column in storey.columns
        if not framing.restrained(column)
        or not (column.section.shape.circular or max(map(abs, column.width_axis)) >= ALIGNED)
    ]:
        reason = msg(
            "The rating does not cover columns that pass a floor or are turned over 15°: {names}.",
            names=some(odd),
        )
    if reason is not None:
        raise UnratedError("not-applicable", reason)


class _Rater:
    def __init__(self, analysis: Analysis, sway: Sidesway, decisive: bool) -> None:
        self.analysis, self.sway, self.decisive = analysis, sway, decisive
        self.notes: list[Message] = []

    def run(self) -> VariantRating:
        sway, settings = self.sway, self.sway.rules.settings
        try:
            _require_bare_frame(sway.model, 0, sway.axis)
        except UnratedError as outside:
            return self._above_walls(outside)
        ground = sway.mechanisms(0)
        ratings = self._rate_storey(ground, "governing", True)
        worst = max(ratings, key=lambda rating: rating.severity).source
        torsion = None
        try:
            torsion = storey_torsion(sway, worst)
        except UnratedError as error:
            self.notes.append(msg("Torsion was not rated. {reason}", reason=error.reason))
        if torsion and torsion.peak_factor > 1:
            ratings.append(self._rate(worst, "torsion", settings.torsion, torsion))
        mechanisms = (*ground, *self._upper_mechanisms())
        ratings += self._rate_upper(mechanisms)
        return VariantRating(sway.variant, mechanisms, torsion, tuple(ratings), tuple(self.notes))

    def _above_walls(self, outside: UnratedError) -> VariantRating:
        """The ground storey is out of scope, but an open storey above it may be weaker."""
        sway, storeys = self.sway, self.analysis.building.storeys
        if not all(resisting_walls(storey, sway.axis) for storey in storeys):
            with suppress(UnratedError):
                mechanisms = (*sway.mechanisms(0), *self._upper_mechanisms())
                if ratings := self._rate_upper(mechanisms):
                    notes = (outside.reason, *self.notes)
                    return VariantRating(sway.variant, mechanisms, None, tuple(ratings), notes)
        raise outside

    def _rate_storey(
        self, mechanisms: Sequence[Mechanism], basis: Basis, counts: bool
    ) -> list[Rating]:
        """Its weakest mechanism, and its sway too if infill may keep the beams from yielding."""
        weakest = min(mechanisms, key=lambda mechanism: mechanism.base_shear)
        above = self.analysis.building.storeys[weakest.index + 1 :]
        ratings = [self._rate(weakest, basis, counts)]
        if weakest is not mechanisms[0] and any(resisting_walls(s, self.sway.axis) for s in above):
            ratings.append(self._rate(mechanisms[0], basis if weakest.index else "forced", counts))
        return ratings

    def _rate_upper(self, mechanisms: Sequence[Mechanism]) -> list[Rating]:
        if index := min(mechanisms, key=lambda mechanism: mechanism.base_shear).index:
            try:
                _require_bare_frame(self.sway.model, index, self.sway.axis)
                own = [mechanism for mechanism in mechanisms if mechanism.index == index]
                return self._rate_storey(
                    own, "upper-storey", self.sway.rules.settings.upper_storeys
                )
            except UnratedError as error:
                self._skipped(index, error)
        return []

    def _upper_mechanisms(self) -> Iterator[Mechanism]:
        for index in range(1, len(self.analysis.building.storeys)):
            try:
                yield from self.sway.mechanisms(index)
            except UnratedError as error:
                self._skipped(index, error)

    def _skipped(self, index: int, error: UnratedError) -> None:
        storey = self.analysis.building.storeys[index].name
        reason = error.reason
        self.notes.append(
            msg("Storey {storey} was not rated. {reason}", storey=storey, reason=reason)
        )

    def _rate(
        self, mechanism: Mechanism, basis: Basis, counts: bool, torsion: Torsion | None = None
    ) -> Rating:
        sway, building = self.sway, self.analysis.building
        moved = storey_displacement(self.analysis, sway.rules, sway.variant, sway.axis, mechanism)
        drift = moved.amplified and moved.amplified.quoted()
        columns = []
        for each in mechanism.columns:
            groups: dict[float, list[Column]] = {}
            for column in each.type.columns:
                groups.setdefault(
                    round(torsion.factor(column.at), 6) if torsion else 1.0, []
                ).append(column)
            columns += [
                rate_columns(tuple(g), each, sway.rules, drift, f) for f, g in groups.items()
            ]
        score = storey_score(
            [c.rating for c in columns for _ in c.columns],
            [c.axial_load for c in columns for _ in c.columns],
            sway.rules,
        )
        count, mean = len(building.storeys), moved.effective.value / (0.7 * building.height)
        drifts = [drift_factor(count, mechanism.number, x + 1) * mean for x in range(count)]
        drifts[mechanism.index] = moved.drift.value / building.storeys[mechanism.index].height
        last = moved.amplified or moved.stability
        return Rating(
            variant=sway.variant,
            basis=basis,
            decisive=self.decisive and counts,
            storey=mechanism.storey,
            mechanism=mechanism.number,
            yield_force=mechanism.base_shear,
            period=moved.period.value,
            sa=moved.sa.value * G,
            mass_factor=moved.mass_factor.value,
            strength_ratio=moved.strength_ratio.value,
            c1=moved.c1.value,
            c2=moved.c2.value,
            displacement=moved.effective.value,
            alpha=moved.alpha.value,
            drift=moved.drift.value,
            stability=moved.stability.value,
            unstable=drift is None,
            amplified_drift=drift.value if drift else None,
            storey_drifts=tuple(drifts),
            average=score.average.value,
            variation=score.variation.value,
            adjusted=score.adjusted.value,
            unbounded=score.raw.value,
            rating=score.rating.value,
            category=category_of(score.rating.value),
            columns=tuple(columns),
            demand_working=Calculation(
                msg("Displacement demand"), (moved.strength_ratio, last), "building"
            ),
            score_working=Calculation(msg("Storey rating"), (score.rating,), "building"),
            source=mechanism,
        )
