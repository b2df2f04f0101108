"""What the inspection found, as the first page says it."""

from sismica.building.model import Building
from sismica.building.unknowns import has_structural_damage
from sismica.codes.lean import raises_forces, visible_lean
from sismica.language import Message, msg
from sismica.report.document import Finding, Tone
from sismica.units import SIZE, Quantity

_DAMAGE = {
    "none": msg("no damage"),
    "non-structural": msg("damage that is not structural"),
    "light": msg("light structural damage"),
    "heavy": msg("heavy structural damage"),
}


def summary(building: Building) -> list[Finding]:
    """Return nothing if the file tells of no damage, lean, cracks or settlement."""
    visit, lean = building.inspection, building.lean or 0.0
    seen: list[Message] = [_DAMAGE[visit.damage]] if visit.damage else []
    details = []
    if lean:
        seen.append(msg("a lean of {lean} %", lean=f"{100 * lean:.3g}"))
        details.append(_on_the_lean(building, lean))
    if visit.crack_width:
        seen.append(msg("cracks of {width} mm", width=f"{1000 * visit.crack_width:.3g}"))
    if visit.settlement:
        seen.append(msg("a settlement of {depth}", depth=Quantity(visit.settlement, SIZE)))
    if slope := visit.differential_settlement:
        seen.append(
            msg("a differential settlement of {slope} % of the span", slope=f"{100 * slope:.3g}")
        )
    if visit.ageing == "structural":
        seen.append(msg("a deteriorated structure"))
    if not seen:
        return []
    tone: Tone = "open"
    if visit.damage == "heavy" or raises_forces(lean):
        tone = "bad"
    elif has_structural_damage(building) or lean > visible_lean(building.height):
        tone = "caution"
    if visit.damage == "heavy":
        details.insert(
            0,
            msg(
                "No result here shows that a heavily damaged building is fit for use. An engineer "
                "must judge that on site."
            ),
        )
    what = msg("{items} and {last}", items=tuple(seen[:-1]), last=seen[-1]) if seen[1:] else seen[0]
    return [Finding(msg("Inspection"), msg("It shows {what}", what=what), tone, details)]


def _on_the_lean(building: Building, lean: float) -> Message:
    limit = f"{100 * visible_lean(building.height):.2f}"
    if raises_forces(lean):
        return msg(
            "The lean is over 1 %, from which it raises the seismic forces. At this height a lean "
            "is visible from {limit} %.",
            limit=limit,
        )
    return msg(
        "The lean is within 1 %, so the rule of 2004 does not raise the seismic forces. At this "
        "height a lean is visible from {limit} %.",
        limit=limit,
    )
