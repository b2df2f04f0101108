"""A larger earthquake as the sum of delayed copies of a small one.

The method is that of Ordaz, Arboleda and Singh (1995), as Barradas Hernández (2013) restates it in
section 4.4, with the exponent of its eq. 4.13 and the root of 4.15 corrected.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, sqrt, tau

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from sismica.arrays import Floats
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg
from sismica.motion.oscillators import elastic_spectrum
from sismica.motion.processing import band_pass, correct_baseline
from sismica.motion.record import Record
from sismica.motion.target import log_spaced

SPEED = 3500.0  # of shear waves at the source
_MOST_COPIES = 5e6
_SETTLED, _AT_A_TIME, _MOST_RECORDS = 0.02, 10, 500


@dataclass(frozen=True, slots=True)
class Earthquake:
    magnitude: float
    stress_drop: float

    @property
    def moment(self) -> float:
        return float(10 ** (1.5 * self.magnitude + 9.05))

    def corner(self, speed: float) -> float:
        """In rad/s. Brune's constant is for km/s, bar and dyn·cm."""
        return float(tau * 4.9e3 * speed * (self.stress_drop / 1e12 / self.moment) ** (1 / 3))


@dataclass(frozen=True, slots=True)
class Summation:
    small: Earthquake
    large: Earthquake
    speed: float = SPEED

    def __post_init__(self) -> None:
        if (
            not 1 - 1e-9 <= self.exact_copies <= _MOST_COPIES
            or self.large.magnitude < self.small.magnitude
        ):
            raise InputError(
                msg(
                    "A magnitude of {large} would take {count} copies of one of {small} at these "
                    "stress drops. It must be the larger, and take from 1 to 5 million.",
                    large=self.large.magnitude,
                    small=self.small.magnitude,
                    count=f"{self.exact_copies:.4g}",
                )
            )

    @property
    def exact_copies(self) -> float:
        return (self.small.corner(self.speed) / self.large.corner(self.speed)) ** 4

    @property
    def copies(self) -> int:
        return round(self.exact_copies)

    @property
    def scale(self) -> float:
        return self.large.moment / self.small.moment / self.copies

    def warnings(self) -> Iterator[Message]:
        if abs((change := sqrt(self.exact_copies / self.copies)) - 1) > 0.05:
            yield msg(
                "At magnitude {magnitude}, a whole number of copies changes the high frequencies "
                "by {share} %.",
                magnitude=self.large.magnitude,
                share=f"{100 * (change - 1):+.0f}",
            )
        if self.large.magnitude > self.small.magnitude + 2:
            yield msg("The simulation goes over two units of magnitude beyond its seed.")

    def train(
        self, generator: np.random.Generator, dt: float, *, two_stages: bool = False
    ) -> Floats:
        """The weight of the copy at each step."""
        corner = self.large.corner(self.speed)
        first = round(sqrt(self.copies)) if two_stages else self.copies
        stages = ((first, corner), (self.copies / first, corner * first**0.25))
        found = np.ones(1)
        for count, stage_corner in stages[: 1 + two_stages]:
            times = delays(generator, count, stage_corner)
            steps = np.round((times - times.min()) / dt).astype(np.intp)
            found = np.convolve(found, np.bincount(steps, _weights(count)))
        return np.asarray(found * self.scale * self.copies / found.sum())


def _weights(count: float) -> Floats:
    """Of copies that act as `count` equal ones, though it be no whole number: (Σw)²/Σw² = count."""
    weights, whole = np.ones(ceil(count)), int(count)
    if whole < count:
        weights[-1] = (whole - sqrt(count * whole * (whole + 1 - count))) / (count - 1)
    return weights


def delays(generator: np.random.Generator, count: float, corner: float) -> Floats:
    """Their density is a mixture of Laplace's, which is sampled exactly."""
    a, widths = 2 / (1 + sqrt(count)), np.ones(ceil(count))
    pending = np.flatnonzero(generator.random(len(widths)) >= sqrt(1 - a))
    while pending.size:
        sines = np.sin(generator.uniform(0, tau / 4, pending.size)) ** 2
        kept = generator.random(pending.size) * (1 - a * sines) <= 1 - sines
        widths[pending[kept]], pending = np.sqrt(a * sines[kept]), pending[~kept]
    return np.asarray(generator.laplace(0, widths / corner))


def prepared(seed: Record) -> Record:
    """Its horizontals, corrected and filtered to the band in which the simulation holds."""
    if len(seed.horizontals) not in (1, 2):
        raise InputError(
            msg(
                "{record} needs one or two horizontal channels. Say which is vertical with "
                "--names.",
                record=seed.name,
            )
        )
    return band_pass(
        correct_baseline(replace(seed, channels=seed.horizontals)), 0.1, min(10.0, 0.45 / seed.dt)
    )


def summed(ground: Floats, train: Floats) -> Floats:
    size = len(ground) + len(train) - 1
    padded = next_fast_len(size, real=True)
    return np.asarray(irfft(np.multiply(rfft(ground, padded), rfft(train, padded)), padded)[:size])


def simulate(
    seed: Record, summation: Summation, number: int, *, two_stages: bool = False
) -> Record:
    """Both components take the same delays."""
    seed = prepared(seed)
    train = summation.train(np.random.default_rng(number), seed.dt, two_stages=two_stages)
    note = msg(
        "Summed from {count} copies, for a magnitude of {large} ({drop} bar) from one of {small} "
        "({own} bar), with seed {seed}.",
        count=summation.copies,
        large=summation.large.magnitude,
        drop=summation.large.stress_drop / 1e5,
        small=summation.small.magnitude,
        own=summation.small.stress_drop / 1e5,
        seed=number,
    )
    found = seed.changed((summed(channel.accelerations, train) for channel in seed.channels), note)
    return replace(
        found,
        name=f"{seed.name}, M {summation.large.magnitude:g} #{number}",
        synthetic=True,
        warnings=(*seed.warnings, *summation.warnings()),
    )


def _peak(grounds: Sequence[Sequence[Floats]], dt: float) -> float:
    """Of the mean spectrum of some records' channels."""
    periods = log_spaced(0.1, 5, 0.04)
    return float(
        np.mean(
            [elastic_spectrum(each, dt, periods) for record in grounds for each in record], axis=0
        ).max()
    )


def calibrate(
    pairs: Sequence[tuple[Record, Record]],
    magnitudes: tuple[float, float],
    known: float,
    *,
    of_seed: bool,
    speed: float,
    number: int,
) -> tuple[Summation, list[float]]:
    """From each station's seed and observed record; with its simulated over its observed peak.

    `known` is the large earthquake's if the seed's is sought, and the other way round.
    """
    stations = [
        (prepared(seed), _peak([[c.accelerations for c in prepared(seen).channels]], seen.dt))
        for seed, seen in pairs
    ]

    def summation(copies: float) -> Summation:
        ratio = 10 ** (1.5 * (magnitudes[1] - magnitudes[0])) / copies**0.75
        drops = (known / ratio, known) if of_seed else (known, known * ratio)
        return Summation(
            Earthquake(magnitudes[0], drops[0]), Earthquake(magnitudes[1], drops[1]), speed
        )

    def ratios(copies: float, count: int) -> Floats:
        found = []
        for seed, observed in stations:
            trains = (
                summation(copies).train(np.random.default_rng([number, each]), seed.dt)
                for each in range(count)
            )
            found.append(
                _peak(
                    [[summed(c.accelerations, train) for c in seed.channels] for train in trains],
                    seed.dt,
                )
                / observed
            )
        return np.array(found)

    def solved(count: int) -> float:
        low, high = 0.0, np.log(1e5)
        if np.median(ratios(1, count)) < 1 or np.median(ratios(np.exp(high), count)) > 1:
            raise AnalysisError(
                msg(
                    "No stress drop brings the simulated peaks to the observed ones. Check the "
                    "magnitudes and the records' units."
                )
            )
        for _ in range(9):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if np.median(ratios(np.exp(middle), count)) > 1 else (low, middle)
            )
        return float(round(np.exp((low + high) / 2)))

    copies, count = solved(_AT_A_TIME), _AT_A_TIME
    means = [np.median(ratios(copies, count))]
    while len(means) < 3 or max(means[-3:]) > (1 + _SETTLED) * min(means[-3:]):
        if (count := count + _AT_A_TIME) > _MOST_RECORDS:
            raise AnalysisError(msg("The mean of the simulated spectra does not settle."))
        means.append(np.median(ratios(copies, count)))
    copies = solved(count)
    return summation(copies), ratios(copies, count).tolist()
