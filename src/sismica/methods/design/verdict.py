"""A design from start to end: sizes, steel, its proof by time histories, and its rivals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import call

from sismica.batch import batch
from sismica.building.design import DesignEdition, DesignSettings, Method
from sismica.building.geometry import AXES
from sismica.building.model import Building
from sismica.building.settings import SiteSpectrum, Supplied
from sismica.codes import concrete
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.editions import code_at
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.methods.design import validation
from sismica.methods.design.demands import ByCode, ByCodeService, Demand, given
from sismica.methods.design.displacement import Demands, by_displacements
from sismica.methods.design.iteration import sized_by_forces
from sismica.methods.design.layout import Layout, layout_of
from sismica.methods.design.results import (
    STATES,
    Alternative,
    Design,
    FrameDesign,
    LimitState,
    StiffnessPass,
)
from sismica.methods.design.sizing import Search
from sismica.methods.design.stiffness import EFFECTIVE
from sismica.modelling.behaviour import behaviour_of
from sismica.trace import Assumption, assumptions_behind

FRAMES = Assumption(
    "choice",
    msg(
        "Each direction is a set of equal plane frames on their centre lines, with no torsion. "
        "Gravity forces come from the 3D model. Unless given, Q is 3. Four modes or more, with "
        "90 % of the mass, combine by SRSS, or by CQC if two periods are within 10 %."
    ),
    "design.directions, modes, system.Q",
)
TOLERANCE = 0.2  # of a drift against its histories, as the thesis accepts
# Their keys belong to other commands, and change nothing in a design.
_FIXED_HERE = (concrete.TENSION_RATIO, concrete.AXIAL_RANGE)


def _code(building: Building, edition: DesignEdition | None) -> SeismicCode:
    own = building.site.spectrum
    if edition and (own is None or edition != own.code):
        shared = own and {edition, own.code} <= {"ntc-2017", "ntc-2020", "ntc-2023"}
        own = replace(own, code=edition) if own and shared else SiteSpectrum(edition)
    code = code_at(building.site, own)
    if not code.is_elastic:
        raise InputError(
            msg(
                "A design needs an elastic spectrum, and that of {code} is not. Set design.code.",
                code=code.title,
            )
        )
    return code


def _behaviour(building: Building, code: SeismicCode, axis: int) -> Behaviour:
    typed = building.systems[axis]
    return replace(
        behaviour_of(building, code, axis), q=typed.q or 3.0, irregularity=typed.irregularity or 1.0
    )


def _demands(building: Building, settings: DesignSettings) -> Demands:
    service, collapse = given(settings.service), given(settings.collapse)
    if not (service and collapse):
        code = _code(building, settings.code)
        behaviour = _behaviour(building, code, 0)
        service, collapse = (
            service or ByCodeService(code, behaviour),
            collapse or ByCode(code, behaviour),
        )
    return Demands(service, given(settings.incipient), collapse)


def _designed(layout: Layout, settings: DesignSettings) -> Design:
    building, search, passes = layout.building, Search(layout, settings), list[StiffnessPass]()
    code = (
        None
        if settings.method == "displacement" and settings.service and settings.collapse
        else _code(building, settings.code)
    )
    if settings.method == "displacement":
        design = partial(by_displacements, demands=_demands(building, settings), settings=settings)
        found = search.size(design) if settings.sizing else search.check(design)
    else:
        assert code is not None
        found, passes = sized_by_forces(search, code, partial(_behaviour, building, code))
    steel = found.steel
    schedule = tuple(steel.members[key] for key in sorted(steel.members)) if steel else ()
    workings = [
        *(w for frame in found.frames for w in frame.workings),
        *(w for each in schedule for w in each.workings),
    ]
    assumptions = (
        FRAMES,
        *assumptions_behind(workings),
        *[EFFECTIVE] * (settings.method == "force-iterated"),
        *(code.assumed() if code else ()),
    )
    return Design(
        name=building.name,
        method=settings.method,
        code=code.name if code else None,
        outcome="designed" if steel else "fails",
        reasons=found.reasons,
        frames=found.frames,
        schedule=schedule,
        quantities=steel.quantities() if steel else None,
        stiffness_passes=tuple(passes),
        comparison=(),
        failures=(),
        warnings=tuple(
            dict.fromkeys(
                (
                    *building.warnings,
                    *(w for frame in found.frames for w in frame.warnings),
                    *_cautions(building, settings, found.frames),
                )
            )
        ),
        assumptions=tuple(
            replace(each, key=None) if each in _FIXED_HERE else each
            for each in dict.fromkeys(assumptions)
        ),
        combinations=steel.combinations if steel else (),
        designed=steel.building() if steel else None,
        building=building,
    )


def _cautions(
    building: Building, settings: DesignSettings, frames: Sequence[FrameDesign]
) -> Iterator[Message]:
    yield msg(
        "On soft soil, frames as built exceed their design drift: those designed by displacements "
        "drifted 43 to 67 % more in time histories. The design also leaves out torsion and "
        "irregularity. Check the designed building with assess and with records of the site."
    )
    for axis in (each for each in AXES if each not in settings.directions):
        yield msg(
            "Direction {axis} is not designed: its beams carry gravity alone.", axis=axis.upper()
        )
    if any(frame.behaviour and frame.state("collapse").period > 2.5 for frame in frames):
        yield msg(
            "The method was tried on frames with periods up to about 2.5 s, and this one's is "
            "longer."
        )
    if building.foundation:
        yield msg("The design takes a fixed base, and leaves the foundation's springs out.")
    if replace(building.supplied, floor_weights=None) != Supplied():
        yield msg("Of the supplied values, the design uses only the floor weights.")
    if settings.sizing and building.supplied.floor_weights:
        yield msg("The supplied floor weights do not follow the sizes of the members.")
    if not settings.factors:
        yield msg("The steel has no load or resistance factors, and so meets no code.")
    if settings.method != "displacement" and (
        settings.collapse or settings.service or settings.incipient
    ):
        yield msg(
            "A design by forces takes the code's spectrum. The file's collapse demand only "
            "validates it."
        )


def _rivals(
    building: Building, settings: DesignSettings
) -> list[tuple[Method, DesignEdition | None]]:
    own = building.site.spectrum
    editions: list[DesignEdition | None] = list(
        settings.compare or ("ntc-2004-a", *([None] if own and own.code != "ntc-2004-a" else ()))
    )
    listed: list[tuple[Method, DesignEdition | None]] = [
        ("displacement", settings.code),
        *(("force", each) for each in editions),
        ("force-iterated", editions[0]),
    ]
    return [each for each in listed if each != (settings.method, settings.code)]


def _alternative(design: Design, frames: Sequence[FrameDesign]) -> Alternative:
    if not design.quantities:
        return Alternative(design.method, design.code, design.reasons[0])
    built = [check for frame in frames for check in frame.validation if check.model == "built"]
    sizes = {
        kind: max(each.size[::-1] for each in design.schedule if (each.kind in AXES) == kind)
        for kind in (True, False)
    }
    return Alternative(
        design.method,
        design.code,
        None,
        sizes[False][0],
        (sizes[True][1], sizes[True][0]),
        max(frame.state("collapse").period for frame in frames),
        design.quantities,
        max(float(frame.state("collapse").drifts.max()) for frame in frames),
        max(
            (float(check.drifts.max()) for check in built if check.drifts is not None), default=None
        ),
        sum(check.collapses for check in built) if built else None,
    )


def _objections(frames: Sequence[FrameDesign]) -> Iterator[tuple[bool, Message]]:
    """Each with whether it keeps the design from being validated."""
    for frame in frames:
        axis = frame.direction.upper()
        for check in frame.validation:
            state, limit = STATES[check.state], frame.state(check.state).limit
            if check.collapses:
                yield (
                    True,
                    msg(
                        "{state} in {axis}: it collapses under {count} of the records.",
                        state=state,
                        axis=axis,
                        count=check.collapses,
                    ),
                )
            if check.drifts is None or check.drift_error is None or check.column_hinges is None:
                continue
            mean = float(check.drifts.max())
            if check.model == "built" and mean > limit:
                yield (
                    True,
                    msg(
                        "As built, its mean drift in {axis} is {drift}, over the limit of {limit}.",
                        axis=axis,
                        drift=mean,
                        limit=limit,
                    ),
                )
            if check.model == "design" and abs(check.drift_error) > TOLERANCE:
                yield (
                    mean > limit,
                    msg(
                        "{state} in {axis}: the design's drift is {error} % off its histories' "
                        "mean.",
                        state=state,
                        axis=axis,
                        error=f"{100 * check.drift_error:+.0f}",
                    ),
                )
            if check.model == "built" and check.column_hinges[:-1].max(initial=0) > 0.25:
                yield False, msg("As built, columns yield above the base in {axis}.", axis=axis)


def evaluate(building: Building, *, validate: bool, compare: bool, workers: int | None) -> Design:
    layout, settings = layout_of(building), building.design
    main = _designed(layout, settings)
    variants = _rivals(building, settings) if compare else []
    rivals = (
        batch(
            call,
            [
                partial(_designed, layout, replace(settings, method=method, code=code))
                for method, code in variants
            ],
            workers=workers,
        )
        if variants
        else []
    )
    designs = [main, *(each.value for each in rivals if each.value)]
    checked = {design: list(design.frames) for design in designs}
    if validate and main.designed:
        both = _demands(
            building,
            settings if settings.method == "displacement" else replace(settings, service=None),
        )
        demands: dict[LimitState, Demand] = {"service": both.service, "collapse": both.collapse}
        if not any(state.state == "service" for frame in main.frames for state in frame.states):
            del demands["service"]
        sound = [(design, design.designed) for design in designs if design.designed]
        frames, failures = validation.validate(
            [(built, design.frames) for design, built in sound], demands, settings, workers
        )
        checked |= zip((design for design, _ in sound), frames, strict=True)
        objections = list(_objections(frames[0]))
        reasons = tuple(text for fatal, text in objections if fatal)
        result = replace(
            main,
            outcome="not-validated" if reasons or failures else "validated",
            reasons=reasons,
            frames=tuple(frames[0]),
            failures=tuple(failures),
            warnings=(*main.warnings, *(text for fatal, text in objections if not fatal)),
            assumptions=(*main.assumptions, validation.MATCHED),
        )
    else:
        result = main
    comparison = [_alternative(main, checked[main])] if compare else []
    for (method, code), each in zip(variants, rivals, strict=True):
        comparison.append(
            _alternative(each.value, checked[each.value])
            if each.value
            else Alternative(method, code, each.error)
        )
    return replace(result, comparison=tuple(comparison))
