"""The script: a fixed driver, with the model's commands and the analyses' data set into it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pprint import pformat
from textwrap import indent

import numpy as np

from sismica.arrays import Floats
from sismica.engine.nonlinear.bodies import damping_matrix, readings
from sismica.engine.nonlinear.state import State
from sismica.engine.nonlinear.structure import Structure
from sismica.formats.opensees.commands import Commands
from sismica.version import __version__

_PUSH_STEPS = 400


@dataclass(frozen=True, slots=True, eq=False)
class Push:
    axis: int
    pattern: Floats
    roof: float


@dataclass(frozen=True, slots=True, eq=False)
class Excitation:
    accelerations: Floats  # (samples, 2), starting at zero
    dt: float
    substeps: int = 1


def opensees_script(
    structure: Structure, name: str, pushes: Sequence[Push] = (), shaking: Excitation | None = None
) -> str:
    commands, state = Commands(structure), State(structure)
    damping = damping_matrix(state, [readings(state, body) for body in structure.bodies])
    functions = {
        "frame": commands.frame(),
        "gravity_loads": commands.gravity_loads(),
        "after_gravity": commands.after_gravity(),
        "tilt_loads": commands.tilt_loads(),
        "dashpots": commands.dashpots(state.border_dofs.tolist(), damping),
    }
    bodies = [
        {
            "floors": [commands.masters[floor] for floor in body.floors],
            "base": body.soil and body.soil.joint + 1,
            "base_level": float(body.base_level),
            "limits": np.broadcast_to(body.collapse_drifts, len(body.floors)).tolist(),
        }
        for body in structure.bodies
    ]
    data = {
        "BODIES": bodies,
        "CONTACTS": commands.contacts,
        # ARPACK finds no more than about half as many modes as there are masses.
        "MODES": min(3, max(1, state.packed.border // 2 - 1)),
        "PUSHOVERS": [
            {
                "axis": p.axis,
                "pattern": p.pattern.tolist(),
                "roof": float(p.roof),
                "steps": _PUSH_STEPS,
            }
            for p in pushes
        ],
        "RECORD": shaking
        and {
            "dt": shaking.dt,
            "substeps": shaking.substeps,
            "accelerations": shaking.accelerations.T.tolist(),
        },
    }
    driver = (files(__package__) / "driver.txt").read_text(encoding="utf-8")
    before, between = driver.split("# @DATA@")
    between, after = between.split("# @MODEL@")
    return "".join(
        (
            f"# {name!a}, exported by Sismica {__version__}. Units: N, m, s, kg.\n",
            "# Run it with OpenSeesPy 3.7: it prints its periods, pushovers and peak drifts as "
            "JSON.\n\n",
            before,
            "\n".join(
                f"{key} = {pformat(value, compact=True, sort_dicts=False, width=100)}"
                for key, value in data.items()
            ),
            between,
            "\n\n\n".join(_function(key, lines) for key, lines in functions.items()),
            after,
        )
    )


def _function(name: str, lines: Iterable[str]) -> str:
    return f"def {name}():\n" + indent("\n".join([*lines, "return"]), "    ")
