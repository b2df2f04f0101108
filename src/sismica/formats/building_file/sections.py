"""[materials] and [sections]: their keys, and the sections they describe."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import PlainValidator

from sismica.errors import InputError, Problems, suggestion
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import (
    NO_SECTION,
    Bars,
    Counts,
    Label,
    Size,
    SpacedBars,
    label,
    number,
    quantity,
    short_for,
    spaced_bars,
)
from sismica.language import msg
from sismica.members.layout import around, layer
from sismica.members.materials import (
    MASONRY_SHEAR_RATIO,
    Concrete,
    Masonry,
    Steel,
    concrete_modulus,
    masonry_modulus,
)
from sismica.members.sections import (
    MESH_STRENGTH,
    MESHES,
    ConcreteSection,
    MasonrySteel,
    Rebar,
    Section,
    SteelBox,
    TieColumns,
    Ties,
    WallRole,
    WallSection,
)
from sismica.members.shapes import Shape
from sismica.trace import Assumption
from sismica.units import AREA_LOAD, CM, KGF, SIZE, STRESS, UNIT_WEIGHT, tidy

DEFAULT_COVER = 5 * CM
MASONRY_UNIT_WEIGHT = 1800 * KGF

COVER = Assumption("choice", msg("Bar centres lie 5 cm from the face."), "materials.cover")
LEGS = Assumption("choice", msg("Ties have two legs each way."), "sections.NAME.legs")
CONCRETE_MODULUS = Assumption(
    "choice",
    msg("Ec = 14 000 √f'c in kgf/cm², as for class 1 concrete."),
    "materials.concrete.modulus",
)
MASONRY_DEFAULTS = Assumption(
    "choice",
    msg(
        "Unless given, masonry has Em = 600 f'm (clay) or 800 f'm, Gm = 0.2 Em, and weighs 1800 "
        "kgf/m³."
    ),
    "materials.masonry",
)

_UnitWeight = Annotated[float, quantity(UNIT_WEIGHT, 0, 9000)]
_Cover = Annotated[float, quantity(SIZE, 1, 20)]


class ConcreteKeys(Keys):
    fc: Annotated[float, quantity(STRESS, 70, 1200)]
    modulus: Annotated[float, quantity(STRESS, 20_000, 600_000)] | None = None
    unit_weight: _UnitWeight | None = None
    lightweight: bool | None = None

    def build(self) -> Concrete:
        return Concrete(
            self.fc, self.modulus or concrete_modulus(self.fc), **self.given("fc", "modulus")
        )


class SteelKeys(Keys):
    fy: Annotated[float, quantity(STRESS, 1500, 8000)]
    modulus: Annotated[float, quantity(STRESS, 1.5e6, 2.5e6)] | None = None
    ultimate_strain: Annotated[float, number(0.01, 0.3)] | None = None

    def build(self) -> Steel:
        return Steel(self.fy, **self.given("fy"))


class MasonryKeys(Keys):
    fm: Annotated[float, quantity(STRESS, 5, 300)]
    vm: Annotated[float, quantity(STRESS, 0.3, 18)]
    unit: Literal["clay", "concrete"] = "clay"
    modulus: Annotated[float, quantity(STRESS, 1000, 300_000)] | None = None
    shear_modulus: Annotated[float, quantity(STRESS, 200, 120_000)] | None = None
    unit_weight: _UnitWeight = MASONRY_UNIT_WEIGHT
    net_area: Annotated[float, number(0.3, 1)] = 1.0
    course: Annotated[float, quantity(SIZE, 4, 45)] | None = None
    joint: Annotated[float, quantity(SIZE, 0.2, 3)] = 1 * CM

    def build(self) -> Masonry:
        modulus = self.modulus or masonry_modulus(self.fm, self.unit)
        rigidity = self.shear_modulus or MASONRY_SHEAR_RATIO * modulus
        course = self.course or {"clay": 7, "concrete": 20}[self.unit] * CM
        return Masonry(
            self.fm, self.vm, modulus, rigidity, self.unit_weight, self.net_area, course, self.joint
        )


class MaterialKeys(Keys):
    concrete: Annotated[ConcreteKeys, short_for("fc")] | None = None
    steel: Annotated[SteelKeys, short_for("fy")] | None = None
    tie_steel: Annotated[SteelKeys, short_for("fy")] | None = None
    masonry: MasonryKeys | None = None
    cover: _Cover | None = None


def _mesh(typed: object) -> float:
    """The horizontal steel in each metre, of a standard mesh or of wires at their spacing."""
    name = tidy(label(typed)).replace(" ", "").lower()
    if "@" in name:
        wire, spacing = spaced_bars(typed)
        return wire.area / spacing
    if name not in MESHES:
        mend = suggestion(name, MESHES)
        raise InputError(msg('"{text}" is not allowed here. {mend}', text=typed, mend=mend))
    return MESHES[name]


class SectionKeys(MaterialKeys):
    size: Size | None = None
    diameter: Annotated[float, quantity(SIZE, 10, 400)] | None = None
    flange: Size | None = None
    jacket_of: Label | None = None
    bars: Bars | None = None
    layout: Counts | None = None
    top: Bars | None = None
    bottom: Bars | None = None
    ties: SpacedBars | None = None
    legs: Counts | None = None
    spiral: bool = False
    slab_strip: bool = False
    ductile: bool = False
    poor_detailing: bool | None = None
    plate: Annotated[float, quantity(SIZE, 0.2, 10)] | None = None
    thickness: Annotated[float, quantity(SIZE, 4, 150)] | None = None
    material: Literal["masonry", "concrete"] | None = None
    role: WallRole | None = None
    weight: Annotated[float, quantity(AREA_LOAD, 5, 4000)] | None = None
    horizontal_steel: SpacedBars | None = None
    vertical_steel: SpacedBars | None = None
    curtains: Literal[1, 2] = 1
    mesh: Annotated[float, PlainValidator(_mesh)] | None = None
    horizontal_fy: Annotated[float, quantity(STRESS, 1500, 8000)] | None = None
    tie_columns: Bars | None = None
    confined: bool | None = None
    slab_bearing: Annotated[float, quantity(SIZE, 2, 150)] | None = None


_WALL = {"thickness", "material", "role", "weight"}
_CONFINED = {
    "confined",
    "mesh",
    "horizontal_fy",
    "tie_columns",
    "slab_bearing",
    "horizontal_steel",
    "curtains",
}
_CONCRETE_WALL = {*_WALL, "concrete", "steel", "horizontal_steel", "vertical_steel", "curtains"}
_BOX = {"size", "plate", "steel"}
_FRAME = (
    SectionKeys.model_fields.keys() - _WALL - _CONFINED - {"masonry", "plate", "vertical_steel"}
)


def build_sections(
    typed: Mapping[str, SectionKeys], materials: MaterialKeys, problems: Problems
) -> dict[str, Section]:
    built: dict[str, Section] = {}
    # Jackets come last, after what they wrap.
    for name, keys in sorted(typed.items(), key=lambda item: item[1].jacket_of is not None):
        with problems.gather(f"sections.{name}"):
            if name == NO_SECTION:
                raise InputError(msg('"none" removes a member, so it cannot name a section.'))
            if keys.jacket_of not in typed or keys.jacket_of in built or not problems.found:
                built[name] = _Describer(name, keys, materials).section(built)
    return {name: built[name] for name in typed if name in built}


def default_assumptions(
    typed: Mapping[str, SectionKeys], materials: MaterialKeys
) -> Iterator[Assumption]:
    for keys in typed.values():
        concrete, masonry = keys.concrete or materials.concrete, keys.masonry or materials.masonry
        if is_masonry(keys):
            if masonry and not (masonry.modulus and masonry.shear_modulus and keys.weight):
                yield MASONRY_DEFAULTS
        elif concrete and not keys.plate and not concrete.modulus:
            yield CONCRETE_MODULUS
        if (keys.bars or keys.top) and not (keys.cover or materials.cover):
            yield COVER
        if keys.ties and not keys.legs and not keys.diameter:
            yield LEGS


def is_masonry(keys: SectionKeys) -> bool:
    return (
        bool(keys.thickness)
        and (keys.material or ("concrete" if keys.concrete else "masonry")) == "masonry"
    )


class _Describer:
    def __init__(self, name: str, keys: SectionKeys, materials: MaterialKeys) -> None:
        self.name, self.keys = name, keys
        self.materials = materials.model_copy(
            update={k: v for k, v in keys.given().items() if k in MaterialKeys.model_fields}
        )

    def section(self, built: Mapping[str, Section]) -> Section:
        keys = self.keys
        if keys.thickness:
            return (self._masonry_wall if is_masonry(keys) else self._concrete_wall)(keys.thickness)
        if bool(keys.size) == bool(keys.diameter):
            raise InputError(msg("Give one of size, diameter or, for a wall, thickness."))
        shape = Shape(keys.size or (keys.diameter or 0,) * 2, circular=keys.size is None)
        if keys.plate:
            self._only(_BOX)
            if 2 * keys.plate >= min(shape.size):
                raise InputError(msg("The plates fill the whole box. Check plate and size."))
            return SteelBox(self.name, shape, keys.plate, self._steel())
        self._only(
            _FRAME - ({"flange", "layout", "top", "bottom", "legs"} if shape.circular else set())
        )
        return self._concrete_section(shape, built)

    def _only(self, allowed: set[str]) -> None:
        if extra := sorted(self.keys.model_fields_set - allowed):
            raise InputError(msg("This kind of section does not take {keys}.", keys=tuple(extra)))

    def _missing(self, key: str, example: str) -> InputError:
        return InputError(
            msg(
                "Its material is not given. Add {key} = {example} here or under [materials].",
                key=key,
                example=example,
            )
        )

    def _concrete(self) -> Concrete:
        if self.materials.concrete is None:
            raise self._missing("concrete", '"250 kgf/cm2"')
        return self.materials.concrete.build()

    def _steel(self) -> Steel:
        if self.materials.steel is None:
            raise self._missing("steel", '"4200 kgf/cm2"')
        return self.materials.steel.build()

    def _masonry_wall(self, thickness: float) -> WallSection:
        keys = self.keys
        self._only({*_WALL, "masonry", *((*_CONFINED, "steel") if keys.role == "bearing" else ())})
        if self.materials.masonry is None:
            raise self._missing("masonry", '{ fm = "20 kgf/cm2", vm = "3 kgf/cm2" }')
        if keys.tie_columns and keys.confined is False:
            raise InputError(
                msg("A wall with tie_columns is confined. Remove one of the two keys.")
            )
        material, tie_columns = self.materials.masonry.build(), None
        if keys.tie_columns or self.materials.steel:
            area = sum(g.count * g.area for g in keys.tie_columns) if keys.tie_columns else None
            tie_columns = TieColumns(area, self._steel().strength)
        return WallSection(
            self.name,
            thickness,
            material,
            keys.role or "infill",
            keys.weight or thickness * material.unit_weight,
            masonry_steel=self._masonry_steel(),
            tie_columns=tie_columns,
            slab_bearing=keys.slab_bearing,
            confined=keys.confined,
        )

    def _masonry_steel(self) -> MasonrySteel | None:
        keys = self.keys
        if keys.mesh and keys.horizontal_steel:
            raise InputError(
                msg("Give either mesh or horizontal_steel: the rules do not add them.")
            )
        if keys.mesh:
            return MasonrySteel(
                "mesh", keys.curtains * keys.mesh, 1.0, keys.horizontal_fy or MESH_STRENGTH
            )
        if keys.horizontal_steel:
            (wire, spacing), strength = (
                keys.horizontal_steel,
                keys.horizontal_fy or self._steel().strength,
            )
            return MasonrySteel("joint", keys.curtains * wire.area, spacing, strength)
        if keys.model_fields_set & {"curtains", "horizontal_fy"}:
            raise InputError(msg("curtains and horizontal_fy need mesh or horizontal_steel."))
        return None

    def _concrete_wall(self, thickness: float) -> WallSection:
        keys = self.keys
        self._only(_CONCRETE_WALL)
        material, role = self._concrete(), keys.role or "bearing"
        if role == "infill":
            raise InputError(msg("A concrete wall is bearing or a partition, not infill."))
        horizontal, vertical = (
            Ties(bars[0].area, bars[0].diameter, bars[1], (keys.curtains, 0), self._steel())
            if bars
            else None
            for bars in (keys.horizontal_steel, keys.vertical_steel)
        )
        weight = keys.weight or thickness * material.unit_weight
        return WallSection(self.name, thickness, material, role, weight, horizontal, vertical)

    def _concrete_section(self, shape: Shape, built: Mapping[str, Section]) -> ConcreteSection:
        keys, cover = self.keys, self.materials.cover or DEFAULT_COVER
        if keys.flange and (keys.flange[0] < shape.size[0] or keys.flange[1] >= shape.size[1]):
            raise InputError(msg("A flange is wider than its web and thinner than the depth."))
        ties = None
        if keys.ties:
            (bar, spacing), steel = keys.ties, self.materials.tie_steel
            made_of = steel.build() if steel else self._steel()
            ties = Ties(bar.area, bar.diameter, spacing, keys.legs or (2, 2), made_of, keys.spiral)
        section = ConcreteSection(
            self.name,
            shape,
            self._concrete(),
            cover,
            self._bars(shape, cover),
            ties,
            keys.flange,
            slab_strip=keys.slab_strip,
            ductile=keys.ductile,
            poor_detailing=keys.poor_detailing,
        )
        if keys.jacket_of:
            section = replace(section, jacketed=self._jacketed(keys.jacket_of, section, built))
        if sum(bar.area for bar in section.all_bars) > 0.1 * section.area:
            raise InputError(
                msg("The bars fill over 10 % of the section. Check them and the size.")
            )
        return section

    def _bars(self, shape: Shape, cover: float) -> tuple[Rebar, ...]:
        keys = self.keys
        if bool(keys.top) != bool(keys.bottom) or (keys.top and (keys.bars or keys.layout)):
            raise InputError(msg("Give either bars, or both top and bottom."))
        if (keys.bars or keys.top) and 2 * cover >= min(shape.size):
            raise InputError(msg("The cover leaves no room for the bars. Check it and the size."))
        if keys.top and keys.bottom:
            steel = self._steel()
            return layer(shape, cover, keys.top, steel, 1) + layer(
                shape, cover, keys.bottom, steel, -1
            )
        return around(shape, cover, keys.bars, self._steel(), keys.layout) if keys.bars else ()

    def _jacketed(
        self, name: str, jacket: ConcreteSection, built: Mapping[str, Section]
    ) -> ConcreteSection:
        inner = built.get(name)
        if not isinstance(inner, ConcreteSection) or inner.flange or jacket.flange:
            plain = (n for n, s in built.items() if isinstance(s, ConcreteSection) and not s.flange)
            raise InputError(
                msg(
                    'jacket_of: "{name}" must be a rectangular or circular concrete section. '
                    "{mend}",
                    name=name,
                    mend=suggestion(name, plain),
                )
            )
        width, depth = inner.size
        if jacket.shape.circular and not inner.shape.circular:
            width = depth = (width**2 + depth**2) ** 0.5
        if width > jacket.size[0] or depth > jacket.size[1] or inner.area >= jacket.area:
            raise InputError(msg("A jacket's size is the whole new section, larger than the old."))
        return inner
