"""The reinforcement that a building without drawings probably has, by the code of its year.

After Sánchez Ballinas (2024), 4.5. It is a guess, and every result that rests on it says so.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import sqrt
from typing import TypeVar

import numpy as np

from sismica.arrays import Floats
from sismica.building.framing import Framing
from sismica.building.model import Building
from sismica.building.settings import DesignCode, Edition, ProbableDesign, SiteSpectrum, Supplied
from sismica.building.storey import Beam, Column, Storey
from sismica.codes import concrete, emergency1957
from sismica.codes.edition import Behaviour
from sismica.codes.editions import code_at
from sismica.engine.bars import AXIAL, MOMENT_Y, SHEAR_Y
from sismica.errors import InputError
from sismica.language import msg, some
from sismica.members.layout import BarGroup
from sismica.members.materials import Steel
from sismica.members.profile import Profile
from sismica.members.reinforcing import (
    Reinforced,
    bar_area,
    with_beam_bars,
    with_column_bars,
    with_ties,
)
from sismica.members.sections import ConcreteSection
from sismica.members.web import Web
from sismica.modelling.combinations import Combinations, LoadFactors
from sismica.modelling.demand import seismic_demand
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.modelling.sway import along, sway_under, triangular_forces
from sismica.trace import Assumption
from sismica.units import KGF_CM2

_Member = TypeVar("_Member", Column, Beam)

PRACTICE = Assumption(
    "choice",
    msg(
        "Assumed reinforcement is the least that resists the static forces of its code, with the "
        "infill left out: Q = 4 in 1976 and 2 later, columns from 1 % up, ties of two legs, and no "
        "ductile detailing. A section's beams in a storey are alike, and so are its columns in one "
        "position. Steel that is not given yields at 2530 kgf/cm² in 1957, and at 4200 later."
    ),
    "probable_design, materials.steel, sections.NAME.bars",
)


@dataclass(frozen=True, slots=True)
class _Era:
    edition: Edition | None
    factors: LoadFactors
    q: float = 2.0
    axial: float = 1.0  # a further factor on a column's load
    resistance: tuple[float, float, float] = (0.9, 0.8, 0.8)  # beams, columns and shear
    tie_sizes: tuple[float, ...] = (2.5, 3, 4)
    tie_spacing: float = 0.5  # at most, over a column's smaller side
    fy: float = 4200 * KGF_CM2


_BENDING = emergency1957.BENDING_FACTOR
_ERAS: dict[DesignCode, _Era] = {
    "1957": _Era(
        None,
        LoadFactors(_BENDING, _BENDING, 0),
        1,
        emergency1957.AXIAL_FACTOR / _BENDING,
        (1, 1, 1),
        (2, 2.5, 3, 4),
        1,
        2530 * KGF_CM2,
    ),
    "1976": _Era("rcdf-1976", LoadFactors(), 4, tie_spacing=1),
    "1987": _Era("rcdf-1987", LoadFactors()),
    "2004": _Era("ntc-2004", LoadFactors()),
}


def code_of_year(year: int | None) -> DesignCode:
    """A code governs the buildings finished from the year after it."""
    if year is None:
        raise InputError(msg("Give the building's year, or the code of its design."))
    return (
        "1957" if year <= 1976 else "1976" if year <= 1987 else "1987" if year <= 2004 else "2004"
    )


def with_probable_steel(
    building: Building, design: ProbableDesign, steel: Steel | None, tie_steel: Steel | None
) -> Building:
    """Each concrete section that lacks bars or ties becomes one or more named with an asterisk."""
    code = design.code or code_of_year(building.year)
    era, count = _ERAS[code], design.storeys or len(building.storeys)
    if count > len(building.storeys):
        raise InputError(
            msg("storeys: the building has only {count}.", count=len(building.storeys))
        )
    if not any(map(_lacking, _members(building.storeys))):
        return building
    steel = steel or Steel(era.fy)
    model = elastic_model(as_first_built(building, count))
    designer = _Designer(
        Combinations(model, *_earthquakes(model, design, era), era.factors),
        era,
        steel,
        tie_steel or steel,
    )
    storeys = []
    for index, storey in enumerate(building.storeys):
        framing = Framing(storey)
        if index < count:
            designer.design(model, index)
        columns = (
            designer.reinforced(column, framing.position(column)) for column in storey.columns
        )
        storeys.append(
            replace(
                storey,
                columns=tuple(columns),
                beams=tuple(designer.reinforced(beam, "beam") for beam in storey.beams),
            )
        )

    assumed = {
        m.section.name: m.section
        for m in _members(storeys)
        if m.section.name not in building.sections
    }
    warnings = [
        msg(
            "The reinforcement is ASSUMED, not known: sections {sections} are a probable design by "
            "the code of {code}. An asterisk marks a section with assumed bars. Confirm them on "
            "site before any decision.",
            sections=some(assumed, 4),
            code=code,
        )
    ]
    if designer.short:
        warnings.append(
            msg(
                "Section {names} is too small for that code, and takes the most steel that fits.",
                names=some(designer.short),
            )
        )
    if (building.year or 1958) < 1958 and not design.code:
        warnings.append(
            msg("It is older than the rules of 1957, and may be weaker than this design.")
        )
    recalled = (
        (emergency1957.COEFFICIENTS,) if era.edition is None and not design.coefficient else ()
    )
    return replace(
        building,
        storeys=tuple(storeys),
        sections={**building.sections, **assumed},
        warnings=(*warnings, *building.warnings),
        assumptions=(*building.assumptions, PRACTICE, *recalled),
    )


def as_first_built(building: Building, count: int) -> Building:
    """Its first storeys, under its present roof. Designers left out infill, cracking and P-Δ."""
    roof, weights = building.storeys[-1], building.supplied.floor_weights
    storeys = [
        replace(
            s,
            walls=tuple(
                replace(w, section=replace(w.section, role="partition"))
                if w.section.role == "infill"
                else w
                for w in s.walls
            ),
        )
        for s in building.storeys[:count]
    ]
    storeys[-1] = replace(storeys[-1], dead=roof.dead, live=roof.live)
    return replace(
        building,
        storeys=tuple(storeys),
        supplied=Supplied(weights and (*weights[: count - 1], weights[-1])),
        modelling=replace(
            building.modelling, method="static", p_delta=False, beam_stiffness=1, column_stiffness=1
        ),
    )


def design_forces(model: ElasticModel, coefficient: float) -> Floats:
    """On each floor, in proportion to weight times height."""
    return (
        coefficient * sum(floor.weight for floor in model.frame.weights) * triangular_forces(model)
    )


def _earthquakes(model: ElasticModel, design: ProbableDesign, era: _Era) -> tuple[Floats, Floats]:
    """Unsigned end forces, along X and along Y."""
    building = model.building
    if era.edition and not design.coefficient:
        if era.edition == "ntc-2004" and building.site.zone == "III":
            raise InputError(
                msg("The code of 2004 needs a site.zone from IIIa to IIId, or else a coefficient.")
            )
        code = code_at(building.site, SiteSpectrum(era.edition))
        behaviour = Behaviour(design.q or era.q, group=building.group)
        x, y = (seismic_demand(model, code, behaviour, axis).peak.bars for axis in (0, 1))
        return x, y
    forces = design_forces(
        model, design.coefficient or emergency1957.coefficient(building.site, building.group)
    )
    x, y = np.abs(sway_under(model, np.stack([along(0, forces), along(1, forces)])).bars)
    return x, y


def _members(storeys: Iterable[Storey]) -> Iterator[Column | Beam]:
    for storey in storeys:
        yield from storey.columns
        yield from storey.beams


def _lacking(member: Column | Beam) -> ConcreteSection | None:
    section = member.section
    return section if isinstance(section, ConcreteSection) and not section.reinforced else None


class _Designer:
    """Holds the latest design of each section and position, which an added storey repeats."""

    def __init__(
        self, combinations: Combinations, era: _Era, steel: Steel, tie_steel: Steel
    ) -> None:
        self.combinations, self.era, self.steel, self.tie_steel = (
            combinations,
            era,
            steel,
            tie_steel,
        )
        self.short: dict[str, None] = {}
        self._latest: dict[tuple[ConcreteSection, str], ConcreteSection] = {}
        self._names: dict[ConcreteSection, ConcreteSection] = {}

    def design(self, model: ElasticModel, index: int) -> None:
        own, framing = model.frame.storeys[index], model.frame.framings[index]
        places: list[tuple[Column | Beam, str, int]] = [
            (c, framing.position(c), bar) for c, bar in own.columns
        ]
        places += ((beam, "beam", bar) for beam, bar in own.beams)
        groups: dict[tuple[ConcreteSection, str], list[int]] = {}
        for member, place, bar in places:
            if section := _lacking(member):
                groups.setdefault((section, place), []).append(bar)
        for key, bars in groups.items():
            self._design(*key, bars)

    def reinforced(self, member: _Member, place: str) -> _Member:
        if (section := _lacking(member)) is None:
            return member
        if (section, place) not in self._latest:
            self._design(section, place, [])
        return replace(member, section=self._latest[section, place])

    def _design(self, section: ConcreteSection, place: str, bars: list[int]) -> None:
        found, reached = (
            self._beam(section, bars) if place == "beam" else self._column(section, bars)
        )
        if not reached:
            self.short[section.name] = None
        number = 1 + sum(other.name == section.name for other in self._names)
        self._latest[section, place] = self._names.setdefault(
            found, replace(found, name=f"{section.name}*{number}", assumed=True)
        )

    def _beam(self, section: ConcreteSection, bars: list[int]) -> Reinforced:
        demands = np.array(
            [(0, 0, 0), *(each[1:] for bar in bars for each in self.combinations.beam(bar))]
        ).max(axis=0)
        reached = True
        if not section.bars:
            section, reached = with_beam_bars(
                section, self.steel, *(demands[:2] / self.era.resistance[0])
            )
        return self._tied(
            section, (section.size[1] - section.cover) / 2, (0.0, demands[2]), reached
        )

    def _column(self, section: ConcreteSection, bars: list[int]) -> Reinforced:
        rows, shears = [np.zeros((1, 3))], np.zeros(2)
        for case in self.combinations.cases:
            gravity, quake = case.gravity[bars], case.quake[bars]
            peaks = (np.abs(gravity) + quake).max(axis=1)
            shears = np.maximum(shears, peaks[:, SHEAR_Y : SHEAR_Y + 2].max(axis=0, initial=0))
            for sign in (1, -1):
                load = self.era.axial * (gravity[:, 0, AXIAL] + sign * quake[:, 0, AXIAL])
                rows.append(np.column_stack([load, peaks[:, MOMENT_Y : MOMENT_Y + 2]]))
        reached = True
        if not section.bars:
            section, reached = with_column_bars(
                section, self.steel, np.concatenate(rows) / self.era.resistance[1]
            )
        bar = min(section.bars, key=lambda each: each.diameter)
        buckling = 850 * bar.diameter / sqrt(bar.steel.strength / KGF_CM2)
        widest = min(
            buckling,
            48 * BarGroup(1, bar_area(self.era.tie_sizes[0])).diameter,
            self.era.tie_spacing * min(section.size),
        )
        return self._tied(section, widest, (shears[0], shears[1]), reached)

    def _tied(
        self, section: ConcreteSection, widest: float, shears: tuple[float, float], reached: bool
    ) -> Reinforced:
        def resists(option: ConcreteSection) -> bool:
            webs = (
                (Web.of(Profile.of(option, axis)), shear)
                for axis, shear in enumerate(shears)
                if shear
            )
            return all(
                concrete.shear_strength(web, None, factor=self.era.resistance[2]).total.value
                >= shear
                for web, shear in webs
            )

        if section.ties:
            return section, reached
        tied, enough = with_ties(section, self.tie_steel, widest, self.era.tie_sizes, resists)
        return tied, reached and enough
