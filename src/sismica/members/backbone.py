"""The displacements at which a non-ductile column yields and fails.

Ordaz Miranda (2023), eqs. 4.28 to 4.39.
"""

from dataclasses import dataclass
from math import radians, tan

from sismica.language import msg
from sismica.members.curvature import MomentCurvature
from sismica.members.sections import ConcreteSection
from sismica.members.web import Web
from sismica.trace import Assumption, Constant, Step, greatest, sqrt
from sismica.units import CURVATURE, MOMENT, MPA, RATIO, SIZE, STRESS, Kind, Quantity

BACKBONE_CHOICES = Assumption(
    "choice",
    msg(
        "Column backbones use expected strengths, the column's clear length, the shear of its "
        "flexural strength, ρt for the ties' share in shear and buckling and, unless given, an "
        "ultimate strain of 0.10 in the ties."
    ),
    "sections.NAME.tie_steel",
)

_PER_STRESS = Kind(-1, 2)


def equation(number: str) -> str:
    return f"Ordaz Miranda 2023, ({number})"


@dataclass(frozen=True, slots=True, eq=False)
class ColumnDisplacements:
    yielding: Step
    crushing: Step
    shear_failure: Step
    axial_failure: Step
    bar_buckling: Step


def column_displacements(
    section: ConcreteSection,
    web: Web,
    curve: MomentCurvature,
    *,
    length: Step,
    axial: Step,
    shear: Step,
) -> ColumnDisplacements:
    """For a column in double curvature whose flexural strength needs the force `shear`."""
    assert section.ties is not None  # `web` exists
    es = Step("E_s", section.bars[0].steel.modulus, STRESS, msg("Modulus of the steel"))
    phi_y = Step(
        r"\phi_y", 2.12 * web.fy / (es * web.h), CURVATURE, msg("Yield curvature"), equation("4.28")
    )
    penetration = Step(
        "L_{sp}",
        Constant(0.022 / MPA, _PER_STRESS) * web.fy * web.bar_diameter,
        SIZE,
        msg("Strain penetration"),
        equation("4.29"),
    )
    effective = Step(
        "L_e", length + 2 * penetration, SIZE, msg("Effective length"), equation("4.30")
    )
    yielding = Step(r"\Delta_y", phi_y * effective**2 / 6, SIZE, msg("At yield"), equation("4.31"))

    width, depth = (Quantity(side, SIZE) for side in section.core.size)
    core = msg("in a core of {width} × {depth}", width=width, depth=depth)
    volume = Step(r"\rho_s", section.tie_volume_ratio, RATIO, msg("Volume ratio of the ties"), core)
    rupture = Step(
        r"\varepsilon_{su}",
        section.ties.steel.ultimate_strain,
        RATIO,
        msg("Ultimate strain of the ties"),
        BACKBONE_CHOICES,
    )
    strain = Step(
        r"\varepsilon_{cu}",
        0.004 + 1.4 * volume * web.fyt * rupture / (1.5 * web.fc),
        RATIO,
        msg("Ultimate strain of the core"),
        equation("4.32"),
    )
    analysis = msg("Moment-curvature analysis")
    c = Step("c", curve.neutral_axis, SIZE, msg("Neutral-axis depth at crushing"), analysis)
    my = Step("M_y", curve.first_yield.moment, MOMENT, msg("Moment at first yield"), analysis)
    mu = Step("M_u", curve.ultimate.moment, MOMENT, msg("Moment at crushing"), analysis)
    phi_u = Step(r"\phi_u", strain / c, CURVATURE, msg("Ultimate curvature"), equation("4.33"))
    hinge = Step(
        "L_p",
        greatest(0.04 * length + penetration, 2 * penetration),
        SIZE,
        msg("Hinge length"),
        equation("4.35"),
    )
    crushing = mu / my * yielding + hinge * (phi_u - phi_y * mu / my) * (effective - hinge)

    ties = web.tie_ratio()
    nu = web.axial_ratio(axial)
    stress = Step("v", shear / (web.b * web.d), STRESS, msg("Shear stress"))
    stress_term = Constant(0.024 / MPA**0.5, Kind(-0.5, 1)) * stress / sqrt(web.fc)
    shear_failure = length * greatest(0.01, 0.03 + 4 * ties - stress_term - 0.025 * nu)

    sparse = web.spacing / web.bar_diameter >= 6
    restraint = Step(
        "k_b",
        0 if sparse else 150 if section.ties.spiral else 40,
        RATIO,
        msg("Restraint of the bars"),
        equation("4.39"),
        (sparse,),
    )
    confinement = 1 + restraint * ties * web.fy / web.fc * web.bar_diameter / web.h
    buckling = 0.0325 * length * confinement * greatest(1 - nu, 0) * (1 + length / (20 * web.h))
    return ColumnDisplacements(
        yielding,
        Step(r"\Delta_u", crushing, SIZE, msg("At crushing"), equation("4.34")),
        Step(r"\Delta_s", shear_failure, SIZE, msg("At shear failure"), equation("4.36")),
        axial_failure(section, web, length=length, axial=axial),
        Step(r"\Delta_{bb}", buckling, SIZE, msg("At bar buckling"), equation("4.38")),
    )


def axial_failure(section: ConcreteSection, web: Web, *, length: Step, axial: Step) -> Step:
    """The sway at which a column that has failed in shear drops its load."""
    t = Step(r"\tan 65^\circ", tan(radians(65)), RATIO, msg("Slope of the shear crack"))
    cover = Step("r_c", section.cover, SIZE, msg("Cover, to the centre of the bars"))
    core = Step("d_c", web.h - 2 * cover, SIZE, msg("Depth of the core"))
    clamping = greatest(axial, 0) * web.spacing / (web.tie_area * web.fyt * core * t)
    sway = 0.04 * length * (1 + t**2) / (t + clamping)
    return Step(r"\Delta_{ax}", sway, SIZE, msg("At axial failure"), equation("4.37"))
