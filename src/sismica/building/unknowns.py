"""What a building's file leaves unknown, or tells and no model holds, with the warnings on it."""

import re
from collections.abc import Iterator

import shapely

from sismica.building.model import Building
from sismica.building.storey import Storey
from sismica.language import Message, msg, some
from sismica.members.sections import ConcreteSection

_BASEMENT_NAME = re.compile(r"s[oó]tano|basement|cellar", re.IGNORECASE)
# From these the UAM screening grades a building down (Córdova Peralta 2021, 2.2).
_FINE_CRACK = 0.001  # m
_TOLERABLE_DISTORTION = 0.004  # differential settlement over the span
_WALL_AT_EDGE = 0.5  # m: how near the slab's edge a wall that retains soil stands


def has_structural_damage(building: Building) -> bool:
    """Say whether the inspection found damage, or a sign of it that it does not explain away."""
    visit = building.inspection
    cracked = visit.damage is None and (visit.crack_width or 0) > _FINE_CRACK + 1e-9
    distorted = (visit.differential_settlement or 0) > _TOLERABLE_DISTORTION + 1e-9
    return (
        visit.damage in ("light", "heavy") or visit.ageing == "structural" or cracked or distorted
    )


def has_assumed_steel(building: Building) -> bool:
    sections = building.sections.values()
    return any(isinstance(each, ConcreteSection) and each.assumed for each in sections)


def has_concrete_walls(building: Building) -> bool:
    return any(wall.is_bearing_concrete for storey in building.storeys for wall in storey.walls)


def unconfined_sections(building: Building) -> tuple[str, ...]:
    """Return the sections of the bearing masonry that is not known to be confined."""
    walls = (wall for storey in building.storeys for wall in storey.walls)
    return tuple(dict.fromkeys(wall.section.name for wall in walls if wall.lacks_confinement))


def walls_of_unknown_steel(building: Building) -> tuple[str, ...]:
    """Return the sections of the concrete walls whose horizontal bars are unknown."""
    walls = (wall for storey in building.storeys for wall in storey.walls)
    return tuple(dict.fromkeys(wall.section.name for wall in walls if wall.lacks_shear_steel))


def starts_with_basement(building: Building) -> bool:
    """Say whether the lowest storey looks like a basement, by its name or by its walls."""
    if len(building.storeys) < 2:
        return False
    lowest, above = building.storeys[:2]
    is_boxed = _walled_share(lowest) > 0.7 and _walled_share(above) < 0.35
    return is_boxed or bool(_BASEMENT_NAME.search(lowest.name))


def _walled_share(storey: Storey) -> float:
    """Return the share of the slab's edge that has a concrete wall under it."""
    walls = [wall.span.line for wall in storey.walls if wall.is_bearing_concrete]
    if not walls:
        return 0.0
    edge = storey.slab.outline.exterior
    covered = shapely.MultiLineString(walls).buffer(_WALL_AT_EDGE, cap_style="flat")
    return edge.intersection(covered).length / edge.length


def warnings_on_unknowns(building: Building) -> Iterator[Message]:
    if has_structural_damage(building):
        yield msg(
            "The inspection found structural damage, or signs of it. Every calculation describes "
            "the building undamaged, and so overstates its safety."
        )
    if names := walls_of_unknown_steel(building):
        yield msg(
            "The horizontal steel of wall section {names} is unknown. Its shear strength counts "
            "the concrete alone, so strengths are too low and losses too high. Give the bars in "
            "horizontal_steel.",
            names=some(names),
        )
    members = (m.section for s in building.storeys for group in (s.columns, s.beams) for m in group)
    if jackets := dict.fromkeys(
        section.name
        for section in members
        if isinstance(section, ConcreteSection) and section.jacketed and not section.jacketed.bars
    ):
        yield msg(
            "The bars inside jacket {names} are unknown, so only those of the jacket count.",
            names=some(jackets),
        )
    if starts_with_basement(building):
        yield msg(
            "Storey {name} looks like a basement. The model has no ground level, so it takes that "
            "storey as the ground storey. To test storey {above}, leave the basement out.",
            name=building.storeys[0].name,
            above=building.storeys[1].name,
        )
