"""The 2023 seismic standard. Irregularity cuts its drift limit, and no longer Q'."""

from dataclasses import dataclass

from sismica.building.settings import Group, SystemType
from sismica.codes.edition import (
    SEISMIC_LOAD_FACTOR,
    Behaviour,
    DriftRule,
    Ordinates,
    StaticRule,
    drift_rule,
    static_rule,
)
from sismica.codes.ntc2017 import Ntc2020, collapse_limit, overstrength, redundancy
from sismica.codes.regularity import Regularity
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.trace import Assumption, Source, Step
from sismica.units import RATIO

EXCERPTS = Assumption(
    "secondary",
    msg(
        "The 2023 rules come from excerpts of the text; its least base shear and its drift "
        "limits for concrete and masonry come from public programs."
    ),
    "system",
)
IRREGULARITY = Assumption(
    "choice",
    msg(
        "The 2023 cuts of the drift limit come from course notes. One unofficial program each "
        "gives the thresholds for a recess, an opening and a soft storey, all 0.40. A weak ground "
        "storey and conditions 5, 8, 11 and 12 of 2020 stand in for those that were not found."
    ),
    "system.irregularity",
)
GROUP_A = Assumption(
    "choice",
    msg(
        "2023: no importance factor is applied; the spectrum must be that of the intensity sought."
    ),
    "system.importance",
)

_OCCUPANCY_DRIFTS: dict[SystemType, float] = {
    "frame": 0.0075,
    "dual": 0.005,
    "infilled-frame": 0.005,
    "flat-slab": 0.002,
    "confined-solid-masonry": 0.0015,
    "confined-solid-masonry-with-steel": 0.0015,
    "confined-hollow-masonry": 0.0015,
    "confined-hollow-masonry-with-steel": 0.0015,
}
_STRONG_IN_ELEVATION = 0.33
_LARGEST_RECESS = _LARGEST_OPENING = 0.40  # over the plan's size
_LEAST_STIFFNESS = 0.40  # over that of the storey above, or the mean of its neighbours
_LONGEST_PERIOD_OF_ZONE_A = 0.5  # s, where the Ks of eq. 3.1.1 starts to rise


def _cut(failed: frozenset[int], regularity: Regularity) -> float:
    """Return the cut for the conditions that failed, by their numbers in the list of 2020."""
    if "torsion" in regularity.severe:
        return 0.5 if failed - {12} else 0.6
    return (1.0, 0.8, 0.7, 0.6)[min(len(failed), 3)]


def _failed_in_2023(regularity: Regularity) -> frozenset[int]:
    measures = regularity.measures
    assert measures is not None
    declared = {each.number: not each.met for each in regularity.conditions if each.declared}
    fails = {
        4: measures.recess.exceeds(_LARGEST_RECESS),
        6: any(m.exceeds(_LARGEST_OPENING) for m in (measures.opening_size, measures.opening_area)),
    } | declared
    fails.setdefault(5, measures.flexible_floors.exceeds(0) or fails[4] or fails[6])
    fails |= {number: number in regularity.failed for number in (8, 11, 12)}
    # Condition 11 exempts the top storey, so it would miss the soft ground storey of a pair.
    fails[11] |= measures.stiffness_gain.exceeds(0.4) and 11 not in declared
    return frozenset(number for number in (4, 5, 6, 8, 11, 12) if fails[number])


@dataclass(frozen=True, eq=False)
class Ntc2023(Ntc2020):
    name = "ntc-2023"
    title = "NTC-2023"
    assumptions = (EXCERPTS, IRREGULARITY)

    @property
    def _for_occupancy(self) -> bool:
        return self.spectrum.performance == "immediate-occupancy"

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return 1.0, self.title if group == "B" else GROUP_A

    def usual_q(self, system: SystemType, storeys: int = 1) -> float:
        return 1.0 if system == "flat-slab" else super().usual_q(system, storeys)

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        assert regularity.measures is not None
        soft = regularity.measures.stiffness_shortfall.exceeds(1 - _LEAST_STIFFNESS)
        if soft or weak_ground_storey:
            return _STRONG_IN_ELEVATION
        return _cut(_failed_in_2023(regularity), regularity)

    def cautious_irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        """The factor with the tighter thresholds of 2020 too, which come from the code's text."""
        if "elevation" in regularity.severe:
            return _STRONG_IN_ELEVATION
        by_2020 = _cut(regularity.failed & {4, 5, 6, 8, 11, 12}, regularity)
        return min(by_2020, self.irregularity(regularity, weak_ground_storey))

    def is_strongly_irregular(self, regularity: Regularity, factor: float) -> bool:
        return factor <= 0.5 or "torsion" in regularity.severe

    def static_height_limit(self, regular: bool) -> float:
        in_zone_a = self.site_period <= _LONGEST_PERIOD_OF_ZONE_A
        return (30.0 if regular else 20.0) + (10.0 if in_zone_a else 0.0)

    def static_rule(self, at: Ordinates) -> StaticRule:
        """Up to Tb, clauses 6.3 and 6.4 set no floor on the coefficient."""
        if at.period <= self.shape.corners.tb:
            return static_rule(at.design, self.title)
        return super().static_rule(at)

    def behaviour_factor(self, behaviour: Behaviour) -> Step:
        if self._for_occupancy:
            return Step("Q", 1, RATIO, msg("Seismic behaviour factor"), self.title)
        return super().behaviour_factor(behaviour)

    def corrected(self, ductility: Step, behaviour: Behaviour) -> Step:
        return ductility

    def overstrength(self, period: Step, behaviour: Behaviour) -> Step:
        k1 = redundancy(behaviour, dual_needs_bays=True)
        r = overstrength(period, self.shape.corners.ta, k1, behaviour, self.title)
        if self._for_occupancy:
            return Step(
                "R'", 0.75 * r, RATIO, msg("Overstrength for immediate occupancy"), self.title
            )
        return r

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        assert at.overstrength is not None
        limit = collapse_limit(behaviour)
        if self._for_occupancy:
            if behaviour.type not in _OCCUPANCY_DRIFTS and behaviour.typed.drift_limit is None:
                raise InputError(
                    msg("system.drift_limit: this system has no limit for immediate occupancy.")
                )
            limit = _OCCUPANCY_DRIFTS.get(behaviour.type, 0.0)
        cut = Step("F_{ir}", behaviour.irregularity, RATIO, msg("Irregularity factor"))
        amplification = SEISMIC_LOAD_FACTOR * at.q * at.overstrength
        return (
            drift_rule("collapse", amplification, cut * limit, behaviour, self.title),
            self.service_rule(at, behaviour, self.title),
        )

    def warnings(self, height: float, behaviour: Behaviour) -> tuple[Message, ...]:
        found = list(super().warnings(height, behaviour))
        if behaviour.irregularity <= _STRONG_IN_ELEVATION:
            found.append(
                msg(
                    "A strong irregularity in elevation also asks, in 2023, for Q' = 1 in the "
                    "weak storey and below it, and for a nonlinear time history."
                )
            )
        return tuple(found)

    def missing_analysis(self, behaviour: Behaviour) -> Message | None:
        if behaviour.group == "B":
            return None
        return msg(
            "In 2023 group A needs two runs: immediate occupancy under the base spectrum, "
            "and life safety under the infrequent one."
        )
