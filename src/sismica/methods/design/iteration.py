"""Sizes by forces, in passes until the members' stiffness agrees with their steel (thesis, 2.3)."""

from collections.abc import Callable

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import AXES
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.errors import AnalysisError
from sismica.language import msg
from sismica.methods.design.displacement import CRACKED
from sismica.methods.design.force import by_forces
from sismica.methods.design.frame import Ratios, Sized
from sismica.methods.design.results import FrameDesign, StiffnessPass
from sismica.methods.design.sizing import Search, Solution
from sismica.methods.design.stiffness import from_steel

_MOST_PASSES, _RESTARTS, _SETTLED = 20, 3, 0.1


def sized_by_forces(
    search: Search, code: SeismicCode, behaviour: Callable[[int], Behaviour]
) -> tuple[Solution, list[StiffnessPass]]:
    """`behaviour` gives that of an axis. A stiffness that is not iterated takes one pass."""
    settings, building = search.settings, search.layout.building
    first = (
        (Ratios(0.5, 0.5), Ratios(0.7, 0.7)) if settings.method != "force" else (CRACKED, CRACKED)
    )
    ratios, passes, sizes = dict.fromkeys(search.axes, first), list[StiffnessPass](), None

    def design(sized: Sized) -> FrameDesign | Floats:
        return by_forces(sized, code, behaviour(sized.axis), ratios[sized.axis], settings)

    for number in range(1, _MOST_PASSES + 1):
        found = search.size(design, sizes) if settings.sizing else search.check(design)
        if settings.method != "force-iterated" or found.steel is None:
            return found, passes
        # Sizes that leap between two steps would keep the ratios from settling.
        sizes, worst, quantities = (
            found.sizes if number >= _RESTARTS else None,
            (0.0, 0, 0),
            found.steel.quantities(),
        )
        for frame in found.frames:
            axis, new = (
                frame.sized.axis,
                from_steel(found.steel, frame, modular=settings.modular_ratio),
            )
            beams, columns = (
                [
                    np.broadcast_to(getattr(old, key), np.shape(getattr(new[0], key)))
                    for old in ratios[axis]
                ]
                for key in ("beams", "columns")
            )
            last, serving = frame.states[-1], frame.states[0]
            passes.append(
                StiffnessPass(
                    frame.direction,
                    number,
                    (last.period, serving.period),
                    (float(last.drifts.max()), float(serving.drifts.max())),
                    quantities.bars + quantities.ties,
                    (beams[0], beams[1]),
                    (columns[0], columns[1]),
                )
            )
            changes = np.hstack(
                [
                    np.abs(np.divide(fresh, old) - 1)
                    for each, b, c in zip(new, beams, columns, strict=True)
                    for fresh, old in ((each.beams, b), (each.columns, c))
                ]
            )
            worst = max(worst, (float(changes.max()), int(changes.max(axis=1).argmax()), axis))
            share = 0.5 if number >= _RESTARTS else 1.0
            mixed = [
                Ratios(b + share * (each.beams - b), c + share * (each.columns - c))
                for each, b, c in zip(new, beams, columns, strict=True)
            ]
            ratios[axis] = mixed[0], mixed[1]
        if worst[0] <= _SETTLED:
            return found, passes
    raise AnalysisError(
        msg(
            "No design: after 20 passes the stiffness of storey {storey} in {axis} still changes "
            "by {share} %.",
            storey=building.storeys[worst[1]].name,
            axis=AXES[worst[2]].upper(),
            share=round(100 * worst[0]),
        )
    )
