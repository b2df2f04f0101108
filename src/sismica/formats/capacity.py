"""Capacity curves: from a table of two columns, or from the tables that ETABS exports."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import AXES
from sismica.building.risk import CapacityCurve
from sismica.errors import InputError, at
from sismica.formats.limits import LARGE_TABLE
from sismica.formats.tables import Table, read_sheets
from sismica.formats.text import fold
from sismica.formats.titled import Titled, header_of
from sismica.language import msg
from sismica.units import FORCE, LENGTH

_Key = TypeVar("_Key")

_CURVE = {
    "displacement": "d|roof displacement|monitored displ|desplazamiento|desplazamiento de azotea",
    "shear": "v|base shear|base force|cortante|cortante basal",
}
_STEPS = {"story": "", "output case": "outputcase", "step number": "stepnumber"}
_FORCES = _STEPS | {"location": "", "p": "", "vx": "", "vy": ""}
_JOINTS = _STEPS | {"ux": "", "uy": ""}
_MOVES, _LOADS = (-20.0, 20.0), (-1e10, 1e10)


def read_capacity(path: Path) -> tuple[CapacityCurve, ...]:
    sheets = read_sheets(path, LARGE_TABLE)

    def having(titles: dict[str, str]) -> list[Table]:
        return [sheet for sheet in sheets if header_of(sheet, titles, list(titles)) is not None]

    if (forces := having(_FORCES)) and (joints := having(_JOINTS)):
        return _etabs(
            Titled(forces[0], _FORCES, list(_FORCES)), Titled(joints[0], _JOINTS, list(_JOINTS))
        )
    if len(plain := having(_CURVE)) != 1:
        raise InputError(
            at(
                path,
                msg(
                    "Expected one table titled displacement and shear, or ETABS's Story Forces and "
                    "Joint Displacements."
                ),
            )
        )
    table = Titled(plain[0], _CURVE, list(_CURVE))
    return (
        CapacityCurve(
            path.name,
            None,
            _forwards(table.numbers("displacement", *_MOVES, LENGTH)),
            _forwards(table.numbers("shear", *_LOADS, FORCE)),
        ),
    )


def _forwards(values: Floats) -> Floats:
    """A push in the negative sense, or a reaction, is turned round."""
    return np.asarray(values * np.sign(values[np.abs(values).argmax()]) + 0.0)


def _grouped(keys: Iterable[_Key], rows: Iterable[bool]) -> dict[_Key, list[int]]:
    """The indices of those `rows` that share each key."""
    found: dict[_Key, list[int]] = {}
    for index, (key, is_taken) in enumerate(zip(keys, rows, strict=True)):
        if is_taken:
            found.setdefault(key, []).append(index)
    return found


def _etabs(forces: Titled, joints: Titled) -> tuple[CapacityCurve, ...]:
    """The storey that carries most is the base, and the one that carries least the roof."""
    steps, joint_steps = (t.numbers("step number", blanks=True) for t in (forces, joints))
    # Other cases share these tables, so the limits only keep out overflow.
    load, *shears = (forces.numbers(key, -1e30, 1e30, FORCE) for key in ("p", "vx", "vy"))
    moves = [joints.numbers(key, -1e30, 1e30, LENGTH) for key in ("ux", "uy")]
    storeys, found = np.array(forces.texts("story"), dtype=object), []
    at_foot = np.array([fold(text) == "bottom" for text in forces.texts("location")])
    moved = _grouped(
        zip(joints.texts("output case"), joints.texts("story"), joint_steps.tolist(), strict=True),
        joint_steps >= 0,
    )
    for case, listed in _grouped(forces.texts("output case"), at_foot & (steps >= 0)).items():
        if steps[own := np.array(listed)].min() > 0:
            continue
        base = own[storeys[own] == storeys[own[np.abs(load[own]).argmax()]]]
        base = base[np.argsort(steps[base])]
        axis = int(np.abs(shears[1][base]).max() > np.abs(shears[0][base]).max())
        roof = storeys[own[np.abs(load[own]).argmin()]]
        rows = [moves[axis][moved.get((case, roof, step), [])] for step in steps[base].tolist()]
        if not all(map(len, rows)):
            raise InputError(
                at(
                    joints.table.name,
                    msg(
                        "Joint Displacements lacks some step of {case} at the top storey, "
                        "{storey}.",
                        case=case,
                        storey=roof,
                    ),
                )
            )
        displacements = np.array([row.mean() - rows[0].mean() for row in rows])
        found.append(
            CapacityCurve(
                case,
                AXES[axis],
                _forwards(displacements),
                _forwards(shears[axis][base] - shears[axis][base[0]]),
            )
        )
    if not found:
        raise InputError(
            at(
                forces.table.name,
                msg(
                    "Story Forces has no case step by step, from step 0, at the bottom of its "
                    "storeys."
                ),
            )
        )
    return tuple(found)
