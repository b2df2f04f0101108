"""The closed-form rules for the gap between two buildings (Sánchez Ballinas 2024, chapter 9)."""

from dataclasses import dataclass

from sismica.engine.modal import white_noise_correlation
from sismica.language import msg
from sismica.trace import Assumption, Calculation, Step, greatest, magnitude, sqrt
from sismica.units import RATIO, SIZE, TIME

Both = tuple[float, float]  # the building, and then its neighbour

DESIGN_GAP = Assumption(
    "choice",
    msg(
        "The design gap is SABS-CC, but no less than the difference of the two displacements, nor "
        "than the thesis's 15 cm unless another is given."
    ),
    "pounding.least_gap",
)


def _source(equation: str) -> str:
    return f"Sánchez Ballinas 2024, ({equation})"


@dataclass(frozen=True, slots=True, eq=False)
class Gaps:
    """Each is the whole gap between the two."""

    displacements: Both
    periods: Both
    dampings: Both
    correlation: float
    abs: float
    srss: float
    ddc: float
    sabs_cc: float
    design: float
    working: Calculation


def gaps(displacements: Both, periods: Both, dampings: Both, least: float) -> Gaps:
    """`displacements` are the peaks of each building alone, at the height of contact."""
    a, b = (
        Step(rf"\Delta_{n}", v, SIZE, msg("Peak displacement"))
        for n, v in zip("AB", displacements, strict=True)
    )
    ta, tb = (Step(f"T_{n}", v, TIME, msg("Period")) for n, v in zip("AB", periods, strict=True))
    za, zb = (
        Step(rf"\zeta_{n}", v, RATIO, msg("Damping ratio"))
        for n, v in zip("AB", dampings, strict=True)
    )
    q = Step("q", tb / ta, RATIO, msg("Ratio of the periods"))
    # Undamped oscillators are unrelated unless they are tuned alike, where the formula is 0/0.
    rule = white_noise_correlation(q, za, zb) if za.value or zb.value else float(q.value == 1)
    rho = Step(
        r"\rho",
        rule,
        RATIO,
        msg("Correlation of the two motions"),
        msg("Sánchez Ballinas 2024, (9.9), corrected"),
    )
    whole = Step("S_{ABS}", a + b, SIZE, msg("Absolute sum"), _source("9.1"))
    srss = Step(
        "S_{SRSS}",
        sqrt(a**2 + b**2),
        SIZE,
        msg("Square root of the sum of squares"),
        _source("9.7"),
    )
    ddc = Step(
        "S_{DDC}",
        sqrt(greatest(0, a**2 + b**2 - 2 * rho * a * b)),
        SIZE,
        msg("Double difference"),
        _source("9.8"),
    )
    proposed = Step(
        "S_{CC}", greatest(0, 1 - rho) * whole, SIZE, msg("SABS-CC, as published"), _source("9.11")
    )
    floor = Step("S_{min}", least, SIZE, msg("Least gap"))
    design = Step(
        "S",
        greatest(greatest(proposed, magnitude(a - b)), floor),
        SIZE,
        msg("Design gap"),
        DESIGN_GAP,
    )
    working = Calculation(
        msg("The gap by each rule; A is the building, and B its neighbour"),
        (whole, srss, ddc, design),
    )
    return Gaps(
        displacements,
        periods,
        dampings,
        rho.value,
        whole.value,
        srss.value,
        ddc.value,
        proposed.value,
        design.value,
        working,
    )
