"""The ratio of a site's response spectrum to that of firm ground."""

from dataclasses import dataclass
from functools import cached_property
from math import exp, log, tau

import numpy as np
from numpy.typing import NDArray

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.motion.record import Record
from sismica.psha.ground_motion import PGA_PERIOD, Ruptures, predict, weights_at
from sismica.trace import Assumption

FORMULA = Assumption(
    "choice",
    msg(
        "The site's ratio to firm ground is our fit, in its period, to a grid of spectral ratios "
        "of Mexico City. Its scatter is 0.23 in the logarithm, and the soil is linear."
    ),
    "hazard.ratios, soil_column",
)
GRID = Assumption(
    "inferred",
    msg(
        "The grid's ratios are taken as relative to the route's firm ground, and none as under "
        "0.5. The soil is linear."
    ),
    "hazard.ratios",
)
COLUMN = Assumption(
    "choice",
    msg(
        "The soil column is linear, under vertical shear waves. It filters the given firm-ground "
        "records, or else three synthetic ones, and the ratio is that of their response spectra."
    ),
    "hazard.firm_records",
)
LEAST_RATIO = 0.5  # and least site period: under it, a grid's nodes are artefacts


@dataclass(frozen=True, slots=True, eq=False)
class RatioTable:
    name: str
    periods: Floats
    ratios: Floats

    def at(self, period: float) -> float:
        weights_at(self.periods.tolist(), period, self.name)  # it refuses one off the table
        return float(np.interp(period, self.periods, self.ratios))


@dataclass(frozen=True, slots=True, eq=False)
class RatioGrid:
    name: str
    longitudes: Floats
    latitudes: Floats
    periods: Floats
    values: Floats  # (longitudes, latitudes, the site period and then each ratio)

    def at_site(self, longitude: float, latitude: float) -> tuple[float, RatioTable]:
        found = self.values
        for axis, place in ((self.longitudes, longitude), (self.latitudes, latitude)):
            if not axis[0] <= place <= axis[-1]:
                raise InputError(
                    msg(
                        "The site at {latitude}, {longitude} lies outside {name}.",
                        latitude=str(latitude),
                        longitude=str(longitude),
                        name=self.name,
                    )
                )
            index = min(int(np.searchsorted(axis, place, "right")) - 1, len(axis) - 2)
            share = (place - axis[index]) / (axis[index + 1] - axis[index])
            found = (1 - share) * found[index] + share * found[index + 1]
        return float(found[0]), RatioTable(self.name, self.periods, found[1:])


@dataclass(frozen=True, slots=True)
class RatioFormula:
    site_period: float

    def at(self, period: float) -> float:
        if max(period, self.site_period) > 5:
            raise InputError(
                msg(
                    "The formula of the site's ratio holds for periods, and site periods, up to 5 "
                    "s."
                )
            )
        away = log(max(period, PGA_PERIOD) / self.site_period)
        far, width = (0.87, 0.65) if away < 0 else (0.74, 0.59)
        softness = 1 - exp(-max(self.site_period - 0.5, 0) / 0.65)
        return exp(softness * (far + (2.4 - far) * exp(-abs(away) / width)))


@dataclass(frozen=True, slots=True)
class Stratum:
    thickness: float  # of no account in the last, which is the half-space
    speed: float
    unit_weight: float
    damping: float

    @property
    def complex_speed(self) -> complex:
        return complex(self.speed * (1 + 2j * self.damping) ** 0.5)


@dataclass(frozen=True, eq=False)
class SoilColumn:
    strata: tuple[Stratum, ...]
    records: tuple[Record, ...] = ()  # on firm ground

    @property
    def site_period(self) -> float:
        return 4 * sum(each.thickness / each.speed for each in self.strata[:-1])

    def transfer(self, frequencies: Floats) -> NDArray[np.complex128]:
        """The surface over the outcrop, in Fourier amplitude and phase."""
        up, down = np.ones((2, len(frequencies)), dtype=complex)
        gain = np.ones_like(up)  # kept apart, or thick clay would overflow at high frequencies
        for own, below in zip(self.strata, self.strata[1:], strict=False):
            alpha = own.unit_weight * own.complex_speed / (below.unit_weight * below.complex_speed)
            lag = np.exp(-1j * tau * frequencies * own.thickness / own.complex_speed)
            down, gain = down * lag**2, gain * lag
            up, down = ((up * (1 + s * alpha) + down * (1 - s * alpha)) / 2 for s in (1, -1))
        return np.asarray(gain / up)

    @cached_property
    def _motions(self) -> list[tuple[Floats, Floats, float]]:
        found = []
        for record in self.records or _firm_ground():
            for channel in record.horizontals:
                size = record.samples + round(30 * self.site_period / record.dt)  # it rings on
                gains = self.transfer(np.arange(size // 2 + 1) / (size * record.dt))
                spectrum = np.multiply(np.fft.rfft(channel.accelerations, size), gains)
                found.append((channel.accelerations, np.fft.irfft(spectrum, size), record.dt))
        return found

    def at(self, period: float) -> float:
        from sismica.motion.oscillators import elastic_spectrum  # it loads Numba

        ratios = [
            elastic_spectrum(soft, dt, period)[0] / elastic_spectrum(firm, dt, period)[0]
            for firm, soft, dt in self._motions
        ]
        return float(np.exp(np.mean(np.log(ratios))))


def _firm_ground() -> list[Record]:
    """With the spectrum of a magnitude 7.5 on the coast, at Ciudad Universitaria."""
    from sismica.motion.synthesis import synthesise
    from sismica.motion.target import Target

    periods, coast = (
        np.geomspace(PGA_PERIOD, 5, 60),
        Ruptures(*np.array([[7.5], [300], [300], [20]])),
    )
    ordinates = np.exp([predict("jaimes2006_cu", coast, period)[0][0] for period in periods])
    target = Target("CU", periods, ordinates, 0.05, 0.1, 4.9)
    return [synthesise(target, seed=seed, duration=30, dt=0.02, components=1) for seed in range(3)]


SiteEffect = RatioTable | RatioFormula | SoilColumn
