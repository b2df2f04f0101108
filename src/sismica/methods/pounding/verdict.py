"""Whether two neighbours pound, and the gap that they need."""

from collections.abc import Sequence

from sismica.building.model import Building, Neighbour
from sismica.building.settings import PoundingSettings
from sismica.errors import InputError, at
from sismica.language import msg
from sismica.methods.pounding.meeting import meeting_of
from sismica.methods.pounding.pair import pair_of
from sismica.methods.pounding.results import Pounding, RecordRun, Verdict
from sismica.methods.pounding.separation import from_buildings
from sismica.motion.record import Record


def evaluate(
    building: Building,
    neighbour: Neighbour,
    records: Sequence[Record],
    settings: PoundingSettings,
    *,
    forensic: bool = False,
    study: bool = False,
    workers: int | None = None,
) -> Pounding:
    if not records and (forensic or study or building.site.spectrum is None):
        raise InputError(msg("This needs a record: add --record, or pounding.records in the file."))
    meeting = meeting_of(building, neighbour)
    separation = from_buildings(meeting) if building.site.spectrum else None
    both = (building, neighbour.building)
    warnings = [
        *building.warnings,
        *(at(both[1].name, w) for w in both[1].warnings),
        *(separation.warnings if separation else ()),
    ]
    assumptions = [
        *(a for each in both for a in each.assumptions),
        *(separation.assumptions if separation else ()),
    ]
    found, pair = None, None
    if records:
        from sismica.methods.pounding.histories import run_histories  # it loads Numba

        pair = pair_of(meeting, settings)
        found = run_histories(pair, records, forensic=forensic, study=study, workers=workers)
        warnings += found.warnings
        assumptions += found.assumptions
    runs = found.runs if found else ()
    whole = len(runs) == 2 * len(records)
    needs = [run.required_gap for run in runs if run.required_gap is not None]
    return Pounding(
        name=building.name,
        neighbour=neighbour.building.name,
        direction=meeting.direction,
        outcome=_outcome(runs, whole=whole),
        gap=meeting.gap,
        required_gap=max(needs) if needs and whole and len(needs) == len(runs) else None,
        inelastic=settings.inelastic,
        separation=separation,
        frames=found.frames if found else (),
        links=pair.links if pair else (),
        runs=runs,
        forensic=found.forensic if found else (),
        study=found.study if found else (),
        failures=found.failures if found else (),
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(dict.fromkeys(assumptions)),
        meeting=meeting,
        building=building,
        files=(
            *both[0].files,
            *both[1].files,
            *(file for record in records for file in record.files),
        ),
    )


def _outcome(runs: Sequence[RecordRun], *, whole: bool) -> Verdict:
    if any(run.together and run.together.impacts for run in runs):
        return "pounds"
    endings = {each.outcome for run in runs for each in (run.apart, run.together) if each}
    if "not-converged" in endings or not whole:
        return "not-converged"
    if "collapsed" in endings:
        return "collapsed"
    return "clear" if runs and runs[0].together else "data-needed"
