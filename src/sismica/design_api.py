"""The public functions on design and its demands. A quantity is in SI, or text with its unit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from sismica.arguments import FilePath, as_records, require_buildings
from sismica.batch import long_run
from sismica.building.design import DesignSettings
from sismica.building.model import Building
from sismica.errors import InputError, located
from sismica.formats.building_file.design import DesignKeys
from sismica.formats.building_file.keys import Keys, read_keys, with_unit
from sismica.formats.rate_study import Magnitude, Speed, StressDrop, read_study
from sismica.key_use import with_unused_keys
from sismica.language import msg
from sismica.methods.design import uniform_rate as rates
from sismica.methods.design import verdict
from sismica.methods.design.idle import idle_settings
from sismica.methods.design.results import Design, UniformRate
from sismica.motion import green
from sismica.motion.measures import measure
from sismica.motion.record import Record
from sismica.motion.results import Calibration, RecordMeasures
from sismica.unused import listing_unused, note_unused


@listing_unused
@long_run
def design(
    building: Building,
    *,
    settings: Mapping[str, object] | None = None,
    validation: bool = True,
    compare: bool = False,
    workers: int | None = None,
) -> Design:
    """Size and reinforce a concrete frame. Saved as `.toml`, the result is a building file.

    Args:
        settings: Keys of `[design]`, as in a file, on top of the building's.
        validation: Whether to run the time histories.
        compare: Whether to design it by the other methods too.
    """
    require_buildings(building)
    with located("design"):
        changes = read_keys(DesignKeys, **(settings or {})).changes(Path(), building.design)
    merged, defaults = replace(building.design, **changes), DesignSettings()
    for key, reason in idle_settings(merged, validate=validation, compare=compare).items():
        if key in changes:
            note_unused("option", key, reason)
        elif getattr(merged, key) != getattr(defaults, key):
            note_unused("key", f"design.{key}", reason, Path(building.files[0]).name)
    found = verdict.evaluate(
        replace(building, design=merged),
        validate=validation,
        compare=compare,
        workers=workers,
    )
    return with_unused_keys(found, building)


@listing_unused
@long_run
def uniform_rate(path: FilePath, *, workers: int | None = None) -> UniformRate:
    """The spectra of a uniform rate of failure that a file asks for."""
    return rates.evaluate(read_study(Path(path)), workers)


class _Earthquakes(Keys):
    magnitude: Magnitude
    seed_magnitude: Magnitude
    stress_drop: StressDrop | None = None
    seed_stress_drop: StressDrop | None = None
    shear_wave_speed: Speed = green.SPEED
    seed: Annotated[int, Field(ge=0)] = 1


def simulate_from_seed(
    records: Record | Sequence[Record],
    *,
    magnitude: float,
    seed_magnitude: float,
    stress_drop: float | str | None = None,
    seed_stress_drop: float | str | None = None,
    observed: Sequence[Record] = (),
    shear_wave_speed: float | str | None = None,
    seed: int | None = None,
    two_stages: bool = False,
) -> RecordMeasures:
    """A larger earthquake at the site of the first of `records`, by summing copies of it.

    Args:
        stress_drop: Of the larger one; by default the seed's.
        observed: A record of the larger one at the station of each of `records`. Give one stress
            drop, and the other is calibrated to them.
    """
    seeds, observed = as_records(records), as_records(observed)
    large, small = (
        f"{each / 1e5} bar" if isinstance(each, float | int) else each
        for each in (stress_drop, seed_stress_drop)
    )
    keys = read_keys(
        _Earthquakes,
        magnitude=magnitude,
        seed_magnitude=seed_magnitude,
        stress_drop=large,
        seed_stress_drop=small,
        shear_wave_speed=with_unit(shear_wave_speed, "m/s"),
        seed=seed,
    )
    calibration, known = None, keys.seed_stress_drop or keys.stress_drop
    if observed and known and len(observed) == len(seeds) and not (large and small):
        summation, ratios = green.calibrate(
            list(zip(seeds, observed, strict=True)),
            (keys.seed_magnitude, keys.magnitude),
            known,
            of_seed=not small,
            speed=keys.shear_wave_speed,
            number=keys.seed,
        )
        calibration = Calibration(
            summation.small.stress_drop,
            summation.large.stress_drop,
            tuple(each.name for each in observed),
            tuple(ratios),
        )
    elif keys.seed_stress_drop and not observed and len(seeds) == 1:
        earthquakes = (
            green.Earthquake(keys.seed_magnitude, keys.seed_stress_drop),
            green.Earthquake(keys.magnitude, keys.stress_drop or keys.seed_stress_drop),
        )
        summation = green.Summation(*earthquakes, keys.shear_wave_speed)
    else:
        raise InputError(
            msg(
                "Give one seed record and its stress drop; or, to calibrate, just one of the two "
                "stress drops and an observed record for each seed."
            )
        )
    record = green.simulate(seeds[0], summation, keys.seed, two_stages=two_stages)
    record = replace(
        record, files=tuple(file for each in (*seeds, *observed) for file in each.files)
    )
    return replace(measure(record), calibration=calibration)
