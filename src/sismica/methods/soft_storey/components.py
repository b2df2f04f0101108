"""Steps 6 to 8: the drift that a column and its connections take, against what they can."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

from sismica.building.storey import Column, Position
from sismica.language import msg
from sismica.members.backbone import equation
from sismica.methods.soft_storey.columns import UnratedError
from sismica.methods.soft_storey.rules import (
    CORNER_FLOOR,
    INSTABILITY,
    PUNCHING,
    TORSION,
    Rules,
    figure,
)
from sismica.methods.soft_storey.scores import column_rating
from sismica.methods.soft_storey.strengths import Strengths
from sismica.trace import INTERNAL, Calculation, Operand, Step, Term, greatest, interpolate, least
from sismica.units import RATIO, SIZE

Component = Literal["column", "corner-joint", "slab-connection"]

LEAST_TIE_RATIO = 0.0005  # below it ASCE 41-17 holds the rotation capacities invalid


@dataclass(frozen=True, slots=True, eq=False)
class ColumnRating:
    """Of equal columns. An infinite ratio means no capacity, or an unstable storey."""

    columns: tuple[str, ...]
    section: str
    position: Position
    axial_load: float
    moment: float
    beam_moment: float
    shear_strength: float
    flexural_shear: float
    sway_strength: float
    joint_ratio: float
    drift_share: float
    torsion_factor: float
    plastic_rotation: float
    column_capacity: float
    connection_capacity: float | None  # None if no connection is checked
    demand_over_capacity: float
    governs: Component
    rating: float
    working: Calculation
    members: tuple[Column, ...] = field(metadata=INTERNAL)
    strengths: Strengths = field(metadata=INTERNAL)


def rate_columns(
    columns: tuple[Column, ...], each: Strengths, rules: Rules, drift: Step | None, torsion: float
) -> ColumnRating:
    """`drift` is the storey's with P-Δ, or None if it is unstable."""
    ratio, share = _drift_share(each, rules)
    nu = each.web.axial_ratio(each.axial)
    rotation = _plastic_rotation(each, nu, rules)
    label = msg("Drift capacity of the column")
    capacity = Step(r"\Delta_c", each.length * (rotation + 0.01), SIZE, label, equation("4.17"))
    connections = _connections(each, nu, rules)

    ratios: dict[Component, Operand] = dict.fromkeys(("column", *connections), inf)
    if drift is not None:
        demand: Term = drift
        if torsion != 1:
            demand = Step("A_T", torsion, RATIO, msg("Amplification for torsion"), TORSION) * drift
        ratios = {"column": share * demand / capacity}
        ratios |= {name: demand / c if c.value > 0 else inf for name, c in connections.items()}
    governs = max(ratios, key=lambda name: _value(ratios[name]))
    worst: Operand = ratios[governs]
    if len(ratios) > 1 and _value(worst) < inf:
        worst, *others = ratios.values()
        for other in others:
            worst = greatest(worst, other)
    source = INSTABILITY if drift is None else equation("4.19")
    demand_ratio = Step("D/C", worst, RATIO, msg("Demand over capacity"), source)
    rating = column_rating(demand_ratio)

    steps = (each.axial, each.flexural_shear, each.shear, each.lateral, share, capacity)
    title = msg("Column {name}", name=columns[0].name)
    return ColumnRating(
        columns=tuple(column.name for column in columns),
        section=each.section.name,
        position=each.type.facts.position,
        axial_load=each.axial.value,
        moment=each.moment.value,
        beam_moment=each.beams.value,
        shear_strength=each.shear.value,
        flexural_shear=each.flexural_shear.value,
        sway_strength=each.lateral.value,
        joint_ratio=ratio.value,
        drift_share=share.value,
        torsion_factor=torsion,
        plastic_rotation=rotation.value,
        column_capacity=capacity.value,
        connection_capacity=min((c.value for c in connections.values()), default=None),
        demand_over_capacity=demand_ratio.value,
        governs=governs,
        rating=rating.value,
        working=Calculation(title, (*steps, *connections.values(), rating)),
        members=columns,
        strengths=each,
    )


def _value(operand: Operand) -> float:
    return operand.value if isinstance(operand, Term) else operand


def _drift_share(each: Strengths, rules: Rules) -> tuple[Step, Step]:
    beams, columns = each.beams, each.moment + each.moment_above
    if rules.thesis:
        columns = each.moment
        if moments := each.type.facts.beam_moments:
            beams = Step("M_b", max(moments), each.beams.kind, msg("Strength of one beam"))
    ratio = Step(
        "r_M",
        columns / beams if beams.value else inf,
        RATIO,
        msg("Columns over beams at the joint"),
    )
    share, when = interpolate(ratio, ((0.6, 0.85), (1.0, 0.70), (2.4, 0.30)))
    return ratio, Step(
        r"\gamma", share, RATIO, msg("The column's share of the drift"), equation("4.14"), when
    )


def _plastic_rotation(each: Strengths, nu: Step, rules: Rules) -> Step:
    web, label, source = each.web, msg("Plastic rotation capacity"), figure("4.10")
    rho = web.tie_ratio()
    shear = Step(
        "r_V", each.flexural_shear / each.shear, RATIO, msg("Flexural over shear strength")
    )
    flexural = (shear <= 0.6, rho > 0.002, web.spacing / web.d < 0.5)
    if all(flexural):
        light = nu < 0.1
        rule = (
            10 * rho + 0.03 if light else greatest(0, 11.4 * rho + 0.034 - nu * (14 * rho + 0.036))
        )
        return Step(r"\theta_c", rule, RATIO, label, source, (*flexural, light))

    held = Step(
        r"\nu'", least(greatest(nu, 0.1), 0.5), RATIO, msg("Axial load ratio, held in range")
    )
    basic = 0.5 / (5 + held * web.fc / (0.8 * rho * web.fyt)) - 0.01
    # The thesis prints 0.023 where ASCE 41-17 has 0.043.
    lower = 0.042 - (0.023 if rules.thesis else 0.043) * held + 0.63 * rho - 0.023 * shear
    cited = source if rules.thesis else f"{source}; ASCE 41-17"
    rule = greatest(
        greatest(
            Step(r"\theta_b", basic, RATIO, msg("Rotation at the loss of axial strength"), source),
            Step(r"\theta_{min}", lower, RATIO, msg("Its lower bound"), cited),
        ),
        0,
    )
    if heavy := nu > 0.5:
        rule *= greatest(0, (0.7 - nu) / 0.2)
    return Step(r"\theta_c", rule, RATIO, label, source, (*(t for t in flexural if not t), heavy))


def _connections(each: Strengths, nu: Step, rules: Rules) -> dict[Component, Step]:
    facts = each.type.facts
    height = Step("h_x", facts.height, SIZE, msg("Height of the storey"))
    found: dict[Component, Step] = {}
    if corner := facts.position == "corner":
        floor = rules.corner_joint_floor
        source = CORNER_FLOOR if floor else equation("4.18")
        label = msg("Drift capacity of the corner joint")
        found["corner-joint"] = Step(
            r"\Delta_j", greatest(0.1 - 0.33 * nu, floor) * height, SIZE, label, source
        )
    if not corner if rules.thesis else facts.on_slab:
        found["slab-connection"] = _slab_connection(each, height, rules)
    return found


def _slab_connection(each: Strengths, height: Step, rules: Rules) -> Step:
    facts, name = each.type.facts, each.type.columns[0].name
    typed = facts.supplied.gravity_shear_ratio
    typed = rules.settings.gravity_shear_ratio if typed is None else typed
    if facts.on_slab and not facts.beam_moments and facts.supplied.transfer_moment is None:
        reason = msg(
            "No beam or slab strip meets column {name} in this direction. Draw the strip, or "
            "give its transfer_moment in supplied.columns.",
            name=name,
        )
        raise UnratedError("data-needed", reason)
    if typed is None:
        reason = msg(
            "The slab connection of column {name} needs its gravity shear over its punching "
            "strength. Give soft_storey.gravity_shear_ratio.",
            name=name,
        )
        raise UnratedError("data-needed", reason)
    ratio = Step("V_g/V_{pun}", typed, RATIO, msg("Gravity shear over punching strength"), PUNCHING)
    rule, when = interpolate(ratio, ((0.1, 0.045), (0.6, 0.01)))
    drift = Step("r", rule, RATIO, msg("Drift ratio at punching"), figure("4.11"), when)
    return Step(r"\Delta_{sc}", drift * height, SIZE, msg("Drift capacity of the slab connection"))
