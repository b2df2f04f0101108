"""Strengths at which an oscillator of uncertain period and strength fails at a given rate."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import exp, log, sqrt, tau
from operator import call

import numpy as np
from scipy.special import ndtr

from sismica.arrays import Floats
from sismica.batch import batch
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg
from sismica.methods.design.results import Needs, RateSpectrum, RateWorking, UniformRate
from sismica.motion import green
from sismica.motion.green import Earthquake, Summation
from sismica.motion.oscillators import bilinear_response, elastic_spectrum
from sismica.motion.record import Record
from sismica.motion.target import log_spaced
from sismica.psha.motions import normal_grid
from sismica.psha.sources import Characteristic, GutenbergRichter, rates_between
from sismica.trace import Assumption

CORRELATION = Assumption(
    "choice",
    msg(
        "Period and strength have the thesis's correlation of +0.9 unless given. Its sign is "
        "doubtful, so the strengths under the opposite one are given too."
    ),
    "uniform_rate.correlation",
)
SIMULATION = Assumption(
    "secondary",
    msg(
        "The records are sums of a seed's delayed copies, for a point source and a linear site. "
        "They hold for that site, with the period that it had then, and for that source region "
        "alone."
    ),
    "uniform_rate.sources",
)
BIN = 0.1
_Z, _WEIGHTS = normal_grid(241)
_SHOWN = 3.5  # deviations of the period, in a report
_CHUNKS = 8  # of each magnitude, whatever its number of records
_LADDER, _STEPS = 0.97 ** np.arange(32), 50


@dataclass(frozen=True, slots=True, eq=False)
class SeedSource:
    record: Record
    seed: Earthquake
    stress_drop: float
    magnitudes: tuple[float, ...]
    law: GutenbergRichter | Characteristic
    speed: float

    @property
    def rates(self) -> Floats:
        centres = np.array(self.magnitudes)
        return rates_between(self.law, centres - BIN / 2, centres + BIN / 2)


@dataclass(frozen=True, slots=True, eq=False)
class Study:
    sources: tuple[SeedSource, ...]
    return_periods: tuple[float, ...]
    ductilities: tuple[float, ...] = (1.0,)
    hardenings: tuple[float, ...] = (0.05,)
    periods: tuple[float, ...] = (0.05, *(tenths / 10 for tenths in range(1, 51)))
    records: int = 1000  # of each magnitude
    seed: int = 1
    period_dispersion: float = 0.25
    strength_dispersion: float = 0.3
    correlation: float = 0.9
    files: tuple[str, ...] = ()


def required_strengths(
    ground: Floats,
    dt: float,
    periods: Floats,
    ductilities: tuple[float, ...],
    hardenings: tuple[float, ...],
) -> Floats:
    """(ductilities, hardenings, periods). One sweep down from the elastic strength serves all."""
    elastic = elastic_spectrum(ground, dt, periods)
    found = np.tile(elastic, (len(ductilities), len(hardenings), 1))
    for (column, hardening), (index, period) in (
        product(enumerate(hardenings), enumerate(periods)) if max(ductilities) > 1 else ()
    ):
        strengths, demands = elastic[index : index + 1], np.ones(1)
        while demands.max() < max(ductilities):
            lower = strengths[-1] * _LADDER[1] * _LADDER
            reached = bilinear_response(
                ground, dt, period, lower, hardening, steps_per_period=_STEPS
            ).ductility
            strengths, demands = np.append(strengths, lower), np.append(demands, reached)
        for row, target in enumerate(ductilities):
            if last := int((demands >= target).argmax()):
                found[row, column, index] = np.interp(
                    target, demands[last - 1 : last + 1], strengths[last - 1 : last + 1]
                )
    return found


def _sums(
    study: Study,
    ground: Floats,
    dt: float,
    summation: Summation,
    periods: Floats,
    key: tuple[int, int],
    numbers: range,
) -> Floats:
    """Of the logarithm of each strength, and of its square."""
    sums = np.zeros((2, len(study.ductilities), len(study.hardenings), len(periods)))
    for number in numbers:
        record = green.summed(
            ground, summation.train(np.random.default_rng([study.seed, *key, number]), dt)
        )
        logs = np.log(required_strengths(record, dt, periods, study.ductilities, study.hardenings))
        sums += logs, logs**2
    return sums


@dataclass(frozen=True, slots=True, eq=False)
class Lognormals:
    """The strength that each magnitude needs: (magnitudes, periods) of its logarithm."""

    periods: Floats
    rates: Floats
    means: Floats
    deviations: Floats

    def _at(self, periods: Floats) -> tuple[Floats, Floats]:
        real, known = np.log(periods), np.log(self.periods)
        means, deviations = (
            np.array([np.interp(real, known, row) for row in rows])
            for rows in (self.means, self.deviations)
        )
        return means, deviations

    def _margins(
        self, period: float, of_period: float, of_strength: float, correlation: float, z: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """At each `z`: the mean and spread of the nominal strength needed, and the records' own."""
        means, own = self._at(period * np.exp(of_period * z))
        spread = np.maximum(np.sqrt(own**2 + of_strength**2 * (1 - correlation**2)), 1e-9)
        return means - correlation * of_strength * z, spread, own

    def working(
        self, study: Study, magnitudes: tuple[float, ...], found: RateSpectrum
    ) -> RateWorking:
        peak = int(found.strength.argmax())
        period, strength = study.periods[peak], float(found.strength[peak])
        doubts = study.period_dispersion, study.strength_dispersion, study.correlation

        def needs(z: Floats) -> Floats:
            margins, spread, own = self._margins(period, *doubts, z)
            medians = np.exp(self._at(period * np.exp(study.period_dispersion * z))[0])
            return np.array([medians, own, ndtr((margins - log(strength)) / spread)])

        chances = needs(_Z)[2] @ _WEIGHTS
        row, (z, weights) = int((self.rates * chances).argmax()), normal_grid(25)
        z, weights = z[np.abs(z) <= _SHOWN], weights[np.abs(z) <= _SHOWN]
        medians, deviations, _ = needs(np.zeros(1))[..., 0]
        return RateWorking(
            period,
            strength,
            Needs(medians, deviations, chances),
            magnitudes[row],
            z,
            weights,
            period * np.exp(study.period_dispersion * z),
            Needs(*needs(z)[:, row]),
        )

    def invert(
        self, rate: float, period: float, of_period: float, of_strength: float, correlation: float
    ) -> tuple[float, float, Floats]:
        """The nominal strength, its error from one record a magnitude, and each one's share."""
        means, spread, own = self._margins(period, of_period, of_strength, correlation, _Z)
        low, high = float((means - 9 * spread).min()), float((means + 9 * spread).max())
        while high - low > 1e-5:
            middle = (low + high) / 2
            shares = self.rates * (ndtr(reduced := (means - middle) / spread) @ _WEIGHTS)
            low, high = (middle, high) if shares.sum() > rate else (low, middle)
        # By the delta method, with a record's neighbouring periods taken to err together.
        slopes = self.rates[:, None] * _WEIGHTS * np.exp(-(reduced**2) / 2) / spread + 1e-300
        by_mean, by_deviation = (
            (slopes * own).sum(axis=1),
            (slopes * reduced * own**2 / spread).sum(axis=1),
        )
        return (
            exp(middle),
            sqrt((by_mean**2 + by_deviation**2 / 2).sum()) / float(slopes.sum()),
            shares / shares.sum(),
        )


def require_reachable(rates: Floats, return_period: float) -> None:
    if rates.sum() * return_period <= 1:
        raise InputError(
            msg(
                "These magnitudes come once in {years} years, so no strength fails once in "
                "{wanted}. Add smaller ones.",
                years=1 / max(float(rates.sum()), 1e-12),
                wanted=return_period,
            )
        )


def evaluate(study: Study, workers: int | None) -> UniformRate:
    rates, margin = (
        np.concatenate([source.rates for source in study.sources]),
        exp(4 * study.period_dispersion),
    )
    require_reachable(rates, min(study.return_periods))
    periods = log_spaced(
        max(min(study.periods) / margin, 0.02), min(max(study.periods) * margin * 1.001, 50), 0.03
    )
    jobs: list[Callable[[], Floats]] = []
    warnings, chunks = list[Message](), min(_CHUNKS, study.records)
    for number, source in enumerate(study.sources):
        seed = green.prepared(source.record)
        if seed.channels[1:]:
            raise InputError(
                msg(
                    "{record}: a design takes one horizontal channel. Name it: {names}.",
                    record=seed.name,
                    names=tuple(c.name for c in seed.channels),
                )
            )
        for index, magnitude in enumerate(source.magnitudes):
            summation = Summation(
                source.seed, Earthquake(magnitude, source.stress_drop), source.speed
            )
            warnings += summation.warnings()
            job = partial(
                _sums,
                study,
                seed.channels[0].accelerations,
                seed.dt,
                summation,
                periods,
                (number, index),
            )
            jobs += (partial(job, range(first, study.records, chunks)) for first in range(chunks))
    results = batch(call, jobs, workers=workers)
    if errors := [each.error for each in results if each.error]:
        raise AnalysisError(*errors)
    sums = np.array([each.value for each in results])
    first, second = np.moveaxis(sums.reshape(len(rates), chunks, *sums.shape[1:]).sum(axis=1), 1, 0)
    means, deviations = (
        first / study.records,
        np.sqrt(np.maximum(second - first**2 / study.records, 0) / (study.records - 1)),
    )

    spectra = []
    for years, (row, ductility), (column, hardening) in product(
        study.return_periods, enumerate(study.ductilities), enumerate(study.hardenings)
    ):
        demand = Lognormals(periods, rates, means[:, row, column], deviations[:, row, column])
        own, opposite = (
            [
                demand.invert(
                    1 / years,
                    period,
                    study.period_dispersion,
                    study.strength_dispersion,
                    sign * study.correlation,
                )
                for period in study.periods
            ]
            for sign in (1, -1)
        )
        strengths, errors_of_one = np.array([each[:2] for each in own]).T
        spectra.append(
            RateSpectrum(
                years,
                ductility,
                hardening,
                strengths,
                strengths * (np.array(study.periods) / tau) ** 2,
                errors_of_one / sqrt(study.records),
                np.array([each[0] for each in opposite]),
                own[int(strengths.argmax())][2],
            )
        )
    warnings += _cut_short(study, np.max([each.shares for each in spectra], axis=0))
    magnitudes = tuple(each for source in study.sources for each in source.magnitudes)
    return UniformRate(
        study.periods,
        magnitudes,
        rates,
        study.records * len(rates),
        tuple(spectra),
        tuple(dict.fromkeys(warnings)),
        (SIMULATION, CORRELATION),
        study.files,
        study,
        Lognormals(periods, rates, means[:, 0, 0], deviations[:, 0, 0]).working(
            study, magnitudes, spectra[0]
        ),
    )


def _cut_short(study: Study, shares: Floats) -> Iterator[Message]:
    for source in study.sources:
        own, shares = np.split(shares, [len(source.magnitudes)])
        for end, limit in ((0, source.law.least), (-1, source.law.greatest)):
            if own[end] > 0.1 and abs(source.magnitudes[end] - limit) > BIN / 2 + 1e-9:
                yield msg(
                    "Magnitude {magnitude} ends its range and still gives {share} % of a rate. "
                    "Those beyond it would raise the strengths.",
                    magnitude=source.magnitudes[end],
                    share=round(100 * float(own[end])),
                )
