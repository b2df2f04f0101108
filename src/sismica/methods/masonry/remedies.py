"""The lightest standard steel with which a wall would resist its shear."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from math import pi
from typing import Literal

from sismica.codes import masonry
from sismica.language import msg
from sismica.members.materials import Masonry
from sismica.members.sections import MESH_STRENGTH, MESHES, MasonrySteel
from sismica.methods.masonry.house import HouseWall
from sismica.trace import INTERNAL, Assumption, Step
from sismica.units import MM

CATALOGUE = Assumption(
    "choice",
    msg(
        "The steel offered is four standard meshes, on one face or two, and one or two wires of 4 "
        "to 8 mm and 6000 kgf/cm² in the joints. Courses are, unless given, 7 cm of clay or 20 cm "
        "of concrete. The demands are those of the house as it is."
    ),
    "materials.masonry.course, joint",
)
_WIRES = (3.97, 4.76, 6.35, 7.94)  # mm: 5/32, 3/16, 1/4 and 5/16 of an inch


@dataclass(frozen=True, slots=True)
class Remedy:
    """In place of any steel that the wall has. `size` and `curtains` are as in a building file."""

    kind: Literal["joint", "mesh"]
    size: str
    curtains: int
    demand_over_capacity: float
    passes: bool  # if not, none of this kind does, and this one comes nearest
    over_limit: bool  # more steel than the rules accept in so weak a masonry
    steel: MasonrySteel = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class _Option:
    size: str
    curtains: int
    steel: MasonrySteel
    stress: float  # effective
    over_limit: bool


def _standard(kind: str, course: float) -> Iterator[tuple[str, int, MasonrySteel]]:
    if kind == "mesh":
        for (name, area), faces in product(MESHES.items(), (1, 2)):
            yield name, faces, MasonrySteel("mesh", faces * area, 1.0, MESH_STRENGTH)
        return
    for wire, count, courses in product(_WIRES, (1, 2), range(masonry.MOST_COURSES, 0, -1)):
        steel = MasonrySteel(
            "joint", count * pi / 4 * (wire * MM) ** 2, courses * course, masonry.STRONGEST_WIRE
        )
        yield f"{wire:g} mm @ {100 * steel.spacing:g} cm", count, steel


@lru_cache(maxsize=256)
def _options(kind: str, material: Masonry, thickness: float) -> tuple[_Option, ...]:
    """From the lightest, each more effective than the last.

    Weak masonry leaves no room between the two limits on the amount, so the upper one bars none.
    """
    found: list[_Option] = []
    by_weight = sorted(
        _standard(kind, material.course), key=lambda o: (round(o[2].area / o[2].spacing, 10), o[1])
    )
    for size, curtains, steel in by_weight:
        faults = set(masonry.steel_faults(steel, material, thickness))
        stress = masonry.effective_steel_stress(steel, material, Step("t", thickness)).value
        if faults <= {"too-much"} and (not found or stress > found[-1].stress * (1 + 1e-9)):
            found.append(_Option(size, curtains, steel, stress, bool(faults)))
    return tuple(found)


def remedies(wall: HouseWall, demand: float) -> tuple[Remedy, ...]:
    """One of mesh and one of joint steel, unless no size of that kind meets the rules."""
    material = wall.panel.section.material
    # The strength with added steel is that of a confined wall.
    if wall.panel.lacks_confinement or not (
        wall.panel.is_bearing_masonry and isinstance(material, Masonry)
    ):
        return ()
    size = masonry.Dimensions.of(wall.panel.section.thickness, wall.panel.length, wall.panel.height)
    load, own = Step("P", wall.load), Step("V_{mR}", wall.masonry_strength)

    def remedy(option: _Option) -> Remedy:
        added = masonry.steel_shear_strength(size, material, option.steel, load, own)
        ratio = demand / (own.value + added.value)
        return Remedy(
            option.steel.kind,
            option.size,
            option.curtains,
            ratio,
            ratio <= 1,
            option.over_limit,
            option.steel,
        )

    found = []
    for kind in ("mesh", "joint"):
        if not (options := _options(kind, material, wall.panel.section.thickness)):
            continue
        # The strength is linear in the effective steel, so it only rises or only falls.
        best = remedy(options[0])
        if not best.passes and options[1:]:
            best = min(best, remedy(options[-1]), key=lambda each: each.demand_over_capacity)
            if best.passes:
                best = remedy(
                    options[
                        bisect_left(
                            options, True, 1, len(options) - 1, key=lambda o: remedy(o).passes
                        )
                    ]
                )
        found.append(best)
    return tuple(found)
