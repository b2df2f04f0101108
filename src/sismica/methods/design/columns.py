"""The like columns of one storey: stronger than their beams in flexure, and then in shear."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf

import numpy as np

from sismica.arrays import Floats
from sismica.codes import concrete2004 as rules
from sismica.codes.edition import SEISMIC_LOAD_FACTOR
from sismica.engine.bars import AXIAL, MOMENT_Y
from sismica.language import msg
from sismica.members.interaction import InteractionDiagram, StressBlock
from sismica.members.profile import Profile
from sismica.members.reinforcing import with_column_bars
from sismica.members.sections import ConcreteSection
from sismica.methods.design import detailing
from sismica.methods.design.loading import Loading
from sismica.methods.design.results import DesignForces, MemberKind, Scheduled
from sismica.methods.design.schedule import BEAMS, NO_BARS, NO_STIRRUPS, Misfit, name_of, scheduled
from sismica.trace import Calculation, Step, least
from sismica.units import CM, FORCE, LENGTH, MOMENT

Members = Mapping[tuple[int, MemberKind], Scheduled]

_LOAD_CONTOUR = 1.5  # the exponent of Bresler, for the two moments


@dataclass(frozen=True, slots=True, eq=False)
class _Group:
    loading: Loading
    beams: Members
    storey: int
    bars: list[int]
    places: list[tuple[int, int]]

    def joint(self, end: int, axis: int, line: int) -> float | None:
        """The strength of the beams at the foot or the head. None at the ground and the roof."""
        layout, floor = self.loading.layout, self.storey - 1 + end
        if not 0 <= floor < len(layout.heights) - 1:
            return None
        section = self.beams[floor, BEAMS[axis]].section
        hogs, sags = (detailing.flexural_strength(section, sense) for sense in (-1, 1))
        return hogs + sags if 0 < line < len(layout.lines[axis]) - 1 else max(hogs, sags)

    def from_beams(self, axis: int, line: int) -> float:
        """Its part of 1.5 times a joint's beams, by the analysis's moments, at its worse end."""
        analysis, found = self.loading.seismic[axis].columns[:, line], 0.0
        for end, floor in enumerate((self.storey - 1, self.storey)):
            if beams := self.joint(end, axis, line):
                part = analysis[self.storey, end] / (analysis[floor, 1] + analysis[floor + 1, 0])
                found = max(found, rules.COLUMNS_OVER_BEAMS * beams * part)
        return found

    def demands(self, bare: ConcreteSection, *, factored: bool) -> Iterator[Floats]:
        """Rows of nominal compression, and moments along X and Y."""
        loading, bars, side = self.loading, self.bars, bare.size[0]
        cases = loading.combinations[factored].cases
        block = (side - bare.cover) * rules.balanced_depth(bare.concrete, loading.layout.steel)
        balanced = 0.85 * rules.NOMINAL * bare.concrete.strength * side * block
        for case in cases:
            gravity, quake = case.gravity[bars], case.quake[bars]
            moments = (np.abs(gravity) + quake)[..., MOMENT_Y : MOMENT_Y + 2]
            for sign in (1, -1):
                load = gravity[:, 0, AXIAL] + sign * quake[:, 0, AXIAL]
                factors = np.where(
                    load > rules.TENSION * balanced, rules.COMPRESSION, rules.TENSION
                )
                for end in (0, 1):
                    rows = np.column_stack([load, moments[:, end]])
                    yield rows / factors[:, None] if factored else rows
        for axis in loading.seismic:
            case, moments = cases[1 + axis], np.zeros((len(bars), 2))
            moments[:, axis] = [self.from_beams(axis, place[axis]) for place in self.places]
            for times in (2, -2):
                load = case.gravity[bars, 0, AXIAL] + times * case.quake[bars, 0, AXIAL]
                yield np.column_stack([load, moments])

    def shear(self, axis: int, line: int, own: float) -> Step:
        """`own` is its strength where it may yield: at the ground and under the roof."""
        loading, storey, ends = self.loading, self.storey, []
        labels = (
            (msg("Strength of the beams at its foot"), msg("Strength of its foot at 1.25 fy")),
            (msg("Strength of the beams at its head"), msg("Strength of its head at 1.25 fy")),
        )
        for end, (of_beams, of_its_own) in enumerate(labels):
            beams = self.joint(end, axis, line)
            ends.append(
                rules.COLUMNS_OVER_BEAMS * Step(f"M_{{b{end + 1}}}", beams, MOMENT, of_beams) / 2
                if beams
                else Step("M_p" if end else "M_{p0}", own, MOMENT, of_its_own)
            )
        clear = loading.layout.heights[storey] - loading.sizes.depths[axis][storey]
        rule = (ends[0] + ends[1]) / Step("H_n", float(clear), LENGTH, msg("Clear height"))
        if not storey:
            analysed = float(loading.seismic[axis].column_shears[0, line])
            shear = Step("V_a", analysed, FORCE, msg("Shear of the analysis"))
            rule = least(rule, SEISMIC_LOAD_FACTOR * shear * rules.SHEAR / rules.ANALYSED_SHEAR)
        return Step("V_u", rule, FORCE, msg("Design shear"), rules.DUCTILE_FRAMES)


@lru_cache(maxsize=1024)
def _diagram(nominal: ConcreteSection) -> InteractionDiagram:
    """As the choice of bars draws it. A square has the same one along both axes."""
    return StressBlock(Profile.of(nominal, 0)).diagram(30)


def _governing(nominal: ConcreteSection, rows: Floats, shear: Step, strength: Step) -> DesignForces:
    diagram = _diagram(nominal)
    strengths = np.interp(rows[:, 0], diagram.axial, diagram.moment)
    usages = ((rows[:, 1:] / strengths[:, None]) ** _LOAD_CONTOUR).sum(axis=1)
    worst = int(usages.argmax())
    axial, x, y = rows[worst].tolist()
    return DesignForces(
        (x, y), shear.value, strength.value, axial, float(strengths[worst]), float(usages[worst])
    )


def reinforced_columns(
    loading: Loading, beams: Members, storey: int, kind: MemberKind
) -> Scheduled | Misfit:
    layout, side = loading.layout, loading.sizes.columns[storey]
    own = {
        bar: layout.place(column)
        for column, bar in loading.reference.frame.storeys[storey].columns
        if layout.kind(column) == kind
    }
    group = _Group(loading, beams, storey, list(own), list(own.values()))
    bare = replace(layout.plain(side, side), cover=detailing.COLUMN_COVER)
    loads = [
        case.gravity[group.bars, 0, AXIAL] + sign * case.quake[group.bars, 0, AXIAL]
        for case in loading.cases
        for sign in (1, -1)
    ]
    lightest, heaviest = float(np.min(loads)), float(np.max(loads))
    crushing = bare.concrete.strength * side**2
    if heaviest > crushing / 2:
        return Misfit(storey, kind, msg("its axial load passes half of f'c Ag"))
    demands = {
        key: np.concatenate(list(group.demands(bare, factored=key))) for key in loading.combinations
    }
    chosen = {
        key: with_column_bars(
            bare.with_strengths(rules.NOMINAL, 1),
            layout.steel,
            rows,
            rules.MOST_COLUMN_STEEL,
            _LOAD_CONTOUR,
        )
        for key, rows in demands.items()
    }
    nominal, fits = chosen[loading.factored]
    if not fits:
        return Misfit(storey, kind, NO_BARS)

    section, yielding = replace(bare, bars=nominal.bars), 0.0
    if storey in (0, len(layout.heights) - 1):
        yielding = max(
            detailing.flexural_strength(section, 1, rules.PROBABLE, load)
            for load in (heaviest, max(lightest, 0))
        )
    lines = {(axis, place[axis]) for axis in loading.seismic for place in group.places}
    shear = max((group.shear(*each, yielding) for each in sorted(lines)), key=lambda v: v.value)
    face, bar = len(section.bars) // 4 + 1, section.bars[0].diameter
    widest = min(side / 4, 6 * bar, 10 * CM)
    tied = detailing.with_stirrups(
        section,
        layout.tie_steel,
        shear.value,
        widest,
        tuple(range(face // 2 + 1, face + 1)),
        with_concrete=lightest >= crushing / 20,
        square=True,
    )
    if tied is None:
        return Misfit(storey, kind, NO_STIRRUPS)
    section, strength = tied
    middle, why = detailing.middle_spacing(
        section, shear, min(side / 2, 13 * bar, 2 * widest), lightest
    )
    needs = {
        key: (sum(each.area for each in option.bars) if reached else inf,)
        for key, (option, reached) in chosen.items()
    }
    needs[False] = min(needs.values())  # the cheaper layout may be the heavier
    title = msg("Shear in {name}", name=name_of(storey, kind))
    return scheduled(
        layout,
        storey,
        kind,
        section,
        needs=needs,
        confined=max(side, float(layout.heights[storey]) / (6 if storey else 2), 60 * CM),
        middle=middle,
        forces=_governing(nominal, demands[loading.factored], shear, strength),
        workings=(Calculation(title, (shear, strength, why)),),
    )
