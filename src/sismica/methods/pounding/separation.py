"""The gap that two buildings need, by each rule and by each edition of the code."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

import numpy as np

from sismica.building.geometry import Axis
from sismica.building.model import Building
from sismica.building.settings import Zone
from sismica.codes import setbacks
from sismica.codes.setbacks import SetbackEdition
from sismica.errors import located
from sismica.language import Message, msg
from sismica.methods.pounding.meeting import Meeting
from sismica.methods.pounding.rules import Both, Gaps, gaps
from sismica.modelling.analysis import analyse
from sismica.modelling.foundation import Interaction, interaction
from sismica.trace import (
    INTERNAL,
    Assumption,
    Calculation,
    Constant,
    Step,
    Term,
    assumptions_behind,
    greatest,
)
from sismica.units import (
    FORCE,
    LENGTH,
    MOMENT,
    RATIO,
    ROTATIONAL_STIFFNESS,
    SIZE,
    STIFFNESS,
    Quantity,
)
from sismica.unused import ListsUnused

ONE_SPECTRUM = Assumption(
    "choice",
    msg(
        "Each displacement is that of the worse end of the plan, under the first building's "
        "spectrum, amplified as for its collapse check. Every edition's setback takes these same "
        "displacements."
    ),
    "site.spectrum, system",
)
ON_SOIL = Assumption(
    "choice",
    msg(
        "On its foundation a building adds the base's sway and rocking under the amplified forces, "
        "and takes the design ordinate of its effective period, with no credit for damping."
    ),
    "foundation",
)
_ANALYSED = msg("From its linear analysis, which sismica analyse reports")


@dataclass(frozen=True, slots=True)
class Setback:
    """None without a zone, or where the edition has no such rule."""

    edition: SetbackEdition
    setbacks: Both | None  # of each from the boundary
    gap: float | None
    gap_without_analysis: float | None
    rotations: tuple[float | None, float | None] = field(default=(None, None), metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Separation(ListsUnused):
    """`required` is the design gap, or that of the site's `edition` if larger."""

    name: str | None
    neighbour: str | None
    direction: Axis | None
    outcome: Literal["passes", "fails", "data-needed"]
    height: float | None
    gap: float | None  # what the tilts leave of it at that height
    required_gap: float
    edition: SetbackEdition | None
    rules: Gaps
    setbacks: tuple[Setback, ...]
    interaction: tuple[Interaction | None, Interaction | None]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    workings: tuple[Calculation, ...] = field(metadata=INTERNAL)
    files: tuple[str, ...] = field(default=(), metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Sway:
    """One building alone, at the height of contact."""

    fixed: Step
    period: float
    damping: float
    on_soil: Step | None = None
    interaction: Interaction | None = None
    working: Calculation | None = None


def _by_edition(
    edition: SetbackEdition,
    sways: Sequence[Sway],
    height: float | None,
    zone: Zone | None,
    *,
    same_lot: bool,
) -> tuple[Setback, Calculation | None]:
    level = Step("z", height or 0.0, LENGTH, msg("Height of contact"))
    added, plain = setbacks.rotations(edition, zone) if zone and height else (None, None)
    steps, used = [], None
    for letter, sway in zip("AB", sways, strict=True):
        if setbacks.takes_the_soil(edition, bool(sway.on_soil)):
            distance: Term = _of(letter, sway.on_soil or sway.fixed)
        elif (used := added) is None:
            return Setback(edition, None, None, None), None
        else:
            theta = Step(r"\theta", used, RATIO, msg("Allowance for the foundation's rotation"))
            distance = _of(letter, sway.fixed) + theta * level
        steps.append(setbacks.setback(f"s_{letter}", distance))
    first, second = steps
    rule = first + second
    if same_lot and edition == "2023":
        rule = greatest(rule, Constant(setbacks.LEAST_ON_ONE_LOT, SIZE))
    both = Step("S", rule, SIZE, msg("Gap"))
    alone = setbacks.setback_without_analysis(edition, zone if height else None, level)
    return (
        Setback(
            edition, (first.value, second.value), both.value, alone and 2 * alone, (used, plain)
        ),
        Calculation(msg("The two setbacks, by the code of {edition}", edition=edition), (both,)),
    )


def _of(letter: str, displacement: Step) -> Step:
    return Step(f"{displacement.symbol}_{letter}", displacement.value, SIZE, displacement.label)


def from_sways(
    sways: Sequence[Sway],
    *,
    height: float | None,
    zone: Zone | None,
    gap: float | None,
    least: float,
    edition: SetbackEdition | None = None,
    same_lot: bool = False,
) -> Separation:
    a, b = sways
    found = gaps(
        ((a.on_soil or a.fixed).value, (b.on_soil or b.fixed).value),
        (a.period, b.period),
        (a.damping, b.damping),
        least,
    )
    workings = [*(sway.working for sway in sways if sway.working), found.working]
    rows = []
    for name in get_args(SetbackEdition):
        row, working = _by_edition(name, sways, height, zone, same_lot=same_lot)
        rows.append(row)
        workings += [working] if working and name == edition else []
    by_code = next((row.gap for row in rows if row.edition == edition), 0.0)
    required = max(found.design, by_code or 0.0)
    outcome: Literal["passes", "fails", "data-needed"] = "data-needed"
    if gap is not None and (gap < required - 1e-12 or by_code is not None):
        outcome = "fails" if gap < required - 1e-12 else "passes"
    warnings = []
    if any(row.gap is None for row in rows):
        warnings.append(
            msg("The older editions' setbacks need the zone and the height of contact.")
        )
    if found.sabs_cc < abs(found.displacements[0] - found.displacements[1]):
        warnings.append(
            msg(
                "SABS-CC is under the difference of the two displacements, which the buildings "
                "close whatever their phase."
            )
        )
    assumptions = (*assumptions_behind(workings), setbacks.SETBACKS)
    return Separation(
        None,
        None,
        None,
        outcome,
        height,
        gap,
        required,
        edition,
        found,
        tuple(rows),
        (a.interaction, b.interaction),
        tuple(warnings),
        tuple(dict.fromkeys(assumptions)),
        tuple(workings),
    )


def from_buildings(meeting: Meeting) -> Separation:
    first, second = meeting.buildings
    site, sways, behind = first.site, [], list[Assumption]()
    for each in (first, second):
        with located(each.name):
            sway, own = _sway(replace(each, site=site, soils=first.soils or each.soils), meeting)
        sways.append(sway)
        behind += own
    assert site.spectrum is not None  # the analysis has run
    lean = meeting.closing(meeting.tilts) * meeting.height
    found = from_sways(
        sways,
        height=meeting.height,
        zone=site.zone,
        gap=None if meeting.gap is None else meeting.gap - lean,
        least=first.pounding.least_gap,
        edition=setbacks.EDITION_OF.get(site.spectrum.code),
        same_lot=meeting.same_lot,
    )
    warnings = [w for each in found.interaction if each for w in each.warnings]
    if lean:
        warnings.append(
            msg(
                "The tilts take {lean} of the gap at the height of contact.",
                lean=Quantity(lean, SIZE),
            )
        )
    if found.edition == "2023" and site.zone != "I" and not all(found.interaction):
        warnings.append(
            msg(
                "On soft soil the 2023 setback includes the base's movement. Describe both "
                "foundations."
            )
        )
    return replace(
        found,
        name=first.name,
        neighbour=second.name,
        direction=meeting.direction,
        warnings=tuple(dict.fromkeys((*found.warnings, *warnings))),
        assumptions=tuple(dict.fromkeys((*found.assumptions, *behind))),
        files=(*first.files, *second.files),
    )


def _sway(building: Building, meeting: Meeting) -> tuple[Sway, tuple[Assumption, ...]]:
    analysis = analyse(building)
    own, code, height = analysis.x, analysis.rules, meeting.height
    ends = own.demand.peak.displacements[:, 0].max(axis=1)
    reduced = Step(
        "u",
        float(np.interp(height, [0, *building.levels], [0, *ends])),
        SIZE,
        msg("Displacement under the design forces"),
        _ANALYSED,
    )
    amplification = code.drift_rules(own.demand.at, own.behaviour)[0].amplification
    fixed = Step(
        r"\Delta", amplification * reduced, SIZE, msg("Displacement on a fixed base"), ONE_SPECTRUM
    )
    title = msg("Displacement of {name}", name=building.name)
    behind = (*analysis.model.assumptions, *code.assumed())
    if not analysis.interaction:
        return Sway(
            fixed,
            own.period,
            building.nonlinear.damping,
            working=Calculation(title, (fixed,), "building"),
        ), behind

    foundation, layer = building.foundation, building.soils[0] if building.soils else None
    assert foundation is not None
    soil = interaction(
        analysis.model, 0, analysis.interaction[0].fixed_period, layer, meeting.direction
    )
    shear = Step("V", own.base_shear, FORCE, msg("Base shear"), _ANALYSED)
    overturning = (
        float(np.dot(own.storey_shears, analysis.model.frame.heights))
        + own.base_shear * foundation.depth
    )
    moment = Step(
        "M", overturning, MOMENT, msg("Overturning moment at the foot of the foundation"), _ANALYSED
    )
    arm = Step(
        "z_f",
        height + foundation.depth,
        LENGTH,
        msg("Height of contact above the foot of the foundation"),
    )
    sliding = shear / Step("K_h", soil.sway_stiffness, STIFFNESS, msg("Sway spring"))
    rocking = (
        moment
        * arm
        / Step("K_r", soil.rocking_stiffness, ROTATIONAL_STIFFNESS, msg("Rocking spring"))
    )
    longer, before = (
        Step(symbol, code.ordinates(period, own.behaviour).design.value, RATIO, label, code.title)
        for symbol, period, label in (
            (r"\tilde{a}_d", soil.period, msg("Design ordinate at the effective period")),
            ("a_d", soil.fixed_period, msg("Design ordinate on a fixed base")),
        )
    )
    total = Step(
        r"\tilde{\Delta}",
        longer / before * (fixed + amplification * (sliding + rocking)),
        SIZE,
        msg("Displacement with the base's movement"),
        ON_SOIL,
    )
    return Sway(
        fixed, soil.period, soil.damping, total, soil, Calculation(title, (total,), "building")
    ), (*behind, *soil.assumptions)
