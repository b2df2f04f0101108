"""One state of a building, entered at whichever step the user has: frame, curve or function."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from sismica.building.geometry import AXES
from sismica.building.model import Building
from sismica.building.risk import CapacityCurve, RiskSettings
from sismica.building.unknowns import unconfined_sections
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg, some
from sismica.methods.risk.calibration import Geometry, calibrate, takes_damage_states, thresholds
from sismica.methods.risk.capacity import Oscillator, control_points, oscillator
from sismica.methods.risk.results import DirectionLoss
from sismica.methods.risk.vulnerability import ByDirection, LossFunction, Tabulated, Vulnerability
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.trace import Assumption
from sismica.units import G

if TYPE_CHECKING:  # it loads Numba
    from sismica.modelling.nonlinear import NonlinearModel
    from sismica.modelling.response import Sense

LINEAR_SHAPE = Assumption(
    "choice",
    msg("The mode's shape is a straight line, and the largest drift 1.5 times the mean."),
    "risk.shape, drift_ratio",
)
PUSHOVER = Assumption(
    "choice",
    msg(
        "The pushover holds the gravity load and, unless given, has P-Δ and forces in the first "
        "mode's shape. It ends at the first column or wall that fails, or at 0.8 of its peak. Each "
        "direction is pushed in both senses, and the one with the larger loss counts."
    ),
    "nonlinear.pattern, risk.x, risk.y",
)
_LIMITS = {
    "column-failure": msg("a column fails"),
    "wall-failure": msg("a wall fails"),
    "strength-loss": msg("a fifth of the strength is lost"),
    "end": msg("it collapses"),
}


def _loss_at_a_typical_site(vulnerability: Vulnerability) -> float:
    """Return a multiple of the annual loss where the rate of exceedance falls as Sa^−2.5."""
    levels = G * np.geomspace(0.02, 5, 200)
    return float(vulnerability.moments([np.log(levels)])[0] @ levels**-2.5)


class State:
    def __init__(
        self,
        name: str,
        building: Building | None,
        settings: RiskSettings,
        annual_loss: Callable[[Vulnerability], float] = _loss_at_a_typical_site,
    ) -> None:
        """`annual_loss` decides which sense of each pushover is the worse."""
        self.name, self.building, self.settings = name, building, settings
        self._annual_loss = annual_loss
        self.warnings: list[Message] = list(building.warnings if building else ())
        self.assumptions: list[Assumption] = []
        self.warnings += settings.vulnerability.warnings if settings.vulnerability else ()
        self.tabulated = bool(settings.vulnerability or settings.function)
        if not (building or self.tabulated or (any(settings.curves) and settings.weights)):
            raise InputError(
                msg(
                    "Give a building, a capacity curve with the floors' weights, or a "
                    "vulnerability function."
                )
            )

    @property
    def unconfined(self) -> Message | None:
        """Why our own pushover gives this building no loss, if it takes loose walls as confined."""
        if self.building is None or self.tabulated or all(self.settings.curves):
            return None
        if not (names := unconfined_sections(self.building)):
            return None
        return msg(
            "The walls of section {names} are not known to be confined. The pushover can only take "
            "them as confined, which would understate the loss, so no figure is given.",
            names=some(names),
        )

    @cached_property
    def elastic(self) -> ElasticModel:
        assert self.building is not None
        model = elastic_model(self.building)
        self.assumptions += model.assumptions
        return model

    @cached_property
    def hinged(self) -> "NonlinearModel":
        from sismica.modelling.nonlinear import nonlinear_model
        from sismica.modelling.nonlinear_analysis import pattern_warnings

        model = nonlinear_model(self.elastic)
        self.warnings += (*model.warnings, *pattern_warnings(self.elastic))
        self.assumptions += model.assumptions
        return model

    @cached_property
    def oscillators(self) -> list[tuple[Oscillator, Geometry]]:
        """One for each direction, in the senses that together give the largest loss."""
        axes = [axis for axis in (0, 1) if self.building or self.settings.curves[axis]]
        choices = list(product(*map(self._oscillators, axes)))
        found = list(choices[0] if len(choices) == 1 else max(choices, key=self._loss_with))
        for each, _ in found:
            modal = self._modal_period(AXES.index(each.direction))
            self.warnings += _cautions(each, modal, self.settings)
        if len(found) == 1:
            self.warnings.append(
                msg(
                    "Only one direction has a capacity curve, so the loss of the other is left out."
                )
            )
        return found

    def _loss_with(self, oscillators: Sequence[tuple[Oscillator, Geometry]]) -> float:
        settings = self.settings
        functions = [calibrate(each, geometry, settings)[0] for each, geometry in oscillators]
        return self._annual_loss(ByDirection(functions, settings.combination, settings.dispersion))

    def _modal_period(self, axis: int) -> float | None:
        if self.building is None:
            return None
        return float(self.elastic.modes.periods[self.elastic.modes.dominant(axis)])

    def _oscillators(self, axis: int) -> list[tuple[Oscillator, Geometry]]:
        """Return that of the given curve, or one for each sense of our pushover that differs."""
        settings, building = self.settings, self.building
        weights = np.array(
            settings.weights or [floor.weight for floor in self.elastic.frame.weights]
        )
        shape = np.arange(1.0, len(weights) + 1)
        height, ratio = settings.height or (building.height if building else None), 1.5
        if building:
            modes = self.elastic.modes
            shape = modes.shapes[modes.dominant(axis), :, axis]
        elif not settings.shape:
            self.assumptions.append(LINEAR_SHAPE)
        if len(shape := np.array(settings.shape or shape)) != len(weights):
            raise InputError(msg("risk.weights and risk.shape need one value for each floor."))
        if building and len(shape) == len(building.storeys):
            ratio = (
                float(np.max(np.diff(shape / shape[-1], prepend=0) / self.elastic.frame.heights))
                * building.height
            )
        geometry = Geometry(len(weights), height, settings.drift_ratio or ratio)
        if curve := settings.curves[axis]:
            self.warnings += curve.cautions(len(weights))
            return [
                (_plausible(oscillator(AXES[axis], curve, weights, shape, curve.name)), geometry)
            ]
        from sismica.modelling.response import SENSES

        self.assumptions.append(PUSHOVER)
        found = []
        for sense in SENSES:
            curve, limit = self._pushover(axis, sense)
            each = oscillator(AXES[axis], curve, weights, shape, msg("our pushover"), limit)
            found.append(replace(_plausible(each), sense=sense))
        first, second = (control_points(each.curve) for each in found)
        return [(each, geometry) for each in found[: 1 if np.allclose(first, second) else 2]]

    def _pushover(self, axis: int, sense: "Sense") -> tuple[CapacityCurve, Message]:
        from sismica.modelling.response import Members, load_pattern, push

        pattern, name = load_pattern(self.elastic, axis), AXES[axis].upper()
        run = push(self.hinged.structure, Members(self.elastic), axis, pattern, sense)
        if run.limit and run.limit.step < 1 and run.fail_under_gravity:
            raise AnalysisError(
                msg(
                    "{name} has no capacity curve, because these members fail under gravity "
                    "alone: {members}. Check their sections and their loads.",
                    name=self.name,
                    members=some(run.fail_under_gravity),
                )
            )
        if run.limit is None or run.limit.step < 1:
            raise AnalysisError(
                msg(
                    "The pushover of {name} towards {axis} does not converge, so it gives no "
                    "capacity.",
                    name=self.name,
                    axis=run.name,
                )
            )
        displacements, shears = (
            run.roof_displacements[: run.limit.step + 1],
            run.base_shears[: run.limit.step + 1],
        )
        # In a snap-back the roof retreats.
        onward = np.append(True, displacements[1:] > np.maximum.accumulate(displacements)[:-1])
        cause = _LIMITS[run.limit.cause]
        limit = (
            msg("{cause} ({member})", cause=cause, member=run.limit.member)
            if run.limit.member
            else cause
        )
        return CapacityCurve(name, AXES[axis], displacements[onward], shears[onward]), limit

    def vulnerability(
        self, settings: RiskSettings
    ) -> tuple[Vulnerability, tuple[DirectionLoss, ...]]:
        """Under its own settings, or under others of calibration."""
        if settings.vulnerability:
            return Tabulated(settings.vulnerability), ()
        if settings.function:
            return ByDirection([LossFunction(*settings.function)], "max", settings.dispersion), ()
        functions, directions = [], []
        for each, geometry in self.oscillators:
            function, half, working = calibrate(each, geometry, settings)
            functions.append(function)
            limits = thresholds(each, geometry, settings) if takes_damage_states(settings) else None
            directions.append(
                DirectionLoss(
                    each,
                    function.period,
                    half,
                    function.exponent,
                    function.sa0,
                    working,
                    limits,
                    function.yield_sa is not None,
                )
            )
        return ByDirection(functions, settings.combination, settings.dispersion), tuple(directions)


def _plausible(found: Oscillator) -> Oscillator:
    if not 0.02 <= found.period <= 20:
        raise InputError(
            msg(
                "In {axis} the curve and the weights give a period of {period} s. Check their "
                "units.",
                axis=found.direction.upper(),
                period=found.period,
            )
        )
    return found


def _cautions(found: Oscillator, modal: float | None, settings: RiskSettings) -> Iterator[Message]:
    axis = found.direction.upper()
    if found.post_yield_ratio is None:
        yield msg(
            "In {axis} the capacity curve is still straight at its end, which is taken as its "
            "yield.",
            axis=axis,
        )
    elif found.post_yield_ratio > 0.5:
        yield msg("In {axis} the curve barely yields, so its ductility says little.", axis=axis)
    if modal and abs(found.period / modal - 1) > 0.25:
        yield msg(
            "In {axis} the oscillator's period, {period} s, is far from the model's, {modal} s.",
            axis=axis,
            period=f"{found.period:.2f}",
            modal=f"{modal:.2f}",
        )
    if found.period < 0.5 and not (
        settings.inelastic_displacement or any(a.drift for a in settings.anchors)
    ):
        yield msg(
            "In {axis} the period is under 0.5 s, where yielding adds displacement. See "
            "risk.inelastic_displacement.",
            axis=axis,
        )
