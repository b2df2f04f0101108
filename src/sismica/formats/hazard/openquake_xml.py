"""The hazard curves of OpenQuake, in NRML 0.2 to 0.5."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from sismica.errors import InputError, located
from sismica.formats.hazard.site_curves import (
    Places,
    SiteCurve,
    curve_of_chances,
    statistic_warnings,
)
from sismica.formats.nrml import (
    contents_of,
    is_acceleration,
    numbers_in,
    period_of,
    read_xml,
    tag_of,
)
from sismica.language import msg
from sismica.units import RATIO, G, parse_number, require_plausible
from sismica.unused import note_unused

# Each thing under its names in the several versions.
_SETS = ("hazardCurves", "hazardCurveField", "hazardCurveList")
_SITES = ("hazardCurve", "HCNode", "HazardCurve")
_LEVELS = ("IMLs", "IML", "IMLValues")
_CHANCES = ("poEs", "poE", "Values")


def _first(parent: Element, tags: tuple[str, ...]) -> Element | None:
    return next((each for each in parent.iter() if tag_of(each) in tags), None)


@dataclass(frozen=True, slots=True)
class _Set:
    """The curves of one intensity and one branch or statistic, at every site."""

    element: Element
    stated: dict[str, str]  # its attributes and those that it inherits, in lower case

    @property
    def measure(self) -> str:
        name = self.stated.get("imt", "").strip()
        period = self.stated.get("saperiod", "")
        return f"SA({period})" if name.upper() == "SA" and period else name

    @property
    def statistic(self) -> str:
        kind = self.stated.get("statistics", "")
        return f"{kind} {self.stated.get('quantilevalue', '')}".strip() if kind != "mean" else kind

    @property
    def label(self) -> str:
        keys = ("sourcemodeltreepath", "gsimtreepath", "endbranchlabel")
        return " ".join(filter(None, (self.measure, self.statistic, *map(self.stated.get, keys))))


def _sets(root: Element) -> Iterator[_Set]:
    # Up to NRML 0.3, the time and the period stand in a configuration before the curves.
    run: dict[str, str] = {}
    for element in root.iter():
        if tag_of(element) == "hazardProcessing":
            run = element.attrib
        elif tag_of(element) in _SETS:
            levels = _first(element, _LEVELS)
            stated = run | element.attrib | ({} if levels is None else levels.attrib)
            yield _Set(element, {key.lower(): value for key, value in stated.items()})


def read_xml_curves(path: Path) -> list[SiteCurve]:
    """The curves of PGA and SA. Where the file has their mean, it alone is read."""
    root = read_xml(path)
    with located(path):
        if not (sets := list(_sets(root))):
            raise InputError(
                msg("This XML holds {name}, and no hazard curves.", name=contents_of(root))
            )
        usable = [each for each in sets if is_acceleration(each.measure)] or sets[:1]
        averaged = {period_of(each.measure) for each in usable if each.statistic == "mean"}
        found: list[SiteCurve] = []
        for each in sets:
            if each not in usable:
                note_unused(
                    "key", each.label, msg("Only curves of PGA and SA are read."), path.name
                )
            elif each.statistic != "mean" and period_of(each.measure) in averaged:
                note_unused("key", each.label, msg("The mean curves are read instead."), path.name)
            else:
                with located(each.label):
                    found += _curves(each)
        if not found:
            raise InputError(msg("The file has no site with a hazard curve."))
    return found


def _number(text: str, low: float, high: float) -> float:
    return require_plausible(parse_number(text.strip()), RATIO, low, high, text)


def _curves(curves: _Set) -> Iterator[SiteCurve]:
    stated, period = curves.stated, period_of(curves.measure)
    with located("investigationTime"):
        time = stated.get("investigationtime") or stated.get("investigationtimespan", "")
        years = _number(time, 1e-3, 1e7)
    # The damping is a percentage in OpenQuake's own files, and a ratio in some others.
    if period and _number(damping := stated.get("sadamping") or "5", 0, 100) not in (5, 0.05):
        raise InputError(msg("The curves must be for 5 % damping, not {damping}.", damping=damping))
    warnings, places = statistic_warnings(curves.statistic), Places()
    shared = numbers_in(_first(curves.element, _LEVELS), 1e6)
    sites = (each for each in curves.element if tag_of(each) in _SITES)
    for count, site in enumerate(sites, 1):
        with located(msg("site {site}", site=count)):
            own = _first(site, _LEVELS)
            levels = G * (shared if own is None else numbers_in(own, 1e6))
            chances = numbers_in(_first(site, _CHANCES), 1)
            if not len(levels) == len(chances) > 0:
                raise InputError(msg("IMLs and poEs must be lists of one length."))
            position = _first(site, ("pos",))
            place = ("" if position is None else position.text or "").split()
            if len(place) not in (2, 3):
                raise InputError(msg("It needs a gml:pos, with its longitude and latitude."))
            longitude, latitude = _number(place[0], -180, 180), _number(place[1], -90, 90)
            curve = curve_of_chances(period, levels, chances, years)
        yield SiteCurve(places.next("", longitude, latitude), period, curve, warnings)
