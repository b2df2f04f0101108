"""FEMA-RCDF: signs that a column is not ductile, and its backbone. Neither enters the rating."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

from sismica.errors import InputError
from sismica.language import msg
from sismica.members.backbone import column_displacements, equation
from sismica.members.curvature import Fibres, MomentCurvature
from sismica.methods.soft_storey.components import ColumnRating
from sismica.methods.soft_storey.rating import Rating
from sismica.methods.soft_storey.rules import EXPECTED_CONCRETE
from sismica.trace import INTERNAL, Assumption, Calculation, Step, Term, least
from sismica.units import FORCE, SIZE

INDICATORS = Assumption(
    "choice",
    msg(
        "Any one indicator marks a column as potentially non-ductile; corners are exposed to "
        "torsion."
    ),
    "sections.NAME.ductile",
)


@dataclass(frozen=True, slots=True)
class Indicators:
    wide_ties: bool  # s > d/2
    high_load: bool  # P/(Ag f'c) > 0.3
    small_core: bool  # under 0.7 of the section
    large_drift: bool  # over 0.015
    poor_detailing: bool | None  # None if the file does not say
    exposed_to_torsion: bool


@dataclass(frozen=True, slots=True)
class Backbone:
    governs: Literal["flexure", "shear"]
    force: float
    yielding: float
    crushing: float
    shear_failure: float
    axial_failure: float
    bar_buckling: float
    points: tuple[float, float, float]  # the three displacements that the governing mode uses
    capacity: float
    working: Calculation
    curve: MomentCurvature = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class ColumnDuctility:
    columns: tuple[str, ...]
    indicators: Indicators
    non_ductile: bool
    backbone: Backbone | None  # None for a pinned foot, or a load that the section cannot carry
    ratios: tuple[float, ...] = field(metadata=INTERNAL)  # behind the first four indicators


def column_ductility(rating: Rating, *, pinned: bool) -> tuple[ColumnDuctility, ...]:
    found = []
    for column in rating.columns:
        each = column.strengths
        web, section, drift = each.web, each.section, rating.amplified_drift
        ratios = spacing, load, core, sway = (
            web.spacing.value / web.d.value,
            web.axial_ratio(each.axial).value * EXPECTED_CONCRETE,
            section.core.area / section.shape.area,
            inf if drift is None else drift / each.type.facts.height,
        )
        signs = spacing > 0.5, load > 0.3, core < 0.7, sway > 0.015
        corner = column.position == "corner"
        indicators = Indicators(*signs, section.poor_detailing, corner)
        marked = any(signs) or corner or bool(section.poor_detailing)
        backbone = None if pinned else _backbone(column)
        found.append(ColumnDuctility(column.columns, indicators, marked, backbone, ratios))
    return tuple(found)


def _backbone(column: ColumnRating) -> Backbone | None:
    each = column.strengths
    profile = each.block.profile
    try:
        curve = Fibres(profile).analyse(each.axial.value)
    except InputError:
        return None
    rule = 2 * each.moment.quoted() / each.length
    flexure = Step("V_f", rule, FORCE, msg("Shear at the flexural strength"), equation("4.24"))
    at = column_displacements(
        profile.section,
        each.web,
        curve,
        length=each.length,
        axial=each.axial.quoted(),
        shear=flexure,
    )
    force = each.lateral.quoted()
    limit: Term
    if in_shear := force < flexure:
        limit = at.axial_failure
        points = at.shear_failure.value, min(at.axial_failure.value, at.bar_buckling.value)
    else:
        limit = least(at.crushing, at.bar_buckling)
        points = at.crushing.value, at.bar_buckling.value
    capacity = Step(r"\Delta_{cap}", limit, SIZE, msg("Displacement capacity"), when=(in_shear,))
    steps = (at.yielding, at.crushing, at.shear_failure, at.axial_failure, at.bar_buckling)
    return Backbone(
        "shear" if in_shear else "flexure",
        force.value,
        at.yielding.value,
        at.crushing.value,
        at.shear_failure.value,
        at.axial_failure.value,
        at.bar_buckling.value,
        (at.yielding.value, *points),
        capacity.value,
        Calculation(msg("Backbone of column {name}", name=column.columns[0]), (*steps, capacity)),
        curve,
    )
