"""Seeded synthetic motions: noise under an envelope, shaped until it has a target spectrum."""

from math import ceil, tau

import numpy as np
from scipy.fft import next_fast_len
from scipy.special import gammaincinv

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.motion.integration import differentiate_twice, taper
from sismica.motion.matching import add_wavelets
from sismica.motion.record import Channel, Record
from sismica.motion.target import Target, log_spaced
from sismica.trace import Assumption

DURATION_RULE = Assumption(
    "choice",
    msg(
        "The strong phase lasts 20 s, plus 30 s for each second by which the middle of the "
        "spectrum's plateau exceeds 0.5 s."
    ),
    "--duration",
)

# The squared envelope is a gamma density (Saragoni and Hart, 1974), cut where it has died out.
_SHAPE, _LENGTH = 4, 15
_PASSES = 12
_HIGHEST_FREQUENCY = 25.0
_DECIMALS = 7  # of a m/s²: more would only lengthen the file


def usual_duration(dominant_period: float) -> float:
    """Deeper clay has a longer period, and rings for longer."""
    return 20 + 30 * max(dominant_period - 0.5, 0)


def synthesise(target: Target, *, seed: int, duration: float, dt: float, components: int) -> Record:
    """`duration` is that from 5 % to 95 % of the envelope's energy."""
    if not (isinstance(seed, int | np.integer) and seed >= 0):
        raise InputError(msg("The seed must be a whole number, 0 or more."))
    if components not in (1, 2):
        raise InputError(msg("A synthetic record has 1 or 2 components."))
    if not (target.longest <= duration <= 300 and dt >= 0.002):
        raise InputError(
            msg(
                "The duration must be from {least} to 300 s, and the step 0.002 s or more.",
                least=target.longest,
            )
        )
    target.require_resolved(dt)
    envelope = _envelope(duration, dt)
    grounds: list[Floats] = []
    for stream in np.random.SeedSequence(seed).spawn(components):
        ground = _shaped_noise(np.random.default_rng(stream), envelope, dt, target)
        for other in grounds:  # narrow-band motions correlate by chance
            ground = ground - other * (ground @ other) / (other @ other)
        grounds.append(add_wavelets(ground, dt, target))
    note = msg(
        "Simulated for {target} from {low} to {high} s, with seed {seed} and a strong phase of "
        "{duration} s.",
        target=target.name,
        low=target.shortest,
        high=target.longest,
        seed=seed,
        duration=duration,
    )
    channels = (Channel(n, g.round(_DECIMALS)) for n, g in zip("XY", grounds, strict=False))
    return Record(f"{target.name} #{seed}", dt, tuple(channels), synthetic=True, notes=(note,))


def _envelope(duration: float, dt: float) -> Floats:
    unit = duration / float(gammaincinv(_SHAPE, 0.95) - gammaincinv(_SHAPE, 0.05))
    samples = ceil(_LENGTH * unit / dt)
    time = np.arange(samples) * dt / unit
    shape = np.sqrt(time ** (_SHAPE - 1) * np.exp(-time))
    return np.asarray(shape / shape.max() * taper(samples, samples // 40, samples // 10))


def _shaped_noise(
    generator: np.random.Generator, envelope: Floats, dt: float, target: Target
) -> Floats:
    """The envelope acts on the ground's displacement, so that the motion ends at rest."""
    length = next_fast_len(len(envelope), real=True)
    frequencies = np.fft.rfftfreq(length, dt)[1:]
    highest = max(min(_HIGHEST_FREQUENCY, 0.25 / dt), 1 / target.shortest)
    periods = log_spaced(max(1 / highest, target.periods[0]), target.longest, 0.04)
    # A first guess from random vibration, rolled off outside the periods that are shaped.
    outside = (1 + (frequencies * 1.5 * target.longest) ** -8) * (1 + (frequencies / highest) ** 16)
    amplitudes = target.at(1 / frequencies) / np.sqrt(frequencies * outside) / frequencies**2
    terms = amplitudes * np.exp(1j * tau * generator.random(len(frequencies)))

    def motion() -> Floats:
        noise = np.fft.irfft(np.append(0, terms), length)[: len(envelope)]
        return differentiate_twice(envelope * noise, dt)

    for _ in range(_PASSES):
        terms /= np.interp(1 / frequencies, periods, target.ratios(motion(), dt, periods))
    return motion()
