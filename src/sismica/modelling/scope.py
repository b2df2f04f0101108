"""What a calculation leaves unchecked, for the building that it was run on."""

from collections.abc import Iterator
from typing import Literal

from sismica.building.model import Building
from sismica.building.unknowns import has_concrete_walls, unconfined_sections
from sismica.language import Message, msg
from sismica.members.materials import Masonry
from sismica.members.sections import ConcreteSection, SteelBox

# "members" is the check of members to the code of 1976.
Done = Literal["masonry", "members", "rating", "nonlinear", "pounding"]


def not_checked(building: Building | None, *done: Done) -> tuple[Message, ...]:
    """Return what none of the checks in `done` covers."""
    found = [*_members(building, done)] if building else [msg("The strength of each member.")]
    found.append(
        msg(
            "Foundations: bearing, piles, uplift, overturning and settlement. Floor slabs, under "
            "gravity and as diaphragms."
        )
    )
    found.append(
        msg(
            "The effect of damage, repairs and corrosion on strength. Stairs, parapets, façades "
            "and other parts that are not structural."
        )
    )
    found.append(
        msg("In pounding: torsion, friction, local crushing, and any third building.")
        if "pounding" in done
        else msg("Pounding with neighbours.")
    )
    return tuple(found)


def _members(building: Building, done: tuple[Done, ...]) -> Iterator[Message]:
    storeys = building.storeys
    frame = {m.section.name: m.section for s in storeys for m in s.columns}
    frame |= {m.section.name: m.section for s in storeys for m in s.beams}
    walls = [wall for storey in storeys for wall in storey.walls]
    if any(storey.columns for storey in storeys):
        yield (
            msg(
                "Punching of the slab at the columns. The rating only estimates the drift that "
                "those connections can take."
            )
            if "rating" in done and _has_slab_strips(building)
            else msg("Punching, wherever a slab rests directly on a column.")
        )
    if any(isinstance(section, ConcreteSection) for section in frame.values()):
        yield (
            msg(
                "Columns and beams under any code later than 1976. Under any code: columns in "
                "bending with overturning, shear in joints, lap splices and detailing."
            )
            if "members" in done
            else msg(
                "The strength of each column and beam under the code, shear in joints, lap "
                "splices and detailing."
            )
        )
    if any(isinstance(section, SteelBox) for section in frame.values()):
        yield msg("Steel members: their strength, their buckling and their connections.")
    if "nonlinear" in done and frame:
        yield msg(
            "In pushovers and histories: shear in beams and joints, and the change of a column's "
            "strength with the overturning load."
        )
    if has_concrete_walls(building):
        yield (
            msg("Concrete walls in bending, and their boundary elements.")
            if "masonry" in done
            else msg(
                "Each concrete wall in shear and in bending, by the rules in force, and its "
                "boundary elements."
            )
        )
    if any(wall.is_bearing_masonry for wall in walls):
        if "masonry" not in done:
            yield msg("Bearing masonry in shear and under gravity, by the rules in force.")
        if unconfined_sections(building):
            yield msg("The strength of masonry without tie-columns.")
        yield msg(
            "Masonry walls in bending, in and out of their plane; the spacing and detailing of "
            "tie-columns and tie-beams."
        )
    if any(
        isinstance(wall.section.material, Masonry) and not wall.is_bearing_masonry for wall in walls
    ):
        yield msg(
            "Infill and partitions out of their plane, and the shear that infill puts into the "
            "columns."
        )


def _has_slab_strips(building: Building) -> bool:
    return any(
        isinstance(beam.section, ConcreteSection) and beam.section.slab_strip
        for storey in building.storeys
        for beam in storey.beams
    )
