"""The loss function of one direction, from its oscillator."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from sismica.arrays import Floats
from sismica.building.risk import Anchor, RiskSettings
from sismica.errors import InputError
from sismica.language import msg
from sismica.methods.risk.capacity import Oscillator
from sismica.methods.risk.vulnerability import LossFunction
from sismica.trace import PI, Assumption, Calculation, Constant, Step, applied
from sismica.units import ACCELERATION, LENGTH, RATIO, TIME

DAMAGE_STATES = Assumption(
    "choice",
    msg(
        "Damage begins at 0.7 dy, dy, dy + 0.25 (du − dy) and du (Risk-UE). Unless given, those "
        "states lose 2, 10, 50 and 100 % (Hazus), with β = 0.4. The loss function passes through "
        "their 5 and 50 %. Partitions, which are damaged earlier, are left out."
    ),
    "risk.calibration, beta, damage_losses, damage_drifts",
)
STEP_LIKE = Assumption(
    "choice",
    msg("The loss is 5 % at yield and 99 % at the ultimate displacement."),
    "risk.calibration",
)
MIRANDA = Assumption(
    "recalled",
    msg(
        "The drift follows Miranda's factors, with β4 = 1 + μ/30 + N/200. His β3 is for firm "
        "ground, and unsafe on clay well under the site's period."
    ),
    "risk.anchors, drift_ratio",
)
INELASTIC = Assumption(
    "secondary",
    msg(
        "Past yield the displacement grows by Miranda's β3, which is for firm ground, and unsafe "
        "on clay well under the site's period."
    ),
    "risk.inelastic_displacement",
)
LEAST_DUCTILITY = 1.01  # for anchors at yield and ultimate


@dataclass(frozen=True, slots=True)
class Geometry:
    storeys: int
    height: float | None
    drift_ratio: float  # the largest storey drift over the mean

    def roof_per_drift(self) -> float:
        if self.height is None:
            raise InputError(msg("Drifts need the building's height: give risk.height."))
        return self.height / self.drift_ratio


def takes_damage_states(settings: RiskSettings) -> bool:
    return not settings.anchors and settings.calibration == "damage-states"


def thresholds(oscillator: Oscillator, geometry: Geometry, settings: RiskSettings) -> Floats:
    """The roof displacement at which each damage state begins."""
    dy, du = oscillator.yield_displacement, oscillator.ultimate_displacement
    found = np.array([0.7 * dy, dy, dy + (du - dy) / 4, du])
    return (
        np.minimum(found, np.array(settings.damage_drifts) * geometry.roof_per_drift())
        if settings.damage_drifts
        else found
    )


def _from_damage_states(limits: Floats, settings: RiskSettings) -> tuple[Anchor, ...]:
    logs = np.log(limits[0]) + np.linspace(
        -8 * settings.beta, 8 * settings.beta + np.log(limits[-1] / limits[0]), 8000
    )
    losses = ndtr((logs[:, None] - np.log(limits)) / settings.beta) @ np.diff(
        settings.damage_losses, prepend=0
    )
    return tuple(Anchor(loss, float(np.exp(np.interp(loss, losses, logs)))) for loss in (0.05, 0.5))


def calibrate(
    oscillator: Oscillator, geometry: Geometry, settings: RiskSettings
) -> tuple[LossFunction, float, Calculation]:
    """With the roof displacement, or the drift, at which half is lost."""
    anchors, source = settings.anchors, None
    if takes_damage_states(settings):
        anchors, source = (
            _from_damage_states(thresholds(oscillator, geometry, settings), settings),
            DAMAGE_STATES,
        )
    elif not anchors:
        if oscillator.ductility < LEAST_DUCTILITY:
            raise InputError(
                msg("A curve that never yields cannot be anchored at yield and ultimate.")
            )
        anchors, source = (
            (
                Anchor(0.05, oscillator.yield_displacement),
                Anchor(0.99, oscillator.ultimate_displacement),
            ),
            STEP_LIKE,
        )
    in_drift = anchors[0].drift is not None
    symbol, kind = (r"\gamma", RATIO) if in_drift else ("d", LENGTH)
    name = msg("Drift") if in_drift else msg("Roof displacement")
    (x1, x2), (e1, e2) = (
        [
            Step(
                f"{symbol}_{n}",
                a.drift or a.displacement or 0,
                kind,
                msg("{name} at point {number}", name=name, number=n),
                source,
            )
            for n, a in enumerate(anchors, 1)
        ],
        [
            Step(f"E_{n}", a.loss, RATIO, msg("Loss ratio at point {number}", number=n))
            for n, a in enumerate(anchors, 1)
        ],
    )
    low = applied("ln", 1 - e1)
    exponent = Step(
        r"\varepsilon",
        applied("ln", applied("ln", 1 - e2) / low) / applied("ln", x2 / x1),
        RATIO,
        msg("Steepness"),
    )
    half = Step(
        f"{symbol}_0",
        x1 * (applied("ln", Constant(0.5)) / low) ** (1 / exponent),
        kind,
        msg("{name} at which half is lost", name=name),
    )
    period, label = (
        Step("T_e", oscillator.period, TIME, msg("Period of the oscillator")),
        msg("Sa at which half is lost, if elastic"),
    )
    if in_drift:
        if settings.period_law:
            eta, rho = (
                Step(r"\eta", settings.period_law[0], TIME, msg("Coefficient of the period")),
                Step(r"\rho", settings.period_law[1], RATIO, msg("Exponent of the period")),
            )
            period = Step(
                "T",
                eta * Step("N", geometry.storeys, RATIO, msg("Number of storeys")) ** rho,
                TIME,
                msg("Period"),
            )
        height = Step(
            "H",
            geometry.roof_per_drift() * geometry.drift_ratio,
            LENGTH,
            msg("Height of the building"),
        )
        first = Step(r"\beta_1", oscillator.participation, RATIO, msg("Participation factor"))
        second = Step(r"\beta_2", geometry.drift_ratio, RATIO, msg("Largest drift over the mean"))
        sa0 = Step(
            "S_0",
            4 * PI**2 * height * half / (first * second * period**2),
            ACCELERATION,
            label,
            MIRANDA,
        )
    else:
        strength = Step("S_y", oscillator.yield_sa, ACCELERATION, msg("Sa at yield"))
        at_yield = Step(
            "d_y", oscillator.yield_displacement, LENGTH, msg("Roof displacement at yield")
        )
        growth = INELASTIC if settings.inelastic_displacement else None
        sa0 = Step("S_0", strength * half / at_yield, ACCELERATION, label, growth)
    function = LossFunction(
        period.value,
        sa0.value,
        exponent.value,
        oscillator.yield_sa if in_drift or settings.inelastic_displacement else None,
        geometry.storeys if in_drift else None,
    )
    title = msg("Loss function in {axis}", axis=oscillator.direction.upper())
    return function, half.value, Calculation(title, (sa0,), "building")
