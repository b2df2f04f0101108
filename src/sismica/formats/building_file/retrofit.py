"""A retrofit: a short file of changes on top of the original building's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from sismica.building.risk import OF_ONE_STATE
from sismica.building.storey import Storey
from sismica.errors import InputError, located
from sismica.formats.building_file.member_tables import storey_range
from sismica.formats.building_file.storeys import StoreyKeys
from sismica.formats.building_file.values import ONE_OR_MANY, Label
from sismica.language import msg
from sismica.members.sections import ConcreteSection

_MEMBERS = ("columns", "beams", "walls")
_OWN = ("retrofit_of", "cost", "changes")


class ChangeKeys(StoreyKeys):
    storeys: Annotated[list[Label], ONE_OR_MANY, Field(min_length=1)]
    remove: bool = False


def overlaid(original: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key. Results typed for the original are dropped."""
    if original.keys() & set(_OWN):
        raise InputError(
            msg("retrofit_of must name the original building, and not another retrofit.")
        )
    kept = {
        key: value
        for key, value in original.items()
        if key not in ("name", "supplied", "probable_design")
    }
    if isinstance(risk := kept.get("risk"), dict):
        own = (*OF_ONE_STATE, "x", "y", "retrofit")
        kept["risk"] = {key: value for key, value in risk.items() if key not in own}
    return _merged(kept, changes)


def _merged(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    return {
        **old,
        **{
            key: _merged(old[key], value)
            if isinstance(value, dict) and isinstance(old.get(key), dict)
            else value
            for key, value in new.items()
        },
    }


def changed(
    storeys: Sequence[tuple[int, str, StoreyKeys]], changes: Sequence[ChangeKeys]
) -> list[tuple[int, str, StoreyKeys]]:
    """Members follow the storey's own, and so change or remove them. Other keys replace."""
    names, found, removed = [name for _, name, _ in storeys], list(storeys), set[int]()
    for count, change in enumerate(changes, 1):
        with located(f"changes[{count}]"):
            if idle := sorted(change.model_fields_set & {"name", "repeat", "same_as_below"}):
                raise InputError(
                    msg(
                        "{keys} would have no effect beside {key}. Leave it out.",
                        keys=tuple(idle),
                        key="storeys",
                    )
                )
            indices = {index for text in change.storeys for index in storey_range(text, names)}
        removed |= indices if change.remove else set()
        for index in indices:
            number, name, keys = found[index]
            update = (
                {"use": None, "live": None} if change.use or change.live else {}
            ) | change.given("storeys", "remove")
            update |= {key: [*getattr(keys, key), *getattr(change, key)] for key in _MEMBERS}
            found[index] = number, name, keys.model_copy(update=update)
    kept = len(found) - len(removed)
    if not kept or min(removed, default=kept) < kept:
        raise InputError(msg("changes: only top storeys can be removed, and one must stay."))
    return found[:kept]


def with_steel_of(storeys: Sequence[Storey], original: Sequence[Storey]) -> tuple[Storey, ...]:
    """A member left as it was keeps the steel that was assumed for it."""
    found = []
    for storey, before in zip(storeys, original, strict=False):
        members = {}
        for key in ("columns", "beams"):
            assumed = {
                m.name: m.section
                for m in getattr(before, key)
                if isinstance(m.section, ConcreteSection) and m.section.assumed
            }
            members[key] = tuple(
                replace(m, section=assumed[m.name])
                if m.name in assumed
                and assumed[m.name].name.rsplit("*", 1)[0] == m.section.name
                and not m.section.reinforced
                else m
                for m in getattr(storey, key)
            )
        found.append(replace(storey, columns=members["columns"], beams=members["beams"]))
    return (*found, *storeys[len(found) :])
