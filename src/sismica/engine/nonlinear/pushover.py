"""Static push under a fixed pattern of floor loads, through softening.

The load comes from a very stiff spring on the pattern's own displacement. Each step then
minimises an energy, so only stable states are found, and a snap-back shows as a drop.
"""

from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.engine.nonlinear.bodies import readings
from sismica.engine.nonlinear.packing import SpringPlace
from sismica.engine.nonlinear.state import Outcome, State
from sismica.engine.nonlinear.structure import Structure
from sismica.errors import InputError
from sismica.language import msg

_JACK = 1e3  # the stiffness of the loading spring, over the structure's
_GROWTH = 0.01  # of each step, over the displacement so far
_STEPS_TO_YIELD = 50
_MOST_STEPS = 3000
_MOST_CUTS = 12


@dataclass(frozen=True, slots=True, eq=False)
class Pushover:
    """One row for each step, from the state under gravity, positive in the sense of the push."""

    outcome: Outcome  # collapsed: no strength was left, or a storey passed its drift limit
    place: object
    base_shears: Floats
    displacements: Floats  # (steps, storeys)
    drifts: Floats  # (steps, storeys, places)
    springs: tuple[SpringPlace, ...]
    ductility: Floats  # (steps, springs)
    usage: Floats


def pushover(
    structure: Structure, pattern: Floats, axis: int, *, roof: float = np.inf, body: int = 0
) -> Pushover:
    """Push a body with (storeys,) forces along `axis`, up to a `roof` displacement or collapse.

    Steps are cut to land on the first yield and on the first failure of a spring.
    """
    if not (np.isfinite(pattern).all() and pattern.sum()):
        raise InputError(msg("The forces of a pushover must add up to a base shear."))
    state, pushed = State(structure), structure.bodies[body]
    own, size, sense = readings(state, pushed), state.packed.border, np.sign(pattern.sum())
    direction = pattern / abs(pattern.sum()) @ own.floors[:, axis]
    limits = np.reshape(pushed.collapse_drifts, (-1, 1))
    jack = _Jack(state, direction)

    def reading() -> tuple[float, Floats, Floats, Floats, Floats]:
        u = sense * (state.system.u[-size:] - jack.origin)
        return jack.force(), own.floors[:, axis] @ u, own.drifts[:, axis] @ u, *state.ratios()

    steps = [reading()]
    outcome: Outcome = "not-converged"
    least = (
        min(jack.first_yield(), float(np.min(limits)) / jack.drift_rate(own.drifts[:, axis]), roof)
        / _STEPS_TO_YIELD
    )
    for _ in range(_MOST_STEPS):
        stride = max(least, _GROWTH * jack.travel)
        if len(steps) > 1:
            stride = min(stride, _to_next_event(steps[0], steps[-2], steps[-1], roof) * jack.stride)
        if not jack.advance(stride):
            break
        steps.append(reading())
        shear, floors, drifts, _, _ = steps[-1]
        if shear <= 0 or (np.abs(drifts) > limits).any():
            outcome = "collapsed"
            break
        if floors[-1] >= roof * (1 - 1e-6):
            outcome = "finished"
            break
    shears, displacements, drifts, ductility, usage = map(np.array, zip(*steps, strict=True))
    place = None
    if outcome == "collapsed":
        place = structure.model.floors[
            pushed.floors[int((np.abs(drifts[-1]) / limits).max(axis=1).argmax())]
        ].name
    elif outcome == "not-converged":
        place = state.unbalanced()
    return Pushover(
        outcome, place, shears, displacements, drifts, tuple(state.packed.places), ductility, usage
    )


_Step = tuple[float, Floats, Floats, Floats, Floats]


def _to_next_event(start: _Step, before: _Step, now: _Step, roof: float) -> float:
    """In units of the last step: to the roof's target, the first yield or the first failure."""

    def to_one(old: Floats, new: Floats) -> float:
        rising = (new < 1) & (new > old)
        return float(((1 + 1e-7 - new[rising]) / (new - old)[rising]).min(initial=np.inf))

    left = to_one(before[1][-1:] / roof, now[1][-1:] / roof)
    for first, old, new in zip(start[3:], before[3:], now[3:], strict=True):
        fresh = first <= 1  # those that gravity alone has not taken past it
        if (new[fresh] < 1).all():
            left = min(left, to_one(old[fresh], new[fresh]))
    return left


class _Jack:
    def __init__(self, state: State, direction: Floats) -> None:
        self.state, self.direction, self.size = state, direction, len(direction)
        self.origin, self.steady = state.system.u[-self.size :].copy(), state.system.load.copy()
        self.travel = self.stride = 0.0
        # The response to a unit load, from the factors as they stand.
        self.unit = state.tangent_response(
            np.concatenate([np.zeros(len(self.steady) - self.size), direction])
        )
        self.flexibility = float(direction @ self.unit[-self.size :])
        self.stiffness = _JACK / self.flexibility
        state.system.inertia[:] = self.stiffness * np.outer(direction, direction)
        self._anew = True

    def drift_rate(self, rows: Floats) -> float:
        return float(np.abs(rows @ self.unit[-self.size :]).max()) / self.flexibility

    def first_yield(self) -> float:
        """The travel that yields a spring, were it unloaded now."""
        return self.flexibility / max(self.state.yield_rate(self.unit), 1e-300)

    def force(self) -> float:
        stretch = self.travel - self.direction @ (self.state.system.u[-self.size :] - self.origin)
        return float(self.stiffness * stretch)

    def advance(self, stride: float) -> bool:
        system = self.state.system
        for _ in range(_MOST_CUTS):
            target = self.travel + stride + self.direction @ self.origin
            system.load[-self.size :] = (
                self.steady[-self.size :] + self.stiffness * target * self.direction
            )
            self._anew = not self.state.solve(anew=self._anew)
            if not self._anew:
                self.travel, self.stride = self.travel + stride, stride
                return True
            stride /= 2
        return False
