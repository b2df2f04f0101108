"""The beams of one storey along one axis: bars for their moments, and stirrups for those bars."""

from math import inf

import numpy as np

from sismica.codes import concrete2004 as rules
from sismica.engine.bars import SHEAR_Y
from sismica.language import msg
from sismica.members.sections import ConcreteSection
from sismica.methods.design import detailing
from sismica.methods.design.loading import Loading
from sismica.methods.design.results import DesignForces, Scheduled
from sismica.methods.design.schedule import BEAMS, NO_BARS, NO_STIRRUPS, Misfit, name_of, scheduled
from sismica.trace import Calculation, Step, greatest
from sismica.units import CM, FORCE, LENGTH, MOMENT


def reinforced_beams(loading: Loading, storey: int, axis: int) -> Scheduled | Misfit:
    layout, sizes, kind = loading.layout, loading.sizes, BEAMS[axis]
    clear = layout.bays(axis) - sizes.columns[storey]
    spans = {
        bar: float(clear[layout.bay(beam)[1]])
        for beam, bar in loading.reference.frame.storeys[storey].beams
        if layout.bay(beam)[0] == axis
    }
    moments = {}
    for factored, cases in loading.combinations.items():
        sagging, hogging = np.max(
            [(0, 0), *(each[1:3] for bar in spans for each in cases.beam(bar))], axis=0
        ).tolist()
        moments[factored] = hogging, sagging, rules.FLEXURE if factored else 1.0
    bare = layout.plain(sizes.widths[axis][storey], sizes.depths[axis][storey])
    if (found := detailing.beam_bars(bare, layout.steel, *moments[loading.factored])) is None:
        return Misfit(storey, kind, NO_BARS)
    section = found.section
    if clear.min() < 4 * (depth := section.size[1] - section.cover):
        return Misfit(storey, kind, msg("its clear span is under four depths"))

    shear, mostly_gravity = _shear(loading, section, spans)
    tied = detailing.with_stirrups(
        section,
        layout.tie_steel,
        shear.value,
        min(depth / 4, 8 * section.bars[0].diameter, 30 * CM),
        (2, 4) if found.places >= 4 else (2,),
        with_concrete=mostly_gravity,
        square=False,
    )
    if tied is None:
        return Misfit(storey, kind, NO_STIRRUPS)
    (section, strength), name = tied, name_of(storey, kind)
    middle, why = detailing.middle_spacing(section, shear, depth / 2)
    needs = {
        key: tuple(
            each.value if each else inf
            for each in detailing.needed_steel(section, layout.steel, *own)
        )
        for key, own in moments.items()
    }
    return scheduled(
        layout,
        storey,
        kind,
        section,
        needs=needs,
        confined=2 * depth,
        middle=middle,
        forces=DesignForces(moments[loading.factored][:2], shear.value, strength.value),
        workings=(
            Calculation(msg("Top steel of {name}", name=name), found.needed[:1]),
            Calculation(msg("Shear in {name}", name=name), (shear, strength, why)),
        ),
        bundled=found.bundled,
    )


def _shear(
    loading: Loading, section: ConcreteSection, spans: dict[int, float]
) -> tuple[Step, bool]:
    """With whether over half of it is gravity's, which lets the concrete count at the hinges."""
    hogs, sags = (
        Step(
            f"M^{sign}_p",
            detailing.flexural_strength(section, sense, rules.PROBABLE),
            MOMENT,
            label,
        )
        for sign, sense, label in (
            ("-", -1, msg("Hogging strength at 1.25 fy")),
            ("+", 1, msg("Sagging strength at 1.25 fy")),
        )
    )
    alone, swaying = (np.abs(case.gravity[..., SHEAR_Y]).max(axis=1) for case in loading.cases[:2])
    bar = max(spans, key=lambda each: swaying[each] + (hogs.value + sags.value) / spans[each])
    gravity = Step("V_g", float(swaying[bar]), FORCE, msg("Shear under gravity"))
    rule = gravity + (hogs + sags) / Step("L_n", spans[bar], LENGTH, msg("Clear span"))
    mostly_gravity = gravity.value > rule.value / 2
    if (most := float(alone[list(spans)].max())) > rule.value:
        rule = greatest(rule, Step("V_G", most, FORCE, msg("Shear in the gravity combination")))
    return Step("V_u", rule, FORCE, msg("Design shear"), rules.DUCTILE_FRAMES), mostly_gravity
