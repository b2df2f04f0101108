"""Where the two buildings can strike each other, and how stiff each blow is (thesis, 4.4.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sismica.building.geometry import TOLERANCE
from sismica.building.storey import Slab
from sismica.language import msg
from sismica.methods.pounding.meeting import SAME_LEVEL, Facade, Meeting, storey_at
from sismica.modelling.frame import USUAL_SLAB, USUAL_SLAB_MODULUS
from sismica.modelling.plane import Target
from sismica.trace import PI, Assumption, Step, applied, sqrt
from sismica.units import FORCE, LINK_STIFFNESS, RATIO, SIZE, STRESS

GEOMETRY = Assumption(
    "choice",
    msg(
        "Floors within 5 cm of one level meet slab against slab. Otherwise a slab strikes the "
        "foremost columns; a blow on a joint or a wall goes straight to the two floors. Contact "
        "has no friction and no torsion."
    ),
    "neighbours",
)
USUAL = Assumption(
    "choice",
    msg(
        "A slab whose thickness or concrete is not given is solid, 10 cm thick and of 200 kgf/cm²."
    ),
    "storeys.slab_thickness, slab_ribs, pounding.stiffness",
)
_ONE_ROW = 0.5  # m: columns this near the foremost one stand in its row


@dataclass(frozen=True, slots=True)
class Spot:
    """One place of contact. For each building: the index of a floor, or a place between two."""

    height: float
    parts: tuple[int | Target, int | Target]
    clearance: float  # that they stand back from the least gap
    widths: tuple[float, float]  # of the slab of each that acts there


def frame_lines(facade: Facade) -> list[float]:
    """The Y of each line of columns of the ground storey."""
    places = sorted(column.at[1] for column in facade.building.storeys[0].columns)
    return [y for y, before in zip(places, [-1e9, *places], strict=False) if y - before > TOLERANCE]


def tributary_widths(places: Sequence[float], span: tuple[float, float]) -> list[float]:
    edges = [span[0], *((a + b) / 2 for a, b in pairwise(places)), span[1]]
    return [high - low for low, high in pairwise(edges)]


def spots(meeting: Meeting, lines: Sequence[float | None]) -> list[Spot]:
    """From the ground up. `lines` holds the frame of each building, or None for all."""
    first, second = (
        _width(facade, line) for facade, line in zip(meeting.facades, lines, strict=True)
    )
    found = []
    for striker, facade in enumerate(meeting.facades):
        other = meeting.facades[1 - striker]
        for floor, height in enumerate(facade.building.levels):
            if (
                height > meeting.height + SAME_LEVEL
                or (clearance := meeting.clearance(height)) > 1e3
            ):
                continue
            storey = storey_at(other.building, height)
            if abs(other.building.levels[storey] - height) <= SAME_LEVEL + 1e-9:
                found += (
                    [] if striker else [Spot(height, (floor, storey), clearance, (first, second))]
                )
                continue
            for target, behind, share in _targets(other, lines[1 - striker], storey, height):
                parts = (target, floor) if striker else (floor, target)
                found.append(
                    Spot(height, parts, clearance + behind, (share * first, share * second))
                )
    return sorted(found, key=lambda spot: spot.height)


def _width(facade: Facade, line: float | None) -> float:
    if line is None:
        return facade.frontage[1] - facade.frontage[0]
    places = frame_lines(facade)
    _, low, _, high = facade.building.storeys[0].slab.outline.bounds
    return tributary_widths(places, (low, high))[places.index(line)]


def _targets(
    facade: Facade, line: float | None, index: int, height: float
) -> Iterator[tuple[Target, float, float]]:
    """Each with how far it stands behind its storey's front, and its share of the slab's width."""
    storey, front = facade.building.storeys[index], facade.fronts[index]
    assert front is not None
    low, high = facade.frontage if line is None else (line, line)
    low, high = low - TOLERANCE, high + TOLERANCE
    columns = [column for column in storey.columns if low <= column.at[1] <= high]
    foremost = max(map(facade.reach, columns), default=-1e9)
    wall = max(
        (
            max(facade.towards * x for x, _ in w.span.ends)
            + w.section.thickness / 2 * abs(w.span.direction[1])
            for w in storey.walls_that_are("bearing")
            if min(y for _, y in w.span.ends) <= high and max(y for _, y in w.span.ends) >= low
        ),
        default=-1e9,
    )
    if wall > foremost + TOLERANCE:
        yield Target(height, index, None), max(front - wall, 0), 1.0
    elif row := sorted(
        (c for c in columns if facade.reach(c) > foremost - _ONE_ROW), key=lambda c: c.at[1]
    ):
        for column, width in zip(
            row, tributary_widths([c.at[1] for c in row], (low, high)), strict=True
        ):
            yield (
                Target(height, index, column),
                max(front - facade.reach(column), 0),
                width / (high - low),
            )


def _panel_length(facade: Facade, floor: int) -> float:
    """From the foremost row of supports to the next."""
    storey = facade.building.storeys[floor]
    places = [column.at[0] for column in storey.columns]
    places += (
        w.span.at(0.5)[0]
        for w in storey.walls_that_are("bearing")
        if abs(w.span.direction[1]) > 0.7
    )
    ordered = sorted((facade.towards * x for x in places), reverse=True)
    return next(
        (ordered[0] - x for x in ordered if ordered[0] - x > 2 * _ONE_ROW), storey.slab.plan_size[0]
    )


def panel_stiffness(facade: Facade, floor: int, width: float) -> Step:
    """The axial stiffness of the slab panel that strikes."""
    slab: Slab = facade.building.storeys[floor].slab
    modulus = Step(
        "E",
        slab.modulus or USUAL_SLAB_MODULUS,
        STRESS,
        msg("Modulus of elasticity"),
        None if slab.modulus else USUAL,
    )
    depth = Step(
        "h",
        slab.thickness or USUAL_SLAB,
        SIZE,
        msg("Depth of the slab"),
        None if slab.thickness else USUAL,
    )
    wide = Step("L_{con}", width, SIZE, msg("Width of slab that acts"))
    area = wide * depth
    if slab.topping:
        topping = Step("t_s", slab.topping, SIZE, msg("Thickness of the topping"))
        area = wide * topping + (depth - topping) * Step(
            r"\Sigma b", slab.rib_share * width, SIZE, msg("Width of its ribs")
        )
    length = Step(
        "L_2", _panel_length(facade, floor), SIZE, msg("Length of the panel, along the blow")
    )
    return Step(
        "k_a",
        modulus * area / length,
        LINK_STIFFNESS,
        msg("Axial stiffness of the panel"),
        "Sánchez Ballinas 2024, (4.2), (4.3)",
    )


def slab_to_slab(panel: Step, own: float, other: float, restitution: float) -> Step:
    """Xu and others (2016). The `panel` and the weight `own` are those of the stiffer building."""
    first = Step("W_1", own, FORCE, msg("Weight of the floor of the stiffer frame"))
    second = Step("W_2", other, FORCE, msg("Weight of the other floor"))
    log = applied("ln", Step("r", restitution, RATIO, msg("Coefficient of restitution")))
    factor = applied("exp", 2 * log / PI * applied("arcsin", PI / sqrt(PI**2 + log**2)))
    return Step(
        "k",
        second / (first + second) * panel * factor,
        LINK_STIFFNESS,
        msg("Stiffness of the link"),
        "Sánchez Ballinas 2024, (3.10)",
    )
