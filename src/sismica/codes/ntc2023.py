"""The 2023 seismic standard. Irregularity cuts its drift limit, and no longer Q'."""

from dataclasses import dataclass

from sismica.building.settings import Group, SystemType
from sismica.codes.edition import (
    SEISMIC_LOAD_FACTOR,
    Behaviour,
    DriftRule,
    Ordinates,
    drift_rule,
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
        "The 2023 cuts of the drift limit come from course notes. Their thresholds were not "
        "found, so conditions 4, 5, 6, 8, 11 and 12 of 2020 stand in for them."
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

    def usual_q(self, system: SystemType) -> float:
        return 1.0 if system == "flat-slab" else super().usual_q(system)

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        if weak_ground_storey or "elevation" in regularity.severe:
            return _STRONG_IN_ELEVATION
        failed = regularity.failed & {4, 5, 6, 8, 11, 12}
        if "torsion" in regularity.severe:
            return 0.5 if failed - {12} else 0.6
        return (1.0, 0.8, 0.7, 0.6)[min(len(failed), 3)]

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
        if behaviour.group != "B":
            found.append(
                msg(
                    "In 2023 group A needs two runs: immediate occupancy under the base spectrum, "
                    "and life safety under the infrequent one."
                )
            )
        return tuple(found)
