"""Capacity curves from the Story Forces and Joint Displacements that ETABS exports."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import AXES
from sismica.building.risk import CapacityCurve
from sismica.errors import InputError, at, located
from sismica.formats.pushover.path import capacity_curve
from sismica.formats.pushover.storeys import Storeys
from sismica.formats.pushover.titles import alike_spelt
from sismica.formats.tables import Table
from sismica.formats.text import fold
from sismica.formats.titled import Titled, header_of
from sismica.formats.unread import note_unread
from sismica.language import Message, msg
from sismica.units import FORCE, LENGTH

_TITLES = {
    "story": "storey|piso|nivel",
    "output case": "load case/combo|load case|caso de salida|caso",
    "step number": "step num|step|numero de paso|paso",
    "case type": "",
}
_FORCES = _TITLES | {"location": "ubicacion", "p": "", "vx": "", "vy": ""}
_JOINTS = _TITLES | {"ux": "", "uy": ""}
_NO_PUSH = re.compile(r"hist|modal|spec|comb|buckl|staged")
_CASE_AND_STEP = re.compile(r"(.+) (\d{1,6})")
_ANY = (-1e30, 1e30)  # other cases share these tables, so the limits only keep out overflow

_Steps = dict[float, list[int]]  # the rows of each step
_Cases = dict[str, dict[str, _Steps]]  # by case and by storey


def _having(sheets: Iterable[Table], titles: dict[str, str], *required: str) -> Table | None:
    required = ("story", "output case", *required)
    return next((each for each in sheets if header_of(each, titles, required) is not None), None)


def etabs_tables(sheets: list[Table]) -> tuple[Table | None, Table | None]:
    """Story Forces and Joint Displacements, where they are among the sheets."""
    return _having(sheets, _FORCES, "vx", "vy"), _having(sheets, _JOINTS, "ux", "uy")


def _cases(table: Titled) -> _Cases:
    found: _Cases = {}
    cases, steps = table.names("output case"), table.numbers("step number", blanks=True).tolist()
    if "step number" not in table.columns:  # older versions end the case's name with its step
        parts = [_CASE_AND_STEP.fullmatch(each) for each in cases]
        cases = [part[1] if part else "" for part in parts]
        steps = [float(part[2]) if part else -1.0 for part in parts]
    rows = zip(
        alike_spelt(cases),
        alike_spelt(table.names("story")),
        steps,
        table.texts("case type"),
        table.texts("location"),
        strict=True,
    )
    places = {fold(each) for each in set(table.texts("location"))}
    skipped = {"top", "superior"} if places & {"bottom", "inferior"} else set()
    for index, (case, storey, step, kind, place) in enumerate(rows):
        if step >= 0 and place.lower() not in skipped and not _NO_PUSH.search(kind.lower()):
            found.setdefault(case, {}).setdefault(storey, {}).setdefault(step, []).append(index)
    return found


class _Export:
    def __init__(self, forces: Table, joints: Table) -> None:
        of_forces = Titled(forces, _FORCES, ("story", "output case", "vx", "vy"))
        of_joints = Titled(joints, _JOINTS, ("story", "output case", "ux", "uy"))
        self.forces, self.joints = _cases(of_forces), _cases(of_joints)
        self.loads = np.abs(of_forces.numbers("p", *_ANY, FORCE, absent=0))
        self.shears = [of_forces.numbers(key, *_ANY, FORCE) for key in ("vx", "vy")]
        self.moves = [of_joints.numbers(key, *_ANY, LENGTH) for key in ("ux", "uy")]
        note_unread(of_forces)
        note_unread(of_joints)

    def curve(self, case: str) -> CapacityCurve | None:
        """None for a case that is no pushover, such as one of gravity alone."""
        forces, joints = self.forces[case], self.joints.get(case, {})
        unstarted = [name for name, steps in forces.items() if 0 not in steps]
        if len(unstarted) == len(forces):
            return None
        if unstarted:
            problem = msg(
                "Story Forces lacks step 0 of {case} at {storey}.", case=case, storey=unstarted[0]
            )
            raise InputError(problem)
        shears = [
            {name: _change(each, own) for name, own in forces.items()} for each in self.shears
        ]
        peaks = [max(np.abs(each).max() for each in along.values()) for along in shears]
        loads = {name: float(self.loads[steps[max(steps)][0]]) for name, steps in forces.items()}
        if max(peaks) <= 1e-3 * max(loads.values()):
            return None
        axis = int(peaks[1] > peaks[0])
        if not any(0 in steps for steps in joints.values()):
            raise InputError(msg("Joint Displacements has no step 0 of {case}.", case=case))
        sways = {name: _change(self.moves[axis], own) for name, own in joints.items()}
        storeys = Storeys(
            {name: float(np.abs(each).max()) for name, each in shears[axis].items()},
            loads,
            {name: float(np.abs(each).max()) for name, each in sways.items()},
        )
        storeys.require_base(case)
        base, roof = forces[storeys.base], joints.get(storeys.roof, {})
        if base.keys() != roof.keys() or len({len(rows) for rows in roof.values()}) > 1:
            raise InputError(_lacking(case, storeys, in_joints=base.keys() >= roof.keys()))
        if any(np.ptp(self.shears[axis][rows]) > 0.01 * peaks[axis] for rows in base.values()):
            raise InputError(
                msg(
                    "Story Forces has several shears for one step of {case} at {storey}.",
                    case=case,
                    storey=storeys.base,
                )
            )
        warnings = list(storeys.doubts())
        if min(peaks) > 0.3 * max(peaks):
            warnings.append(
                msg(
                    "The push has much shear along both axes, and only that along {axis} is read.",
                    axis=AXES[axis].upper(),
                )
            )
        path = sways[storeys.roof], shears[axis][storeys.base]
        found = capacity_curve(case, AXES[axis], *path, warnings)
        return replace(found, roof=storeys.roof, roof_floor=storeys.roof_floor)


def _change(values: Floats, steps: _Steps) -> Floats:
    """The mean over the rows of each step, less that of the first."""
    means = np.array([values[steps[step]].mean() for step in sorted(steps)])
    return np.asarray(means - means[0])


def _lacking(case: str, storeys: Storeys, *, in_joints: bool) -> Message:
    if in_joints:
        return msg(
            "Joint Displacements lacks some step of {case} at the top storey, {storey}.",
            case=case,
            storey=storeys.roof,
        )
    return msg(
        "Story Forces lacks some step of {case} at the base, {storey}.",
        case=case,
        storey=storeys.base,
    )


def read_export(forces: Table, joints: Table) -> list[CapacityCurve]:
    """A curve for each case that pushes the building step by step."""
    export = _Export(forces, joints)
    with located(forces.name):
        found = [curve for case in export.forces if (curve := export.curve(case))]
    if not found:
        problem = msg(
            "Story Forces has no pushover case step by step, from step 0. Export the steps, and "
            "not the envelopes."
        )
        raise InputError(at(forces.name, problem))
    return found
