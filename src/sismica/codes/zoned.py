"""What the editions from 1976 to the body of 2004 share: a spectrum for each zone."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from sismica.building.settings import Site, SiteSpectrum
from sismica.codes.edition import TYPED, Behaviour, DriftRule, Ordinates, SeismicCode, drift_rule
from sismica.codes.shapes import Shape, TableShape, ZoneShape, zone_shape
from sismica.codes.tables import table_shape
from sismica.errors import InputError
from sismica.language import msg
from sismica.trace import Source, Step
from sismica.units import G

ZoneRow = tuple[tuple[float, float, float, float, float], Source]  # a0, c, Ta, Tb, r


@dataclass(frozen=True, eq=False)
class ZonedCode(SeismicCode):
    is_elastic = False
    zones: ClassVar[Mapping[str, ZoneRow]]
    drift_limits: ClassVar[tuple[float, float]]  # with partitions attached, and detached
    drift_source: ClassVar[Source]

    @classmethod
    def shape_at(cls, site: Site, spectrum: SiteSpectrum) -> Shape:
        if spectrum.table is not None:
            return table_shape(spectrum.table, spectrum, by_site=False)
        a0, c = (None if value is None else value / G for value in (spectrum.a0, spectrum.c))
        typed = (a0, c, spectrum.ta, spectrum.tb, spectrum.r)
        zone = site.zone or ""
        row, source = cls.zones.get(zone) or cls.zones.get(zone.rstrip("abcd")) or ((None,) * 5, "")
        values = [given or tabled for given, tabled in zip(typed, row, strict=True)]
        known = [value for value in values if value is not None]
        if len(known) < len(values):
            raise InputError(
                msg(
                    "site.zone: {edition} needs one of the zones {zones}, or else a0, c, Ta, Tb "
                    "and r.",
                    edition=cls.name,
                    zones=tuple(cls.zones),
                )
            )
        a0, c, ta, tb, r = known
        return zone_shape(a0, c, ta, tb, r, TYPED if any(typed) else source)

    @property
    def exponent(self) -> Step:
        shape = self.shape.like if isinstance(self.shape, TableShape) else self.shape
        assert isinstance(shape, ZoneShape)
        return shape.r

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        limit = self.drift_limits[behaviour.typed.detached_partitions]
        return (drift_rule("single", at.q, limit, behaviour, self.drift_source),)
