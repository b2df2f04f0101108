"""The three-dimensional model of a building, with its gravity loads."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import hypot, inf

import numpy as np
import shapely

from sismica.arrays import Floats
from sismica.building.framing import Framing
from sismica.building.geometry import Places, Point, Segment, crossings, lines_of, points_on, split
from sismica.building.model import Building
from sismica.building.storey import Beam, Column, Wall
from sismica.building.weights import FloorWeight
from sismica.engine.model import FIXED, PINNED, Bar, Floor, Joint, Model, RigidArm, Rigidity
from sismica.language import Message, msg
from sismica.members.materials import Masonry, concrete_modulus
from sismica.members.sections import ConcreteSection, FrameSection
from sismica.units import KGF_CM2, G

_UP = (0.0, 0.0, 1.0)
USUAL_SLAB = 0.10  # m
USUAL_SLAB_MODULUS = concrete_modulus(200 * KGF_CM2)


@dataclass(frozen=True, slots=True)
class Support:
    """A line or a point that carries the floor: a beam's bar, or else a joint."""

    span: Segment
    bar: int | None = None
    joint: int | None = None


@dataclass(slots=True)
class StoreyBars:
    """Which bars of the model stand for the members of one storey."""

    columns: list[tuple[Column, int]] = field(default_factory=list)
    beams: list[tuple[Beam, int]] = field(default_factory=list)  # a beam may have several
    walls: list[tuple[Wall, int]] = field(default_factory=list)  # wide columns
    struts: list[tuple[Wall, int]] = field(default_factory=list)  # two for each infill
    supports: list[Support] = field(default_factory=list)
    strips: list[int] = field(default_factory=list)  # of slab, under walls that stand on no member


@dataclass(frozen=True, slots=True, eq=False)
class Frame:
    building: Building
    framings: tuple[Framing, ...]
    weights: tuple[FloorWeight, ...]
    model: Model
    storeys: tuple[StoreyBars, ...]

    @property
    def heights(self) -> Floats:
        return np.array([storey.height for storey in self.building.storeys])


def build_frame(building: Building, weights: tuple[FloorWeight, ...]) -> Frame:
    return _Builder(building).build(weights)


def member_name(kind: Message, name: str, storey: str) -> Message:
    return msg("{kind} {name} of storey {storey}", kind=kind, name=name, storey=storey)


class _Builder:
    """Levels count from 0, the base; storey i lies between levels i and i + 1."""

    def __init__(self, building: Building) -> None:
        self.building, self.options = building, building.modelling
        self.framings = tuple(Framing(storey) for storey in building.storeys)
        self.elevations = (0.0, *building.levels)
        self.joints: list[Joint] = []
        self.bars: list[Bar] = []
        self.arms: list[RigidArm] = []
        self.at_level: list[dict[Point, int]] = [{} for _ in self.elevations]
        self.on_walls: dict[int, set[int]] = defaultdict(set)  # joints, by level
        self.storeys = tuple(StoreyBars() for _ in building.storeys)
        self._wall_lines = [
            lines_of([wall.span for wall in storey.walls_that_are("bearing")])
            for storey in building.storeys
        ]
        self._rigidities: dict[tuple[str, bool], Rigidity] = {}

    def build(self, weights: tuple[FloorWeight, ...]) -> Frame:
        meeting = [[], *(self._meeting_points(index) for index in range(len(self.storeys)))]
        for index, framing in enumerate(self.framings):
            for column in framing.storey.columns:
                self._column(index, column)
            for wall in framing.storey.walls_that_are("infill"):
                self._struts(index, wall)
            self._walls(index, meeting[index], meeting[index + 1])
            self._beams(index, meeting[index + 1])
        floors = tuple(self._floor(index, weight) for index, weight in enumerate(weights))
        model = Model(tuple(self.joints), tuple(self.bars), floors, tuple(self.arms))
        return Frame(self.building, self.framings, weights, model, self.storeys)

    def _meeting_points(self, index: int) -> list[Point]:
        """Where the members below, at and above a floor meet."""
        both = self.building.storeys[index : index + 2]
        walls = [wall.span for storey in both for wall in storey.walls_that_are("bearing")]
        lines = [beam.span for beam in both[0].beams] + walls
        points = [column.at for storey in both for column in storey.columns]
        points += [end for line in lines for end in (line.start, line.end)]
        return points + (crossings(lines, Places(points)) if walls else [])

    def _new_joint(self, level: int, point: Point, name: object, fixed: bool = False) -> int:
        base = FIXED if fixed or self.options.base == "fixed" else PINNED
        self.joints.append(Joint((*point, self.elevations[level]), name, () if level else base))
        return len(self.joints) - 1

    def _joint(self, level: int, point: Point) -> int:
        known = self.at_level[level]
        if point not in known:
            storey = self.building.storeys[max(level - 1, 0)].name
            label = self.building.grid.label(point)
            name = msg("joint {name} on top of storey {storey}", name=label, storey=storey)
            known[point] = self._new_joint(level, point, name)
        return known[point]

    def _add(self, bar: Bar) -> int:
        self.bars.append(bar)
        return len(self.bars) - 1

    def _rigidity(self, section: FrameSection, *, beam: bool) -> Rigidity:
        if (section.name, beam) not in self._rigidities:
            options, gross = self.options, section.elastic()
            bending = options.beam_stiffness if beam else options.column_stiffness
            torsion = options.torsion_stiffness
            if not isinstance(section, ConcreteSection):
                bending = torsion = 1.0
            # A beam's local y is its section's depth; a column's is its width.
            y, z = (1, 0) if beam else (0, 1)
            shear = (gross.shear[y], gross.shear[z]) if options.shear_deformation else (inf, inf)
            self._rigidities[section.name, beam] = Rigidity(
                gross.axial,
                torsion * gross.torsion,
                bending * gross.bending[y],
                bending * gross.bending[z],
                *shear,
            )
        return self._rigidities[section.name, beam]

    def _column(self, index: int, column: Column) -> None:
        framing = self.framings[index]
        depth = framing.joint_depth(column.at)
        # Whatever holds a short column is taken to hold its foot rigidly.
        held = max(0.0, framing.storey.height - depth - (column.clear_height or inf))
        top = self._joint(index + 1, column.at)
        bar = Bar(
            self._joint(index, column.at),
            top,
            self._rigidity(column.section, beam=False),
            (*column.width_axis, 0.0),
            (held, self.options.rigid_joints * depth),
            member_name(msg("column"), column.name, framing.storey.name),
        )
        self.storeys[index].columns.append((column, self._add(bar)))
        if not framing.beams_at(column.at):
            self.storeys[index].supports.append(Support(Segment(column.at, column.at), joint=top))

    def _beams(self, index: int, meeting: list[Point]) -> None:
        framing, own = self.framings[index], self.storeys[index]
        beams = framing.storey.beams
        walls = [wall.span for wall in framing.storey.walls_that_are("bearing")]
        walls_at: dict[Point, set[int]] = defaultdict(set)
        for number, points in enumerate(points_on(walls, meeting)):
            for point in points:
                walls_at[point].add(number)
        for beam, pieces in zip(beams, split([b.span for b in beams], meeting), strict=True):
            for piece in pieces:
                # On a wall's rigid edge a beam has nothing to do but weigh.
                if walls and walls_at[piece.start] & walls_at[piece.end]:
                    continue
                start, end = (
                    self.options.rigid_joints * framing.columns[point].reach(piece.direction)
                    if point in framing.columns
                    else 0.0
                    for point in (piece.start, piece.end)
                )
                # A wall or column above may cut a piece shorter than the joint beside it.
                fit = min(1.0, 0.9 * piece.length / (start + end)) if start + end else 1.0
                bar = Bar(
                    self._joint(index + 1, piece.start),
                    self._joint(index + 1, piece.end),
                    self._rigidity(beam.section, beam=True),
                    _UP,
                    (fit * start, fit * end),
                    member_name(msg("beam"), beam.name, framing.storey.name),
                )
                own.beams.append((beam, self._add(bar)))
                own.supports.append(Support(piece, bar=own.beams[-1][1]))

    def _struts(self, index: int, wall: Wall) -> None:
        """Two diagonals of half the area each stand for the one that is in compression."""
        storey, section, span = self.building.storeys[index], wall.section, wall.span
        width = self.options.strut_width * hypot(span.length, storey.height) * (1 - wall.openings)
        axial = (
            self.options.masonry_stiffness * section.material.modulus * section.thickness * width
        )
        name = member_name(msg("wall"), wall.name, storey.name)
        for foot, head in ((span.start, span.end), (span.end, span.start)):
            ends = self._joint(index, foot), self._joint(index + 1, head)
            bar = Bar(*ends, Rigidity(axial / 2), _UP, name=name)
            self.storeys[index].struts.append((wall, self._add(bar)))

    def _walls(self, index: int, below: list[Point], above: list[Point]) -> None:
        storey = self.building.storeys[index]
        walls = storey.walls_that_are("bearing")
        spans = [wall.span for wall in walls]
        edges = zip(walls, points_on(spans, below), points_on(spans, above), strict=True)
        held = self._held(index - 1, below) if index and walls else set()
        for wall, feet, heads in edges:
            name = member_name(msg("wall"), wall.name, storey.name)
            foot, head = self._arm(index, wall, feet, name), self._arm(index + 1, wall, heads, name)
            bar = Bar(foot, head, self._wall_rigidity(wall), (*wall.span.direction, 0.0), name=name)
            self.storeys[index].walls.append((wall, self._add(bar)))
            self.storeys[index].supports.append(Support(wall.span, joint=head))
            if index and wall.is_bearing_masonry and held.isdisjoint(feet):
                self._slab_strips(index, wall, foot, name)

    def _held(self, index: int, points: list[Point]) -> set[Point]:
        """Those of a floor's points that a member of storey `index` holds up."""
        storey = self.building.storeys[index]
        spans = [b.span for b in storey.beams] + [w.span for w in storey.walls_that_are("bearing")]
        return {column.at for column in storey.columns}.union(*points_on(spans, points))

    def _slab_strips(self, index: int, wall: Wall, foot: int, name: Message) -> None:
        """The slab under a wall bends, and carries it to the two nearest walls below."""
        below = self.storeys[index - 1].walls
        if not below:
            return
        gaps = shapely.distance(shapely.Point(wall.span.at(0.5)), self._wall_lines[index - 1])
        slab = self.building.storeys[index - 1].slab
        depth, modulus = slab.thickness or USUAL_SLAB, slab.modulus or USUAL_SLAB_MODULUS
        bending = self.options.beam_stiffness * modulus * wall.span.length * depth**3 / 12
        for near in np.flatnonzero(gaps <= np.sort(gaps)[:2].max() + 1e-6):
            head = self.bars[below[near][1]].end
            strip = Bar(foot, head, Rigidity(0.0, bending_y=bending), _UP, name=name)
            self.storeys[index].strips.append(self._add(strip))

    def _arm(self, level: int, wall: Wall, points: list[Point], name: Message) -> int:
        centre = self._new_joint(level, wall.span.at(0.5), name, fixed=True)
        if level:
            joints = tuple(self._joint(level, point) for point in points)
            self.arms.append(RigidArm(centre, joints, wall.span.direction))
            self.on_walls[level].update((centre, *joints))
        return centre

    def _wall_rigidity(self, wall: Wall) -> Rigidity:
        """In its own plane alone. Openings take their share of area, and so of inertia."""
        section, options = wall.section, self.options
        area = section.thickness * wall.span.length * (1 - wall.openings)
        modulus = section.material.modulus
        masonry = isinstance(section.material, Masonry)
        factor = options.masonry_stiffness if masonry else options.wall_stiffness
        shear = (factor if masonry else 1.0) * section.shear_modulus * area / 1.2
        return Rigidity(
            axial=modulus * area,
            bending_y=factor * modulus * area * wall.span.length**2 / 12,
            shear_y=shear,
        )

    def _floor(self, index: int, weight: FloorWeight) -> Floor:
        framing = self.framings[index]
        tied = {
            joint for point, joint in self.at_level[index + 1].items() if framing.on_slab(point)
        }
        name = msg("the floor on top of storey {storey}", storey=framing.storey.name)
        joints = tuple(sorted(tied | self.on_walls[index + 1]))
        return Floor(joints, weight.mass_centre, weight.weight / G, weight.inertia, name)
