"""The distance that each edition of Mexico City's code asks a building to keep from its boundary.

After Sánchez Ballinas (2024), chapter 1 and eqs. 9.2 to 9.6.
"""

from typing import Literal

from sismica.building.settings import Edition, Zone
from sismica.language import msg
from sismica.trace import Assumption, Constant, Step, greatest
from sismica.units import CM, RATIO, SIZE

SetbackEdition = Literal["1966", "1976", "1987", "2004", "2017", "2023"]

SETBACKS = Assumption(
    "secondary",
    msg(
        "The setbacks of the codes, but for that of 2004, are as Sánchez Ballinas (2024) gives "
        "them. 1993 is as 1987, and 2020 as 2017."
    ),
    "site.zone",
)
LEAST_ON_ONE_LOT = 10 * CM  # 2023, between the two buildings

EDITION_OF: dict[Edition, SetbackEdition] = {
    "rcdf-1976": "1976",
    "rcdf-1987": "1987",
    "ntc-2004": "2004",
    "ntc-2004-a": "2004",
    "ntc-2017": "2017",
    "ntc-2020": "2017",
    "ntc-2023": "2023",
}
_LEAST = Constant(5 * CM, SIZE)
# Over the height, in zones I, II and III.
_ADDED: dict[SetbackEdition, tuple[float, float, float]] = {
    "1966": (0, 0.004, 0.006),
    "1976": (0.001, 0.0015, 0.002),
    "1987": (0.001, 0.003, 0.006),
    "2004": (0.001, 0.003, 0.006),
    "2017": (0, 0.003, 0.006),
    "2023": (0, 0, 0),
}
_WITHOUT_ANALYSIS: dict[SetbackEdition, tuple[float, float, float]] = {
    "1976": (0.006, 0.007, 0.008),
    "1987": (0.007, 0.009, 0.012),
    "2004": (0.007, 0.009, 0.012),
}


def _column(zone: Zone) -> int:
    return len(zone.rstrip("abcd")) - 1


def setback(
    edition: SetbackEdition, zone: Zone | None, height: Step, fixed: Step, on_soil: Step | None
) -> Step | None:
    """From the displacement on a fixed base or on the soil. None if it needs a zone."""
    label = msg("Setback from the boundary")
    if edition == "2023" or (on_soil and edition == "2017"):
        return Step("s", greatest(_LEAST, on_soil or fixed), SIZE, label, SETBACKS)
    if zone is None:
        return None
    theta = Step(
        r"\theta",
        _ADDED[edition][_column(zone)],
        RATIO,
        msg("Allowance for the foundation's rotation"),
    )
    return Step("s", greatest(_LEAST, fixed + theta * height), SIZE, label, SETBACKS)


def setback_without_analysis(
    edition: SetbackEdition, zone: Zone | None, height: Step
) -> float | None:
    if zone is None or edition not in _WITHOUT_ANALYSIS:
        return None
    return greatest(_LEAST, _WITHOUT_ANALYSIS[edition][_column(zone)] * height).value
