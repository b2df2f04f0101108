"""What an engineer should know beside the verdicts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sismica.building.settings import Supplied
from sismica.building.validation import storey_place
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.masonry import STEEL_FAULTS, steel_faults
from sismica.codes.regularity import SLACK
from sismica.errors import at
from sismica.language import Message, msg, some
from sismica.members.materials import Masonry
from sismica.methods.masonry.house import House, Level
from sismica.methods.masonry.shape import Proportions
from sismica.modelling.behaviour import code_warnings
from sismica.units import ANGLE, AREA, FORCE, KGF_CM2, Quantity


def cautions(
    house: House, shape: Proportions, code: SeismicCode, behaviours: Sequence[Behaviour]
) -> Iterator[Message]:
    building, regularity = house.building, shape.regularity
    yield from building.warnings
    if house.angle:
        yield msg(
            "The walls run at {angle} to the file's axes. In the masonry methods, X and Y are the "
            "house's own.",
            angle=Quantity(house.angle, ANGLE),
        )
    yield from code_warnings(building, code, behaviours)
    if regularity.severe or building.group != "B":
        yield msg(
            "The static method is a poor guide to a very irregular building, or to one of group A. "
            "Compare it with a modal analysis."
        )
    elif code.name == "cfe-2015" and (regularity.failed >= {10, 11} or len(regularity.failed) >= 4):
        yield msg(
            "With conditions 10 and 11, or any four, not met, the CFE manual may count it as very "
            "irregular (recalled, unconfirmed)."
        )
    if shape.weak_ground_storey and code.conditions == "thirteen":
        yield msg(
            "The ground storey is weak, and the code then asks for Q' = 1 in it. These forces do "
            "not have that."
        )
    if any(storey.columns for storey in building.storeys):
        yield msg(
            "Columns carry gravity only, and are not checked. The walls take the whole earthquake."
        )
    supplied = building.supplied
    x, y = (replace(each, period=None) for each in supplied.directions)
    if replace(supplied, floor_weights=None, directions=(x, y)) != Supplied():
        yield msg(
            "Of the supplied values, the masonry methods use only the weights and the periods."
        )
    yield from _sections(house)
    for index, level in enumerate(house.levels):
        yield from (at(storey_place(level.storey), each) for each in _storey(level, index))


def _sections(house: House) -> Iterator[Message]:
    sections = {
        w.panel.section.name: w.panel.section
        for level in house.levels
        for w in level.walls
        if w.panel.is_bearing_masonry
    }
    for name, section in sections.items():
        material, steel = section.material, section.masonry_steel
        assert isinstance(material, Masonry)
        if section.thickness < 0.12 - SLACK:
            yield msg("Section {name} is under 12 cm thick.", name=name)
        if steel is None:
            if material.shear_strength >= 10 * KGF_CM2 * (1 - SLACK):
                yield msg(
                    "Section {name} has no horizontal steel, which the rules require from v'm = 10 "
                    "kgf/cm².",
                    name=name,
                )
            continue
        for fault in steel_faults(steel, material, section.thickness):
            yield msg(
                "The horizontal steel of section {name} {fault}.",
                name=name,
                fault=STEEL_FAULTS[fault],
            )
        if steel.kind == "mesh" and house.building.masonry.edition != "ntc-2023":
            yield msg(
                "Mesh follows the rule of 2023. Earlier editions may take a flat efficiency of 0.5 "
                "(recalled, unconfirmed)."
            )


def _storey(level: Level, index: int) -> Iterator[Message]:
    panels = [wall.panel for wall in level.walls]
    if adrift := [
        w.panel.name for w in level.walls if index and w.panel.is_bearing and w.seat.held < 1
    ]:
        yield msg(
            "Little or no wall stands under {names}. Check the slab or beam that carries the load.",
            names=some(adrift),
        )
    if slender := [
        p.name
        for p in panels
        if p.is_bearing_masonry and p.height / p.section.thickness > 25 + SLACK
    ]:
        yield msg("The height of {names} is over 25 times the thickness.", names=some(slender))
    if pierced := [p.name for p in panels if p.parts[0].openings]:
        yield msg(
            "A wall with openings counts as one shorter wall ({names}). Draw its piers apart for a "
            "truer result.",
            names=some(pierced),
        )
    if others := [p.name for p in panels if not p.is_bearing_masonry]:
        yield msg(
            "Infill and concrete walls ({names}) share the shear as cantilevers, and their axial "
            "load is not checked.",
            names=some(others),
        )
    given, slab = float(level.loads.areas.sum()), level.storey.slab.surface.area
    if abs(given / slab - 1) > 0.02:
        yield msg(
            "The tributary areas add up to {given}, and the slab has {slab}. The weight follows "
            "the tributary areas.",
            given=Quantity(given, AREA),
            slab=Quantity(slab, AREA),
        )
    if abs(level.weight / level.loads.weight - 1) > 0.1:
        yield msg(
            "The supplied weight, {given}, is far from the {own} found here. It changes the "
            "seismic forces, but not the walls' axial loads.",
            given=Quantity(level.weight, FORCE),
            own=Quantity(level.loads.weight, FORCE),
        )
