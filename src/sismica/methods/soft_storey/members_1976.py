"""The members under the 1976 combinations, with the strengths of the 2020 concrete rules."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from math import inf
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.codes import concrete
from sismica.codes.masonry import ShearStrength
from sismica.engine.bars import AXIAL, SHEAR_Y
from sismica.language import Message, msg
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection
from sismica.members.web import Web
from sismica.modelling.capacity import WallStrengths, wall_size, wall_strengths
from sismica.modelling.combinations import Combinations, LoadFactors
from sismica.modelling.elastic import ElasticModel
from sismica.trace import Calculation, Step
from sismica.units import FORCE, RATIO

Check = Literal["column-axial", "column-shear", "beam-flexure", "beam-shear", "wall-shear"]


@dataclass(frozen=True, slots=True)
class MemberCheck:
    """One check of all the members of one section in one storey, with the worst of them."""

    check: Check
    storey: str
    section: str
    count: int
    failing: tuple[str, ...]
    worst: str
    combination: str
    demand: float
    strength: float
    demand_over_capacity: float
    working: Calculation


@dataclass(frozen=True, slots=True)
class _Trial:
    check: Check
    combination: str
    demand: float
    strength: Step

    @property
    def ratio(self) -> float:
        return self.demand / self.strength.value if self.strength.value > 0 else inf


def check_members(
    model: ElasticModel, sx: Floats, sy: Floats, steel_ratio: concrete.SteelRatio
) -> tuple[MemberCheck, ...]:
    """`sx` and `sy` are unsigned end forces. Members of unknown reinforcement are left out."""
    forces = _Trials(Combinations(model, sx, sy, LoadFactors()), steel_ratio)
    checks: list[MemberCheck] = []
    for index, (storey, own) in enumerate(
        zip(model.building.storeys, model.frame.storeys, strict=True)
    ):
        worst: dict[tuple[Check, str], dict[str, _Trial]] = {}
        members: list[tuple[str, object, int, Callable[[ConcreteSection, int], Iterator[_Trial]]]]
        members = [(c.name, c.section, bar, forces.column) for c, bar in own.columns]
        members += [(b.name, b.section, bar, forces.beam) for b, bar in own.beams]
        for name, section, bar, trials in members:
            if isinstance(section, ConcreteSection) and section.reinforced:
                for trial in trials(section, bar):
                    by_member = worst.setdefault((trial.check, section.name), {})
                    if name not in by_member or trial.ratio > by_member[name].ratio:
                        by_member[name] = trial
        strengths = WallStrengths(model.building, index)
        bars_of: dict[int, list[int]] = {}
        for wall, bar in (*own.walls, *own.struts):
            bars_of.setdefault(id(wall), []).append(bar)
        for wall, strength in wall_strengths(model, index):
            bars = bars_of[id(wall)]
            in_tension = None
            if wall.is_bearing_concrete:
                size = wall_size(model.frame.framings[index], wall)
                in_tension = partial(strengths.of, wall, size)
            trials_of_wall = forces.wall(strength.total, bars, in_tension)
            by_member = worst.setdefault(("wall-shear", wall.section.name), {})
            by_member[wall.name] = max(trials_of_wall, key=lambda trial: trial.ratio)
        checks += (_summary(storey.name, section, found) for (_, section), found in worst.items())
    return tuple(checks)


def _summary(storey: str, section: str, trials: dict[str, _Trial]) -> MemberCheck:
    name = max(trials, key=lambda each: round(trials[each].ratio, 9))
    trial = trials[name]
    symbol = {"column-axial": "P_u", "beam-flexure": "M_u"}.get(trial.check, "V_u")
    demand = Step(
        symbol, trial.demand, trial.strength.kind, msg("Factored demand"), trial.combination
    )
    ratio = Step(
        "D/C",
        demand / trial.strength if trial.ratio < inf else inf,
        RATIO,
        msg("Demand over capacity"),
    )
    title: Message = msg(
        "{check}: {name}, storey {storey}", check=CHECK_NAMES[trial.check], name=name, storey=storey
    )
    return MemberCheck(
        trial.check,
        storey,
        section,
        len(trials),
        tuple(each for each in trials if trials[each].ratio > 1),
        name,
        trial.combination,
        trial.demand,
        trial.strength.value,
        trial.ratio,
        Calculation(title, (trial.strength, ratio)),
    )


CHECK_NAMES: dict[Check, Message] = {
    "column-axial": msg("Columns in compression"),
    "column-shear": msg("Columns in shear"),
    "beam-flexure": msg("Beams in flexure"),
    "beam-shear": msg("Beams in shear"),
    "wall-shear": msg("Walls in shear"),
}


class _Trials:
    def __init__(self, combinations: Combinations, ratio: concrete.SteelRatio) -> None:
        self.combinations, self.bars, self.steel_ratio = combinations, combinations.bars, ratio

        self.cases = [(case.name, case.gravity, case.quake) for case in combinations.cases]
        self._web = cache(lambda section, axis, sense: Web.of(Profile.of(section, axis, sense)))
        self._beam_strengths = cache(self._strengths_of_beam)
        self._column_strengths = cache(self._strengths_of_column)

    def _strengths_of_column(
        self, section: ConcreteSection
    ) -> tuple[Step, list[Callable[[Step], concrete.ShearStrength]]]:
        """In compression; and in shear along each axis, for any axial load."""
        webs = [self._web(section, axis, 1) for axis in (0, 1)]
        return (
            concrete.axial_strength(webs[0], concrete.resistance_factor(concrete.AXIAL_FACTOR)),
            [concrete.shear_strength_by_load(web, steel_ratio=self.steel_ratio) for web in webs],
        )

    def column(self, section: ConcreteSection, bar: int) -> Iterator[_Trial]:
        crushing, shear_strengths = self._column_strengths(section)
        for name, gravity, quake in self.cases:
            still, swing = float(gravity[bar, 0, AXIAL]), float(quake[bar, 0, AXIAL])
            yield _Trial("column-axial", name, still + swing, crushing)
            for load in {still - swing, still + swing}:
                axial = Step("P_u", load, FORCE, msg("Factored axial load"), name)
                for axis, strength_under in enumerate(shear_strengths):
                    shear = abs(gravity[bar, 0, SHEAR_Y + axis]) + quake[bar, 0, SHEAR_Y + axis]
                    strength = strength_under(axial)
                    yield _Trial("column-shear", name, float(shear), strength.total)

    def wall(
        self, usual: Step, bars: list[int], in_tension: Callable[[Step], ShearStrength] | None
    ) -> Iterator[_Trial]:
        """Of a wide column, or of the two struts that stand for an infill."""
        for name, gravity, quake in self.cases:
            strength, load = usual, float(gravity[bars[0], 0, AXIAL] - quake[bars[0], 0, AXIAL])
            if in_tension and load < 0:
                axial = Step("P_u", load, FORCE, msg("Factored axial load"), name)
                strength = in_tension(axial).total
            ends = np.abs(gravity[bars, 0]) + quake[bars, 0]
            level = np.linalg.norm(self.bars.axes[bars, 0, :2], axis=1)
            yield _Trial(
                "wall-shear", name, float(ends[:, SHEAR_Y].sum() + ends[:, AXIAL] @ level), strength
            )

    def _strengths_of_beam(self, section: ConcreteSection) -> tuple[Step, Step, Step]:
        """Sagging, hogging and shear."""
        bottom, top = (self._web(section, 1, sense) for sense in (1, -1))
        width = None
        if section.flange:
            block = (
                bottom.tension_area.value
                * bottom.fy.value
                / (0.85 * bottom.fc.value * section.flange[0])
            )
            width = section.flange[0] if block <= section.flange[1] else None
        shears = (
            concrete.shear_strength(w, None, steel_ratio=self.steel_ratio).total
            for w in (bottom, top)
        )
        return (
            concrete.flexural_strength(bottom, width),
            concrete.flexural_strength(top),
            min(shears, key=lambda step: step.value),
        )

    def beam(self, section: ConcreteSection, bar: int) -> Iterator[_Trial]:
        sagging, hogging, shear = self._beam_strengths(section)
        for name, *demands in self.combinations.beam(bar):
            yield _Trial("beam-flexure", name, demands[0], sagging)
            yield _Trial("beam-flexure", name, demands[1], hogging)
            yield _Trial("beam-shear", name, demands[2], shear)
