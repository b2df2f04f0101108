"""Step 2: the load on a type of column, and its strengths. No resistance factors apply."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt as root

from sismica.building.settings import Variant
from sismica.codes.concrete import shear_strength
from sismica.errors import InputError, at
from sismica.language import Message, msg
from sismica.members.backbone import equation
from sismica.members.interaction import SECTION_MODEL, StressBlock
from sismica.members.sections import ConcreteSection, Section
from sismica.members.web import Web
from sismica.methods.soft_storey.columns import (
    ColumnType,
    Facts,
    UnratedError,
    expected_block,
    expected_moment,
    reinforced,
)
from sismica.methods.soft_storey.rules import (
    BASE_MOMENT,
    COLUMN_ABOVE,
    NON_DUCTILE_SHEAR,
    SPARSE_TIES,
    UPPER_MECHANISMS,
    Rules,
)
from sismica.modelling.demand import FRAME, SUPPLIED
from sismica.trace import Constant, Operand, Source, Step, Term, greatest, least, sqrt, within
from sismica.units import FORCE, MOMENT, PSI, RATIO, SIZE, STRESS, Kind


@dataclass(frozen=True, slots=True, eq=False)
class Strengths:
    type: ColumnType
    section: ConcreteSection
    block: StressBlock  # with expected strengths
    web: Web
    axial: Step
    length: Step
    moment: Step
    moment_above: Step
    beams: Step
    base_moment: Step
    shear: Step  # V_n
    flexural_shear: Step  # V_p
    lateral: Step  # its share of the storey's sway strength

    @property
    def count(self) -> int:
        return len(self.type.columns)

    @property
    def unknown_above(self) -> str | None:
        """The section of the column above, if its strength is unknown and so left out."""
        above = self.type.facts.above
        return above[0] if isinstance(above, tuple) and not self.moment_above.value else None


def _own(
    symbol: str,
    typed: float | None,
    rule: Operand,
    kind: Kind,
    label: Message,
    source: Source | None,
) -> Step:
    if typed is None:
        return Step(symbol, rule, kind, label, source)
    return Step(symbol, typed, kind, label, SUPPLIED)


def column_strengths(
    kind: ColumnType,
    sections: Mapping[str, Section],
    rules: Rules,
    variant: Variant,
    *,
    ground: bool,
) -> Strengths:
    facts, supplied = kind.facts, kind.facts.supplied
    section = reinforced(kind.columns[0].section)
    block = expected_block(section, facts.side)
    web = Web.of(block.profile, expected=True)
    dead = _own("P_D", supplied.dead, facts.dead, FORCE, msg("Dead load"), FRAME)
    live = _own("P_L", supplied.live, facts.live, FORCE, msg("Instantaneous live load"), FRAME)
    share = 0.25 if variant == "fema" else 1.0
    load, number = (dead + share * live, "4.2") if variant == "fema" else (dead + live, "4.40")
    axial = Step("P", load, FORCE, msg("Axial load"), equation(number))
    label = msg("Height of the storey") if rules.thesis else msg("Clear height, below the beams")
    length = Step("L_u", facts.length, SIZE, label)

    name = kind.columns[0].name
    computed = supplied.moment or _moment(name, section, facts.side, axial.value)
    moment = _own("M_n", supplied.moment, computed, MOMENT, msg("Flexural strength"), SECTION_MODEL)
    above = _moment_above(name, facts, sections, moment, share)
    beams = _own(
        r"\Sigma M_b",
        supplied.transfer_moment,
        sum(facts.beam_moments),
        MOMENT,
        msg("Strength of the beams or the slab at the joint"),
        None,
    )
    limited = not rules.thesis or facts.on_slab
    top = Step(
        "M_{sup}", least(moment, beams) if limited else moment, MOMENT, msg("Moment at the top")
    )
    foot, source = (
        (rules.base_moment_ratio * moment, BASE_MOMENT) if ground else (moment, UPPER_MECHANISMS)
    )
    base = Step("M_{base}", foot, MOMENT, msg("Moment at the foot"), source)
    flexural = Step(
        "V_p", (top + base) / length, FORCE, msg("Shear at the flexural strength"), equation("4.4")
    )

    rule: Term
    if variant == "fema":
        rule, number = _shear_strength(web, axial, length, section, rules), "4.3"
    else:
        code = shear_strength(web, axial, factor=1.0, steel_ratio=rules.steel_ratio)
        rule, number = code.concrete + code.steel, "4.41"
    shear = _own(
        "V_n", supplied.shear_strength, rule, FORCE, msg("Shear strength"), equation(number)
    )

    sway: Source
    hinges = (moment + base if ground and rules.pinned else 2 * moment) / length
    if variant == "fema":
        rule, sway = least(shear, (moment + base) / length), equation("4.5")
    elif section.ductile:
        rule, sway = least(hinges, shear), equation("4.43")
    else:
        kept = Step(
            "k", rules.settings.concrete_shear_factor, RATIO, msg("Share of V_cR that is kept")
        )
        degraded = 0.72 * (kept * code.concrete + code.steel)
        degraded = least(degraded, shear) if supplied.shear_strength else degraded
        rule, sway = least(hinges, degraded), NON_DUCTILE_SHEAR
    lateral = _own(
        "V_c", supplied.yield_force, rule, FORCE, msg("Strength of the column in sway"), sway
    )
    return Strengths(
        kind,
        section,
        block,
        web,
        axial,
        length,
        moment,
        above,
        beams,
        base,
        shear,
        flexural,
        lateral,
    )


def _moment(column: str, section: ConcreteSection, side: int, axial: float) -> float:
    senses = (1,) if section.symmetric(side) else (1, -1)
    try:
        return min(expected_moment(section, side, sense, axial) for sense in senses)
    except InputError as error:
        reason = at(msg("column {name}", name=column), error.problems[0])
        raise UnratedError("data-needed", reason, presumed=True) from None


def _moment_above(
    column: str, facts: Facts, sections: Mapping[str, Section], moment: Step, live_share: float
) -> Step:
    rule: Operand = 0.0
    source = None
    if facts.above == "same":
        rule, source = moment, COLUMN_ABOVE
    elif facts.above is not None and facts.supplied.moment_above is None:
        name, side, dead, live = facts.above
        section = sections[name]
        if isinstance(section, ConcreteSection) and section.bars:
            rule = _moment(column, section, side, dead + live_share * live)
        # An unknown column above counts for nothing, which puts more drift in the one below.
    return _own(
        "M_{n,a}",
        facts.supplied.moment_above,
        rule,
        MOMENT,
        msg("Strength of the column above"),
        source,
    )


def _shear_strength(
    web: Web, axial: Step, length: Step, section: ConcreteSection, rules: Rules
) -> Term:
    # 6 √f'ce in psi.
    coefficient = Constant(6 * root(PSI), Kind(0.5, -1))
    tensile = Step(
        "f_t", coefficient * sqrt(web.fc), STRESS, msg("Tensile strength of the concrete")
    )
    span = Step("m", within(length / (2 * web.d), 2, 4), RATIO, msg("Shear span over depth"))
    gain = sqrt(1 + greatest(axial, 0) / (tensile * web.gross_area))
    concrete = tensile / span * gain * 0.8 * web.gross_area
    if section.concrete.lightweight:
        concrete = 0.75 * concrete
    ties: Term = web.tie_area * web.fyt * web.d / web.spacing
    # The thesis counts its ties in full at any spacing.
    if not rules.thesis and (sparse := web.spacing > 0.75 * web.d):
        share = greatest(0, 4 * (1 - web.spacing / web.d))
        label = msg("Share of the ties that counts")
        ties = Step(r"\alpha", share, RATIO, label, SPARSE_TIES, (sparse,)) * ties
    return ties + concrete
