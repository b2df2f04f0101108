"""Cross-sections of columns, beams and walls.

Axis 0 runs along a section's width and axis 1 along its depth. In a column they are the plan's
X and Y, before its own rotation; in a beam, axis 1 points up.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, Self

from sismica.members.materials import Concrete, Masonry, Steel
from sismica.members.shapes import Shape
from sismica.units import KGF_CM2


@dataclass(frozen=True, slots=True)
class Rebar:
    position: tuple[float, float]  # from the middle of the section
    area: float
    diameter: float
    steel: Steel


@dataclass(frozen=True, slots=True)
class Ties:
    area: float  # of one leg
    diameter: float
    spacing: float
    legs: tuple[int, int]  # parallel to each axis
    steel: Steel
    spiral: bool = False


@dataclass(frozen=True, slots=True)
class Elastic:
    """Gross rigidities. The pairs resist deflection along axis 0 and along axis 1."""

    axial: float
    torsion: float
    bending: tuple[float, float]
    shear: tuple[float, float]


@dataclass(frozen=True, slots=True)
class Part:
    """Concrete added to a section or, with a sign of −1, taken from it."""

    shape: Shape
    concrete: Concrete
    sign: int = 1


@dataclass(frozen=True, slots=True)
class ConcreteSection:
    """Rectangular or circular, with an optional top flange or an older section inside."""

    name: str
    shape: Shape
    concrete: Concrete
    cover: float = 0.05  # to the centre of the bars
    bars: tuple[Rebar, ...] = ()
    ties: Ties | None = None
    flange: tuple[float, float] | None = None  # whole width, thickness
    jacketed: "ConcreteSection | None" = None
    slab_strip: bool = False
    ductile: bool = False
    poor_detailing: bool | None = None
    assumed: bool = False  # its reinforcement is a probable design

    @property
    def size(self) -> tuple[float, float]:
        return self.shape.size

    @property
    def reinforced(self) -> bool:
        """Whether its bars and ties are known."""
        return bool(self.bars) and self.ties is not None

    @property
    def all_bars(self) -> tuple[Rebar, ...]:
        return self.bars + (self.jacketed.all_bars if self.jacketed else ())

    def symmetric(self, axis: int) -> bool:
        """Whether it bends alike both ways."""
        first_moment = sum(bar.area * bar.position[axis] for bar in self.all_bars)
        return abs(first_moment) < 1e-12 and not (self.flange and axis)

    def parts(self) -> Iterator[Part]:
        yield Part(self.shape, self.concrete)
        if self.flange:
            (width, thickness), rise = self.flange, (self.size[1] - self.flange[1]) / 2
            yield Part(Shape((width, thickness), rise=rise), self.concrete)
            yield Part(Shape((self.size[0], thickness), rise=rise), self.concrete, -1)
        if self.jacketed:
            yield Part(self.jacketed.shape, self.concrete, -1)
            yield from self.jacketed.parts()

    @property
    def area(self) -> float:
        return sum(part.sign * part.shape.area for part in self.parts())

    @property
    def weight(self) -> float:
        """Per unit length. A flange or a slab strip is already in the slab's load."""
        return 0.0 if self.slab_strip else self.shape.area * self.concrete.unit_weight

    @property
    def core(self) -> Shape:
        """The concrete within the centre line of the ties."""
        grown = max((bar.diameter for bar in self.bars), default=0.0)
        grown += self.ties.diameter if self.ties else 0.0
        width, depth = (min(side, side - 2 * self.cover + grown) for side in self.size)
        return Shape((width, depth), self.shape.circular)

    @property
    def tie_volume_ratio(self) -> float:
        """Volume of the ties over that of the core."""
        if self.ties is None:
            return 0.0
        (width, depth), legs = self.core.size, self.ties.legs
        return (legs[0] / depth + legs[1] / width) * self.ties.area / self.ties.spacing

    def elastic(self) -> Elastic:
        parts = [(p.sign * p.concrete.modulus, p.shape) for p in self.parts()]
        axial = sum(modulus * shape.area for modulus, shape in parts)

        def bending(axis: int) -> float:
            centroid = sum(e * s.area * s.centre(axis) for e, s in parts) / axial
            return sum(
                e * (s.inertia(axis) + s.area * (s.centre(axis) - centroid) ** 2) for e, s in parts
            )

        rigidity = axial / self.area / (2 + 2 * self.concrete.poisson)
        # The web of a T takes all its shear, nearly uniformly.
        shear = (
            rigidity
            * self.shape.area
            * (1 if self.flange else 0.9 if self.shape.circular else 5 / 6)
        )
        return Elastic(
            axial, rigidity * self.shape.torsion_constant, (bending(0), bending(1)), (shear, shear)
        )

    def with_strengths(self, concrete: float, steel: float) -> Self:
        """The section with its strengths multiplied, as for expected values."""

        def stronger(material: Steel) -> Steel:
            return replace(material, strength=steel * material.strength)

        return replace(
            self,
            concrete=replace(self.concrete, strength=concrete * self.concrete.strength),
            bars=tuple(replace(bar, steel=stronger(bar.steel)) for bar in self.bars),
            ties=self.ties and replace(self.ties, steel=stronger(self.ties.steel)),
            jacketed=self.jacketed and self.jacketed.with_strengths(concrete, steel),
        )


@dataclass(frozen=True, slots=True)
class SteelBox:
    name: str
    shape: Shape
    plate: float
    steel: Steel

    @property
    def size(self) -> tuple[float, float]:
        return self.shape.size

    @property
    def hollow(self) -> Shape:
        return Shape((self.size[0] - 2 * self.plate, self.size[1] - 2 * self.plate))

    @property
    def area(self) -> float:
        return self.shape.area - self.hollow.area

    @property
    def weight(self) -> float:
        return self.area * self.steel.unit_weight

    def plastic_moment(self, axis: int) -> float:
        outer, inner = (shape.area * shape.size[axis] / 4 for shape in (self.shape, self.hollow))
        return self.steel.strength * (outer - inner)

    def web_area(self, axis: int) -> float:
        return 2 * self.plate * self.size[axis]

    def elastic(self) -> Elastic:
        modulus = self.steel.modulus
        rigidity = modulus / (2 + 2 * self.steel.poisson)
        width, depth = (side - self.plate for side in self.size)
        first, second = (modulus * (self.shape.inertia(i) - self.hollow.inertia(i)) for i in (0, 1))
        return Elastic(
            modulus * self.area,
            rigidity * 2 * self.plate * (width * depth) ** 2 / (width + depth),
            (first, second),
            (rigidity * self.web_area(0), rigidity * self.web_area(1)),
        )


FrameSection = ConcreteSection | SteelBox

WallRole = Literal["infill", "bearing", "partition"]

# Horizontal steel of each standard welded mesh, in m² for each metre of height.
MESHES = {"6x6-10/10": 0.61e-4, "6x6-8/8": 0.87e-4, "6x6-6/6": 1.23e-4, "6x6-4/4": 1.69e-4}
MESH_STRENGTH = 5000 * KGF_CM2


@dataclass(frozen=True, slots=True)
class MasonrySteel:
    """Wires in the bed joints, or welded mesh in a mortar coat."""

    kind: Literal["joint", "mesh"]
    area: float  # in each spacing
    spacing: float
    strength: float


@dataclass(frozen=True, slots=True)
class TieColumns:
    area: float | None  # of the bars of each one
    strength: float


@dataclass(frozen=True, slots=True)
class WallSection:
    """Infill is tight in a frame's bay; a bearing wall carries floors; a partition only weighs."""

    name: str
    thickness: float
    material: Masonry | Concrete
    role: WallRole
    weight: float  # per unit area of its face
    horizontal_steel: Ties | None = None
    vertical_steel: Ties | None = None
    masonry_steel: MasonrySteel | None = None
    tie_columns: TieColumns | None = None  # None if no steel is named
    slab_bearing: float | None = None  # how far the slab reaches over an exterior wall
    confined: bool | None = None  # what the file says of tie-columns whose bars it does not give

    def in_plane(self, length: float) -> ConcreteSection | None:
        """A concrete wall as a section whose width is its length, if its bars are known."""
        steel = self.vertical_steel
        if steel is None or isinstance(self.material, Masonry):
            return None
        count = max(2, round(length / steel.spacing))
        area = steel.legs[0] * steel.area * length / steel.spacing / count
        bars = tuple(
            Rebar((length * ((i + 0.5) / count - 0.5), 0.0), area, steel.diameter, steel.steel)
            for i in range(count)
        )
        return ConcreteSection(
            self.name,
            Shape((length, self.thickness)),
            self.material,
            bars=bars,
            ties=self.horizontal_steel,
        )

    @property
    def shear_modulus(self) -> float:
        if isinstance(self.material, Masonry):
            return self.material.shear_modulus
        return self.material.modulus / (2 + 2 * self.material.poisson)


Section = FrameSection | WallSection
