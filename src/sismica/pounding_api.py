"""The public functions on two neighbours. A quantity is in SI units, or text with its unit."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from sismica.arguments import as_records, require_buildings
from sismica.batch import long_run
from sismica.building.model import Building, Neighbour
from sismica.building.settings import PoundingSettings, Zone
from sismica.codes.setbacks import SetbackEdition
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys, read_keys, with_unit
from sismica.formats.building_file.pounding import PlacementKeys, PoundingKeys
from sismica.formats.building_file.values import number, quantity
from sismica.key_use import with_unused_keys
from sismica.language import msg
from sismica.methods.pounding import verdict
from sismica.methods.pounding.meeting import meeting_of
from sismica.methods.pounding.results import Pounding
from sismica.methods.pounding.separation import Separation, Sway, from_buildings, from_sways
from sismica.motion.record import Record
from sismica.trace import Step
from sismica.units import LENGTH, SIZE, TIME
from sismica.unused import listing_unused, note_unused

Typed = float | str
_TWO = Field(min_length=2, max_length=2)


class _TypedSways(Keys):
    displacements: Annotated[list[Annotated[float, quantity(SIZE, 0, 1000)]], _TWO]
    periods: Annotated[list[Annotated[float, quantity(TIME, 0.01, 20)]], _TWO]
    dampings: Annotated[list[Annotated[float, number(0.001, 0.5)]], _TWO] = Field([0.05, 0.05])
    height: Annotated[float, quantity(LENGTH, 1, 500)] | None = None
    zone: Zone | None = None
    edition: SetbackEdition | None = None


def _placed(
    building: Building,
    other: Building | None,
    side: str | None,
    gap: Typed | None,
    offset: Typed | None,
) -> Neighbour:
    """The one that the building names, or another. The arguments replace what the file says."""
    typed = read_keys(
        PlacementKeys, side=side, gap=with_unit(gap, "m"), offset=with_unit(offset, "m")
    ).given()
    named = building.neighbours
    if other is not None:
        path = Path(other.files[0]).resolve()
        named = tuple(n for n in named if Path(n.building.files[0]).resolve() == path) or (
            Neighbour(other),
        )
    if named[1:]:
        named = tuple(each for each in named if each.side == side)
    if len(named) != 1:
        raise InputError(
            msg(
                "Name one neighbour: give its file, or list it under [[neighbours]]. Of several "
                "listed, choose one by its file or its side."
            )
        )
    return replace(named[0], building=other or named[0].building, **typed)


def note_needing_a_record(**options: object) -> None:
    reason = msg("It applies to the time histories, and with no record none is run.")
    for name in (name for name, value in options.items() if value is not None):
        note_unused("option", name, reason)


@listing_unused
@long_run
def pounding(
    building: Building,
    neighbour: Building | None = None,
    *,
    records: Sequence[Record] = (),
    side: str | None = None,
    gap: Typed | None = None,
    offset: Typed | None = None,
    base: str | None = None,
    law: str | None = None,
    inelastic: bool | None = None,
    forensic: bool = False,
    study: bool = False,
    workers: int | None = None,
) -> Pounding:
    """Do two neighbours pound under these records, and what gap do they need?

    Whatever is left out is that of the building's file, its neighbour and its records included.

    Args:
        side: Where the neighbour stands: "+x", "-x", "+y" or "-y".
        offset: Of the neighbour's origin, along the boundary.
        base: "fixed", or the name of a soil.
        forensic: Whether to run inelastic frames on every base, plumb and leaning, apart and not.
        study: Whether to run the parametric study.
    """
    require_buildings(building)
    require_buildings(neighbour, optional=True)
    settings = replace(
        building.pounding,
        **read_keys(PoundingKeys, base=base, law=law, inelastic=inelastic).changes(),
    )
    placed = _placed(building, neighbour, side, gap, offset)
    given = as_records(records)
    if not (given or building.records):
        note_needing_a_record(base=base, law=law, inelastic=inelastic)
    elif given and building.records:
        reason = msg("The records that were given take their place.")
        note_unused("key", "pounding.records", reason, Path(building.files[0]).name)
    found = verdict.evaluate(
        building,
        placed,
        given or building.records,
        settings,
        forensic=forensic,
        study=study,
        workers=workers,
    )
    return with_unused_keys(found, building)


@listing_unused
def separation(
    building: Building | None = None,
    neighbour: Building | None = None,
    *,
    side: str | None = None,
    gap: Typed | None = None,
    offset: Typed | None = None,
    displacements: Sequence[Typed] | None = None,
    periods: Sequence[Typed] | None = None,
    dampings: Sequence[float] | None = None,
    height: Typed | None = None,
    zone: str | None = None,
    edition: str | None = None,
) -> Separation:
    """The gap by each rule and each code: for two buildings, or for typed values.

    Args:
        displacements: The peak of each building alone at the `height` of contact, unreduced.
        edition: The one whose setbacks count in the verdict. A building's is that of its spectrum.
    """

    def each(values: Sequence[Typed] | None, unit: str) -> list[str | None] | None:
        return None if values is None else [with_unit(value, unit) for value in values]

    require_buildings(building, neighbour, optional=True)
    typed = {
        "displacements": each(displacements, "m"),
        "periods": each(periods, "s"),
        "dampings": None if dampings is None else list(dampings),
        "height": with_unit(height, "m"),
        "zone": zone,
        "edition": edition,
    }
    if any(
        value is not None for value in (typed.values() if building else (neighbour, side, offset))
    ):
        raise InputError(msg("Give either two buildings, or typed displacements and periods."))
    if building:
        meeting = meeting_of(building, _placed(building, neighbour, side, gap, offset))
        return with_unused_keys(from_buildings(meeting), building)
    keys = read_keys(_TypedSways, **typed)
    if keys.zone and not keys.height:
        note_unused("option", "zone", msg("The setbacks of a zone need the height of contact."))
    if keys.height and not keys.zone:
        note_unused("option", "height", msg("The setbacks at a height need the zone."))
    sways = [
        Sway(Step(r"\Delta", displacement, SIZE, msg("Peak displacement")), period, damping)
        for displacement, period, damping in zip(
            keys.displacements, keys.periods, keys.dampings, strict=True
        )
    ]
    clear = read_keys(PlacementKeys, gap=with_unit(gap, "m")).gap
    return from_sways(
        sways,
        height=keys.height,
        zone=keys.zone,
        gap=clear,
        least=PoundingSettings().least_gap,
        edition=keys.edition,
    )
