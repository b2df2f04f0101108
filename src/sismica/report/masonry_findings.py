"""The verdicts on a masonry house, its failing walls and the table of all its walls."""

from collections import Counter
from collections.abc import Iterator, Sequence

from sismica.errors import at
from sismica.language import Message, msg, some
from sismica.methods.masonry.remedies import Remedy
from sismica.methods.masonry.verdict import MasonryEvaluation, Method, Verdict
from sismica.methods.masonry.walls import WallResult
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Finding, Marked, Paragraph, Points, Table
from sismica.report.findings import qualified
from sismica.units import AREA, FORCE, LENGTH, SIZE, STIFFNESS, Quantity

WALL = msg("Wall")
METHODS: dict[Method, Message] = {
    "level-1": msg("UAM level 1"),
    "level-2": msg("UAM level 2"),
    "simplified-constant": msg("Simplified, constant spectrum"),
    "simplified-regional": msg("Simplified, regional spectrum"),
    "static-storeys": msg("Static, by storey"),
    "static-walls": msg("Static, by wall"),
    "axial": msg("Gravity load, by wall"),
}
_ON_THE_FIRST_PAGE = 8  # failing walls
_LONGEST_LABEL = 9


def summary(result: MasonryEvaluation) -> list[Block]:
    blocks: list[Block] = [_finding(result), _verdicts(result.verdicts)]
    blocks.append(
        Paragraph(
            msg(
                "A screening method only says whether to look closer. The static method alone "
                "supports a verdict on a wall."
            )
        )
    )
    methods: dict[Message, list[Message]] = {}
    for verdict in result.verdicts:
        for reason in verdict.reasons:
            methods.setdefault(reason, []).append(METHODS[verdict.method])
    if methods:
        items = [
            Message("{reason} ({methods})", (("reason", r), ("methods", _listed(each))))
            for r, each in methods.items()
        ]
        blocks.append(Points(msg("Why a method gives no verdict"), items))
    return blocks + list(remedies(result, _ON_THE_FIRST_PAGE))


def _listed(items: Sequence[Message]) -> Message:
    return Message(
        "; ".join(f"{{m{i}}}" for i in range(len(items))),
        tuple((f"m{i}", item) for i, item in enumerate(items)),
    )


def _place(verdict: Verdict) -> Message | None:
    if verdict.storey is None or verdict.direction is None:
        return None
    place = msg("storey {name}, {axis}", name=verdict.storey, axis=verdict.direction.upper())
    return msg("{place}, wall {name}", place=place, name=verdict.wall) if verdict.wall else place


def _confinement(result: MasonryEvaluation) -> Iterator[Message]:
    masonry = [wall for wall in result.walls if wall.source.panel.is_bearing_masonry]
    if not (lacking := [wall for wall in masonry if not wall.confined]):
        return
    yield msg(
        "{count} of the {all} masonry walls are not known to be confined (section {names}). "
        "Masonry without tie-columns is much weaker and fails suddenly. It cannot be checked here.",
        count=len(lacking),
        all=len(masonry),
        names=some(dict.fromkeys(wall.source.panel.section.name for wall in lacking)),
    )
    shares = []
    for storey, axis in dict.fromkeys((wall.storey, wall.direction) for wall in lacking):
        own = [wall for wall in masonry if (wall.storey, wall.direction) == (storey, axis)]
        whole, known = sum(w.length for w in own), sum(w.length for w in own if w.confined)
        shares.append((round(known / whole, 6), storey, axis, known, whole))
    _, storey, axis, known, whole = min(shares, key=lambda each: each[0])
    yield msg(
        "Along {axis} in storey {storey}, {known} of {whole} of wall are known to be confined. "
        "The figures below take them all as confined, and so are too favourable.",
        axis=axis.upper(),
        storey=storey,
        known=Quantity(known, LENGTH),
        whole=Quantity(whole, LENGTH),
    )
    if any(wall.confined is None for wall in lacking):
        yield msg(
            "If those walls do have tie-columns, give their bars in tie_columns, or write "
            "confined = true in their section."
        )


def _finding(result: MasonryEvaluation) -> Finding:
    details: list[Message] = []
    if result.outcome == "not-applicable":
        details.append(
            msg(
                "The methods do not cover this building, for the reasons below, so its walls are "
                "not checked. That is not a pass."
            )
        )
    else:
        details += _confinement(result)
    if weak := [
        msg("storey {name} in {axis}", name=check.storey, axis=check.direction.upper())
        for check in result.static.storeys
        if check.outcome == "fails"
    ]:
        details.append(msg("Too weak in shear: {places}.", places=some(weak)))
    outcomes = [(w.shear and w.shear.outcome, w.axial and w.axial.outcome) for w in result.walls]
    if result.outcome in ("passes", "fails") and result.static.storeys:
        details.append(
            msg(
                "Of {count} walls, {shear} fail in shear and {axial} under gravity.",
                count=len(result.walls),
                shear=sum(shear == "fails" for shear, _ in outcomes),
                axial=sum(axial == "fails" for _, axial in outcomes),
            )
        )
    if count := sum("data-needed" in each and "fails" not in each for each in outcomes):
        details.append(msg("Walls that have no verdict for lack of data: {count}.", count=count))
    if any(each.method == "level-1" and each.outcome == "fails" for each in result.verdicts):
        details.append(msg("The checklist of UAM level 1 finds it vulnerable."))
    details.append(
        msg(
            "In the model of the static method, the building's class under {code} is: "
            "{category}. Its periods are {x} s in X and {y} s in Y.",
            category=words.REGULARITY[result.regularity.category],
            code=result.rules.title,
            x=f"{result.static.x.period:.3f}",
            y=f"{result.static.y.period:.3f}",
        )
    )
    marked = words.outcome(result.outcome)
    finding = Finding(msg("Masonry"), words.OUTCOMES[result.outcome], marked.tone, details)
    return qualified(finding, result.doubts, "masonry")


def _verdicts(verdicts: Sequence[Verdict]) -> Table:
    fields = [
        Field(msg("Method")),
        Field(msg("Use")),
        Field(msg("Result")),
        Field("D/C", decimals=2),
        Field(msg("Governs")),
    ]
    rows = [
        (
            METHODS[v.method],
            msg("screening") if v.screening else msg("check"),
            words.outcome(v.outcome),
            v.demand_over_capacity,
            _place(v),
        )
        for v in verdicts
    ]
    return Table(msg("The methods side by side"), fields, rows)


def _offer(wall: WallResult, kind: str) -> tuple[Cell, Cell]:
    if wall.source.panel.lacks_confinement:
        return msg("it needs tie-columns"), None
    remedy = next((r for r in wall.shear.remedies if r.kind == kind), None) if wall.shear else None
    if remedy is None or not remedy.passes:
        return msg("none is enough"), remedy.demand_over_capacity if remedy else None
    return _described(remedy), remedy.demand_over_capacity


def _described(remedy: Remedy) -> Message:
    size = remedy.size + " *" * remedy.over_limit
    if remedy.kind == "joint":
        return Message("{count} × {size}", (("count", remedy.curtains), ("size", size)))
    return (
        msg("one face, {size}", size=size)
        if remedy.curtains == 1
        else msg("both faces, {size}", size=size)
    )


def failing_in_shear(result: MasonryEvaluation) -> list[WallResult]:
    """The worst first."""
    failing = [
        (w.shear.demand_over_capacity, w)
        for w in result.walls
        if w.shear and w.shear.outcome == "fails"
    ]
    return [wall for _, wall in sorted(failing, key=lambda pair: -round(pair[0], 6))]


def remedies(result: MasonryEvaluation, most: int | None = None) -> Iterator[Block]:
    if failing := failing_in_shear(result):
        fields = [Field(words.STOREY), Field(WALL), Field("D/C", decimals=2)]
        for title in (msg("Mesh"), msg("Joint steel")):
            fields += (Field(title), Field(msg("With it"), decimals=2))
        rows = [
            (
                w.storey,
                w.name,
                w.shear.demand_over_capacity,
                *_offer(w, "mesh"),
                *_offer(w, "joint"),
            )
            for w in failing[:most]
            if w.shear
        ]
        caption = msg(
            "Walls that fail in shear, the lightest steel that makes each pass, and the D/C with "
            "it, or with the best one if none is enough."
        )
        yield Table(caption, fields, rows)
        offered = [r for w in failing[:most] if w.shear for r in w.shear.remedies]
        if len(rows) < len(failing):
            yield Paragraph(
                msg("The report and the JSON output list all {count}.", count=len(failing))
            )
        if any(remedy.passes and remedy.over_limit for remedy in offered):
            yield Paragraph(
                msg(
                    "* Over the most steel that the rules accept in this masonry; the excess adds "
                    "no strength."
                )
            )
    if crushed := [w for w in result.walls if w.axial and w.axial.outcome == "fails"]:
        names = some(
            at(msg("storey {name}", name=w.storey), Message("{name}", (("name", w.name),)))
            for w in crushed
        )
        yield Paragraph(
            msg(
                "No mesh or joint steel mends a wall that fails under gravity ({names}). It needs "
                "more thickness or tie-columns.",
                names=names,
            )
        )


def wall_labels(result: MasonryEvaluation) -> dict[WallResult, str]:
    """For the plans: the names if they are short, or else each wall's number in its storey."""
    if all(len(wall.name) <= _LONGEST_LABEL for wall in result.walls):
        return {wall: wall.name for wall in result.walls}
    counts: Counter[str] = Counter()
    labels = {}
    for wall in result.walls:
        counts[wall.storey] += 1
        labels[wall] = f"[{counts[wall.storey]}]"
    return labels


def all_walls(result: MasonryEvaluation) -> Table:
    """For a spreadsheet."""
    fields = [
        Field(words.STOREY),
        Field(WALL),
        Field(msg("Direction")),
        *(Field(name, LENGTH) for name in ("x1", "y1", "x2", "y2", "L", "H")),
        Field("t", SIZE),
        Field(msg("Position")),
        Field(msg("Tributary area"), AREA),
        Field(msg("Bears on")),
        Field("K", STIFFNESS),
        Field("FAE"),
        *(Field(name, FORCE) for name in ("P", "Pu", "PR", "VmR", "VsR", "VR", "Vu")),
        Field("Vu/VR"),
        Field(msg("Shear")),
        Field(msg("Gravity load")),
        Field(msg("Vu, simplified"), FORCE),
        Field(msg("Mesh")),
        Field(msg("Joint steel")),
    ]
    rows: list[Sequence[Cell]] = []
    for w in result.walls:
        shear, axial = w.shear, w.axial
        offers = [
            _offer(w, kind)[0] if shear and shear.outcome == "fails" else ""
            for kind in ("mesh", "joint")
        ]
        rows.append(
            (
                *(
                    w.storey,
                    w.name,
                    w.direction.upper(),
                    *w.start,
                    *w.end,
                    w.length,
                    w.height,
                    w.thickness,
                ),
                *(
                    words.POSITIONS[w.position],
                    w.tributary_area,
                    ", ".join(w.bears_on),
                    w.stiffness,
                    w.area_factor,
                ),
                *(w.load, w.factored_load, axial.strength if axial else ""),
                *(w.masonry_strength, w.steel_strength, w.shear_strength),
                *((shear.demand, shear.demand_over_capacity) if shear else ("", "")),
                shear_outcome(result, w).text,
                axial_outcome(result, w).text,
                w.simplified_shear,
                *offers,
            )
        )
    return Table(msg("Walls"), fields, rows)


def _applies(result: MasonryEvaluation, method: Method) -> bool:
    return all(v.outcome != "not-applicable" for v in result.verdicts if v.method == method)


def shear_outcome(result: MasonryEvaluation, wall: WallResult) -> Marked:
    if wall.shear and _applies(result, "static-walls"):
        return words.outcome(wall.shear.outcome)
    return words.outcome("not-applicable")


def axial_outcome(result: MasonryEvaluation, wall: WallResult) -> Marked:
    return words.outcome(
        wall.axial.outcome if wall.axial and _applies(result, "axial") else "not-applicable"
    )
