"""The hazard at one site, whether it comes from sources, from events or from curves."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sismica.arrays import Flags, Floats
from sismica.errors import InputError, suggestion
from sismica.language import Message, msg
from sismica.psha import mexico_city, site_effects
from sismica.psha.given import Curve, EventSet, Station
from sismica.psha.ground_motion import ModelName, Ruptures, is_station, longest_period, predict
from sismica.psha.motions import Motions
from sismica.psha.site_effects import RatioFormula, RatioGrid, RatioTable, SiteEffect, SoilColumn
from sismica.psha.sources import (
    REACH,
    TECTONICS,
    Characteristic,
    Events,
    Scenario,
    Source,
    Tectonic,
    as_events,
    events_near,
    great_circle,
)
from sismica.spelling import find_word, fold
from sismica.trace import Assumption
from sismica.units import format_number

Route = Literal["cdmx", "rock"]

ROUTES: dict[Route, dict[Tectonic, ModelName]] = {
    "cdmx": {
        "interface": "jaimes2006_cu",
        "intraslab": "jaimes2015_cu",
        "crustal": "abrahamson_silva1997",
    },
    "rock": {
        "interface": "arroyo2010",
        "intraslab": "zhao2006_slab",
        "crustal": "abrahamson_silva1997",
    },
}
BUILT_IN = Assumption(
    "secondary",
    msg(
        "The sources have the recurrence published with Candia and others' SeismicHazard toolbox, "
        "on outlines of our own. This is not the hazard of CFE, of SASID or of any code."
    ),
    "hazard.sources, curves",
)
MODELS = Assumption(
    "secondary",
    msg(
        "The ground-motion models are as OpenQuake and the SeismicHazard toolbox give them, with "
        "no truncation. Ruptures are level discs unless made points, and those beyond 600 km are "
        "left out."
    ),
    "hazard.models, rupture",
)
RECURRENCE = Assumption(
    "recalled",
    msg("The magnitude of a characteristic earthquake is normal, cut at its least and greatest."),
    "hazard.sources",
)
STATIONS = Assumption(
    "choice",
    msg(
        "The interface model of Ciudad Universitaria has σ = 0.60. With it, firm ground comes out "
        "about 1.5 times the code's uniform-hazard spectrum from 0.2 to 1.2 s."
    ),
    "hazard.interface_sigma",
)
_SAME_SITE = 2.0  # km


@dataclass(frozen=True, slots=True, eq=False)
class HazardModel:
    """With nothing given it is the built-in one."""

    sources: tuple[Source, ...] = ()
    route: Route | None = None
    models: Mapping[Tectonic, ModelName] = field(default_factory=dict)
    vs30: float = 760.0
    rake: float = 0.0  # radians
    interface_sigma: float | None = None
    cell: float = 0.1  # degrees
    rupture: Literal["disc", "point"] = "disc"
    site_effect: RatioTable | RatioGrid | SoilColumn | None = None
    scenarios: tuple[Scenario, ...] | None = None
    stations: tuple[Station, ...] = ()
    event_set: EventSet | None = None
    site: str | None = None  # among the stations, or in the event set
    name: str = ""  # of the file that it chiefly comes from
    files: tuple[str, ...] = ()


class SiteHazard(ABC):
    description: Message
    periods: tuple[float, float]  # the shortest and the longest that it covers
    joint = True  # whether one event gives Sa at several periods
    site_period: float | None = None
    scenarios: tuple[Scenario, ...] = ()
    warnings: tuple[Message, ...] = ()
    assumptions: tuple[Assumption, ...] = ()

    @abstractmethod
    def motions(self, periods: Sequence[float]) -> Motions: ...

    def scenario_motions(self, periods: Sequence[float]) -> Motions:
        return Motions(np.zeros(0), *np.zeros((2, len(periods), 0)))

    def curve(self, period: float) -> Curve | Motions:
        """Whichever gives the `level` of a rate."""
        return self.motions([period]).merged()

    def alternatives(self) -> list[tuple[Message, "SiteHazard"]]:
        """Under other reasonable choices."""
        return []

    def cautions(self, periods: Sequence[float], years: Sequence[float]) -> Iterator[Message]:
        """Warnings on return periods that have a level, but rest on too little."""
        yield from ()


class FromCurves(SiteHazard):
    joint = False

    def __init__(self, model: HazardModel, place: tuple[float, float] | None) -> None:
        self.name, self.station = model.name, _station(model, place)
        self.by_coordinates = place is not None and not model.site
        if not self.station.curves:
            raise InputError(
                msg(
                    "Site {site} of {file} has no curve: it has no rate above zero, or only one.",
                    site=self.station.name,
                    file=model.name,
                )
            )
        self.periods = self.station.curves[0].period, self.station.curves[-1].period
        self.warnings = self.station.warnings
        if self.station.faint:
            self.warnings += (
                msg(
                    "At {periods} s the site has under two levels with a rate, and so no curve.",
                    periods=self.station.faint,
                ),
            )
        self.description = msg(
            "Hazard curves of {file}, site {site}", file=model.name, site=self.station.name
        )

    def curve(self, period: float) -> Curve:
        return self.station.curve(period, self.name)

    def motions(self, periods: Sequence[float]) -> Motions:
        (period,) = periods
        return self.curve(period).as_events()


def _station(model: HazardModel, place: tuple[float, float] | None) -> Station:
    named = {each.name: each for each in model.stations}
    if model.site or place is None:
        name = _one_site(model, list(named))
        if sum(each.name == name for each in model.stations) > 1:
            raise InputError(
                msg('Several sites are named "{name}". Choose by coordinates.', name=name)
            )
        return named[name]
    longitudes, latitudes = np.array([(each.longitude, each.latitude) for each in model.stations]).T
    distances = great_circle(longitudes, latitudes, *place)
    nearest = model.stations[int(distances.argmin())]
    if distances.min() > _SAME_SITE:
        raise InputError(
            msg(
                "The nearest site of {file} is {site}, {distance} km away. Name it in hazard.site "
                "if it will do.",
                file=model.name,
                site=nearest.name,
                distance=f"{distances.min():.1f}",
            )
        )
    return nearest


def _one_site(model: HazardModel, names: list[str]) -> str:
    if model.site in names or (model.site is None and len(names) == 1):
        return model.site or names[0]
    # The first word stands for a name of several, such as a station's code and its description.
    typed = model.site or ""
    short = [name for name in names if fold(name).split()[:1] == [fold(typed)]]
    if found := find_word(typed, names) or (short[0] if len(short) == 1 else None):
        return found
    raise InputError(
        msg(
            "hazard.site must name one site of {file}. {mend}",
            file=model.name,
            mend=suggestion(model.site or "", names[:100]),
        )
    )


class FromEvents(SiteHazard):
    def __init__(self, model: HazardModel, events: EventSet) -> None:
        self.events, self.site = events, _one_site(model, list(events.sites))
        listed = events.sites[self.site][0]
        self.periods = listed[0], listed[-1]
        self.description = msg("Event set of {file}, site {site}", file=model.name, site=self.site)

    def motions(self, periods: Sequence[float]) -> Motions:
        return self.events.motions(self.site, periods)

    def cautions(self, periods: Sequence[float], years: Sequence[float]) -> Iterator[Message]:
        motions = self.motions(periods)
        if motions.sigmas.any() or not (happens := motions.rates > 0).any():
            return
        strongest = motions.logs[:, happens].argmax(axis=1)
        rate = float(motions.rates[happens][strongest].max())
        if beyond := [format_number(each) for each in years if each * rate > 1.002]:
            yield msg(
                "The event set has no scatter, and its strongest motion comes once in {last} "
                "years. A return period of {years} years lies beyond it, so its result may be too "
                "low.",
                last=format_number(1 / rate, 3),
                years=tuple(beyond),
            )


class FromSources(SiteHazard):
    def __init__(
        self,
        model: HazardModel,
        place: tuple[float, float],
        site_period: float | None,
        events: Events | None = None,
    ) -> None:
        """Several sites may share their `events`."""
        self.model, self.place, inside = model, place, mexico_city.in_the_valley(*place)
        self.route: Route = model.route or ("cdmx" if inside else "rock")
        self.models = {**ROUTES[self.route], **model.models}
        self.sources = model.sources or mexico_city.SOURCES
        local = [name for name in self.models.values() if is_station(name)]
        if not inside and (local or not model.sources):
            raise InputError(
                msg(
                    "The site at {latitude}, {longitude} lies outside the Valley of Mexico, the "
                    "only region of {model}. Longitudes here are negative. Elsewhere, give "
                    "hazard.sources or hazard.curves.",
                    latitude=str(place[1]),
                    longitude=str(place[0]),
                    model=local[0] if model.sources else msg("the built-in model"),
                )
            )
        self.site_period, self.effect = self._effect(site_period)
        self.events = events or events_near(self.sources, *place, model.cell)
        if not len(self.events.rate):
            raise InputError(
                msg(
                    "No source of {file} lies within {reach} km of the site.",
                    file=model.name,
                    reach=REACH,
                )
            )
        self.scenarios = (
            (mexico_city.SCENARIOS if inside else ())
            if model.scenarios is None
            else model.scenarios
        )
        self._seen, self._scenarios_seen = (
            self._see(self.events),
            self._see(as_events(self.scenarios)),
        )
        self._firm: dict[float, tuple[Floats, Floats]] = {}
        longest = min(5.0, *map(longest_period, self.models.values()))
        table = self.effect.periods if isinstance(self.effect, RatioTable) else (0, longest)
        self.periods = float(table[0]) * (table[0] > 0.01), min(longest, float(table[-1]))
        self.description = msg(
            "Sources of {file}, route {route}",
            file=model.name or msg("the built-in model"),
            route=self.route,
        )
        used = {
            BUILT_IN: not model.sources,
            MODELS: True,
            RECURRENCE: any(isinstance(each.law, Characteristic) for each in self.sources),
            STATIONS: "jaimes2006_cu" in local and model.interface_sigma is None,
            site_effects.FORMULA: isinstance(self.effect, RatioFormula),
            site_effects.GRID: isinstance(model.site_effect, RatioGrid),
            site_effects.COLUMN: isinstance(self.effect, SoilColumn),
        }
        self.assumptions = tuple(each for each, applies in used.items() if applies)
        if inside and self.route == "rock":
            self.warnings = (
                msg(
                    "Even firm ground is amplified in the Valley of Mexico. The route rock may "
                    "give a third of its hazard, and a hundredth of a loss."
                ),
            )

    def _effect(self, site_period: float | None) -> tuple[float | None, SiteEffect | None]:
        effect = self.model.site_effect
        if {"jaimes2015_sct", "jaimes2015_cdao"} & set(
            self.models.values()
        ) and self.route == "cdmx":
            raise InputError(
                msg(
                    "The models of SCT and CDAO already hold their clay, which the route cdmx "
                    'would count again. Use route = "rock".'
                )
            )
        if isinstance(effect, RatioGrid):
            return effect.at_site(*self.place)
        if isinstance(effect, SoilColumn):
            return effect.site_period, effect
        if effect or self.route == "rock":
            return site_period, effect
        if site_period is None:
            raise InputError(
                msg(
                    "The hazard in the Valley of Mexico needs site.period; on firm ground it is "
                    "0.5 s."
                )
            )
        return site_period, RatioFormula(site_period)

    def _see(self, events: Events) -> list[tuple[Tectonic, Flags, Ruptures]]:
        near, focal = events.distances(*self.place, discs=self.model.rupture == "disc")
        rake = float(np.degrees(self.model.rake))
        return [
            (
                kind,
                own,
                Ruptures(
                    events.magnitude[own],
                    near[own],
                    focal[own],
                    events.depth[own],
                    self.model.vs30,
                    rake,
                ),
            )
            for index, kind in enumerate(TECTONICS)
            if (own := events.tectonic == index).any()
        ]

    def _on_firm_ground(
        self, seen: list[tuple[Tectonic, Flags, Ruptures]], period: float
    ) -> tuple[Floats, Floats]:
        logs, sigmas = np.zeros((2, len(seen[0][1]) if seen else 0))
        for kind, own, ruptures in seen:
            logs[own], sigmas[own] = predict(self.models[kind], ruptures, period)
        return logs, sigmas

    def _at_the_site(
        self, events: Events, periods: Sequence[float], firm: list[tuple[Floats, Floats]]
    ) -> Motions:
        logs, sigmas = (np.array(each) for each in zip(*firm, strict=True))
        if self.model.interface_sigma:
            sigmas[:, events.tectonic == TECTONICS.index("interface")] = self.model.interface_sigma
        return Motions(
            events.rate, logs + np.log([[self.ratio(period)] for period in periods]), sigmas
        )

    def on_ground_of(self, place: tuple[float, float], site_period: float | None) -> "FromSources":
        """At the same distances from the sources, on the soil of a place nearby."""
        other = copy(self)
        other.place = place
        other.site_period, other.effect = other._effect(site_period)
        return other

    def ratio(self, period: float) -> float:
        return self.effect.at(period) if self.effect else 1.0

    def motions(self, periods: Sequence[float]) -> Motions:
        for period in periods:
            if period not in self._firm:
                if len(self._firm) > 8:
                    del self._firm[next(key for key in self._firm if key not in periods)]
                self._firm[period] = self._on_firm_ground(self._seen, period)
        return self._at_the_site(self.events, periods, [self._firm[period] for period in periods])

    def scenario_motions(self, periods: Sequence[float]) -> Motions:
        firm = [self._on_firm_ground(self._scenarios_seen, period) for period in periods]
        return self._at_the_site(as_events(self.scenarios), periods, firm)

    def alternatives(self) -> list[tuple[Message, SiteHazard]]:
        found: list[tuple[Message, SiteHazard]] = []
        if STATIONS in self.assumptions:
            other = copy(self)
            other.model = replace(self.model, interface_sigma=0.39)
            found.append((msg("Interface earthquakes with σ = 0.39"), other))
        if isinstance(self.effect, RatioFormula) and self.effect.site_period > 0.5:
            for factor in (0.8, 1.2):
                other, period = copy(self), min(factor * self.effect.site_period, 5.0)
                other.effect = RatioFormula(period)
                found.append((msg("Site period of {period} s", period=f"{period:.2f}"), other))
        return found


def site_hazard(
    model: HazardModel, longitude: float | None, latitude: float | None, site_period: float | None
) -> SiteHazard:
    place = None if longitude is None or latitude is None else (longitude, latitude)
    if model.stations:
        return FromCurves(model, place)
    if model.event_set:
        return FromEvents(model, model.event_set)
    if place is None:
        raise InputError(msg("The hazard needs site.latitude and site.longitude."))
    return FromSources(model, place, site_period)
