"""The law of each link, and a step that resolves its impacts."""

from dataclasses import replace
from math import ceil, pi, sqrt, tau

from sismica.arrays import Floats
from sismica.building.settings import ContactKind, PoundingSettings
from sismica.engine.nonlinear.laws import BilinearImpact, ContactLaw, Hertz, KelvinVoigt
from sismica.errors import InputError
from sismica.language import msg
from sismica.methods.pounding.setup import Setup
from sismica.motion.oscillators import elastic_spectrum
from sismica.trace import Assumption

HERTZ = Assumption(
    "choice",
    msg(
        "The Hertz stiffness gives the link's own at the expected penetration, for a blow at the "
        "record's pseudo-velocity at the shorter period."
    ),
    "pounding.hertz_stiffness, impact_speed",
)
ORIGINAL_HERTZDAMP = Assumption(
    "recalled", msg("The original Hertzdamp has ξ = 3 (1 − r²)/4."), "pounding.law"
)

_STEPS_IN_AN_IMPACT, _STEPS_IN_A_PERIOD = 10, 100
_MOST_STEPS = 2e8


def law_kind(settings: PoundingSettings, *, inelastic: bool) -> ContactKind:
    return settings.law or ("bilinear" if inelastic else "linear")


def is_hertzian(kind: ContactKind) -> bool:
    return kind == "bilinear" or kind.startswith("hertz")


def contact_law(
    kind: ContactKind,
    stiffness: float,
    mass: float,
    restitution: float,
    speed: float,
    hertz: float | None = None,
) -> tuple[ContactLaw, float]:
    """With its steepest slope. `mass` is the reduced one, and `speed` that of the expected blow."""
    if not is_hertzian(kind):
        if kind == "linear":
            return KelvinVoigt(stiffness), stiffness
        return replace(
            KelvinVoigt.rebounding(stiffness, restitution, mass), pulls=kind == "kelvin-voigt"
        ), stiffness
    hertz = hertz or stiffness / sqrt(speed * sqrt(1.25 * mass / stiffness))
    depth = (1.25 * mass * speed**2 / hertz) ** 0.4
    if kind == "bilinear":
        bilinear = BilinearImpact.rebounding(hertz, restitution, depth)
        return bilinear, bilinear.stiffness
    law = (
        Hertz(hertz)
        if kind == "hertz"
        else Hertz.rebounding(hertz, restitution, original=kind == "hertzdamp-original")
    )
    return law, 1.5 * hertz * sqrt(depth)


def laws_and_substeps(
    setup: Setup, kind: ContactKind, ground: Floats, dt: float
) -> tuple[list[ContactLaw], int]:
    settings, period = setup.settings, min(setup.periods)
    speed = settings.impact_speed or 0.0
    if is_hertzian(kind) and not speed:
        speed = max(float(elastic_spectrum(ground, dt, [period])[0]) * period / tau, 1e-3)
    laws, step = [], period / _STEPS_IN_A_PERIOD
    for link in setup.links:
        law, slope = contact_law(
            kind,
            link.stiffness,
            link.reduced_mass,
            settings.restitution,
            speed,
            settings.hertz_stiffness,
        )
        laws.append(law)
        step = min(step, pi * sqrt(link.reduced_mass / slope) / _STEPS_IN_AN_IMPACT)
    substeps = max(1, ceil(dt / min(step, settings.step or step) - 1e-9))
    if substeps * len(ground) > _MOST_STEPS:
        raise InputError(
            msg(
                "The links are so stiff that the record would take over 200 million steps. Check "
                "their stiffness."
            )
        )
    return laws, substeps
