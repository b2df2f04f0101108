"""A regular frame, the sizes of its members, and the building that has them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from sismica.arrays import Floats
from sismica.building.model import Building
from sismica.building.settings import Supplied
from sismica.building.storey import Beam, Column
from sismica.errors import InputError, at
from sismica.language import msg
from sismica.members.materials import Concrete, Steel
from sismica.members.sections import ConcreteSection
from sismica.members.shapes import Shape
from sismica.methods.design.results import MemberKind


@dataclass(frozen=True, slots=True)
class Sizes:
    """Of each storey. Columns are square; widths and depths are of the beams along X, then Y."""

    columns: tuple[float, ...]
    widths: tuple[tuple[float, ...], ...]
    depths: tuple[tuple[float, ...], ...]


@dataclass(frozen=True, eq=False)
class Layout:
    building: Building
    lines: tuple[tuple[float, ...], ...]  # the places of the columns along X, and along Y
    concrete: Concrete
    steel: Steel
    tie_steel: Steel

    @cached_property
    def heights(self) -> Floats:
        return np.array([storey.height for storey in self.building.storeys])

    def bays(self, axis: int) -> Floats:
        return np.diff(self.lines[axis])

    def frames(self, axis: int) -> int:
        """How many run along `axis`."""
        return len(self.lines[1 - axis])

    def place(self, column: Column) -> tuple[int, int]:
        return self.lines[0].index(column.at[0]), self.lines[1].index(column.at[1])

    def is_interior(self, column: Column) -> bool:
        return all(
            0 < index < len(lines) - 1
            for index, lines in zip(self.place(column), self.lines, strict=True)
        )

    def kind(self, column: Column) -> MemberKind:
        return "interior" if self.is_interior(column) else "perimeter"

    def bay(self, beam: Beam) -> tuple[int, int, bool]:
        """Its axis, its bay, and whether it runs backwards."""
        axis = axis_of(beam)
        start, end = (point[axis] for point in beam.span.ends)
        return axis, self.lines[axis].index(min(start, end)), start > end

    def given(self) -> Sizes:
        """The file's own."""
        rows = []
        for storey in self.building.storeys:
            sides = {side for column in storey.columns for side in column.section.size}
            beams = [
                {beam.section.size for beam in storey.beams if axis_of(beam) == axis}
                for axis in (0, 1)
            ]
            if {len(sides), *map(len, beams)} != {1}:
                raise InputError(
                    at(
                        msg("storey {name}", name=storey.name),
                        msg(
                            "To check given sizes, its columns must be square and alike, and so "
                            "must its beams in each direction."
                        ),
                    )
                )
            rows.append((sides.pop(), *beams[0].pop(), *beams[1].pop()))
        columns, wx, dx, wy, dy = zip(*rows, strict=True)
        return Sizes(columns, (wx, wy), (dx, dy))

    def plain(self, width: float, depth: float) -> ConcreteSection:
        return ConcreteSection("", Shape((width, depth)), self.concrete, ductile=True)

    def built(
        self,
        column: Callable[[int, Column], ConcreteSection],
        beam: Callable[[int, int], ConcreteSection],
    ) -> Building:
        """With the section of each column of a storey, and of its beams along each axis."""
        storeys = tuple(
            replace(
                storey,
                columns=tuple(
                    Column(each.name, each.at, column(index, each)) for each in storey.columns
                ),
                beams=tuple(
                    replace(each, section=beam(index, axis_of(each))) for each in storey.beams
                ),
            )
            for index, storey in enumerate(self.building.storeys)
        )
        sections = {wall.section.name: wall.section for storey in storeys for wall in storey.walls}
        frames = {c.section.name: c.section for s in storeys for c in s.columns} | {
            b.section.name: b.section for s in storeys for b in s.beams
        }
        return replace(
            self.building,
            storeys=storeys,
            sections={**frames, **sections},
            supplied=Supplied(self.building.supplied.floor_weights),
        )

    def sized(self, sizes: Sizes) -> Building:
        return self.built(
            lambda index, _: self.plain(sizes.columns[index], sizes.columns[index]),
            lambda index, axis: self.plain(sizes.widths[axis][index], sizes.depths[axis][index]),
        )


def axis_of(beam: Beam) -> int:
    return int(abs(beam.span.direction[1]) > 0.5)


def layout_of(building: Building) -> Layout:
    ground, settings = building.storeys[0], building.design
    xs, ys = (tuple(sorted({column.at[axis] for column in ground.columns})) for axis in (0, 1))
    crossings = {(x, y) for x in xs for y in ys}
    spans = {frozenset(((a, y), (b, y))) for a, b in pairwise(xs) for y in ys} | {
        frozenset(((x, a), (x, b))) for a, b in pairwise(ys) for x in xs
    }
    concretes = set()
    for storey in building.storeys:
        place = msg("storey {name}", name=storey.name)
        if storey.walls_that_are("infill", "bearing"):
            raise InputError(
                at(
                    place,
                    msg(
                        'The design is of bare frames. Give its walls role = "partition", and '
                        "detach them."
                    ),
                )
            )
        if (
            min(len(xs), len(ys)) < 2
            or {c.at for c in storey.columns} != crossings
            or {frozenset(b.span.ends) for b in storey.beams} != spans
        ):
            raise InputError(
                at(
                    place,
                    msg(
                        "The design needs a regular frame: in every storey, a column at each "
                        "crossing of the same lines, and a beam between each two."
                    ),
                )
            )
        for section in [*(c.section for c in storey.columns), *(b.section for b in storey.beams)]:
            if (
                not isinstance(section, ConcreteSection)
                or section.shape.circular
                or section.flange
                or section.slab_strip
                or section.jacketed
            ):
                raise InputError(
                    msg(
                        'The design is of plain concrete rectangles, and section "{name}" is not '
                        "one.",
                        name=section.name,
                    )
                )
            concretes.add(section.concrete)
    if len(concretes) > 1 or settings.steel is None:
        raise InputError(msg("The design needs materials.steel, and one concrete throughout."))
    if building.modelling.base != "fixed" or building.retrofit or building.cost:
        raise InputError(msg("The design is of a new building, fixed at its base."))
    return Layout(
        building, (xs, ys), concretes.pop(), settings.steel, settings.tie_steel or settings.steel
    )
