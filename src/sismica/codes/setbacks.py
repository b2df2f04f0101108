"""The distance that each edition of Mexico City's code asks a building to keep from its boundary.

After Sánchez Ballinas (2024), chapter 1 and eqs. 9.2 to 9.6.
"""

from typing import Literal

from sismica.building.settings import Edition, Zone
from sismica.language import msg
from sismica.trace import Assumption, Constant, Step, Term, greatest
from sismica.units import CM, SIZE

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


def rotations(edition: SetbackEdition, zone: Zone) -> tuple[float, float | None]:
    """The share of the height added to a displacement, and that which needs no analysis."""
    column, plain = len(zone.rstrip("abcd")) - 1, _WITHOUT_ANALYSIS.get(edition)
    return float(_ADDED[edition][column]), plain[column] if plain else None


def takes_the_soil(edition: SetbackEdition, on_soil: bool) -> bool:
    """Whether the displacement with the base's movement stands in for the added share."""
    return edition == "2023" or (on_soil and edition == "2017")


def setback(symbol: str, distance: Term) -> Step:
    return Step(
        symbol, greatest(_LEAST, distance), SIZE, msg("Setback from the boundary"), SETBACKS
    )


def setback_without_analysis(
    edition: SetbackEdition, zone: Zone | None, height: Step
) -> float | None:
    share = rotations(edition, zone)[1] if zone else None
    return None if share is None else setback("s", share * height).value
