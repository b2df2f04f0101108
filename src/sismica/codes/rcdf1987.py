"""The 1987 code (RCDF-1987), which the 1993 edition kept."""

from dataclasses import dataclass

from sismica.building.settings import Group
from sismica.codes.edition import Behaviour, Ordinates, StaticRule, minimum_shear_step, static_rule
from sismica.codes.regularity import Regularity
from sismica.codes.zoned import ZonedCode
from sismica.language import msg
from sismica.trace import Assumption, Source, Step

SPECTRA = Assumption(
    "secondary",
    msg(
        "The 1987 spectra, group factor and irregularity factor come from a program's manual "
        "and a public worked example. The shaded part of zone II takes the values of zone III."
    ),
    "site.spectrum.a0, c, Ta, Tb, r",
)
DRIFT = Assumption(
    "recalled",
    msg(
        "1987: drifts are multiplied by Q and limited to 0.006, or 0.012 with detached partitions."
    ),
    "system.drift_limit",
)
STATIC = Assumption(
    "recalled",
    msg("Past the plateau, the static forces of 1976 and 1987 take the coefficient c/Q."),
    "analysis.method",
)
MINIMUM_SHEAR = Assumption(
    "recalled", msg("1987: the modal base shear is at least 0.8 a W/Q'."), "system.minimum_shear"
)
TORSION = Assumption(
    "recalled",
    msg("1976 and 1987: the accidental eccentricity is a tenth of the plan's width."),
    "system.accidental_eccentricity, soft_storey.check_1976",
)
CONDITIONS = Assumption(
    "choice", msg("Regularity for 1987 is judged by the conditions of 2004."), "system.irregularity"
)
_ZONES = {
    "I": ((0.04, 0.16, 0.2, 0.6, 1 / 2), SPECTRA),
    "II": ((0.08, 0.32, 0.3, 1.5, 2 / 3), SPECTRA),
    "III": ((0.10, 0.40, 0.6, 3.9, 1.0), SPECTRA),
}


def static_forces(code: ZonedCode, at: Ordinates) -> StaticRule:
    corners = code.shape.corners
    if at.period <= corners.tb:
        return static_rule(at.design, code.title)
    q, r = code.shape.decay(at.period), code.exponent
    coefficient = at.importance * corners.c / at.ductility
    return static_rule(coefficient, STATIC, q * (1 - r * (1 - q)), 1.5 * r * q * (1 - q))


@dataclass(frozen=True, eq=False)
class Rcdf1987(ZonedCode):
    name = "rcdf-1987"
    title = "RCDF-1987"
    zones = _ZONES
    drift_limits = (0.006, 0.012)
    drift_source = DRIFT
    minimum_scales_displacements = True
    assumptions = (TORSION, CONDITIONS)

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return (1.0, self.title) if group == "B" else (1.5, SPECTRA)

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        return 1.0 if regularity.category == "regular" else 0.8

    def static_rule(self, at: Ordinates) -> StaticRule:
        return static_forces(self, at)

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        return minimum_shear_step(0.8 * at.design, behaviour, MINIMUM_SHEAR)
