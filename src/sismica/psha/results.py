"""Hazard curves, uniform-hazard spectra, disaggregation and scenarios at one site."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sismica.arrays import Floats, Indices
from sismica.language import Message, msg
from sismica.psha.given import Curve
from sismica.psha.site import FromCurves, FromEvents, FromSources, SiteHazard
from sismica.psha.sources import TECTONICS, as_events
from sismica.trace import INTERNAL, Assumption
from sismica.units import G
from sismica.unused import ListsUnused

USUAL_PERIODS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 3, 4, 5)
_LEVELS = G * np.geomspace(0.002, 5, 35)
_MAGNITUDE_BIN, _DISTANCE_BIN = 0.5, 50e3


@dataclass(frozen=True, slots=True)
class UniformHazard:
    return_period: float
    sa: tuple[float | None, ...]  # None where the curve does not reach that rate


@dataclass(frozen=True, slots=True)
class Share:
    name: str
    share: float


@dataclass(frozen=True, slots=True)
class Bin:
    """By its centre."""

    magnitude: float
    distance: float | None
    share: float


@dataclass(frozen=True, slots=True)
class Disaggregation:
    period: float
    return_period: float
    sa: float
    magnitude: float  # the mean
    distance: float | None
    sources: tuple[Share, ...]
    tectonics: tuple[Share, ...]
    bins: tuple[Bin, ...]


@dataclass(frozen=True, slots=True)
class ScenarioSpectrum:
    name: str
    magnitude: float
    distance: float
    sa: tuple[float, ...]  # the median
    sigma: tuple[float, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Hazard(ListsUnused):
    model: Message
    latitude: float | None
    longitude: float | None
    site_period: float | None
    events: int | None
    periods: tuple[float, ...]
    site_ratios: tuple[float, ...] | None
    curves: tuple[Curve, ...]
    spectra: tuple[UniformHazard, ...]
    disaggregation: Disaggregation | None
    scenarios: tuple[ScenarioSpectrum, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    site: SiteHazard = field(metadata=INTERNAL)
    files: tuple[str, ...] = field(default=(), metadata=INTERNAL)


def own_periods(site: SiteHazard) -> list[float]:
    if isinstance(site, FromCurves):
        return [curve.period for curve in site.station.curves]
    if isinstance(site, FromEvents):
        return site.events.sites[site.site][0]
    listed = {*USUAL_PERIODS, round(site.site_period or 0, 2)}
    return sorted(float(each) for each in listed if site.periods[0] <= each <= site.periods[1])


def evaluate(
    site: SiteHazard,
    periods: Sequence[float],
    return_periods: Sequence[float],
    focus: float | None = None,
) -> Hazard:
    """The first return period is disaggregated at `focus`, or else at its spectrum's peak."""
    shaken = [site.curve(period) for period in periods]
    curves = []
    for period, each in zip(periods, shaken, strict=True):
        if not isinstance(each, Curve):
            rates = each.exceedance(levels := _LEVELS)
            if (rates > 0).sum() < 2:  # so faint that it needs levels of its own
                rates = each.exceedance(
                    levels := np.exp(each.logs.max()) * np.geomspace(0.01, 10, 35)
                )
            each = Curve(period, levels[rates > 0], np.minimum.accumulate(rates[rates > 0]))
        curves.append(each)
    spectra = tuple(
        UniformHazard(years, tuple(each.level(1 / years) for each in shaken))
        for years in return_periods
    )
    if focus is None:
        focus = periods[int(np.argmax([sa or 0 for sa in spectra[0].sa]))]
    warnings = [*site.warnings, *site.cautions(periods, return_periods)]
    if any(None in each.sa for each in spectra):
        warnings.append(
            msg("Some return periods lie off the hazard curves, which are not extrapolated.")
        )
    found = Hazard(
        site.description,
        None,
        None,
        site.site_period,
        None,
        tuple(periods),
        None,
        tuple(curves),
        spectra,
        _disaggregate(site, focus, return_periods[0]),
        (),
        tuple(warnings),
        site.assumptions,
        site,
    )
    if isinstance(site, FromCurves):
        return replace(found, latitude=site.station.latitude, longitude=site.station.longitude)
    if isinstance(site, FromEvents):
        return replace(found, events=len(site.events.rates))
    assert isinstance(site, FromSources)
    motions = site.scenario_motions(periods)
    distances = as_events(site.scenarios).distances(
        *site.place, discs=site.model.rupture == "disc"
    )[0]
    scenarios = (
        ScenarioSpectrum(
            each.name,
            each.magnitude,
            1e3 * float(distance),
            tuple(np.exp(logs).tolist()),
            tuple(sigmas.tolist()),
        )
        for each, distance, logs, sigmas in zip(
            site.scenarios, distances, motions.logs.T, motions.sigmas.T, strict=True
        )
    )
    return replace(
        found,
        longitude=site.place[0],
        latitude=site.place[1],
        events=len(site.events.rate),
        site_ratios=tuple(map(site.ratio, periods)),
        scenarios=tuple(scenarios),
    )


def _shares(names: Sequence[str], indices: Indices, shares: Floats) -> tuple[Share, ...]:
    totals = np.bincount(indices, shares, len(names))
    return tuple(Share(names[i], float(totals[i])) for i in np.argsort(-totals) if totals[i] > 0)


def _disaggregate(site: SiteHazard, period: float, years: float) -> Disaggregation | None:
    if not isinstance(site, FromSources | FromEvents) or not (
        level := site.curve(period).level(1 / years)
    ):
        return None
    shares = site.motions([period]).contributions(level)
    shares /= shares.sum()
    if isinstance(site, FromSources):
        events, magnitudes = site.events, site.events.magnitude
        distances = 1e3 * events.distances(*site.place, discs=site.model.rupture == "disc")[0]
        sources = _shares([each.name for each in site.sources], events.source, shares)
        tectonics = _shares(TECTONICS, events.tectonic, shares)
    else:
        names, indices = np.unique(site.events.sources, return_inverse=True)
        magnitudes, distances = site.events.magnitudes, np.zeros(len(shares))
        sources, tectonics = _shares(names.tolist(), indices, shares), ()
    keys = 1000 * (magnitudes // _MAGNITUDE_BIN) + distances // _DISTANCE_BIN
    totals = np.bincount(keys.astype(np.intp), shares)
    bins = (
        Bin(
            (key // 1000 + 0.5) * _MAGNITUDE_BIN,
            (key % 1000 + 0.5) * _DISTANCE_BIN if tectonics else None,
            float(totals[key]),
        )
        for key in np.flatnonzero(totals).tolist()
    )
    return Disaggregation(
        period,
        years,
        level,
        float(shares @ magnitudes),
        float(shares @ distances) if tectonics else None,
        sources,
        tectonics,
        tuple(bins),
    )
