"""A table of yield strengths at a uniform rate of failure, which `design` takes as a demand."""

from math import prod
from pathlib import Path

import numpy as np

from sismica.building.design import StrengthTable
from sismica.errors import InputError, at
from sismica.formats.headings import PERIOD
from sismica.formats.tables import read_table
from sismica.formats.titled import Titled
from sismica.formats.unread import note_unread
from sismica.language import msg, some
from sismica.units import ACCELERATION, TIME, G

_TITLES = {
    "period": PERIOD,
    "strength": "sa|resistencia",
    "ductility": "ductilidad",
    "hardening": "endurecimiento",
    "return period": "periodo de retorno",
}


def read_strengths(path: Path, return_period: float | None) -> StrengthTable:
    """With no column of ductilities it is an elastic spectrum."""
    table = Titled(read_table(path), _TITLES, ("period", "strength"))
    years = table.numbers("return period", 0.01, 1e6, absent=0)
    listed = np.unique(years).tolist()
    if return_period not in listed and (return_period or listed[1:]):
        raise InputError(
            at(
                path,
                msg(
                    "Name one of its return periods in return_period: {names}.",
                    names=some([each for each in listed if each], 30),
                ),
            )
        )
    own = years == (return_period or listed[0])
    columns = (
        table.numbers("ductility", 1, 50, absent=1),
        table.numbers("hardening", 0, 1, absent=0),
        table.numbers("period", 0, 20, TIME, "s"),
    )
    axes, places = zip(
        *(np.unique(column[own], return_inverse=True) for column in columns), strict=True
    )
    shape = [len(axis) for axis in axes]
    if not prod(shape) == own.sum() == len(set(zip(*places, strict=True))):
        raise InputError(
            at(path, msg("The table needs one row for each period, ductility and hardening."))
        )
    strengths = np.zeros(shape)
    strengths[places] = table.numbers("strength", 1e-5 * G, 20 * G, ACCELERATION)[own]
    note_unread(table)
    return StrengthTable(path.name, axes[2], axes[0], axes[1], strengths)
