"""The keys that a building file holds, and the sections and materials that it never places."""

from collections.abc import Iterable, Iterator, Mapping

from sismica.building.storey import Storey
from sismica.formats.building_file.sections import MaterialKeys, SectionKeys, is_masonry
from sismica.language import msg
from sismica.unused import note_unused

_WHOLE = ("grid", "materials", "storeys", "changes")  # every model uses all that they hold
_OF_ONE_METHOD = ("poor_detailing", "ductile", "slab_bearing")  # keys of a section


def typed_keys(typed: Mapping[str, object]) -> tuple[str, ...]:
    """Return the dotted path of each key. The entries of a list of tables share their paths."""
    found: list[str] = []
    for name, value in typed.items():
        if name in _WHOLE:
            found.append(name)
        elif name == "system" and isinstance(value, dict):
            found += (f"system.{key}" for key in value)
        elif name == "sections" and isinstance(value, dict):
            found.append(name)
            found += (
                f"sections.{section}.{key}"
                for section, keys in value.items()
                for key in _OF_ONE_METHOD
                if key in keys
            )
        else:
            found += _paths(name, value)
    return tuple(dict.fromkeys(found))


def _paths(path: str, value: object) -> Iterator[str]:
    if isinstance(value, dict) and value:
        for key, child in value.items():
            yield from _paths(f"{path}.{key}", child)
    elif isinstance(value, list) and value:
        for child in value:
            yield from _paths(path, child)
    else:
        yield path


def note_unplaced(
    sections: Mapping[str, SectionKeys], materials: MaterialKeys, storeys: Iterable[Storey]
) -> None:
    """Note the sections that no member has, and the default materials that no section takes."""
    placed = {
        member.section.name
        for storey in storeys
        for members in (storey.columns, storey.beams, storey.walls)
        for member in members
    }
    for name in list(placed):
        while inner := sections[name].jacket_of:
            placed.add(name := inner)
    for name in (name for name in sections if name not in placed):
        note_unused("key", f"sections.{name}", msg("No member has this section."))
    used = [sections[name] for name in placed]
    # The default concrete is never idle, since the slabs take its modulus.
    takers = {
        "masonry": [keys for keys in used if is_masonry(keys)],
        "tie_steel": [keys for keys in used if not (keys.thickness or keys.plate)],
        "cover": [keys for keys in used if not (keys.thickness or keys.plate)],
    }
    for key, own in takers.items():
        if getattr(materials, key) and all(getattr(keys, key) for keys in own):
            note_unused("key", f"materials.{key}", msg("No section that is placed takes this."))
