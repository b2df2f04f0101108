"""What kind of lateral system a building has in each direction."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sismica.building.framing import ALIGNED
from sismica.building.model import Building
from sismica.building.settings import SystemType
from sismica.building.storey import Storey, Wall
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.lean import BORROWED
from sismica.codes.ntc2017 import TALL_MASONRY, is_tall_masonry
from sismica.codes.regularity import Regularity
from sismica.language import Message, msg
from sismica.members.materials import Concrete, Masonry
from sismica.members.sections import ConcreteSection
from sismica.trace import Assumption

_NARROWEST_BAY = 0.495  # m

SYSTEM_TYPE = Assumption(
    "choice",
    msg(
        "The type of system is read from the members. Bearing masonry takes the Q and the drift "
        "limit of confined masonry."
    ),
    "system.type",
)
USUAL_Q = Assumption(
    "choice", msg("Q is that of a system without ductile detailing: 2 for frames."), "system.Q"
)


def resisting_walls(storey: Storey, axis: int) -> list[Wall]:
    """Walls more than 15° from square to the direction."""
    walls = storey.walls_that_are("infill", "bearing")
    return [wall for wall in walls if abs(wall.span.direction[1 - axis]) < ALIGNED]


def behaviour_of(building: Building, code: SeismicCode, axis: int) -> Behaviour:
    typed = building.systems[axis]
    system = typed.type or _system_type(building, axis)
    bays = _bays(building.storeys[0], axis), _bays(building.storeys[0], 1 - axis)
    walls_alone = system != "dual" and not any(storey.columns for storey in building.storeys)
    return Behaviour(
        typed.q or code.usual_q(system, len(building.storeys)),
        system,
        bays,
        building.group,
        typed=typed,
        type_is_certain=bool(typed.type) or walls_alone,
        storeys=len(building.storeys),
        lean=building.lean or 0.0,
    )


def with_irregularity(
    behaviour: Behaviour, code: SeismicCode, regularity: Regularity, factor: float
) -> Behaviour:
    """Return the behaviour with the code's irregularity factor, unless the file gives one."""
    factor = behaviour.typed.irregularity or factor
    strong = code.is_strongly_irregular(regularity, factor)
    return replace(behaviour, irregularity=factor, strongly_irregular=strong)


def irregularity_factor(
    building: Building, code: SeismicCode, regularity: Regularity, weak_ground_storey: bool
) -> float:
    rule = code.cautious_irregularity if building.modelling.cautious_rules else code.irregularity
    return rule(regularity, weak_ground_storey)


def code_warnings(
    building: Building, code: SeismicCode, behaviours: Sequence[Behaviour]
) -> Iterator[Message]:
    """Yield what the code asks of this building besides the analysis, and the effect of a lean."""
    yield from code.site_warnings()
    for behaviour in behaviours:
        yield from code.warnings(building.height, behaviour)
        yield from filter(None, (code.missing_analysis(behaviour), code.excessive_q(behaviour)))
    x, y = (code.lean_factor(behaviour) for behaviour in behaviours)
    if BORROWED in (x.source, y.source):
        yield msg(
            "The lean multiplies the seismic forces by {x} in X and {y} in Y. That is the rule of "
            "NTC-2004, since that of {code} was not found. To give another, use "
            "system.lean_factor.",
            x=f"{x.value:.2f}",
            y=f"{y.value:.2f}",
            code=code.title,
        )
    elif max(x.value, y.value) > 1:
        yield msg(
            "The lean multiplies the seismic forces by {x} in X and {y} in Y.",
            x=f"{x.value:.2f}",
            y=f"{y.value:.2f}",
        )


def behaviour_assumptions(
    building: Building, code: SeismicCode, behaviours: Sequence[Behaviour]
) -> tuple[Assumption, ...]:
    tall = any(is_tall_masonry(each.type, each.storeys) for each in behaviours)
    left_open = (
        (TALL_MASONRY, tall and code.lowers_tall_masonry),
        (SYSTEM_TYPE, any(system.type is None for system in building.systems)),
        (USUAL_Q, any(system.q is None for system in building.systems)),
    )
    return tuple(assumption for assumption, applies in left_open if applies)


def _system_type(building: Building, axis: int) -> SystemType:
    walls = [wall.section for storey in building.storeys for wall in resisting_walls(storey, axis)]
    if any(isinstance(wall.material, Concrete) for wall in walls):
        return "dual"
    if bearing := [wall for wall in walls if wall.role == "bearing"]:
        steel = all(wall.masonry_steel for wall in bearing)
        if any(isinstance(w.material, Masonry) and w.material.hollow for w in bearing):
            return "confined-hollow-masonry-with-steel" if steel else "confined-hollow-masonry"
        return "confined-solid-masonry-with-steel" if steel else "confined-solid-masonry"
    has_beams = any(
        not (isinstance(beam.section, ConcreteSection) and beam.section.slab_strip)
        for storey in building.storeys
        for beam in storey.beams
        if abs(beam.span.direction[axis]) > 0.7
    )
    return "flat-slab" if not has_beams else "infilled-frame" if walls else "frame"


def _bays(storey: Storey, axis: int) -> int:
    """On the line of columns that has the most; or between the lines of masonry across."""
    if not storey.columns and all(
        wall.is_bearing_masonry for wall in storey.walls_that_are("bearing")
    ):
        places = sorted(wall.span.at(0.5)[axis] for wall in resisting_walls(storey, 1 - axis))
        return sum(second - first > _NARROWEST_BAY for first, second in pairwise(places))
    lines = Counter(round(column.at[1 - axis], 1) for column in storey.columns)
    return max(lines.values(), default=1) - 1
