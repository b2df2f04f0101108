"""The storeys' drifts, amplified as the code asks, against its limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sismica.building.geometry import AXES
from sismica.building.model import Building
from sismica.codes.edition import ORTHOGONAL_SHARE, Behaviour, DriftRule, DriftState, SeismicCode
from sismica.language import Message, msg
from sismica.modelling.demand import FRAME, Demand
from sismica.trace import Calculation, Step
from sismica.units import RATIO

DRIFT_STATES: dict[DriftState, Message] = {
    "collapse": msg("Safety"),
    "service": msg("Damage limitation"),
    "single": msg("Drift"),
}


@dataclass(frozen=True, slots=True)
class DriftCheck:
    state: DriftState
    drifts: tuple[float, ...]  # at the worse end of each storey's plan, amplified
    limit: float
    passes: bool
    working: Calculation


def amplified_drifts(
    code: SeismicCode, behaviours: Sequence[Behaviour], demands: Sequence[Demand], axis: int
) -> Iterator[tuple[DriftRule, list[Step]]]:
    """For each of the code's limits, every storey's, with 30 % of the earthquake across."""
    own, other = (demands[i].peak.drifts[:, axis].tolist() for i in (axis, 1 - axis))
    rules = (code.drift_rules(demands[i].at, behaviours[i]) for i in (axis, 1 - axis))
    for rule, across in zip(*rules, strict=True):
        label = msg("Amplification of the earthquake across")
        factor = Step(r"F_\perp", across.amplification.value, RATIO, label)
        storeys = [
            max(
                (_drift(rule.amplification, factor, *pair) for pair in zip(*places, strict=True)),
                key=lambda step: step.value,
            )
            for places in zip(own, other, strict=True)
        ]
        yield rule, storeys


def _drift(amplification: Step, across: Step, own: float, other: float) -> Step:
    direct = Step(r"\gamma_d", own, RATIO, msg("Drift under the design forces"), FRAME)
    label = msg("Drift under the earthquake across")
    side = Step(r"\gamma_\perp", other, RATIO, label, FRAME)
    drift = amplification * direct + ORTHOGONAL_SHARE * across * side
    return Step(r"\gamma", drift, RATIO, msg("Largest drift"))


def worst_drift(check: DriftCheck, storeys: Sequence[str]) -> Message:
    drift = max(check.drifts)
    return msg(
        "{drift} in storey {storey}, against {limit}",
        drift=f"{drift:.4f}",
        storey=storeys[check.drifts.index(drift)],
        limit=check.limit,
    )


def drift_checks(
    building: Building,
    code: SeismicCode,
    behaviours: Sequence[Behaviour],
    demands: Sequence[Demand],
    axis: int,
) -> tuple[DriftCheck, ...]:
    checks = []
    for rule, steps in amplified_drifts(code, behaviours, demands, axis):
        drifts = tuple(step.value for step in steps)
        worst = drifts.index(max(drifts))
        ratio = Step("D/C", steps[worst] / rule.limit, RATIO, msg("Demand over capacity"))
        title = msg(
            "{state}: storey {storey} in {axis}",
            state=DRIFT_STATES[rule.state],
            storey=building.storeys[worst].name,
            axis=AXES[axis].upper(),
        )
        working = Calculation(title, (ratio,), "building")
        checks.append(DriftCheck(rule.state, drifts, rule.limit.value, ratio.value <= 1, working))
    return tuple(checks)
