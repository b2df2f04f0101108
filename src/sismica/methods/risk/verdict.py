"""The risk of one building, its sensitivity, and whether its retrofit pays."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

import numpy as np

from sismica.arrays import Floats
from sismica.building.risk import RiskSettings
from sismica.errors import at, located
from sismica.language import Message, msg
from sismica.methods.risk.calibration import LEAST_DUCTILITY, takes_damage_states
from sismica.methods.risk.credibility import UNVERIFIED, WHY_NOT_CREDIBLE, is_credible
from sismica.methods.risk.loss import by_event, in_bands, mixture
from sismica.methods.risk.reach import probable_losses, reach_warnings
from sismica.methods.risk.results import (
    ExceedanceCurve,
    Retrofit,
    Risk,
    ScenarioLoss,
    Sensitivity,
    StateLoss,
)
from sismica.methods.risk.state import State
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.modelling.scope import not_checked
from sismica.psha.motions import Motions
from sismica.psha.site import SiteHazard
from sismica.trace import Assumption, Calculation, Step, applied, assumptions_behind
from sismica.units import RATIO

DIRECTIONS = Assumption(
    "choice",
    msg(
        "Each direction is read at its own period, with one random residual for both. Unless "
        "chosen otherwise, their losses add as the root of their squares, up to the whole value."
    ),
    "risk.combination",
)
VARIANCE = Assumption(
    "recalled",
    msg(
        "The loss follows a Beta law with the variance of Ordaz and others (1998), whose deviation "
        "peaks at 0.233 unless given."
    ),
    "risk.dispersion",
)
LOSS_LEVELS = np.concatenate([np.geomspace(1e-3, 0.1, 11)[:-1], np.linspace(0.1, 0.95, 18), [0.99]])


def motions_for(site: SiteHazard, vulnerability: Vulnerability) -> Motions:
    return (
        site.motions(vulnerability.periods).merged()
        if site.joint
        else site.motions([vulnerability.period])
    )


def annual_loss(site: SiteHazard, vulnerability: Vulnerability) -> float:
    return by_event(motions_for(site, vulnerability), vulnerability).annual


def _loss(state: State, site: SiteHazard, label: str, settings: RiskSettings) -> StateLoss:
    """`settings` are the original's, so that both states give the same figures."""
    vulnerability, directions = state.vulnerability(state.settings)
    motions = motions_for(site, vulnerability)
    each = by_event(motions, vulnerability)
    losses = mixture(motions, vulnerability) if settings.distribution == "mixture" else each
    if not site.joint:
        state.warnings += _curve_warnings(
            each.rates * each.means, float(each.means[0]), vulnerability
        )
    if (table := state.settings.vulnerability) and table.lognormal:
        state.warnings.append(
            msg(
                "A lognormal loss could pass the value, so a Beta law of the same mean and "
                "variance stands for it."
            )
        )
    probable = probable_losses(site, vulnerability, losses, settings.return_periods)
    state.warnings += reach_warnings(site, vulnerability, losses.annual, probable)
    shaken = by_event(site.scenario_motions(vulnerability.periods), vulnerability)
    return StateLoss(
        state.name,
        losses.annual,
        probable,
        tuple(
            ScenarioLoss(s.name, float(mean), float(variance**0.5))
            for s, mean, variance in zip(
                site.scenarios, shaken.means, shaken.variances, strict=True
            )
        ),
        ExceedanceCurve(
            LOSS_LEVELS,
            np.array([losses.exceedance(level) for level in LOSS_LEVELS]),
            0.0 if site.joint else float(motions.rates[-1]),
        ),
        directions,
        vulnerability.table(label),
        vulnerability,
        in_bands(site.motions([vulnerability.period]).merged(), vulnerability),
        site.scenario_motions([vulnerability.period]),
        is_credible(losses.annual) and not state.unconfined,
        state.unconfined,
    )


def _curve_warnings(
    shares: Floats, first: float, vulnerability: Vulnerability
) -> Iterator[Message]:
    if len(vulnerability.periods) > 1:
        yield msg(
            "A hazard curve has one period, so both directions take the Sa at {period} s.",
            period=f"{vulnerability.period:.2f}",
        )
    if first > 0.001:
        yield msg(
            "There is already loss at the hazard curve's first level, so the annual loss is too "
            "low."
        )
    if shares[-1] > 0.05 * shares.sum():
        yield msg("Over 5 % of the annual loss comes from beyond the hazard curve's last level.")


def _choices(settings: RiskSettings, directions: int) -> Iterator[tuple[Message, dict[str, Any]]]:
    if takes_damage_states(settings):
        yield from (
            (msg("Damage states with β = {beta}", beta=beta), {"beta": beta})
            for beta in (0.3, 0.6)
            if beta != settings.beta
        )
    elif not settings.anchors:
        yield msg("Loss from damage states"), {"calibration": "damage-states"}
    if not (settings.inelastic_displacement or any(each.drift for each in settings.anchors)):
        yield msg("Displacement that grows past yield"), {"inelastic_displacement": True}
    names = {
        "srss": msg("Root of the squares of both directions"),
        "max": msg("The worse direction alone"),
        "union": msg("Both directions as independent losses"),
    }
    yield from (
        (name, {"combination": rule})
        for rule, name in names.items()
        if rule != settings.combination and directions > 1
    )


def _sensitivity(
    states: Sequence[State], losses: Sequence[StateLoss], site: SiteHazard, worth: float | None
) -> Iterator[Sensitivity]:
    def row(choice: Message, found: list[float]) -> Sensitivity:
        return Sensitivity(
            choice,
            found[0],
            found[1] if found[1:] else None,
            worth * (found[0] - found[1]) if worth else None,
        )

    settings = states[0].settings
    if not any(state.tabulated for state in states):
        choices = list(_choices(settings, len(losses[0].directions)))
        if takes_damage_states(settings) and all(
            d.oscillator.ductility >= LEAST_DUCTILITY for each in losses for d in each.directions
        ):
            choices.insert(
                0, (msg("Loss anchored at yield and ultimate"), {"calibration": "yield-ultimate"})
            )
        shaken = [motions_for(site, each.model) for each in losses]
        for choice, changes in choices:
            models = (
                state.vulnerability(replace(state.settings, **changes))[0] for state in states
            )
            yield row(
                choice,
                [
                    by_event(motions, model).annual
                    for motions, model in zip(shaken, models, strict=True)
                ],
            )
    for choice, other in site.alternatives():
        yield row(choice, [annual_loss(other, each.model) for each in losses])


def _retrofit(
    before: StateLoss, after: StateLoss, settings: RiskSettings, cost: float | None
) -> tuple[Retrofit, float | None]:
    """With what turns a difference of annual loss into benefit over cost."""
    if before.data_needed or after.data_needed:
        return Retrofit(after, "data-needed", cost, None, None, None), None
    if not (before.credible and after.credible):
        return Retrofit(after, "not-credible", cost, None, None, None), None
    if settings.value is None or settings.discount_rate is None or settings.life is None:
        return Retrofit(after, "data-needed", cost, None, None, None), None
    life = Step("t", settings.life, RATIO, msg("Remaining life, in years"))
    rate = Step("q", settings.discount_rate, RATIO, msg("Real discount rate"))
    factor = Step(
        "f",
        (1 - applied("exp", -rate * life)) / rate if rate.value else life,
        RATIO,
        msg("Present worth of one a year"),
    )
    old, new = (
        Step("L_0", before.annual_loss, RATIO, msg("Annual loss as it is")),
        Step("L_1", after.annual_loss, RATIO, msg("Annual loss after the retrofit")),
    )
    value = Step(
        "V", settings.value, RATIO, msg("Value, in {currency}", currency=settings.currency)
    )
    last = benefit = Step("B", (old - new) * value * factor, RATIO, msg("Benefit"))
    if cost:
        last = Step(
            "B/C",
            benefit
            / Step("C", cost, RATIO, msg("Cost, in {currency}", currency=settings.currency)),
            RATIO,
            msg("Benefit over cost"),
        )
    working = Calculation(msg("Benefit over cost"), (last,), "building")
    if not cost:
        return Retrofit(after, "data-needed", None, benefit.value, None, working), None
    return Retrofit(
        after,
        "pays" if last.value >= 1 else "does-not-pay",
        cost,
        benefit.value,
        last.value,
        working,
    ), value.value * factor.value / cost


def _inherited(original: State, retrofitted: State) -> Iterator[Message]:
    """What may spoil the comparison of the retrofit with the original."""
    before, after = original.building, retrofitted.building
    if before and after and len(after.storeys) != len(before.storeys):
        yield msg(
            "It has another number of storeys, and keeps the original's value. Add any floor area "
            "that is lost to its cost."
        )
    if original.settings.anchors and not (retrofitted.settings.anchors or retrofitted.tabulated):
        yield msg(
            "The original has risk.anchors, and it has none, so their losses are calibrated in "
            "different ways. Give it anchors of its own."
        )


def evaluate(
    original: State, retrofitted: State | None, cost: float | None, site: SiteHazard
) -> Risk:
    settings, states, losses = (
        original.settings,
        [original, *([retrofitted] if retrofitted else [])],
        [],
    )
    for state, label in zip(states, ("original", "retrofitted"), strict=False):
        with located(state.name) if retrofitted else nullcontext():
            losses.append(_loss(state, site, label, settings))
    retrofit, worth = (
        _retrofit(losses[0], losses[1], settings, cost) if retrofitted else (None, None)
    )
    sensitivity = tuple(_sensitivity(states, losses, site, worth))
    workings = (
        working
        for each in losses
        for d in each.directions
        for working in (d.oscillator.working, d.working)
    )
    assumptions = (
        *site.assumptions,
        *assumptions_behind(workings),
        *[DIRECTIONS] * any(len(each.directions) > 1 for each in losses),
        *[VARIANCE] * any(state.settings.vulnerability is None for state in states),
        *(each for state in states for each in state.assumptions),
    )
    warnings = [*site.warnings, *original.warnings]
    if retrofitted:
        own = (each for each in retrofitted.warnings if each not in original.warnings)
        warnings += (at(retrofitted.name, e) for e in (*own, *_inherited(original, retrofitted)))
    warnings += [UNVERIFIED] + [WHY_NOT_CREDIBLE] * any(
        not is_credible(e.annual_loss) for e in losses
    )
    pushed = any(d.oscillator.sense for d in losses[0].directions)
    gaps = not_checked(original.building, "nonlinear") if pushed else not_checked(original.building)
    return Risk(
        name=original.name,
        not_checked=gaps,
        hazard_model=site.description,
        value=settings.value,
        currency=settings.currency,
        loss=losses[0],
        retrofit=retrofit,
        sensitivity=sensitivity,
        dynamic=None,
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(dict.fromkeys(assumptions)),
        site=site,
        settings=settings,
        building=original.building,
        files=tuple(
            dict.fromkeys(
                file
                for s in states
                for file in (*(s.building.files if s.building else ()), *s.settings.files)
            )
        ),
    )
