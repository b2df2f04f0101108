"""Which keys of a building file have no effect on a result."""

from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import TypeVar

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.key_use.idle import idle_keys, member_keys
from sismica.key_use.parts import Run, parts_of
from sismica.key_use.readers import unread
from sismica.unused import ListsUnused, Unused

_Result = TypeVar("_Result", bound=ListsUnused)


def with_unused_keys(result: _Result, building: Building | None) -> _Result:
    """Return a result with every key and column of the building that did not act on it."""
    if building is None:
        return result
    found = _unused(Run(building, result, parts_of(result)))
    return replace(result, unused=tuple(dict.fromkeys((*result.unused, *found))))


def assessed_with_unused_keys(result: Assessment, building: Building) -> Assessment:
    """Do the same for an assessment, each of whose parts lists what it alone does not use."""
    parts = replace(
        result,
        soft_storey=with_unused_keys(result.soft_storey, building),
        analysis=with_unused_keys(result.analysis, building),
        masonry=result.masonry and with_unused_keys(result.masonry, building),
        pounding=tuple(with_unused_keys(each, building) for each in result.pounding),
        risk=result.risk and with_unused_keys(result.risk, building),
    )
    return with_unused_keys(parts, building)


def _unused(run: Run) -> Iterator[Unused]:
    yield from run.building.unused
    idle = [(pattern, why) for patterns, why in idle_keys(run) for pattern in patterns.split()]
    for key in (*run.building.keys, *member_keys(run.building)):
        own = (why for pattern, why in idle if fnmatchcase(key, pattern))
        if reason := unread(key, run) or next(own, None):
            yield Unused("key", key, reason)
