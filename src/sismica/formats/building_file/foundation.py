"""[foundation] and [[soils]]."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import PlainValidator

from sismica.building.settings import FIXED_BASE, Box, Foundation, Piles, Site, SoilLayer, Springs
from sismica.building.storey import Storey
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.settings import Either
from sismica.formats.building_file.values import (
    Counts,
    Label,
    PlanSize,
    number,
    plain_number,
    quantity,
)
from sismica.language import msg
from sismica.units import (
    DASHPOT,
    FORCE,
    LENGTH,
    ROTATIONAL_DASHPOT,
    ROTATIONAL_STIFFNESS,
    SIZE,
    STIFFNESS,
    STRESS,
    TIME,
    UNIT_WEIGHT,
    G,
)

_SPRINGS = ("sway_stiffness", "rocking_stiffness", "sway_damping", "rocking_damping")


def _share(typed: object) -> object:
    return typed if typed == "modal" else plain_number(typed, 0.3, 1)


_Share = Annotated[float | Literal["modal"], PlainValidator(_share)]


class PileKeys(Keys):
    count: Counts
    span: PlanSize | None = None
    diameter: Annotated[float, quantity(SIZE, 10, 400)]
    length: Annotated[float, quantity(LENGTH, 1, 120)]
    modulus: Annotated[float, quantity(STRESS, 20_000, 2.5e6)]


class FoundationKeys(Keys):
    sway_stiffness: Either[Annotated[float, quantity(STIFFNESS, 100, 1e10)]] | None = None
    rocking_stiffness: (
        Either[Annotated[float, quantity(ROTATIONAL_STIFFNESS, 1000, 1e13)]] | None
    ) = None
    sway_damping: Either[Annotated[float, quantity(DASHPOT, 0, 1e8)]] | None = None
    rocking_damping: Either[Annotated[float, quantity(ROTATIONAL_DASHPOT, 0, 1e11)]] | None = None
    type: Literal["box"] | None = None
    plan: PlanSize | None = None
    piles: PileKeys | None = None
    depth: Annotated[float, quantity(LENGTH, 0, 40)] = 0.0
    weight: Annotated[float, quantity(FORCE, 0, 2e6)] = 0.0
    effective_weight: _Share | None = None
    effective_height: _Share | None = None

    def build(self, storeys: Sequence[Storey], soils: Sequence[SoilLayer]) -> Foundation:
        support = self._box(storeys, soils) if self.type else self._springs()
        return Foundation(
            support, self.depth, self.weight / G, self.effective_weight, self.effective_height
        )

    def _springs(self) -> Springs:
        if self.plan or self.piles or not (self.sway_stiffness and self.rocking_stiffness):
            raise InputError(
                msg('Give either type = "box", or both sway_stiffness and rocking_stiffness.')
            )
        pairs = {name: (both.x, both.y) for name, both in self.given().items() if name in _SPRINGS}
        if partial := sorted(name for name, pair in pairs.items() if None in pair):
            raise InputError(msg("{keys}: give one value, or both x and y.", keys=tuple(partial)))
        return Springs(**pairs)

    def _box(self, storeys: Sequence[Storey], soils: Sequence[SoilLayer]) -> Box:
        if self.model_fields_set & set(_SPRINGS):
            raise InputError(
                msg("The springs of a box are derived. Leave them out, or else its type.")
            )
        if not soils:
            raise InputError(
                msg("A box needs its soil: give site.period and site.soil_depth, or [[soils]].")
            )
        if any(self.depth >= soil.depth for soil in soils):
            raise InputError(msg("The box must end within the soil's depth."))
        plan = self.plan or (storeys[0].slab.plan_size if storeys else (1e3, 1e3))
        if self.piles is None:
            return Box(plan)
        piles = self.piles
        span = piles.span or (plan[0] - 2 * piles.diameter, plan[1] - 2 * piles.diameter)
        if any(
            not (n - 1) * piles.diameter <= s <= side
            for n, s, side in zip(piles.count, span, plan, strict=True)
        ):
            raise InputError(msg("The piles do not fit under the box. Check their count and span."))
        return Box(plan, Piles(piles.count, span, piles.diameter, piles.length, piles.modulus))


class SoilKeys(Keys):
    name: Label | None = None
    depth: Annotated[float, quantity(LENGTH, 0.5, 300)] | None = None
    period: Annotated[float, quantity(TIME, 0.05, 6)] | None = None
    unit_weight: Annotated[float, quantity(UNIT_WEIGHT, 900, 2800)] | None = None
    poisson: Annotated[float, number(0, 0.499)] | None = None
    damping: Annotated[float, number(0.001, 0.3)] | None = None


def build_soils(typed: Sequence[SoilKeys], site: Site) -> tuple[SoilLayer, ...]:
    """What an entry leaves out is the site's. With no entry, the site alone may give one."""
    soils = []
    for count, keys in enumerate(typed or [SoilKeys()], 1):
        depth, period = keys.depth or site.soil_depth, keys.period or site.period
        if depth and period:
            soils.append(
                SoilLayer(
                    keys.name or str(count), depth, period, **keys.given("name", "depth", "period")
                )
            )
        elif typed:
            raise InputError(
                msg(
                    "Soil {count} needs its depth and its period, here or under [site].",
                    count=count,
                )
            )
    if len({FIXED_BASE, *(soil.name for soil in soils)}) <= len(soils):
        raise InputError(msg('Each soil needs a name of its own, other than "fixed".'))
    return tuple(soils)
