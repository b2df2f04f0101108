"""The public functions that may need the nonlinear engine. They load it only if they do."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sismica.arguments import FilePath, as_records, require_buildings
from sismica.batch import batch, long_run
from sismica.building.model import Building
from sismica.errors import InputError
from sismica.formats.output import require_format, write_atomically
from sismica.key_use import with_unused_keys
from sismica.language import msg
from sismica.modelling import analysis
from sismica.modelling.elastic import elastic_model
from sismica.modelling.scope import not_checked
from sismica.motion.record import Record
from sismica.unused import announcing_unused, listing_unused
from sismica.writable import require_writable

# Under its own name it would be hidden by the submodule.
run_batch = batch


def _require_record(*, given: bool, options: bool) -> None:
    if options and not given:
        raise InputError(msg("A scale or a channel needs a record to apply to."))


@listing_unused
@long_run
def analyse(
    building: Building,
    *,
    pushover: bool = False,
    records: Sequence[Record] = (),
    scales: Sequence[float] = (1.0,),
    x: str | None = None,
    y: str | None = None,
    workers: int | None = None,
) -> analysis.Analysis:
    """The linear analysis; and, on request, nonlinear ones under `.nonlinear`.

    Args:
        pushover: Whether to push the building to collapse, in both senses of X and of Y.
        records: Each gives one time history at each of the `scales`.
        x: The channel that acts along X, by name or by position from 1. With neither this
            nor `y`, a lone horizontal acts along X, and of a pair the more easterly does.
        workers: Processes to run in; by default all local cores.
    """
    require_buildings(building)
    records = as_records(records)
    _require_record(given=bool(records), options=bool(x or y or tuple(scales) != (1.0,)))
    if not len(scales):
        raise InputError(msg("Give one scale or more."))
    linear = analysis.analyse(building)
    if not (pushover or records):
        return with_unused_keys(linear, building)
    from sismica.modelling.nonlinear_analysis import analyse_nonlinear, shaking_of

    shakings = [shaking_of(record, float(scale), x, y) for record in records for scale in scales]
    found = analyse_nonlinear(
        linear.model, pushover=pushover, shakings=shakings, records=records, workers=workers
    )
    whole = replace(
        linear,
        nonlinear=found,
        not_checked=not_checked(building, "nonlinear"),
        warnings=tuple(dict.fromkeys((*linear.warnings, *found.warnings))),
        assumptions=(*linear.assumptions, *found.assumptions),
    )
    return with_unused_keys(whole, building)


def export(
    building: Building,
    path: FilePath,
    *,
    record: Record | None = None,
    scale: float = 1.0,
    x: str | None = None,
    y: str | None = None,
) -> None:
    """Write the nonlinear model as a stand-alone OpenSeesPy script, with the record if given."""
    require_format(Path(path), (".py",))
    require_writable(path)
    with announcing_unused():
        script = opensees_script(building, record, scale, x, y)
    write_atomically(Path(path), script, (*building.files, *(record.files if record else ())))


def opensees_script(
    building: Building, record: Record | None, scale: float, x: str | None, y: str | None
) -> bytes:
    from sismica.formats.opensees.building import building_script
    from sismica.modelling.nonlinear_analysis import shaking_of

    require_buildings(building)
    _require_record(given=record is not None, options=bool(x or y or scale != 1))
    shaking = shaking_of(as_records([record])[0], scale, x, y) if record else None
    return building_script(elastic_model(building), shaking).encode()
