"""The rise in the seismic forces of a building that leans.

NTC-2004, chapter 11, and article 181 of the building regulation of 2004.
"""

from sismica.codes.regularity import SLACK
from sismica.language import msg
from sismica.trace import Assumption, Source, Step
from sismica.units import RATIO

LARGEST_IGNORED_LEAN = 0.01

SOURCE = "NTC-2004, §11"
BORROWED = Assumption(
    "choice",
    msg(
        "The factor for a lean is that of NTC-2004, chapter 11, in both directions. The rule of "
        "the edition chosen was not found, and may ask for more."
    ),
    "system.lean_factor",
)
LABEL = msg("Factor on the seismic forces for the lean")


def raises_forces(lean: float) -> bool:
    return lean > LARGEST_IGNORED_LEAN + SLACK


def lean_factor(lean: float, q: Step | None, source: Source) -> Step:
    """Return 1 + 5 Q f; or, without `q`, the 1 + 10 f of the simplified method."""
    if not raises_forces(lean):
        return Step("F_d", 1, RATIO, LABEL)
    f = Step("f", lean, RATIO, msg("Lean over the height"))
    return Step("F_d", 1 + 10 * f if q is None else 1 + 5 * q * f, RATIO, LABEL, source)


def visible_lean(height: float) -> float:
    """Return the lean past which it shows, by Table 3.1 of the foundation standard of 2004."""
    return 1 / (100 + 3 * height)
