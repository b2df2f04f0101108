"""The 1976 code (RCDF-1976)."""

from dataclasses import dataclass

from sismica.building.settings import Group
from sismica.codes import rcdf1987
from sismica.codes.edition import Behaviour, Ordinates, StaticRule, minimum_shear_step
from sismica.codes.regularity import Regularity
from sismica.codes.zoned import ZonedCode, ZoneRow
from sismica.language import msg
from sismica.trace import Assumption, Source, Step

FIRMER_ZONES = Assumption(
    "recalled", msg("The 1976 spectra of zones I and II."), "site.spectrum, soft_storey.check_1976"
)
DRIFT = Assumption(
    "recalled",
    msg("1976: drifts are multiplied by Q before they are compared with 0.008 or 0.016."),
    "system.drift_limit, soft_storey.check_1976",
)
GROUP_A = Assumption(
    "recalled",
    msg("1976: group A takes a factor of 1.3."),
    "system.importance, soft_storey.check_1976",
)
SHAPE = Assumption(
    "recalled",
    msg("1976: the spectrum falls as (Tb/T)^r past its plateau, and irregularity has no penalty."),
    "system.irregularity",
)
_ZONES: dict[str, ZoneRow] = {
    "I": ((0.030, 0.16, 0.3, 0.8, 1 / 2), FIRMER_ZONES),
    "II": ((0.045, 0.20, 0.5, 2.0, 2 / 3), FIRMER_ZONES),
    "III": ((0.060, 0.24, 0.8, 3.3, 1.0), "Ordaz Miranda 2023, §5.1"),
}


@dataclass(frozen=True, eq=False)
class Rcdf1976(ZonedCode):
    name = "rcdf-1976"
    title = "RCDF-1976"
    zones = _ZONES
    drift_limits = (0.008, 0.016)
    drift_source = DRIFT
    assumptions = (SHAPE, rcdf1987.TORSION)

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return (1.0, self.title) if group == "B" else (1.3, GROUP_A)

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        return 1.0

    def static_rule(self, at: Ordinates) -> StaticRule:
        return rcdf1987.static_forces(self, at)

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        return minimum_shear_step(0, behaviour, self.title)
