"""Soil-structure interaction: springs, dashpots, and the effective period and damping."""

from collections.abc import Iterator, Sequence

from sismica.language import msg
from sismica.modelling.foundation import Interaction
from sismica.report.document import Block, Field, Heading, Table, Text
from sismica.units import DASHPOT, ROTATIONAL_DASHPOT, ROTATIONAL_STIFFNESS, STIFFNESS, TIME


def section(named: Sequence[tuple[Text, Interaction]]) -> Iterator[Block]:
    if not named:
        return
    yield Heading(msg("Soil-structure interaction"))
    fields = [
        Field(""),
        Field(msg("Soil")),
        Field("", TIME, "T", 3),
        Field("", TIME, r"\tilde{T}", 3),
        Field("", symbol=r"\tilde{\zeta}", decimals=4),
        Field("", STIFFNESS, "K_h", 0),
        Field("", ROTATIONAL_STIFFNESS, "K_r", 0),
        Field("", DASHPOT, "C_h", 0),
        Field("", ROTATIONAL_DASHPOT, "C_r", 0),
    ]
    rows = [
        (
            name,
            e.soil,
            e.fixed_period,
            e.period,
            e.damping,
            e.sway_stiffness,
            e.rocking_stiffness,
            e.sway_damping,
            e.rocking_damping,
        )
        for name, e in named
    ]
    yield Table(
        msg(
            "Periods on a fixed base and on the soil, effective damping, and the whole "
            "foundation's springs and dashpots."
        ),
        fields,
        rows,
    )
    yield from (each.working for _, each in named)
